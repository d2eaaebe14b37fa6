"""Blocks whole cubes, and has the 2-CNF backend list the models under each.

Of each SAT model, the kernel's cube tree keeps just enough literals to leave a 2-CNF.
"""

from collections.abc import Iterator
from typing import Any

from allsat2 import BackendError, Row
from allsat2.plugin import Block, Cursor, NoSuchRowError, Problem
from allsat2_plugins._native.blocks import join_small
from allsat2_plugins.blocking.walk import CubeWalk


def rows_by_handoff(problem: Problem, solver: str, engine: Any) -> Iterator[str | Row | Block]:
    walk = CubeWalk(problem, solver)
    while walk.two_cnf is not None:
        yield from engine.rows(problem.subproblem(walk.two_cnf))
        walk.advance()


class CubeCursor(Cursor):
    """A place in the same rows: a cube, and a place under it. A cube is a leaf of size 0."""

    subtrees_per_shard = 8  # A skip costs a SAT call.

    def __init__(self, problem: Problem, solver: str, engine: Any) -> None:
        self._problem = problem
        self._engine = engine
        self._walk = CubeWalk(problem, solver)
        self._opened: Cursor | None = None
        self.size = self._walk.size

    @property
    def pattern(self) -> str | None:
        return None if self._walk.two_cnf is None else self._inner().pattern

    def seek(self, pattern: str | None) -> None:
        self._opened = None
        self._walk.seek(None if pattern is None else self._as_model(pattern))
        if pattern is not None:
            self._inner().seek(pattern)

    def skip(self, size: int) -> None:
        self.skip_many(size, 1)

    def skip_many(self, size: int, times: int) -> int:
        """Unlike the default, this opens no cursor under the cubes that it passes."""
        for done in range(times):
            self._opened = None
            if not self._walk.advance(size):
                return done
        return times

    def rows(self, stop: str | None) -> Iterator[str | Row | Block]:
        end = None if stop is None else self._as_model(stop)
        while self._walk.two_cnf is not None and (end is None or not self._walk.holds(end)):
            yield from self._inner().rows(None)
            self.skip(0)

    def rows_in_bulk(self, stop: str | None) -> Iterator[str | Row | Block]:
        return join_small(self.rows(stop))

    def _inner(self) -> Cursor:
        """The cursor in the rows under the current cube."""
        if self._opened is None:
            self._opened = self._engine.cursor(self._problem.subproblem(self._walk.two_cnf or b""))
        if self._opened is None:
            raise BackendError("the 2-CNF backend cannot split its search; use one job")
        return self._opened

    def _as_model(self, pattern: str) -> list[int]:
        """A sign for each variable. The cube tree reads only those where the row has a 0 or 1."""
        if len(pattern) != len(self._problem.variables):
            raise NoSuchRowError
        signs = [-1] * self._problem.formula.num_vars
        for variable, symbol in zip(self._problem.variables, pattern, strict=True):
            signs[variable - 1] = 1 if symbol == "1" else -1
        return signs
