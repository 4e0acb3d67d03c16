"""Runs a compiled function as plain Python, for a game so small that compiling would take longer than the work."""

from collections.abc import Callable
from functools import cache
from types import FunctionType
from typing import Any, TypeVar, cast

import numpy as np

Function = TypeVar("Function", bound=Callable[..., Any])

# Up to here a game has a few dozen equations. The tests run every such game both ways.
MOST_PEGS = 2


def runner(function: Function, small: bool) -> Function:
    """The compiled function, or if the work is small, its source with all that it calls uncompiled too."""
    return cast(Function, _interpreted(function)) if small else function


@cache
def _interpreted(function: Any) -> Callable[..., Any]:
    source = getattr(function, "py_func", function)
    names = dict(source.__globals__)
    for name, value in source.__globals__.items():
        if hasattr(value, "py_func"):
            names[name] = FunctionType(value.py_func.__code__, names)
    # Hashes wrap around by design, which only the interpreter would warn of.
    return np.errstate(over="ignore")(FunctionType(source.__code__, names))
