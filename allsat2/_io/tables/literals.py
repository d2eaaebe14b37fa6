"""A user's table of weights or costs: a line for each literal, with its number."""

from collections.abc import Sequence
from fractions import Fraction

from allsat2._io.tables.literal_lines import LiteralSource, entries_of
from allsat2._io.tables.numbers import read_numbers
from allsat2._io.text import Text
from allsat2._io.vocabulary import Vocabulary
from allsat2._support.errors import quote

_Table = dict[int, Fraction]


def read_costs(text: Text, words: Vocabulary, shown: Sequence[int]) -> _Table:
    return _read(LiteralSource(text, words), shown, "cost")[0]


def read_weights(
    text: Text, words: Vocabulary, shown: Sequence[int], are_probabilities: bool
) -> _Table:
    source = LiteralSource(text, words)
    table, lines = _read(source, shown, "weight")
    alone = [literal for literal in table if -literal not in table]
    beyond = [literal for literal, weight in table.items() if not 0 <= weight <= 1]
    if not are_probabilities:
        if not beyond and (chances := [x for x in alone if 0 < table[x] < 1]):
            cure = "--probabilities gives it 1 minus this"
            source.warn(lines[chances[0]], f"the opposite literal has no line, so weighs 1; {cure}")
        return table
    if beyond:
        raise source.error(lines[beyond[0]], "a probability must be from 0 to 1")
    table |= {-literal: 1 - table[literal] for literal in alone}
    if uneven := [literal for literal in lines if table[literal] + table[-literal] != 1]:
        source.warn(lines[uneven[0]], "this and its opposite do not add up to 1")
    if bare := len(shown) - len(table) // 2:
        source.warn(
            None,
            f"{bare:,} of the {len(shown):,} variables have no line, and weigh 1 both ways; a "
            "count is a probability only if the others determine them",
        )
    return table


def _read(source: LiteralSource, shown: Sequence[int], noun: str) -> tuple[_Table, dict[int, int]]:
    """Also the line of each literal."""
    entries, separator = entries_of(source, noun)
    variables = set(shown)
    literals = []
    for line, word, _ in entries:
        literals.append(source.words.literal(word, f"{source.name}, line {line}"))
        if abs(literals[-1]) not in variables:
            raise source.error(line, f"variable {abs(literals[-1])} has been projected away")
    numbers = read_numbers(source, [(line, number) for line, _, number in entries], separator)
    table: _Table = {}
    lines: dict[int, int] = {}
    for (line, word, _), literal, number in zip(entries, literals, numbers, strict=True):
        if table.setdefault(literal, number) != number:
            raise source.error(line, f"{quote(word)} has had another number")
        lines.setdefault(literal, line)
    if not table:
        raise source.error(None, "it has no line with a literal and a number")
    return table, lines
