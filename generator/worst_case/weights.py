"""Estimates how hard a set is to win. These figures steer the narrow search, and no proof rests on them.

They were fitted to which four-peg positions that search won. A weight is a number of star-free secrets.
"""

from functools import cache
from math import perm

import numpy as np

from generator.rules.game import Game
from generator.worst_case.capacity import capacity
from generator.worst_case.codes import Array

# No part is tried that outweighs a typical win by more than this factor. Past some width, it grows with that.
REACH, USUAL_WIDTH = 1.7, 128


def _typical(game: Game, left: int) -> float:
    """The size of a star-free set that is won as often as not: 200 for four pegs and four questions."""
    return 0.32 * float(game.pegs + 1) ** left


def heaviest(game: Game, left: int, width: int) -> float:
    """The weight of the heaviest part that is worth a try. The fit is trusted for four pegs only."""
    most = float(capacity(game, left))
    reach: float = REACH * max(1.0, width / USUAL_WIDTH) ** 0.125
    return min(most, reach * _typical(game, left)) if game.pegs == 4 and left >= 3 else most


@cache
def worth(game: Game, stars: int, left: int) -> Array:
    """[s]: the weight of a clause with s stars, which stand for `stars` colors. Callers leave it unchanged."""
    pegs = game.pegs
    # A secret weighs more as the star colors crowd the questions that must go through them all.
    crowding = (1 + (3.5 * 1.5 ** (stars - pegs * left / 2)) ** 3) ** (1 / 3) if stars and pegs == 4 else 1.0
    weights = np.full(pegs + 1, crowding)
    for count in range(1, pegs + 1):
        weights[count] *= stars**count if game.repeats else perm(stars, count)
        if count < pegs and left >= 2 * count:
            # One clause alone needs a deficit of (count + 1) p - 3. Each spare peg pays for 1.75 times as many.
            spare = pegs * left - stars - ((count + 1) * pegs - 3)
            hopeless = 2.0 * capacity(game, left)
            weights[count] = hopeless if spare < 0 else max(weights[count], _typical(game, left) / 2 / 1.75**spare)
    return weights
