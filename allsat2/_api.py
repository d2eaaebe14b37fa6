"""The functions that answer questions about a formula. They share the arguments of `solve`."""

from __future__ import annotations

import os
from collections.abc import Iterator, Mapping
from fractions import Fraction
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias

from allsat2._engine.listing import Listing
from allsat2._engine.population import Population
from allsat2._engine.question import Projection, Settings, ask, read_source, require_no_naming
from allsat2._engine.sources import population_of, rows_in
from allsat2._engine.space import Space, Weights, as_lists, best_of, shares_of, space_of
from allsat2._io.arrays import as_arrays
from allsat2._io.formulas.coerce import FormulaLike
from allsat2._io.row_writer import write_rows
from allsat2._io.text import Text, is_file
from allsat2._support.arguments import as_count
from allsat2._support.errors import InputError
from allsat2._support.stopping import Deadline, Stops
from allsat2._types.marginals import backbone_of
from allsat2._types.names import Assumptions
from allsat2._types.records import Summary
from allsat2._types.selection import Only, Selection, Size
from allsat2._types.stream import RowStream, deadline_of, require_untouched
from allsat2.plugin._reading import holds_rows

if TYPE_CHECKING:
    from numpy.typing import NDArray

_Source: TypeAlias = FormulaLike | Space | RowStream
_Options: TypeAlias = Mapping[str, Any] | None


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
    options: _Options = None,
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
        formula: a path or an open file in any format that `read` knows, a `Formula`, a PySAT
            formula, a NumPy array, or any iterable of clauses.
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
            or are held by none. It is applied after `assumptions`, and before `size`.
    """
    question = ask(
        formula,
        project,
        assumptions,
        backend,
        num_vars,
        names,
        timeout,
        options,
        jobs,
        executor,
        size=size,
        only=only,
    )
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
    project: Projection = None,
    assumptions: Assumptions = (),
    backend: str = "auto",
    num_vars: int | None = None,
    names: Any = None,
    timeout: float | None = None,
    options: _Options = None,
    jobs: int = 1,
    executor: Any = None,
    size: Size = None,
    only: Only | None = None,
) -> Summary:
    """Write all rows to a row file, and return its summary.

    `resume` continues a file that was cut short. It trusts the rows in the middle of that file;
    `allsat2_conformance.verify` proves them. With `shards`, `path` is a folder, into which the
    workers of `jobs` or `executor` write so many files. The other arguments are those of `solve`.
    """
    from allsat2._engine.resume import backend_of, resuming_writer
    from allsat2._engine.shard_files import write_shard_files

    limit = None if limit is None else as_count(limit, "limit")
    question = ask(
        formula,
        project,
        assumptions,
        backend,
        num_vars,
        names,
        timeout,
        options,
        jobs,
        executor,
        size=size,
        only=only,
    )
    if shards is not None:
        if shard is not None or limit is not None:
            raise InputError(f"give shards or {'limit' if shard is None else 'shard'}, not both")
        return write_shard_files(question, wildcards, Path(path), shards)
    if not resume:
        return write_rows(Listing(question, wildcards, shard).stream(limit), path)
    with Stops() as stops:
        listing = stops.allowing(Listing, question, wildcards, shard, backend_of(Path(path)))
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
    options: _Options = None,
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
    settings = Settings(backend, options, Deadline(timeout), jobs, executor, accept_incomplete=True)
    population = _population(formula, project, assumptions, num_vars, names, size, only, settings)
    return population.stream().models()


def count(
    formula: _Source,
    project: Projection = None,
    assumptions: Assumptions = (),
    backend: str = "auto",
    *,
    num_vars: int | None = None,
    names: Any = None,
    timeout: float | None = None,
    options: _Options = None,
    jobs: int = 1,
    executor: Any = None,
    accept_incomplete: bool = False,
    size: Size = None,
    only: Only | None = None,
    weights: Weights = None,
) -> int | Fraction:
    """The exact number of models, as an `int`; or with weights their sum, as a `Fraction`.

    A model weighs the product of its literals' `weights`, and a literal left out weighs 1. True
    takes the file's own weights, as is done anyway if it declares a weighted task; False, none.

    `formula` may also be a `Space`, a `RowStream` or a row file. Rows that are incomplete are
    refused unless `accept_incomplete` is set.

    >>> count([[-v, -(v + 1)] for v in range(1, 100)])
    927372692193078999176
    """
    settings = Settings(backend, options, Deadline(timeout), jobs, executor, accept_incomplete)
    settings.purpose, settings.knows_of_weights = "total", weights is not None
    population = _population(formula, project, assumptions, num_vars, names, size, only, settings)
    number: int | Fraction = population.total(population.weights(weights)).value
    return number


def compile(
    formula: _Source,
    project: Projection = None,
    assumptions: Assumptions = (),
    backend: str = "auto",
    *,
    num_vars: int | None = None,
    names: Any = None,
    timeout: float | None = None,
    options: _Options = None,
    accept_incomplete: bool = False,
    size: Size = None,
    only: Only | None = None,
) -> Space:
    """Search once, and keep the result for counts, samples and other queries.

    It takes what `count` takes, but no weights. `timeout` holds for this call, not for queries.
    """
    settings = Settings(backend, options, Deadline(timeout), accept_incomplete=accept_incomplete)
    population = _population(formula, project, assumptions, num_vars, names, size, only, settings)
    return space_of(population.compiled(), population.check)


def sample(
    formula: _Source,
    n: int,
    seed: int | None = None,
    *,
    distinct: bool = False,
    project: Projection = None,
    assumptions: Assumptions = (),
    backend: str = "auto",
    num_vars: int | None = None,
    names: Any = None,
    timeout: float | None = None,
    options: _Options = None,
    jobs: int = 1,
    size: Size = None,
    only: Only | None = None,
    accept_incomplete: bool = False,
    weights: Weights = None,
) -> list[list[int]]:
    """`n` models, drawn exactly uniformly: independently, or with `distinct` all different.

    With weights, each is drawn exactly in proportion to its weight.
    If there are too few, `TooFewModelsError` is raised. The other arguments are those of `count`.

    >>> sample([[1], [-1, -2]], 2, seed=7)
    [[1, -2], [1, -2]]
    """
    settings = Settings(
        backend, options, Deadline(timeout), jobs, accept_incomplete=accept_incomplete
    )
    settings.purpose, settings.knows_of_weights = "sample", weights is not None
    population = _population(formula, project, assumptions, num_vars, names, size, only, settings)
    blocks = population.sample(n, seed, distinct, population.weights(weights))
    return as_lists(blocks, n, len(population.columns))


def sample_arrays(
    formula: _Source,
    n: int,
    seed: int | None = None,
    *,
    batch_size: int = 4096,
    distinct: bool = False,
    project: Projection = None,
    assumptions: Assumptions = (),
    backend: str = "auto",
    num_vars: int | None = None,
    names: Any = None,
    timeout: float | None = None,
    options: _Options = None,
    jobs: int = 1,
    size: Size = None,
    only: Only | None = None,
    accept_incomplete: bool = False,
    weights: Weights = None,
) -> Iterator[NDArray[Any]]:
    """The models that `sample` gives, as boolean NumPy arrays with a line for each model."""
    settings = Settings(
        backend, options, Deadline(timeout), jobs, accept_incomplete=accept_incomplete
    )
    settings.purpose, settings.knows_of_weights = "sample", weights is not None
    population = _population(formula, project, assumptions, num_vars, names, size, only, settings)
    blocks = population.sample(n, seed, distinct, population.weights(weights))
    return as_arrays(blocks, batch_size)


def model_arrays(
    formula: _Source,
    *,
    batch_size: int = 4096,
    project: Projection = None,
    assumptions: Assumptions = (),
    backend: str = "auto",
    num_vars: int | None = None,
    names: Any = None,
    timeout: float | None = None,
    options: _Options = None,
    jobs: int = 1,
    executor: Any = None,
    size: Size = None,
    only: Only | None = None,
) -> Iterator[NDArray[Any]]:
    """All models, as boolean NumPy arrays with a line for each model.

    The other arguments are those of `enum_models`.
    """
    settings = Settings(backend, options, Deadline(timeout), jobs, executor, accept_incomplete=True)
    population = _population(formula, project, assumptions, num_vars, names, size, only, settings)
    rows = population.stream()
    return as_arrays(rows.blocks(), batch_size, deadline_of(rows).check)


def best(
    formula: _Source,
    n: int = 1,
    *,
    costs: Mapping[Any, Any] | None = None,
    maximize: bool = False,
    project: Projection = None,
    assumptions: Assumptions = (),
    backend: str = "auto",
    num_vars: int | None = None,
    names: Any = None,
    timeout: float | None = None,
    options: _Options = None,
    jobs: int = 1,
    executor: Any = None,
    size: Size = None,
    only: Only | None = None,
    accept_incomplete: bool = False,
) -> list[list[int]]:
    """The `n` cheapest models in order, or the dearest; all, if there are fewer.

    A model costs the sum of its literals' `costs`, or without those the file's own costs, or its
    size. The other arguments are those of `count`.

    >>> best([[1, 2]], 2, costs={1: 5, 2: 3})
    [[-1, 2], [1, -2]]
    """
    settings = Settings(backend, options, Deadline(timeout), jobs, executor, accept_incomplete)
    population = _population(formula, project, assumptions, num_vars, names, size, only, settings)
    return best_of(population, n, costs, maximize)


def marginals(
    formula: _Source,
    project: Projection = None,
    assumptions: Assumptions = (),
    backend: str = "auto",
    *,
    num_vars: int | None = None,
    names: Any = None,
    timeout: float | None = None,
    options: _Options = None,
    jobs: int = 1,
    executor: Any = None,
    size: Size = None,
    only: Only | None = None,
    accept_incomplete: bool = False,
    weights: Weights = None,
) -> dict[int, Fraction]:
    """For each variable, the exact share of the models, or of their weight, with it true.

    It takes what `count` takes. Without models, `TooFewModelsError` is raised.

    >>> marginals([[1, 2]])
    {1: Fraction(2, 3), 2: Fraction(2, 3)}
    """
    settings = Settings(backend, options, Deadline(timeout), jobs, executor, accept_incomplete)
    settings.knows_of_weights = weights is not None
    population = _population(formula, project, assumptions, num_vars, names, size, only, settings)
    return shares_of(population, weights)


def backbone(
    formula: _Source,
    project: Projection = None,
    assumptions: Assumptions = (),
    backend: str = "auto",
    *,
    num_vars: int | None = None,
    names: Any = None,
    timeout: float | None = None,
    options: _Options = None,
    jobs: int = 1,
    executor: Any = None,
    size: Size = None,
    only: Only | None = None,
    accept_incomplete: bool = False,
) -> list[int]:
    """The literals that are true in every model.

    It takes what `count` takes, but no weights. Without models, `TooFewModelsError` is raised.

    >>> backbone([[1, 2], [1, -2], [-1, -3]])
    [1, -3]
    """
    settings = Settings(backend, options, Deadline(timeout), jobs, executor, accept_incomplete)
    population = _population(formula, project, assumptions, num_vars, names, size, only, settings)
    return backbone_of(population.marginals(), population.columns)


def _population(
    source: _Source,
    project: Projection,
    assumptions: Assumptions,
    num_vars: int | None,
    names: Any,
    size: Size,
    only: Only | None,
    settings: Settings,
) -> Population:
    selection = Selection.of(only, size)
    given: Any = Text(source) if is_file(source) else source
    if isinstance(given, Text) and holds_rows(given):
        given = rows_in(given, settings.accept_incomplete)
    if type(given) is not list and isinstance(given, RowStream):
        require_no_naming(num_vars, names)
    else:
        given = read_source(given, num_vars, names, settings)
    return population_of(given, project, assumptions, settings, selection)
