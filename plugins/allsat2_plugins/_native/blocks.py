"""The kernel's rows as blocks, with its fast paths for text and models."""

import functools
import itertools
from collections.abc import Iterable, Iterator

import _allsat2_tuning as _tuning
from allsat2 import Row
from allsat2.plugin import Block, PatternList, to_decimal
from allsat2_plugins._native import _kernel

_OVERHEAD_BYTES = 400
_count_text = functools.lru_cache(lambda dont_cares: to_decimal(1 << dont_cares))


class KernelBlock(Block):
    def __init__(self, native: _kernel.RowBlock, projection: tuple[int, ...] | None) -> None:
        self.projection = projection
        self.native = native
        self._count: int | None = None

    def __len__(self) -> int:
        return len(self.native)

    def __sizeof__(self) -> int:
        return _OVERHEAD_BYTES + self.native.stored_bytes()

    def patterns(self) -> Iterable[str]:
        return self.native.patterns()

    def count(self) -> int:
        if self._count is None:
            self._count = self.native.count()
        return self._count

    def model_batches(self) -> Iterator[list[list[int]]]:
        return iter(_kernel.ModelLists(self.native, self.projection).next_batch, [])

    def model_bits(self) -> Iterator[tuple[int, bytes]]:
        return iter(_kernel.ModelBits(self.native).next_batch, (0, b""))

    def json_lines(self) -> bytes:
        return self.native.json_lines(_count_text)

    def cube_lines(self) -> bytes:
        return self.native.cube_lines(self.projection)

    def model_lines(self) -> Iterator[bytes]:
        return iter(_kernel.ModelLines(self.native, self.projection).next_batch, b"")


def blocks_of(feed: _kernel.RowFeed, projection: tuple[int, ...] | None) -> Iterator[Block]:
    return (KernelBlock(native, projection) for native in iter(feed.next_block, None))


def in_blocks(patterns: Iterator[str], projection: tuple[int, ...] | None) -> Iterator[Block]:
    """Single models. The first blocks are small, so that they do not keep the reader waiting."""
    size = 1
    while batch := list(itertools.islice(patterns, size)):
        yield PatternList(batch, projection, len(batch))
        size = min(2 * size, _tuning.MOST_SLOW_ROWS_IN_A_BLOCK)


class WildcardBlock(KernelBlock):
    def __iter__(self) -> Iterator[Row]:
        bonds = self.native.bonds(self.projection)
        for pattern, (implies, equal) in zip(self.patterns(), bonds, strict=True):
            pairs = [(head, tuple(body)) for head, *body in implies]
            yield self.make_row(pattern, pairs, map(tuple, equal))

    def json_lines(self) -> bytes:
        return self.native.wildcard_json_lines(self.projection, to_decimal)

    # The kernel expands only plain rows.
    model_batches = Block.model_batches
    model_bits = Block.model_bits
    model_lines = Block.model_lines
