"""The rules of the game: the checker's own copy."""

from collections.abc import Sequence

NAMES = {"mm": "Mastermind", "ab": "the AB game"}


def answer(secret: Sequence[int], question: Sequence[int]) -> tuple[int, int]:
    """The numbers of black and of white pegs."""
    black = sum(s == q for s, q in zip(secret, question, strict=True))
    return black, sum(min(secret.count(c), question.count(c)) for c in set(question)) - black
