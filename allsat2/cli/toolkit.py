"""The one door for commands that plugins add. See docs/adding-commands.md."""

import contextlib
import functools
from collections.abc import Callable, Iterator, Sequence
from typing import Any, TypeVar

from allsat2._engine.question import Question, ask
from allsat2._io.row_files import RowFiles
from allsat2._io.row_reader import MiscountError
from allsat2._io.text import Text
from allsat2._support.digits import approximate
from allsat2._support.errors import ImpossibleCountError, printable, quote
from allsat2.cli import _options
from allsat2.cli._arguments import Arguments, open_text
from allsat2.cli._inputs import Expressions, files_argument, reading
from allsat2.cli._options import (
    format_option,
    formula_options,
    output_option,
    selection_options,
    settings_option,
    timeout_option,
)
from allsat2.cli._supervisor import Supervisor, supervised
from allsat2.plugin._reading import is_dimacs, shows_a_formula

__all__ = ["Question", "Session", "answers_question", "ask", "session"]
__all__ += ["format_option", "formula_options", "output_option", "settings_option"]
__all__ += ["MiscountError", "RowFiles", "Text", "open_text", "timeout_option"]
__all__ += ["ImpossibleCountError", "approximate", "printable", "quote", "selection_options"]
__all__ += ["files_argument"]

_Result = TypeVar("_Result")


class Session:
    """What `session` gives a command to work with."""

    def __init__(self, supervisor: Supervisor) -> None:
        self._supervisor = supervisor

    def stoppable(self, work: Callable[..., _Result], *arguments: Any) -> _Result:
        """Call `work`. Only inside such a call do Ctrl-C, the time-out and a closed pipe raise."""
        return self._supervisor.stops.allowing(work, *arguments)

    def ask(self, file: str, **options: Any) -> Question:
        """Read a formula, with the values of `formula_options` and `selection_options`."""
        return self.stoppable(Arguments(file, **options).question, self._supervisor)

    def ask_first(self, files: Sequence[str], **options: Any) -> tuple[Question, list[Text]]:
        """Read the formula at the start of `files_argument`, and open the files after it.

        That is a FILE, the expression of -e, or both if a formula's file and more files follow.
        """
        first, *rest = files
        texts = list(map(open_text, rest))
        if isinstance(first, Expressions) and len(rest) > 1:
            is_said = options.get("graph") or reading() != (None, None)
            if is_said or self.stoppable(shows_a_formula, texts[0]):
                return self.ask(rest[0], rules=first.texts, opened=texts[0], **options), texts[1:]
        return self.ask(first, **options), texts

    def ask_each(self, files: Sequence[str], **options: Any) -> Iterator[tuple[str, Question]]:
        """Read each formula of `files_argument`, with its name.

        The expression of -e is added to each FILE. But beside DIMACS it is one more formula, unless
        --input-format is given.
        """
        opened: dict[str, Text] = {}
        rules: tuple[str, ...] = ()
        if len(files) > 1 and isinstance(files[0], Expressions):
            opened = {file: open_text(file) for file in files[1:]}
            is_said = options.get("graph") or reading()[0]
            if is_said or not all(self.stoppable(is_dimacs, text) for text in opened.values()):
                rules, files = files[0].texts, files[1:]
        for file in files:
            yield file, self.ask(file, rules=rules, opened=opened.pop(file, None), **options)

    def report(self, text: str) -> None:
        """Show a few words of progress, if there is a terminal."""
        self._supervisor.report(printable(text))

    def write(self, text: str | bytes) -> None:
        """Add to the result."""
        self._supervisor.write(text)


@contextlib.contextmanager
def session(
    *inputs: str, output: str | None = None, timeout: float | None = None, cut_short: str = ""
) -> Iterator[Session]:
    """Turns warnings and errors into messages and exit statuses. No input is ever overwritten.

    `cut_short` tells the user what a stop means for the result.
    """
    with supervised(output, timeout, cut_short) as supervisor:
        supervisor.open_output(*inputs)
        yield Session(supervisor)


def answers_question(
    cut_short: str = "", *, parallel: bool = False, whole: bool = False
) -> Callable[[Callable[..., str]], Callable[..., None]]:
    """Makes a command's body of a function from a `Question` and its own options to a text.

    It adds FILE, `formula_options`, `--backend`, `--option`, `--timeout` and `-o`. With `parallel`
    it adds `--jobs` and `--dask`, and with `whole` the options that select and weigh models.
    """
    shared = ["graph", "project", "no_project", "assume", "ignore_weights", "backend", "options"]
    shared += ["jobs", "dask"] if parallel else []
    shared += (
        ["size", "minimal", "maximal", "weighted", "weights", "probabilities"] if whole else []
    )

    def decorate(answer: Callable[..., str]) -> Callable[..., None]:
        @functools.wraps(answer)
        def body(file: str, output: str | None, timeout: float | None, **own: Any) -> None:
            arguments = Arguments(file, **{name: own.pop(name) for name in shared})
            read = arguments.weighted_question if whole else arguments.question
            with session(
                *arguments.files, output=output, timeout=timeout, cut_short=cut_short
            ) as run:
                question = run.stoppable(read, run._supervisor)
                run.write(run.stoppable(lambda: answer(question, **own)))

        command = _options.question_options(body)
        if whole:
            command = _options.weight_options(selection_options(command))
        if parallel:
            command = _options.jobs_option(_options.dask_option(command))
        return output_option(timeout_option(command))

    return decorate
