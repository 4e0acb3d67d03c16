"""Lemma I4: the lemmas of one induction hold, if their first values and their steps do."""

from collections.abc import Iterator

from checker.induction import terms
from checker.induction.format import Comparison, Definition, Guard, Lemma, Proof
from checker.induction.goals import goals
from checker.induction.polynomials import Polynomial, T
from checker.induction.proofs import refute
from checker.induction.scope import Scope
from checker.induction.terms import Term
from checker.induction.values import Values
from checker.system import format as plain
from checker.verdict import Invalid, require


def check_induction(
    values: Values, translation: plain.Certificate | None, known: list[Lemma], new: tuple[Lemma, ...]
) -> None:
    """Adds the new lemmas to those that are known."""
    together = len(known)
    known += new
    for own, lemma in enumerate(new, together):
        place = "its first values"
        try:
            _check_first_values(values, lemma)
            place = "its step"
            for n, proofs in proved_places(values, lemma):
                place = f"at {place_text(n)}"
                _check_place(Scope(values, translation, known, together, own, n), proofs)
        except Invalid as error:
            raise Invalid(f"lemma {own}, {place}: {error}") from None


def guard_of(values: Values, statement: Comparison | Definition) -> Guard:
    return Guard(values.start(statement.function)) if isinstance(statement, Definition) else statement.guard


def classes(guard: Guard, threshold: int, period: int) -> list[Polynomial]:
    """Each n of the guard from the threshold on is one of these, at some T >= 0."""
    require(period % guard.period == 0, "the period is no multiple of the guard's")
    return [Polynomial.of(T) * period + first for first in guard.among(threshold, threshold + period)]


def proved_places(values: Values, lemma: Lemma) -> Iterator[tuple[Polynomial, tuple[Proof, ...]]]:
    """Each n that is not evaluated, with its proofs."""
    values.budget.spend(100 * lemma.period)
    found = classes(guard_of(values, lemma.statement), lemma.threshold, lemma.period)
    require(len(lemma.steps) == len(found), f"it needs {len(found)} classes")
    yield from zip(found, lemma.steps, strict=True)
    yield from ((Polynomial.of(n), proofs) for n, proofs in lemma.points)


def place_text(n: Polynomial) -> str:
    first, period = n.terms.get((), 0), n.terms.get(((T, 1),))
    return f"n = {first}" if period is None else f"n = {first}, {first + period}, ..."


def _check_first_values(values: Values, lemma: Lemma) -> None:
    statement, guard = lemma.statement, guard_of(values, lemma.statement)
    if isinstance(statement, Definition):
        require(lemma.threshold >= values.tail(statement.function), "its threshold is before the last guard")
        require(not lemma.points, "a definition has no points")
    else:
        require_possible(values, terms.provisos(statement.left, statement.right))
    assert guard.low is not None
    require(lemma.threshold >= guard.low, "its threshold is before its guard")
    points = dict(lemma.points)
    values.budget.spend(20 * (lemma.threshold - guard.low))
    for n in guard.among(guard.low, lemma.threshold):
        if isinstance(statement, Definition):
            require(values.value(statement.function, n) is not None, f"{statement.function}({n}) has no value")
        elif n not in points:
            require(values.holds(statement, n, strict=True), f"it does not hold at n = {n}")


def require_possible(values: Values, provisos: list[Term]) -> None:
    """A statement that assumes of 0 that it is not 0 would say nothing."""
    for divisor in provisos:
        require(values.term(divisor, 0) != 0, "a divisor is 0 for all values of the named constants")


def _check_place(scope: Scope, proofs: tuple[Proof, ...]) -> None:
    found = goals(scope)
    require(len(proofs) == len(found), f"it needs {len(found)} proofs")
    for goal, proof in zip(found, proofs, strict=True):
        refute(scope, goal.facts, proof)
