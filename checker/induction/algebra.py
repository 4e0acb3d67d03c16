"""Lemma I1: turns a term into a polynomial in atoms that has the same value, wherever all of the term has one.

Where an operation has no value it counts as 0, and a factorial as 1. So each rewriting here is an identity.
"""

from collections.abc import Collection, Iterable, Mapping
from fractions import Fraction
from math import floor

from checker.budget import Budget
from checker.formulas import Rational
from checker.induction import numbers
from checker.induction.polynomials import ONE, Atom, Polynomial, T, is_whole
from checker.induction.terms import RANGES, ROUNDED, Term
from checker.verdict import TooLarge, require

WRITTEN_OUT = 64  # a range of at most this fixed length
MAX_ATOM = 20_000  # characters in its text
LARGEST_DIVISOR = 200  # of those that a base is tried for
_ZERO = Polynomial()


def index(name: str) -> Atom:
    """That of a range, inside its body."""
    return Atom("index", name, whole=True)


class Algebra:
    """`whole` are the functions whose values are whole numbers."""

    def __init__(self, whole: Collection[str], budget: Budget) -> None:
        self.whole, self.budget = whole, budget

    def translate(self, term: Term, scope: Mapping[str, Polynomial]) -> Polynomial:
        """`scope` has the value of n, and of each index that is in force."""
        self.budget.spend(300)
        if term.kind == "number":
            return Polynomial.of(term.value)
        if term.kind == "index":
            return scope[term.name]
        if term.kind == "t":
            return Polynomial.of(T)
        if not term.parts:
            return Polynomial.of(Atom(term.kind, term.name, whole=term.kind == "variable"))
        if term.kind in RANGES:
            low, high = (self.translate(end, scope) for end in term.parts[:2])
            body = self.translate(term.parts[2], {**scope, term.name: Polynomial.of(index(term.name))})
            return self.apply(term.kind, low, high, body, name=term.name)
        return self.apply(term.kind, *(self.translate(part, scope) for part in term.parts), name=term.name)

    def apply(self, kind: str, *parts: Polynomial, name: str = "") -> Polynomial:
        known = [part.number for part in parts if part.number is not None]
        whole_exponent = kind != "power" or parts[1].whole
        if kind in numbers.OPERATIONS and len(known) == len(parts) and whole_exponent:
            value = numbers.operate(kind, known, self.budget)
            if value is not None:
                return Polynomial.of(value)
        match kind:
            case "add" | "nonnegative":
                return self.total(parts)
            case "multiply":
                return self.product(parts)
            case "inverse":
                return self._inverse(*parts)
            case "power":
                return self._power(*parts)
            case "floor":
                return self._floor(*parts)
            case "ceil":
                return -self._floor(-parts[0])
            case "mod":
                quotient = self._floor(self.product([parts[0], self._inverse(parts[1])]))
                return parts[0] - self.product([parts[1], quotient])
            case "abs":
                return self._max([parts[0], -parts[0]])
            case "max":
                return self._max(parts)
            case "min":
                return -self._max([-part for part in parts])
            case "log" if len(known) == 2 and known[0] > 0:
                return self._log_of_number(*known)
            case _ if kind in RANGES:
                return self._range(kind, name, *parts)
        whole = kind in ("factorial", "binomial", *ROUNDED) or (kind == "call" and name in self.whole)
        return self._atom(kind, name, parts, whole, positive=kind == "factorial")

    def total(self, parts: Iterable[Polynomial]) -> Polynomial:
        listed = list(parts)
        for part in listed:
            self._pay(len(part.terms), part.bits, part.bits)
        found = Polynomial(pair for part in listed for pair in part.terms.items())
        numbers.require_short(found.bits)
        return found

    def product(self, parts: Iterable[Polynomial]) -> Polynomial:
        found = ONE
        for part in parts:
            numbers.require_short(found.bits + part.bits)
            width = 1 + (len(found.atoms) + len(part.atoms)) // 16
            self._pay(len(found.terms) * len(part.terms) * width, found.bits, part.bits)
            found = found * part
        return found

    def replace(self, polynomial: Polynomial, old: Atom, new: Polynomial) -> Polynomial:
        """With `new` in the place of `old`, at any depth."""
        if old not in polynomial.inside:
            return polynomial
        values = {atom: self._replace_in(atom, old, new) for atom in polynomial.atoms}
        return self.total(
            self.product([Polynomial.of(c), *(self._raised(values[atom], k) for atom, k in monomial)])
            for monomial, c in polynomial.terms.items()
        )

    def _replace_in(self, atom: Atom, old: Atom, new: Polynomial) -> Polynomial:
        if atom == old:
            return new
        if old not in atom.inside:
            return Polynomial.of(atom)
        if atom.kind in RANGES and old == index(atom.name):  # in the body it is this range's own index
            parts = [*(self.replace(end, old, new) for end in atom.parts[:2]), atom.parts[2]]
        else:
            captured = atom.kind in RANGES and index(atom.name) in new.inside and old in atom.parts[2].inside
            require(not captured, f"two ranges inside each other have the index {atom.name}")
            parts = [self.replace(part, old, new) for part in atom.parts]
        return self.apply(atom.kind, *parts, name=atom.name)

    def _pay(self, terms: int, size: int, other_size: int) -> None:
        self.budget.spend(200 + 400 * terms)
        self.budget.multiply(2 * terms, size, other_size)

    def _atom(
        self, kind: str, name: str, parts: Iterable[Polynomial], whole: bool = False, positive: bool = False
    ) -> Polynomial:
        atom = Atom(kind, name, parts, whole, positive)
        if len(atom) > MAX_ATOM:
            raise TooLarge(f"the text of a term has more than {MAX_ATOM:,} characters")
        self.budget.spend(1000 + 20 * len(atom))
        return Polynomial.of(atom)

    def _raised(self, base: Polynomial, exponent: int) -> Polynomial:
        if exponent < 0:
            return self._raised(self._inverse(base), -exponent)
        if exponent < 2:
            return base if exponent else ONE
        if exponent.bit_length() > 64:
            raise TooLarge("an exponent has more than 64 bits")
        half = self._raised(base, exponent // 2)
        return self.product([half, half, self._raised(base, exponent % 2)])

    def _inverse(self, x: Polynomial) -> Polynomial:
        """A number, and a power of a positive number, are divided by. The inverse of a product is split."""
        if not x.terms:
            return _ZERO
        monomial = min(x.terms)
        factor = Polynomial.of(1 / Fraction(x.terms[monomial]))
        if len(x.terms) > 1:
            return factor * self._atom("inverse", "", [self.product([factor, x])])
        found = [factor]
        for atom, exponent in monomial:
            if atom.kind == "power" and atom.positive:
                found.append(Polynomial([(((atom, -exponent),), 1)]))
            else:
                found.append(self._raised(self._atom("inverse", "", [Polynomial.of(atom)]), exponent))
        return self.product(found)

    def _power(self, base: Polynomial, exponent: Polynomial) -> Polynomial:
        """b^e is split by the factors of a number b, and by the terms of a whole e."""
        if exponent.whole and exponent.number is not None:
            return self._raised(base, int(exponent.number))
        if not exponent.whole or not base.number:
            return self._atom("power", "", [base, exponent])
        size = max(base.number, -base.number)
        found = [self.apply("power", Polynomial.of(size), Polynomial.of(exponent.terms.get((), 0)))]
        if base.number < 0:
            found.append(ONE - self.apply("mod", exponent, Polynomial.of(2)) * 2)
        for factor, count in self._factors(size).items():
            for monomial, c in exponent.terms.items():
                if monomial:
                    parts = Polynomial.of(factor), Polynomial([(monomial, 1)])
                    unit = self._atom("power", "", parts, whole=monomial == ((T, 1),), positive=True)
                    found.append(self._raised(unit, count * int(c)))
        return self.product(found)

    def _factors(self, number: Rational, first: int = 2) -> dict[int, int]:
        """Whole numbers above 1, with the exponents that make their product the positive number."""
        found: dict[int, int] = {}
        for rest, sign in (number.numerator, 1), (number.denominator, -1):
            self.budget.multiply(LARGEST_DIVISOR + rest.bit_length(), rest.bit_length())
            for divisor in first, *range(2, LARGEST_DIVISOR):
                while rest % divisor == 0:
                    rest //= divisor
                    found[divisor] = found.get(divisor, 0) + sign
            if rest > 1:
                found[rest] = sign
        return found

    def _log_of_number(self, x: Rational, base: Rational) -> Polynomial:
        return self.total(
            (ONE if factor == base else self._atom("log", "", map(Polynomial.of, (factor, base)))) * count
            for factor, count in self._factors(x, int(base)).items()
        )

    def _floor(self, x: Polynomial) -> Polynomial:
        """What is a whole number comes out. If a number is left, it is at least 0 and below 1."""
        outside = Polynomial((monomial, floor(c)) for monomial, c in x.terms.items() if is_whole(monomial))
        rest = self.total([x, -outside])
        return outside if rest.number is not None else outside + self._atom("floor", "", [rest], whole=True)

    def _max(self, parts: Iterable[Polynomial]) -> Polynomial:
        listed = sorted(set(parts), key=lambda part: part.text)
        known = [part.number for part in listed if part.number is not None]
        others = [part for part in listed if part.number is None]
        branches = [*others, Polynomial.of(max(known))] if known else others
        if len(branches) == 1:
            return branches[0]
        return self._atom("max", "", branches, all(branch.whole for branch in branches))

    def _range(self, kind: str, name: str, start: Polynomial, end: Polynomial, body: Polynomial) -> Polynomial:
        """Its ends become whole numbers. A sum is split by its terms, and their fixed factors come out."""
        low, high, k = -self._floor(-start), self._floor(end), index(name)
        length = (high - low + 1).number
        if length is not None and length <= WRITTEN_OUT and (length > 0 or RANGES[kind] in ("add", "multiply")):
            return self.apply(RANGES[kind], *(self.replace(body, k, low + i) for i in range(int(length))))
        if kind == "min over":
            return -self._atom("max over", name, [low, high, -body], body.whole)
        if kind != "sum over":
            return self._atom(kind, name, [low, high, body], body.whole)
        found = []
        for monomial, c in body.terms.items():
            varying = tuple((atom, e) for atom, e in monomial if atom == k or k in atom.inside)
            fixed = tuple(pair for pair in monomial if pair not in varying)
            inner = self._atom(kind, name, [low, high, Polynomial([(varying, 1)])], is_whole(varying))
            found.append(Polynomial([(fixed, c)]) * inner)
        return self.total(found)
