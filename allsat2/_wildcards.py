"""What binds the `w` positions of a row (§6): `implies` and `equal`, in signed literals."""

import itertools
import math
from collections.abc import Iterator
from typing import NamedTuple

from allsat2._errors import InputError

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
        return all(
            head not in model or model.issuperset(body) for head, body in self.implies
        ) and all(len({literal in model for literal in group}) == 1 for group in self.equal)

    def cases(self) -> Iterator[set[int]]:
        """Disjoint sets of true literals that cover the bonds; what a set leaves out is free."""
        splits = [((-head,), (head, *body)) for head, body in self.implies]
        for choice in itertools.product(*splits):
            chosen = set(itertools.chain.from_iterable(choice))
            undecided = [lead for lead, *_ in self.equal if chosen.isdisjoint((lead, -lead))]
            for leaders in itertools.product(*((-lead, lead) for lead in undecided)):
                case = chosen.union(leaders)
                for lead, *followers in self.equal:
                    case.update(followers if lead in case else [-other for other in followers])
                yield case

    def _implied_variables(self) -> list[int]:
        return [abs(literal) for head, body in self.implies for literal in (head, *body)]

    def _free_leaders(self) -> set[int]:
        return {abs(group[0]) for group in self.equal}.difference(self._implied_variables())
