"""Rows on their way from a backend or a file to the caller."""

from collections.abc import Callable, Generator, Iterator
from typing import Any, TypeAlias

from allsat2._support.arguments import Models
from allsat2._support.errors import InputError
from allsat2._support.origins import Origins
from allsat2._support.stopping import Deadline
from allsat2._types.block import Block, RowList
from allsat2._types.display import html_table
from allsat2._types.records import Header, Summary
from allsat2._types.row import Row, shape_of

_ROWS_IN_NOTEBOOK = 30

# Returns why the rows are incomplete, or None if they are all.
BlockSource: TypeAlias = Generator[Block, None, str | None]


class RowStream(Models, Iterator[Row]):
    """A lazy iterator of disjoint rows, as `solve` and `read_rows` return it.

    `header` says what the rows are about. `summary` is None until the rows have come to their
    end. `close`, or leaving a `with` block, frees the solver or the file before that.
    """

    _instead = "give the formula that it came from"

    def __init__(
        self,
        header: Header,
        source: BlockSource,
        deadline: Deadline,
        on_close: Callable[[], None] = lambda: None,
    ) -> None:
        self.header = header
        self.summary: Summary | None = None
        self._source = source
        self._deadline = deadline
        self._on_close = on_close
        self._on_format: Callable[[Any], None] = lambda format: None
        self._origins: Origins = ()
        self._touched = False
        self._rest_of_block: Iterator[Row] = iter(())
        self._rows = 0
        self._count = 0
        self._ended = False

    def __next__(self) -> Row:
        self._touched = True
        while (row := next(self._rest_of_block, None)) is None:
            block = self._next_block()
            if block is None:
                raise StopIteration
            self._rest_of_block = iter(block)
        if self._deadline.seconds is not None:
            self._check_deadline()
        return row

    def blocks(self) -> Iterator[Block]:
        """The remaining rows in bulk, which spares a Python step for each."""
        self._touched = True
        if rest := RowList(self._rest_of_block, self.header.variables):
            yield rest
        while (block := self._next_block()) is not None:
            yield block

    def models(self) -> Iterator[list[int]]:
        """The models of the remaining rows, as lists of literals."""
        for block in self.blocks():
            for batch in block.model_batches():
                if self._deadline.seconds is None:
                    yield from batch
                    continue
                for model in batch:
                    self._check_deadline()
                    yield model

    def close(self) -> None:
        self._ended = self._touched = True
        self._rest_of_block = iter(())
        self._source.close()
        self._on_close()

    def __enter__(self) -> "RowStream":
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def _repr_html_(self) -> str:
        """In a notebook, the next rows show as a table. They stay in the stream."""
        rows = list(self._rest_of_block)
        try:
            while len(rows) <= _ROWS_IN_NOTEBOOK and (block := self._next_block()) is not None:
                rows += block
        finally:
            self._rest_of_block = iter(rows)
        shown = list(map(shape_of, rows[:_ROWS_IN_NOTEBOOK]))
        table = html_table(shown, self.header.columns, self.header.names or {})
        return table if len(shown) == len(rows) else f"{table}<p>the first {len(shown)} rows</p>"

    def _check_deadline(self) -> None:
        if self._deadline.passed():
            self.close()
            self._deadline.check()

    def _next_block(self) -> Block | None:
        if self._ended:
            return None
        try:
            self._deadline.check()
            block = next(self._source)
            self._rows += len(block)
            self._count += block.count()
        except StopIteration as end:
            self._ended = True
            self.summary = Summary(rows=self._rows, count=self._count, reason=end.value)
            return None
        except BaseException:
            # A generator that has raised would next look as if it had finished.
            self.close()
            raise
        return block


def require_untouched(stream: RowStream) -> None:
    if stream._touched:
        raise InputError("these rows have been read from or closed, so some would be missing")


def with_origins(stream: RowStream, origins: Origins) -> RowStream:
    stream._origins = origins
    return stream


def origins_of_rows(stream: RowStream) -> Origins:
    return stream._origins


def listen_for_format(stream: RowStream, listener: Callable[[Any], None]) -> None:
    """So that the source of the rows can have its workers make their text."""
    stream._on_format = listener


def announce_format(stream: RowStream, format: Any) -> None:
    stream._on_format(format)


def deadline_of(stream: RowStream) -> Deadline:
    return stream._deadline


def reason_of(stream: RowStream) -> str | None:
    """Why the rows of a stream that has been read to its end were not all."""
    assert stream.summary is not None
    return stream.summary.reason
