"""The formats with a line for each row, and the names of all formats."""

from collections.abc import Callable, Iterable

from allsat2._io import model_formats
from allsat2._io.format import Format, json_line
from allsat2._support.digits import to_decimal
from allsat2._support.errors import InputError, printable
from allsat2._types.block import Block
from allsat2._types.display import screen_width, symbols_of
from allsat2._types.records import Header, Summary, header_to_json, summary_to_json
from allsat2._types.row import Row, shape_of

_WILDCARD_WIDTH = 4


class RowFile(Format):
    has_header = True

    def opening(self) -> bytes:
        return json_line(header_to_json(self.header))

    def pieces(self, block: Block) -> Iterable[bytes]:
        return [block.json_lines()]

    def closing(self, summary: Summary) -> bytes:
        return json_line(summary_to_json(summary))


class RowTable(Format):
    def __init__(self, header: Header, width_of: Callable[[str], int] = len) -> None:
        super().__init__(header)
        names = header.names or {}
        labels = [printable(str(names.get(v, v))) for v in header.columns]
        least = _WILDCARD_WIDTH if header.wildcards else 0
        widths = [max(width_of(label), least) for label in labels]
        self._titles = " ".join(" " * (least - width_of(label)) + label for label in labels)
        self._template = " ".join(f"%{width}s" for width in widths) + " | %s"

    def width(self) -> int:
        """On a terminal, with room for any row's number of models."""
        most = to_decimal(1 << len(self.header.columns))
        return screen_width(f"{self._titles} | {max(most, 'models', key=len)}")

    def opening(self) -> bytes:
        return f"{self._titles} | models\n".encode()

    def pieces(self, block: Block) -> Iterable[bytes]:
        return ["".join(map(self._line, block)).encode()]

    def closing(self, summary: Summary) -> bytes:
        return f"{summary.describe()}\n".encode()

    def _line(self, row: Row) -> str:
        symbols = symbols_of(shape_of(row), row.variables) if self.header.wildcards else row.pattern
        return self._template % (*symbols, to_decimal(row.count)) + "\n"


class _Cubes(Format):
    def __init__(self, header: Header) -> None:
        super().__init__(header)
        if header.wildcards:
            raise InputError("the format cubes cannot show wildcards")

    def pieces(self, block: Block) -> Iterable[bytes]:
        return [block.cube_lines()]


FORMATS: dict[str, type[Format]] = {
    "jsonl": RowFile,
    "table": RowTable,
    "cubes": _Cubes,
    "models": model_formats.Literals,
    "names": model_formats.TrueNames,
    "csv": model_formats.Csv,
    "json": model_formats.Json,
}


def format_named(name: str) -> type[Format]:
    if name not in FORMATS:
        raise InputError(f"there is no format {name!r}; choose from {', '.join(FORMATS)}")
    return FORMATS[name]
