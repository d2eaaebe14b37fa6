"""The part that all drop-in solver classes share.

A tracking solver is a real PySAT solver that also writes down its clauses. `enum_models` lists
them with allsat2 and leaves the real solver behind. Any later call first catches it up, to the
state that PySAT's own loop would have left.
"""

import functools
import inspect
from collections.abc import Callable, Generator, Iterable, Iterator, Mapping
from types import SimpleNamespace
from typing import Any

from allsat2 import _api
from allsat2._support.errors import AllSatError, InputError
from allsat2._types.block import models_in
from allsat2._types.formula import Formula, first_long_clause, literals_of, unchecked_formula
from allsat2._types.stream import RowStream
from allsat2.plugin._oracle import solver_named
from allsat2.plugin._registry import backends
from allsat2.solvers._fast_loop import FastLoop
from allsat2.solvers._ledger import Ledger

# These neither see nor change the formula. Other threads call `interrupt`.
_BYSTANDERS = {
    "accum_stats", "clear_interrupt", "conf_budget", "dec_budget", "interrupt", "nof_vars",
    "prop_budget", "supports_atmost", "time", "time_accum", "time_budget",
}  # fmt: skip
_OPAQUE = {"connect_propagator": "an external propagator", "process": "been preprocessed"}
# PySAT's own loop is quicker than setting up for a general CNF with so few models.
_MOST_VARIABLES_FOR_PYSAT = 11
# After the loop's body has used the solver, PySAT gives so many models before we try again.
_FIRST_PATIENCE = 256
# Reading so many clauses takes us as long as one model takes PySAT.
_CLAUSES_FOR_A_MODEL = 8


class Questions:
    """The methods that the drop-in adds to PySAT's."""

    def enum_rows(
        self, assumptions: Iterable[int] = (), projection: Iterable[int] = ()
    ) -> RowStream:
        """What `enum_models` would give, as disjoint rows. Nothing is blocked."""
        return _api.solve(**self._question(assumptions, projection))

    def count(self, assumptions: Iterable[int] = (), projection: Iterable[int] = ()) -> int:
        """How many models `enum_models` would give. Nothing is blocked."""
        return _api.count(**self._question(assumptions, projection))

    def sample(
        self,
        n: int,
        seed: int | None = None,
        *,
        distinct: bool = False,
        assumptions: Iterable[int] = (),
        projection: Iterable[int] = (),
    ) -> list[list[int]]:
        """Exactly uniform draws from what `enum_models` would give. Nothing is blocked."""
        question = self._question(assumptions, projection)
        return _api.sample(n=n, seed=seed, distinct=distinct, **question)

    def _question(self, assumptions: Iterable[int], projection: Iterable[int]) -> dict[str, Any]:
        """The arguments for `allsat2.solve`."""
        raise NotImplementedError


class Tracking(Questions):
    _original: Any
    """PySAT's class, which has the methods below and all others."""
    solve: Any
    get_model: Any
    nof_vars: Any
    _logs_proof = False
    _unblocked: FastLoop | None = None
    """The models that were yielded and that the real solver has not blocked yet."""
    _last_loop: FastLoop | None = None
    _calls = 0
    """Counts the calls, so that a loop can tell whether its body has used the solver."""
    _deleted = False

    @functools.cached_property
    def _ledger(self) -> Ledger:
        return Ledger()

    def enum_models(
        self, assumptions: Iterable[int] = (), projection: Iterable[int] = ()
    ) -> Iterator[list[int]]:
        """PySAT's `enum_models`, in another order."""
        return self._enumerate(assumptions, projection, owner=self)

    def add_clause(self, clause: Any, *arguments: Any, **keywords: Any) -> Any:
        self._catch_up()
        literals = list(clause)
        result = self._original.add_clause(self, literals, *arguments, **keywords)
        self._note(literals)
        return result

    def delete(self) -> None:
        self._unblocked = self._last_loop = None
        self._deleted = True
        self._calls += 1
        self._ledger = Ledger()
        self._original.delete(self)

    def _note(self, constraint: list[Any]) -> None:
        """PySAT writes an at-most constraint among clauses as [literals, bound, weights...]."""
        if constraint and type(constraint[0]) is not int and isinstance(constraint[0], Iterable):
            self._note_at_most(*constraint)
        else:
            self._ledger.clauses.append(constraint)

    def _note_at_most(self, lits: Iterable[int], k: int, weights: Any = (), **_: Any) -> None:
        self._ledger.at_mosts.append((list(lits), k))
        if weights:
            self._ledger.opaque = "weighted constraints"

    def _adopt(self, clauses: Iterable[Any] | None, settings: Mapping[str, Any]) -> None:
        """Start on a solver that PySAT has already filled."""
        self._logs_proof = bool(settings.get("with_proof"))
        for constraint in clauses or ():
            self._note(list(constraint))

    def _options(self) -> dict[str, str]:
        """The user may have picked this solver for a hard formula, so backends are told of it."""
        name = self._original.__name__
        try:
            solver_named(name)
        except AllSatError:
            return {}
        return {"solver": name} if any("solver" in b.options for b in backends().values()) else {}

    def _question(self, assumptions: Iterable[int], projection: Iterable[int]) -> dict[str, Any]:
        if self._deleted:
            raise InputError("the solver has been deleted")
        units = Formula([assumptions], max(self.nof_vars() or 0, 0))
        cubes = self._unblocked.blocked_cubes() if self._unblocked else ()
        formula = self._ledger.formula(units.num_vars, map(_negated, cubes))
        (assumed,) = units
        shown, options = list(projection) or None, self._options()
        return {"formula": formula, "project": shown, "assumptions": assumed, "options": options}

    def _catch_up(self) -> None:
        self._calls += 1
        loop, self._unblocked = self._unblocked, None
        if loop is None:
            return
        try:
            cubes = list(loop.blocked_cubes())
            if cubes and not loop.exhausted:
                self.solve(assumptions=[*loop.assumptions, *cubes[-1]])
            for cube in cubes:
                self.add_clause(_negated(cube))
        except BaseException:
            self._unblocked = loop  # After a Ctrl-C the next call must try again.
            raise
        if loop.exhausted:
            self.solve(assumptions=loop.assumptions)

    def _enumerate(
        self, assumptions: Iterable[int], projection: Iterable[int], owner: object
    ) -> Generator[list[int]]:
        """Holding `owner` keeps a temporary `Solver` from being deleted under its own loop."""
        assumptions, projection = list(assumptions), list(projection)
        own_loop = self._own_loop(assumptions, projection)
        patience = self._head_start()
        while True:
            # PySAT goes on until the loop's body has left the solver alone for a while.
            undisturbed = 0
            while undisturbed < patience:
                if (model := next(own_loop, None)) is None:
                    return
                calls = self._calls
                yield model
                undisturbed = undisturbed + 1 if calls == self._calls else 0
            patience = max(2 * patience, _FIRST_PATIENCE)

            if (loop := self._plan_loop(assumptions, projection)) is None:
                yield from own_loop
                return
            self._unblocked = self._last_loop = loop
            with loop.rows() as rows:
                for model in models_in(rows.blocks()):
                    loop.given += 1
                    yield model
                    if self._unblocked is not loop:
                        break
                else:
                    loop.exhausted = True
                    return

    def _head_start(self) -> int:
        """Setting up reads all clauses. If that did not pay last time, PySAT goes first."""
        worth = len(self._ledger.clauses) // _CLAUSES_FOR_A_MODEL
        return worth if self._last_loop and self._last_loop.given < worth else 0

    def _own_loop(self, assumptions: list[int], projection: list[int]) -> Iterator[list[int]]:
        """PySAT's loop, on its bare methods: tracking each call would slow it by a third."""
        original = self._original

        def block(clause: list[int]) -> None:
            original.add_clause(self, clause)
            self._ledger.clauses.append(clause)

        solve = functools.partial(original.solve, self)
        get_model = functools.partial(original.get_model, self)
        bare = SimpleNamespace(solve=solve, get_model=get_model, add_clause=block)
        self._catch_up()
        for model in original.enum_models(bare, assumptions, projection):
            yield model
            if self._unblocked is not None:
                self._catch_up()

    def _plan_loop(self, assumptions: list[int], projection: list[int]) -> FastLoop | None:
        """None where PySAT's own loop must do the work, or raise its own error."""
        self._catch_up()
        if not self._ledger.is_plain or self._logs_proof or self._original.__name__ == "Kissat404":
            return None
        try:
            formula = Formula(self._ledger.clauses)
            Formula([assumptions, projection])  # Only to check their literals.
        except InputError:
            return None
        if formula.num_vars <= _MOST_VARIABLES_FOR_PYSAT and first_long_clause(formula):
            return None
        if len(set(projection)) < len(projection) or min(projection, default=1) < 1:
            return None
        # Only a model tells which variables PySAT counts.
        if not self.solve(assumptions=assumptions):
            return None
        num_vars = len(self.get_model())
        if max(formula.num_vars, *map(abs, assumptions), *projection, 0) > num_vars:
            return None
        formula = unchecked_formula(literals_of(formula), num_vars)
        return FastLoop(formula, assumptions, projection, self._options())


def subclass_of(original: type, module: str) -> type:
    """A tracking version of one of PySAT's solver classes."""
    members: dict[str, Any] = {
        "_original": original,
        "__module__": module,
        "__doc__": f"PySAT's {original.__name__}, with a fast `enum_models`.",
    }
    for name, method in inspect.getmembers(original, inspect.isfunction):
        is_left_alone = name.startswith("_") or name in _BYSTANDERS or hasattr(Tracking, name)
        if name == "__init__" or not is_left_alone:
            members[name] = _tracked(name, method)
    return type(original.__name__, (Tracking, original), members)


def _tracked(name: str, method: Callable[..., Any]) -> Callable[..., Any]:
    signature = inspect.signature(method)

    @functools.wraps(method)
    def after_catching_up(self: Tracking, *arguments: Any, **keywords: Any) -> Any:
        self._catch_up()
        return method(self, *arguments, **keywords)

    @functools.wraps(method)
    def and_noted(self: Tracking, *arguments: Any, **keywords: Any) -> Any:
        call = signature.bind(self, *arguments, **keywords)
        given = call.arguments
        if "lits" in given:
            given["lits"] = list(given["lits"])
        if name in ("__init__", "new"):
            self._deleted = False
            self._logs_proof |= bool(given.get("with_proof"))
        result = after_catching_up(*call.args, **call.kwargs)
        if name == "add_atmost":
            self._note_at_most(given["lits"], given["k"], given.get("weights"))
        elif name == "add_xor_clause":
            self._ledger.xors.append((given["lits"], given.get("value", True)))
        elif name in _OPAQUE:
            self._ledger.opaque = _OPAQUE[name]
        return result

    noted = name in {"__init__", "new", "add_atmost", "add_xor_clause", *_OPAQUE}
    return and_noted if noted else after_catching_up


def as_reiterable(clauses: Any) -> Any:
    """PySAT is to read the clauses first, and the ledger after it."""
    if clauses is None or hasattr(clauses, "clauses"):
        return clauses
    return [list(clause) for clause in clauses]


def _negated(cube: list[int]) -> list[int]:
    return [-literal for literal in cube]
