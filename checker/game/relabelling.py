"""Renames the colors and the pegs of sets of clauses, which by Lemma G1 keeps their values."""

from dataclasses import dataclass

import numpy as np

from checker.game.hashing import hashes_of
from checker.game.rules import Array, Rules


@dataclass(frozen=True)
class Relabelled:
    forms: list[bytes]  # [set]: its renamed clauses, sorted. Sets with equal forms are isomorphic.
    new_color: Array  # [color, set]
    new_peg: Array  # [peg, set]


def ranks(hashes: Array) -> Array:
    """Each column as a permutation of 0, 1, ...: the order of its hashes, with ties in the order of the rows."""
    # The keys of a column differ, as the row is their last digit. Hashes have 32 bits, so 64 hold the keys.
    keys = hashes.astype(np.int64) * len(hashes) + np.arange(len(hashes))[:, None]
    smaller: Array = (keys[:, None] < keys).sum(axis=0, dtype=np.int8)
    return smaller.astype(np.int32)


def relabel(rules: Rules, sets: Array, attempt: int) -> Relabelled:
    """Renames each of sets[set, clause] in the order of its hashes. The blank stays the blank."""
    colors = rules.digits.T.take(sets.T, axis=1)  # [peg, clause, set]
    color_hashes, peg_hashes = hashes_of(colors, attempt, rules.blank)
    new_color = np.vstack([ranks(color_hashes), np.full(len(sets), rules.blank, np.int32)])
    new_peg = ranks(peg_hashes)
    digits = new_color[colors, np.arange(len(sets))] * rules.place_values[::-1][new_peg[:, None]]
    codes = np.ascontiguousarray(digits.sum(axis=0, dtype=np.int32).T)  # [set, clause]
    codes.sort(axis=1)
    rows: Array = codes.view(f"V{codes[0].nbytes}")  # [set, 1]: each row as one string of bytes
    return Relabelled(rows.ravel().tolist(), new_color, new_peg)
