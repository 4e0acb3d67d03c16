"""One case of a proof that is being looked for: its facts, free of the atoms that equations have solved for."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from copy import copy
from fractions import Fraction
from math import gcd, lcm
from typing import Any, NamedTuple

from checker.induction.interface import ONE, Atom, Fact, Polynomial, Scope, T, polynomials, terms
from checker.verdict import Invalid
from prover.induction.combinations import Combiner
from prover.induction.derivations import Known, Refutation, Step

# Equations are solved for atoms of these kinds, in this order.
_SOLVED_FOR = ("call", "sum over", "product over", "max over", "max", "binomial", "power", "factorial", "constant")
_SOLVED_FOR_WHOLE = ("floor log", "ceil log", "variable", "floor", "t")
_OF_FUNCTIONS = ("call", "max", *terms.RANGES)


class Split(NamedTuple):
    """A rule whose cases are to be tried one by one."""

    rule: str
    arguments: tuple[Any, ...]


class _Solved(NamedTuple):
    """`coefficient * atom + rest == 0`. With a coefficient that is no number, `positive` is `sign` times it."""

    atom: Atom
    equation: Known
    coefficient: Polynomial
    sign: Polynomial = ONE
    positive: Known | None = None


def closed_atoms(values: Iterable[Polynomial]) -> Iterator[Atom]:
    """The atoms at any depth, inner ones first, but for those in the body of a range."""
    for value in values:
        for atom in sorted(value.atoms):
            yield from closed_atoms(atom.parts[:2] if atom.kind in terms.RANGES else atom.parts)
            yield atom


def is_evident(fact: Fact) -> bool:
    if fact.relation == "==":
        return not fact.polynomial.terms
    return fact.polynomial.positive if fact.relation == ">" else fact.polynomial.nonnegative


class Branch:
    """`atoms` are all that the rules have brought in, as they came. `done` marks work that need not recur."""

    def __init__(self, scope: Scope, combiner: Combiner) -> None:
        self.scope, self.algebra, self.combiner = scope, scope.algebra, combiner
        self.facts: dict[Fact, Known] = {}
        self.atoms: dict[Atom, None] = {}
        self.done: set[object] = set()
        self.splits: list[Split] = []
        self.closed: Refutation | None = None
        self._solved: list[_Solved] = []

    def with_case(self, case: list[Known]) -> Branch:
        inner = copy(self)
        inner.facts, inner.atoms, inner.done = dict(self.facts), dict(self.atoms), set(self.done)
        inner.splits, inner._solved = list(self.splits), list(self._solved)
        inner.assume(case)
        return inner

    def is_new(self, *work: object) -> bool:
        """True just once."""
        new = work not in self.done and not self.closed
        self.done.add(work)
        return new

    def of_kind(self, *kinds: str) -> list[Atom]:
        return [atom for atom in self.atoms if atom.kind in kinds]

    def in_facts(self, *kinds: str) -> list[Atom]:
        """Those that are still there."""
        found = closed_atoms(fact.polynomial for fact in self.facts)
        return [atom for atom in dict.fromkeys(found) if atom.kind in kinds]

    def new_variable(self) -> Atom:
        number = sum(work[0] == "variable" for work in self.done if isinstance(work, tuple))
        self.done.add(("variable", number))
        return Atom("variable", f"k{number}", whole=True)

    # Facts

    def assume(self, case: list[Known]) -> None:
        self.atoms.update(dict.fromkeys(closed_atoms(known.fact.polynomial for known in case)))
        for known in case:
            for solved in self._solved:
                known = self._reduced(known, solved)
            self._keep(known)

    def _keep(self, known: Known) -> None:
        if self.closed:
            return
        if known.fact.absurd:
            self.closed = Refutation(known)
        elif _can_round(known.fact):
            for rounded in self._derived("round", known):
                self._keep(rounded)
        elif not is_evident(known.fact):
            self.facts.setdefault(known.fact, known)

    def _derived(self, rule: str, *arguments: Any) -> list[Known]:
        return Step.taken(self.scope, rule, *arguments).cases[0]

    def learn(
        self, rule: str, *arguments: Any, refute: Callable[[Branch], Refutation | None] | None = None
    ) -> list[Known] | None:
        """Adds the rule's last case, if the others can be refuted: by arithmetic, or in the branch by `refute`."""
        if self.closed:
            return None
        try:
            step = Step.taken(self.scope, rule, *arguments)
        except Invalid:  # the rule does not take these arguments
            return None
        for case in step.cases[:-1]:
            proof = next((Refutation(known) for known in case if known.fact.absurd), None)
            if proof is None and not all(is_evident(known.fact) for known in case):
                proof = refute(self.with_case(case)) if refute else self._by_arithmetic(case)
            if proof is None:
                return None
            step.add_proof(proof)
        self.assume(step.cases[-1])
        return step.cases[-1]

    def learn_or_split(self, rule: str, *arguments: Any) -> None:
        if self.learn(rule, *arguments) is None:
            self.splits.append(Split(rule, arguments))

    def _by_arithmetic(self, case: list[Known]) -> Refutation | None:
        """Looks only at the facts that are about the same things as the case."""
        inner = self.with_case(case)
        about = {atom for known in case for atom in known.fact.polynomial.atoms}
        if about <= {T}:
            inner.facts = {fact: known for fact, known in inner.facts.items() if fact.polynomial.atoms <= about}
        elif not any(atom.kind in _OF_FUNCTIONS for atom in about):
            plain = [
                fact for fact in inner.facts if all(a.kind not in _OF_FUNCTIONS for a in fact.polynomial.atoms)
            ]
            inner.facts = {fact: inner.facts[fact] for fact in plain}
        if any(known.fact.relation == "==" for known in case):
            inner.eliminate(by_numbers_only=True)
        return inner.combination(2 if any(atom.kind.endswith("sqrt") for atom in about) else 1)

    def combination(self, level: int) -> Refutation | None:
        if self.closed or len(self.facts) < 2:
            return self.closed
        summands = self.combiner.contradiction(list(self.facts.values()), level)
        if summands is None:
            return None
        [known] = self._derived("combine", summands)
        return Refutation(known) if known.fact.absurd else None

    # Equations

    def eliminate(self, by_numbers_only: bool = False) -> None:
        """Solves one equation after another for an atom, and takes that atom out of all facts."""
        while not self.closed:
            solved = self._by_number() or self._from_two_bounds()
            solved = solved or (None if by_numbers_only else self._by_polynomial())
            if solved is None:
                return
            if solved.atom == T:  # that it is not negative shows only in its form
                self.facts[Fact(Polynomial.of(T), ">=")] = self._derived("combine", [(Polynomial.of(T), [])])[0]
            others, self.facts = [known for known in self.facts.values() if known is not solved.equation], {}
            self._solved.append(solved)
            for known in others:
                self._keep(self._reduced(known, solved))

    def _linear(self) -> list[_Solved]:
        """Each atom that an equation is linear in, with its coefficient there."""
        found = []
        for fact, known in self.facts.items():
            if fact.relation == "==":
                nested = frozenset().union(*(atom.inside for atom in fact.polynomial.atoms))
                for atom in sorted(fact.polynomial.atoms - nested):
                    power, coefficient = _leading(fact.polynomial, atom)
                    if power == 1 and not (atom.kind == "power" and atom.positive):
                        found.append(_Solved(atom, known, coefficient))
        return found

    def _by_number(self) -> _Solved | None:
        """Where there is a choice, whole numbers are expressed by whole numbers."""
        options = []
        for solved in self._linear():
            kind, c = solved.atom.kind, solved.coefficient.number
            if c is not None:
                value = solved.equation.fact.polynomial * (1 / Fraction(c))
                if kind in _SOLVED_FOR:
                    options.append(((_SOLVED_FOR.index(kind), not value.whole), solved))
                elif kind in _SOLVED_FOR_WHOLE and value.whole and (kind != "t" or value.atoms == {T}):
                    options.append(((len(_SOLVED_FOR) + _SOLVED_FOR_WHOLE.index(kind), False), solved))
        return min(options, key=lambda pair: pair[0])[1] if options else None

    def _from_two_bounds(self) -> _Solved | None:
        """x >= 0 and -x >= 0 are an equation."""
        for fact in list(self.facts):
            opposite = Fact(-fact.polynomial, ">=")
            if fact.relation == ">=" and fact in self.facts and opposite in self.facts:
                bounds = [self.facts.pop(opposite), self.facts.pop(fact)]
                step = Step.taken(self.scope, "decide", fact.polynomial, "==")
                for [case], bound in zip(step.cases[:2], reversed(bounds), strict=True):
                    step.add_proof(Refutation(self._derived("combine", [(ONE, [case]), (ONE, [bound])])[0]))
                self._keep(step.cases[-1][0])
        return self._by_number()

    def _by_polynomial(self) -> _Solved | None:
        """This multiplies other facts by the coefficient, so its sign must be known, or that it is not 0."""
        order = ("inverse", *_SOLVED_FOR[:-1])
        options = [solved for solved in self._linear() if solved.atom.kind in order]
        for solved in sorted(options, key=lambda solved: (order.index(solved.atom.kind), solved.coefficient.text)):
            c = solved.coefficient
            if solved.atom.kind != "inverse" and any(atom.kind in _OF_FUNCTIONS for atom in c.atoms):
                continue
            for sign in ONE, -ONE:
                if (c * sign).positive:
                    return solved._replace(sign=sign)
            for sign in (ONE, -ONE, c) if self.is_new("sign", solved.equation, solved.atom) else ():
                if found := self.learn("decide", c * sign, ">"):
                    return solved._replace(sign=sign, positive=found[0])
        return None

    def _reduced(self, known: Known, solved: _Solved) -> Known:
        atom, equation, coefficient, sign, positive = solved
        if coefficient.number is not None:
            inside = atom in known.fact.polynomial.inside
            return self._derived("substitute", equation, atom, known)[0] if inside else known
        while atom in known.fact.polynomial.atoms:
            power, leading = _leading(known.fact.polynomial, atom)
            quotient = leading * self.algebra.apply("power", Polynomial.of(atom), ONE * (power - 1))
            if known.fact.relation == "==":
                summands = [(coefficient, [known]), (-quotient, [equation])]
            else:
                scaled = (ONE, [known, positive]) if positive else (coefficient * sign, [known])
                summands = [scaled, (-quotient * sign, [equation])]
            [known] = self._derived("combine", summands)
        return known


def _leading(value: Polynomial, atom: Atom) -> tuple[int, Polynomial]:
    """The highest power of the atom, and its coefficient."""
    power = max(dict(monomial).get(atom, 0) for monomial in value.terms)
    rest = [(tuple(p for p in m if p[0] != atom), c) for m, c in value.terms.items() if (atom, power) in m]
    return power, Polynomial(rest)


def _can_round(fact: Fact) -> bool:
    """Whether rounding says more."""
    varying = [(monomial, c) for monomial, c in fact.polynomial.terms.items() if monomial]
    if not varying or not all(polynomials.is_whole(monomial) for monomial, _ in varying):
        return False
    unit = Fraction(gcd(*(c.numerator for _, c in varying)), lcm(*(c.denominator for _, c in varying)))
    exact = (fact.polynomial.terms.get((), 0) / unit).denominator == 1
    return fact.relation == ">" or not exact or (fact.relation == ">=" and unit != 1)
