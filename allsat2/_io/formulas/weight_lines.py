"""The weights in a DIMACS file. docs/input.md has the dialects, and what each leaves unsaid."""

import re
from collections.abc import Collection
from fractions import Fraction

from allsat2._io.text import LineReader
from allsat2._support.errors import InputError, quote, warn
from allsat2._support.rationals import as_fraction
from allsat2._types.formula import WeightLines

# The second form is that of the competition's first year and, without the 0, Cachet's.
_LINE = re.compile(r"(c p weight|w) ([-+]?[0-9]{1,18}) (\S+)( 0)?")
_VARIABLE = re.compile(r"[0-9]{1,18}")
_CACHET_UNWEIGHTED = -1
_CACHET_DEFAULT = Fraction(1, 2)


def read_weights(
    source: WeightLines, num_vars: int, shown: Collection[int], own_shown: Collection[int]
) -> dict[int, Fraction]:
    """By literal. `own_shown` is the file's projection.

    A hidden variable keeps its weights only if the file says that those `shown` determine it.
    """
    reader = _Reader(source.file, num_vars)
    has_single_lines = any(line.startswith(("w ", "c p weight")) for _, line in source.lines)
    for number, line in source.lines:
        if not (has_single_lines and line.startswith("c weights")):  # Beside those it is a remark.
            reader.read(number, line)
    variables = set(shown)
    return reader.weights_of(variables, may_weigh_hidden=variables.issuperset(own_shown))


class _Reader(LineReader):
    def __init__(self, name: str, num_vars: int) -> None:
        super().__init__(name)
        self._num_vars = num_vars
        self._weights: dict[int, Fraction] = {}
        self._lines: dict[int, int] = {}  # by literal
        self._determined: set[int] = set()
        self._is_of_2020 = False
        self._is_cachets = False
        self._names_negative_literals = False

    def read(self, number: int, line: str) -> None:
        self._line = number
        match line.split():
            case ["p", *_]:
                self._is_of_2020 = True
            case ["c", "p", "optshow", *words]:
                self._read_determined(words[:-1] if words[-1:] == ["0"] else words)
            case ["c", "weights", *words]:
                self._read_all(words)
            case _:
                self._read_one(line)

    def weights_of(self, shown: set[int], may_weigh_hidden: bool) -> dict[int, Fraction]:
        weighed = shown | self._determined if may_weigh_hidden else shown
        if hidden := [literal for literal in self._weights if abs(literal) not in weighed]:
            remark = "the weights of variables that are not shown are ignored"
            self._warn_once(remark, self._lines[hidden[0]])
        weights = {x: weight for x, weight in self._weights.items() if abs(x) in weighed}
        alone = [literal for literal in weights if -literal not in weights]
        if self._is_of_2020:
            if alone and self._is_cachets:
                remark = "under 'p wcnf', a literal without a line weighs 1, and not 1 - w"
                self._warn_once(remark, self._lines[alone[0]])
            return weights
        return weights | self._complements(alone) | self._cachets_defaults(shown)

    def _read_one(self, line: str) -> None:
        if not (match := _LINE.fullmatch(line)):
            raise self._error(f"expected 'c p weight LITERAL WEIGHT 0', found {quote(line)}")
        literal, weight = int(match[2]), self._number(match[3])
        self._names_negative_literals |= literal < 0
        if match[1] == "w" and not match[4]:
            self._is_cachets = True
            if weight == _CACHET_UNWEIGHTED:
                weight = Fraction(1)
                self._note(-literal, weight)
        self._note(literal, weight)

    def _read_all(self, words: list[str]) -> None:
        """miniC2D's line has the weights of 1, -1, 2, -2 and so on."""
        if len(words) != 2 * self._num_vars:
            wanted = f"two weights for each of {self._num_vars} variables"
            raise self._error(f"expected {wanted}, found {len(words)} numbers")
        for at, word in enumerate(words):
            self._note((1 + at // 2) * (-1) ** at, self._number(word))

    def _read_determined(self, words: list[str]) -> None:
        for word in words:
            if not _VARIABLE.fullmatch(word) or not 0 < int(word) <= self._num_vars:
                raise self._error(f"{quote(word)} in 'c p optshow' is not a variable")
            self._determined.add(int(word))

    def _number(self, word: str) -> Fraction:
        return as_fraction(word, f"{self._name}, line {self._line}")

    def _note(self, literal: int, weight: Fraction) -> None:
        if not 0 < abs(literal) <= self._num_vars:
            raise self._error(f"there is no variable {abs(literal)}")
        if self._weights.setdefault(literal, weight) != weight:
            raise self._error(f"the literal {literal} has had another weight")
        self._lines.setdefault(literal, self._line)

    def _complements(self, alone: list[int]) -> dict[int, Fraction]:
        """For the literals that lack a weight while their negation has one."""
        for literal in alone:
            weight = self._weights[literal]
            if not (0 < weight < 1 or (self._is_cachets and weight in (0, 1))):
                cause = f"this weight is not between 0 and 1, so the literal {-literal} needs one"
                raise self._error(f"{cause} too", self._lines[literal])
        if alone and not self._is_cachets:
            remark = "where only one literal has a weight w, the other gets 1 - w"
            self._warn_once(remark, self._lines[alone[0]])
        return {-literal: 1 - self._weights[literal] for literal in alone}

    def _cachets_defaults(self, shown: set[int]) -> dict[int, Fraction]:
        if not self._is_cachets or not (bare := shown.difference(map(abs, self._weights))):
            return {}
        lack = f"{self._name}: variable {min(bare)} has no line 'w VARIABLE WEIGHT'"
        if self._names_negative_literals:  # Cachet takes no such lines.
            raise InputError(
                f"{lack}, and tools differ on what it then weighs; give it one, or use "
                "'c p weight' lines"
            )
        warn(f"{lack}; as in Cachet, each literal of such a variable weighs 0.5")
        return {sign * variable: _CACHET_DEFAULT for variable in bare for sign in (1, -1)}
