"""Running the command, and reading what it wrote."""

import json
import subprocess
import sys
import sysconfig
from pathlib import Path

import jsonschema

ROOT = Path(__file__).parent.parent
EXAMPLES = ROOT / "examples"
CORPUS = ROOT.parent / "shared" / "corpus"
SCRIPTS = Path(sysconfig.get_path("scripts"))
COMMAND = [sys.executable, "-m", "allsat2"]

SCHEMA = json.loads((ROOT / "schemas" / "rows-v1.schema.json").read_text())
VALIDATOR = jsonschema.Draft202012Validator(SCHEMA)


def run(*arguments, stdin="", **options):
    """The command in a process of its own, which must never show a traceback."""
    options.setdefault("stdout", subprocess.PIPE)
    options.setdefault("cwd", EXAMPLES)
    done = subprocess.run(
        [*COMMAND, *map(str, arguments)],
        input=stdin,
        stderr=subprocess.PIPE,
        text=True,
        timeout=120,
        **options,
    )
    assert "Traceback" not in done.stderr, done.stderr
    return done


def parse_row_file(text):
    """The header, the rows and the summary, checked against the schema and each other."""
    assert text.endswith("\n")
    header, *rows, summary = map(json.loads, text.splitlines())
    assert (header["type"], summary["type"]) == ("header", "summary")
    # Validation is slow, so of a long file only both ends get it.
    for record in [header, *rows[:50], *rows[50:][-50:], summary]:
        VALIDATOR.validate(record)
    assert summary["rows"] == len(rows)
    if len(summary["count"]) < 4000:
        assert int(summary["count"]) == sum(int(row["count"]) for row in rows)
    return header, rows, summary


def patterns(rows):
    return [row.pattern for row in rows]
