"""Stronger statements that a claim may follow from, and constants for O and Omega, from the first values."""

from collections.abc import Iterator
from fractions import Fraction
from math import ceil, floor

from checker.induction.interface import Comparison, Polynomial, Term, enclosure, terms
from grammar.polynomial import Rational
from prover.induction import plans, stating
from prover.induction.workbench import Workbench

SAMPLES = 130
_N, _ONE = terms.N, terms.number(1)
_SQUARE = Term("power", (_N, terms.number(2)))
Table = dict[int, Rational]


def _table(bench: Workbench, term: Term, first: int) -> Table:
    """Its values, with logarithms rounded."""
    found = {}
    for n, value in bench.samples(term, first, SAMPLES).items():
        if isinstance(value, Polynomial):
            bounds = enclosure(value, 32, bench.budget)
            value = None if bounds is None else Fraction(bounds[0] + bounds[1], 2)
        if value is not None:
            found[n] = value
    return found


def _margins(bench: Workbench, claim: Comparison) -> list[Term]:
    """Terms of lower order that a bound may have to leave room for."""
    sides = plans.sides_of(bench, [claim])
    parts = [term for term in terms.walk(*sides) if not terms.called(term) and _N in terms.walk(term)]
    free = [term for term in parts if not any(t.kind == "index" and t.name for t in terms.walk(term))]
    found = [_ONE, _N, *(term for term in free if term.kind in ("power", *terms.LOGARITHMS))]
    if any(term.kind == "inverse" for term in free):
        found += [Term("inverse", (term,)) for term in (_N, stating.plus(_N, 1), _SQUARE)]
        found += [term for term in free if term.kind == "inverse"]
    return list(dict.fromkeys([*found, _SQUARE]))


def _simple(x: Rational, upward: bool) -> Rational:
    """A number with few digits that is near a positive x, on the given side."""
    scale = 1
    while x * scale < 1:
        scale *= 2
    return Fraction((ceil if upward else floor)(x * scale), scale)


def _plus(bound: Term, factor: Rational, margin: Term) -> Term:
    return Term("add", (bound, terms.product(terms.number(factor), margin)))


def stronger(bench: Workbench, claim: Comparison) -> Iterator[Comparison]:
    """The claim with as large a multiple of a margin as its first values allow, from its start or later."""
    if claim.relation == "==" or claim.guard.low is None:
        return
    sign, first = 1 if claim.relation[0] == "<" else -1, claim.guard.low
    left, right = _table(bench, claim.left, first), _table(bench, claim.right, first)
    slack = {n: (right[n] - left[n]) * sign for n in left if n in right and claim.guard.has(n)}
    for late, share in (0, 1), (4, 1), (4, Fraction(1, 2)):
        for margin in _margins(bench, claim):
            room = {
                n: Fraction(slack[n], h)
                for n, h in _table(bench, margin, first + late).items()
                if n in slack and h > 0
            }
            if room and min(room.values()) > 0:
                bound = _plus(claim.right, -sign * _simple(min(room.values()) * share, False), margin)
                tried = claim._replace(relation=claim.relation[0] + "=", right=bound)
                yield bench.holding(tried, first) or tried.between(min(room), claim.guard.high)


def bounds(bench: Workbench, claim: Comparison, sign: int) -> Iterator[list[tuple[Rational, Comparison]]]:
    """For an O with the sign 1, or an Omega with -1: for each shape of a bound, its factors from tight to loose."""
    assert claim.guard.low is not None
    first = claim.guard.low
    left, right = _table(bench, claim.left, first), _table(bench, claim.right, first)
    margins = [(0, _ONE), *((k, h) for k in (1, 4) for h in _margins(bench, claim) if h != claim.right)]
    for k, margin in margins:
        lower = _table(bench, margin, first) if k else dict.fromkeys(right, 0)
        shape = {
            n: right[n] - sign * k * lower[n] for n in left if n in right and n in lower and claim.guard.has(n)
        }
        low = max(
            [min(shape, default=first), *(n + 1 for n in shape if shape[n] <= 0 or (sign < 0 and left[n] <= 0))]
        )
        ratios = [Fraction(left[n], value) for n, value in shape.items() if n >= low]
        if 2 * len(ratios) > len(shape) and (not k or 2 * lower[max(shape)] < right[max(shape)]):
            tight = (
                _simple(max(*ratios, -min(ratios), Fraction(1, 8)), True)
                if sign > 0
                else _simple(min(ratios), False)
            )
            factors = [tight * Fraction(scale) ** sign for scale in (1, 2, 4, 32)]
            whole = _plus(claim.right, -sign * k, margin) if k else claim.right
            stated = claim._replace(relation="<=" if sign > 0 else ">=").between(low, None)
            yield [(c, stated._replace(right=terms.product(terms.number(c), whole))) for c in factors]
