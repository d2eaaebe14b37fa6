"""The DIMACS CNF reader. What it accepts, and how it judges, is in docs/input.md."""

import contextlib
import re
from typing import TYPE_CHECKING

from allsat2._io.formulas.clause_lines import IF_A_GRAPH, ClauseLines
from allsat2._io.formulas.name_lines import NameLines
from allsat2._io.text import (
    END_OF_FILE_MARK,
    LineReader,
    Source,
    Text,
    decode_name,
    origins_of_text,
)
from allsat2._support.arguments import MAX_VARIABLES, OVER_THE_LIMIT
from allsat2._support.errors import InputError, quote, warn
from allsat2._support.stopping import Check, never_stop
from allsat2._types.formula import (
    Formula,
    Multiplier,
    WeightLines,
    read_from,
    unchecked_formula,
    with_multiplier,
    with_weight_lines,
)

if TYPE_CHECKING:
    from allsat2._io.formulas.constraint_lines import ConstraintLines

_NUMERIC_BYTES = b"-0123456789 \t\n"
_OTHER_BYTE = re.compile(rb"[^-0-9 \t\n]")
_WHOLE_NUMBER = re.compile(rb"[0-9]{1,18}")
_WEIGHT = re.compile(rb"[-+.0-9][-+./0-9eE]*")
_WEIGHTED_TASKS = (b"wmc", b"pwmc", b"wpmc")
_PROJECTED_TASKS = (b"pmc", b"pwmc", b"wpmc")
# What few files have is compiled, or imported, only when it comes.
_FOREIGN_TASK = rb"p?amc(-.*)?|p?w?mc-.*"
_CONSTRAINT = rb"x[-0-9\s]*$|k\s[-0-9\s]*$|[-0-9\s]*[<>=](?![?!a-zA-Z])|w\s.*[<>]="
_LEADING_BOM = b"\xef\xbb\xbf"

_GRAPH = "this is a graph, not a CNF; --graph says what to look for in it"
_MAXSAT = "weighted MaxSAT (WCNF) is not supported"
_WEIGHTED_KINDS = (b"wcnf", b"wpcnf", b"pwcnf")
_PROJECTED_KINDS = (b"pcnf", b"wpcnf", b"pwcnf")
_HEADER_KINDS = (b"cnf", b"cnf+", b"knf", b"xcnf", *_WEIGHTED_KINDS, *_PROJECTED_KINDS)
_FOREIGN_HEADERS = {
    b"dnf": "this is a DNF, not a CNF",
    b"edge": _GRAPH,
    b"edges": _GRAPH,
    b"col": _GRAPH,
    b"tw": _GRAPH,
}
_FOREIGN_LINES = {
    rb"[ae](\s+[0-9]+)*\s+0$": "quantifiers (QDIMACS) are not supported",
    rb"e\s+[0-9]+\s+[0-9]+$": _GRAPH,
    rb"%%MatrixMarket|(<\?xml.*)?<graphml|graph\s*\[": _GRAPH,
    rb"<[?!a-zA-Z]": f"no reader knows this kind of XML; {IF_A_GRAPH}",
    rb"h\s[-0-9\s]*$": _MAXSAT,
    rb'\{\s*"type"': "this is a row file, not a CNF; give the formula that it came from",
}


def read_dimacs(source: Source, *, ignore_weights: bool = False) -> Formula:
    """Read a DIMACS CNF from a path or an open file, which may be compressed.

    The formula keeps the file's weights, unless `ignore_weights` is set.
    """
    text = Text(source)
    origins = origins_of_text(text, is_read_at_once=True)
    return read_from(DimacsReader(text, ignore_weights).read(), origins)


class DimacsReader(LineReader):
    def __init__(
        self, text: Text, ignore_weights: bool = False, knows_of_weights: bool = False
    ) -> None:
        """A caller who `knows_of_weights` has said whether to use them, and needs no warning."""
        super().__init__(text.name)
        self._text = text
        self._names = NameLines()
        self._ignore_weights = ignore_weights
        self._knows_of_weights = knows_of_weights
        self._clauses = ClauseLines(self._name)
        self._constraints: ConstraintLines | None = None
        self._header: tuple[int, int] | None = None
        self._declared_shown: tuple[int, int] | None = None  # a size, and its line
        self._multiplier: Multiplier | None = None
        self._projection: set[int] | None = None
        self._weight_lines: list[tuple[int, str]] = []
        self._rule_lines: list[tuple[int, str]] = []  # They say how to read the weights.
        self._is_weighted_task = False
        self._wcnf_line: int | None = None
        self._promise_of_a_projection: int | None = None  # its line
        self._closed = False  # by SATLIB's "%"

    def read(self, check: Check = never_stop) -> Formula:
        with contextlib.closing(self._text.chunks()) as chunks:
            try:
                for chunk in chunks:
                    check()
                    self._read_chunk(chunk)
            except InputError:
                self._refuse_maxsat()
                raise
        self._refuse_maxsat()
        return self._finish()

    def _refuse_maxsat(self) -> None:
        """The counting competition of 2020 took its header, and added lines of weights."""
        if self._wcnf_line is not None and not self._weight_lines:
            raise self._error(_MAXSAT, self._wcnf_line) from None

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
        if not words or line == END_OF_FILE_MARK:
            return
        if line.startswith(b"c"):
            self._read_comment(words)
        elif words[0] == b"p":
            self._read_header(words)
        elif words[0] == b"vp":
            self._read_projection(words[1:])
        elif re.match(_CONSTRAINT, line):
            self._read_constraint(line)
        elif words[0] == b"w":
            self._keep(words, self._weight_lines)
        elif line == b"%":
            self._closed = True
        elif not line.translate(None, _NUMERIC_BYTES):
            self._read_clauses(line + b"\n")  # Only a mark or an odd blank stood beside it.
            self._line -= 1  # The caller counts this line.
        else:
            raise self._error(_diagnose(line, has_header=self._header is not None))

    def _keep(self, words: list[bytes], lines: list[tuple[int, str]]) -> None:
        lines.append((self._line, decode_name(b" ".join(words))))

    def _read_constraint(self, line: bytes) -> None:
        if self._constraints is None:
            from allsat2._io.formulas.constraint_lines import ConstraintLines

            self._constraints = ConstraintLines(self._name)
        if self._closed:
            raise self._error("a constraint follows the closing %")
        self._clauses.require_ended()
        try:
            self._constraints.read(line, self._line)
        except InputError as error:
            if self._header is not None:
                raise
            raise InputError(f"{error}; {IF_A_GRAPH}") from None

    def _read_header(self, words: list[bytes]) -> None:
        kind, numbers = b"".join(words[1:2]), words[2:]
        if kind in _FOREIGN_HEADERS:
            raise self._error(_FOREIGN_HEADERS[kind])
        if kind in _WEIGHTED_KINDS:
            if len(numbers) > 2 + (kind in _PROJECTED_KINDS):
                raise self._error(_MAXSAT)
            self._wcnf_line, self._is_weighted_task = self._line, True
            self._keep(words, self._rule_lines)
        if kind in _PROJECTED_KINDS:
            self._promise_of_a_projection = self._line
        has_numbers = len(numbers) in (2, 3) and all(map(_WHOLE_NUMBER.fullmatch, numbers))
        if kind not in _HEADER_KINDS or not has_numbers:
            found, hint = quote(b" ".join(words)), "" if b"cnf" in kind else f"; {IF_A_GRAPH}"
            raise self._error(f"expected the header 'p cnf VARIABLES CLAUSES', found {found}{hint}")
        header = int(numbers[0]), int(numbers[1])
        if header[0] > MAX_VARIABLES:
            raise self._error(f"the header declares {header[0]:,} variables; {OVER_THE_LIMIT}")
        if self._header == header:
            warn(f"{self._name}, line {self._line}: the header is repeated")
        elif self._header is not None:
            raise self._error("a second header disagrees with the first; are these two files?")
        self._header = header
        if len(numbers) == 3:
            self._declared_shown = int(numbers[2]), self._line

    def _read_comment(self, words: list[bytes]) -> None:
        match words:
            case [b"c", b"p", b"show", *ids]:
                self._read_projection(ids)
            case [b"c", b"ind", *ids] if ids and re.match(rb"-?[0-9]", ids[0]):
                self._read_projection(ids)
            case [b"c", b"p", b"weight", *_]:
                self._keep(words, self._weight_lines)
            case [b"c", b"weights", *numbers] if numbers and all(map(_WEIGHT.fullmatch, numbers)):
                self._keep(words, self._weight_lines)
            case [b"c", b"p", b"optshow", *_]:
                self._keep(words, self._rule_lines)
            case [b"c", b"t", task] if task in _WEIGHTED_TASKS + _PROJECTED_TASKS:
                self._is_weighted_task |= task in _WEIGHTED_TASKS
                if task in _PROJECTED_TASKS:
                    self._promise_of_a_projection = self._line
            case [b"c", b"t", task] if (
                re.fullmatch(_FOREIGN_TASK, task) and not self._ignore_weights
            ):
                raise self._error(
                    f"the task {quote(task)} is not supported, as weights must be rational; "
                    "--ignore-weights (ignore_weights=True) reads the formula alone"
                )
            case [b"c", b"MUST", b"MULTIPLY" | b"MUTIPLY", b"BY", *factor]:  # Both are in use.
                self._read_multiplier(decode_name(b" ".join(factor)))
            case _:
                self._names.read(words)

    def _read_multiplier(self, text: str) -> None:
        from allsat2._io.formulas.multiplier import read_multiplier

        place = f"{self._name}, line {self._line}"
        factor = read_multiplier(text, place)
        if self._multiplier is not None and self._multiplier.factor != factor:
            raise self._error("a second multiplier disagrees with the first")
        self._multiplier = Multiplier(factor, place)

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
        constraints = self._constraints
        literals = self._clauses.finish(declared_clauses, constraints.lines if constraints else 0)
        projection = None if self._projection is None else tuple(sorted(self._projection))
        self._compare_shown(projection)
        in_constraints = constraints.largest_variable if constraints else 0
        largest = max([self._clauses.largest_variable, in_constraints, *(projection or ())])
        if self._header is None:
            taken = f"no 'p cnf' header; taking the variables to be 1..{largest}"
            may_be_edges = min(literals, default=0) >= 0
            warn(f"{self._name}: {taken}" + (f"; {IF_A_GRAPH}" if may_be_edges else ""))
        elif largest > declared_vars:
            warn(
                f"{self._name}: the header declares {declared_vars} variables but {largest} "
                f"occurs; taking the variables to be 1..{largest}"
            )
        num_vars = max(declared_vars, largest)
        formula = unchecked_formula(literals, num_vars, projection, self._names.credible(num_vars))
        if constraints:
            formula = constraints.added_to(formula)
        return with_multiplier(
            with_weight_lines(formula, self._weights()), self._usable_multiplier()
        )

    def _compare_shown(self, projection: tuple[int, ...] | None) -> None:
        if projection is None and self._promise_of_a_projection is not None:
            remark = "this promises a projection, but no line 'c p show' or 'vp' gives one"
            self._warn_once(f"{remark}; showing all variables", self._promise_of_a_projection)
            return
        if self._declared_shown is None:
            return
        size, line = self._declared_shown
        said = f"the header's third number says that {size} variables are shown"
        if projection is None:
            raise self._error(f"{said}, but no 'c p show' line says which", line)
        if len(projection) != size:
            self._warn_once(f"{said}, but the projection has {len(projection)}", line)

    def _usable_multiplier(self) -> Multiplier | None:
        multiplier = self._multiplier
        if multiplier is None or multiplier.factor == 1:
            return None
        if self._ignore_weights and (self._weight_lines or self._is_weighted_task):
            warn(f"{multiplier.place}: the multiplier is ignored with the weights")
            return None
        return multiplier

    def _weights(self) -> WeightLines | None:
        if self._ignore_weights or not (self._weight_lines or self._is_weighted_task):
            return None
        if not (self._is_weighted_task or self._knows_of_weights):
            cure = "count, sample and marginals use them with --weighted (weights=True)"
            self._warn_once(f"weights are ignored; {cure}", self._weight_lines[0][0])
        lines = sorted(self._weight_lines + self._rule_lines)
        return WeightLines(self._name, lines, self._is_weighted_task)


def _diagnose(line: bytes, has_header: bool) -> str:
    for pattern, cause in _FOREIGN_LINES.items():
        if re.match(pattern, line):
            return cause
    if b"\0" in line:
        return "this is binary data, not DIMACS"
    word = next((word for word in line.split() if _OTHER_BYTE.search(word)), line)
    cause = f"expected a DIMACS clause, comment or header, found {quote(word)}"
    return cause if has_header else f"{cause}; {IF_A_GRAPH}"
