"""Our subclass of each of PySAT's solver classes. It is a real solver that tells its `Tracker`.

`add_clause` and `solve` can run a million times, so they do all that is usual without another call.
"""

from __future__ import annotations

import functools
from types import FunctionType

from _allsat2_tuning import FIRST_LOOK
from allsat2.solvers._enumeration import overridden_loop, tracked_loop
from allsat2.solvers._native_calls import name_the_handle, native_call_in
from allsat2.solvers._questions import Questions
from allsat2.solvers._tracker import NEVER, Tracker

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterable, Iterator
    from typing import Any

# These neither see nor change the formula, or do so only by calling other methods. Those that
# sync are part of `solve`, and do nothing without a pool; with one there is no stretch.
_BYSTANDERS = {
    "accum_stats", "get_status", "nof_vars", "supports_atmost", "sync_vars", "sync_vpool", "time",
    "time_accum",
}  # fmt: skip
_OPAQUE = {"connect_propagator": "an external propagator", "process": "been preprocessed"}
_STEERING = {"attach_vpool", "configure", "set_phases"}


def subclass_of(original: Any, module: str) -> type:
    members: dict[str, Any] = _life_cycle(original) | _loop(original) | _constraints(original)
    for base in original.__mro__:
        for name, method in vars(base).items():
            is_public = isinstance(method, FunctionType) and not name.startswith("_")
            if is_public and name not in members and name not in _BYSTANDERS:
                members[name] = _after_catching_up(name, method)
    for name, method in list(members.items()):
        if name.startswith("_"):
            continue
        if hasattr(original, name):
            method.__doc__, method.__name__ = getattr(original, name).__doc__, name
        else:
            del members[name]
    members["__module__"] = module
    members["__doc__"] = f"PySAT's {original.__name__}, with fast loops over models."
    return type(original.__name__, (Questions, original), members)


def _life_cycle(original: Any) -> dict[str, Any]:
    @functools.wraps(original.__init__, assigned=())  # for `inspect.signature`
    def create(cls: type, *arguments: Any, **keywords: Any) -> Any:
        """A subclass may have its own `__init__` and `new`, and call neither of ours."""
        solver: Any = object.__new__(cls)
        solver._allsat2 = Tracker(original)
        return solver

    @functools.wraps(original.new)
    def new(self: Any, *arguments: Any, **keywords: Any) -> Any:
        if (formula := arguments[0] if arguments else keywords.get("bootstrap_with")) is not None:
            _refuse_our_results(formula)
        if self._allsat2.is_deleted:
            self._allsat2 = Tracker(original)
        return original.new(self, *arguments, **keywords)

    @functools.wraps(original.append_formula)
    def append_formula(self: Any, formula: Any, *arguments: Any, **keywords: Any) -> Any:
        _refuse_our_results(formula)
        return original.append_formula(self, formula, *arguments, **keywords)

    def delete(self: Any) -> None:
        self._allsat2.forget()
        original.delete(self)

    def interrupt(self: Any) -> None:
        original.interrupt(self)
        self._allsat2.interrupt()

    own = new, append_formula, delete, interrupt
    return {"__new__": create} | {method.__name__: method for method in own}


def _refuse_our_results(formula: Any) -> None:
    """PySAT would take their models for clauses. A formula of any other kind costs no import."""
    if hasattr(formula, "_instead"):
        from allsat2._support.arguments import refuse_models

        refuse_models(formula, "clauses")


def _loop(original: Any) -> dict[str, Any]:
    """The three calls of a loop, and `enum_models`."""
    real_solve, real_get_model, real_add_clause = (
        original.solve, original.get_model, original.add_clause
    )  # fmt: skip

    handle_name, native_add = native_call_in(real_add_clause)

    def solve(self: Any, assumptions: Any = []) -> Any:  # noqa: B006 (as in PySAT)
        tracker = self._allsat2
        if tracker.stretch is None:
            if len(tracker.literals) != tracker.expected:
                tracker.streak = 0
                return real_solve(self, assumptions)
            tracker.expected = NEVER
            tracker.streak += 1
            if tracker.streak >= FIRST_LOOK:
                tracker.consider(self, assumptions, None)
        if tracker.stretch is not None and (answer := tracker.solve(self, assumptions)) is not None:
            return answer
        return real_solve(self, assumptions)

    def get_model(self: Any) -> Any:
        tracker = self._allsat2
        if tracker.stretch is not None and (served := tracker.get_model(self)) is not None:
            return served
        if model := real_get_model(self):
            if tracker.width != len(model):
                tracker.width, tracker.streak = len(model), 0
            tracker.expected = len(tracker.literals) + tracker.width + 1
        return model

    def add_clause(self: Any, clause: Any, no_return: bool = True) -> Any:
        tracker = self._allsat2
        if type(clause) is not list:
            clause = _as_list(clause)
        if tracker.stretch is not None and tracker.block(self, clause):
            return None if no_return else True
        if native_add is None or not (handle := self.HANDLE):
            result = real_add_clause(self, clause, no_return)
        elif not (result := native_add(handle, clause)):
            self.status = False
        literals = tracker.literals
        literals += clause
        literals.append(0)
        return None if no_return else result

    name_the_handle(add_clause, handle_name)

    def add_clause_without_result(self: Any, clause: Any, dummy_no_return: bool = True) -> None:
        add_clause(self, clause)

    def enum_models(
        self: Any, assumptions: Iterable[int] = (), projection: Iterable[int] = ()
    ) -> Iterator[list[int]]:
        return models(self, assumptions, projection, self)

    def models(self: Any, assumptions: Any, projection: Any, owner: Any) -> Iterator[list[int]]:
        try:
            calls = self.solve.__func__, self.get_model.__func__, self.add_clause.__func__
        except AttributeError:
            calls = None
        if calls == own_calls:
            return tracked_loop(self, assumptions, projection, owner)
        return overridden_loop(self, assumptions, projection)

    def no_models(self: Any, assumptions: Any, projection: Any, owner: Any = None) -> Any:
        return original.enum_models(self, assumptions)

    has_result = "no_return" in real_add_clause.__code__.co_varnames
    own_calls = solve, get_model, add_clause if has_result else add_clause_without_result
    members: dict[str, Any] = dict(
        zip(("solve", "get_model", "add_clause"), own_calls, strict=True)
    )
    if original.__name__.startswith("Kissat"):  # It is not incremental, and refuses to list.
        return members | {"_allsat2_models": no_models}
    return members | {"enum_models": enum_models, "_allsat2_models": models}


def _constraints(original: Any) -> dict[str, Any]:
    real_add_atmost = original.add_atmost
    has_weights = "weights" in real_add_atmost.__code__.co_varnames  # PySAT 0.1 has none.
    handle_name, native_add = native_call_in(real_add_atmost)

    def add_atmost(
        self: Any,
        lits: Any,
        k: int,
        weights: Any = [],  # noqa: B006
        no_return: bool = True,
    ) -> Any:
        tracker = self._allsat2
        if tracker.stretch is not None:
            tracker.catch_up(self)
        if type(lits) is not list:
            lits = _as_list(lits)
        if native_add is None or weights or not (handle := self.HANDLE):
            others = (weights, no_return) if has_weights else (no_return,)
            result = real_add_atmost(self, lits, k, *others)
            if weights:
                tracker.opaque = "weighted constraints"
        elif not (result := native_add(handle, lits, k)):
            self.status = False
        at_mosts = tracker.at_mosts
        at_mosts += lits
        at_mosts += 0, k
        return None if no_return else result

    name_the_handle(add_atmost, handle_name)

    def add_atmost_without_weights(self: Any, lits: Any, k: int, no_return: bool = True) -> Any:
        return add_atmost(self, lits, k, [], no_return)

    def add_xor_clause(self: Any, lits: Any, value: bool = True) -> None:
        self._allsat2.catch_up(self)
        literals = [*lits]
        original.add_xor_clause(self, literals, value)
        self._allsat2.xors.append((literals, bool(value)))

    return {
        "add_atmost": add_atmost if has_weights else add_atmost_without_weights,
        "add_xor_clause": add_xor_clause,
    }


def _after_catching_up(name: str, method: Callable[..., Any]) -> Callable[..., Any]:
    def after_catching_up(self: Any, *arguments: Any, **keywords: Any) -> Any:
        tracker = self._allsat2
        if tracker.stretch is not None:
            tracker.catch_up(self)
        tracker.streak, tracker.expected = 0, NEVER
        result = method(self, *arguments, **keywords)
        if name in _OPAQUE:
            tracker.opaque = _OPAQUE[name]
        elif name in _STEERING and _is_steered(name, *arguments, *keywords.values()):
            tracker.keeps_its_loops = True
        elif name == "clear_interrupt":
            tracker.is_interrupted = False
        return result

    after_catching_up.__wrapped__ = method  # type: ignore[attr-defined]
    return after_catching_up


def _is_steered(name: str, setting: Any = None, *others: Any) -> bool:
    """Phases say which models the user wants first. CaDiCaL 3 takes new variables from a pool, and
    makes its own with the option `factor`.
    """
    return bool(setting.get("factor")) if name == "configure" else setting is not None


def _as_list(clause: Any) -> Any:
    """An iterator can be read only once. What is not iterable is left for PySAT to refuse."""
    return list(clause) if hasattr(clause, "__iter__") or hasattr(clause, "__getitem__") else clause
