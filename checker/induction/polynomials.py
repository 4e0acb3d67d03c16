"""Polynomials with rational coefficients in atoms: the calls, powers and other values that stay unknown."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property

from checker.formulas import Rational
from checker.system.sequences import bits, simplest


class Atom(str):
    """An operation on `parts`, or a variable. It is its own unique text, by which it is hashed and ordered.

    `whole` and `positive` say what it is for all values of the variables. `inside` has all atoms in it.
    """

    kind: str
    name: str
    parts: tuple[Polynomial, ...]
    whole: bool
    positive: bool
    inside: frozenset[Atom]

    def __new__(
        cls,
        kind: str,
        name: str = "",
        parts: Iterable[Polynomial] = (),
        whole: bool = False,
        positive: bool = False,
    ) -> Atom:
        listed = tuple(parts)
        # No name holds a square bracket, so two atoms never have one text.
        atom = super().__new__(cls, f"{kind}[{name}]" + "".join(f"[{part.text}]" for part in listed))
        atom.kind, atom.name, atom.parts, atom.whole, atom.positive = kind, name, listed, whole, positive
        atom.inside = frozenset().union(*(part.inside for part in listed))
        return atom


# The step is about n = first + period * T, for every whole T >= 0.
T = Atom("t", whole=True)
# Atoms in their order, each with an exponent other than 0. Only a positive atom has a negative exponent.
Monomial = tuple[tuple[Atom, int], ...]


def is_whole(monomial: Monomial) -> bool:
    return all(atom.whole and exponent > 0 for atom, exponent in monomial)


def is_positive(monomial: Monomial) -> bool:
    return all(atom.positive for atom, _ in monomial)


def is_nonnegative(monomial: Monomial) -> bool:
    return all(atom.positive or atom == T or exponent % 2 == 0 for atom, exponent in monomial)


def times(first: Monomial, second: Monomial) -> Monomial:
    exponents = dict(first)
    for atom, exponent in second:
        exponents[atom] = exponents.get(atom, 0) + exponent
    return tuple(sorted(pair for pair in exponents.items() if pair[1]))


class Polynomial:
    """`terms` has each monomial with its coefficient, which is not 0. It is never changed."""

    def __init__(self, terms: Iterable[tuple[Monomial, Rational]] = ()) -> None:
        total: dict[Monomial, Rational] = {}
        for monomial, coefficient in terms:
            total[monomial] = total[monomial] + coefficient if monomial in total else coefficient
        self.terms = {monomial: simplest(c) for monomial, c in total.items() if c}

    @staticmethod
    def of(value: Polynomial | Atom | Rational) -> Polynomial:
        if isinstance(value, Polynomial):
            return value
        return Polynomial([(((value, 1),), 1)] if isinstance(value, Atom) else [((), value)])

    def __add__(self, other: Polynomial | Rational) -> Polynomial:
        return Polynomial([*self.terms.items(), *Polynomial.of(other).terms.items()])

    def __neg__(self) -> Polynomial:
        return Polynomial((monomial, -c) for monomial, c in self.terms.items())

    def __sub__(self, other: Polynomial | Rational) -> Polynomial:
        return self + -other

    def __mul__(self, other: Polynomial | Rational) -> Polynomial:
        others = Polynomial.of(other).terms.items()
        return Polynomial((times(a, b), c * d) for a, c in self.terms.items() for b, d in others)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Polynomial) and self.terms == other.terms

    def __hash__(self) -> int:
        return hash(self.text)

    @cached_property
    def text(self) -> str:
        return "+".join(
            f"{c.numerator:x}/{c.denominator:x}" + "".join(f"[{atom}]{exponent:x}" for atom, exponent in monomial)
            for monomial, c in sorted(self.terms.items())
        )

    @cached_property
    def atoms(self) -> frozenset[Atom]:
        return frozenset(atom for monomial in self.terms for atom, _ in monomial)

    @cached_property
    def inside(self) -> frozenset[Atom]:
        """Its atoms, at any depth."""
        return self.atoms.union(*(atom.inside for atom in self.atoms))

    @cached_property
    def bits(self) -> int:
        """Of its longest coefficient."""
        return max(map(bits, self.terms.values()), default=0)

    @property
    def number(self) -> Rational | None:
        """Its value, if it has no atom."""
        return None if any(self.terms) else self.terms.get((), 0)

    @property
    def whole(self) -> bool:
        """Whether its form shows that its values are whole numbers. The next two are meant in the same way."""
        return all(c.denominator == 1 and is_whole(monomial) for monomial, c in self.terms.items())

    @property
    def nonnegative(self) -> bool:
        return all(c > 0 and is_nonnegative(monomial) for monomial, c in self.terms.items())

    @property
    def positive(self) -> bool:
        return self.nonnegative and any(map(is_positive, self.terms))


ONE = Polynomial.of(1)
