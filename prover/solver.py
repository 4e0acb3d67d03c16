"""Solves a plain system: with the array prover if it has that form, and otherwise with the general one."""

import time
from contextlib import suppress

from checker.verdict import Progress
from grammar.errors import PastLimit
from grammar.large.collector import collected
from grammar.system import System
from prover.large.plan import ColumnPlan
from prover.large.solver import solve_columns
from prover.symbolic import encoding, solver
from prover.symbolic.plan import Plan
from prover.symbolic.solver import Solved


def solve_system(
    system: System, seconds: float, progress: Progress = lambda *_: None, plan: Plan | None = None
) -> Solved:
    """The body of a certificate of format version 1. `seconds` only paces the search."""
    plan, deadline = plan or Plan(system), time.monotonic() + seconds
    with suppress(PastLimit):
        return by_arrays(system, seconds, progress)
    return solver.solve_system(system, deadline - time.monotonic(), progress, plan)


def by_arrays(system: System, seconds: float, progress: Progress = lambda *_: None) -> Solved:
    """Raises PastLimit if the system has another form, or the array prover finds no solution."""
    columns = collected(system)
    found = solve_columns(ColumnPlan(columns, lambda index: system.equations[index].place), seconds, 1, progress)
    body = {
        "kind": "system",
        "system": encoding.system_json(system, columns.equations.names),
        "solutions": found.solutions,
        "optimal": [found.sets[index] for index in found.set_of[columns.equations.body_of].tolist()],
        "helps": found.helps,
        "outcomes": found.outcomes,
    }
    return Solved(body, found.notes, found.on_claims)
