"""From values to a quasi-polynomial, for every prover: guesses its shape, and sums each step with rsolve.

A guess proves nothing.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from math import factorial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from grammar import polynomial
from grammar.polynomial import Polynomial, Rational
from prover.summation import solve_first_order

# Patterns are sought modulo a prime, where numbers do not grow. It is a safe prime, so that no power b^n looks
# periodic.
PRIME = 628_318_530_717_959_639
# A shape must hold on this many periods more than it needs.
SPARE = 2

Exact = NDArray[np.object_]  # whole numbers of any size, or fractions


@dataclass(frozen=True)
class Shape:
    """From the column `threshold` to the end of the table, every row is a polynomial on each residue."""

    period: int
    degree: int
    threshold: int

    @property
    def samples(self) -> int:
        """How many consecutive values determine such a row."""
        return self.period * (self.degree + 1)


def find_shape(images: NDArray[np.int64], periods: Iterable[int], degrees: range, latest: int) -> Shape | None:
    """The first of the periods, then the least degree, with a threshold up to `latest`.

    `images` is [row, n], modulo PRIME.
    """
    for period in periods:
        # The last columns rule most guesses out, before the whole is looked at.
        steps = images[:, -period * (degrees.stop + SPARE) :]
        for degree in range(min(degrees.stop, images.shape[1] // period - SPARE)):
            steps = _steps(steps, period)
            if degree in degrees and not steps[:, -SPARE * period :].any():
                threshold = int(thresholds(images, period, degree).max())
                if threshold <= latest:
                    return Shape(period, degree, threshold)
    return None


def _steps(images: NDArray[np.int64], period: int) -> NDArray[np.int64]:
    return (images[:, period:] - images[:, :-period]) % PRIME


def thresholds(images: NDArray[np.int64], period: int, degree: int) -> NDArray[np.int64]:
    """For each row, the first column from which it is a polynomial of this degree on each residue."""
    for _ in range(degree + 1):
        images = _steps(images, period)
    return np.asarray(((images != 0) * np.arange(1, images.shape[1] + 1)).max(axis=1))


def differences(values: NDArray[Any], shape: Shape, column: int) -> NDArray[Any]:
    """[row, offset, order]: the forward differences, in steps of one period, of the values at column + offset."""
    steps = values[:, column : column + shape.samples].reshape(len(values), shape.degree + 1, shape.period)
    orders = []
    for _ in range(shape.degree + 1):
        orders.append(steps[:, 0])
        steps = steps[:, 1:] - steps[:, :-1]
    return np.stack(orders, axis=-1)


def _by_rsolve(steps: list[int]) -> Polynomial:
    """The polynomial with these forward differences at 0, as the solution of its recurrence."""
    return solve_first_order(steps[0], polynomial.from_differences(steps[1:]))


def quasi_polynomial(values: Sequence[Rational], shape: Shape, first: int) -> tuple[Polynomial, ...]:
    """The polynomial of each residue, for one row. The arguments are those of `numerators`."""
    return polynomials(*numerators(np.array([values], object), shape, first))[0]


def numerators(values: NDArray[Any], shape: Shape, first: int) -> tuple[Exact, int]:
    """[row, n mod period, power of n], and their denominator. The table's columns are n = first, first + 1, ...

    With n = n0 + period * t, each row obeys f(t + 1) = f(t) + g(t) for a polynomial g. The solution is linear in
    f(0) and the differences of g. So it is solved once for each of these, which serves all rows.
    """
    period, degree = shape.period, shape.degree
    in_t = differences(values, shape, shape.threshold).astype(object) @ _solutions(degree)
    n0 = np.array([first + shape.threshold + offset for offset in range(period)], object)
    in_n = np.zeros(in_t.shape, object)
    for power in reversed(range(degree + 1)):  # Horner's rule, with t = (n - n0)/period
        raised = np.roll(in_n, 1, axis=-1)  # times n: the highest power is still 0
        in_n = raised - in_n * n0[:, None]
        in_n[..., 0] += in_t[..., power] * period ** (degree - power)
    return np.roll(in_n, n0[0] % period, axis=1), factorial(degree) * period**degree


def _solutions(degree: int) -> Exact:
    """[order, power of t]: degree! times the f whose only difference other than 0 is a 1 of that order."""
    units = np.eye(degree + 1, dtype=int).tolist()
    rows = [polynomial.scale(p, factorial(degree)) for p in map(_by_rsolve, units)]
    return np.array([[*row, *[0] * (degree + 1 - len(row))] for row in rows], object)


def polynomials(above: Exact, below: int) -> list[tuple[Polynomial, ...]]:
    """For each row of `numerators`, a polynomial for each residue."""
    fractions = {c: polynomial.simplest(Fraction(c, below)) for c in set(above.ravel().tolist())}
    return [tuple(polynomial.make(map(fractions.__getitem__, p)) for p in row) for row in above.tolist()]
