"""A diagram with all that is known about it: what a `Space` holds, and what a saved one stores."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any

from allsat2._io.text import Text, origins_of_text
from allsat2._support.errors import warn
from allsat2._support.origins import Origins
from allsat2._support.stopping import Check
from allsat2._types.answer import Guarantee
from allsat2._types.block import Block, PatternList
from allsat2._types.diagram import Diagram, RowDiagram, assuming, rows_of_any
from allsat2._types.formula import Formula, read_from, resolver_for
from allsat2._types.marginals import ExactMarginals, Marginals
from allsat2._types.names import Assumptions, Names
from allsat2._types.records import Header
from allsat2._types.selection import Only, Selection, common_sizes
from allsat2.plugin._backend import Costs, models_in_batch
from allsat2.plugin._dispatch import helper
from allsat2.plugin._walks import Urn, Walker, Walks

if TYPE_CHECKING:
    from allsat2._io.space_file import RowsWere


@dataclass(eq=False)
class Compiled:
    """Its models are those of `diagram` that have a size in `header.size`."""

    diagram: Diagram
    header: Header
    names: Names
    formula: Formula | None = None
    """None if it came from rows."""
    fits_header: bool = True
    """False if the header's words were applied in another order than they mean."""
    origins: Origins = ()
    rows_were: RowsWere | None = None
    """If it came from rows that were not all the models."""
    guarantee: Guarantee = "exact"
    walker_name: str = "auto"
    """The backend that is to walk it, if it can."""
    _walker: Walker | None = field(default=None, init=False)
    _sized: Diagram | None = field(default=None, init=False)

    def whole_header(self) -> Header:
        """Fit to be written."""
        if self.formula is not None:
            self.header = with_hash_of(self.formula, self.header)
        return self.header

    def walker(self, check: Check) -> Walker:
        if self._walker is None:
            self._walker = self._walker_by(self.walker_name, check)
        return self._walker

    def numbered(self, check: Check) -> Diagram:
        """The diagram of just its models."""
        if self.header.size is None:
            return self.diagram
        if self._sized is None:
            self._sized = self.walker(check).sized(self.header.size, check)
        return self._sized

    def count(self, check: Check) -> int:
        if self.header.size is None or self._sized is not None:
            return self.numbered(check).count()
        return self.total((), check)

    def total(self, weights: Sequence[int], check: Check) -> int:
        """`weights` are as for a `Walker`."""
        return sum(self.walker(check).totals(self.header.size, weights, check).values())

    def true_totals(self, weights: Sequence[int], check: Check) -> list[int]:
        return self.walker(check).true_totals(self.header.size, weights, check)

    def marginals(self, weights: Sequence[int], check: Check) -> Marginals:
        if self.header.size is None and not weights:
            return self.diagram.with_check(check)
        ones = self.true_totals(weights, check)
        return ExactMarginals(self.total(weights, check) if weights else self.count(check), ones)

    def urn(self, weights: Sequence[int], check: Check) -> Urn:
        return self.walker(check).urn(self.header.size, weights, check)

    def sizes(self) -> range:
        return self.header.size or range(len(self.header.columns) + 1)

    def size_counts(self, check: Check) -> dict[int, int]:
        """For the sizes that occur."""
        counts = self.walker(check).totals(self.sizes(), (), check)
        return {size: count for size, count in counts.items() if count}

    def rows(self, check: Check) -> Iterator[Block]:
        yield from self.walker(check).rows(self.header.size, check)

    def best(self, n: int, costs: Costs, check: Check) -> Iterator[Block]:
        # A walk takes how much more a 1 costs than a 0, in a unit that makes all whole.
        whole: Any = costs
        if set(map(type, costs.values())) != {int}:
            unit = math.lcm(*{cost.denominator for cost in costs.values()})
            whole = {literal: x.numerator * (unit // x.denominator) for literal, x in costs.items()}
        extra = [whole.get(v, 0) - whole.get(-v, 0) for v in self.header.columns]
        return self.walker(check).best(self.header.size, extra, n, check)

    def literals(self, assumptions: Assumptions) -> tuple[int, ...]:
        resolver = resolver_for(self.formula, self.names, self.header.num_vars)
        return resolver.literals(assumptions, "assumptions")

    def given(self, literals: tuple[int, ...], check: Check) -> Compiled:
        if not literals:
            return self
        header = replace(self.header, assumptions=self.header.assumptions + literals)
        diagram = assuming(self.diagram.with_check(check), literals, header.columns)
        fits = self.fits_header and header.only is None
        return replace(self, diagram=diagram, header=header, fits_header=fits)

    def selected(self, selection: Selection, check: Check) -> Compiled:
        """Those of its own models that the selection leaves."""
        chosen = self._extremes(selection.only, check) if selection.only else self
        if selection.size is None:
            return chosen
        size = common_sizes(chosen.header.size, selection.size, len(self.header.columns))
        result = replace(chosen, header=replace(chosen.header, size=size))
        result._walker = chosen.walker(check)
        return result

    def to_bytes(self, check: Check) -> bytes:
        from allsat2._io.space_file import SpaceRecord, space_bytes

        record = SpaceRecord(
            self.whole_header(),
            self.names,
            self.formula,
            self.fits_header,
            self.rows_were,
            self.guarantee,
        )
        return space_bytes(record, self.for_storing(check).pack(check))

    def for_storing(self, check: Check) -> Walker:
        """Files are in the formats of the built-in walker, whichever was named."""
        return self.walker(check) if self.walker_name == "auto" else self._walker_by("auto", check)

    def _walker_by(self, name: str, check: Check) -> Walker:
        projection, width = self.header.variables, len(self.header.columns)
        rows = rows_of_any(self.diagram, width, check)
        return _walks(name).walker(self.diagram, rows, projection, width, check)

    def _extremes(self, only: Only, check: Check) -> Compiled:
        header, width = self.header, len(self.header.columns)
        if header.only or (header.size and header.size.stop == header.size.start + 1):
            return self  # None of its models holds another.
        patterns = list(self.walker(check).extremes(header.size, only, check))
        step = models_in_batch(width)
        batches = (patterns[start : start + step] for start in range(0, len(patterns), step))
        blocks = (PatternList(batch, header.variables, len(batch)) for batch in batches)
        return replace(
            self,
            diagram=RowDiagram(blocks, header.variables, width),
            header=replace(header, only=only, size=None),
            fits_header=self.fits_header and header.size is None,
        )


def with_hash_of(formula: Formula, header: Header) -> Header:
    """This waits until a header is written, as it turns whole constraints into clauses."""
    if header.formula_sha256:
        return header
    return replace(header, num_vars=formula.num_vars, formula_sha256=formula.sha256)


def read_compiled(text: Text, check: Check) -> Compiled:
    from allsat2._io.space_file import damaged, read_space

    origins = origins_of_text(text, is_read_at_once=True)
    (header, names, formula, fits_header, rows_were, guarantee), data, where = read_space(text)
    try:
        diagram = _walks("auto").unpack(data, where, header.variables, len(header.columns), check)
    except ValueError as error:
        raise damaged(text, str(error)) from None
    if formula is not None:
        read_from(formula, origins)
    if rows_were == "incomplete":
        warn(f"{text.name}: this space was made of rows that were incomplete")
    return Compiled(diagram, header, names, formula, fits_header, origins, rows_were, guarantee)


def warn_of_assuming_afterwards(literals: tuple[int, ...], header: Header) -> None:
    """For minimal models the order matters only with a true variable; for maximal, a false one."""
    if header.only and any((literal > 0) == (header.only == "minimal") for literal in literals):
        warn(
            f"this assumes afterwards, and keeps those {header.only} models that fit; for the "
            f"{header.only} ones among all models that fit, which may be more, ask the formula"
        )


def _walks(name: str) -> Walks:
    engine: Walks = helper("walk", name).engine()
    return engine
