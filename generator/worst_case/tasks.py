"""One position of an exhaustive search as a task, which any thread or machine can run from the task alone."""

import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache

from generator.rules.game import Game
from generator.worst_case.exact import Exact
from generator.worst_case.knowledge import Effort, Fact, Knowledge, Loss, Win
from generator.worst_case.narrow import Narrow
from generator.worst_case.positions import Board, Position

# A position with at most this many questions left is searched whole. Any other is only planned.
WHOLE = 4
MAX_EXPLICIT = 24  # colors of a position; the opening needs p^2
# Before it plans a refutation, a task looks for a win at this width.
WIDTH = 2


@dataclass(frozen=True)
class Task:
    position: Position
    left: int
    won: frozenset[Position]  # children that an earlier plan took for lost


@dataclass(frozen=True)
class Plan:
    """`loss` holds if each of these positions is lost with one question less."""

    loss: Loss
    assumed: tuple[Position, ...]


@dataclass(frozen=True)
class Result:
    """Facts that settle the task's position, or else a plan."""

    task: Task
    facts: tuple[tuple[Position, Fact], ...]
    plan: Plan | None
    sets: int
    seconds: float  # of CPU


@cache
def board_of(game: Game) -> Board:
    return Board(game, MAX_EXPLICIT)


def run_all(game: Game, tasks: Sequence[Task], pause: Callable[[], None] = lambda: None) -> list[Result]:
    return [_run(board_of(game), task, Effort(pause)) for task in tasks]


def _run(board: Board, task: Task, meter: Effort) -> Result:
    """It starts from no knowledge, so that the result depends neither on the worker nor on the order of tasks."""
    began, known, plan = time.thread_time(), Knowledge(), None
    if task.left <= WHOLE:
        Exact(board, known, meter).wins(task.position, task.left)
    elif not Narrow(board, known, meter).wins(task.position, task.left, WIDTH):
        known, assumed = Knowledge(), dict[Position, None]()

        def is_won(child: Position, left: int) -> bool:
            if child not in task.won:
                assumed[child] = None
            return child in task.won

        fact = Exact(board, known, meter).examine(task.position, task.left, is_won)
        if isinstance(fact, Win):
            known.learn(task.position, fact)
        else:
            plan = Plan(fact, tuple(assumed))
    facts: tuple[tuple[Position, Fact], ...] = (*known.wins.items(), *known.losses.items())
    return Result(task, facts, plan, meter.sets, time.thread_time() - began)
