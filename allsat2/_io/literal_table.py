"""A user's table of weights or costs: a line for each literal, with its number."""

import csv
import re
from collections.abc import Callable
from fractions import Fraction

from allsat2._io.text import Text, decode_name
from allsat2._support.errors import InputError, quote
from allsat2._support.rationals import as_fraction, is_number

_NAMED_SEPARATOR = re.compile("sep=(.)")  # Excel's first line
_DECIMAL_COMMA = re.compile("[-+]?[0-9]+,[0-9]+([eE][-+]?[0-9]+)?")
_THOUSANDS = re.compile("[-+]?[1-9][0-9]{0,2},[0-9]{3}")


def read_literal_table(text: Text, resolve: Callable[[str, str], int]) -> dict[int, Fraction]:
    """`resolve(word, place)` gives the literal that a word stands for, or raises `InputError`."""
    lines = [(number, decode_name(raw)) for number, raw in text.lines() if raw[:1] != b"#"]
    if lines and (named := _NAMED_SEPARATOR.fullmatch(lines[0][1])):
        separator, lines = named[1], lines[1:]
    else:
        separator = _separator([line for _, line in lines])
    table: dict[int, Fraction] = {}
    for index, (number, line) in enumerate(lines):
        place = f"{text.name}, line {number}"
        if not (fields := _fields(line, separator)):
            continue
        if len(fields) != 2:
            raise InputError(f"{place}: expected a literal and a number, found {quote(line)}")
        if index == 0 and _are_titles(fields, resolve):
            continue
        literal, value = resolve(fields[0], place), _number(fields[1], separator, place)
        if table.setdefault(literal, value) != value:
            raise InputError(f"{place}: {quote(fields[0])} has had another number")
    if not table:
        raise InputError(f"{text.name}: it has no line with a literal and a number")
    return table


def _separator(lines: list[str]) -> str:
    """The one that gives the most lines two fields. A comma may be a decimal one beside others."""
    return max(";\t, ", key=lambda mark: sum(len(_fields(line, mark)) == 2 for line in lines))


def _fields(line: str, separator: str) -> list[str]:
    """Spreadsheets add empty ones at the end. A line that cannot be split is one field."""
    line = line.replace("\t", " ") if separator == " " else line
    try:
        cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    except (csv.Error, ValueError):
        return [line]
    fields = [cell.strip() for cell in cells]
    while fields and not fields[-1]:
        fields.pop()
    return fields


def _are_titles(fields: list[str], resolve: Callable[[str, str], int]) -> bool:
    if any(character.isdigit() for character in fields[1]) or is_number(fields[0]):
        return False
    try:
        resolve(fields[0], "")
    except InputError:
        return True
    return False


def _number(field: str, separator: str, place: str) -> Fraction:
    if _DECIMAL_COMMA.fullmatch(field):
        # Only where semicolons separate is a comma sure to be a decimal one.
        if separator != ";" and _THOUSANDS.fullmatch(field):
            raise InputError(f"{place}: the comma in {quote(field)} may mark thousands or decimals")
        field = field.replace(",", ".")
    return as_fraction(field, place)
