"""Which of the models a claim is about."""

from typing import NamedTuple


class Selection(NamedTuple):
    """The "minimal" or "maximal" models, if `only` says so, and of those the ones of some sizes."""

    only: str | None = None
    size: range | None = None

    def bounds(self, width: int) -> tuple[int, int]:
        """The least and the most true variables of `width`. If no size fits, the least is more."""
        if self.size is None:
            return 0, width
        return min(self.size.start, width + 1), min(self.size.stop - 1, width)


ALL = Selection()
