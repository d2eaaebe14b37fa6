"""Random formulas of gates, parities and bounds, with their models by brute force.

Nothing here uses allsat2.
"""

import itertools
import math
import random
from fractions import Fraction

from formulas import circuit, disguised, random_question, signed
from oracles import literals_of, selected


class Case:
    """`text` is DIMACS with lines for XOR and bounds. `models` are the projected ones, sorted."""

    def __init__(self, seed, kinds=("gates", "parities", "bounds")):
        self.rng = rng = random.Random(seed)
        kinds = [kind for kind in kinds if len(kinds) == 1 or rng.random() < 0.6]
        self.clauses, self.num_vars = [], rng.randint(9, 11)
        if "gates" in kinds:
            inputs = rng.randint(2, 6)
            clauses, _ = circuit(rng, inputs, self.num_vars - inputs)
            self.clauses = disguised(rng, clauses, self.num_vars)
            rng.shuffle(self.clauses)
        self.clauses += [self._literals(1, 3) for _ in range(rng.choice([0, 0, 1, 3]))]
        self.parities = [self._literals(1, 9) for _ in range(rng.randint(1, 5))]
        self.parities *= "parities" in kinds
        self.sums = [self._sum() for _ in range(rng.randint(1, 2))] * ("bounds" in kinds)
        self.project, self.assumptions = random_question(rng, self.num_vars)
        self.question = {"project": self.project, "assumptions": self.assumptions}
        self.columns = range(1, self.num_vars + 1) if self.project is None else self.project
        values = itertools.product(*([-v, v] for v in range(1, self.num_vars + 1)))
        self.models = sorted(
            {
                "".join("01"[v in true] for v in self.columns)
                for true in map(set, values)
                if self._holds(true)
            }
        )

    @property
    def text(self):
        lines = [" ".join(map(str, [*clause, 0])) for clause in self.clauses]
        lines += ["x" + " ".join(map(str, [*parity, 0])) for parity in self.parities]
        for terms, most in self.sums:
            if {weight for weight, _ in terms} == {1}:
                lines.append(" ".join(str(literal) for _, literal in terms) + f" <= {most}")
            else:
                lines.append("w " + " ".join(f"{w}*{x}" for w, x in terms) + f" <= {most}")
        return "\n".join([f"p cnf+ {self.num_vars} {len(lines)}", *lines, ""])

    def weights(self):
        """Some are even, 0 or negative."""
        rng, weights = self.rng, {}
        for variable in rng.sample(list(self.columns), rng.randint(0, len(self.columns))):
            weights[variable] = Fraction(rng.randint(-1, 5), rng.randint(1, 3))
            weights[-variable] = rng.choice([weights[variable], 1, 1 - weights[variable]])
        return weights

    def total(self, weights, **selection):
        return sum(
            math.prod(weights.get(literal, 1) for literal in literals_of(model, self.columns))
            for model in selected(self.models, **selection)
        )

    def _literals(self, least, most):
        """A variable may come twice."""
        rng, variables = self.rng, range(1, self.num_vars + 1)
        pick = rng.choices if rng.random() < 0.2 else rng.sample
        return [signed(rng, v) for v in pick(variables, k=rng.randint(least, most))]

    def _sum(self):
        rng, literals = self.rng, self._literals(5, self.num_vars)
        lightest, heaviest = rng.choice([(1, 1), (1, 1), (1, 9), (-5, 9), (1, 10**20)])
        terms = [(rng.randint(lightest, heaviest), literal) for literal in literals]
        return terms, rng.randint(0, max(0, sum(weight for weight, _ in terms)))

    def _holds(self, true):
        return (
            true.issuperset(self.assumptions)
            and not any(map(true.isdisjoint, self.clauses))
            and all(sum(x in true for x in parity) % 2 for parity in self.parities)
            and all(sum(w for w, x in terms if x in true) <= most for terms, most in self.sums)
        )


def multiplier(bits):
    """Tseitin's clauses that say that the middle bit of a product is 1. No order suits them."""
    clauses, fresh = [], itertools.count(2 * bits + 1)

    def both(a, b):
        clauses.extend([[-(out := next(fresh)), a], [-out, b], [out, -a, -b]])
        return out

    def differ(a, b):
        return both(-both(a, b), -both(-a, -b))

    columns = [[both(1 + i, bits + 1 + k - i) for i in range(k + 1)] for k in range(bits)]
    for column, higher in zip(columns, [*columns[1:], []], strict=True):
        while len(column) > 1:
            a, b = column.pop(0), column.pop(0)
            column.append(differ(a, b))
            higher.append(both(a, b))
    return [*clauses, columns[-1]]


def fault_tree(rng, events, gates):
    """Tseitin's clauses for ANDs and ORs of the events 1, 2, ..., whose last gate is true."""
    clauses = []
    for out in range(events + 1, events + gates + 1):
        sign = rng.choice([1, -1, -1])
        inputs = {out - 1, rng.randint(1, events), rng.randint(1, out - 1)}
        clauses += [[-sign * out, sign * x] for x in inputs]
        clauses.append([sign * out, *(-sign * x for x in inputs)])
    return [*clauses, [events + gates]]


def dense_parities(rng, equations, variables):
    """They are independent: each has a variable that no later one has."""
    later = (range(v + 1, variables + 1) for v in range(1, equations + 1))
    return [[signed(rng, rest[0] - 1), *(v for v in rest if rng.random() < 0.5)] for rest in later]


def xor_lines(parities, variables, clauses=()):
    lines = [" ".join(map(str, [*clause, 0])) for clause in clauses]
    lines += ["x" + " ".join(map(str, [*parity, 0])) for parity in parities]
    return "\n".join([f"p cnf {variables} {len(lines)}", *lines, ""])
