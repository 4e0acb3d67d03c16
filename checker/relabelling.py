"""Finds equal rows, and relabels sets of clauses so that isomorphic sets come out equal.

Hashes only propose. Rows are merged after they compare equal, and a relabelling is always a permutation of
the pegs and one of the colors. A poor hash can therefore cost time, or a refusal, but never soundness.
"""

import numpy as np

from checker.rules import BLANK, Array, Rules

ROUNDS = 3
LAST = np.uint64(2**64 - 1)


def _mix(x: Array) -> Array:
    x = x * np.uint64(0x9E3779B97F4A7C15)
    x ^= x >> np.uint64(29)
    return x


def distinct(*columns: Array) -> tuple[Array, Array]:
    """Some rows `kept`, and for each row the position in `kept` of one that equals it in every column."""
    rows = np.arange(len(columns[0]), dtype=np.int32)
    digest = np.zeros(len(rows), np.uint64)
    for column in columns:
        digest = _mix(digest + column.astype(np.uint64, copy=False))
    bits = len(rows).bit_length() + 1
    slots, table = (_mix(digest) >> np.uint64(64 - bits)).view(np.int64), np.empty(1 << bits, np.int32)
    table[slots] = rows
    twin = table[slots].astype(np.intp)
    twin = np.where(np.logical_and.reduce([column[twin] == column for column in columns]), twin, rows)
    own = twin == rows
    return np.flatnonzero(own), (np.cumsum(own, dtype=np.int32) - 1)[twin]


def _refine(colors: Array, hashes: Array, preference: Array) -> Array:
    """Color refinement of colors[peg, clause, set], repeated on one marked vertex until no two hashes tie.

    hashes[vertex, set] has a row for each color, for the blank, and for each peg. An absent color has LAST.
    """
    count, absent = colors.shape[2], hashes == LAST
    cells = (colors * count + np.arange(count)).ravel()
    for _ in range(ROUNDS):
        seen = _mix(hashes.ravel()[cells].reshape(colors.shape) + _mix(hashes[BLANK + 1 :, None]))
        seen = _mix(seen + _mix(seen.sum(axis=0)))
        np.add.at(hashes.ravel(), cells, seen.ravel())
        hashes[BLANK + 1 :] += _mix(seen).sum(axis=1)
        hashes[absent] = LAST
    order = preference[hashes[preference].argsort(axis=0)]
    ranked = np.take_along_axis(hashes, order, axis=0)
    ties = (ranked[1:] == ranked[:-1]) & (ranked[1:] != LAST)
    if len(tied := np.flatnonzero(ties.any(axis=0))):
        hashes[order[ties.argmax(axis=0)[tied], tied], tied] += np.uint64(1)
        hashes[:, tied] = _refine(colors.take(tied, axis=2), hashes.take(tied, axis=1), preference)
    return hashes


def relabel(rules: Rules, sets: Array, attempt: int = 0) -> tuple[list[bytes], Array, Array]:
    """For sets[set, clause]: each set's sorted clauses after relabelling, and the new number of each
    [color, set] and of each [peg, set]. Each attempt breaks ties in another order."""
    colors, each = rules.digits.T.take(sets.T, axis=1), np.arange(len(sets))
    hashes = np.full((BLANK + 1 + rules.pegs, len(sets)), LAST)
    hashes[colors, each], hashes[BLANK], hashes[BLANK + 1 :] = 1, LAST, 2
    hashes = _refine(colors, hashes, _mix(_mix(np.arange(len(hashes), dtype=np.uint64) + 99 * attempt)).argsort())
    new_color = np.vstack([hashes[:BLANK].argsort(axis=0).argsort(axis=0), np.full(len(sets), BLANK)])
    new_peg = hashes[BLANK + 1 :].argsort(axis=0).argsort(axis=0)
    codes = (new_color[colors, each] << 4 * new_peg[:, None]).sum(axis=0)
    forms = np.ascontiguousarray(np.sort(codes.T.astype(np.int32), axis=1))
    return forms.view(f"V{4 * sets.shape[1]}").ravel().tolist(), new_color, new_peg
