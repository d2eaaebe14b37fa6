"""A caller's arguments, checked and turned into the problem that a backend gets."""

import copy
from array import array
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal, TypeAlias

from allsat2._io.coerce import FormulaLike, as_formula
from allsat2._support.arguments import as_count
from allsat2._support.errors import InputError
from allsat2._support.stopping import Check, Deadline, never_stop
from allsat2._types.formula import (
    Formula,
    first_long_clause,
    literals_of,
    own_vars,
    spare_names,
    unchecked_formula,
)
from allsat2._types.names import Assumptions, Resolver
from allsat2._types.records import Header
from allsat2._types.selection import ALL, Only, Selection, Size
from allsat2._types.simplify import simplify
from allsat2.plugin._backend import Backend, Problem, Task, report_nothing

Projection: TypeAlias = Iterable[Hashable] | Literal[False] | None

_MOST_JOBS = 1024


@dataclass
class Settings:
    """How a question is to be answered."""

    backend: str = "auto"
    options: Mapping[str, Any] | None = None
    deadline: Deadline = field(default_factory=Deadline)
    jobs: int = 1
    executor: Any = None
    report: Callable[[str], None] = report_nothing

    def __post_init__(self) -> None:
        self.jobs = as_count(self.jobs, "jobs")
        if not 1 <= self.jobs <= _MOST_JOBS:
            raise InputError(f"jobs must be from 1 to {_MOST_JOBS}")


class Question:
    """A `formula` as it was given, with the `projection` and `assumptions` that hold, as numbers.

    `columns` are the variables to show. `only`, `size` (a range), `backend` and `executor` are as
    asked for, and `check` raises once the time is up.
    """

    def __init__(
        self,
        formula: Formula,
        project: Projection,
        assumptions: Assumptions,
        settings: Settings,
        selection: Selection = ALL,
    ) -> None:
        self.formula = formula
        self.only, self.size = selection
        self.backend, self.executor = settings.backend, settings.executor
        self.check: Check = settings.deadline.check
        self._settings = settings
        own = own_vars(formula)
        last = formula.num_vars if own is None else own
        resolver = Resolver(formula.names, last, spare_names(formula))
        self.assumptions = resolver.literals(assumptions, "assumptions")
        self.projection = formula.projection
        if project is not None and project is not False:
            self.projection = resolver.variables(project, "projection")
        elif project is False and own is None:  # The helpers of an encoding always stay hidden.
            self.projection = None
        everything = range(1, formula.num_vars + 1)
        self.columns: Sequence[int] = everything if self.projection is None else self.projection

    def problem(self, task: Task, wildcards: bool = False) -> Problem:
        """What a backend would get: the assumptions as units, and a 2-CNF if it can be one."""
        settings = self._settings
        literals = literals_of(self.formula)
        if self.assumptions:
            literals = literals + array("i", [x for unit in self.assumptions for x in (unit, 0)])
        formula = unchecked_formula(literals, self.formula.num_vars, self.projection)
        is_2cnf = first_long_clause(formula) is None
        tidy = formula if is_2cnf else simplify(formula, settings.deadline.check_overdue)
        problem = Problem(
            tidy,
            task=task,
            wildcards=wildcards,
            jobs=settings.jobs,
            options=settings.options or {},
            check=self.check,
            report=settings.report,
        )
        if literals_of(tidy) is literals:
            problem.is_2cnf = is_2cnf  # Finding that out again would read the whole formula.
        return problem


def ask(
    formula: FormulaLike,
    project: Projection = None,
    assumptions: Assumptions = (),
    backend: str = "auto",
    num_vars: int | None = None,
    names: Any = None,
    timeout: float | None = None,
    options: Mapping[str, Any] | None = None,
    jobs: int = 1,
    executor: Any = None,
    *,
    size: Size = None,
    only: Only | None = None,
) -> Question:
    """Read the formula and check the other arguments, which are those of `allsat2.count`."""
    settings = Settings(backend, options, Deadline(timeout), jobs, executor)
    read = as_formula(formula, num_vars, names, settings.deadline.check_overdue)
    return Question(read, project, assumptions, settings, Selection.of(only, size))


def settings_of(question: Question) -> Settings:
    return question._settings


def for_worker(question: Question) -> Question:
    """The same question in one job, without what ties it to this process."""
    portable = copy.copy(question)
    portable._settings = Settings(question.backend, question._settings.options)
    portable.check, portable.executor = never_stop, None
    return portable


def header_for(question: Question, backend: Backend, **how_listed: Any) -> Header:
    formula, projection = question.formula, question.projection
    names, given = formula.names, question._settings.options or {}
    named = names if projection is None else [v for v in projection if v in names]
    options = {name: str(given[name]) for name in sorted(given) if name in backend.options}
    return Header(
        num_vars=formula.num_vars,
        backend=backend.name,
        formula_sha256=formula.sha256,
        variables=projection,
        assumptions=question.assumptions,
        names={variable: names[variable] for variable in named} or None,
        options=options or None,
        only=question.only,
        size=question.size,
        **how_listed,
    )
