"""What the author of a backend needs. See docs/plugins.md."""

from allsat2._backend import Backend, Draw, Problem
from allsat2._block import Block
from allsat2._diagram import Diagram
from allsat2._dispatch import choose_backend
from allsat2._registry import hookimpl

__all__ = ["Backend", "Block", "Diagram", "Draw", "Problem", "choose_backend", "hookimpl"]
