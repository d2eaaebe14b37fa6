"""Whole commands on fault trees, circuits, parities and sums. Every answer is checked."""

import json
import math
import random
import shutil
from collections.abc import Callable, Iterator
from dataclasses import replace
from fractions import Fraction
from pathlib import Path
from typing import Any

from benchmarks.measure import ALLSAT2, Bench, Run, Table, once_if_slow, peer_figures, time_of

_NINE_DIGITS = Fraction(1, 10**8)
# By the key of the answer: our flags, and SCRAM's. It always finds cut sets too, so for the
# probability it is asked for the fewest.
_OF_A_TREE = {
    "probability": ("--weighted", "--probability true --limit-order 1"),
    "minimal": ("--minimal", "--limit-order 9999"),
    "minimal_up_to_3": ("--minimal --size 0-3", "--limit-order 3"),
}


def fault_trees(bench: Bench) -> Table:
    """The top event's probability, and the number of minimal cut sets, all and those of up to three
    events, against SCRAM 0.16.2 with its BDD. Both are whole processes. SCRAM has no way to count
    cut sets without writing them, which it does to the null device."""
    table = Table("case", "question", "allsat2, s", "SCRAM, s", "times faster")
    if not shutil.which("scram"):
        table.lacking = "This needs scram on the path."
        return table
    for path, known in _native(bench, "trees/"):
        for key in filter(known.__contains__, _OF_A_TREE):
            our_flags, scrams = (flags.split() for flags in _OF_A_TREE[key])
            ours, peer = bench.medians(
                _counting(bench, known[key], path, *our_flags),
                once_if_slow(bench.killed("scram", "--bdd", *scrams, "-o", "/dev/null", path), 3),
            )
            table.add(
                f"{path.stem}, {key.replace('_', ' ')}",
                key,
                time_of(ours),
                *peer_figures(ours, peer),
            )
    return table


def circuits(bench: Bench) -> Table:
    """The whole command on each AIGER file; on its Tseitin clauses, renumbered and shuffled, with
    all gates shown; and for all rows. Rows are cut off after the same time as counts."""
    table = Table("circuit", "AIGER, s", "Tseitin, s", "100 samples of that, s", "rows, s", "rows")
    for path, known in _native(bench, "circuits/"):
        clauses = bench.scratch / "tseitin.cnf"
        clauses.write_text(_shuffled_tseitin(path.read_text()))
        counts = (_counting(bench, known.get("count"), one) for one in (path, clauses))
        sampling = once_if_slow(bench.killed(ALLSAT2, "sample", clauses, "-n", "100"), 3)
        runs = bench.medians(*counts, sampling, _listing(bench, known.get("count"), path))
        table.add(path.stem, *map(time_of, runs), runs[-1].value or "")
    return table


def constraints(bench: Bench) -> Table:
    """The whole command, on small files that defeat a search on their clauses."""
    table = Table("question", "s")
    for name, rival in _small_questions(bench):
        table.add(name, time_of(*bench.medians(rival)))
    return table


def _small_questions(bench: Bench) -> Iterator[tuple[str, Callable[[], Run]]]:
    for name, (text, count) in {"150 parities": _parities(), "60 prices": _prices()}.items():
        (path := bench.scratch / name.split()[1]).write_text(text)
        yield f"{name}, count", _counting(bench, count, path)
        yield f"{name}, 100 samples", bench.killed(ALLSAT2, "sample", path, "-n", "100")
    small, budget = bench.hard / "small", bench.native / "small" / "budget20.opb"
    if not (small.exists() and budget.exists()):
        return
    likes = "--weights", small / "likes.csv", "--assume=q01"
    questions: list[Any] = [
        ("parity30", 2**15),
        ("parity60", 2**30),
        ("long-xor", 2**1999),
        ("exactly", math.comb(400, 99)),
        ("at-least-2", 2**300 - 301),
        ("likes", "0.619776993", *likes),
        ("plant", 511_758, "--minimal"),
        ("plant", 2, "--minimal", "--size=1"),
        ("hitting", 401, "--minimal", "--size=1-4"),
    ]
    for name, answer, *flags in questions:
        words = [name, *(Path(flag).name for flag in flags)]
        yield " ".join(words), _counting(bench, answer, small / f"{name}.cnf", *flags)
    yield "parity60, a model", bench.killed(ALLSAT2, "solve", small / "parity60.cnf", "-n", "1")
    yield budget.name, _counting(bench, 92_328, budget)


def _native(bench: Bench, start: str) -> Iterator[tuple[Path, dict[str, Any]]]:
    if (answers := bench.native / "expected.json").exists():
        for name, known in json.loads(answers.read_text()).items():
            if name.startswith(start):
                yield bench.native / name, known


def _counting(bench: Bench, expected: Any, *arguments: str | Path) -> Callable[[], Run]:
    output = bench.scratch / "count.txt"
    command = bench.killed(ALLSAT2, "count", *arguments, "-o", output)

    def run() -> Run:
        if (done := command()).value and expected is not None:
            found, right = Fraction(output.read_text()), Fraction(expected)
            if abs(found - right) > (0 if right.denominator == 1 else _NINE_DIGITS * right):
                raise RuntimeError(f"{arguments}: {found}, and not {expected}")
        return done

    return once_if_slow(run, 5)


def _listing(bench: Bench, count: str | None, path: Path) -> Callable[[], Run]:
    """Its value is the number of rows. Only the end of them is kept."""
    last = bench.scratch / "summary.json"
    pipeline = '"$0" solve "$1" --timeout "$2" | tail -1 > "$3"'
    command = bench.capped(
        bench.peer_cap, "sh", "-c", pipeline, ALLSAT2, path, str(bench.peer_cap), last
    )

    def run() -> Run:
        done, summary = command(), json.loads(last.read_text())
        if summary["complete"] and count not in (None, summary["count"]):
            raise RuntimeError(f"{path}: the rows hold {summary['count']} models, and not {count}")
        return replace(done, value=summary["rows"] if summary["complete"] else None)

    return once_if_slow(run, 3)


def _shuffled_tseitin(aiger: str) -> str:
    """Of an ASCII file without latches. The constant gets a variable too."""
    header, *lines = (line.split() for line in aiger.splitlines())
    _, inputs, _, outputs, gates = map(int, header[1:6])
    rng = random.Random(1)
    rows = [list(map(int, line)) for line in lines[: inputs + outputs + gates]]
    used = sorted({0, *(x // 2 for row in rows for x in row)})
    numbers = dict(zip(used, rng.sample(range(1, len(used) + 1), len(used)), strict=True))
    clauses = [[1], *rows[inputs : inputs + outputs]]
    for gate, left, right in rows[inputs + outputs :]:
        clauses += [gate ^ 1, left], [gate ^ 1, right], [gate, left ^ 1, right ^ 1]
    texts = []
    for clause in rng.sample(clauses, len(clauses)):
        literals = [(-1) ** (x % 2) * numbers[x // 2] for x in rng.sample(clause, len(clause))]
        texts.append(" ".join(map(str, [*literals, 0])))
    return "\n".join([f"p cnf {len(used)} {len(texts)}", *texts, ""])


def _parities() -> tuple[str, int]:
    """Each equation has a variable that no later one has, so they are independent."""
    rng, lines = random.Random(1), ["p cnf 300 150"]
    order = rng.sample(range(1, 301), 300)
    rows = [{order[at], *(v for v in order[at + 1 :] if rng.random() < 0.5)} for at in range(150)]
    for _ in range(3000):  # Adding one to another makes them dense, and keeps the rank.
        changed, added = rng.sample(rows, 2)
        changed ^= added
    for first, *others in map(sorted, rows):
        lines.append("x" + " ".join(map(str, [rng.choice([first, -first]), *others, 0])))
    return "\n".join([*lines, ""]), 2**150


def _prices() -> tuple[str, int]:
    rng, bound = random.Random(1), 5000
    prices = [rng.randint(20, 400) for _ in range(60)]
    ways = [1] + [0] * bound  # by the total
    for price in prices:
        ways = [n + (ways[total - price] if total >= price else 0) for total, n in enumerate(ways)]
    terms = " ".join(f"+{price} x{v}" for v, price in enumerate(prices, 1))
    return f"* #variable= 60 #constraint= 1\n{terms} <= {bound} ;\n", sum(ways)


BENCHMARKS = [fault_trees, circuits, constraints]
