"""Stored rows as a reader wants them: shards as one run, and wildcards expanded."""

import dataclasses
import itertools
from collections.abc import Sequence

from allsat2._support.deadline import Deadline
from allsat2._support.errors import InputError
from allsat2._types.block import RowList
from allsat2._types.records import Header
from allsat2._types.stream import BlockSource, RowStream, blocks_of

_ROWS_IN_BLOCK = 1024


class ShardSet:
    """Checks that headers are those of distinct shards of one run."""

    def __init__(self, headers: Sequence[tuple[str, Header]]) -> None:
        first_name, first = headers[0]
        self.header = dataclasses.replace(first, shard=None)
        self.shards = first.shard[1] if first.shard else 1
        self._seen: dict[int, str] = {}
        for name, header in headers:
            index, shards = header.shard or (1, 1)
            if shards != self.shards or dataclasses.replace(header, shard=None) != self.header:
                raise InputError(f"{first_name} and {name} are not shards of one run")
            if index in self._seen:
                raise InputError(
                    f"{self._seen[index]} and {name} are both shard {index} of {shards}"
                )
            self._seen[index] = name

    @property
    def missing(self) -> str | None:
        """Says which shards are not there."""
        lacking = self.shards - len(self._seen)
        first = [
            index
            for index in range(1, min(self.shards, len(self._seen) + 8) + 1)
            if index not in self._seen
        ][:8]
        shown = ", ".join(map(str, first)) + ", ..." * (lacking > len(first))
        return f"shard {shown} of {self.shards} is missing" if lacking else None


def plain_rows(stream: RowStream) -> RowStream:
    """The same models in rows without wildcards."""
    if not stream.header.wildcards:
        return stream

    def expanded() -> BlockSource:
        rows = []
        with stream:
            for block in blocks_of(stream):
                for part in itertools.chain.from_iterable(row.expand() for row in block):
                    rows.append(part)
                    if len(rows) == _ROWS_IN_BLOCK:
                        yield RowList(rows, block.projection)
                        rows.clear()
        if rows:
            yield RowList(rows, stream.header.variables)
        assert stream.summary is not None
        return stream.summary.reason

    return RowStream(
        dataclasses.replace(stream.header, wildcards=False), expanded(), Deadline(), stream.close
    )
