"""The rules of a proof. Each gives cases, of which one holds for all values of the variables.

The last case is the one that a proof usually goes on with. The earlier ones are then its conditions, negated.
"""

from collections.abc import Callable
from fractions import Fraction
from math import ceil, floor, gcd, lcm

from checker.induction import enclosures, facts, translation
from checker.induction.algebra import index
from checker.induction.facts import Cases, Fact, above, at_least, zero
from checker.induction.format import TRANSLATED
from checker.induction.polynomials import ONE, Atom, Polynomial, is_whole
from checker.induction.scope import Scope
from checker.induction.terms import RANGES
from checker.verdict import Invalid, require

Summand = tuple[Polynomial, list[Fact]]  # a multiplier, and the facts whose product it multiplies


# Arithmetic


def combine(scope: Scope, summands: list[Summand]) -> Cases:
    """A sum of products of facts. Only a product with an equation in it may have a multiplier of any sign."""
    inequalities = [(c, factors) for c, factors in summands if all(f.relation != "==" for f in factors)]
    require(all(c.nonnegative for c, _ in inequalities), "the multiplier of an inequality may be negative")
    total = scope.algebra.total(
        scope.algebra.product([c, *(fact.polynomial for fact in factors)]) for c, factors in summands
    )
    if any(c.positive and all(f.relation == ">" for f in factors) for c, factors in inequalities):
        return [[above(total)]]
    return [[at_least(total) if inequalities else zero(total)]]


def square(scope: Scope, x: Polynomial) -> Cases:
    return [[at_least(scope.algebra.product([x, x]))]]


def decide(scope: Scope, x: Polynomial, relation: str) -> Cases:
    """x stands in the relation to 0, or it does not."""
    return [*facts.failures(x, relation), [Fact(x, relation)]]


def round_off(scope: Scope, fact: Fact) -> Cases:
    """A whole number that is at least b is at least ceil(b), and one that is above b is at least floor(b) + 1."""
    varying = {monomial: c for monomial, c in fact.polynomial.terms.items() if monomial}
    require(varying and all(map(is_whole, varying)), "a fact that is rounded is not about whole numbers")
    size = len(varying) * fact.polynomial.bits
    scope.values.budget.multiply(len(varying), size, size)
    unit = Fraction(gcd(*(c.numerator for c in varying.values())), lcm(*(c.denominator for c in varying.values())))
    whole, bound = Polynomial(varying.items()) * (1 / unit), -fact.polynomial.terms.get((), 0) / unit
    if fact.relation == "==":
        return [[at_least(whole - ceil(bound)), at_least(-whole + floor(bound))]]
    return [[at_least(whole - (floor(bound) + 1 if fact.relation == ">" else ceil(bound)))]]


def substitute(scope: Scope, equation: Fact, atom: Atom, fact: Fact) -> Cases:
    """The equation is solved for the atom, and that value takes the atom's place in the fact, at any depth."""
    c = equation.polynomial.terms.get(((atom, 1),))
    if c is None or equation.relation != "==":
        raise Invalid("a substitution has no equation for its atom")
    value = Polynomial.of(atom) - equation.polynomial * (1 / Fraction(c))
    return [[Fact(scope.algebra.replace(fact.polynomial, atom, value), fact.relation)]]


# The functions


def use(scope: Scope, position: int, argument: Polynomial) -> Cases:
    require(0 <= position < len(scope.lemmas), "a proof uses a lemma of a later induction")
    return scope.instance(position, argument)


def evaluate(scope: Scope, atom: Atom) -> Cases:
    n = _parts(atom, "call")[0].number
    value = None if n is None or n.denominator != 1 else scope.values.value(atom.name, int(n))
    if value is None:
        raise Invalid(f"a proof evaluates {atom.name} where it has no one value")
    return [[zero(Polynomial.of(atom) - value)]]


def solution(scope: Scope, atom: Atom) -> Cases:
    """A function of the translation lies between the bounds that were verified for it."""
    [argument] = _parts(atom, "call")
    if scope.translation is None or not atom.name.startswith(TRANSLATED):
        raise Invalid(f"{atom.name} is no function of a translation")
    bounds, found = scope.translation.solutions[atom.name.removeprefix(TRANSLATED)], []
    for bound, relation in [(bounds.lower, "==")] if bounds.exact else [(bounds.lower, ">="), (bounds.upper, "<=")]:
        term = translation.bound_term(bound, scope.residue(argument, bound.formula.period))
        if term is not None:
            found.append(facts.stated(Polynomial.of(atom) - scope.at(term, argument), relation))
    return [[above(-argument + bounds.lower.threshold)], found]


# Quotients, floors and roots


def reciprocal(scope: Scope, x: Polynomial) -> Cases:
    algebra = scope.algebra
    return [
        [zero(x)],
        [zero(algebra.product([x, algebra.apply("inverse", x)]) - 1), above(algebra.product([x, x]))],
    ]


def floor_bounds(scope: Scope, x: Polynomial) -> Cases:
    whole = scope.algebra.apply("floor", x)
    return [[at_least(x - whole), above(whole + 1 - x)]]


def root_bounds(scope: Scope, x: Polynomial) -> Cases:
    low, high = scope.algebra.apply("floor sqrt", x), scope.algebra.apply("ceil sqrt", x)
    of_low = [at_least(low), at_least(x - low * low), above((low + 1) * (low + 1) - x)]
    return [[above(-x)], [*of_low, at_least(high - low), at_least(low + 1 - high), at_least(high * high - x)]]


# Maxima and ranges


def branches(scope: Scope, atom: Atom) -> Cases:
    """A maximum is at least each of its branches."""
    return [[at_least(Polynomial.of(atom) - part) for part in _parts(atom, "max")]]


def largest(scope: Scope, atom: Atom) -> Cases:
    """It is one of them."""
    return [[zero(Polynomial.of(atom) - part)] for part in _parts(atom, "max")]


def member(scope: Scope, atom: Atom, k: Polynomial) -> Cases:
    """The maximum over a range is at least its body at any k in the range."""
    low, high, _ = _parts(atom, "max over")
    return [[above(low - k)], [above(k - high)], [at_least(Polynomial.of(atom) - _body(scope, atom, k))]]


def attained(scope: Scope, atom: Atom, new: Atom) -> Cases:
    """It is its body at some k in the range, for which the new variable stands."""
    (low, high, _), k = _parts(atom, "max over"), Polynomial.of(new)
    there = [at_least(k - low), at_least(high - k), zero(Polynomial.of(atom) - _body(scope, atom, k))]
    return [[above(low - high)], there]


def peel(scope: Scope, atom: Atom, end: str) -> Cases:
    """A sum or a product is that of its first or last term and of the others. With no term it is 0 or 1."""
    low, high, body = _parts(atom, "sum over", "product over")
    k, ends = (low, (low + 1, high)) if end == "first" else (high, (low, high - 1))
    others, whole = scope.algebra.apply(atom.kind, *ends, body, name=atom.name), Polynomial.of(atom)
    empty, split = (
        scope.algebra.apply(RANGES[atom.kind], *parts) for parts in ([], [others, _body(scope, atom, k)])
    )
    return [[above(low - high), zero(whole - empty)], [at_least(high - low), zero(whole - split)]]


def reindex(scope: Scope, atom: Atom, sign: int, shift: Polynomial) -> Cases:
    """A sum over k is the sum over j, where k = sign * j + shift."""
    low, high, _ = _parts(atom, "sum over")
    ends = (low - shift, high - shift) if sign > 0 else (shift - high, shift - low)
    body = _body(scope, atom, Polynomial.of(index(atom.name)) * sign + shift)
    return [[zero(Polynomial.of(atom) - scope.algebra.apply(atom.kind, *ends, body, name=atom.name))]]


def telescope(scope: Scope, atom: Atom, sign: int, partial: Polynomial, new: Atom) -> Cases:
    """With the sign 1: a sum is at most G(high + 1) - G(low), unless its term at some k is above G(k+1) - G(k).

    `partial` is G at the new variable, which then stands for that k. The sign -1 turns both comparisons.
    """
    (low, high, _), k = _parts(atom, "sum over"), Polynomial.of(new)
    following, first, last = (scope.algebra.replace(partial, new, x) for x in (k + 1, low, high + 1))
    exception = [at_least(k - low), at_least(high - k), above((_body(scope, atom, k) - following + partial) * sign)]
    return [[above(low - high - 1)], exception, [at_least((last - first - Polynomial.of(atom)) * sign)]]


# Factorials and powers


def factorial(scope: Scope, x: Polynomial) -> Cases:
    _require_whole(x)
    whole, smaller = scope.algebra.apply("factorial", x), scope.algebra.apply("factorial", x - 1)
    return [[above(ONE - x)], [zero(whole - x * smaller)]]


def binomial(scope: Scope, n: Polynomial, k: Polynomial) -> Cases:
    _require_whole(n, k)
    value = scope.algebra.apply("binomial", n, k)
    whole, first, second = (scope.algebra.apply("factorial", x) for x in (n, k, n - k))
    outside = [[above(-k), zero(value)], [above(k - n), zero(value)]]
    return [[above(-n)], *outside, [at_least(k), at_least(n - k), zero(value * first * second - whole)]]


def power_step(scope: Scope, base: Polynomial, exponent: Polynomial) -> Cases:
    _require_whole(exponent)
    whole, smaller = scope.algebra.apply("power", base, exponent), scope.algebra.apply("power", base, exponent - 1)
    return [[above(ONE - exponent)], [zero(whole - scope.algebra.product([base, smaller]))]]


def power_order(scope: Scope, small: Polynomial, large: Polynomial, exponent: Polynomial) -> Cases:
    _require_whole(exponent)
    lower, upper = scope.algebra.apply("power", small, exponent), scope.algebra.apply("power", large, exponent)
    return [[above(-exponent)], [at_least(-small)], [above(small - large)], [above(lower), at_least(upper - lower)]]


def binomial_theorem(scope: Scope, base: Polynomial, exponent: Polynomial, degree: int) -> Cases:
    """(1 + x)^e is at least the terms of its expansion up to this degree, if x >= 0 and e >= 0."""
    _require_whole(exponent)
    expansion = [ONE]
    for i in range(degree):
        expansion.append(scope.algebra.product([expansion[-1], base - 1, (exponent - i) * Fraction(1, i + 1)]))
    excess = scope.algebra.apply("power", base, exponent) - scope.algebra.total(expansion)
    return [[above(-exponent)], [above(ONE - base)], [at_least(excess)]]


# Logarithms, whose base is a whole number from 2 on


def floor_log(scope: Scope, x: Polynomial, base: int) -> Cases:
    rounded, power = _with_power(scope, "floor log", x, base)
    return [[above(ONE - x)], [at_least(rounded), at_least(x - power), _less(x, power * base, x.whole)]]


def ceil_log(scope: Scope, x: Polynomial, base: int) -> Cases:
    rounded, power = _with_power(scope, "ceil log", x, base)
    bounds = [at_least(rounded - 1), at_least(power - x), _less(power * Fraction(1, base), x, x.whole)]
    return [[above(ONE - x)], [zero(x - 1), zero(rounded)], [above(x - 1), *bounds]]


def rounded_log(scope: Scope, x: Polynomial, base: int) -> Cases:
    exact, low, high = (scope.algebra.apply(kind, x, ONE * base) for kind in ("log", "floor log", "ceil log"))
    return [
        [at_least(-x)],
        [at_least(exact - low), above(low + 1 - exact), at_least(high - exact), above(exact + 1 - high)],
    ]


def log_order(scope: Scope, x: Polynomial, y: Polynomial, ratio: Polynomial, base: int) -> Cases:
    """log(y / (ratio * x)) >= 0 if y >= ratio * x."""
    conditions, logarithm = _log_of_quotient(scope, x, y, ratio, base)
    return [*conditions, [above(scope.algebra.product([ratio, x]) - y)], [at_least(logarithm)]]


def tangent(scope: Scope, x: Polynomial, y: Polynomial, ratio: Polynomial, base: int) -> Cases:
    """log(z) <= log(e) * (z - 1), at z = y / (ratio * x), and multiplied by that divisor."""
    conditions, logarithm = _log_of_quotient(scope, x, y, ratio, base)
    divisor, slope = scope.algebra.product([ratio, x]), scope.algebra.apply("log e", ONE * base)
    return [*conditions, [at_least(slope * (y - divisor) - scope.algebra.product([divisor, logarithm]))]]


def enclose(scope: Scope, x: Polynomial) -> Cases:
    bounds = enclosures.enclosure(x, enclosures.PRECISIONS[-1], scope.values.budget)
    if bounds is None:
        raise Invalid("a proof encloses what is not made of logarithms of numbers")
    return [[at_least(x - bounds[0]), at_least(-x + bounds[1])]]


def _parts(atom: Atom, *kinds: str) -> tuple[Polynomial, ...]:
    require(atom.kind in kinds, f"a rule about {kinds[0]!r} is used on {atom.kind!r}")
    return atom.parts


def _require_whole(*values: Polynomial) -> None:
    require(all(value.whole for value in values), "a rule is not shown to get a whole number")


def _body(scope: Scope, atom: Atom, k: Polynomial) -> Polynomial:
    _require_whole(k)
    return scope.algebra.replace(atom.parts[2], index(atom.name), k)


def _with_power(scope: Scope, kind: str, x: Polynomial, base: int) -> tuple[Polynomial, Polynomial]:
    rounded = scope.algebra.apply(kind, x, ONE * base)
    return rounded, scope.algebra.apply("power", ONE * base, rounded)


def _less(small: Polynomial, large: Polynomial, both_whole: bool) -> Fact:
    return at_least(large - small - 1) if both_whole else above(large - small)


def _log_of_quotient(
    scope: Scope, x: Polynomial, y: Polynomial, ratio: Polynomial, base: int
) -> tuple[Cases, Polynomial]:
    of_x, of_y, of_ratio = (scope.algebra.apply("log", value, ONE * base) for value in (x, y, ratio))
    return [[at_least(-x)], [at_least(-y)], [at_least(-ratio)]], of_y - of_x - of_ratio


# Each rule with the sorts of its arguments, which `reader.py` and `proofs.py` know.
RULES: dict[str, tuple[Callable[..., Cases], tuple[str, ...]]] = {
    "combine": (combine, ("summands",)),
    "square": (square, ("value",)),
    "decide": (decide, ("value", "relation")),
    "round": (round_off, ("fact",)),
    "substitute": (substitute, ("fact", "atom", "fact")),
    "use": (use, ("position", "value")),
    "evaluate": (evaluate, ("atom",)),
    "solution": (solution, ("atom",)),
    "reciprocal": (reciprocal, ("value",)),
    "floor": (floor_bounds, ("value",)),
    "root": (root_bounds, ("value",)),
    "branches": (branches, ("atom",)),
    "largest": (largest, ("atom",)),
    "member": (member, ("atom", "value")),
    "attained": (attained, ("atom", "new")),
    "peel": (peel, ("atom", "end")),
    "reindex": (reindex, ("atom", "sign", "value")),
    "telescope": (telescope, ("atom", "sign", "value", "new")),
    "factorial": (factorial, ("value",)),
    "binomial": (binomial, ("value", "value")),
    "power step": (power_step, ("value", "value")),
    "power order": (power_order, ("value", "value", "value")),
    "binomial theorem": (binomial_theorem, ("value", "value", "degree")),
    "floor log": (floor_log, ("value", "base")),
    "ceil log": (ceil_log, ("value", "base")),
    "rounded log": (rounded_log, ("value", "base")),
    "log order": (log_order, ("value", "value", "value", "base")),
    "tangent": (tangent, ("value", "value", "value", "base")),
    "enclose": (enclose, ("value",)),
}
