"""The part of `--help` that `solve`, `convert` and `sample` share."""

import inspect
from collections.abc import Callable

_OF_ROWS = """\
  jsonl   JSON objects, which the other commands can read
  table   for people, with each row's number of models
  cubes   DIMACS literals, without the don't-cares"""
_OF_MODELS = """\
  models  DIMACS literals
  names   the names of the true variables
  csv     0 and 1, under the names as titles
  json    one array of objects, from names to true and false"""


def explaining_formats(command: Callable[..., None]) -> Callable[..., None]:
    """Fills in {row_formats} and {model_formats} in its docstring."""
    text = inspect.cleandoc(command.__doc__ or "")
    command.__doc__ = text.format(row_formats=_OF_ROWS, model_formats=_OF_MODELS)
    return command
