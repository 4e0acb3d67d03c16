"""From a System to the body of a certificate: closed forms, then bounds for the rest, then findings and claims."""

import time
from dataclasses import dataclass
from functools import cache, partial
from math import gcd

from checker.system.interface import Truth, closed_form_text, least
from checker.verdict import Progress, TooLarge
from grammar import polynomial
from grammar.errors import BadInput, PastLimit
from grammar.polynomial import Polynomial
from grammar.system import Comparison, System
from prover.symbolic import bounds, claims, closed_forms, encoding
from prover.symbolic.plan import Plan, calls, is_self_loop, lowers_itself
from prover.symbolic.workbench import Json, Workbench, bound_json

# The values past the last change that a function with bounds keeps in its table.
BOUNDS_TABLE = 32


@dataclass(frozen=True)
class Solved:
    """`notes` are the prover's own remarks, which no checker confirms."""

    body: Json
    notes: tuple[str, ...]
    on_claims: dict[int, str]  # those of them that are about a claim, by its index


def solve_system(
    system: System, seconds: float, progress: Progress = lambda *_: None, plan: Plan | None = None
) -> Solved:
    """`seconds` only paces the search: the caller enforces the time limit."""
    bench = Workbench(system, plan or Plan(system), seconds)
    solved = _solve(bench, progress, {})
    if bench.in_a_hurry() or not (opaque := _opaque_forms(bench, solved)):
        return solved
    # The sign of a sum of powers may be out of reach where the equations plainly carry a bound on.
    bounded = _solve(Workbench(system, bench.plan, bench.deadline - time.monotonic()), progress, opaque)
    # A counterexample that is not the least is too little to give a closed form up for.
    rough = any(not (outcome["counterexample"] or {"least": True})["least"] for outcome in bounded.body["outcomes"])
    return bounded if _undecided(bounded) < _undecided(solved) and not rough else solved


def _undecided(solved: Solved) -> set[int]:
    return {i for i, outcome in enumerate(solved.body["outcomes"]) if outcome["verdict"] == "undecided"}


def _opaque_forms(bench: Workbench, solved: Solved) -> dict[str, str]:
    """The functions with powers that an undecided claim needs, each with the text of its closed form."""
    comparisons = [c for i in _undecided(solved) if isinstance(c := bench.system.claims[i], Comparison)]
    work = [call.function for claim in comparisons for call in calls(claim.left, claim.right)]
    found, n = {}, bench.system.variable
    while work:
        if (name := work.pop()) not in found and bench.is_exact(name) and name not in bench.formulas:
            form = bench.proof.solutions[name].lower
            texts = [closed_form_text(form, residue, n) for residue in range(len(form.formula.polynomials))]
            among = f" by {n} mod {len(texts)}" * (len(texts) > 1)
            found[name] = f"{name}({n}) = {'; '.join(texts)}{among} for {n} >= {form.threshold}"
            work += bench.plan.callees[name]
    return found


def _solve(bench: Workbench, progress: Progress, opaque: dict[str, str]) -> Solved:
    """The functions of `opaque` get bounds in place of their closed forms."""
    system, plan, proof = bench.system, bench.plan, bench.proof
    comparisons = [(c, claims.first_n(bench, c)) for c in system.claims if isinstance(c, Comparison)]
    reasons: dict[tuple[str, ...], str | None] = {}
    for done, component in enumerate(plan.components):
        progress("closed forms", done, len(plan.components))
        callees = {callee for name in component for callee in plan.callees[name]}.difference(component)
        if forms := [opaque[name] for name in component if name in opaque]:
            reasons[component] = (
                f"bounds decide more of the claims, so the certificate leaves out {', '.join(forms)}"
            )
        elif not all(map(bench.is_exact, callees)):
            reasons[component] = None
        elif reason := _try_closed_form(bench, component):
            reasons[component] = reason
    for group in _groups(bench, [name for component in reasons for name in component], comparisons):
        progress("bounds", 0, 0)
        _put_bounds(bench, group, comparisons)
    for component, reason in reasons.items():
        # Bounds on its callees may show that the equations which call them never win.
        if not all(map(bench.is_exact, component)) and (reason or _try_closed_form(bench, component)):
            reason = reason or "it calls a function that has no closed form"
            bench.notes.append(f"No closed form for {', '.join(component)}: {reason}.")
    progress("claims", 0, 0)
    for index in range(len(system.claims)):
        claims.lengthen_tables(bench, index)
    outcomes = [claims.outcome(bench, index) for index in range(len(system.claims))]
    optimal = _findings(bench, progress)
    helps = [_stated(bench, proof.helps(name)) for name in plan.names]
    _note_roots(bench)
    solutions = [bench.solutions[name] for name in plan.names]
    fields = {"solutions": solutions, "optimal": optimal, "helps": helps, "outcomes": outcomes}
    return Solved({"kind": "system", "system": bench.system_json, **fields}, tuple(bench.notes), bench.on_claims)


def _try_closed_form(bench: Workbench, component: tuple[str, ...]) -> str | None:
    """The reason why there is none, in which case the earlier solutions stay."""
    before = {name: bench.solutions[name] for name in component if name in bench.solutions}
    try:
        closed_forms.solve_component(bench, component)
    except (PastLimit, TooLarge) as error:
        for name, solution in before.items():
            bench.restore(name, solution)
        return str(error)
    return None


def _groups(bench: Workbench, unsolved: list[str], comparisons: list[tuple[Comparison, int]]) -> list[list[str]]:
    """The unsolved functions, with those together that an equation or a claim links."""
    group_of = {name: [name] for name in unsolved}
    links = [[name, *bench.plan.callees[name]] for name in unsolved]
    for link in links + [[call.function for call in calls(c.left, c.right)] for c, _ in comparisons]:
        members = [name for name in link if name in group_of]
        for name in members[1:]:
            small, large = sorted((group_of[members[0]], group_of[name]), key=len)
            if small is not large:
                large += small
                group_of.update(dict.fromkeys(small, large))
    return [group for name, group in group_of.items() if group[0] == name]


def _put_bounds(bench: Workbench, group: list[str], comparisons: list[tuple[Comparison, int]]) -> None:
    """Gives each function a table, and those bounds from z3 that pass the checker's test."""
    guards = [first for name in group for first in bench.tables.rights(name).values()]
    wanted = max(closed_forms.last_change(bench, group), *guards) + BOUNDS_TABLE
    try:
        end = bench.writable_end(group, wanted)
    except TooLarge:
        end = min(bench.plan.starts[name] for name in group)
    members = set(group)
    about = [(c, n) for c, n in comparisons if any(call.function in members for call in calls(c.left, c.right))]
    try:
        found = bench.call_tool("z3", partial(bounds.find, bench.tables, group, end, bench.formulas, about))
        for name in group:
            sides = (found.get((name, side)) for side in (bounds.LOWER, bounds.UPPER))
            bench.put(name, end, *(None if p is None else bound_json((p,)) for p in sides))
        if (fault := bench.first_fault(group)) is not None:
            raise PastLimit(f"those from z3 could not be verified at n = {fault}")
    except (PastLimit, TooLarge) as error:
        bench.notes.append(f"No bounds for {', '.join(group)}: {error}.")
        _put_tables_only(bench, group, end)
    for name in group:
        if bench.proof.solutions[name].lower is bench.proof.solutions[name].upper:
            bench.accept_exact(name)


def _put_tables_only(bench: Workbench, group: list[str], end: int) -> None:
    """As much of the tables as the checker can follow. An empty table states nothing, so it always can."""
    while True:
        for name in group:
            bench.put(name, end)
        try:
            fault = bench.first_fault(group)
        except TooLarge:
            fault = min(bench.plan.starts[name] for name in group)
        if fault is None or fault >= end:
            return
        end = fault


def _findings(bench: Workbench, progress: Progress) -> list[list[list[int]] | None]:
    """Where each equation is optimal. Raises BadInput for a self-loop that would lower its function."""
    proof, found = bench.proof, []
    known: dict[tuple[str, int, int | None], list[list[int]] | None] = {}
    proof.restart_budget()
    for index, equation in enumerate(bench.system.equations):
        progress("findings", index, len(bench.system.equations))
        key = equation.function, bench.system_json["equations"][index]["right"], equation.guard
        if key in known:
            found.append(known[key])
            continue
        if is_self_loop(equation) and (n := proof.lowering(index)) is not None:
            raise BadInput(lowers_itself(equation.function, n), equation.place)
        known[key] = _stated(bench, proof.optimal(index))
        found.append(known[key])
    return found


def _stated(bench: Workbench, truth: Truth) -> list[list[int]] | None:
    if least(bench.proof.minus(truth.domain, truth.holds, truth.fails)) is not None:
        return None
    return list(map(list, _shortest(truth.holds)))


_shortest = cache(encoding.shortest)


def _note_roots(bench: Workbench) -> None:
    powers = [power for name in bench.plan.names for power in bench.proof.solutions[name].lower.powers]
    for quadratic in dict.fromkeys(power.roots.polynomial for power in powers if power.roots.degree == 2):
        bench.notes.append(f"The roots of {polynomial.text(quadratic, 'r')} are {_roots_text(quadratic)}.")


def _roots_text(quadratic: Polynomial) -> str:
    """By the usual formula, with small squares taken out of the root."""
    c, b, a = (int(x) for x in polynomial.scale(quadratic, polynomial.denominator(quadratic)))
    radicand, factor = b * b - 4 * a * c, 1
    for root in range(2, 1000):
        while radicand % root**2 == 0 and radicand:
            radicand, factor = radicand // root**2, factor * root
    common = gcd(b, factor, 2 * a)
    middle, factor, below = -b // common, factor // common, 2 * a // common
    above = f"{middle or ''} +- {f'{factor}*' * (factor > 1)}sqrt({radicand})".lstrip()
    return above if below == 1 else f"({above})/{below}"
