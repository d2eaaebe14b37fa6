"""Runs whose rows go straight to files: resumable ones, and shards written by workers."""

import contextlib
import copy
import os
from pathlib import Path

from allsat2._engine.answers import RowRun
from allsat2._engine.question import Question, Settings
from allsat2._engine.resume import continuation, read_progress
from allsat2._io.row_writer import Writer
from allsat2._io.sink import PathSink
from allsat2._support.arguments import as_count
from allsat2._support.errors import InputError
from allsat2._support.signals import Stops
from allsat2._types.records import Summary
from allsat2.plugin._pool import Pool, check_dismissed


def resuming_writer(run: RowRun, path: Path, limit: int | None, stops: Stops) -> Writer | Summary:
    """A writer for what the file lacks, or its summary if that is nothing."""
    progress = read_progress(path, run.header, run.problem.check)
    if progress is None:
        return Writer(run.stream(run.blocks(), limit), PathSink(path), "jsonl", stops)
    if limit is not None and limit < progress.summary.rows:
        raise InputError(f"cannot resume {path}: it has more rows than the limit")
    if progress.summary.complete:
        return progress.summary
    blocks = continuation(path, progress, run.blocks)
    rows = run.stream(blocks, None if limit is None else limit - progress.summary.rows)
    return Writer(rows, PathSink(path, keep=progress.size), "jsonl", stops, progress.summary)


def write_shard_files(question: Question, wildcards: bool, folder: Path, shards: int) -> Summary:
    """Have each worker write a shard. One that is already complete is left as it is."""
    if as_count(shards, "shards") == 0:
        raise InputError("shards must be at least 1")
    settings = question.settings
    RowRun(question, wildcards).blocks().close()  # Bad options fail here, not in each worker.
    portable = copy.copy(question)
    portable.settings = Settings(backend=settings.backend, options=settings.options)
    folder.mkdir(parents=True, exist_ok=True)
    with contextlib.closing(Pool(settings.jobs, settings.executor, in_threads=False)) as pool:
        futures = [
            pool.submit(_write_shard, portable, wildcards, (index, shards), folder.resolve())
            for index in range(1, shards + 1)
        ]
        summaries: list[Summary] = []
        for future in futures:
            settings.report(f"{len(summaries)} of {shards} shards")
            summaries.append(pool.result(future, settings.deadline.check))
    return Summary(rows=sum(s.rows for s in summaries), count=sum(s.count for s in summaries))


def _write_shard(
    question: Question, wildcards: bool, shard: tuple[int, int], folder: Path
) -> Summary:
    """The file gets its name only when it is whole, so a task that is run twice does no harm."""
    index, shards = shard
    path = folder / f"shard-{index:0{len(str(shards))}}-of-{shards}.jsonl"
    run = RowRun(question, wildcards, shard)
    progress = read_progress(path, run.header, check_dismissed)
    if progress is not None and progress.summary.complete:
        return progress.summary
    scratch = folder / f".{path.name}.{os.urandom(6).hex()}"
    try:
        summary = Writer(run.stream(run.blocks(), None), PathSink(scratch), "jsonl", Stops()).run()
        scratch.replace(path)
    finally:
        scratch.unlink(missing_ok=True)
    return summary
