"""Puts the equations of one state of a game in the terms of a system, whose slacks `prover.slack` then gives."""

from collections import Counter
from math import lcm
from typing import NamedTuple

from checker.game.interface import MAX_PERIOD, Side
from checker.verdict import TooLarge
from grammar import polynomial
from grammar.formula import Formula
from grammar.number_set import NumberSet
from grammar.polynomial import Polynomial
from grammar.system import Call, Expression, Sum
from pegproof.games.certificate import GameCertificate
from prover.slack import Slacks, zeros


class Right(NamedTuple):
    """A right side as the paper writes it: only the children with a star are calls, each a state and a shift."""

    fresh: int
    constant: int
    calls: tuple[tuple[int, int], ...]

    @property
    def unordered(self) -> "Right":
        return self._replace(calls=tuple(sorted(self.calls)))


def equation_rules(certificate: GameCertificate) -> str:
    """The rules whose equations are listed. In free play they are those of the paper's system."""
    return "consistent" if certificate.game.consistent else "additional"


class Recurrence:
    """One state under the rules of the equations.

    The certificate's formulas are functions of m, the colors under a star. That is n less the state's explicit
    colors, and in a child also less the question's fresh ones. States with equal formulas share one name.
    """

    def __init__(self, certificate: GameCertificate, state: int) -> None:
        self._certificate, self._state = certificate, state
        game, pattern = certificate.game, certificate.pattern(state)
        self._explicit, self._first = pattern.colors, pattern.least_stars(game)
        self._cost = (1,) if certificate.worst else polynomial.substitute(pattern.secrets(game), 1, -pattern.colors)
        self._names: dict[int, str] = {}  # by state
        self._first_with: dict[Formula, int] = {}
        self._formulas: dict[str, Formula] = {}
        self._period = 1
        self._slacks = Slacks(self._formulas)

    def right(self, side: Side) -> Right:
        starred = self._certificate.starred
        calls = tuple((child.state, child.shift) for child in side.children if starred[child.state])
        sets = (self._formulas[self._name(child.state)] for child in side.children if not starred[child.state])
        combine = max if self._certificate.worst else sum
        return Right(side.fresh, combine([side.constant, *(int(formula(0)) for formula in sets)]), calls)

    def standing(self, right: Right) -> tuple[Formula, NumberSet]:
        """The slack and its zeros. It starts where the state holds a secret and the question has its colors."""
        guard = self._explicit + max(self._first, right.fresh)
        itself = Sum((Call(self._name(self._state), self._explicit),), ())
        slack = self._slacks.excess(self._expression(right), itself, guard)
        optimal = None if slack is None else zeros(slack)
        if slack is None or optimal is None:
            raise TooLarge(f"a slack of state {self._state} settles too late")
        return slack, optimal

    def helping(self, guard: int, optimal: NumberSet) -> NumberSet | None:
        """Those of the n where the additional color helps. None in a state where it never does."""
        helps = self._certificate.helps.get(self._state)
        if helps is None:
            return None
        period = lcm(helps.period, optimal.period)
        numbers = range(guard, self._explicit + self._certificate.reader.horizon + period)
        return NumberSet.from_flags(guard, [n in helps and n in optimal for n in numbers], period)

    def _expression(self, right: Right) -> Expression:
        counts = sorted(Counter(self._name(child) for child, _ in right.calls).items())
        shift, with_constant = self._explicit + right.fresh, polynomial.add(self._cost, (right.constant,))
        if self._certificate.worst:
            return _sum((), with_constant), *(_sum((Call(name, shift),), self._cost) for name, _ in counts)
        return (_sum(tuple(Call(name, shift, count) for name, count in counts), with_constant),)

    def _name(self, state: int) -> str:
        if state not in self._names:
            formula = self._certificate.formula_in_stars(state, equation_rules(self._certificate))
            self._period = lcm(self._period, formula.period)
            if self._period > MAX_PERIOD:
                raise TooLarge(f"its period is above {MAX_PERIOD}")
            self._names[state] = name = f"A{self._first_with.setdefault(formula, state)}"
            self._formulas[name] = formula
        return self._names[state]


def _sum(calls: tuple[Call, ...], cost: Polynomial) -> Sum:
    return Sum(calls, ((1, cost),))
