"""Walks the kernel's cube tree from leaf to leaf, with a SAT solver and blocking clauses.

The tree decides variables until what is left is a 2-CNF. A cube is the decisions down to a leaf.
"""

from allsat2.plugin import NoSuchRowError, Oracle, Problem
from allsat2_plugins._native._kernel import CubeSource

_LEAST_CLAUSES_BEFORE_RENEWAL = 500
_MOST_KEPT_LITERALS = 1 << 22


class CubeWalk:
    def __init__(self, problem: Problem, solver: str) -> None:
        self._problem = problem
        self._blocker = _Blocker(problem, solver)
        self._tree: CubeSource | None = None
        # Models that lie in a second branch, by its depth. Each saves a call when its turn comes.
        self._kept: dict[int, list[int]] = {}
        self.two_cnf: bytes | None = None
        """What is left under the current cube; None after the last."""
        # The first model. It orders the branches, and so makes the tree the same in every run.
        self._reference = self._blocker.oracle.find_model()
        if self._reference is not None:
            formula = problem.formula
            self._tree = CubeSource(
                formula.num_vars, formula.flat, formula.projection, problem.check, self._reference
            )
            self.two_cnf = self._tree.descend(self._reference)
        self.size = self._tree.size if self._tree else 0

    def holds(self, row: list[int]) -> bool:
        return self._tree is not None and self._tree.agrees_with(row)

    def seek(self, row: list[int] | None) -> None:
        """Go to the cube of a row, or to the first."""
        if self._tree is None or self._reference is None:
            if row is not None:
                raise NoSuchRowError
            return
        try:
            self._blocker.start_over(self._tree.seek(row or self._reference))
        except ValueError:
            raise NoSuchRowError from None
        self._kept.clear()
        self.two_cnf = self._tree.descend(row or self._reference)

    def advance(self, size: int = 0) -> bool:
        """Block this cube, with its subtree of at most `size`, and go to the next."""
        tree = self._tree
        if tree is None or self.two_cnf is None:
            return False
        self.two_cnf = None
        while self.two_cnf is None and (clause := tree.next_branch(size)):
            self._problem.check()
            self._blocker.block(clause)
            depth = len(clause)
            while self._kept and next(reversed(self._kept)) > depth:
                self._kept.popitem()
            # Staying under the open decisions makes neighbouring cubes come one after the other,
            # so that one short clause soon stands for all of them.
            oracle = self._blocker.oracle
            model = self._kept.pop(depth, None) or oracle.find_model(tree.open_decisions())
            if model is not None:
                self._descend(tree, model)
                size = 0  # The first cube of this branch is wanted, wherever it is.
        return self.two_cnf is not None

    def _descend(self, tree: CubeSource, model: list[int] | None) -> None:
        """Down to a cube, or into a first branch that turns out to have no model."""
        while model is not None:
            self.two_cnf = tree.descend(model)
            if self.two_cnf is not None:
                return
            decisions = tree.open_decisions()
            if len(self._kept) * len(model) < _MOST_KEPT_LITERALS:
                self._kept[len(decisions)] = model
            model = self._blocker.oracle.find_model(decisions)


class _Blocker:
    """Keeps the solver from slowing down under its blocking clauses.

    A clause from the cube tree subsumes every earlier one that is longer. PySAT cannot remove
    those, so now and then a new solver takes over with only the others.
    """

    def __init__(self, problem: Problem, solver: str) -> None:
        self._problem = problem
        self._solver = solver
        self._most_subsumed = max(_LEAST_CLAUSES_BEFORE_RENEWAL, 2 * len(problem.formula))
        self.start_over([])

    def start_over(self, needed: list[list[int]]) -> None:
        self.oracle = Oracle(self._problem.formula, self._problem.check, self._solver)
        self._needed = needed
        self._subsumed = 0
        for clause in needed:
            self.oracle.add_clause(clause)

    def block(self, clause: list[int]) -> None:
        while self._needed and len(self._needed[-1]) > len(clause):
            self._needed.pop()
            self._subsumed += 1
        self._needed.append(clause)
        if self._subsumed < self._most_subsumed:
            self.oracle.add_clause(clause)
        else:
            self.start_over(self._needed)
