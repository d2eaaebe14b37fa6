"""How `solve`, `convert`, `sample` and `best` write models."""

from collections.abc import Callable, Iterable, Iterator

from allsat2._engine.population import Population
from allsat2._io.format import Format
from allsat2._io.formats import FORMATS
from allsat2._io.model_formats import NamedCubes, NamedLiterals, word_for
from allsat2._types.block import Block
from allsat2._types.records import Header
from allsat2.cli._supervisor import Supervisor

_BY_NAMES: dict[str, type[Format]] = {"models": NamedLiterals, "cubes": NamedCubes}
_MOST_EXPLAINED = 50


def format_to_use(name: str, header: Header, run: Supervisor) -> type[Format]:
    if name in _BY_NAMES and are_numbers_unseen(header, run):
        if run.writes_to_a_terminal:
            return _BY_NAMES[name]
        explain_numbers(header, run)
    return FORMATS[name]


def are_numbers_unseen(header: Header, run: Supervisor) -> bool:
    """The user wrote only labels or names."""
    return header.labels or run.are_numbers_unseen


def explain_numbers(header: Header, run: Supervisor) -> None:
    if names := header.names:
        pairs = " ".join(f"{v}={word_for(names, v)}" for v in header.columns[:_MOST_EXPLAINED])
        if len(header.columns) > _MOST_EXPLAINED:
            pairs += " ... (`allsat2 solve --limit 0` lists all)"
        run.status.say(f"the numbers stand for {pairs}; --format names prints the names")


def format_for(name: str, population: Population, run: Supervisor) -> Format:
    header = population.header_of_models()
    return format_to_use(name, header, run)(header)


def write_models(
    find: Callable[[], tuple[Format, Iterable[Block]]], n: int, run: Supervisor
) -> None:
    """Write `n` models, a line for each, and say if they were cut short."""
    format, blocks = run.stops.allowing(find)
    pieces: Iterator[bytes] = (piece for block in blocks for piece in format.pieces(block))
    written = 0
    while True:
        try:
            if (piece := run.stops.allowing(next, pieces, None)) is None:
                break
        except BaseException:
            if written:
                run.write(format.remark(f"incomplete: {written} of {n} models") + format.ending)
            raise
        if piece:
            run.write(piece if written else format.opening() + format.as_first(piece))
        written += piece.count(b"\n")
        run.report(f"{written:,} of {n:,} models")
    # An empty result too replaces the -o file.
    run.write((b"" if written else format.opening()) + format.ending)
