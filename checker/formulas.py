"""Formulas (a table, then one polynomial for each residue), and the test that settles a polynomial's sign."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise
from math import comb
from typing import Any

from checker.document import fields, integer, items
from checker.verdict import Malformed

MAX_PERIOD = 360
MAX_DEGREE = 24

Rational = int | Fraction


def quotient(above: int, below: int) -> Rational:
    whole, remainder = divmod(above, below)
    return Fraction(above, below) if remainder else whole


def rational(value: Any, where: str) -> Rational:
    """A whole number is an `int`, however it is spelled."""
    if type(value) is int:
        return value
    if isinstance(value, str) and re.fullmatch(r"-?[0-9]+/[1-9][0-9]*", value):
        above, below = value.split("/")
        return quotient(int(above), int(below))
    raise Malformed(f'{where} must be a whole number or a fraction such as "-3/4"')


@dataclass(frozen=True)
class Formula:
    """Defined for n >= start: the table, then `polynomials[n % period]` (constant first) over `denominator`."""

    start: int
    table: tuple[Rational, ...]
    denominator: int
    polynomials: tuple[tuple[int, ...], ...]

    @staticmethod
    def read(value: Any, where: str, longest: int | None = None) -> "Formula":
        """`longest` is a limit on the table."""
        start, table, below, rows = fields(value, where, "start", "table", "denominator", "polynomials")
        return Formula(
            integer(start, f"{where}.start"),
            tuple(rational(entry, f"{where}.table") for entry in items(table, f"{where}.table", 0, longest)),
            integer(below, f"{where}.denominator", 1),
            tuple(_coefficients(row, where) for row in items(rows, f"{where}.polynomials", 1, MAX_PERIOD)),
        )

    @property
    def threshold(self) -> int:
        return self.start + len(self.table)

    @property
    def period(self) -> int:
        return len(self.polynomials)

    @property
    def degree(self) -> int:
        return max(1, *map(len, self.polynomials)) - 1

    def __call__(self, n: int) -> Rational:
        if n < self.start:
            raise ValueError(f"the formula starts at {self.start}, after {n}")
        if n < self.threshold:
            return self.table[n - self.start]
        above = 0
        for coefficient in reversed(self.polynomials[n % self.period]):
            above = above * n + coefficient
        return quotient(above, self.denominator)

    def lines(self, name: str) -> list[str]:
        """The polynomials in words, one line for each residue."""
        lines = []
        for residue, row in enumerate(self.polynomials):
            text = _polynomial_text(row)
            if self.denominator > 1:
                text = f"({text})/{self.denominator}"
            among = f" with n mod {self.period} = {residue}" if self.period > 1 else ""
            lines.append(f"{name} = {text} for n >= {self.threshold}{among}")
        return lines


def _coefficients(row: Any, where: str) -> tuple[int, ...]:
    listed = items(row, f"a polynomial of {where}", 0, MAX_DEGREE + 1)
    return tuple(integer(coefficient, f"a coefficient of {where}") for coefficient in listed)


def _polynomial_text(coefficients: Sequence[int]) -> str:
    terms = [_term_text(coefficient, power) for power, coefficient in enumerate(coefficients) if coefficient]
    return " + ".join(reversed(terms)).replace("+ -", "- ") or "0"


def _term_text(coefficient: int, power: int) -> str:
    if power == 0:
        return str(coefficient)
    factor = {1: "", -1: "-"}.get(coefficient, str(coefficient))
    return f"{factor}n" if power == 1 else f"{factor}n^{power}"


def differences(values: Sequence[Rational]) -> list[Rational]:
    """The forward differences at 0, of orders 0, 1, ..., of the polynomial with these values at 0, 1, ..."""
    result = []
    while values:
        result.append(values[0])
        values = [b - a for a, b in pairwise(values)]
    return result


def first_negative(steps: Sequence[Rational]) -> int | None:
    """The least whole t >= 0 where the polynomial with these forward differences at 0 is negative, if any."""
    if steps and steps[0] < 0:
        return 0
    return min(sign_changes(steps), default=None)


def sign_changes(steps: Sequence[Rational]) -> list[int]:
    """Lemma G9: every whole t > 0 where the polynomial is negative at just one of t - 1 and t, in order.

    Between the sign changes of its first difference a polynomial is monotone, so it changes sign at most once.
    """
    never_falls = all(step >= 0 for step in steps)
    if never_falls or (steps[0] < 0 and max(steps) <= 0):
        return []
    turns = [0, *sign_changes(steps[1:])]
    stretches = pairwise([*turns, _past_last_change(steps, turns[-1])])
    return [
        _only_change(steps, low, high)
        for low, high in stretches
        if _is_negative(steps, low) != _is_negative(steps, high)
    ]


def _is_negative(steps: Sequence[Rational], t: int) -> bool:
    """By Newton's formula."""
    return sum(step * comb(t, order) for order, step in enumerate(steps)) < 0


def _past_last_change(steps: Sequence[Rational], last_turn: int) -> int:
    """After its last turn a polynomial is monotone for ever, and ends with the sign of its leading difference."""
    leading = next(step for step in reversed(steps) if step)
    t = last_turn + 1
    while _is_negative(steps, t) != (leading < 0):
        t *= 2
    return t


def _only_change(steps: Sequence[Rational], low: int, high: int) -> int:
    """By bisection, where the polynomial is monotone from `low` to `high` and negative at just one of them."""
    at_low = _is_negative(steps, low)
    while high - low > 1:
        middle = (low + high) // 2
        if _is_negative(steps, middle) == at_low:
            low = middle
        else:
            high = middle
    return high
