"""The paths of a binary decision diagram (§7.2), built by CUDD in the order of the variables."""

import itertools
from collections.abc import Iterator

from dd import cudd

import _allsat2_tuning as _tuning
from allsat2 import Formula
from allsat2.plugin import Problem
from allsat2_plugins._counters.children import child_for

_ROWS_IN_MESSAGE = 256
_in_child: list[Iterator[str]] = []  # the paths that are still to come


def rows(problem: Problem) -> Iterator[str]:
    if problem.formula.num_vars <= _tuning.MOST_BDD_VARIABLES_HERE:
        yield from _paths(problem.formula)
        return
    with child_for("bdd", problem) as child:
        child.call(_start, problem.formula, check=problem.check)
        while patterns := child.call(_next_patterns, check=problem.check):
            yield from patterns


def _start(formula: Formula) -> None:
    _in_child[:] = [_paths(formula)]


def _next_patterns() -> list[str]:
    return list(itertools.islice(_in_child[0], _ROWS_IN_MESSAGE))


def _paths(formula: Formula) -> Iterator[str]:
    shown = formula.columns
    used = sorted({abs(literal) for clause in formula for literal in clause})
    manager = cudd.BDD(initial_cache_size=_tuning.BDD_CACHE_SLOTS)
    manager.configure(reordering=False)
    manager.declare(*map(str, used))
    function = manager.true
    # From the bottom up, which keeps the diagrams on the way small.
    for clause in sorted(formula, key=lambda clause: -min(map(abs, clause), default=0)):
        if set(clause).isdisjoint(-literal for literal in clause):  # not a tautology
            function &= ~manager.cube({str(abs(x)): x < 0 for x in clause})
    function = manager.exist(set(map(str, set(used).difference(shown))), function)

    stack: list[tuple[cudd.Function, dict[int, str]]] = [(function, {})]
    while stack:
        node, path = stack.pop()
        if node == manager.true:
            yield "".join(path.get(variable, "2") for variable in shown)
        elif node != manager.false:
            for symbol, child in (("1", node.high), ("0", node.low)):
                stack.append((~child if node.negated else child, path | {int(node.var): symbol}))
