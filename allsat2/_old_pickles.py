"""A pickle names the module of each class. These are the names that earlier releases wrote."""

import importlib
import sys
from types import ModuleType

_MOVED = {
    "allsat2._errors": "allsat2._support.errors",
    "allsat2._formula": "allsat2._types.formula",
    "allsat2._records": "allsat2._types.records",
    "allsat2._row": "allsat2._types.row",
    "allsat2._wildcards": "allsat2._types.bonds",
}


class _Alias(ModuleType):
    """It imports the new module only when a pickle asks for a class."""

    def __getattr__(self, name: str) -> object:
        if name.startswith("__"):
            raise AttributeError(name)
        return getattr(importlib.import_module(_MOVED[self.__name__]), name)


def register() -> None:
    sys.modules.update({name: _Alias(name) for name in _MOVED})
