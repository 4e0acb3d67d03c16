"""Positions of an exhaustive search as tasks, which any thread or machine can run from the task alone."""

import time
from collections.abc import Callable, Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from generator.rules.game import Game
from generator.worst_case.codes import BITS, COLORS
from generator.worst_case.exact import Exact, cited
from generator.worst_case.knowledge import Citation, Effort, Fact, Knowledge, Loss, Win, citations_in
from generator.worst_case.narrow import Narrow
from generator.worst_case.positions import Board, Name, Position

# A position with at most this many questions left is searched with its whole subtree. Any other is only planned.
WHOLE = 4
MAX_EXPLICIT = 24  # colors of a position; the opening needs p^2
# Before it plans a refutation, a task looks for a win at this width.
WIDTH = 2


class Task(NamedTuple):
    """To decide, each with `left` questions, the children of `source` that `cited` lists, or else `source` itself.

    The worker derives the children, so that their clauses never travel.
    """

    source: Position
    left: int
    cited: bytes = b""  # citations, as in the table of a Loss
    won: frozenset[Name] = frozenset()  # a plan cites none of these
    avoided: frozenset[Name] = frozenset()  # and these only if it cannot do without


class Plan(NamedTuple):
    """`loss` holds of `position` if each assumed child is lost with one question less."""

    position: Position
    loss: Loss
    assumed: dict[Name, bytes]  # each with its citation, the most doubtful first
    efforts: tuple[int, ...] = ()  # [assumed child]: a guess at the work of its own plan, if it needs one


class Result(NamedTuple):
    """Facts that settle one position of a task, or else a plan."""

    name: Name
    left: int
    facts: tuple[tuple[Name, Fact], ...]
    plan: Plan | None
    sets: int
    seconds: float  # of CPU


@cache
def board_of(game: Game) -> Board:
    return Board(game, MAX_EXPLICIT)


def run_all(game: Game, tasks: Sequence[Task], pause: Callable[[], None] = lambda: None) -> list[Result]:
    board, results = board_of(game), []
    for task in tasks:
        ways: Sequence[Citation | None] = citations_in(task.cited) if task.cited else [None]
        for citation in ways:
            began, meter = time.thread_time(), Effort(pause)
            position = task.source if citation is None else board.position(cited(board, task.source, citation))
            known, plan = _decide(board, position, task, meter)
            facts: tuple[tuple[Name, Fact], ...] = (*known.wins.by_name.items(), *known.losses.by_name.items())
            results.append(Result(position.name, task.left, facts, plan, meter.sets, time.thread_time() - began))
    return results


def _decide(board: Board, position: Position, task: Task, meter: Effort) -> tuple[Knowledge, Plan | None]:
    """It starts from no knowledge, so that the result depends neither on the worker nor on the order of tasks."""
    known = Knowledge()
    if task.left <= WHOLE:
        Exact(board, known, meter).wins(position, task.left)
        return known, None
    if Narrow(board, known, meter).wins(position, task.left, WIDTH):
        return known, None
    known = Knowledge()
    exact = Exact(board, known, meter)
    outcome = _plan(exact, board.pegs, position, task.left, task.won | task.avoided)
    if isinstance(outcome, Win) and task.avoided - task.won:
        outcome = _plan(exact, board.pegs, position, task.left, task.won)
    if isinstance(outcome, Plan):
        return known, outcome
    known.learn(position.name, outcome)
    return known, None


def _plan(exact: Exact, pegs: int, position: Position, left: int, won: frozenset[Name]) -> Plan | Win:
    """Takes each child for lost that is not among the `won`."""
    names: list[Name] = []  # one for each citation that is no leaf
    efforts: dict[Name, int] = {}

    def is_won(child: Position, _: int) -> bool:
        name = child.name
        if name not in won:
            names.append(name)
            if left - 1 > WHOLE:
                efforts[name] = _effort(pegs, child)
        return name in won

    fact = exact.examine(position, left, is_won)
    if isinstance(fact, Win):
        return fact
    links = [np.array(citation, np.int64).tobytes() for citation in fact.citations if not citation.leaf]
    return Plan(position, fact, dict(zip(names, links, strict=True)), tuple(efforts.values()))


def _effort(pegs: int, position: Position) -> int:
    """About how many questions it has up to symmetry. Colors that occur equally often are mostly alike."""
    colors = position.clauses[:, None] >> BITS * np.arange(pegs) & COLORS - 1
    return int(len(set(np.bincount(colors.ravel())[1:].tolist())) ** pegs)
