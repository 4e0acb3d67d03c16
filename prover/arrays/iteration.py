"""The first values of every function of a system of arrays, by exact iteration."""

from math import lcm

import numpy as np

from grammar import polynomial
from grammar.arrays.system import ArraySystem, Indices
from grammar.errors import PastLimit
from prover.arrays import loops
from prover.arrays.loops import LARGEST, Values

__all__ = ["ArrayTables", "Values", "same_n_cycle"]

# Values, polynomials and constants stay below LARGEST, and the coefficients of one sum add up to less than
# MAX_WEIGHT in size. So a slack stays below 2^53, and its differences of order 8 within 64 bits.
MAX_WEIGHT = 1 << 12
_TOO_LARGE = "is too large for the prover's integers"


class ArrayTables:
    """`values[f, j]` is function f at n = origin + j, times `scale` to make it whole. It is 0 below its start."""

    def __init__(self, system: ArraySystem) -> None:
        self.system = system
        bases = [value for _, _, value in system.base_values]
        self.scale = lcm(polynomial.denominator(*system.polynomials), *(value.denominator for value in bases))
        rights = system.rights
        constant = max(1, int(rights.constants.max()), -int(rights.constants.min()))
        if max([constant, *bases, *(-value for value in bases)]) * self.scale >= LARGEST:
            raise PastLimit(f"a number {_TOO_LARGE}")
        weight = int(np.abs(rights.coefficients).max(initial=0)) * int(np.diff(rights.call_ends).max())
        if weight >= MAX_WEIGHT:
            raise PastLimit(f"a coefficient {_TOO_LARGE}")
        self._order, self._block = _order(system)
        self.values = np.zeros((len(system.starts), 0), np.int64)
        self.given = np.zeros(self.values.shape, bool)  # [function, j]: it is a base value
        self.forcing = np.zeros((len(system.polynomials), 0), np.int64)  # [polynomial, j], times `scale` too

    def extend(self, length: int) -> None:
        system, done, margin = self.system, self.values.shape[1], int(self.system.rights.shifts.max(initial=0))
        padded = np.pad(self.values, ((0, 0), (margin, length - done)))
        given = np.zeros((len(padded), length), bool)
        for function, column, value in system.base_values:
            if column < length:
                padded[function, margin + column], given[function, column] = int(value * self.scale), True
        forcing = self._forcing(done, length)
        iterate = loops.ready(loops.iterate, system)
        if not iterate(system.equations, self._order, self._block, forcing, self.scale, given, padded):
            raise PastLimit(f"a value {_TOO_LARGE}")
        self.values, self.given, self.forcing = padded[:, margin:], given, np.hstack([self.forcing, forcing])

    def _forcing(self, done: int, length: int) -> Values:
        numbers = np.arange(self.system.origin + done, self.system.origin + length)
        whole = [polynomial.scale(p, self.scale) for p in self.system.polynomials]
        farthest, orders = max(1, int(np.abs(numbers).max())), max(map(len, whole))
        if any(polynomial.value(tuple(max(c, -c) for c in p), farthest) >= LARGEST for p in whole):
            raise PastLimit(f"a polynomial {_TOO_LARGE}")
        coefficients = np.array([[*p, *[0] * (orders - len(p))] for p in whole], np.int64)
        table = np.zeros((len(whole), len(numbers)), np.int64)
        for power in reversed(range(orders)):
            table = table * numbers + coefficients[:, power, None]
        return table


def same_n_cycle(system: ArraySystem) -> list[int]:
    """Functions that each need the next at the same n, and the last the first, if there are such."""
    order, cycle = _callees_first(system, True)
    return list(map(int, order[:cycle]))


def _order(system: ArraySystem) -> tuple[Indices, int]:
    """The functions with callees first, and how many are iterated together: one, or all if there is a cycle."""
    for same_n in False, True:
        order, cycle = _callees_first(system, same_n)
        if not cycle:
            return order, len(order) if same_n else 1
    raise PastLimit("the functions call each other in a cycle at the same n")


def _callees_first(system: ArraySystem, same_n: bool) -> tuple[Indices, int]:
    count = len(system.starts)
    order, callee_ends = np.empty(count, np.int32), np.zeros(count + 1, np.int32)
    # It has room for each pair of functions, or each call of each equation. Untouched pages cost nothing.
    callees = np.empty(min(count * count, system.terms), np.int32)
    loops.ready(loops.find_callees, system)(system.equations, same_n, callee_ends, callees)
    return order, loops.ready(loops.callees_first, system)(callee_ends, callees, order)
