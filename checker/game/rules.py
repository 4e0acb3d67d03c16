"""The rules of the game, in the checker's own copy: which tuples are legal, and what answer a question gets.

A clause or a question is one number, its code, with a hexadecimal digit for each peg. The digit BLANK is the star
in a clause and a dead color in a question, and it matches nothing.
"""

from collections.abc import Iterable, Sequence
from functools import cache
from itertools import product
from math import perm
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]

BLANK = 15
DIGIT_BITS = 4
MAX_PEGS = 3


def answer(secret: Sequence[int], question: Sequence[int]) -> tuple[int, int]:
    """The numbers of black and of white pegs."""
    black = sum(held == asked for held, asked in zip(secret, question, strict=True))
    common = sum(min(secret.count(color), question.count(color)) for color in set(question))
    return black, common - black


def answer_number(pegs: int, black: int, white: int) -> int:
    """A number for each answer. It is below 16, as there are at most MAX_PEGS pegs."""
    return black * (pegs + 1) + (black + white)


def all_tuples(pegs: int) -> list[tuple[int, ...]]:
    """[code]: the color of each peg."""
    return list(product(range(BLANK + 1), repeat=pegs))


@cache
def answer_table(pegs: int) -> Array:
    """[question, clause]: the number of the answer. Each color adds its share of the two terms of that number."""
    digits = np.array(all_tuples(pegs))
    table = np.zeros((len(digits), len(digits)), np.uint8)
    for color in range(BLANK):
        has_color = digits == color  # [code, peg]
        count = has_color.sum(axis=1).astype(np.uint8)
        asking = np.flatnonzero(count)
        table[asking] += np.minimum.outer(count[asking], count)  # black + white
        for on_peg in has_color.T:
            table[np.ix_(on_peg, on_peg)] += pegs + 1  # black
    return table


class Rules:
    def __init__(self, game: str, pegs: int) -> None:
        self.game = game
        self.pegs = pegs
        self.repeats = game == "mm"
        self.least_colors = 1 if self.repeats else pegs
        self.tuples = all_tuples(pegs)
        self.digits = np.array(self.tuples)  # [code, peg]
        self.all_blank = len(self.tuples) - 1
        is_blank = self.digits == BLANK
        self.blanks = is_blank.sum(axis=1)  # [code]
        self.colors_needed = np.where(is_blank, 0, self.digits + 1).max(axis=1)  # [code]: its highest color + 1
        self.legal = np.array([self._is_legal(colors) for colors in self.tuples])  # [code]
        # Every answer but the win, in the paper's order.
        answers = [(black, common - black) for common in range(pegs + 1) for black in range(common + 1)]
        impossible, win = (pegs - 1, 1), (pegs, 0)
        self.replies = [pair for pair in answers if pair not in (impossible, win)]

    def _is_legal(self, colors: tuple[int, ...]) -> bool:
        named = [color for color in colors if color != BLANK]
        return self.repeats or len(set(named)) == len(named)

    def secrets(self, stars: int, m: int) -> int:
        """The size of a clause whose stars stand for m colors."""
        return int(m**stars) if self.repeats else perm(m, stars)

    def text(self, code: int, blank: str) -> str:
        return "(" + ",".join(blank if color == BLANK else str(color) for color in self.tuples[code]) + ")"

    def pattern_text(self, clauses: Iterable[int]) -> str:
        return "|".join(self.text(code, "*") for code in clauses)
