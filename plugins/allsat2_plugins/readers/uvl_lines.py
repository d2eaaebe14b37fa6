"""The lines of a UVL file, as tokens. A line goes on while a bracket is open."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from allsat2.plugin import InputFile, quote
from allsat2_plugins.readers.common import END_OF_FILE_MARK

_TOKEN = re.compile(
    r"""[^\S\n]*(?:
        (?P<newline>\n)
      | (?P<comment>//.*|/\*(?s:.*?)\*/)
      | (?P<quoted>"[^"\n]*")
      | (?P<string>'[^'\n]*')
      | (?P<unclosed>/\*|["'])
      | (?P<cardinality>\[[ \t]*[0-9]{1,18}[ \t]*(?:\.\.[ \t]*(?:[0-9]{1,18}|\*)[ \t]*)?\])
      | (?P<number>-?(?:[0-9]*\.)?[0-9]+(?:[eE][-+]?[0-9]+)?(?!\w))
      | (?P<word>\w[\w\#§%?\\';]*)
      | (?P<sign><=>|=>|[<>=!]=|\S))""",
    re.VERBOSE,
)
_CLOSERS = {"(": ")", "[": "]", "{": "}"}


class Token(NamedTuple):
    kind: str
    """A name is a "word" or "quoted". The others are "string", "cardinality", "number", "sign"."""
    text: str
    start: int
    """In the text of its `Line`."""


class Line(NamedTuple):
    number: int
    text: str
    tokens: list[Token]

    @property
    def indent(self) -> str:
        return self.text[: len(self.text) - len(self.text.lstrip())]

    def number_of(self, token: Token) -> int:
        return self.number + self.text.count("\n", 0, token.start)


def lines_of(file: InputFile) -> Iterator[Line]:
    """Those that have tokens."""
    text = file.text().rstrip().removesuffix(END_OF_FILE_MARK) + "\n"
    number, start = 1, 0
    tokens: list[Token] = []
    opened: list[re.Match[str]] = []

    def line_of(match: re.Match[str]) -> int:
        return 1 + text.count("\n", 0, match.start())

    for match in _TOKEN.finditer(text):
        kind = match.lastgroup or ""
        word = match[kind]
        if kind == "newline":
            if not opened:
                if tokens:
                    yield Line(number, text[start : match.start()], tokens)
                number += text.count("\n", start, match.end())
                start, tokens = match.end(), []
        elif kind == "unclosed":
            raise file.error(f"this {word} is not closed", line_of(match))
        elif kind != "comment":
            tokens.append(Token(kind, word, match.start(kind) - start))
            if word in _CLOSERS:
                opened.append(match)
            elif word in (")", "]", "}") and (not opened or _CLOSERS[opened.pop()["sign"]] != word):
                raise file.error(f"this {quote(word)} closes nothing of its kind", line_of(match))
    if opened:
        raise file.error(f"this {quote(opened[-1]['sign'])} is not closed", line_of(opened[-1]))
