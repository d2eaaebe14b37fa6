"""Imposes a constraint on a row, giving disjoint rows again (§6.1, §6.3)."""

from collections.abc import Iterable, Iterator

from allsat2._support.errors import InputError
from allsat2._types.bonds import Bonds
from allsat2._types.row import Row, assemble_row, projection_of
from allsat2._types.row_members import restrict


def intersect(row: Row, other: Row) -> Iterator[Row]:
    if tuple(row.variables) != tuple(other.variables):
        raise InputError("rows can be intersected only over the same variables")
    bonds = [(head, body, False) for head, body in other.implies]
    bonds += [(lead, tuple(followers), True) for lead, *followers in other.equal]
    stack = [(part, 0) for part in with_literals(row, other.literals())]
    while stack:
        part, done = stack.pop()
        if done == len(bonds):
            yield part
            continue
        head, body, is_equal = bonds[done]
        sons = impose_equal(part, head, body) if is_equal else impose_implication(part, head, body)
        stack += [(son, done + 1) for son in reversed(sons)]


def impose_implication(row: Row, head: int, body: Iterable[int]) -> list[Row]:
    """The models of `row` in which `head` implies all of `body`."""
    symbols = _Symbols(row)
    implies = dict(row.implies)
    new = [x for x in body if symbols[x] != "1" and x not in implies.get(head, ())]
    if not new or symbols[head] == "0":
        return [row]
    is_free = all(symbols[x] == "2" for x in new) and len(set(map(abs, new))) == len(new)
    if is_free and (symbols[head] == "2" or head in implies):
        implies[head] = (*implies.get(head, ()), *new)
        return [symbols.bound([head, *new], Bonds(tuple(implies.items()), row.equal))]
    return with_literals(row, [-head]) + with_literals(row, [head, *new])


def impose_equal(row: Row, lead: int, followers: tuple[int, ...]) -> list[Row]:
    symbols = _Symbols(row)
    is_follower = any(abs(lead) == abs(x) for group in row.equal for x in group)
    if all(symbols[x] == "2" for x in followers) and symbols[lead] in "2w" and not is_follower:
        group = (lead, *followers)
        return [symbols.bound(group, Bonds(row.implies, (*row.equal, group)))]
    return [
        son
        for sign in (-1, 1)
        for son in with_literals(row, [sign * x for x in (lead, *followers)])
    ]


def with_literals(row: Row, literals: list[int]) -> list[Row]:
    """The models of `row` in which the literals are true: one row, or none."""
    if not set(literals).isdisjoint(-literal for literal in literals):
        return []
    places = _Symbols(row).places
    return list(restrict(row, {places[abs(literal)]: "01"[literal > 0] for literal in literals}))


class _Symbols:
    """A row's symbol for each literal: 1 if it is true, 0 if it is false, else 2 or w."""

    def __init__(self, row: Row) -> None:
        self._row = row
        self.places = {variable: place for place, variable in enumerate(row.variables)}

    def __getitem__(self, literal: int) -> str:
        symbol = self._row.pattern[self.places[abs(literal)]]
        return symbol if literal > 0 else {"0": "1", "1": "0"}.get(symbol, symbol)

    def bound(self, literals: Iterable[int], bonds: Bonds) -> Row:
        symbols = list(self._row.pattern)
        for literal in literals:
            symbols[self.places[abs(literal)]] = "w"
        return assemble_row("".join(symbols), projection_of(self._row), bonds)
