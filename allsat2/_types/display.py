"""Rows for people: the paper's symbols, and a coloured table for notebooks."""

from collections.abc import Sequence

from allsat2._support.digits import approximate
from allsat2._types.bonds import Shape
from allsat2._types.names import Names

_ROMAN = {"m": 1000, "cm": 900, "d": 500, "cd": 400, "c": 100, "xc": 90, "l": 50, "xl": 40}
_ROMAN |= {"x": 10, "ix": 9, "v": 5, "iv": 4, "i": 1}
_COLOURS = {"0": "#f6d5d0", "1": "#cde8d0", "2": "#eeeeee", "w": "#d4e2f7"}
_MOST_COLUMNS = 100


def symbols_of(row: Shape, variables: Sequence[int]) -> list[str]:
    """A symbol of §6 for each position.

    An `implies` is a1 with b1 for what must be 1 and c1 for what must be 0, or, if a 0 implies only
    1s, the Greek alpha and gamma. The members of an `equal` share a mark like (i). After a switched
    position, which is to be read with 0 for 1, comes !!.
    """
    pattern, bonds = row
    symbols = dict(zip(variables, pattern, strict=True))
    switched = set()
    for number, (head, body) in enumerate(bonds.implies, 1):
        if len(body) == 1 and max(head, *body) < 0:
            head, body = -body[0], (-head,)  # The contrapositive needs no switch.
        if head < 0 and min(body) > 0:
            symbols[-head] = f"\N{GREEK SMALL LETTER ALPHA}{number}"
            symbols |= dict.fromkeys(body, f"\N{GREEK SMALL LETTER GAMMA}{number}")
        else:
            symbols[abs(head)] = f"a{number}"
            symbols |= {abs(x): f"b{number}" if x > 0 else f"c{number}" for x in body}
            if head < 0:
                switched.add(-head)
    for number, (leader, *followers) in enumerate(bonds.equal, 1):
        shared = f"{symbols[abs(leader)].replace('w', '2')}({_roman(number)})"
        symbols |= dict.fromkeys(map(abs, (leader, *followers)), shared)
        shown = -leader if abs(leader) in switched else leader
        switched |= {abs(x) for x in followers if (x > 0) != (shown > 0)}
    return [f"{symbol}!!" if v in switched else symbol for v, symbol in symbols.items()]


def html_table(rows: Sequence[Shape], variables: Sequence[int], names: Names) -> str:
    import html

    shown = variables[:_MOST_COLUMNS]
    cut = "<td>&hellip;</td>" if len(variables) > len(shown) else ""
    labels = "".join(f"<th>{html.escape(str(names.get(v, v)))}</th>" for v in shown)
    lines = [f"<tr>{labels}{cut}<th>models</th></tr>"]
    for pattern, bonds in rows:
        symbols = symbols_of((pattern, bonds), variables)
        cells = "".join(
            f'<td style="background:{_COLOURS[plain]};color:#222;text-align:center">{symbol}</td>'
            for plain, symbol in zip(pattern[:_MOST_COLUMNS], symbols, strict=False)
        )
        count = bonds.model_count() << pattern.count("2")
        lines.append(f"<tr>{cells}{cut}<td>{approximate(count)}</td></tr>")
    return f"<table>{''.join(lines)}</table>"


def screen_width(text: str) -> int:
    """The columns that printable text takes on a terminal."""
    if text.isascii():
        return len(text)
    import unicodedata

    wide = sum(unicodedata.east_asian_width(character) in "WF" for character in text)
    unseen = sum(unicodedata.category(character) in ("Mn", "Cf") for character in text)
    return len(text) + wide - unseen


def _roman(number: int) -> str:
    digits = ""
    for digit, value in _ROMAN.items():
        times, number = divmod(number, value)
        digits += digit * times
    return digits
