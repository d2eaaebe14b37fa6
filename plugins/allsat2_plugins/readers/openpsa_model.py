"""The definitions in an Open-PSA file, and which of them a reference means."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from xml.etree.ElementTree import Element

from allsat2.plugin import quote
from allsat2_plugins.readers.common import LONGEST_NAME, unknown
from allsat2_plugins.readers.xml_tree import Document, shown

EVENTS = "gate", "basic-event", "house-event"
_DEFINITIONS = {f"define-{kind}": kind for kind in (*EVENTS, "parameter")}
_CONTAINERS = "define-fault-tree", "define-component"
_REMARKS = "label", "attributes"
_BEYOND_US = {
    "define-CCF-group": "common-cause groups",
    "define-substitution": "substitutions",
    "define-alignment": "phases",
    "define-event-tree": "event trees",
    "define-initiating-event": "event trees",
}


@dataclass(eq=False)
class Scope:
    """The model, a fault tree or a component."""

    name: str = ""
    outer: "Scope | None" = None
    is_private: bool = False
    inner: dict[str, "Scope"] = field(default_factory=dict)
    # Parameters have names of their own, apart from those of events.
    members: dict[tuple[bool, str], "Definition"] = field(default_factory=dict)

    def outwards(self) -> Iterator["Scope"]:
        scope: Scope | None = self
        while scope is not None:
            yield scope
            scope = scope.outer


@dataclass(eq=False)
class Definition:
    kind: str
    name: str
    """That of a private one is its whole path."""
    element: Element
    scope: Scope

    @property
    def body(self) -> list[Element]:
        """Its formula or its expression, if it has one."""
        return [child for child in self.element if child.tag not in _REMARKS]


class Model:
    def __init__(self, document: Document) -> None:
        self.document = document
        self.definitions: dict[tuple[bool, str], Definition] = {}
        self._everything = Scope()
        self._private_names: set[str] = set()
        waiting = [(element, self._everything) for element in reversed(document.root)]
        while waiting:
            element, scope = waiting.pop()
            if element.tag in _DEFINITIONS:
                self._define(_DEFINITIONS[element.tag], element, scope)
            elif element.tag == "model-data" or element.tag in _CONTAINERS:
                inner = scope if element.tag == "model-data" else self._enter(element, scope)
                waiting += ((child, inner) for child in reversed(element))
            elif element.tag in _BEYOND_US:
                name = quote(element.get("name", ""), LONGEST_NAME)
                cause = f"{_BEYOND_US[element.tag]} are not supported: {shown(element)} {name}"
                raise document.error(element, cause)
            elif element.tag not in _REMARKS:
                raise document.unsupported(element, "in a fault tree")

    def of_kind(self, kind: str) -> list[Definition]:
        return [one for one in self.definitions.values() if one.kind == kind]

    def find(
        self, name: str, scope: Scope | None = None, is_a_parameter: bool = False
    ) -> Definition | None:
        """By a name, or by a path like tree.component.name that starts in a scope around it."""
        *path, last = name.split(".")
        for start in (scope or self._everything).outwards():
            holder: Scope | None = start
            for step in path:
                holder = holder and holder.inner.get(step)
            if holder and (found := holder.members.get((is_a_parameter, last))):
                return self.definitions[is_a_parameter, found.name]
        return self.definitions.get((is_a_parameter, name))

    def meant_by(self, reference: Element, scope: Scope) -> Definition:
        """Basic events and house events need no definition."""
        document = self.document
        name = document.attribute(reference, "name").strip()
        kind = reference.get("type") if reference.tag == "event" else reference.tag
        document.require_arguments(reference, len(reference), 0)
        if found := self.find(name, scope, kind == "parameter"):
            if kind not in (None, found.kind):
                cause = f"{quote(name, LONGEST_NAME)} is a {found.kind}, not a {kind}"
                line = document.lines[found.element]
                raise document.error(reference, f"{cause}; see line {line}")
            return found
        if name in self._private_names:
            cause = f"{quote(name, LONGEST_NAME)} is private to another container; give its path"
            raise document.error(reference, cause)
        if kind not in (None, "basic-event", "house-event") or self._is_a_path(name, scope):
            known = (one.name for one in self.definitions.values())
            raise document.error(reference, unknown(kind or "event", name, known))
        if kind != "basic-event":
            meaning = "false" if kind else "a basic event"
            remark = f"{quote(name, LONGEST_NAME)} is not defined; taking it for {meaning}"
            document.file.warn(remark, document.lines[reference])
        found = Definition(kind or "basic-event", name, reference, self._everything)
        self.definitions[False, name] = found
        return found

    def _is_a_path(self, name: str, scope: Scope) -> bool:
        """Some tools write dots within names."""
        first, dot, _ = name.partition(".")
        return bool(dot) and any(first in one.inner for one in scope.outwards())

    def _enter(self, element: Element, scope: Scope) -> Scope:
        name = self.document.attribute(element, "name").strip()
        inner = scope.inner.setdefault(name, Scope(name, scope))
        inner.is_private = self._is_private(element, scope)
        return inner

    def _define(self, kind: str, element: Element, scope: Scope) -> None:
        own = name = self.document.attribute(element, "name").strip()
        if self._is_private(element, scope):
            path = [one.name for one in scope.outwards() if one.name]
            name = ".".join([*reversed(path), own])
            self._private_names.add(own)
        if old := self.definitions.get((kind == "parameter", name)):
            lines = self.document.lines
            said = f"{quote(name, LONGEST_NAME)} has been defined on line {lines[old.element]}"
            if old.kind != kind:
                raise self.document.error(element, f"{said}, as a {old.kind}")
            # As the format says.
            self.document.file.warn(f"{said}; taking this later definition", lines[element])
        definition = Definition(kind, name, element, scope)
        self.definitions[kind == "parameter", name] = definition
        scope.members[kind == "parameter", own] = definition

    def _is_private(self, element: Element, scope: Scope) -> bool:
        if (role := element.get("role")) not in (None, "private", "public"):
            raise self.document.error(element, "a role is 'private' or 'public'")
        return scope.is_private if role is None else role == "private"
