"""What a PySAT solver has been told. It cannot be asked, so it is written down."""

import itertools
from collections.abc import Iterable, Iterator

from allsat2._io.from_pysat import at_most
from allsat2._support.errors import UnsupportedError
from allsat2._types.formula import Formula, encoded


class Ledger:
    def __init__(self) -> None:
        self.clauses: list[list[int]] = []
        self.at_mosts: list[tuple[list[int], int]] = []
        self.xors: list[tuple[list[int], bool]] = []
        self.opaque: str | None = None
        """What the solver has that no clause here expresses."""

    @property
    def is_plain(self) -> bool:
        return not (self.at_mosts or self.xors or self.opaque)

    def formula(self, num_vars: int, more: Iterable[list[int]] = ()) -> Formula:
        """Everything as clauses; where that takes new variables, projected on the old ones."""
        if self.opaque:
            raise UnsupportedError(f"this solver has {self.opaque}; only enum_models can take that")
        plain = Formula([*self.clauses, *more], num_vars)
        if self.is_plain:
            return plain
        constrained = [literals for literals, _ in (*self.at_mosts, *self.xors)]
        own = Formula(constrained, plain.num_vars).num_vars
        fresh = itertools.count(own + 1)
        counters = [clause for pair in self.at_mosts for clause in at_most(*pair, fresh)]
        counters += [clause for pair in self.xors for clause in _parity(*pair, fresh)]
        return encoded([*plain, *counters], range(1, own + 1))


def _parity(literals: list[int], odd: bool, fresh: Iterator[int]) -> Iterator[list[int]]:
    so_far = next(fresh)
    yield [-so_far]
    for literal in literals:
        before, so_far = so_far, next(fresh)
        for first, second in itertools.product((1, -1), repeat=2):
            yield [first * before, second * literal, -first * second * so_far]
    yield [so_far if odd else -so_far]
