"""The end of a game, where so few secrets are left that a certificate gives no question for them."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache

from generator.rules.game import Game

# A secret or a question, as a color for each peg.
Code = tuple[int, ...]
# The numbers of black and white pegs.
Answer = tuple[int, int]
Parts = dict[Answer, tuple[Code, ...]]


def parts_of(game: Game, secrets: Iterable[Code], question: Code) -> Parts:
    """The secrets that give each answer, the win included."""
    parts: dict[Answer, list[Code]] = {}
    for secret in secrets:
        parts.setdefault(game.answer(secret, question), []).append(secret)
    return {answer: tuple(part) for answer, part in parts.items()}


@dataclass(frozen=True)
class Endgame:
    """A `Position` that asks the first of its secrets among those that split them into the most parts."""

    game: Game
    secrets: tuple[Code, ...]

    @property
    def question(self) -> Code:
        return _best_guess(self.game, self.secrets)[0]

    def allows(self, answer: Answer) -> bool:
        return answer in _best_guess(self.game, self.secrets)[1]

    def after(self, answer: Answer) -> "Endgame":
        return Endgame(self.game, _best_guess(self.game, self.secrets)[1][answer])


@lru_cache(maxsize=64)
def _best_guess(game: Game, secrets: tuple[Code, ...]) -> tuple[Code, Parts]:
    splits = ((guess, parts_of(game, secrets, guess)) for guess in secrets)
    return max(splits, key=lambda split: len(split[1]))
