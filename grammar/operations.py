"""The operations on exact numbers that an expression may use, other than sums and products."""

import operator
from collections.abc import Callable
from fractions import Fraction
from math import ceil, comb, factorial, floor, isqrt

from grammar.errors import BadInput, PastLimit
from grammar.polynomial import Rational

MAX_BITS = 1 << 18  # in one value, numerator and denominator together
TOO_LONG = f"a value has more than the limit of {MAX_BITS:,} bits"
COMPARE: dict[str, Callable[[Rational, Rational], bool]] = {
    "==": operator.eq,
    "<=": operator.le,
    ">=": operator.ge,
    "<": operator.lt,
    ">": operator.gt,
}


class Undefined(BadInput):
    """Such as a division by zero. An equation does not apply where this happens."""


def bits(number: Rational) -> int:
    return number.numerator.bit_length() + number.denominator.bit_length()


def _inverse(x: Rational) -> Rational:
    if x == 0:
        raise Undefined("division by zero")
    return 1 / Fraction(x)


def _power(base: Rational, exponent: Rational) -> Rational:
    if exponent.denominator != 1:
        raise BadInput("an exponent is not a whole number, and irrational values are outside")
    if (max(abs(base.numerator), base.denominator).bit_length() - 1) * abs(exponent.numerator) > MAX_BITS:
        raise PastLimit(TOO_LONG)
    result: Rational = (base if exponent >= 0 else _inverse(base)) ** abs(exponent.numerator)
    return result


def _remainder(x: Rational, modulus: Rational) -> Rational:
    if modulus == 0:
        raise Undefined("division by zero")
    return x % modulus


def _factorial(x: Rational) -> Rational:
    if x.denominator != 1 or x < 0:
        raise Undefined("a factorial takes a whole number that is not negative")
    if x * (x.numerator.bit_length() - 2) > MAX_BITS:
        raise PastLimit(TOO_LONG)
    return factorial(x.numerator)


def _binomial(top: Rational, k: Rational) -> Rational:
    if top.denominator != 1 or k.denominator != 1:
        raise Undefined("a binomial coefficient takes whole numbers")
    n, k = top.numerator, k.numerator
    if k < 0 or 0 <= n < k:
        return 0
    sign, n = (1, n) if n >= 0 else (1 - 2 * (k % 2), k - n - 1)
    if min(n, min(k, n - k) * n.bit_length()) > MAX_BITS:
        raise PastLimit(TOO_LONG)
    return sign * comb(n, k)


def _floor_log(x: Rational, base: Rational) -> int:
    if x <= 0:
        raise Undefined("a logarithm takes a positive number")
    # Each step down in `squares` settles one binary digit of the answer.
    squares, rest, answer = [base], x if x >= 1 else _inverse(x), 0
    while squares[-1] <= rest:
        squares.append(squares[-1] ** 2)
    for place in reversed(range(len(squares))):
        if squares[place] <= rest:
            rest, answer = Fraction(rest) / squares[place], answer + (1 << place)
    return answer if x >= 1 else -answer - (rest != 1)


def _floor_sqrt(x: Rational) -> int:
    if x < 0:
        raise Undefined("a square root takes a number that is not negative")
    return isqrt(floor(x))


OPERATIONS: dict[str, Callable[..., Rational]] = {
    "inverse": _inverse,
    "power": _power,
    "floor": floor,
    "ceil": ceil,
    "mod": _remainder,
    "abs": abs,
    "factorial": _factorial,
    "binomial": _binomial,
    "floor log": _floor_log,
    "ceil log": lambda x, base: -_floor_log(_inverse(x), base),
    "floor sqrt": _floor_sqrt,
    "ceil sqrt": lambda x: _floor_sqrt(x) + (_floor_sqrt(x) ** 2 < x),
}
