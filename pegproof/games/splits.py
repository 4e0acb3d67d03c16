"""The children of chosen questions in a game's states, each with the relabelling that makes it a listed state."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache

from generator.rules.patterns import Pattern, Question, fresh_colors, split
from pegproof.games.certificate import GameCertificate
from pegproof.playing.endgame import Answer

Asked = tuple[int, Question]


@dataclass(frozen=True, slots=True)
class Child:
    """The secrets that give one answer, which are some from m = `least_stars` on. `shift` colors die with it.

    For a listed state, `colors` and `pegs` give the parent's name for each of its own.
    """

    part: Pattern
    least_stars: int
    shift: int
    state: int | None
    colors: tuple[int, ...] = ()
    pegs: tuple[int, ...] = ()


class Splits:
    def __init__(self, certificate: GameCertificate) -> None:
        self._certificate, self._game = certificate, certificate.game
        self.pattern = cache(certificate.pattern)
        self._children: dict[Asked, dict[Answer, Child]] = {}

    def children(self, state: int, question: Question) -> dict[Answer, Child]:
        """The win is left out."""
        return self._children[state, question]

    def prepare(self, asked: Iterable[Asked]) -> None:
        for state, question in asked:
            if (state, question) not in self._children:
                self._children[state, question] = self._split(state, question)

    def _split(self, state: int, question: Question) -> dict[Answer, Child]:
        pattern, result = self.pattern(state), {}
        named = pattern.colors + fresh_colors(question, pattern.colors)
        for answer, part in split(self._game, pattern, question).items():
            if part.cells and answer != self._game.answers[-1]:
                child = self._certificate.identify(part)[0]
                names = () if child is None else self._certificate.renaming(part, child)
                result[answer] = Child(part, part.least_stars(self._game), named - part.colors, child, *names)
        return result
