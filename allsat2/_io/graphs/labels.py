"""From the labels in a file to the numbers of the vertices."""

import re
import unicodedata
from collections.abc import Hashable, Iterable, Sequence
from decimal import Decimal

from allsat2._io.graphs.source import GraphSource
from allsat2._support.errors import quote
from allsat2._types.graph import Graph
from allsat2._types.names import in_one_form

_INTEGER = re.compile(r"0|-?[1-9][0-9]{0,17}")
_DECIMAL = re.compile(r"[-+]?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][-+]?[0-9]{1,3})?")
_REMARK = re.compile(r"(?<! ) +#\s*[^\s\d].*")
_ZERO_FRACTION = re.compile(r"(-?[0-9]+)\.0+")


def labelled_graph(
    source: GraphSource, vertices: Iterable[str], edges: Iterable[Sequence[str]]
) -> Graph:
    """Labels that are all integers are put in their order; others stay in the order given."""
    meant = _one_spelling(source, dict.fromkeys(vertices))
    texts = list(dict.fromkeys(meant.values()))
    labels: Sequence[Hashable] = texts
    if all(map(_INTEGER.fullmatch, texts)):
        labels = sorted(map(int, texts))
    elif source.reading.format is None:
        _warn_of_twins(source, texts)
    numbers = {str(label): number for number, label in enumerate(labels, 1)}
    vertex = {spelling: numbers[label] for spelling, label in meant.items()}
    return Graph(labels, [(vertex[first], vertex[second]) for first, second in edges])


def _warn_of_twins(source: GraphSource, labels: list[str]) -> None:
    """Single letters are often meant to differ by their case, and 01 from 1 as strings of bits."""
    seen: dict[object, str] = {}
    for label in labels:
        key: object = unicodedata.normalize("NFKC", label)
        if _DECIMAL.fullmatch(label):
            key = Decimal(label)
        elif " #" in label:
            key = _REMARK.sub("", label).casefold()
        elif len(label) > 2:
            key = str(key).casefold()
        if (twin := seen.setdefault(key, label)) != label:
            source.warn(None, f"taking {quote(twin)} and {quote(label)} for different labels")
            return


def _one_spelling(source: GraphSource, spellings: dict[str, None]) -> dict[str, str]:
    """The first Unicode form of a label stands for the others."""
    firsts: dict[str, str] = {}
    meant = {text: firsts.setdefault(in_one_form(text), text) for text in spellings}
    # pandas writes whole numbers as 2.0 in a column that has an empty cell.
    floats = {m[0]: m[1] for m in map(_ZERO_FRACTION.fullmatch, spellings) if m}
    twin = next((text for text, whole in floats.items() if whole in spellings), None)
    if twin is None or not all(text in floats or _INTEGER.fullmatch(text) for text in spellings):
        return meant
    source.warn(None, f"taking {quote(twin)} and {quote(floats[twin])} for one label")
    return meant | floats
