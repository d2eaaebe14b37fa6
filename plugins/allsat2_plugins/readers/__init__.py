"""The readers of circuits, linear constraints, feature models, networks and fault trees.

Here is only how each format is known. A reader's module is imported when a file is for it.
"""

import importlib
import re
from collections.abc import Callable, Iterator

from allsat2 import Formula
from allsat2.plugin import InputFile, Reader, hookimpl


@hookimpl
def allsat2_readers() -> Iterator[Reader]:
    yield _reader("aiger", _bid_for_aiger, {".aag", ".aig"}, takes_top=True)
    yield _reader("opb", _bid_for_opb, {".opb", ".wbo"})
    yield _reader("uvl", _bid_for_uvl, {".uvl"})
    yield _reader("featureide", _bid_for_xml(b"featureModel", b"extendedFeatureModel"), set())
    yield _reader("bnet", _bid_for_bnet, {".bnet"})
    yield _reader("openpsa", _bid_for_xml(b"opsa-mef", b"open-psa"), {".opsa"}, takes_top=True)


def _reader(
    name: str, bid: Callable[[bytes], int], suffixes: set[str], takes_top: bool = False
) -> Reader:
    def load() -> Callable[[InputFile], Formula]:
        read: Callable[[InputFile], Formula] = importlib.import_module(f".{name}", __name__).read
        return read

    return Reader(name=name, load=load, suffixes=suffixes, suitability=bid, takes_top=takes_top)


def _bid_for_aiger(start: bytes) -> int:
    return 100 if re.match(rb"\s*a[ai]g[ \t]+[0-9]", start) else 0


def _bid_for_opb(start: bytes) -> int:
    if re.match(rb"\s*\*\s*#variable=", start):
        return 100
    first = _first_line(start, rb"*")
    if re.match(rb"(min|max|soft)\s*:", first):
        return 90
    return 90 if re.search(rb"[=<>]\s*[-+]?[0-9]+\s*;", first) and first[:2] != b"c " else 0


def _bid_for_uvl(start: bytes) -> int:
    bare = re.sub(rb"//.*|(?s:/\*.*?(\*/|\Z))", b"", start).lstrip()
    opening = rb"namespace[ \t]+\S+[ \t]*\n|(features|imports|include)[ \t]*\n\s*[ \t]\S"
    return 90 if re.match(opening, bare) or re.match(rb'namespace[ \t]+"', bare) else 0


def _bid_for_bnet(start: bytes) -> int:
    first = _first_line(start, rb"#")
    if re.match(rb"(?i)targets\s*,\s*(factors|functions)\s*(,|#|$)", first):
        return 100
    # Without an operator, it may as well be a list of edges.
    has_a_rule = re.search(rb"(?m)^[ \t]*[\w.]+[ \t]*,[\w. \t(]*[!&|]", start)
    return 20 if has_a_rule and re.match(rb"[\w.]+\s*,", first) else 0


def _bid_for_xml(*roots: bytes) -> Callable[[bytes], int]:
    def bid(start: bytes) -> int:
        if not start.lstrip().startswith(b"<"):
            return 0
        parts = re.finditer(rb"(?s)<!--.*?(?:-->|\Z)|<([A-Za-z][-\w.:]*)", start)
        return 100 if next((part[1] for part in parts if part[1]), None) in roots else 0

    return bid


def _first_line(start: bytes, comment: bytes) -> bytes:
    lines = map(bytes.strip, start.splitlines())
    return next((line for line in lines if line and not line.startswith(comment)), b"")
