"""Counts the time and the memory that checking takes, and refuses past a limit. No proof depends on these counts.

All work that can outgrow the certificate's own text is paid for here, and before it is done where one piece of it
can be long. A step is about 10 ns, and `benchmarks/costly_systems.py` measures how well the prices hold.
"""

import math
from dataclasses import dataclass

from checker.verdict import TooLarge

# For each megabyte of the file. A smaller file counts as one, and a larger one as MAX_MEGABYTES at most.
MAX_STEPS = 1_000_000_000
MAX_BYTES = 400_000_000
MAX_MEGABYTES = 20
# The cost of an operation on small fractions, in operations on small whole numbers.
FRACTION = 30
_LIMIT = "the limit for a file of its size (`check --patient` gives any file that of the largest)"


@dataclass
class Budget:
    most_steps: float = math.inf
    most_bytes: float = math.inf
    steps: int = 0
    held: int = 0

    @staticmethod
    def for_file(size: int) -> "Budget":
        megabytes = min(max(1, size / 1e6), MAX_MEGABYTES)
        return Budget(int(megabytes * MAX_STEPS), int(megabytes * MAX_BYTES))

    @staticmethod
    def largest() -> "Budget":
        return Budget.for_file(MAX_MEGABYTES * 10**6)

    def spend(self, steps: int) -> None:
        self.steps += steps
        if self.steps > self.most_steps:
            raise TooLarge(f"checking it takes more than {self.most_steps:,} steps, {_LIMIT}")

    def multiply(self, count: int, bits: int, other_bits: int = 0) -> None:
        """Pays for `count` products of numbers of these sizes, each with an addition. A division costs the same."""
        self.spend(count * (6 + (bits + 64) * (other_bits + 64) // 4096))

    def hold(self, size: int) -> None:
        """Pays for so many bytes that stay in use to the end."""
        self.held += size
        if self.held > self.most_bytes:
            raise TooLarge(f"checking it holds more than {self.most_bytes:,} bytes, {_LIMIT}")

    def forgive(self, since: int, most: int) -> None:
        """Takes back up to `most` of the steps that were spent since the count stood at `since`."""
        self.steps = max(since, self.steps - most)
