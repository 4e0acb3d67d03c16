"""Section 2: comparing two expressions, if each function lies between the bounds of its solution."""

from typing import NamedTuple

from checker.budget import FRACTION, Budget
from checker.formulas import Rational
from checker.system.definition import Domains
from checker.system.format import Equation, Expression, Solution, Sum, System
from checker.system.sequences import Sequence, bits, pay_for_rationals
from checker.system.sets import Numbers, Sets
from checker.system.signs import SignFinder, Signs
from checker.system.stretches import Term

# So much of the work on each different equation is not counted: a long system may take long, in proportion.
STEPS_FOR_AN_EQUATION = 20_000


class Slack(NamedTuple):
    """Where an equation applies, and the signs of its right side minus each bound of its function."""

    domain: Numbers
    over_lower: Signs
    over_upper: Signs


class Truth(NamedTuple):
    """The n that a statement is about, those where it certainly holds, and those where it certainly fails."""

    domain: Numbers
    holds: Numbers
    fails: Numbers


class Proof:
    """What the later sections share. Nothing that it answers is true before `check_bounds` has passed."""

    def __init__(
        self, system: System, starts: dict[str, int], solutions: dict[str, Solution], budget: Budget
    ) -> None:
        self.system = system
        self.solutions = solutions
        self.budget = budget
        self.sets = Sets(budget)
        self.domains = Domains(system, starts, self.sets)
        self.finder = SignFinder(self.sets, budget)
        self.slacks: dict[Equation, Slack] = {}

    def slack(self, equation: Equation) -> Slack:
        """Lemma S5 and the findings read the same signs, so they are found once."""
        self.budget.spend(100)
        if equation not in self.slacks:
            self.budget.hold(150)
            before = self.budget.steps
            self.slacks[equation] = self._slack(equation)
            self.budget.forgive(before, STEPS_FOR_AN_EQUATION)
        return self.slacks[equation]

    def _slack(self, equation: Equation) -> Slack:
        lower, upper = self.solutions[equation.function]
        first = self.domains.first(equation)
        over_lower = self.compare(equation.right, Expression(Sum((), lower)), first)
        over_upper = over_lower
        if upper is not lower:
            over_upper = self.compare(equation.right, Expression(Sum((), upper)), first)
        return Slack(self.domains.of_equation(equation), over_lower, over_upper)

    def compare(self, left: Expression, right: Expression, first: int) -> Signs:
        """The signs of left - right for n >= first, where both must be defined.

        The left maximum is at least the right one where some left sum is at least every right sum, and it is at
        most the right one where every left sum is at most some right sum.
        """
        if len(left.sums) == 1 and len(right.sums) == 1:
            return self._compare_sums(left.sums[0], right.sums[0], first)
        self.budget.hold(8 * len(left.sums) * len(right.sums))
        rows = [[self._compare_sums(a, b, first) for b in right.sums] for a in left.sums]
        union, common = self.sets.union, self.sets.common
        return Signs(
            ge=union(common(signs.ge for signs in row) for row in rows),
            gt=union(common(signs.gt for signs in row) for row in rows),
            le=common(union(signs.le for signs in row) for row in rows),
            lt=common(union(signs.lt for signs in row) for row in rows),
        )

    def _compare_sums(self, left: Sum, right: Sum, first: int) -> Signs:
        """The difference is at least the sum `least`, and at most the sum `most`."""
        least: list[Term] = []
        most: list[Term] = []
        for (source, shift), c in self._difference(left, right).items():
            lower, upper = self.solutions[source] if isinstance(source, str) else (source, source)
            if c > 0:
                least.append((lower, shift, c))
                most.append((upper, shift, c))
            elif c < 0:
                least.append((upper, shift, c))
                most.append((lower, shift, c))
        of_least = self.finder.signs(tuple(least), first)
        if most == least:
            return of_least
        of_most = self.finder.signs(tuple(most), first)
        return Signs(ge=of_least.ge, gt=of_least.gt, le=of_most.le, lt=of_most.lt)

    def _difference(self, left: Sum, right: Sum) -> dict[tuple[str | Sequence, int], Rational]:
        """The coefficient in left - right of each function or forcing term, at each shift."""
        self.budget.spend(600 + 100 * (len(left.calls) + len(right.calls)))
        combined: dict[tuple[str | Sequence, int], Rational] = {}
        for sign, side in (1, left), (-1, right):
            for name, shift, c in side.calls:
                total = combined[name, shift] = combined.get((name, shift), 0) + sign * c
                if type(total) is not int:
                    self.budget.spend(20 * FRACTION)
                    self.budget.multiply(4, bits(total), bits(c))
                    self.budget.hold(bits(total) // 7)
            combined[side.forcing, 0] = combined.get((side.forcing, 0), 0) + sign
        return combined

    def value(self, expression: Expression, n: int) -> Rational | None:
        """An expression at an n where it is defined, or None unless the solutions settle all that it calls."""
        totals = []
        for one in expression.sums:
            terms = [(self.solutions[name], shift, c) for name, shift, c in one.calls]
            self.budget.spend(300 + 20 * len(terms))
            total: Rational = 0
            for solution, shift, c in [*terms, (Solution(one.forcing, one.forcing), 0, 1)]:
                if (value := self._exact_value(solution, n - shift)) is None:
                    return None
                total += c * value
                pay_for_rationals(self.budget, 2, total, bits(c) + value.denominator.bit_length())
            totals.append(total)
        return max(totals)

    def _exact_value(self, solution: Solution, n: int) -> Rational | None:
        sequence = solution.lower
        in_table = n < sequence.threshold
        in_closed_form = solution.exact and (sequence.reach is None or n < sequence.reach)
        return sequence.at(n, self.budget) if in_table or in_closed_form else None
