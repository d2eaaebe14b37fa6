"""The DIMACS reader: what it takes, what it warns of, and what it refuses."""

import bz2
import gzip
import importlib
import io
import lzma
import random
import sys
import warnings

import pytest

import formulas
from allsat2 import AllSatWarning, Formula, InputError, read_dimacs
from allsat2._io import text as text_module

zstd = importlib.import_module(
    "compression.zstd" if sys.version_info >= (3, 14) else "backports.zstd"
)

CLEAN = "p cnf 4 2\n1 -2 0\n2 3 -4 0\n"
EXPECTED = Formula([[1, -2], [2, 3, -4]])


def read(content, **options):
    return read_dimacs(
        io.BytesIO(content.encode() if isinstance(content, str) else content), **options
    )


@pytest.fixture(params=[3, 1 << 18], ids=["tiny chunks", "one chunk"], autouse=True)
def chunk_size(request, monkeypatch):
    monkeypatch.setattr(text_module, "_CHUNK_BYTES", request.param)


SAME = {
    "clean": CLEAN,
    "comments": "c one\n\np cnf 4 2\nc ind is a word\n1 -2 0\n  c 3 0\n2 3 -4 0\nc",
    "no last line feed": CLEAN.rstrip(),
    "blanks": " p  cnf\t4 2 \n\t1  -2\t0 \n\n2 3 -4 0\n\n",
    "CRLF": CLEAN.replace("\n", "\r\n"),
    "CR": CLEAN.replace("\n", "\r"),
    "one line": "p cnf 4 2\n1 -2 0 2 3 -4 0\n",
    "wrapped": "p cnf 4 2\n1\n-2 0 2\nc here\n3 -4\n0\n",
    "SATLIB": CLEAN + "%\n0\n\n",
    "Ctrl-Z": CLEAN + "\x1a",
    "BOM": CLEAN.encode("utf-8-sig"),
    "UTF-16": CLEAN.encode("utf-16"),
    "UTF-16 without a mark": CLEAN.encode("utf-16-be"),
    "UTF-32": CLEAN.encode("utf-32"),
    "a code page": ("c café\n" + CLEAN).encode("cp1252"),
    "gzip": gzip.compress(CLEAN.encode()),
    "bzip2": bz2.compress(CLEAN.encode()),
    "xz": lzma.compress(CLEAN.encode()),
    "zstd": zstd.compress(CLEAN.encode()),
    "UTF-16 in gzip": gzip.compress(CLEAN.encode("utf-16")),
}


@pytest.mark.parametrize("content", SAME.values(), ids=SAME)
def test_read_without_a_warning(content):
    assert read(content) == EXPECTED


JUDGED = {
    "no 'p cnf' header": "1 -2 0\n2 3 -4 0\n",
    "line 3: the last clause lacks its 0": "p cnf 4 2\n1 -2 0\n2 3 -4\n",
    "line 2: 1 line.* lack their 0": "p cnf 4 2\n1 -2\n2 3 -4 0\n",
    "line 2: the header is repeated": "p cnf 4 2\n" + CLEAN,
    "declares 3 clauses but the file has 2; is it cut short": CLEAN.replace("4 2", "4 3"),
    "declares 1 clauses but the file has 2": CLEAN.replace("4 2", "4 1"),
    "declares 2 variables but 4 occurs": CLEAN.replace("4 2", "2 2"),
    "ignoring a last lone 0": CLEAN + "0\n",
    "line 4: weights are ignored": CLEAN + "c p weight 1 0.5 0\nw 2 0.1\n",
}


@pytest.mark.parametrize(("message", "content"), JUDGED.items(), ids=JUDGED)
def test_read_with_a_warning(message, content):
    with pytest.warns(AllSatWarning, match=message):
        assert read(content) == EXPECTED


def test_an_empty_clause_that_the_header_counts_is_kept():
    assert list(read("p cnf 1 2\n1 0\n0\n")) == [[1], []]


@pytest.mark.parametrize(
    ("content", "projection"),
    [
        (CLEAN, None),
        ("c p show 3 1 0\n" + CLEAN, (1, 3)),
        ("c ind 4 0\n" + CLEAN + "c ind 2 4 0\nc p show 1\n", (1, 2, 4)),
        (CLEAN + "c p show 0\n", ()),
        ("p pcnf 4 2 1\nvp 2 0\n1 -2 0\n2 3 -4 0\n", (2,)),
    ],
)
def test_projections(content, projection):
    assert read(content) == Formula(EXPECTED, projection=projection)


def test_names():
    assert read("c 1 a\nc 2$ b  c\nc 4 \xe9\nc 9 far\n" + CLEAN).names == {
        1: "a",
        2: "b c",
        4: "\xe9",
    }
    assert read(b"c 3 caf\xe9\n" + CLEAN.encode()).names == {3: "caf\xe9"}
    assert read("c 2 clauses in all\nc 4 2\n" + CLEAN).names == {}


def test_an_archive_bomb_is_refused_early(monkeypatch):
    monkeypatch.setattr(text_module, "_SUSPECT_BYTES", 1000)
    with pytest.raises(InputError, match="grows over 200-fold"):
        read(bz2.compress(CLEAN.encode() + b"\n" * 100_000))


def test_a_weighted_task_has_the_same_clauses():
    content = "c t wmc\nc p weight 1 0.5 0\n" + CLEAN
    assert read(content) == EXPECTED
    assert read(content, ignore_weights=True) == EXPECTED


REFUSED = [
    ("", "no DIMACS header and no clause"),
    ("c only this\n", "no DIMACS header and no clause"),
    ("p cnf 2 1\n\n1 two 0\n", "line 3: .*'two'"),
    ("p cnf 2 1\r\n\r\n1 2.0 0\r\n", "line 3: .*'2.0'"),
    ("p cnf 20 1\n1_0 0\n", "line 2: .*'1_0'"),
    ("p cnf 2 2\n1 0\n1-2 0\n", "line 3: '1-2' is not a literal"),
    ("p cnf 2 1\n1 - 2 0\n", "line 2: '-' is not a literal"),
    ("p cnf 2 1\n1 -0 2 0\n", "line 2: '-0' is not a literal"),
    ("p cnf 2 1\n4294967297 0\n", "line 2: .*too large"),
    ("p cnf 2 1\n" + "9" * 5000 + " 0\n", "line 2: .*too large"),
    ("p cnf 2000000000 1\n", "line 1: .*at most"),
    ("p cnf 2\n", "line 1: expected the header"),
    ("p cnf -2 1\n", "line 1: expected the header"),
    (CLEAN + "p cnf 5 1\n", "line 4: a second header"),
    (CLEAN + "%\n0\n1 0\n", "line 6: a clause follows"),
    ("p cnf 3 5\n1 2\n3 0\n", "line 2: cannot tell"),
    ("1 2\n3 0\n", "line 1: cannot tell"),
    ("2\n1 2\n-1 2\n", "line 1: .*bare list"),
    (CLEAN + "c p show 1 -2 0\n", "line 4: '-2' in the projection"),
    (CLEAN + "c ind 1 0 2 0\n", "line 4: '0' in the projection"),
    ("p cnf 2 1\nx1 2\n", "line 2: .*must end with 0"),
    ("p cnf 2 1\nx1 0 2 0\n", "line 2: a 0 stands among"),
    ("p cnf 2 1\nx1 - 2 0\n", "line 2: '-' is not a literal"),
    ("p cnf 3 2\n1 2\nx1 2 0\n3 0\n", "line 2: this clause lacks its 0"),
    ("p cnf+ 2 1\n1 2 < 1\n", "line 2: expected a bound"),
    ("p cnf+ 2 1\n1 2 <= 1 2\n", "line 2: expected a bound"),
    ("p cnf+ 2 1\nw 2*1 3 <= 4\n", "line 2: expected a bound like .w 2"),
    ("p cnf+ 2 1\nw 2*1 3*0 <= 4\n", "line 2: a 0 stands"),
    ("p cnf 2 1 2\n1 2 0\n", "line 1: .*third number"),
    (CLEAN + "c t amc-complex\n", "line 4: the task"),
    (CLEAN + "c MUST MULTIPLY BY much\n", "line 4: 'much' is not a number"),
    (CLEAN + "c MUST MULTIPLY BY 2\nc MUST MULTIPLY BY 3\n", "line 5: a second multiplier"),
    ("p wcnf 2 1 9\n9 1 2 0\n", "line 1: .*WCNF"),
    ("3 1 0\nh 1 2 0\n", "line 2: .*WCNF"),
    ("p cnf 2 1\na 1 0\ne 2 0\n1 2 0\n", "line 2: .*QDIMACS"),
    ("p edge 2 1\ne 1 2\n", "line 1: this is a graph"),
    ('{"type":"header"}\n', "line 1: this is a row file"),
    (b"\x7fELF\0\0\0\0", "line 1: this is binary"),
    (b"PK\3\4....", "zip file"),
    (gzip.compress(CLEAN.encode())[:-9], "cannot unpack this gzip"),
    (CLEAN.encode("utf-16")[:-1], "UTF-16 but is damaged"),
]


@pytest.mark.parametrize(("content", "message"), REFUSED, ids=[case[1] for case in REFUSED])
def test_refused_with_the_cause(content, message):
    with pytest.raises(InputError, match=message):
        read(content)


def test_a_message_holds_no_control_characters():
    with pytest.raises(InputError) as caught:
        read("p cnf 1 1\n\x1b[2J 0\n")
    assert str(caught.value).isprintable()


def test_to_dimacs_reads_back():
    rng = random.Random(0)
    for _ in range(100):
        clauses, num_vars = formulas.random_cnf(rng, 30, [0, 1, 2, 3, 4])
        project, _ = formulas.random_question(rng, num_vars)
        formula = Formula(clauses, num_vars, projection=project and sorted(project))
        assert read(formula.to_dimacs()) == formula


def test_any_bytes_give_a_formula_or_a_clear_error():
    rng = random.Random(0)
    seeds = [text if isinstance(text, bytes) else text.encode() for text in SAME.values()]
    outcomes = set()
    for _ in range(1500):
        content = bytearray(rng.choice(seeds))
        for _ in range(rng.randint(1, 3)):
            at = rng.randrange(len(content) + 1)
            noise = rng.choice([b"", b"0", b"-", b"\n", b" ", b"%", b"\x0c", rng.randbytes(1)])
            content[at : at + rng.randint(0, 2)] = noise
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", AllSatWarning)
            try:
                outcomes.add(type(read(bytes(content))))
            except InputError:
                outcomes.add(InputError)
    assert outcomes == {Formula, InputError}
