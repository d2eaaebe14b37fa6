"""`--resume` gives the file of an unbroken run, or leaves the file alone."""

import random
import signal
import time

import pytest

import allsat2
import formulas
from allsat2 import InputError
from allsat2_plugins.aii.engine import KernelCursor
from harness import GENERAL, PATIENCE, POSET, needs_posix, run, started, text_of

CASES = {
    "2-CNF": (POSET, {}),
    "wildcards": (POSET, {"wildcards": True, "assumptions": [-3]}),
    "threads": (POSET, {"jobs": 2}),
    "shard": (POSET, {"shard": (2, 3)}),
    "general": (GENERAL, {"project": range(1, 30)}),
    "general shard": (GENERAL, {"shard": (1, 2), "wildcards": True}),
    "plain": (formulas.path(14), {"backend": "blocking", "options": {"handoff": "off"}}),
    "no models": ([[]], {}),
}


@pytest.mark.kernel
@pytest.mark.filterwarnings("ignore:.*cannot split")
@pytest.mark.parametrize(("clauses", "question"), CASES.values(), ids=CASES)
def test_a_file_cut_at_any_byte(clauses, question, tmp_path):
    whole = text_of(clauses, **question)
    path = tmp_path / "rows.jsonl"
    header = whole.index(b"\n")
    rng = random.Random(0)
    for end in [
        0,
        9,
        header,
        header + 1,
        len(whole) - 1,
        len(whole),
        *rng.sample(range(len(whole)), 5),
    ]:
        path.write_bytes(whole[:end])
        assert allsat2.solve_to_file(clauses, path, resume=True, **question).complete
        assert path.read_bytes() == whole


def test_finished_rows_are_not_listed_again(tmp_path, monkeypatch):
    whole = text_of(formulas.path(44))
    (tmp_path / "rows").write_bytes(whole[:-5000])
    listed = []
    blocks = KernelCursor.rows
    monkeypatch.setattr(
        KernelCursor, "rows", lambda *a: (listed.append(len(b)) or b for b in blocks(*a))
    )
    allsat2.solve_to_file(formulas.path(44), tmp_path / "rows", resume=True)
    assert (tmp_path / "rows").read_bytes() == whole
    assert 0 < sum(listed) < whole.count(b"\n") // 10


@pytest.mark.parametrize("stop", [pytest.param(signal.SIGINT, marks=needs_posix), "kill"])
def test_after_a_signal(stop, cnf_file, tmp_path):
    path, output = cnf_file(formulas.path(60)), tmp_path / "rows"
    arguments = "solve", path, "--limit=1500000", "-o", output, "--resume"
    with started(*arguments) as process:
        while not (output.exists() and output.stat().st_size):
            time.sleep(0.002)
        process.kill() if stop == "kill" else process.send_signal(stop)
        assert process.wait(PATIENCE) != 0
    assert run(*arguments).returncode == 0
    assert output.read_bytes() == text_of(path, limit=1_500_000)


def swap_two_rows(text):
    lines = text.splitlines(keepends=True)
    return b"".join([*lines[:-3], lines[-2], lines[-3]])


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (text_of(POSET[1:], limit=5), "another formula"),
        (text_of(POSET, limit=5, assumptions=[1]), r"other options \(assumptions\)"),
        (text_of(POSET, limit=5, wildcards=True), r"other options \(wildcards\)"),
        (text_of(POSET, limit=5, backend="aii-paper"), r"other options \(backend\)"),
        (b"my thesis\n", "not a row file"),
        (text_of(POSET, limit=5).replace(b'"rows":5', b'"rows":6'), "damaged"),
        (text_of(POSET, limit=5).replace(b'"row"', b"\0\0\0", 1), "damaged"),
        (swap_two_rows(text_of(POSET, limit=900)), "not those that this run lists"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_foreign_file_is_refused_and_left_alone(content, message, tmp_path):
    (tmp_path / "rows").write_bytes(content)
    with pytest.raises(InputError, match=message):
        allsat2.solve_to_file(POSET, tmp_path / "rows", resume=True)
    assert (tmp_path / "rows").read_bytes() == content


def test_resume_needs_a_row_file():
    assert run("solve", "ideals.cnf", "--resume").returncode == 2
