"""The kernel's rows as blocks, with its fast paths for text and models."""

from collections.abc import Iterable, Iterator

from allsat2._support.digits import power_of_two_text, to_decimal
from allsat2._types.bonds import Bonds
from allsat2._types.row import Row, assemble_row
from allsat2.plugin import Block
from allsat2_plugins._native import _kernel

_OVERHEAD_BYTES = 400
_ROWS_IN_JOINED_BLOCK = 2048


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
        return self.native.json_lines(power_of_two_text)

    def cube_lines(self) -> bytes:
        return self.native.cube_lines(self.projection)

    def model_lines(self) -> Iterator[bytes]:
        return iter(_kernel.ModelLines(self.native, self.projection).next_batch, b"")


class WildcardBlock(KernelBlock):
    def __iter__(self) -> Iterator[Row]:
        for pattern, (implies, equal) in zip(
            self.patterns(), self.native.bonds(self.projection), strict=True
        ):
            bonds = Bonds(
                tuple((head, tuple(body)) for head, *body in implies), tuple(map(tuple, equal))
            )
            yield assemble_row(pattern, self.projection, bonds)

    def json_lines(self) -> bytes:
        return self.native.wildcard_json_lines(self.projection, to_decimal)

    # The kernel expands only plain rows.
    model_batches = Block.model_batches
    model_bits = Block.model_bits
    model_lines = Block.model_lines


def join_blocks(blocks: list[Block]) -> list[Block]:
    """Each cube gives a block, mostly a small one, and each block costs some Python steps."""
    groups: list[list[KernelBlock]] = []
    rows = _ROWS_IN_JOINED_BLOCK
    for block in blocks:
        assert isinstance(block, KernelBlock)
        if rows + len(block) > _ROWS_IN_JOINED_BLOCK:
            groups.append([])
            rows = 0
        groups[-1].append(block)
        rows += len(block)
    return [
        type(group[0])(
            _kernel.RowBlock.join([block.native for block in group]), group[0].projection
        )
        for group in groups
    ]
