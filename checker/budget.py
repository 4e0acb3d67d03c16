"""Counts the time and the memory that checking takes, and refuses past a limit. No proof depends on these counts.

All work that can outgrow the certificate's own text is paid for here, and before it is done where one piece of it
can be long. A step is about 10 ns, and the scripts `benchmarks/costly_*.py` measure how well the prices hold.
"""

import math
import threading
from collections.abc import Callable
from dataclasses import dataclass, field
from enum import Enum

from checker.verdict import TooLarge

# A system's allowance for each megabyte of the file. A file counts as 1 to MAX_MEGABYTES.
MAX_STEPS = 1_000_000_000
MAX_BYTES = 400_000_000
MAX_MEGABYTES = 20
# The cost of an operation on small fractions, in operations on small whole numbers.
FRACTION = 30
_LIMIT = "the limit for a file of its size (`check --patient` gives any file that of the largest)"


class Stopped(Exception):
    """The check has ended in another thread."""


@dataclass
class Budget:
    """`later_steps` gives a higher limit, which is only worked out once the first is passed."""

    most_steps: float = math.inf
    most_bytes: float = math.inf
    steps: int = 0
    held: int = 0
    later_steps: Callable[[], float] | None = None
    stopped: bool = False
    _lock: threading.Lock = field(default_factory=threading.Lock, compare=False)

    @staticmethod
    def for_file(size: int) -> "Budget":
        megabytes = min(max(1, size / 1e6), MAX_MEGABYTES)
        return Budget(int(megabytes * MAX_STEPS), int(megabytes * MAX_BYTES))

    @staticmethod
    def largest() -> "Budget":
        return Budget.for_file(MAX_MEGABYTES * 10**6)

    def spend(self, steps: int) -> None:
        self.steps += steps
        if self.steps > self.most_steps and self.later_steps is not None:
            self.most_steps, self.later_steps = self.later_steps(), None
        if self.steps > self.most_steps:
            raise TooLarge(f"checking it takes more than {self.most_steps:,} steps, {_LIMIT}")

    def pay(self, cost: Enum, items: int) -> None:
        """Spends from any thread. The cost's value is a number of steps, and a number for every ten items."""
        fixed, for_ten = cost.value
        if self.stopped:
            raise Stopped
        with self._lock:
            self.spend(fixed + for_ten * items // 10)

    def multiply(self, count: int, bits: int, other_bits: int = 0) -> None:
        """Pays for `count` products of numbers of these sizes, each with an addition. A division costs the same."""
        self.spend(count * (6 + (bits + 64) * (other_bits + 64) // 4096))

    def hold(self, size: int) -> None:
        """Pays for so many bytes that stay in use, to the end or until `release`. One thread calls these two."""
        self.held += size
        if self.held > self.most_bytes:
            raise TooLarge(f"checking it holds more than {self.most_bytes:,} bytes, {_LIMIT}")

    def release(self, size: int) -> None:
        self.held -= size

    def forgive(self, since: int, most: int) -> None:
        """Takes back up to `most` of the steps that were spent since the count stood at `since`."""
        self.steps = max(since, self.steps - most)
