"""XML as elements that know their lines. Nothing is loaded from outside, and no entity expanded."""

import codecs
import re
from collections.abc import Collection, Iterator
from typing import Any, NoReturn
from xml.parsers import expat

from allsat2 import InputError
from allsat2.plugin import InputFile, quote
from allsat2_plugins.readers.common import END_OF_FILE_MARK

_DECLARED = re.compile(rb"""\s*<\?xml[^>]*encoding\s*=\s*["']([-\w.]{1,40})""")
_ENTITY = (
    r"(?s)<!--.*?(?:-->|\Z)|<!\[CDATA\[.*?(?:]]>|\Z)"  # Within these, an & means nothing.
    r"|&(?!(?:amp|lt|gt|quot|apos);)([^\W\d][-\w.:]*);"
)
_CHARACTERS_IN_A_PIECE = 1 << 20


class Element:
    __slots__ = ("attributes", "children", "line", "tag", "text")

    def __init__(self, tag: str, attributes: dict[str, str], line: int) -> None:
        self.tag, self.attributes, self.line = tag, attributes, line
        self.children: list[Element] = []
        self.text = ""

    def bottom_up(self) -> Iterator["Element"]:
        """Itself and all within it, each after its children."""
        found, waiting = [], [self]
        while waiting:
            found.append(element := waiting.pop())
            waiting += element.children
        return reversed(found)


class Document:
    """Only the elements whose tags are `with_text` keep their text."""

    def __init__(
        self, file: InputFile, roots: tuple[str, ...], with_text: Collection[str] = ()
    ) -> None:
        self.file = file
        self.root = _parse(file, with_text)
        if self.root.tag not in roots:
            raise self.error(self.root, f"expected <{roots[0]}>, found {shown(self.root)}")

    def attribute(self, element: Element, name: str) -> str:
        if not element.attributes.get(name, "").strip():
            raise self.error(element, f"{shown(element)} needs the attribute {name!r}")
        return element.attributes[name]

    def truth(self, element: Element, name: str) -> bool:
        if (word := self.attribute(element, name).strip()) not in ("true", "false"):
            raise self.error(element, f"{name} must be 'true' or 'false', not {quote(word)}")
        return word == "true"

    def require_children(self, element: Element, least: int, most: int | None) -> None:
        if not least <= (found := len(element.children)) <= (found if most is None else most):
            wanted = f"{least} or more" if most is None else least
            raise self.error(element, f"{shown(element)} has {found} arguments, but takes {wanted}")

    def unsupported(self, element: Element, where: str) -> InputError:
        return self.error(element, f"{shown(element)} is not supported {where}")

    def error(self, element: Element, cause: str) -> InputError:
        return self.file.error(cause, element.line)


def shown(element: Element) -> str:
    return f"<{quote(element.tag)[1:-1]}>"


def _parse(file: InputFile, with_text: Collection[str]) -> Element:
    whole = file.text(_code_page(file.peek()))
    text = whole.lstrip()
    lines_before = whole.count("\n", 0, len(whole) - len(text))
    text = text.rstrip().removesuffix(END_OF_FILE_MARK)
    parser, path = expat.ParserCreate(), [Element("", {}, 0)]

    def start(tag: str, attributes: dict[str, str]) -> None:
        element = Element(tag, attributes, lines_before + parser.CurrentLineNumber)
        path[-1].children.append(element)
        path.append(element)

    def add_text(more: str) -> None:
        if path[-1].tag in with_text:
            path[-1].text += more

    def refuse_entity(name: str, line: int) -> NoReturn:
        raise file.error(f"entities, like {quote(name)}, are not supported", lines_before + line)

    def check_doctype(*_: Any) -> None:
        """With a DTD that it has not read, expat would drop an entity in an attribute silently."""
        for found in re.finditer(_ENTITY, text):
            if found[1]:
                refuse_entity(found[1], 1 + text.count("\n", 0, found.start()))

    parser.buffer_text = True
    parser.StartElementHandler, parser.EndElementHandler = start, lambda _: path.pop()
    parser.CharacterDataHandler = add_text if with_text else None
    parser.EntityDeclHandler = lambda name, *_: refuse_entity(name, parser.CurrentLineNumber)
    parser.EndDoctypeDeclHandler = check_doctype
    try:
        for at in range(0, len(text), _CHARACTERS_IN_A_PIECE):
            file.check()
            parser.Parse(text[at : at + _CHARACTERS_IN_A_PIECE], False)
        parser.Parse("", True)
    except expat.ExpatError as error:
        cause = f"this XML is malformed: {expat.ErrorString(error.code)}"
        raise file.error(cause, lines_before + error.lineno) from None
    return path[0].children.pop()


def _code_page(start: bytes) -> str:
    """For what is not UTF-8. UTF-16 has been converted already, whatever it declares."""
    if declared := _DECLARED.match(start):
        try:
            name = codecs.lookup(declared[1].decode()).name
            if not name.startswith("utf") and b"<a>".decode(name) == "<a>":
                return name
        except (LookupError, ValueError):
            pass
    return "cp1252"
