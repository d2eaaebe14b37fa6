"""The words and signs of a Boolean expression. docs/input.md lists them."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from allsat2._support.errors import ExpressionError, printable, quote
from allsat2._types.display import screen_width
from allsat2._types.names import in_one_form

_SPELLINGS = {
    "not": "not ! ~ - ¬ \N{MINUS SIGN}",
    "and": "and & && * /\\ ∧ · ⋅",
    "xor": "xor ^ ⊕ ⊻",
    "or": "or | || + \\/ ∨",
    "implies": "implies -> --> => ==> >> → ⇒ ⟶ ⟹ ⊃",
    "follows": "<- <-- <== << ← ⇐",
    "iff": "iff xnor equiv <-> <--> <=> <==> == = ↔ ⇔ ⟷ ⟺ ≡",
    "differs": "!= ≠",
    "true": "true 1 \N{DOWN TACK}",
    "false": "false 0 ⊥",
    "(": "(",
    ")": ")",
}
COMMENTS = "#", "//"
COMPARISONS = "=", "==", "!=", "≠"
_KINDS = {word: kind for kind, words in _SPELLINGS.items() for word in words.split()}
_SIGNS = sorted((word for word in _KINDS if not word.isalnum()), key=len, reverse=True)
_SIGN = re.compile("|".join(map(re.escape, _SIGNS)))
_BLANKS = re.compile(r"[\s\ufeff]*")
_MORE_OF_A_NAME = re.compile(r"(?:\w+|\.\w|\[\w+(?:,\s?\w+)*\])*")
_QUOTED = re.compile(r"""\"([^"\n]+)"|'([^'\n]+)'""")
_SHOWN_AROUND = 30  # characters on each side of a fault


class Token(NamedTuple):
    kind: str | int
    """A key of `_SPELLINGS`, "name", "number" or "end". Other syntaxes may give a wire."""
    text: str
    start: int


class Written(NamedTuple):
    """An expression, and where it starts if it is in a file."""

    text: str
    file: str | None = None
    line: int = 1

    def place(self, position: int) -> str:
        text = self.text
        line, column = text.count("\n", 0, position), position - text.rfind("\n", 0, position)
        has_lines = self.file is not None or "\n" in text.strip()
        where = printable(self.file or "expression") + f", line {self.line + line}" * has_lines
        return f"{where}, column {column}"

    def fault(self, position: int, cause: str) -> ExpressionError:
        start = self.text.rfind("\n", 0, position) + 1
        line, column = self.text[start:].partition("\n")[0].replace("\t", " "), position - start
        left = max(column - _SHOWN_AROUND, 0)
        before = "..." * (left > 0) + printable(line[left:column])
        after = printable(line[column : column + _SHOWN_AROUND].rstrip())
        after += "..." * (len(line) > column + _SHOWN_AROUND)
        pointer = " " * screen_width(before) + "^"
        message = f"{self.place(position)}: {printable(cause)}"
        return ExpressionError(f"{message}\n  {before}{after}\n  {pointer}")


def tokens_of(written: Written, takes_numbers: bool = False) -> Iterator[Token]:
    """Without `takes_numbers` the only numbers are the constants. In a file, # and // end it."""
    text = written.text
    position = _skip(_BLANKS, text, 0)
    while position < len(text) and not (written.file and text.startswith(COMMENTS, position)):
        token, end = _token_at(written, position, takes_numbers)
        yield token
        position = _skip(_BLANKS, text, end)
    yield Token("end", "", len(text[:position].rstrip()))


def _token_at(written: Written, start: int, takes_numbers: bool) -> tuple[Token, int]:
    text = written.text
    if sign := _SIGN.match(text, start):
        return Token(_KINDS[sign[0]], sign[0], start), sign.end()
    if quoted := _QUOTED.match(text, start):
        return Token("name", in_one_form(quoted[1] or quoted[2]), start), quoted.end()
    first = text[start]
    if not (first.isalnum() or first == "_"):
        raise written.fault(start, _about_a_stray(text, start))
    end = _skip(_MORE_OF_A_NAME, text, start)
    while end < len(text) and _is_an_accent(text[end]):
        end = _skip(_MORE_OF_A_NAME, text, end + 1)
    word = "".join(in_one_form(text[start:end]).split())  # x[1, 2] is x[1,2].
    if takes_numbers and word.isascii() and word.isdigit():
        return Token("number", word, start), end
    kind = _KINDS.get(word.lower(), "name")
    if kind == "name" and first.isdigit():
        cause = f"a name like {quote(word)} needs quotes, as it starts with a digit"
        raise written.fault(start, cause)
    return Token(kind, word, start), end


def _skip(pattern: re.Pattern[str], text: str, start: int) -> int:
    match = pattern.match(text, start)
    return match.end() if match else start


def _is_an_accent(character: str) -> bool:
    """Python's names may hold combining marks, which `\\w` does not match."""
    return f"a{character}".isidentifier() and character not in _KINDS


def _about_a_stray(text: str, start: int) -> str:
    if text.startswith("<=", start):
        return "'<=' has two readings; write -> or <-"
    if text[start] in "\"'":
        return "this quote is not closed, or holds no name"
    if text[start] in ",;":
        return f"{quote(text[start])} is no operator; write & for 'and'"
    return f"{quote(text[start])} is neither an operator nor a part of a name"
