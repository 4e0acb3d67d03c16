"""Derives consistent play in pieces: a long certificate for the lower bound, and a strategy for the upper one."""

from collections import deque
from collections.abc import Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import closing
from dataclasses import dataclass
from itertools import count
from math import lcm
from typing import Any

import numpy as np

from checker.verdict import Progress
from generator.consistent import exploring
from generator.consistent.exploring import Piece, Queue
from generator.rules.game import Game
from generator.rules.patterns import secrets_of
from grammar.errors import PastLimit
from grammar.polynomial import Polynomial
from pegproof.drafts import Draft
from pegproof.games.short import short_body
from prover.arrays import acyclic
from prover.arrays.acyclic_loops import AcyclicSystem, Array

# The pieces are gigabytes, and a higher level of gzip would take longer than deriving them.
LEVEL = 1
FUNCTIONS_IN_PIECE, BOUNDS_IN_PIECE = 1 << 13, 1 << 22


@dataclass(frozen=True)
class Derived:
    """The body of the manifest, the names of the pieces, and how many of those an earlier run had written."""

    body: dict[str, Any]
    names: list[str]
    resumed: int
    patterns: int
    questions: int


def plan_of(game: Game, objective: str) -> dict[str, Any]:
    """What a draft must have been begun with."""
    size = {"game": game.name, "pegs": game.pegs, "objective": objective}
    return {"kind": "game", **size, "rules": "consistent", "piece": exploring.PIECE_QUESTIONS}


def derive(game: Game, worst: bool, draft: Draft, jobs: int, most: int | None, progress: Progress) -> Derived:
    """Writes the pieces. A run that resumes takes the equations from the draft, and solves them again."""
    queue, parts, names = Queue(game, worst), _Parts(), []
    for piece in _stored_pieces(draft):
        queue.take_up(piece)
        names += _names(parts.add(piece))
        progress("reading the earlier pieces; states", queue.expanded, len(queue))
    resumed = len(names)
    with _Writer(draft, jobs) as writer:
        with closing(queue.explore(jobs)) as pieces:
            for piece in pieces:
                equations, patterns = _names(parts.add(piece))
                names += [writer.write(equations, piece.equations), writer.write(patterns, piece.patterns)]
                progress("generating states", queue.expanded, len(queue))
                if most is not None and max(queue.patterns, len(queue) - queue.patterns) > most:
                    raise PastLimit(f"stopped at the limit of {most:,} patterns (--max-patterns)")
        solution = _solved(queue, parts, worst, jobs, progress)
        for name, arrays in _function_pieces(solution):
            progress("writing the functions", 0, 0)
            names.append(writer.write(name, arrays))
        body = short_body(queue, solution, progress)
    return Derived(body, names, resumed, queue.patterns, queue.questions)


def _names(index: int) -> list[str]:
    return [f"equations-{index:05}", f"patterns-{index:05}"]


def _stored_pieces(draft: Draft) -> Iterator[Piece]:
    """Those before the first gap."""
    whole = set(draft.names)
    for index in count():
        if not whole.issuperset(_names(index)):
            return
        yield Piece(*map(draft.arrays, _names(index)))


class _Writer:
    """Packs and writes pieces in threads, a few at a time."""

    def __init__(self, draft: Draft, jobs: int) -> None:
        self._draft, self._jobs = draft, jobs
        self._pool, self._running = ThreadPoolExecutor(jobs), deque[Future[None]]()

    def write(self, name: str, arrays: dict[str, Array]) -> str:
        while len(self._running) > 2 * self._jobs:
            self._running.popleft().result()
        self._running.append(self._pool.submit(self._draft.write_arrays, name, arrays))
        return name

    def __enter__(self) -> "_Writer":
        return self

    def __exit__(self, failure: type[BaseException] | None, *_: object) -> None:
        self._pool.shutdown(cancel_futures=failure is not None)
        for future in self._running if failure is None else ():
            future.result()


class _Parts:
    """What the prover needs of each piece."""

    def __init__(self) -> None:
        self._columns: dict[str, list[Array]] = {}

    def add(self, piece: Piece) -> int:
        """Returns the piece's index."""
        stated = piece.equations
        starts = np.cumsum(stated["questions"], dtype=np.int64) - stated["questions"]
        columns = {name: stated[name] for name in ("questions", "fresh", "constants", "counts")}
        columns["calls"] = np.add.reduceat(stated["counts"], starts, dtype=np.int64)
        columns["callees"] = stated["states"].take(stated["children"])
        for name, column in columns.items():
            self._columns.setdefault(name, []).append(column.copy())  # a view would keep the whole piece
        return len(self._columns["calls"]) - 1

    def pop(self, name: str) -> Array:
        return np.concatenate(self._columns.pop(name))

    def pop_ends(self, name: str) -> Array:
        return np.concatenate([[0], np.cumsum(self.pop(name), dtype=np.int64)])


def _solved(queue: Queue, parts: _Parts, worst: bool, jobs: int, progress: Progress) -> acyclic.AcyclicSolution:
    """A state that is its own child loses up to p colors a question, which gives the period."""
    game = queue.game
    shapes, shape_of = queue.clause_counts()
    costs: list[Polynomial] = [(1,)] if worst else [secrets_of(game, shape) for shape in shapes]
    system = AcyclicSystem(
        maximum=worst,
        polynomial_of=np.zeros_like(shape_of) if worst else shape_of,
        equation_ends=parts.pop_ends("questions"),
        call_ends=parts.pop_ends("calls"),
        shifts=parts.pop("fresh"),
        constants=parts.pop("constants"),
        counts=parts.pop("counts"),
        callees=parts.pop("callees"),
    )
    return acyclic.solve(
        system, costs, lcm(*range(1, game.pegs + 1)), 1 if worst else game.pegs + 1, jobs, progress
    )


def _function_pieces(solution: acyclic.AcyclicSolution) -> Iterator[tuple[str, dict[str, Array]]]:
    values, row_of = solution.tables.values, solution.tables.row_of
    for index, low in enumerate(range(0, len(values), FUNCTIONS_IN_PIECE)):
        steps = np.diff(np.pad(values[low : low + FUNCTIONS_IN_PIECE], ((0, 0), (2, 0))), 2)
        if np.abs(steps).max() >= 1 << 31:
            raise PastLimit("a function's second difference is too large for a long certificate")
        yield f"functions-{index:05}", {"steps": steps.astype(np.int32)}
    for index, low in enumerate(range(0, len(row_of), BOUNDS_IN_PIECE)):
        yield f"bounds-{index:05}", {"functions": row_of[low : low + BOUNDS_IN_PIECE]}
