"""Solves functions that call each other: iterate, guess, verify, and on a failure iterate to where it failed."""

from functools import partial
from itertools import count
from math import lcm

from checker.system.interface import MAX_PERIOD, Power, closed_form
from grammar.errors import PastLimit
from grammar.polynomial import Polynomial
from prover.symbolic import exponentials, fitting, iteration
from prover.symbolic.workbench import Workbench, bound_json

# How far iteration goes past the last known change. A guess must fit the second half of that stretch.
FIRST_MARGIN, LAST_MARGIN = 48, 48 << 9
MAX_JUMPS = 40
# The first stretch holds so many times the likely period.
LIKELY_PERIODS = 10
LONG_PERIOD = 12


def solve_component(bench: Workbench, component: tuple[str, ...]) -> None:
    """Accepts a closed form for each of the functions, or raises PastLimit with the reason why not."""
    anchor, likely, jumps = last_change(bench, component), _likely_period(bench, component), 0
    margin = next(m for m in (FIRST_MARGIN << i for i in count()) if m >= LIKELY_PERIODS * likely)
    start = min(bench.plan.starts[name] for name in component)
    # Its callers may rely on a function's polynomial bounds, and could not be verified against powers instead.
    periodic: set[Polynomial] | None = None if component[0] in bench.solutions else set()
    while True:
        bench.proof.restart_budget()
        end = bench.tables.extend(component, anchor + margin)
        fault = None
        if all(_put_guess(bench, name, end, margin // 2, likely, periodic) for name in component):
            fault = bench.first_fault(component)
            if fault is None:
                break
            if fault - start >= iteration.MAX_TABLE:
                limit = f"the limit of {iteration.MAX_TABLE:,} values"
                raise PastLimit(f"the formula that fits its first values fails at n = {fault}, past {limit}")
            if fault < end:
                raise PastLimit(f"the formula that fits its values could not be verified at n = {fault}")
        if end < anchor + margin:
            raise PastLimit(f"no formula was verified, and iteration meets its limits at n = {end}")
        if bench.in_a_hurry():
            raise PastLimit(f"the search ran out of time at n = {end}")
        if fault is not None and fault > end + margin and jumps < MAX_JUMPS:
            anchor, jumps = fault, jumps + 1
        elif margin == LAST_MARGIN:
            raise PastLimit(f"no formula within the limits on period and order was verified up to n = {end}")
        margin = min(2 * margin, LAST_MARGIN)
    for name in component:
        bench.accept_exact(name)


def _likely_period(bench: Workbench, component: tuple[str, ...]) -> int:
    """That of the functions which they call, or how far one of them looks back at itself, if that is long."""
    callees = [(name, *pair) for name in component for pair in bench.plan.callees[name].items()]
    periods = [bench.formulas[callee].period for _, callee, _ in callees if callee in bench.formulas]
    period = lcm(*periods, *(shift for name, callee, shift in callees if callee == name))
    return period if LONG_PERIOD <= period <= MAX_PERIOD else 1


def last_change(bench: Workbench, names: tuple[str, ...] | list[str]) -> int:
    """The n after which these functions have no base value, and those that they call follow their formulas."""
    plan = bench.plan
    changes = [n for name in names for n in (plan.starts[name], *plan.base_values[name])]
    for name in names:
        changes.append(min(bench.tables.rights(name).values()))
        for callee, shift in plan.callees[name].items():
            if bench.is_exact(callee):
                changes.append(bench.proof.solutions[callee].lower.threshold + shift)
    return max(changes)


def _put_guess(
    bench: Workbench, name: str, end: int, width: int, likely: int, periodic: set[Polynomial] | None
) -> bool:
    """`periodic` collects recurrences with no exponential term, for sympy to see once. None rules powers out."""
    start = bench.plan.starts[name]
    table = bench.tables.values[name][: max(0, end - start)]
    last = table[len(table) - min(width, 3 * len(table) // 4) :]
    powers: tuple[Power, ...] = ()
    polynomials = fitting.quasi_polynomial(last, end, likely)
    if polynomials is None:
        if periodic is None:
            return False
        characteristic = fitting.characteristic_polynomial(last)
        if characteristic is None or characteristic in periodic:
            return False
        powers = bench.call_tool("sympy", partial(exponentials.powers, characteristic, last, end))
        if not powers:
            periodic.update([characteristic] if end - len(last) >= 0 else [])
            return False
    # A sum over several roots is defined from n = 0 on.
    floor = max(start, 0) if any(power.roots.degree > 1 for power in powers) else start
    exponential = closed_form(floor, 1, [()], powers)
    if polynomials is None:
        rest = [table[n - start] - exponential(n) for n in range(max(floor, end - len(last)), end)]
        if (polynomials := fitting.quasi_polynomial(rest, end)) is None:
            return False
    bound = bound_json(polynomials, powers)
    guess = closed_form(floor, bound["denominator"], bound["polynomials"], powers)
    threshold = end
    while threshold > floor and table[threshold - 1 - start] == guess(threshold - 1):
        threshold -= 1
    if threshold == end:
        return False
    bench.put(name, threshold, bound, bound)
    return True
