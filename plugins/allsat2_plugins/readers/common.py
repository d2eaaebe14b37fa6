"""What several readers need."""

import itertools
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from typing import TypeVar

from allsat2 import InputError
from allsat2.plugin import InputFile, memory_limit, quote

_Node = TypeVar("_Node", bound=Hashable)

END_OF_FILE_MARK = "\x1a"  # DOS's
LONGEST_NAME = 200  # in a message
_MOST_NAMED = 10
_MOST_COMPARED = 20_000
_BYTES_FOR_A_VARIABLE = 300  # with its name


def children_first(
    roots: Iterable[_Node],
    children: Callable[[_Node], Iterable[_Node]],
    in_a_loop: Callable[[_Node], InputError],
) -> Iterator[_Node]:
    """Each node once, and after its children."""
    is_done: dict[_Node, bool] = {}
    path: list[_Node] = []
    waiting = [iter(roots)]
    while waiting:
        for node in waiting[-1]:
            if node not in is_done:
                is_done[node] = False
                path.append(node)
                waiting.append(iter(children(node)))
                break
            if not is_done[node]:
                raise in_a_loop(node)
        else:
            waiting.pop()
            if path:
                is_done[path[-1]] = True
                yield path.pop()


def warn_of_several_tops(file: InputFile, names: Sequence[str], what: str) -> None:
    if len(names) > 1:
        file.warn(
            f"all {len(names)} {what} must hold: {listed(names)}; --top NAME (top=) picks one"
        )


def listed(names: Sequence[str]) -> str:
    shown = ", ".join(quote(name, LONGEST_NAME) for name in names[:_MOST_NAMED])
    return shown + (f" and {len(names) - _MOST_NAMED:,} more" if len(names) > _MOST_NAMED else "")


def unknown(what: str, name: str, known: Iterable[str]) -> str:
    """Says that there is none of that name, and which may be meant."""
    import difflib

    # Comparing takes quadratic time in the length.
    some = list(itertools.islice(known, _MOST_COMPARED)) if len(name) <= LONGEST_NAME else []
    close = difflib.get_close_matches(name, some, n=1)
    hint = f"; did you mean {quote(close[0], LONGEST_NAME)}?" if close else ""
    return f"there is no {what} {quote(name, LONGEST_NAME)}{hint}"


def require_room(file: InputFile, variables: int, line: int) -> None:
    """A few bytes of a header can declare more than any memory holds."""
    if variables * _BYTES_FOR_A_VARIABLE > memory_limit():
        raise file.error(f"{variables:,} variables would not fit in the memory", line)
