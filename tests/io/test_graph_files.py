"""Graphs from files, as people and other programs write them."""

import gzip
import io
import random
import sys
import warnings

import networkx
import pandas
import pytest
import scipy.io

from allsat2 import AllSatWarning, InputError, graphs
from harness import run


def read(content, name="<input>", format=None, **how):
    """The labels and the edges."""
    file = io.BytesIO(content.encode() if isinstance(content, str) else content)
    file.name = name
    family = graphs.vertex_covers(graphs.read_graph(file, format, **how))
    edges = {(family.labels[a - 1], family.labels[b - 1]) for a, b in family.formula}
    return set(family.labels), edges


def read_quietly(*arguments, **how):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", AllSatWarning)
        return read(*arguments, **how)


def graph(*edges, lone=()):
    return {label for edge in edges for label in edge} | set(lone), set(edges)


NUMBERED = graph((1, 2), (2, 3), lone=[4])
PATH = graph((1, 2), (2, 3))
WORDS = graph(("ant", "bee"), ("bee", "cat"))
TOWNS = graph(("Old Town", "New Town"), lone=["East End"])
GRID = graph(("(0, 0)", "(0, 1)"), ("(0, 1)", "(0, 2)"))
CLEAR = [
    ("c x\np edge 4 2\ne 1 2\ne 2 3\n", NUMBERED),
    ("p col 4 3\r\ne 1 2\r\ne 1 2\r\n\r\ne 2 3\r\nc end", NUMBERED),
    ("p tw 4 2\n1 2\n2\t3\n".encode("utf-16"), NUMBERED),
    ("# remark\n1 2\n% remark\n2 3 {}\n// remark\n4\n", NUMBERED),
    ("1 2 # one, two\n  2\t\t3\n", PATH),
    ("0 7\n7 7\n", graph((0, 7), (7, 7))),
    ("-1 2\n-2\n-3\n", graph((-1, 2), lone=[-2, -3])),
    ("c p\np e\n", graph(("c", "p"), ("p", "e"))),
    ("a b\nc d\n", graph(("a", "b"), ("c", "d"))),
    ("node1 node2\nnode2 node3\n", graph(("node1", "node2"), ("node2", "node3"))),
    ('New York,"a,b"\n', graph(("New York", "a,b"))),
    ('"a b" 01\n', graph(("a b", "01"))),
    ('"say ""a""",5"\n', graph(('say "a"', '5"'))),
    ("O'Neil,D'Arcy\n", graph(("O'Neil", "D'Arcy"))),
    ("Doe, Jo;Roe, Al\nPoe, Ed\n", graph(("Doe, Jo", "Roe, Al"), lone=["Poe, Ed"])),
    ("Jean-Paul Marie\nAnne-Lise\n", graph(("Jean-Paul", "Marie"), lone=["Anne-Lise"])),
    ("gi|1 gi|2\n", graph(("gi|1", "gi|2"))),
    ("a - x,b\n", graph(("a - x", "b"))),
    (b"caf\xe9;b;\n", graph(("caf\xe9", "b"))),
    ("caf\xe9 tea\ncafe\u0301 milk\n", graph(("caf\xe9", "tea"), ("caf\xe9", "milk"))),
    ("ant, bee\n\ufeffbee,\tcat,,\n,,\n", WORDS),
    ("sep=|\nant|bee\nbee|cat\n", WORDS),
    ("sep=;\nant;bee\nbee;cat\n", WORDS),
    ("Old Town,New Town\nEast End\n", TOWNS),
    ("Old Town\tNew Town\nEast End\n", TOWNS),
    ("Old Town;New Town\nEast End;\n", TOWNS),
    ("Old Town -> New Town\nEast End\n", TOWNS),
    ("Room 1 -> Room 2\n", graph(("Room 1", "Room 2"))),
    ("(0, 0) (0, 1) {}\n(0, 1) (0, 2) {}\n", GRID),
    ("(0, 0),(0, 1)\n(0, 1),(0, 2)\n", GRID),
    ("0,0 0,1\n", graph(("0,0", "0,1"))),
    ("{} {1}\n{1} {1, 2}\n", graph(("{}", "{1}"), ("{1}", "{1, 2}"))),
    ("(1, 2)\n(2, 3)\n", PATH),
    ("('ant', 'bee'),\n('bee', 'cat'),\n", WORDS),
    ("[1,2]\n[2,3]\n", PATH),
    *((f"ant{x}bee\nbee{x}cat\n", WORDS) for x in ("->", "-->", "=>", "→", "|", "\xa0")),
    *((f"1 {x} 2;\n2 {x} 3;\n", PATH) for x in ("->", "--", "-", "<", "<=", "|", ":")),
    ("2 <- 1\n3 > 2\n", PATH),
    ("1 <-> 2\n", graph((1, 2), (2, 1))),
    ("ant: bee\nbee: cat\ncat:\n", WORDS),
    ("1: [2, 3]\n2: []\n", graph((1, 2), (1, 3))),
    (",ant,bee,cat\nant,0,1,0\nbee,0,0,2.5\ncat,0.0,0,0\n", WORDS),
    (">>graph6<<Bg\n", graph((0, 1), (1, 2))),
    ("a\tBug #12\na\tBug # 13\n", graph(("a", "Bug #12"), ("a", "Bug # 13"))),
    ("a -> Room #1\na -> Room #2\n", graph(("a", "Room #1"), ("a", "Room #2"))),
    ("ant bee #one\nbee cat # 2\n", WORDS),
    ("ant\tbee # one\nbee\tcat\n", WORDS),
    ("1,2 # one\n2,3 #2\n", PATH),
    ("a -> Math 101\na -> Math 102\n", graph(("a", "Math 101"), ("a", "Math 102"))),
    ("ant\tDoe, Jo\nbee\tant\n", graph(("ant", "Doe, Jo"), ("bee", "ant"))),
    ("```text\nant bee\nbee cat\n```\n", WORDS),
    ("node2 node1\n", graph(("node2", "node1"))),
    ("1 3\n1\n", graph((1, 3))),
    ("GO:1,GO:2\n", graph(("GO:1", "GO:2"))),
    ("\t1\t2\t3\n1\t0\t1\t0\n2\t0\t0\t1\n3\t0\t0\t0\n", PATH),
    ("% bip\n1 2\n3 2\n", graph((1, 2), (3, 2))),
]


@pytest.mark.parametrize(("content", "expected"), CLEAR)
def test_what_is_clear_is_read_in_silence(content, expected):
    assert read(content) == expected


JUDGED = [
    ("p edge 4 2\nn 1 9\ne 1 2\ne 2 3\n", "line 2: weights", NUMBERED),
    ("p edge 4 9\ne 1 2\ne 2 3\n", "declares 9 edges", NUMBERED),
    ("1 2 0.5\n2 3 {'weight': 1, 'a': 2}\n4\n", "line 1: .*weights.*--columns", NUMBERED),
    ("ant bee 0,5\nbee cat 1,5\n", "weights", WORDS),
    ("ant bee\t0.5\nbee cat\t1.5\n", "weights", WORDS),
    ("ant;bee;0,5\nbee;cat;1,5\n", "weights", WORDS),
    ("ant -> bee 0.5\nbee -> cat: 2\n", "weights", WORDS),
    ("source,target,weight\n1,2\n2,3\n4\n", "line 1: .*titles.*--no-header", NUMBERED),
    ("source,target\n1,2\nsource,target\n2,3\n", "titles", PATH),
    ("source,target\nsource,a\n", "titles", graph(("source", "a"))),
    ("To,Id,From\n2,x,1\n3,y,2\n", "titles", PATH),
    ("u v\n1 2\n2 3\n", "titles", PATH),
    ("u,v,w\nant,bee,1\nbee,cat,2\n", "titles|--columns", WORDS),
    ("Source,Target,Type,Label\nant,bee,Directed,\nbee,cat,Directed,x\n", "titles", WORDS),
    (",0,1\n0,ant,bee\n1,bee,cat\n", "titles", WORDS),
    ("\tu\tv\n0\t1\t2\n1\t2\t3\n", "titles", PATH),
    ("id,u,v\n7,1,2\n8,2,3\n", "titles", PATH),
    ('"from" "to"\n"1" 1 2\n"2" 2 3\n', "titles", PATH),
    ("1,2.0\n2,3.0\n4,\n", "for one label", NUMBERED),
    ("1-2\n2-3\n", "taking '-' to separate.*--graph-format", PATH),
    ("3\n2\n0 1\n1 2\n", "sizes; --no-header", graph((0, 1), (1, 2))),
    ("4 2\n1 2 5\n2 3 7\n", "sizes|weights", NUMBERED),
    ("3 2\n1 2\n2 3\n", "may be sizes; --header", graph((3, 2), (1, 2), (2, 3))),
    ("9 1\n1 2\n", "may be sizes; --header", graph((9, 1), (1, 2))),
    ("3\n0 1\n1 2\n", "may be sizes; --header", graph((0, 1), (1, 2), lone=[3])),
    ("2 1\nant bee\n", "may be sizes; --header", graph(("2", "1"), ("ant", "bee"))),
    ("0,1\nant,bee\n", "for an edge.*--header", graph(("0", "1"), ("ant", "bee"))),
    ("u,v\nant,bee\n", "for an edge.*--header", graph(("u", "v"), ("ant", "bee"))),
    ("a\tb\nc d\n", "--graph-format tsv", graph(("a", "b"), ("c", "d"))),
    ("a,b\nb c\n", "for one label", graph(("a", "b"), lone=["b c"])),
    ("a b\nb c\nx, see y\n", "for one label", graph(("x", "see y"), lone=["a b", "b c"])),
    ("Roads\n1,2\n", "line 1: .*unlike the rest", graph(("1", "2"), lone=["Roads"])),
    ("1 2\n2 NaN\n", "line 2: .*unlike the rest", graph(("1", "2"), ("2", "NaN"))),
    ("Who eats whom,\n\nfrom,to\nant,bee\nbee,cat\n", "line 1: .*above line 3", WORDS),
    ("a b\nid1 id2\nc d\n", "unlike", graph(("a", "b"), ("id1", "id2"), ("c", "d"))),
    ("from to\n1 2 {}\n2 3 {}\n", "titles", PATH),
    ("1,x,0.5\n2,x,0.5\n", "weights", graph(("1", "x"), ("2", "x"))),
    *((f"1{x}2,3\n2{x}3\n", "adjlist", graph((1, 2), (1, 3), (2, 3))) for x in ":\t"),
    ("a:b c\nb:c\nc:\n", "adjlist", graph(("a", "b"), ("a", "c"), ("b", "c"))),
    ("1 [2, 3]\n2 []\n4 []\n", "adjlist", graph((1, 2), (1, 3), lone=[4])),
    ("GO:3,b,1\nb\n", "weights", graph(("GO:3", "b"))),
    ("a\nfrom,to\na,b\n", "line 2: .*unlike", graph(("from", "to"), ("a", "b"))),
    ("1,2\n#N/A,3\n2,3\n", "line 2: .*faulty cell", PATH),
    ("ant bee\nbee Ant\n", "different labels", graph(("ant", "bee"), ("bee", "Ant"))),
    ("10 2\n2 1e1\n", "different labels", graph(("10", "2"), ("2", "1e1"))),
    ("ant\nbee\n", "no edge", graph(lone=["ant", "bee"])),
    ("ant,bee # one\nbee,cat\n", "line 1: .*'# one' for a remark", WORDS),
    ("x,ant #a\nant,x\n", "different labels", graph(("x", "ant #a"), ("ant", "x"))),
    ("\t0\t1\n0\t1\t2\n1\t2\t3\n", "titles", PATH),
    (" 0 1\n0 ant bee\n1 bee cat\n", "titles", WORDS),
    ("from\tto\n1\tant\tbee\n2\tbee\tcat\n", "titles", WORDS),
    ("from\tto\n1\t2\t7\n2\t3\t7\n", "numbers the rows.*--columns 2,3", PATH),
    ("row,col,value\n1,2,5\n2,3,5\n", "'row' and 'col'.*--columns", PATH),
    ("id,friend,since\n1,2,5\n1,3,5\n", "'id' and 'friend'", graph((1, 2), (1, 3))),
    ("id,friend,since\n7,1,2\n8,2,3\n", "'friend' and 'since'.*--columns", PATH),
    *((f"ant,bee,{x}\nbee,cat,1.5\n", "weights", WORDS) for x in ("NaN", "NA", "inf")),
    ("a -> c 5\nb -> c 3\n", "'c 5' for a weight; quotes", graph(("a", "c"), ("b", "c"))),
    ('"a","b"\n"b",NA\n', "line 2: taking 'NA' for a label", graph(("a", "b"), ("b", "NA"))),
    ("from,to\nant,bee\n#ai,bee\nbee,cat\n", "line 3: .*comment", WORDS),
    ('from,to,x\nant,bee,"a\n\n# b"\nbee,cat,c\n', "line 2: .*until line 4", WORDS),
    ("from,to\n#ai,bee\nant,bee\nbee,cat\n", "line 2: .*comment", WORDS),
    ("from to w\n1 ant bee 5\n2 bee cat 5\n", "titles", WORDS),
    ("ant;bee;1.000,5\nbee;cat;1,5\n", "weights", WORDS),
    ("a-b 5\nb-c 5\n", "'a-b' for one label", graph(("a-b", "5"), ("b-c", "5"))),
    ("% bip unweighted\n1 1\n1 2\n", "bipartite", graph(("L1", "R1"), ("L1", "R2"))),
]


@pytest.mark.parametrize(("content", "message", "expected"), JUDGED)
def test_what_takes_judgement_gets_a_warning(content, message, expected):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        assert read(content) == expected
    with pytest.raises(AllSatWarning, match=message):
        raise AllSatWarning(" ".join(str(warning.message) for warning in caught))


MARKET = "%%MatrixMarket matrix coordinate pattern general\n"
REFUSED = [
    ("", "no edge"),
    ("p cnf 2 1\n1 2 0\n", "line 1: .*not a graph"),
    ("p edge 2 1\ne 0 1\n", "line 2: '0' is not a vertex"),
    ("p edge 2 1\ne 1\n", "line 2: expected an edge"),
    ("p edge 2000000000 0\n", "line 1: .*at most"),
    ("p edge 2 0\np edge 3 0\n", "line 2: a second header"),
    ("a b\na b c\n", "line 2: expected two labels.*--columns"),
    ("1 2 1 1200\n2 3 1 1300\n", "line 1: expected two labels.*--columns"),
    ("0,ant,bee\n1,bee,cat\n", "line 1: .*--columns"),
    ("from,to\na,b,c\n", "line 2: expected 2 cells"),
    ("1 to 2\n2 to 3\n", "line 1: .*--columns 1,2 or 1,3"),
    (",b\n", "line 1: a label is empty"),
    ('a,"b\n', "line 1: a quote"),
    ("1,2\n2 3\n3,4\n", "line 2: commas separate"),
    ("a;b\nc,d\ne;f\n", "line 2: semicolons separate"),
    ("a->b\nb->c\na c\n", "line 3: arrows separate"),
    ("a b\nb c\nc->d\n", "line 3: blanks separate"),
    ("a b\nb c,d\nc e\n", "line 2: blanks or commas.*--graph-format"),
    ("a b\nb c,d\n", "line 2: blanks or commas"),
    ("a -> b -> c\n", "line 1: expected one arrow"),
    ("a -> b, c\n", "line 1: .*--graph-format adjlist"),
    ("0 1 2\n1\n2\n", "line 1: .*--graph-format adjlist"),
    ("0 1\n1 {}\n", "line 2: .*multiline"),
    ("0 1 0\n1 0 1\n0 1 0\n", "--graph-format matrix"),
    ("4 3\n2 3 4\n1\n1\n1\n", "--graph-format metis"),
    ("Bg\n", "--graph-format graph6"),
    (":Bd\n", "--graph-format sparse6"),
    (">>graph6<<Bg\nBw\n", "line 2: a second graph"),
    (">>graph6<<Bgg\n", "line 1: expected a graph"),
    (">>sparse6<<:~~~~~~~~\n", "at most"),
    ("<graphml><graph/><graph/></graphml>", "several graphs"),
    ("<graphml>\n<graph>\n</graphml>", "line 3: .*not valid GraphML"),
    ("graph [\nnode [ id 1 ]\nedge [ source 1 target 2 ]\n]", "not valid GML"),
    (MARKET + "2 3 0\n", "line 2: a matrix of 2 by 3"),
    (MARKET + "3 3 2\n1 2\n", "line 2: this makes 2 entries"),
    (MARKET + "3 3 1\n1 2.5\n", "line 3: expected an entry"),
    (MARKET + "3 3 1\n1 2 x\0\n", "line 3: expected an entry"),
    (MARKET + "3 3 1\n0 2\n", "line 3: .*outside"),
    ("digraph G {\n", "line 1: DOT"),
    ("graph TD\n a --> b\n", "line 1: Mermaid"),
    ("\x1a", "no edge"),
    ("a,b,c\n0,1,0\n0,0,1\n0,0,0\n", "--graph-format matrix"),
    (",V1,V2,V3\n1,0,1,0\n2,0,0,1\n3,0,0,0\n", "--graph-format matrix"),
    ('"a,b\nc,d\n"e,f\n', "line 1: a quote"),
    ("5 3\n2\n1 3\n2 4\n3\n", "--graph-format metis"),
    ("[(1, 2), (2, 3)]\n", "line 1: JSON or Python"),
    ("\x7fELF\0\1", "line 1: this is binary"),
]


@pytest.mark.parametrize(("content", "message"), REFUSED)
def test_what_has_two_readings_or_none_is_refused(content, message):
    with pytest.raises(InputError, match=message):
        read_quietly(content)


@pytest.mark.parametrize(
    ("content", "how", "expected"),
    [
        ("u,v\nant,bee\nbee,cat\n", {"header": True}, WORDS),
        ("from,to\n", {"header": False}, graph(("from", "to"))),
        ("4 2\n1 2\n2 3\n", {"header": True}, NUMBERED),
        ("3 2\nant bee\nbee cat\n", {"header": True}, WORDS),
        ("3\n2\n1 2\n2 3\n", {"header": False}, PATH),
        ("x,v,u\n?,bee,ant\n?,cat,bee\n", {"columns": ["U", "v"]}, WORDS),
        ("0,ant,bee\n1,bee,cat\n", {"columns": [2, 3]}, WORDS),
        ("1 to 2\n2 to 3\n", {"columns": [1, 3]}, PATH),
        ("a b\nc d\n", {"format": "csv"}, graph(lone=["a b", "c d"])),
        ("a,1 b,2\n", {"format": "blanks"}, graph(("a,1", "b,2"))),
        ("Old Town\nEast End\n", {"format": "tsv"}, graph(lone=["Old Town", "East End"])),
        ("a\tb\nc d\n", {"name": "x.tsv"}, graph(("a", "b"), lone=["c d"])),
        ("Bg\n", {"format": "edgelist"}, graph(lone=["Bg"])),
        ("1 -> 2, 3\n4\n", {"format": "adjlist"}, graph((1, 2), (1, 3), lone=[4])),
        ("0 1 0\n0 0 1\n0 0 0\n", {"format": "matrix"}, PATH),
        ("% x\n4 2\n2\n1 3\n2\n\n", {"name": "x.graph"}, NUMBERED),
        ("4 2\n2\n1 3\n2", {"format": "METIS"}, NUMBERED),
        ("1 2\n2 3\n", {"name": "x.graph"}, PATH),
        ("4 2\n2\n1 3\n2\n", {"name": "x.graph"}, NUMBERED),
        ('"u" "v"\n"1" "ant" "bee"\n"2" "bee" "cat"\n', {"columns": ["u", "v"]}, WORDS),
        ("u v\n1 1 2\n2 2 3\n", {"columns": [2, 3], "header": True}, PATH),
        ("Old Town\tNew Town\nEast End\n", {"name": "x.adjlist"}, TOWNS),
        ("Old Town: New Town\nEast End:\n", {"name": "x.adj"}, TOWNS),
        ("a\tb c\nb\n", {"name": "x.adj"}, graph(("a", "b"), ("a", "c"))),
        ("1\t2\t3\n2 3\n", {"name": "x.adj"}, graph((1, 2), (1, 3), (2, 3))),
        (",V1,V2,V3\n1,0,1,0\n2,0,0,1\n3,0,0,0\n", {"format": "matrix"}, PATH),
        ("1 -> 2 -> 3\n", {"name": "x.adj"}, graph((1, 2), (1, 3))),
        ("Doe, Jo;Roe, Al\n", {"name": "x.adj"}, graph(("Doe, Jo", "Roe, Al"))),
        ("1:2\n2:3\n", {"name": "x.adj"}, PATH),
        ("1 [2]\n2 [3]\n", {"name": "x.adj"}, PATH),
        ("GO:1 b\nb\n", {"name": "x.adj"}, graph(("GO:1", "b"))),
        ("GO:1 GO:2\nGO:2\n", {"name": "x.adj"}, graph(("GO:1", "GO:2"))),
    ],
)
def test_what_the_user_says_holds(content, how, expected):
    assert read(content, **how) == expected


@pytest.mark.parametrize(
    ("content", "how", "message"),
    [
        ("a,b\n", {"columns": ["a", "c"]}, "line 1: --columns: 'c' is not one of"),
        ("a,b\n", {"columns": [0, 1]}, "counts from 1"),
        ("a,b\n", {"columns": [1, 1]}, "twice"),
        ("a,b\n", {"columns": "ab"}, "expected two"),
        ("a,b\n", {"format": "xls"}, "choose from"),
        ("p edge 1 0\n", {"header": True}, "for lists of edges"),
        ("2 1\n2\n\n", {"format": "metis"}, "line 2: 1 has the neighbour 2"),
        ("2 1\n3\n1\n", {"format": "metis"}, "line 2: 3 is not a vertex"),
        ("2 1\n2\n1\n1\n", {"format": "metis"}, "line 4: .*only 2"),
        ("0 1\n1\n", {"format": "matrix"}, "line 2: expected 2 numbers"),
    ],
)
def test_what_the_user_says_is_checked(content, how, message):
    with pytest.raises(InputError, match=message):
        read(content, **how)


def metis_text(network, path, weights):
    lines = [f"{len(network)} {network.size()}" + " 011 2" * weights]
    for vertex in network:
        neighbours = (f"{other + 1}" + " 7" * weights for other in network[vertex])
        lines.append("5 6 " * weights + " ".join(neighbours))
    path.write_text("\n".join(lines) + "\n")


def frame_of(network):
    return pandas.DataFrame([*network.edges, *((v, None) for v in network)], columns=["u", "v"])


WRITERS = {
    "g.g6": networkx.write_graph6,
    "bare.g6": lambda network, path: networkx.write_graph6(network, path, header=False),
    "g.s6": lambda network, path: networkx.write_sparse6(network, path, header=False),
    "g.graphml": networkx.write_graphml_xml,
    "utf16.xml": lambda network, path: networkx.write_graphml_xml(network, path, "utf-16"),
    "g.gml": networkx.write_gml,
    "g.adjlist.gz": networkx.write_adjlist,
    "g.metis": lambda network, path: metis_text(network, path, False),
    "weighted.metis": lambda network, path: metis_text(network, path, True),
    "g.mtx": lambda network, path: scipy.io.mmwrite(path, networkx.to_scipy_sparse_array(network)),
    "dense.mtx": lambda network, path: scipy.io.mmwrite(path, networkx.to_numpy_array(network)),
    "pandas.csv": lambda network, path: frame_of(network).to_csv(path),
    "pandas.tsv": lambda network, path: frame_of(network).to_csv(path, sep="\t", index=False),
    "index.tsv": lambda network, path: frame_of(network).to_csv(path, sep="\t"),
    "unsigned.mtx": lambda network, path: scipy.io.mmwrite(
        path, networkx.to_scipy_sparse_array(network, dtype="uint64")
    ),
    "matrix.tsv": lambda network, path: networkx.to_pandas_adjacency(network).to_csv(
        path, sep="\t"
    ),
    "matrix.csv": lambda network, path: networkx.to_pandas_adjacency(network).to_csv(path),
}


@pytest.mark.parametrize("name", WRITERS)
def test_what_other_programs_write(name, tmp_path):
    for seed in range(15):
        network = networkx.gnm_random_graph(3 + seed, 2 + seed, seed)
        WRITERS[name](network, tmp_path / name)
        labels, edges = read_quietly((tmp_path / name).read_bytes(), name)
        first = min(labels)
        assert {label - first for label in labels} == set(network)
        found = {frozenset(label - first for label in edge) for edge in edges}
        assert found == set(map(frozenset, network.edges))


@pytest.mark.parametrize("write", [networkx.write_graphml_xml, networkx.write_gml])
def test_labels_and_directions_are_kept(write, tmp_path):
    write(networkx.DiGraph([("Old Town", "café")]), tmp_path / "poset")
    assert set(graphs.ideals(tmp_path / "poset")) == {
        frozenset(),
        frozenset(["Old Town"]),
        frozenset(["Old Town", "café"]),
    }
    write(networkx.Graph([("a", "b")]), tmp_path / "graph")
    with pytest.raises(InputError, match="directed"):
        graphs.ideals(tmp_path / "graph")


def test_gml_as_igraph_writes_it():
    nodes = "".join(f'node [ id {i} name "{x}" ]\n' for i, x in enumerate(["ant", "bee", "cat"]))
    edges = "".join(f"edge [ source {i} target {i + 1} ]\n" for i in (0, 1, 1))
    assert read(f'Creator "igraph"\nVersion 1\ngraph\n[\n{nodes}{edges}]\n') == WORDS


@pytest.mark.parametrize(
    ("content", "module"), [(">>graph6<<Bg", "networkx"), (MARKET + "2 2 1\n1 2", "scipy.io")]
)
def test_a_missing_library_is_named(content, module, monkeypatch):
    monkeypatch.setitem(sys.modules, module, None)
    with pytest.raises(InputError, match=r"extra \[graphs\]"):
        read(content)


def test_any_bytes_give_a_graph_or_a_clear_error():
    rng, outcomes = random.Random(0), set()
    seeds = [case[0] for case in (*CLEAR, *JUDGED, *REFUSED) if case[0]]
    ways = [{}] * 6 + [{"header": True}, {"header": False}, {"columns": [3, 1]}]
    ways += [{"format": name} for name in ("adjlist", "matrix", "metis", "csv", "mtx", "s6")]
    for _ in range(6000):
        content = rng.choice(seeds)
        content = bytearray(content.encode() if isinstance(content, str) else content)
        at = rng.randrange(len(content))
        noise = [b"", b'"', b",", b"\n", b" ", b"\t", b"->", b"(", b":", rng.randbytes(1)]
        content[at : at + rng.randint(0, 4)] = rng.choice(noise)
        try:
            outcomes.add(type(read_quietly(bytes(content), **rng.choice(ways))))
        except InputError:
            outcomes.add(InputError)
    assert outcomes == {tuple, InputError}


def test_the_options(tmp_path):
    def count(*options, stdin):
        return run("count", "-", "--graph=independent-sets", *options, stdin=stdin).stdout

    assert count("--header", stdin="u,v\na,b\nb,c\n") == "5\n"
    assert count("--no-header", stdin="from,to\na,b\n") == "9\n"
    assert count("--columns", "v, w", stdin="u,v,w\nx,a,b\ny,b,c\n") == "5\n"
    assert count("--columns=2,3", stdin="x,a,b\ny,b,c\n") == "5\n"
    assert count("--graph-format=graph6", stdin="Bg\n") == "5\n"
    assert count("--assume=cafe\u0301", stdin="caf\xe9 tea\n") == "1\n"
    assert count("--assume=(0, 0)", stdin="(0, 0) (0, 1) {}\n") == "1\n"
    assert count("--assume=-0,0", stdin="0,0 0,1\n") == "2\n"
    (tmp_path / "path.g6.gz").write_bytes(gzip.compress(b"Bg\n"))
    assert run("count", tmp_path / "path.g6.gz", "--graph=cliques").stdout == "6\n"
    assert "need --graph" in run("count", "-", "--header").stderr
    assert "two columns" in run("count", "-", "--graph=cliques", "--columns=1").stderr
