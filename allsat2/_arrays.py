"""Models as NumPy arrays. NumPy is optional, and imported only here."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from typing import TYPE_CHECKING, Any

from allsat2._block import Block
from allsat2._errors import InputError
from allsat2._literals import as_count

if TYPE_CHECKING:
    from numpy.typing import NDArray


def as_arrays(
    blocks: Iterable[Block], batch_size: int, check: Callable[[], None]
) -> Iterator[NDArray[Any]]:
    """Boolean arrays of `batch_size` models each, and the rest in the last."""
    if as_count(batch_size, "batch_size") == 0:
        raise InputError("batch_size must be at least 1")
    try:
        import numpy
    except ImportError as error:
        raise ImportError(
            "arrays need NumPy: install it, or allsat2 with the extra [numpy]"
        ) from error

    def arrays() -> Iterator[NDArray[Any]]:
        pieces: list[NDArray[Any]] = []
        missing = batch_size
        for block in blocks:
            for models, bits in block.model_bits():
                check()
                rest = numpy.frombuffer(bits, numpy.bool_).reshape(models, len(bits) // models)
                while len(rest) >= missing:
                    yield numpy.concatenate([*pieces, rest[:missing]])
                    pieces, rest, missing = [], rest[missing:], batch_size
                pieces.append(rest)
                missing -= len(rest)
        if missing < batch_size:
            yield numpy.concatenate(pieces)

    return arrays()
