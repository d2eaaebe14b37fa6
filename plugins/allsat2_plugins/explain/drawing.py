"""The base poset as a Hasse diagram, with the base graph over it, in Graphviz's DOT."""

from collections.abc import Mapping

from allsat2.cli.toolkit import printable
from allsat2_plugins.aii_paper.base import Base

_MOST_NAMES_IN_NODE = 6


def as_dot(base: Base, switched: set[int], labels: Mapping[int, str]) -> str:
    """A variable without a label is an encoding's helper, and is not named."""
    components = base.components()
    lines = [
        "graph base {",
        "  rankdir=BT;",
        '  node [shape=box, style="rounded,filled", fillcolor="#eef3fa", fontname="Helvetica"];',
    ]
    for element in base.shelling():
        members = [variable for variable in components[element] if variable in labels]
        words = [("\N{NOT SIGN}" if v in switched else "") + labels[v] for v in members]
        if len(words) > _MOST_NAMES_IN_NODE:
            words[_MOST_NAMES_IN_NODE:] = ["..."]
        label = " = ".join(words)
        escaped = printable(label).replace("\\", "\\\\").replace('"', '\\"').replace("&", "&amp;")
        lines.append(f'  {element} [label="{escaped}"];')
    lines += [f"  {lower} -- {upper} [penwidth=1.5];" for lower, upper in base.coverings()]
    lines.append('  edge [color="#c0392b", style=dashed, constraint=false];')
    lines += [f"  {first} -- {second};" for first, second in base.edges()]
    return "\n".join([*lines, "}"]) + "\n"
