"""The readers of the two languages that `read_dimacs` and `parse` make a part of the core."""

import re
from collections.abc import Iterator

from allsat2._types.formula import Formula
from allsat2.plugin._reader import InputFile, Reader
from allsat2.plugin._registry import hookimpl


@hookimpl
def allsat2_readers() -> Iterator[Reader]:
    yield Reader(
        name="dimacs",
        suffixes={".cnf", ".dimacs"},
        suitability=_bid_for_dimacs,
        load=lambda: _read_dimacs,
    )
    yield Reader(
        name="rules", suffixes={".rules"}, suitability=_bid_for_rules, load=lambda: _read_rules
    )


def _bid_for_dimacs(start: bytes) -> int:
    """It takes what nobody knows, too: its header may be missing, or follow many comments."""
    first = re.search(rb"(?m)^[ \t]*([^c\s].*)", start)
    words = first[1].split(maxsplit=3) if first else []
    is_a_header = len(words) == 4 and words[0] == b"p" and words[2].isdigit()
    return 100 if is_a_header and words[3][:1].isdigit() else 1


def _bid_for_rules(start: bytes) -> int:
    from allsat2._io.formulas.rule_lines import looks_like_rules

    return 10 * looks_like_rules(start)


def _read_dimacs(file: InputFile) -> Formula:
    from allsat2._io.formulas.dimacs import DimacsReader

    return DimacsReader(file._text, file._ignore_weights, file._knows_of_weights).read(file.check)


def _read_rules(file: InputFile) -> Formula:
    from allsat2._io.formulas.rule_lines import read_rules

    return read_rules(file.lines(), file.name, file.check)
