"""The limits on a certificate of bounds, and the budget that keeps a check's work in proportion to its size."""

import json
import zlib
from enum import Enum
from typing import Any

from checker.budget import Budget
from checker.document import MAX_BYTES
from checker.verdict import TooLarge

MAX_PEGS = 4
MAX_COLORS = 36  # that one position of the strategy names
MAX_REFUTED_COLORS = {1: 15, 3: 20}  # by the version of the format
MAX_NUMBER = 1000  # a table's length or entry, a deficit, a start, or the questions left
MAX_SYMMETRIES = 64  # of one position
MAX_CITATIONS = 1 << 18  # leaves, or links, of one position: no set has more questions than that
MAX_POSITIONS = 10**9  # of a refutation in pieces
MAX_PIECE_LENGTH = 1000  # positions
MAX_ANCESTORS = 64  # of a position, by its origins
MAX_NESTING = 8
MAX_BRANCHES = 1 << 16  # of one listed node or state, with those of its inline nodes
MAX_CLAUSES = 1 << 18  # in one position
MAX_WAITING = 1 << 26  # clauses in all the positions that are linked to and not yet checked
CLAUSE_BYTES = 4

FREE_STEPS = 8 * 10**8
STEPS_PER_BYTE = 15_000
# A large proof has larger sets behind each byte.
LARGE_FROM = 10**6
MORE_STEPS_PER_LARGE_BYTE = 85_000


class Cost(Enum):
    """The steps of an operation: a fixed number, and a number for every ten items."""

    WHOLE_GAME = (10_000, 2_000)  # a tuple of colors
    CITATIONS = (5_000, 5)  # a secret of the position for each citation, which itself counts as 100
    RELABELLING = (8_000, 100)  # a clause or a secret
    POSITIONS = (5_000, 1)  # a question of a position
    MASKS = (20_000, 2_000)  # a word of a mask
    BAGS = (5_000, 3)  # the same, for each bag
    TOTALS = (10_000, 20)  # the same, for each bag that the first sieve leaves
    ORDERS = (10_000, 120)  # the same, for each bag that the second leaves
    PARTS = (15_000, 40)  # the same, for each question that is left
    ONE_TOTAL = (15_000, 100)  # the same, for each bag that a cited set may cover
    ONE_ANSWER = (10_000, 30)  # the same, for each question
    SYMMETRIES = (8_000, 20)  # a secret or an open question for each symmetry, which itself counts as 100
    IMAGES = (1_000, 3)  # an open question for each symmetry, in one round
    STATE = (30_000, 20_000)  # an entry of its table
    QUESTION = (10_000, 100)  # a clause, after the extension
    ROUND = (20_000, 100)  # a secret that the default has yet to find


def budget_for(document: dict[str, Any], patient: bool = False) -> Budget:
    """It allows FREE_STEPS, and more for each byte of the certificate when compressed.

    Repeating a part of a certificate adds work and next to no compressed bytes, so padding runs into the limit.
    If it is `patient`, any certificate counts as one of the largest size.
    """

    def allowance() -> int:
        size = MAX_BYTES if patient else _compressed_size(document)
        return FREE_STEPS + STEPS_PER_BYTE * size + MORE_STEPS_PER_LARGE_BYTE * max(size - LARGE_FROM, 0)

    return Budget(FREE_STEPS, CLAUSE_BYTES * MAX_WAITING, later_steps=allowance)


def _compressed_size(document: dict[str, Any]) -> int:
    try:
        text = json.dumps(document, separators=(",", ":"))
    except RecursionError:
        raise TooLarge("its JSON is nested too deeply") from None
    return len(zlib.compress(text.encode()))
