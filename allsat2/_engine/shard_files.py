"""Has workers write the shards of a run into a folder, so that no row passes through the caller."""

import functools
from pathlib import Path

import _allsat2_tuning as _tuning
from allsat2._engine.listing import Listing
from allsat2._engine.question import Question, for_worker, settings_of
from allsat2._engine.resume import backend_of, read_progress
from allsat2._io.formats import RowFile
from allsat2._io.row_writer import RowWriter
from allsat2._io.scratch import scratch_for, without_dead_scratch
from allsat2._io.sink import Sink
from allsat2._support.arguments import as_count
from allsat2._support.errors import InputError
from allsat2._support.stopping import Stops
from allsat2._types.records import Summary
from allsat2.plugin._pool import Pool, check_dismissed

_MOST_SHARDS = 1_000_000


def write_shard_files(question: Question, wildcards: bool, folder: Path, shards: int) -> Summary:
    """Have each worker write a shard. One that is already complete is left as it is."""
    if not 1 <= as_count(shards, "shards") <= _MOST_SHARDS:
        raise InputError(f"shards must be at least 1, and at most {_MOST_SHARDS:,}")
    Listing(question, wildcards).blocks().close()  # Bad options fail here, not in each worker.
    folder.mkdir(parents=True, exist_ok=True)
    write = functools.partial(
        _write_shard, for_worker(question), wildcards, folder.resolve(), shards
    )
    settings = settings_of(question)
    summaries: list[Summary] = []
    with (
        without_dead_scratch(folder),
        Pool(settings.jobs, settings.executor, in_threads=False) as pool,
    ):
        written = pool.map(write, range(1, shards + 1), question.check, ahead=_tuning.SHARDS_AHEAD)
        while len(summaries) < shards:
            settings.report(f"{len(summaries)} of {shards} shards")
            summaries.append(next(written))
    return Summary(rows=sum(s.rows for s in summaries), count=sum(s.count for s in summaries))


def _write_shard(
    question: Question, wildcards: bool, folder: Path, shards: int, index: int
) -> Summary:
    """The file gets its name only when it is whole, so a task that is run twice does no harm."""
    path = folder / f"shard-{index:0{len(str(shards))}}-of-{shards}.jsonl"
    listing = Listing(question, wildcards, (index, shards), backend_of(path))
    progress = read_progress(path, listing.header, check_dismissed)
    if progress is not None and progress.summary.complete:
        return progress.summary
    with scratch_for(path) as scratch:
        return RowWriter(listing.stream(), Sink(scratch), RowFile, Stops()).run()
