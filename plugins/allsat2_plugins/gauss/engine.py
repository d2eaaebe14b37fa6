"""Has others answer for the rest of the formula, and adds the variables that parities define."""

import itertools
import weakref
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import _allsat2_tuning as _tuning
from allsat2.plugin import Backend, Block, Draw, Problem, bids, choose_backend, race
from allsat2_plugins._native import _kernel
from allsat2_plugins._native.blocks import KernelBlock
from allsat2_plugins._probe import first_probe
from allsat2_plugins.gauss.completion import Completion
from allsat2_plugins.gauss.system import system_of
from allsat2_plugins.sampler.completing import completed_sample

# It must change whenever the same rows of the rest give other rows.
_SEARCH = "gauss-1"

_listers: weakref.WeakKeyDictionary[Problem, tuple[Problem, Backend, Any]]
_listers = weakref.WeakKeyDictionary()


def count(problem: Problem) -> Any:
    rest = replace(problem, formula=system_of(problem).rest, task="count")
    return race(bid for bid in bids(rest) if bid.way == "count").value


def sample(problem: Problem, draw: Draw) -> Iterator[Block]:
    complete = _completion(problem).model
    rest = system_of(problem).rest
    return completed_sample(problem, rest, draw, lambda patterns: list(map(complete, patterns)))


def trial(problem: Problem) -> bool:
    """Its rows have hardly any don't-cares, so it lists only where the search is stuck."""
    return not first_probe(problem).flows


def rows(problem: Problem) -> Iterator[Block]:
    completion, (rest, _, engine) = _completion(problem), _lister(problem)
    most = 1 + _tuning.SYMBOLS_IN_A_BATCH // (len(problem.variables) + _tuning.SYMBOLS_FOR_A_MODEL)
    for item in engine.rows(rest):
        given = item.patterns() if isinstance(item, Block) else [getattr(item, "pattern", item)]
        patterns = itertools.chain.from_iterable(map(completion.rows, given))
        while batch := list(itertools.islice(patterns, most)):
            yield KernelBlock(_kernel.block_of(batch), problem.formula.projection)


def search(problem: Problem) -> str:
    rest, backend, engine = _lister(problem)
    cursor = engine.cursor(rest) if "cursor" in backend.capabilities else None
    if cursor is None and "search" in backend.capabilities:
        return f"{_SEARCH}-{backend.name}-{engine.search(rest)}"
    return f"{_SEARCH}-{backend.name}-{getattr(cursor, 'search', None) or 1}"


def _lister(problem: Problem) -> tuple[Problem, Backend, Any]:
    if problem not in _listers:
        rest = replace(problem, formula=system_of(problem).rest, task="rows", wildcards=False)
        _listers[problem] = rest, *choose_backend(rest)
    return _listers[problem]


def _completion(problem: Problem) -> Completion:
    return Completion(system_of(problem).solution.definitions, problem.variables)
