"""The weights in a DIMACS file, by the rules of the Model Counting Competition."""

import re
from collections.abc import Collection
from fractions import Fraction

from allsat2._support.errors import InputError, quote, warn
from allsat2._support.rationals import as_fraction
from allsat2._types.formula import WeightLines

# The second form is that of the competition's first year and, without the 0, Cachet's.
_LINE = re.compile(r"(c p weight|w) ([-+]?[0-9]{1,18}) (\S+)( 0)?")
_CACHET_UNWEIGHTED = -1


def read_weights(source: WeightLines, num_vars: int, shown: Collection[int]) -> dict[int, Fraction]:
    """By literal, for both literals of each shown variable that has a line."""
    weights: dict[int, Fraction] = {}
    places: dict[int, str] = {}
    is_cachets = False
    for number, line in source.lines:
        place = f"{source.file}, line {number}"
        if not (match := _LINE.fullmatch(line)):
            raise InputError(
                f"{place}: expected 'c p weight LITERAL WEIGHT 0', found {quote(line)}"
            )
        literal, weight = int(match[2]), as_fraction(match[3], place)
        if not 0 < abs(literal) <= num_vars:
            raise InputError(f"{place}: there is no variable {abs(literal)}")
        stated = {literal: weight}
        if match[1] == "w" and not match[4]:
            is_cachets = True
            if weight == _CACHET_UNWEIGHTED:
                stated = {literal: Fraction(1), -literal: Fraction(1)}
        for own, value in stated.items():
            if weights.setdefault(own, value) != value:
                raise InputError(f"{place}: the literal {own} has had another weight")
            places.setdefault(own, place)

    variables = set(shown)
    if hidden := [literal for literal in weights if abs(literal) not in variables]:
        warn(f"{places[hidden[0]]}: the weights of variables that are not shown are ignored")
    if is_cachets and (bare := variables.difference(map(abs, weights))):
        raise InputError(
            f"{source.file}: variable {min(bare)} has no line 'w VARIABLE WEIGHT', and tools "
            "differ on what it then weighs; give it one, or use 'c p weight' lines"
        )
    weights = {literal: weight for literal, weight in weights.items() if abs(literal) in variables}
    return weights | _complements(weights, places, is_cachets)


def _complements(
    weights: dict[int, Fraction], places: dict[int, str], is_cachets: bool
) -> dict[int, Fraction]:
    """For the literals that lack a weight while their negation has one."""
    alone = [literal for literal in weights if -literal not in weights]
    for literal in alone:
        if not (0 < weights[literal] < 1 or (is_cachets and weights[literal] in (0, 1))):
            raise InputError(
                f"{places[literal]}: this weight is not between 0 and 1, so the literal "
                f"{-literal} needs one too"
            )
    if alone and not is_cachets:
        warn(f"{places[alone[0]]}: where only one literal has a weight w, the other gets 1 - w")
    return {-literal: 1 - weights[literal] for literal in alone}
