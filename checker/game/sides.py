"""The end of section 3: the right sides of a batch of states, in every layer, and their slacks."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from checker.game.children import NO_STATE
from checker.game.layers import Layers
from checker.game.merging import distinct
from checker.game.profiles import maximum
from checker.game.rules import Array
from checker.game.splitting import Splitter
from checker.game.tables import FunctionTable

NO_SIDE = -1


@dataclass(frozen=True)
class Slacks:
    """Row by row, cost(m) + the sum or the maximum of the terms at m - fresh, less own(m).

    All but `fresh` are numbers of functions in the tables.
    """

    own: Array  # [row]
    cost: Array  # [row]
    fresh: Array  # [row]
    terms: Array  # [term, row]

    def take(self, rows: Array) -> "Slacks":
        return Slacks(self.own[rows], self.cost[rows], self.fresh[rows], self.terms.take(rows, axis=1))

    def at(self, tables: FunctionTable, worst: bool, m: Array) -> Array:
        """[row]: its value at m[row], where fresh <= m < length."""
        terms = tables.values[self.terms, m - self.fresh]
        children = terms.max(axis=0) if worst else terms.sum(axis=0)
        slack: Array = tables.values[self.cost, m] + children - tables.values[self.own, m]
        return slack

    def profiles(self, tables: FunctionTable, worst: bool) -> Array:
        """[row, column]. It is 0 at m < fresh, where the question cannot be asked."""
        terms = [tables.profiles[self.fresh, term] for term in self.terms]
        children = maximum(tables.grid, terms) if worst else sum(terms)
        slack: Array = tables.profiles[0, self.cost] + children - tables.profiles[0, self.own]
        for m in range(self.fresh.max()):  # below the horizon, which is at least p
            slack[m < self.fresh, m] = 0
        return slack


class Sides:
    """A side stands for the questions of one state that agree in their children, fresh colors and dead colors."""

    def __init__(self, splitter: Splitter, tables: FunctionTable, layers: Layers, states: Sequence[int]) -> None:
        self.tables = tables
        self.states = np.array(states)  # [slot]
        questions, split = splitter.questions_of(states[0]), splitter.split(states)
        self.question_count = sum(len(splitter.asked(state)) for state in states)

        # A pair is a question and a slot, in the order of the flattened split.
        code = split.asked.ravel()  # [pair]
        slot = np.tile(np.arange(len(states)), len(split.asked))  # [pair]
        constant = split.constants.ravel()  # [pair]
        children = sorted_children(split.children.reshape(-1, len(slot)))  # [child, pair]
        kept, side_of_pair = distinct(slot, questions.fresh_of[code], questions.dead_of[code], constant, *children)

        self.state = self.states[slot[kept]]  # [side]
        self.code = code[kept]  # [side]: one of its questions
        self.fresh = questions.fresh_of[self.code]  # [side]
        self.dead = questions.dead_of[self.code]  # [side]
        self.constant = constant[kept]  # [side]
        self.children = children.take(kept, axis=1)  # [child, side]: a state, or NO_STATE
        # [code, slot]: the side of a question, or NO_SIDE for a code that is none of the state's questions.
        self.side_of = np.full((len(splitter.rules.tuples), len(states)), NO_SIDE, np.int32)
        self.side_of[code, slot] = side_of_pair

        starred = splitter.catalogue.starred[self.state]
        # [layer, side]
        self.legal = np.array(
            [layers.allows(layer, self.dead, self.fresh, starred) for layer in range(layers.count)]
        )
        self.terms = self._terms(splitter.catalogue.explicit, layers)

    def _terms(self, explicit: Array, layers: Layers) -> Array:
        """[term, layer, side]: each child's formula in the child's layer, or the function 0. Last, the constant."""
        terms = np.full((len(self.children) + 1, layers.count, len(self.state)), self.tables.zero, np.int32)
        term, side = np.nonzero(self.children != NO_STATE)
        child = self.children[term, side]
        died = explicit[self.state[side]] + self.fresh[side] - explicit[child]
        for layer in range(layers.count):
            terms[term, layer, side] = self.tables.formula_of[child, layers.of_child(layer, died)]
        terms[-1] += self.constant
        return terms

    def slacks(self, layer: Array, side: Array) -> Slacks:
        """Those of side[row] in layer[row]."""
        state = self.state[side]
        own, cost = self.tables.formula_of[state, layer], self.tables.cost_of[state]
        terms = self.terms.reshape(len(self.terms), -1).take(layer * len(self.state) + side, axis=1)
        return Slacks(own, cost, self.fresh[side], terms)


def sorted_children(children: Array) -> Array:
    """Sorts each column of children[reply, pair], and drops the rows that are then left without a state."""
    result = children.copy()
    for low, high in combinations(result, 2):  # far faster than np.sort on so short an axis
        low[:], high[:] = np.minimum(low, high), np.maximum(low, high)
    has_state: Array = (result != NO_STATE).any(axis=1)
    return result.compress(has_state, axis=0)
