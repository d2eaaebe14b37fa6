"""The functions that answer questions about a formula."""

from array import array
from collections.abc import Iterable, Iterator, Mapping
from typing import Any, Literal, TypeAlias

from allsat2._backend import Problem
from allsat2._coerce import FormulaLike, as_formula
from allsat2._deadline import Deadline
from allsat2._dispatch import choose_backend
from allsat2._formula import Formula, assemble, has_long_clause, literals_of
from allsat2._literals import as_count, as_literals, as_variables
from allsat2._records import Header
from allsat2._run import run_engine
from allsat2._simplify import simplify
from allsat2._stream import RowStream

Projection: TypeAlias = Iterable[int] | Literal[False] | None


def solve(
    formula: FormulaLike,
    project: Projection = None,
    assumptions: Iterable[int] = (),
    backend: str = "auto",
    wildcards: bool = False,
    num_vars: int | None = None,
    *,
    limit: int | None = None,
    timeout: float | None = None,
    options: Mapping[str, Any] | None = None,
) -> RowStream:
    """All models of a formula, as a lazy stream of disjoint rows.

    >>> [row.pattern for row in solve([[1, 2], [2, 3]])]
    ['101', '212']

    Args:
        formula: a DIMACS path or open file, a `Formula`, a PySAT `CNF`, or an iterable of clauses.
        project: the variables to show, in this order. None takes the formula's own projection,
            if it has one; False takes all variables.
        assumptions: literals that must be true.
        backend: a name from `backends()`, or "auto".
        wildcards: ask for rows with `w` positions, from a backend that has them.
        num_vars: the number of variables, if the formula does not use the last ones.
        limit: stop after this many rows. The stream's `summary` says whether they were all.
        timeout: seconds from this call, after which `TimeLimitError` is raised.
        options: settings for the backend, such as `{"solver": "cadical195"}`.
    """
    deadline = Deadline(timeout)
    return solve_by(
        deadline,
        as_formula(formula, num_vars, deadline.check_overdue),
        project=project,
        assumptions=assumptions,
        backend=backend,
        wildcards=wildcards,
        limit=limit,
        options=options,
    )


def enum_models(
    formula: FormulaLike,
    project: Projection = None,
    assumptions: Iterable[int] = (),
    backend: str = "auto",
    *,
    num_vars: int | None = None,
    timeout: float | None = None,
    options: Mapping[str, Any] | None = None,
) -> Iterator[list[int]]:
    """The models one by one, as PySAT gives them. The arguments are those of `solve`.

    >>> sorted(enum_models([[1, 2], [-1, -2]]))
    [[-1, 2], [1, -2]]
    """
    return solve(
        formula, project, assumptions, backend, num_vars=num_vars, timeout=timeout, options=options
    ).models()


def solve_by(
    deadline: Deadline,
    formula: Formula,
    *,
    project: Projection,
    assumptions: Iterable[int],
    backend: str,
    wildcards: bool,
    limit: int | None,
    options: Mapping[str, Any] | None,
) -> RowStream:
    """`solve`, on a clock that is already running."""
    limit = None if limit is None else as_count(limit, "limit")
    assumed = tuple(as_literals(assumptions, "assumptions", formula.num_vars))
    posed = _pose(formula, _resolve_projection(formula, project), assumed, deadline)
    problem = Problem(posed, wildcards=bool(wildcards), options=options, check=deadline.check)
    chosen, engine = choose_backend(problem, backend)
    header = Header(
        num_vars=formula.num_vars,
        backend=chosen.name,
        formula_sha256=formula.sha256,
        variables=posed.projection,
        assumptions=assumed,
        wildcards=problem.wildcards,
    )
    return RowStream(header, run_engine(chosen.name, engine, problem, limit), deadline)


def _resolve_projection(formula: Formula, project: Projection) -> tuple[int, ...] | None:
    if project is None:
        return formula.projection
    return None if project is False else as_variables(project, "projection", formula.num_vars)


def _pose(
    formula: Formula,
    projection: tuple[int, ...] | None,
    assumptions: tuple[int, ...],
    deadline: Deadline,
) -> Formula:
    """The formula as backends get it: with the assumptions, and as a 2-CNF if it can be one."""
    literals = literals_of(formula)
    if assumptions:
        literals = literals + array("i", [part for unit in assumptions for part in (unit, 0)])
    posed = assemble(literals, formula.num_vars, projection)
    return simplify(posed, deadline.check_overdue) if has_long_clause(posed) else posed
