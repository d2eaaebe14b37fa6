"""The models of one row, numbered from 0. All of this takes time linear in the row.

The low bits of a model's number are the values of the don't-cares; the rest numbers the bonds.
"""

import re

from allsat2._types.row import Row, shape_of


def member_at(row: Row, rank: int) -> str:
    """The pattern of the model with this number."""
    pattern, bonds = shape_of(row)
    free = pattern.count("2")
    rank_in_bonds, low_bits = rank >> free, rank & ((1 << free) - 1)
    if free:
        # The % operator fills in all don't-cares in one call, which is fast.
        pattern = pattern.replace("2", "%s") % tuple(f"{low_bits:0{free}b}")
    if "w" not in pattern:
        return pattern
    true = bonds.model_at(rank_in_bonds)
    return "".join(
        symbol if symbol != "w" else "1" if variable in true else "0"
        for variable, symbol in zip(row.variables, pattern, strict=True)
    )


def rank_in(row: Row, member: str) -> int | None:
    """The inverse of `member_at`; None if the row does not hold the model."""
    pattern, bonds = shape_of(row)
    if any(own in "01" and own != bit for own, bit in zip(pattern, member, strict=True)):
        return None
    model = {v if bit == "1" else -v for v, bit in zip(row.variables, member, strict=True)}
    if not bonds.hold_in(model):
        return None
    low_bits = "".join(member[free.start()] for free in re.finditer("2", pattern))
    return bonds.rank_of(model) << len(low_bits) | int(low_bits or "0", 2)


def true_counts_in(row: Row) -> list[int]:
    """For each position, the number of the row's models that have a 1 there."""
    pattern, bonds = shape_of(row)
    count = row.count
    by_symbol = {"0": 0, "1": count, "2": count // 2}
    wild = {x: count // total * ones for x, (ones, total) in bonds.true_shares().items()}
    return [
        wild[variable] if symbol == "w" else by_symbol[symbol]
        for variable, symbol in zip(row.variables, pattern, strict=True)
    ]
