"""What the tests share to drive allsat2: running the command, and making and reading rows."""

import contextlib
import io
import itertools
import json
import os
import re
import signal
import subprocess
import sys
import sysconfig
import tempfile
import time
from fractions import Fraction
from importlib.util import find_spec
from pathlib import Path

import jsonschema
import pytest

import allsat2
from formulas import random_3cnf, signed
from oracles import as_bits

ROOT = Path(__file__).parent.parent
EXAMPLES = ROOT / "examples"
CORPUS = ROOT.parent / "shared" / "corpus"
FIELD = CORPUS.with_name("field")
SCRIPTS = Path(sysconfig.get_path("scripts"))
COMMAND = [sys.executable, "-m", "allsat2"]
WRONG_BACKENDS = (ROOT / "tests" / "wrong_backends.py").read_text()
PATIENCE = 30  # seconds; it only catches a hang
# Formulas with enough rows to be split.
POSET = list(allsat2.generate(30, 1, 6, 25, seed=1))
GENERAL = random_3cnf(1, 36, 85)

SCHEMA = json.loads(max((ROOT / "schemas").glob("rows-v*.schema.json")).read_text())
VALIDATOR = jsonschema.Draft202012Validator(SCHEMA)

# What has no wheel on some platforms: the backend or library, and its module.
ENGINES = {"d4": "py_d4", "ganak": "pyganak", "bdd": "dd.cudd", "nbc": "clingo"}
ENGINES |= {"ddnnife": "ddnnife", "pycryptosat": "pycryptosat"}
MISSING = {
    name
    for name, module in ENGINES.items()
    if not (find_spec(module.partition(".")[0]) and find_spec(module))
}


def require(*names):
    """Skip the test if one of these is an engine that is missing."""
    __tracebackhide__ = True
    for name in sorted(MISSING.intersection(names)):
        pytest.skip(f"needs {ENGINES[name]}, which is not installed")


def needs(name):
    """The same as a mark."""
    reason = f"needs {ENGINES.get(name)}, which is not installed"
    return pytest.mark.skipif(name in MISSING, reason=reason)


def _can_make_symlinks():
    """Windows allows them only to some users, and wine only pretends to make them."""
    with tempfile.TemporaryDirectory() as folder, contextlib.suppress(OSError):
        Path(folder, "link").symlink_to(ROOT / "LICENSE")
        return Path(folder, "link").is_symlink()
    return False


IS_POSIX = os.name == "posix"
ABORTED = "Aborted" if IS_POSIX else r"exit status \d+"
needs_posix = pytest.mark.skipif(not IS_POSIX, reason="needs POSIX: signals, ptys, rlimits or sh")
needs_linux = pytest.mark.skipif(
    sys.platform != "linux", reason="needs Linux: /proc, /dev/full or RLIMIT_AS"
)
needs_symlinks = pytest.mark.skipif(not _can_make_symlinks(), reason="needs symbolic links")


def run(*arguments, stdin="", **options):
    """The command in a process of its own, which must never show a traceback."""
    options.setdefault("stdout", subprocess.PIPE)
    options.setdefault("cwd", EXAMPLES)
    done = subprocess.run(
        [*COMMAND, *map(str, arguments)],
        input=stdin,
        stderr=subprocess.PIPE,
        encoding="utf-8",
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


@contextlib.contextmanager
def started(*arguments, command=COMMAND, **options):
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE} | options
    if IS_POSIX:  # A test runner in the background ignores SIGINT, and its children would too.
        options["preexec_fn"] = lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)
    with subprocess.Popen([*command, *map(str, arguments)], bufsize=0, **options) as process:
        try:
            yield process
        finally:
            process.kill()


def limited(name, amount):
    import resource

    return lambda: resource.setrlimit(getattr(resource, name), (amount, amount))


def text_of(clauses, **arguments):
    text = io.BytesIO()
    allsat2.write_rows(allsat2.solve(clauses, **arguments), text)
    return text.getvalue()


def random_wildcard_row(rng, width):
    """A row, and clauses that say the same."""
    rest = [signed(rng, v) for v in rng.sample(range(1, width + 1), width)]
    implies, equal, leaders = [], [], []
    while len(rest) > 3 and rng.random() < 0.7:
        implies.append((rest.pop(), [rest.pop() for _ in range(rng.randint(1, 2))]))
        leaders += [implies[-1][0], *implies[-1][1]]
    while len(rest) > 2 and rng.random() < 0.7:
        lead = signed(rng, leaders.pop()) if leaders and rng.random() < 0.7 else rest.pop()
        equal.append([lead, *(rest.pop() for _ in range(rng.randint(1, 2)))])
    symbols = {abs(literal): rng.choice("012") for literal in rest}
    clauses = [[v if symbol == "1" else -v] for v, symbol in symbols.items() if symbol != "2"]
    clauses += [[-head, literal] for head, body in implies for literal in body]
    clauses += [[-a, b] for group in equal for a, b in itertools.permutations(group, 2)]
    pattern = "".join(symbols.get(v, "w") for v in range(1, width + 1))
    return allsat2.Row(pattern, implies=implies, equal=equal), clauses


def check_space(space, expected, columns):
    models = [space[rank] for rank in range(space.count)]
    assert sorted(map(as_bits, models)) == expected
    assert [space.index(model) for model in models] == list(range(space.count))
    assert list(space) == models
    assert all(list(map(abs, model)) == columns for model in models)
    everything = allsat2.Row("2" * len(columns), columns).models()
    assert [as_bits(model) for model in everything if model in space] == expected
    ones = {v: sum(model[at] == "1" for model in expected) for at, v in enumerate(columns)}
    assert space.true_counts() == ones
    if expected:
        assert space.marginals() == {v: Fraction(n, len(expected)) for v, n in ones.items()}
        assert set(space.backbone()) == set.intersection(*map(set, models))


def code_blocks(page, language):
    return re.findall(
        rf"^```{language}\n(.*?)^```", page.read_text("utf-8"), re.DOTALL | re.MULTILINE
    )


def _is_running(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[0] != "Z"
    except OSError:
        return False


def assert_ends(pid):
    end = time.monotonic() + PATIENCE
    while _is_running(pid):
        assert time.monotonic() < end
        time.sleep(0.05)
