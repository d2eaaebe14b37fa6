"""Is a model missing? It would lie in some region of `partition.py`, outside that region's rows.

Most regions have a lone row, which propagation shows to be all. In the others, the rows are blocked
in a SAT solver.
"""

import collections
import functools
import itertools
import operator
from collections.abc import Callable, Iterator

from allsat2_conformance._fault import Fault, show
from allsat2_conformance._verify.claim import Claim
from allsat2_conformance._verify.elimination import Clause
from allsat2_conformance._verify.partition import Region
from allsat2_conformance._verify.sat import (
    Model,
    Solver,
    largest_variable,
    new_falsifier,
    new_oracle,
)
from allsat2_conformance._verify.slices import Masks, Slices, members

# Propagation only saves SAT calls, so it stops where it gets dear.
_MOST_ROUNDS = 40
_LONGEST_PROPAGATED = 16
_ROWS_BEFORE_RENEWAL = 2000  # A solver slows down under its blocking clauses.


def find_missing(
    claim: Claim, regions: list[Region], clauses: list[Clause], check: Callable[[], None]
) -> Fault | None:
    search = _Search(claim, clauses, check)
    lone = [region for region in regions if len(region.rows) == 1]
    tangles = [region for region in regions if len(region.rows) != 1]
    candidates = itertools.chain(search.beside_lone_rows(lone), search.by_blocking(tangles))
    if (found := next((model for model in candidates if model is not None), None)) is None:
        return None
    model = tuple(found[variable - 1] for variable in claim.variables)
    return Fault("missing", f"no row holds the model {show(model)}", model=model)


class _Search:
    def __init__(self, claim: Claim, clauses: list[Clause], check: Callable[[], None]) -> None:
        self._claim = claim
        self._clauses = clauses
        self._check = check
        self._top = largest_variable([[1], claim.variables, *clauses])

    def beside_lone_rows(self, regions: list[Region]) -> Iterator[Model | None]:
        """Within its region, the formula must imply all that a row says.

        Unit propagation, for all regions at once, shows nearly all of it. A solver does the rest.
        """
        claim, oracle = self._claim, self._new_oracle()
        # For each literal: the regions whose row has it, and those in which it is known to hold.
        wanted = Slices(claim.masks.take([region.rows[0] for region in regions]), claim.variables)
        cubes = Masks([r.decided for r in regions], [r.values for r in regions])
        known = Slices(cubes, claim.variables)
        literals = [sign * variable for variable in claim.variables for sign in (1, -1)]
        everywhere = [x for x in literals if regions and wanted[x] == wanted.everyone]
        known.update(dict.fromkeys(self._implied(oracle, everywhere), known.everyone))
        self._propagate(known, lambda: not any(wanted[x] & ~known[x] for x in literals))
        # Where several literals are in doubt, blocking the row takes one call for all of them.
        in_doubt = several = 0
        for literal in literals:
            unproved = wanted[literal] & ~known[literal]
            several |= in_doubt & unproved
            in_doubt |= unproved
        yield from self.by_blocking([regions[place] for place in members(several)])
        for literal in literals:
            for place in members(wanted[literal] & ~known[literal] & ~several):
                self._check()
                yield oracle.find_model([*self._cube(regions[place]), -literal])

        always = functools.cache(lambda a, b: oracle.find_model([-a, -b]) is None)
        for region in (region for region in regions if region.rows[0] in claim.wild):
            self._check()
            for first, second in claim.bond_clauses(region.rows[0]):
                if not always(first, second):
                    yield oracle.find_model([*self._cube(region), -first, -second])

    def by_blocking(self, regions: list[Region]) -> Iterator[Model | None]:
        blocked = _ROWS_BEFORE_RENEWAL
        for region in regions:
            if blocked >= _ROWS_BEFORE_RENEWAL:
                oracle, fresh, blocked = self._new_oracle(), itertools.count(self._top + 1), 0
            for index in region.rows:
                self._check()
                # Outside a row, one of its literals is false, or one of its clauses is broken.
                outside = [-literal for literal in self._claim.literals(index)]
                for clause in self._claim.bond_clauses(index):
                    outside.append(new_falsifier(oracle, clause, fresh))
                oracle.add_clause(outside)
            blocked += len(region.rows)
            yield oracle.find_model(self._cube(region))

    def _implied(self, oracle: Solver, literals: list[int]) -> Iterator[int]:
        for literal in literals:
            self._check()
            if frozenset([literal]) in self._units or oracle.find_model([-literal]) is None:
                yield literal

    @functools.cached_property
    def _units(self) -> set[Clause]:
        return {clause for clause in self._clauses if len(clause) == 1}

    def _propagate(self, known: Slices, is_enough: Callable[[], bool]) -> None:
        having = collections.defaultdict(list)
        for clause in (c for c in self._clauses if 1 < len(c) <= _LONGEST_PROPAGATED):
            for literal in clause:
                having[-literal].append(clause)
        for (literal,) in self._units:
            known[literal] = known.everyone
        changed = [literal for literal in having if known[literal]]
        for _ in range(_MOST_ROUNDS):
            if not changed or is_enough():
                return
            grown: dict[int, None] = {}
            touched = dict.fromkeys(c for literal in changed for c in having.get(literal, ()))
            for clause in touched:
                self._check()
                for literal in clause:
                    others = [known[-other] for other in clause if other != literal]
                    more = known[literal] | functools.reduce(operator.and_, others)
                    if more != known[literal]:
                        known[literal] = more
                        grown[literal] = None
            changed = list(grown)

    def _new_oracle(self) -> Solver:
        return new_oracle([*self._clauses, [self._top, -self._top]], self._check)

    def _cube(self, region: Region) -> list[int]:
        variables, places = self._claim.variables, members(region.decided)
        return [variables[p] if region.values >> p & 1 else -variables[p] for p in places]
