"""A row: many models written as one pattern."""

from __future__ import annotations

import itertools
import re
from collections.abc import Iterable, Iterator, Sequence

from allsat2._support.arguments import as_literals, as_model, as_variables
from allsat2._support.errors import InputError, quote
from allsat2._types.bonds import Bonds, Implication, Shape
from allsat2._types.display import html_table
from allsat2._types.impose import Imposer

_FOREIGN_SYMBOL = re.compile("[^012w]")
_NO_BONDS = Bonds()


class Row:
    """An immutable set of models. Each position of `pattern` is 0, 1, or 2 for "don't care".

    The positions stand for `variables`, by default 1, 2, 3, ... A position `w` is bound by
    `implies`, pairs of a literal and those it implies, or by `equal`, groups of equal literals.

    >>> row = Row("120")
    >>> row.count, row.literals(), list(row.models())
    (2, [1, -3], [[1, -2, -3], [1, 2, -3]])
    """

    __slots__ = ("_bonds", "_pattern", "_projection")

    def __init__(
        self,
        pattern: str,
        variables: Iterable[int] | None = None,
        *,
        implies: Iterable[tuple[int, Iterable[int]]] = (),
        equal: Iterable[Iterable[int]] = (),
    ) -> None:
        self._pattern = pattern
        self._projection = None if variables is None else as_variables(variables, "variables")
        self._bonds = as_bonds(implies, equal)
        check_row(self)

    @property
    def pattern(self) -> str:
        return self._pattern

    @property
    def variables(self) -> Sequence[int]:
        return range(1, len(self._pattern) + 1) if self._projection is None else self._projection

    @property
    def implies(self) -> tuple[Implication, ...]:
        return self._bonds.implies

    @property
    def equal(self) -> tuple[tuple[int, ...], ...]:
        return self._bonds.equal

    @property
    def count(self) -> int:
        """The number of models in the row."""
        if self._bonds is _NO_BONDS:
            return 1 << self._pattern.count("2")
        return self._bonds.model_count() << self._pattern.count("2")

    def literals(self) -> list[int]:
        """The literals of the positions 0 and 1, which all of the row's models share."""
        return [
            variable if symbol == "1" else -variable
            for variable, symbol in self._positions()
            if symbol in "01"
        ]

    def models(self) -> Iterator[list[int]]:
        """The models one by one, each with a literal for every variable of the row."""
        if "2" not in self._pattern and "w" not in self._pattern:
            yield self.literals()
            return
        for row in self.expand():
            choices = [
                {"0": (-variable,), "1": (variable,), "2": (-variable, variable)}[symbol]
                for variable, symbol in row._positions()
            ]
            yield from map(list, itertools.product(*choices))

    def expand(self) -> Iterator[Row]:
        """Disjoint rows without `w` that hold the same models."""
        if self._bonds is _NO_BONDS:
            yield self
            return
        for case in self._bonds.cases():
            symbols = {abs(literal): "1" if literal > 0 else "0" for literal in case}
            pattern = "".join(
                symbols.get(variable, "2") if symbol == "w" else symbol
                for variable, symbol in self._positions()
            )
            yield unchecked_row(pattern, self._projection)

    def intersection(self, other: Row) -> Iterator[Row]:
        """Disjoint rows for the models that both rows hold (§6.3)."""
        if tuple(self.variables) != tuple(other.variables):
            raise InputError("rows can be intersected only over the same variables")
        parts = Imposer(self.variables).impose(shape_of(self), other.literals(), other._bonds)
        return (unchecked_row(pattern, self._projection, bonds) for pattern, bonds in parts)

    def _repr_html_(self) -> str:
        return html_table([shape_of(self)], self.variables, {})

    def __contains__(self, model: Iterable[int]) -> bool:
        """Whether the row holds `model`, which must decide all of the row's variables."""
        true = as_model(model, self.variables)
        return true.issuperset(self.literals()) and self._bonds.hold_in(true)

    def __eq__(self, other: object) -> bool:
        return self._key() == other._key() if isinstance(other, Row) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._pattern)

    def __reduce__(self) -> tuple[object, ...]:
        return unchecked_row, (self._pattern, self._projection, self._bonds)

    def __repr__(self) -> str:
        fields = {"variables": self._projection, "implies": self.implies, "equal": self.equal}
        given = "".join(f", {name}={value}" for name, value in fields.items() if value)
        return f"Row({self._pattern!r}{given})"

    def _key(self) -> tuple[object, ...]:
        return self._pattern, tuple(self.variables), self._bonds

    def _positions(self) -> Iterator[tuple[int, str]]:
        return zip(self.variables, self._pattern, strict=True)


def as_bonds(implies: Iterable[tuple[int, Iterable[int]]], equal: Iterable[Iterable[int]]) -> Bonds:
    pairs = (
        (as_literals([head], "implies"), as_literals(body, "implies")) for head, body in implies
    )
    bonds = Bonds(
        tuple((head, tuple(body)) for (head,), body in pairs),
        tuple(tuple(as_literals(group, "equal")) for group in equal),
    )
    return bonds if any(bonds) else _NO_BONDS


def unchecked_row(
    pattern: str, projection: tuple[int, ...] | None, bonds: Bonds = _NO_BONDS
) -> Row:
    """A row from parts that are not checked. The projection is shared, not copied."""
    row = Row.__new__(Row)
    row._pattern = pattern
    row._projection = projection
    row._bonds = bonds if bonds is _NO_BONDS or any(bonds) else _NO_BONDS
    return row


def shape_of(row: Row) -> Shape:
    return row._pattern, row._bonds


def check_row(row: Row, width: int | None = None) -> None:
    """`width` is the number of variables, where the row does not know it by a projection."""
    pattern = row.pattern
    if not isinstance(pattern, str):
        raise InputError(f"a pattern must be a str, not {type(pattern).__name__}")
    if foreign := _FOREIGN_SYMBOL.search(pattern):
        raise InputError(f"{quote(foreign[0])} in a pattern is none of 0, 1, 2 and w")
    width = len(row.variables) if width is None else width
    if len(pattern) != width:
        raise InputError(f"the pattern has {len(pattern)} positions for {width} variables")
    if "w" in pattern or row._bonds is not _NO_BONDS:
        row._bonds.check({variable for variable, symbol in row._positions() if symbol == "w"})


assemble_row = unchecked_row  # The name in the pickles of earlier releases.
