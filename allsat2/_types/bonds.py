"""Bonds: what binds the `w` positions of a row (§6), in signed literals.

An `implies` is a head and a body: if the head is true, so is all of the body. An `equal` is a
leader and its followers, which all have one value. Bonds share no variable, except that a leader
may be in an `implies`; so their numbers of models multiply.
"""

import itertools
import math
from collections.abc import Collection, Iterator
from typing import NamedTuple

from allsat2._support.errors import InputError

Implication = tuple[int, tuple[int, ...]]


class Bonds(NamedTuple):
    implies: tuple[Implication, ...] = ()
    equal: tuple[tuple[int, ...], ...] = ()

    def check(self, wild: set[int]) -> None:
        """Make sure that exactly the variables `wild` are bound, and each part independently."""
        if not all(body for _, body in self.implies) or any(len(group) < 2 for group in self.equal):
            raise InputError("an `implies` needs a conclusion, and an `equal` two literals")
        implied = self._implied_variables()
        equated = [abs(literal) for group in self.equal for literal in group]
        for field, variables in (("implies", implied), ("equal", equated)):
            if len(set(variables)) < len(variables):
                raise InputError(f"a variable occurs twice in `{field}`")
        if {abs(literal) for group in self.equal for literal in group[1:]}.intersection(implied):
            raise InputError("of an `equal`, only the first variable may be in an `implies`")
        if stray := wild.symmetric_difference(implied + equated):
            raise InputError(
                f"variable {min(stray)} must be in `implies` or `equal` exactly if it is a w"
            )

    def model_count(self) -> int:
        choices = math.prod((1 << len(body)) + 1 for _, body in self.implies)
        return choices << len(self._free_leaders())

    def hold_in(self, model: set[int]) -> bool:
        implied = all(model.issuperset(body) for head, body in self.implies if head in model)
        return implied and all(len({x in model for x in group}) == 1 for group in self.equal)

    def cases(self) -> Iterator[set[int]]:
        """Disjoint sets of true literals that cover the bonds; what a set leaves out is free."""
        splits = [((-head,), (head, *body)) for head, body in self.implies]
        for choice in itertools.product(*splits):
            chosen = set(itertools.chain.from_iterable(choice))
            undecided = [lead for lead, *_ in self.equal if chosen.isdisjoint((lead, -lead))]
            for leaders in itertools.product(*((-lead, lead) for lead in undecided)):
                yield self._with_equals(chosen.union(leaders))

    def variables(self) -> set[int]:
        equated = (abs(literal) for group in self.equal for literal in group)
        return {*self._implied_variables(), *equated}

    def model_at(self, rank: int) -> set[int]:
        """The true literals of one of the `model_count` models.

        `rank` has a digit for each `implies`, then a bit for each leader outside them. With a body
        of k literals, a digit below 2^k gives their values under a false head; 2^k is a true head.
        """
        true: set[int] = set()
        for head, body in self.implies:
            rank, digit = divmod(rank, (1 << len(body)) + 1)
            holds = digit >> len(body)
            true.add(head if holds else -head)
            true.update(x if holds or digit >> at & 1 else -x for at, x in enumerate(body))
        true.update(x if rank >> at & 1 else -x for at, x in enumerate(self._free_leaders()))
        return self._with_equals(true)

    def rank_of(self, model: set[int]) -> int:
        """The inverse of `model_at`."""
        rank = sum((x in model) << at for at, x in enumerate(self._free_leaders()))
        for head, body in reversed(self.implies):
            bits = sum((x in model) << at for at, x in enumerate(body))
            rank = rank * ((1 << len(body)) + 1) + bits + (head in model)
        return rank

    def true_shares(self) -> dict[int, tuple[int, int]]:
        """For each literal, the share of the models in which it is true, as a fraction."""
        shares: dict[int, tuple[int, int]] = {}

        def give(literals: Collection[int], ones: int, total: int) -> None:
            """The numbers may be huge, so all literals get the same two pairs."""
            shares.update(dict.fromkeys(literals, (ones, total)))
            shares.update(dict.fromkeys((-x for x in literals), (total - ones, total)))

        give(self._free_leaders(), 1, 2)
        for head, body in self.implies:
            total = (1 << len(body)) + 1
            give([head], 1, total)
            give(body, total // 2 + 1, total)
        for lead, *followers in self.equal:
            shares |= dict.fromkeys(followers, shares[lead])
            shares |= dict.fromkeys((-other for other in followers), shares[-lead])
        return shares

    def given(self, literals: set[int]) -> "tuple[Bonds, set[int]] | None":
        """The bonds that are left, and the literals that have become true; None on a conflict."""
        true = self._with_equals(literals)
        implies = []
        for head, body in self.implies:
            if head in true:
                true.update(body)
            elif any(-literal in true for literal in body):
                true.add(-head)
            elif -head not in true and (rest := tuple(x for x in body if x not in true)):
                implies.append((head, rest))
        true = self._with_equals(true)
        if any(-literal in true for literal in true):
            return None
        equal = tuple(group for group in self.equal if true.isdisjoint((group[0], -group[0])))
        return Bonds(tuple(implies), equal), true

    def _with_equals(self, literals: set[int]) -> set[int]:
        """The literals, and those that an `equal` ties to them."""
        true = set(literals)
        for group in self.equal:
            for side in (group, [-literal for literal in group]):
                if not literals.isdisjoint(side):
                    true.update(side)
        return true

    def _implied_variables(self) -> list[int]:
        return [abs(literal) for head, body in self.implies for literal in (head, *body)]

    def _free_leaders(self) -> list[int]:
        implied = set(self._implied_variables())
        return [group[0] for group in self.equal if abs(group[0]) not in implied]


# A row without its variables: the pattern, and the bonds of its `w` positions.
Shape = tuple[str, Bonds]
