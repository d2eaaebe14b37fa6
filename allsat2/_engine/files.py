"""The formula in a file of any format."""

import reprlib
from collections.abc import Iterable
from typing import Any

from allsat2._io.formulas.coerce import FormulaLike, as_formula
from allsat2._io.text import Source, Text, is_file
from allsat2._support.errors import InputError
from allsat2._support.stopping import Check, never_stop
from allsat2._types.formula import Formula
from allsat2.plugin._reader import InputFile
from allsat2.plugin._reading import choose_reader, read_file


def read(
    source: Source,
    format: str | None = None,
    *,
    top: str | None = None,
    rules: str | Iterable[str] = (),
    ignore_weights: bool = False,
) -> Formula:
    """The formula in a path or an open file, with the file's names. It may be compressed.

    Args:
        format: "dimacs", "rules", "aiger", "opb", "uvl", "featureide", "bnet", "openpsa" or a
            plugin's. Without it, the content or the suffix decides.
        top: the output of a circuit, or the gate of a fault tree, that is to be true.
        rules: expressions in the file's names, which must hold too.
        ignore_weights: leave out the file's weights and costs.
    """
    texts = list(rules) if isinstance(rules, Iterable) and not isinstance(rules, str) else [rules]
    for what, given in [("top", top or ""), *(("rules", rule) for rule in texts)]:
        if not isinstance(given, str):
            raise InputError(f"{what}: expected a str, not {reprlib.repr(given)}")
    text = Text(source)
    file = InputFile(text, top, ignore_weights=ignore_weights)
    formula = read_file(file, choose_reader(text, format))
    if not texts:
        return formula
    from allsat2._io.formulas.added_rules import with_rules

    return with_rules(formula, texts, never_stop)


def formula_from(
    value: FormulaLike | Text,
    num_vars: int | None = None,
    names: Any = None,
    check: Check = never_stop,
    knows_of_weights: bool = False,
) -> Formula:
    """Of a file or an object."""
    given: Any = Text(value) if is_file(value) else value
    if isinstance(given, Text):
        file = InputFile(given, check=check, knows_of_weights=knows_of_weights)
        given = read_file(file, choose_reader(given))
    return as_formula(given, num_vars, names)
