"""Positions, and the board on which they are split and relabelled."""

import hashlib
import struct
from collections.abc import Iterator, Sequence
from itertools import combinations, combinations_with_replacement, islice, permutations
from typing import NamedTuple

import numpy as np

from generator.rules.game import Game
from generator.worst_case.capacity import capacity
from generator.worst_case.codes import BITS, COLORS, Array, Questions, extend, has_star, live_colors, split
from generator.worst_case.symmetry import normal_labels

# With more than six pegs, only the last six are permuted.
MAX_ORDERS = 720
# No search is given more questions than this.
MAX_LEFT = 128

# What stands for a position where its clauses are not needed: its colors, stars and dead, and 128 bits of the
# SHA-256 of its clauses. Among 2^32 positions, two share a name with a chance of 2^-65.
Name = bytes
NAME = struct.Struct("<3I16s")


class Position(NamedTuple):
    """A set of secrets in normal form. It says all that its search needs, so it can serve as a task."""

    cells: bytes  # its sorted clauses, as codes
    colors: int  # the explicit colors are 1 to this
    stars: int  # how many further colors a star stands for, or 0 if no clause has one
    dead: int  # dead colors at hand, up to the most that a question can use

    @property
    def clauses(self) -> Array:
        return np.frombuffer(self.cells, np.int64).copy()

    @property
    def name(self) -> Name:
        return NAME.pack(self.colors, self.stars, self.dead, hashlib.sha256(self.cells).digest()[:16])


class Part(NamedTuple):
    """A set of secrets, with the colors named as in the position that it comes from."""

    clauses: Array
    named: int  # no explicit color is higher
    stars: int
    palette: int  # how many colors there are for certain, the dead ones too


class Relabelling(NamedTuple):
    """New peg i is old peg pegs[i], and new color j + 1 is old color colors[j]."""

    pegs: tuple[int, ...]
    colors: tuple[int, ...]


class Board:
    """A game, with the table of its questions over at most `colors` explicit colors. It never changes.

    A caller that knows each answer to have at least `fewest` pegs gets sharper bounds on size.
    """

    def __init__(self, game: Game, colors: int, fewest: int = 0) -> None:
        self.game, self.pegs, self.colors = game, game.pegs, colors
        self.questions = _all_questions(game, colors, fewest)
        self.orders = np.array(list(islice(permutations(range(game.pegs)), MAX_ORDERS)), np.int64)
        self.even = np.ones(game.pegs + 1)  # the worth of a clause, by its stars, where no star is expected
        self.answers = {(b + w) * (b + w + 1) // 2 + b: (b, w) for b, w in game.answers}

    def code(self, colors: Sequence[int]) -> int:
        return sum(color << BITS * place for place, color in enumerate(reversed(colors)))

    def decode(self, code: int) -> list[int]:
        return [code >> BITS * place & COLORS - 1 for place in reversed(range(self.pegs))]

    def whole_game(self, colors: int, additional: bool = False) -> Part:
        return Part(np.zeros(1, np.int64), 0, colors, colors + self.game.most_dead * additional)

    def extended(self, part: Part, fresh: int) -> Part:
        """The same secrets, with `fresh` of the star colors made explicit."""
        if not fresh:
            return part
        stars = part.stars - fresh
        clauses = extend(self.pegs, self.game.repeats, part.clauses, part.named, fresh, stars)
        return Part(clauses, part.named + fresh, stars, part.palette)

    def spelled_out(self, part: Part) -> Part:
        return self.extended(part, part.stars)

    def ready(self, part: Part, left: int) -> Part:
        """The form in which a part is played. Stars pay only while they stand for many colors."""
        few = part.stars <= self.pegs or (left <= 3 and part.stars <= 3 * self.pegs)
        return self.spelled_out(part) if few and part.named + part.stars <= self.colors else part

    def opened(self, position: Position) -> Part:
        return Part(position.clauses, position.colors, position.stars, sum(position[1:]))

    def fresh(self, part: Part, question: int) -> int:
        return max(0, max(self.decode(question)) - part.named) if part.stars else 0

    def is_legal(self, position: Position, question: int) -> bool:
        colors = self.decode(question)
        dots = min(colors.count(0), 1) if self.game.repeats else colors.count(0)
        return dots <= position.dead and max(colors) <= position.colors + position.stars

    def parts(self, whole: Part, question: int, worth: Array) -> Iterator[tuple[int, Part]]:
        """Each answer but the win, with its part, the heaviest first. worth[s] weighs a clause with s stars."""
        clauses, named, stars, palette = self.extended(whole, self.fresh(whole, question))
        ordered, parts = split(self.pegs, clauses, question, worth)
        for answer, start, end in parts.tolist():
            own = ordered[start:end]
            yield answer, Part(own, named, stars if stars and has_star(self.pegs, own) else 0, palette)

    def position(self, part: Part) -> Position:
        return self._normalized(part)[0]

    def link(self, part: Part) -> tuple[Position, Relabelling]:
        """The normal form of a part, and the way there."""
        position, order, names = self._normalized(part)
        colors = np.argsort(names)[COLORS - position.colors :]
        return position, Relabelling(tuple(self.orders[order].tolist()), tuple(colors.tolist()))

    def _normalized(self, part: Part) -> tuple[Position, int, Array]:
        clauses, order, names = normal_labels(self.orders, np.sort(part.clauses))
        clauses.sort()
        colors = live_colors(self.pegs, clauses).bit_count()
        dead = min(part.palette - colors - part.stars, self.game.most_dead)
        return Position(clauses.tobytes(), colors, part.stars, dead), order, names


def _all_questions(game: Game, colors: int, fewest: int) -> Questions:
    pegs = game.pegs
    if game.repeats:
        multisets = list(combinations_with_replacement(range(colors + 1), pegs))[1:]
    else:
        live = range(1, colors + 1)
        multisets = [(0,) * dots + rest for dots in range(pegs) for rest in combinations(live, pegs - dots)]
    multisets.sort(key=max)
    groups = []
    arrangements: dict[tuple[int, ...], Array] = {}
    for multiset in multisets:
        shape = tuple(map(multiset.index, multiset))
        if shape not in arrangements:
            arrangements[shape] = np.array(_arrangements(shape))
        groups.append(np.array(multiset, np.uint8)[arrangements[shape]])
    rows = np.concatenate(groups)
    return Questions(
        pegs=pegs,
        four_pegs=(True, True) if pegs == 4 else (False,),
        repeats=game.repeats,
        codes=rows @ COLORS ** np.arange(pegs, dtype=np.int64)[::-1],
        colors=rows,
        starts=np.cumsum([0, *map(len, groups)], dtype=np.int64),
        within=np.searchsorted(list(map(max, multisets)), np.arange(colors + 1), side="right").astype(np.int64),
        capacities=np.array([float(capacity(game, left, fewest)) for left in range(MAX_LEFT + 1)]),
    )


def _arrangements(multiset: tuple[int, ...]) -> list[tuple[int, ...]]:
    """The distinct orders of an ascending tuple, in lexicographic order."""
    if not multiset:
        return [()]
    firsts = sorted(set(map(multiset.index, multiset)))
    return [(multiset[i], *rest) for i in firsts for rest in _arrangements(multiset[:i] + multiset[i + 1 :])]
