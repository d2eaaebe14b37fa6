"""The first and the last line of a row file."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from allsat2._support.digits import from_decimal, to_decimal
from allsat2._types.selection import Only

FORMAT_NAME = "allsat2-rows"
FORMAT_VERSION = 4


@dataclass(frozen=True, kw_only=True)
class Header:
    """What some rows are about. `variables` are the columns of a projection, else None."""

    num_vars: int
    backend: str
    formula_sha256: str
    variables: tuple[int, ...] | None = None
    assumptions: tuple[int, ...] = ()
    names: Mapping[int, Hashable] | None = None
    wildcards: bool = False
    shard: tuple[int, int] | None = None
    options: Mapping[str, str] | None = None
    search: str | None = None
    """In a shard, which of its searches the backend used; None for its first."""
    only: Only | None = None
    size: range | None = None
    labels: bool = False
    """Whether the names are labels, as a graph's. Then a number in a command is a name too."""

    @property
    def columns(self) -> Sequence[int]:
        """The variable of each position of a row."""
        return range(1, self.num_vars + 1) if self.variables is None else self.variables


@dataclass(frozen=True, kw_only=True, repr=False)
class Summary:
    """How many rows and models there were. `reason` says why, if these were not all."""

    rows: int
    count: int
    reason: str | None = None

    @property
    def complete(self) -> bool:
        return self.reason is None

    def describe(self) -> str:
        """Like "5 rows, 22 models"."""
        rows = "1 row" if self.rows == 1 else f"{self.rows} rows"
        models = "1 model" if self.count == 1 else f"{to_decimal(self.count)} models"
        warning = "" if self.complete else f"incomplete ({self.reason}): "
        return f"{warning}{rows}, {models}"

    def __repr__(self) -> str:
        return f"Summary(rows={self.rows}, count={to_decimal(self.count)}, reason={self.reason!r})"


def header_to_json(header: Header) -> dict[str, Any]:
    shard, size, names = header.shard, header.size, header.names or {}
    record = {
        "type": "header",
        "format": FORMAT_NAME,
        "version": _lowest_version(header),
        "num_vars": header.num_vars,
        "backend": header.backend,
        "formula_sha256": header.formula_sha256,
        "variables": header.variables,
        "assumptions": header.assumptions or None,
        "only": header.only,
        "size": {"least": size.start, "most": size.stop - 1} if size else None,
        "names": {variable: str(name) for variable, name in names.items()} or None,
        "labels": True if header.labels else None,
        "wildcards": True if header.wildcards else None,
        "shard": {"index": shard[0], "of": shard[1]} if shard else None,
        "search": header.search,
        "options": dict(header.options) if header.options else None,
    }
    return {name: value for name, value in record.items() if value is not None}


def _lowest_version(header: Header) -> int:
    if header.labels:
        return 4
    if header.only or header.size:
        return 3
    return 1 if header.search is None else 2


def header_from_json(record: dict[str, Any]) -> Header:
    variables, names, shard, size = map(record.get, ("variables", "names", "shard", "size"))
    return Header(
        num_vars=record["num_vars"],
        backend=record["backend"],
        formula_sha256=record["formula_sha256"],
        variables=None if variables is None else tuple(variables),
        assumptions=tuple(record.get("assumptions", ())),
        names={int(variable): name for variable, name in names.items()} if names else None,
        labels=record.get("labels", False),
        wildcards=record.get("wildcards", False),
        shard=(shard["index"], shard["of"]) if shard else None,
        options=record.get("options") or None,
        search=record.get("search"),
        only=record.get("only"),
        size=range(size["least"], size["most"] + 1) if size else None,
    )


def summary_to_json(summary: Summary) -> dict[str, Any]:
    record = {
        "type": "summary",
        "rows": summary.rows,
        "count": to_decimal(summary.count),
        "complete": summary.complete,
    }
    return record if summary.complete else record | {"reason": summary.reason}


def summary_from_json(record: dict[str, Any]) -> Summary:
    count = from_decimal(record["count"])
    return Summary(rows=record["rows"], count=count, reason=record.get("reason"))
