"""Random access into a backend's rows: what jobs, shards and resumed runs are built on."""

import abc
from collections.abc import Iterable

from allsat2._types.block import Block
from allsat2._types.row import Row


class Cursor(abc.ABC):
    """A place in the rows of a problem. A new cursor is on the first row.

    The rows are the leaves of a search tree, from left to right, and each is named by its pattern.
    A subtree has a size, such as its number of undecided variables; a child's is never larger, and
    a leaf's is 0. The tree must be the same in every process.
    """

    size: int
    """The size of the whole tree."""
    releases_gil = False
    """Whether jobs gain from threads. If not, they run in processes, and blocks must pickle."""
    subtrees_per_shard = 64
    """More make shards more even. Lower it if a skip is slow, as each shard skips them all."""
    search: str | None = None
    """Names the tree, if another release or machine may have another for the same problem."""

    @property
    @abc.abstractmethod
    def pattern(self) -> str | None:
        """The row that the cursor is on; None after the last."""

    @abc.abstractmethod
    def seek(self, pattern: str | None) -> None:
        """Go to a row, or with None to the first. Raises `NoSuchRowError` if there is none such."""

    @abc.abstractmethod
    def skip(self, size: int) -> None:
        """Go to the first row after the largest subtree of at most `size` that holds this one."""

    def skip_many(self, size: int, times: int) -> int:
        """Skip so many times, or up to the end. Returns how many of the skips ended on a row."""
        done = 0
        while done < times and self.pattern is not None:
            self.skip(size)
            done += self.pattern is not None
        return done

    def rows(self, stop: str | None) -> Iterable[str | Row | Block]:
        """Move on to `stop`, a row that a skip ends on, or with None to the end; give those before.

        Replace this for speed, or if a leaf is not just one row without wildcards.
        """
        while (pattern := self.pattern) is not None and pattern != stop:
            yield pattern
            self.skip(0)

    def rows_in_bulk(self, stop: str | None) -> Iterable[str | Row | Block]:
        """The same as `rows`, for a job. Nobody waits for the first, so it may work ahead."""
        return self.rows(stop)
