"""Draws numbers uniformly, and lets a diagram turn them into models. Only integers are involved."""

import itertools
from collections.abc import Iterable, Iterator

import _allsat2_tuning as _tuning
from allsat2 import InputError, Row, TooFewModelsError
from allsat2.plugin import Block, Diagram, Draw, PatternList, RowDiagram, memory_limit

_BYTES_FOR_A_DRAW = 150  # beside its pattern


def draw_from_diagram(diagram: Diagram, draw: Draw) -> Iterator[Block]:
    _require_enough(diagram.count(), draw)
    # The numbers are drawn in this thread, in order, so the sample does not depend on the jobs.
    return draw.map(diagram.models_at, _batches(_ranks(diagram.count(), draw), draw))


def draw_from_rows(
    blocks: Iterable[Block], projection: tuple[int, ...] | None, draw: Draw
) -> Iterator[Block]:
    """One pass over the rows, holding a sample of those so far and a stretch of new ones.

    After each stretch the sample is drawn afresh from all models so far. A draw that falls into
    the stretch is looked up there; one that falls before it is served by the old sample, which is
    as good as any. A stretch has more rows than the sample, so this costs less than a draw a row.
    """
    sample: list[str] = []
    total = 0
    size = _tuning.SAMPLES_IN_A_STRETCH * max(draw.n, draw.batch_size)
    for stretch in _stretches(_if_room(blocks, draw), size):
        new = RowDiagram(stretch, projection)
        total += new.count()
        ranks = [rank for batch in _batches(_ranks(total, draw), draw) for rank in batch]
        fresh = iter(new.models_at([rank for rank in ranks if rank < new.count()]).patterns())
        old = iter(sample)
        sample = [next(fresh if rank < new.count() else old) for rank in ranks]
    _require_enough(total, draw)
    step = draw.batch_size
    batches = (sample[start : start + step] for start in range(0, draw.n, step))
    return (PatternList(batch, projection, len(batch)) for batch in batches)


def _if_room(blocks: Iterable[Block], draw: Draw) -> Iterator[Block]:
    """Refuses a sample that cannot be held, as soon as there are the models for it."""
    most, total = None, 0
    for block in filter(None, blocks):
        if most is None:
            most = memory_limit() // (_BYTES_FOR_A_DRAW + len(next(iter(block.patterns()))))
        if draw.n > most and (not draw.distinct or (total := total + block.count()) > most):
            raise InputError(
                f"a sample of rows is held in memory, which has room for {most:,} of these "
                "models; draw fewer, or sample the formula itself"
            )
        yield block


def _require_enough(count: int, draw: Draw) -> None:
    if count < (draw.n if draw.distinct else min(draw.n, 1)):
        raise TooFewModelsError(count)


def _ranks(count: int, draw: Draw) -> Iterator[int]:
    """`draw.n` numbers below `count`, in random order; fewer if there are not so many."""
    if not draw.distinct:
        yield from (draw.below(count) for _ in range(draw.n if count else 0))
        return
    # The first steps of a Fisher-Yates shuffle, storing only the places that it has touched.
    moved: dict[int, int] = {}
    for place in range(min(draw.n, count)):
        chosen = place + draw.below(count - place)
        yield moved.get(chosen, chosen)
        moved[chosen] = moved.pop(place, place)


def _batches(ranks: Iterator[int], draw: Draw) -> Iterator[list[int]]:
    while batch := list(itertools.islice(ranks, draw.batch_size)):
        draw.check()
        yield batch


def _stretches(blocks: Iterable[Block], size: int) -> Iterator[list[Block]]:
    """Each has `size` rows, but the last. Blocks will not do: their sizes depend on the jobs."""
    stretch: list[Block] = []
    room = size
    for block in blocks:
        start = 0
        while start < len(block):
            taken = min(room, len(block) - start)
            stretch.append(block if taken == len(block) else _Slice(block, start, start + taken))
            start, room = start + taken, room - taken
            if room == 0:
                yield stretch
                stretch, room = [], size
    if stretch:
        yield stretch


class _Slice(Block):
    def __init__(self, block: Block, start: int, stop: int) -> None:
        super().__init__(block.projection)
        self._block, self._start, self._stop = block, start, stop

    def __len__(self) -> int:
        return self._stop - self._start

    def __iter__(self) -> Iterator[Row]:
        return itertools.islice(self._block, self._start, self._stop)

    def patterns(self) -> Iterable[str]:
        return itertools.islice(self._block.patterns(), self._start, self._stop)

    def count(self) -> int:
        patterns = list(self.patterns())
        if "w" in "".join(patterns):
            return super().count()
        return PatternList(patterns, self.projection).count()
