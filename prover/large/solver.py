"""Solves a system in columns with the array prover: closed forms, findings and claims."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from checker.verdict import Progress
from grammar import polynomial
from grammar.arrays.system import Indices
from grammar.errors import BadInput
from grammar.formula import Formula, rational_json
from grammar.number_set import least_period
from grammar.polynomial import Rational
from grammar.system import Comparison, Expression, System
from prover.arrays import solve
from prover.arrays.verification import Optimal
from prover.large.plan import ColumnPlan
from prover.symbolic import claims
from prover.symbolic.plan import Plan, calls, lowers_itself
from prover.symbolic.workbench import Json, Workbench, bound_json

Rows = list[list[int]]  # a set, as a certificate writes it


@dataclass(frozen=True)
class Found:
    """The fields of a certificate, but for the system. From `horizon` on every finding is periodic."""

    horizon: int
    solutions: list[Json]
    sets: list[Rows]
    set_of: Indices  # [body]: where it is optimal
    helps: list[Rows]
    outcomes: list[Json]
    notes: tuple[str, ...]
    on_claims: dict[int, str]


def solve_columns(plan: ColumnPlan, seconds: float, jobs: int, progress: Progress) -> Found:
    """Raises PastLimit if the array prover finds no solution. `seconds` paces z3 on the claims."""
    columns, arrays = plan.system.equations, plan.arrays
    bench = _claims_bench(plan, seconds)
    solution = solve(arrays, jobs, progress, findings=True)
    optimal = solution.optimal
    _refuse_lowering(plan, optimal)
    progress("findings", 0, 0)
    formulas = {
        name: _from(solution.formulas[index], start)
        for name, index, start in zip(columns.names, solution.formula_of, plan.starts.tolist(), strict=True)
    }
    bounds = [bound_json(formula.polynomials) for formula in solution.formulas]
    solutions = {
        name: {"start": f.start, "table": list(map(rational_json, f.table)), "lower": bounds[i], "upper": bounds[i]}
        for (name, f), i in zip(formulas.items(), solution.formula_of, strict=True)
    }
    width = optimal.horizon + optimal.period
    flags = [np.unpackbits(np.frombuffer(bits, np.uint8), count=width) for bits in optimal.sets]
    set_of = np.empty_like(optimal.set_of)
    set_of[plan.bodies] = optimal.set_of
    helps = (optimal.equations >= 0) & arrays.additional[optimal.equations]  # [function, column]
    progress("claims", 0, 0)
    for name in bench.plan.names:
        bench.restore(name, solutions[name])
        bench.accept_exact(name)
    never_helps = _never_helps(plan, helps, formulas)
    outcomes = [
        claims.outcome(bench, index) if isinstance(claim, Comparison) else never_helps
        for index, claim in enumerate(plan.system.frame.claims)
    ]
    # The checker wants a counterexample to `additional never helps` before the horizon.
    periodic_help = helps.any() and not helps[:, : optimal.horizon].any()
    return Found(
        arrays.origin + optimal.horizon + optimal.period * bool(periodic_help),
        list(solutions.values()),
        [_rows(row, arrays.origin, optimal.period) for row in flags],
        set_of,
        [_rows(row, arrays.origin, optimal.period) for row in helps],
        outcomes,
        tuple(bench.notes),
        bench.on_claims,
    )


def _claims_bench(plan: ColumnPlan, seconds: float) -> Workbench:
    """A comparison needs only solutions, so the general prover decides it. Raises BadInput for its guard."""
    frame = plan.system.frame
    comparisons = [claim for claim in frame.claims if isinstance(claim, Comparison)]
    called = (call.function for claim in comparisons for call in calls(claim.left, claim.right))
    system = plan.with_stand_ins(System((), (), frame.claims, variable=frame.variable), called)
    bench = Workbench(system, Plan(system), seconds)
    for claim in comparisons:
        claims.first_n(bench, claim)
    return bench


def _refuse_lowering(plan: ColumnPlan, optimal: Optimal) -> None:
    columns = plan.system.equations
    lowering = np.empty_like(optimal.lowering)
    lowering[plan.bodies] = optimal.lowering
    for index in np.flatnonzero(lowering[columns.body_of] >= 0)[:1].tolist():
        n = plan.arrays.origin + int(lowering[columns.body_of[index]])
        raise BadInput(lowers_itself(columns[index].function, n), plan.place(index))


def _from(formula: Formula, start: int) -> Formula:
    return replace(formula, start=start, table=formula.table[start - formula.start :])


def _rows(flags: NDArray[Any], origin: int, period: int) -> Rows:
    """The set with origin + j in it where `flags[j]`, with its least period. The last `period` flags repeat."""
    if not flags.any():
        return [[]]
    rows: Rows = [[] for _ in range(least_period(flags[-period:].tolist()))]
    for n, flag in enumerate(flags.tolist(), origin):
        if flag != len(rows[n % len(rows)]) % 2:
            rows[n % len(rows)].append(n)
    return rows


def _never_helps(plan: ColumnPlan, helps: NDArray[np.bool_], formulas: dict[str, Formula]) -> Json:
    """The outcome of that claim."""
    if not helps.any():
        return {"verdict": "proved", "from": None, "counterexample": None}
    columns = plan.system.equations
    column, function = np.argwhere(helps.T)[0].tolist()
    n, name, arrays = plan.arrays.origin + column, columns.names[function], plan.arrays
    own = slice(*arrays.equation_ends[function : function + 2])
    rivals = arrays.right_of[own][arrays.usable[own] & ~arrays.additional[own] & (arrays.firsts[own] <= column)]
    best = min((_value(columns.right(right), formulas, n) for right in rivals.tolist()), default=None)
    sides = {"left": rational_json(formulas[name](n)), "right": None if best is None else rational_json(best)}
    return {
        "verdict": "refuted",
        "from": None,
        "counterexample": {"n": n, "least": True, "function": name, **sides},
    }


def _value(right: Expression, formulas: dict[str, Formula], n: int) -> Rational:
    return max(
        sum(call.coefficient * formulas[call.function](n - call.shift) for call in branch.calls)
        + sum(polynomial.value(p, n) for _, p in branch.forcing)
        for branch in right
    )
