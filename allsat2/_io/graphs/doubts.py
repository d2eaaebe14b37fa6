"""Warnings about a list of edges that can be read, but may mean something else."""

import itertools
import re
from collections import Counter

from allsat2._io.graphs.columns import Layout, titled_ends
from allsat2._io.graphs.source import GraphSource
from allsat2._io.tables.cells import NO_VALUE, NUMBER, Cells
from allsat2._io.tables.rows import MOST_HEADINGS, means_a_total
from allsat2._support.errors import quote

_JOINED_PAIR = re.compile(r"(\w+)(?:--?|[|:/~])(\w+)")
_HASHTAG_ROW = re.compile(rb"\n#\w[^\s,;]*[,;\t]")


def warn_of_doubts(
    source: GraphSource, layout: Layout, entries: list[list[str]], first_line: int
) -> None:
    labels = set(itertools.chain.from_iterable(entries))
    words = {label for label in labels if not NUMBER.fullmatch(label)}
    if words and not (
        _warn_of_totals(source, layout.rows, entries, words)
        or _warn_of_stray_words(source, layout.rows, entries, words)
    ):
        _warn_of_missing_values(source, layout.rows, entries, words)
        _warn_of_joined_pairs(source, layout.rows, entries, words)
    if words and (layout.width or any(word.startswith("#") for word in words)):
        _warn_of_hashtags(source, first_line)


def _warn_of_totals(
    source: GraphSource, rows: list[Cells], entries: list[list[str]], words: set[str]
) -> bool:
    """A spreadsheet's line like "Total,,5". At the end, its shape tells it in any language."""
    totals = set(filter(means_a_total, words))
    last = entries[-1]
    if len(last) == 1 and any(map(NUMBER.fullmatch, rows[-1].cells[2:])):
        totals |= words.intersection(last)
    if not totals:
        return False
    edges_of_words = (entry for entry in entries if len(entry) == 2 and entry[1] in words)
    joined = set(itertools.chain.from_iterable(edges_of_words))
    for row, (label, *_) in zip(rows, entries, strict=True):
        if label in totals and label not in joined and any(map(NUMBER.fullmatch, row.cells[1:])):
            remark = f"taking {quote(label)} for a vertex, though this line may be a total"
            source.warn(row.number, f"{remark}; a # before a line makes it a comment")
            return True
    return False


def _warn_of_stray_words(
    source: GraphSource, rows: list[Cells], entries: list[list[str]], words: set[str]
) -> bool:
    """A heading or late titles would pass for labels."""
    labels = Counter(itertools.chain.from_iterable(entries))
    wordy = [index for index, entry in enumerate(entries) if not words.isdisjoint(entry)]
    are_few = 2 * sum(labels[word] for word in words) < labels.total()
    are_on_top = wordy[-1] < min(len(wordy), len(entries) - 1, MOST_HEADINGS)
    late_titles = [
        index
        for index, entry in enumerate(entries[:MOST_HEADINGS])
        if index and titled_ends(entry) and all(labels[title] == 1 for title in entry)
    ]
    if not (are_few or are_on_top or late_titles):
        return False
    row = rows[(late_titles or wordy)[0]]
    cure = "a # before a line makes it a comment, and --no-header says that all are meant"
    source.warn(row.number, f"taking {quote(row.text)} for labels, unlike the rest; {cure}")
    return True


def _warn_of_missing_values(
    source: GraphSource, rows: list[Cells], entries: list[list[str]], words: set[str]
) -> None:
    if missing := min(filter(NO_VALUE.fullmatch, words), default=None):
        row = next(row for row, entry in zip(rows, entries, strict=True) if missing in entry)
        cure = "if it means no vertex, leave the cell empty"
        source.warn(row.number, f"taking {quote(missing)} for a label; {cure}")


def _warn_of_joined_pairs(
    source: GraphSource, rows: list[Cells], entries: list[list[str]], words: set[str]
) -> None:
    """Lines like "a-b 5" and "b-c 3"."""
    if any(len(entry) < 2 or entry[1] in words for entry in entries):
        return
    pairs = [pair for word in words if (pair := _JOINED_PAIR.fullmatch(word))]
    if len(pairs) == len(words) and {pair[1] for pair in pairs} & {pair[2] for pair in pairs}:
        cure = "if it is an edge, separate its ends as the rest; --graph-format edgelist keeps it"
        source.warn(rows[0].number, f"taking {quote(entries[0][0])} for one label; {cure}")


def _warn_of_hashtags(source: GraphSource, first_line: int) -> None:
    """Programs write a label like #ai without quotes."""
    start = len(source.data) - len(source.data.split(b"\n", first_line)[-1]) - 1
    if found := _HASHTAG_ROW.search(source.data, max(start, 0)):
        line = source.data.count(b"\n", 0, found.end()) + 1
        source.warn(line, "taking this for a comment; a label that starts with # needs quotes")
