"""The exponential terms of a closed form, found with sympy. Callers run it where it can be stopped."""

from fractions import Fraction

import sympy
from sympy.polys.matrices import DomainMatrix

from checker.system.interface import MAX_BITS, MAX_DEGREE, MAX_ORDER, Power, Roots
from grammar import polynomial
from grammar.polynomial import Polynomial, Rational


def powers(characteristic: Polynomial, values: list[Rational], stop: int) -> tuple[Power, ...]:
    """The terms, other than roots of unity, of the solution that has these last values before n = stop.

    Each irreducible factor gives a sum over its roots, with rational coefficients that a linear system settles.
    So no root is ever written out, and a factor of degree five is as easy as one of degree two.
    """
    order = len(characteristic) - 1
    first = stop - order
    factors = []
    for factor, times in sympy.Poly(characteristic[::-1], sympy.Dummy(), domain="QQ").factor_list()[1]:
        roots = Roots(polynomial.make(_rational(c) for c in reversed(factor.monic().all_coeffs())))
        factors.append((roots, times, factor.clear_denoms(convert=True)[1].is_cyclotomic))
    wanted = [(roots, times) for roots, times, periodic in factors if not periodic]
    if not wanted or sum(roots.degree * times for roots, times in wanted) > MAX_ORDER:
        return ()
    if max(times for _, times in wanted) > MAX_DEGREE + 1 or (
        first < 0 and any(r.degree > 1 for r, _, _ in factors)
    ):
        return ()
    if max(abs(first), abs(stop)) * sum(roots.rate for roots, _ in wanted) > MAX_BITS:
        return ()
    rows = [
        [
            n**j * roots.power_sum(n + k)
            for roots, times, _ in factors
            for j in range(times)
            for k in range(roots.degree)
        ]
        for n in range(first, stop)
    ]
    solution = _matrix(rows).lu_solve(_matrix([[value] for value in values[len(values) - order :]]))
    numbers = iter(_rational(c) for c in solution.to_Matrix())
    found = []
    for roots, times, periodic in factors:
        coefficients = tuple(tuple(next(numbers) for _ in range(roots.degree)) for _ in range(times))
        if not periodic:
            found.append(Power(roots, coefficients))
    return tuple(sorted(found, key=lambda power: (-power.roots.degree, power.roots.polynomial)))


def _matrix(rows: list[list[Rational]]) -> DomainMatrix:
    entries = [[sympy.QQ(c.numerator, c.denominator) for c in row] for row in rows]
    return DomainMatrix(entries, (len(rows), len(rows[0])), sympy.QQ)


def _rational(number: sympy.Rational) -> Rational:
    return polynomial.simplest(Fraction(int(number.p), int(number.q)))
