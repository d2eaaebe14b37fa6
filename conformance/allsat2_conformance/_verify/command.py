"""`allsat2 verify`."""

import dataclasses
import json
import sys
import warnings
from typing import Any

import click

from allsat2 import Summary
from allsat2.cli import toolkit
from allsat2.plugin import to_decimal
from allsat2_conformance._verify.proof import Finding, examine


@click.command()
@toolkit.files_argument("FILE ROWS...")
@toolkit.format_option("text", "json")
@toolkit.output_option
@toolkit.timeout_option
@toolkit.formula_options
@toolkit.selection_options
def verify(
    files: tuple[str, ...],
    format: str,
    output: str | None,
    timeout: float | None,
    **asked: Any,
) -> None:
    """Prove that ROWS are exactly the models of FILE.

    ROWS is a row file, all the shards of a run, or another tool's cubes or models. If they
    are wrong, the fault is shown, and the exit status is 1.

    \b
    Formats:
      text  a line for the verdict, or for each fault
      json  one object with the same

    \b
    Example:
      allsat2 verify formula.cnf rows.jsonl.gz
    """
    if len(files) < 2:
        raise click.UsageError("give FILE, or an expression with -e, and then ROWS")
    if files.count("-") > 1:
        raise click.UsageError("only one of the files can be stdin")
    cut_short = "nothing is proved"
    with toolkit.session(*files, output=output, timeout=timeout, cut_short=cut_short) as run:
        run.report("checking")
        # Here it always matters, as it refuses rows under a projection.
        warnings.filterwarnings("ignore", "--no-project has no effect")
        question, rows = run.ask_first(files, **asked)
        adopt = not (asked["project"] or asked["no_project"])
        finding = run.stoppable(examine, question, rows, adopt)
        text = _finding_json(finding) if format == "json" else _finding_text(finding, question)
        run.write(text)
    sys.exit(1 if finding.faults else 0)


def _finding_text(finding: Finding, question: toolkit.Question) -> str:
    faults, claim, projection, assumptions, (only, size) = finding
    if faults or claim is None:
        return "".join(toolkit.printable(f"wrong: {fault}") + "\n" for fault in faults)
    text = Summary(rows=len(claim.patterns), count=claim.count()).describe()
    if only:
        text += f", {only}"
    if size:
        least, most = size[0], size[-1]
        text += f", of size {least}" if least == most else f", of sizes {least}-{most}"
    # To hide an encoding's helpers is no projection that the user has asked for.
    if projection is not None and projection != toolkit.ask(question.formula, False).projection:
        text += f", projected on {len(projection)} variables"
    if assumptions:
        text += f", assuming {' '.join(map(str, assumptions))}"
    return f"verified: {text}\n"


def _finding_json(finding: Finding) -> str:
    faults, claim, projection, assumptions, (only, size) = finding
    record = {
        "verified": not faults,
        "rows": len(claim.patterns) if claim else None,
        "count": to_decimal(claim.count()) if claim else None,
        "variables": projection,
        "assumptions": assumptions,
        "only": only,
        "size": {"least": size[0], "most": size[-1]} if size else None,
        "faults": list(map(dataclasses.asdict, faults)),
    }
    return json.dumps(record) + "\n"
