"""Decides a claim: z3 where it compares quasi-polynomials, and otherwise signs, bounds and longer tables."""

from contextlib import suppress
from fractions import Fraction
from typing import Any

from checker.system.interface import Truth, least
from checker.verdict import TooLarge
from grammar import polynomial
from grammar.errors import BadInput, PastLimit
from grammar.formula import Formula, rational_json
from grammar.system import Comparison, NeverHelps
from prover import smt
from prover.slack import Slacks
from prover.symbolic import encoding, iteration
from prover.symbolic.plan import calls
from prover.symbolic.workbench import Json, Workbench

# How many more values are searched for a counterexample where bounds give no hint.
SEARCH = 20_000
# Past these, z3 takes seconds on what the checker's own test of signs settles at once.
Z3_DEGREE, Z3_PERIOD = 6, 60


def first_n(bench: Workbench, claim: Comparison) -> int:
    """Where a comparison begins. Raises BadInput if its guard takes in an n where a side has no value."""
    needs = [(bench.plan.starts[call.function] + call.shift, call) for call in calls(claim.left, claim.right)]
    if claim.guard is None:
        return max((n for n, _ in needs), default=bench.proof.origin)
    for n, call in needs:
        if n > claim.guard:
            cause = f"the claim needs {call.function}({claim.guard - call.shift}), which has no value"
            raise BadInput(
                f"{cause}: it can begin at {bench.system.variable} = {max(n for n, _ in needs)}", claim.place
            )
    return claim.guard


def lengthen_tables(bench: Workbench, index: int) -> None:
    """Tries exact values where bounds leave a claim open, and keeps as many as settle it."""
    claim = bench.system.claims[index]
    if isinstance(claim, NeverHelps):
        asked = [name for name, equations in bench.plan.usable.items() if any(e.additional for e in equations)]
    else:
        asked = [call.function for call in calls(claim.left, claim.right)]
    names = bench.unsolved_below(asked)
    before = {name: bench.solutions[name] for name in names}
    with suppress(TooLarge):
        if not names or _settle(bench, index, before):
            return
    for name, old in before.items():
        bench.restore(name, old)


def _settle(bench: Workbench, index: int, before: dict[str, Json]) -> bool:
    names, proof = list(before), bench.proof
    claim = bench.system.claims[index]
    ahead = 0 if isinstance(claim, NeverHelps) else -min(0, *(c.shift for c in calls(claim.left, claim.right)))
    truth = _truth(bench, index)
    doubts = proof.minus(truth.domain, truth.holds)
    doubt, failure = least(doubts), least(truth.fails)
    if doubt is None or (doubt == failure and _has_values(bench, names, doubt + ahead)):
        return True
    farthest = min(bench.plan.starts[name] for name in names) + iteration.MAX_TABLE
    if doubt >= farthest:
        return False
    target = doubt + SEARCH
    if failure is not None and failure < farthest:
        target = failure + 1
    elif all(len(row) % 2 == 0 for row in doubts) and max(row[-1] for row in doubts if row) < farthest:
        target = max(row[-1] for row in doubts if row)

    def put_tables(end: int) -> None:
        for name, old in before.items():
            bench.put(name, max(end, old["start"] + len(old["table"])), old["lower"], old["upper"])

    end = bench.writable_end(names, target + ahead)
    put_tables(end)
    truth = _truth(bench, index)
    failure = least(truth.fails)
    if failure is not None and failure + ahead < end:
        put_tables(failure + ahead + 1)
    elif least(proof.minus(truth.domain, truth.holds)) is not None:
        return False
    # A longer table can reach past the n up to which the checker computes a power.
    callers = [name for name, callees in bench.plan.callees.items() if not before.keys().isdisjoint(callees)]
    return bench.first_fault([*names, *callers]) is None


def outcome(bench: Workbench, index: int) -> Json:
    claim = bench.system.claims[index]
    first = None if isinstance(claim, NeverHelps) else first_n(bench, claim)
    try:
        return _decide(bench, index, first)
    except TooLarge as error:
        bench.note_on_claim(index, f"is past a limit: {error}")
        return {"verdict": "undecided", "from": first, "counterexample": None}


def _decide(bench: Workbench, index: int, first: int | None) -> Json:
    claim, proof = bench.system.claims[index], bench.proof
    proof.restart_budget()
    try:
        doubt = failure = _ask_z3(bench, claim, first)
    except PastLimit:
        truth = _truth(bench, index)
        doubt, failure = least(proof.minus(truth.domain, truth.holds)), least(truth.fails)
    if failure is None:
        if doubt is not None:
            bench.note_on_claim(index, f"holds below n = {doubt}. Nothing that was found settles it there")
        return {"verdict": "proved" if doubt is None else "undecided", "from": first, "counterexample": None}
    name = None
    if isinstance(claim, NeverHelps):
        name = next(name for name in bench.plan.names if least(proof.helps(name).holds) == failure)
    example: dict[str, Any] = {"n": failure, "least": failure == doubt, "function": name}
    for side, value in zip(("left", "right"), proof.sides(index, failure, name), strict=True):
        example[side] = rational_json(value) if value is not None and encoding.writable(value) else None
    return {"verdict": "refuted", "from": first, "counterexample": example}


def _truth(bench: Workbench, index: int) -> Truth:
    bench.proof.restart_budget()
    return bench.proof.truth(index)


def _has_values(bench: Workbench, names: list[str], n: int) -> bool:
    return all(n < bench.proof.solutions[name].lower.threshold for name in names)


def _ask_z3(bench: Workbench, claim: Comparison | NeverHelps, first: int | None) -> int | None:
    """The least counterexample, or None if there is none. Raises PastLimit if z3 cannot tell."""
    if isinstance(claim, NeverHelps) or first is None:
        raise PastLimit("it is not a comparison")
    slacks, margins = Slacks(bench.formulas), []
    for large, small in claim.ordered:
        for branch in small:
            margin = slacks.excess(large, branch, first)
            if margin is None or margin.period > Z3_PERIOD or max(map(len, margin.polynomials)) > Z3_DEGREE + 1:
                raise PastLimit("it is not a comparison of small quasi-polynomials")
            margins.append(_less_a_step(margin) if claim.strict else margin)
    return bench.call_tool("z3", lambda: min((n for m in margins for n in _negative_places(m)), default=None))


def _less_a_step(margin: Formula) -> Formula:
    """A formula that is negative just where this one is not positive. Its values are multiples of the step."""
    step = Fraction(1, polynomial.denominator(*margin.polynomials))
    table = tuple(value if value else -1 for value in margin.table)
    return Formula(margin.start, table, tuple(polynomial.add(p, (-step,)) for p in margin.polynomials))


def _negative_places(margin: Formula) -> list[int]:
    """Among them is the least n where the formula is negative."""
    places = [n for n, value in enumerate(margin.table, margin.start) if value < 0][:1]
    for n in range(margin.threshold, margin.threshold + margin.period) if not places else ():
        t = smt.least_negative(polynomial.substitute(margin.polynomial_at(n), margin.period, n))
        places += [] if t is None else [n + margin.period * t]
    return places
