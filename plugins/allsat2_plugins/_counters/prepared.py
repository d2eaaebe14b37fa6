"""A problem as every counter gets it (`cnf/count/countable.hpp`), and our counter on it."""

from __future__ import annotations

import weakref
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Literal, TypeAlias

from allsat2 import Formula
from allsat2.plugin import Diagram, Problem, RowDiagram
from allsat2_plugins._native import _kernel
from allsat2_plugins._native.diagram import KernelDiagram
from allsat2_plugins._native.memory import cache_bytes, most_diagram_bytes, within_the_machine
from allsat2_plugins._native.solver import KernelSolver
from allsat2_plugins._native.structure import without_dead_gates

Way: TypeAlias = Literal["count", "compile"]

# The counters in a race share the latest, as it can take seconds.
_latest: weakref.WeakKeyDictionary[Problem, tuple[Way, _kernel.Prepared, bool]]
_latest = weakref.WeakKeyDictionary()

# Tests set budgets and limits here; see `bindings/tuning.hpp`.
TUNING: dict[str, int] = {}


def prepare(problem: Problem, way: Way) -> Prepared | None:
    """Simplified within small budgets, unless more has been done. None if there is no model."""
    if (known := _latest.get(problem)) is not None and known[0] == way:
        return Prepared(problem, *known)
    problem.report("simplifying")
    check = problem.check
    formula = without_dead_gates(
        problem, (problem.weighed or ()) if way == "count" else problem.weighed
    )
    native = _kernel.prepare(
        formula.num_vars, formula.flat, formula.projection, check, KernelSolver(check), TUNING
    )
    return None if native is None else Prepared(problem, way, native, False)


def prepare_thoroughly(problem: Problem, way: Way) -> Prepared | None:
    prepared = prepare(problem, way)
    return None if prepared is None else prepared.refined()


def no_models(problem: Problem) -> Diagram:
    return RowDiagram([], problem.formula.projection, len(problem.variables))


@dataclass
class Prepared:
    problem: Problem
    way: Way
    native: _kernel.Prepared
    is_refined: bool

    def shared(self) -> Prepared:
        """From now on, `prepare` gives this."""
        _latest[self.problem] = self.way, self.native, self.is_refined
        return self

    def refined(self, spent: int = 0, check: Callable[[], None] | None = None) -> Prepared:
        """Simplified within large budgets, and without the projection as far as it is needless.

        They grow with the steps that a search has `spent` in vain.
        """
        if self.is_refined:
            return self
        self.problem.report("simplifying")
        check = check or self.problem.check
        native = self.native.refined(spent, check, KernelSolver(check), TUNING)
        return Prepared(self.problem, self.way, native, True).shared()

    def is_puzzle(self) -> bool:
        return self.native.is_puzzle(self.problem.check)

    def count_within(self, steps: int, weights: Sequence[int] = ()) -> int | None:
        """`weights` are the numbers of `whole_weights`."""
        return self._count(steps, weights, self._check)

    def count(
        self, check: Callable[[float], None] | None = None, weights: Sequence[int] = ()
    ) -> int:
        """`check` is called every few milliseconds, with about the share that is done."""
        number = self._count(None, weights, (lambda _, done: check(done)) if check else self._check)
        assert number is not None
        return number

    def compile_within(self, steps: int) -> Diagram | None:
        return self._compile(steps)

    def compile(self) -> Diagram:
        diagram = self._compile(None)
        assert diagram is not None
        return diagram

    def to_dimacs(self) -> str:
        """For other counters. It has models, and lacks unit clauses and `native.free` variables."""
        native = self.native
        counted = range(1, native.counted + 1) if native.counted < native.num_vars else None
        flat = memoryview(native.flat()).cast("i")
        return Formula.from_flat(flat, projection=counted).to_dimacs()

    def lift_circuit(self, text: bytes) -> Diagram:
        """The problem's diagram, from what d4 has compiled `to_dimacs` into."""
        native = self.native.read_nnf(text, most_diagram_bytes(), self.problem.check)
        return KernelDiagram(native, self.problem.formula.projection)

    def _count(
        self, steps: int | None, weights: Sequence[int], check: Callable[[int, float], None]
    ) -> int | None:
        room = cache_bytes(self.problem), most_diagram_bytes()
        return self.native.count(weights, *room, steps, check, TUNING)

    def _compile(self, steps: int | None) -> Diagram | None:
        def check(steps_so_far: int) -> None:
            self._check(steps_so_far)
            check_memory()

        room = cache_bytes(self.problem), most_diagram_bytes(is_a_try=steps is not None)
        with within_the_machine() as check_memory:
            native = self.native.compile(*room, steps, check, TUNING)
        return None if native is None else KernelDiagram(native, self.problem.formula.projection)

    def _check(self, steps: int, done: float = 0) -> None:
        self.problem.check()
        self.problem.report(f"components is working, {steps // 10**6:,} million steps")
