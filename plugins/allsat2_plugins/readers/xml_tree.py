"""XML, with errors that name the line. Nothing is loaded from outside, and no entity expanded."""

import codecs
import contextlib
import functools
import re
from collections.abc import Collection, Iterator
from typing import NoReturn
from xml.etree import ElementTree
from xml.etree.ElementTree import Element
from xml.parsers import expat

from allsat2 import InputError
from allsat2.plugin import InputFile, quote
from allsat2_plugins.readers.common import END_OF_FILE_MARK

_DECLARED = rb"""\s*<\?xml[^>]*encoding\s*=\s*["']([-\w.]{1,40})"""
_ENTITY = (
    r"(?s)<!--.*?(?:-->|\Z)|<!\[CDATA\[.*?(?:]]>|\Z)"  # Within these, nothing counts.
    r"|&(?!(?:amp|lt|gt|quot|apos);)([^\W\d][-\w.:]*);"
)
_CHARACTERS_IN_A_PIECE = 1 << 20


class Document:
    def __init__(self, file: InputFile, roots: Collection[str]) -> None:
        self.file = file
        whole = file.text(_code_page(file.peek()))
        self._text = whole.strip().removesuffix(END_OF_FILE_MARK)
        self._lines_before = whole.count("\n", 0, len(whole) - len(whole.lstrip()))
        self.root = self._parse()
        if self.root.tag not in roots:
            wanted = " or ".join(f"<{root}>" for root in roots)
            raise self.error(self.root, f"expected {wanted}, found {shown(self.root)}")

    def attribute(self, element: Element, name: str) -> str:
        if not (value := element.get(name, "")).strip():
            raise self.error(element, f"{shown(element)} needs the attribute {name!r}")
        return value

    def truth(self, element: Element, name: str) -> bool:
        if (word := self.attribute(element, name).strip()) not in ("true", "false"):
            raise self.error(element, f"{name} must be 'true' or 'false', not {quote(word)}")
        return word == "true"

    def require_arguments(self, element: Element, found: int, wanted: int | None) -> None:
        """None stands for one or more."""
        if found != wanted and (wanted is not None or not found):
            takes = "1 or more" if wanted is None else wanted
            raise self.error(element, f"{shown(element)} has {found} arguments, but takes {takes}")

    def unsupported(self, element: Element, where: str) -> InputError:
        return self.error(element, f"{shown(element)} is not supported {where}")

    def error(self, element: Element, cause: str) -> InputError:
        return self.file.error(cause, self.lines[element])

    @functools.cached_property
    def lines(self) -> dict[Element, int]:
        """ElementTree keeps none, so the text is parsed again when one is needed."""
        parser, numbers = expat.ParserCreate(), []
        parser.StartElementHandler = lambda *_: numbers.append(parser.CurrentLineNumber)
        parser.Parse(self._text, True)
        places = zip(self.root.iter(), numbers, strict=True)
        return {element: self._lines_before + number for element, number in places}

    def _parse(self) -> Element:
        text, parser = self._text, ElementTree.XMLParser()
        if "<!DOCTYPE" in text:  # Without one, no entity can be declared, and none is let pass.
            self._refuse_entities()
        try:
            for at in range(0, len(text), _CHARACTERS_IN_A_PIECE):
                self.file.check()
                parser.feed(text[at : at + _CHARACTERS_IN_A_PIECE])
            root: Element = parser.close()
        except ElementTree.ParseError as error:
            cause = f"this XML is malformed: {expat.ErrorString(error.code)}"
            raise self.file.error(cause, self._lines_before + error.position[0]) from None
        if root.tag.startswith("{"):
            namespace = root.tag[: root.tag.rindex("}") + 1]
            for element in root.iter():
                element.tag = element.tag.removeprefix(namespace)
        return root

    def _refuse_entities(self) -> None:
        def refuse(name: str, line: int) -> NoReturn:
            cause = f"entities, like {quote(name)}, are not supported"
            raise self.file.error(cause, self._lines_before + line)

        parser = expat.ParserCreate()
        parser.EntityDeclHandler = lambda name, *_: refuse(name, parser.CurrentLineNumber)
        with contextlib.suppress(expat.ExpatError):  # The real parser meets it again.
            parser.Parse(self._text, True)
        # With a DTD that it has not read, expat would drop one in an attribute silently.
        for found in re.finditer(_ENTITY, self._text):
            if found[1]:
                refuse(found[1], 1 + self._text.count("\n", 0, found.start()))


def bottom_up(element: Element) -> Iterator[Element]:
    """It and all within it, each after its children."""
    return reversed(list(element.iter()))


def shown(element: Element) -> str:
    return f"<{quote(element.tag.rpartition('}')[2])[1:-1]}>"


def _code_page(start: bytes) -> str:
    """For what is not UTF-8. UTF-16 has been converted already, whatever it declares."""
    if declared := re.match(_DECLARED, start):
        try:
            name = codecs.lookup(declared[1].decode()).name
            if not name.startswith("utf") and b"<a>".decode(name) == "<a>":
                return name
        except (LookupError, ValueError):
            pass
    return "cp1252"
