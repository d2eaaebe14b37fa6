"""A space: a diagram with its variables and names, as users query it."""

from __future__ import annotations

import functools
import math
import operator
from collections.abc import Iterable, Iterator, Sequence
from typing import TYPE_CHECKING

from allsat2._support.arguments import Models, as_model
from allsat2._support.digits import approximate
from allsat2._support.errors import InputError, TooFewModelsError
from allsat2._support.memory import require_room
from allsat2._types.block import Block, models_in
from allsat2._types.diagram import Diagram, RowDiagram
from allsat2._types.names import Assumptions, Names, Resolver
from allsat2._types.records import Header
from allsat2._types.stream import BlockSource
from allsat2.plugin._backend import Draw, models_in_batch
from allsat2.plugin._dispatch import drawing_engine

if TYPE_CHECKING:
    from fractions import Fraction

_BYTES_OF_A_LIST, _BYTES_OF_AN_ITEM = 64, 8


class Space(Models):
    """The models of a formula, numbered from 0, as `compile` returns them.

    >>> from allsat2 import compile
    >>> space = compile([[1, 2], [-2, 3]])
    >>> space.count, space.given([2]).backbone(), space.index(space[3])
    (4, [2, 3], 3)
    """

    _instead = "give the formula that it came from"
    _spare_names: Names = {}  # noqa: RUF012 (it is replaced, never changed)

    def __init__(self, diagram: Diagram, header: Header, names: Names) -> None:
        self._diagram = diagram
        self._header = header
        self._names = names
        self._count = diagram.count()

    @property
    def count(self) -> int:
        """The number of models. There is no `len`, which cannot exceed 2^63."""
        return self._count

    @property
    def variables(self) -> Sequence[int]:
        return self._header.columns

    @property
    def names(self) -> Names:
        return self._names

    def sample(
        self, n: int = 1, seed: int | None = None, *, distinct: bool = False
    ) -> list[list[int]]:
        """`n` models, drawn exactly uniformly: independently, or with `distinct` all different."""
        width = len(self.variables)
        return as_lists(draw_from(self, Draw.of(n, seed, distinct, width)), n, width)

    def true_counts(self) -> dict[int, int]:
        """For each variable, the number of models in which it is true."""
        return dict(zip(self.variables, self._diagram.true_counts(), strict=True))

    def marginals(self) -> dict[int, Fraction]:
        """For each variable, the exact share of the models in which it is true."""
        from fractions import Fraction

        self._require_models()
        share = functools.cache(lambda ones: Fraction(ones, self._count))  # Reducing is slow.
        return {v: share(ones) for v, ones in self.true_counts().items()}

    def backbone(self) -> list[int]:
        """The literals that are true in every model."""
        self._require_models()
        shares = zip(self.variables, self._diagram.log_shares(), strict=True)
        return [v if zero < one else -v for v, (zero, one) in shares if -math.inf in (zero, one)]

    def given(self, assumptions: Assumptions) -> Space:
        """The models in which these literals are true, without compiling again."""
        pattern = pattern_of_assumptions(self._header, self._names, assumptions, self._spare_names)
        if pattern == "2" * len(self.variables):
            return self
        if pattern is None:  # The assumptions contradict each other, which leaves no rows.
            diagram: Diagram = RowDiagram([], self._header.variables, len(self.variables))
        else:
            diagram = self._diagram.given(pattern)
        return with_spare_names(Space(diagram, self._header, self._names), self._spare_names)

    def index(self, model: Iterable[int]) -> int:
        """The number of a model, which must decide all of `variables`. The inverse of `[]`."""
        rank = self._rank_of(model)
        if rank is None:
            raise InputError("this assignment is not a model")
        return rank

    def __getitem__(self, index: int) -> list[int]:
        rank = operator.index(index)
        if not -self._count <= rank < self._count:
            raise IndexError(f"there are only {approximate(self._count)} models")
        return next(models_in([self._diagram.models_at([rank % self._count])]))

    def __iter__(self) -> Iterator[list[int]]:
        return models_in(blocks_in_order(self))

    def __contains__(self, model: Iterable[int]) -> bool:
        return self._rank_of(model) is not None

    def __bool__(self) -> bool:
        return self._count > 0

    def __repr__(self) -> str:
        return f"<Space: {approximate(self._count)} models of {len(self.variables)} variables>"

    def _rank_of(self, model: Iterable[int]) -> int | None:
        true = as_model(model, self.variables)
        return self._diagram.rank_of("".join("1" if v in true else "0" for v in self.variables))

    def _require_models(self) -> None:
        if self._count == 0:
            raise TooFewModelsError(0)


def with_spare_names(space: Space, names: Names) -> Space:
    """Those of variables that its formula lacks, so that a message can say so."""
    space._spare_names = names
    return space


def diagram_of(space: Space) -> Diagram:
    return space._diagram


def header_of(space: Space) -> Header:
    return space._header


def pattern_of_assumptions(
    header: Header, names: Names, assumptions: Assumptions, spare_names: Names | None = None
) -> str | None:
    """The 012-pattern that says the same; None if the assumptions contradict each other."""
    resolver = Resolver(names, header.num_vars, spare_names)
    literals = set(resolver.literals(assumptions, "assumptions"))
    variables = header.columns
    if hidden := set(map(abs, literals)).difference(variables):
        raise InputError(f"assumptions: variable {min(hidden)} has been projected away")
    if any(-literal in literals for literal in literals):
        return None
    return "".join("1" if v in literals else "0" if -v in literals else "2" for v in variables)


def draw_from(space: Space, draw: Draw) -> Iterable[Block]:
    return drawing_engine().draw_from_diagram(space._diagram, draw)


def as_lists(sample: Iterable[Block], n: int, width: int) -> list[list[int]]:
    require_room(
        int(n) * (_BYTES_OF_A_LIST + _BYTES_OF_AN_ITEM * width), "a list of so many models"
    )
    return list(models_in(sample))


def blocks_in_order(space: Space) -> BlockSource:
    size = models_in_batch(len(space.variables))
    for start in range(0, space.count, size):
        yield space._diagram.models_at(range(start, min(start + size, space.count)))
    return None
