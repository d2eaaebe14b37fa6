"""An answer, with who gave it and how certain it is."""

from collections.abc import Iterable
from typing import Any, Literal, NamedTuple, TypeAlias, get_args

Guarantee: TypeAlias = Literal["exact", "probable", "estimate"]
GUARANTEES = get_args(Guarantee)  # the strongest first


class Answer(NamedTuple):
    value: Any
    backend: str
    """Who gave it. After a "+" follow those on which it rests, if they make it less certain."""
    guarantee: Guarantee


def weakest(guarantees: Iterable[Guarantee]) -> Guarantee:
    return max(guarantees, key=GUARANTEES.index, default="exact")
