"""The rows of one run: all or a shard, from the start or from a given row, in one job or many."""

import contextlib
import functools
import itertools
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any, cast

from allsat2._engine.answers import answer_compiled, bids_for
from allsat2._engine.compiled import Compiled, with_hash_of
from allsat2._engine.parts import Pacer, Shard, shard_parts
from allsat2._engine.question import Question, header_for, known_answer, settings_of
from allsat2._io.format import Format
from allsat2._support.arguments import as_count
from allsat2._support.errors import (
    InputError,
    NoSuchRowError,
    TimeLimitError,
    warn,
    warn_of_no_effect,
)
from allsat2._types.block import Block, RowList, first_models, head
from allsat2._types.formula import origins_of_formula
from allsat2._types.row import Row
from allsat2._types.stream import BlockSource, RowStream, listen_for_format, with_origins
from allsat2.plugin._backend import Backend, Problem
from allsat2.plugin._cursor import Cursor
from allsat2.plugin._guard import as_blocks, blaming
from allsat2.plugin._race import first_to_stand


class Listing:
    """A question about rows, with its backend chosen. One that has `begun` them keeps them."""

    def __init__(
        self,
        question: Question,
        wildcards: bool = False,
        shard: Any = None,
        begun: str = "",
        *,
        needs_hash: bool = True,
    ) -> None:
        """Only a row file `needs_hash`, which takes long for the cliques of a sparse graph."""
        self._settings = settings_of(question)
        self._origins = origins_of_formula(question.formula)
        is_selected = bool(question.only or question.size)
        if wildcards and is_selected:
            warn_of_no_effect("--wildcards (wildcards=True)", "rows of selected models have none")
        self.problem = question.problem("rows", bool(wildcards) and not is_selected, whole=True)
        self._backend, self._engine = _lister(question, self.problem, begun)
        self._shard = _as_shard(shard)
        self._in_parallel = self._settings.jobs > 1 or self._settings.executor is not None
        self._format: Format | None = None
        # A shard's header names the search, so the cursor must be opened before it is written.
        self._unused_cursor: Cursor | None = None
        search = None
        if self._shard:
            with blaming(self._backend.name):
                self._unused_cursor = self._open_cursor()
                search = self._search(self._unused_cursor)
        self.has_cursor = self._unused_cursor is not None  # only known of a shard
        header = header_for(
            question,
            self._backend,
            wildcards=self.problem.wildcards,
            shard=self._shard,
            search=search,
        )
        is_spared = not needs_hash and question.formula.edges is not None
        self.header = header if is_spared else with_hash_of(question.formula, header)

    def stream(
        self, limit: int | None = None, blocks: BlockSource | None = None, models: int | None = None
    ) -> RowStream:
        """At most `limit` rows, with at most so many `models`."""
        blocks = blocks or self.blocks()
        if limit is not None:
            blocks = _limited(blocks, as_count(limit, "limit"), len, head)
        if models is not None:
            blocks = _limited(blocks, models, lambda block: block.count(), first_models)
        stream = RowStream(self.header, blocks, self._settings.deadline)
        listen_for_format(stream, self._note_format)
        return with_origins(stream, self._origins)

    def blocks(self, start: str | None = None) -> BlockSource:
        """With `start`, the rows from that one on; `NoSuchRowError` if it does not come."""
        # Called at once, so that an engine can reject its options before anything is written.
        with blaming(self._backend.name):
            rows = self._engine.rows(self.problem)
        if self._in_parallel or self._shard or start is not None:
            rows = self._in_parts(rows, start)
        return as_blocks(self._backend.name, rows, self.problem)

    def _note_format(self, format: Format) -> None:
        self._format = format

    def _search(self, cursor: Cursor | None) -> str | None:
        if cursor is not None:
            return cursor.search
        return self._engine.search(self.problem) if "search" in self._backend.capabilities else None

    def _open_cursor(self) -> Cursor | None:
        cursor, self._unused_cursor = self._unused_cursor, None
        if cursor is None and "cursor" in self._backend.capabilities:
            cursor = self._engine.cursor(self.problem)
        return cursor

    def _in_parts(self, all_rows: Any, start: str | None) -> Iterator[str | Row | Block]:
        """One cursor, the scout, skips ahead and marks out parts. Others list them."""
        name, problem, shard = self._backend.name, self.problem, self._shard
        scout = self._open_cursor()
        if scout is None:
            warn(f"{name} cannot split this search, so it goes through all rows, in one job")
            yield from _by_filtering(as_blocks(name, all_rows, problem), shard, start)
            return
        scout.seek(start)
        pacer = Pacer(scout)
        parts = shard_parts(scout, shard, start) if shard else pacer.parts()
        if self._in_parallel:
            from allsat2._engine.parallel import list_in_parallel
            from allsat2.plugin._pool import Pool

            with Pool(problem.jobs, self._settings.executor, scout.releases_gil) as pool:
                yield from list_in_parallel(
                    name, problem, scout.search, pool, parts, pacer, lambda: self._format
                )
        elif shard:
            cursor: Cursor = self._engine.cursor(problem)
            for part in parts:
                cursor.seek(part.start)
                yield from cursor.rows(part.stop)
                part.require_reached(cursor)
        else:
            yield from scout.rows(None)


def _lister(question: Question, problem: Problem, begun: str) -> tuple[Backend, Any]:
    """With its engine. Selected rows that nobody lists come from a diagram."""
    if (known := known_answer(question)) is not None and question.size:
        return _FromDiagram(lambda: known).as_backend(known.header.backend, {})
    entrants = bids_for(question, problem)
    bid, engine = first_to_stand([x for x in entrants if x.backend.name == begun] or entrants)
    if bid.walker is None:
        return bid.backend, engine
    compilers = [other for other in entrants[entrants.index(bid) :] if other.walker]
    lister = _FromDiagram(lambda: answer_compiled(question, compilers))
    return lister.as_backend(bid.backend.name, bid.backend.options)


class _FromDiagram:
    """An engine that compiles when the first row, or a shard's tag, is wanted. It has no cursor."""

    def __init__(self, compiled: Callable[[], Compiled]) -> None:
        self._compiled = functools.cache(compiled)

    def as_backend(self, name: str, options: Mapping[str, str]) -> tuple[Backend, Any]:
        can = {"rows", "search"}
        record = Backend(name=name, description="", capabilities=can, load=object, options=options)
        return record, self

    def rows(self, problem: Problem) -> Iterator[Block]:
        yield from self._compiled().rows(problem.check)

    def search(self, problem: Problem) -> str:
        return self._compiled().walker(problem.check).search(problem.check)


def _as_shard(shard: Any) -> Shard | None:
    if shard is None:
        return None
    numbers = [as_count(x, "shard") for x in shard] if isinstance(shard, tuple | list) else []
    if len(numbers) != 2 or not 1 <= numbers[0] <= numbers[1]:
        raise InputError("shard must be a pair (i, n), with i from 1 to n")
    return numbers[0], numbers[1]


def _by_filtering(
    blocks: Iterable[Block], shard: Shard | None, start: str | None
) -> Iterator[Block]:
    """Without a cursor, rows are dealt to the shards in turn, and dropped until `start` comes."""
    index, shards = shard or (1, 1)
    turns = itertools.cycle(range(1, shards + 1))
    has_started = start is None
    for block in blocks:
        rows = []
        for row in block:
            if next(turns) == index and (has_started or row.pattern == start):
                has_started = True
                rows.append(row)
        yield RowList(rows, block.projection)
    if not has_started:
        raise NoSuchRowError


def _limited(
    blocks: BlockSource,
    limit: int,
    measure: Callable[[Block], int],
    cut: Callable[[Block, int], Block],
) -> BlockSource:
    """It looks one row further than the limit, to know whether there is more."""
    with contextlib.closing(blocks):
        try:
            while (size := measure(block := next(blocks))) <= limit:
                limit -= size
                yield block
            if limit:
                yield cut(block, limit)
        except StopIteration as end:
            return cast(str | None, end.value)
        except TimeLimitError:
            if limit:
                raise
    return "limit"
