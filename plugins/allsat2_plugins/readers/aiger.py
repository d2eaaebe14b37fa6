"""AIGER, in ASCII and binary (Biere, 2007; with the properties of version 1.9).

A literal is twice a variable, plus 1 if it is negated. Variable 0 is false.
"""

import codecs
import re
from collections.abc import Iterator

from allsat2 import Formula, InputError
from allsat2.plugin import Circuit, InputFile, quote
from allsat2_plugins.readers.common import (
    END_OF_FILE_MARK,
    children_first,
    listed,
    require_room,
    warn_of_several_tops,
)

_NUMBERS = re.compile(r"\s*[0-9]{1,18}(?:\s+[0-9]{1,18})*\s*", re.ASCII)
_SYMBOL = re.compile(r"([ilobcjf])([0-9]{1,18})[ \t]+(\S.*)")
_FIELDS = "MILOABCJF"
_ABOUT_TIME = {"L": "latches", "J": "justice properties", "F": "fairness constraints"}
_LONGEST_DELTA = 63  # bits


def read(file: InputFile) -> Formula:
    return _Reader(file).formula()


class _Reader:
    def __init__(self, file: InputFile) -> None:
        self._file = file
        self._is_binary = file.peek().lstrip().startswith(b"aig")
        self._data = file.data().removeprefix(codecs.BOM_UTF8) if self._is_binary else b""
        self._at = 0  # in the data
        self._lines = self._binary_lines() if self._is_binary else file.lines()
        self._line = 1
        self._sizes: dict[str, int] = {}
        self._inputs: dict[int, int] = {}  # from a variable to its position
        self._gates: dict[int, tuple[int, int, int]] = {}  # two literals, and the line
        self._symbols: dict[str, str] = {}  # by "i0", "o2" and so on

    def formula(self) -> Formula:
        self._read_header()
        self._read_inputs()
        # A state that is "bad" is the output of a model checker's circuit.
        ends = {
            f"{kind}{position}": (self._literals(1, f"the literal of {what}")[0], self._line)
            for kind, what in [("o", "an output"), ("b", "a bad state"), ("c", "a constraint")]
            for position in range(self._sizes[kind.upper()])
        }
        (self._read_binary_gates if self._is_binary else self._read_gates)()
        self._read_symbols()
        circuit = Circuit(self._file.check)
        wires = self._wires(circuit)
        outputs = {key: self._wire(wires, literal, line) for key, (literal, line) in ends.items()}
        wanted = self._wanted([key for key in ends if key[0] != "c"])
        wanted += (key for key in ends if key[0] == "c")
        return circuit.formula(circuit.all_of([outputs[key] for key in wanted]), keep_gates=True)

    def _read_header(self) -> None:
        line = self._next_line("the header")
        kind, *numbers = line.split()
        is_whole = 5 <= len(numbers) <= len(_FIELDS) and _NUMBERS.fullmatch(" ".join(numbers))
        if kind not in ("aag", "aig") or not is_whole:
            raise self._error(f"expected the header 'aag M I L O A', found {quote(line)}")
        if self._is_binary and line.endswith("\r"):
            raise self._error("this binary file has had its line ends changed, which damages it")
        sizes = self._sizes = dict.fromkeys(_FIELDS, 0) | dict(
            zip(_FIELDS, map(int, numbers), strict=False)
        )
        for field, what in _ABOUT_TIME.items():
            if sizes[field]:
                raise self._error(
                    f"{what} are not supported, and the header declares {sizes[field]:,}; "
                    "the circuit must be combinational"
                )
        if self._is_binary and sizes["M"] != sizes["I"] + sizes["A"]:
            raise self._error("in a binary file, M must be I + L + A")

    def _read_inputs(self) -> None:
        if self._is_binary:
            require_room(self._file, self._sizes["I"], self._line)
        for position in range(self._sizes["I"]):
            if self._is_binary:
                self._inputs[position + 1] = position
            else:
                self._inputs[self._new(*self._literals(1, "the literal of an input"))] = position

    def _read_gates(self) -> None:
        for _ in range(self._sizes["A"]):
            gate, left, right = self._literals(3, "the three literals of an AND gate")
            self._gates[self._new(gate)] = left, right, self._line

    def _read_binary_gates(self) -> None:
        """Each is two differences: from the gate to its first input, and on to its second."""
        start = self._at
        for variable in range(self._sizes["I"] + 1, self._sizes["M"] + 1):
            left = 2 * variable - self._delta()
            right = left - self._delta()
            if right < 0 or left == 2 * variable:
                raise self._file.error(
                    f"the gate {2 * variable}, before byte {self._at}, is damaged"
                )
            self._gates[variable] = left, right, self._line
        self._line += self._data.count(b"\n", start, self._at)

    def _delta(self) -> int:
        """Seven bits in each byte, the lowest first. The eighth says that more follow."""
        number = 0
        for shift in range(0, _LONGEST_DELTA, 7):
            if self._at >= len(self._data):
                raise self._file.error("it ends within its AND gates; is it cut short?")
            byte, self._at = self._data[self._at], self._at + 1
            number |= (byte & 0x7F) << shift
            if byte < 0x80:
                return number
        raise self._file.error(f"the AND gates are damaged before byte {self._at}")

    def _read_symbols(self) -> None:
        for number, line in self._lines:
            self._line = number
            if line.split()[:1] == ["c"]:
                return
            if not line.strip(END_OF_FILE_MARK + " \t\r"):
                continue
            if not (symbol := _SYMBOL.fullmatch(line)):
                hint = "; does the header count too few gates?" * bool(_NUMBERS.fullmatch(line))
                raise self._error(f"expected a symbol like 'i0 name', found {quote(line)}{hint}")
            key, name = f"{symbol[1]}{int(symbol[2])}", symbol[3].strip()
            if int(symbol[2]) >= self._sizes[symbol[1].upper()]:
                raise self._error(f"there is no {key} to name")
            if self._symbols.setdefault(key, name) != name:
                raise self._error(f"{key} has had another name")

    def _wires(self, circuit: Circuit) -> dict[int, int]:
        """By variable."""
        gates, wires = self._gates, {0: circuit.any_of([])}
        for variable, position in self._inputs.items():
            wires[variable] = circuit.input(self._name(f"i{position}"), key=variable)

        def inner(variable: int) -> list[int]:
            return [x >> 1 for x in gates[variable][:2] if x >> 1 in gates]

        def in_a_loop(variable: int) -> InputError:
            return self._file.error(
                f"the gate {2 * variable} depends on itself", gates[variable][2]
            )

        for variable in children_first(gates, inner, in_a_loop):
            left, right, line = gates[variable]
            both = self._wire(wires, left, line), self._wire(wires, right, line)
            wires[variable] = circuit.all_of(both)
        return wires

    def _wire(self, wires: dict[int, int], literal: int, line: int) -> int:
        if (wire := wires.get(literal >> 1)) is None:
            raise self._file.error(f"the literal {literal} is neither an input nor a gate", line)
        return -wire if literal & 1 else wire

    def _wanted(self, outputs: list[str]) -> list[str]:
        file, names = self._file, list(map(self._name, outputs))
        if not outputs:
            raise file.error("the circuit has no output")
        if file.top is None:
            warn_of_several_tops(file, names, "outputs")
            return outputs
        named = [key for key in outputs if self._name(key) == file.top]
        if len(named) > 1:
            raise file.error(
                f"several outputs are named {quote(file.top)}; choose from {listed(named)}"
            )
        if not named and file.top not in outputs:
            raise file.error(f"there is no output {quote(file.top)}; choose from {listed(names)}")
        return named or [file.top]

    def _name(self, key: str) -> str:
        return self._symbols.get(key, key)

    def _new(self, literal: int) -> int:
        """The variable that this line defines."""
        if literal < 2 or literal & 1:
            raise self._error(f"an input or a gate must be even and above 0, unlike {literal}")
        if literal >> 1 in self._inputs or literal >> 1 in self._gates:
            raise self._error(f"the literal {literal} is defined twice")
        return literal >> 1

    def _literals(self, number: int, what: str) -> list[int]:
        line = self._next_line(what)
        if not _NUMBERS.fullmatch(line) or len(literals := list(map(int, line.split()))) != number:
            raise self._error(f"expected {what}, found {quote(line)}")
        if max(literals) >> 1 > self._sizes["M"]:
            raise self._error(f"the literal {max(literals)} is beyond the header's last variable")
        return literals

    def _next_line(self, what: str) -> str:
        for number, line in self._lines:
            self._line = number
            if line.strip():
                return line
        raise self._error(f"expected {what}, but the file ends; is it cut short?")

    def _binary_lines(self) -> Iterator[tuple[int, str]]:
        """It goes on from wherever the gates have ended."""
        while self._at < len(self._data):
            start, end = self._at, self._data.find(b"\n", self._at)
            self._at = len(self._data) if end < 0 else end + 1
            line = self._data[start : self._at].removesuffix(b"\n")
            try:
                text = line.decode()
            except UnicodeDecodeError:
                text = line.decode("cp1252", "backslashreplace")
            yield self._line + (start > 0), text

    def _error(self, cause: str) -> InputError:
        return self._file.error(cause, self._line)
