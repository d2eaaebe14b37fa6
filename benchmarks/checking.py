"""`allsat2 verify` against the `allsat2 solve` that wrote the rows."""

import random

from benchmarks.measure import ALLSAT2, Bench, Table


def verify(bench: Bench) -> Table:
    table = Table("instance", "rows", "`solve`, s", "`verify`, s", "MB", "ratio")
    written, shuffled = bench.scratch / "rows.jsonl", bench.scratch / "shuffled.jsonl"
    # The assumption leaves about a tenth of the first instance's rows.
    for name, options in (
        ("40_1_10_15", []),
        ("40_1_10_15", ["--assume=-7"]),
        ("200_1_10_50000", []),
    ):
        path = bench.corpus / "table2" / f"{name}.cnf"
        solve = bench.process(ALLSAT2, "solve", path, *options, "-o", written)
        solve()
        header, *rows, summary = written.read_bytes().splitlines(keepends=True)
        random.Random(0).shuffle(rows)
        shuffled.write_bytes(b"".join([header, *rows, summary]))
        writing, checking = bench.medians(solve, bench.process(ALLSAT2, "verify", path, shuffled))
        ratio = checking.seconds / writing.seconds
        table.add(
            " ".join([name, *options]),
            len(rows),
            writing.seconds,
            checking.seconds,
            checking.megabytes,
            ratio,
        )
    return table


BENCHMARKS = [verify]
