"""The rules of the games, in the checker's own copy. Every kind of certificate takes them from here.

An answer is the number 10 * black + white. The checkers of games and of bounds each have a faster form of it
for their own arrays, which the tests compare with `pegs_earned`.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import permutations, product
from math import perm
from typing import Any

from checker.document import choice

# Each game with its name in a statement, and whether a color may stand twice in a secret or a question.
GAMES = {"mm": ("Mastermind", True), "ab": ("the AB game", False)}
CONSISTENT_VERSION = 3


def is_consistent(certificate: dict[str, Any]) -> bool:
    """A game or a strategy of version 3 is about consistent play, and says so in its field `rules`."""
    if certificate.get("version") != CONSISTENT_VERSION:
        return False
    choice(certificate.get("rules"), "rules", ["consistent"])
    return True


def pegs_earned(secret: Sequence[int], question: Sequence[int]) -> tuple[int, int]:
    """The numbers of black and of white pegs."""
    black = sum(held == asked for held, asked in zip(secret, question, strict=True))
    common = sum(min(secret.count(color), question.count(color)) for color in set(question))
    return black, common - black


def answer_number(black: int, white: int) -> int:
    """It tells answers apart for up to nine pegs."""
    return 10 * black + white


@dataclass(frozen=True)
class Game:
    game: str
    pegs: int
    consistent: bool = False  # each question must be a secret that the earlier answers still allow

    @property
    def title(self) -> str:
        return GAMES[self.game][0]

    @property
    def repeats(self) -> bool:
        return GAMES[self.game][1]

    @property
    def least_colors(self) -> int:
        return 1 if self.repeats else self.pegs

    @property
    def replies(self) -> list[tuple[int, int]]:
        """The black and the white pegs of every answer but the win, in the paper's order."""
        return [(black, total - black) for total in range(self.pegs + 1) for black in self.possible_blacks(total)]

    def possible_blacks(self, total: int) -> list[int]:
        """The numbers of black pegs that an answer with this total can have, apart from the win."""
        if total == self.pegs:
            return list(range(self.pegs - 1))  # if all pegs but one are black, the last is not white
        return list(range(total + 1))

    def is_legal(self, code: Sequence[int], blank: int) -> bool:
        """Whether no color stands more often than the game allows. A `blank` is no color."""
        colors = [color for color in code if color != blank]
        return self.repeats or len(set(colors)) == len(colors)

    def secrets(self, places: int, colors: int) -> int:
        """The ways to fill so many pegs from so many colors."""
        return int(colors**places) if self.repeats else perm(colors, places)

    def every_secret(self, colors: int) -> Iterator[tuple[int, ...]]:
        """In lexicographic order."""
        return product(range(colors), repeat=self.pegs) if self.repeats else permutations(range(colors), self.pegs)
