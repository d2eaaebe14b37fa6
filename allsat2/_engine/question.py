"""A caller's arguments, checked and turned into the problem that a backend gets."""

import copy
from array import array
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Literal, TypeAlias

from allsat2._engine.compiled import Compiled, read_compiled
from allsat2._engine.files import formula_from
from allsat2._io.formulas.coerce import FormulaLike
from allsat2._io.text import Text, is_file, is_saved_space
from allsat2._support.arguments import Models, as_count
from allsat2._support.digits import approximate_fraction
from allsat2._support.errors import InputError, warn, warn_of_no_effect
from allsat2._support.stopping import Check, Deadline, never_stop
from allsat2._types.derived import projected
from allsat2._types.formula import (
    Formula,
    has_labels,
    last_own_variable,
    literals_of,
    multiplier_of,
    resolver_for,
    unchecked_formula,
    unprojected,
)
from allsat2._types.names import Assumptions, shown_names
from allsat2._types.records import Header
from allsat2._types.selection import ALL, Only, Selection, Size, common_sizes
from allsat2._types.simplify import tidied
from allsat2.plugin._backend import Backend, Problem, Task, report_nothing
from allsat2.plugin._dispatch import Bid

if TYPE_CHECKING:
    from allsat2._engine.weighing import Table

Projection: TypeAlias = Iterable[Hashable] | Literal[False] | None
Purpose: TypeAlias = Literal["total", "sample"] | None

_MOST_JOBS = 1024


@dataclass
class Settings:
    """How a question is to be answered."""

    backend: str = "auto"
    options: Mapping[str, Any] | None = None
    deadline: Deadline = field(default_factory=Deadline)
    jobs: int = 1
    executor: Any = None
    accept_incomplete: bool = False
    report: Callable[[str], None] = report_nothing
    purpose: Purpose = None
    """Only a total can take in a file's multiplier, and only a sample can name a drawer."""
    knows_of_weights: bool = False
    """Whether the caller has said what to do about a file's weights."""
    are_options_typed: bool = False
    """A program may pass options for whichever backend it gets. A person expects each to count."""

    def __post_init__(self) -> None:
        self.jobs = as_count(self.jobs, "jobs")
        if not 1 <= self.jobs <= _MOST_JOBS:
            raise InputError(f"jobs must be from 1 to {_MOST_JOBS}")

    def warn_of_idle_jobs(self, why: str) -> None:
        if self.executor is not None:
            warn("only a formula's plain count can be spread over workers, so this one runs here")
        elif self.jobs > 1:
            warn_of_no_effect("--jobs (jobs=)", f"{why}, on one core")


class Question:
    """A `formula` as it was given, with the `projection` and `assumptions` that hold, as numbers.

    `columns` are the variables to show. `only`, `size` (a range), `weights`, `backend` and
    `executor` are as asked for, and `check` raises once the time is up.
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
        self.weights: Table | None = None
        self.backend, self.executor = settings.backend, settings.executor
        self.check: Check = settings.deadline.check
        self._settings = settings
        self._known: Compiled | None = None
        resolver = resolver_for(formula, formula.names)
        self.assumptions = resolver.literals(assumptions, "assumptions")
        self.projection = formula.projection
        if project is not None and project is not False:
            self.projection = resolver.variables(project, "projection")
        elif project is False:
            self.projection = unprojected(formula)
        self.columns: Sequence[int] = (
            range(1, formula.num_vars + 1) if self.projection is None else self.projection
        )
        if settings.purpose != "total":
            warn_of_the_multiplier(formula)

    def problem(self, task: Task, wildcards: bool = False, *, whole: bool = False) -> Problem:
        """What backends would get: the assumptions as units, and a 2-CNF if it can be one.

        Only if it is to be `whole` does it have `only`, `size` and the task's `weights`.
        """
        settings = self._settings
        units = array("i", [x for unit in self.assumptions for x in (unit, 0)])

        def tidy(given: Formula) -> Formula:
            literals = literals_of(given) + units if units else literals_of(given)
            formula = unchecked_formula(literals, given.num_vars, self.projection)
            return tidied(formula, settings.deadline.check_overdue)

        stays = self.formula.edges is not None and not units and self.projection is None
        problem = Problem(
            self.formula if stays else projected(self.formula, self.projection, tidy),
            task=task,
            wildcards=wildcards,
            jobs=settings.jobs,
            options=settings.options or {},
            check=self.check,
            report=settings.report,
        )
        if whole:
            problem.only, problem.size = self.only, self.size
            problem.weights = self.weights if task in ("count", "sample") else None
        return problem


def warn_of_the_multiplier(formula: Formula | None) -> None:
    if multiplier := multiplier_of(formula):
        warn(
            f"{multiplier.place}: a preprocessor has removed variables, and asks to multiply the "
            f"count by {approximate_fraction(multiplier.factor)}; this answer is only about "
            "what it has left"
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
    *,
    size: Size = None,
    only: Only | None = None,
) -> Question:
    """Read the formula and check the other arguments, which are those of `allsat2.count`."""
    settings = Settings(backend, options, Deadline(timeout), jobs, executor)
    selection = Selection.of(only, size)
    source = read_source(formula, num_vars, names, settings)
    return question_about(source, project, assumptions, settings, selection)


def read_source(
    given: Any, num_vars: int | None, names: Any, settings: Settings
) -> Formula | Compiled:
    """A formula; or what a `Space` holds, or the file of a saved one."""
    given = Text(given) if is_file(given) else given
    check = settings.deadline.check_overdue
    if isinstance(given, Text) and is_saved_space(given):
        require_no_naming(num_vars, names)
        return read_compiled(given, check)
    if isinstance(given, Models) and isinstance(
        held := getattr(given, "_compiled", None), Compiled
    ):
        require_no_naming(num_vars, names)
        return held
    return formula_from(given, num_vars, names, check, settings.knows_of_weights)


def require_no_naming(num_vars: int | None, names: Any) -> None:
    if num_vars is not None or names is not None:
        raise InputError("num_vars and names go only with a formula")


def question_about(
    source: Formula | Compiled,
    project: Projection,
    assumptions: Assumptions,
    settings: Settings,
    selection: Selection,
) -> Question:
    """A space stands for its formula, with what was asked when it was compiled."""
    if isinstance(source, Formula):
        return Question(source, project, assumptions, settings, selection)
    header, formula = source.header, source.formula
    if formula is None:
        raise InputError("this space was made of rows; give the formula that they came from")
    if project is None:
        project = False if header.variables is None else header.variables
    question = Question(formula, project, assumptions, settings, selection)
    added, is_same_view = question.assumptions, question.projection == header.variables
    # A question applies its projection and assumptions first, then `only`, and then `size`.
    # So nothing can be added that would have to come before what the space has applied.
    changes_the_view = (header.only or header.size) and not is_same_view
    assumes_too_late = header.only and added
    changes_the_extremes = (header.only or header.size) and selection.only not in (
        None,
        header.only,
    )
    if not source.fits_header or changes_the_view or assumes_too_late or changes_the_extremes:
        raise InputError(
            "this space holds a selection of the models, and asking this of it is not the same as "
            "asking its formula; give the formula"
        )
    question.assumptions = header.assumptions + added
    question.only = header.only or selection.only
    question.size = common_sizes(header.size, selection.size, len(header.columns))
    is_searched = settings.backend != "auto" or settings.options or question.only != header.only
    if is_same_view and not is_searched and set(map(abs, added)).issubset(header.columns):
        question._known = source.given(added, question.check).selected(
            Selection(size=selection.size), question.check
        )
    return question


def known_answer(question: Question) -> Compiled | None:
    """The question's models, if the space that it was put to has them without a search."""
    return question._known


def settings_of(question: Question) -> Settings:
    return question._settings


def warn_of_idle_choices(question: Question, first: Bid) -> None:
    settings = question._settings
    if not settings.are_options_typed:
        return
    for name in settings.options or {}:
        if name not in first.backend.options:
            warn_of_no_effect(f"--option {name}", "the backend that answers does not take it")
    is_named = not {"auto", first.backend.name}.isdisjoint(question.backend.split("+"))
    if not (is_named or first.walker or first.problem.task == "compile"):
        warn_of_no_effect("--backend", "this question needs no walk")


def with_deadline(question: Question, deadline: Deadline) -> Question:
    """The same question, asked on the side: in one job, and without warnings about its options."""
    hurried = copy.copy(question)
    hurried._settings = Settings(question.backend, question._settings.options, deadline)
    hurried.check, hurried.executor = deadline.check, None
    return hurried


def for_worker(question: Question) -> Question:
    """The same question in one job, without what ties it to this process."""
    portable = copy.copy(question)
    portable._settings = Settings(question.backend, question._settings.options)
    portable.check, portable.executor, portable._known = never_stop, None, None
    return portable


def header_for(question: Question, backend: Backend, **how_listed: Any) -> Header:
    """It lacks what needs the formula's clauses; `with_hash_of` adds that."""
    formula, projection = question.formula, question.projection
    given = question._settings.options or {}
    options = {name: str(given[name]) for name in sorted(given) if name in backend.options}
    return Header(
        num_vars=last_own_variable(formula),
        backend=backend.name,
        formula_sha256="",
        variables=projection,
        assumptions=question.assumptions,
        names=shown_names(formula.names, projection),
        labels=has_labels(formula),
        options=options or None,
        only=question.only,
        size=question.size,
        **how_listed,
    )
