"""Lemma I3: the ways in which a lemma can fail at one n. Each is a list of facts, which a proof must refute."""

from collections.abc import Iterator
from typing import NamedTuple

from checker.induction import facts, terms
from checker.induction.facts import Cases, Fact, above, at_least, zero
from checker.induction.format import Definition
from checker.induction.polynomials import Atom, Polynomial
from checker.induction.scope import Scope
from checker.induction.terms import LOGARITHMS, RANGES, Term
from checker.verdict import require


class Goal(NamedTuple):
    """`term` is the part that would have no value. It is None where the comparison itself would be false."""

    facts: list[Fact]
    term: Term | None


def goals(scope: Scope) -> list[Goal]:
    statement, premises = scope.lemmas[scope.own].statement, scope.premises()
    wrong: Cases = []
    if isinstance(statement, Definition):
        sides = scope.right_side(statement.function, scope.n)
    else:
        sides = [statement.left, statement.right]
        difference = scope.at(statement.left, scope.n) - scope.at(statement.right, scope.n)
        wrong = facts.failures(difference, statement.relation)
    found = [goal for side in sides for goal in _undefined(scope, side, {"": scope.n}, premises)]
    found += [Goal([*premises, *case], None) for case in wrong]
    return [goal for goal in found if goal.term is None or not any(fact.absurd for fact in goal.facts)]


def _undefined(scope: Scope, term: Term, indexes: dict[str, Polynomial], known: list[Fact]) -> Iterator[Goal]:
    """The ways in which the term or a part of it can lack a value. In a body, the index is any one of its range."""
    outer = term.parts[:2] if term.kind in RANGES else term.parts
    for part in outer:
        yield from _undefined(scope, part, indexes, known)
    if term.kind in ("add", "multiply", "min", "max") or not outer:
        return
    parts = [scope.algebra.translate(part, indexes) for part in outer]
    for case in _outside(scope, term, parts):
        scope.values.budget.hold(500 + 8 * len(known))
        yield Goal([*known, *case], term)
    if term.kind in RANGES:
        k = Polynomial.of(Atom("variable", f"index{len(known)}", whole=True))  # `known` grows with the depth
        within = [at_least(k - parts[0]), at_least(parts[1] - k)]
        yield from _undefined(scope, term.parts[2], indexes | {term.name: k}, [*known, *within])


def _outside(scope: Scope, term: Term, parts: list[Polynomial]) -> Cases:
    """Where the operation has no value, although its parts have one."""
    kind, x = term.kind, parts[0]
    whole = {"call": parts, "factorial": parts, "binomial": parts, "power": parts[1:]}.get(kind, [])
    require(all(part.whole for part in whole), f"a term of the kind {kind!r} is not shown to get a whole number")
    if kind == "call":
        return [[above(-x + scope.values.start(term.name))], *scope.too_late(scope.definition_of(term.name), x)]
    if kind == "inverse":
        return [] if terms.is_proviso(term) else [[zero(x)]]
    if kind == "mod":
        return [[zero(parts[1])]]
    if kind == "power":
        return [[zero(x), above(-parts[1])]]
    if kind in ("factorial", "floor sqrt", "ceil sqrt", "nonnegative"):
        return [[above(-x)]]
    if kind in LOGARITHMS:
        return [[at_least(-x)]]
    if kind in ("min over", "max over"):
        return [[above(scope.algebra.apply("ceil", x) - scope.algebra.apply("floor", parts[1]))]]
    return []
