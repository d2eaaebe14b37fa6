"""What a PySAT solver has been told. It cannot be asked, so it is written down."""

from collections.abc import Iterable

from allsat2._support.errors import UnsupportedError
from allsat2._types.encodings import with_constraints
from allsat2._types.formula import Formula


class Ledger:
    def __init__(self) -> None:
        self.clauses: list[list[int]] = []
        self.at_mosts: list[tuple[list[int], int]] = []
        self.xors: list[tuple[list[int], bool]] = []
        self.opaque: str | None = None
        """What the solver has that no clause here expresses."""

    @property
    def is_plain(self) -> bool:
        return not (self.at_mosts or self.xors or self.opaque)

    def formula(self, num_vars: int, more: Iterable[list[int]] = ()) -> Formula:
        """Everything as clauses; where that takes new variables, projected on the old ones."""
        if self.opaque:
            raise UnsupportedError(f"this solver has {self.opaque}; only enum_models can take that")
        return with_constraints(Formula([*self.clauses, *more], num_vars), self.at_mosts, self.xors)
