"""Plain digraphs: a dict from each vertex to the vertices that it points to."""

from collections.abc import Callable, Container, Iterable, Iterator
from typing import TypeAlias

Digraph: TypeAlias = dict[int, set[int]]
Check: TypeAlias = Callable[[], None]


def reachable(digraph: Digraph, starts: Iterable[int], avoiding: Container[int] = ()) -> set[int]:
    """The starts and all that they lead to, on paths that stay out of `avoiding`."""
    found = {start for start in starts if start not in avoiding}
    stack = list(found)
    while stack:
        for head in digraph[stack.pop()]:
            if head not in found and head not in avoiding:
                found.add(head)
                stack.append(head)
    return found


def reverse(digraph: Digraph, check: Check) -> Digraph:
    reversed_digraph: Digraph = {vertex: set() for vertex in digraph}
    for tail, heads in digraph.items():
        check()
        for head in heads:
            reversed_digraph[head].add(tail)
    return reversed_digraph


def strong_components(digraph: Digraph, check: Check) -> Iterator[set[int]]:
    """Kosaraju's algorithm."""
    reversed_digraph = reverse(digraph, check)
    placed: set[int] = set()
    for vertex in reversed(list(_finishing_order(digraph, check))):
        check()
        if component := reachable(reversed_digraph, [vertex], avoiding=placed):
            placed |= component
            yield component


def _finishing_order(digraph: Digraph, check: Check) -> Iterator[int]:
    """Depth-first search on an explicit stack, since a path can be as long as the input."""
    seen: set[int] = set()
    path: list[int] = []
    untried = [iter(digraph)]
    while untried:
        check()
        vertex = next((head for head in untried[-1] if head not in seen), None)
        if vertex is not None:
            seen.add(vertex)
            path.append(vertex)
            untried.append(iter(digraph[vertex]))
        else:
            untried.pop()
            if path:
                yield path.pop()
