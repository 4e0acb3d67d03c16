"""Follows a strategy's tree, with the secrets that are left at each node."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import permutations, product

from checker.strategy.interface import MAX_ANSWERS
from checker.verdict import Invalid, TooLarge
from generator.equations.notation import answer_text
from generator.rules.game import Game
from pegproof.playing.endgame import Answer, Code, Parts, parts_of


@dataclass(frozen=True)
class Node:
    """`branches` has the next node for each answer but the win."""

    question: Code
    branches: dict[Answer, int]


@dataclass(frozen=True, eq=False)
class Turn:
    """A `Position`: a node, and the secrets that reach it. `work` counts the answers that it took to get here."""

    game: Game
    nodes: Sequence[Node] = field(repr=False)
    node: int
    secrets: tuple[Code, ...] = field(repr=False)
    work: int
    _next: dict[Answer, "Turn"] = field(default_factory=dict, repr=False)

    @property
    def question(self) -> Code:
        return self.nodes[self.node].question

    @cached_property
    def parts(self) -> Parts:
        _require_modest(self.work + len(self.secrets))
        return parts_of(self.game, self.secrets, self.question)

    def allows(self, answer: Answer) -> bool:
        return answer in self.parts

    def after(self, answer: Answer) -> "Turn":
        if answer not in self._next:
            child = self.nodes[self.node].branches.get(answer)
            if child is None:
                raise Invalid(f"node {self.node} has no branch for the answer {answer_text(answer)}")
            if answer not in self.parts:
                raise Invalid(f"node {self.node} has a branch for {answer_text(answer)} that no secret takes")
            # Two threads may both get here, and then store equal turns.
            self._next[answer] = Turn(
                self.game, self.nodes, child, self.parts[answer], self.work + len(self.secrets)
            )
        return self._next[answer]


def first_turn(game: Game, colors: int, nodes: Sequence[Node]) -> Turn:
    secrets = product(range(colors), repeat=game.pegs) if game.repeats else permutations(range(colors), game.pegs)
    return Turn(game, nodes, node=0, secrets=tuple(secrets), work=0)


def lengths(start: Turn) -> Counter[int]:
    """For each k, how many of a turn's secrets are found with the k-th question from there."""
    found, waiting, work = Counter[int](), [(start, 1)], 0
    while waiting:
        turn, asked = waiting.pop()
        work += len(turn.secrets)
        _require_modest(work)
        for answer in turn.parts:
            if answer == turn.game.answers[-1]:
                found[asked] += 1
            else:
                waiting.append((turn.after(answer), asked + 1))
    return found


def _require_modest(work: int) -> None:
    """The checker has the same limit for a whole tree, so no strategy that it accepts is refused."""
    if work > MAX_ANSWERS:
        raise TooLarge(f"following the strategy takes more than {MAX_ANSWERS:,} answers")
