"""A plain count on many workers: the sum over cubes, each counted with a cache of its own."""

import collections
import functools
import heapq
from array import array

import _allsat2_tuning as _tuning
from allsat2._engine.answers import answer_count
from allsat2._engine.question import Question, Settings
from allsat2._types.answer import Answer, weakest
from allsat2._types.formula import Formula, literals_of
from allsat2._types.simplify import simplify
from allsat2.plugin._backend import Problem
from allsat2.plugin._pool import Pool


def count_on_executor(problem: Problem, settings: Settings) -> Answer:
    count_cube = functools.partial(_count_cube, Settings(settings.backend, settings.options))
    answers: list[Answer] = []
    with Pool(settings.jobs, settings.executor, in_threads=True) as pool:
        cubes = _split_into_cubes(problem, pool.size * _tuning.CUBES_FOR_A_WORKER)
        counted = pool.map(count_cube, cubes, problem.check, ahead=len(cubes))
        while len(answers) < len(cubes):
            problem.report(f"{len(answers)} of {len(cubes)} parts")
            answers.append(next(counted))
    counts, backends, guarantees = zip(*answers, strict=True)
    names = sorted(set("+".join(backends).split("+")))
    return Answer(sum(counts), "+".join(names), weakest(guarantees))


def _split_into_cubes(problem: Problem, wanted: int) -> list[Formula]:
    """Keep splitting the cube with the most clauses left, on its busiest variable."""
    shown = set(problem.variables)
    heap = [(0, 0, problem.formula)]  # by the clauses left, and then by age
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
        for age, literal in enumerate((-pivot, pivot), 2 * step):
            with_unit = problem.subproblem(literals_of(formula) + array("i", [literal, 0]))
            cube = simplify(with_unit.formula, problem.check)
            heapq.heappush(heap, (-sum(len(clause) > 1 for clause in cube), age, cube))
    return final + [formula for _, _, formula in sorted(heap)]


def _count_cube(settings: Settings, cube: Formula) -> Answer:
    question = Question(cube, None, (), settings)
    answer = answer_count(question, question.problem("count"))
    assert isinstance(answer, Answer)
    return answer
