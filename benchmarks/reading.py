"""Input that is no DIMACS, against the libraries that people use for it."""

import random

from benchmarks.measure import Bench, Table, once_if_slow, peer_figures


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


BENCHMARKS = [expressions, edge_list]
