"""The slack of an equation or a claim as one formula, and where it is zero. It serves games and systems alike."""

from collections.abc import Callable, Mapping
from functools import cache, reduce
from math import lcm
from typing import NamedTuple

from checker.system.interface import bits, differences, sign_changes
from grammar import polynomial
from grammar.formula import Formula
from grammar.number_set import NumberSet
from grammar.polynomial import Polynomial, Rational
from grammar.system import Expression, Sum
from prover.symbolic.iteration import MAX_TABLE

# Past these, a slack is too long to be worth writing out.
MAX_PERIOD = 2520
MAX_BITS = 1000  # in all the coefficients of a polynomial whose last change of sign is sought


class _NoFormula(Exception):
    """A term is no quasi-polynomial, or the result is too long."""


class _Term(NamedTuple):
    formula: Formula
    value: Callable[[int], Rational]  # the same, but it keeps what it has computed


class Slacks:
    """Subtracts sums that call these quasi-polynomials. It keeps each term, since many equations share one."""

    def __init__(self, formulas: Mapping[str, Formula]) -> None:
        self._formulas = formulas
        self._call = cache(self._new_call)

    def excess(self, left: Expression, right: Sum, first: int) -> Formula | None:
        """max(left) - right for n >= first, where both must be defined. None if it has no short formula."""
        try:
            return reduce(_maximum, (self._difference(branch, right, first) for branch in left))
        except _NoFormula:
            return None

    def _difference(self, left: Sum, right: Sum, first: int) -> Formula:
        terms = self._terms(left, 1, first) + self._terms(right, -1, first)
        period = lcm(*(term.formula.period for term in terms))
        threshold = max([first, *(term.formula.threshold for term in terms)])
        if period > MAX_PERIOD or threshold - first > MAX_TABLE:
            raise _NoFormula
        rows = zip(*(map(term.value, range(first, threshold)) for term in terms), strict=True)
        table = map(polynomial.simplest, map(sum, rows))
        tails = (polynomial.add(*(term.formula.polynomial_at(r) for term in terms)) for r in range(period))
        return Formula(first, tuple(table), tuple(tails)).shortest()

    def _terms(self, branch: Sum, sign: int, first: int) -> list[_Term]:
        terms = [self._call(call.function, call.shift, sign * call.coefficient) for call in branch.calls]
        for base, p in branch.forcing:
            if base not in (1, -1):
                raise _NoFormula
            signs = (sign,) if base == 1 else (sign, -sign)
            formula = Formula(first, (), tuple(polynomial.scale(p, each) for each in signs))
            terms.append(_Term(formula, formula))
        return terms

    def _new_call(self, function: str, shift: int, factor: Rational) -> _Term:
        if function not in self._formulas:
            raise _NoFormula
        formula = self._formulas[function].delayed(shift)
        if factor != 1:
            table = tuple(factor * value for value in formula.table)
            formula = Formula(formula.start, table, tuple(polynomial.scale(p, factor) for p in formula.polynomials))
        return _Term(formula, cache(formula.__call__))


def _maximum(f: Formula, g: Formula) -> Formula:
    period, settled = lcm(f.period, g.period), max(f.threshold, g.threshold)
    if period > MAX_PERIOD:
        raise _NoFormula
    threshold, tails = settled, []
    for residue in range(period):
        gap = polynomial.subtract(f.polynomial_at(residue), g.polynomial_at(residue))
        tails.append((f if not gap or gap[-1] > 0 else g).polynomial_at(residue))
        threshold = max(threshold, _keeps_sign_from(gap, settled))
    if threshold - f.start > MAX_TABLE:
        raise _NoFormula
    return Formula(f.start, tuple(max(f(n), g(n)) for n in range(f.start, threshold)), tuple(tails)).shortest()


def zeros(slack: Formula) -> NumberSet | None:
    """The n at which a slack is 0, and so its equation is optimal. None if they are too far out to list."""
    try:
        settled = max(_keeps_sign_from(p, slack.threshold) for p in slack.polynomials)
    except _NoFormula:
        return None
    if settled - slack.start > MAX_TABLE:
        return None
    flags = [slack(n) == 0 for n in range(slack.start, settled)]
    flags += [not slack.polynomial_at(n) for n in range(settled, settled + slack.period)]
    return NumberSet.from_flags(slack.start, flags, slack.period)


def _keeps_sign_from(p: Polynomial, first: int) -> int:
    """An n >= first from which on the polynomial is always positive, always negative or always 0."""
    if len(p) < 2:
        return first
    if sum(map(bits, p)) > MAX_BITS:
        raise _NoFormula
    # Its values are made whole and rising. It is then positive just where it is not negative after losing 1.
    rising = polynomial.scale(p, polynomial.denominator(p) * (1 if p[-1] > 0 else -1))
    steps = differences([polynomial.value(rising, first + t) - 1 for t in range(len(rising))])
    return first + max(sign_changes(steps), default=0)
