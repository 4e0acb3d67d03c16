"""Sequences: a table, and after it a polynomial for each residue plus powers. Each value is an exact rational."""

from fractions import Fraction
from math import lcm
from typing import NamedTuple

from checker.budget import FRACTION, Budget
from checker.formulas import Formula, Rational
from checker.verdict import TooLarge

MAX_BITS = 1 << 15  # the estimated size of r^n, past which a sign stays unknown

Polynomial = tuple[Rational, ...]  # constant first


def bits(number: Rational) -> int:
    return number.numerator.bit_length() + number.denominator.bit_length()


def simplest(number: Rational) -> Rational:
    return number.numerator if number.denominator == 1 else number


def pay_for_rationals(budget: Budget, count: int, like: Rational, factor_bits: int) -> None:
    """Pays for `count` times: multiply a number of this size by a factor of that size, and add it to a sum."""
    budget.spend(count * 12 * FRACTION)
    budget.multiply(count, like.numerator.bit_length() + factor_bits, like.denominator.bit_length() + factor_bits)


class Roots:
    """The roots r of a monic polynomial that is not 0 at 0. They are known only by the rational sums of r^n."""

    def __init__(self, polynomial: Polynomial) -> None:
        self.polynomial = polynomial
        self.degree = len(polynomial) - 1
        below = lcm(*(c.denominator for c in polynomial))
        # An estimate of the bits that r^n gains with each n. It decides only how far the checker computes.
        self.rate = int(below * below * sum(max(c, -c) for c in polynomial[:-1])).bit_length()
        # The sums for n = 0, 1, ... with no gap. Two threads can only write the same value under the same n.
        self._sums: dict[int, Rational] = {0: self.degree}

    def power_sum(self, n: int, budget: Budget | None = None) -> Rational:
        """The sum of r^n. Only a single root has one for n < 0."""
        budget = budget or Budget()
        if self.degree == 1:
            power = simplest(Fraction(-self.polynomial[0]) ** n)
            budget.multiply(1, bits(power), bits(power) // 16)
            return power
        for k in range(len(self._sums), n + 1):
            self._sums[k] = self._newton_identity(k)
            # One sum may be small by chance, but not all of those that it is made from.
            largest = max((self._sums[j] for j in range(max(0, k - self.degree), k + 1)), key=bits)
            pay_for_rationals(budget, self.degree, largest, self.rate)
            budget.hold(200 + bits(largest) // 7)
        return self._sums[n]

    def _newton_identity(self, k: int) -> Rational:
        """The sum of r^k, from the earlier sums."""
        total: Rational = 0
        for j in range(1, min(k, self.degree) + 1):
            coefficient = self.polynomial[self.degree - j]
            total -= coefficient * (self._sums[k - j] if j < k else k)
        return total


def has_repeated_root(polynomial: Polynomial, budget: Budget) -> bool:
    """Euclid's algorithm: a repeated root is a root of the derivative too."""
    larger = [Fraction(c) for c in polynomial]
    smaller = [k * c for k, c in enumerate(larger)][1:]
    while smaller:
        larger, smaller = smaller, _remainder(larger, smaller, budget)
    return len(larger) > 1


def _remainder(dividend: list[Fraction], divisor: list[Fraction], budget: Budget) -> list[Fraction]:
    """No polynomial here has a leading 0. The remainder is made monic, which keeps its coefficients short."""
    rest = list(dividend)
    while len(rest) >= len(divisor):
        size = max(map(bits, rest + divisor))
        budget.multiply(3 * len(divisor), size, size)
        budget.spend(20 * FRACTION * len(divisor))
        factor = rest[-1] / divisor[-1]
        for k, c in enumerate(divisor, len(rest) - len(divisor)):
            rest[k] -= factor * c
        while rest and rest[-1] == 0:
            rest.pop()
    return [c / rest[-1] for c in rest]


class Power(NamedTuple):
    """The sum over the roots r of `coefficients[j][k] * n^j * r^k * r^n`."""

    roots: Roots
    coefficients: tuple[Polynomial, ...]

    def at(self, n: int, budget: Budget) -> Rational:
        power_sums = [self.roots.power_sum(n + k, budget) for k in range(self.roots.degree)]
        total: Rational = 0
        for j, row in enumerate(self.coefficients):
            for c, power_sum in zip(row, power_sums, strict=True):
                total += c * n**j * power_sum
                pay_for_rationals(budget, 2, max(total, power_sum, key=bits), bits(c))
        return total


class Sequence:
    """A formula, plus the powers from its threshold on. Or, if it is `finite`, only the formula's table.

    Signs are computed only for n < `reach`, or for every n if that is None.
    """

    __slots__ = (
        "coefficient_bits",
        "degree",
        "finite",
        "formula",
        "period",
        "powers",
        "rate",
        "reach",
        "threshold",
    )

    def __init__(self, formula: Formula, powers: tuple[Power, ...] = (), finite: bool = False) -> None:
        self.formula = formula
        self.powers = powers
        self.finite = finite
        self.threshold = formula.threshold
        self.degree = formula.degree
        self.coefficient_bits = max([c.bit_length() for row in formula.polynomials for c in row], default=0)
        self.period = formula.period
        self.rate = 0
        self.reach: int | None = self.threshold if finite else None
        if powers:
            self.rate = sum(power.roots.rate for power in powers)
            self.reach = max(self.threshold, MAX_BITS // self.rate)
            # Roots whose sum is not positive make signs alternate, so even and odd n go apart.
            if any(power.roots.polynomial[-2] >= 0 for power in powers):
                self.period = lcm(self.period, 2)

    def states(self, n: int) -> bool:
        """Whether it has a value at an n from its start on."""
        return n < self.threshold or not self.finite

    def at(self, n: int, budget: Budget) -> Rational:
        """Its value at an n where it states one."""
        if n < self.threshold:
            budget.spend(100)
            return self.formula(n)
        budget.multiply(self.degree + 1, self.coefficient_bits + self.degree * n.bit_length(), n.bit_length())
        plain = self.formula(n)
        pay_for_rationals(budget, 1, plain, self.formula.denominator.bit_length())
        return simplest(plain + self.powers_at(n, budget))

    def powers_at(self, n: int, budget: Budget) -> Rational:
        if abs(n) * self.rate > 2 * MAX_BITS:
            raise TooLarge(f"a power has more than {MAX_BITS:,} bits")
        total: Rational = 0
        for power in self.powers:
            pay_for_rationals(budget, 1, total, 0)
            total += power.at(n, budget)
        return total

    def __call__(self, n: int) -> Rational:
        """The same with no limit, for a caller who has set one."""
        powers = self.powers if n >= self.threshold else ()
        return simplest(self.formula(n) + sum(power.at(n, Budget()) for power in powers))
