"""Where a sum of sequences is negative, zero and positive, for every n from some n on."""

import re
from typing import NamedTuple

from checker.budget import Budget
from checker.system.sets import Numbers, Sets
from checker.system.stretches import Stretch, Stretches, Term
from checker.system.tails import Changes, Recurrence, later_changes, recurrence_of

HORIZON = 4096  # values in each residue class after which the sign of a sum with powers stays unknown
NEGATIVE, ZERO, POSITIVE = b"-0+"


class Signs(NamedTuple):
    """Where a quantity is certainly >= 0, > 0, <= 0 and < 0. Where nothing is certain, n is in none of them."""

    ge: Numbers
    gt: Numbers
    le: Numbers
    lt: Numbers


class Evidence(NamedTuple):
    """`seen` has a sign for each n from `first` on. `later[i]` continues the class of the i-th of the last
    `len(later)` of those n, and is None where it is not known how the class goes on.
    """

    first: int
    seen: bytes
    later: tuple[Changes | None, ...]


class SignFinder:
    def __init__(self, sets: Sets, budget: Budget) -> None:
        self.stretches = Stretches(budget)
        self._sets = sets
        self._budget = budget
        self._of_sums: dict[tuple[tuple[Term, ...], int], Signs] = {}
        self._of_evidence: dict[Evidence, Signs] = {}

    def signs(self, terms: tuple[Term, ...], first: int) -> Signs:
        """The signs of a sum for n >= first, where each of its sequences must have started."""
        if (signs := self._of_sums.get((terms, first))) is None:
            self._budget.spend(800 + 100 * len(terms))
            self._budget.hold(200 + 80 * len(terms))
            signs = self._of_sums[terms, first] = self._as_sets(self._evidence(terms, first))
        return signs

    def _evidence(self, terms: tuple[Term, ...], first: int) -> Evidence:
        """Computes ever more values, until Lemma S3 or 4 settles every class or a limit ends the attempt."""
        recurrence = recurrence_of([sequence for sequence, _, _ in terms], self._budget)
        threshold = max([first] + [sequence.threshold + shift for sequence, shift, _ in terms])
        reaches = [sequence.reach + shift for sequence, shift, _ in terms if sequence.reach is not None]
        length = recurrence.order
        while True:
            stop = threshold + recurrence.period * length
            # A finite sequence reaches only to its threshold, so every sum with one ends here.
            if reaches and stop > min(reaches):
                stretch = self.stretches.total(terms, first, max(first, min(reaches)))
                return Evidence(first, self._seen(stretch), (None,))
            stretch = self.stretches.total(terms, first, stop)
            later = self._later(stretch, recurrence)
            if None not in later or length >= HORIZON:
                return Evidence(first, self._seen(stretch), later)
            length *= 2

    def _later(self, stretch: Stretch, recurrence: Recurrence) -> tuple[Changes | None, ...]:
        period = recurrence.period
        last = stretch.numerators[-period * recurrence.order :]
        return tuple([later_changes(last[i::period], recurrence, self._budget) for i in range(period)])

    def _seen(self, stretch: Stretch) -> bytes:
        self._budget.spend(6 * len(stretch.numerators))
        return bytes([POSITIVE if v > 0 else NEGATIVE if v < 0 else ZERO for v in stretch.numerators])

    def _as_sets(self, evidence: Evidence) -> Signs:
        if (signs := self._of_evidence.get(evidence)) is None:
            self._pay_for_sets(evidence)
            later = evidence.later
            negative = self._where(evidence, b"-+", [None if c is None else c.negative for c in later])
            positive = self._where(evidence, rb"\++", [None if c is None else c.positive for c in later])
            known = self._where(evidence, b".+", [None if c is None else () for c in later])
            signs = self._of_evidence[evidence] = Signs(known - negative, positive, known - positive, negative)
        return signs

    def _where(self, evidence: Evidence, run: bytes, later: list[tuple[int, ...] | None]) -> Numbers:
        """The n in the runs of signs that match a regular expression, continued by the later changes."""
        period, stop = len(later), evidence.first + len(evidence.seen)
        rows = []
        for residue in range(period):
            offset = (residue - evidence.first) % period
            signs = evidence.seen[offset::period]
            # Within the class, t stands for n = first + offset + period * t.
            ends = [t for match in re.finditer(run, signs) for t in match.span()]
            changes = later[(residue - stop) % period]
            if changes is not None:
                if ends and ends[-1] == len(signs):
                    ends.pop()  # the run goes on past the last value
                ends += [len(signs) - 1 + step for step in changes]
            rows.append(tuple([evidence.first + offset + period * t for t in ends]))
        return self._sets.of(tuple(rows))

    def _pay_for_sets(self, evidence: Evidence) -> None:
        changes = [step for c in evidence.later if c is not None for step in c.negative + c.positive]
        self._budget.spend(1000 + 600 * len(evidence.later) + 3 * len(evidence.seen))
        self._budget.hold(300 + len(evidence.seen) + 8 * len(evidence.later))
        self._budget.hold(sum(200 + step.bit_length() // 7 for step in changes))
