"""A file as it is written: rules with guards of any kind, and expressions that need not be linear."""

from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property

from grammar import terms
from grammar.errors import Place
from grammar.guards import Guard
from grammar.source import Line
from grammar.system import Header, NeverHelps, Relation
from grammar.terms import Term


@dataclass(frozen=True)
class Rule:
    """`function(n) = right` where the guard holds. `downward` says that it applies below the function's start."""

    function: str
    right: Term
    guard: Guard
    line: Line
    column: int
    downward: bool = False
    label: str | None = None
    ask: tuple[str, ...] | None = None

    @property
    def place(self) -> Place:
        return self.line.place(self.column)

    @cached_property
    def is_base(self) -> bool:
        """Base values go before all equations: one at a single n, or those up to some n that call nothing."""
        return self.guard.is_point or (self.guard.high is not None and not terms.calls(self.right))


@dataclass(frozen=True)
class Claim:
    left: Term
    relation: Relation
    right: Term
    guard: Guard
    line: Line
    column: int

    @property
    def place(self) -> Place:
        return self.line.place(self.column)

    @property
    def has_variable(self) -> bool:
        """`claim f(3) == 7` has none. Its guard is one n, whichever."""
        return any(terms.holds(side, terms.N) for side in (self.left, self.right)) or not self.guard.is_point

    def text(self, variable: str) -> str:
        """Without its guard."""
        return f"{terms.text(self.left, variable)} {self.relation} {terms.text(self.right, variable)}"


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


class Names:
    """Makes names for the functions that a translation adds."""

    def __init__(self, program: Program) -> None:
        self._taken = {program.variable, *program.rules_of}

    def new(self, *words: object) -> str:
        stem = "_".join("".join(c for c in str(word) if c.isalnum() and c.isascii())[:40] or "f" for word in words)
        stem = stem if stem[0].isalpha() else f"f{stem}"
        name, count = stem, 1
        while name in self._taken:
            count += 1
            name = f"{stem}_{count}"
        self._taken.add(name)
        return name
