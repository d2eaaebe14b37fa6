"""A count on an executor: the sum over cubes, each counted by a worker with a cache of its own."""

import collections
import contextlib
import heapq
from collections.abc import Mapping
from typing import Any

from allsat2._engine.answers import answer_count
from allsat2._engine.question import Question, Settings
from allsat2._types.formula import Formula, assemble, literals_of
from allsat2._types.simplify import simplify
from allsat2.plugin._backend import Problem
from allsat2.plugin._pool import Pool

_CUBES_FOR_EACH_WORKER = 8


def count_on_executor(problem: Problem, settings: Settings) -> tuple[int, str]:
    with contextlib.closing(Pool(settings.jobs, settings.executor, in_threads=True)) as pool:
        parts = _split(problem, pool.size * _CUBES_FOR_EACH_WORKER)
        futures = [pool.submit(_count, part, settings.backend, settings.options) for part in parts]
        answers: list[tuple[int, str]] = []
        for future in futures:
            problem.report(f"{len(answers)} of {len(parts)} parts")
            answers.append(pool.result(future, problem.check))
    return sum(count for count, _ in answers), "+".join(sorted({name for _, name in answers}))


def _count(formula: Formula, backend: str, options: Mapping[str, Any] | None) -> tuple[int, str]:
    return answer_count(Question(formula, None, (), Settings(backend=backend, options=options)))


def _split(problem: Problem, wanted: int) -> list[Formula]:
    """Keep splitting the part with the most clauses left, on its busiest variable."""
    shown = set(problem.variables)
    heap = [(0, 0, problem.formula)]
    final = []
    for step in range(1, wanted):
        if not heap:
            break
        _, _, formula = heapq.heappop(heap)
        busy = collections.Counter(abs(x) for clause in formula if len(clause) > 1 for x in clause)
        pivot = max(shown.intersection(busy), key=lambda v: (busy[v], -v), default=None)
        if pivot is None:
            final.append(formula)
            continue
        for literal in (pivot, -pivot):
            literals = literals_of(formula) + literals_of(Formula([[literal]]))
            part = simplify(assemble(literals, formula.num_vars, formula.projection), problem.check)
            left = sum(len(clause) > 1 for clause in part)
            heapq.heappush(heap, (-left, 2 * step + (literal > 0), part))
    return final + [formula for _, _, formula in sorted(heap)]
