"""The DIMACS CNF reader. What it accepts, and how it judges, is in docs/input.md."""

import contextlib
import re

from allsat2._io.formulas.clause_lines import ClauseLines
from allsat2._io.text import LineReader, Source, Text, decode_name, origins_of_text
from allsat2._support.arguments import MAX_VARIABLES, OVER_THE_LIMIT
from allsat2._support.errors import quote, warn
from allsat2._support.stopping import Check, never_stop
from allsat2._types.formula import (
    Formula,
    WeightLines,
    read_from,
    unchecked_formula,
    with_weight_lines,
)

_NUMERIC_BYTES = b"-0123456789 \t\n"
_OTHER_BYTE = re.compile(rb"[^-0-9 \t\n]")
_WHOLE_NUMBER = re.compile(rb"[0-9]{1,18}")
# Some tools mark their auxiliary variables with a $.
_NAMED_VARIABLE = re.compile(rb"[1-9][0-9]{0,8}\$?")
_END_OF_FILE_MARK = b"\x1a"
_LEADING_BOM = b"\xef\xbb\xbf"

_GRAPH = "this is a graph, not a CNF; --graph says what to look for in it"
_FOREIGN_HEADERS = {
    b"cnf+": "cardinality constraints (p cnf+) are not supported",
    b"knf": "cardinality constraints (p knf) are not supported",
    b"wcnf": "weighted MaxSAT (WCNF) is not supported",
    b"xcnf": "XOR clauses are not supported",
    b"dnf": "this is a DNF, not a CNF",
    b"edge": _GRAPH,
    b"edges": _GRAPH,
    b"col": _GRAPH,
    b"tw": _GRAPH,
}
_FOREIGN_LINES = {
    rb"x[-0-9\s]*$": "XOR clauses are not supported",
    rb"[-0-9\s]*[<>]=": "cardinality constraints are not supported",
    rb"[ae](\s+[0-9]+)*\s+0$": "quantifiers (QDIMACS) are not supported",
    rb"e\s+[0-9]+\s+[0-9]+$": _GRAPH,
    rb"h\s[-0-9\s]*$": "weighted MaxSAT (WCNF) is not supported",
    rb'\{\s*"type"': "this is a row file, not a CNF; give the formula that it came from",
}


def read_dimacs(source: Source, *, ignore_weights: bool = False) -> Formula:
    """Read a DIMACS CNF from a path or an open file, which may be compressed.

    The formula keeps the file's weights, unless `ignore_weights` is set.
    """
    return DimacsReader(Text(source), ignore_weights).read()


class DimacsReader(LineReader):
    def __init__(
        self, text: Text, ignore_weights: bool = False, knows_of_weights: bool = False
    ) -> None:
        """A caller who `knows_of_weights` has said whether to use them, and needs no warning."""
        super().__init__(text.name)
        self._text = text
        self._names: dict[int, str] = {}
        self._ignore_weights = ignore_weights
        self._knows_of_weights = knows_of_weights
        self._clauses = ClauseLines(self._name)
        self._header: tuple[int, int] | None = None
        self._projection: set[int] | None = None
        self._weight_lines: list[tuple[int, str]] = []
        self._is_weighted_task = False
        self._closed = False  # by SATLIB's "%"

    def read(self, check: Check = never_stop) -> Formula:
        origins = origins_of_text(self._text, is_read_at_once=True)
        with contextlib.closing(self._text.chunks()) as chunks:
            for chunk in chunks:
                check()
                self._read_chunk(chunk)
        return read_from(self._finish(), origins)

    def _read_chunk(self, chunk: bytes) -> None:
        """Pass runs of clause lines on in bulk, and look at the other lines one by one."""
        start = 0
        others_left = len(chunk.translate(None, _NUMERIC_BYTES))
        while others_left and (other := _OTHER_BYTE.search(chunk, start)):
            line_start = chunk.rfind(b"\n", 0, other.start()) + 1
            line_end = chunk.index(b"\n", line_start) + 1
            self._read_clauses(chunk[start:line_start])
            line = chunk[line_start:line_end]
            others_left -= len(line.translate(None, _NUMERIC_BYTES))
            self._read_other_line(line.removeprefix(_LEADING_BOM).strip())
            self._line += 1
            start = line_end
        self._read_clauses(chunk[start:])

    def _read_clauses(self, text: bytes) -> None:
        if not self._closed:
            self._line += self._clauses.read(text, self._line) if text else 0
        elif extra := re.search(rb"[^0\s]", text):  # SATLIB's files have a 0 after their %.
            self._line += text.count(b"\n", 0, extra.start())
            raise self._error("a clause follows the closing %")
        else:
            self._line += text.count(b"\n")

    def _read_other_line(self, line: bytes) -> None:
        words = line.split()
        if not words or line == _END_OF_FILE_MARK:
            return
        if line.startswith(b"c"):
            self._read_comment(words)
        elif words[0] == b"p":
            self._read_header(words)
        elif words[0] == b"vp":
            self._read_projection(words[1:])
        elif words[0] == b"w":
            self._weight_lines.append((self._line, decode_name(b" ".join(words))))
        elif line == b"%":
            self._closed = True
        elif not line.translate(None, _NUMERIC_BYTES):
            self._read_clauses(line + b"\n")  # Only a mark or an odd blank stood beside it.
            self._line -= 1  # The caller counts this line.
        else:
            raise self._error(_diagnose(line))

    def _read_header(self, words: list[bytes]) -> None:
        kind, numbers = b"".join(words[1:2]), words[2:]
        if kind in _FOREIGN_HEADERS:
            raise self._error(_FOREIGN_HEADERS[kind])
        lengths = {b"cnf": (2,), b"pcnf": (2, 3)}.get(kind, ())
        if len(numbers) not in lengths or not all(map(_WHOLE_NUMBER.fullmatch, numbers)):
            found = quote(b" ".join(words))
            raise self._error(f"expected the header 'p cnf VARIABLES CLAUSES', found {found}")
        header = int(numbers[0]), int(numbers[1])
        if header[0] > MAX_VARIABLES:
            raise self._error(f"the header declares {header[0]:,} variables; {OVER_THE_LIMIT}")
        if self._header == header:
            warn(f"{self._name}, line {self._line}: the header is repeated")
        elif self._header is not None:
            raise self._error("a second header disagrees with the first; are these two files?")
        self._header = header

    def _read_comment(self, words: list[bytes]) -> None:
        match words:
            case [b"c", b"p", b"show", *ids]:
                self._read_projection(ids)
            case [b"c", b"ind", *ids] if ids and re.match(rb"-?[0-9]", ids[0]):
                self._read_projection(ids)
            case [b"c", b"p", b"weight", *_]:
                self._weight_lines.append((self._line, decode_name(b" ".join(words))))
            case [b"c", number, first, *more] if _NAMED_VARIABLE.fullmatch(number):
                name = decode_name(b" ".join([first, *more]))
                self._names.setdefault(int(number.rstrip(b"$")), name)
            case [b"c", b"t", b"wmc" | b"pwmc" | b"wpmc"]:
                self._is_weighted_task = True

    def _read_projection(self, words: list[bytes]) -> None:
        if self._projection is None:
            self._projection = set()
        for word in words[:-1] if words[-1:] == [b"0"] else words:
            if not _WHOLE_NUMBER.fullmatch(word) or int(word) == 0:
                raise self._error(f"{quote(word)} in the projection is not a variable")
            if int(word) > MAX_VARIABLES:
                raise self._error(f"variable {int(word)} is too large; {OVER_THE_LIMIT}")
            self._projection.add(int(word))

    def _finish(self) -> Formula:
        declared_vars, declared_clauses = self._header or (0, None)
        literals = self._clauses.finish(declared_clauses)
        projection = None if self._projection is None else tuple(sorted(self._projection))
        largest = max([self._clauses.largest_variable, *(projection or ())])
        if self._header is None:
            warn(f"{self._name}: no 'p cnf' header; taking the variables to be 1..{largest}")
        elif largest > declared_vars:
            warn(
                f"{self._name}: the header declares {declared_vars} variables but {largest} "
                f"occurs; taking the variables to be 1..{largest}"
            )
        num_vars = max(declared_vars, largest)
        formula = unchecked_formula(literals, num_vars, projection, self._credible_names(num_vars))
        return with_weight_lines(formula, self._weights())

    def _weights(self) -> WeightLines | None:
        if self._ignore_weights or not (self._weight_lines or self._is_weighted_task):
            return None
        if not (self._is_weighted_task or self._knows_of_weights):
            cure = "count, sample and marginals use them with --weighted (weights=True)"
            self._warn_once(f"weights are ignored; {cure}", self._weight_lines[0][0])
        return WeightLines(self._name, self._weight_lines, self._is_weighted_task)

    def _credible_names(self, num_vars: int) -> dict[int, str]:
        """A remark like "c 140 nodes in all" looks like a name. It is one if most have a name."""
        names = {v: name for v, name in sorted(self._names.items()) if v <= num_vars}
        if 2 * len(names) > num_vars:
            return names
        return {v: name for v, name in names.items() if " " not in name and not name.isdigit()}


def _diagnose(line: bytes) -> str:
    for pattern, cause in _FOREIGN_LINES.items():
        if re.match(pattern, line):
            return cause
    if b"\0" in line:
        return "this is binary data, not DIMACS"
    word = next((word for word in line.split() if _OTHER_BYTE.search(word)), line)
    return f"expected a DIMACS clause, comment or header, found {quote(word)}"
