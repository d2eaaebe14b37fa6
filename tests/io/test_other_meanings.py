"""Expressions that are valid, but mostly written with another meaning in mind."""

import pytest

from allsat2 import AllSatWarning, count, parse
from harness import run


@pytest.mark.parametrize(
    ("text", "models", "warning"),
    [
        ("(os = linux) & (os = mac)", 2, "column 5: '=' compares truth values, so 'linux'"),
        ("(x == a) | (x == b)", 6, "column 15: '==' compares truth values"),
        ("WIFI=y", 2, "column 5: '=' compares truth values"),
        ("(os != mac) -> gtk", 6, "'!=' compares truth values"),
        ("a + b + c = 1", 7, "column 3: '\\+' is \"or\""),
        ("1 == (a + b)", 3, "'\\+' is \"or\""),
        ("a + b = c", 4, "'\\+' is \"or\""),
        ("a <-> b <-> c", 4, "column 9: this chain"),
        ("a == b and c", 4, "'and' binds tighter than '=='"),
        ("c || a != b", 4, "'\\|\\|' binds tighter than '!='"),
        ("a = 0 | b", 2, "'\\|' binds tighter than '='"),
        ("AB + BC", 3, "column 1: 'AB' is one name; for \"and\", write A \\* B"),
        ("ab + bc", 3, "'ab' is one name"),
        ("a.b + c", 3, "'a.b' is one name"),
        ("a + b + ab", 7, "column 9: 'ab' is one name"),
        ("Motor &\n!motor", 1, "line 2, column 2: taking 'Motor' and 'motor' for different"),
    ],
)
def test_it_keeps_its_meaning_and_gets_a_warning(text, models, warning):
    with pytest.warns(AllSatWarning, match=warning) as caught:
        assert count(parse(text)) == models
    assert len(caught) == 1


@pytest.mark.parametrize(
    "text",
    [
        "a = b",
        "x[1] != x[2]",
        "y = a*b + c",
        "(left = right) & (right -> up)",
        "(a = 1) & (b == false)",
        "a ^ b ^ c = 1",
        "os <-> linux",
        "(a <-> b) <-> c",
        "a <-> b and c",
        "(a == b) and c",
        "tea + ale + net.wifi",
        "USB + GPS",
        "x & !X",
        '"=" & "+" & "1"',
    ],
)
def test_what_is_meant_as_written_gets_none(text):
    assert count(parse(text)) > 0


def test_several_expressions_are_judged_as_one():
    done = run("count", "-e", "x = a", "-e", "!b | (x = c)")
    assert (done.stdout, done.stderr.count("warning"), "column 9" in done.stderr) == (
        "6\n",
        1,
        True,
    )
    assert run("count", "-e", "left = right", "-e", "right | up").stderr == ""
