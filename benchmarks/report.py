"""The summaries in docs/benchmarks.md and the README, made from the data file."""

import re
import statistics
import textwrap
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from benchmarks.measure import Table, figure
from benchmarks.results import DATA, Figure, Record, Results, figures

PAGES = [DATA.with_suffix(".md"), DATA.parent.parent / "README.md"]

_FASTER = "times faster"
_SCORES = "cases", "we finish", "peer finishes", "both", _FASTER, "median"
_MOST_LOSSES_NAMED = 8
_FAMILIES = {"circuits": "circuits", "programs": "programs", "features": "feature models"}
_FAMILIES |= {"puzzles": "puzzles", "satlib": "SATLIB"}


class Race(NamedTuple):
    task: str
    peer: str
    table: str
    column: str = _FASTER
    keep: Callable[[Record], bool] = lambda _: True

    def ratios(self, results: Results) -> list[Figure]:
        return figures(results, self.table, self.column, self.keep)


def _is_of(kind: str, column: str = "family") -> Callable[[Record], bool]:
    return lambda record: bool(record[column] == kind)


def _is_about(word: str) -> Callable[[Record], bool]:
    return lambda record: word in record["task"]


_COUNTERS, _SAMPLERS = "d4 or Ganak", "d4 with ddnnife"
_ROWS = Race("all rows of real formulas", "clasp", "field")
_LISTERS = "clasp or PySAT"
_HARD_ROWS = Race("all rows of hard formulas", _LISTERS, "hard")
_HARD_COUNTS = Race("counts of hard formulas", _COUNTERS, "count-hard")
_COUNTS = Race("counts of real formulas", _COUNTERS, "count-field")
_SAMPLES = Race("1,000 samples of feature models", _SAMPLERS, "sample-features")
_PAPERS_ROWS = Race("all rows of the paper's 2-CNF", "d4 compiling", "solve-process")
_PAPERS_COUNTS = Race("counts of the paper's 2-CNF and of graphs", _COUNTERS, "count")
_PAPERS_SAMPLES = Race("10,000 samples of the paper's 2-CNF", _SAMPLERS, "sample")
_LOOPS = Race("`enum_models` with 50,000 models or more", "PySAT", "drop-in-loops")
_ORDINARY = Race("short and ordinary PySAT programs", "PySAT", "drop-in-uses")
_TREES = Race("probabilities and cut sets of fault trees", "SCRAM", "fault-trees")
_REAL = [_ROWS, _HARD_ROWS, _COUNTS, _HARD_COUNTS, _SAMPLES]
PLOTTED = [*_REAL, _TREES, _PAPERS_ROWS, _PAPERS_COUNTS, _LOOPS, _ORDINARY]
_READERS = [("aiger", "AIGER", "py-aiger"), ("uvl", "UVL", "flamapy")]
_READERS.append(("featureide", "FeatureIDE", "flamapy"))
_RACES = {
    "field": _REAL,
    "cliffs": [
        Race("all rows of generated hard formulas", _LISTERS, "hard-unseen"),
        Race("counts of generated hard formulas", _COUNTERS, "count-unseen"),
        Race("Latin squares of order 6", "clasp", "large-tasks", keep=_is_about("Latin")),
        Race("the first model of a huge file", "clasp", "large-tasks", keep=_is_about("units")),
        Race("a largest or smallest model", "RC2", "best"),
        Race("maximal cliques of sparse graphs", "igraph", "sparse-cliques"),
    ],
    "trees": [
        _TREES._replace(task=task, keep=_is_of(question, "question"))
        for question, task in [
            ("probability", "the top event's probability"),
            ("minimal", "the number of minimal cut sets"),
            ("minimal_up_to_3", "those of up to three events"),
        ]
    ],
    "two-cnf": [
        _PAPERS_ROWS,
        _PAPERS_COUNTS,
        Race("counts of graphs of middling width", _COUNTERS, "count-middling"),
        Race("counts of large sparse 2-CNF", _COUNTERS, "count-large"),
        _PAPERS_SAMPLES,
        Race("a million models as arrays", "clasp", "arrays"),
        Race("the first row of a huge 2-CNF", "PySAT", "first-row"),
        Race("maximal cliques", "igraph", "maximal-cliques", "times faster than igraph"),
        Race("maximal cliques", "networkx", "maximal-cliques", "times faster than networkx"),
        Race("a largest independent set", "igraph", "largest-set"),
        Race("reading a list of edges", "networkx", "edge-list"),
    ],
    "readers": [
        Race(f"{name}, {how}", peer, "readers", column, _is_of(format, "format"))
        for format, name, peer in _READERS
        for how, column in (("the reading", _FASTER), ("the process", "as a process"))
    ],
    "python": [
        _LOOPS,
        Race("such loops written by hand", "PySAT", "drop-in-by-hand"),
        Race("the first million models, against PySAT's best rate", "PySAT", "drop-in"),
        _ORDINARY,
        Race("rows of random 3-CNF, by models a second", "PySAT", "general-cnf"),
        Race("counts of tiny formulas", "PySAT", "count-tiny"),
        Race("all models of an expression", "SymPy", "expressions"),
    ],
}
_COMMANDS = [
    ("questions about fault trees", "fault-trees", "allsat2, s"),
    ("counts of circuits, as AIGER", "circuits", "AIGER, s"),
    ("the same as shuffled Tseitin clauses", "circuits", "Tseitin, s"),
    ("100 samples of those clauses", "circuits", "100 samples of that, s"),
    ("all rows of circuits", "circuits", "rows, s"),
    ("parities, bounds and other small files", "constraints", "s"),
]
# What is measured, and the table and the column that have it.
_RANGES = {
    "compression": [
        ("real formulas", "field", "against the fewest of peers"),
        ("the paper's 2-CNF", "compression", "plain against the peer"),
        ("the same with `--wildcards`", "compression", "wildcards against the peer"),
    ],
    "costs": [
        ("start-up, in seconds", "start-up", "`allsat2 solve`, s"),
        ("start-up, against importing PySAT, pluggy and click", "start-up", "ratio"),
        ("a weighted count, against `compile`", "questions", "weighted count"),
        ("the best model, against `compile`", "questions", "best model"),
        ("counts by size, against `compile`", "questions", "counts by size"),
        ("`count --size` on long paths, against `count`", "one-size", "ratio"),
        ("`compile`, against loading its saved space", "load", _FASTER),
        ("`verify`, against `solve`", "verify", "ratio"),
        ("one job, against two", "jobs", _FASTER),
        ("the longest of 64 shards, against their mean", "shards", "ratio"),
        ("the rate of rows into a pipe, against `cat`", "pipe", "ratio"),
        ("the first rows, with ten times the literals", "general-scale", "growth"),
        ("a count, with ten times the literals", "count-scale", "growth"),
        ("other questions, with ten times the variables", "growth", "time ratio"),
        ("reading, with ten times the file", "reader-growth", "time ratio"),
        ("its memory, with ten times the file", "reader-growth", "memory ratio"),
        ("`verify`, with ten times the variables", "verify-scaling", "time"),
        ("the end after Ctrl-C, in seconds", "stopping", "Ctrl-C, s"),
        ("the end after a time-out, in seconds", "stopping", "time-out, s"),
        ("the conformance suite, in seconds", "conformance", "s"),
    ],
}


def summaries(results: Results) -> dict[str, str]:
    """By the name of the comment that each follows."""
    settings = dict.fromkeys(table["setting"] for table in results.values())
    return {
        "headline": _headline(results),
        "families": _families(results),
        "commands": _commands(results),
        "setting": "".join(
            textwrap.fill(f"- {one}.", 100, subsequent_indent="  ") + "\n" for one in settings
        ),
        **{name: _races(results, races) for name, races in _RACES.items()},
        **{name: _ranges(results, ranges) for name, ranges in _RANGES.items()},
    }


def with_summaries(page: Path, results: Results) -> str:
    """The page's text, in which each summary runs from its comment to the next blank line."""
    texts = summaries(results)
    return re.sub(
        r"<!-- ([a-z-]+) -->\n(?:.+\n)*",
        lambda old: f"<!-- {old[1]} -->\n{texts[old[1]]}",
        page.read_text(),
    )


def _headline(results: Results) -> str:
    table = Table("task", "against", *_SCORES, "slower on")
    for race in PLOTTED:
        ratios = race.ratios(results)
        table.add(race.task, race.peer, *_scores(ratios), sum(x.is_a_loss for x in ratios))
    return table.markdown()


def _races(results: Results, races: list[Race]) -> str:
    table = Table("task", "against", *_SCORES, "losses")
    for race in races:
        ratios = sorted(race.ratios(results), key=lambda ratio: ratio.value)
        table.add(race.task, race.peer, *_scores(ratios), _losses(ratios))
    return table.markdown()


def _scores(ratios: list[Figure]) -> list[str | int]:
    """The cells under `_SCORES`."""
    ours, peer = sum(x.has_ours_finished for x in ratios), sum(x.has_peer_finished for x in ratios)
    if not (exact := [ratio for ratio in ratios if ratio.is_exact]):
        return [len(ratios), ours, peer, 0, "", ""]
    median = _rounded(statistics.median(ratio.value for ratio in exact))
    return [len(ratios), ours, peer, len(exact), f"**{_mean(exact)}**", median]


def _losses(ratios: list[Figure]) -> str:
    lost = [ratio for ratio in ratios if ratio.is_a_loss]
    named = lost if len(lost) <= _MOST_LOSSES_NAMED else lost[:3]
    text = "; ".join(f"{x.case} ({'< ' * (not x.is_exact)}{_rounded(x.value)})" for x in named)
    return (text if named == lost else f"{len(lost)}, the worst being {text}") or "none"


def _families(results: Results) -> str:
    table = Table("family", "task", *_SCORES)
    for folder, family in _FAMILIES.items():
        for task, race in (("rows", _ROWS), ("counts", _COUNTS)):
            table.add(family, task, *_scores(race._replace(keep=_is_of(folder)).ratios(results)))
    return table.markdown()


def _commands(results: Results) -> str:
    table = Table("", "cases", "median, s", "over a second", "no answer")
    for about, name, column in _COMMANDS:
        times = figures(results, name, column)
        slow = [f"{x.case} ({_rounded(x.value)})" for x in times if x.is_exact and x.value > 1]
        lost = [x.case for x in times if not x.is_exact]
        median = _rounded(statistics.median(x.value for x in times))
        table.add(about, len(times), median, *("; ".join(x) or "none" for x in (slow, lost)))
    return table.markdown()


def _ranges(results: Results, ranges: list[tuple[str, str, str]]) -> str:
    table = Table("", "cases", "least", "geometric mean", "most")
    for about, name, column in ranges:
        values = sorted(figures(results, name, column), key=lambda one: one.value)
        table.add(about, len(values), *map(_mean, (values[:1], values, values[-1:])))
    return table.markdown()


def _mean(values: list[Figure]) -> str:
    return _rounded(statistics.geometric_mean(one.value for one in values))


def _rounded(value: float) -> str:
    """To two digits, as timings are no steadier."""
    return figure(float(f"{value:.2g}"))
