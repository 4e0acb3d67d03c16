"""Lemmas S2 to S4: the signs of a sum at all later n of one residue class, from its last few values there."""

from fractions import Fraction
from itertools import pairwise
from math import comb, lcm
from typing import NamedTuple

from checker.budget import FRACTION, Budget
from checker.formulas import Rational, differences, sign_changes
from checker.system.sequences import MAX_BITS, Polynomial, Roots, Sequence, bits
from checker.verdict import TooLarge

MAX_ROOT_BITS = 3000  # the estimated size of the last n where a polynomial changes its sign
ONE = Roots((-1, 1))


class Recurrence(NamedTuple):
    """In each class modulo `period`, a sum past its thresholds obeys a recurrence that has this `order`.

    Its characteristic roots are the period-th powers of the roots of the factors. The first `degree` + 1 factors
    are ONE, and stand for the polynomials.
    """

    period: int
    degree: int
    factors: list[Roots]
    order: int


class Changes(NamedTuple):
    """The steps t > 0 past the last value where the sum becomes or ceases to be negative, and positive."""

    negative: tuple[int, ...]
    positive: tuple[int, ...]


NO_CHANGES = Changes((), ())


def recurrence_of(sequences: list[Sequence], budget: Budget) -> Recurrence:
    """Lemma S2."""
    period, degree = 1, 0
    copies: dict[Polynomial, list[Roots]] = {}
    for sequence in sequences:
        period = lcm(period, sequence.period)
        degree = max(degree, sequence.degree)
        for roots, rows in sequence.powers:
            budget.spend(10 * FRACTION * (roots.degree + 1))
            # One copy for each power of n that goes with these roots.
            if len(rows) > len(copies.get(roots.polynomial, ())):
                copies[roots.polynomial] = [roots] * len(rows)
    factors = [ONE] * (degree + 1)
    for listed in copies.values():
        factors += listed
    return Recurrence(period, degree, factors, sum([roots.degree for roots in factors]))


def later_changes(values: list[int], recurrence: Recurrence, budget: Budget) -> Changes | None:
    """`values` are `order` consecutive values of one class, times a positive number. None means unknown."""
    assert len(values) == recurrence.order
    size = max(map(int.bit_length, values))
    budget.spend(200 + 60 * len(values))
    budget.multiply(len(values) ** 2 // 2, size + len(values))
    steps = list(map(int, differences(values)))
    if not any(steps[recurrence.degree + 1 :]):
        return _polynomial_changes(steps, len(values) - 1, budget)
    sign = 1 if values[0] > 0 else -1
    return NO_CHANGES if _stays_positive([sign * value for value in values], recurrence, budget) else None


def _polynomial_changes(steps: list[int], last: int, budget: Budget) -> Changes:
    """Lemma S3, for the polynomial with these forward differences at t = 0, whose last known value is at `last`."""
    if not any(steps) or (steps[0] > 0 and min(steps) >= 0) or (steps[0] < 0 and max(steps) <= 0):
        return NO_CHANGES
    degree = max(order for order, step in enumerate(steps) if step)
    leading = steps[: degree + 1]
    _pay_for_bisection(leading, budget)
    negative = sign_changes(leading)
    positive = sign_changes([-step for step in leading])
    return Changes(tuple(t - last for t in negative if t > last), tuple(t - last for t in positive if t > last))


def _pay_for_bisection(steps: list[int], budget: Budget) -> None:
    degree, size = len(steps) - 1, max(map(bits, steps))
    budget.multiply(len(steps), size, size)
    ratios = (bits(step // steps[degree]) // max(1, degree - order) for order, step in enumerate(steps))
    root_bits = max(ratios) + 2 * degree.bit_length()
    if root_bits > MAX_ROOT_BITS:
        raise TooLarge(f"a polynomial may change its sign at an n of more than {MAX_ROOT_BITS:,} bits")
    budget.spend(15 * (degree + 2) ** 3 * root_bits)
    budget.multiply(degree**3 * root_bits, size + degree * root_bits, degree * root_bits // 16)


def _stays_positive(values: list[int], recurrence: Recurrence, budget: Budget) -> bool:
    """Lemma S4. `rest` is its g(i-1), at the first points of those where g is known."""
    rate = max(roots.rate * max(16, recurrence.period * roots.degree) for roots in recurrence.factors)
    if min(values) <= 0 or rate > MAX_BITS:
        return False
    rest: list[Rational] = list(values)
    for roots in _smallest_first(recurrence.factors, budget):
        # As many values are left as the remaining factors have roots, so if they are all 0, so is every later one.
        if not any(rest):
            return True
        center, weights = _centered_factor(roots, recurrence.period, budget)
        _pay_for_factor(rest, [center, *weights], budget)
        moved = _moved(rest, center, roots.degree)
        if any(weight < 0 for weight in weights) or any(row[0] < 0 for row in moved[:-1]):
            return False
        rest = _factor_applied(moved, weights)
    return True


def _smallest_first(factors: list[Roots], budget: Budget) -> list[Roots]:
    """Any order is sound. That of the size of their largest roots succeeds most often."""
    budget.spend(len(factors) * 20 * FRACTION)
    for roots in factors:
        budget.multiply(len(factors).bit_length(), 16 * roots.rate, 16 * roots.rate)
    return sorted(factors, key=lambda roots: roots.power_sum(16, budget) ** 2)


def _centered_factor(roots: Roots, period: int, budget: Budget) -> tuple[Fraction, list[Fraction]]:
    """z >= 0 and w1, ..., wk, such that y^k - w1 y^(k-1) - ... - wk has the roots y = r^period - z."""
    k = roots.degree
    size = roots.rate * period * k
    budget.spend((k + 1) ** 2 * 40 * FRACTION)
    budget.multiply((k + 1) ** 2, size, size)
    sums = [roots.power_sum(period * j, budget) for j in range(k + 1)]  # of (r^period)^j
    center = max(Fraction(0), Fraction(sums[1], k))
    weights: list[Fraction] = []
    centered_sums: list[Rational] = []  # of y^1, y^2, ...
    for j in range(1, k + 1):
        centered_sum = sum(comb(j, i) * sums[i] * (-center) ** (j - i) for i in range(j + 1))
        # Newton's identity: the sum of y^j is j wj, plus wi times the sum of y^(j-i) for each i < j.
        earlier = sum(weight * total for weight, total in zip(weights, reversed(centered_sums), strict=True))
        weights.append(Fraction(centered_sum - earlier, j))
        centered_sums.append(centered_sum)
    return center, weights


def _moved(values: list[Rational], center: Fraction, count: int) -> list[list[Rational]]:
    """The rows y^j g for j = 0, ..., count, where y = E - center. Each is one value shorter than the one before."""
    rows = [values]
    for _ in range(count):
        rows.append([following - center * value for value, following in pairwise(rows[-1])])
    return rows


def _factor_applied(moved: list[list[Rational]], weights: list[Fraction]) -> list[Rational]:
    """y^k g - w1 y^(k-1) g - ... - wk g."""
    *lower, result = moved
    for weight, row in zip(weights, reversed(lower), strict=True):
        result = [total - weight * value for total, value in zip(result, row, strict=False)]
    return result


def _pay_for_factor(values: list[Rational], numbers: list[Fraction], budget: Budget) -> None:
    count = len(values) * len(numbers)
    growth = len(numbers) * bits(numbers[0]) + max(map(bits, numbers))
    budget.spend(count * 25 * FRACTION)
    below = max(value.denominator.bit_length() for value in values)
    budget.multiply(4 * count, max(map(bits, values)) + growth, below + growth)
