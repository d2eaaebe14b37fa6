"""`allsat2 verify`."""

import dataclasses
import json
import sys
from typing import Any

import click

from allsat2 import Summary
from allsat2._io.formats import describe_summary
from allsat2._support.digits import to_decimal
from allsat2._support.errors import printable
from allsat2.cli._options import (
    Asked,
    format_option,
    formula_options,
    open_text,
    output_option,
    timeout_option,
)
from allsat2.cli._supervisor import session
from allsat2_conformance._verify.proof import Finding, examine


@click.command()
@click.argument("file")
@click.argument("rows", nargs=-1, required=True)
@format_option("text", "json")
@output_option
@timeout_option
@formula_options
def verify(
    rows: tuple[str, ...], format: str, output: str | None, timeout: float | None, **arguments: Any
) -> None:
    """Prove that ROWS are exactly the models of FILE, or show a fault.

    ROWS is a row file, all the shards of a run, or another tool's cubes or models.
    """
    asked = Asked(**arguments)
    if [asked.file, *rows].count("-") > 1:
        raise click.UsageError("only one of the files can be stdin")
    with session(output, timeout, cut_short="nothing is proved") as run:
        run.open_output(asked.file, *rows)
        run.report("checking")
        question = run.stops.allowing(asked.question, run)
        adopt = not (asked.project or asked.no_project)
        finding = run.stops.allowing(examine, question, list(map(open_text, rows)), adopt)
        run.write(_finding_json(finding) if format == "json" else _finding_text(finding))
    sys.exit(1 if finding.faults else 0)


def _finding_text(finding: Finding) -> str:
    faults, question, claim = finding
    if faults or claim is None:
        return "".join(printable(f"wrong: {fault}") + "\n" for fault in faults)
    scope = (
        ""
        if question.projection is None
        else f", projected on {len(question.projection)} variables"
    )
    scope += f", assuming {' '.join(map(str, question.assumptions))}" * bool(question.assumptions)
    totals = describe_summary(Summary(rows=len(claim.patterns), count=claim.count()))
    return f"verified: {totals}{scope}\n"


def _finding_json(finding: Finding) -> str:
    faults, question, claim = finding
    record = {
        "verified": not faults,
        "rows": len(claim.patterns) if claim else None,
        "count": to_decimal(claim.count()) if claim else None,
        "variables": question.projection,
        "assumptions": question.assumptions,
        "faults": list(map(dataclasses.asdict, faults)),
    }
    return json.dumps(record) + "\n"
