"""What a size tells a search for minimal or maximal models."""

from allsat2.plugin import Problem


def most_rare(problem: Problem) -> int | None:
    """How many variables may be true in a minimal model, or false in a maximal one; None if all.

    What lies below a model with so few has so few too. So the others can go before the extreme
    models are picked.
    """
    if problem.only is None or problem.size is None:
        return None
    width = len(problem.variables)
    most = problem.size.stop - 1 if problem.only == "minimal" else width - problem.size.start
    return max(most, 0) if most < width else None
