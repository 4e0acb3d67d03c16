"""Splits many patterns at once, each by its own question. `patterns.split` is its plain twin."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from generator.rules.game import Game
from generator.rules.patterns import ADDITIONAL, STAR, Pattern, Question, fresh_colors

Colors = NDArray[np.uint8]  # [row, peg]
Owners = NDArray[np.intp]  # [row]: the index of its pattern

NO_MATCH = ADDITIONAL + 1


def split_all(game: Game, asked: Sequence[tuple[Pattern, Question]]) -> list[dict[tuple[int, int], Pattern]]:
    """For each pattern, its parts that have a clause, in the order of `Game.answers`."""
    pegs = game.pegs
    clauses = np.frombuffer(b"".join(pattern.cells for pattern, _ in asked), np.uint8).reshape(-1, pegs)
    owners = np.arange(len(asked)).repeat([len(pattern.cells) // pegs for pattern, _ in asked])
    explicit = [pattern.colors for pattern, _ in asked]
    fresh = [fresh_colors(question, colors) for (_, question), colors in zip(asked, explicit, strict=True)]
    clauses, owners = _extended(game, clauses, owners, np.array(explicit), np.array(fresh))
    questions = np.array([question for _, question in asked], np.uint8)
    black, total = _answers(clauses, np.where(questions == ADDITIONAL, NO_MATCH, questions)[owners])

    order = np.lexsort((*clauses.T[::-1], black, total, owners))
    keys = np.stack([owners, black, total - black], axis=1)[order]
    starts = np.flatnonzero(np.diff(keys, axis=0, prepend=-1).any(axis=1)).tolist()
    cells = clauses[order].tobytes()
    parts: list[dict[tuple[int, int], Pattern]] = [{} for _ in asked]
    for (owner, blacks, whites), start, end in zip(
        keys[starts].tolist(), starts, [*starts[1:], len(keys)], strict=True
    ):
        parts[owner][blacks, whites] = Pattern(pegs, cells[start * pegs : end * pegs])
    return parts


def _extended(
    game: Game, clauses: Colors, owners: Owners, explicit: Owners, fresh: Owners
) -> tuple[Colors, Owners]:
    """Each star stays, and also becomes each of its pattern's fresh colors."""
    for peg in range(game.pegs):
        found = [(clauses, owners)]
        for offset in range(fresh.max()):
            chosen = (clauses[:, peg] == STAR) & (offset < fresh[owners])
            color = explicit[owners] + offset
            if not game.repeats:
                chosen &= (clauses != color[:, None]).all(axis=1)
            filled = clauses[chosen]
            filled[:, peg] = color[chosen]
            found.append((filled, owners[chosen]))
        clauses, owners = (np.concatenate(column) for column in zip(*found, strict=True))
    return clauses, owners


def _answers(clauses: Colors, questions: Colors) -> tuple[Owners, Owners]:
    """The black pegs, and all pegs. A peg counts if the clause has its color more often than the question had."""
    total = np.zeros(len(clauses), np.intp)
    for peg in range(clauses.shape[1]):
        color = questions[:, peg, None]
        total += (clauses == color).sum(axis=1) > (questions[:, :peg] == color).sum(axis=1)
    return (clauses == questions).sum(axis=1), total
