import heapq
from collections.abc import Iterable, Iterator
from fractions import Fraction

from allsat2.plugin import Backend, Cursor, NoSuchRowError, Problem, hookimpl


class Assignments(Cursor):
    """Counts in binary. A subtree of size k is the assignments that differ in the last k bits."""

    def __init__(self, problem: Problem) -> None:
        self.size = problem.formula.num_vars
        self._clauses = list(problem.formula)
        self._sizes = problem.size or range(self.size + 1)
        self._check = problem.check
        self.seek(None)

    @property
    def pattern(self) -> str | None:
        return self._pattern

    def seek(self, pattern: str | None) -> None:
        self._go_to_model_from(int(pattern or "0", 2))
        if pattern not in (None, self._pattern):
            raise NoSuchRowError

    def skip(self, size: int) -> None:
        self._go_to_model_from((self._number // 2**size + 1) * 2**size)

    def _go_to_model_from(self, first: int) -> None:
        for number in range(first, 2**self.size):
            self._check()
            bits = "".join(str(number >> place & 1) for place in reversed(range(self.size)))
            model = {v if bit == "1" else -v for v, bit in enumerate(bits, 1)}
            if bits.count("1") in self._sizes and all(map(model.intersection, self._clauses)):
                self._number, self._pattern = number, bits
                return
        self._pattern = None


class TruthTable:
    def rows(self, problem: Problem) -> Iterable[str]:
        yield from Assignments(problem).rows(stop=None)

    def cursor(self, problem: Problem) -> Cursor:
        return Assignments(problem)

    def best(self, problem: Problem, n: int) -> Iterable[str]:
        def cost(bits: str) -> Fraction:
            literals = (v if bit == "1" else -v for v, bit in enumerate(bits, 1))
            return sum(problem.costs.get(literal, 0) for literal in literals)

        return heapq.nsmallest(n, self.rows(problem), key=cost)


@hookimpl
def allsat2_backends() -> Iterator[Backend]:
    yield Backend(
        name="truth-table",
        description="tries every assignment",
        capabilities={"rows", "cursor", "best", "size", "cnf"},
        load=TruthTable,
    )
