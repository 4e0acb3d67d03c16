"""Lists every question to a set whose live colors are 0 to `live` - 1.

A question is taken as a *bag*, its colors without their order, and one of the orders of the pegs. An answer's total
depends on the bag alone. A question that repeats a color stands in several orders.
"""

from dataclasses import dataclass
from functools import cache, cached_property
from itertools import combinations_with_replacement, permutations

import numpy as np

from checker.bound.rules import DOT, Array, Rules, copies_before, spelling


@dataclass(frozen=True)
class Questions:
    """Lemma B3: every bag in every order. The color `live` stands for the dot.

    A question's *index* is order * (the number of bags) + bag.
    """

    rules: Rules
    live: int
    bags: Array  # [slot, bag]: a color
    earlier: Array  # [slot, bag]: the copies of that color in earlier slots
    orders: Array  # [peg, order]: the slot whose color goes on that peg

    @property
    def shape(self) -> tuple[int, int]:
        """The numbers of orders and of bags."""
        return self.orders.shape[1], self.bags.shape[1]

    @cached_property
    def asks(self) -> Array:
        """[peg, index]: a color"""
        return self.bags[self.orders].reshape(self.rules.pegs, -1)

    @cached_property
    def _indices(self) -> Array:
        """[a question read as a number]: an index of it. For what is no question, it is out of range."""
        count = self.asks.shape[1]
        indices = np.full((self.live + 1) ** self.rules.pegs, count)
        indices[self._number(self.asks)] = np.arange(count)
        return indices

    def index_of(self, asks: Array) -> Array:
        """The first axis of `asks` is the peg."""
        return self._indices.take(self._number(asks))

    def _number(self, asks: Array) -> Array:
        numbers: Array = asks[0]
        for colors in asks[1:]:
            numbers = numbers * (self.live + 1) + colors
        return numbers

    def least_spelled(self, indices: Array) -> str:
        """The first of some questions in lexicographic order."""
        ask = min(self.asks.take(indices, axis=1).T.tolist())
        return spelling(bytes(DOT if color == self.live else color for color in ask))


@cache
def questions_of(rules: Rules, live: int, most_dots: int) -> Questions:
    bags = [
        bag
        for bag in combinations_with_replacement([*range(live), DOT], rules.pegs)
        if rules.is_legal(bag, DOT) and bag.count(DOT) <= most_dots and bag.count(DOT) < rules.pegs
    ]
    colors = np.array(bags).T.copy()
    colors[colors == DOT] = live
    orders = np.array(list(permutations(range(rules.pegs)))).T.copy()
    return Questions(rules, live, colors, copies_before(colors), orders)
