"""The slack of each body as a *profile*, in 64-bit integers that are shown not to overflow.

A profile holds `scale` times a sequence: its values in the head, and then for each class its forward differences
of orders 0 to degree. The profile of a sum is the sum of the profiles.
"""

from dataclasses import dataclass
from math import lcm

import numpy as np
from numpy.typing import NDArray

from checker.budget import Budget
from checker.formulas import Formula, Rational
from checker.system.large.columns import Indices, Lists
from checker.system.large.format import Large
from checker.system.large.window import Window
from checker.verdict import Invalid, TooLarge

# In a coefficient or a denominator of a formula, and in the common denominator.
MAX_BITS = 128
_TOO_LARGE = "its numbers are too large for the limit of 64 bits in a slack"

Table = NDArray[np.int64]


@dataclass(frozen=True)
class Profiles:
    """Each table is [item, place in a profile]. Before a function's start its value counts as 0."""

    large: Large
    window: Window
    scale: int
    functions: Table
    calls: Table
    polynomials: Table
    one: Table  # the constant 1, in one row

    def classes(self, profiles: Table) -> Table:
        """[item, class, order]: the differences in these profiles."""
        window = self.window
        return profiles[:, window.head :].reshape(len(profiles), window.period, window.degree + 1)

    def slacks(self, bodies: Indices) -> Table:
        """Right side minus function, for each of these bodies. It is true wherever the body applies."""
        large = self.large
        rights = large.rights.only(large.bodies.rights[bodies])
        owners, sums = rights.pairs()
        totals = self._sums(sums)
        if len(sums) > len(bodies):
            totals = self._maxima(bodies, rights.lengths, owners, totals)
        return totals - self.functions[large.bodies.functions[bodies]]

    def _sums(self, sums: Indices) -> Table:
        stated = self.large.sums
        distinct, index = np.unique(sums, return_inverse=True)
        forcing = self.polynomials[stated.polynomials[distinct]] + stated.constants[distinct, None] * self.one
        return stated.calls.only(distinct).fold(np.add, forcing, self.calls)[index]

    def _maxima(self, bodies: Indices, lengths: Indices, owners: Indices, totals: Table) -> Table:
        """Lemma S7: in a class, a sum is the maximum for ever if it has the largest difference of every order."""
        own_sums = Lists.consecutive(lengths, np.arange(len(totals)))
        largest = own_sums.fold(np.maximum, totals[own_sums.starts], totals)
        leads = (self.classes(totals) == self.classes(largest)[owners]).all(axis=2)  # [sum, class]
        is_led = own_sums.fold(np.logical_or, leads[own_sums.starts], leads).all(axis=1)  # [body]
        if not is_led.all():
            title = self.large.title(int(bodies[np.argmin(is_led)]))
            raise Invalid(f"no sum of {title} is shown to be the largest after the horizon")
        return largest


def make_profiles(formulas: list[Formula], large: Large, window: Window, budget: Budget) -> Profiles:
    """`formulas` are those of the functions."""
    width = len(window.samples)
    budget.spend((len(formulas) + len(large.polynomials)) * width * (60 + 15 * window.degree))
    budget.hold((len(formulas) + len(large.polynomials)) * width * 80)
    budget.spend(len(large.calls.shifts) * width * (2 + window.degree))
    budget.hold(len(large.calls.shifts) * width * 40)
    rows = [_values(formula, window) for formula in [*formulas, *large.polynomials]]
    scale = _common_denominator(rows)
    whole = [[value.numerator * (scale // value.denominator) for value in row] for row in rows]
    _require_no_overflow(max(max(max(row), -min(row)) for row in whole), scale, large, window)
    values = np.array(whole, np.int64)
    functions, polynomials = values[: len(formulas)], values[len(formulas) :]
    tables = functions, _called(functions, large), polynomials, np.full((1, width), scale)
    return Profiles(large, window, scale, *(_profiles(table, window) for table in tables))


def _values(formula: Formula, window: Window) -> list[Rational]:
    numbers = [formula.denominator, *(c for row in formula.polynomials for c in row)]
    if max(number.bit_length() for number in numbers) > MAX_BITS:
        raise TooLarge(_TOO_LARGE)
    return [formula(n) if n >= formula.start else 0 for n in window.samples]


def _common_denominator(rows: list[list[Rational]]) -> int:
    scale = 1
    for denominator in {value.denominator for row in rows for value in row}:
        scale = lcm(scale, denominator)
        if scale.bit_length() > MAX_BITS:
            raise TooLarge(_TOO_LARGE)
    return scale


def _require_no_overflow(largest_value: int, scale: int, large: Large, window: Window) -> None:
    """Lemma S8. The bounds are Python's own integers."""
    largest_coefficient = int(np.abs(large.calls.coefficients).max(initial=0))
    most_calls = max(1, int(large.sums.calls.lengths.max(initial=0)))
    largest_constant = int(np.abs(large.sums.constants).max(initial=1))
    # A slack is its calls, a polynomial and a constant, minus its function.
    largest_slack = (most_calls * largest_coefficient + 2) * largest_value + largest_constant * scale
    # Each order of differences at most doubles the size.
    if largest_slack * 2**window.degree >= 2**63:
        raise TooLarge(_TOO_LARGE)


def _called(functions: Table, large: Large) -> Table:
    """[call, sample]. Where a call reaches below the window its body does not apply, and any value will do."""
    calls = large.calls
    samples = np.maximum(np.arange(functions.shape[1]) - calls.shifts[:, None], 0)
    values: Table = functions[calls.functions[:, None], samples]
    return values * calls.coefficients[:, None]


def _profiles(values: Table, window: Window) -> Table:
    """From [item, sample]."""
    steps = values[:, window.head :].reshape(len(values), window.degree + 1, window.period)  # [item, t, class]
    orders = [np.diff(steps, order, axis=1)[:, 0] for order in range(window.degree + 1)]  # each [item, class]
    tails = np.stack(orders, axis=2).reshape(len(values), window.period * (window.degree + 1))
    return np.hstack([values[:, : window.head], tails])
