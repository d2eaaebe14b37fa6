"""A column of numbers, in which a point or a comma may mark decimals or thousands.

Only a cell like 1.200 or 1,200 has two readings. The other cells settle which is meant.
"""

import re
from collections.abc import Sequence
from fractions import Fraction

from allsat2._io.tables.source import TableSource
from allsat2._support.errors import quote
from allsat2._support.rationals import as_fraction, is_number

_NAMES = {".": "point", ",": "comma"}
_DOUBTFUL = re.compile(r"[-+]?[1-9][0-9]{0,2}([.,])[0-9]{3}")
# The mark between thousands, and then the other one before any decimals.
_GROUPED = re.compile(
    r"[-+]?[1-9][0-9]{0,2}(?P<thousands>[.,' \xa0\u2009\u202f\u2019])[0-9]{3}(?:\1[0-9]{3})*"
    r"(?:(?!\1)(?P<decimals>[.,])[0-9]+)?"
)
_WITH_DECIMALS = re.compile(r"[-+]?[0-9]*([.,])[0-9]+(?:[eE][-+]?[0-9]+)?")


def is_a_number(cell: str) -> bool:
    text = _bare(cell)
    return is_number(text) or bool(_WITH_DECIMALS.fullmatch(text) or _GROUPED.fullmatch(text))


def read_numbers(
    source: TableSource, cells: Sequence[tuple[int, str]], separator: str
) -> list[Fraction]:
    """Each cell comes with the number of its line."""
    texts = [_bare(cell) for _, cell in cells]
    doubtful: dict[str, int] = {}  # for each mark, the first such cell
    sure = set()
    for at, text in enumerate(texts):
        if doubt := _DOUBTFUL.fullmatch(text):
            doubtful.setdefault(doubt[1], at)
        else:
            sure.add(_decimal_mark(text))
    is_decimal = {
        mark: _marks_decimals(source, *cells[at], mark, sure, separator, len(doubtful) > 1)
        for mark, at in doubtful.items()
    }
    numbers = []
    for (line, cell), text in zip(cells, texts, strict=True):
        doubt = _DOUBTFUL.fullmatch(text)
        if (grouped := _GROUPED.fullmatch(text)) and not (doubt and is_decimal[doubt[1]]):
            text = text.replace(grouped["thousands"], "")
        if _WITH_DECIMALS.fullmatch(text):
            text = text.replace(",", ".")
        number = as_fraction(text if is_number(text) else cell, f"{source.name}, line {line}")
        numbers.append(number / 100 if cell.endswith("%") else number)
    return numbers


def _bare(cell: str) -> str:
    return cell.removesuffix("%").rstrip().replace("\N{MINUS SIGN}", "-")


def _decimal_mark(text: str) -> str | None:
    """The one that a cell with only one reading shows to be in use; None if it has none."""
    if grouped := _GROUPED.fullmatch(text):
        return grouped["decimals"] or {".": ",", ",": "."}.get(grouped["thousands"])
    decimal = _WITH_DECIMALS.fullmatch(text)
    return decimal[1] if decimal else None


def _marks_decimals(
    source: TableSource,
    line: int,
    cell: str,
    mark: str,
    sure: set[str | None],
    separator: str,
    are_both_in_doubt: bool,
) -> bool:
    """For the first doubtful cell with this mark. `sure` has the decimal marks of the others."""
    about = f"the {_NAMES[mark]} in {quote(cell)}"
    cure = "write thousands without a mark, and decimals with a fourth digit"
    marks = sure - {None}
    # Who separates by commas writes a decimal point, and who by semicolons mostly a decimal comma.
    is_usual = (mark, separator) == (".", ",")
    if marks == {mark} or (is_usual and not marks):
        return True
    if len(marks) == 1 and not is_usual:
        source.warn(line, f"taking {about} to mark thousands, as other numbers show; {cure}")
        return False
    if not is_usual and (marks or are_both_in_doubt or (mark == "," and separator != ";")):
        raise source.error(line, f"{about} may mark thousands or decimals; {cure}")
    if separator in ",;\t" or None in sure:
        source.warn(line, f"taking {about} to mark decimals, not thousands; {cure}")
    return True
