"""Exact polynomials in one variable: tuples of coefficients, constant first, with no trailing zero."""

from collections.abc import Iterable
from fractions import Fraction
from itertools import zip_longest
from math import factorial, lcm

Rational = int | Fraction
Polynomial = tuple[Rational, ...]


def simplest(number: Rational) -> Rational:
    """A whole number as an `int`, which is much faster than a `Fraction`."""
    return number.numerator if number.denominator == 1 else number


def make(coefficients: Iterable[Rational]) -> Polynomial:
    result = [simplest(c) for c in coefficients]
    while result and result[-1] == 0:
        result.pop()
    return tuple(result)


def add(*terms: Polynomial) -> Polynomial:
    return make(sum(column) for column in zip_longest(*terms, fillvalue=0))


def scale(p: Polynomial, factor: Rational) -> Polynomial:
    return make(c * factor for c in p)


def subtract(p: Polynomial, q: Polynomial) -> Polynomial:
    return add(p, scale(q, -1))


def multiply(p: Polynomial, q: Polynomial) -> Polynomial:
    return add(*((0,) * power + scale(q, c) for power, c in enumerate(p)))


def substitute(p: Polynomial, slope: Rational, offset: Rational) -> Polynomial:
    """The polynomial x -> p(slope*x + offset)."""
    result: list[Rational] = []
    for c in reversed(p):
        result = [a * offset + b * slope for a, b in zip([*result, 0], [0, *result], strict=True)]
        result[0] += c
    return make(result)


def value(p: Polynomial, x: Rational) -> Rational:
    result: Rational = 0
    for c in reversed(p):
        result = result * x + c
    return simplest(result)


def from_differences(steps: Iterable[Rational]) -> Polynomial:
    """The polynomial in t with these forward differences at 0."""
    result: Polynomial = ()
    falling: Polynomial = (1,)
    for order, step in enumerate(steps):
        result = add(result, scale(falling, Fraction(step, factorial(order))))
        falling = multiply(falling, (-order, 1))
    return result


def denominator(*polynomials: Polynomial) -> int:
    """The least number that makes every coefficient whole."""
    return lcm(*(c.denominator for p in polynomials for c in p))


def text(p: Polynomial, variable: str = "n") -> str:
    """The polynomial as the paper writes it: `(8n^3 + 51n^2 - 74n + 48)/24`."""
    below = denominator(p)
    terms = []
    for power, c in reversed(list(enumerate(scale(p, below)))):
        if c:
            unit = "" if power == 0 else variable if power == 1 else f"{variable}^{power}"
            terms.append(("- " if c < 0 else "+ ") + ("" if abs(c) == 1 and unit else str(abs(c))) + unit)
    joined = " ".join(terms) or "+ 0"
    above = joined[2:] if joined[0] == "+" else "-" + joined[2:]
    if below == 1:
        return above
    return f"({above})/{below}" if len(terms) > 1 else f"{above}/{below}"
