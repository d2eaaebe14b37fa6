"""Asks a backend's diagram what a sample does not, and looks for answers that contradict."""

import random
from collections.abc import Iterator
from typing import NamedTuple

from allsat2 import Space
from allsat2_conformance._fault import Fault, show

# So many ranks and variables are tried; fewer where each model is long.
_MOST_TRIES, _SYMBOLS_IN_TRIES = 4, 10_000
_MOST_BITS_OF_COUNTS = 1 << 20


class Probe(NamedTuple):
    """The numbers are for the judge to compare with the truth. `true_counts` may be left out."""

    models: int
    true_counts: dict[int, int]
    fault: Fault | None


def probe(space: Space) -> Probe:
    if not space:
        return Probe(0, {}, None)
    is_small = len(space.variables) * space.count.bit_length() <= _MOST_BITS_OF_COUNTS
    true_counts = space.true_counts() if is_small else {}
    doubt = next(_contradictions(space, true_counts), None)
    return Probe(space.count, true_counts, Fault("diagram", doubt) if doubt else None)


def _contradictions(space: Space, true_counts: dict[int, int]) -> Iterator[str]:
    chance = random.Random(0)
    width = len(space.variables)
    tries = min(_MOST_TRIES, 1 + _SYMBOLS_IN_TRIES // (1 + width))
    variables = chance.sample(space.variables, min(tries, width))
    for rank in {0, space.count - 1, *(chance.randrange(space.count) for _ in range(tries))}:
        model = space[rank]
        if model not in space or space.index(model) != rank:
            yield f"rank_of does not undo models_at for {show(model)}"
        flipped = chance.choice(variables or [0])
        other = [-x if abs(x) == flipped else x for x in model]
        number = space.index(other) if other in space else None
        if number is not None and (not 0 <= number < space.count or space[number] != other):
            yield f"rank_of gives {show(other)} the number of another model"
    for variable in variables:
        sides = {literal: space.given([literal]) for literal in (variable, -variable)}
        if sum(side.count for side in sides.values()) != space.count:
            yield f"the models given {variable} and given {-variable} do not add up to all"
        if true_counts and true_counts[variable] != sides[variable].count:
            yield f"true_counts and given disagree on variable {variable}"
        for literal, side in sides.items():
            for model in (side[0], side[-1]) if side else ():
                if literal not in model or model not in space:
                    yield f"{show(model)} is among the models given {literal}"
    forced = [v if ones else -v for v, ones in true_counts.items() if ones in (0, space.count)]
    if true_counts and forced != space.backbone():
        yield "true_counts and log_shares disagree on the backbone"
