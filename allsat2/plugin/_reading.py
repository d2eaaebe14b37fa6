"""Finds out which reader a file is for, and has that one read it."""

import gc
from typing import NamedTuple

from allsat2._io.packing import content_suffix
from allsat2._io.text import (
    Text,
    UnreadableError,
    close_text,
    is_saved_space,
    origins_of_text,
    start_of,
)
from allsat2._support.errors import (
    PLUGIN_FAULTS,
    AllSatError,
    AllSatWarning,
    BackendError,
    InputError,
    describe,
    warn,
)
from allsat2._types.formula import FileTables, Formula, last_own_variable, read_from, with_tables
from allsat2.plugin._reader import InputFile, Reader
from allsat2.plugin._registry import readers

_CERTAIN, _BY_SUFFIX, _LAST_RESORT = 100, 50, 1


class Choice(NamedTuple):
    reader: Reader
    bid: int

    @property
    def is_a_guess(self) -> bool:
        return self.bid < _BY_SUFFIX


def choose_reader(text: Text, name: str | None = None) -> Choice:
    """The named one, or the highest bidder. Of equals, the one with the file's suffix."""
    known = readers()
    if name is not None:
        if not isinstance(name, str) or name not in known:
            close_text(text)
            raise InputError(f"there is no input format {name!r}; choose from {', '.join(known)}")
        return Choice(known[name], _CERTAIN)
    suffix, best = content_suffix(text.name), None
    for reader in sorted(known.values(), key=lambda reader: suffix not in reader.suffixes):
        bid = max(_bid(reader, text), _BY_SUFFIX * (suffix in reader.suffixes))
        if best is None or bid > best.bid:
            best = Choice(reader, bid)
        if bid >= _CERTAIN:
            break
    if best is None:
        raise BackendError("no reader is installed; install allsat2 again")
    return best


def shows_a_formula(text: Text) -> bool:
    """By its content. The models that solvers print look like DIMACS without a header."""
    return any(_bid(reader, text) > _LAST_RESORT for reader in readers().values())


def is_dimacs(text: Text) -> bool:
    """A saved space passes too."""
    return is_saved_space(text) or choose_reader(text).reader.name == "dimacs"


def holds_rows(text: Text) -> bool:
    """A plugin's format may be JSON too."""
    if not text.is_row_file():
        return False
    return b'"formula_sha256"' in text.peek() or choose_reader(text).is_a_guess


def read_file(file: InputFile, choice: Choice) -> Formula:
    reader, text = choice.reader, file._text
    origins = origins_of_text(text, is_read_at_once=True)
    # A reader makes millions of objects without cycles, and a search for some doubles its time.
    was_collecting = gc.isenabled()
    try:
        gc.disable()
        if file.top is not None and not reader.takes_top:
            why = f"the format {reader.name} has no outputs or gates"
            raise file.error(f"{why} for --top (top=) to choose from")
        formula = reader.load()(file)
        if not isinstance(formula, Formula):
            raise TypeError(f"it gave a {type(formula).__name__}, not a Formula")
        tables = {} if file._ignore_weights else _tables(file, formula)
    except InputError as error:
        if not choice.is_a_guess or isinstance(error, UnreadableError):
            raise
        cause, *pointer = str(error).partition("\n")
        guess = f"it was taken for {reader.name}; see --input-format"
        raise type(error)("".join([f"{cause} ({guess})", *pointer])) from None
    except (AllSatError, AllSatWarning, MemoryError, OSError):  # A filter may raise warnings.
        raise
    except PLUGIN_FAULTS as error:
        raise BackendError(f"the reader {reader.name} failed: {describe(error)}") from error
    finally:
        if was_collecting:
            gc.enable()
        close_text(text)
    return with_tables(read_from(formula, origins), tables)


def _bid(reader: Reader, text: Text) -> int:
    start = start_of(text)
    try:
        return int(reader.suitability(start))
    except (AllSatError, MemoryError):
        raise
    except PLUGIN_FAULTS as error:
        warn(f"the reader {reader.name} is broken: {describe(error)}")
        return 0


def _tables(file: InputFile, formula: Formula) -> FileTables:
    given = {"weights": file.weights, "costs": file.costs}
    if not (found := {what: table for what, table in given.items() if table is not None}):
        return {}
    from allsat2._support.rationals import as_table

    last = last_own_variable(formula)
    return {
        what: str(table) if isinstance(table, InputError) else as_table(table, what, last)
        for what, table in found.items()
    }
