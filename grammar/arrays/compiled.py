"""The one way in which hot loops are compiled: cached on disk where possible, and free to run in threads."""

import hashlib
import inspect
import logging
import re
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.core import event

Function = TypeVar("Function", bound=Callable[..., Any])

# A literal 0 has a type of its own, for which Numba would compile a callee a second time.
ZERO = cast(int, np.int64(0))
_IMPORT = re.compile(r"^from ([\w.]+) import (\([^)]*\)|.*)", re.MULTILINE)


class _Notice(event.Listener):  # type: ignore[misc]
    """Says once that one of our functions is being compiled. Loading one from the cache is no such event."""

    def __init__(self) -> None:
        self.told = False
        self.cached = True

    def on_start(self, started: Any) -> None:
        if not self.told and started.data["dispatcher"].py_func.__module__.startswith(("generator.", "prover.")):
            self.told = True
            later = "Later runs start at once." if self.cached else "Set NUMBA_CACHE_DIR to keep the result."
            logging.getLogger("pegproof").info("compiling on first use, which takes a while. %s", later)

    def on_end(self, ended: Any) -> None:
        """Numba requires it."""


_notice = _Notice()
event.register("numba:compile", _notice)


def compiled(function: Function) -> Function:
    """Compiles a function. Its cache lapses when its file changes, or any of ours that the file imports."""
    try:
        dispatcher = numba.njit(cache=True, nogil=True)(function)
    except RuntimeError:  # Numba found no folder that it may write to
        _notice.cached = False
        return cast(Function, numba.njit(nogil=True)(function))
    if not numba.config.DISABLE_JIT:
        # Numba stamps a cache with the function's own file, and would miss a change in a callee's. It has no
        # public way to set the stamp: tests/grammar/test_compiled.py shows if this one stops working.
        dispatcher._cache._cache_file._source_stamp = _stamp(function.__module__, inspect.getfile(function))
    return cast(Function, dispatcher)


def inner(function: Function) -> Function:
    """Compiles a function for compiled callers only: Python must never call it, and it cannot allocate.

    Leaving out the wrappers and the reference counts shortens the first run. It is inlined, so that a constant
    argument stays one.
    """
    return cast(
        Function, numba.njit(no_cpython_wrapper=True, no_cfunc_wrapper=True, _nrt=False, forceinline=True)(function)
    )


@cache
def _stamp(module: str, file: str) -> bytes:
    """A digest of a module, and of all that it takes by `from ... import` from our packages, directly or not."""
    root, packages = Path(file).parents[module.count(".")], {module.partition(".")[0], "grammar"}
    sources: dict[Path, str] = {}
    waiting = [Path(file)]
    while waiting:
        path = waiting.pop()
        if path not in sources and path.is_file():
            sources[path] = path.read_text(encoding="utf-8")
            for origin, names in _IMPORT.findall(sources[path]):
                if origin.partition(".")[0] in packages:
                    place = root.joinpath(*origin.split("."))
                    waiting += [
                        place.with_suffix(".py"),
                        *(place / f"{name}.py" for name in re.findall(r"\w+", names)),
                    ]
    return hashlib.sha256("\0".join(sources.values()).encode()).digest()


@inner
def popcount(bits: int) -> int:
    """The usual steps, which LLVM replaces by one instruction. The unsigned product wraps by design."""
    x = np.uint64(bits)
    x -= (x >> np.uint64(1)) & np.uint64(0x5555555555555555)
    x = (x & np.uint64(0x3333333333333333)) + ((x >> np.uint64(2)) & np.uint64(0x3333333333333333))
    x = (x + (x >> np.uint64(4))) & np.uint64(0x0F0F0F0F0F0F0F0F)
    return int(np.int64((x * np.uint64(0x0101010101010101)) >> np.uint64(56)))


@inner
def mix(value: int) -> int:
    """A scrambled value from 1 to 2^31. No product reaches 2^63."""
    value = ((value ^ (value >> 17)) & 0x7FFFFFFF) * 0x5BD1E995
    return ((value ^ (value >> 29)) & 0x7FFFFFFF) + 1
