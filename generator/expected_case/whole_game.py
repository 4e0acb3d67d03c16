"""Closes in on the least path length of a whole game from both sides, and keeps the best strategy found."""

from collections import deque
from collections.abc import Callable
from typing import Any

import numpy as np

from generator.expected_case.engine import Search
from generator.expected_case.layout import UNBOUNDED, Array, Codebook
from generator.fixed_size import OutOfTime, Progress, Strategy
from generator.rules.game import Game

# A round tries to halve the gap. From four pegs on it raises the lower bound by at most a step, or in a large game
# the first round would never end. With fewer pegs the gap is wide and easy, and steps would only add rounds.
STEP, STEPPING_PEGS = 1024, 4


def solve(search: Search, expired: Callable[[], bool], progress: Progress) -> tuple[int, Strategy]:
    """A lower bound and a strategy. They meet, unless `expired` says first that the time is up."""
    everything = np.arange(len(search.tables.codes))
    guesses: dict[bytes, int] = {}  # in a large game they take many seconds, which are spent only once

    def guessed(secrets: Array) -> int:
        key = secrets.tobytes()
        if key not in guesses or search.recall(secrets).upper < UNBOUNDED:
            guesses[key] = search.guess(secrets)
        return guesses[key]

    def pause() -> None:
        progress(f"the optimum is from {lower} to {best.cost}; sets examined", search.sets, 0)
        if expired():
            raise OutOfTime

    def found(secrets: Array) -> int:
        return search.below(secrets, UNBOUNDED, pause).question

    best = _strategy(search, guessed, progress)
    lower = search.below(everything, 1, lambda: None).lower
    examined, step = search.sets, STEP if search.game.pegs >= STEPPING_PEGS else UNBOUNDED
    try:
        while lower < best.cost:
            pause()
            # The table keeps the work of each round, so the early ones cost next to nothing.
            limit = min((lower + best.cost + 1) // 2, lower + step)
            bounds = search.below(everything, limit, pause)
            lower = max(lower, bounds.lower)
            if bounds.upper < limit:
                best = _strategy(search, found, progress)
    except OutOfTime:
        if search.sets > examined:
            best = min(best, _strategy(search, guessed, progress), key=lambda strategy: strategy.cost)
    if lower > best.cost:
        raise AssertionError(f"the lower bound {lower} exceeds the cost {best.cost} of a strategy")
    return lower, best


def _strategy(search: Search, choose: Callable[[Array], int], progress: Progress) -> Strategy:
    nodes, lengths = unfold(search.game, search.tables, lambda secrets, _: choose(secrets), progress)
    return Strategy(nodes, sum(lengths))


def unfold(
    game: Game, tables: Codebook, choose: Callable[[Array, int], int], progress: Progress
) -> tuple[list[dict[str, Any]], list[int]]:
    """The tree of `choose`, and each play's length. It gets the secrets left, and how many questions were asked."""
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
    return nodes, wins
