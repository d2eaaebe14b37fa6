"""The functions that answer questions about a formula. They share the arguments of `solve`."""

from __future__ import annotations

import os
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias

from allsat2._engine.listing import Listing
from allsat2._engine.population import Population, population_of, rows_in
from allsat2._engine.question import Projection, Settings, ask, read_source, require_no_naming
from allsat2._engine.space import Space, Weights, as_lists, space_of
from allsat2._io.arrays import as_arrays
from allsat2._io.formulas.coerce import FormulaLike
from allsat2._io.row_writer import write_rows
from allsat2._io.text import Text, is_file
from allsat2._support.arguments import as_count, require_keywords
from allsat2._support.errors import InputError
from allsat2._support.stopping import Deadline, Stops
from allsat2._types.names import Assumptions
from allsat2._types.records import Summary
from allsat2._types.selection import Only, Selection, Size
from allsat2._types.stream import RowStream, deadline_of, require_untouched

if TYPE_CHECKING:
    from numpy.typing import NDArray

_Source: TypeAlias = FormulaLike | Space | RowStream
_ASKING = ["project", "assumptions", "backend", "num_vars", "names", "timeout", "options", "jobs"]
_ASKING += ["size", "only"]


def solve(
    formula: FormulaLike | Space,
    project: Projection = None,
    assumptions: Assumptions = (),
    backend: str = "auto",
    wildcards: bool = False,
    num_vars: int | None = None,
    *,
    names: Any = None,
    limit: int | None = None,
    timeout: float | None = None,
    options: Mapping[str, Any] | None = None,
    jobs: int = 1,
    executor: Any = None,
    shard: tuple[int, int] | None = None,
    size: Size = None,
    only: Only | None = None,
) -> RowStream:
    """All models of a formula, as a lazy stream of disjoint rows.

    >>> [row.pattern for row in solve([[1, 2], [2, 3]])]
    ['101', '212']

    Args:
        formula: a DIMACS path or open file, a `Formula`, a PySAT formula, a NumPy array, or any
            iterable of clauses.
        project: the variables to show, in this order. None takes the formula's own projection,
            if it has one; False takes all variables.
        assumptions: literals that must be true, or a dict from variables to values.
        backend: a name from `backends()`, or "auto".
        wildcards: ask for rows with `w` positions, which are fewer.
        num_vars: the number of variables, if the formula does not use the last ones.
        names: an `IDPool` or a dict from variables to names, to use in `project` and
            `assumptions`. A file's own names need not be given.
        limit: stop after this many rows. The stream's `summary` says whether they were all.
        timeout: seconds from this call, after which `TimeLimitError` is raised.
        options: settings for the backend, such as `{"solver": "cadical195"}`.
        jobs: how many cores to use. The rows and their order stay the same.
        executor: a Dask `Client` or a `concurrent.futures.Executor` to run on instead.
        shard: (i, n) gives only part i, from 1, of n disjoint parts.
        size: only the models with so many true variables among those shown; a number or a range.
        only: "minimal" or "maximal", for the models whose true variables hold those of no other,
            or are held by none. It is applied before `size`.
    """
    how = backend, num_vars, names, timeout, options, jobs, executor
    question = ask(formula, project, assumptions, *how, size=size, only=only)
    return Listing(question, wildcards, shard).stream(limit)


def solve_to_file(
    formula: FormulaLike | Space,
    path: str | os.PathLike[str],
    *,
    resume: bool = False,
    shards: int | None = None,
    shard: tuple[int, int] | None = None,
    wildcards: bool = False,
    limit: int | None = None,
    **question: Any,
) -> Summary:
    """Write all rows to a row file, and return its summary.

    `resume` continues a file that was cut short. It trusts the rows in the middle of that file;
    `allsat2_conformance.verify` proves them. With `shards`, `path` is a folder, into which the
    workers of `jobs` or `executor` write so many files. The other arguments are those of `solve`.
    """
    from allsat2._engine.resume import resuming_writer
    from allsat2._engine.shard_files import write_shard_files

    require_keywords("solve_to_file", question, [*_ASKING, "executor"])
    limit = None if limit is None else as_count(limit, "limit")
    asked = ask(formula, **question)
    if shards is not None:
        if shard is not None or limit is not None:
            raise InputError(f"give shards or {'limit' if shard is None else 'shard'}, not both")
        return write_shard_files(asked, wildcards, Path(path), shards)
    if not resume:
        return write_rows(Listing(asked, wildcards, shard).stream(limit), path)
    with Stops() as stops:
        listing = stops.allowing(Listing, asked, wildcards, shard)
        writer = stops.allowing(resuming_writer, listing, Path(path), limit, stops)
        return writer if isinstance(writer, Summary) else writer.run()


def enum_models(
    formula: _Source,
    project: Projection = None,
    assumptions: Assumptions = (),
    backend: str = "auto",
    *,
    num_vars: int | None = None,
    names: Any = None,
    timeout: float | None = None,
    options: Mapping[str, Any] | None = None,
    jobs: int = 1,
    executor: Any = None,
    size: Size = None,
    only: Only | None = None,
) -> Iterator[list[int]]:
    """The models one by one, as PySAT gives them.

    >>> sorted(enum_models([[1, 2], [-1, -2]]))
    [[-1, 2], [1, -2]]
    """
    if isinstance(formula, RowStream):
        require_untouched(formula)
    how = backend, num_vars, names, timeout, options, jobs, executor, size, only
    return _population(formula, True, project, assumptions, *how).stream().models()


def count(
    formula: _Source,
    project: Projection = None,
    assumptions: Assumptions = (),
    backend: str = "auto",
    *,
    num_vars: int | None = None,
    names: Any = None,
    timeout: float | None = None,
    options: Mapping[str, Any] | None = None,
    jobs: int = 1,
    executor: Any = None,
    accept_incomplete: bool = False,
    size: Size = None,
    only: Only | None = None,
    weights: Weights = None,
) -> Any:
    """The exact number of models, as an `int`; or with weights their sum, as a `Fraction`.

    A model weighs the product of its literals' `weights`, and a literal left out weighs 1. True
    takes the file's own weights, as is done anyway if it declares a weighted task; False, none.

    `formula` may also be a `Space`, a `RowStream` or a row file. Rows that are incomplete are
    refused unless `accept_incomplete` is set.

    >>> count([[-v, -(v + 1)] for v in range(1, 100)])
    927372692193078999176
    """
    how = backend, num_vars, names, timeout, options, jobs, executor, size, only
    population = _population(
        formula, accept_incomplete, project, assumptions, *how, weights, is_for_a_total=True
    )
    return population.total(population.weights(weights))[0]


def compile(
    formula: _Source,
    project: Projection = None,
    assumptions: Assumptions = (),
    backend: str = "auto",
    *,
    num_vars: int | None = None,
    names: Any = None,
    timeout: float | None = None,
    options: Mapping[str, Any] | None = None,
    accept_incomplete: bool = False,
    size: Size = None,
    only: Only | None = None,
) -> Space:
    """Search once, and keep the result for counts, samples and other queries.

    It takes what `count` takes, but no weights. `timeout` holds for this call, not for queries.
    """
    how = backend, num_vars, names, timeout, options, 1, None, size, only
    population = _population(formula, accept_incomplete, project, assumptions, *how)
    return space_of(population.compiled(), population.check)


def sample(
    formula: _Source,
    n: int,
    seed: int | None = None,
    *,
    distinct: bool = False,
    accept_incomplete: bool = False,
    **question: Any,
) -> list[list[int]]:
    """`n` models, drawn exactly uniformly: independently, or with `distinct` all different.

    With weights, each is drawn exactly in proportion to its weight.
    If there are too few, `TooFewModelsError` is raised. The other arguments are those of `count`.

    >>> sample([[1], [-1, -2]], 2, seed=7)
    [[1, -2], [1, -2]]
    """
    require_keywords("sample", question, [*_ASKING, "weights"])
    population = _population(formula, accept_incomplete, is_for_a_sample=True, **question)
    blocks = population.sample(n, seed, distinct, population.weights(question.get("weights")))
    return as_lists(blocks, n, len(population.columns))


def sample_arrays(
    formula: _Source,
    n: int,
    seed: int | None = None,
    *,
    batch_size: int = 4096,
    distinct: bool = False,
    accept_incomplete: bool = False,
    **question: Any,
) -> Iterator[NDArray[Any]]:
    """The models that `sample` gives, as boolean NumPy arrays with a line for each model."""
    require_keywords("sample_arrays", question, [*_ASKING, "weights"])
    population = _population(formula, accept_incomplete, is_for_a_sample=True, **question)
    blocks = population.sample(n, seed, distinct, population.weights(question.get("weights")))
    return as_arrays(blocks, batch_size)


def model_arrays(
    formula: _Source, *, batch_size: int = 4096, **question: Any
) -> Iterator[NDArray[Any]]:
    """All models, as boolean NumPy arrays with a line for each model.

    The other arguments are those of `enum_models`.
    """
    require_keywords("model_arrays", question, [*_ASKING, "executor"])
    rows = _population(formula, True, **question).stream()
    return as_arrays(rows.blocks(), batch_size, deadline_of(rows).check)


def _population(
    source: _Source,
    accept_incomplete: bool,
    project: Projection = None,
    assumptions: Assumptions = (),
    backend: str = "auto",
    num_vars: int | None = None,
    names: Any = None,
    timeout: float | None = None,
    options: Mapping[str, Any] | None = None,
    jobs: int = 1,
    executor: Any = None,
    size: Size = None,
    only: Only | None = None,
    weights: Weights = None,
    is_for_a_sample: bool = False,
    is_for_a_total: bool = False,
) -> Population:
    settings = Settings(backend, options, Deadline(timeout), jobs, executor)
    settings.is_for_a_total = is_for_a_total
    selection = Selection.of(only, size)
    given: Any = Text(source) if is_file(source) else source
    if isinstance(given, Text) and given.is_row_file():
        given = rows_in(given, accept_incomplete)
    if type(given) is not list and isinstance(given, RowStream):
        require_no_naming(num_vars, names)
    else:
        check = settings.deadline.check_overdue
        given = read_source(given, num_vars, names, check, knows_of_weights=weights is not None)
    how = settings, selection, accept_incomplete, is_for_a_sample
    return population_of(given, project, assumptions, *how)
