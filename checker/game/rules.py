"""The rules on codes: which tuples are legal, and what answer a question gets.

A clause or a question is one number, its code, with a hexadecimal digit for each peg. The digit BLANK is the star
in a clause and a dead color in a question, and it matches nothing.
"""

from collections.abc import Iterable
from itertools import product
from typing import Any

import numpy as np
from numpy.typing import NDArray

from checker.rules import Game, answer_number

Array = NDArray[Any]

BLANK = 15
DIGIT_BITS = 4
MAX_PEGS = 4
MAX_FREE_PEGS = 3  # beyond this, only consistent play has few enough questions
BLACK_FOR_WHITE = answer_number(1, 0) - answer_number(0, 1)


def all_tuples(pegs: int) -> list[tuple[int, ...]]:
    """[code]: the color of each peg."""
    return list(product(range(BLANK + 1), repeat=pegs))


def marks_of(digits: Array) -> tuple[Array, Array]:
    """Two sets of bits for each code, of which the blank has none.

    The first has a bit for each (color, peg). The second has one for each (color, how often it stood before).
    Both are the bit 4 * color + a number below 4, so 60 bits hold them.
    """
    places, counts = np.zeros((2, len(digits)), np.int64)
    for peg, color in enumerate(digits.T):
        before = (digits[:, :peg] == color[:, None]).sum(axis=1)
        places |= np.where(color == BLANK, 0, 1 << MAX_PEGS * color + peg)
        counts |= np.where(color == BLANK, 0, 1 << MAX_PEGS * color + before)
    return places.astype(np.uint64), counts.astype(np.uint64)


class Rules(Game):
    def __init__(self, game: str, pegs: int, consistent: bool = False) -> None:
        super().__init__(game, pegs, consistent)
        self.tuples = all_tuples(pegs)
        self.digits = np.array(self.tuples)  # [code, peg]
        self.all_blank = len(self.tuples) - 1
        is_blank = self.digits == BLANK
        self.blanks = is_blank.sum(axis=1)  # [code]
        self.colors_needed = np.where(is_blank, 0, self.digits + 1).max(axis=1)  # [code]: its highest color + 1
        self.legal = np.array([self.is_legal(colors, BLANK) for colors in self.tuples])  # [code]
        self._places, self._counts = marks_of(self.digits)

    def answers(self, questions: Array, clauses: Array) -> Array:
        """The number of each answer, for codes that broadcast. All pegs count as white, and then the black ones."""
        black = np.bitwise_count(self._places.take(questions) & self._places.take(clauses))
        total = np.bitwise_count(self._counts.take(questions) & self._counts.take(clauses))
        numbers: Array = total + BLACK_FOR_WHITE * black
        return numbers

    def text(self, code: int, blank: str) -> str:
        return "(" + ",".join(blank if color == BLANK else str(color) for color in self.tuples[code]) + ")"

    def pattern_text(self, clauses: Iterable[int]) -> str:
        return "|".join(self.text(code, "*") for code in clauses)
