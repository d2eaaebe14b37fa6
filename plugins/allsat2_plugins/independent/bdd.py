"""The paths of a binary decision diagram (§7.2), built by CUDD in the order of the variables."""

import contextlib
import itertools
from collections.abc import Iterator

from dd import cudd

from allsat2 import Formula
from allsat2.plugin import Problem
from allsat2.plugin._process import Worker

# One step of CUDD cannot be interrupted. Beyond this size it can be long, and runs in a child.
_MOST_VARIABLES_HERE = 22
_CACHE_SLOTS = 1 << 12
_in_worker: list[Iterator[str]] = []


def rows(problem: Problem) -> Iterator[str]:
    if problem.formula.num_vars <= _MOST_VARIABLES_HERE:
        yield from _paths(problem.formula)
        return
    with contextlib.closing(Worker()) as worker:
        worker.call(problem.check, _start, problem.formula)
        while patterns := worker.call(problem.check, _next_patterns):
            yield from patterns


def _start(formula: Formula) -> None:
    _in_worker[:] = [_paths(formula)]


def _next_patterns() -> list[str]:
    return list(itertools.islice(_in_worker[0], 256))


def _paths(formula: Formula) -> Iterator[str]:
    shown = Problem(formula).variables
    used = sorted({abs(literal) for clause in formula for literal in clause})
    manager = cudd.BDD(initial_cache_size=_CACHE_SLOTS)
    manager.configure(reordering=False)
    manager.declare(*map(str, used))
    function = manager.true
    # From the bottom up, which keeps the diagrams on the way small.
    for clause in sorted(formula, key=lambda clause: -min(map(abs, clause), default=0)):
        function &= (
            ~manager.cube({str(abs(x)): x < 0 for x in clause})
            if _is_proper(clause)
            else manager.true
        )
    function = manager.exist(set(map(str, set(used).difference(shown))), function)

    stack: list[tuple[cudd.Function, dict[int, str]]] = [(function, {})]
    while stack:
        node, path = stack.pop()
        if node == manager.true:
            yield "".join(path.get(variable, "2") for variable in shown)
        elif node != manager.false:
            for symbol, child in (("1", node.high), ("0", node.low)):
                stack.append((~child if node.negated else child, path | {int(node.var): symbol}))


def _is_proper(clause: list[int]) -> bool:
    return set(clause).isdisjoint(-literal for literal in clause)
