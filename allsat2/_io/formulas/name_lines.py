"""The comments in which tools name their variables."""

import re

from allsat2._io.text import decode_name
from allsat2._types.names import without_kconfig_type

# Some tools mark their auxiliary variables with a $.
_NAMING = re.compile(
    rb"c (?:varname |var )?([1-9][0-9]{0,8})\$?(?: ?(?:=|:|<?-+>) |[=:](?![0-9])| )(.+)"
)


def _are_from_kconfig(names: list[str]) -> bool:
    """Of names with a blank. "Print string" is a feature; "WIFI bool" is an option and its type."""
    typed = [name for name in names if without_kconfig_type(name) != name]
    return 2 * len(typed) > len(names) and any("bool" in x or "tristate" in x for x in typed)


class NameLines:
    def __init__(self) -> None:
        self._names: dict[int, str] = {}
        self._stated: dict[int, str] = {}  # by lines that cannot be remarks

    def read(self, words: list[bytes]) -> None:
        """Takes any comment."""
        if naming := _NAMING.fullmatch(b" ".join(words)):
            names = self._stated if words[1] == b"varname" else self._names
            names.setdefault(int(naming[1]), decode_name(naming[2]))

    def credible(self, num_vars: int) -> dict[int, str]:
        """A remark like "c 140 nodes in all" looks like a name. It is one if most have a name."""
        names = {v: x for v, x in sorted((self._names | self._stated).items()) if v <= num_vars}
        if _are_from_kconfig([name for name in names.values() if " " in name]):
            names = {v: without_kconfig_type(name) for v, name in names.items()}
        if 2 * len(names) > num_vars:
            return names
        return {
            v: name
            for v, name in names.items()
            if v in self._stated or not (" " in name or name.isdigit())
        }
