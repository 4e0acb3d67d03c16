"""Follows a proof that refutes some facts. It searches for nothing: each step names its rule and its facts."""

from typing import Any

from checker.induction.facts import Cases, Fact
from checker.induction.format import Proof, Step
from checker.induction.inferences import RULES
from checker.induction.polynomials import Atom, Polynomial
from checker.induction.scope import Scope
from checker.verdict import require


def refute(scope: Scope, given: list[Fact], proof: Proof) -> None:
    """Raises Invalid unless each case of the proof ends with an absurd fact."""
    budget, known = scope.values.budget, list(given)
    budget.spend(500 + 30 * len(known))
    held = 0
    for step in proof:
        *others, last = cases_of(scope, known, step)
        require(len(step.proofs) == len(others), f"a step by {step.rule!r} needs {len(others)} proofs")
        size = sum(_size(fact.polynomial) for case in (*others, last) for fact in case)
        budget.spend(1000 + size)
        budget.hold(size)
        held += size
        for case, inner in zip(others, step.proofs, strict=True):
            refute(scope, [*known, *case], inner)
        known += last
    budget.release(held)
    for fact in reversed(known):
        budget.spend(_size(fact.polynomial))
        if fact.absurd:
            return
    require(False, "a proof ends without a contradiction")


def cases_of(scope: Scope, known: list[Fact], step: Step) -> Cases:
    return RULES[step.rule][0](scope, *arguments_of(scope, known, step))


def arguments_of(scope: Scope, known: list[Fact], step: Step) -> list[Any]:
    found: list[Any] = []
    for sort, written in zip(RULES[step.rule][1], step.arguments, strict=True):
        if sort == "fact":
            found.append(_fact(known, written))
        elif sort == "summands":
            found.append([(scope.at(c, scope.n), [_fact(known, i) for i in factors]) for c, factors in written])
        elif sort == "value":
            found.append(scope.at(written, scope.n))
        elif sort == "atom":
            found.append(_atom(scope.at(written, scope.n)))
        elif sort == "new":
            found.append(_new_variable(scope, written, known, found[0]))
        else:
            found.append(written)
    return found


def _fact(known: list[Fact], position: int) -> Fact:
    require(position < len(known), "a step uses a fact that is not yet known")
    return known[position]


def _atom(value: Polynomial) -> Atom:
    atom = min(value.atoms, default=None)
    require(atom is not None and value == Polynomial.of(atom), "a step needs an atom, and has another value")
    assert atom is not None
    return atom


def _new_variable(scope: Scope, name: str, known: list[Fact], about: Atom) -> Atom:
    """Nothing may be known of it yet, and it may not stand in the range whose index it is to be."""
    new = Atom("variable", name, whole=True)
    scope.values.budget.spend(30 * len(known))
    taken = new in about.inside or any(new in fact.polynomial.inside for fact in known)
    require(not taken, f"the variable {name} is not new")
    return new


def _size(polynomial: Polynomial) -> int:
    """In bytes, roughly."""
    return 200 + len(polynomial.terms) * (200 + polynomial.bits // 8)
