"""`allsat2 backends`."""

from collections.abc import Iterator

import click

from allsat2._support.errors import BackendError, printable
from allsat2.cli.toolkit import session
from allsat2.plugin._registry import registry


@click.command()
def backends() -> None:
    """List the installed backends and what each can do.

    \b
    Example:
      allsat2 backends
    """
    with session() as run:
        lines = run.stoppable(lambda: list(_describe_backends()))
        run.write("".join(printable(line) + "\n" for line in lines))


def _describe_backends() -> Iterator[str]:
    for backend, provider in registry().entries.values():
        yield f"{backend.name}: {backend.description}"
        yield f"  can: {', '.join(sorted(backend.capabilities))}"
        if backend.guarantee != "exact":
            yield f"  its counts are: {backend.guarantee}"
        yield f"  from: {provider}"
        for name, meaning in backend.options.items():
            yield f"  option {name}: {meaning}"
        try:
            backend.engine()
        except BackendError as error:
            yield f"  {error}"
    for provider, cause in registry().broken.items():
        yield f"{provider}: a broken plugin"
        yield f"  {cause}"
