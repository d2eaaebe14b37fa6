"""The lines of a DIMACS file that are no clauses: XOR, and the bounds of CNF+ and KNF."""

import itertools
import re

from allsat2._io.formulas.clause_lines import fault_of_literal
from allsat2._io.text import LineReader
from allsat2._support.digits import from_decimal
from allsat2._support.errors import quote
from allsat2._types.formula import Formula
from allsat2._types.gates.adding import with_sums
from allsat2._types.gates.encodings import LONGEST_PLAIN_XOR, parity_clauses, with_constraints

_BOUND = re.compile(rb"([^<>=]*)([<>]=)\s*(-?[0-9]{1,18})(?:\s+0)?")
_SUM = re.compile(rb"w([^<>=]*)([<>]=)\s*([-+]?[0-9]+)(?:\s+0)?")
_TERM = re.compile(rb"([-+]?[0-9]+)\*(\S+)")
_KNF_BOUND = re.compile(rb"k\s+(-?[0-9]{1,18})(\s.*)")
# So many literals are kept apart in pairs, which leaves a 2-CNF a 2-CNF.
_LONGEST_PAIRWISE = 12


class ConstraintLines(LineReader):
    def __init__(self, name: str) -> None:
        super().__init__(name)
        self.lines = 0
        self.largest_variable = 0
        self._clauses: list[list[int]] = []
        self._at_mosts: list[tuple[list[int], int]] = []
        self._xors: list[tuple[list[int], bool]] = []
        self._sums: list[tuple[list[int], list[int], int]] = []
        self._largest_bound = 0, 0  # its size as clauses, and its line with a minus

    def read(self, line: bytes, number: int) -> None:
        self._line = number
        self.lines += 1
        if line.startswith(b"w"):
            self._add_sum(line)
        elif line.startswith(b"x"):
            self._add_xor(self._ended_literals(line[1:]))
        elif knf := _KNF_BOUND.fullmatch(line):
            self._add_at_least(self._ended_literals(knf[2]), int(knf[1]))
        elif bound := _BOUND.fullmatch(line):
            add = self._add_at_most if bound[2] == b"<=" else self._add_at_least
            add(self._literals(bound[1].split()), int(bound[3]))
        else:
            raise self._error(
                f"expected a bound like '1 2 3 <= 2', '1 2 3 >= 2' or 'k 2 1 2 3 0', "
                f"found {quote(line)}"
            )

    def added_to(self, formula: Formula) -> Formula:
        clauses = [*formula, *self._clauses]
        plain = Formula(
            clauses, formula.num_vars, projection=formula.projection, names=formula.names
        )
        place = f"{self._name}, line {-self._largest_bound[1]}"
        return with_sums(with_constraints(plain, self._at_mosts, self._xors, place), self._sums)

    def _add_sum(self, line: bytes) -> None:
        whole = _SUM.fullmatch(line)
        terms = [_TERM.fullmatch(word) for word in whole[1].split()] if whole else []
        if not whole or None in terms:
            raise self._error(f"expected a bound like 'w 2*1 3*-2 <= 4', found {quote(line)}")
        sign = 1 if whole[2] == b"<=" else -1
        literals = self._literals([term[2] for term in terms if term])
        weights = [sign * from_decimal(term[1].decode()) for term in terms if term]
        self._sums.append((literals, weights, sign * from_decimal(whole[3].decode())))

    def _add_xor(self, literals: list[int]) -> None:
        if len(literals) <= LONGEST_PLAIN_XOR:
            self._clauses += parity_clauses(literals, odd=True)
        else:
            self._xors.append((literals, True))

    def _add_at_least(self, literals: list[int], bound: int) -> None:
        self._add_at_most([-literal for literal in literals], len(literals) - bound)

    def _add_at_most(self, literals: list[int], bound: int) -> None:
        length = len(literals)
        if bound >= length:
            return
        if bound <= 0 or bound == length - 1 or (bound == 1 and length <= _LONGEST_PAIRWISE):
            too_many = itertools.combinations(literals, max(bound + 1, 0))
            self._clauses += ([-literal for literal in some] for some in too_many)
            return
        self._largest_bound = max(self._largest_bound, (length * bound, -self._line))
        self._at_mosts.append((literals, bound))

    def _ended_literals(self, text: bytes) -> list[int]:
        words = text.split()
        if words[-1:] != [b"0"]:
            raise self._error("this constraint must end with 0, on its own line")
        return self._literals(words[:-1])

    def _literals(self, words: list[bytes]) -> list[int]:
        for word in words:
            if fault := fault_of_literal(word):
                raise self._error(fault)
        literals = list(map(int, words))
        if 0 in literals:
            raise self._error("a 0 stands among the literals of this constraint")
        self.largest_variable = max([self.largest_variable, *map(abs, literals)])
        return literals
