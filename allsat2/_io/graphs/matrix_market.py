"""Matrix Market files, which SciPy reads.

It takes "3 2.5" for 3, 2 and .5, skips what is too much in a line, and crashes on some bytes. So
each line is checked first.
"""

import inspect
import io
import re

from allsat2._io.graphs.source import GraphSource
from allsat2._support.arguments import MAX_VARIABLES, OVER_THE_LIMIT
from allsat2._support.errors import quote
from allsat2._types.graph import Graph

_BANNER = re.compile(
    rb"%%?matrixmarket\s+matrix\s+(coordinate|array)\s+"
    rb"(pattern|integer|unsigned-integer|real|double|complex)"
    rb"\s+(general|symmetric|skew-symmetric|hermitian)"
)
_INDEX = rb"[0-9]{1,9}"
_VALUE = rb"[-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]{1,3})?"


def read_matrix_market(source: GraphSource) -> Graph:
    """An entry other than 0 is an edge from its row to its column."""
    number, first = next(source.raw_lines(), (1, b""))
    if not (banner := _BANNER.fullmatch(first.lower())):
        wanted = "'%%MatrixMarket matrix coordinate pattern symmetric' or the like"
        raise source.error(number, f"expected {wanted}, found {quote(first)}")
    layout, field, symmetry = banner.groups()
    is_sparse = layout == b"coordinate"
    lines = [line for line in source.raw_lines() if not line[1].startswith(b"%")]
    size = _size(source, lines, is_sparse, symmetry)
    values = {b"pattern": 0 if is_sparse else 1, b"complex": 2}.get(field, 1)
    entry = re.compile(rb"\s+".join([_INDEX] * 2 * is_sparse + [_VALUE] * values))
    for number, line in lines[1:]:
        if not entry.fullmatch(line):
            raise source.error(number, f"expected an entry as line 1 says, found {quote(line)}")
        if is_sparse and not all(1 <= int(index) <= size for index in line.split()[:2]):
            raise source.error(number, f"{quote(line)} is outside the rows and columns 1..{size}")

    field = [b"pattern", b"real", b"complex"][values]
    opening = b" ".join([b"%%MatrixMarket matrix", layout, field, symmetry])
    body = (b" ".join(line.split()).replace(b"+", b"") for _, line in lines)
    edges = _entries(source, b"\n".join([opening, *body, b""]), is_sparse) if lines[1:] else []
    if loops := sum(row == column for row, column in edges):
        source.warn(None, f"taking the {loops} entries on the diagonal for loops")
    return Graph(range(1, size + 1), edges, has_directions=symmetry == b"general")


def _size(
    source: GraphSource, lines: list[tuple[int, bytes]], is_sparse: bool, symmetry: bytes
) -> int:
    number, line = lines[0] if lines else (None, b"")
    if not re.fullmatch(rb"\s+".join([rb"[0-9]{1,18}"] * (2 + is_sparse)), line):
        raise source.error(number, f"expected the sizes of the matrix, found {quote(line)}")
    size, columns, *stated = map(int, line.split())
    if size != columns:
        raise source.error(number, f"a matrix of {size} by {columns} is not that of a graph")
    if size > MAX_VARIABLES:
        raise source.error(number, f"it declares {size:,} vertices; {OVER_THE_LIMIT}")
    triangle = size * (size + (-1 if symmetry == b"skew-symmetric" else 1)) // 2
    entries = stated[0] if is_sparse else size * size if symmetry == b"general" else triangle
    if entries != len(lines) - 1:
        raise source.error(number, f"this makes {entries} entries, but {len(lines) - 1} follow")
    return size


def _entries(source: GraphSource, data: bytes, is_sparse: bool) -> list[tuple[int, int]]:
    try:
        from scipy.io import mmread
    except ImportError:
        cause = "reading Matrix Market needs SciPy: install allsat2 with the extra [graphs]"
        raise source.error(None, cause) from None
    # Newer versions of SciPy warn unless they are told which class to give.
    how = {"spmatrix": False} if "spmatrix" in inspect.signature(mmread).parameters else {}
    try:
        matrix = mmread(io.BytesIO(data), **how)
    except (ValueError, OverflowError) as error:
        raise source.error(None, f"this is not valid Matrix Market: {error}") from None
    if is_sparse and not matrix.data.all():
        source.warn(None, "an entry that is 0 is no edge")
    rows, columns = matrix.nonzero()
    return list(zip((rows + 1).tolist(), (columns + 1).tolist(), strict=True))
