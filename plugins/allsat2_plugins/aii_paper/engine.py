"""The pipeline: rename to Horn (§5), reduce to the base (§4), run A-I-I (§2), lift back."""

import itertools
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

from allsat2.plugin import Problem, compact
from allsat2_plugins.aii_paper.base import Base
from allsat2_plugins.aii_paper.ideals import PartialRow, all_independent_ideals
from allsat2_plugins.aii_paper.renaming import HornFormula, rename_to_horn


def rows(problem: Problem) -> Iterator[str]:
    problem = replace(problem, formula=compact(problem.formula))
    horn = rename_to_horn(problem.formula, problem.check)
    if horn is None:
        return
    base = Base(horn, problem.check)
    # For each element, the number of its variables that a row shows.
    columns = Counter(base.element_of.get(variable) for variable in problem.variables)
    shelling = [element for element in base.shelling() if element in columns]
    shared = [element for element in shelling if columns[element] > 1]
    for row in all_independent_ideals(base, shelling, problem.check):
        for piece in _split_dont_cares(row, shared):
            yield "".join(str(_lift(variable, piece, horn, base)) for variable in problem.variables)


def _split_dont_cares(row: PartialRow, shared: list[int]) -> Iterator[PartialRow]:
    """§4.3: the variables of a strong component must agree, so its 2 becomes a 0 and a 1."""
    to_split = [element for element in shared if row[element] == 2]
    for values in itertools.product((0, 1), repeat=len(to_split)):
        yield row | dict(zip(reversed(to_split), values, strict=True))


def _lift(variable: int, row: PartialRow, horn: HornFormula, base: Base) -> int:
    """The symbol of one of the formula's own variables (§4.3, §5.2)."""
    if variable not in base.element_of:
        return int(variable in horn.forced)
    element = base.element_of[variable]
    symbol = 0 if element in base.doomed_filter else row[element]
    return 1 - symbol if variable in horn.switched and symbol != 2 else symbol
