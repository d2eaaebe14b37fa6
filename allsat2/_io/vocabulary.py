"""What the words in options and tables stand for: variables and literals, by name or number."""

import functools
import re
from collections.abc import Iterable, Iterator

from allsat2._support.errors import InputError, warn
from allsat2._types.formula import Formula, has_labels, last_own_variable
from allsat2._types.names import Names, Resolver, split_at_commas
from allsat2._types.records import Header

_NUMBERS = re.compile(r"[-+0-9\s]*")
# "-0" is text: it can only mean that the vertex labelled 0 is left out.
_LITERAL = re.compile(r"(?!-0)[-+]?[0-9]{1,18}")
_RANGE = re.compile(r"([0-9]{1,18})(?:-([0-9]{1,18}))?")


class Vocabulary:
    """A number is a variable's number, unless the names `are_labels`."""

    def __init__(self, names: Names, num_vars: int, are_labels: bool) -> None:
        self._given_names, self._num_vars, self._are_labels = names, num_vars, are_labels
        self._has_warned = False

    def variables(self, values: Iterable[str], what: str) -> tuple[int, ...]:
        """Those of an option like "1,4-9,motor"."""
        items = (self._item(word) for word in _with_ranges_filled(self._words(values)))
        return self._resolver.variables(items, what)

    def literals(self, values: Iterable[str], what: str) -> tuple[int, ...]:
        return self._resolver.literals(map(self._item, self._words(values)), what)

    def literal(self, word: str, place: str) -> int:
        (literal,) = self._resolver.literals([self._item(word)], place)
        return literal

    def knows(self, word: str) -> bool:
        """Whether it is a literal. This is quick, and raises nothing."""
        if not self._are_labels and _LITERAL.fullmatch(word):
            return 0 < abs(int(word)) <= self._num_vars
        return self._resolver.has_literal(word)

    def longest_name_at(self, text: str, start: int) -> str:
        fitting = (name for name in self._names.values() if text.startswith(name, start))
        return max(fitting, key=len, default="")

    def is_known_only_by(self, number: str) -> bool:
        """Whether that number is a variable that has no other name."""
        return self.knows(number) and (self._are_labels or int(number) not in self._given_names)

    @functools.cached_property
    def _names(self) -> dict[int, str]:
        """A space that Python has saved may have other names than texts."""
        return {variable: str(name) for variable, name in self._given_names.items()}

    @functools.cached_property
    def _resolver(self) -> Resolver:
        return Resolver(self._names, self._num_vars)

    @functools.cached_property
    def _namesakes(self) -> dict[str, int]:
        return {name: v for v, name in self._names.items() if name != str(v)}

    def _words(self, values: Iterable[str]) -> Iterator[str]:
        """Commas separate, and so do blanks, except inside a name."""
        for value in values:
            for item in split_at_commas(value, self._names, not self._are_labels):
                yield from item.split() if _NUMBERS.fullmatch(item) else [item]

    def _item(self, word: str) -> int | str:
        if not _LITERAL.fullmatch(word):
            return word
        number = int(word)
        if self._are_labels:
            return word if self.knows(word) else str(number)  # "+1" is the label 1.
        if not self._has_warned and (other := self._namesakes.get(str(abs(number)))):
            warn(f"taking {abs(number)} for a variable's number; the one of that name is {other}")
            self._has_warned = True
        return number


def vocabulary_of(about: Formula | Header) -> Vocabulary:
    if isinstance(about, Header):
        return Vocabulary(about.names or {}, about.num_vars, about.labels)
    return Vocabulary(about.names, last_own_variable(about), has_labels(about))


def _with_ranges_filled(words: Iterable[str]) -> Iterator[str]:
    for word in words:
        match = _RANGE.fullmatch(word)
        if match and (variables := range(int(match[1]), int(match[2] or match[1]) + 1)):
            yield from map(str, variables) if match[2] else [word]
        elif _NUMBERS.fullmatch(word):
            raise InputError(f"--project: {word!r} is neither a variable nor a range like 4-9")
        else:
            yield word
