"""Proves that some rows are exactly the models of a formula, or shows why they are not."""

import contextlib
import gc
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from allsat2 import Header, InputError, RowStream
from allsat2._engine.question import Projection, Question, ask
from allsat2._io.coerce import FormulaLike
from allsat2._io.merge import ShardSet
from allsat2._io.row_files import is_row_file, open_rows, peek_header
from allsat2._io.text import Source, Text
from allsat2._support.digits import approximate
from allsat2._types.names import Assumptions
from allsat2._types.row import columns
from allsat2_conformance._fault import Fault
from allsat2_conformance._verify.claim import Claim
from allsat2_conformance._verify.completeness import find_missing
from allsat2_conformance._verify.disjointness import find_overlap
from allsat2_conformance._verify.elimination import eliminate_hidden, proper_clauses
from allsat2_conformance._verify.partition import partition
from allsat2_conformance._verify.soundness import find_non_model


class Finding(NamedTuple):
    faults: list[Fault]
    question: Question
    """With the projection and the assumptions that the rows were checked under."""
    claim: Claim | None


def verify(
    formula: FormulaLike,
    rows: Source | RowStream,
    *more_shards: Source,
    project: Projection = None,
    assumptions: Assumptions = (),
    **arguments: Any,
) -> list[Fault]:
    """The faults of `rows`, one of each kind. If there are none, they are exactly the models.

    `rows` is a `RowStream`, a row file, or a file with a cube or a model on each line. A header
    gives the projection and the assumptions, unless they are given here. The other arguments are
    `num_vars`, `names` and `timeout`, as for `allsat2.solve`.
    """
    question = ask(formula, project, assumptions, **arguments)
    sources = rows if isinstance(rows, RowStream) else [Text(one) for one in (rows, *more_shards)]
    return examine(question, sources, adopt_projection=project is None).faults


def examine(
    question: Question, sources: RowStream | Sequence[Text], adopt_projection: bool
) -> Finding:
    faults = []
    try:
        if isinstance(sources, RowStream):
            claim = _adopt(question, sources.header, adopt_projection)
            claim.add_rows(sources)
        elif is_row_file(sources[0]):
            shards = ShardSet([(text.name, peek_header(text)) for text in sources])
            claim = _adopt(question, shards.header, adopt_projection)
            faults += [Fault("incomplete", shards.missing)] if shards.missing else []
            for text in sources:
                claim.add_rows(open_rows(text, warn_if_incomplete=False))
        else:
            claim = Claim(columns(question.projection, question.formula.num_vars))
            for text in sources:
                claim.add_lines(text, question.formula.num_vars)
    except InputError as error:
        kind = "count" if " models, not " in str(error) else "format"
        return Finding([Fault(kind, str(error))], question, None)
    return Finding(faults + judge_claim(question, claim), question, claim)


def judge_claim(question: Question, claim: Claim) -> list[Fault]:
    check = question.settings.deadline.check
    with _without_collector():
        claim.sort()
        given = proper_clauses(
            [*question.formula, *([literal] for literal in question.assumptions)]
        )
        clauses = eliminate_hidden(given, claim.variables, check)
        regions = partition(claim.patterns, claim.masks, len(claim.variables), check)
        faults = [
            find_non_model(claim, clauses, set(given), check),
            find_overlap(claim, regions, check),
            find_missing(claim, regions, clauses, check),
        ]
    if claim.stated_count is not None and claim.stated_count != (count := claim.count()):
        stated = approximate(claim.stated_count)
        faults.append(
            Fault("count", f"it states {stated} models, but its rows hold {approximate(count)}")
        )
    if claim.incomplete:
        faults.append(Fault("incomplete", f"the rows were cut short ({claim.incomplete})"))
    return [fault for fault in faults if fault is not None]


def _adopt(question: Question, header: Header, adopt_projection: bool) -> Claim:
    """Make `question` the one that the header describes, if the caller has not said otherwise."""
    formula = question.formula
    if header.num_vars != formula.num_vars or header.formula_sha256 != formula.sha256:
        raise InputError("the rows are from another formula, or from its clauses in another order")
    variables = columns(header.variables, header.num_vars)
    if not adopt_projection and set(variables) != set(
        columns(question.projection, formula.num_vars)
    ):
        raise InputError("the rows are of another projection")
    if question.assumptions and set(question.assumptions) != set(header.assumptions):
        raise InputError("the rows were listed under other assumptions")
    question.projection, question.assumptions = header.variables, header.assumptions
    return Claim(variables)


@contextlib.contextmanager
def _without_collector() -> Iterator[None]:
    """The check makes millions of small lists and no cycles. Scanning them doubles its time."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()
