import itertools
from collections.abc import Iterator

from allsat2.plugin import Backend, Problem, hookimpl


class TruthTable:
    def rows(self, problem: Problem) -> Iterator[str]:
        clauses = list(problem.formula)
        for bits in itertools.product("01", repeat=problem.formula.num_vars):
            problem.check()
            model = {v if bit == "1" else -v for v, bit in enumerate(bits, 1)}
            if all(model.intersection(clause) for clause in clauses):
                yield "".join(bits)


@hookimpl
def allsat2_backends() -> Iterator[Backend]:
    yield Backend(
        name="truth-table",
        description="tries every assignment",
        capabilities={"rows", "cnf"},
        load=TruthTable,
    )
