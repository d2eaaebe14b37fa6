"""A stretch of `enum_models` that allsat2 serves, and the clauses that block what it gave."""

from collections.abc import Iterator
from dataclasses import dataclass

from allsat2 import _api
from allsat2._types.formula import Formula
from allsat2._types.row import Row
from allsat2._types.stream import RowStream


@dataclass
class FastLoop:
    """It keeps no model. Should the solver be used again, the same rows are listed once more."""

    formula: Formula
    assumptions: list[int]
    projection: list[int]
    options: dict[str, str]
    given: int = 0
    exhausted: bool = False

    def rows(self) -> RowStream:
        shown = self.projection or None
        return _api.solve(self.formula, shown, self.assumptions, options=self.options)

    def blocked_cubes(self) -> Iterator[list[int]]:
        """Cubes of just the models given. Unless these were all, the last is the last model."""
        # After the last model, the assumptions are one such cube, unless some of them are hidden.
        hidden = self.projection and not set(map(abs, self.assumptions)).issubset(self.projection)
        if self.exhausted and not hidden:
            yield self.assumptions
            return
        left = self.given
        with self.rows() as rows:
            while left:
                row = next(rows)
                yield from [row.literals()] if row.count < left else _first_models(row, left)
                left -= min(left, row.count)


def _first_models(row: Row, how_many: int) -> Iterator[list[int]]:
    """Cubes of a row's first models. They come in the order of their don't-cares, read in binary.

    So for each 1 in the last model's number, a cube has those that first differ from it there.
    """
    cube = row.literals()
    free = [v for v, symbol in zip(row.variables, row.pattern, strict=True) if symbol == "2"]
    for variable, bit in zip(free, format(how_many - 1, f"0{len(free)}b"), strict=False):
        if bit == "1":
            yield [*cube, -variable]
        cube.append(variable if bit == "1" else -variable)
    yield cube
