"""Solves an equation for one of its calls, so that calls may stand on both sides, or all on one."""

from collections.abc import Collection

from grammar import terms
from grammar.errors import BadInput
from grammar.terms import ONE, ZERO, Term


def leading_call(left: Term, right: Term, explicit: Collection[str], variable: str) -> Term:
    """The call with the highest argument. `explicit` are the functions that stand alone on some other left side."""
    found = [called for called in terms.calls(left, right) if terms.line_of(called.parts[0]) is not None]
    found = [called for called in found if called.name not in explicit] or found
    if not found:
        raise BadInput(f"expected a statement about a function, such as f(0) = 1 or f({variable}) = {variable}")
    top = max(terms.line_of(called.parts[0]) or (0, 0) for called in found)
    highest = [called for called in found if terms.line_of(called.parts[0]) == top]
    first, *others = dict.fromkeys([called for called in highest if terms.holds(left, called)] or highest)
    if others:
        a, b = (terms.text(called, variable) for called in (first, others[0]))
        raise BadInput(f"this equation could give {a} or {b}: put one of them alone on the left")
    return first


def solved(left: Term, right: Term, lead: Term) -> tuple[Term, Term] | None:
    """The factor and the rest of `factor * lead = rest`. None if it is not linear in the lead, or that cancels."""
    found = _split(terms.subtract(left, right), lead)
    if found is None or (factor := terms.tidy(found[0])) == ZERO:
        return None
    rest = _negated(found[1])
    return (ONE, terms.multiply(rest, terms.make("inverse", factor))) if factor.kind == "number" else (factor, rest)


def _negated(term: Term) -> Term:
    return terms.add(*map(_negated, term.parts)) if term.kind == "add" else terms.scale(term, -1)


def _split(term: Term, lead: Term) -> tuple[Term, Term] | None:
    """The a and b with term = a*lead + b."""
    if term == lead:
        return ONE, ZERO
    inside = [i for i, part in enumerate(term.parts) if terms.holds(part, lead)]
    if not inside:
        return ZERO, term
    if term.kind == "add":
        pairs = [pair for part in term.parts if (pair := _split(part, lead)) is not None]
        whole = len(pairs) == len(term.parts)
        return (terms.add(*(a for a, _ in pairs)), terms.add(*(b for _, b in pairs))) if whole else None
    if term.kind != "multiply" or len(inside) > 1 or (pair := _split(term.parts[inside[0]], lead)) is None:
        return None
    others = [part for i, part in enumerate(term.parts) if i != inside[0]]
    return terms.multiply(*others, pair[0]), ZERO if pair[1] == ZERO else terms.multiply(*others, pair[1])
