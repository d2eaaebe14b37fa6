"""Lists of edges like "a -> b"."""

import re

from allsat2._io.graphs.source import SAYING_THE_SEPARATOR, GraphSource
from allsat2._io.tables.cells import NUMBER, Cells, Masked, cells_of
from allsat2._support.errors import quote

ARROW = re.compile(
    r"<[-=]+>|(?<![-=])[-=]+>|<-+|[→←↔⟶⇒]|(?<=\s)(?:-+|[<>]=?|[|:=~≤≥\u2013\u2014])(?=\s)"
)
ANY_GAP = re.compile(rf"(?:{ARROW.pattern}|[\s,;|])+")

_SIGNS_OF_ARROWS = "<>-→←↔⟶⇒|:=~≤≥\u2013\u2014"
_BACKWARDS = re.compile(r"<-+|>=?|[←≥]")
_BOTH_WAYS = re.compile(r"<[-=]+>|↔")
# Each ends at the next of its kind, as going on from every one would take quadratic time.
_ATTRIBUTES = r"\[(?:(?![\s,;:]\[).)*\]|\{(?:(?![\s,;:]\{).)*\}"
_WEIGHT_AT_THE_END = re.compile(rf"(.*[^\s,;:])[\s,;:]+({NUMBER.pattern}|{_ATTRIBUTES})")
_NUMBERED_LABEL = re.compile(r".*[^\s,;:] [0-9]+")


def has_arrows(rows: list[Masked], firm: list[Masked], mark: str) -> bool:
    """The `firm` rows have the `mark`, which separates unless an arrow comes before it."""

    def leads(row: Masked) -> bool:
        arrow = re.search("[-=]>|→", row.mask)
        return arrow is not None and arrow.start() <= row.mask.index(mark) + 1

    if not all(map(leads, firm)):
        return False
    whole = "_".join([row.mask for row in rows])  # Quicker than line by line.
    if not any(sign in whole for sign in _SIGNS_OF_ARROWS) or not ARROW.search(whole):
        return False
    arrows = [bool(ARROW.search(row.mask)) for row in rows if ANY_GAP.search(row.mask)]
    return 2 * sum(arrows) >= len(arrows)


def split_at_arrows(source: GraphSource, rows: list[Masked]) -> list[Cells]:
    split = [(row, ARROW.findall(row.mask), cells_of(row, ARROW, source)) for row in rows]
    pairs = [Cells(row.number, cells, row.text) for row, arrows, cells in split if arrows]
    lone = {cells[0] for _, arrows, cells in split if not arrows and cells}
    has_weights = _may_have_weights(source, [pair for pair in pairs if len(pair.cells) == 2], lone)
    found = []
    for row, arrows, cells in split:
        if not arrows:
            found.append(Cells(row.number, cells, row.text))
            continue
        if len(arrows) > 1 or len(cells) != 2:
            cause = f"expected one arrow between two labels, found {quote(row.text)}"
            raise source.error(row.number, f"{cause}; {SAYING_THE_SEPARATOR}")
        (first, second), more = cells, []
        weighted = has_weights and second not in lone and _WEIGHT_AT_THE_END.fullmatch(second)
        if weighted and not row.text.endswith('"'):
            second, more = weighted[1].strip('"'), [weighted[2]]
        elif re.search("[,;\t]", ARROW.split(row.mask)[1].strip()):
            cause = (
                f"{quote(second)} may be several labels; --graph-format adjlist reads such lists"
            )
            raise source.error(row.number, cause)
        if not _BACKWARDS.fullmatch(arrows[0]):
            found.append(Cells(row.number, [first, second, *more], row.text))
        if _BACKWARDS.fullmatch(arrows[0]) or _BOTH_WAYS.fullmatch(arrows[0]):
            found.append(Cells(row.number, [second, first, *more], row.text))
    return [row for row in found if row.cells]


def _may_have_weights(source: GraphSource, pairs: list[Cells], lone: set[str]) -> bool:
    """The edge "a -> b 0.5" has a weight, but "Room 1 -> Room 2" has none."""
    firsts = {pair.cells[0] for pair in pairs}
    if any(map(_WEIGHT_AT_THE_END.fullmatch, firsts)):
        return False
    numbered = [
        pair
        for pair in pairs
        if _NUMBERED_LABEL.fullmatch(pair.cells[1]) and not pair.text.endswith('"')
        if pair.cells[1] not in lone
    ]
    edges = {(pair.cells[0], pair.cells[1].rpartition(" ")[0]) for pair in numbered}
    stems = {stem for _, stem in edges}
    if not stems or not stems.isdisjoint(firsts | lone | {pair.cells[1] for pair in pairs}):
        return True
    if len(edges) < len({tuple(pair.cells) for pair in numbered}):
        return False  # An edge would have two weights.
    remark = f"taking the number in {quote(numbered[0].cells[1])} for a weight"
    source.warn(numbered[0].number, f"{remark}; quotes keep it in the label")
    return True
