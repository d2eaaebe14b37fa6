"""The formats with a line for each model."""

import functools
import json
from collections.abc import Iterable, Iterator

from allsat2._io.format import Format
from allsat2._support.errors import printable
from allsat2._types.block import Block
from allsat2._types.names import Names
from allsat2._types.records import Header, Summary

_BITS_AS_DIGITS = bytes.maketrans(b"\0\1", b"01")
_JSON_VALUES = b"false", b"true"


def word_for(names: Names, variable: int) -> str:
    """Its name, in quotes if it needs them among others."""
    name = printable(str(names.get(variable, variable)))
    needs_quotes = any(map(str.isspace, name)) or '"' in name or not name
    return json.dumps(name, ensure_ascii=False) if needs_quotes else name


def spreadsheet_text(name: str) -> str:
    cell = printable(name)
    would_be_run = cell.lstrip().startswith(("=", "+", "-", "@"))
    return "'" + cell if would_be_run else cell


class Literals(Format):
    lists_models = True

    def pieces(self, block: Block) -> Iterable[bytes]:
        return block.model_lines()


class TrueNames(Format):
    lists_models = True

    def pieces(self, block: Block) -> Iterator[bytes]:
        word = self._words.__getitem__
        for batch in block.true_batches():
            yield ("\n".join([" ".join(map(word, model)) for model in batch]) + "\n").encode()

    @functools.cached_property
    def _words(self) -> dict[int, str]:
        names = self.header.names or {}
        return {v: word_for(names, v) if v in names else str(v) for v in self.header.columns}


class NamedLiterals(Format):
    """For a terminal: `Literals` by name. No 0 ends a line, as that could be a label."""

    lists_models = True

    def pieces(self, block: Block) -> Iterable[bytes]:
        return map(self._lines, block.model_batches())

    def _lines(self, lists: Iterable[list[int]]) -> bytes:
        def signed(literal: int) -> str:
            word = word_for(self.header.names or {}, abs(literal))
            return "-" * (literal < 0) + (f'"{word}"' if word.startswith("-") else word)

        return "".join(" ".join(map(signed, literals)) + "\n" for literals in lists).encode()


class NamedCubes(NamedLiterals):
    lists_models = False

    def pieces(self, block: Block) -> Iterable[bytes]:
        return [self._lines(row.literals() for row in block)]


class _Data(Format):
    """For programs that take a remark for one more record, so a limit of the user's gets none."""

    lists_models = True

    def closing(self, summary: Summary) -> bytes:
        return self.ending if summary.reason == "limit" else super().closing(summary)

    def _told_apart(self, titles: list[str]) -> list[str]:
        """A title that an earlier column has gets the number of its variable."""
        taken: dict[str, None] = {}
        for variable, title in zip(self.header.columns, titles, strict=True):
            while title in taken:
                title += f" ({variable})"
            taken[title] = None
        return list(taken)

    def _names(self) -> list[str]:
        names = self.header.names or {}
        return [str(names.get(variable, variable)) for variable in self.header.columns]


class Csv(_Data):
    def opening(self) -> bytes:
        def cell(title: str) -> str:
            is_plain = title and title == title.strip() and not set(title) & set(',;"#')
            return title if is_plain else '"' + title.replace('"', '""') + '"'

        titles = self._told_apart(list(map(spreadsheet_text, self._names())))
        return (",".join(map(cell, titles)) + "\n").encode()

    def pieces(self, block: Block) -> Iterator[bytes]:
        width = len(self.header.columns)
        line = b",".join([b"0"] * width) + b"\n"
        for models, bits in block.model_bits():
            text = bytearray(line * models)
            if width:
                text[::2] = bits.translate(_BITS_AS_DIGITS)
            yield bytes(text)

    def remark(self, text: str) -> bytes:
        return f"# {text.replace(',', ';')}\n".encode()


class Json(_Data):
    """One array. The commas lead, so that a line is whole before the next is known to come."""

    ending = b"]\n"

    def __init__(self, header: Header) -> None:
        super().__init__(header)
        keys = (json.dumps(name).replace("%", "%%") for name in self._told_apart(self._names()))
        self._line = (",{" + ",".join(f"{key}:%b" for key in keys) + "}\n").encode()

    def opening(self) -> bytes:
        return b"[\n"

    def pieces(self, block: Block) -> Iterator[bytes]:
        for models, bits in block.model_bits():
            yield self._line * models % tuple(map(_JSON_VALUES.__getitem__, bits))

    def as_first(self, piece: bytes) -> bytes:
        return b" " + piece[1:]

    def remark(self, text: str) -> bytes:
        return f',{{"incomplete":{json.dumps(text)}}}\n'.encode()

    def closing(self, summary: Summary) -> bytes:
        text = super().closing(summary)
        return self.as_first(text) if text.startswith(b",") and not summary.count else text
