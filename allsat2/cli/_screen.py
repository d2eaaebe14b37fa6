"""What a bare `allsat2 solve` shows on a terminal: a screenful of rows, and how to go on."""

import itertools
import shutil
import textwrap
from collections.abc import Iterator

from allsat2._engine.question import Question
from allsat2._engine.sources import quick_count
from allsat2._io.formats import RowTable
from allsat2._io.model_formats import word_for
from allsat2._support.digits import approximate
from allsat2._types.block import RowList
from allsat2._types.display import screen_width
from allsat2._types.records import Header
from allsat2._types.row import Row
from allsat2._types.stream import RowStream
from allsat2.cli._supervisor import Supervisor

_SECONDS_FOR_THE_TOTAL = 1
_LINES_AROUND = 8  # the command, the titles, the notes and the prompt
_FEWEST_LINES = 4
_NARROWEST = 40
_LINES_FOR_A_GROUP = 3
_MORE = " ... {:,} more"
_GROUPS = {"1": "true", "0": "false", "2": "either", "w": "bound"}
_WILDCARDS = (
    " Letters stand for implications within the row, marks like (i) for equal values, and !! swaps"
    " 0 and 1."
)
_THE_REST = (
    "For all rows, add --format table or -o FILE. For single models, add --format names or csv; "
    "-n N stops after N."
)


def show_rows(stream: RowStream, question: Question, run: Supervisor, is_limited: bool) -> None:
    """Rows that the user has limited are all shown."""
    columns, height = shutil.get_terminal_size()
    header, width = stream.header, max(columns - 1, _NARROWEST)
    table = RowTable(header, screen_width) if len(header.columns) < width else None
    if table is not None and table.width() > width:
        table = None
    room = max(height - _LINES_AROUND, _FEWEST_LINES)
    rows, models, before = 0, 0, None
    run.report("searching")
    with stream:
        while (row := run.stops.allowing(next, stream, None)) is not None:
            if table is None:
                text = _by_names(row, before, rows + 1, header, width).encode()
            else:
                text = b"".join(table.pieces(RowList([row], header.variables)))
            room -= text.count(b"\n")
            if rows and room < 0 and not is_limited:
                break
            run.write(table.opening() + text if table is not None and not rows else text)
            rows, models, before = rows + 1, models + row.count, row

    of_a_shard = " in this shard" * (header.shard is not None)
    if not rows and stream.summary and stream.summary.complete:
        run.write(f"0 rows, 0 models{of_a_shard}\n")
        return
    run.write(_wrapped(_legend(header, is_table=table is not None), width))
    shown = f"{_amount(rows, 'row')}, {_amount(models, 'model')}{of_a_shard}"
    if row is None and stream.summary and stream.summary.complete:
        run.write(f"{shown}\n")
        return
    total = None
    if header.shard is None:
        total = run.stops.allowing(quick_count, question, _SECONDS_FOR_THE_TOTAL)
    of_all = "`allsat2 count` finds the total" if total is None else f"{approximate(total)} in all"
    run.write(_wrapped(f"Shown: {shown}; {of_all}.", width))
    if not is_limited:
        run.write(_wrapped(_THE_REST, width))


def _amount(number: int, noun: str) -> str:
    return f"{approximate(number)} {noun}{'s' * (number != 1)}"


def _wrapped(text: str, width: int) -> str:
    return textwrap.fill(text, width, break_on_hyphens=False) + "\n"


def _legend(header: Header, is_table: bool) -> str:
    if is_table:
        wild = _WILDCARDS * header.wildcards
        return f'1 is true, 0 is false, and 2 is "don\'t care": either value will do.{wild}'
    wild = ' "bound" ones imply one another; --format table shows how.' * header.wildcards
    return f'"either" is "don\'t care", the 2 of a table. All others are false.{wild}'


def _by_names(row: Row, before: Row | None, number: int, header: Header, width: int) -> str:
    """Long rows would look alike when cut off, so those after the first show what has changed."""
    title = f"row {number}: {_amount(row.count, 'model')}"
    lines, is_cut = _groups(row.pattern.replace("0", " "), header, width)
    if before is not None and is_cut:
        pairs = zip(row.pattern, before.pattern, strict=True)
        changes = "".join(" " if new == old else new for new, old in pairs)
        title += f", like row {number - 1} but"
        lines, _ = _groups(changes, header, width)
    return "\n".join([title, *(lines or ["  all are false"]), ""])


def _groups(symbols: str, header: Header, width: int) -> tuple[list[str], bool]:
    """The lines, and whether they leave a name out."""
    lines, is_cut = [], False
    for symbol, title in _GROUPS.items():
        if size := symbols.count(symbol):
            variables = itertools.compress(header.columns, map(symbol.__eq__, symbols))
            group, left_out = _group(f"  {title + ':':7}", _words(variables, header), size, width)
            lines += group
            is_cut |= left_out > 0
    return lines, is_cut


def _words(variables: Iterator[int], header: Header) -> Iterator[tuple[str, int]]:
    """Each with its number of variables: a name, or a range of those that have none."""
    names = header.names or {}
    runs = itertools.groupby(enumerate(variables), lambda x: (x[1] - x[0], x[1] in names and x[1]))
    for _, run in runs:
        first, *more = (variable for _, variable in run)
        yield f"{first}-{more[-1]}" if more else word_for(names, first), 1 + len(more)


def _group(
    title: str, words: Iterator[tuple[str, int]], left: int, width: int
) -> tuple[list[str], int]:
    """The lines, and how many of the variables are still `left` after them."""
    lines = [title]
    for word, variables in words:
        is_full = len(lines[-1]) > len(title) and screen_width(lines[-1] + word) >= width
        if is_full and len(lines) < _LINES_FOR_A_GROUP:
            lines.append(" " * len(title))
        more = _MORE.format(left)
        room = width if left == variables else width - len(more)  # Nothing follows the last.
        if len(lines) == _LINES_FOR_A_GROUP and screen_width(lines[-1] + word) >= room:
            lines[-1] += more
            break
        lines[-1] += f" {word}"
        left -= variables
    return lines, left
