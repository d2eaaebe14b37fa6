"""§2: All-Independent-Ideals."""

from collections.abc import Iterator, Sequence
from typing import TypeAlias

from allsat2_plugins.aii_paper.base import Base
from allsat2_plugins.aii_paper.digraph import Check

# The symbol 0, 1 or 2 of each element. An element that is absent is a blank.
PartialRow: TypeAlias = dict[int, int]


def all_independent_ideals(
    base: Base, shelling: Sequence[int], check: Check
) -> Iterator[PartialRow]:
    """Disjoint final rows for the ideals of the base poset that are anticliques of the base graph.

    For a projection, `shelling` lists only some elements. The rows then hold the traces of those
    ideals on them, and what they say of other elements has no meaning.
    """
    stack: list[tuple[PartialRow, int]] = []
    sons: list[PartialRow] = [{}]
    position = 0
    while True:
        # As in Table 1, a final row leaves at once, and the 0-son comes to lie on top.
        blanks = [(son, _first_blank(son, shelling, position)) for son in sons]
        yield from (son for son, blank in blanks if blank is None)
        stack.extend((son, blank) for son, blank in reversed(blanks) if blank is not None)
        if not stack:
            return
        check()
        row, position = stack.pop()
        sons = _fill_blank(base, row, shelling[position])


def _first_blank(row: PartialRow, shelling: Sequence[int], start: int) -> int | None:
    return next((at for at in range(start, len(shelling)) if shelling[at] not in row), None)


def _fill_blank(base: Base, row: PartialRow, pending: int) -> list[PartialRow]:
    """Rules R1 to R3 of §2.4. `row` itself becomes one of its sons."""
    # R2: a 1 spreads downwards, and excludes the neighbours and all above them. Those of earlier
    # 1s are 0 already, so only the new ideal can fail to be independent.
    ones = base.down([pending])
    excluded = base.up(base.neighbours(ones))
    one_sons = []
    if ones.isdisjoint(excluded):
        # R3, as Table 1 applies it: write a 2 whenever the 1 changes no earlier 2. Later positions
        # may still overwrite it. The rule as printed is stricter, and gives far more rows.
        if not any(row.get(element) == 2 for element in ones | excluded):
            row[pending] = 2
            return [row]
        one_sons.append(row | dict.fromkeys(ones, 1) | dict.fromkeys(excluded, 0))

    # R1: a 0 is always possible, and spreads upwards.
    row.update(dict.fromkeys(base.up([pending]), 0))
    return [row, *one_sons]
