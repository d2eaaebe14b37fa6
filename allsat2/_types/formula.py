"""A CNF, stored as one flat array so that large ones are cheap to hold and to hand over."""

from __future__ import annotations

import copy
import itertools
import re
import reprlib
import struct
import sys
from array import array
from collections.abc import Iterable, Iterator, Mapping, Sequence
from types import MappingProxyType
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias

import _allsat2_clauses
from allsat2._support.arguments import (
    MAX_VARIABLES,
    OVER_THE_LIMIT,
    as_count,
    as_literals,
    as_variables,
    is_list_like,
    refuse_masked,
    refuse_models,
)
from allsat2._support.errors import InputError
from allsat2._support.origins import Origins
from allsat2._types.names import Names, Resolver, as_names

if TYPE_CHECKING:
    from fractions import Fraction

_CLAUSES_IN_BATCH = 4096
_LITERALS_IN_BATCH = 1024  # More lists at once would keep the garbage collector busy.
_CONTENT = ("_literals", "_names", "_num_vars", "_own_vars", "_projection")
# These are no part of a formula's value, and the pickles of earlier releases lack them.
_NOTES = (
    "_constraints",
    "_has_labels",
    "_is_narrowed",
    "_multiplier",
    "_origins",
    "_spare_names",
    "_tables",
    "_weight_lines",
)

# The "weights" and "costs" that a reader has found, by literal; or why they cannot be used.
FileTables: TypeAlias = "Mapping[str, Mapping[int, Fraction] | str]"


class WeightLines(NamedTuple):
    """A file's lines about weights, with their numbers. They are judged only when they are used."""

    file: str
    lines: list[tuple[int, str]]
    is_the_task: bool
    """Whether the file declares a weighted task."""


class Multiplier(NamedTuple):
    """What a preprocessed file says that its count is to be multiplied by, and where it says so."""

    factor: int | Fraction
    place: str


class Bound(NamedTuple):
    """The weights of the true literals add up to `least` or more.

    They are positive, and no variable occurs twice.
    """

    literals: tuple[int, ...]
    weights: tuple[int, ...]
    least: int


class Constraints(NamedTuple):
    """What a formula says, with its parities and bounds kept whole. It has the same `columns`."""

    clauses: Formula
    """All else. Its helper variables are not those of the formula's own clauses."""
    parities: tuple[tuple[int, ...], ...] = ()
    """An odd number of the literals of each are true."""
    bounds: tuple[Bound, ...] = ()


class Formula:
    """An immutable CNF over the variables 1..`num_vars`.

    `num_vars` is raised to the largest variable in use. A `projection` lists the variables that
    answers are about, unless a call gives its own. `names` is a PySAT `IDPool`, or a mapping
    from variables to names.

    >>> formula = Formula([[1, -2], [2, 3]], num_vars=4)
    >>> formula.num_vars, len(formula), list(formula)
    (4, 2, [[1, -2], [2, 3]])
    """

    __slots__ = (*_CONTENT, *_NOTES, "__weakref__")
    _constraints: Constraints
    _has_labels: bool
    _is_narrowed: bool
    _multiplier: Multiplier | None
    _origins: Origins
    _spare_names: Names
    _tables: FileTables
    _weight_lines: WeightLines | None

    def __init__(
        self,
        clauses: Iterable[Iterable[int]] = (),
        num_vars: int | None = None,
        *,
        projection: Iterable[int] | None = None,
        names: Any = None,
    ) -> None:
        self._literals = _flatten(clauses)
        self._describe(num_vars, projection, names)

    @classmethod
    def from_flat(
        cls,
        literals: Iterable[int],
        num_vars: int | None = None,
        *,
        projection: Iterable[int] | None = None,
        names: Any = None,
    ) -> Formula:
        """Build a formula from one sequence in which each clause ends with 0, as in DIMACS."""
        refuse_masked(literals, "the literals")
        try:
            is_packed = isinstance(literals, memoryview) and literals.format == "i"
            flat = array("i", bytes(literals) if is_packed else literals)
        except (TypeError, OverflowError) as error:
            raise InputError(f"the literals must be 32-bit integers: {error}") from None
        if flat and flat[-1] != 0:
            raise InputError("the last clause does not end with 0")
        formula = cls.__new__(cls)
        formula._literals = flat
        formula._describe(num_vars, projection, names)
        return formula

    def _describe(self, num_vars: int | None, projection: Iterable[int] | None, names: Any) -> None:
        self._own_vars: int | None = None
        self._names: Names = {}
        self._projection = None if projection is None else as_variables(projection, "projection")
        self._num_vars = max(
            0 if num_vars is None else as_count(num_vars, "num_vars"),
            _allsat2_clauses.largest_variable(self._literals),
            max(self._projection or [0]),
        )
        if self._num_vars > MAX_VARIABLES:
            raise InputError(f"the formula is too large; {OVER_THE_LIMIT}")
        if names is not None:
            self._take_names(as_names(names))

    def _take_names(self, names: Names) -> None:
        """A pool may name more variables than this formula has. Those are not added."""
        last = last_own_variable(self)
        self._names = {v: name for v, name in names.items() if v <= last}
        self._spare_names = {v: name for v, name in names.items() if v > last}

    @property
    def num_vars(self) -> int:
        return self._num_vars

    @property
    def projection(self) -> tuple[int, ...] | None:
        return self._projection

    @property
    def columns(self) -> Sequence[int]:
        """The variables that answers are about: those of the projection, or all."""
        return range(1, self._num_vars + 1) if self._projection is None else self._projection

    @property
    def names(self) -> Names:
        return MappingProxyType(self._names)

    @property
    def constraints(self) -> Constraints | None:
        """The same formula with its parities and bounds whole; None if it has none.

        Those become clauses only when the clauses or `num_vars` are first read.
        """
        if (whole := getattr(self, "_constraints", None)) is None:
            return None
        rest = unchecked_formula(whole.clauses._literals, whole.clauses.num_vars, self._projection)
        return Constraints(rest, whole.parities, whole.bounds)

    @property
    def edges(self) -> memoryview | None:
        """If its models are the cliques of a large sparse graph: two C ints for each edge.

        Its clauses, one for each other pair of vertices, are made only when they are first read.
        """
        return None

    @property
    def flat(self) -> memoryview:
        """A read-only view of the literals as C ints, each clause ended by 0."""
        return memoryview(self._literals).toreadonly()

    @property
    def sha256(self) -> str:
        """The hash in a row file's header: of `num_vars` and `flat`, as little-endian int32."""
        import hashlib

        digest = hashlib.sha256()
        for words in itertools.chain([array("i", [self._num_vars])], self._pieces()):
            if sys.byteorder == "big":
                (words := array("i", words)).byteswap()
            digest.update(words)
        return digest.hexdigest()

    def _pieces(self) -> Iterable[array[int]]:
        return [self._literals]

    def to_dimacs(self) -> str:
        lines = [f"c {v} {_on_one_line(name)}" for v, name in self._names.items()]
        lines.append(f"p cnf {self._num_vars} {len(self)}")
        if self._projection is not None:
            lines.append(" ".join(map(str, ["c p show", *self._projection, 0])))
        lines.extend(" ".join(map(str, [*clause, 0])) for clause in self)
        return "\n".join(lines) + "\n"

    def __iter__(self) -> Iterator[list[int]]:
        literals, start = self._literals, 0
        while start < len(literals):
            clauses, start = _allsat2_clauses.clause_lists(literals, start, _LITERALS_IN_BATCH)
            yield from clauses

    def __len__(self) -> int:
        return _allsat2_clauses.count_clauses(self._literals)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Formula):
            return NotImplemented
        return all(getattr(self, slot) == getattr(other, slot) for slot in _CONTENT)

    def __hash__(self) -> int:
        return hash((self._num_vars, self._literals.tobytes(), self._projection))

    def __repr__(self) -> str:
        return f"<Formula: {self._num_vars} variables, {len(self)} clauses>"


def unchecked_formula(
    literals: array[int],
    num_vars: int,
    projection: tuple[int, ...] | None = None,
    names: Names | None = None,
) -> Formula:
    """A formula from parts that are known to fit together; they are neither checked nor copied."""
    formula = Formula.__new__(Formula)
    formula._literals, formula._num_vars, formula._projection = literals, num_vars, projection
    formula._names, formula._own_vars = names or {}, None
    return formula


def encoded(
    clauses: Iterable[Iterable[int]], own: Sequence[int], names: Names | None = None
) -> Formula:
    """A formula whose variables beyond `own` come from an encoding, and cannot be asked about."""
    return with_own_vars(Formula(clauses, projection=own, names=names), max(own, default=0))


def with_own_vars(formula: Formula, last: int | None, is_narrowed: bool = False) -> Formula:
    """It `is_narrowed` if its projection hides more than the helpers of the encoding."""
    formula._own_vars, formula._is_narrowed = last, is_narrowed
    formula._num_vars = max(formula._num_vars, last or 0)
    return formula


def is_narrowed(formula: Formula) -> bool:
    return getattr(formula, "_is_narrowed", False)


def unprojected(formula: Formula) -> tuple[int, ...] | None:
    """The projection that hides only the helpers of an encoding."""
    if formula._own_vars is None:
        return None
    return tuple(range(1, formula._own_vars + 1)) if is_narrowed(formula) else formula.projection


def own_vars(formula: Formula) -> int | None:
    """The last variable that is the caller's, if an encoding has added more."""
    return formula._own_vars


def last_own_variable(formula: Formula) -> int:
    return formula.num_vars if formula._own_vars is None else formula._own_vars


def renamed(formula: Formula, names: Names) -> Formula:
    result = copy.copy(formula)
    result._take_names(names)
    return result


def spare_names(formula: Formula) -> Names:
    """The names that were given for variables beyond the formula's."""
    return getattr(formula, "_spare_names", {})


def resolver_for(formula: Formula | None, names: Names, num_vars: int = 0) -> Resolver:
    """It knows nothing of an encoding's helpers. Without a formula, `num_vars` is the limit."""
    if formula is None:
        return Resolver(names, num_vars)
    return Resolver(names, last_own_variable(formula), spare_names(formula))


def read_from(formula: Formula, origins: Origins) -> Formula:
    formula._origins = origins
    return formula


def origins_of_formula(formula: Formula) -> Origins:
    return getattr(formula, "_origins", ())


def with_weight_lines(formula: Formula, lines: WeightLines | None) -> Formula:
    formula._weight_lines = lines
    return formula


def weight_lines_of(formula: Formula | None) -> WeightLines | None:
    return getattr(formula, "_weight_lines", None)


def with_tables(formula: Formula, tables: FileTables) -> Formula:
    formula._tables = tables
    return formula


def tables_of(formula: Formula | None) -> FileTables:
    return getattr(formula, "_tables", {})


def with_multiplier(formula: Formula, multiplier: Multiplier | None) -> Formula:
    formula._multiplier = multiplier
    return formula


def multiplier_of(formula: Formula | None) -> Multiplier | None:
    return getattr(formula, "_multiplier", None)


def with_labels(formula: Formula, has_labels: bool) -> Formula:
    formula._has_labels = has_labels
    return formula


def has_labels(formula: Formula | None) -> bool:
    """Whether its names are a graph's labels. Then a number on the command line is a label too."""
    return getattr(formula, "_has_labels", False)


def literals_of(formula: Formula) -> array[int]:
    """The formula's own array, which must not be changed."""
    return formula._literals


def first_long_clause(formula: Formula) -> list[int] | None:
    """The first clause that, as written, has more than two literals."""
    if formula.edges is not None:
        return None
    literals = formula._literals
    if (start := _allsat2_clauses.start_of_a_long_clause(literals)) is None:
        return None
    return literals[start : literals.index(0, start)].tolist()


def flat_list(clauses: Iterable[Sequence[int]]) -> list[int]:
    """With a 0 after each clause. Nothing is checked."""
    flat: list[int] = []
    for clause in clauses:
        flat += clause
        flat.append(0)
    return flat


def _on_one_line(name: object) -> str:
    """Other blanks than ASCII's stay, as the reader keeps them too."""
    return re.sub(r"\s+", " ", " ".join(str(name).splitlines()), flags=re.ASCII).strip(" ")


def _flatten(clauses: Iterable[Iterable[int]]) -> array[int]:
    if type(clauses) is not list:
        _require_clauses(clauses)
    literals = array("i")
    remaining = iter(clauses)
    # A generator may yield the same list again with new content, so its clauses are copied at once.
    if not isinstance(clauses, list | tuple):
        remaining = map(_copied, remaining)
    for start in itertools.count(1, _CLAUSES_IN_BATCH):
        if not (batch := list(itertools.islice(remaining, _CLAUSES_IN_BATCH))):
            break
        if (packed := _pack_if_plain(batch)) is not None:
            literals.frombytes(packed)
            continue
        for number, clause in enumerate(batch, start):
            literals.extend([*as_literals(clause, f"clause {number}"), 0])
    return literals


def _require_clauses(clauses: Any) -> None:
    refuse_models(clauses, "a formula")
    refuse_masked(clauses, "the formula")
    if not is_list_like(clauses):
        raise InputError(f"expected a list of clauses, not {reprlib.repr(clauses)}")
    if hasattr(clauses, "nodes") and hasattr(clauses, "edges"):
        raise InputError("expected a formula, not a graph; allsat2.graphs takes those")


def _copied(clause: Any) -> Any:
    """What is more than a list of its items stays as it is, for `as_literals` to judge."""
    if type(clause) is list:
        return clause.copy()
    if isinstance(clause, dict) or hasattr(clause, "mask"):
        return copy.copy(clause)
    return list(clause) if is_list_like(clause) else clause


def _pack_if_plain(clauses: list[Any]) -> bytes | None:
    """The usual case, lists of non-zero ints, checked in bulk. None for anything else."""
    if not {list, tuple}.issuperset(map(type, clauses)):
        return None
    flat = flat_list(clauses)
    if set(map(type, flat)) != {int} or flat.count(0) != len(clauses):
        return None
    try:
        return struct.pack(f"{len(flat)}i", *flat)
    except struct.error:
        return None
