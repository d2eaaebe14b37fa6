"""FeatureIDE's XML. The models are the valid configurations, of abstract features too."""

from xml.etree.ElementTree import Element

from allsat2 import Formula
from allsat2.plugin import Circuit, InputFile
from allsat2_plugins.readers.feature_tree import FeatureTree
from allsat2_plugins.readers.xml_tree import Document, bottom_up

_FEATURES = {"feature", "and", "or", "alt"}
# These say nothing about which configurations are valid.
_REMARKS = {"description", "graphics", "property", "attribute", "tags"}
_OTHER_SECTIONS = {"properties", "calculations", "comments", "featureOrder"}
_ARGUMENTS = {"var": 0, "not": 1, "imp": 2, "eq": 2, "conj": None, "disj": None, "atmost1": None}


def read(file: InputFile) -> Formula:
    document = Document(file, ["featureModel", "extendedFeatureModel"])
    tree = FeatureTree(file, document.error)
    rules: list[Element] = []
    for section in document.root:
        if section.tag == "struct":
            _add_features(document, tree, section)
        elif section.tag == "constraints":
            rules += section
        elif section.tag not in _OTHER_SECTIONS and (section.tag != "imports" or len(section)):
            raise document.unsupported(section, "in a feature model")
    tree.demands += [_rule(document, tree, rule) for rule in rules]
    return tree.formula()


def _add_features(document: Document, tree: FeatureTree[Element], struct: Element) -> None:
    wires: dict[Element, int] = {}
    families = []
    waiting: list[tuple[Element, int | None]] = [(root, None) for root in _parts(struct)[::-1]]
    while waiting:
        element, parent = waiting.pop()
        if element.tag not in _FEATURES:
            raise document.unsupported(element, "as a feature")
        wire = wires[element] = tree.add(document.attribute(element, "name"), parent, element)
        if len(element) and (children := _parts(element)):
            families.append((element.tag, wire, children))
            waiting += [(child, wire) for child in reversed(children)]
    for tag, wire, children in families:
        if tag in ("or", "alt"):  # Their children are often marked as mandatory, to no effect.
            tree.group(wire, [wires[child] for child in children], 1, 1 if tag == "alt" else None)
        else:
            marked = [child for child in children if child.get("mandatory") is not None]
            mandatory = [wires[child] for child in marked if document.truth(child, "mandatory")]
            tree.group(wire, mandatory, len(mandatory), None)


def _rule(document: Document, tree: FeatureTree[Element], rule: Element) -> int:
    if rule.tag != "rule":
        raise document.unsupported(rule, "among the constraints")
    parts, circuit = _parts(rule), tree.circuit
    document.require_arguments(rule, len(parts), 1)
    stack: list[
        int
    ] = []  # Read backwards, a rule is in postfix order, with the first input on top.
    for element in bottom_up(parts[0]):
        tag, size = element.tag, len(element)
        if tag not in _ARGUMENTS:
            raise document.unsupported(element, "in a rule")
        if size != _ARGUMENTS[tag]:
            document.require_arguments(element, size, _ARGUMENTS[tag])
        if tag == "var":
            name = element.text or ""
            stack.append(tree.wires.get(name) or tree.feature(name.strip(), element))
        elif tag == "not":
            stack[-1] = -stack[-1]
        else:
            stack[-size:] = [_gate(circuit, tag, stack[: -size - 1 : -1])]
    return stack[0]


def _gate(circuit: Circuit, tag: str, inputs: list[int]) -> int:
    match tag:
        case "disj":
            return circuit.any_of(inputs)
        case "conj":
            return circuit.all_of(inputs)
        case "imp":
            return circuit.any_of([-inputs[0], inputs[1]])
        case "eq":
            return -circuit.parity(inputs)
    return circuit.at_most(inputs, 1)


def _parts(element: Element) -> list[Element]:
    return [child for child in element if child.tag not in _REMARKS]
