"""The queue of states of consistent play, for millions of them: it is worked off in pieces, and can resume.

Star-free sets that do not end at once are states like the others. No piece depends on the number of threads, or on
where a run was stopped.
"""

from collections import deque
from collections.abc import Generator
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass

import numpy as np

from generator.consistent.forms import BITS, BLANK, Array
from generator.consistent.splitting import WEIGHTS, Equations, Links, number_forms, split_batch, stars_of
from generator.rules.game import Game
from generator.rules.patterns import STAR, Pattern
from generator.rules.questions import fillings
from grammar.arrays.system import entries_of

# A piece has the fewest states that reach so many questions, unless the queue runs out before.
PIECE_QUESTIONS = 1 << 18


@dataclass(frozen=True)
class Piece:
    """The arrays of a long certificate: the equations of some states, and the states that were new with them."""

    equations: dict[str, Array]
    patterns: dict[str, Array]


class _Column:
    """An array that grows at its end."""

    def __init__(self, first: Array) -> None:
        self._room = self.items = first

    def extend(self, more: Array) -> None:
        size = len(self.items) + len(more)
        if size > len(self._room):
            self._room = np.empty(2 * size, self.items.dtype)
            self._room[: len(self.items)] = self.items
        self._room[len(self.items) : size] = more
        self.items = self._room[:size]


class Queue:
    """State 0 is the whole game, and the others are numbered in the order of their first appearance."""

    def __init__(self, game: Game, worst: bool) -> None:
        self.game, self._worst = game, worst
        self.expanded = 0
        self._clauses = _Column(np.zeros(0, np.uint16))
        self._hashes = _Column(np.zeros(0, np.int64))
        # [state + 1]: the clauses, and the questions, of all earlier states.
        self._clause_ends, self._question_ends = _Column(np.zeros(1, np.int64)), _Column(np.zeros(1, np.int64))
        # [state]: its clauses with s stars, as the digit of 2^(12 s).
        self._shapes = _Column(np.zeros(0, np.int64))
        self._slots = np.zeros((0, 2), np.int64)
        self._questions_of = np.array([len(fillings(game.repeats, stars)) for stars in range(game.pegs + 1)])

    def __len__(self) -> int:
        return len(self._hashes.items)

    @property
    def patterns(self) -> int:
        """The states that have a star."""
        return int(np.count_nonzero(self._shapes.items >> 12))

    @property
    def questions(self) -> int:
        return int(self._question_ends.items[-1])

    def clause_counts(self) -> tuple[list[tuple[int, ...]], Array]:
        """The distinct counts of clauses with 0, 1, ... stars, and each state's index among them."""
        shapes, index = np.unique(self._shapes.items, return_inverse=True)
        stars = range(self.game.pegs + 1)
        return [tuple(shape >> 12 * s & 0xFFF for s in stars) for shape in shapes.tolist()], index.astype(np.int32)

    def pattern(self, state: int) -> Pattern:
        low, high = self._clause_ends.items[state : state + 2]
        digits = self._clauses.items[low:high, None] >> BITS * np.arange(self.game.pegs)[::-1] & BLANK
        return Pattern(self.game.pegs, np.where(digits == BLANK, STAR, digits).astype(np.uint8).tobytes())

    def take_up(self, piece: Piece) -> None:
        """Goes on from the next piece of an earlier run."""
        self._append(piece.patterns["clauses"], piece.patterns["sizes"])
        self.expanded += len(piece.equations["questions"])

    def explore(self, jobs: int) -> Generator[Piece, None, None]:
        """The pieces that are left."""
        reported, taken = len(self), self.expanded
        if not len(self):
            self._append(np.array([(1 << BITS * self.game.pegs) - 1], np.uint16), np.ones(1, np.uint16))
        running: deque[Future[tuple[Equations, Links]]] = deque()
        pool = ThreadPoolExecutor(jobs)
        try:
            while running or taken < len(self):
                while len(running) <= jobs and (stop := self._end_of_batch(taken, not running)) > taken:
                    running.append(self._start(pool, taken, stop))
                    taken = stop
                equations, links = running.popleft().result()
                arrays = {"first": np.array([self.expanded]), **equations._asdict(), **self._linked(links)}
                self.expanded += len(equations.questions)
                ends = self._clause_ends.items[reported:]
                clauses = self._clauses.items[ends[0] :]
                reported = len(self)
                yield Piece(arrays, {"sizes": np.diff(ends).astype(np.uint16), "clauses": clauses})
        finally:
            pool.shutdown(cancel_futures=True)

    def _end_of_batch(self, first: int, is_complete: bool) -> int:
        """A batch that falls short is empty, unless the queue `is_complete` with all that earlier ones find."""
        ends = self._question_ends.items
        stop = int(np.searchsorted(ends, ends[first] + PIECE_QUESTIONS))
        if stop <= len(self):
            return stop
        return len(self) if is_complete else first

    def _start(self, pool: ThreadPoolExecutor, first: int, stop: int) -> Future[tuple[Equations, Links]]:
        ends = self._clause_ends.items[first : stop + 1]
        questions = int(self._question_ends.items[stop] - self._question_ends.items[first])
        clauses = self._clauses.items[ends[0] : ends[-1]]
        return pool.submit(split_batch, self.game, self._worst, clauses, ends - ends[0], questions)

    def _linked(self, links: Links) -> dict[str, Array]:
        """Gives each link its state. A new form joins the queue."""
        known, states = len(self), np.empty(len(links.hashes), np.int32)
        if 2 * (known + len(states)) > len(self._slots):
            self._slots = np.zeros((2 << (known + len(states)).bit_length(), 2), np.int64)
            number_forms(self._slots, self._hashes.items, 0, np.empty(known, np.int32))
        number_forms(self._slots, links.hashes, known, states)
        is_new = np.flatnonzero(states >= known)
        entries, ends = entries_of(links.ends, is_new[np.unique(states[is_new], return_index=True)[1]])
        self._append(links.forms[entries], np.diff(ends))
        return {"states": states, "colors": links.colors, "places": links.places}

    def _append(self, clauses: Array, sizes: Array) -> None:
        ends = np.cumsum(sizes, dtype=np.int64)
        starts, stars = ends - sizes, stars_of(clauses)
        self._clauses.extend(clauses)
        self._hashes.extend(np.add.reduceat(WEIGHTS[clauses], starts))
        self._shapes.extend(np.add.reduceat(1 << 12 * stars, starts))
        self._clause_ends.extend(self._clause_ends.items[-1] + ends)
        questions = np.add.reduceat(self._questions_of[stars], starts)
        self._question_ends.extend(self._question_ends.items[-1] + np.cumsum(questions))
