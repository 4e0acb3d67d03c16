"""Substitutes the closed forms into every equation, and finds the optimal equations for every n.

A function is held as a profile: its values below the horizon, then its forward differences on each residue.
Beyond the horizon each slack must be zero for ever or positive for ever. The differences show that at a
glance for nearly all; z3 decides the rest.
"""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from itertools import pairwise
from math import comb
from typing import NamedTuple

import numpy as np

from grammar import polynomial
from grammar.arrays.system import Indices
from grammar.errors import PastLimit
from prover.arrays import loops
from prover.arrays.iteration import ArrayTables
from prover.arrays.loops import Values
from prover.fitting import Shape, differences
from prover.smt import least_negative

# Past this many open slacks, a later horizon is quicker than z3, and spares the checker the same work.
MAX_OPEN = 300
# A thread takes whole functions with about this many equations at a time.
CHUNK = 1 << 16
# The numbers in the profiles of all different calls.
MAX_CELLS = 1 << 27


@dataclass(frozen=True)
class Optimal:
    """Column j is n = origin + j, for j < horizon + period. The last `period` columns repeat for ever.

    The last three fields are empty unless the findings of all equations were asked for.
    """

    horizon: int
    period: int
    equations: Indices  # [function, j]: an optimal equation, additional-color only where no other is; else -1
    sets: list[bytes]  # [set][j], as bits
    set_of: Indices  # [equation]: where it is optimal
    lowering: Indices  # [equation]: the first column where it is below its function, or -1


class _Part(NamedTuple):
    """What one thread found."""

    open_slacks: list[tuple[int, ...]]  # each as its forward differences
    sets: list[bytes]
    lowering: Indices


def verify(
    tables: ArrayTables,
    values: Values,
    formula_of: Indices,
    shape: Shape,
    horizon: int,
    findings: bool,
    jobs: int,
    progress: Callable[[str, int, int], None],
) -> Optimal | int:
    """The optimal equations, or a later horizon to try. `values` has the distinct rows of the tables."""
    system, columns = tables.system, horizon + shape.period
    profiles, profile_of_call = _call_profiles(tables, values, formula_of, shape, horizon)
    forcing = _profiles(tables.forcing, shape, horizon)
    one = _profiles(np.full_like(values[:1], tables.scale), shape, horizon)[0]
    known = loops.Profiles(profiles, profile_of_call, formula_of, forcing, one)
    given = np.ascontiguousarray(tables.given[:, :horizon])
    chosen = np.full((len(formula_of), columns), -1, np.int32)
    most_sums = int(np.diff(system.rights.sum_ends).max())
    # In a small game, z3 decides every additional-color equation as well.
    doubt = loops.is_small(system) and not findings
    loop = loops.ready(loops.verify, system)

    def run(functions: tuple[int, int]) -> _Part | None:
        low, high = functions
        rows = int(system.equation_ends[high] - system.equation_ends[low]) if findings else 0
        optimal, lowering = np.zeros((rows, columns), bool), np.full(rows, -1, np.int32)
        left = np.empty((50 * MAX_OPEN, shape.degree + 1), np.int64)
        found, branches = loops.Findings(chosen, optimal, lowering, left), np.empty((most_sums, len(one)), np.int64)
        settled, count = loop(low, high, system.equations, given, known, branches, doubt, found)
        if not settled:
            return None
        bits = np.packbits(optimal, axis=1)
        sets = bits.view(f"V{bits.shape[1]}").ravel().tolist()
        return _Part(list(map(tuple, left[:count].tolist())), sets, lowering)

    cuts = np.searchsorted(system.equation_ends, np.arange(0, len(system.right_of), CHUNK))
    chunks = list(pairwise(sorted({0, *cuts.tolist(), len(chosen)})))
    later = horizon + max(shape.period, horizon // 4)
    left_open: set[tuple[int, ...]] = set()
    sets: dict[bytes, int] = {}
    set_of, lowering = [], []
    pool = ThreadPoolExecutor(jobs)
    try:
        for (low, _), part in zip(chunks, pool.map(run, chunks), strict=True):
            progress("verifying", low, len(chosen))
            if part is None:
                return later
            new = set(part.open_slacks) - left_open
            left_open |= new
            if len(left_open) > MAX_OPEN or any(
                _fails_soon(steps, (later - horizon) // shape.period) for steps in new
            ):
                return later
            for bits in dict.fromkeys(part.sets):
                sets.setdefault(bits, len(sets))
            set_of.append(np.fromiter(map(sets.__getitem__, part.sets), np.int32))
            lowering.append(part.lowering)
    finally:
        pool.shutdown(cancel_futures=True)
    for steps in sorted(left_open):
        # A slack is whole, so it is positive where it is at least 1.
        t = least_negative(polynomial.subtract(polynomial.from_differences(steps), (int(any(steps)),)))
        if t is not None:
            return max(later, horizon + (t + 1) * shape.period)
    return Optimal(horizon, shape.period, chosen, list(sets), np.concatenate(set_of), np.concatenate(lowering))


def _fails_soon(steps: tuple[int, ...], count: int) -> bool:
    """Whether the slack with these differences, which is not 0 for ever, is at most 0 within so many values."""
    values = (sum(step * comb(t, order) for order, step in enumerate(steps)) for t in range(count))
    return any(steps) and any(value <= 0 for value in values)


def _profiles(values: Values, shape: Shape, horizon: int) -> Values:
    """[row, column]."""
    return np.hstack([values[:, :horizon], differences(values, shape, horizon).reshape(len(values), -1)])


def _call_profiles(
    tables: ArrayTables, values: Values, formula_of: Indices, shape: Shape, horizon: int
) -> tuple[Values, Indices]:
    """The profiles of the rows of `values` and then of the different calls, and each call's index among them."""
    rights = tables.system.rights
    margin = int(rights.shifts.max(initial=0))
    coefficients, coefficient_of = np.unique(rights.coefficients, return_inverse=True)
    sizes = len(values), margin + 1, max(1, len(coefficients))
    codes = np.ravel_multi_index((formula_of[rights.callees], rights.shifts, coefficient_of), sizes)
    distinct, index = np.unique(codes, return_inverse=True)
    if len(distinct) * (horizon + shape.samples) > MAX_CELLS:
        raise PastLimit(f"the tables of all different calls would hold more than {MAX_CELLS:,} numbers")
    rows, shifts, which = np.unravel_index(distinct, sizes)
    padded = np.pad(values, ((0, 0), (margin, 0)))
    windows = np.lib.stride_tricks.sliding_window_view(padded, horizon + shape.samples, axis=1)
    called = windows[rows, margin - shifts] * coefficients[which, None]
    table = np.vstack([values[:, : horizon + shape.samples], called])
    return _profiles(table, shape, horizon), (len(values) + index).astype(np.int32)
