"""Compares the logarithms and the powers in a branch with each other, and finds squares that may help."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import partial
from itertools import combinations
from math import prod

from checker.induction.interface import ONE, Atom, Monomial, Polynomial, T, polynomials, terms
from grammar.polynomial import Rational
from prover.induction import atoms
from prover.induction.branch import Branch, Split
from prover.induction.derivations import Known, Refutation

# Two rounded logarithms are tested for these differences, unless their arguments suggest others.
DIFFERENCES = range(-1, 3)
MOST_UNITS = 6
MOST_DEGREE = 8


def compare(branch: Branch, of_goal: frozenset[Atom]) -> None:
    """`of_goal` are the atoms of the statement at n, with which the others are compared."""
    for one, other in _pairs(branch.in_facts("floor log", "ceil log"), of_goal):
        _compare_rounded(branch, one, other)
    if branch.in_facts("log"):
        for atom in branch.in_facts("floor log", "ceil log"):
            branch.learn("rounded log", atom.parts[0], _base(atom))
    logarithms = [atom for atom in branch.in_facts("log") if atom.parts[0].number is None]
    for one, other in _pairs(logarithms, of_goal):
        x, y = one.parts[0], other.parts[0]
        _compare_exact(branch, x, y, _ratio(x, y) or 1, _base(one))
        if _ratio(x, y) is None:  # y may be an index that ends halfway, or a quotient that is rounded
            branch.learn("log order", y, x, ONE * _base(one), _base(one))
    for atom in logarithms:
        least = atom.parts[0].terms.get((), 0) if atom.parts[0].nonnegative else 1
        _compare_exact(branch, ONE * (least or 1), atom.parts[0], 1, _base(atom))
    _compare_powers(branch)
    atoms.describe(branch)


def _base(logarithm: Atom) -> int:
    return int(logarithm.parts[1].terms[()])


def _pairs(logarithms: list[Atom], of_goal: frozenset[Atom]) -> Iterator[tuple[Atom, Atom]]:
    leading = of_goal.intersection(logarithms) or set(logarithms)
    for one, other in combinations(sorted(logarithms, key=lambda atom: atom not in leading), 2):
        if one in leading and _base(one) == _base(other):
            yield one, other


def _compare_exact(branch: Branch, x: Polynomial, y: Polynomial, ratio: Rational, base: int) -> None:
    """y is near ratio * x."""
    for arguments in (x, y, ONE * ratio, base), (y, x, ONE * (1 / Fraction(ratio)), base):
        branch.learn("log order", *arguments)
        branch.learn("tangent", *arguments)


def _compare_rounded(branch: Branch, first: Atom, second: Atom) -> None:
    """Bounds their difference. If two values are left, each becomes a case."""
    one, other, bounds = Polynomial.of(first), Polynomial.of(second), []
    powers = [atom for atom in branch.in_facts("power") if atom.positive and atom.parts[1] in (one, other)]
    bases = sorted({_base(first), *(int(atom.parts[0].terms[()]) for atom in powers)})
    least, most = _likely_differences(branch, first, second)
    for trials in [(one, other + j) for j in least], [(other + j, one) for j in most]:
        for large, small in trials:
            refute = partial(_refute_by_order, _base(first), large + 1, small)
            if branch.learn("decide", large - small, ">=", refute=refute):
                bounds.append(large - small)
                for base in bases:
                    _order(branch, base, small, large)
                break
    if len(bounds) == 2 and (bounds[0] + bounds[1]).number == 1:
        branch.splits.append(Split("decide", (bounds[0] - 1, ">=")))


def _likely_differences(branch: Branch, first: Atom, second: Atom) -> tuple[Sequence[int], Sequence[int]]:
    """The lower bounds to try for first - second, and the upper ones, each with the best first."""
    ratio = _ratio(second.parts[0], first.parts[0])
    if ratio is None:
        return DIFFERENCES[::-1], DIFFERENCES
    near = int(branch.algebra.apply("floor log", ONE * ratio, first.parts[1]).number or 0)
    return (near, near - 1), (near, near + 1, near + 2)


def _ratio(x: Polynomial, y: Polynomial) -> Fraction | None:
    """What y/x tends to, if both are lines in T."""
    slopes = [z.terms.get(((T, 1),), 0) for z in (x, y)]
    return Fraction(slopes[1], slopes[0]) if min(slopes) > 0 and x.atoms == y.atoms == {T} else None


def _refute_by_order(base: int, small: Polynomial, large: Polynomial, branch: Branch) -> Refutation | None:
    _order(branch, base, small, large)
    return branch.combination(0)


def _order(branch: Branch, base: Rational, small: Polynomial, large: Polynomial) -> None:
    """base^small <= base^large."""
    if found := branch.learn("binomial theorem", ONE * base, large - small, 0):
        _scale(branch, found[0], branch.algebra.apply("power", ONE * base, small))


def _scale(branch: Branch, known: Known, unit: Polynomial) -> None:
    """Puts a fact times a positive unit in the fact's place."""
    if unit != ONE:
        branch.facts.pop(known.fact, None)
        branch.learn("combine", [(unit, [known])])


def _compare_powers(branch: Branch) -> None:
    """Of two products of powers, the larger is at least the smaller times a polynomial."""
    monomials = [monomial for fact in branch.facts for monomial in fact.polynomial.terms]
    units = sorted({(), *(tuple(p for p in m if p[0].kind == "power" and p[0].positive) for m in monomials)})
    highest = max([0, *(k for monomial in monomials for atom, k in monomial if atom == T)])
    for one, other in combinations(units[:MOST_UNITS], 2):
        for large, small in (one, other), (other, one):
            base, exponent = _as_power(polynomials.times(large, tuple((atom, -k) for atom, k in small)))
            degree = min(highest, MOST_DEGREE) if exponent.atoms == {T} else 1
            if base > 1 and (found := branch.learn("binomial theorem", ONE * base, exponent, degree)):
                _scale(branch, found[0], Polynomial([(small, 1)]))


def _as_power(unit: Monomial) -> tuple[Rational, Polynomial]:
    """Its base and its exponent, or the base 1 if it is no single power."""
    bases, exponents = ({atom.parts[i] for atom, _ in unit} for i in (0, 1))
    if len(exponents) == 1:
        return prod(Fraction(atom.parts[0].terms[()]) ** k for atom, k in unit), exponents.pop()
    if len(bases) == 1 and not any(atom.kind in terms.LOGARITHMS for e in exponents for atom in e.atoms):
        return bases.pop().terms[()], sum((atom.parts[1] * k for atom, k in unit), Polynomial())
    return 1, ONE


def squares(branch: Branch) -> None:
    """Completes the square of each atom that a fact is quadratic in."""
    for fact in list(branch.facts):
        for atom in sorted(fact.polynomial.atoms):
            powers = [(dict(monomial).get(atom, 0), monomial, c) for monomial, c in fact.polynomial.terms.items()]
            if max(k for k, _, _ in powers) == 2 and not atom.positive:
                slope = Polynomial((polynomials.times(m, ((atom, -1),)), c * k) for k, m, c in powers if k > 0)
                if len(slope.terms) <= 4 and branch.is_new("square", slope):
                    branch.learn("square", slope)
