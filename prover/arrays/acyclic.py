"""Solves a system too large for an `ArraySystem`, if its only cycles are functions that call themselves.

Callees go first, so one pass over the equations tabulates each function and verifies its shape. Equal tables are
stored once.
"""

from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass
from itertools import islice

import numpy as np

from grammar import polynomial
from grammar.errors import PastLimit
from grammar.polynomial import Polynomial
from prover.arrays import acyclic_loops as loops
from prover.arrays.acyclic_loops import AcyclicSystem, Array, Grid, Tables

MAX_HORIZON = 1000
# The values in all distinct tables.
MAX_CELLS = 1 << 29
# A thread takes so many functions at a time.
CHUNK = 2048


@dataclass(frozen=True)
class AcyclicSolution:
    """Function f at n is `values[row_of[f], n]`, for n < horizon + period * (degree + 1).

    On each residue it is a polynomial from n = horizon - lead on. From the horizon on, each slack is on each
    residue identically 0, or positive for ever. In a maximum, one term leads there.
    """

    system: AcyclicSystem
    grid: Grid
    tables: Tables

    def optimal(self, function: int) -> Array:
        """[its equation, n < horizon + period]: whether the equation applies and attains the function."""
        count = self.system.equation_ends[function + 1] - self.system.equation_ends[function]
        rights, own = np.empty((count, self.grid.length), np.int64), np.empty(self.grid.length, np.int64)
        loops.tabulate(self.system, self.tables, function, rights, own)
        attains: Array = (rights == own)[:, : self.grid.horizon + self.grid.period]
        return attains

    def callees(self, function: int) -> list[list[int]]:
        """[its equation]: the functions that it calls."""
        system = self.system
        counts = system.counts[system.equation_ends[function] : system.equation_ends[function + 1]].tolist()
        called = iter(system.callees[system.call_ends[function] : system.call_ends[function + 1]].tolist())
        return [list(islice(called, count)) for count in counts]


def solve(
    system: AcyclicSystem,
    polynomials: list[Polynomial],
    period: int,
    degree: int,
    jobs: int,
    progress: Callable[[str, int, int], None],
) -> AcyclicSolution:
    """Tries ever later horizons with this period and degree. A system of maxima must have the degree 1."""
    progress("ordering the functions", 0, 0)
    heights = loops.heights(system.call_ends, system.callees)
    if len(heights) == 0:
        raise PastLimit("the functions call each other in a cycle")
    order = heights.argsort(kind="stable")
    levels = np.split(order, np.cumsum(np.bincount(heights))[:-1])
    # A horizon that is too early tends to fail only at the last functions, so the first is generous.
    horizon = period * period
    while (horizon := horizon + -horizon % period) <= MAX_HORIZON:
        grid = Grid(horizon, period, degree, int(system.shifts.max()), horizon + period * (degree + 1))
        attempt = _Attempt(system, polynomials, grid)
        for done in attempt.run(levels, jobs):
            progress(f"solving with the horizon {horizon}", done, len(order))
        if attempt.settled:
            return AcyclicSolution(
                system, grid, attempt.tables._replace(values=attempt.tables.values[: attempt.rows])
            )
        horizon += max(period, horizon // 2)
    raise PastLimit(f"no horizon up to {MAX_HORIZON} settles a solution of period {period} and degree {degree}")


class _Attempt:
    """One pass with one horizon. The functions of a level call only those of lower ones, and themselves."""

    def __init__(self, system: AcyclicSystem, polynomials: list[Polynomial], grid: Grid) -> None:
        self._system, self._grid = system, grid
        forcing = [[polynomial.value(p, n) for n in range(grid.length)] for p in polynomials]
        if max(map(max, forcing)) >= loops.LARGEST:
            raise PastLimit("a polynomial is too large for the prover's integers")
        functions = len(system.polynomial_of)
        room = min(functions, MAX_CELLS // grid.length)  # untouched pages cost nothing
        values, constant_of = np.empty((room, grid.length), np.int64), np.empty(room, np.int64)
        self.tables = Tables(np.array(forcing, np.int64), values, constant_of, np.empty(functions, np.int32))
        self._slots = np.zeros(2 << room.bit_length(), np.int32)
        self._most_equations = int(np.diff(system.equation_ends).max())
        self.rows, self.settled = 0, False

    def run(self, levels: list[Array], jobs: int) -> Iterator[int]:
        """Counts the functions that are done. It ends early at one that this horizon does not settle."""
        running: deque[tuple[Array, Future[tuple[bool, Array, Array]]]] = deque()
        pool, done = ThreadPoolExecutor(jobs), 0
        try:
            for level in levels:
                waiting = deque(level[low : low + CHUNK] for low in range(0, len(level), CHUNK))
                while waiting or running:
                    while waiting and len(running) <= jobs:
                        chunk = waiting.popleft()
                        running.append((chunk, pool.submit(self._tabulated, chunk)))
                    chunk, future = running.popleft()
                    settled, values, hashes = future.result()
                    if not settled:
                        return
                    self._store(chunk, values, hashes)
                    done += len(chunk)
                    yield done
            self.settled = True
        finally:
            pool.shutdown(cancel_futures=True)

    def _tabulated(self, functions: Array) -> tuple[bool, Array, Array]:
        values, hashes = np.empty((len(functions), self._grid.length), np.int64), np.empty(len(functions), np.int64)
        rights = np.empty((self._most_equations, self._grid.length), np.int64)
        settled = loops.settle(self._system, self.tables, self._grid, functions, rights, values, hashes)
        if settled and values.max() >= loops.LARGEST:
            raise PastLimit("a value is too large for the prover's integers")
        return settled, values, hashes

    def _store(self, functions: Array, values: Array, hashes: Array) -> None:
        if self.rows + len(functions) > len(self.tables.values):
            raise PastLimit(f"the distinct tables would hold more than {MAX_CELLS:,} values")
        self.rows = loops.store(self.tables, self._slots, self.rows, functions, values, hashes)
