"""Input that is no DIMACS, against the libraries that people use for it."""

import random
import sys
from pathlib import Path

from benchmarks.instances.format_files import SHAPES
from benchmarks.measure import Bench, Run, Table, once_if_slow, peer_figures

_PARTS = 10_000, 100_000
_FLAMAPY = (
    "import sys, flamapy.metamodels.fm_metamodel.transformations as t; "
    "t.{}(sys.argv[1]).transform()"
)
_PEERS = {
    "aiger": "import sys, aiger; aiger.load(sys.argv[1])",
    "uvl": _FLAMAPY.format("UVLReader"),
    "featureide": _FLAMAPY.format("FeatureIDEReader"),
}
_REAL_FILES = {"circuits/*.aag": "aiger", "features/*.uvl": "uvl", "features/*.xml": "featureide"}


def expressions(bench: Bench) -> Table:
    """From the text to a list of all models, against SymPy's `satisfiable(all_models=True)`."""
    table = Table("expression", "models", "allsat2, s", "SymPy, s", "times faster")
    rng = random.Random(1)
    for names, rules in ((3, 2), (12, 5), (20, 9)):
        triples = (rng.sample(range(names), 3) for _ in range(rules))
        shapes = "(x{} >> (x{} & ~x{}))", "((x{} ^ x{}) | x{})"
        text = " & ".join(rng.choice(shapes).format(*triple) for triple in triples)
        ours, peer = bench.medians(
            bench.call("our_expression", text),
            once_if_slow(bench.call("sympy_expression", text, cap=bench.peer_cap)),
        )
        if peer.value not in (None, ours.value):
            raise RuntimeError(f"{text}: {ours.value} models against {peer.value}")
        table.add(
            f"{rules} rules on {names} names", ours.value, ours.seconds, *peer_figures(ours, peer)
        )
    return table


def edge_list(bench: Bench) -> Table:
    """Reading a list of random edges, against networkx's `read_edgelist`, which guesses nothing."""
    table = Table("edges", "allsat2, s", "MB", "networkx, s", "times faster")
    rng, path, size = random.Random(1), bench.scratch / "edges.txt", 500_000
    path.write_text("".join(f"{rng.getrandbits(17)} {rng.getrandbits(17)}\n" for _ in range(size)))
    ours, peer = bench.medians(*(bench.call("read_edges", who, path) for who in ("us", "networkx")))
    table.add(f"{size:,} edges", ours.seconds, ours.megabytes, *peer_figures(ours, peer))
    return table


def readers(bench: Bench) -> Table:
    """From a file to our clauses, against py-aiger 8.1 and flamapy 2.6 from the file to their own
    objects, which are no clauses yet. The reading is timed alone, and as a whole process.
    These are all real files of those formats, and the generated ones of 10,000 parts. flamapy
    fails on the deep one, which is entered as the time limit."""
    table = Table("file", "format", "allsat2, s", "peer, s", "times faster", "as a process")
    shapes = (key for key in SHAPES if key[0] in _PEERS)
    files = [(", ".join(key), key[0], _generated(bench, *key, _PARTS[0])) for key in shapes]
    for pattern, format in _REAL_FILES.items():
        files += ((path.name, format, path) for path in sorted(bench.native.glob(pattern)))
    for name, format, path in files:
        peers = once_if_slow(bench.call("peers_reading", path, format, cap=bench.peer_cap))
        ours, peer = bench.medians(bench.call("our_reading", path, format), peers)
        whole: str | float = ""
        if peer.value:
            programs = "import sys, allsat2; allsat2.read(sys.argv[1])", _PEERS[format]
            runs = (once_if_slow(bench.process(sys.executable, "-c", x, path)) for x in programs)
            our_process, peers_process = bench.medians(*runs)
            whole = peers_process.seconds / our_process.seconds
        elif peer.value is False:  # It has failed, which counts as not finishing.
            peer = Run(bench.peer_cap, 0)
        table.add(name, format, ours.seconds, *peer_figures(ours, peer), whole)
    return table


def reader_growth(bench: Bench) -> Table:
    """`allsat2.read` of 100,000 parts, against 10,000, without the time and memory of imports."""
    table = Table("file", "MB", "s", "time ratio", "memory ratio")
    for format, shape in SHAPES:
        paths = [_generated(bench, format, shape, n) for n in (20, *_PARTS)]
        tiny, small, large = bench.medians(
            *(bench.call("our_reading", path, format) for path in paths)
        )
        memory = (large.megabytes - tiny.megabytes) / (small.megabytes - tiny.megabytes)
        size = paths[-1].stat().st_size / 1e6
        table.add(f"{format}, {shape}", size, large.seconds, large.seconds / small.seconds, memory)
    return table


def _generated(bench: Bench, format: str, shape: str, n: int) -> Path:
    content = SHAPES[format, shape](n)
    suffix = {"binary": ".aig", "ASCII": ".aag"}.get(shape, "")  # py-aiger goes by it.
    path = bench.scratch / f"{format} {shape} {n}{suffix}"
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return path


BENCHMARKS = [expressions, edge_list, readers, reader_growth]
