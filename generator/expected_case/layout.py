"""The arrays that the compiled search works on."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]

# Above every cost: at most 2^15 secrets, each found in under 2^8 questions (see `tables.depth`).
UNBOUNDED = (1 << 23) - 1
# A candidate is one integer, so that it sorts by bound, then by the sum of its parts' squares, then by number.
# With the 23 bits of a bound, it has 63.
QUESTION_BITS, SQUARES_BITS = 15, 25
BOUND_SHIFT = QUESTION_BITS + SQUARES_BITS
NO_CANDIDATE = UNBOUNDED << BOUND_SHIFT

NEW, CHOOSING, TRYING, DONE = range(4)
DEPTH, WRITTEN, SETS = range(3)

# What is known of a set: lower <= its cost <= upper, and `question` starts a strategy that costs at most upper.
_KNOWN = [("hash", "i8"), ("start", "i8"), ("size", "i4"), ("lower", "i4"), ("upper", "i4"), ("question", "i4")]
ENTRY = np.dtype(_KNOWN)
PART = np.dtype([*_KNOWN, ("ranked", "i8")])
FRAME = np.dtype(
    [
        *_KNOWN,
        ("stage", "i8"),
        ("limit", "i8"),  # only a cost below this is of interest
        ("glance", "i8"),  # whether to stop once the questions are ranked
        ("least", "i8"),  # the least lower bound of a question that is no longer a candidate
        ("branching", "i8"),  # the most parts that any question leaves
        ("candidates", "i8"),  # their number
        ("current", "i8"),  # the candidate being tried; all smaller ones have been
        ("parts", "i8"),  # the number of its parts
        ("part", "i8"),  # the one that the next frame works on
    ]
)


class Codebook(NamedTuple):
    """The game. A code is a secret or a question, and codes are numbered by their largest color first."""

    codes: Array  # [code, peg]: its color
    numbers: Array  # [a code's colors, read as digits]: its number
    within: Array  # [k]: how many codes use only colors below k
    repeated: Array  # [code]: the least color that it repeats and may not if live, or the number of colors
    answers: Array  # [code, code]: the answer's number, below 63; the table is symmetric
    weights: Array  # [code]: below 2^48; a set's hash is the sum over its secrets, and so below 2^63
    orders: Array  # [order, peg]: permutations of the pegs, the identity first
    floors: Array  # [branching, size]: a lower bound on the cost of such a set
    win: int  # the winning answer, which is the last
    spare: int  # a useful question needs at most this many dead colors
    consistent: bool  # a set may be asked only its own secrets


class Memory(NamedTuple):
    """The transposition table. An entry lapses when the ring overwrites its secrets."""

    entries: Array  # [slot]: ENTRY; a power of two, at least 2
    ring: Array  # [start + i, modulo its length, a power of two]: the secrets of the entries
    marked: Array  # [code]: False between uses
    counters: Array  # [DEPTH, WRITTEN or SETS]: the top frame, secrets ever put in the ring, sets ever ranked


class Stack(NamedTuple):
    frames: Array  # [depth]: FRAME
    secrets: Array  # [depth, start + i]: the parts of the frame below, among them this frame's set
    parts: Array  # [depth, part]: PART, the largest first
    candidates: Array  # [depth, i]: in no order
    seen: Array  # [question]: scratch, a bit for each answer that occurs
    scores: Array  # [question]: scratch, twice its number of parts, plus 1 if it can win
    counts: Array  # [answer or score]: scratch
    bounds: Array  # [score]: scratch


class Labels(NamedTuple):
    """Scratch for relabelling. Under (order, names), peg i of a code becomes names[code[order[i]]]."""

    cells: Array  # [peg, color]: an invariant, 0 where no secret has that color there
    tags: Array  # [peg, color]: the invariant of the round before
    pegs: Array  # [peg]: an invariant
    colors: Array  # [color]: an invariant
    orders: Array  # [relabelling]: a row of `Codebook.orders`
    names: Array  # [relabelling, color]
    twins: Array  # [color]: the first of a run of colors that may be permuted freely
    image: Array  # [peg]
