"""Random access into a backend's rows: what threads, shards and resumed runs are built on.

A place is named by the pattern of the row there. Built-in engines offer this through a function
`_open_cursor(problem)`; it is no part of the plugin interface.
"""

from collections.abc import Iterator
from typing import Any, Protocol

from allsat2._types.block import Block
from allsat2.plugin._backend import Problem


class NoSuchRowError(LookupError):
    """The pattern is not that of a row of this run."""


class Cursor(Protocol):
    releases_gil: bool
    skips_for_evenness: int
    """So many subtrees make a stretch of predictable work. It is lower where a skip is dear."""

    @property
    def size(self) -> int:
        """A measure of the whole search. Each split of it has a smaller one than its parent."""

    @property
    def pattern(self) -> str | None:
        """The row that the cursor is on; None at the end."""

    def seek(self, pattern: str | None) -> None:
        """Go to a row; None stands for the first."""

    def skip(self, size: int, times: int) -> int:
        """Go past the rest of the largest subtree of at most `size` that the cursor is in.

        Does so `times` times, and returns how many of them ended on a row.
        """

    def blocks(self, stop: str | None, bytes_ahead: int = 0) -> Iterator[Block]:
        """The rows from here to the end, or up to a row that `skip` has stopped at.

        It may work so many bytes ahead, to take the GIL less often.
        """

    def join(self, blocks: list[Block]) -> list[Block]:
        """The same rows in blocks that are not small."""


def open_cursor(engine: Any, problem: Problem) -> Cursor | None:
    cursor: Cursor | None = getattr(engine, "_open_cursor", lambda problem: None)(problem)
    return cursor
