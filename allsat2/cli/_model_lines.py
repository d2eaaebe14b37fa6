"""Writes a given number of models, a line for each, and says if they were cut short."""

from collections.abc import Iterator

from allsat2.cli._supervisor import Supervisor


def write_models(pieces: Iterator[bytes], n: int, run: Supervisor) -> None:
    written = 0
    try:
        while (piece := run.stops.allowing(next, pieces, None)) is not None:
            run.write(piece)
            written += piece.count(b"\n")
            run.report(f"{written:,} of {n:,} models")
    except (KeyboardInterrupt, TimeoutError, MemoryError):
        if written:
            run.write(f"c incomplete: {written} of {n} models\n")
        raise
    run.write(b"")  # An empty result too replaces the -o file.
