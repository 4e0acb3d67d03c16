"""`solve`: from a system of recurrences in the `.rec` language to a checked certificate."""

from __future__ import annotations

import time
from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from checker.verdict import Progress
from pegproof import files
from pegproof.arguments import require_seconds
from pegproof.errors import InputError, public_errors
from pegproof.progress import silent
from pegproof.systems.result import SolveResult

if TYPE_CHECKING:
    from grammar.large.blocks import Text


class _Growing(float):
    """A time limit that the caller has not chosen. It grows by a second for each megabyte of the file's text."""


DEFAULT_TIMEOUT: float = _Growing(300)


def solve(
    path: files.PathLike,
    *,
    out: files.PathLike | None = None,
    timeout: float = DEFAULT_TIMEOUT,
    progress: Progress = silent,
) -> SolveResult:
    """Solves the system in a `.rec` file ("-" is standard input), and writes its certificate to `out`.

    Raises InputError if the file defines no system, and LimitError if it is past a limit. The work runs in
    another process, and ends as "undecided" after `timeout` seconds. `progress` is called in this one.
    The default `timeout` grows by a second for each megabyte of text.

    >>> from pathlib import Path
    >>> _ = Path("sums.rec").write_text("S(0) = 0, S(n) = S(n-1) + n")
    >>> pegproof.solve("sums.rec").formulas["S"](100)
    5050
    """
    from pegproof.systems.reading import read_bytes

    files.require_writable(out, path)
    return _run(partial(read_bytes, path), out, timeout, progress)


def solve_text(
    text: str,
    *,
    out: files.PathLike | None = None,
    timeout: float = DEFAULT_TIMEOUT,
    progress: Progress = silent,
) -> SolveResult:
    """Like `solve`, for the text of a `.rec` file.

    >>> pegproof.solve_text("f(n) = n^2; claim f(n) <= 9n").counterexample["n"]
    10
    """
    if not isinstance(text, str):
        raise InputError(f"the text must be a string, not {type(text).__name__}")
    files.require_writable(out)
    return _run(lambda deadline: (text, "<text>"), out, timeout, progress)


def _run(
    read: Callable[[float], tuple[bytes | str, str]], out: files.PathLike | None, timeout: float, progress: Progress
) -> SolveResult:
    """`read` takes the deadline, and gives a file's content and its name."""
    from grammar.large.blocks import Text
    from pegproof import worker
    from prover.symbolic.stoppable import OutOfTime

    grows, timeout = isinstance(timeout, _Growing), require_seconds(timeout, "the time limit")
    deadline = time.monotonic() + timeout  # all processes share this clock
    with public_errors(), worker.borrowed() as solver:
        try:
            progress("reading", 0, 0)
            text = Text(*read(deadline))
            more = text.measure[0] // 10**6 if grows else 0
            timeout, deadline = timeout + more, deadline + more
            result = solver.run(partial(_work, text, deadline), deadline, progress)
        except OutOfTime:
            return SolveResult("undecided", notes=(f"The time limit of {timeout:g} s ran out.",))
    if out is not None and result._checked_bytes is not None:
        files.write_bytes(out, [result._checked_bytes])
    return result


def _work(text: Text, deadline: float, progress: Progress) -> SolveResult:
    """All that runs in the worker. It touches no file."""
    from pegproof.systems.deciding import decide

    return decide(text, deadline, progress)
