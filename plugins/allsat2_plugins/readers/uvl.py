"""UVL, the Universal Variability Language, at its Boolean level with group cardinalities."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from allsat2 import Formula, InputError
from allsat2.plugin import InputFile, quote
from allsat2_plugins.readers.feature_tree import FeatureTree
from allsat2_plugins.readers.uvl_lines import Line, Token, lines_of

_SECTIONS = "namespace", "include", "imports", "features", "constraints"
_GROUPS = "mandatory", "optional", "or", "alternative"
_TYPES = "Integer", "Real", "String"
_NAMES = "word", "quoted"
# The grammar reads a => b => c from the left.
_OPERATORS = {"!": "not", "&": "and", "|": "or", "=>": "implies-left", "<=>": "iff"}
_OPERATORS |= {"(": "(", ")": ")"}
_ARITHMETIC = "==", "!=", "<", "<=", ">", ">=", "+", "-", "*", "/"
_AGGREGATES = "sum", "avg", "len", "floor", "ceil"


def read(file: InputFile) -> Formula:
    return _Reader(file).formula()


@dataclass
class _Open:
    """A line under which more may be indented."""

    kind: str
    """A section, "feature", "group" or "other"."""
    line: Line
    wire: int | None = None
    """Of the feature, or of the group's."""
    children: list[int] = field(default_factory=list)
    inner_indent: str | None = None


class _Reader:
    def __init__(self, file: InputFile) -> None:
        self._file = file
        self._tree = FeatureTree[int](file, lambda line, cause: file.error(cause, line))
        self._path = [_Open("file", Line(0, "", []))]
        self._constraints: list[tuple[Line, list[Token]]] = []
        self._has_warned = False

    def formula(self) -> Formula:
        for line in lines_of(self._file):
            self._path.append(self._read(line, self._place_of(line)))
        while len(self._path) > 1:
            self._close()
        tree = self._tree
        for line, tokens in self._constraints:
            known = self._constraint_tokens(line, tokens)
            tree.demands.append(self._file.expression(tree.circuit, line.text, line.number, known))
        return tree.formula()

    def _place_of(self, line: Line) -> _Open:
        """Close what the line is not within. As in the grammar, a tab goes to a multiple of 8."""
        indent = line.indent
        width = len(indent.expandtabs())
        while len(self._path) > 1 and width <= len(self._path[-1].line.indent.expandtabs()):
            self._close()
        above = self._path[-1]
        if above.inner_indent is None:
            above.inner_indent = indent
        elif width != len(above.inner_indent.expandtabs()) and above.kind != "constraints":
            raise self._file.error("this line is not indented like those beside it", line.number)
        is_mixed = not indent.startswith(above.line.indent) or indent != above.inner_indent
        if is_mixed and above.kind != "constraints" and not self._has_warned:
            self._has_warned = True
            self._file.warn("tabs and blanks are mixed; taking a tab for 8 blanks", line.number)
        return above

    def _read(self, line: Line, above: _Open) -> _Open:
        first = line.tokens[0]
        match above.kind:
            case "file":
                if first.text not in _SECTIONS:
                    raise self._unexpected(line, first, "'features' or 'constraints'")
                if first.text != "namespace":
                    self._require_end(line, line.tokens[1:])
                return _Open(first.text, line)
            case "features" | "group":
                wire = self._read_feature(line, above.wire)
                above.children.append(wire)
                return _Open("feature", line, wire)
            case "feature":
                if first.text not in _GROUPS and first.kind != "cardinality":
                    raise self._unexpected(line, first, f"{', '.join(_GROUPS)} or [n..m]")
                self._require_end(line, line.tokens[1:])
                return _Open("group", line, above.wire)
            case "constraints":
                self._constraints.append((line, line.tokens))
            case "imports":
                name = quote(line.text.strip())
                raise self._file.error(f"imports, like {name}, are not supported", line.number)
            case "include":  # It names language levels; each construct is judged where it comes.
                pass
            case _:
                raise self._file.error("nothing can be indented under the line above", line.number)
        return _Open("other", line)

    def _close(self) -> None:
        closed = self._path.pop()
        if closed.kind != "group":
            return
        line, children, word = closed.line, closed.children, closed.line.tokens[0].text
        if not children:
            raise self._file.error(f"the group {quote(word)} has no features", line.number)
        bounds = {"optional": (0, None), "or": (1, None), "alternative": (1, 1)}
        bounds["mandatory"] = len(children), None
        least, most = bounds.get(word) or _bounds(word)
        if most is not None and most < least:
            raise self._file.error(f"the bounds of {quote(word)} are swapped", line.number)
        assert closed.wire is not None
        self._tree.group(closed.wire, children, least, most)

    def _read_feature(self, line: Line, parent: int | None) -> int:
        first, *rest = line.tokens
        if first.text in ("Boolean", *_TYPES) and rest and rest[0].kind in _NAMES:
            if first.text in _TYPES:
                cause = f"features of the type {first.text} are not supported"
                raise self._error(line, first, cause)
            first, *rest = rest
        if first.kind not in _NAMES or first.text in (*_GROUPS, '""'):
            raise self._unexpected(line, first, "the name of a feature")
        if rest and rest[0].text == "cardinality":
            raise self._error(line, first, "a feature cardinality is not supported; a group's is")
        if rest and rest[0].text == ".":
            cause = "imports are not supported; a name with a dot needs quotes"
            raise self._error(line, first, cause)
        if rest and rest[0].text == "{":
            rest = self._read_attributes(line, rest)
        self._require_end(line, rest, "; a name with blanks or signs needs double quotes")
        return self._tree.add(first.text.strip('"'), parent, line.number)

    def _read_attributes(self, line: Line, tokens: list[Token]) -> list[Token]:
        """Only their constraints matter. Returns what follows them."""
        opened: list[str] = []
        start = depth = 0  # of the constraint that is being passed, if there is one
        for at, token in enumerate(tokens):
            word, before = token.text, tokens[at - 1].text
            if start and len(opened) == depth and word in (",", "]", "}"):
                if at > start or before != "[":
                    self._constraints.append((line, tokens[start:at]))
                start = at + 1 if word == "," and opened[-1] == "[" else 0
            if word in ("(", "[", "{"):
                opened.append(word)
            elif word in (")", "]", "}"):
                opened.pop()
                if not opened:
                    return tokens[at + 1 :]
            elif word in ("constraint", "constraints") and not start:
                is_a_list = word == "constraints"
                if before not in ("{", ",") or (is_a_list and tokens[at + 1].text != "["):
                    raise self._error(line, token, "expected {constraint A} or {constraints [A]}")
                start, depth = at + 1 + is_a_list, len(opened) + is_a_list
        return []

    def _constraint_tokens(
        self, line: Line, tokens: list[Token]
    ) -> Iterator[tuple[str | int, str, int]]:
        for token, after in zip(tokens, [*tokens[1:], None], strict=False):
            is_a_call = token.text in _AGGREGATES and after and after.text == "("
            if is_a_call or token.text in _ARITHMETIC or token.kind in ("number", "string"):
                cause = f"arithmetic and strings, like {quote(token.text)}, are not supported"
                raise self._error(line, token, cause)
        if dot := next((token for token in tokens if token.text == "."), None):
            cause = "attributes and imports in constraints are not supported"
            raise self._error(line, dot, f"{cause}; a name with a dot needs quotes")
        for token in tokens:
            yield self._kind_of(line, token), token.text, token.start

    def _kind_of(self, line: Line, token: Token) -> str | int:
        if token.text in _OPERATORS:
            return _OPERATORS[token.text]
        if token.kind not in _NAMES:
            raise self._unexpected(line, token, "a feature, or one of ! & | => <=>")
        if wire := self._tree.wires.get(name := token.text.strip('"')):
            return wire
        if token.text in ("true", "false"):
            return token.text
        return self._tree.feature(name, line.number_of(token))

    def _require_end(self, line: Line, rest: list[Token], hint: str = "") -> None:
        if rest:
            found = quote(rest[0].text)
            raise self._error(line, rest[0], f"expected the end of the line, found {found}{hint}")

    def _unexpected(self, line: Line, token: Token, wanted: str) -> InputError:
        return self._error(line, token, f"expected {wanted}, found {quote(token.text)}")

    def _error(self, line: Line, token: Token, cause: str) -> InputError:
        return self._file.error(cause, line.number_of(token))


def _bounds(cardinality: str) -> tuple[int, int | None]:
    numbers = re.findall(r"[0-9]+|\*", cardinality)
    return int(numbers[0]), None if numbers[-1] == "*" else int(numbers[-1])
