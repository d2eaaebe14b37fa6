"""The kernel's rows as blocks, with its fast paths for text and models."""

from collections.abc import Iterable, Iterator

from allsat2._digits import power_of_two_text
from allsat2.plugin import Block
from allsat2_plugins.aii import _kernel


class KernelBlock(Block):
    def __init__(self, native: _kernel.RowBlock, projection: tuple[int, ...] | None) -> None:
        self.projection = projection
        self._native = native

    def __len__(self) -> int:
        return len(self._native)

    def patterns(self) -> Iterable[str]:
        return self._native.patterns()

    def count(self) -> int:
        return self._native.count()

    def model_batches(self) -> Iterator[list[list[int]]]:
        return iter(_kernel.ModelLists(self._native, self.projection).next_batch, [])

    def model_bits(self) -> Iterator[tuple[int, bytes]]:
        return iter(_kernel.ModelBits(self._native).next_batch, (0, b""))

    def json_lines(self) -> bytes:
        return self._native.json_lines(power_of_two_text)

    def cube_lines(self) -> bytes:
        return self._native.cube_lines(self.projection)

    def model_lines(self) -> Iterator[bytes]:
        return iter(_kernel.ModelLines(self._native, self.projection).next_batch, b"")
