"""Rows for people: the paper's symbols, and a coloured table for notebooks."""

from collections.abc import Sequence

from allsat2._support.digits import approximate
from allsat2._types.names import Names
from allsat2._types.row import Row

_ROMAN = {"m": 1000, "cm": 900, "d": 500, "cd": 400, "c": 100, "xc": 90, "l": 50, "xl": 40}
_ROMAN |= {"x": 10, "ix": 9, "v": 5, "iv": 4, "i": 1}
_COLOURS = {"0": "#f6d5d0", "1": "#cde8d0", "2": "#eeeeee", "w": "#d4e2f7"}
_MOST_COLUMNS = 100


def symbols_of(row: Row) -> list[str]:
    """A symbol of §6 for each position.

    An `implies` is a1 with b1 for what must be 1 and c1 for what must be 0, or, if a 0 implies only
    1s, the Greek alpha and gamma. The members of an `equal` share a mark like (i). !! switches.
    """
    symbols = dict(zip(row.variables, row.pattern, strict=True))
    switched = set()
    for number, (head, body) in enumerate(row.implies, 1):
        if len(body) == 1 and max(head, *body) < 0:
            head, body = -body[0], (-head,)  # The same, without a switch.
        dual = head < 0 and min(body) > 0
        symbols[abs(head)] = ("\N{GREEK SMALL LETTER ALPHA}" if dual else "a") + str(number)
        for literal in body:
            symbols[abs(literal)] = (
                "\N{GREEK SMALL LETTER GAMMA}" if dual else "cb"[literal > 0]
            ) + str(number)
        if head < 0 and not dual:
            switched.add(-head)
    for number, (lead, *followers) in enumerate(row.equal, 1):
        shared = f"{symbols[abs(lead)].replace('w', '2')}({_roman(number)})"
        symbols |= dict.fromkeys(map(abs, (lead, *followers)), shared)
        switched |= {
            abs(x) for x in followers if ((x > 0) != (lead > 0)) != (abs(lead) in switched)
        }
    return [symbol + "!!" * (variable in switched) for variable, symbol in symbols.items()]


def html_table(rows: Sequence[Row], variables: Sequence[int], names: Names, more: bool) -> str:
    import html

    shown = variables[:_MOST_COLUMNS]
    cut = "<td>&hellip;</td>" * (len(variables) > len(shown))
    labels = "".join(f"<th>{html.escape(str(names.get(v, v)))}</th>" for v in shown)
    lines = [f"<tr>{labels}{cut}<th>models</th></tr>"]
    for row in rows:
        cells = "".join(
            f'<td style="background:{_COLOURS[plain]};color:#222;text-align:center">{symbol}</td>'
            for _, plain, symbol in zip(shown, row.pattern, symbols_of(row), strict=False)
        )
        lines.append(f"<tr>{cells}{cut}<td>{approximate(row.count)}</td></tr>")
    return f"<table>{''.join(lines)}</table>" + f"<p>the first {len(rows)} rows</p>" * more


def _roman(number: int) -> str:
    digits = ""
    for digit, value in _ROMAN.items():
        times, number = divmod(number, value)
        digits += digit * times
    return digits
