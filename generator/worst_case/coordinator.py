"""Spreads an exhaustive search over workers.

A plan takes the heaviest part of each question for lost, and those parts become tasks side by side. In a refutation
that guess is nearly always right. Where one is won after all, its parent is planned again. All results meet here,
so a position that many plans cite is searched once.
"""

from dataclasses import dataclass, field
from typing import Protocol

from generator.worst_case.knowledge import Effort, Knowledge, Loss
from generator.worst_case.positions import Position
from generator.worst_case.tasks import WHOLE, Result, Task

# Searches of whole positions take some milliseconds, and each bundle costs the coordinator time. So they
# travel in bundles that are as large as will still leave one for each free place, within these limits.
SMALLEST_BUNDLE, LARGEST_BUNDLE = 8, 64
# Each worker has one bundle in hand and one waiting.
BUNDLES_A_WORKER = 2

Key = tuple[Position, int]


class Pool(Protocol):
    """Runs bundles of tasks, in any order."""

    def workers(self) -> int: ...

    def pending(self) -> int:
        """How many bundles are submitted and not yet collected."""

    def submit(self, tasks: list[Task]) -> None: ...

    def collect(self) -> list[Result]:
        """The results of the bundles that are done. It waits a moment for one, and no longer."""


@dataclass
class _Goal:
    """A position that is not settled. Unless it is running or has a plan, it needs a task."""

    running: bool = False
    plan: Loss | None = None
    waiting: list[Position] = field(default_factory=list)  # children not known to be lost, the most doubtful last
    won: frozenset[Position] = frozenset()


class Coordinator:
    """Decides star-free positions, as `Exact` does. It learns a loss only once all that it rests on is known."""

    def __init__(self, known: Knowledge, meter: Effort, pool: Pool) -> None:
        self._known, self._meter, self._pool = known, meter, pool
        self._goals: dict[Key, _Goal] = {}

    def wins(self, position: Position, left: int) -> bool:
        while True:
            free = BUNDLES_A_WORKER * self._pool.workers() - self._pool.pending()
            ready: list[Task] = []
            outcome = self._visit((position, left), ready, max(free, 0) * LARGEST_BUNDLE, set())
            if outcome is not None:
                return outcome
            self._submit(ready, free)
            sets = sum(map(self._absorb, self._pool.collect()))
            self._meter.tick(sets)

    def _visit(self, key: Key, ready: list[Task], wanted: int, seen: set[Key]) -> bool | None:
        """The outcome of a position, if it is known by now. If not, lists the first tasks that it waits for."""
        outcome = self._known.outcome(*key)
        if outcome is not None or key in seen:
            return outcome
        seen.add(key)
        goal = self._goals.setdefault(key, _Goal())
        unsettled = []
        while goal.plan is not None and goal.waiting and len(ready) < wanted:
            child = goal.waiting.pop()
            outcome = self._visit((child, key[1] - 1), ready, wanted, seen)
            if outcome is None:
                unsettled.append(child)
            elif outcome:
                goal.plan, goal.won = None, goal.won | {child}
        goal.waiting += reversed(unsettled)
        if goal.plan is not None and not goal.waiting:
            self._known.learn(key[0], goal.plan)
            del self._goals[key]
            return False
        if goal.plan is None and not goal.running:
            ready.append(Task(*key, goal.won))
        return None

    def _submit(self, ready: list[Task], free: int) -> None:
        """Fills the free places. A plan takes longer, and others wait for it, so it travels alone and first."""
        whole = [task for task in ready if task.left <= WHOLE]
        bundles = [[task] for task in ready if task.left > WHOLE]
        size = max(SMALLEST_BUNDLE, len(whole) // max(free, 1))
        bundles += [whole[start : start + size] for start in range(0, len(whole), size)]
        for bundle in bundles[: max(free, 0)]:
            for task in bundle:
                self._goals[task.position, task.left].running = True
            self._pool.submit(bundle)

    def _absorb(self, result: Result) -> int:
        for position, fact in result.facts:
            self._known.learn(position, fact)
        key = result.task.position, result.task.left
        if result.plan is None:
            del self._goals[key]
        else:
            waiting = list(reversed(result.plan.assumed))
            self._goals[key] = _Goal(plan=result.plan.loss, waiting=waiting, won=result.task.won)
        return result.sets
