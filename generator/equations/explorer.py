"""The paper's main procedure: a queue of patterns, each split by all its questions, until no new one appears."""

from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from generator.equations.splitting import NOTHING, Splits, split_all
from generator.rules.game import Game
from generator.rules.isomorphism import canonical_key
from generator.rules.patterns import STAR, Pattern
from generator.rules.questions import Questions, distinct_questions
from grammar.errors import PastLimit

MAX_PEGS = 4
# Roughly the number of (question, clause) pairs that one thread takes at a time.
BATCH_WORK = 2_000_000

Progress = Callable[[str, int, int], None]


@dataclass(frozen=True)
class Batch:
    """The equations of some patterns, in the paper's order."""

    states: Sequence[int]
    questions: list[Questions]  # for each state
    children: NDArray[np.int32]  # [equation, answer]: a pattern's index, NOTHING, or `set_code` of a star-free set
    costs: NDArray[np.int32]  # [equation]: the combined cost of the star-free children that need no search


def set_code(index: int) -> int:
    """Numbers the star-free sets below NOTHING. It is its own inverse."""
    return NOTHING - 1 - index


class Explorer:
    """Finds a game's patterns, and the star-free sets whose cost needs a search, each once up to isomorphism."""

    def __init__(self, game: Game, objective: str, jobs: int, max_patterns: int, progress: Progress) -> None:
        if game.pegs > MAX_PEGS:
            raise PastLimit(f"the generator takes at most {MAX_PEGS} pegs")
        self.game, self.objective, self.worst = game, objective, objective == "worst"
        self.patterns = [Pattern.whole_game(game.pegs)]
        self.sets: list[Pattern] = []
        self.expanded = self.equations = 0
        self._jobs, self._max_patterns, self._progress = jobs, max_patterns, progress
        self._rigid: set[Pattern] = set()
        # From a refined form, or from nauty's key, to a child's code.
        self._codes: dict[object, int] = {self.patterns[0].cells: 0}

    def explore(self) -> Iterator[Batch]:
        """The equations of every pattern. The order, and so each index, does not depend on the threads."""
        for batch in self._batches(self.patterns):
            self.expanded += len(batch.states)
            self.equations += len(batch.costs)
            self._progress("generating patterns", self.expanded, len(self.patterns))
            yield batch

    def explore_sets(self) -> Iterator[Batch]:
        """After `explore`: the equations of every star-free set, and of the sets into which those split."""
        for batch in self._batches(self.sets):
            self._progress("generating star-free sets", batch.states[-1] + 1, len(self.sets))
            yield batch

    def revisit(self, states: Sequence[int]) -> Iterator[Batch]:
        """The equations of some patterns that `explore` has passed."""
        for batch in self._batches([self.patterns[state] for state in states]):
            yield Batch([states[i] for i in batch.states], batch.questions, batch.children, batch.costs)

    def _batches(self, queue: list[Pattern]) -> Iterator[Batch]:
        """Splits every pattern of a queue that may grow meanwhile."""
        running: deque[tuple[range, Future[tuple[list[Questions], Splits]]]] = deque()
        taken = 0
        pool = ThreadPoolExecutor(self._jobs)
        try:
            while running or taken < len(queue):
                while taken < len(queue) and len(running) <= self._jobs:
                    first, work = taken, 0
                    while taken < len(queue) and work < BATCH_WORK:
                        work += self._work(queue[taken])
                        taken += 1
                    running.append((range(first, taken), pool.submit(self._split, queue[first:taken])))
                states, future = running.popleft()
                questions, splits = future.result()
                found = map(self._code, splits.forms, splits.first_seen, splits.rigid)
                codes = np.array([*found, NOTHING], np.int32)
                yield Batch(states, questions, codes[splits.children], splits.costs)
        finally:
            pool.shutdown(cancel_futures=True)

    def _work(self, pattern: Pattern) -> int:
        questions = len(pattern.cells) if self.game.consistent else (pattern.colors + 2) ** self.game.pegs
        return len(pattern.cells) * int(questions)

    def _split(self, patterns: list[Pattern]) -> tuple[list[Questions], Splits]:
        questions = [distinct_questions(self.game, pattern, pattern in self._rigid) for pattern in patterns]
        return questions, split_all(self.game, self.worst, patterns, questions)

    def _code(self, form: bytes, first_seen: bytes, rigid: bool) -> int:
        """A child's code. A child of a new kind joins its queue, in the colors in which it was first seen."""
        code = self._codes.get(form)
        if code is None:
            key = form if rigid else canonical_key(Pattern(self.game.pegs, form))
            code = self._codes.get(key)
            if code is None:
                pattern = Pattern(self.game.pegs, first_seen).normalized()
                code = self._enqueue(pattern)
                if rigid:
                    self._rigid.add(pattern)
            self._codes[form] = self._codes[key] = code
        return code

    def _enqueue(self, pattern: Pattern) -> int:
        queue = self.patterns if pattern.has_star else self.sets
        if len(queue) >= self._max_patterns:
            raise self._stopped(f"the limit of {self._max_patterns:,} patterns (--max-patterns)")
        if pattern.colors + self.game.pegs > STAR:
            raise self._stopped(f"a pattern of more than {STAR - self.game.pegs} explicit colors")
        queue.append(pattern)
        return len(queue) - 1 if pattern.has_star else set_code(len(queue) - 1)

    def _stopped(self, cause: str) -> PastLimit:
        return PastLimit(
            f"stopped at {cause}: found {len(self.patterns):,} patterns and {len(self.sets):,} star-free sets, "
            f"and expanded {self.expanded:,} patterns into {self.equations:,} equations"
        )
