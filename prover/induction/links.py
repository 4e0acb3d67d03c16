"""Ties a translation to the file: proves that its functions are the file's, and so carries its claims over."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from math import lcm
from typing import Any

from checker.induction.interface import TRANSLATED, Comparison, Guard, Link, Term, terms, translation
from checker.system.interface import Certificate as Plain
from checker.system.interface import Counterexample, Solution
from grammar import terms as written
from prover.induction import definitions, plans, stating
from prover.induction.search import Plan
from prover.induction.workbench import Workbench
from prover.translation.route import Route, Target
from prover.translation.translator import Meaning

LINK_STEPS = 1_500_000_000
# Past a table of this length, the closed forms begin too late to be tried first.
LONG_TABLE = 500


@dataclass(frozen=True)
class Translated:
    """A target with its certificate, as JSON and as read. `parts` has each function's part for each constant.

    `claims` has, for each claim of the file, the positions of the target's that say the same, and their stride.
    """

    target: Target
    document: dict[str, Any]
    plain: Plain
    parts: dict[str, dict[str, str]]
    claims: list[tuple[tuple[int, ...], int] | None]


def translated(route: Route, target: Target, document: dict[str, Any], plain: Plain) -> Translated:
    claims: list[tuple[tuple[int, ...], int] | None] = []
    owners = range(len(target.claims)) if route.is_plain else [owner for owner, _ in route.parts.claims]
    for claim in range(len(route.program.claims)):
        own = [index for index, owner in enumerate(owners) if owner == claim]
        found = [places for index in own if not isinstance(places := target.claims[index], str)]
        strides = {target.strides[index] for index in own}
        claims.append((sum(found, ()), strides.pop()) if len(found) == len(own) and len(strides) == 1 else None)
    return Translated(target, document, plain, route.functions, claims)


def _is_handy(solution: Solution) -> bool:
    """Whether it is a closed form with rational roots, which begins early."""
    rational = solution.exact and translation.bound_term(solution.lower, 0) is not None
    return rational and len(solution.lower.formula.table) <= LONG_TABLE


class Linker:
    """`links` are those that are proved.

    There are two ways: through the closed forms of the translation, which is quick where they are rational, and
    through its equations, with a lemma for what each added function means.
    """

    def __init__(self, bench: Workbench, translated: Translated) -> None:
        self.bench, self.translated, self.target = bench, translated, translated.target
        self.links: list[Link] = []
        self._lemmas: dict[bool, tuple[int, ...] | None] = {}  # for each way that was tried, `by_solutions` or not
        solutions = translated.plain.solutions
        self._rational = {name for name, solution in solutions.items() if _is_handy(solution)}
        self._ways = (
            (True, False) if len(self._rational) == len(solutions) and self.target.meanings else (False, True)
        )
        # A cycle calls only cycles, so it can stand for its closed form where other functions cannot.
        names, meanings = self.target.names, self.target.meanings
        pieces = [meaning for meaning in meanings if not meaning.lifted and meaning.term.kind == "call"]
        self._split = frozenset(TRANSLATED + names[meaning.term.name] for meaning in pieces)
        cycles = {meaning.function for meaning in meanings if not meaning.lifted} - {m.function for m in pieces}
        self._cycles = {names[cycle] for cycle in cycles} & self._rational

    def link(self) -> None:
        if all(map(self.bench.is_defined, self.translated.parts)) and any(map(self._linked, self._ways)):
            self.links = self._wanted

    @cached_property
    def _wanted(self) -> list[Link]:
        names = self.target.names
        return [
            Link(function, self.target.offset, tuple((constant, names[part]) for constant, part in parts.items()))
            for function, parts in self.translated.parts.items()
        ]

    def _linked(self, by_solutions: bool) -> tuple[int, ...] | None:
        """The positions of this way's lemmas, which are proved when they are first asked for."""
        if by_solutions not in self._lemmas:
            own = [translation.link_statement(link, self.translated.plain) for link in self._wanted]
            meanings = [m for m in self.target.meanings if self.target.names[m.function] not in self._cycles]
            statements = self._in_order([*filter(None, map(self._meant, () if by_solutions else meanings)), *own])
            ladder = self._plans(statements, (1, 2, 3), by_solutions, ())
            before = len(self.bench.lemmas)
            proved = any(self.bench.attempt(statements, plan, LINK_STEPS) for plan in ladder)
            self._lemmas[by_solutions] = tuple(range(before, len(self.bench.lemmas))) if proved else None
        return self._lemmas[by_solutions]

    def _plans(
        self, statements: list[Comparison], depths: tuple[int, ...], by_solutions: bool, using: tuple[int, ...]
    ) -> Iterator[Plan]:
        period, plain = plans.periods(self.bench, statements, using)[1], self.translated.plain
        least = [self.bench.values.tail(TRANSLATED + name) + self.target.offset for name in plain.solutions]
        reached = self.bench.reached(*(side for s in statements for side in (s.left, s.right)))
        names = [name for name in plain.solutions if by_solutions or name in self._cycles]
        # A claim may call any of them, and a link only those that it reaches.
        bounds = [
            bound for name in names if using or TRANSLATED + name in reached for bound in plain.solutions[name]
        ]
        period = lcm(period, *(bound.formula.period for bound in bounds))
        least += [bound.threshold + self.target.offset for bound in bounds]
        solved = frozenset(TRANSLATED + name for name in names)
        for depth in depths:
            first = plans.threshold(self.bench, statements, depth, using, least)
            yield Plan(first, period, depth, 1, using, solved=solved, split=self._split)

    def _meant(self, meaning: Meaning) -> Comparison | None:
        name = self.target.names[meaning.function]
        left, guard = terms.call(TRANSLATED + name, self.target.offset), meaning.guard
        stated = Comparison(
            left, "==", self._term(meaning.term, meaning.lifted), Guard(None, None, guard.period, guard.residues)
        )
        return self.bench.holding(stated, self.translated.plain.solutions[name].start + self.target.offset)

    def _term(self, term: written.Term, lifted: bool) -> Term:
        """A lifted term calls the file's own functions, unless they have parts. Others call the translation's."""
        parts = tuple(self._term(part, lifted) for part in term.parts)
        if term.kind != "call" or (lifted and term.name in self.translated.parts):
            return Term(term.kind, parts, term.name, term.value)
        return Term(
            "call", (stating.plus(parts[0], -self.target.offset),), TRANSLATED + self.target.names[term.name]
        )

    def _in_order(self, statements: list[Comparison]) -> list[Comparison]:
        """A statement may use the earlier ones at its own n."""
        rank = {name: i for i, name in enumerate(definitions.same_n_order(self.bench))}

        def place(statement: Comparison) -> tuple[int, bool]:
            added = [name for name in terms.called(statement.left, statement.right) if name.startswith(TRANSLATED)]
            return max(map(rank.__getitem__, added)), not statement.left.name.startswith(TRANSLATED)

        return sorted(statements, key=place)

    def outcome(self, index: int) -> tuple[bool, Counterexample | None]:
        """Whether the translation has proved the claim, and its first counterexample in the file's n."""
        found = self.translated.claims[index]
        if found is None or not self.links:
            return False, None
        outcomes = [self.translated.plain.outcomes[position] for position in found[0]]
        examples = [outcome.counterexample for outcome in outcomes if outcome.counterexample]
        if not examples:
            return all(outcome.verdict == "proved" for outcome in outcomes), None
        first = min(examples, key=lambda example: example.n)
        return False, first._replace(n=(first.n + self.target.offset) // found[1])

    def carry(self, index: int, statement: Comparison) -> bool:
        """Proves a statement about this claim from what the translation has shown."""
        found, hints = self.translated.claims[index], []
        if found is not None:
            argument = stating.plus(terms.product(terms.number(found[1]), terms.N), -self.target.offset)
            hints = [(position, argument) for position in self._shown(found[0])]
        for by_solutions in self._ways:
            if using := self._linked(by_solutions):
                for plan in self._plans([statement], (0, 1, 2), by_solutions, using):
                    if self.bench.attempt([statement], replace(plan, hints=tuple(hints)), LINK_STEPS):
                        return True
        return False

    def _shown(self, claims: tuple[int, ...]) -> list[int]:
        """The positions of the lemmas about these claims of the translation."""
        plain, found = self.translated.plain, list[int]()
        position = len(plain.solutions)
        for index in range(len(plain.outcomes)):
            count = len(translation.shown_of(plain, index, self.bench.budget))
            found += range(position, position + count) if index in claims else ()
            position += count
        return found
