"""The one place where input becomes text: unpacked, as UTF-8, with plain line ends."""

import codecs
import contextlib
import io
import os
from collections.abc import Callable, Generator, Iterator
from pathlib import Path
from typing import IO, Any, TypeAlias, TypeGuard

from allsat2._io.packing import SUSPECT_RATIO, packer_of_content
from allsat2._support.errors import InputError, warn
from allsat2._support.origins import Origins, origins_of

Source: TypeAlias = str | os.PathLike[str] | IO[bytes] | IO[str]

_CHUNK_BYTES = 1 << 18
_LONGEST_LINE = 1 << 30
_SUSPECT_BYTES = 1 << 27  # Up to here, a file may be packed however tightly.
_MAGIC_BYTES = 10
_LEAST_START_BYTES = 1 << 14
# No text starts like this.
END_OF_FILE_MARK = b"\x1a"  # DOS's
SAVED_SPACE_MARK = b"\x89allsat2 "

_ARCHIVES = {b"PK\3\4": "zip", b"7z\xbc\xaf": "7z"}
# UTF-32 first: its little-endian mark starts like that of UTF-16.
_ENCODINGS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}


class UnreadableError(InputError):
    """The bytes are not text. The message names the file, and there is no line to name."""


class Text:
    """The text of a path, or of an open file, which stays open. It can be read once."""

    def __init__(self, source: Source, name: str | None = None) -> None:
        if not is_file(source):
            raise InputError(f"expected a path or an open file, not a {type(source).__name__}")
        is_path = isinstance(source, str | os.PathLike)
        own: object = str(source) if is_path else getattr(source, "name", None)
        self.name = name or (own if isinstance(own, str) else "<input>")
        self._source = source
        self._begin()

    def _begin(self) -> None:
        self._raw = _Raw(self._source, self.name)
        self._chunks = _as_text(self._raw, self.name)
        self._peeked = b""

    def peek(self) -> bytes:
        """The first lines, which are still there to be read."""
        self._peeked = self._peeked or next(self._chunks, b"")
        return self._peeked

    def is_row_file(self) -> bool:
        return self.peek().lstrip().startswith(b"{")

    def chunks(self) -> Generator[bytes]:
        """Pieces of whole lines; each ends with a line feed."""
        with contextlib.closing(self._chunks):
            if is_saved_space(self):
                raise UnreadableError(f"{self.name}: this is a saved space, which will not do here")
            self._raw.kept = None
            if self._peeked:
                yield self._peeked
            yield from self._chunks

    def lines(self) -> Generator[tuple[int, bytes]]:
        """The lines that are not blank, stripped, with their numbers."""
        number = 0
        with contextlib.closing(self.chunks()) as chunks:
            for chunk in chunks:
                for line in chunk.split(b"\n")[:-1]:
                    number += 1
                    if stripped := line.strip():
                        yield number, stripped


class LineReader:
    """The base of a reader that names the file and the line in what it says."""

    def __init__(self, name: str) -> None:
        self._name = name
        self._line = 1
        self._warned: set[str] = set()

    def _error(self, cause: str, line: int | None = None) -> InputError:
        return InputError(f"{self._name}, line {line or self._line}: {cause}")

    def _warn_once(self, remark: str, line: int | None = None) -> None:
        if remark not in self._warned:
            self._warned.add(remark)
            warn(f"{self._name}, line {line or self._line}: {remark}")


def put_down(text: Text) -> None:
    """Close a regular file after a peek; it is opened again when it is read."""
    if isinstance(text._source, str | os.PathLike) and Path(text._source).is_file():
        text._chunks.close()
        text._begin()


def start_of(text: Text) -> bytes:
    """A peek that holds all of a small file, even a last line without an end."""
    while len(text.peek()) < _LEAST_START_BYTES and (more := next(text._chunks, b"")):
        text._peeked += more
    return text.peek()


def is_saved_space(text: Text) -> bool:
    return text.peek().startswith(SAVED_SPACE_MARK)


def close_text(text: Text) -> None:
    """Whatever has been read of it."""
    text._chunks.close()


def all_bytes(text: Text) -> bytes:
    """Unpacked, but else as they were written. Only a peek may have come before."""
    assert text._raw.kept is not None
    with contextlib.closing(text._chunks), contextlib.closing(text._raw.rest):
        whole = io.BytesIO()  # Unlike a join, it does not hold everything twice.
        whole.writelines(text._raw.kept)
        whole.writelines(text._raw.rest)
        return whole.getvalue()


def origins_of_text(text: Text, is_read_at_once: bool = False) -> Origins:
    return origins_of(text._source, is_read_at_once)


def is_file(value: object) -> TypeGuard[Source]:
    """Whether it is a path or an open file."""
    return isinstance(value, str | os.PathLike) or hasattr(value, "read")


def decode_name(raw: bytes, code_page: str = "cp1252") -> str:
    """A name from a file: UTF-8 if it can be, else Windows' western code page."""
    try:
        return raw.decode()
    except UnicodeDecodeError:
        return raw.decode(code_page, "backslashreplace")


class _Raw:
    """A file's unpacked bytes. Those that a peek takes are `kept`, as the file may be binary."""

    def __init__(self, source: Source, name: str) -> None:
        self.kept: list[bytes] | None = []
        self.rest = _read_chunks(source, name)

    def __iter__(self) -> Iterator[bytes]:
        for chunk in self.rest:
            if self.kept is not None:
                self.kept.append(chunk)
            yield chunk


def _read_chunks(source: Source, name: str) -> Generator[bytes]:
    if isinstance(source, str | os.PathLike):
        with Path(source).open("rb") as file:
            yield from _unpacked(_Replay(file), name)
    else:
        yield from _unpacked(_Replay(source), name)


def _as_text(raw: _Raw, name: str) -> Generator[bytes]:
    with contextlib.closing(raw.rest):
        chunks, first = iter(raw), b""
        while len(first) < _MAGIC_BYTES and (more := next(chunks, b"")):
            first += more
        yield from _whole_lines(_as_utf8(first, chunks, name), name)


class _Replay(io.RawIOBase):
    """Shows the first bytes of a stream that may be a pipe, and then reads it from its start."""

    def __init__(self, stream: IO[Any]) -> None:
        self._stream = stream
        self._held = b""
        self._ended = False
        self.consumed = 0

    def start(self, size: int) -> bytes:
        """The first bytes. Only before any are read."""
        while len(self._held) < size and not self._ended:
            self._held += self._fetch()
        return self._held[:size]

    def _fetch(self) -> bytes:
        data: bytes | str = b"" if self._ended else self._stream.read(_CHUNK_BYTES)
        self._ended = not data
        return data.encode(errors="replace") if isinstance(data, str) else data

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        view = memoryview(buffer)
        held = self._held or self._fetch()
        data, self._held = held[: len(view)], held[len(view) :]
        view[: len(data)] = data
        self.consumed += len(data)
        return len(data)


def _unpacked(stream: _Replay, name: str) -> Iterator[bytes]:
    if archive := _match(stream.start(_MAGIC_BYTES), _ARCHIVES):
        raise UnreadableError(f"{name}: this is a {archive} file; unpack it first")
    packer = packer_of_content(stream.start(_MAGIC_BYTES))
    if packer is None:
        yield from iter(lambda: stream.read(_CHUNK_BYTES), b"")
        return
    module = packer.module()
    # A dry run on the first bytes refuses a bomb before the slow parsing of its content begins.
    start = io.BytesIO(stream.start(_SUSPECT_BYTES // SUSPECT_RATIO))
    with contextlib.suppress(_UnpackingError):
        for _ in _inflate(module, start, start.tell, name):
            pass
    try:
        yield from _inflate(module, io.BufferedReader(stream), lambda: stream.consumed, name)
    except _UnpackingError as error:
        raise UnreadableError(f"{name}: cannot unpack this {packer.name} file: {error}") from None


class _UnpackingError(Exception):
    """Each unpacker has error classes of its own."""


def _inflate(
    module: Any, packed: IO[bytes], consumed: Callable[[], int], name: str
) -> Iterator[bytes]:
    size = 0
    with module.open(packed) as unpacking:
        while size <= max(_SUSPECT_BYTES, SUSPECT_RATIO * consumed()):
            try:
                chunk = unpacking.read(_CHUNK_BYTES)
            except MemoryError:
                raise
            except Exception as error:
                raise _UnpackingError(error) from None
            if not chunk:
                return
            size += len(chunk)
            yield chunk
    raise UnreadableError(
        f"{name}: it unpacks to over {_SUSPECT_BYTES >> 20} MiB and grows over "
        f"{SUSPECT_RATIO}-fold; if that is meant, unpack it first"
    )


def _as_utf8(first: bytes, chunks: Iterator[bytes], name: str) -> Iterator[bytes]:
    encoding = _match(first, _ENCODINGS) or _unmarked_utf16(first)
    if encoding is None:
        # Not decoded, so a comment may be in any code page.
        yield first.removeprefix(codecs.BOM_UTF8)
        yield from chunks
        return
    decoder = codecs.getincrementaldecoder(encoding)()
    try:
        yield decoder.decode(first).encode()
        for chunk in chunks:
            yield decoder.decode(chunk).encode()
        decoder.decode(b"", final=True)
    except UnicodeError:
        raise UnreadableError(
            f"{name}: the file starts as {encoding.upper()} but is damaged"
        ) from None


def _unmarked_utf16(start: bytes) -> str | None:
    """In UTF-16, every other byte of ASCII text is zero."""
    zeros = [byte == 0 for byte in start[:4]]
    if zeros == [False, True, False, True]:
        return "utf-16-le"
    return "utf-16-be" if zeros == [True, False, True, False] else None


def _whole_lines(chunks: Iterator[bytes], name: str) -> Iterator[bytes]:
    unfinished = bytearray()
    after_return = False
    for chunk in filter(None, chunks):
        text = chunk.removeprefix(b"\n") if after_return else chunk
        after_return = chunk.endswith(b"\r")
        if b"\r" in text:
            text = text.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
        end = text.rfind(b"\n") + 1
        if end:
            yield b"".join((unfinished, text[:end]))
            unfinished.clear()
        unfinished += text[end:]
        if len(unfinished) > _LONGEST_LINE:
            raise UnreadableError(f"{name}: a line is longer than {_LONGEST_LINE:,} bytes")
    if unfinished:
        yield bytes(unfinished) + b"\n"


def _match(start: bytes, signatures: dict[bytes, str]) -> str | None:
    return next((kind for magic, kind in signatures.items() if start.startswith(magic)), None)
