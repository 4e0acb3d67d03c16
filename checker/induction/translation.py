"""A plain system that `checker/system/` has verified, as rules and lemmas. Only links tie it to the file."""

from collections.abc import Iterator
from fractions import Fraction

from checker.budget import Budget
from checker.formulas import Rational
from checker.induction import terms
from checker.induction.format import TRANSLATED, Comparison, Definition, Guard, Lemma, Link, Rule
from checker.induction.terms import N, Term, number
from checker.system import format as plain
from checker.system.definition import Domains, usable
from checker.system.sequences import Sequence
from checker.system.sets import Sets


def rules_of(translation: plain.Certificate | None, budget: Budget) -> Iterator[Rule]:
    """An equation's guard is its first n, so each has a value wherever its guard holds."""
    if translation is None:
        return
    starts = {name: solution.start for name, solution in translation.solutions.items()}
    domains = Domains(translation.system, starts, Sets(budget))
    for name, function in translation.system.functions.items():
        for n, value in function.base_values.items():
            yield Rule(TRANSLATED + name, number(value), Guard(n, n))
        for equation in usable(function):
            yield Rule(TRANSLATED + name, _term(equation.right, budget), Guard(domains.first(equation)))


def stated_value(translation: plain.Certificate | None, function: str, n: int, budget: Budget) -> Rational | None:
    """The value of one of its functions, if a table or a closed form with no powers gives it."""
    if translation is None or not function.startswith(TRANSLATED):
        return None
    solution = translation.solutions[function.removeprefix(TRANSLATED)]
    stated = n < solution.lower.threshold or (solution.exact and not solution.lower.powers)
    return solution.lower.at(n, budget) if n >= solution.start and stated else None


def lemmas_of(translation: plain.Certificate | None, budget: Budget) -> list[Lemma]:
    """That its functions are defined, and what it has shown of its comparisons. These need no further proof."""
    if translation is None:
        return []
    found: list[Comparison | Definition] = [Definition(TRANSLATED + name) for name in translation.solutions]
    for index in range(len(translation.outcomes)):
        found += shown_of(translation, index, budget)
    return [Lemma(statement, plain.EARLIEST) for statement in found]


def shown_of(translation: plain.Certificate, index: int, budget: Budget) -> list[Comparison]:
    """What the outcome of one of its claims says."""
    claim, outcome = translation.system.claims[index], translation.outcomes[index]
    if claim is None or outcome.verdict == "undecided":
        return []
    stated = Comparison(_term(claim.left, budget), claim.relation, _term(claim.right, budget), Guard(outcome.first))
    example = outcome.counterexample
    if example is None:
        return [stated]
    return stated.at_counterexample(example) + (
        [stated.between(outcome.first, example.n - 1)] if example.least else []
    )


def link_statement(link: Link, translation: plain.Certificate) -> Comparison:
    """It is about every n from which on all its parts are defined."""
    parts = [
        terms.product(
            Term("constant", name=constant) if constant else number(1), terms.call(TRANSLATED + part, link.offset)
        )
        for constant, part in link.parts
    ]
    first = link.offset + max(translation.solutions[part].start for _, part in link.parts)
    return Comparison(terms.call(link.function), "==", Term("add", tuple(parts)), Guard(first))


def bound_term(bound: Sequence, residue: int) -> Term | None:
    """A bound of a solution from its threshold on. None if it is missing, or has a root that is not rational."""
    if bound.finite or any(power.roots.degree > 1 for power in bound.powers):
        return None
    row, below = bound.formula.polynomials[residue], bound.formula.denominator
    parts = [_forcing(1, degree, Fraction(c, below)) for degree, c in enumerate(row)]
    for roots, rows in bound.powers:
        parts += [_forcing(-roots.polynomial[0], degree, c) for degree, (c,) in enumerate(rows)]
    return Term("add", (*parts, number(0)))


def _term(expression: plain.Expression, budget: Budget) -> Term:
    sums = []
    for calls, _, written in expression.sums:
        parts = [terms.product(number(c), terms.call(TRANSLATED + name, shift)) for name, shift, c in calls]
        parts += [_forcing(base, degree, c) for base, row in written for degree, c in enumerate(row) if c]
        budget.spend(1000 * len(parts))
        budget.hold(1000 * len(parts))
        sums.append(Term("add", (*parts, number(0))))
    return sums[0] if len(sums) == 1 else Term("max", tuple(sums))


def _forcing(base: Rational, degree: int, coefficient: Rational) -> Term:
    power = [] if base == 1 else [Term("power", (number(base), N))]
    return terms.product(number(coefficient), *[N] * degree, *power)
