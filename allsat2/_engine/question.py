"""A caller's arguments, checked and turned into the problem that a backend gets."""

from array import array
from collections.abc import Callable, Hashable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any, Literal, TypeAlias

from allsat2._io.coerce import FormulaLike, as_formula
from allsat2._support.arguments import as_count
from allsat2._support.deadline import Deadline
from allsat2._support.errors import InputError
from allsat2._types.formula import Formula, assemble, has_long_clause, literals_of, own_vars
from allsat2._types.names import Assumptions, Resolver
from allsat2._types.records import Header
from allsat2._types.simplify import simplify
from allsat2.plugin._backend import Backend, Problem, Task

Projection: TypeAlias = Iterable[Hashable] | Literal[False] | None


_MOST_JOBS = 1024


def _report_nothing(text: str) -> None:
    pass


@dataclass(kw_only=True)
class Settings:
    """How a question is to be answered."""

    backend: str = "auto"
    options: Mapping[str, Any] | None = None
    deadline: Deadline = field(default_factory=Deadline)
    report: Callable[[str], None] = _report_nothing
    jobs: int = 1
    executor: Any = None

    def __post_init__(self) -> None:
        self.jobs = as_count(self.jobs, "jobs")
        if not 1 <= self.jobs <= _MOST_JOBS:
            raise InputError(f"jobs must be from 1 to {_MOST_JOBS}")


class Question:
    def __init__(
        self, formula: Formula, project: Projection, assumptions: Assumptions, settings: Settings
    ) -> None:
        self.formula = formula
        self.settings = settings
        own = own_vars(formula)
        resolver = Resolver(formula.names, formula.num_vars if own is None else own)
        self.assumptions = resolver.literals(assumptions, "assumptions")
        self.projection = formula.projection if project is None or own is not None else None
        if project is not None and project is not False:
            self.projection = resolver.variables(project, "projection")

    def problem(self, task: Task, wildcards: bool = False) -> Problem:
        """With the assumptions as units, and as a 2-CNF if it can be one."""
        literals = literals_of(self.formula)
        if self.assumptions:
            units = [part for unit in self.assumptions for part in (unit, 0)]
            literals = literals + array("i", units)
        posed = assemble(literals, self.formula.num_vars, self.projection)
        if has_long_clause(posed):
            posed = simplify(posed, self.settings.deadline.check_overdue)
        return Problem(
            posed,
            task=task,
            wildcards=wildcards,
            jobs=self.settings.jobs,
            options=self.settings.options,
            check=self.settings.deadline.check,
            report=self.settings.report,
        )

    def header(
        self, backend: Backend, wildcards: bool = False, shard: tuple[int, int] | None = None
    ) -> Header:
        names = self.formula.names
        given = self.settings.options or {}
        shown = names if self.projection is None else filter(names.__contains__, self.projection)
        return Header(
            num_vars=self.formula.num_vars,
            backend=backend.name,
            formula_sha256=self.formula.sha256,
            variables=self.projection,
            assumptions=self.assumptions,
            names={variable: names[variable] for variable in shown} or None,
            wildcards=wildcards,
            shard=shard,
            options={name: str(given[name]) for name in sorted(given) if name in backend.options}
            or None,
        )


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
) -> Question:
    """From the arguments that the public functions share."""
    settings = Settings(
        backend=backend, options=options, deadline=Deadline(timeout), jobs=jobs, executor=executor
    )
    read = as_formula(formula, num_vars, names, settings.deadline.check_overdue)
    return Question(read, project, assumptions, settings)
