"""PySAT's formula objects, read without touching them or PySAT's global pool of variables."""

import itertools
import operator
from collections.abc import Hashable
from typing import Any

from pysat import formula as pysat

from allsat2._support.arguments import as_literals
from allsat2._support.errors import InputError
from allsat2._types.formula import Formula, encoded
from allsat2._types.gates.adding import with_sums
from allsat2._types.gates.circuit import children_first
from allsat2._types.gates.encodings import with_constraints
from allsat2._types.gates.tseitin import Tseitin

# PySAT 0.1 has none of these.
_NODES = tuple(
    getattr(pysat, name)
    for name in ("Atom", "And", "Or", "Neg", "Implies", "Equals", "XOr", "ITE")
    if hasattr(pysat, name)
)


def from_pysat(value: Any, num_vars: int) -> Formula:
    if isinstance(value, pysat.CNF):
        return _from_cnf(value, num_vars)
    if isinstance(value, _NODES):
        return _Circuit(value, num_vars).formula()
    raise InputError(f"a PySAT {type(value).__name__} is not a CNF; pass its hard clauses instead")


def _from_cnf(cnf: Any, num_vars: int) -> Formula:
    at_mosts, sums = [], []
    for number, (literals, bound, *rest) in enumerate(getattr(cnf, "atmosts", ()), 1):
        if rest and rest[0] is not None and len(rest[0]):
            sums.append(_as_sum(literals, rest[0], bound, f"constraint {number}"))
        else:
            at_mosts.append((literals, bound))
    in_sums = (abs(literal) for literals, _, _ in sums for literal in literals)
    plain = Formula(cnf.clauses, max(cnf.nv, num_vars, *in_sums))
    return with_sums(with_constraints(plain, at_mosts, []), sums)


def _as_sum(literals: Any, weights: Any, bound: Any, what: str) -> tuple[list[int], list[int], int]:
    if len(literals) != len(weights):
        raise InputError(f"{what} has {len(literals)} literals, but {len(weights)} weights")
    try:
        whole = list(map(operator.index, [*weights, bound]))
    except TypeError:
        raise InputError(f"{what}: its weights and its bound must be integers") from None
    return list(as_literals(literals, what)), whole[:-1], whole[-1]


class _Circuit:
    """A formula of `Atom`, `And`, `Or`, ... in Tseitin's encoding, projected on its atoms.

    PySAT's own clausification would number the gates in its global pool.
    """

    def __init__(self, root: Any, num_vars: int) -> None:
        self._root = root
        self._literals: dict[int, int] = {}  # by id() of the node
        self._nodes = list(children_first(root, _children))
        leaves = [node for node in self._nodes if isinstance(node, pysat.Atom)]
        atoms = [leaf for leaf in leaves if not isinstance(leaf.object, bool)]
        # An atom keeps the number that PySAT has given it; the others follow as they appear.
        self._variables: dict[Hashable, int] = {a.object: a.name for a in atoms if a.name}
        for node in self._nodes:
            if isinstance(node, pysat.CNF):
                used = (abs(x) for clause in _plain_clauses(node) for x in clause)
                self._variables |= {variable: variable for variable in used}
        fresh = itertools.count(max(self._variables.values(), default=0) + 1)
        for atom in atoms:
            if atom.object not in self._variables:
                self._variables[atom.object] = next(fresh)
        taken = set(self._variables.values())
        self._variables |= {v: v for v in range(1, num_vars + 1) if v not in taken}
        self._gates = Tseitin(itertools.count(max(self._variables.values(), default=0) + 1))

    def formula(self) -> Formula:
        for node in self._nodes:
            self._literals[id(node)] = self._encode(node)
        clauses = [*self._gates.clauses, [self._literals[id(self._root)]]]
        names = {v: name for name, v in self._variables.items() if not isinstance(name, int)}
        return encoded(clauses, sorted(self._variables.values()), names)

    def _encode(self, node: Any) -> int:
        gates = self._gates
        if isinstance(node, pysat.CNF):
            return gates.all_of([gates.any_of(clause) for clause in _plain_clauses(node)])
        if isinstance(node, pysat.Atom):
            if isinstance(node.object, bool):
                return gates.all_of([]) if node.object else gates.any_of([])
            return self._variables[node.object]
        inputs = [self._literals[id(child)] for child in _children(node)]
        negated = [-literal for literal in inputs]
        match node:
            case pysat.Neg():
                return negated[0]
            case pysat.And():
                return gates.all_of(inputs)
            case pysat.Or():
                return gates.any_of(inputs)
            case pysat.Implies():
                return gates.any_of([negated[0], inputs[1]])
            case pysat.Equals():
                return gates.any_of([gates.all_of(inputs), gates.all_of(negated)])
            case pysat.ITE():
                return gates.choose(*inputs)
        parity = inputs[0]  # Only XOr is left.
        for literal in inputs[1:]:
            parity = gates.choose(literal, -parity, parity)
        return parity


def _plain_clauses(cnf: Any) -> Formula:
    if getattr(cnf, "atmosts", None):
        raise InputError("cardinality constraints inside another formula are not supported")
    return Formula(cnf.clauses)


def _children(node: Any) -> list[Any]:
    match node:
        case pysat.Atom() | pysat.CNF():
            return []
        case pysat.Neg():
            return [node.subformula]
        case pysat.Implies():
            return [node.left, node.right]
        case pysat.ITE():
            return [node.cond, node.cons1, node.cons2]
        case pysat.And() | pysat.Or() | pysat.Equals() | pysat.XOr():
            return list(node.subformulas)
    raise InputError(f"a {type(node).__name__} inside a PySAT formula is not supported")
