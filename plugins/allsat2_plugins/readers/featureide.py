"""FeatureIDE's XML. The models are the valid configurations, of abstract features too."""

from allsat2 import Formula
from allsat2.plugin import InputFile
from allsat2_plugins.readers.feature_tree import FeatureTree
from allsat2_plugins.readers.xml_tree import Document, Element

_FEATURES = "feature", "and", "or", "alt"
# These say nothing about which configurations are valid.
_REMARKS = "description", "graphics", "property", "attribute", "tags"
_OTHER_SECTIONS = "properties", "calculations", "comments", "featureOrder"
_ARGUMENTS: dict[str, tuple[int, int | None]]
_ARGUMENTS = {"var": (0, 0), "not": (1, 1), "imp": (2, 2), "eq": (2, 2)}
_ARGUMENTS |= dict.fromkeys(["conj", "disj", "atmost1"], (1, None))


def read(file: InputFile) -> Formula:
    document = Document(file, ("featureModel", "extendedFeatureModel"), with_text={"var"})
    tree, rules = FeatureTree(file), []
    for section in document.root.children:
        if section.tag == "struct":
            _add_features(document, tree, section)
        elif section.tag == "constraints":
            rules += section.children
        elif section.tag not in _OTHER_SECTIONS and (section.tag != "imports" or section.children):
            raise document.unsupported(section, "in a feature model")
    tree.demands += (_rule(document, tree, rule) for rule in rules)
    return tree.formula()


def _add_features(document: Document, tree: FeatureTree, struct: Element) -> None:
    wires: dict[Element, int] = {}
    waiting: list[tuple[Element, int | None]] = [(root, None) for root in _parts(struct)[::-1]]
    while waiting:
        element, parent = waiting.pop()
        if element.tag not in _FEATURES:
            raise document.unsupported(element, "as a feature")
        wires[element] = tree.add(document.attribute(element, "name"), parent, element.line)
        if element.children:
            element.children = _parts(element)
            waiting += ((child, wires[element]) for child in reversed(element.children))
    for element, wire in wires.items():
        if not (children := element.children):
            continue
        if element.tag in ("or", "alt"):  # Their children are often marked as mandatory, in vain.
            most = 1 if element.tag == "alt" else None
            tree.group(wire, [wires[child] for child in children], 1, most)
        else:
            marked = (child for child in children if "mandatory" in child.attributes)
            mandatory = [wires[child] for child in marked if document.truth(child, "mandatory")]
            tree.group(wire, mandatory, len(mandatory), None)


def _rule(document: Document, tree: FeatureTree, rule: Element) -> int:
    if rule.tag != "rule":
        raise document.unsupported(rule, "among the constraints")
    rule.children = _parts(rule)
    document.require_children(rule, 1, 1)
    wires: dict[Element, int] = {}
    for element in rule.children[0].bottom_up():
        if element.tag not in _ARGUMENTS:
            raise document.unsupported(element, "in a rule")
        document.require_children(element, *_ARGUMENTS[element.tag])
        wires[element] = _wire(tree, element, [wires[child] for child in element.children])
    return wires[rule.children[0]]


def _wire(tree: FeatureTree, element: Element, inputs: list[int]) -> int:
    circuit = tree.circuit
    match element.tag:
        case "var":
            name = element.text if element.text in tree.wires else element.text.strip()
            return tree.feature(name, element.line)
        case "not":
            return -inputs[0]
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
    return [child for child in element.children if child.tag not in _REMARKS]
