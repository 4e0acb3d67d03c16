"""`solve`: from a system of recurrences in the `.rec` language to a checked certificate."""

from __future__ import annotations

import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any, Literal

from checker import document
from checker.verdict import Progress
from pegproof import files
from pegproof.arguments import require_seconds
from pegproof.errors import InputError, public_errors
from pegproof.progress import silent

if TYPE_CHECKING:
    from grammar.formula import Formula
    from grammar.large.blocks import Text
    from pegproof.systems.certificate import ClaimOutcome, Finding, Solution, SystemCertificate


class _Growing(float):
    """A time limit that the caller has not chosen. It grows by a second for each megabyte of the file's text."""


DEFAULT_TIMEOUT: float = _Growing(300)


@dataclass(frozen=True)
class Decision:
    """What became of a claim that is not in the certificate as the file has it.

    `checked` says that the verdict is the checker's. Otherwise it comes from exact values, and is never "proved".
    """

    verdict: str
    text: str
    counterexample: dict[str, Any] | None
    checked: bool


@dataclass(frozen=True)
class SolveResult:
    """The checker has confirmed `statements`, `formulas`, `solutions` and `findings`, except for the slacks.

    `formulas` holds the functions that are quasi-polynomials, and `solutions` all functions. `claims` are those of
    the file, and `counterexample` is that of the first refuted one. After a time-out there is only a note.

    A large system's `findings` are made one at a time, when they are asked for.

    If the checked system is a `translation` of the file, `legend` says what its new functions are, and `answers`
    gives the file's own functions apart from those. If there is no such system, `answers` are tables.

    `reading` is the file in the core of the language, if it is short and was written otherwise.
    """

    verdict: Literal["proved", "refuted", "undecided"]
    statements: tuple[str, ...] = ()
    formulas: dict[str, Formula] = field(default_factory=dict)
    solutions: dict[str, Solution] = field(default_factory=dict)
    claims: tuple[ClaimOutcome | Decision, ...] = ()
    counterexample: dict[str, Any] | None = None
    findings: Sequence[Finding] = ()
    notes: tuple[str, ...] = ()
    variable: str = "n"
    translation: str | None = None
    legend: tuple[str, ...] = ()
    answers: tuple[str, ...] = ()
    _checked_bytes: bytes | None = field(default=None, repr=False, compare=False)
    reading: str | None = None

    @cached_property
    def certificate(self) -> SystemCertificate | None:
        """The certificate that the checker accepted, if there is one."""
        from pegproof.systems.kind import KIND

        return None if self._checked_bytes is None else KIND.open(document.parse(self._checked_bytes))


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
    """Like `solve`, for the text of a `.rec` file."""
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
