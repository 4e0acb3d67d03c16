"""What `solve` returns."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Literal

from checker import document
from grammar.formula import Formula
from pegproof.systems.certificate import ClaimOutcome, Finding, Solution, SystemCertificate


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
    claims: tuple[ClaimOutcome, ...] = ()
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
