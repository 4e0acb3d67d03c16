"""What the searches have settled, and the meter that stops them.

A fact about a position stays true whichever search found it and whenever that was cut short. So knowledge can be
kept between attempts, and that of several searches can be merged.
"""

from collections.abc import Callable
from math import inf
from typing import Generic, NamedTuple, TypeVar

import numpy as np

from generator.worst_case.positions import Name, Position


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


def citations_in(table: bytes) -> list[Citation]:
    return [Citation(*row) for row in np.frombuffer(table, np.int64).reshape(-1, CITATION_FIELDS).tolist()]


class Loss(NamedTuple):
    """`left` questions are too few. Up to symmetry, each leaves a part too large, or keeps a cited set together."""

    left: int
    table: bytes  # [citation, field], as int64: there can be many millions

    @property
    def citations(self) -> list[Citation]:
        return citations_in(self.table)


Fact = Win | Loss
Kind = TypeVar("Kind", Win, Loss)


class Facts(Generic[Kind]):
    """The wins, or the losses. They are kept by name, as clauses would take most of the memory."""

    def __init__(self) -> None:
        self.by_name: dict[Name, Kind] = {}

    def __getitem__(self, position: Position) -> Kind:
        return self.by_name[position.name]

    def __len__(self) -> int:
        return len(self.by_name)


class Knowledge:
    """For each position, the fewest questions known to win it and the most known to be too few."""

    def __init__(self) -> None:
        self.wins, self.losses = Facts[Win](), Facts[Loss]()
        self.on_learn: Callable[[Name, Fact], None] | None = None

    def learn(self, name: Name, fact: Fact) -> None:
        """Keeps a fact, unless a known one says as much."""
        if self.outcome(name, fact.left) is not None:
            return
        if isinstance(fact, Win):
            self.wins.by_name[name] = fact
        else:
            self.losses.by_name[name] = fact
        if self.on_learn is not None:
            self.on_learn(name, fact)

    def outcome(self, name: Name, left: int) -> bool | None:
        win, loss = self.wins.by_name.get(name), self.losses.by_name.get(name)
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
