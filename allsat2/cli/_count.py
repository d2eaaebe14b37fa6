"""`allsat2 count`."""

import json
import math

import click

from allsat2._engine.answers import answer_count
from allsat2._support.digits import to_decimal
from allsat2.cli.toolkit import Question, answers_question, format_option


@click.command()
@format_option("plain", "json", "competition")
@answers_question("there is no count", parallel=True)
def count(question: Question, format: str) -> str:
    """Count the models exactly, without listing them."""
    number, backend = answer_count(question)
    digits = to_decimal(number)
    if format == "json":
        return json.dumps({"count": digits, "backend": backend}, separators=(",", ":")) + "\n"
    if format == "plain":
        return digits + "\n"
    return (
        f"s {'SATISFIABLE' if number else 'UNSATISFIABLE'}\n"
        f"c s type {'mc' if question.projection is None else 'pmc'}\n"
        f"c s log10-estimate {math.log10(number) if number else -math.inf:.15g}\n"
        f"c s exact arb int {digits}\n"
    )
