"""PySAT as the kernel's oracle. `bindings/python_oracle.hpp` has the other side."""

import sys
from collections.abc import Callable

import _allsat2_tuning as _tuning
from allsat2 import Formula, UnsupportedError, plugin

DEFAULT_SOLVER = "minisat22"


class KernelSolver:
    """Blocks each branch that it refutes by a clause, so that it never searches it again.

    PySAT is imported only when the kernel first asks, as many formulas never need it.
    """

    def __init__(self, check: Callable[[], None], name: str = DEFAULT_SOLVER) -> None:
        self._check = check
        self._name = name

    def load(self, flat: bytes, spare: int) -> None:
        """The kernel uses no variable from `spare` on."""
        self._formula = Formula.from_flat(memoryview(flat).cast("i"))
        self._idle_clause = [-spare, -spare - 1]
        self._start_over()

    def ask(
        self, assumptions: list[int], most_conflicts: int
    ) -> tuple[bool | None, list[int], int, int]:
        if self._blocks_left == 0:
            self._start_over()
        if self._conflicts_to_padding is not None:
            most_conflicts = min(most_conflicts, self._conflicts_to_padding)
        attempt = self._oracle.attempt(assumptions, most_conflicts)
        if attempt.satisfiable is False:
            self._oracle.add_clause([-literal for literal in attempt.literals])
            self._blocks_left -= 1
        if self._conflicts_to_padding is not None:
            self._conflicts_to_padding -= attempt.conflicts
            if self._conflicts_to_padding <= 0:
                self._pad()
        return attempt

    def learn(self, clause: list[int]) -> None:
        self._oracle.add_clause(clause)

    def _start_over(self) -> None:
        """PySAT cannot remove blocking clauses, so a new solver keeps the memory bounded."""
        self._oracle = plugin.Oracle(self._formula, self._check, self._name)
        self._blocks_left = _blocks_before_renewal(self._formula)
        is_forgetful = self._name == DEFAULT_SOLVER and len(self._formula) < _tuning.PADDED_CLAUSES
        self._conflicts_to_padding = _tuning.CONFLICTS_BEFORE_PADDING if is_forgetful else None

    def _pad(self) -> None:
        """At each call MiniSat cuts its learnt clauses to a third of the given ones.

        So on a small formula it would forget nearly all. Only idle clauses can stop that.
        """
        for _ in range(_tuning.PADDED_CLAUSES - len(self._formula)):
            self._oracle.add_clause(self._idle_clause)
        self._conflicts_to_padding = None


def _blocks_before_renewal(formula: Formula) -> int:
    return max(_tuning.LEAST_BLOCKS_BEFORE_RENEWAL, len(formula))


def require_repeatable_models() -> None:
    """For a shard of a search that follows MiniSat's models."""
    if sys.platform == "win32":
        raise UnsupportedError(
            "on Windows, PySAT's MiniSat may find other models in each run, so shards of this "
            "search could overlap; list the rows whole"
        )


def build_of_pysat() -> str:
    """For the tag of a search that follows PySAT's models. Another build may find others."""
    import platform

    import pysat

    return f"pysat-{pysat.__version__}-{platform.system()}-{platform.machine()}".lower()
