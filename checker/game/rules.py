"""The rules on codes: which tuples are legal, and what answer a question gets.

A clause or a question is one number, its code, with a hexadecimal digit for each peg. The digit BLANK is the star
in a clause and a dead color in a question, and it matches nothing.
"""

from collections.abc import Iterable
from functools import cache
from itertools import product
from typing import Any

import numpy as np
from numpy.typing import NDArray

from checker.rules import Game, answer_number

Array = NDArray[Any]

BLANK = 15
DIGIT_BITS = 4
MAX_PEGS = 3


def all_tuples(pegs: int) -> list[tuple[int, ...]]:
    """[code]: the color of each peg."""
    return list(product(range(BLANK + 1), repeat=pegs))


@cache
def answer_table(pegs: int) -> Array:
    """[question, clause]: the number of the answer. Each color adds its pegs as if all were white."""
    digits = np.array(all_tuples(pegs))
    black_for_white = answer_number(1, 0) - answer_number(0, 1)
    table = np.zeros((len(digits), len(digits)), np.uint8)
    for color in range(BLANK):
        has_color = digits == color  # [code, peg]
        count = has_color.sum(axis=1).astype(np.uint8)
        asking = np.flatnonzero(count)
        table[asking] += np.minimum.outer(count[asking], count)  # black + white
        for on_peg in has_color.T:
            table[np.ix_(on_peg, on_peg)] += black_for_white
    return table


class Rules(Game):
    def __init__(self, game: str, pegs: int) -> None:
        super().__init__(game, pegs)
        self.tuples = all_tuples(pegs)
        self.digits = np.array(self.tuples)  # [code, peg]
        self.all_blank = len(self.tuples) - 1
        is_blank = self.digits == BLANK
        self.blanks = is_blank.sum(axis=1)  # [code]
        self.colors_needed = np.where(is_blank, 0, self.digits + 1).max(axis=1)  # [code]: its highest color + 1
        self.legal = np.array([self.is_legal(colors, BLANK) for colors in self.tuples])  # [code]

    def text(self, code: int, blank: str) -> str:
        return "(" + ",".join(blank if color == BLANK else str(color) for color in self.tuples[code]) + ")"

    def pattern_text(self, clauses: Iterable[int]) -> str:
        return "|".join(self.text(code, "*") for code in clauses)
