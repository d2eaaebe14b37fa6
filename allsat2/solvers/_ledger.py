"""What a PySAT solver has been told. It cannot be asked, so it is written down."""


class Ledger:
    __slots__ = ("at_mosts", "literals", "opaque", "xors")

    def __init__(self) -> None:
        self.literals: list[int] = []
        """The clauses, each ended by 0. One flat list is the quickest to add to."""
        self.at_mosts: list[int] = []
        """Likewise, with the bound after each 0."""
        self.xors: list[tuple[list[int], bool]] = []
        self.opaque: str | None = None
        """What the solver has that no clause here expresses."""

    @property
    def is_plain(self) -> bool:
        return not (self.at_mosts or self.xors or self.opaque)
