"""Weights, best models, sizes, maximal cliques and saved spaces."""

import json
from pathlib import Path

import allsat2
from benchmarks.counting import graph_formula
from benchmarks.measure import ALLSAT2, Bench, Run, Table, once_if_slow, peer_figures, short_name

_MOST_VARIABLES_BY_SIZE = 500
_LEAST_SECONDS_TO_SAVE = 1
_LEAST_CAP = 0.1  # seconds
_FOR_CLIQUES = "graphs/keller4.clq", "graphs/brock200_2.clq", "graphs/gnm120_3500.col"


def questions(bench: Bench) -> Table:
    """Each question starts from the formula, so its time includes compiling; the figure is its
    ratio to `allsat2.compile`. Weights are random hundredths, and costs are from 1 to 99. Counts by
    size are taken up to 500 variables. Runs of over 10 s are made once.
    """
    table = Table("instance", "`compile`, ms", "weighted count", "best model", "counts by size")
    for name in bench.instances("table2", "features"):
        path = bench.corpus / name
        asked = ["compile", "weighted", "best"]
        if allsat2.read_dimacs(path).num_vars <= _MOST_VARIABLES_BY_SIZE:
            asked.append("sizes")
        runs = (once_if_slow(bench.call("our_question", path, one), 10) for one in asked)
        compiling, *others = bench.medians(*runs)
        ratios: list[str | float] = [run.seconds / compiling.seconds for run in others]
        table.add(short_name(name), compiling.seconds * 1000, *[*ratios, ""][:3])
    return table


def one_size(bench: Bench) -> Table:
    """The independent sets of one size in a path, as whole processes. The work grows with the cube
    of the length.
    """
    table = Table("path", "size", "`count`, s", "`count --size`, s", "ratio")
    for vertices, size in ((2000, 500), (5000, 1250)):
        path = bench.scratch / "path.cnf"
        path.write_text(allsat2.Formula([-v, -v - 1] for v in range(1, vertices)).to_dimacs())
        plain, sized = bench.medians(
            bench.process(ALLSAT2, "count", path),
            bench.process(ALLSAT2, "count", path, f"--size={size}"),
            repeats=7,
        )
        table.add(vertices, size, plain.seconds, sized.seconds, sized.seconds / plain.seconds)
    return table


def maximal_cliques(bench: Bench) -> Table:
    """allsat2 writes its rows to the null device, and igraph its cliques; networkx only counts
    them. The ratios are to our time in Python, which like the peers' starts from the list of edges.
    """
    peers = "networkx, s", "times faster than networkx", "igraph, s", "times faster than igraph"
    table = Table("graph", "cliques", "`allsat2 solve`, s", "in Python, s", *peers)
    for name in filter(bench.expected.__contains__, _FOR_CLIQUES):
        path, graph = bench.corpus / name, _edge_file(bench, name, "independent-sets")
        whole, ours, networkx, igraph = bench.medians(
            bench.process(ALLSAT2, "solve", path, "--graph=cliques", "--maximal"),
            bench.call("our_cliques", graph),
            once_if_slow(bench.call("networkx_cliques", graph), 10),
            bench.call("igraph_cliques", graph),
        )
        _require_agreement(name, ours, networkx)
        figures = [x for p in (networkx, igraph) for x in (p.seconds, p.seconds / ours.seconds)]
        table.add(short_name(name), ours.value, whole.seconds, ours.seconds, *figures)
    return table


def largest_set(bench: Bench) -> Table:
    """A largest independent set, or for the .clq graphs a largest clique, against igraph's
    `independence_number`.
    """
    table = Table("graph", "size", "allsat2, s", "igraph, s", "times faster")
    path = bench.scratch / "graph.cnf"
    for name in bench.instances("graphs"):
        kind = bench.expected[name]["graph"]
        path.write_text(graph_formula(bench.corpus / name, kind).to_dimacs())
        graph = _edge_file(bench, name, kind)
        ours, peer = bench.medians(
            once_if_slow(bench.call("our_best", path, "largest", cap=bench.peer_cap)),
            once_if_slow(bench.call("igraph_largest_set", graph, cap=bench.peer_cap)),
        )
        _require_agreement(name, ours, peer)
        table.add(short_name(name), ours.value, ours.seconds, *peer_figures(ours, peer))
    return table


def best(bench: Bench) -> Table:
    """A largest set in each graph of `corpus`, in lattice and in sparse15000, and a smallest model
    of linux-2022, from the parsed formula on. PySAT's RC2 runs plain, with `adapt`, and with
    `exhaust` and `minz` too, and the fastest counts.
    """
    table = Table("instance", "size", "allsat2, s", "RC2, s", "times faster")
    cases = [(bench.corpus / x, bench.expected[x]["graph"]) for x in bench.instances("graphs")]
    for name in ("lattice.txt", "sparse15000.col.xz"):
        cases += [(given, "independent-sets") for given in bench.hard.glob(f"small/{name}")]
    for given, kind in [*cases, *((one, "") for one in bench.hard.glob("count/linux-2022*"))]:
        path, aim = (bench.scratch / "graph.cnf", "largest") if kind else (given, "smallest")
        if kind:
            path.write_text(graph_formula(given, kind).to_dimacs())
        (ours,) = bench.medians(once_if_slow(bench.call("our_best", path, aim), 5))
        peer = Run(bench.peer_cap, 0)
        for options in ("adapt", "adapt exhaust minz", ""):
            rc2 = bench.call("rc2_best", path, aim, options, cap=peer.seconds + _LEAST_CAP)
            (run,) = bench.medians(once_if_slow(rc2, 2))
            peer = min(peer, run, key=lambda one: (one.value is None, one.seconds))
        _require_agreement(given.name, ours, peer)
        table.add(short_name(given), ours.value, ours.seconds, *peer_figures(ours, peer))
    return table


def load(bench: Bench) -> Table:
    """Loading a saved space from the page cache, for the instances that take over a second to
    compile. The first sample also works out the counts of all nodes.
    """
    table = Table(
        "instance", "file, MB", "`compile`, s", "`load`, s", "times faster", "with a sample, s"
    )
    saved = bench.scratch / "saved.space"
    names = bench.instances("table2", "structured", "graphs", "features")
    known = {bench.corpus / name: bench.expected[name] for name in names}
    for name, answer in bench.expected_in_field.items():
        if "count" in answer:
            known[bench.field / name] = answer
    for path, answer in known.items():
        label = path.name.partition(".cnf")[0]
        if kind := answer.get("graph"):
            label, formula = path.stem, graph_formula(path, kind)
            path = bench.scratch / "graph.cnf"
            path.write_text(formula.to_dimacs())
        saving = once_if_slow(bench.call("our_save", path, saved), 10)
        if saving().seconds < _LEAST_SECONDS_TO_SAVE:
            continue
        loads = (bench.call("our_load", saved, samples) for samples in (0, 1))
        compiling, loading, sampling = bench.medians(saving, *loads)
        _require_agreement(label, compiling, loading)
        times = compiling.seconds, loading.seconds, compiling.seconds / loading.seconds
        table.add(label, saved.stat().st_size / 1e6, *times, sampling.seconds)
    return table


def _edge_file(bench: Bench, name: str, kind: str) -> Path:
    """A graph whose independent sets are the instance's sets of this kind."""
    formula, path = graph_formula(bench.corpus / name, kind), bench.scratch / "graph.json"
    path.write_text(json.dumps([formula.num_vars, [(-1 - a, -1 - b) for a, b in formula]]))
    return path


def _require_agreement(name: str, ours: Run, *others: Run) -> None:
    if ours.value is None or any(run.value not in (None, ours.value) for run in others):
        raise RuntimeError(f"wrong or no answer on {name}")


BENCHMARKS = [questions, one_size, maximal_cliques, largest_set, best, load]
