"""What a certificate of a file states, as values. `reader.py` makes them from its JSON."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

from checker.formulas import Rational
from checker.induction import terms
from checker.induction.terms import N, Term
from checker.system import format as plain

# The signs of left - right for which each holds. Only a lemma has `!=`.
SIGNS = {"==": (0,), "<=": (-1, 0), ">=": (0, 1), "<": (-1,), ">": (1,), "!=": (-1, 1)}
OPPOSITE = {"==": "!=", "<=": ">", ">=": "<", "<": ">=", ">": "<=", "!=": "=="}
ASYMPTOTIC = ("O", "Omega")
# A function of the translation is called with this before its name, which no name of the file has.
TRANSLATED = "@"


class Guard(NamedTuple):
    """The n with low <= n <= high whose remainder modulo `period` is in `residues`. None is no bound."""

    low: int | None = None
    high: int | None = None
    period: int = 1
    residues: frozenset[int] = frozenset({0})

    def has(self, n: int) -> bool:
        within = (self.low is None or n >= self.low) and (self.high is None or n <= self.high)
        return within and n % self.period in self.residues

    @property
    def is_point(self) -> bool:
        return self.low is not None and self.low == self.high

    def among(self, first: int, stop: int) -> Iterator[int]:
        return filter(self.has, range(first, stop if self.high is None else min(stop, self.high + 1)))


@dataclass(frozen=True)
class Rule:
    """`factor * function(n) relation rest` where the guard holds."""

    function: str
    rest: Term
    guard: Guard
    relation: str = "="
    factor: Term | None = None
    label: str | None = None
    ask: tuple[str, ...] | None = None

    @cached_property
    def right(self) -> Term:
        return self.rest if self.factor is None else terms.product(self.rest, Term("inverse", (self.factor,)))

    @cached_property
    def is_base(self) -> bool:
        return self.guard.is_point or (self.guard.high is not None and not terms.called(self.right))

    @cached_property
    def usable(self) -> bool:
        """An equation that needs its own function at the same n never applies."""
        return not terms.needs(self.right, terms.call(self.function))

    @property
    def additional(self) -> bool:
        return self.ask is not None and "a" in self.ask


class Comparison(NamedTuple):
    """`given` has values that it assumes for some of the named constants."""

    left: Term
    relation: str
    right: Term
    guard: Guard
    given: tuple[tuple[str, Term], ...] = ()

    def between(self, low: int | None, high: int | None) -> "Comparison":
        return self._replace(guard=self.guard._replace(low=low, high=high))

    def at_counterexample(self, example: plain.Counterexample) -> list["Comparison"]:
        """What is said of that n: the comparison fails, and its sides have the stated values."""
        there, sides = Guard(example.n, example.n), [(self.left, example.left), (self.right, example.right)]
        stated = [Comparison(side, "==", terms.number(value), there) for side, value in sides if value is not None]
        return [Comparison(self.left, OPPOSITE[self.relation], self.right, there), *stated]

    @property
    def solves(self) -> str | None:
        """The function that it equates for all large n with a term that has no call, and no range but products."""
        kinds = {term.kind for term in terms.walk(self.right)}
        closed = kinds.isdisjoint(("call", "sum over", "min over", "max over"))
        equates = self.relation == "==" and self.guard.high is None and self.left == terms.call(self.left.name)
        return self.left.name if closed and equates else None

    @property
    def has_variable(self) -> bool:
        return N in terms.walk(self.left, self.right) or not self.guard.is_point


class Definition(NamedTuple):
    """The function has a value at each n from its start on."""

    function: str


class Step(NamedTuple):
    """A rule of `inferences.py`, with a proof for each of its cases but the last, where the next step goes on."""

    rule: str
    arguments: tuple[Any, ...]
    proofs: tuple[tuple["Step", ...], ...]


Proof = tuple[Step, ...]


class Lemma(NamedTuple):
    """From the `threshold` on, `steps` has a proof for each way to fail in each class of n modulo the `period`.

    Below it the statement is evaluated, or proved in the same way at the n of `points`.
    """

    statement: Comparison | Definition
    threshold: int
    period: int = 1
    steps: tuple[tuple[Proof, ...], ...] = ()
    points: tuple[tuple[int, tuple[Proof, ...]], ...] = ()


class Link(NamedTuple):
    """function(n) is the sum of constant * part(n - offset). A part is of the translation, and "" stands for 1."""

    function: str
    offset: int
    parts: tuple[tuple[str, str], ...]


class Outcome(NamedTuple):
    """`constants` are their values in the counterexample, and `factor` is the constant of an O or an Omega."""

    verdict: str
    first: int | None
    counterexample: plain.Counterexample | None = None
    constants: tuple[tuple[str, Rational], ...] = ()
    factor: Rational | None = None


Claim = Comparison | None  # None is `additional never helps`


@dataclass(frozen=True)
class File:
    variable: str
    rules: tuple[Rule, ...]
    claims: tuple[Claim, ...]

    @cached_property
    def functions(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(rule.function for rule in self.rules))

    @cached_property
    def direction(self) -> str:
        """`<=` or `>=` if inequalities define some function, and otherwise `=`. The reader allows only one."""
        return next((rule.relation for rule in self.rules if rule.relation != "="), "=")

    @cached_property
    def loose(self) -> frozenset[str]:
        """The functions that an inequality defines, and those that call them."""
        found = {rule.function for rule in self.rules if rule.relation != "="}
        callers: dict[str, set[str]] = {name: set() for name in self.functions}
        for rule in self.rules:
            for name in terms.called(rule.right):
                callers[name].add(rule.function)
        work = list(found)
        while work:
            new = callers[work.pop()] - found
            found |= new
            work += new
        return frozenset(found)

    @cached_property
    def provisos(self) -> list[Term]:
        return terms.provisos(*(rule.right for rule in self.rules))


@dataclass(frozen=True)
class Certificate:
    """The lemmas of one of the `inductions` are proved together."""

    file: File
    translation: plain.Certificate | None
    links: tuple[Link, ...]
    inductions: tuple[tuple[Lemma, ...], ...]
    outcomes: tuple[Outcome, ...]

    @cached_property
    def closed_forms(self) -> dict[str, list[Comparison]]:
        found: dict[str, list[Comparison]] = {name: [] for name in self.file.functions}
        for stated in (lemma.statement for lemmas in self.inductions for lemma in lemmas):
            if isinstance(stated, Comparison) and stated.solves in found:
                found[stated.left.name].append(stated)
        return found

    def is_solved(self, function: str) -> bool:
        """Whether it has a closed form at every residue: by its link, or by lemmas with one period."""
        for link in self.links:
            solutions = {} if self.translation is None else self.translation.solutions
            if link.function == function and all(solutions[part].exact for _, part in link.parts):
                return True
        covered: dict[int, set[int]] = {}
        for form in self.closed_forms[function]:
            if not form.given:
                covered.setdefault(form.guard.period, set()).update(form.guard.residues)
        return any(len(residues) == period for period, residues in covered.items())

    def verdict(self) -> str:
        """The worst outcome of a claim. A file with no claim asks for a closed form of every function."""
        verdicts = {outcome.verdict for outcome in self.outcomes}
        if not verdicts:
            return "proved" if all(map(self.is_solved, self.file.functions)) else "undecided"
        if "refuted" in verdicts:
            return "refuted"
        return "undecided" if "undecided" in verdicts else "proved"
