"""Patterns: sets of secrets written as clauses over explicit colors and a star."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import product

import numpy as np
from numpy.typing import NDArray

from generator.rules.game import Game
from grammar import polynomial
from grammar.polynomial import Polynomial

# The star in a clause, and the additional color in a question. It sorts after every explicit color.
STAR = ADDITIONAL = 31
_IS_STAR = bytes(color == STAR for color in range(256))

Clause = tuple[int, ...]
Question = tuple[int, ...]


@dataclass(frozen=True, slots=True, repr=False)
class Pattern:
    """Clauses, one byte a peg, in sorted order. A normalized pattern has the explicit colors 0, 1, ..."""

    pegs: int
    cells: bytes

    def __repr__(self) -> str:
        return self.indexed_text()

    @staticmethod
    def of(pegs: int, clauses: Iterable[Sequence[int]]) -> "Pattern":
        return Pattern(pegs, b"".join(sorted(map(bytes, clauses))))

    @staticmethod
    def whole_game(pegs: int) -> "Pattern":
        return Pattern(pegs, bytes([STAR] * pegs))

    @property
    def clauses(self) -> list[Clause]:
        return list(zip(*[iter(self.cells)] * self.pegs, strict=True))

    @property
    def array(self) -> NDArray[np.uint8]:
        """[clause, peg]."""
        return np.frombuffer(self.cells, np.uint8).reshape(-1, self.pegs)

    @property
    def colors(self) -> int:
        """How many explicit colors it has."""
        return len(set(self.cells)) - (STAR in self.cells)

    @property
    def has_star(self) -> bool:
        return STAR in self.cells

    def clause_counts(self) -> tuple[int, ...]:
        """How many clauses have 0, 1, ..., pegs stars."""
        is_star = self.cells.translate(_IS_STAR)
        stars = list(map(sum, zip(*(is_star[peg :: self.pegs] for peg in range(self.pegs)), strict=True)))
        return tuple(map(stars.count, range(self.pegs + 1)))

    def secrets(self, game: Game) -> Polynomial:
        """How many secrets it holds, as a polynomial in the number m of colors that a star stands for."""
        return secrets_of(game, self.clause_counts())

    def least_stars(self, game: Game) -> int:
        """The least m at which it holds a secret."""
        fewest = next(stars for stars, count in enumerate(self.clause_counts()) if count)
        return min(fewest, 1) if game.repeats else fewest

    def normalized(self) -> "Pattern":
        """The explicit colors renumbered from 0, in their present order."""
        used = bytes(sorted(set(self.cells) - {STAR}))
        cells = self.cells.translate(bytes.maketrans(used, bytes(range(len(used)))))
        return Pattern.of(self.pegs, (cells[i : i + self.pegs] for i in range(0, len(cells), self.pegs)))

    def text(self, star: str = "*", bar: str = "|") -> str:
        return bar.join(tuple_text(clause, star) for clause in self.clauses)

    def indexed_text(self, taken: int | None = None) -> str:
        """As the paper writes it, with stars that stand for n - `taken` colors: `(0,0) | (0,*[n-1])`."""
        taken = self.colors if taken is None else taken
        return self.text(f"*[n-{taken}]" if taken else "*[n]", " | ")


@cache
def secrets_of(game: Game, counts: tuple[int, ...]) -> Polynomial:
    """Those of so many clauses with 0, 1, ... stars."""
    return polynomial.add(*(polynomial.scale(game.clause_size(stars), n) for stars, n in enumerate(counts)))


@cache
def tuple_text(colors: tuple[int, ...], blank: str = "a") -> str:
    """A question, or with another `blank` a clause: `(0,a)`."""
    return "(" + ",".join(blank if c == STAR else str(c) for c in colors) + ")"


def fresh_colors(question: Question, explicit: int) -> int:
    return len({c for c in question if explicit <= c < ADDITIONAL})


def split(game: Game, pattern: Pattern, question: Question) -> dict[tuple[int, int], Pattern]:
    """The paper's first subprocedure, for one question: the part of the pattern that gives each answer."""
    explicit = pattern.colors
    fills = [*range(explicit, explicit + fresh_colors(question, explicit)), STAR]
    asked = [-1 if c == ADDITIONAL else c for c in question]
    parts: dict[tuple[int, int], list[Clause]] = {answer: [] for answer in game.answers}
    for clause in pattern.clauses:
        for filled in product(*(fills if c == STAR else [c] for c in clause)):
            named = [c for c in filled if c != STAR]
            if game.repeats or len(set(named)) == len(named):
                parts[game.answer(filled, asked)].append(filled)
    return {answer: Pattern.of(game.pegs, clauses) for answer, clauses in parts.items()}
