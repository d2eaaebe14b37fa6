"""§7.3 as it stands: find a model, inflate it to a row, block the row. The kernel has no part."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

from allsat2.plugin import Oracle, Problem, compact


def inflated_rows(problem: Problem, solver: str) -> Iterator[str]:
    problem = replace(problem, formula=compact(problem.formula))
    oracle = Oracle(problem.formula, problem.check, solver)
    inflater = _Inflater(problem)
    while (model := oracle.find_model()) is not None:
        cube = inflater.inflate(model)
        symbols = {abs(literal): "1" if literal > 0 else "0" for literal in cube}
        yield "".join(symbols.get(variable, "2") for variable in problem.variables)
        if not cube:
            return
        oracle.add_clause([-literal for literal in cube])


class _Inflater:
    """Drops literals from models for as long as every clause stays satisfied.

    The blocking clauses count too. Without them a row would hold only models, but could overlap
    an earlier row. Hidden variables keep their values, and so serve all of the row's models.
    """

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._clauses_with: dict[int, list[int]] = defaultdict(list)
        self._num_clauses = len(problem.formula)
        for index, clause in enumerate(problem.formula):
            problem.check()
            for literal in set(clause):
                self._clauses_with[literal].append(index)
        # For each literal, the earlier rows that it rules out, as the bits of one integer.
        self._rows_against: dict[int, int] = defaultdict(int)
        self._num_rows = 0

    def inflate(self, model: list[int]) -> list[int]:
        """The literals that make the next row."""
        # The solver leaves out the last variables if it has never seen them.
        model += [-v for v in range(len(model) + 1, self._problem.formula.num_vars + 1)]
        support = [0] * self._num_clauses  # for each clause, its number of true literals
        for literal in model:
            self._problem.check()
            for index in self._clauses_with.get(literal, ()):
                support[index] += 1

        shown = [model[variable - 1] for variable in self._problem.variables]
        # A literal can go if the kept ones before it and all after it rule out every earlier row.
        ruled_out_by_rest = [0]
        for literal in reversed(shown):
            ruled_out_by_rest.append(ruled_out_by_rest[-1] | self._rows_against.get(literal, 0))
        all_rows = ruled_out_by_rest.pop()

        cube = []
        ruled_out = 0
        for literal in shown:
            self._problem.check()
            clauses = self._clauses_with.get(literal, ())
            stays_disjoint = (ruled_out | ruled_out_by_rest.pop()) == all_rows
            if stays_disjoint and all(support[index] > 1 for index in clauses):
                for index in clauses:
                    support[index] -= 1
            else:
                cube.append(literal)
                ruled_out |= self._rows_against.get(literal, 0)

        for literal in cube:
            self._rows_against[-literal] |= 1 << self._num_rows
        self._num_rows += 1
        return cube
