"""Closes in on the optimum of a whole game from both sides, and keeps the best strategy found."""

from collections import deque
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from generator.game import Game
from generator.search.engine import Search
from generator.search.kernel import UNBOUNDED, Array


@dataclass(frozen=True)
class Strategy:
    """A tree in the certificate's form, the root first, and what it costs."""

    nodes: list[dict[str, Any]]
    cost: int


class _OutOfTime(Exception):
    """Ends the search from inside a pause."""


def solve(
    search: Search, game: Game, expired: Callable[[], bool], progress: Callable[[str, int, int], None]
) -> tuple[int, Strategy]:
    """A lower bound and a strategy. They meet, unless `expired` says first that the time is up."""
    everything = np.arange(len(search.tables.codes))

    def guessed() -> Strategy:
        return _unfold(search, game, lambda secrets, _: search.guess(secrets), progress)

    def pause() -> None:
        progress(f"the optimum is from {lower} to {best.cost}; sets examined", search.sets, 0)
        if expired():
            raise _OutOfTime

    def found(secrets: Array, asked: int) -> int:
        return search.below(secrets, limit - asked if search.tables.worst else UNBOUNDED, pause).question

    best = guessed()
    lower = search.below(everything, 1, lambda: None).lower
    examined = search.sets
    try:
        while lower < best.cost:
            pause()
            # Each round at least halves the gap. The table keeps its work, so the early ones cost next to nothing.
            limit = (lower + best.cost + 1) // 2
            bounds = search.below(everything, limit, pause)
            lower = max(lower, bounds.lower)
            if bounds.upper < limit:
                best = _unfold(search, game, found, progress)
    except _OutOfTime:
        if search.sets > examined:
            best = min(best, guessed(), key=lambda strategy: strategy.cost)
    if lower > best.cost:
        raise AssertionError(f"the lower bound {lower} exceeds the cost {best.cost} of a strategy")
    return lower, best


def _unfold(
    search: Search, game: Game, choose: Callable[[Array, int], int], progress: Callable[[str, int, int], None]
) -> Strategy:
    """The tree of `choose`, which is given the secrets that remain and the number of questions asked."""
    tables = search.tables
    names = {(b + w) * (b + w + 1) // 2 + b: f"{b},{w}" for b, w in game.answers}
    nodes: list[dict[str, Any]] = []
    wins: list[int] = []
    waiting = deque([(np.arange(len(tables.codes)), 0)])
    while waiting:
        progress("building a strategy", len(wins), len(tables.codes))
        secrets, asked = waiting.popleft()
        question = int(secrets[0]) if len(secrets) <= 2 else choose(secrets, asked)
        answers = tables.answers[question, secrets]
        children = {}
        for answer in sorted(set(answers.tolist())):
            if answer == tables.win:
                wins.append(asked + 1)
            else:
                waiting.append((secrets[answers == answer], asked + 1))
                children[names[answer]] = len(nodes) + len(waiting)
        nodes.append({"ask": tables.codes[question].tolist(), "then": children})
    return Strategy(nodes, max(wins) if tables.worst else sum(wins))
