"""The limits on a certificate of bounds, and the meter that keeps a check's work in proportion to its size."""

import json
import threading
import zlib
from enum import Enum
from functools import cached_property
from typing import Any

from checker.document import MAX_BYTES
from checker.verdict import TooLarge

MAX_PEGS = 4
MAX_COLORS = 36  # that one position of the strategy names
MAX_REFUTED_COLORS = 15
MAX_NUMBER = 1000  # a table's length or entry, a deficit, a start, or the questions left
MAX_SYMMETRIES = 64  # of one position
MAX_CITATIONS = 1 << 16  # leaves, or links, of one position: no set has more questions than that
MAX_NESTING = 8
MAX_BRANCHES = 1 << 16  # of one listed node or state, with those of its inline nodes
MAX_CLAUSES = 1 << 18  # in one position
MAX_WAITING = 1 << 26  # clauses in all the positions that are linked to and not yet checked

FREE_STEPS = 8 * 10**9
STEPS_PER_BYTE = 150_000
# A large proof has larger sets behind each byte.
LARGE_FROM = 10**6
MORE_STEPS_PER_LARGE_BYTE = 850_000


class Cost(Enum):
    """The steps of an operation: a fixed number, and a number for each item. A step is about a nanosecond."""

    WHOLE_GAME = (100_000, 2_000)  # a tuple of colors
    CITATION = (40_000, 4)  # a secret of the position, and again for each color that is dropped
    RELABELLING = (80_000, 100)  # a clause or a question
    BAGS = (150_000, 8)  # a word of a mask, for each bag
    TOTALS = (100_000, 30)  # the same, for each bag that the first sieve leaves
    ORDERS = (100_000, 200)  # the same, for each bag that the second leaves
    PARTS = (150_000, 80)  # the same, for each question that is left
    TABLE = (50_000, 200)  # a secret
    ANSWERS = (20_000, 1)  # a pair of a secret and a question
    COVER = (30_000, 2)  # a question
    STATE = (300_000, 20_000)  # an entry of its table
    QUESTION = (100_000, 100)  # a clause, after the extension
    ROUND = (200_000, 100)  # a secret that the default has yet to find


class Stopped(Exception):
    """The check has ended in another thread."""


class Meter:
    """Counts steps. It allows FREE_STEPS, and more for each byte of the certificate when compressed.

    Repeating a part of a certificate adds work and next to no compressed bytes, so padding runs into the limit.
    If it is `patient`, any certificate counts as one of the largest size.
    """

    def __init__(self, document: dict[str, Any], patient: bool = False) -> None:
        self.document = document
        self.patient = patient
        self.steps = 0
        self.waiting = 0
        self.stopped = False
        self.lock = threading.Lock()

    @cached_property
    def allowance(self) -> int:
        size = MAX_BYTES if self.patient else self._compressed_size()
        return FREE_STEPS + STEPS_PER_BYTE * size + MORE_STEPS_PER_LARGE_BYTE * max(size - LARGE_FROM, 0)

    def _compressed_size(self) -> int:
        try:
            text = json.dumps(self.document, separators=(",", ":"))
        except RecursionError:
            raise TooLarge("its JSON is nested too deeply") from None
        return len(zlib.compress(text.encode()))

    def spend(self, cost: Cost, items: int) -> None:
        fixed, each = cost.value
        if self.stopped:
            raise Stopped
        with self.lock:
            self.steps += fixed + each * items
            if self.steps > FREE_STEPS and self.steps > self.allowance:
                raise TooLarge(
                    f"it takes more than the {self.allowance:,} steps of work that its size allows "
                    "(`check --patient` gives any file those of the largest)"
                )

    def hold(self, clauses: int) -> None:
        """Counts the clauses of a position that a link has defined, until `release`. One thread calls these two."""
        self.waiting += clauses
        if self.waiting > MAX_WAITING:
            raise TooLarge(f"more than {MAX_WAITING:,} clauses wait to be checked")

    def release(self, clauses: int) -> None:
        self.waiting -= clauses
