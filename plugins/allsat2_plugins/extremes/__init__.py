"""Minimal and maximal models, found without the others.

It is no backend that users can name. The core calls it as `allsat2/_engine/services.py` describes.
"""

from allsat2.plugin import Backend
from allsat2_plugins import _options
from allsat2_plugins.extremes.engine import Engine


def backend(is_maximal: bool) -> Backend:
    return Backend(
        name="extremes",
        description="Bron and Kerbosch's search on a 2-CNF, and PySAT on any other",
        capabilities={"rows", "search", "count", "compile", "cnf", "projection"},
        options={"solver": "the PySAT solver"} | _options.CACHE | _options.WITHOUT,
        load=lambda: Engine(is_maximal),
    )
