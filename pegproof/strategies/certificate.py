"""Reads the strategy for a game of one size. It confirms a tree of legal questions, and not its cost."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

from checker.document import choice, fields, integer, items
from checker.rules import is_consistent
from checker.strategy.interface import MAX_ANSWERS, MAX_PEGS, MAX_SECRETS
from checker.verdict import Malformed, TooLarge, require
from generator.rules.game import Game
from grammar.games import GAMES, OBJECTIVES
from pegproof.errors import InputError
from pegproof.kinds import Certificate
from pegproof.playing.endgame import Answer
from pegproof.strategies.tree import Node, Turn, first_turn

_FIELDS = ("format", "version", "kind", "game", "pegs", "colors", "objective", "value", "nodes")


@dataclass(frozen=True)
class Branch:
    """The way into a node: from `parent`, by `answer`."""

    parent: int
    answer: Answer


class StrategyCertificate(Certificate):
    """What a certificate of `optimum` states: that its tree of `nodes` costs `upper`, which bounds the optimum."""

    def __init__(self, document: dict[str, Any]) -> None:
        super().__init__(document)
        consistent = is_consistent(document)
        stated = fields(document, "the certificate", *_FIELDS, *["rules"] * consistent)
        name, pegs, colors, objective, value, nodes = stated[3 : len(_FIELDS)]
        self.game = Game(choice(name, "game", GAMES), integer(pegs, "pegs", 1), consistent)
        self.colors = integer(colors, "colors", 1 if self.game.repeats else pegs)
        if pegs > MAX_PEGS or self.game.secrets(colors) > MAX_SECRETS:
            raise TooLarge(f"a strategy may have at most {MAX_PEGS} pegs and {MAX_SECRETS:,} secrets")
        self.secrets = self.game.secrets(colors)
        self.objective = choice(objective, "objective", OBJECTIVES)
        self.worst = self.objective == "worst"
        self.upper = integer(value, "value", 1)
        self._answers = {f"{black},{white}": (black, white) for black, white in self.game.answers[:-1]}
        rows = items(nodes, "nodes", 1, MAX_ANSWERS)
        self.nodes = tuple(self._node(row, f"node {index}", len(rows)) for index, row in enumerate(rows))
        self._ways_in = _ways_in(self.nodes)

    @cached_property
    def first_turn(self) -> Turn:
        """All games on this certificate start here, and so share the splits."""
        return first_turn(self.game, self.colors, self.nodes)

    def require_colors(self, colors: int) -> None:
        if colors != self.colors:
            raise InputError(f"this strategy is for n = {self.colors} colors only, and not for {colors}")

    def node_named(self, name: str) -> int:
        if not (name.isascii() and name.isdecimal() and len(name) < 10 and int(name) < len(self.nodes)):
            raise InputError(f"there is no node {name!r}: the nodes are 0 to {len(self.nodes) - 1}")
        return int(name)

    def way_to(self, node: int) -> list[Branch]:
        """The branches from the first question to a node."""
        branches = []
        while node:
            branches.append(self._ways_in[node])
            node = branches[-1].parent
        return branches[::-1]

    def _node(self, row: Any, where: str, count: int) -> Node:
        ask, then = fields(row, where, "ask", "then")
        question = tuple(integer(color, f"a color of {where}") for color in items(ask, f"the question of {where}"))
        fits = len(question) == self.game.pegs and all(0 <= color < self.colors for color in question)
        legal = fits and (self.game.repeats or len(set(question)) == len(question))
        require(legal, f"{where} asks a question that the game does not allow")
        if not isinstance(then, dict):
            raise Malformed(f"the branches of {where} must be an object")
        branches = {}
        for name, child in then.items():
            require(name in self._answers, f"{where} has a branch {name!r:.40} that no secret takes")
            branches[self._answers[name]] = integer(child, f"the branch {name} of {where}", 0, count - 1)
        return Node(question, branches)


def _ways_in(nodes: tuple[Node, ...]) -> dict[int, Branch]:
    """The one branch into each node but the first. Without that the nodes are no tree, and a game need not end."""
    ways: dict[int, Branch] = {}
    waiting = [0]
    while waiting:
        parent = waiting.pop()
        for answer, child in nodes[parent].branches.items():
            require(child and child not in ways, f"node {child} is reached twice, so the strategy is not a tree")
            ways[child] = Branch(parent, answer)
            waiting.append(child)
    for index in range(1, len(nodes)):
        require(index in ways, f"node {index} is never reached")
    return ways
