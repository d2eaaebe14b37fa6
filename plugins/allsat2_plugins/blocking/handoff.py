"""Blocks whole cubes, and has the 2-CNF backend list the models under each.

Of each SAT model, the kernel's cube tree keeps just enough literals to leave a 2-CNF.
"""

from array import array
from collections.abc import Iterator
from typing import Any

from allsat2 import Row, UnsupportedError
from allsat2._types.formula import assemble
from allsat2.plugin import Block, Problem, choose_backend
from allsat2.plugin._cursor import Cursor, NoSuchRowError, open_cursor
from allsat2_plugins._native.blocks import join_blocks
from allsat2_plugins.blocking.walk import CubeWalk


def two_cnf_engine(problem: Problem) -> Any:
    """Raises BackendError if no other backend takes 2-CNF."""
    backend, engine = choose_backend(_remainder(problem, b""))
    if backend.name == "blocking":
        raise UnsupportedError("no other backend takes 2-CNF")
    return engine


def rows_by_handoff(problem: Problem, solver: str, engine: Any) -> Iterator[str | Row | Block]:
    walk = CubeWalk(problem, solver)
    while walk.two_cnf is not None:
        yield from engine.rows(_remainder(problem, walk.two_cnf))
        walk.advance()


class CubeCursor:
    """A place in the same rows: a cube, and a place in the rows under it."""

    releases_gil = False
    skips_for_evenness = 8

    def __init__(self, problem: Problem, solver: str, engine: Any) -> None:
        self._problem = problem
        self._engine = engine
        self._walk = CubeWalk(problem, solver)
        self._opened: Cursor | None = None

    @property
    def size(self) -> int:
        return self._walk.size

    @property
    def pattern(self) -> str | None:
        return None if self._walk.two_cnf is None else self._inner().pattern

    def seek(self, pattern: str | None) -> None:
        self._opened = None
        self._walk.seek(None if pattern is None else self._as_model(pattern))
        if pattern is not None:
            self._inner().seek(pattern)

    def skip(self, size: int, times: int) -> int:
        for done in range(times):
            self._opened = None
            if not self._walk.advance(size):
                return done
        return times

    def blocks(self, stop: str | None, bytes_ahead: int = 0) -> Iterator[Block]:
        end = None if stop is None else self._as_model(stop)
        while self._walk.two_cnf is not None and (end is None or not self._walk.holds(end)):
            yield from self._inner().blocks(None)
            self.skip(0, 1)

    def join(self, blocks: list[Block]) -> list[Block]:
        return join_blocks(blocks)

    def _inner(self) -> Cursor:
        if self._opened is None:
            assert self._walk.two_cnf is not None
            self._opened = open_cursor(self._engine, _remainder(self._problem, self._walk.two_cnf))
        assert self._opened is not None
        return self._opened

    def _as_model(self, pattern: str) -> list[int]:
        """Only its sign is read, and only where the row has a 0 or a 1."""
        if len(pattern) != len(self._problem.variables):
            raise NoSuchRowError
        signs = [-1] * self._problem.formula.num_vars
        for variable, symbol in zip(self._problem.variables, pattern, strict=True):
            signs[variable - 1] = 1 if symbol == "1" else -1
        return signs


def _remainder(problem: Problem, literals: bytes) -> Problem:
    formula = assemble(array("i", literals), problem.formula.num_vars, problem.formula.projection)
    return Problem(formula, wildcards=problem.wildcards, check=problem.check)
