"""Models as NumPy arrays. NumPy is optional, and imported only here."""

from collections.abc import Iterable, Iterator
from typing import Any

from allsat2._support.arguments import as_count
from allsat2._support.errors import InputError
from allsat2._support.stopping import Check, never_stop
from allsat2._types.block import Block


def as_arrays(blocks: Iterable[Block], batch_size: int, check: Check = never_stop) -> Iterator[Any]:
    """Boolean arrays of `batch_size` models each, and the rest in the last."""
    if as_count(batch_size, "batch_size") == 0:
        raise InputError("batch_size must be at least 1")
    try:
        import numpy
    except ImportError as error:
        message = "arrays need NumPy: install it, or allsat2 with the extra [numpy]"
        raise ImportError(message) from error

    def arrays() -> Iterator[Any]:
        array, filled = None, 0
        for block in blocks:
            for models, bits in block.model_bits():
                check()
                rest = numpy.frombuffer(bits, numpy.bool_).reshape(models, len(bits) // models)
                while len(rest):
                    if array is None:
                        array, filled = numpy.empty((batch_size, rest.shape[1]), numpy.bool_), 0
                    taken, rest = rest[: batch_size - filled], rest[batch_size - filled :]
                    array[filled : filled + len(taken)] = taken
                    filled += len(taken)
                    if filled == batch_size:
                        yield array
                        array = None
        if array is not None:
            yield array[:filled].copy()

    return arrays()
