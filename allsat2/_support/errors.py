"""The exceptions and the warning that allsat2 raises on purpose."""

import re
import signal
import warnings

_LONGEST_LAST_LINE = 200
# Controls, line breaks, marks of direction, and the surrogates that no encoding takes.
_ACTED_ON = r"[\0-\x1f\x7f-\x9f\u061c\u200e\u200f\u2028-\u202e\u2066-\u206f\ud800-\udfff]"
# What the code of a plugin may raise. An import may also end with sys.exit().
PLUGIN_FAULTS = (Exception, SystemExit)


class AllSatError(Exception):
    """The base of every error of allsat2."""


class InputError(AllSatError, ValueError):
    """A formula, a file or an argument is malformed."""


class ExpressionError(InputError):
    """Its message is printable, and ends with two more lines that point at the fault."""


class BackendError(AllSatError):
    """A backend is unknown, cannot be loaded, or failed while it ran."""


class UnsupportedError(BackendError):
    """A backend cannot take this formula or this request."""


class ImpossibleCountError(BackendError):
    """A backend's count is no integer from 0 to the number of assignments."""


class NoSuchRowError(BackendError, LookupError):
    """A cursor was sent to a pattern that is not one of its rows."""

    def __str__(self) -> str:
        return super().__str__() or "the backend's cursor does not find one of its rows"


class CrashError(BackendError):
    """A process ended without an answer. A negative `status` is the number of a signal."""

    def __init__(self, name: str, status: int, stderr: str) -> None:
        super().__init__(name, status, stderr)
        self.name, self.status, self.stderr = name, status, stderr

    @property
    def is_out_of_memory(self) -> bool:
        """Linux ends a process that takes too much with SIGKILL; C++ aborts with bad_alloc."""
        return -self.status == getattr(signal, "SIGKILL", None) or "bad_alloc" in self.stderr

    def __str__(self) -> str:
        cause = signal.strsignal(-self.status) if self.status < 0 else f"exit status {self.status}"
        last_line = self.stderr.strip().rpartition("\n")[2][:_LONGEST_LAST_LINE]
        return f"{self.name} failed ({cause})" + (f": {last_line}" if last_line else "")


class TimeLimitError(AllSatError, TimeoutError):
    """The time-out passed before the answer was complete. `advice` may say what else to try."""

    advice = ""

    def __str__(self) -> str:
        return f"{super().__str__()}; {self.advice}" if self.advice else super().__str__()


class TooFewModelsError(AllSatError, ValueError):
    """There are no models, or fewer than were asked for. `count` says how many there are."""

    def __init__(self, count: int) -> None:
        super().__init__(count)
        self.count = count

    def __str__(self) -> str:
        if self.count == 0:
            return "there are no models"
        return f"too few models for so many different ones: there are only {self.count:,}"


class AllSatWarning(UserWarning):
    """allsat2 went on, but had to judge or to leave something out."""


def warn(message: str) -> None:
    warnings.warn(message, AllSatWarning, stacklevel=2)


def warn_of_no_effect(option: str, why: str) -> None:
    warn(f"{option} has no effect: {why}")


def describe(error: BaseException) -> str:
    """One line about an exception from code that is not ours."""
    if isinstance(error, AllSatError):
        return str(error)
    return f"{type(error).__name__}: {error}"


def quote(text: str | bytes, longest: int = 40) -> str:
    """Text from a file, made short and harmless for a message."""
    if isinstance(text, bytes):
        text = text[: 4 * longest].decode(errors="replace")  # A character has up to 4 bytes.
    return repr(text if len(text) <= longest else text[:longest] + "...")


def printable(text: str) -> str:
    """Escape what a terminal would act on: names and plugins' messages can hold anything."""
    if text.isprintable():
        return text
    return re.sub(_ACTED_ON, lambda found: ascii(found[0])[1:-1], text)
