"""Lemma I2: rational bounds on a value that is made of logarithms of numbers."""

from fractions import Fraction

from checker.budget import Budget
from checker.formulas import Rational
from checker.induction import numbers
from checker.induction.polynomials import Atom, Polynomial
from checker.system.sequences import bits

Interval = tuple[Rational, Rational]
E_BETWEEN = Fraction(2718, 1000), Fraction(2719, 1000)
# A logarithm is enclosed between two multiples of one over these, from rough to fine.
PRECISIONS = (8, 128, 2048)


def enclosure(value: Polynomial, precision: int, budget: Budget) -> Interval | None:
    """None if it has any other atom, or one that may have no value."""
    low: Rational = 0
    high: Rational = 0
    for monomial, c in value.terms.items():
        ends = [c]
        for atom, exponent in monomial:
            bounds = _of_atom(atom, precision, budget)
            if bounds is None:
                return None
            for _ in range(exponent):
                budget.spend(2000)
                budget.multiply(4, max(map(bits, ends)), max(map(bits, bounds)))
                products = [end * bound for end in ends for bound in bounds]
                ends = [min(products), max(products)]
        low, high = low + ends[0], high + ends[-1]
    return low, high


def _of_atom(atom: Atom, precision: int, budget: Budget) -> Interval | None:
    if atom.kind not in ("log", "log e", "inverse"):
        return None
    inner = E_BETWEEN if atom.kind == "log e" else enclosure(atom.parts[0], precision, budget)
    if inner is None or inner[0] <= 0 <= inner[1]:
        return None
    low, high = inner
    if atom.kind == "inverse":
        return 1 / Fraction(high), 1 / Fraction(low)
    base = atom.parts[-1].terms[()]
    below, above = (
        _rounded("floor log", low, base, precision, budget),
        _rounded("ceil log", high, base, precision, budget),
    )
    return None if below is None or above is None else (below, above)


def _rounded(kind: str, x: Rational, base: Rational, precision: int, budget: Budget) -> Rational | None:
    """log(x) is log(x^precision) / precision."""
    if x < 0:
        return None
    numbers.require_short(bits(x) * precision)
    found = numbers.operate(kind, [x**precision, base], budget)
    return None if found is None else Fraction(found, precision)


def sign(value: Polynomial | Rational, budget: Budget) -> int | None:
    """-1, 0 or 1, or None if that is not settled."""
    if not isinstance(value, Polynomial):
        return (value > 0) - (value < 0)
    for precision in PRECISIONS:
        bounds = enclosure(value, precision, budget)
        if bounds is not None and sign(bounds[0], budget) == sign(bounds[1], budget):
            return sign(bounds[0], budget)
    return None
