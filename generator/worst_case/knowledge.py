"""What the searches have settled, and the meter that stops them.

A fact about a position stays true whichever search found it and whenever that was cut short. So knowledge can be
kept between attempts, and that of several searches can be merged.
"""

from collections.abc import Callable
from dataclasses import dataclass, field
from math import inf
from typing import NamedTuple

import numpy as np

from generator.worst_case.positions import Position


class Win(NamedTuple):
    """With `left` questions, `question` wins: a glance wins each of its parts, or that part has a Win."""

    left: int
    question: int


class Citation(NamedTuple):
    """A lost set: the secrets that give `answer` to `question`, and hold no color whose bit is in `dropped`."""

    question: int
    answer: int
    dropped: int
    leaf: int  # 1 if it is plainly lost; if 0, it has a Loss


CITATION_FIELDS = len(Citation._fields)


class Loss(NamedTuple):
    """`left` questions are too few. Up to symmetry, each leaves a part too large, or keeps a cited set together."""

    left: int
    table: bytes  # [citation, field], as int64: there can be many millions

    @property
    def citations(self) -> list[Citation]:
        return [Citation(*row) for row in np.frombuffer(self.table, np.int64).reshape(-1, CITATION_FIELDS).tolist()]


Fact = Win | Loss


@dataclass
class Knowledge:
    """For each position, the fewest questions known to win it and the most known to be too few."""

    wins: dict[Position, Win] = field(default_factory=dict)
    losses: dict[Position, Loss] = field(default_factory=dict)
    on_learn: Callable[[Position, Fact], None] | None = None

    def learn(self, position: Position, fact: Fact) -> None:
        """Keeps a fact, unless a known one says as much."""
        if self.outcome(position, fact.left) is not None:
            return
        if isinstance(fact, Win):
            self.wins[position] = fact
        else:
            self.losses[position] = fact
        if self.on_learn is not None:
            self.on_learn(position, fact)

    def outcome(self, position: Position, left: int) -> bool | None:
        win, loss = self.wins.get(position), self.losses.get(position)
        if win is not None and win.left <= left:
            return True
        return False if loss is not None and loss.left >= left else None


class _Spent(Exception):
    """An attempt has examined as many sets as it may."""


class Effort:
    """Counts the sets examined. `pause` is called at each tick, and may raise to end the search."""

    def __init__(self, pause: Callable[[], None] = lambda: None) -> None:
        self.pause = pause
        self.sets = 0
        self._limit = inf

    def tick(self, sets: int = 1) -> None:
        self.sets += sets
        if self.sets > self._limit:
            raise _Spent
        self.pause()

    def attempt(self, effort: int, search: Callable[[], bool]) -> bool:
        """Whether a search succeeds within `effort` sets. Attempts do not nest."""
        self._limit = self.sets + effort
        try:
            return search()
        except _Spent:
            return False
        finally:
            self._limit = inf
