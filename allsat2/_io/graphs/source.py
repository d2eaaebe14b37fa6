"""A graph's file, with what the user has said about how to read it."""

from typing import NamedTuple

from allsat2._io.tables.source import TableSource
from allsat2._io.text import Text

SAYING_THE_SEPARATOR = "--graph-format csv, tsv or blanks says what separates the labels"


class Reading(NamedTuple):
    """The values of `--graph-format`, `--header` and `--columns`. None leaves it to the file."""

    format: str | None = None
    header: bool | None = None
    columns: tuple[str | int, str | int] | None = None


class GraphSource(TableSource):
    def __init__(self, text: Text, reading: Reading) -> None:
        super().__init__(text)
        self.reading = reading
