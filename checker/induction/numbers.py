"""The operations of the language on exact numbers, other than sums and products. None is no value."""

from collections.abc import Callable
from fractions import Fraction
from math import ceil, comb, factorial, floor, isqrt

from checker.budget import Budget
from checker.formulas import Rational
from checker.system.sequences import bits, simplest
from checker.verdict import Invalid, TooLarge

MAX_BITS = 1 << 18  # in one number


def require_short(size: Rational) -> None:
    if size > MAX_BITS:
        raise TooLarge(f"a number has more than {MAX_BITS:,} bits")


def _inverse(x: Rational) -> Rational | None:
    return None if x == 0 else 1 / Fraction(x)


def _power(base: Rational, exponent: Rational) -> Rational | None:
    if exponent.denominator != 1:
        raise Invalid("an exponent is not a whole number")
    require_short((max(abs(base.numerator), base.denominator).bit_length() - 1) * abs(exponent.numerator))
    if exponent < 0:
        return _inverse(base**-exponent.numerator)
    result: Rational = base**exponent.numerator
    return result


def _remainder(x: Rational, modulus: Rational) -> Rational | None:
    return None if modulus == 0 else x % modulus


def _factorial(x: Rational) -> Rational | None:
    if x.denominator != 1 or x < 0:
        return None
    require_short(x * (x.numerator.bit_length() - 2))
    return factorial(x.numerator)


def _binomial(top: Rational, bottom: Rational) -> Rational | None:
    if top.denominator != 1 or bottom.denominator != 1:
        return None
    n, k = top.numerator, bottom.numerator
    if k < 0 or 0 <= n < k:
        return 0
    sign = 1
    if n < 0:
        sign, n = -1 if k % 2 else 1, k - n - 1
    require_short(min(n, min(k, n - k) * n.bit_length()))
    return sign * comb(n, k)


def _floor_log(x: Rational, base: int) -> int:
    """The whole e with base^e <= x < base^(e+1), for x > 0 and a base of at least 2."""
    if x < 1:
        above = _floor_log(1 / Fraction(x), base)
        return -above if x * base**above == 1 else -above - 1
    whole = floor(x)
    size = whole.bit_length() - 1
    low, high = size // (base - 1).bit_length(), size // (base.bit_length() - 1) + 1  # base^low <= x < base^high
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (middle, high) if base**middle <= whole else (low, middle)
    return low


def _ceil_log(x: Rational, base: int) -> int:
    below = _floor_log(x, base)
    return below if x == (base**below if below >= 0 else Fraction(base) ** below) else below + 1


def _ceil_root(x: Rational) -> int:
    root = isqrt(floor(x))
    return root if root * root == x else root + 1


OPERATIONS: dict[str, Callable[..., Rational | None]] = {
    "inverse": _inverse,
    "power": _power,
    "floor": floor,
    "ceil": ceil,
    "mod": _remainder,
    "abs": abs,
    "factorial": _factorial,
    "binomial": _binomial,
    "floor log": lambda x, base: _floor_log(x, base) if x > 0 else None,
    "ceil log": lambda x, base: _ceil_log(x, base) if x > 0 else None,
    "floor sqrt": lambda x: isqrt(floor(x)) if x >= 0 else None,
    "ceil sqrt": lambda x: _ceil_root(x) if x >= 0 else None,
}


def operate(kind: str, numbers: list[Rational], budget: Budget) -> Rational | None:
    size = sum(map(bits, numbers))
    budget.spend(300)
    if kind != "power":
        budget.multiply(size.bit_length(), size, size)
    result = OPERATIONS[kind](*numbers)
    if result is None:
        return None
    require_short(bits(result))
    budget.multiply(1, bits(result), bits(result))
    return simplest(result)
