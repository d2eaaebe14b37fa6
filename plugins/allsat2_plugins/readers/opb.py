"""OPB, the format of the Pseudo-Boolean Competition (Roussel and Manquinho), without products."""

import re
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from allsat2 import Formula, InputError
from allsat2.plugin import Circuit, InputFile, from_decimal, quote
from allsat2_plugins.readers.common import END_OF_FILE_MARK, require_room

_TOKEN = re.compile(
    r"""(?P<number>[-+]?[0-9]+(?![.0-9]|[eE][-+]?[0-9]))
      | (?P<heading>[a-z]+\s?:)
      | (?P<literal>~?[^\W\d][\w.\[\]]*)
      | (?P<relation>[<>!=]=?|[≥≤≠])
      | (?P<sign>[-+])
      | (?P<times>\*)
      | (?P<end>;)
      | (?P<other>[-+.\w]+|\S)""",
    re.VERBOSE,
)
_NUMBERED = re.compile(r"x([1-9][0-9]{0,17})")
_DECLARED = re.compile(r"#(variable|constraint)=\s*([0-9]{1,18})")
_FOR_COUNTERS = re.compile(r"\*\s*(p show|ind|w|xor)(\s+[-+./xe0-9]+)+$")
_SOFT = "soft constraints (WBO) are not supported"


class _Sum(NamedTuple):
    weights: list[int]
    literals: list[str]


class _Constraint(NamedTuple):
    terms: _Sum
    relation: str
    bound: int


def read(file: InputFile) -> Formula:
    parser = _Parser(file)
    constraints = list(parser.constraints())
    if parser.declared.get("constraint", len(constraints)) != len(constraints):
        declared = parser.declared["constraint"]
        hint = "; is it cut short?" * (len(constraints) < declared)
        file.warn(f"the header declares {declared} constraints but it has {len(constraints)}{hint}")
    if not (constraints or parser.first_lines or parser.declared):
        raise file.error("there is no constraint")
    names = _names_in_order(file, parser.first_lines, parser.declared.get("variable"))
    circuit = Circuit(file.check)
    wires = _by_literal({name: circuit.input(name) for name in names})
    if parser.objective is not None:
        literals = _by_literal({name: variable for variable, name in enumerate(names, 1)})
        costs: dict[int, int] = defaultdict(int)
        for weight, literal in zip(*parser.objective, strict=True):
            costs[literals[literal]] += weight
        file.costs = costs
    return circuit.formula(circuit.all_of([_wire(circuit, wires, one) for one in constraints]))


def _by_literal(numbers: dict[str, int]) -> dict[str, int]:
    return numbers | {f"~{name}": -number for name, number in numbers.items()}


def _names_in_order(
    file: InputFile, first_lines: dict[str, int], declared: int | None
) -> list[str]:
    """x7 is variable 7. If there are other names, all are numbered by their first use."""
    if all(map(_NUMBERED.fullmatch, first_lines)):
        last = max(first_lines, key=lambda name: int(name[1:]), default="x0")
        size, line = int(last[1:]), first_lines.get(last, 1)
        require_room(file, size, line)
        require_room(file, declared or 0, 1)
        if declared is not None and size > declared:
            file.warn(
                f"the header declares {declared} variables; taking them to be x1..{last}", line
            )
        elif declared is None and size > len(first_lines):
            file.warn(f"taking the variables to be x1..{last}; those that do not occur are free")
        return [f"x{variable}" for variable in range(1, max(size, declared or 0) + 1)]
    if declared is not None and declared != len(first_lines):
        file.warn(
            f"the header declares {declared} variables; taking the {len(first_lines)} that occur"
        )
    return list(first_lines)


def _wire(circuit: Circuit, by_literal: dict[str, int], constraint: _Constraint) -> int:
    (weights, literals), relation, bound = constraint
    wires = [by_literal[literal] for literal in literals]
    if relation in (">=", "≥", ">"):
        return circuit.at_least(wires, bound + (relation == ">"), weights)
    if relation in ("<=", "≤", "<"):
        return circuit.at_most(wires, bound - (relation == "<"), weights)
    both = circuit.at_least(wires, bound, weights), circuit.at_most(wires, bound, weights)
    return circuit.all_of(both) * (1 if relation in ("=", "==") else -1)


class _Parser:
    def __init__(self, file: InputFile) -> None:
        self.declared: dict[str, int] = {}
        self.first_lines: dict[str, int] = {}  # by name
        self.objective: _Sum | None = None
        self._file = file
        self._tokens = self._read_tokens()
        self._line, self._kind, self._text = 1, "", ""
        self._last_line = 1  # of the token before this one

    def constraints(self) -> Iterator[_Constraint]:
        self._advance()
        while self._kind != "the end":
            if self._kind == "heading":
                self._read_objective()
            else:
                yield self._constraint()
            if self._kind != "end":
                raise self._file.error(f"expected ';', found {self._found()}", self._last_line)
            self._advance()

    def _read_objective(self) -> None:
        word = self._text[:-1].strip()
        if word not in ("min", "max"):
            raise self._error(_SOFT if word == "soft" else f"{quote(self._text)} is not supported")
        if self.objective is not None:
            raise self._error("this is a second objective")
        self._advance()
        weights, literals = self._sum()
        self.objective = _Sum(weights if word == "min" else [-x for x in weights], literals)

    def _constraint(self) -> _Constraint:
        if self._text == "[":
            raise self._error(_SOFT)
        terms = self._sum()
        if self._text == "!":
            raise self._error("'!' is no relation; a negated variable is like ~x1")
        relation = self._take("relation", "a term like +2 x1, or >=, <= or =")
        sign = self._sign()
        return _Constraint(terms, relation, sign * from_decimal(self._take("number", "an integer")))

    def _sum(self) -> _Sum:
        terms = _Sum([], [])
        while self._kind in ("number", "sign", "literal"):
            weight = self._sign()
            if self._kind == "number":
                weight *= from_decimal(self._take("number", "an integer"))
                if self._kind == "times":
                    self._advance()
            self.first_lines.setdefault(self._text.removeprefix("~"), self._line)
            terms.weights.append(weight)
            terms.literals.append(self._take("literal", "a variable"))
            if self._kind in ("literal", "times"):
                product = quote(f"{terms.literals[-1]} {self._text}")
                raise self._error(f"products of variables, like {product}, are not supported")
        return terms

    def _sign(self) -> int:
        return -1 if self._kind == "sign" and self._take("sign", "") == "-" else 1

    def _take(self, kind: str, wanted: str) -> str:
        if self._kind != kind:
            is_a_fraction = self._kind == "other" and re.match(r"[-+]?\.?[0-9]", self._text)
            hint = "; numbers must be integers" if is_a_fraction else ""
            raise self._error(f"expected {wanted}, found {self._found()}{hint}")
        text = self._text
        self._advance()
        return text

    def _advance(self) -> None:
        self._last_line = self._line
        self._line, self._kind, self._text = next(self._tokens, (self._line, "the end", ""))

    def _read_tokens(self) -> Iterator[tuple[int, str, str]]:
        has_warned = False
        for number, line in self._file.lines():
            if not (line := line.strip().strip(END_OF_FILE_MARK)).startswith("*"):
                for token in _TOKEN.finditer(line):
                    yield number, token.lastgroup or "", token[0]
            elif "#variable=" in line and not (self.declared or self.first_lines):
                self.declared = {what: int(size) for what, size in _DECLARED.findall(line)}
            elif not has_warned and _FOR_COUNTERS.match(line):
                has_warned = True
                remark = "this is a comment here, but a projection, weight or XOR to some counters"
                self._file.warn(f"{remark}; use --project, --weights or -e", number)

    def _found(self) -> str:
        return quote(self._text) if self._text else "the end"

    def _error(self, cause: str) -> InputError:
        return self._file.error(cause, self._line)
