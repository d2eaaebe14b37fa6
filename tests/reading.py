"""What the tests of the readers share. Expressions are trees, with an evaluator of their own."""

import io
import itertools

import allsat2


def read(content, format=None, **arguments):
    data = content if isinstance(content, bytes) else content.encode()
    return allsat2.read(io.BytesIO(data), format, **arguments)


def true_sets(formula, **arguments):
    """Each model as the names that are true in it."""
    models = allsat2.enum_models(formula, **arguments)
    return sorted(sorted(formula.names[x] for x in model if x > 0) for model in models)


def where(names, holds):
    """The same by brute force."""
    sets = (some for n in range(len(names) + 1) for some in itertools.combinations(names, n))
    return sorted(sorted(some) for some in sets if holds(set(some)))


def random_tree(rng, leaves, arities, depth=3):
    """A leaf, or an operator with its operands. An arity of None is any from 1 to 4."""
    if depth == 0 or rng.random() < 0.25:
        return rng.choice(leaves)
    operator = rng.choice(list(arities))
    number = arities[operator] or rng.randint(1, 4)
    return operator, *(random_tree(rng, leaves, arities, depth - 1) for _ in range(number))


def folded(tree, leaf, operators):
    if not isinstance(tree, tuple):
        return leaf(tree)
    return operators[tree[0]](*(folded(part, leaf, operators) for part in tree[1:]))
