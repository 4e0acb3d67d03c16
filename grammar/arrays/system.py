"""A system of millions of equations, held as arrays. It is how a game or a file reaches the array prover."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from grammar.polynomial import Polynomial, Rational

Indices = NDArray[np.int32]

_RIGHTS_AT_ONCE = 1 << 16


class Rights(NamedTuple):
    """Right sides. Each is the maximum of one or more sums, and a sum is a polynomial, a constant and calls.

    An array of ends begins with 0, and gives item i the entries from `ends[i]` up to `ends[i + 1]`.
    """

    sum_ends: Indices  # [right + 1]: into `sums`
    sums: Indices  # [entry]: a sum
    forcings: Indices  # [sum]: a polynomial
    constants: Indices  # [sum]
    call_ends: Indices  # [sum + 1]: into `calls`
    calls: Indices  # [entry]: a call
    callees: Indices  # [call]: it is coefficient * callee(n - shift)
    shifts: Indices  # [call], none negative
    coefficients: Indices  # [call]


class Equations(NamedTuple):
    """The arrays of an `ArraySystem`, as compiled loops take them."""

    rights: Rights
    ends: Indices
    right_of: Indices
    firsts: NDArray[np.int16]
    usable: NDArray[np.bool_]
    additional: NDArray[np.bool_]
    starts: Indices


@dataclass(frozen=True)
class ArraySystem:
    """Functions of n. From its start on, each is its base value, or else the least of its equations that apply.

    Starts and first n count from `origin`. A call below its function's start is 0.
    """

    origin: int
    polynomials: tuple[Polynomial, ...]
    rights: Rights
    starts: Indices  # [function]
    base_values: tuple[tuple[int, int, Rational], ...]  # function, n - origin, value
    equation_ends: Indices  # [function + 1]
    right_of: Indices  # [equation]
    firsts: NDArray[np.int16]  # [equation]: it applies from here on, if it is usable
    usable: NDArray[np.bool_]  # [equation]: it does not call its own function at the same n
    additional: NDArray[np.bool_]  # [equation]: it is an additional-color equation

    @property
    def equations(self) -> Equations:
        arrays = self.equation_ends, self.right_of, self.firsts, self.usable, self.additional, self.starts
        return Equations(self.rights, *arrays)

    @cached_property
    def terms(self) -> int:
        """The sums and the calls in all equations together."""
        rights, total = self.rights, 0
        in_sum, uses = np.diff(rights.call_ends) + 1, np.zeros(len(rights.sum_ends) - 1, np.int32)
        np.add.at(uses, self.right_of, np.int32(1))
        for low in range(0, len(uses), _RIGHTS_AT_ONCE):  # all at once would double the memory of a game
            ends = rights.sum_ends[low : low + _RIGHTS_AT_ONCE + 1]
            in_right = np.add.reduceat(in_sum.take(rights.sums[ends[0] : ends[-1]]), ends[:-1] - ends[0])
            total += int(in_right.astype(np.int64) @ uses[low : low + _RIGHTS_AT_ONCE])
        return total


def ends_of(lengths: NDArray[np.integer]) -> Indices:
    return np.concatenate([[0], np.cumsum(lengths)]).astype(np.int32)


def entries_of(ends: Indices, items: NDArray[np.integer]) -> tuple[NDArray[np.int64], Indices]:
    """The entries of these items, one item after the other, and the ends of the items among them."""
    lengths = ends[items + 1] - ends[items]
    new_ends = ends_of(lengths)
    return np.arange(new_ends[-1]) + (ends[items] - new_ends[:-1]).repeat(lengths), new_ends
