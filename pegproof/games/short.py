"""Picks an optimal strategy from a solved game, with few states, and writes the fields of its short certificate."""

from typing import Any

import numpy as np

from checker.verdict import Progress
from generator.consistent.exploring import Queue
from generator.rules.isomorphism import canonical_key
from generator.rules.patterns import Pattern
from generator.rules.questions import consistent_questions
from pegproof.games.writer import proof_fields, question_codes, theorem_fields
from prover.arrays.acyclic import AcyclicSolution
from prover.arrays.acyclic_loops import Array
from prover.arrays.closed_forms import closed_forms, distinct_rows
from prover.fitting import Shape


def short_body(queue: Queue, solution: AcyclicSolution, progress: Progress) -> dict[str, Any]:
    """It lists the states that the strategy reaches, each with a best question for every m."""
    grid, tables = solution.grid, solution.tables
    reached, seen = [0], {0}
    listed: dict[object, int] = {}  # by nauty's key, since the queue may hold a state twice
    patterns: list[Pattern] = []
    asked: list[Array] = []
    for done, state in enumerate(reached):
        progress("choosing a strategy; states", done, len(reached))
        pattern = queue.pattern(state)
        if listed.setdefault(canonical_key(pattern), state) != state:
            continue
        children = solution.callees(state)
        chosen = _chosen(solution.optimal(state), [len(set(called) - seen) for called in children])
        for equation in np.unique(chosen[chosen >= 0]):
            reached += (new := sorted(set(children[equation]) - seen))
            seen.update(new)
        patterns.append(pattern)
        codes = question_codes(consistent_questions(queue.game, pattern))
        asked.append(np.where(chosen < 0, -1, codes[chosen]))
    progress("deriving closed forms", 0, 0)
    values, formula_of = distinct_rows(tables.values[tables.row_of[list(listed.values())]])
    formulas = closed_forms(values, 1, 0, Shape(grid.period, grid.degree, grid.horizon))
    return {
        **theorem_fields(queue.game, solution.system.maximum, {"consistent": formulas[0]}),
        **proof_fields(patterns, grid.horizon, formulas, formula_of.tolist(), np.array(asked)),
    }


def _chosen(optimal: Array, new_children: list[int]) -> Array:
    """[m]: one of the equations that are optimal[equation, m], or -1.

    It takes the equation that serves the most m that are left, and of those the one with the fewest new children.
    """
    chosen, left = np.full(optimal.shape[1], -1), optimal.any(axis=0)
    while left.any():
        best = np.lexsort((new_children, -(optimal & left).sum(axis=1)))[0]
        chosen[optimal[best] & left] = best
        left &= ~optimal[best]
    return chosen
