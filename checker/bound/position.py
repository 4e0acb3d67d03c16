"""A position of the strategy, and what a question, an answer and a relabelling make of it."""

from dataclasses import dataclass

import numpy as np

from checker.bound.rules import (
    DOT,
    STAR,
    Array,
    Relabelling,
    Rules,
    extended,
    has_star,
    live_colors,
    relabelled,
    spelling,
    unpacked,
)
from checker.verdict import Invalid


@dataclass(frozen=True, eq=False)
class Position:
    """Clauses that must be won within `left` questions, in a game with at least `colors` colors.

    A star stands for m colors, and m is 0 if there is no star. Every color that neither occurs in a clause nor is
    among those m is dead. The star colors, once named, take the numbers from `named` on, and no clause uses those.
    """

    rules: Rules
    clauses: Array  # [peg, clause]
    m: int
    named: int
    colors: int
    left: int

    @staticmethod
    def whole_game(rules: Rules, n: int, left: int) -> "Position":
        return Position(rules, np.full((rules.pegs, 1), STAR, np.uint8), n, 0, n, left)

    @property
    def size(self) -> int:
        """The number of clauses."""
        return int(self.clauses.shape[1])

    def asked(self, ask: bytes, where: str) -> "Position":
        """Lemma B10: the position once a legal question has named its fresh colors, with one question less."""
        live = live_colors(self.clauses)
        dead = self.colors - len(live) - self.m
        fresh = set(ask) - live - {DOT}
        if self.left < 1:
            raise _illegal(ask, where, "comes when no question is left")
        if ask.count(DOT) > self.rules.most_dots(dead):
            raise _illegal(ask, where, f"needs more dead colors than the {dead} at hand")
        if len(fresh) > self.m:
            raise _illegal(ask, where, f"needs more fresh colors than the {self.m} at hand")
        if fresh != set(range(self.named, self.named + len(fresh))):
            raise _illegal(ask, where, f"must number its fresh colors from {self.named} on")
        return self._with_named(len(fresh), self.left - 1)

    def fresh_question(self) -> bytes:
        """The question of the opening, which has a fresh color on every peg."""
        return bytes(range(self.named, self.named + self.rules.pegs))

    def spelled_out(self) -> "Position":
        """The same secrets with no star."""
        return self._with_named(self.m, self.left)

    def _with_named(self, count: int, left: int) -> "Position":
        fresh = range(self.named, self.named + count)
        m = self.m - count
        clauses = extended(self.rules, self.clauses, fresh, m) if fresh else self.clauses
        return Position(self.rules, clauses, m, fresh.stop, self.colors, left)

    def part(self, chosen: Array) -> "Position":
        """Some of the clauses. If they have no star, the star colors are dead."""
        clauses = self.clauses.compress(chosen, axis=1)
        m = self.m if has_star(clauses) else 0
        return Position(self.rules, clauses, m, self.named, self.colors, self.left)

    def prepared_for(self, relabelling: Relabelling) -> "Position":
        """A link that lists a star color spells the position out, and any other keeps its stars."""
        return self.spelled_out() if any(color >= self.named for color in relabelling.colors) else self

    def relabelled(self, relabelling: Relabelling, where: str) -> "Position":
        """Its clauses are sorted, so that equal patterns have equal arrays."""
        clauses = unpacked(relabelled(self.clauses, relabelling, where), self.rules.pegs)
        return Position(self.rules, clauses, self.m, len(relabelling.colors), self.colors, self.left)


def _illegal(ask: bytes, where: str, reason: str) -> Invalid:
    return Invalid(f"{where}: the question {spelling(ask)} {reason}")
