"""A space: the models of a formula, compiled, as users query it."""

from __future__ import annotations

import functools
import io
import operator
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any, TypeAlias

from allsat2._engine.compiled import Compiled, read_compiled, warn_of_assuming_afterwards
from allsat2._engine.population import Population, blocks_in_order
from allsat2._engine.question import Settings
from allsat2._engine.sources import population_of
from allsat2._io.sink import Target, write_whole
from allsat2._io.text import Source, Text
from allsat2._support.arguments import Models, as_model
from allsat2._support.digits import approximate
from allsat2._support.errors import InputError, TooFewModelsError
from allsat2._support.memory import require_room
from allsat2._support.stopping import Check, Deadline, never_stop
from allsat2._types.block import Block, models_in
from allsat2._types.diagram import Diagram
from allsat2._types.formula import renamed
from allsat2._types.marginals import backbone_of
from allsat2._types.names import Assumptions, Names, shown_names
from allsat2._types.records import Header
from allsat2._types.selection import Only, Selection, Size

if TYPE_CHECKING:
    from fractions import Fraction

# By literal; True for the file's own; False for none; None for the file's if that is its task.
Weights: TypeAlias = Mapping[Any, Any] | bool | None

_BYTES_OF_A_LIST, _BYTES_OF_AN_ITEM = 64, 8
_MOST_MODELS_UNCOUNTED = 1000  # So many fit in any memory; more may be more than there are.


class Space(Models):
    """The models of a formula, numbered from 0, as `compile` returns them.

    A query with a `timeout` raises `TimeLimitError` after so many seconds.

    >>> from allsat2 import compile
    >>> space = compile([[1, 2], [-2, 3]])
    >>> space.count, space.given([2]).backbone(), space.index(space[3])
    (4, [2, 3], 3)
    """

    _instead = "give the formula that it came from"

    def __init__(self, diagram: Diagram, header: Header, names: Names) -> None:
        self._hold(Compiled(diagram, header, names), never_stop)

    def _hold(self, compiled: Compiled, check: Check) -> None:
        self._compiled = compiled
        self._diagram = compiled.numbered(check)
        self._count = self._diagram.count()

    @property
    def count(self) -> int:
        """The number of models. There is no `len`, which cannot exceed 2^63."""
        return self._count

    @property
    def variables(self) -> Sequence[int]:
        return self._compiled.header.columns

    @property
    def names(self) -> Names:
        return self._compiled.names

    def sample(
        self,
        n: int = 1,
        seed: int | None = None,
        *,
        distinct: bool = False,
        size: Size = None,
        only: Only | None = None,
        weights: Weights = None,
        timeout: float | None = None,
    ) -> list[list[int]]:
        """`n` models, drawn exactly uniformly or by their weights, as by `allsat2.sample`."""
        population = self._population(size, only, timeout)
        blocks = population.sample(n, seed, distinct, population.weights(weights))
        return as_lists(blocks, n, len(self.variables))

    def size_counts(self, *, timeout: float | None = None) -> list[int]:
        """How many models have 0, 1, 2, ... true variables, up to all of `variables`."""
        counts = self._compiled.size_counts(Deadline(timeout).check)
        return [counts.get(size, 0) for size in range(len(self.variables) + 1)]

    def best(
        self,
        n: int = 1,
        *,
        costs: Mapping[Any, Any] | None = None,
        maximize: bool = False,
        size: Size = None,
        only: Only | None = None,
        timeout: float | None = None,
    ) -> list[list[int]]:
        """The `n` cheapest models in order, or the dearest, as by `allsat2.best`."""
        return best_of(self._population(size, only, timeout), n, costs, maximize)

    def true_counts(self, *, timeout: float | None = None) -> dict[int, int]:
        """For each variable, the number of models in which it is true."""
        counts = self._population(None, None, timeout).marginals().true_counts()
        return dict(zip(self.variables, counts, strict=True))

    def marginals(
        self,
        *,
        size: Size = None,
        only: Only | None = None,
        weights: Weights = None,
        timeout: float | None = None,
    ) -> dict[int, Fraction]:
        """For each variable, the exact share of the models, or of their weight, with it true."""
        return shares_of(self._population(size, only, timeout), weights)

    def backbone(self, *, timeout: float | None = None) -> list[int]:
        """The literals that are true in every model."""
        return backbone_of(self._population(None, None, timeout).marginals(), self.variables)

    def given(self, assumptions: Assumptions, *, timeout: float | None = None) -> Space:
        """Those of its own models in which these literals are true, without compiling again.

        So it assumes *after* `only`, while `allsat2.compile` assumes *before*. Of "a or b", the
        minimal models given a and b are none, but the minimal one that has both is {a, b}.
        Where the two can differ, it warns.
        """
        check, literals = Deadline(timeout).check, self._compiled.literals(assumptions)
        warn_of_assuming_afterwards(literals, self._compiled.header)
        return space_of(self._compiled.given(literals, check), check) if literals else self

    def save(self, path: Target) -> None:
        """Write it to a file, for `allsat2.load` or to stand for its formula's file."""
        write_whole(path, self._compiled.to_bytes(never_stop), self._compiled.origins)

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
        return models_in(blocks_in_order(self._diagram, len(self.variables)))

    def __contains__(self, model: Iterable[int]) -> bool:
        return self._rank_of(model) is not None

    def __bool__(self) -> bool:
        return self._count > 0

    def __repr__(self) -> str:
        models = " ".join(filter(None, [approximate(self._count), self._compiled.header.only]))
        return f"<Space: {models} models of {len(self.variables)} variables>"

    def __getstate__(self) -> tuple[bytes, dict[int, Any]]:
        """A saved space, and the names, which may be more than that can hold."""
        return replace(self._compiled, names={}).to_bytes(never_stop), dict(self.names)

    def __setstate__(self, state: tuple[bytes, dict[int, Any]]) -> None:
        data, names = state
        bare = read_compiled(Text(io.BytesIO(data), "a pickle"), never_stop)
        header = replace(bare.header, names=shown_names(names, bare.header.variables))
        formula = None if bare.formula is None else renamed(bare.formula, names)
        self._hold(replace(bare, header=header, names=names, formula=formula), never_stop)

    def _population(self, size: Size, only: Only | None, timeout: float | None) -> Population:
        settings = Settings(deadline=Deadline(timeout))
        return population_of(self._compiled, None, (), settings, Selection.of(only, size))

    def _rank_of(self, model: Iterable[int]) -> int | None:
        true = as_model(model, self.variables)
        return self._diagram.rank_of("".join("1" if v in true else "0" for v in self.variables))


def space_of(compiled: Compiled, check: Check) -> Space:
    space = Space.__new__(Space)
    space._hold(compiled, check)
    return space


def load(source: Source) -> Space:
    """The space that `Space.save` or `allsat2 compile` has written to a path or an open file.

    The file is checked, and a cut or damaged one raises `InputError`. Nothing in it is run.
    """
    return space_of(read_compiled(Text(source), never_stop), never_stop)


def shares_of(population: Population, weights: Weights) -> dict[int, Fraction]:
    from fractions import Fraction

    found = population.marginals(population.weights(weights))
    if (total := found.count()) == 0:
        raise TooFewModelsError(0)

    @functools.cache  # Reducing a long fraction is slow.
    def share(ones: int) -> Fraction:
        population.check()
        return Fraction(ones, total)

    return dict(zip(population.columns, map(share, found.true_counts()), strict=True))


def best_of(population: Population, n: int, costs: Any, maximize: bool) -> list[list[int]]:
    blocks = population.best(n, population.costs(costs), maximize)
    if n > _MOST_MODELS_UNCOUNTED:
        n = min(n, population.known_count() or 0)
    return as_lists(blocks, n, len(population.columns))


def as_lists(sample: Iterable[Block], n: int, width: int) -> list[list[int]]:
    require_room(
        int(n) * (_BYTES_OF_A_LIST + _BYTES_OF_AN_ITEM * width), "a list of so many models"
    )
    return list(models_in(sample))
