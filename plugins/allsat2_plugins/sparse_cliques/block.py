"""Rows that are nearly all 0, kept as their other columns."""

import itertools
from collections.abc import Iterable, Iterator, Sequence

import _allsat2_tuning as _tuning
from allsat2.plugin import Block
from allsat2_plugins._native import _kernel
from allsat2_plugins._native.blocks import KernelBlock

Vertices = tuple[int, ...]


class SparseBlock(Block):
    """A format that shows every column goes through the kernel's block of the same rows."""

    def __init__(self, members: list[Vertices], optional: list[Vertices], width: int) -> None:
        super().__init__(None)
        self._members, self._optional, self._width = members, optional, width

    def __len__(self) -> int:
        return len(self._members)

    def patterns(self) -> Iterator[str]:
        zeros = b"0" * self._width
        for members, optional in zip(self._members, self._optional, strict=True):
            symbols = bytearray(zeros)
            for vertices, symbol in ((members, ord("1")), (optional, ord("2"))):
                for vertex in vertices:
                    symbols[vertex - 1] = symbol
            yield symbols.decode()

    def count(self) -> int:
        return sum([1 << len(optional) for optional in self._optional])

    def true_batches(self) -> Iterator[Sequence[Sequence[int]]]:
        if not any(self._optional):
            yield self._members
            return
        cliques = itertools.chain.from_iterable(map(_cliques_in, self._members, self._optional))
        while batch := list(itertools.islice(cliques, _tuning.MOST_CLIQUES_IN_A_BLOCK)):
            yield batch

    def model_batches(self) -> Iterator[list[list[int]]]:
        return self._dense().model_batches()

    def model_bits(self) -> Iterator[tuple[int, bytes]]:
        return self._dense().model_bits()

    def json_lines(self) -> bytes:
        return self._dense().json_lines()

    def cube_lines(self) -> bytes:
        return self._dense().cube_lines()

    def model_lines(self) -> Iterator[bytes]:
        return self._dense().model_lines()

    def _dense(self) -> Block:
        return KernelBlock(_kernel.block_of(list(self.patterns())), None)


def _cliques_in(members: Vertices, optional: Vertices) -> Iterable[Sequence[int]]:
    for bits in itertools.product((0, 1), repeat=len(optional)):
        yield sorted([*members, *itertools.compress(optional, bits)])
