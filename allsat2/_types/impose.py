"""Imposes constraints on a row, which gives disjoint rows again (§6.1, §6.3).

A bond is written into the row if its positions are free. Otherwise the row is split in two.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import partial

from allsat2._types.bonds import Bonds, Shape

_NEGATED = {"0": "1", "1": "0", "2": "2", "w": "w"}


def restrict(variables: Sequence[int], row: Shape, fixed: Mapping[int, str]) -> list[Shape]:
    """The row's models that have the symbols `fixed`, by position: one row, or none."""
    pattern, bonds = row
    symbols = list(pattern)
    literals = set()
    for position, symbol in fixed.items():
        if symbols[position] == "w":
            literals.add(variables[position] if symbol == "1" else -variables[position])
        elif symbols[position] in ("2", symbol):
            symbols[position] = symbol
        else:
            return []
    if literals:
        if (outcome := bonds.given(literals)) is None:
            return []
        bonds, true = outcome
        bound = bonds.variables()
        for position, variable in enumerate(variables):
            if symbols[position] == "w" and variable not in bound:
                symbols[position] = "1" if variable in true else "0" if -variable in true else "2"
    return [("".join(symbols), bonds)]


class Imposer:
    def __init__(self, variables: Sequence[int]) -> None:
        self._variables = variables
        self._places = {variable: place for place, variable in enumerate(variables)}

    def impose(self, row: Shape, literals: list[int], bonds: Bonds) -> Iterator[Shape]:
        """The models of `row` in which the literals are true and the bonds hold."""
        steps = [partial(self._implication, head, body) for head, body in bonds.implies]
        steps += [partial(self._equality, group[0], group[1:]) for group in bonds.equal]
        stack = [(part, 0) for part in self._with_true(row, literals)]
        while stack:
            part, done = stack.pop()
            if done == len(steps):
                yield part
            else:
                stack += [(son, done + 1) for son in reversed(steps[done](part))]

    def _implication(self, head: int, body: Sequence[int], row: Shape) -> list[Shape]:
        pattern, bonds = row
        implies = dict(bonds.implies)
        known = implies.get(head, ())
        new = [x for x in body if self._symbol(pattern, x) != "1" and x not in known]
        if not new or self._symbol(pattern, head) == "0":
            return [row]
        if self._are_free(pattern, new if known else [head, *new]):
            implies[head] = (*known, *new)
            wider = Bonds(tuple(implies.items()), bonds.equal)
            return [(self._bound(pattern, [head, *new]), wider)]
        return self._with_true(row, [-head]) + self._with_true(row, [head, *new])

    def _equality(self, leader: int, followers: Sequence[int], row: Shape) -> list[Shape]:
        pattern, bonds = row
        group = (leader, *followers)
        is_taken = any(abs(leader) == abs(x) for other in bonds.equal for x in other)
        can_lead = self._symbol(pattern, leader) in "2w" and not is_taken
        if can_lead and self._are_free(pattern, followers):
            return [(self._bound(pattern, group), Bonds(bonds.implies, (*bonds.equal, group)))]
        return self._with_true(row, [-x for x in group]) + self._with_true(row, group)

    def _with_true(self, row: Shape, literals: Iterable[int]) -> list[Shape]:
        fixed = {self._places[abs(x)]: "1" if x > 0 else "0" for x in literals}
        return restrict(self._variables, row, fixed) if fixed else [row]

    def _symbol(self, pattern: str, literal: int) -> str:
        symbol = pattern[self._places[abs(literal)]]
        return symbol if literal > 0 else _NEGATED[symbol]

    def _are_free(self, pattern: str, literals: Iterable[int]) -> bool:
        return all(self._symbol(pattern, literal) == "2" for literal in literals)

    def _bound(self, pattern: str, literals: Iterable[int]) -> str:
        symbols = list(pattern)
        for literal in literals:
            symbols[self._places[abs(literal)]] = "w"
        return "".join(symbols)
