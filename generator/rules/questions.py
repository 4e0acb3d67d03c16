"""The questions of a pattern, one from each class under the pattern's automorphisms, in the paper's order."""

from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from generator.rules.game import Game
from generator.rules.isomorphism import Symmetry, symmetries
from generator.rules.patterns import ADDITIONAL, Pattern

Questions = NDArray[np.uint8]  # [question, peg]


@lru_cache(maxsize=64)
def all_questions(game: Game, explicit: int) -> Questions:
    """In lexicographic order with `a` last, and with fresh colors numbered in the order of their first use."""
    colors = np.array([*range(explicit + game.pegs), ADDITIONAL], np.uint8)
    rows = colors[np.indices((len(colors),) * game.pegs, np.uint8).reshape(game.pegs, -1).T]
    keep = (_in_order_of_use(rows, explicit) == rows).all(axis=1) & (rows != ADDITIONAL).any(axis=1)
    if not game.repeats:
        ordered = np.sort(rows, axis=1)
        keep &= ((ordered[:, 1:] != ordered[:, :-1]) | (ordered[:, 1:] == ADDITIONAL)).all(axis=1)
    return np.ascontiguousarray(rows[keep])


def _in_order_of_use(rows: Questions, explicit: int) -> Questions:
    result = rows.copy()
    unused = np.full(len(rows), explicit, np.uint8)
    for peg in range(rows.shape[1]):
        new = (rows[:, peg] >= explicit) & (rows[:, peg] != ADDITIONAL)
        for earlier in range(peg):
            again = new & (rows[:, earlier] == rows[:, peg])
            result[again, peg] = result[again, earlier]
            new &= ~again
        result[new, peg] = unused[new]
        unused += new
    return result


@lru_cache(maxsize=4096)
def _images(game: Game, explicit: int, symmetry: Symmetry) -> NDArray[np.int32]:
    """[question]: the index of its image."""
    rows = all_questions(game, explicit)
    pegs, colors = symmetry
    moved = np.empty_like(rows)
    moved[:, pegs] = np.array([*colors, *range(explicit, ADDITIONAL + 1)], np.uint8)[rows]
    weights = (ADDITIONAL + 1) ** np.arange(game.pegs, dtype=np.int64)[::-1]
    return np.searchsorted(rows @ weights, _in_order_of_use(moved, explicit) @ weights).astype(np.int32)


def distinct_questions(game: Game, pattern: Pattern, rigid: bool = False) -> Questions:
    """The first question of each class. A pattern that is known to be `rigid` has no symmetry to look for."""
    explicit = pattern.colors
    rows = all_questions(game, explicit)
    if rigid:
        return rows
    images = [_images(game, explicit, symmetry) for symmetry in symmetries(pattern)]
    index = np.arange(len(rows))
    least = index
    while True:
        before = least
        for image in images:
            least = np.minimum(least, least[image])
        if (least == before).all():
            return np.ascontiguousarray(rows[least == index])
