"""Spreads an exhaustive search over workers.

A plan takes the heaviest part of each question for lost, and those parts become tasks side by side. In a refutation
that guess is nearly always right. Where one is won after all, its parent is planned again.

All results meet here, so a position that many plans cite is searched once. That halves the work. Nearly all
positions are the roots of subtrees, which a worker searches whole. They pass through here as names, and in bulk.
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import chain
from typing import Protocol

from generator.worst_case.knowledge import Effort, Knowledge
from generator.worst_case.positions import Name, Position
from generator.worst_case.tasks import WHOLE, Plan, Result, Task

# A subtree takes some milliseconds, and a bundle costs the coordinator and the scheduler about one each. So
# subtrees travel in bundles that are as large as will still leave one for each worker, within these limits.
SMALLEST_BUNDLE, LARGEST_BUNDLE = 16, 64
# A plan can take seconds, or a hundredth of one. Plans share a bundle up to this sum of their efforts.
BUNDLE_EFFORT = 2700
# Each worker has one bundle in hand and one waiting.
BUNDLES_A_WORKER = 2
# Plans go first, as others wait for them, until so many subtrees for each worker are in sight. That bounds the
# memory, and the work that a wrong guess wastes. A plan that is yet to be made counts as a large bundle.
LOOKAHEAD = 512

Key = tuple[Name, int]  # with the questions left


class WorkersFailed(Exception):
    """The pool can run no more tasks."""


class Pool(Protocol):
    """Runs bundles of tasks, in any order."""

    def workers(self) -> int: ...

    def pending(self) -> int:
        """How many bundles are submitted and not yet collected."""

    def submit(self, tasks: list[Task]) -> None: ...

    def collect(self) -> list[Result]:
        """The results of the bundles that are done. It waits a moment for one, and no longer."""


class _Goal:
    """A plan that is being carried out. Both lists are taken from the end."""

    def __init__(self, plan: Plan, workers: int) -> None:
        self.plan, self.left = plan, plan.loss.left
        self.waiting = list(reversed(plan.assumed))  # holds each child that is not known to be lost
        # If the children are roots of subtrees: holds each of them that no worker has been given.
        self.unsent = _dealt(list(plan.assumed), workers)[::-1] if self.left - 1 <= WHOLE else []


def _dealt(children: list[Name], workers: int) -> list[Name]:
    """Deals them out like cards, a bundle to each worker. The slow ones stand together, and must not stay so."""
    hands = min(workers, 1 + len(children) // LARGEST_BUNDLE)
    size = hands * LARGEST_BUNDLE
    decks = (children[top : top + size] for top in range(0, len(children), size))
    return [child for deck in decks for hand in range(hands) for child in deck[hand::hands]]


@dataclass
class _Round:
    """What one walk over the goals finds to do, in the order of a search in one piece."""

    room: int  # for how many more subtrees it looks
    seen: set[Key] = field(default_factory=set)
    tasks: list[tuple[Name, Task]] = field(default_factory=list)  # of one position each
    goals: list[_Goal] = field(default_factory=list)  # with subtrees to send


class Coordinator:
    """Decides star-free positions, as `Exact` does. It learns a loss only once all that it rests on is known."""

    def __init__(self, known: Knowledge, meter: Effort, pool: Pool) -> None:
        self._known, self._meter, self._pool = known, meter, pool
        self._goals: dict[Key, _Goal] = {}
        self._running: set[Key] = set()
        self._planning = 0  # how many of those are plans
        self._filling: list[Task] = []  # the next bundle of subtrees, which count as running already
        self._filled = 0  # their number
        self._won: dict[Key, frozenset[Name]] = {}  # the children that earlier plans took for lost
        self._efforts: dict[Name, int] = {}  # of the plans that are yet to be sent
        self._expected: dict[int, frozenset[Name]] = defaultdict(frozenset)  # by the questions left

    def expect_win(self, name: Name, left: int) -> None:
        """Plans will avoid this position. No outcome rests on that."""
        self._expected[left] |= {name}

    def wins(self, position: Position, left: int) -> bool:
        name = position.name
        while (outcome := self._known.outcome(name, left)) is None:
            workers = self._pool.workers()
            found = _Round(room=LOOKAHEAD * workers)
            if self._visit((name, left), position, b"", found) is None:
                self._submit(found, workers)
                self._meter.tick(sum(map(self._absorb, self._pool.collect())))
        return outcome

    def _visit(self, key: Key, source: Position, citation: bytes, found: _Round) -> bool | None:
        """The outcome of a position, if it is known by now. If not, notes the work that it waits for."""
        if key in self._running:
            found.room -= LARGEST_BUNDLE
            return None
        outcome = self._known.outcome(*key)
        if outcome is not None or key in found.seen:
            return outcome
        found.seen.add(key)
        name, left = key
        goal = self._goals.get(key)
        if goal is not None:
            is_wrong = self._follow_subtrees(goal, found) if left - 1 <= WHOLE else self._follow_plans(goal, found)
            if not is_wrong and goal.waiting:
                return None
            del self._goals[key]
            if not is_wrong:
                self._won.pop(key, None)
                self._known.learn(name, goal.plan.loss)
                return False
            won = {child for child in goal.waiting if self._known.outcome(child, left - 1)}
            self._won[key] = self._won.get(key, frozenset()) | won
        task = Task(source, left, citation, self._won.get(key, frozenset()), self._expected[left - 1])
        found.tasks.append((name, task))
        found.room -= LARGEST_BUNDLE
        return None

    def _follow_plans(self, goal: _Goal, found: _Round) -> bool:
        """Strikes off the children that are lost, and says whether one is won."""
        plan, unsettled, outcome = goal.plan, [], None
        while goal.waiting and found.room > 0 and not outcome:
            child = goal.waiting.pop()
            outcome = self._visit((child, goal.left - 1), plan.position, plan.assumed[child], found)
            if outcome is not False:
                unsettled.append(child)
        goal.waiting += reversed(unsettled)
        return bool(outcome)

    def _follow_subtrees(self, goal: _Goal, found: _Round) -> bool:
        """As `_follow_plans`, but it stops at the first child that is open, so that a round stays short."""
        while goal.waiting and (outcome := self._known.outcome(goal.waiting[-1], goal.left - 1)) is not None:
            if outcome:
                return True
            goal.waiting.pop()
        if goal.waiting and goal.unsent:
            found.goals.append(goal)
            found.room -= len(goal.unsent)
        return False

    def _submit(self, found: _Round, workers: int) -> None:
        """Fills the free places. A bundle is made only once it has one."""
        bundles = chain(self._bundles_of_plans(found), self._bundles_of_subtrees(found, workers))
        while self._pool.pending() < BUNDLES_A_WORKER * workers and (bundle := next(bundles, None)):
            self._pool.submit(bundle)

    def _bundles_of_plans(self, found: _Round) -> Iterator[list[Task]]:
        """Plans go first: those with the most questions left, and among them the slowest."""
        bundle: list[Task] = []
        efforts = {name: self._efforts.get(name, BUNDLE_EFFORT) for name, _ in found.tasks}
        room = 0
        for name, task in sorted(found.tasks, key=lambda pair: (-pair[1].left, -efforts[pair[0]])):
            if efforts[name] > room:
                if bundle:
                    yield bundle
                # Others wait for a plan of plans, so it travels alone.
                bundle, room = [], BUNDLE_EFFORT if task.left - 1 <= WHOLE else 0
            self._running.add((name, task.left))
            self._planning += task.left > WHOLE
            self._efforts.pop(name, None)
            bundle.append(task)
            room -= efforts[name]
        if bundle:
            yield bundle

    def _bundles_of_subtrees(self, found: _Round, workers: int) -> Iterator[list[Task]]:
        """While a plan runs, more subtrees are to come, and a bundle waits until it is full."""
        coming = sum(len(goal.unsent) for goal in found.goals) + LARGEST_BUNDLE * self._planning
        size = min(LARGEST_BUNDLE, max(SMALLEST_BUNDLE, coming // workers))
        for goal in found.goals:
            while citations := self._claim(goal, max(1, size - self._filled)):
                self._filling.append(Task(goal.plan.position, goal.left - 1, b"".join(citations)))
                self._filled += len(citations)
                if self._filled >= size:
                    yield self._take_filling()
        if not self._planning:
            yield self._take_filling()

    def _take_filling(self) -> list[Task]:
        bundle, self._filling, self._filled = self._filling, [], 0
        return bundle

    def _claim(self, goal: _Goal, most: int) -> list[bytes]:
        """The citations of a goal's next subtrees that are neither settled nor running. From now on they run."""
        citations: list[bytes] = []
        while goal.unsent and len(citations) < most:
            child = goal.unsent.pop()
            key = child, goal.left - 1
            if key not in self._running and self._known.outcome(*key) is None:
                self._running.add(key)
                citations.append(goal.plan.assumed[child])
        return citations

    def _absorb(self, result: Result) -> int:
        key = result.name, result.left
        if key not in self._running:
            raise WorkersFailed("a worker searched another position than it was given: install one commit on all")
        self._running.remove(key)
        self._planning -= result.left > WHOLE
        for name, fact in result.facts:
            self._known.learn(name, fact)
        if result.plan is not None:
            self._goals[key] = _Goal(result.plan, self._pool.workers())
            self._efforts.update(zip(result.plan.assumed, result.plan.efforts, strict=False))
        return result.sets
