"""Solves a system of arrays for every n: iterate, guess the shape, derive closed forms, verify, else go further."""

from collections.abc import Callable
from dataclasses import dataclass

from grammar.arrays.system import ArraySystem
from grammar.errors import PastLimit
from grammar.formula import Formula
from prover.arrays import loops
from prover.arrays.closed_forms import closed_forms, distinct_rows
from prover.arrays.iteration import ArrayTables
from prover.arrays.verification import Optimal, verify
from prover.fitting import PRIME, find_shape

MAX_PERIOD, MAX_DEGREE = 60, 8
# The tables begin with FIRST_LENGTH values, and double. A small system runs uncompiled, so it stops early.
FIRST_LENGTH, MAX_LENGTH, MAX_SMALL_LENGTH = 48, 6144, 96
# The values in the tables of all functions and polynomials, and those of all terms in all equations.
MAX_VALUES, MAX_WORK = 1 << 25, 1 << 33


@dataclass(frozen=True)
class Solution:
    formulas: list[Formula]  # distinct; each begins at the origin, and has its least period and threshold
    formula_of: list[int]  # [function]
    optimal: Optimal


def solve(
    system: ArraySystem, jobs: int, progress: Callable[[str, int, int], None], findings: bool = False
) -> Solution:
    """With `findings` it says where each equation is optimal. Raises PastLimit if it finds no solution."""
    tables = ArrayTables(system)
    degrees = range(max(1, *map(len, system.polynomials)) - 1, MAX_DEGREE + 1)
    # A pass over a large system costs little more for twice the values, which one with growing terms tends to need.
    length = min(
        FIRST_LENGTH * (2 if degrees.start and not loops.is_small(system) else 1),
        max(FIRST_LENGTH, _longest(system)),
    )
    # Past the horizon every equation applies, and no function has a base value.
    last_change = max([int(system.firsts.max()), *(column + 1 for _, column, _ in system.base_values)])
    if last_change >= _longest(system):
        raise PastLimit(
            f"an equation begins, or a base value stands, more than {_longest(system):,} after the start"
        )
    while length <= _longest(system):
        progress("iterating", length, 0)
        tables.extend(length)
        values, formula_of = distinct_rows(tables.values)
        shape = find_shape(values % PRIME, range(1, MAX_PERIOD + 1), degrees, length)
        if shape is not None:
            horizon = max(shape.threshold + int(system.rights.shifts.max(initial=0)), last_change)
            while (horizon := horizon + -horizon % shape.period) + shape.samples <= length:
                result = verify(tables, values, formula_of, shape, horizon, findings, jobs, progress)
                if isinstance(result, Optimal):
                    progress("deriving closed forms", 0, 0)
                    formulas = closed_forms(values, tables.scale, system.origin, shape)
                    return Solution(formulas, formula_of.tolist(), result)
                horizon = result
        length *= 2
    limits = f"a period of at most {MAX_PERIOD} and a degree of at most {MAX_DEGREE}"
    raise PastLimit(f"the first {length // 2:,} values settle no solution by quasi-polynomials with {limits}")


def _longest(system: ArraySystem) -> int:
    if loops.is_small(system):
        return MAX_SMALL_LENGTH
    rows = len(system.starts) + len(system.polynomials)
    return min(MAX_LENGTH, MAX_VALUES // rows, MAX_WORK // system.terms)
