"""Bounds a sum over a range by the sum of a bound on its terms, where that has a closed form."""

from collections.abc import Callable, Iterator
from fractions import Fraction
from math import prod

from checker.induction.interface import ONE, Atom, Comparison, Polynomial, index, terms
from prover.induction.branch import Branch
from prover.induction.derivations import Refutation

_SIGNS = {"==": (1, -1), "<=": (1,), "<": (1,), ">=": (-1,), ">": (-1,)}


def bound(branch: Branch, lemmas: list[Comparison], refute: Callable[[Branch], Refutation | None]) -> None:
    """`refute` is to show that no term passes its bound."""
    for total in branch.of_kind("sum over"):
        if branch.is_new("bounded", total):
            for sign, body in _bounds(branch, total, lemmas):
                k = branch.new_variable()
                partial = _antidifference(
                    branch, branch.algebra.replace(body, index(total.name), Polynomial.of(k)), k
                )
                if partial is not None:
                    branch.learn("telescope", total, sign, partial, k, refute=refute)


def _bounds(branch: Branch, total: Atom, lemmas: list[Comparison]) -> Iterator[tuple[int, Polynomial]]:
    body = total.parts[2]
    calls = sorted(atom for atom in body.inside if atom.kind == "call")
    if not calls:
        yield from ((1, body), (-1, body))
    for lemma in lemmas if len({call.name for call in calls}) == 1 else ():
        if lemma.left == terms.call(calls[0].name) and not terms.called(lemma.right):
            bounded = body
            for call in calls:
                bounded = branch.algebra.replace(bounded, call, branch.scope.at(lemma.right, call.parts[0]))
            yield from ((sign, bounded) for sign in _SIGNS.get(lemma.relation, ()))


def _antidifference(branch: Branch, body: Polynomial, k: Atom) -> Polynomial | None:
    """The G with G(k+1) - G(k) = body, if that is made of polynomials in k times powers b^k."""
    found, variable = Polynomial(), Polynomial.of(k)
    while body.terms:
        monomial, c = max(body.terms.items(), key=lambda pair: (dict(pair[0]).get(k, 0), pair[0]))
        varying = [(atom, e) for atom, e in monomial if k in atom.inside]
        if not all(atom.kind == "power" and atom.positive and atom.parts[1] == variable for atom, _ in varying):
            return None
        ratio = prod(Fraction(atom.parts[0].terms[()]) ** e for atom, e in varying)
        scale = variable * Fraction(1, dict(monomial).get(k, 0) + 1) if ratio == 1 else ONE * (1 / (ratio - 1))
        leading = Polynomial([(monomial, c)]) * scale
        found += leading
        body -= branch.algebra.replace(leading, k, variable + 1) - leading
    return found
