"""Proves that some rows are exactly the models of a formula, or shows why they are not."""

import os
from collections.abc import Callable, Iterable, Sequence
from typing import IO, Any, Literal, NamedTuple, TypeAlias

from allsat2 import Formula, Header, InputError, RowStream
from allsat2.cli.toolkit import MiscountError, Question, RowFiles, Text, approximate, ask
from allsat2_conformance._fault import Fault
from allsat2_conformance._verify.claim import Claim
from allsat2_conformance._verify.coverage import find_overlap_and_missing
from allsat2_conformance._verify.selection import ALL, Selection
from allsat2_conformance._verify.soundness import find_non_model
from allsat2_conformance._verify.unselected import find_unselected

_Source: TypeAlias = str | os.PathLike[str] | IO[bytes] | IO[str]


class Finding(NamedTuple):
    """The faults of a claim, if it could be read, and what it was taken to be about."""

    faults: list[Fault]
    claim: Claim | None
    projection: tuple[int, ...] | None
    assumptions: tuple[int, ...]
    selection: Selection


def verify(
    formula: Any,
    rows: _Source | RowStream,
    *more_shards: _Source,
    project: Any = None,
    assumptions: Any = (),
    size: int | range | None = None,
    only: Literal["minimal", "maximal"] | None = None,
    **arguments: Any,
) -> list[Fault]:
    """The faults of `rows`, one of each kind. If there are none, they are exactly the models.

    `rows` is a `RowStream`, a row file, or a file with a cube or a model on each line. A header
    gives the projection, the assumptions, `size` and `only`; those that are given here too must
    agree with it. The other arguments are `num_vars`, `names` and `timeout`, as for
    `allsat2.solve`.
    """
    question = ask(formula, project, assumptions, size=size, only=only, **arguments)
    sources = rows if isinstance(rows, RowStream) else list(map(Text, (rows, *more_shards)))
    return examine(question, sources, adopt_projection=project is None).faults


def examine(
    question: Question, sources: RowStream | Sequence[Text], adopt_projection: bool
) -> Finding:
    """With `adopt_projection`, a header's projection holds, whatever the question's is."""
    formula, projection, assumptions = question.formula, question.projection, question.assumptions
    selection = Selection(question.only, question.size)
    faults = []
    try:
        if isinstance(sources, RowStream) or sources[0].is_row_file():
            stored = sources if isinstance(sources, RowStream) else RowFiles(sources)
            _require_match(stored.header, question, adopt_projection)
            projection, assumptions = stored.header.variables, stored.header.assumptions
            selection = Selection(stored.header.only, stored.header.size)
            claim = Claim(stored.header.columns)
            if isinstance(stored, RowFiles):
                faults += [Fault("incomplete", stored.missing)] if stored.missing else []
                claim.add_files(stored)
            else:
                claim.add_rows(stored)
        else:
            claim = Claim(question.columns)
            for text in sources:
                claim.add_lines(text, formula.num_vars)
    except InputError as error:
        kind = "count" if isinstance(error, MiscountError) else "format"
        return Finding([Fault(kind, str(error))], None, projection, assumptions, selection)
    if assumptions:
        units = (number for literal in assumptions for number in (literal, 0))
        formula = Formula.from_flat([*formula.flat, *units])
    faults += judge_claim(formula, claim, question.check, selection)
    return Finding(faults, claim, projection, assumptions, selection)


def judge_claim(
    formula: Iterable[Iterable[int]],
    claim: Claim,
    check: Callable[[], None],
    selection: Selection = ALL,
) -> list[Fault]:
    formula = formula if isinstance(formula, Formula) else Formula(formula)
    faults = [
        find_non_model(claim, formula, check) or find_unselected(claim, formula, selection, check),
        *find_overlap_and_missing(claim, formula, selection, check),
    ]
    if claim.states_satisfiable and not (claim.patterns or any(faults) or claim.stated_count):
        faults.append(Fault("count", "it states that there are models, but there are none"))
    if claim.stated_count is not None and claim.stated_count != (count := claim.count()):
        stated, held = approximate(claim.stated_count), approximate(count)
        faults.append(Fault("count", f"it states {stated} models, but its rows hold {held}"))
    if claim.incomplete:
        faults.append(Fault("incomplete", f"the rows were cut short ({claim.incomplete})"))
    return [fault for fault in faults if fault is not None]


def _require_match(header: Header, question: Question, adopt_projection: bool) -> None:
    formula = question.formula
    if header.num_vars != formula.num_vars or header.formula_sha256 != formula.sha256:
        raise InputError("the rows are from another formula, or from its clauses in another order")
    if not adopt_projection and set(header.columns) != set(question.columns):
        raise InputError("the rows are of another projection")
    if question.assumptions and set(question.assumptions) != set(header.assumptions):
        raise InputError("the rows were listed under other assumptions")
    if question.only and question.only != header.only:
        raise InputError(f"the rows were not listed as the {question.only} models")
    asked, listed = Selection(size=question.size), Selection(size=header.size)
    if question.size and asked.bounds(len(header.columns)) != listed.bounds(len(header.columns)):
        raise InputError("the rows were listed for other sizes")
