"""Sizes, weights, costs and storage for any backend's diagram, by the kernel's walks.

It is no backend. The core calls it as `allsat2/_engine/services.py` describes.
"""

from collections.abc import Callable, Iterable

from allsat2.plugin import Block, Diagram
from allsat2_plugins._native import _kernel
from allsat2_plugins._native.diagram import KernelDiagram
from allsat2_plugins._native.from_rows import diagram_of_rows
from allsat2_plugins._native.memory import most_diagram_bytes
from allsat2_plugins.walks.walker import Walker


def walker(
    diagram: Diagram,
    rows: Iterable[Block],
    projection: tuple[int, ...] | None,
    width: int,
    check: Callable[[], None],
) -> Walker:
    if isinstance(diagram, KernelDiagram):
        return Walker(diagram.native, projection)
    return Walker(diagram_of_rows(rows, width, check), projection)


def unpack(
    data: bytes,
    where: range,
    projection: tuple[int, ...] | None,
    width: int,
    check: Callable[[], None],
) -> Diagram:
    native = _kernel.unpack(data, where.start, where.stop, width, most_diagram_bytes(), check)
    return KernelDiagram(native, projection)
