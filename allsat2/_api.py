"""The functions that answer questions about a formula. They share the arguments of `solve`."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

from allsat2._engine.answers import answer_count, answer_space
from allsat2._engine.listing import Listing
from allsat2._engine.question import Projection, Settings, ask
from allsat2._engine.sampling import sample_blocks
from allsat2._engine.space import Space, blocks_in_order
from allsat2._io.arrays import as_arrays
from allsat2._io.coerce import FormulaLike, as_formula
from allsat2._io.row_reader import open_rows
from allsat2._io.row_writer import write_rows
from allsat2._io.text import Text, is_file
from allsat2._support.errors import InputError
from allsat2._support.stopping import Deadline, Stops
from allsat2._types.block import Block, models_in
from allsat2._types.names import Assumptions
from allsat2._types.records import Summary
from allsat2._types.stream import RowStream, deadline_of

if TYPE_CHECKING:
    from numpy.typing import NDArray


def solve(
    formula: FormulaLike,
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
    """
    question = ask(
        formula, project, assumptions, backend, num_vars, names, timeout, options, jobs, executor
    )
    return Listing(question, wildcards, shard).stream(limit)


def solve_to_file(
    formula: FormulaLike,
    path: str | os.PathLike[str],
    *,
    resume: bool = False,
    shards: int | None = None,
    shard: tuple[int, int] | None = None,
    wildcards: bool = False,
    **question: Any,
) -> Summary:
    """Write all rows to a row file, and return its summary.

    `resume` continues a file that was cut short. With `shards`, `path` is a folder, into which the
    workers of `jobs` or `executor` write so many files. The other arguments are those of `solve`.
    """
    from allsat2._engine.resume import resuming_writer
    from allsat2._engine.shard_files import write_shard_files

    asked = ask(formula, **question)
    if shards is not None:
        if shard is not None:
            raise InputError("give shards or shard, not both")
        return write_shard_files(asked, wildcards, Path(path), shards)
    if not resume:
        return write_rows(Listing(asked, wildcards, shard).stream(), path)
    with Stops() as stops:
        listing = stops.allowing(Listing, asked, wildcards, shard)
        writer = stops.allowing(resuming_writer, listing, Path(path), None, stops)
        return writer if isinstance(writer, Summary) else writer.run()


def enum_models(
    formula: FormulaLike,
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
) -> Iterator[list[int]]:
    """The models one by one, as PySAT gives them.

    >>> sorted(enum_models([[1, 2], [-1, -2]]))
    [[-1, 2], [1, -2]]
    """
    question = ask(
        formula, project, assumptions, backend, num_vars, names, timeout, options, jobs, executor
    )
    return Listing(question).stream().models()


def count(
    formula: FormulaLike,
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
) -> int:
    """The exact number of models.

    >>> count([[-v, -(v + 1)] for v in range(1, 100)])
    927372692193078999176
    """
    question = ask(
        formula, project, assumptions, backend, num_vars, names, timeout, options, jobs, executor
    )
    return answer_count(question)[0]


def compile(
    formula: FormulaLike,
    project: Projection = None,
    assumptions: Assumptions = (),
    backend: str = "auto",
    *,
    num_vars: int | None = None,
    names: Any = None,
    timeout: float | None = None,
    options: Mapping[str, Any] | None = None,
) -> Space:
    """Search once, and keep the result for counts, samples and other queries.

    `timeout` holds for this call, not for the queries.
    """
    question = ask(formula, project, assumptions, backend, num_vars, names, timeout, options)
    return answer_space(question)


def sample(
    formula: FormulaLike | Space | RowStream,
    n: int,
    seed: int | None = None,
    *,
    distinct: bool = False,
    accept_incomplete: bool = False,
    **question: Any,
) -> list[list[int]]:
    """`n` models, drawn exactly uniformly: independently, or with `distinct` all different.

    `formula` may also be a `Space`, a `RowStream` or a row file. Rows that are incomplete are
    refused unless `accept_incomplete` is set. If there are too few models, `TooFewModelsError`
    is raised. The other keyword arguments are those of `count`.

    >>> sample([[1], [-1, -2]], 2, seed=7)
    [[1, -2], [1, -2]]
    """
    return list(models_in(_sample(formula, n, seed, distinct, accept_incomplete, **question)))


def sample_arrays(
    formula: FormulaLike | Space | RowStream,
    n: int,
    seed: int | None = None,
    *,
    batch_size: int = 4096,
    distinct: bool = False,
    accept_incomplete: bool = False,
    **question: Any,
) -> Iterator[NDArray[Any]]:
    """The models that `sample` gives, as boolean NumPy arrays with a line for each model."""
    blocks = _sample(formula, n, seed, distinct, accept_incomplete, **question)
    return as_arrays(blocks, batch_size)


def model_arrays(
    formula: FormulaLike | Space | RowStream, *, batch_size: int = 4096, **question: Any
) -> Iterator[NDArray[Any]]:
    """All models, as boolean NumPy arrays with a line for each model.

    The other keyword arguments are those of `count`, and go only with a formula.
    """
    if question and isinstance(formula, Space | RowStream):
        raise InputError(f"{next(iter(question))} goes only with a formula")
    if isinstance(formula, Space):
        return as_arrays(blocks_in_order(formula), batch_size)
    rows = formula if isinstance(formula, RowStream) else Listing(ask(formula, **question)).stream()
    return as_arrays(rows.blocks(), batch_size, deadline_of(rows).check)


def _sample(
    source: FormulaLike | Space | RowStream,
    n: int,
    seed: int | None,
    distinct: bool,
    accept_incomplete: bool,
    *,
    project: Projection = None,
    assumptions: Assumptions = (),
    backend: str = "auto",
    num_vars: int | None = None,
    names: Any = None,
    timeout: float | None = None,
    options: Mapping[str, Any] | None = None,
    jobs: int = 1,
) -> Iterable[Block]:
    settings = Settings(backend, options, Deadline(timeout), jobs)
    population: Any = Text(source) if is_file(source) else source
    if isinstance(population, Text) and population.is_row_file():
        population = open_rows(population, warn_if_incomplete=accept_incomplete)
    if not isinstance(population, Space | RowStream):
        population = as_formula(population, num_vars, names, settings.deadline.check_overdue)
    elif num_vars is not None or names is not None:
        raise InputError("num_vars and names go only with a formula")
    return sample_blocks(
        population, project, assumptions, settings, n, seed, distinct, accept_incomplete
    )
