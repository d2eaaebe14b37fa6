"""The models of one row, numbered from 0. All of this takes time linear in the row."""

import re
from collections.abc import Iterator, Mapping

from allsat2._types.row import Row, assemble_row, bonds_of, projection_of


def member_at(row: Row, rank: int) -> str:
    """A model's pattern. The don't-cares take the low bits of `rank`, the wildcards the rest."""
    pattern = row.pattern
    free = pattern.count("2")
    bits = format(rank & ((1 << free) - 1) | 1 << free, "b")[1:]
    pattern = pattern.replace("2", "%s") % tuple(bits)
    if "w" not in pattern:
        return pattern
    true = bonds_of(row).model_at(rank >> free)
    return "".join(
        "01"[variable in true] if symbol == "w" else symbol
        for variable, symbol in zip(row.variables, pattern, strict=True)
    )


def rank_in(row: Row, pattern: str) -> int | None:
    """The inverse of `member_at`; None if the row does not hold the model."""
    if any(own in "01" and own != bit for own, bit in zip(row.pattern, pattern, strict=True)):
        return None
    bits = "".join(pattern[free.start()] for free in re.finditer("2", row.pattern))
    model = {v if bit == "1" else -v for v, bit in zip(row.variables, pattern, strict=True)}
    if not bonds_of(row).hold_in(model):
        return None
    return bonds_of(row).rank_of(model) << len(bits) | int("0" + bits, 2)


def true_counts_in(row: Row) -> list[int]:
    count = row.count
    by_symbol = {"0": 0, "1": count, "2": count >> 1}
    shares = bonds_of(row).true_shares()
    return [
        count // shares[variable][1] * shares[variable][0] if symbol == "w" else by_symbol[symbol]
        for variable, symbol in zip(row.variables, row.pattern, strict=True)
    ]


def restrict(row: Row, fixed: Mapping[int, str]) -> Iterator[Row]:
    """The row's models that have the symbols `fixed`, by position: one row, or none."""
    symbols = list(row.pattern)
    variables = row.variables
    literals = set()
    for position, symbol in fixed.items():
        if symbols[position] == "w":
            literals.add(variables[position] if symbol == "1" else -variables[position])
        elif symbols[position] in ("2", symbol):
            symbols[position] = symbol
        else:
            return
    bonds = bonds_of(row)
    if literals:
        if (outcome := bonds.given(literals)) is None:
            return
        bonds, true = outcome
        bound = bonds.variables()
        for position, variable in enumerate(variables):
            if symbols[position] == "w" and variable not in bound:
                symbols[position] = "1" if variable in true else "0" if -variable in true else "2"
    yield assemble_row("".join(symbols), projection_of(row), bonds)
