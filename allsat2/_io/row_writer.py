"""Writes a stream of rows so that, however it ends, the output says how far it got."""

import contextlib
import itertools

from allsat2._io.format import Format, Formatted
from allsat2._io.formats import format_named
from allsat2._io.sink import Sink, Target, open_sink
from allsat2._support.errors import InputError, TimeLimitError
from allsat2._support.stopping import Stops
from allsat2._types.block import Block, head
from allsat2._types.records import Summary
from allsat2._types.stream import (
    RowStream,
    announce_format,
    deadline_of,
    origins_of_rows,
    reason_of,
    require_untouched,
)


def write_rows(rows: RowStream, target: Target, format: str = "jsonl") -> Summary:
    """Write rows from `solve` or `read_rows` to a path or an open file.

    `format` is "jsonl" (the row file), "table", "cubes", "models", "names", "csv" or "json".
    If the rows end with an exception, it is raised after a summary marked incomplete has been
    written. A file at the path keeps its content until there is a row, or a complete answer, to
    replace it, and is packed if its suffix says so. A file that the rows come from is refused.
    """
    if not isinstance(rows, RowStream):
        given = type(rows).__name__
        raise InputError(f"expected a RowStream, from solve or read_rows, not a {given}")
    with Stops() as stops:
        summary = RowWriter(rows, open_sink(target), format_named(format), stops).run()
    if stops.reason is not None:
        raise KeyboardInterrupt  # It came too late to cut anything short.
    return summary


class RowWriter:
    """Counts the rows and models that were really written, for the summary."""

    def __init__(
        self,
        rows: RowStream,
        sink: Sink,
        format: type[Format],
        stops: Stops,
        before: Summary | None = None,
    ) -> None:
        """`before` is what the output already holds, after its opening."""
        require_untouched(rows)
        sink.protect(origins_of_rows(rows))
        self.rows = before.rows if before else 0
        self.count = before.count if before else 0
        self._stream = rows
        self._sink = sink
        self._format = format(rows.header)
        announce_format(rows, self._format)
        self._stops = stops
        self._opening = b"" if before else self._format.opening()
        self._in_mid_write = False

    def run(self) -> Summary:
        write = self._write_models if self._format.lists_models else self._write_rows
        with contextlib.closing(self._sink), self._stream:
            try:
                blocks = self._stream.blocks()
                while (block := self._stops.allowing(next, blocks, None)) is not None:
                    write(block)
            except BaseException as error:
                if not self._in_mid_write and not self._sink.holds_old_content:
                    self._finish(self._reason_for(error))
                raise
            return self._finish(reason_of(self._stream))

    def _write_rows(self, block: Block) -> None:
        text = self._stops.allowing(lambda: b"".join(self._format.text_of(block)))
        written = self._write_lines(text)
        done = block if written == len(text) else head(block, text.count(b"\n", 0, written))
        self.rows += len(done)
        self.count += done.count()

    def _write_models(self, block: Block) -> None:
        count_before = self.count
        try:
            pieces = iter(self._format.text_of(block))
            while (text := self._stops.allowing(next, pieces, None)) is not None:
                deadline_of(self._stream).check()
                if text and not self.count:
                    text = self._format.as_first(text)
                written = self._write_lines(text)
                # Counting the lines would keep the jobs that made them waiting.
                is_whole = isinstance(block, Formatted) and written == len(text)
                self.count += block.count() if is_whole else text.count(b"\n", 0, written)
        except BaseException:
            # Only the rows whose last model was written count.
            ends = itertools.accumulate(row.count for row in block)
            self.rows += sum(end <= self.count - count_before for end in ends)
            raise
        self.rows += len(block)

    def _write_lines(self, text: bytes) -> int:
        """Write `text` and return how much of it was written.

        That is less only after a stop, which the next call of `allowing` raises.
        """
        opening, self._opening = self._opening, b""
        data = opening + text
        view = memoryview(data)
        self._in_mid_write = True
        done = 0
        while done < len(view):
            done += self._sink.write_some(view[done:])
            if self._stops.reason is not None:
                # Finish only the opening and the line that has been begun.
                last_byte = max(done, len(opening), 1) - 1
                view = view[: data.index(b"\n", last_byte) + 1]
        self._in_mid_write = False
        return done - len(opening)

    def _finish(self, reason: str | None) -> Summary:
        summary = Summary(rows=self.rows, count=self.count, reason=reason)
        self._sink.write(self._opening + self._format.closing(summary))
        return summary

    def _reason_for(self, error: BaseException) -> str:
        if isinstance(error, KeyboardInterrupt):
            return self._stops.reason or "interrupted"
        if isinstance(error, TimeLimitError):
            return "timeout"
        return "memory" if isinstance(error, MemoryError) else "error"
