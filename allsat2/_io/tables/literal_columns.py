"""Settles which columns of a table hold the literals, and which their weights or costs.

The literals are known beforehand. So the cells tell most of it, and titles tell the rest.
"""

import re
from collections.abc import Callable

from allsat2._io.tables.cells import Cells
from allsat2._io.tables.numbers import is_a_number
from allsat2._io.tables.rows import is_blank, means_an_index, plain
from allsat2._io.tables.source import TableSource
from allsat2._support.errors import quote

ROWS_TO_JUDGE_BY = 200

_LITERAL_TITLES = {"literal", "lit", "variable", "var", "name", "label", "vertex", "node"}
_NUMBER_TITLES = {
    "weight": {"weight", "weights", "w", "probability", "prob", "p", "chance", "share"},
    "cost": {"cost", "costs", "price", "prices"},
}
_ANY_NUMBER_TITLES = _NUMBER_TITLES["weight"] | _NUMBER_TITLES["cost"]
# A column with such a title, or of such words, may change what the literals or the numbers mean.
_QUALIFYING_TITLES = {"unit", "units", "currency", "sign", "polarity"}
_SIGNS = {"true", "false", "+", "-", "pos", "neg", "positive", "negative"}
_AMOUNT = re.compile(r"\W?\s?[0-9]")  # the start of one like "$5" or "12 kg"


def is_a_title_of_numbers(title: str) -> bool:
    return _head_of(title) in _ANY_NUMBER_TITLES


def is_a_known_title(title: str) -> bool:
    return is_a_title_of_numbers(title) or _head_of(title) in _LITERAL_TITLES


def _head_of(title: str) -> str:
    """That of "unit price (EUR)" is "price", and that of "cost centre" is not "cost"."""
    words: list[str] = re.findall(r"[^\W\d_]+", re.split(r"[(\[]", title)[0].lower())
    return words[-1] if words else ""


class Columns:
    def __init__(
        self,
        source: TableSource,
        titles: Cells | None,
        rows: list[Cells],
        is_a_literal: Callable[[str], bool],
    ) -> None:
        self._source, self._has_titles = source, titles is not None
        self._line = (titles or rows[0]).number
        self._sample = [row.cells for row in rows[:ROWS_TO_JUDGE_BY]]
        self._titles = titles.cells if titles else [""] * max(2, *map(len, self._sample))
        self._of_literals = self._having(is_a_literal)
        self._of_names = self._having(lambda cell: is_a_literal(cell) and not is_a_number(cell))
        self._of_numbers = self._having(is_a_number)
        may_have_an_index = titles is not None and len(self._titles) > 2 and 0 in self._of_numbers
        # Under a title like "id", they may as well be the literals.
        is_an_index = is_blank(self._titles[0]) or plain(self._titles[0]) == "index"
        self._first = int(may_have_an_index and is_an_index)

    def chosen(self, noun: str) -> tuple[int, int]:
        """Those of the literals and of the numbers. `noun` is "weight" or "cost"."""
        literals, is_sure = self._for_literals()
        titled = [at for at in self._titled(_NUMBER_TITLES[noun]) if at != literals]
        if len(self._titles) == 2:
            numbers = 1 - literals
            if literals == 1 and not (self._of_names and titled):
                self._source.warn(self._line, f"taking the first column for the {noun}s")
        elif self._has_titles:
            numbers = self._among_several(literals, titled, noun, is_sure)
        else:
            numbers = next((at for at in self._of_numbers if at != literals), int(literals == 0))
        if "%" in self._titles[numbers] and not all("%" in "".join(x) for x in self._sample):
            self._source.warn(self._line, "a number is in percent only if its own cell has a %")
        return literals, numbers

    def _for_literals(self) -> tuple[int, bool]:
        """Also whether no other column could be meant."""
        titled = self._titled(_LITERAL_TITLES)
        if names := self._of_names:
            return next((at for at in names if at in titled), names[0]), len(names) == 1
        # Among numbers only the titles can tell, and a letter like p says too little.
        taken = self._titled({word for word in _ANY_NUMBER_TITLES if len(word) > 1})
        free = [at for at in range(self._first, len(self._titles)) if at not in taken]
        # The first is kept even if its cells are unknown, for the message about them.
        free = [at for at in free if at == self._first or at in self._of_literals]
        if len(self._titles) > 2 and (chosen := [at for at in free if at in titled]):
            return chosen[0], True
        return next(iter(free), self._first), False

    def _among_several(self, literals: int, titled: list[int], noun: str, is_sure: bool) -> int:
        amounts = [
            at
            for at in self._having(lambda cell: is_a_number(cell) or bool(_AMOUNT.match(cell)))
            if at != literals and at >= self._first and not means_an_index(self._titles[at])
        ]
        if len(titled or amounts) != 1:
            cause = f"cannot tell which column has the {noun}s; give just one the title {noun!r}"
            raise self._source.error(self._line, cause)
        (numbers,) = titled or amounts
        may_qualify = self._titled(_QUALIFYING_TITLES) + self._having(lambda x: x.lower() in _SIGNS)
        if not is_sure or titled != amounts or may_qualify:
            one, other = (quote(self._titles[at]) for at in (literals, numbers))
            taken = f"{one} for the literals and {other} for the {noun}s"
            self._source.warn(self._line, f"taking the columns {taken}, and ignoring the others")
        return numbers

    def _having(self, test: Callable[[str], bool]) -> list[int]:
        """The columns in which at least half of the cells pass."""
        hits = [0] * len(self._titles)
        for cells in self._sample:
            for at, cell in enumerate(cells[: len(hits)]):
                hits[at] += test(cell)
        return [at for at, number in enumerate(hits) if 2 * number >= len(self._sample)]

    def _titled(self, words: set[str]) -> list[int]:
        return [at for at, title in enumerate(self._titles) if _head_of(title) in words]
