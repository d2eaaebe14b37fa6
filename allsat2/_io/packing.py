"""The kinds of packed file, and how ours are made of parts that each unpack alone."""

import importlib
import sys
from collections.abc import Iterator
from pathlib import PurePath
from typing import IO, Any, NamedTuple

# A small archive can hold terabytes, so a large one that is packed tighter than this is refused.
SUSPECT_RATIO = 200

_OUR_TIGHTEST = SUSPECT_RATIO * 3 // 4
_LARGEST_PART = 1 << 28
_CHUNK_BYTES = 1 << 12


class Packer(NamedTuple):
    name: str
    suffix: str
    magic: bytes
    settings: dict[str, int]
    """For speed, as rows come faster than any packer can take them; and for equal bytes."""

    def module(self) -> Any:
        if self.name != "zstd":
            return importlib.import_module(self.name)
        home = "compression" if sys.version_info >= (3, 14) else "backports"
        return importlib.import_module(f"{home}.zstd")

    def part(self, data: bytes) -> bytes:
        """Empty parts follow one that is so small that our own reader would refuse the file."""
        packed: bytes = self.module().compress(data, **self.settings)
        if (lacking := len(data) // _OUR_TIGHTEST - len(packed)) > 0:
            empty = self.part(b"")
            packed += empty * (lacking // len(empty) + 1)
        return packed

    def parts(self, file: IO[bytes]) -> Iterator[tuple[int, bytes]]:
        """Where each starts, and what it holds, if anything. A torn one at the end is left out."""
        start, rest = file.tell(), b""
        while rest := rest or file.read(_CHUNK_BYTES):
            unpacker, content = self._unpacker(), bytearray()
            while True:
                try:
                    content += unpacker.decompress(rest)
                except MemoryError:
                    raise
                except Exception as error:  # Each unpacker has error classes of its own.
                    raise ValueError(error) from None
                if len(content) > _LARGEST_PART:
                    raise ValueError("it was packed as one piece; unpack it first")
                if unpacker.eof:
                    break
                if not (rest := file.read(_CHUNK_BYTES)):
                    return
            rest = unpacker.unused_data
            if content:
                yield start, bytes(content)
            start = file.tell() - len(rest)

    def _unpacker(self) -> Any:
        if self.name == "gzip":
            import zlib

            return zlib.decompressobj(16 + zlib.MAX_WBITS)
        kinds = {"bz2": "BZ2", "lzma": "LZMA", "zstd": "Zstd"}
        return getattr(self.module(), f"{kinds[self.name]}Decompressor")()


_PACKERS = [
    Packer("gzip", ".gz", b"\x1f\x8b", {"compresslevel": 3, "mtime": 0}),
    Packer("bz2", ".bz2", b"BZh", {"compresslevel": 1}),
    Packer("lzma", ".xz", b"\xfd7zXZ\0", {"preset": 1}),
    Packer("zstd", ".zst", b"\x28\xb5\x2f\xfd", {}),
]


def packer_of_content(start: bytes) -> Packer | None:
    return next((packer for packer in _PACKERS if start.startswith(packer.magic)), None)


def packer_of_name(name: str) -> Packer | None:
    return next((packer for packer in _PACKERS if name.lower().endswith(packer.suffix)), None)


def content_suffix(name: str) -> str:
    """That of "a.csv.gz" is ".csv"."""
    packer = packer_of_name(name)
    return PurePath(name.lower().removesuffix(packer.suffix if packer else "")).suffix
