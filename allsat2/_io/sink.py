"""Where output goes: an open file, or a path whose old content is kept as long as possible."""

import contextlib
import errno
import io
import os
import stat
import sys
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import IO, Any, TypeAlias

from allsat2._io.packing import Packer, packer_of_name
from allsat2._support.errors import InputError
from allsat2._support.origins import Origins, is_among

Target: TypeAlias = str | os.PathLike[str] | IO[bytes] | IO[str]

_PART_BYTES = 1 << 20


class Sink:
    """An open file, which stays open."""

    holds_old_content = False
    before_writing: Callable[[], None] | None = None

    def __init__(self, stream: IO[Any]) -> None:
        self._stream = stream

    def protect(self, inputs: Origins) -> None:
        """Refuse to be one of the files that the output is made from."""
        if is_among(self._stream, inputs):
            raise InputError("the output goes to the input's file; writing would destroy it")

    def write_some(self, data: memoryview) -> int:
        """Write some whole lines, or a first part of them, and return the number of bytes."""
        if self.before_writing is not None:
            self.before_writing()
        if isinstance(self._stream, io.TextIOBase):
            self._stream.write(str(data, "utf-8"))
            return len(data)
        try:
            written: int | None = self._stream.write(data)
        except OSError as error:
            if sys.platform == "win32" and error.errno == errno.EINVAL:  # Its word for this.
                raise BrokenPipeError(errno.EPIPE, os.strerror(errno.EPIPE)) from error
            raise
        if written is None and isinstance(self._stream, io.RawIOBase):
            import select

            select.select([], [self._stream], [])  # Somebody made the pipe non-blocking.
            return 0
        return len(data) if written is None else written

    def write(self, data: bytes | memoryview) -> None:
        rest = memoryview(data)
        while rest:
            rest = rest[self.write_some(rest) :]

    def close(self) -> None:
        self._stream.flush()


class PathSink(Sink):
    """A file that is replaced only once the first write has succeeded, and ends in a whole line."""

    def __init__(self, path: str | os.PathLike[str], keep: int = 0) -> None:
        """The first `keep` bytes of the file stay, and the output follows them."""
        self._path = Path(path)
        self._file: io.FileIO | None = None
        self._whole_bytes = keep
        self.holds_old_content = self._path.is_file() and self._path.stat().st_size > 0
        self._require_writable()

    def protect(self, inputs: Origins) -> None:
        if is_among(self._path, inputs):
            raise InputError(f"{self._path} is the input; writing to it would destroy it")

    def write_some(self, data: memoryview) -> int:
        if self.before_writing is not None:
            self.before_writing()
        with self._naming_the_path():
            if self._file is None:
                if self.holds_old_content:
                    self._require_room(data)
                self._file = io.FileIO(self._path, "a" if self._whole_bytes else "w")
                if self._whole_bytes:
                    self._file.truncate(self._whole_bytes)
                self.holds_old_content = False
            try:
                written = self._file.write(data)
                while written < len(data) and self._is_regular_file():
                    written += self._file.write(data[written:])
            except OSError:
                if self._is_regular_file():
                    self._file.truncate(self._whole_bytes)
                raise
        self._whole_bytes += written
        return written

    def write(self, data: bytes | memoryview) -> None:
        # One call is always made, so that an empty result too replaces the file.
        written = self.write_some(memoryview(data))
        super().write(data[written:])

    def close(self) -> None:
        if self._file is not None:
            with self._naming_the_path():
                self._file.close()

    def _is_regular_file(self) -> bool:
        return self._file is not None and stat.S_ISREG(os.fstat(self._file.fileno()).st_mode)

    def _require_room(self, data: memoryview) -> None:
        """Try the first write on a scratch file, so that a full disk shows before any loss.

        Renaming that file into place instead would break links and change the owner.
        """
        import tempfile

        folder = self._path.resolve().parent
        if os.access(folder, os.W_OK):
            with tempfile.TemporaryFile(dir=folder) as scratch:
                scratch.write(data)

    def _require_writable(self) -> None:
        """Fail now, not after a long search."""
        nearest = self._path if self._path.exists() else self._path.parent
        if self._path.is_dir():
            code = errno.EISDIR
        elif not self._path.parent.is_dir():
            code = errno.ENOENT
        elif not os.access(nearest, os.W_OK):
            code = errno.EACCES
        else:
            return
        raise OSError(code, os.strerror(code), str(self._path))

    @contextlib.contextmanager
    def _naming_the_path(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            error.filename = str(self._path)
            raise


class PackedSink(Sink):
    """Packs whole lines in parts, so that a file which is cut short can be read and continued."""

    def __init__(self, file: PathSink, packer: Packer, waiting: bytes = b"") -> None:
        self._file = file
        self._packer = packer
        self._waiting = bytearray(waiting)
        self._is_due = False
        self.holds_old_content = file.holds_old_content

    def protect(self, inputs: Origins) -> None:
        self._file.protect(inputs)

    def write_some(self, data: memoryview) -> int:
        taken = data[:_PART_BYTES]  # A stop must not wait for much to be packed.
        self._waiting += taken
        self._is_due, self.holds_old_content = True, False
        while end := self._waiting.find(b"\n", _PART_BYTES) + 1:
            self._write_part(end)
        return len(taken)

    def write(self, data: bytes | memoryview) -> None:
        self._is_due, self.holds_old_content = True, False
        super().write(data)

    def close(self) -> None:
        with contextlib.closing(self._file):
            if self._is_due:
                self._write_part(len(self._waiting))
                self._is_due = False

    def _write_part(self, end: int) -> None:
        # After a failure nothing more is written, as that would leave a gap.
        self._is_due, self.holds_old_content = False, self._file.holds_old_content
        self._file.write(self._packer.part(bytes(self._waiting[:end])))
        del self._waiting[:end]
        self._is_due, self.holds_old_content = True, False


def open_sink(target: Target) -> Sink:
    if isinstance(target, str | os.PathLike):
        packer = packer_of_name(os.fspath(target))
        return PathSink(target) if packer is None else PackedSink(PathSink(target), packer)
    if not hasattr(target, "write"):
        raise InputError(f"expected a path or an open file, not a {type(target).__name__}")
    return Sink(target)


def write_whole(target: Target, data: bytes, inputs: Origins) -> None:
    """Write binary data at once, unless that would destroy one of the inputs."""
    if isinstance(target, io.TextIOBase):
        raise InputError("the file must be open for bytes, not for text")
    with contextlib.closing(open_sink(target)) as sink:
        sink.protect(inputs)
        sink.write(data)
