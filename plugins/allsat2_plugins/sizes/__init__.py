"""Models with few true or few false variables, even where all models are too hard to compile.

It is no backend that users can name. The core calls it as `allsat2/_engine/services.py` describes.
"""

from allsat2.plugin import Backend, Problem
from allsat2_plugins import _options
from allsat2_plugins.sizes.engine import engine_for


def backend(problem: Problem, size: range) -> Backend | None:
    if (engine := engine_for(problem, size)) is None:
        return None
    return Backend(
        name="sizes",
        description="a search that stops at the size, unless compiling is quicker",
        capabilities={"rows", "search", "count", "compile", "cnf", "projection"},
        options=_options.CACHE,
        load=lambda: engine,
    )
