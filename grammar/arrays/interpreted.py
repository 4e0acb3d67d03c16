"""Runs a compiled function as plain Python, for a game so small that compiling would take longer than the work."""

import sys
from collections.abc import Callable
from functools import cache
from types import FunctionType, ModuleType, SimpleNamespace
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
    # Hashes wrap around by design, which only the interpreter would warn of.
    return np.errstate(over="ignore")(FunctionType(source.__code__, _uncompiled(source.__module__)))


@cache
def _uncompiled(module: str) -> dict[str, Any]:
    """A module's names, with the source of each compiled function in its place, as in the modules that it uses."""
    names = dict(vars(sys.modules[module]))
    for name, value in names.items():
        if hasattr(value, "py_func"):
            home = value.py_func.__module__
            names[name] = FunctionType(value.py_func.__code__, names if home == module else _uncompiled(home))
        elif isinstance(value, ModuleType) and _has_compiled(value):
            names[name] = SimpleNamespace(**_uncompiled(value.__name__))
    return names


def _has_compiled(module: ModuleType) -> bool:
    """It reads a copy, since an import in another thread may add to the module's names."""
    return any(hasattr(part, "py_func") for part in vars(module).copy().values())
