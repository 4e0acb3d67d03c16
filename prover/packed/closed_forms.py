"""From tables of values to formulas: guesses period, degree and threshold, and sums each step with rsolve."""

from dataclasses import dataclass
from fractions import Fraction
from math import factorial

import numpy as np

from grammar import polynomial
from grammar.errors import PastLimit
from grammar.formula import Formula
from prover.packed.iteration import Indices, Values
from prover.summation import solve_first_order

MAX_PERIOD, MAX_DEGREE = 12, 8


@dataclass(frozen=True)
class Shape:
    """From `threshold` to the end of the tables, every function is a polynomial on each residue."""

    period: int
    degree: int
    threshold: int

    @property
    def samples(self) -> int:
        """How many consecutive values determine such a function."""
        return self.period * (self.degree + 1)


def distinct_rows(values: Values) -> tuple[Values, Indices]:
    """The distinct rows in the order of their first appearance, and each row's index among them."""
    seen: dict[bytes, int] = {}
    index = np.array([seen.setdefault(row.tobytes(), len(seen)) for row in values], np.int32)
    return values[np.unique(index, return_index=True)[1]], index


def find_shape(values: Values, least_degree: int) -> Shape | None:
    """The shape with the least period, then degree, that holds on two periods more than it needs."""
    length = values.shape[1]
    for period in range(1, MAX_PERIOD + 1):
        steps = values
        for degree in range(MAX_DEGREE + 1):
            steps = steps[:, period:] - steps[:, :-period]
            threshold = int(np.flatnonzero(steps.any(axis=0)).max(initial=-1)) + 1
            shape = Shape(period, degree, threshold)
            if degree >= least_degree and threshold + shape.samples + 2 * period <= length:
                return shape
    return None


def differences(values: Values, shape: Shape, first: int) -> Values:
    """[..., order]: the forward differences of the values at first, first + period, ..."""
    samples = values[..., first : first + shape.samples : shape.period]
    return np.stack([np.diff(samples, order)[..., 0] for order in range(shape.degree + 1)], axis=-1)


def closed_forms(values: Values, shape: Shape) -> list[Formula]:
    """With m = first + period*t, each function obeys f(t + 1) = f(t) + g(t) for a polynomial g.

    The solution is linear in f(0) and the differences of g. So rsolve's answer is worked out once for each
    of these, and one product of integer matrices then serves all functions.
    """
    period, length = shape.period, values.shape[1]
    units = np.eye(shape.degree + 1, dtype=int).tolist()
    solved = [solve_first_order(unit[0], polynomial.from_differences(unit[1:])) for unit in units]
    below = factorial(shape.degree) * period**shape.degree
    numerators = np.empty((len(values), period, shape.degree + 1), object)
    fits = np.empty(values.shape, bool)
    for first in range(shape.threshold, shape.threshold + period):
        in_m = (polynomial.substitute(p, Fraction(1, period), Fraction(-first, period)) for p in solved)
        basis = [[*polynomial.scale(p, below), *[0] * (shape.degree + 1 - len(p))] for p in in_m]
        residue = first % period
        numerators[:, residue] = differences(values, shape, first).astype(object) @ np.array(basis, object)
        powers = np.array([[m**k for m in range(residue, length, period)] for k in range(shape.degree + 1)], object)
        fits[:, residue::period] = (
            numerators[:, residue] @ powers == values[:, residue::period].astype(object) * below
        )
    if not fits[:, shape.threshold :].all():
        raise PastLimit("a closed form does not give back the values that it came from")
    thresholds = (~fits * np.arange(1, length + 1)).max(axis=1)
    fractions = {c: polynomial.simplest(Fraction(c, below)) for c in set(numerators.flat)}
    return [
        Formula(
            0, tuple(row[:threshold].tolist()), tuple(polynomial.make(map(fractions.__getitem__, p)) for p in ps)
        ).with_least_period()
        for row, threshold, ps in zip(values, thresholds, numerators.tolist(), strict=True)
    ]
