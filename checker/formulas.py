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


def rational(value: Any, where: str) -> Rational:
    if type(value) is int:
        return value
    if isinstance(value, str) and re.fullmatch(r"-?[0-9]+/[1-9][0-9]*", value):
        return Fraction(value)
    raise Malformed(f'{where} must be a whole number or a fraction such as "-3/4"')


@dataclass(frozen=True)
class Formula:
    """Defined for n >= start: the table, then `polynomials[n % period]` (constant first) over `denominator`."""

    start: int
    table: tuple[Rational, ...]
    denominator: int
    polynomials: tuple[tuple[int, ...], ...]

    @staticmethod
    def read(value: Any, where: str) -> "Formula":
        start, table, below, rows = fields(value, where, "start", "table", "denominator", "polynomials")
        return Formula(
            integer(start, f"{where}.start"),
            tuple(rational(v, f"{where}.table") for v in items(table, f"{where}.table")),
            integer(below, f"{where}.denominator", 1),
            tuple(
                tuple(integer(c, f"a coefficient of {where}") for c in items(row, where, 0, MAX_DEGREE + 1))
                for row in items(rows, f"{where}.polynomials", 1, MAX_PERIOD)
            ),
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
        return Fraction(above, self.denominator) if above % self.denominator else above // self.denominator

    def lines(self, name: str) -> list[str]:
        """The polynomials in words, one line for each residue."""
        lines = []
        for residue, row in enumerate(self.polynomials):
            terms = [f"{c}" + ("", "n", f"n^{k}")[min(k, 2)] for k, c in enumerate(row) if c]
            text = re.sub(r"\b1n", "n", " + ".join(reversed(terms)).replace("+ -", "- ")) or "0"
            text = text if self.denominator == 1 else f"({text})/{self.denominator}"
            among = f" with n mod {self.period} = {residue}" if self.period > 1 else ""
            lines.append(f"{name} = {text} for n >= {self.threshold}{among}")
        return lines


def differences(values: Sequence[Rational]) -> list[Rational]:
    """The forward differences at 0, of orders 0, 1, ..., of the polynomial with these values at 0, 1, ..."""
    result = []
    while values:
        result.append(values[0])
        values = [b - a for a, b in pairwise(values)]
    return result


def first_negative(steps: Sequence[Rational]) -> int | None:
    """The least whole t >= 0 where the polynomial with these forward differences at 0 is negative, if any."""
    return 0 if steps and steps[0] < 0 else next(iter(sign_changes(steps)), None)


def sign_changes(steps: Sequence[Rational]) -> list[int]:
    """Every whole t > 0 where the polynomial is negative at just one of t - 1 and t, in order."""
    if all(d >= 0 for d in steps) or (steps[0] < 0 and all(d <= 0 for d in steps)):
        return []

    def negative(t: int) -> bool:
        return sum(d * comb(t, order) for order, d in enumerate(steps)) < 0

    # Between the sign changes of its first difference a polynomial is monotone, so it changes sign at most
    # once. After the last it is monotone for ever, and ends with the sign of its leading difference.
    ends = [0, *sign_changes(steps[1:])]
    far = ends[-1] + 1
    while negative(far) != (next(d for d in reversed(steps) if d) < 0):
        far *= 2
    changes = []
    for low, high in pairwise([*ends, far]):
        if (before := negative(low)) != negative(high):
            while high - low > 1:
                middle = (low + high) // 2
                low, high = (middle, high) if negative(middle) == before else (low, middle)
            changes.append(high)
    return changes
