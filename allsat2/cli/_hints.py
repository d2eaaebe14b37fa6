"""What a user may have meant."""

import os

import click

from allsat2._io.packing import content_suffix

_OTHER_WORDS = {"list": "solve", "enumerate": "solve", "enum": "solve", "models": "solve"}
_OTHER_WORDS |= {"all": "solve", "run": "solve", "random": "sample", "optimize": "best"}
# The formats that fit a suffix, the best first.
_FORMATS_OF_SUFFIX = {
    ".csv": ["csv"],
    ".json": ["json"],
    ".jsonl": ["jsonl", "json"],
    ".ndjson": ["jsonl", "json"],
    ".nnf": ["d4"],
}
_FOREIGN_SUFFIXES = ".tsv", ".xls", ".xlsx", ".ods", ".parquet", ".npy", ".xml"
_ARCHIVES = ".zip", ".7z", ".rar", ".tar", ".tgz", ".lz4"


def looks_like_an_expression(word: str) -> bool:
    return any(sign in word.lower() for sign in (*"&|!^∧∨¬→", "->", "=>", " and ", " or ", " xor "))


def about_a_command(arguments: list[str], commands: list[str]) -> str:
    """For a first argument that is no command."""
    import difflib

    word, *rest = arguments
    if word == "help":
        return _advice([*rest[:1], "--help"])
    is_a_file = word == "-" or os.path.isfile(word)  # noqa: PTH113 (it raises nothing)
    close = [] if is_a_file else difflib.get_close_matches(word.lower(), commands, n=1)
    if meant := _OTHER_WORDS.get(word.lower(), next(iter(close), None)):
        return f"Did you mean {meant!r}?"
    command = rest.pop(0) if rest and rest[0] in commands else "solve"
    if not is_a_file and looks_like_an_expression(word):
        return command_first([command, "-e", word, *rest])
    if is_a_file or "." in word or "/" in word:
        return command_first([command, word, *rest])
    return f"The commands are {', '.join(commands)}."


def command_first(arguments: list[str]) -> str:
    return f"The command comes first. {_advice(arguments)}"


def _advice(arguments: list[str]) -> str:
    import shlex

    return f"Try: allsat2 {shlex.join(arguments)}"


def about_a_suffix(path: str) -> str | None:
    """For the -o file of the running command, if its name promises another format."""
    context = click.get_current_context(silent=True)
    if context is None or (format := context.params.get("format")) is None:
        return None
    (option,) = (option for option in context.command.params if option.name == "format")
    choices, suffix = getattr(option.type, "choices", ()), content_suffix(path)
    fitting = [name for name in _FORMATS_OF_SUFFIX.get(suffix, []) if name in choices]
    written = f"{path} gets the format {format}, whatever its name"
    if fitting and format not in fitting:
        return f"{written}; did you mean --format {fitting[0]}?"
    if suffix in _ARCHIVES:
        return f"{path} is not packed as its name says; .gz, .bz2, .xz and .zst are"
    if suffix in _FOREIGN_SUFFIXES or (suffix in (".csv", ".json") and not fitting):
        return f"{written}; --format offers {', '.join(choices)}"
    return None
