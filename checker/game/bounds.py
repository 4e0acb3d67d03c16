"""Sections 4 and 6 of the proof: the conditions that each state meets, in every layer and for every m."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NoReturn

import numpy as np

from checker.game.catalogue import Catalogue
from checker.game.children import NO_STATE
from checker.game.format import GameProof
from checker.game.merging import distinct
from checker.game.rules import Array
from checker.game.sides import NO_SIDE, Sides
from checker.game.splitting import Splitter
from checker.game.tables import FunctionTable
from checker.verdict import Invalid, require

SLACK_CELLS = 250_000


@dataclass(frozen=True)
class Checked:
    """What a batch took, and the states that its questions lead to."""

    questions: int
    children: list[int]


@dataclass(frozen=True)
class Moves:
    """What the strategies ask: a row for each layer, slot and m < span at which the state holds a secret.

    A greater m needs no row, since the strategies and the zeros of each slack repeat from the horizon on.
    """

    layer: Array
    slot: Array
    m: Array
    code: Array
    side: Array  # it may be NO_SIDE until `require_legal_moves` has passed


class Inequalities:
    def __init__(self, proof: GameProof) -> None:
        states = [proof.state(index) for index in range(proof.state_count)]
        require(states[0].clauses == [proof.rules.all_blank], "state 0 is not the whole game")
        self.proof = proof
        self.tables = FunctionTable(proof, states)
        self.catalogue = Catalogue(proof.rules, [state.clauses for state in states])
        self.splitter = Splitter(self.catalogue, proof.worst, proof.chosen if proof.short else None)
        self.helps = proof.helps

    def check(self, states: Sequence[int]) -> Checked:
        """Confirms a batch. That its formulas are whole and not negative is known from the tables."""
        sides = Sides(self.splitter, self.tables, self.proof.layers, states)
        self.require_zero_without_secret(sides.states)
        self.require_no_better_question(sides)
        moves = self.moves(sides)
        self.require_legal_moves(sides, moves)
        self.require_formula_attained(sides, moves)
        if not self.proof.rules.consistent:
            helps = self.stated_help(states)
            self.require_additional_just_where_stated(sides, moves, helps)
            for slot in np.flatnonzero(helps.any(axis=1)):
                self.require_no_plain_tie(sides, sides.states[slot], helps[slot])
        return Checked(sides.question_count, np.unique(sides.children[sides.children != NO_STATE]).tolist())

    def holds_secret(self, states: Array) -> Array:
        """[slot, m < span]. From m = p on, and so beyond the horizon, every state does."""
        return self.tables.values[self.tables.cost_of[states], : self.tables.grid.span] > 0

    def require_zero_without_secret(self, states: Array) -> None:
        """Condition 1: the formula is 0 where the state holds no secret."""
        tables = self.tables
        values = tables.values[tables.formula_of[states].T, : tables.grid.span]  # [layer, slot, m]
        for layer, slot, m in np.argwhere((values != 0) & ~self.holds_secret(states)):
            raise Invalid(f"{self.place(states[slot], layer, m)}: with no secret the formula must be 0")

    def require_no_better_question(self, sides: Sides) -> None:
        """Condition 2: no legal question has a negative slack, at any m."""
        layer, side = np.nonzero(sides.legal)
        slacks = sides.slacks(layer, side)
        kept, _ = distinct(slacks.own, slacks.cost, slacks.fresh, *slacks.terms)
        for rows in np.array_split(kept, 1 + len(kept) * self.tables.grid.length // SLACK_CELLS):
            fault = self.tables.signs.first_fault(slacks.take(rows).profiles(self.tables, self.proof.worst))
            if fault is not None:
                row, m = rows[fault[0]], fault[1]
                where = self.place(sides.state[side[row]], layer[row], m)
                self.refuse(where, sides.code[side[row]], "it costs less than the formula")

    def moves(self, sides: Sides) -> Moves:
        codes = self.tables.asks[self.tables.strategy_of[sides.states].T]  # [layer, slot, m]
        layer, slot, m = np.nonzero(np.broadcast_to(self.holds_secret(sides.states), codes.shape))
        code = codes[layer, slot, m]
        return Moves(layer, slot, m, code, sides.side_of[code, slot])

    def require_legal_moves(self, sides: Sides, moves: Moves) -> None:
        """Condition 3: the strategy asks one of the state's questions, and has its colors at hand."""
        self.require_of_moves(sides, moves, moves.side != NO_SIDE, "that is not a question of this state")
        has_colors = sides.legal[moves.layer, moves.side] & (sides.fresh[moves.side] <= moves.m)
        self.require_of_moves(sides, moves, has_colors, "the strategy lacks a color for it")

    def require_formula_attained(self, sides: Sides, moves: Moves) -> None:
        """Condition 3: the slack of the strategy's question is 0."""
        slack = sides.slacks(moves.layer, moves.side).at(self.tables, self.proof.worst, moves.m)
        self.require_of_moves(sides, moves, slack == 0, "the strategy asks it, and it costs more than the formula")

    def stated_help(self, states: Sequence[int]) -> Array:
        """[slot, m < span]: the certificate says that the additional color helps. That needs a secret."""
        helps = np.zeros((len(states), self.tables.grid.span), bool)
        for slot, state in enumerate(states):
            if state in self.helps:
                helps[slot] = self.tables.flags(self.helps[state], int(self.catalogue.explicit[state]))
        for slot, m in np.argwhere(helps & ~self.holds_secret(np.array(states))):
            where = self.place(states[slot], self.proof.layers.additional, m)
            raise Invalid(f"{where}: with no secret the additional color cannot help")
        return helps

    def require_additional_just_where_stated(self, sides: Sides, moves: Moves, helps: Array) -> None:
        """Condition 4: under the additional rules, the strategy asks a dead color just where `helps` says."""
        agrees = helps[moves.slot, moves.m] == (sides.dead[moves.side] > 0)
        other_rules = moves.layer != self.proof.layers.additional
        self.require_of_moves(sides, moves, agrees | other_rules, "helps and the strategy disagree")

    def require_no_plain_tie(self, sides: Sides, state: int, helps: Array) -> None:
        """Condition 5: at each m of helps[m], no question without a dead color has slack 0."""
        additional = self.proof.layers.additional
        plain = np.flatnonzero((sides.state == state) & (sides.dead == 0))
        index, m = np.nonzero(helps & (sides.fresh[plain, None] <= np.arange(len(helps))))
        side = plain[index]
        slack = sides.slacks(np.full(len(side), additional), side).at(self.tables, self.proof.worst, m)
        for row in np.flatnonzero(slack == 0):
            reason = "it is optimal, so the additional color does not help there"
            self.refuse(self.place(state, additional, m[row]), sides.code[side[row]], reason)

    def require_of_moves(self, sides: Sides, moves: Moves, holds: Array, reason: str) -> None:
        for row in np.flatnonzero(~holds):
            where = self.place(sides.states[moves.slot[row]], moves.layer[row], moves.m[row])
            self.refuse(where, moves.code[row], reason)

    def place(self, state: int, layer: int, m: int) -> str:
        n = int(m) + int(self.catalogue.explicit[state])
        return f"state {state} ({self.proof.layers.text(layer)}), n = {n}"

    def refuse(self, where: str, question: int, reason: str) -> NoReturn:
        raise Invalid(f"{where}, question {self.proof.rules.text(question, 'a')}: {reason}")
