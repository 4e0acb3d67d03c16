"""Guesses a quasi-polynomial, or a linear recurrence, from a function's last values. A guess proves nothing."""

from fractions import Fraction
from math import isqrt

import numpy as np

from checker.system.interface import MAX_DEGREE, MAX_PERIOD
from grammar import polynomial
from grammar.number_set import least_period
from grammar.polynomial import Polynomial, Rational
from prover import fitting

MAX_ORDER = 96
# A recurrence is sought modulo this prime, which has room to recover fractions.
_LARGE_PRIME = 2**2203 - 1


def quasi_polynomial(values: list[Rational], stop: int, likely: int = 1) -> tuple[Polynomial, ...] | None:
    """One polynomial for each residue of the least period that fits all the values, which end before `stop`.

    The `likely` period is tried first.
    """
    images = np.array([_images(values, fitting.PRIME)], np.int64)
    periods = dict.fromkeys([likely, *range(1, min(MAX_PERIOD, len(values) // 3) + 1)])
    if (shape := fitting.find_shape(images, periods, range(MAX_DEGREE + 1), 0)) is None:
        return None
    found = fitting.quasi_polynomial(values[: shape.samples], shape, stop - len(values))
    return found[: least_period(found)]


def _images(values: list[Rational], prime: int) -> list[int]:
    return [v.numerator * pow(v.denominator % prime or 1, -1, prime) % prime for v in values]


def characteristic_polynomial(values: list[Rational]) -> Polynomial | None:
    """That of the shortest linear recurrence of the last values, by the method of Berlekamp and Massey."""
    prime = _LARGE_PRIME
    images = _images(values[-2 * MAX_ORDER - 4 :], prime)
    current, previous, order, gap, inverse = [1], [1], 0, 1, 1
    for i in range(len(images)):
        error = sum(c * images[i - j] for j, c in enumerate(current[: order + 1])) % prime
        if error:
            factor = error * inverse % prime
            mended = current + [0] * (len(previous) + gap - len(current))
            for j, c in enumerate(previous, gap):
                mended[j] = (mended[j] - factor * c) % prime
            if 2 * order <= i:
                previous, order, gap, inverse = current, i + 1 - order, 0, pow(error, -1, prime)
            current = mended
        gap += 1
    if 2 * order + 4 > len(images):
        return None
    return polynomial.make(_fraction(c, prime) for c in reversed(polynomial.make(current)))


def _fraction(image: Rational, prime: int) -> Fraction:
    """The fraction with a small numerator and denominator that has this image, by Euclid's algorithm."""
    a, b, s, t, small = prime, int(image), 0, 1, isqrt(prime // 2)
    while b > small:
        a, b, s, t = b, a % b, t, s - a // b * t
    return Fraction(b, t)
