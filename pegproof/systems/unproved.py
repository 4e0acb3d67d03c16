"""What `solve` says without the checker: tables, counterexamples, and sympy's forms. None of it is a proof."""

import time
from contextlib import suppress
from dataclasses import dataclass
from functools import partial

from grammar.errors import PastLimit
from grammar.operations import COMPARE
from grammar.polynomial import Rational
from grammar.program import Claim
from pegproof.systems import answers
from prover.exact.values import Values
from prover.symbolic import recurrence_forms, stoppable
from prover.translation.route import Route

SEARCHED = 20_000  # values of n for each claim
SEARCH_STEPS = 6_000_000  # for each claim, or each table
RSOLVE_SECONDS = 10


@dataclass(frozen=True)
class Search:
    """The claim holds from `first` up to `last`, or up to the n before it if there are `sides`, where it fails.

    `limit` says what ended the search, and is None if no n is left.
    """

    first: int
    last: int
    sides: tuple[Rational, Rational] | None = None
    limit: str | None = None


class Explorer:
    def __init__(self, route: Route, deadline: float) -> None:
        self.route, self.deadline = route, deadline
        # Half of the time is kept, so that what was found so far can still be shown.
        self.values = Values(route.parts.program, SEARCH_STEPS, (time.monotonic() + deadline) / 2)

    def first(self, claim: Claim) -> int:
        self.values.steps_left = SEARCH_STEPS
        return self.values.first(claim)

    def search(self, claim: Claim) -> Search:
        first, high = self.first(claim), claim.guard.high
        stop = first + SEARCHED if high is None else min(first + SEARCHED, high + 1)
        for n in range(first, stop):
            try:
                sides = self.values.sides(claim, n) if n in claim.guard else None
            except PastLimit as error:
                return Search(first, n - 1, None, error.cause)
            if sides is not None and not COMPARE[claim.relation](*sides):
                return Search(first, n, sides)
        return Search(
            first, stop - 1, None, None if stop - 1 == high else f"the search ends after {SEARCHED:,} values"
        )

    def table(self, name: str, start: int, count: int) -> dict[int, dict[str, Rational]]:
        """So many values of a function of the file, or as many as the limits allow."""
        self.values.steps_left, found = SEARCH_STEPS, {}
        with suppress(PastLimit):
            for n in range(start, start + count):
                found[n] = {c: self.values.value(part, n) or 0 for c, part in self.route.functions[name].items()}
        return found

    def start(self, name: str) -> int:
        return max(map(self.values.start, self.route.functions[name].values()))

    def table_line(self, name: str) -> str:
        start, n = self.start(name), self.route.variable
        rows: list[answers.Linear] = []
        for row in self.table(name, start, answers.MOST_SHOWN).values():
            if len(answers.linear_text(row)) > 80 and rows:
                break
            rows.append(row)
        return answers.table_line(name, n, start, rows) if rows else f"{name}({start}) is past the limits"

    def sympy_note(self, name: str) -> list[str]:
        program = self.route.program
        if (rule := recurrence_forms.equation_of(program, name)) is None:
            return []
        others = [other.guard.high for other in program.rules_of[name] if other.guard.high is not None]
        order, start, n = recurrence_forms.order_of(rule), self.start(name), program.variable
        first = max([start, *(high + 1 - order for high in others), (rule.guard.low or start) - order])
        table = self.table(name, first, recurrence_forms.COMPARED)
        seconds = min(RSOLVE_SECONDS, (self.deadline - time.monotonic()) / 4)
        try:
            form = stoppable.run(partial(recurrence_forms.closed_form, rule, n, table), seconds)
        except Exception:  # sympy fails in many ways, and each means that it has no answer
            form = None
        if form is None or len(table) <= order:
            return [f"sympy's rsolve gave no closed form for {name} that could be verified."]
        how = "That is from rsolve, and was verified by sympy alone: by substitution, and at the first values"
        return [f"{name}({n}) = {form} for {n} >= {first}. {how}."]
