"""A fault, with what shows it."""

from collections.abc import Iterable
from dataclasses import dataclass

_MOST_SHOWN = 60


@dataclass(frozen=True)
class Fault:
    """`kind` says in a word what is wrong; docs/checking.md lists them.

    `rows` are counted from 1. `model` is the witness: an assignment that is no model, a model that
    two rows share, or one that no row holds. `clause` is the one that is broken.
    """

    kind: str
    message: str
    rows: tuple[int, ...] = ()
    model: tuple[int, ...] | None = None
    clause: tuple[int, ...] | None = None

    def __str__(self) -> str:
        return f"{self.kind}: {self.message}"


def show(literals: Iterable[int]) -> str:
    words = list(map(str, literals))
    if len(words) > _MOST_SHOWN:
        words[_MOST_SHOWN:] = ["..."]
    return f"({' '.join(words)})"
