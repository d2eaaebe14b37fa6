"""Tables of weights and costs, as people and spreadsheets write them."""

import io
import itertools
import json
import random
import warnings
from fractions import Fraction
from pathlib import Path

import pytest
from click.testing import CliRunner

from allsat2 import InputError
from allsat2._io.tables.literals import read_costs
from allsat2._io.text import Text
from allsat2._io.vocabulary import Vocabulary
from allsat2.cli import main

NAMES = {1: "frame", 2: "road bike", 3: "#rust", 4: "x[1,2]", 5: "Total"}
PRICES = {1: 1200, 2: 350}


def read(text, names=NAMES):
    """The table, and the warnings as one text."""
    words = Vocabulary(names, len(names), are_labels=False)
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        table = read_costs(Text(io.BytesIO(text.encode()), "t"), words, list(names))
    return table, "\n".join(str(warning.message) for warning in caught)


@pytest.mark.parametrize(
    "text",
    [
        "part,price,supplier\nframe,1200,north\nroad bike,350,south",
        "price,part\n1200,frame\n350,road bike",
        "supplier;Unit price (EUR);part\nnorth;1200;frame\n;350;road bike",
        ",part,price\n0,frame,1200\n1,road bike,350",
        ",0\nframe,1200\nroad bike,350",
        "id,part,price\n2,frame,1200\n1,road bike,350",
        "# cost,literal\n1200,frame\n350,road bike",
        "#,part,price\n2,frame,1200\n1,road bike,350",
        '"part" "price"\n"1" "frame" 1200\n"2" "road bike" 350',
        "# costs, EUR\n1,1200\n2,350",
        "item,label\n1,1200\n2,350",
        "frame | 1200\n2 | 350",
        "part,price\nframe,1200\npart,price\nroad bike,350",
        "frame,1200 # steel\n# none\n#frame,7\n% old\nroad bike,350",
        'frame 1200\n"road bike" 350  # new',
        "frame: 1200\nroad bike: 350",
        "frame = 1200\nroad bike = 350",
        "('frame', 1200)\n('road bike', 350)",
        'frame,"1,200.00"\nroad bike,350',
        "frame;1.200,00\nroad bike;350",
        "frame;1 200\nroad bike;350,0",
        "frame\t1'200\nroad bike\t350",
        "1,1200\n+2,35000%",
        "p,q\n1,1200\n2,350",
    ],
)
def test_what_has_one_reading_needs_no_word(text):
    assert read(text) == (PRICES, "")


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        ("frame;1.200\nroad bike;350,00", "line 1: taking the point in '1.200' to mark thousands"),
        ("frame\t1,200\nroad bike\t350.0", "line 1: taking the comma in '1,200' to mark thousands"),
        ("1200,frame\n350,road bike", "line 1: taking the first column for the costs"),
        ("cost,literal\n1200,1\n350,2", "line 1: taking the first column for the costs"),
        ("frame,1200,north\nroad bike,350,south", "line 1: ignoring 'north'"),
        ("part,stock,price\nframe,3,1200\nroad bike,0,350", "'part' for the literals and 'price'"),
        ("part,value,price\nframe,true,1200\nroad bike,false,350", "ignoring the others"),
        ("Teil,Preis,Ort\nframe,1200,Ulm\nroad bike,350,Hof", "and 'Preis' for the costs"),
        (
            "Our parts,\n\npart,price\nframe,1200\nroad bike,350",
            "line 1: taking 'Our parts' for a h",
        ),
        ("frame,1200\nroad bike,350\nSum,1550", "line 3: taking 'Sum,1550' for a total"),
        ("Frame,NA\nframe,1200\nroad bike,350", "line 1: taking 'Frame,NA' for the titles"),
        ("cost_centre,amount\n1,1200\n2,350", "for the titles"),
        ("# cost,literal\n1200,1\n350,2", "line 1: taking the first column for the costs"),
        ("index,v,cost\n2,1,1200\n1,2,350", "'v' for the literals"),
        ("frame,1200\n#Rust,9\nroad bike,350", "line 2: taking '#Rust,9' for a comment"),
        ("hue,part,price\nred,frame,1200\n#ff0,Total,9\n,road bike,350", "line 3: taking '#ff0"),
        ("price;part\n#NV;Total\n1200;frame\n350;road bike", "line 2: taking '#NV;Total' for a c"),
        ("part,price (%)\nframe,1200\nroad bike,350", "in percent only if"),
        ("part,price,unit\nframe,1200,kEUR\nroad bike,350,EUR", "ignoring the others"),
    ],
)
def test_what_takes_judgement_gets_a_warning(text, warning):
    table, said = read(text)
    assert table == PRICES
    assert warning in said


@pytest.mark.parametrize(
    ("text", "cost", "warning"),
    [
        ("frame;1.200\nroad bike;350", Fraction(6, 5), "to mark decimals"),
        ("frame\t1.200\nroad bike\t350", Fraction(6, 5), "to mark decimals"),
        ("frame\t1.200\nroad bike\t2.350", Fraction(6, 5), "to mark decimals"),
        ('frame,1.200\nroad bike,"0,5"', Fraction(6, 5), "to mark decimals"),
        ("frame;1,200", Fraction(6, 5), "to mark decimals"),
        ("part,price,shop\nframe,1,200\nroad bike,350,Ulm", 1, "line 2: a comma may have cut"),
    ],
)
def test_a_number_that_may_be_another_gets_a_warning(text, cost, warning):
    table, said = read(text)
    assert (table[1], warning in said) == (cost, True)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("frame,1,200\nroad bike,350", "line 1: expected a literal and a number"),
        ("part,price\nframe,1,200", "line 2: expected a literal and a number"),
        ("frame 1 200", "line 1: expected a literal and a number"),
        ("part,price,shop\nframe,,Ulm", "line 2: expected a literal and a number"),
        ("part,in,out\nframe,1,2", "line 1: cannot tell which column has the costs"),
        ("Teil;Anzahl;Preis\nframe;2;1.200,00 €", "line 1: cannot tell which column"),
        ("part,cost centre,amount\nframe,4711,1200", "line 1: cannot tell which column"),
        ("part,price,stock\nframe,$5,2", "line 2: '\\$5' is not a number"),
        ('frame,"1,200"', "line 1: the comma in '1,200' may mark thousands or decimals"),
        ("frame;1.200\n2;1,200", "may mark thousands or decimals"),
        ("frame;1.200\n2;0,5\n3;0.5", "line 1: the point in '1.200' may mark"),
        ("frame;1.20.000", "line 1: '1.20.000' is not a number"),
        ("1,1\n9,1", "line 2: there is no variable 9"),
        ('{"frame": 3, "Total": 4}', "line 1: "),
    ],
)
def test_what_has_two_readings_is_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        read(text)


def test_a_known_name_is_neither_a_comment_nor_a_total():
    assert read("frame,1\n#rust,100\n-#rust,2\nx[1,2],3\nTotal,4") == (
        {1: 1, 3: 100, -3: 2, 4: 3, 5: 4},
        "",
    )


def written(number, thousands, decimals):
    return f"{float(number):,.2f}".translate({ord(","): thousands, ord("."): decimals})


def test_random_layouts_give_their_tables():
    rng = random.Random(22)
    for _ in range(500):
        mark = rng.choice(",;\t")
        style = rng.choice([("", "."), (",", "."), ("", ","), (".", ","), ("\xa0", ",")])
        literals = rng.sample([sign * v for v in NAMES for sign in (1, -1)], rng.randint(1, 6))
        table = {
            x: Fraction(rng.randint(-(10**9), 10**9) // 10 ** rng.randrange(9), 100)
            for x in literals
        }
        columns = ["part", "price", *rng.sample(["shop", "stock"], rng.randint(0, 2))]
        rng.shuffle(columns)
        lines = [columns]
        for literal, cost in table.items():
            cells = {"part": "-" * (literal < 0) + NAMES[abs(literal)], "shop": "Ulm"}
            cells |= {"price": written(cost, *style), "stock": str(rng.randint(1, 5))}
            lines.append([f'"{x}"' if mark in (x := cells[c]) else x for c in columns])
        text = "\n".join(map(mark.join, lines))
        assert read(text)[0] == table, text


@pytest.fixture
def ask(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def ask(*arguments, **files):
        for name, text in files.items():
            Path(name).write_bytes(text.encode())
        done = CliRunner().invoke(main, arguments)
        return done.stdout.strip(), done.stderr

    return ask


def test_probabilities(ask):
    count = "count", "-e", "a | b", "--weights", "w"
    answer, said = ask(*count, w="a,0.3\nb,0.6")
    assert (answer, "line 1" in said, "--probabilities" in said) == ("27/25", True, True)
    assert ask(*count, "--probabilities") == ("18/25", "")
    assert ask(*count, "--probabilities", w="-a,70%\nb,0.6\n-b,0.4") == ("18/25", "")
    assert ask(*count, "--probabilities", w="a,0\nb,1") == ("1", "")
    assert ask(*count, w="a,0.5\nb,2") == ("7/2", "")
    shares = json.loads(
        ask("marginals", *count[1:], "--probabilities", "--format=json", w="a,0.5\nb,0.5")[0]
    )
    assert [entry["weight"] for entry in shares["marginals"]] == ["1/2", "1/2"]


@pytest.mark.parametrize(
    ("table", "answer", "message"),
    [
        ("a,0.3\nb,60", "", "w, line 2: a probability must be from 0 to 1"),
        ("a,0.5\n-a,0.25\nb,0", "1/2", "w, line 1: this and its opposite do not add up to 1"),
        ("a,0.5", "3/2", "1 of the 2 variables have no line"),
    ],
)
def test_what_is_no_probability(ask, table, answer, message):
    found, said = ask("count", "-e", "a | b", "--weights", "w", "--probabilities", w=table)
    assert (found, message in said) == (answer, True)


def test_probabilities_need_a_table(ask):
    assert "--weights" in ask("count", "-e", "a", "--probabilities")[1]


def test_konects_times_are_no_vertices(ask):
    for first, kind in itertools.product(
        ("% sym", "% asym positive"), ("cliques", "vertex-covers")
    ):
        edges = f"{first}\n1 2 1 1082008561\n2 3 1 1.08e9\n"
        answer, said = ask("count", "g", "--graph", kind, g=edges)
        assert (answer, "weights and times" in said) == ("6" if kind == "cliques" else "5", True)


@pytest.mark.parametrize("last", ["Total,,5", "Yhteensä,,5", "Grand total,2,5"])
def test_a_total_among_edges_is_named(ask, last):
    edges = f"source,target,weight\noak,elm,2\nelm,ash,3\n{last}\n".encode()
    Path("g").write_bytes(edges)
    assert "line 4: taking" in ask("count", "g", "--graph", "cliques")[1]
    Path("g").write_bytes(edges.replace(last.encode(), b"Total,oak,5"))
    assert "total" not in ask("count", "g", "--graph", "cliques")[1]
