"""From the lemmas to the outcome of each claim of the file."""

from collections.abc import Iterator
from fractions import Fraction
from math import ceil, lcm

from checker.formulas import MAX_PERIOD, Rational
from checker.induction import terms
from checker.induction.format import ASYMPTOTIC, Claim, Comparison, File, Guard, Lemma, Outcome
from checker.induction.lemmas import require_possible
from checker.induction.terms import RANGES, Term, number
from checker.induction.values import Value, Values
from checker.system.format import Counterexample
from checker.verdict import Invalid, TooLarge, require


class Theorems:
    """The comparisons that lemmas have proved."""

    def __init__(self, values: Values, lemmas: list[Lemma]) -> None:
        self.values = values
        self._firsts: dict[Comparison, int] = {}
        for statement in (lemma.statement for lemma in lemmas):
            if isinstance(statement, Comparison) and statement.guard.low is not None:
                self._firsts[statement.between(None, statement.guard.high)] = statement.guard.low

    def first(self, statement: Comparison) -> int:
        """The n from which on a lemma says the same. With no lemma its guard must end, and this comes after it."""
        high = statement.guard.high
        found = self._firsts.get(statement.between(None, high), None if high is None else high + 1)
        if found is None:
            raise Invalid("no lemma states it")
        return found

    def require(self, statement: Comparison, defined: bool = True) -> None:
        """Evaluates what no lemma covers. Unless it must be `defined`, it may lack a value there."""
        assert statement.guard.low is not None
        stop = self.first(statement)
        self.values.budget.spend(20 * max(0, stop - statement.guard.low))
        for n in statement.guard.among(statement.guard.low, stop):
            truth = self.values.holds(statement, n)
            require(truth or (truth is None and not defined), f"it does not hold at n = {n}")


def check_claim(theorems: Theorems, claim: Claim, outcome: Outcome) -> None:
    values, example = theorems.values, outcome.counterexample
    require((outcome.first is None) == (claim is None), "only a comparison has a beginning")
    asymptotic = claim is not None and claim.relation in ASYMPTOTIC and outcome.verdict == "proved"
    require((outcome.factor is not None) == asymptotic, "only a proved O or Omega has a factor")
    if claim is None:
        _check_never_helps(theorems, outcome)
        return
    require_possible(values, terms.provisos(claim.left, claim.right))
    stated = claim.between(outcome.first, claim.guard.high)
    if outcome.factor is not None:
        require(claim.guard.high is None, "an O or an Omega is about all large n")
        required = inequalities(values.file, stated, outcome.factor)
    else:
        require(outcome.first == beginning(values, claim), f"it does not begin at n = {outcome.first}")
        required = [stated] if outcome.verdict == "proved" else []
    for statement in required:
        require_one_sided(values.file, statement)
        theorems.require(statement)
    if example is not None:
        require(claim.relation not in ASYMPTOTIC, "no one n refutes an O or an Omega")
        _check_counterexample(theorems, stated, example, dict(outcome.constants))


def beginning(values: Values, claim: Comparison) -> int:
    """Its guard, or else the first n where both sides have a value."""
    if claim.guard.low is not None:
        return claim.guard.low
    n = _earliest(values, Term("add", (claim.left, claim.right)))
    n = values.origin if n is None else n
    while not claim.guard.has(n) or None in (values.term(claim.left, n), values.term(claim.right, n)):
        require(claim.guard.high is None or n < claim.guard.high, "it is about no n")
        values.budget.spend(100)
        n += 1
    return n


def _earliest(values: Values, term: Term) -> int | None:
    """The n before which the term needs a call below its function's start, if there is one."""
    if term.kind in RANGES:
        return None
    if term.kind == "call":
        slope, offset = values.line_of(term.parts[0]) or (0, 0)
        return ceil(Fraction(values.start(term.name) - offset) / slope) if slope > 0 else None
    bounds = [bound for part in term.parts if (bound := _earliest(values, part)) is not None]
    if term.kind == "min":
        return min(bounds) if len(bounds) == len(term.parts) else min([values.origin, *bounds])
    return max(bounds, default=None)


def inequalities(file: File, claim: Comparison, factor: Rational) -> list[Comparison]:
    """What an O or an Omega says with this factor. An inequality that defines a function bounds it on one side."""
    require(factor > 0, "its factor is not positive")
    bound = terms.product(number(factor), claim.right)
    if claim.relation == "Omega":
        return [claim._replace(relation=">=", right=bound), Comparison(claim.right, ">=", number(0), claim.guard)]
    upper = claim._replace(relation="<=", right=bound)
    if terms.called(claim.left) & file.loose:
        return [upper]
    return [upper, claim._replace(relation=">=", right=terms.product(number(-factor), claim.right))]


def require_one_sided(file: File, claim: Comparison) -> None:
    """Lemma I5. What holds for the extreme solution of inequalities must hold for all that obey them."""
    if not terms.called(claim.left, claim.right) & file.loose:
        return
    require(claim.relation != "==", "an inequality defines one of its functions, so no equality follows")
    same = claim.relation[0] == file.direction[0]
    bounded, bound = (claim.left, claim.right) if same else (claim.right, claim.left)
    reason = f"the rules bound one of its functions only from {'above' if file.direction == '<=' else 'below'}"
    require(not terms.called(bound) & file.loose, reason)
    marked = [term for term in terms.walk(terms.rising(bounded, file.loose)) if term.kind == "nonnegative"]
    factors = [part for term in marked for part in term.parts[0].parts]
    require(all(factor.kind == "number" and factor.value > 0 for factor in factors), reason)


def _check_counterexample(
    theorems: Theorems, claim: Comparison, example: Counterexample, constants: dict[str, Rational]
) -> None:
    require(claim.guard.has(example.n), f"it is not about n = {example.n}")
    require(example.function is None, "the counterexample to a comparison names a function")
    values = theorems.values
    there = Theorems(Values(values.file, None, values.budget, constants), []) if constants else theorems
    require_possible(there.values, [*values.file.provisos, *terms.provisos(claim.left, claim.right)])
    for statement in claim.at_counterexample(example):
        there.require(statement)
    if example.least:
        theorems.require(claim.between(claim.guard.low, example.n - 1), defined=False)


def asking(file: File) -> list[str]:
    """The functions that have an equation with the additional color."""
    return list(dict.fromkeys(rule.function for rule in file.rules if rule.additional and not rule.is_base))


def without_help(values: Values, function: str) -> Iterator[Comparison]:
    """For each residue from the tail on: the function is at least the best equation with no additional color."""
    period = lcm(*(rule.guard.period for rule in values.rules_of[function]))
    if period > MAX_PERIOD:
        raise TooLarge(f"the guards of {function} have a period above {MAX_PERIOD}")
    for residue in range(period):
        others = tuple(rule.right for rule in values.equations(function, residue) if not rule.additional)
        require(others, f"each equation of {function} has the additional color, at some residue")
        guard = Guard(values.tail(function), None, period, frozenset({residue}))
        yield Comparison(terms.call(function), ">=", Term("min", others), guard)


def helped(values: Values, function: str, n: int) -> tuple[Value, Value | None] | None:
    """Where the additional color helps: the function's value, and its best other equation if there is one."""
    rules, value = values.holding(function, n), values.value(function, n)
    if value is None or rules[0].is_base:
        return None
    best = values.term(Term("min", tuple(rule.right for rule in rules if not rule.additional)), n)
    return None if best == value else (value, best)


def _check_never_helps(theorems: Theorems, outcome: Outcome) -> None:
    values, example = theorems.values, outcome.counterexample
    if outcome.verdict == "undecided":
        return
    require(not values.file.loose and not outcome.constants, "it is only about functions that equations define")
    if example is not None:
        sides = None if example.function is None else helped(values, example.function, example.n)
        require(sides, f"the counterexample names no function that an additional color helps at n = {example.n}")
        for stated, value in zip((example.left, example.right), sides or (), strict=True):
            require(stated is None or stated == value, f"a side of it is not {stated} at n = {example.n}")
    for function in asking(values.file) if example is None or example.least else ():
        if example is None:
            stop = max(values.tail(function), *map(theorems.first, without_help(values, function)))
        else:
            stop = example.n
        for n in range(values.start(function), stop):
            require(helped(values, function, n) is None, f"an additional color helps {function} at n = {n}")
