"""The model of a file: rules with guards of any kind, and expressions that need not be linear."""

from collections import defaultdict
from dataclasses import dataclass, field
from functools import cached_property

from grammar import terms
from grammar.errors import Place
from grammar.guards import Guard
from grammar.source import Line
from grammar.system import Header, NeverHelps
from grammar.terms import ONE, Term


@dataclass(frozen=True)
class Rule:
    """`factor * function(n) = rest` where the guard holds. The factor is 1 unless it depends on n.

    `insists` says that the author has asked for it wherever it applies: it has a guard, or was given to a solver.
    """

    function: str
    rest: Term
    guard: Guard
    line: Line = field(compare=False)
    column: int = field(compare=False)
    label: str | None = None
    ask: tuple[str, ...] | None = None
    factor: Term = ONE
    insists: bool = field(default=False, compare=False)
    rearranged: bool = field(default=False, compare=False)  # its left side was not written so
    relation: str = "="  # with <= or >= it defines every function that obeys it

    @property
    def place(self) -> Place:
        return self.line.place(self.column)

    @cached_property
    def right(self) -> Term:
        """The function's value. There is none where the factor is 0."""
        if self.factor == ONE:
            return self.rest
        return terms.multiply(self.rest, terms.make("inverse", self.factor, column=self.column))

    @cached_property
    def is_base(self) -> bool:
        """Base values go before all equations: one at a single n, or those up to some n that call nothing."""
        return self.guard.is_point or (self.guard.high is not None and not terms.calls(self.right))

    @cached_property
    def downward(self) -> bool:
        """A guard with only an upper bound holds all the way down, unless it would recur for ever."""
        if self.guard.low is not None or self.guard.high is None:
            return False
        offsets = [terms.offset_of(called) for called in terms.calls(self.right) if called.name == self.function]
        ahead = [offset > 0 for offset in offsets if offset is not None]
        return all(ahead) and (bool(ahead) or not offsets)


@dataclass(frozen=True)
class Claim:
    left: Term
    relation: str  # a Relation, or O or Omega
    right: Term
    guard: Guard
    line: Line = field(compare=False)
    column: int = field(compare=False)

    @property
    def place(self) -> Place:
        return self.line.place(self.column)

    @property
    def has_variable(self) -> bool:
        """`claim f(3) == 7` has none. Its guard is one n, whichever."""
        return any(terms.holds(side, terms.N) for side in (self.left, self.right)) or not self.guard.is_point

    @property
    def is_asymptotic(self) -> bool:
        return self.relation in ("O", "Omega")

    def text(self, variable: str) -> str:
        """Without its guard."""
        left, right = terms.text(self.left, variable), terms.text(self.right, variable)
        return f"{left} = {self.relation}({right})" if self.is_asymptotic else f"{left} {self.relation} {right}"


@dataclass(frozen=True)
class Program:
    rules: tuple[Rule, ...]
    claims: tuple[Claim | NeverHelps, ...] = ()
    variable: str = "n"
    header: Header | None = None
    patterns: tuple[tuple[str, str], ...] = ()

    @cached_property
    def rules_of(self) -> dict[str, list[Rule]]:
        """By function, in the order of the file."""
        found = defaultdict(list)
        for rule in self.rules:
            found[rule.function].append(rule)
        return dict(found)

    @cached_property
    def callees(self) -> dict[str, set[str]]:
        return {
            name: {called.name for rule in rules for called in terms.calls(rule.right)}
            for name, rules in self.rules_of.items()
        }

    @cached_property
    def has_inequalities(self) -> bool:
        return any(rule.relation != "=" for rule in self.rules)

    def reached_from(self, names: set[str]) -> set[str]:
        """These functions, and all that they need."""
        found, work = set(names), list(names)
        while work:
            new = self.callees[work.pop()] - found
            found |= new
            work += new
        return found

    @cached_property
    def constants(self) -> tuple[str, ...]:
        """The names that have no value, in the order of the file."""
        sides = [side for claim in self.claims if isinstance(claim, Claim) for side in (claim.left, claim.right)]
        found = terms.walk(*(rule.right for rule in self.rules), *sides)
        return tuple(dict.fromkeys(term.name for term in found if term.kind == "constant"))
