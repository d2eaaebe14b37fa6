"""Stands between an engine and the rest: checks what it gives, and names it when it fails."""

import contextlib
from collections.abc import Generator, Iterable, Iterator

from allsat2._support.errors import (
    PLUGIN_FAULTS,
    AllSatError,
    BackendError,
    ImpossibleCountError,
    InputError,
    describe,
)
from allsat2._types.block import Block, RowList
from allsat2._types.row import Row, as_bonds, check_row, unchecked_row
from allsat2._types.stream import BlockSource
from allsat2.plugin._backend import Problem


@contextlib.contextmanager
def blaming(name: str) -> Iterator[None]:
    try:
        yield
    except (AllSatError, MemoryError):
        raise
    except PLUGIN_FAULTS as error:
        # As a failure, it would let the memory choose another backend.
        if isinstance(error, RuntimeError) and "can't start new thread" in str(error):
            raise MemoryError from error
        raise BackendError(f"the backend {name} failed: {describe(error)}") from error


def require_possible(name: str, count: object, problem: Problem) -> None:
    if problem.weights is not None:
        from fractions import Fraction

        if type(count) not in (int, Fraction):
            raise ImpossibleCountError(f"the backend {name} gave a weight that is no Fraction")
    elif type(count) is not int or not 0 <= count <= 1 << len(problem.variables):
        width = len(problem.variables)
        raise ImpossibleCountError(
            f"the backend {name} gave an impossible count for {width} variables"
        )


def as_blocks(name: str, items: Iterable[str | Row | Block], problem: Problem) -> BlockSource:
    with blaming(name):
        try:
            for item in items:
                if not isinstance(item, Block):
                    yield RowList([_as_row(name, item, problem)], problem.formula.projection)
                elif len(item):
                    yield item
                problem.check()
        finally:
            if isinstance(items, Generator):
                items.close()
    return None


def _as_row(name: str, item: str | Row, problem: Problem) -> Row:
    projection = problem.formula.projection
    try:
        if isinstance(item, Row):
            row = unchecked_row(item.pattern, projection, as_bonds(item.implies, item.equal))
            if not isinstance(item.variables, range) and item != row:
                raise InputError("its variables are not those of the problem")
        else:
            row = unchecked_row(item, projection)
        check_row(row, len(problem.variables))
        if "w" in row.pattern and not problem.wildcards:
            raise InputError("it has wildcards, which were not asked for")
    except InputError as error:
        raise BackendError(f"the backend {name} gave a bad row: {error}") from None
    return row
