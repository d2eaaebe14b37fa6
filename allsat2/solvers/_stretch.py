"""A *stretch* is the part of a loop that allsat2 serves, while the real solver stays behind.

It lists the formula as it was before the loop, and skips the models that PySAT has given. Their
blocking clauses would spoil the rows.
"""

import itertools
import operator
import struct
import sys
from array import array
from collections.abc import Callable, Iterator

from allsat2._support.errors import AllSatError
from allsat2._types.block import Block, models_in
from allsat2._types.formula import Formula
from allsat2._types.row import Row
from allsat2._types.simplify import tidied
from allsat2.plugin._backend import Problem
from allsat2.plugin._guard import as_blocks
from allsat2.plugin._race import choose_backend
from allsat2.solvers._pace import Allowance, TooSlowError

_SIGN_BYTE = 3 if sys.byteorder == "little" else 0
_IS_NEGATIVE = bytes(byte >= 0x80 for byte in range(256))


class Stretch:
    """It keeps no model. Should the solver be used again, the same rows are listed once more."""

    def __init__(
        self,
        formula: Formula,
        assumptions: list[int],
        blocking_clauses: list[int],
        allowance: Allowance,
    ) -> None:
        """The formula has the assumptions as units. Each blocking clause has all its columns."""
        self.is_live = True
        """Whether it may go on. Any other use of the solver ends that."""
        self.is_exhausted = False
        self.is_given_back = False
        """Whether `models` have ended early, as our search has failed or was too slow."""
        self.assumptions = assumptions
        self._formula = tidied(formula)
        self._ranks = iter(range(1, sys.maxsize))
        self.models = self._new_models(blocking_clauses, allowance)

    @property
    def passed(self) -> int:
        """How many models of the rows have been given or skipped."""
        return sys.maxsize - 1 - operator.length_hint(self._ranks)

    def cubes(self) -> Iterator[list[int]]:
        """Cubes of just the models passed. Unless these were all, the last is the last model."""
        # After the last model, the assumptions are one such cube, unless some of them are hidden.
        if self.is_exhausted and set(map(abs, self.assumptions)).issubset(self._formula.columns):
            yield self.assumptions
        elif left := self.passed:
            for row in itertools.chain.from_iterable(self._blocks(_spend_freely)):
                yield from [row.literals()] if row.count < left else _first_models(row, left)
                if (left := left - row.count) <= 0:
                    return

    def models_passed(self) -> Iterator[list[int]]:
        if self.passed:
            yield from itertools.islice(models_in(self._blocks(_spend_freely)), self.passed)

    def _blocks(self, spend: Callable[[int], None]) -> Iterator[Block]:
        problem = Problem(self._formula, spend=spend)
        backend, engine = choose_backend(problem)
        return as_blocks(backend.name, engine.rows(problem), problem)

    def _blocks_within(self, allowance: Allowance) -> Iterator[Block]:
        try:
            for block in self._blocks(allowance.spend):
                yield block
                allowance.earn(block.count())
        except (TooSlowError, AllSatError, MemoryError):
            self.is_given_back = True
        else:
            self.is_exhausted = True

    def _new_models(self, blocking_clauses: list[int], allowance: Allowance) -> Iterator[list[int]]:
        """No Python code runs for each model here."""
        width = len(self._formula.columns)
        is_new: dict[tuple[bytes], int] = {}
        waiting: list[Block] = []  # `itertools.tee` would keep dozens of blocks.

        def for_lists() -> Iterator[Block]:
            for block in self._blocks_within(allowance):
                if not is_new:  # Many a search is given up before its first row.
                    is_new.update(dict.fromkeys(_values_of(blocking_clauses, width), 0))
                waiting.append(block)
                yield block

        pieces = (bits for block in iter(waiting.pop, None) for _, bits in block.model_bits())
        keys = itertools.chain.from_iterable(map(struct.Struct(f"{width}s").iter_unpack, pieces))
        return itertools.compress(models_in(for_lists()), map(is_new.get, keys, self._ranks))


def ends_in_whole_models(literals: list[int], start: int, width: int) -> bool:
    """Whether clauses begin at `start`, which each have all variables, in their order."""
    if start < 0 or (start > 0 and literals[start - 1] != 0):
        return False
    shape = [*range(1, width + 1), 0]
    return list(map(abs, literals[start:])) == shape * ((len(literals) - start) // len(shape))


def _spend_freely(steps: int) -> None:
    """A search that is repeated must be metered again, to take the same course."""


def _values_of(blocking_clauses: list[int], width: int) -> Iterator[tuple[bytes]]:
    """The models that they block, as `Block.model_bits` has them."""
    signs = array("i", blocking_clauses).tobytes()[_SIGN_BYTE::4].translate(_IS_NEGATIVE)
    return struct.iter_unpack(f"{width}sx", signs)


def _first_models(row: Row, how_many: int) -> Iterator[list[int]]:
    """Cubes of a row's first models. They come in the order of their don't-cares, read in binary.

    So for each 1 in the last model's number, a cube has those that first differ from it there.
    """
    cube = row.literals()
    free = [v for v, symbol in zip(row.variables, row.pattern, strict=True) if symbol == "2"]
    for variable, bit in zip(free, format(how_many - 1, f"0{len(free)}b"), strict=False):
        if bit == "1":
            yield [*cube, -variable]
        cube.append(variable if bit == "1" else -variable)
    yield cube
