"""The numeric lines of a DIMACS file, and the question of where its clauses end."""

import re
from array import array

import _allsat2_clauses
from allsat2._io.text import LineReader
from allsat2._support.arguments import MAX_VARIABLES, OVER_THE_LIMIT
from allsat2._support.errors import InputError, quote, warn

IF_A_GRAPH = "if it is a graph, say what to find in it, as in --graph independent-sets"

_LITERAL = re.compile(rb"0+|-?0*[1-9][0-9]*")
_LONGEST_LITERAL = 30
# A line of any length is converted in slices, to bound the memory and the wait for Ctrl-C.
_SLICE = re.compile(rb".{1,1000000}\S*", re.DOTALL)


def fault_of_literal(word: bytes) -> str | None:
    if not _LITERAL.fullmatch(word):
        return f"{quote(word)} is not a literal"
    if len(word) > _LONGEST_LITERAL or abs(int(word)) > MAX_VARIABLES:
        return f"{quote(word)} is too large; {OVER_THE_LIMIT}"
    return None


class ClauseLines(LineReader):
    def __init__(self, name: str) -> None:
        super().__init__(name)
        self._literals = array("i")
        self._zeros = 0
        # Where in the literals a line ended without a 0, and the number of that line.
        self._open_ends = array("q")
        self._open_lines = array("q")
        self.largest_variable = 0

    def read(self, text: bytes, first_line: int) -> int:
        """Take whole lines that hold only digits, minus signs and blanks, and count them."""
        lines = text.count(b"\n")
        position = len(self._literals)
        self._append(text, first_line)
        if text.count(b" 0\n") < lines:  # Otherwise each line ends its clause.
            self._note_open_ends(text, first_line, position)
        return lines

    def _note_open_ends(self, text: bytes, first_line: int, position: int) -> None:
        for number, line in enumerate(text.split(b"\n"), first_line):
            if length := len(line.split()):
                position += length
                if self._literals[position - 1] != 0:
                    self._open_ends.append(position)
                    self._open_lines.append(number)

    def _append(self, text: bytes, first_line: int) -> None:
        for piece in _SLICE.findall(text):
            if (packed := _allsat2_clauses.literals_in(piece, MAX_VARIABLES)) is None:
                raise self._fault_in(text, first_line)
            numbers = array("i", packed)
            largest = _allsat2_clauses.largest_variable(numbers)
            self.largest_variable = max(self.largest_variable, largest)
            self._zeros += _allsat2_clauses.count_clauses(numbers)
            self._literals += numbers

    def _fault_in(self, text: bytes, first_line: int) -> InputError:
        for number, line in enumerate(text.split(b"\n"), first_line):
            for word in line.split():
                if fault := fault_of_literal(word):
                    return self._error(fault, number)
        raise AssertionError("the text has no fault")

    def require_ended(self) -> None:
        if self._literals and self._literals[-1] != 0:
            raise self._error("this clause lacks its 0", self._open_lines[-1])

    def finish(self, declared: int | None, constraints: int) -> "array[int]":
        """All literals, each clause ended by 0. `declared` is the header's number of clauses.

        It mostly includes the `constraints`, the lines that stand for clauses, but not always.
        """
        literals = self._literals
        if declared is not None and constraints <= declared:
            is_without_them = declared == self._zeros and not self._open_ends
            declared -= 0 if is_without_them else constraints
        if declared is None and not self._zeros and not constraints:
            if not literals:
                cause = f"there is no DIMACS header and no clause; {IF_A_GRAPH}"
                raise InputError(f"{self._name}: {cause}")
            raise self._error(
                "there is no 'p cnf' header and no clause ends with 0: "
                f"this is a bare list of numbers, not DIMACS; {IF_A_GRAPH}",
                self._open_lines[0],
            )
        if literals and literals[-1] != 0:
            self._warn_once("the last clause lacks its 0", self._open_lines[-1])
            literals.append(0)
            self._zeros += 1
        elif declared == self._zeros - 1 and len(literals) > 1 and literals[-2] == 0:
            warn(f"{self._name}: ignoring a last lone 0, which the header does not count")
            literals.pop()
            self._zeros -= 1

        if declared == self._zeros:
            return literals
        # The lines without a 0 whose next line does not start with it either.
        doubtful = [index for index, end in enumerate(self._open_ends) if literals[end] != 0]
        if doubtful:
            return self._end_clauses_with_lines(doubtful, declared)
        if declared is not None:
            warn(
                f"{self._name}: the header declares {declared} clauses but the file has "
                f"{self._zeros}" + ("; is it cut short?" if self._zeros < declared else "")
            )
        return literals

    def _end_clauses_with_lines(self, doubtful: list[int], declared: int | None) -> "array[int]":
        """A line without a 0 is wrapped or has lost its 0. Only the header can tell which."""
        self._line = self._open_lines[doubtful[0]]
        by_lines = self._zeros + len(doubtful)
        if declared != by_lines:
            header = f"the header says {declared}"
            if declared is None:
                header = f"there is no header; {IF_A_GRAPH}"
            raise self._error(
                "cannot tell whether this line lacks its 0 or goes on in the next: the file has "
                f"{by_lines} or {self._zeros} clauses, and {header}",
            )
        self._warn_once(
            f"{len(doubtful)} line(s) lack their 0; "
            "reading each as a whole clause, as the header's clause count implies"
        )
        closed = array("i")
        start = 0
        for index in doubtful:
            closed += self._literals[start : self._open_ends[index]]
            closed.append(0)
            start = self._open_ends[index]
        return closed + self._literals[start:]
