"""Multiplies a term out: whole, or in one residue class at a time, where a floor or a remainder is linear."""

from collections.abc import Iterable
from fractions import Fraction
from math import lcm

from grammar import algebra, guards, limits
from grammar.algebra import Algebra, Value
from grammar.errors import Failure, NotPlain, PastLimit
from grammar.guards import EVERYWHERE, Guard
from grammar.polynomial import Rational
from grammar.source import Line
from grammar.terms import Term

_NAMES = {
    "sum over": "a sum over a range that depends on the variable in its terms",
    "product over": "a product over a range",
    "min over": "a minimum over a range",
    "max over": "a maximum over a range",
    "factorial": "a factorial",
    "binomial": "a binomial coefficient",
    "log": "a logarithm",
    "floor log": "a logarithm",
    "ceil log": "a logarithm",
    "floor sqrt": "a square root",
    "ceil sqrt": "a square root",
}


class _Finer(Exception):
    """The period must be this many times as long."""


def by_residue(
    term: Term, arithmetic: Algebra, guard: Guard = EVERYWHERE, period: int = 1
) -> tuple[int, list[Value | None]]:
    """A multiple P of the period and the guard's, and for each residue r the term at n = Pt + r, if it applies.

    In a value, a forcing term is a function of t, and a call has its shift from n. Raises NotPlain.
    """
    period = guards.common_period([period, guard.period])
    while True:
        try:
            return period, [
                _Class(period, r, arithmetic).value(term) if r % guard.period in guard.residues else None
                for r in range(period)
            ]
        except _Finer as finer:
            period = guards.common_period([period * finer.args[0]])


class Multiplier:
    """Takes the terms of a plain system. Raises NotPlain for any other, with a place if it has the `line`."""

    def __init__(self, arithmetic: Algebra, line: Line | None = None, may_look_ahead: bool = True) -> None:
        # Only a claim may call f(n+1): an equation that did would define nothing by induction.
        self.arithmetic, self.line, self.may_look_ahead = arithmetic, line, may_look_ahead

    def value(self, term: Term) -> Value:
        if term.kind == "number":
            return algebra.number(term.value)
        try:
            return self._value(term)
        except Failure as error:
            if self.line is not None and error.place is None and term.column > 1:
                error.place = self.line.place(term.column)
            raise

    def _value(self, term: Term) -> Value:
        if term.kind in _NAMES:
            raise NotPlain(f"it has {_NAMES[term.kind]}")
        parts = [self.value(part) for part in term.parts]
        match term.kind:
            case "index":
                return self._variable()
            case "call":
                return self._call(term.name, parts[0])
            case "add" | "multiply":
                total = parts[0]
                for part in parts[1:]:
                    total = (self.arithmetic.add if term.kind == "add" else self.arithmetic.multiply)(total, part)
                return total
            case "inverse":
                return algebra.reciprocal(parts[0])
            case "power":
                return self._power(*parts)
            case "max":
                algebra.require_branches(sum(map(len, parts)))
                return [branch for part in parts for branch in part]
        return self._rounded(term.kind, parts)

    def _variable(self) -> Value:
        return algebra.variable()

    def _call(self, function: str, argument: Value) -> Value:
        slope, offset = algebra.as_linear(argument) or (None, 0)
        if slope != 1 or offset.denominator != 1 or (offset > 0 and not self.may_look_ahead):
            raise NotPlain(f"the argument of {function} is not the variable minus a whole number")
        if abs(offset.numerator) > limits.MAX_SHIFT:
            raise PastLimit(f"the shift is above the limit of {limits.MAX_SHIFT}")
        return algebra.call(function, -int(offset))

    def _power(self, base: Value, exponent: Value) -> Value:
        return self.arithmetic.power(base, exponent)

    def _rounded(self, kind: str, parts: list[Value]) -> Value:
        raise NotPlain(f"it has a {kind} that is not linear")


class _Class(Multiplier):
    def __init__(self, period: int, residue: int, arithmetic: Algebra) -> None:
        super().__init__(arithmetic)
        self.period, self.residue = period, residue

    def _variable(self) -> Value:
        steps = self.arithmetic.scale(algebra.variable(), self.period)
        return self.arithmetic.add(steps, algebra.number(self.residue))

    def _rounded(self, kind: str, parts: list[Value]) -> Value:
        arithmetic = self.arithmetic
        if kind == "floor":
            return self._floor(parts[0])
        if kind == "ceil":
            return arithmetic.scale(self._floor(arithmetic.scale(parts[0], -1)), -1)
        if kind == "mod" and (modulus := algebra.as_number(parts[1])):
            quotient = self._floor(arithmetic.scale(parts[0], 1 / Fraction(modulus)))
            return arithmetic.add(parts[0], arithmetic.scale(quotient, -modulus))
        return super()._rounded(kind, parts)

    def _call(self, function: str, argument: Value) -> Value:
        slope, offset = algebra.as_linear(argument) or (None, 0)
        if slope != self.period or offset.denominator != 1:
            raise NotPlain(f"an argument of {function} is not the variable minus a whole number")
        if abs(self.residue - offset.numerator) > limits.MAX_SHIFT:
            raise NotPlain(f"a shift is above the limit of {limits.MAX_SHIFT}")
        return algebra.call(function, self.residue - int(offset))

    def _power(self, base: Value, exponent: Value) -> Value:
        slope, _ = algebra.as_linear(exponent) or (0, 0)
        _require_whole([Fraction(slope, 2) if algebra.as_number(base) == -1 else slope])
        return self.arithmetic.power(base, exponent)

    def _floor(self, value: Value) -> Value:
        """A polynomial in t whose coefficients are whole, but for the constant one, needs only that one rounded."""
        forcing = value[0].forcing
        if len(value) > 1 or value[0].calls or any(base != 1 for base, _ in forcing):
            raise NotPlain("it has a floor or a remainder of something other than a polynomial")
        _require_whole(c for (_, degree), c in forcing.items() if degree)
        return self.arithmetic.add(self.arithmetic.copy(value), algebra.number(-(forcing.get((1, 0), 0) % 1)))


def _require_whole(numbers: Iterable[Rational]) -> None:
    if (below := lcm(*(number.denominator for number in numbers))) > 1:
        raise _Finer(below)
