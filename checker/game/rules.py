"""The rules on codes: which tuples are legal, and what answer a question gets.

A clause or a question is one number, its code, with a digit for each peg. The highest digit, the blank, is the star
in a clause and a dead color in a question, and it matches nothing.
"""

from collections.abc import Iterable
from itertools import product
from typing import Any

import numpy as np
from numpy.typing import NDArray

from checker.rules import Game, answer_number

Array = NDArray[Any]

BLANK = 15  # but four pegs need 16 colors, and so one digit more
MAX_PEGS = 4
MAX_FREE_PEGS = 3  # beyond this, only consistent play has few enough questions
FOUR_PEG_ROOM = 8  # with four pegs, the limits on a certificate's size and values are so many times as high
BLACK_FOR_WHITE = answer_number(1, 0) - answer_number(0, 1)


def marks_of(digits: Array, blank: int) -> tuple[Array, Array]:
    """Two sets of bits for each code, of which the blank has none.

    The first has a bit for each (color, peg). The second has one for each (color, how often it stood before).
    Both are the bit 4 * color + a number below 4, so 64 bits hold them.
    """
    places, counts = np.zeros((2, len(digits)), np.uint64)
    for peg, color in enumerate(digits.T):
        before = (digits[:, :peg] == color[:, None]).sum(axis=1)
        is_color = (color != blank).astype(np.uint64)
        places |= is_color << (MAX_PEGS * color + peg).astype(np.uint64)
        counts |= is_color << (MAX_PEGS * color + before).astype(np.uint64)
    return places, counts


class Rules(Game):
    def __init__(self, game: str, pegs: int, consistent: bool = False) -> None:
        Game.__init__(self, game, pegs, consistent)
        self.blank = BLANK if pegs <= MAX_FREE_PEGS else BLANK + 1
        self.room = 1 if pegs <= MAX_FREE_PEGS else FOUR_PEG_ROOM
        self.place_values = (self.blank + 1) ** np.arange(pegs, dtype=np.int32)[::-1]  # [peg]
        self.tuples = list(product(range(self.blank + 1), repeat=pegs))  # [code]: the color of each peg
        self.digits = np.array(self.tuples)  # [code, peg]
        self.all_blank = len(self.tuples) - 1
        is_blank = self.digits == self.blank
        self.blanks = is_blank.sum(axis=1)  # [code]
        self.colors_needed = np.where(is_blank, 0, self.digits + 1).max(axis=1)  # [code]: its highest color + 1
        self.legal = np.array([self.is_legal(colors, self.blank) for colors in self.tuples])  # [code]
        self._places, self._counts = marks_of(self.digits, self.blank)

    def answers(self, questions: Array, clauses: Array) -> Array:
        """The number of each answer, for codes that broadcast. All pegs count as white, and then the black ones."""
        black = np.bitwise_count(self._places.take(questions) & self._places.take(clauses))
        total = np.bitwise_count(self._counts.take(questions) & self._counts.take(clauses))
        numbers: Array = total + BLACK_FOR_WHITE * black
        return numbers

    def text(self, code: int, blank: str) -> str:
        return "(" + ",".join(blank if color == self.blank else str(color) for color in self.tuples[code]) + ")"

    def pattern_text(self, clauses: Iterable[int]) -> str:
        return "|".join(self.text(code, "*") for code in clauses)
