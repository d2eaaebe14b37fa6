"""What a reader is given, and the record by which it makes itself known."""

from __future__ import annotations

import itertools
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from typing import TYPE_CHECKING

from allsat2._io.text import Text, all_bytes, decode_name
from allsat2._support.errors import InputError, warn
from allsat2._support.stopping import Check, never_stop
from allsat2._types.formula import Formula

if TYPE_CHECKING:
    from fractions import Fraction

    from allsat2._types.gates.circuit import Circuit


class InputFile:
    """A file to make a formula of. It can be read once, by `lines`, `text` or `data`."""

    def __init__(
        self,
        text: Text,
        top: str | None = None,
        check: Check = never_stop,
        ignore_weights: bool = False,
        knows_of_weights: bool = False,
    ) -> None:
        self.name, self.top, self.check = text.name, top, check
        self.weights: Mapping[int, int | Fraction] | InputError | None = None
        """A reader may set them, by literal; or an error, which comes only if they are used."""
        self.costs: Mapping[int, int | Fraction] | InputError | None = None
        self._text = text
        self._ignore_weights, self._knows_of_weights = ignore_weights, knows_of_weights

    def peek(self) -> bytes:
        """The first lines, which are still there to be read."""
        return self._text.peek()

    def lines(self, code_page: str = "cp1252") -> Iterator[tuple[int, str]]:
        """Each without its end, with its number. `code_page` is for those that are not UTF-8."""
        texts = (text.split("\n")[:-1] for text in self._decoded(code_page))
        return enumerate(itertools.chain.from_iterable(texts), 1)

    def text(self, code_page: str = "cp1252") -> str:
        return "".join(self._decoded(code_page))

    def data(self) -> bytes:
        """Unpacked, but else as it was written."""
        return all_bytes(self._text)

    def error(self, cause: str, line: int | None = None) -> InputError:
        return InputError(self._about(cause, line))

    def warn(self, remark: str, line: int | None = None) -> None:
        warn(self._about(remark, line))

    def expression(
        self, circuit: Circuit, text: str, line: int, tokens: Iterable[tuple[str | int, str, int]]
    ) -> int:
        """The wire of an infix expression that starts on this line. Errors point into `text`.

        A token is its kind, its text and its place in `text`. The kind of an operand is its wire.
        """
        from allsat2._io.formulas.expression import wire_of_tokens
        from allsat2._io.formulas.tokens import Written

        return wire_of_tokens(Written(text, self.name, line), tokens, circuit)

    def _decoded(self, code_page: str) -> Iterator[str]:
        for chunk in self._text.chunks():
            self.check()
            try:
                text = chunk.decode()
            except UnicodeDecodeError:
                text = "\n".join(decode_name(line, code_page) for line in chunk.split(b"\n"))
            yield text

    def _about(self, text: str, line: int | None) -> str:
        return f"{self.name}: {text}" if line is None else f"{self.name}, line {line}: {text}"


class Reader:
    """The record that the hook `allsat2_readers` yields. Making one must be cheap.

    `load` imports and returns a function from an `InputFile` to its `Formula`. `suitability` bids
    on a file's first lines, from 0 to 100 for certain; one of `suffixes` is a bid of 50.
    """

    def __init__(
        self,
        *,
        name: str,
        load: Callable[[], Callable[[InputFile], Formula]],
        suffixes: Collection[str] = (),
        suitability: Callable[[bytes], int] = lambda start: 0,
        takes_top: bool = False,
    ) -> None:
        self.name, self.load, self.takes_top = name, load, takes_top
        self.suffixes, self.suitability = suffixes, suitability
