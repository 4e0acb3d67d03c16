"""The children of chosen questions in a game's states, each with the relabelling that makes it a listed state."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from checker.verdict import require
from generator.rules.bulk import split_all
from generator.rules.patterns import ADDITIONAL, STAR, Pattern, Question, fresh_colors
from pegproof.games.certificate import GameCertificate
from pegproof.playing.endgame import Answer

SPLITS_AT_ONCE = 4096

Asked = tuple[int, Question]
# A state, with the colors and the pegs of a `Child`.
Listed = tuple[int, tuple[int, ...], tuple[int, ...]]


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
    """It remembers what it has found."""

    def __init__(self, certificate: GameCertificate) -> None:
        # It must not refer to the certificate itself, for whose lifetime `playing` keeps it.
        self._reader, self._game = certificate.reader, certificate.game
        self._patterns: dict[int, Pattern] = {}
        self._children: dict[Asked, dict[Answer, Child]] = {}

    def pattern(self, state: int) -> Pattern:
        if state not in self._patterns:
            self._patterns[state] = Pattern.of(self._game.pegs, self._reader.clauses(state))
        return self._patterns[state]

    def children(self, state: int, question: Question) -> dict[Answer, Child]:
        """By their answers, the win included."""
        if (state, question) not in self._children:
            self.prepare([(state, question)])
        return self._children[state, question]

    def prepare(self, asked: Iterable[Asked]) -> None:
        """Splits many at once, which is far less work than one by one."""
        new = [pair for pair in dict.fromkeys(asked) if pair not in self._children]
        for first in range(0, len(new), SPLITS_AT_ONCE):
            self._split(new[first : first + SPLITS_AT_ONCE])

    def _split(self, asked: list[Asked]) -> None:
        game, named = self._game, []
        for state, question in asked:
            explicit = self.pattern(state).colors
            named.append(explicit + fresh_colors(question, explicit))
            require(
                all(c < named[-1] or c == ADDITIONAL for c in question),
                f"in state {state} the strategy lacks a color",
            )
        splits = split_all(game, [(self.pattern(state), question) for state, question in asked])
        listed = self._listed(dict.fromkeys(part for parts in splits for part in parts.values()))
        for pair, colors, parts in zip(asked, named, splits, strict=True):
            self._children[pair] = {
                answer: Child(
                    part,
                    part.least_stars(game) if STAR in part.cells else 0,
                    colors - part.colors,
                    *listed.get(part, (None,)),
                )
                for answer, part in parts.items()
            }

    def _listed(self, parts: Iterable[Pattern]) -> dict[Pattern, Listed]:
        """It leaves out the parts that end at once."""
        by_size, listed = defaultdict(list), dict[Pattern, Listed]()
        for part in parts:
            by_size[len(part.cells)].append(part)
        for group in by_size.values():
            cells = np.frombuffer(b"".join(part.cells for part in group), np.uint8)
            found = self._reader.relabellings(cells.reshape(len(group), -1, self._game.pegs))
            listed |= {part: (one[0], *one[1]) for part, one in zip(group, found, strict=True) if one is not None}
        return listed
