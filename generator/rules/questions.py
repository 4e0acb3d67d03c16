"""The questions of a pattern, one from each class under the pattern's automorphisms, in the paper's order."""

from functools import cache, lru_cache

import numpy as np
from numpy.typing import NDArray

from generator.rules.game import Game
from generator.rules.isomorphism import Symmetry, symmetries
from generator.rules.patterns import ADDITIONAL, STAR, Pattern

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


def consistent_questions(game: Game, pattern: Pattern) -> Questions:
    """Those that could be the secret, in the same order: each clause, with fresh colors for its stars."""
    explicit, found = pattern.colors, []
    for clause in pattern.clauses:
        for fresh in fillings(game.repeats, clause.count(STAR)):
            unused = iter(fresh)
            found.append([explicit + next(unused) if color == STAR else color for color in clause])
    return np.array(sorted(found), np.uint8)


@cache
def fillings(repeats: bool, stars: int) -> list[tuple[int, ...]]:
    """The ways to give so many stars the colors 0, 1, ... in the order of their first use."""
    if not repeats or not stars:
        return [tuple(range(stars))]
    return [(*head, color) for head in fillings(repeats, stars - 1) for color in range(len(set(head)) + 1)]


@lru_cache(maxsize=4096)
def _images(game: Game, explicit: int, symmetry: Symmetry) -> NDArray[np.int32]:
    return _images_among(all_questions(game, explicit), explicit, symmetry)


def _images_among(rows: Questions, explicit: int, symmetry: Symmetry) -> NDArray[np.int32]:
    """[question]: the index of its image."""
    pegs, colors = symmetry
    moved = np.empty_like(rows)
    moved[:, pegs] = np.array([*colors, *range(explicit, ADDITIONAL + 1)], np.uint8)[rows]
    weights = (ADDITIONAL + 1) ** np.arange(len(pegs), dtype=np.int64)[::-1]
    return np.searchsorted(rows @ weights, _in_order_of_use(moved, explicit) @ weights).astype(np.int32)


def distinct_questions(game: Game, pattern: Pattern, rigid: bool = False) -> Questions:
    """The first question of each class. A pattern that is known to be `rigid` has no symmetry to look for."""
    explicit = pattern.colors
    rows = consistent_questions(game, pattern) if game.consistent else all_questions(game, explicit)
    if rigid:
        return rows
    images = [
        _images_among(rows, explicit, symmetry) if game.consistent else _images(game, explicit, symmetry)
        for symmetry in symmetries(pattern)
    ]
    index = np.arange(len(rows))
    least = index
    while True:
        before = least
        for image in images:
            least = np.minimum(least, least[image])
        if (least == before).all():
            return np.ascontiguousarray(rows[least == index])
