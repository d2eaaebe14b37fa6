"""`verify` on sizes and on minimal and maximal models, against brute force."""

import hashlib
import io
import itertools
import json
import random
import struct

import pytest

import allsat2
import formulas
from allsat2 import Row
from allsat2_conformance import verify
from harness import random_wildcard_row, run
from oracles import as_bits, brute_force, members, selected

pytestmark = pytest.mark.kernel


def row_file(clauses, num_vars, rows, size=None, **fields):
    numbers = [num_vars, *(x for clause in clauses for x in (*clause, 0))]
    header = {"type": "header", "format": "allsat2-rows", "version": 3, "num_vars": num_vars}
    digest = hashlib.sha256(struct.pack(f"<{len(numbers)}i", *numbers)).hexdigest()
    header |= {"backend": "test", "formula_sha256": digest, "wildcards": True}
    fields["size"] = size and {"least": size[0], "most": size[-1]}
    records = [header | {name: value for name, value in fields.items() if value is not None}]
    for row in rows:
        bonds = {"implies": row.implies, "equal": row.equal}
        records.append({"type": "row", "pattern": row.pattern, "count": str(row.count), **bonds})
    count = str(sum(row.count for row in rows))
    records.append({"type": "summary", "rows": len(rows), "count": count, "complete": True})
    return "".join(json.dumps(record) + "\n" for record in records)


def cube_file(patterns, columns):
    signs = {"0": "-{} ", "1": "{} ", "2": ""}
    cubes = (zip(pattern, columns, strict=True) for pattern in patterns)
    return "".join(f"v {''.join(signs[s].format(v) for s, v in cube)}0\n" for cube in cubes)


def verify_text(clauses, num_vars, text, **arguments):
    return verify(clauses, io.StringIO(text), num_vars=num_vars, **arguments)


def joined(rng, patterns, width):
    """The same members, with don't-cares where two rows differ in one position."""
    patterns = set(patterns)
    for at in rng.sample(range(width), width):
        for pattern in sorted(patterns):
            zero, one, both = (pattern[:at] + symbol + pattern[at + 1 :] for symbol in "012")
            if {zero, one} <= patterns and rng.random() < 0.8:
                patterns = patterns - {zero, one} | {both}
    return sorted(patterns)


def damaged(rng, patterns, models, width):
    patterns = rng.sample(patterns, len(patterns))
    for action in rng.choices(["drop", "add", "widen"], k=rng.choice([0, 1, 1, 2])):
        if action == "add":
            patterns.append(rng.choice([*models, "".join(rng.choices("012", k=width))]))
        elif patterns:
            pattern = patterns.pop()
            if action == "widen" and width:
                at = rng.randrange(width)
                patterns.insert(0, pattern[:at] + "2" + pattern[at + 1 :])
    return patterns


def random_selection(rng, width):
    least = rng.randint(0, width + 1) // rng.choice([1, 2])
    size = range(least, least + rng.choice([1, 1, 2, 3, 10**30]))
    only = rng.choice(["minimal", "maximal"])
    return rng.choice([(only, None), (only, size), (None, size)])


def assert_true_verdict(faults, held, wanted, columns):
    """`held` has the members of each row."""
    everything = [member for row in held for member in row]
    expected = {
        "non-model": not set(everything) <= set(wanted),
        "overlap": len(set(everything)) < len(everything),
        "missing": not set(wanted) <= set(everything),
    }
    assert [fault.kind for fault in faults] == [kind for kind in expected if expected[kind]]
    for fault in faults:
        if fault.kind == "missing":
            assert as_bits(fault.model) in set(wanted) - set(everything)
        if fault.kind == "non-model":
            values = {abs(x): str(int(x > 0)) for x in fault.model}
            pattern = "".join(values.get(v, "2") for v in columns)
            assert set(members([pattern])) & set(held[fault.rows[0] - 1])
            assert not set(members([pattern])) & set(wanted)


def any_formula(rng):
    clauses, num_vars = formulas.random_cnf(rng, 8, rng.choice([[2], [2, 3, 3, 4]]))
    return clauses, num_vars, *formulas.random_question(rng, num_vars)


def circuit(rng):
    """No model differs from another in a gate alone, so most candidates have rivals."""
    clauses, num_vars = formulas.circuit(rng, 5, rng.randint(2, 4))
    shown = rng.sample(range(1, num_vars + 1), rng.randint(3, num_vars))
    return clauses, num_vars, shown, []


@pytest.mark.parametrize(("seed", "family"), [(0, any_formula), (1, any_formula), (2, circuit)])
def test_against_brute_force(seed, family):
    rng = random.Random(seed)
    for _ in range(70):
        clauses, num_vars, project, assumptions = family(rng)
        columns = range(1, num_vars + 1) if project is None else project
        models = brute_force(clauses, num_vars, project, assumptions)
        for _ in range(4):
            only, size = random_selection(rng, len(columns))
            wanted = selected(models, only, size)
            patterns = damaged(rng, joined(rng, wanted, len(columns)), models, len(columns))
            claim = {"only": only, "size": size, "assumptions": assumptions}
            if rng.random() < 0.5:
                text = cube_file(patterns, columns)
                faults = verify_text(clauses, num_vars, text, project=project, **claim)
            else:
                rows = [Row(pattern, columns) for pattern in patterns]
                text = row_file(clauses, num_vars, rows, variables=project, **claim)
                faults = verify_text(clauses, num_vars, text)
            assert_true_verdict(faults, [members([p]) for p in patterns], wanted, columns)


@pytest.mark.parametrize("seed", range(2))
def test_wildcard_rows_against_brute_force(seed):
    rng = random.Random(seed)
    for _ in range(60):
        width = rng.randint(3, 7)
        row, clauses = random_wildcard_row(rng, width)
        held = brute_force(clauses, width)
        clauses = [clause for clause in clauses if rng.random() < 0.9]
        models = brute_force(clauses, width)
        sizes = sorted(member.count("1") for member in held)
        tight = range(sizes[0], sizes[-1] + 1)
        for size in filter(None, [tight, tight[1:], tight[:-1], range(width + 1)]):
            only = rng.choice([None, None, "minimal", "maximal"])
            wanted = selected(models, only, size)
            rest = sorted(set(wanted) - set(held))[rng.randint(0, 1) :]
            text = row_file(clauses, width, [row, *map(Row, rest)], size, only=only)
            faults = verify_text(clauses, width, text)
            assert_true_verdict(faults, [held, *zip(rest)], wanted, range(1, width + 1))


@pytest.mark.parametrize("seed", range(3))
def test_large_sizes_of_many_columns(seed):
    """Each model is a start of a random order, so there is one of each size."""
    rng = random.Random(seed)
    width = rng.randint(140, 220)
    columns = range(1, width + 1)
    order = rng.sample(columns, width)
    clauses = [[-later, earlier] for earlier, later in itertools.pairwise(order)]
    places = list(map(order.index, columns))
    models = ["".join("01"[place < size] for place in places) for size in range(width + 1)]
    for _ in range(4):
        least = rng.randint(35, width - 35)
        size = range(least, least + rng.choice([1, 2, 30, width]))
        wanted = selected(models, None, size)
        for patterns in (wanted, wanted[1:], wanted[:-1]):
            faults = verify_text(clauses, width, cube_file(patterns, columns), size=size)
            assert_true_verdict(faults, list(zip(patterns)), wanted, columns)


@pytest.mark.parametrize("only", ["minimal", "maximal"])
def test_a_row_of_many_extreme_models_is_not_expanded(only):
    """Of each two pairs of equal variables, one at least is true; for maximal models, false."""
    sign = 1 if only == "minimal" else -1
    firsts = range(1, 161, 4)
    clauses = [[sign * v, sign * (v + 2)] for v in firsts]
    clauses += [[s * v, -s * (v + 1)] for v in range(1, 161, 2) for s in (1, -1)]
    row = Row("w" * 160, equal=[[v, v + 1, -(v + 2), -(v + 3)] for v in firsts])
    assert verify_text(clauses, 160, row_file(clauses, 160, [row], only=only)) == []


def test_a_row_of_all_sizes_is_not_expanded():
    assert verify_text([], 60, "v 0\n", size=range(61)) == []
    (fault,) = verify_text([], 60, "v 0\n", size=range(60))
    assert fault.model == tuple(range(1, 61))
    assert fault.message.endswith("whose size 60 is too large")


def test_the_message_has_the_rival():
    (fault,) = verify_text([[1]], 2, "v 1 -2 0\nv 1 2 0\n", only="minimal")
    assert str(fault) == (
        "non-model: row 2 '11' holds (1 2), which is not minimal: "
        "the model (1 -2) is smaller by (2)"
    )


@pytest.mark.parametrize(
    ("listed", "asked", "agrees"),
    [
        ({"only": "minimal", "size": range(1, 2)}, {"only": "minimal", "size": 1}, True),
        ({"only": "minimal", "size": range(1, 3)}, {"size": range(1, 100)}, True),
        ({"only": "minimal"}, {"only": "maximal"}, False),
        ({"only": "minimal"}, {"size": 1}, False),
        ({"size": range(1, 2)}, {"only": "minimal"}, False),
        ({"size": range(1, 2)}, {"size": range(2)}, False),
    ],
)
def test_the_arguments_must_agree_with_the_header(listed, asked, agrees):
    text = row_file([[1, 2]], 2, [Row("01"), Row("10")], **listed)
    kinds = [fault.kind for fault in verify_text([[1, 2]], 2, text, **asked)]
    assert kinds == ([] if agrees else ["format"])


@pytest.mark.parametrize("arguments", [{"only": "least"}, {"size": -1}, {"size": range(0)}])
def test_bad_arguments(arguments):
    with pytest.raises(allsat2.InputError):
        verify_text([[1, 2]], 2, "", **arguments)


def test_shards():
    def shard(index, patterns, only="minimal"):
        rows, part = list(map(Row, patterns)), {"index": index, "of": 2}
        return io.StringIO(row_file([[1, 2]], 2, rows, only=only, shard=part))

    def kinds(*shards):
        return [fault.kind for fault in verify([[1, 2]], *shards)]

    assert kinds(shard(1, ["01"]), shard(2, ["10"])) == []
    assert kinds(shard(1, ["01"]), shard(2, [])) == ["missing"]
    assert kinds(shard(1, ["01", "10"]), shard(2, ["11"], "maximal")) == ["format"]


def test_a_time_out_stops_the_search():
    """Refuting the size takes the pigeonhole principle."""
    rng = random.Random(0)
    pigeons = rng.sample(range(1, 901), 900)
    holes = [pigeons[start : start + 30] for start in range(0, 900, 30)]
    clauses = [[-a, -b] for hole in holes for a, b in itertools.combinations(hole, 2)]
    with pytest.raises(TimeoutError):
        verify_text(clauses, 900, "", size=31, timeout=0.3)


def test_the_command_says_what_it_verified(tmp_path):
    path = tmp_path / "or.cnf"
    path.write_text("p cnf 2 1\n1 2 0\n")
    done = run("verify", path, "-", "--minimal", "--size", "1", stdin="v 1 -2 0\nv -1 2 0\n")
    assert done.stdout == "verified: 2 rows, 2 models, minimal, of size 1\n"
    rows = row_file([[1, 2]], 2, [Row("11")], range(1, 6), only="maximal")
    record = json.loads(run("verify", path, "-", "--format", "json", stdin=rows).stdout)
    assert record["verified"]
    assert (record["only"], record["size"]) == ("maximal", {"least": 1, "most": 5})
