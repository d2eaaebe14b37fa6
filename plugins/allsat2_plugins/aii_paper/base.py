"""§4: from a Horn 2-CNF to its base poset and base graph."""

import heapq
from collections.abc import Collection, Iterable

from allsat2_plugins.aii_paper.digraph import Check, Digraph, reachable, reverse, strong_components
from allsat2_plugins.aii_paper.renaming import HornFormula


class Base:
    """A poset and a graph on the same elements.

    An element is a strong component of the formula's digraph, named by its least variable.
    """

    def __init__(self, horn: HornFormula, check: Check) -> None:
        self._check = check
        self.element_of: dict[int, int] = {}
        for component in strong_components(horn.mixed, check):
            self.element_of.update(dict.fromkeys(component, min(component)))

        self._lower = self._condense(horn.mixed)
        for element, lower in self._lower.items():
            lower.discard(element)
        self._upper = reverse(self._lower, check)
        self._adjacent = self._condense(horn.negative)

        # §4.2.1: a bad component is no anticlique. It is 0 in every model, as is all above it.
        bad = [element for element, adjacent in self._adjacent.items() if element in adjacent]
        self.doomed_filter = self.up(bad)
        self._remove(self.doomed_filter)

    def down(self, elements: Iterable[int]) -> set[int]:
        """The ideal Z↓."""
        return reachable(self._lower, elements)

    def up(self, elements: Iterable[int]) -> set[int]:
        """The filter Z↑."""
        return reachable(self._upper, elements)

    def neighbours(self, elements: Iterable[int]) -> set[int]:
        return {neighbour for element in elements for neighbour in self._adjacent[element]}

    def components(self) -> dict[int, list[int]]:
        """The variables of each element, the doomed ones too."""
        members: dict[int, list[int]] = {}
        for variable, element in sorted(self.element_of.items()):
            members.setdefault(element, []).append(variable)
        return members

    def arcs(self) -> list[tuple[int, int]]:
        return sorted((lower, upper) for upper, lowers in self._lower.items() for lower in lowers)

    def coverings(self) -> list[tuple[int, int]]:
        """The arcs that no longer path implies: the diagram of §4.1."""
        implied = {
            upper: self.down(x for lower in lowers for x in self._lower[lower])
            for upper, lowers in self._lower.items()
        }
        return [(lower, upper) for lower, upper in self.arcs() if lower not in implied[upper]]

    def edges(self) -> list[tuple[int, int]]:
        return sorted((a, b) for a, adjacent in self._adjacent.items() for b in adjacent if a < b)

    def shelling(self) -> list[int]:
        """§2.1: keep taking a minimal element; here, the one with the least name."""
        waiting_for = {element: len(lower) for element, lower in self._lower.items()}
        minimal = sorted(element for element, number in waiting_for.items() if number == 0)
        order = []
        while minimal:
            self._check()
            order.append(heapq.heappop(minimal))
            for upper in self._upper[order[-1]]:
                waiting_for[upper] -= 1
                if waiting_for[upper] == 0:
                    heapq.heappush(minimal, upper)
        return order

    def _condense(self, digraph: Digraph) -> Digraph:
        """§4.2.2: a component keeps the neighbours of all its variables."""
        condensed: Digraph = {}
        for tail, heads in digraph.items():
            self._check()
            arcs = condensed.setdefault(self.element_of[tail], set())
            arcs.update(self.element_of[head] for head in heads)
        return condensed

    def _remove(self, elements: Collection[int]) -> None:
        for digraph in (self._lower, self._upper, self._adjacent):
            for element in elements:
                del digraph[element]
            for element, heads in digraph.items():
                self._check()
                digraph[element] = {head for head in heads if head not in elements}
