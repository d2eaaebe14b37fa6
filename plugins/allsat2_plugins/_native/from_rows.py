"""Any rows as a diagram of the kernel."""

from collections.abc import Callable, Iterable

from allsat2 import Row
from allsat2.plugin import Block
from allsat2_plugins._native import _kernel
from allsat2_plugins._native.blocks import KernelBlock
from allsat2_plugins._native.memory import most_diagram_bytes


def diagram_of_rows(
    blocks: Iterable[Block], width: int, check: Callable[[], None]
) -> _kernel.Diagram:
    union = _kernel.RowUnion(width, most_diagram_bytes())
    for block in blocks:
        check()
        if type(block) is KernelBlock:
            union.add_block(block.native)
        elif any("w" in pattern for pattern in block.patterns()):
            _add_with_wildcards(union, list(block))
        else:
            union.add_patterns(block.patterns())
    return union.finish()


def _add_with_wildcards(union: _kernel.RowUnion, rows: list[Row]) -> None:
    columns = {sign * v: sign * at for at, v in enumerate(rows[0].variables, 1) for sign in (1, -1)}
    for row in rows:
        implies = [[columns[x] for x in (head, *body)] for head, body in row.implies]
        union.add_row(row.pattern, implies, [[columns[x] for x in group] for group in row.equal])
