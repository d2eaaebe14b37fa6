"""The file of a saved space, around its packed diagram. docs/saved-spaces.md has the format."""

import json
import math
import re
import struct
import zlib
from collections.abc import Hashable, Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, Any, Literal, NamedTuple, TypeAlias, get_args

from allsat2._io.text import SAVED_SPACE_MARK, Text, all_bytes, is_saved_space, put_down
from allsat2._support.arguments import MAX_VARIABLES, as_count, as_literals, as_variables
from allsat2._support.digits import fraction_text
from allsat2._support.errors import InputError
from allsat2._types import formula as formulas
from allsat2._types.answer import GUARANTEES, Guarantee
from allsat2._types.formula import Formula, WeightLines
from allsat2._types.names import Names, shown_names
from allsat2._types.records import Header, header_from_json, header_to_json
from allsat2._types.selection import Selection

if TYPE_CHECKING:
    from fractions import Fraction

_VERSION = 1
_FIRST_LINE = re.compile(re.escape(SAVED_SPACE_MARK) + rb"space ([1-9][0-9]{0,8})\n")
_LENGTHS = struct.Struct("<3Q")
_CHECKSUM = struct.Struct("<I")


RowsWere: TypeAlias = Literal["selected", "incomplete"]


class SpaceRecord(NamedTuple):
    header: Header
    names: Names
    formula: Formula | None
    fits_header: bool
    rows_were: RowsWere | None
    guarantee: Guarantee


def space_bytes(record: SpaceRecord, diagram: bytes) -> bytes:
    formula = record.formula
    description = {
        "header": header_to_json(replace(record.header, names=None)),
        "names": [[variable, _name_to_json(name)] for variable, name in record.names.items()],
        "fits_header": record.fits_header,
        "formula": None if formula is None else _formula_to_json(formula),
        **({"rows_were": record.rows_were} if record.rows_were else {}),
        **({"guarantee": record.guarantee} if record.guarantee != "exact" else {}),
    }
    clauses = b"" if formula is None else bytes(formula.flat)
    sections = json.dumps(description, separators=(",", ":")).encode(), clauses, diagram
    opening = SAVED_SPACE_MARK + b"space %d\n" % _VERSION + _LENGTHS.pack(*map(len, sections))
    checksum = zlib.crc32(opening)
    for section in sections:
        checksum = zlib.crc32(section, checksum)
    return b"".join([opening, *sections, _CHECKSUM.pack(checksum)])


def read_space(text: Text) -> tuple[SpaceRecord, bytes, range]:
    """Also the file's bytes, and where in them the diagram lies."""
    if not is_saved_space(text):
        put_down(text)
        raise InputError(f"{text.name}: this is not a saved space; `allsat2 compile` makes one")
    data = all_bytes(text)
    description, clauses, diagram = _sections(data, text)
    try:
        found = json.loads(data[description.start : description.stop])
        return _record(found, data[clauses.start : clauses.stop]), data, diagram
    except (ValueError, TypeError, LookupError, AttributeError, RecursionError):
        raise damaged(text, "its description is malformed") from None


def damaged(text: Text, cause: str) -> InputError:
    return InputError(f"{text.name}: this saved space is damaged: {cause}")


def _sections(data: bytes, text: Text) -> list[range]:
    first_line = _FIRST_LINE.match(data)
    if first_line and int(first_line[1]) > _VERSION:
        raise InputError(f"{text.name}: format version {int(first_line[1])} needs a newer allsat2")
    if not first_line or len(data) < first_line.end() + _LENGTHS.size:
        raise damaged(text, "its start is cut or garbled")
    sections, end = [], first_line.end() + _LENGTHS.size
    for length in _LENGTHS.unpack_from(data, first_line.end()):
        sections.append(range(end, end + length))
        end += length
    if len(data) != end + _CHECKSUM.size:
        raise damaged(text, f"it has {len(data):,} bytes, not {end + _CHECKSUM.size:,}")
    if _CHECKSUM.unpack_from(data, end) != (zlib.crc32(memoryview(data)[:end]),):
        raise damaged(text, "its checksum is wrong")
    return sections


def _record(description: dict[str, Any], clauses: bytes) -> SpaceRecord:
    header = header_from_json(description["header"])
    names = {variable: _name_from_json(name) for variable, name in description["names"]}
    num_vars, shown = as_count(header.num_vars, "num_vars"), header.variables or ()
    as_literals([*header.assumptions, *names], "", num_vars)
    Selection.of(header.only, header.size)
    if num_vars > MAX_VARIABLES or as_variables(shown, "", num_vars) != shown:
        raise ValueError
    formula = None
    if (about := description["formula"]) is not None:
        formula = _formula_from_json(about, clauses, num_vars, names)
    header = replace(
        header,
        backend=str(header.backend),
        names=shown_names(names, header.variables),
        labels=header.labels is True or formulas.has_labels(formula),
    )
    if (rows_were := description.get("rows_were")) not in (None, *get_args(RowsWere)):
        raise ValueError
    if (guarantee := description.get("guarantee", "exact")) not in GUARANTEES:
        raise ValueError
    fits_header = description["fits_header"] is True
    return SpaceRecord(header, names, formula, fits_header, rows_were, guarantee)


def _formula_to_json(formula: Formula) -> dict[str, Any]:
    weights, multiplier = formulas.weight_lines_of(formula), formulas.multiplier_of(formula)
    rare: dict[str, Any] = {"is_narrowed": True} if formulas.is_narrowed(formula) else {}
    if multiplier:
        rare["multiplier"] = {"factor": fraction_text(multiplier.factor), "place": multiplier.place}
    if tables := formulas.tables_of(formula):
        rare["tables"] = {what: _table_to_json(table) for what, table in tables.items()}
    return {
        "projection": formula.projection,
        "own_vars": formulas.own_vars(formula),
        "has_labels": formulas.has_labels(formula),
        "weights": weights and weights._asdict(),
        **rare,
    }


def _formula_from_json(about: dict[str, Any], flat: bytes, num_vars: int, names: Names) -> Formula:
    formula = Formula.from_flat(flat, num_vars, projection=about["projection"], names=names)
    own, weights = about["own_vars"], about["weights"]
    if formula.num_vars != num_vars or as_count(own or 0, "own_vars") > num_vars:
        raise ValueError
    if weights is not None:
        lines = [(as_count(number, "line"), str(line)) for number, line in weights["lines"]]
        weights = WeightLines(str(weights["file"]), lines, weights["is_the_task"] is True)
    formulas.with_labels(formula, about["has_labels"] is True)
    formulas.with_own_vars(formula, own, about.get("is_narrowed") is True)
    if multiplier := about.get("multiplier"):
        from allsat2._io.formulas.multiplier import read_multiplier

        place = str(multiplier["place"])
        factor = read_multiplier(str(multiplier["factor"]), place)
        formulas.with_multiplier(formula, formulas.Multiplier(factor, place))
    if tables := about.get("tables"):
        last = formulas.last_own_variable(formula)
        formulas.with_tables(formula, {k: _table_from_json(x, last) for k, x in tables.items()})
    return formulas.with_weight_lines(formula, weights)


def _table_to_json(table: "Mapping[int, Fraction] | str") -> Any:
    return table if isinstance(table, str) else [[x, fraction_text(n)] for x, n in table.items()]


def _table_from_json(table: Any, num_vars: int) -> "Mapping[int, Fraction] | str":
    from allsat2._support.rationals import as_table

    return table if isinstance(table, str) else as_table(dict(table), "", num_vars)


def _name_to_json(name: Hashable) -> Any:
    """Texts, numbers and tuples of those stay what they are. Any other name becomes its text."""
    if isinstance(name, tuple):
        return list(map(_name_to_json, name))
    if isinstance(name, str | int | None) or (isinstance(name, float) and math.isfinite(name)):
        return name
    return name.__index__() if hasattr(name, "__index__") else str(name)


def _name_from_json(name: Any) -> Hashable:
    if isinstance(name, dict):
        raise ValueError
    return tuple(map(_name_from_json, name)) if isinstance(name, list) else name
