"""What a backend is given, and the record by which it makes itself known."""

from __future__ import annotations

import functools
from array import array
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field, replace
from typing import TYPE_CHECKING, Any, Literal, TypeAlias, TypeVar

import _allsat2_tuning as _tuning
from allsat2._support.arguments import as_count
from allsat2._support.errors import PLUGIN_FAULTS, BackendError, describe
from allsat2._support.stopping import Check, never_stop
from allsat2._types.answer import Guarantee
from allsat2._types.formula import Formula, first_long_clause, unchecked_formula
from allsat2._types.selection import Only

if TYPE_CHECKING:
    from fractions import Fraction
    from random import Random

Task: TypeAlias = Literal["rows", "count", "compile", "sample", "best"]
Costs: TypeAlias = "Mapping[int, int | Fraction]"
_Item = TypeVar("_Item")
_Result = TypeVar("_Result")

# For each task, the capabilities by which it can be done, the most direct first.
_WAYS = {
    "rows": ("rows",),
    "count": ("count", "compile", "rows"),
    "compile": ("compile", "rows"),
    "sample": ("sample", "compile", "rows"),
    "best": ("best", "compile", "rows"),
}


def report_nothing(text: str) -> None:
    """Unlike a lambda, this can be pickled."""


def never_bid(problem: Problem) -> int:
    return 0


def models_in_batch(width: int) -> int:
    return 1 + _tuning.SYMBOLS_IN_A_BATCH // (width + _tuning.SYMBOLS_FOR_A_MODEL)


@dataclass(eq=False)
class Problem:
    """A whole question, as backends get it. The assumptions are among the clauses, as units.

    `only`, `size`, `weights`, `costs` and `steps` are None unless the backend has declared them.
    """

    formula: Formula
    _: KW_ONLY
    task: Task = "rows"
    only: Only | None = None
    size: range | None = None
    """Of the models that `only` leaves, those with so many true `variables`."""
    weights: Mapping[int, Fraction] | None = None
    """By literal. A model weighs their product, and a literal that is left out weighs 1."""
    costs: Costs | None = None
    """By literal. A model costs their sum, and a literal that is left out costs 0."""
    steps: int | None = None
    """If set, a count or a diagram that would take more steps is None."""
    wildcards: bool = False
    jobs: int = 1
    options: Mapping[str, Any] = field(default_factory=dict)
    check: Check = never_stop
    """Raises `TimeLimitError` once the time is up. Call it often during long work."""
    report: Callable[[str], None] = report_nothing
    """Takes a few words on the progress of a count, to show to the user."""
    spend: Callable[[int], None] | None = None
    """If set, a search for rows should call it often with its steps since the last call, each of
    about 2 ns. It raises when the caller would rather do without."""
    weighed: tuple[int, ...] | None = field(default=None, init=False)
    """If set, the diagram serves only a total in which just these variables have uneven weights.
    So it may be 0 throughout for any other shown variable that the rest determine."""
    _answered_by: str | None = field(default=None, init=False, repr=False)
    _credited: set[str] = field(default_factory=set, repr=False)
    """Whoever has answered it or a problem made of it. Those all share this set."""

    def __post_init__(self) -> None:
        self.options = dict(self.options or {})  # It may be None, or a mapping that cannot pickle.

    @property
    def answered_by(self) -> str | None:
        """A backend that lets another do the work may name it here, and that gets the credit."""
        return self._answered_by

    @answered_by.setter
    def answered_by(self, name: str | None) -> None:
        self._answered_by = name
        if name:
            self._credited.update(name.split("+"))

    @property
    def variables(self) -> Sequence[int]:
        """The variables that the positions of a row stand for."""
        return self.formula.columns

    @functools.cached_property
    def is_2cnf(self) -> bool:
        """Whether every clause of `formula` has at most two literals."""
        return first_long_clause(self.formula) is None

    def subproblem(self, flat: Iterable[int]) -> Problem:
        """The same request about other clauses, to hand on to another backend, without `options`.

        `flat` is as for `Formula.from_flat`, within `formula.num_vars`. It is not checked.
        """
        part = unchecked_formula(array("i", flat), self.formula.num_vars, self.formula.projection)
        return replace(
            self, formula=part, steps=None, jobs=1, options={}, report=report_nothing, spend=None
        )


@dataclass(frozen=True, kw_only=True)
class Draw:
    """A request for `n` uniform models, all different if `distinct`."""

    n: int
    distinct: bool
    random: Random
    """The only source of chance to use."""
    batch_size: int
    """How many models make a block of a handy size."""
    check: Check
    jobs: int = 1

    @classmethod
    def of(
        cls,
        n: int,
        seed: int | None,
        distinct: bool,
        width: int,
        check: Check = never_stop,
        jobs: int = 1,
    ) -> Draw:
        import random

        return cls(
            n=as_count(n, "the number of samples"),
            distinct=bool(distinct),
            random=random.Random(None if seed is None else as_count(seed, "seed")),
            batch_size=models_in_batch(width),
            check=check,
            jobs=jobs,
        )

    def below(self, bound: int) -> int:
        """A uniform number. Unlike `randrange`, it is the same in every version of Python."""
        bits = (bound - 1).bit_length()
        number = self.random.getrandbits(bits)
        while number >= bound:
            number = self.random.getrandbits(bits)
        return number

    def map(self, work: Callable[[_Item], _Result], items: Iterable[_Item]) -> Iterator[_Result]:
        """Like `map`, on `jobs` threads. The items are taken in order, by the calling thread."""
        if self.jobs == 1:
            yield from map(work, items)
            return
        from allsat2.plugin._pool import Pool

        with Pool(self.jobs, None, in_threads=True) as pool:
            yield from pool.map(work, items, self.check, ahead=2 * self.jobs)


@dataclass(frozen=True, kw_only=True)
class Backend:
    """The record that a plugin's hook yields. Making one must be cheap."""

    name: str
    description: str
    capabilities: Collection[str]
    """What it can do and take; docs/plugins.md lists the words."""
    load: Callable[[], object]
    """Imports and returns the engine. If it raises, the backend is unavailable."""
    suitability: Callable[[Problem], int] = never_bid
    """`auto` takes the highest, and never a 0. May raise `UnsupportedError` to say why not."""
    options: Mapping[str, str] = field(default_factory=dict)
    """The name of each option that the engine reads, with a line of help."""
    guarantee: Guarantee = "exact"
    """How certain its counts are."""

    def way_to(self, task: Task) -> str | None:
        """The capability by which it would do a task; None if it cannot."""
        for way in _WAYS[task]:
            if way in self.capabilities:
                return way
        return None

    def engine(self) -> Any:
        """What `load` returns. Raises `BackendError` if the backend is unavailable."""
        try:
            return self.load()
        except PLUGIN_FAULTS as error:
            raise BackendError(f"{self.name} is unavailable: {describe(error)}") from error
