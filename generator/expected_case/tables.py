"""Builds the arrays that the compiled search works on."""

from itertools import islice, permutations, product

import numpy as np

from generator.expected_case.layout import (
    ENTRY,
    FRAME,
    PART,
    UNBOUNDED,
    Array,
    Codebook,
    Labels,
    Memory,
    Stack,
)
from generator.rules import answers
from generator.rules.game import Game

MAX_ORDERS = 720
MAX_ENTRIES = 1 << 22
ENTRIES_PER_CODE = 512
SECRETS_PER_ENTRY = 16


def build_tables(game: Game, colors: int, additional: bool) -> Codebook:
    """With the additional color there is one color more, and every dead color may repeat, as it stands for that."""
    pegs, width, repeats = game.pegs, colors + additional, game.repeats or additional
    listed = sorted(product(range(width), repeat=pegs) if repeats else permutations(range(width), pegs), key=max)
    codes = np.array(listed, np.uint8)
    numbers = np.zeros(width**pegs, np.uint16)
    numbers[np.ravel_multi_index(tuple(codes.T), (width,) * pegs)] = np.arange(len(codes))
    repeated = np.full(len(codes), width, np.uint8)
    if not game.repeats:
        for color in reversed(range(width)):
            repeated[(codes == color).sum(axis=1) > 1] = color
    win = len(game.answers)  # its number: see `answers.py`
    return Codebook(
        codes=codes,
        numbers=numbers,
        within=np.searchsorted(codes.max(axis=1), np.arange(width + 1)),
        repeated=repeated,
        answers=answers.table(codes, width),
        weights=(np.random.PCG64(0).random_raw(len(codes)) >> np.uint64(16)).astype(np.int64),
        orders=np.array(list(islice(permutations(range(pegs)), MAX_ORDERS)), np.uint8),
        floors=np.array([_floors(branching, len(codes)) for branching in range(win + 1)]),
        win=win,
        spare=1 if repeats else pegs - 1,
        consistent=game.consistent,
    )


def _floors(branching: int, most: int) -> Array:
    """[size]: the cost if the d-th question found branching^(d-1) secrets, which is all that it can."""
    depths = [0]
    while len(depths) <= most:
        depths += [depths[-1] + 1] * min(branching ** depths[-1] or 1, most + 1 - len(depths))
    return np.array(np.minimum(np.cumsum(depths), UNBOUNDED - 1), np.int32)


def depth(tables: Codebook) -> int:
    """No play is longer than this if each question splits the secrets that remain. The limits keep it below 256.

    An answer is linear in the indicators of (peg, color) and of (color, k-th occurrence). So each part has a
    smaller affine dimension than the set that it came from.
    """
    return int(2 * tables.codes.shape[1] * (len(tables.within) - 1) + 1)


def build_memory(tables: Codebook, entries: int) -> Memory:
    codes = len(tables.codes)
    entries = 1 << max(1, min(entries, ENTRIES_PER_CODE * codes).bit_length() - 1)
    return Memory(
        entries=np.zeros(entries, ENTRY),
        ring=np.zeros(entries * SECRETS_PER_ENTRY, np.uint16),
        marked=np.zeros(codes, np.bool_),
        counters=np.zeros(3, np.int64),
    )


def build_stack(tables: Codebook) -> Stack:
    codes, frames = len(tables.codes), depth(tables) + 1
    return Stack(
        frames=np.zeros(frames, FRAME),
        secrets=np.zeros((frames, codes), np.uint16),
        parts=np.zeros((frames, tables.win), PART),
        candidates=np.zeros((frames, codes), np.int64),
        seen=np.zeros(codes, np.int64),
        scores=np.zeros(codes, np.uint8),
        counts=np.zeros(tables.win + 1, np.uint32),
        bounds=np.zeros(2 * tables.win + 2, np.int64),
    )


def build_labels(tables: Codebook) -> Labels:
    pegs, colors, rows = tables.codes.shape[1], len(tables.within) - 1, len(tables.orders) + 1
    return Labels(
        cells=np.zeros((pegs, colors), np.int64),
        tags=np.zeros((pegs, colors), np.int64),
        pegs=np.zeros(pegs, np.int64),
        colors=np.zeros(colors, np.int64),
        orders=np.zeros(rows, np.int64),
        names=np.zeros((rows, colors), np.uint8),
        twins=np.zeros(colors, np.uint8),
        image=np.zeros(pegs, np.uint8),
    )
