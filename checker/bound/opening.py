"""Checks the opening, which asks fresh colors until few star colors are left, and so wins for every n."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from checker.bound.format import BoundProof, Link, Node, State
from checker.bound.limits import CLAUSE_BYTES, Cost
from checker.bound.position import Position
from checker.bound.rules import STAR, answers_to
from checker.bound.strategy import Strategy
from checker.budget import Budget
from checker.verdict import Progress, require


@dataclass(frozen=True)
class Tail:
    """A state at m = end. `star_free` has the children with no star that its question of fresh colors leaves."""

    index: int
    state: State
    position: Position
    star_free: Position


class Opening:
    """Lemma B13: from its start on, each state is won within `_allowed` questions, with no dead color at hand."""

    def __init__(self, proof: BoundProof, budget: Budget) -> None:
        self.proof = proof
        self.pegs = proof.rules.pegs
        self.budget = budget
        # [state]: a position with its pattern. The other fields are set where it is used.
        self.patterns = {0: Position.whole_game(proof.rules, 0, 0)}

    def check(self, strategy: Strategy, progress: Progress) -> None:
        self._check_whole_game(self.proof.state(0))
        for tail in self.tails():
            where = f"state {tail.index}"
            for m, link in enumerate(tail.state.table, tail.state.start):
                strategy.follow(self._position(tail.index, m), link, f"{where} at m = {m}")
            strategy.follow_branches(tail.star_free, Node(tail.position.fresh_question(), tail.state.ends), where)
            progress("checking the opening", tail.index + 1, self.proof.state_count)

    def _check_whole_game(self, state: State) -> None:
        """State 0 covers every n. Its tail gives the formula, and relies on the formula p colors earlier."""
        upper = self.proof.upper
        require(state.start == upper.start, f"state 0 must start at m = {upper.start}")
        require(upper.end <= state.end, "the table of state 0 must reach as far as that of the upper bound")
        for n in range(state.end - self.pegs, state.end):
            require(upper(n) <= upper.formula(n), f"the tail of state 0 needs the upper formula to hold at n = {n}")

    def tails(self) -> Iterator[Tail]:
        """Derives the pattern of each state in turn, and checks its links to states."""
        for index in range(self.proof.state_count):
            require(index in self.patterns, f"state {index} is the target of no link from an earlier state")
            state = self.proof.state(index)
            self.budget.pay(Cost.STATE, len(state.table))
            require(index == 0 or state.start >= self.pegs, f"state {index} starts below m = {self.pegs}")
            require(state.end >= 2 * self.pegs, f"the table of state {index} must reach m = {2 * self.pegs - 1}")
            yield self._tail(index, state)

    def _tail(self, index: int, state: State) -> Tail:
        """Plays m = end. A larger m has the same children, and no fewer dead colors and questions left for them."""
        where = f"state {index}"
        position = self._position(index, state.end)
        ask = position.fresh_question()
        asked = position.asked(ask, where)
        self.budget.pay(Cost.QUESTION, asked.size)
        replies = answers_to(asked.clauses, ask)
        starred = set(replies[(asked.clauses == STAR).any(axis=0)].tolist())
        require(set(state.then) == starred, f"{where} must link to a state for just the answers that leave a star")
        for answer, link in state.then.items():
            self._link(asked.part(replies == answer), link, f"{where}, answer {answer:02}")
        return Tail(index, state, position, asked.part(~np.isin(replies, list(starred))))

    def _link(self, child: Position, link: Link, where: str) -> None:
        """The first link defines a state's pattern. The whole game must be state 0, whose table may be worse."""
        self.budget.pay(Cost.RELABELLING, child.size)
        start = self.proof.start_of(link.target)
        require(start <= child.m, f"{where} needs state {link.target} to start by m = {child.m}")
        pattern = child.relabelled(link.relabelling, where)
        require(pattern.named > 0 or link.target == 0, f"{where} leaves the whole game, and must link to state 0")
        if link.target not in self.patterns:
            self.budget.hold(CLAUSE_BYTES * pattern.size)
            self.patterns[link.target] = pattern
        known = self.patterns[link.target].clauses
        require(np.array_equal(known, pattern.clauses), f"{where} does not give the clauses of state {link.target}")

    def _position(self, index: int, m: int) -> Position:
        """A state with m star colors and no dead one. From its start on, each of its clauses holds a secret."""
        pattern = self.patterns[index]
        return replace(pattern, m=m, colors=pattern.named + m, left=self._allowed(index, m))

    def _allowed(self, index: int, m: int) -> int:
        """State 0 is the whole game, and so has the upper bound's table."""
        return self.proof.upper(m) if index == 0 else self.proof.upper.formula(m)
