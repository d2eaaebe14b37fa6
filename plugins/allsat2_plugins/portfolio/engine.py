"""Who counts and who compiles. What needs a child process is imported only if it comes to that."""

import warnings
from importlib.util import find_spec

from allsat2 import AllSatWarning, BackendError, InputError
from allsat2.plugin import Diagram, Problem
from allsat2_plugins._counters.prepared import Prepared, no_models, prepare

_OURS = "components"
_LIBRARIES = {"d4": "py_d4", "ganak": "pyganak"}
# About two seconds. They are counted and not timed, so that a seed always gives the same sample.
_STEPS_BEFORE_D4 = 1_000_000_000
# On a puzzle, our counter gets so many times its usual share.
_LEAD_ON_PUZZLES = 6


def count(problem: Problem) -> int:
    unwanted = _left_out(problem)
    problem.answered_by = _OURS
    if (prepared := prepare(problem)) is None:
        return 0
    if (number := prepared.count_within(prepared.quick_steps)) is not None:
        return number
    prepared = prepared.refined()
    rivals = [name for name in _LIBRARIES if name not in unwanted and _is_installed(name)]
    if not rivals:
        return prepared.count()
    from allsat2_plugins.portfolio.turns import count_by_turns

    number, problem.answered_by = count_by_turns(prepared, _OURS, _our_share(prepared), rivals)
    return number


def compile(problem: Problem) -> Diagram:
    unwanted = _left_out(problem)
    if (prepared := prepare(problem)) is None:
        return no_models(problem)
    if (diagram := prepared.compile_within(prepared.quick_steps)) is not None:
        return diagram
    prepared = prepared.refined()
    if "d4" in unwanted or not _is_installed("d4"):
        return prepared.compile()
    return _compile_by_either(prepared)


def _compile_by_either(prepared: Prepared) -> Diagram:
    if (diagram := prepared.compile_within(_STEPS_BEFORE_D4 * _our_share(prepared))) is not None:
        return diagram
    from allsat2_plugins._counters.isolated import compile_by_d4

    try:
        return compile_by_d4(prepared)
    except BackendError as error:
        remark = f"{error}; trying {_OURS}, for which a seed gives other samples"
        warnings.warn(remark, AllSatWarning, stacklevel=1)
    return prepared.compile()


def _our_share(prepared: Prepared) -> int:
    return _LEAD_ON_PUZZLES if prepared.is_puzzle() else 1


def _is_installed(name: str) -> bool:
    return find_spec(_LIBRARIES[name]) is not None


def _left_out(problem: Problem) -> list[str]:
    if (given := problem.options.get("without")) is None:
        return []
    words = given if isinstance(given, list | tuple | set) else [given]
    names = ",".join(map(str, words)).lower().replace(",", " ").split()
    if not set(names).issubset(_LIBRARIES):
        raise InputError(f"the option without takes d4, ganak or both, not {given!r}")
    return names
