"""The rules of Mastermind and the AB game."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from math import perm

from grammar import polynomial
from grammar.errors import BadInput
from grammar.games import GAMES
from grammar.polynomial import Polynomial


@dataclass(frozen=True)
class Game:
    """Mastermind (`mm`), or the AB game (`ab`), in which no secret and no question repeats a color.

    In `consistent` play each question must still be a possible secret.
    """

    name: str
    pegs: int
    consistent: bool = field(default=False, repr=False)

    def __post_init__(self) -> None:
        if self.name not in GAMES:
            raise BadInput(f"the game must be {' or '.join(GAMES)}, not {self.name!r}")
        if type(self.pegs) is not int or self.pegs < 1:
            raise BadInput(f"a game needs at least 1 peg, not {self.pegs!r}")

    @property
    def repeats(self) -> bool:
        return GAMES[self.name].repeats

    @property
    def title(self) -> str:
        return GAMES[self.name].title

    @cached_property
    def answers(self) -> tuple[tuple[int, int], ...]:
        """Every possible (black, white) in the paper's order. The last one wins."""
        pairs = ((black, total - black) for total in range(self.pegs + 1) for black in range(total + 1))
        return tuple(pair for pair in pairs if pair != (self.pegs - 1, 1))

    def require_colors(self, colors: int) -> None:
        if type(colors) is not int or colors < 1:
            raise BadInput(f"a game needs at least 1 color, not {colors!r}")
        if not self.repeats and colors < self.pegs:
            raise BadInput(f"the AB game with {self.pegs} pegs needs at least {self.pegs} colors, not {colors}")

    def secrets(self, colors: int) -> int:
        return int(colors**self.pegs) if self.repeats else perm(colors, self.pegs)

    def answer(self, secret: Sequence[int], question: Sequence[int]) -> tuple[int, int]:
        black = sum(s == q for s, q in zip(secret, question, strict=True))
        total = sum(min(secret.count(c), question.count(c)) for c in set(secret).intersection(question))
        return black, total - black

    @property
    def most_dead(self) -> int:
        """More dead colors than this allow no new question."""
        if self.consistent:
            return 0
        return 1 if self.repeats else self.pegs - 1

    def clause_size(self, stars: int) -> Polynomial:
        """The number of secrets in a clause, as a polynomial in the number of colors that a star stands for."""
        size: Polynomial = (1,)
        for star in range(stars):
            size = polynomial.multiply(size, (0 if self.repeats else -star, 1))
        return size
