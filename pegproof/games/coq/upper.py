"""The upper bound in the real game: the states that the strategy reaches, with its questions and their children.

A dead color at hand becomes a color of the node that no clause has, so Coq needs no layers.
"""

from functools import cache

import numpy as np

from checker.verdict import TooLarge, require
from generator import hint_search
from generator.hint_search import ARRANGEMENT_SHIFT, NODE_SHIFT, NONE
from pegproof.games.coq.game import STAR, Game, Series, constant, pack, unpack
from pegproof.games.coq.patterns import clauses_of, colors_of, extended, new_catalogue, question_text
from pegproof.games.coq.proof import Hint, Move, Node, UpperStep


class _Walk:
    """A position is a state of the catalogue, and its dead colors at hand."""

    def __init__(self, game: Game) -> None:
        self.game, self.catalogue = game, new_catalogue(game)
        self.positions = [(0, 0)]
        self.numbers = {(0, 0): 0}
        self.node, self.move = cache(self._node), cache(self._move)

    def _listed(self, state: int) -> bool:
        return state < len(self.game.patterns)

    def _bound(self, state: int, dead: int) -> Series:
        if self._listed(state):
            return self.game.series(self.game.formula(state, dead))
        return self.game.series(constant(int(self.catalogue.cost[state])))

    def _node(self, state: int, dead: int) -> Node:
        clauses = clauses_of(self.catalogue, state)
        return Node(colors_of(self.game, clauses) + dead, clauses, self._bound(state, dead))

    def _holds_secret(self, node: Node, m: int) -> bool:
        stars = min(unpack(clause, self.game.pegs).count(STAR) for clause in node.clauses)
        return m >= (min(stars, 1) if self.game.repeats else stars)

    def _question(self, state: int, dead: int, stated: tuple[int, ...]) -> list[int]:
        """The dead colors come after the explicit ones, and push the fresh ones up."""
        explicit, where = self.node(state, dead).colors - dead, f"state {state}, question {question_text(stated)}"
        question, used = [], 0
        for color in stated:
            if color == STAR:
                require(used < dead, f"{where}: too few dead colors are at hand")
                question.append(explicit + used)
                used += not self.game.repeats
            else:
                require(color < explicit + self.game.pegs, f"{where}: it skips some fresh colors")
                question.append(color + (dead if color >= explicit else 0))
        return question

    def _hint(self, state: int, child: list[int], named: int) -> Hint:
        """`named` counts the parent's colors and the fresh ones. Those that the child lacks are its dead."""
        hint = hint_search.identify(self.catalogue, np.array(child, np.int64))
        require(hint != NONE, f"state {state}: a child of its strategy is not a listed state")
        found, arrangement = divmod(hint >> ARRANGEMENT_SHIFT, 1 << NODE_SHIFT - ARRANGEMENT_SHIFT)
        live = unpack(hint, self.node(found, 0).colors)
        dead = [color for color in range(named) if color not in live][: self.game.most_dead * self._listed(found)]
        position = (found, len(dead))
        if position not in self.numbers:
            self.numbers[position] = len(self.positions)
            self.positions.append(position)
        return Hint(self.numbers[position], arrangement, pack(live + dead))

    def _move(self, state: int, dead: int, stated: tuple[int, ...] | None) -> Move:
        """Without a question, it asks the best secret of a set that ends at once."""
        node, pegs = self.node(state, dead), self.game.pegs
        if stated is None:
            question = unpack(hint_search.best_secret(np.array(node.clauses, np.int64), pegs)[0], pegs)
        else:
            question = self._question(state, dead, stated)
        named = max(node.colors, max(question) + 1)
        if named > STAR:
            raise TooLarge(f"state {state} and its question have more than {STAR} colors")
        children: dict[int, list[int]] = {}
        for clause in extended(self.game, node.clauses, node.colors, named - node.colors).tolist():
            if clause != pack(question):
                children.setdefault(hint_search.answer(clause, pack(question), pegs), []).append(clause)
        hints = tuple(self._hint(state, child, named) for child in children.values())
        return Move(named - node.colors, pack(question), hints)

    def _table_needed(self, move: Move | None) -> int:
        """From this m on, the move's children are past their tables."""
        if move is None:
            return self.game.pegs
        children = (self.node(*self.positions[hint.node]) for hint in move.hints)
        return move.fresh + max((len(child.bound.table) for child in children), default=0)

    def step(self, state: int, dead: int) -> UpperStep:
        node, period = self.node(state, dead), self.game.pegs
        if not self._listed(state):
            return UpperStep(node, (self.move(state, dead, None),) * period)
        table, cycle = self.game.strategy(state, dead)

        def move_at(m: int) -> Move | None:
            stated = table[m] if m < len(table) else cycle[m % len(cycle)]
            return self.move(state, dead, stated) if self._holds_secret(node, m) else None

        horizon = max(len(table), len(node.bound.table))
        while any(self._table_needed(move_at(m)) > m for m in range(horizon, horizon + period)):
            horizon += 1
        return UpperStep(node, tuple(map(move_at, range(horizon + period))))


def upper_proof(game: Game) -> list[UpperStep]:
    walk = _Walk(game)
    return [walk.step(*position) for position in walk.positions]  # the list grows as moves reach new positions
