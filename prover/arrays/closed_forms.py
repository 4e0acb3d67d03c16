"""From the tables of all functions to their formulas."""

from fractions import Fraction

import numpy as np

from grammar import polynomial
from grammar.arrays.system import Indices
from grammar.errors import PastLimit
from grammar.formula import Formula
from prover import fitting
from prover.arrays.iteration import Values
from prover.fitting import Shape


def distinct_rows(values: Values) -> tuple[Values, Indices]:
    """The distinct rows in the order of their first appearance, and each row's index among them."""
    seen: dict[bytes, int] = {}
    index = np.array([seen.setdefault(row.tobytes(), len(seen)) for row in values], np.int32)
    return values[np.unique(index, return_index=True)[1]], index


def closed_forms(values: Values, scale: int, origin: int, shape: Shape) -> list[Formula]:
    """Each row over `scale`, as a formula from n = origin on with its least period and threshold."""
    above, below = fitting.numerators(values, shape, origin)
    columns = np.arange(shape.threshold, shape.threshold + shape.samples)
    fitted = np.zeros((len(values), len(columns)), object)
    for power in reversed(range(shape.degree + 1)):
        fitted = fitted * (origin + columns).astype(object) + above[:, (origin + columns) % shape.period, power]
    if (fitted != values[:, columns].astype(object) * below).any():
        raise PastLimit("a closed form does not give back the values that it came from")
    thresholds = fitting.thresholds(values % fitting.PRIME, shape.period, shape.degree)
    formulas = []
    for row, threshold, tails in zip(values, thresholds, fitting.polynomials(above, below * scale), strict=True):
        table = row[:threshold].tolist()
        if scale > 1:
            table = [polynomial.simplest(Fraction(value, scale)) for value in table]
        formulas.append(Formula(origin, tuple(table), tails).with_least_period())
    return formulas
