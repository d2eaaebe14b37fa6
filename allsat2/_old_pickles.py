"""A pickle names the module of each class. These are the names that earlier releases wrote."""

import sys

from allsat2._support import errors
from allsat2._types import bonds, formula, records, row

_MOVED = {"errors": errors, "formula": formula, "records": records, "row": row, "wildcards": bonds}


def register() -> None:
    for old_name, module in _MOVED.items():
        sys.modules[f"allsat2._{old_name}"] = module
