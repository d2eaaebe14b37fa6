"""What the author of a backend needs. See docs/plugins.md."""

from allsat2._backend import Backend, Engine, Problem
from allsat2._block import Block
from allsat2._dispatch import choose_backend
from allsat2._registry import hookimpl

__all__ = ["Backend", "Block", "Engine", "Problem", "choose_backend", "hookimpl"]
