"""What the author of a backend needs. See docs/plugins.md."""

from allsat2._types.block import Block
from allsat2._types.diagram import Diagram
from allsat2.plugin._backend import Backend, Draw, Problem
from allsat2.plugin._dispatch import choose_backend
from allsat2.plugin._registry import hookimpl

__all__ = ["Backend", "Block", "Diagram", "Draw", "Problem", "choose_backend", "hookimpl"]
