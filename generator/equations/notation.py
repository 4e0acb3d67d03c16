"""Writes a game's equations as the paper does, in the variable n: the star colors plus the explicit ones."""

from collections.abc import Sequence

from generator.rules.game import Game
from generator.rules.patterns import Pattern


def label(game: Game, state: int, number: int) -> str:
    return f"{game.name.upper()}.{game.pegs}.{state}.{number}"


def answer_text(answer: tuple[int, int]) -> str:
    return f"{answer[0]}B{answer[1]}W"


def n_minus(shift: int) -> str:
    return f"n-{shift}" if shift else "n"


def call_text(state: int, shift: int) -> str:
    return f"A{state}({n_minus(shift)})"


class RightSides:
    """Writes the right sides of one pattern."""

    def __init__(self, game: Game, worst: bool, pattern: Pattern) -> None:
        self._worst = worst
        self._concrete, *starred = pattern.clause_counts()
        self._terms = []
        for stars, count in reversed(list(enumerate(starred, 1))):
            shifts = [pattern.colors + (0 if game.repeats else star) for star in range(stars)]
            factors = [f"({n_minus(shift)})" if shift else "n" for shift in shifts]
            size = f"{factors[0]}^{stars}" if game.repeats and stars > 1 else "".join(factors)
            if count:
                self._terms.append(f"{count}{size}" if count > 1 else size)

    def text(self, calls: Sequence[str], star_free: int) -> str:
        """`star_free` is the combined cost of the children without a star."""
        if self._worst:
            terms = [*calls, str(star_free)] if star_free else calls
            return f"1 + max({', '.join(terms)})"
        constant = self._concrete + star_free
        return " + ".join([*calls, *self._terms, str(constant)] if constant else [*calls, *self._terms])
