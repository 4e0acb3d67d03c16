"""Hashes the colors and pegs of sets of clauses by color refinement, so that isomorphic sets tend to agree.

Nothing here is trusted. Any hashes give a true relabelling, and poor ones cost time or a refusal.
"""

import numpy as np

from checker.game.rules import Array

ROUNDS = 3
# The hash of the blank and of a color that the set lacks. It sorts last.
ABSENT = np.uint32(2**32 - 1)


def hashes_of(colors: Array, attempt: int, blank: int) -> tuple[Array, Array]:
    """For colors[peg, clause, set]: a hash for each [color, set], and one for each [peg, set].

    Attempt 0 is quick and leaves ties. Each later one breaks them in an order of its own.
    """
    pegs, _, sets = colors.shape
    hashes = np.full((blank + 1 + pegs, sets), ABSENT)  # [vertex, set]: the colors, the blank, the pegs
    hashes[colors, np.arange(sets)] = 1
    hashes[blank] = ABSENT
    hashes[-pegs:] = 2
    hashes = _refined(colors, hashes)
    if attempt:
        _break_ties(colors, hashes, attempt)
    return hashes[:blank], hashes[-pegs:]


def _mix(x: Array) -> Array:
    x = x * np.uint32(0x9E3779B1)
    x ^= x >> np.uint32(15)
    return x


def _refined(colors: Array, hashes: Array) -> Array:
    """In each round a vertex adds up what it sees of the clauses that it stands in."""
    pegs, _, sets = colors.shape
    absent = hashes == ABSENT
    cells = (colors * sets + np.arange(sets)).ravel()  # the place of each color in the flattened hashes
    for _ in range(ROUNDS):
        of_cell = _mix(hashes.take(cells).reshape(colors.shape) + _mix(hashes[-pegs:, None]))
        seen = _mix(of_cell + _mix(of_cell.sum(axis=0, dtype=np.uint32)))  # [peg, clause, set]
        np.add.at(hashes.ravel(), cells, seen.ravel())
        hashes[-pegs:] += _mix(seen).sum(axis=1, dtype=np.uint32)
        hashes = np.where(absent, ABSENT, hashes)
    return hashes


def _break_ties(colors: Array, hashes: Array, attempt: int) -> None:
    """In each set that has a tie, marks one tied vertex and refines again, until none is left."""
    preference = _mix(_mix(np.arange(len(hashes), dtype=np.uint32) + 99 * attempt)).argsort()
    for _ in range(len(hashes)):
        order = preference[hashes[preference].argsort(axis=0, kind="stable")]  # [rank, set]: a vertex
        ranked = np.take_along_axis(hashes, order, axis=0)
        ties = (ranked[1:] == ranked[:-1]) & (ranked[1:] != ABSENT)
        tied = np.flatnonzero(ties.any(axis=0))
        if len(tied) == 0:
            return
        hashes[order[ties.argmax(axis=0)[tied], tied], tied] += np.uint32(1)
        hashes[:, tied] = _refined(colors.take(tied, axis=2), hashes.take(tied, axis=1))
