"""Parities as the rows of a matrix over the two-element field, each held as one integer."""

from collections.abc import Callable, Iterable, Sequence

Parity = tuple[int, ...]  # An odd number of its literals are true.


def reduced(
    parities: Iterable[Parity], order: Sequence[int], kept: int, check: Callable[[], None]
) -> list[Parity] | None:
    """The same solutions for the first `kept` variables of the order; None if there is none.

    Each result starts with its *pivot*, its last variable in the order, which is in no other.
    """
    places = {variable: place for place, variable in enumerate(order, 1)}
    rows: dict[int, int] = {}  # by the place of the pivot. Bit 0 is the right-hand side.
    for parity in parities:
        check()
        row = 1
        for literal in parity:
            row ^= 1 << places[abs(literal)] | (literal < 0)
        while (pivot := row.bit_length() - 1) in rows:
            row ^= rows[pivot]
        if row == 1:
            return None
        if row:
            rows[pivot] = row

    results, pivots = [], 0
    for pivot in sorted(place for place in rows if place <= kept):
        check()
        while others := rows[pivot] & pivots:
            rows[pivot] ^= rows[others.bit_length() - 1]
        pivots |= 1 << pivot
        bits = f"{rows[pivot] >> 1:b}"
        first, *rest = [order[pivot - 1 - at] for at, bit in enumerate(bits) if bit == "1"]
        results.append((first if rows[pivot] & 1 else -first, *rest))
    return results
