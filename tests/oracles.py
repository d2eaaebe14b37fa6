"""Answers to compare with. Nothing here uses allsat2."""

import collections
import itertools
import math

from pysat.solvers import Minisat22


def brute_force(clauses, num_vars, project=None, assumptions=()):
    """The sorted models, as strings of 0 and 1 over the projection."""
    columns = range(1, num_vars + 1) if project is None else project
    constraints = [*clauses, *([literal] for literal in assumptions)]
    return sorted(
        {
            "".join(bits[variable - 1] for variable in columns)
            for bits in itertools.product("01", repeat=num_vars)
            if all(
                any((bits[abs(literal) - 1] == "1") == (literal > 0) for literal in clause)
                for clause in constraints
            )
        }
    )


def selected(models, only=None, size=None):
    """Of models as strings, the minimal or maximal ones; and of those, the ones of these sizes."""
    sets = {model: {at for at, bit in enumerate(model) if bit == "1"} for model in models}
    if only == "minimal":
        models = [m for m in models if not any(other < sets[m] for other in sets.values())]
    if only == "maximal":
        models = [m for m in models if not any(other > sets[m] for other in sets.values())]
    sizes = [size] if isinstance(size, int) else size
    return [model for model in models if size is None or len(sets[model]) in sizes]


def literals_of(bits, columns):
    return [v if bit == "1" else -v for v, bit in zip(columns, bits, strict=True)]


def gaussian_binomial(n, k):
    """Its coefficients, by Pascal's rule."""
    row = [[1]]
    for _ in range(n):
        shifted = ([0] * at + own for at, own in enumerate(row))
        pairs = zip([[], *row], [*shifted, []], strict=True)
        row = [list(map(sum, itertools.zip_longest(*pair, fillvalue=0))) for pair in pairs]
    return row[k]


def members(patterns):
    """The sorted members of 012-rows. One that lies in two rows appears twice."""
    choices = {"0": "0", "1": "1", "2": "01"}
    return sorted(
        "".join(bits)
        for pattern in patterns
        for bits in itertools.product(*map(choices.get, pattern))
    )


def as_bits(model):
    return "".join("1" if literal > 0 else "0" for literal in model)


def pysat_models(clauses, project):
    """The sorted projected models by a plain blocking loop, for formulas too wide to try out."""
    found = []
    with Minisat22(bootstrap_with=[*clauses, *([v, -v] for v in project)]) as solver:
        while solver.solve():
            model = solver.get_model()
            shown = [model[variable - 1] for variable in project]
            found.append(as_bits(shown))
            solver.add_clause([-literal for literal in shown])
    return sorted(found)


def cube_of(pattern):
    return {v if symbol == "1" else -v for v, symbol in enumerate(pattern, 1) if symbol != "2"}


def holds_only_models(pattern, clauses):
    cube = cube_of(pattern)
    return all(
        not cube.isdisjoint(clause) or any(-literal in clause for literal in clause)
        for clause in clauses
    )


def are_disjoint(patterns):
    masks = [
        (int("0" + p.replace("2", "0"), 2), int("0" + p.translate({48: 49, 49: 48, 50: 48}), 2))
        for p in patterns
    ]
    return all(
        ones & other_zeros or zeros & other_ones
        for (ones, zeros), (other_ones, other_zeros) in itertools.combinations(masks, 2)
    )


def assert_model_set(patterns, clauses):
    """The rows hold only models, are disjoint, and miss none; shown without expanding them."""
    assert all(holds_only_models(pattern, clauses) for pattern in patterns)
    assert are_disjoint(patterns)
    with Minisat22(bootstrap_with=clauses) as solver:
        for pattern in patterns:
            solver.add_clause([-literal for literal in cube_of(pattern)])
        assert not solver.solve()


def fibonacci(index):
    current, following = 0, 1
    for _ in range(index):
        current, following = following, current + following
    return current


def decimal_text(number):
    """A decimal of any length, nine digits at a time."""
    groups = []
    while number:
        number, group = divmod(number, 10**9)
        groups.append(f"{group:09}")
    return "".join(reversed(groups)).lstrip("0") or "0"


def grid_independent_sets(height, width):
    """By a transfer matrix."""
    lines = [line for line in range(1 << width) if not line & line >> 1]
    ways = {0: 1}
    for _ in range(height):
        ways = {new: sum(n for old, n in ways.items() if not old & new) for new in lines}
    return sum(ways.values())


def plane_partitions(*sides):
    """MacMahon's box formula."""
    sums = [sum(cell) for cell in itertools.product(*map(range, sides))]
    return math.prod(total + 2 for total in sums) // math.prod(total + 1 for total in sums)


def tree_independent_sets(clauses):
    without, having = collections.defaultdict(lambda: 1), collections.defaultdict(lambda: 1)
    for child, parent in reversed(clauses):
        absent, present = without.pop(child, 1), having.pop(child, 1)
        without[parent] *= absent + present
        having[parent] *= absent
    return without[-1] + having[-1]


def looks_uniform(draws, outcomes):
    """Pearson's test at about 1 in 30,000, by the Wilson-Hilferty approximation."""
    seen = collections.Counter(draws)
    expected = seen.total() / len(outcomes)
    statistic = sum((seen[outcome] - expected) ** 2 / expected for outcome in outcomes)
    freedom = len(outcomes) - 1
    limit = freedom * (1 - 2 / (9 * freedom) + 4 * math.sqrt(2 / (9 * freedom))) ** 3
    return set(seen) <= set(outcomes) and statistic < limit


def weight_of(model, weights):
    return math.prod(weights.get(literal, 1) for literal in model)


def cost_of(model, costs):
    """Without costs, each true variable costs 1."""
    if costs is None:
        return sum(literal > 0 for literal in model)
    return sum(costs.get(literal, 0) for literal in model)
