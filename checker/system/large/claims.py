"""The outcomes of the claims. A comparison needs only the solutions, so version 1's code decides it."""

import numpy as np

from checker.budget import Budget
from checker.formulas import Rational, quotient
from checker.system.claims import check_claims as check_comparisons
from checker.system.format import Certificate, Counterexample
from checker.system.large.findings import Findings, stated_helps
from checker.system.proof import Proof
from checker.system.sets import Sets, least
from checker.verdict import Invalid, require


def check_claims(frame: Certificate, findings: Findings, budget: Budget) -> None:
    starts = {name: solution.start for name, solution in frame.solutions.items()}
    proof = Proof(frame.system, starts, frame.solutions, budget)
    proof.domains.origin = findings.domains.origin  # the frame has no guards to take it from
    # The frame has no equations either, so it must not be asked about the additional color.
    pairs = list(zip(frame.system.claims, frame.outcomes, strict=True))
    check_comparisons(proof, [o._replace(verdict="undecided") if claim is None else o for claim, o in pairs])
    first_help = min((n for rows in stated_helps(frame) if (n := least(rows)) is not None), default=None)
    for number, (claim, outcome) in enumerate(pairs, 1):
        if claim is None and outcome.verdict == "proved":
            require(first_help is None, f"claim {number} does not hold at n = {first_help}")
        if claim is None and outcome.counterexample is not None:
            _check_help(frame, findings, outcome.counterexample, f"claim {number}", budget)
            is_least = outcome.counterexample.n == first_help
            require(is_least or not outcome.counterexample.least, f"claim {number} fails first at n = {first_help}")


def _check_help(frame: Certificate, findings: Findings, example: Counterexample, what: str, budget: Budget) -> None:
    """A counterexample to `additional never helps`. The horizon must lie after it."""
    name, n, window = example.function, example.n, findings.profiles.window
    require(window.low <= n < window.horizon, f"the counterexample to {what} is not before the horizon")
    if name is None or n not in Sets(budget).of(frame.helps[name] or ((),)):
        raise Invalid(f"the counterexample names no function that an additional color helps at n = {n}")
    value = frame.solutions[name].lower.formula(n)
    slack = _best_plain_slack(findings, list(frame.solutions).index(name), n, budget)
    for stated, side in (example.left, value), (example.right, None if slack is None else value + slack):
        require(stated is None or stated == side, f"a side of {what} is not {stated} at n = {n}")


def _best_plain_slack(findings: Findings, function: int, n: int, budget: Budget) -> Rational | None:
    """At an n of the head: the least slack of a function's plain equations, if one applies."""
    profiles, domains = findings.profiles, findings.domains
    own = profiles.large.bodies.functions == function
    bodies = np.flatnonzero(own & findings.plain & domains.usable & (domains.firsts <= n))
    budget.spend(len(own) + 10 * len(findings.free))
    slacks: list[int] = []
    for batch in findings.paid_batches(bodies, budget):
        slacks += profiles.slacks(batch)[:, n - profiles.window.low].tolist()
    return quotient(min(slacks), profiles.scale) if slacks else None
