"""All that the prover and the commands may use of the checker of systems. No verdict depends on this file."""

from collections.abc import Iterable
from fractions import Fraction
from typing import Any, NamedTuple

from checker.budget import Budget
from checker.formulas import MAX_DEGREE, MAX_PERIOD, Formula, Rational, differences, sign_changes
from checker.system import bounds, claims, findings, proof
from checker.system.format import (
    Certificate,
    Comparison,
    Counterexample,
    Equation,
    Expression,
    Outcome,
    Solution,
    System,
)
from checker.system.reader import MAX_ORDER, Reader
from checker.system.reader import read_certificate as _read_certificate
from checker.system.sequences import MAX_BITS, Power, Roots, Sequence, bits
from checker.system.sets import Rows as Numbers
from checker.system.sets import least
from checker.system.signs import SignFinder
from checker.system.wording import (
    claim_line,
    claim_text,
    closed_form_text,
    counterexample_text,
    function_lines,
    scope_line,
    statements,
)

__all__ = [
    "MAX_BITS",
    "MAX_DEGREE",
    "MAX_ORDER",
    "MAX_PERIOD",
    "Certificate",
    "Comparison",
    "Counterexample",
    "Equation",
    "Expression",
    "Numbers",
    "Outcome",
    "Power",
    "Roots",
    "Sequence",
    "Solution",
    "Trial",
    "Truth",
    "bits",
    "claim_line",
    "claim_text",
    "closed_form",
    "closed_form_text",
    "counterexample_text",
    "differences",
    "empty_certificate",
    "function_lines",
    "least",
    "read_certificate",
    "read_solution",
    "scope_line",
    "sign_changes",
    "statements",
    "value_at",
]

# What an equation and a value of a table add to the size of a certificate, roughly and at least.
BYTES_OF_AN_EQUATION, BYTES_OF_A_VALUE = 70, 4


def read_certificate(document: dict[str, Any]) -> Certificate:
    """Reads all that the checker does, whatever the size of its file."""
    return _read_certificate(document, Budget.largest())


def empty_certificate(variable: str) -> Certificate:
    return Certificate(System(variable, {}, [], [], [], 0), {}, [], {}, [])


def read_solution(solution: dict[str, Any]) -> Solution:
    return Reader(Budget.largest()).solution(solution)


def closed_form(start: int, denominator: int, rows: Iterable[Iterable[int]], powers: Iterable[Power]) -> Sequence:
    """The sequence with no table: from `start` on, a row over the denominator for each residue, plus the powers."""
    return Sequence(Formula(start, (), denominator, tuple(map(tuple, rows))), tuple(powers))


def value_at(sequence: Sequence, n: int) -> Rational:
    """Raises TooLarge if it takes too much work. Threads may share the sequence."""
    return sequence.at(n, Budget.for_file(0))


class Truth(NamedTuple):
    """The n that a statement is about, those where it certainly holds, and those where it certainly fails."""

    domain: Numbers
    holds: Numbers
    fails: Numbers


class Trial:
    """What the checker would find about a system with the solutions that were put so far.

    A function goes by its name, and an equation or a claim by its position. A method raises TooLarge once the work
    since `restart_budget` passes the checker's limit for a certificate of about this size.
    """

    def __init__(self, system: dict[str, Any], starts: dict[str, int]) -> None:
        self.solutions: dict[str, Solution] = {}
        self._system = Reader(Budget.largest()).system(system)
        self._proof = proof.Proof(self._system, starts, self.solutions, Budget())
        self._size = BYTES_OF_AN_EQUATION * len(self._system.equations)
        self._values: dict[tuple[Sequence, int, int], list[Rational]] = {}
        self.origin = self._proof.domains.origin
        self.restart_budget()

    def put(self, name: str, solution: dict[str, Any]) -> None:
        new, old = read_solution(solution), self.solutions.get(name)
        self._size += BYTES_OF_A_VALUE * (
            len(new.lower.formula.table) - (len(old.lower.formula.table) if old else 0)
        )
        self.solutions[name] = new
        self._proof.slacks.clear()

    def restart_budget(self) -> None:
        budget, fresh = self._proof.budget, Budget.for_file(self._size)
        budget.most_steps, budget.most_bytes = fresh.most_steps, fresh.most_bytes
        budget.steps = budget.held = 0
        self._values.clear()

    def values(self, sequence: Sequence, first: int, stop: int) -> list[Rational]:
        key = sequence, first, stop
        if key not in self._values:
            numerators, below, _ = self._proof.finder.stretches.total([(sequence, 0, 1)], first, stop)
            self._values[key] = [Fraction(v, below) if v % below else v // below for v in numerators]
        return list(self._values[key])

    def minus(self, numbers: Numbers, *others: Numbers) -> Numbers:
        sets = self._proof.sets
        return (sets.of(numbers) - sets.union(map(sets.of, others))).rows

    def first_fault(self, names: Iterable[str]) -> int | None:
        """The least n where the checker would reject the solution of one of these functions."""
        faults = (bounds.first_fault(self._proof, self._system.functions[name]) for name in names)
        n = min((fault[0] for fault in faults if fault is not None), default=None)
        if n is not None:
            # The signs of a true solution serve again for the findings. Those of a false one keep its table alive.
            self._proof.finder = SignFinder(self._proof.sets, self._proof.budget)
        return n

    def applies_from(self, equation: int) -> int | None:
        """An equation's first n, or None if it calls its own function at the same n."""
        stated = self._system.equations[equation]
        return self._proof.domains.first(stated) if stated.usable else None

    def lowering(self, equation: int) -> int | None:
        """The least n where an equation is certainly below its function."""
        return bounds.lowering(self._proof, self._system.equations[equation])

    def optimal(self, equation: int) -> Truth:
        return _in_rows(findings.optimal(self._proof, self._system.equations[equation]))

    def helps(self, name: str) -> Truth:
        return _in_rows(findings.helps(self._proof, self._system.functions[name]))

    def begins(self, claim: int) -> int | None:
        """The first n of a comparison, and None for `additional never helps`."""
        stated = self._system.claims[claim]
        return None if stated is None else self._proof.domains.begins(stated)

    def truth(self, claim: int) -> Truth:
        return _in_rows(claims.truth_of(self._proof, self._system.claims[claim]))

    def sides(self, claim: int, n: int, name: str | None) -> tuple[Rational | None, Rational | None]:
        """At a counterexample: a comparison's two sides, or the helped function and its best other equation."""
        return claims.sides(self._proof, self._system.claims[claim], n, name)


def _in_rows(truth: proof.Truth) -> Truth:
    return Truth(truth.domain.rows, truth.holds.rows, truth.fails.rows)
