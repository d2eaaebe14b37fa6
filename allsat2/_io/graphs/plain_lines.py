"""Reads in bulk the lines that most large files consist of: each just two numbers."""

from array import array

import _allsat2_clauses
from allsat2._support.arguments import MAX_VARIABLES

_DIGITS = b"0123456789"
_AS_BLANKS = bytes.maketrans(b"e,", b"  ")


def plain_ends(text: bytes, start: bytes, separator: bytes) -> list[int]:
    """The ends of the edges; or none, unless each line is `start`, number, `separator`, number."""
    lines = text.count(b"\n")
    if text.translate(None, _DIGITS) != (start + separator + b"\n") * lines:
        return []
    if start and text.startswith(start) + text.count(b"\n" + start) != lines:
        return []
    packed = _allsat2_clauses.literals_in(text.translate(_AS_BLANKS), MAX_VARIABLES)
    ends = array("i", packed or b"").tolist()
    return ends if len(ends) == 2 * lines else []
