"""Variables by name: from a file's comments, from a PySAT `IDPool`, or from any mapping."""

import re
from collections.abc import Hashable, Iterable, Iterator, Mapping
from typing import Any, TypeAlias, cast

from allsat2._support.arguments import (
    as_literals,
    as_variables,
    is_list_like,
    refuse_masked,
    refuse_models,
)
from allsat2._support.errors import InputError, quote

Names: TypeAlias = Mapping[int, Hashable]
Assumptions: TypeAlias = Iterable[Hashable] | Mapping[Any, bool]

_MOST_NAMES_TO_COMPARE = 20_000
_LONGEST_MISTYPED = 200
# These are compiled when they are first used, which is rare.
_KCONFIG_NAME = r"(\S+) (?:\w*bool|boolean|tristate|string|int|hex|\w*nonbool .*)"
_OTHER_NEGATION = r"(?i)(?:[!~¬^\N{MINUS SIGN}]|not\s)\s*(.+)|(.+?)\s*=+\s*(?:0|false|no?|off)"
_OTHER_AFFIRMATION = r"(?i)\+\s*(.+)|(.+?)\s*=+\s*(?:1|true|y|yes|on)"


def as_names(source: Any) -> dict[int, Hashable]:
    """A copy of a mapping from variables to names, or of what an `IDPool` holds."""
    mapping = getattr(source, "id2obj", source)
    if not isinstance(mapping, Mapping):
        raise InputError("names must be an IDPool, or a mapping from variables to names")
    return dict(zip(as_variables(list(mapping), "names"), mapping.values(), strict=True))


def named(literals: Iterable[int], names: Any) -> dict[Hashable, bool]:
    """A model, or any literals, as a dict from names to values.

    `names` is an `IDPool`, a mapping from variables to names, or anything with such `names`: a
    `Formula`, a `Header` or a `Space`. A variable without a name of its own keeps its number.

    >>> named([1, -2, 3], {1: "motor", 2: "bell"})
    {'motor': True, 'bell': False, 3: True}
    """
    mapping = getattr(names, "id2obj", getattr(names, "names", names)) or {}
    if not hasattr(mapping, "get"):
        cure = "allsat2.parse and allsat2.read give a formula with names"
        raise InputError(f"names: a {type(names).__name__} has none; {cure}")
    values: dict[Hashable, bool] = {}
    for literal in literals:
        name = mapping.get(abs(literal), abs(literal))
        values[abs(literal) if name in values else name] = literal > 0
    return values


def without_kconfig_type(name: str) -> str:
    """Tools for Kconfig write an option's type after its name."""
    typed = " " in name and re.fullmatch(_KCONFIG_NAME, name)
    return typed[1] if typed else name


def in_one_form(name: str) -> str:
    """Unicode has two ways to write many accented letters."""
    if name.isascii():
        return name
    import unicodedata

    return unicodedata.normalize("NFC", name)


def split_at_commas(text: str, names: Names, has_numbers: bool) -> Iterator[str]:
    """A comma stays inside a known name like x[1,2], unless what is before it is a name too.

    If the text `has_numbers` of variables, a number is always whole.
    """
    pieces = text.split(",")
    known = {in_one_form(str(name)) for name in names.values()} if len(pieces) > 1 else set()
    most_pieces = 1 + max((name.count(",") for name in known), default=0)

    def is_whole(word: str) -> bool:
        if has_numbers and re.fullmatch("[-+0-9 ]+", word):
            return True
        return not known.isdisjoint(map(in_one_form, (word, word.removeprefix("-"))))

    def is_closed(word: str) -> bool:
        return sum(map(word.count, "([{")) == sum(map(word.count, ")]}"))

    start = 0
    while start < len(pieces):
        ends = range(start + 1, min(start + most_pieces, len(pieces)) + 1)
        words = [(end, ",".join(pieces[start:end]).strip()) for end in ends]
        # An unknown name is kept whole too, for the message about it.
        fitting = (pair for fits in (is_whole, is_closed) for pair in words if fits(pair[1]))
        start, word = next(fitting, words[0])
        yield word


def shown_names(names: Names, projection: Iterable[int] | None) -> Names | None:
    """As a header has them."""
    shown = names if projection is None else [v for v in projection if v in names]
    return {variable: names[variable] for variable in shown} or None


class Resolver:
    """Turns what a caller wrote into variables and literals. An integer is never a name."""

    def __init__(self, names: Names, num_vars: int, spare_names: Names | None = None) -> None:
        """`spare_names` are those of variables beyond `num_vars`."""
        self._names = names
        self._spare_names = spare_names or {}
        self._num_vars = num_vars
        self._variables: dict[Hashable, list[int]] | None = None
        self._variables_in_one_form: dict[Hashable, list[int]] | None = None

    def variables(self, items: Iterable[Hashable], what: str) -> tuple[int, ...]:
        ids = (self._variable(item, what) for item in _listed(items, what))
        variables = as_variables(ids, what, self._num_vars)
        return tuple(sorted(variables)) if isinstance(items, set | frozenset) else variables

    def literals(self, items: Assumptions, what: str) -> tuple[int, ...]:
        if type(items) is tuple and not items:  # The usual case, which tiny formulas would feel.
            return ()
        if isinstance(items, Mapping):
            if any(value not in (True, False) for value in items.values()):
                raise InputError(f"{what}: each value must be True or False")
            signs = [1 if value else -1 for value in items.values()]
            keys = (self._variable(key, what) for key in items)
            ids = as_literals(keys, what, self._num_vars)
            as_variables(ids, what)  # A key has no sign.
            return tuple(sign * variable for sign, variable in zip(signs, ids, strict=True))
        literals: Iterable[Any] = _listed(items, what)
        if self._spare_names or type(items) is not list or not {int}.issuperset(map(type, items)):
            literals = (self._literal(item, what) for item in literals)
        resolved = as_literals(literals, what, self._num_vars)
        return tuple(sorted(resolved) if isinstance(items, set | frozenset) else resolved)

    def has_literal(self, name: str) -> bool:
        """Whether it is a name, or a minus sign and a name."""
        return bool(self._named(name) or self._named(name.removeprefix("-")))

    def _literal(self, item: Hashable, what: str) -> Any:
        if isinstance(item, str) and item.startswith("-") and not self._named(item):
            return -self._variable(item[1:], what)
        if getattr(item, "is_Not", False) and not self._named(item):  # SymPy's ~x
            return -self._variable(cast(Any, item).args[0], what)
        return self._variable(item, what)

    def _variable(self, item: Hashable, what: str) -> Any:
        if type(item) is int:
            if abs(item) in self._spare_names:
                raise self._beyond(abs(item), what)
            return item
        if hasattr(item, "__index__") or isinstance(item, float) or not isinstance(item, Hashable):
            return item
        if getattr(item, "is_Symbol", False) and not self._named(item):  # SymPy's
            item = str(item)
        match self._named(item):
            case [variable]:
                return variable
            case []:
                if spare := [v for v, name in self._spare_names.items() if name == item]:
                    raise self._beyond(spare[0], what)
                shown = quote(item, _LONGEST_MISTYPED) if isinstance(item, str) else repr(item)
                raise InputError(f"{what}: no variable is named {shown}{self._hint(item, what)}")
            case several:
                raise InputError(f"{what}: the variables {several} are all named {item!r}")

    def _beyond(self, variable: int, what: str) -> InputError:
        return InputError(
            f"{what}: {self._spare_names[variable]!r} is variable {variable}, but the formula has "
            f"only {self._num_vars}; give num_vars={max(self._spare_names)} to add all named ones"
        )

    def _named(self, name: Hashable) -> list[int]:
        if self._variables is None:
            self._variables = _by_name(self._names.items())
        if name in self._variables or not isinstance(name, str):
            return self._variables.get(name, [])
        wanted = {in_one_form(name), without_kconfig_type(name)}
        if wanted == {name} and name.isascii():
            return []
        if self._variables_in_one_form is None:
            texts = ((v, in_one_form(x)) for v, x in self._names.items() if isinstance(x, str))
            self._variables_in_one_form = _by_name(texts)
        return sorted(v for text in wanted for v in self._variables_in_one_form.get(text, []))

    def _hint(self, name: Hashable, what: str) -> str:
        import difflib

        if len(str(name)) > _LONGEST_MISTYPED:  # Looking for a like one takes quadratic time.
            return ""
        for sign, pattern in (("-", _OTHER_NEGATION), ("", _OTHER_AFFIRMATION)):
            other = re.fullmatch(pattern, str(name))
            bare = other and (other[1] or other[2])
            if bare and (self._named(bare) or bare.isdigit()):
                if what == "projection":
                    return f"; write only {bare!r}"
                return f"; to make it {'false' if sign else 'true'}, write {sign + bare!r}"
        if not self._names:
            return "; the formula has no names"
        known = list(map(str, self._names.values()))[:_MOST_NAMES_TO_COMPARE]
        close = difflib.get_close_matches(str(name), known, n=1)
        return f"; did you mean {close[0]!r}?" if close else ""


def _by_name(names: Iterable[tuple[int, Hashable]]) -> dict[Hashable, list[int]]:
    variables: dict[Hashable, list[int]] = {}
    for variable, name in names:
        variables.setdefault(name, []).append(variable)
    return variables


def _listed(items: Iterable[Hashable], what: str) -> Iterable[Hashable]:
    refuse_models(items, f"a list for the {what}")
    if not is_list_like(items):
        raise InputError(f"{what}: expected a list, not {items!r}")
    refuse_masked(items, what)
    return items
