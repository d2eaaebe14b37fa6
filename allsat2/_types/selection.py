"""Which of the models are meant: the minimal or maximal ones, and of those the ones of some sizes.

The size of a model is its number of true variables among those shown.
"""

import reprlib
from typing import Any, Literal, NamedTuple, TypeAlias, cast, get_args

from allsat2._support.arguments import as_count
from allsat2._support.errors import InputError

Only: TypeAlias = Literal["minimal", "maximal"]
Size: TypeAlias = int | range | None


class Selection(NamedTuple):
    only: Only | None = None
    size: range | None = None
    """It is not empty, and has the step 1."""

    @classmethod
    def of(cls, only: Any, size: Any) -> "Selection":
        if only is None and size is None:
            return ALL
        if only is not None and not (isinstance(only, str) and only in get_args(Only)):
            raise InputError(f'only must be "minimal" or "maximal", not {reprlib.repr(only)}')
        return cls(cast(Only | None, only), None if size is None else _as_sizes(size))


ALL = Selection()


def common_sizes(earlier: range | None, later: range | None, width: int) -> range | None:
    """If they have none in common, a size that no model of `width` variables has."""
    if earlier is None or later is None:
        return earlier or later
    both = range(max(earlier.start, later.start), min(earlier.stop, later.stop))
    return both or range(width + 1, width + 2)


def _as_sizes(size: Any) -> range:
    if isinstance(size, tuple | list | set | frozenset | str):
        raise InputError(f"size must be a number or like range(2, 5), not {reprlib.repr(size)}")
    if not isinstance(size, range):
        number = as_count(size, "size")
        return range(number, number + 1)
    if not size or size.step != 1 or size.start < 0:
        raise InputError(f"size: {size} must not be empty, negative, or have a step")
    return size
