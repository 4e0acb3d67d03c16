"""Looks for wins by trying only the most promising questions of each position. A failure proves nothing."""

from collections.abc import Iterator

import numpy as np

from generator.worst_case.endgame import LOST, OPEN, glance
from generator.worst_case.knowledge import Effort, Knowledge, Win
from generator.worst_case.positions import Board, Name, Part, Position
from generator.worst_case.survey import survey
from generator.worst_case.symmetry import twins
from generator.worst_case.weights import heaviest, worth


class Narrow:
    """The search that tries at most `width` questions of a position, which may have stars."""

    def __init__(self, board: Board, known: Knowledge, meter: Effort) -> None:
        self._board, self._known, self._meter = board, known, meter
        self._failures: dict[Name, tuple[int, int]] = {}  # the questions left, and the width
        # By pattern and deficit: the last question that won. It mostly wins again with p more colors.
        self._hints: dict[tuple[bytes, int], int] = {}

    def wins(self, position: Position, left: int, width: int) -> bool:
        name = position.name
        outcome = self._known.outcome(name, left)
        if outcome is not None:
            return outcome
        failed_left, failed_width = self._failures.get(name, (0, 0))
        if failed_left >= left and failed_width >= width:
            return False
        board, whole = self._board, self._board.opened(position)
        subject = position.cells, board.pegs * left - position.stars
        for question in self._questions(position, left, width, self._hints.get(subject)):
            weights = worth(board.game, whole.stars - board.fresh(whole, question), left - 1)
            if all(self.wins_part(part, left - 1, width) for _, part in board.parts(whole, question, weights)):
                self._known.learn(name, Win(left, question))
                if position.stars:
                    self._hints[subject] = question
                return True
        self._failures[name] = left, width
        return False

    def wins_part(self, part: Part, left: int, width: int) -> bool:
        self._meter.tick()
        part = self._board.ready(part, left)
        if not part.stars:
            seen = glance(self._board.questions, part.clauses, part.palette, left)
            if seen != OPEN or left <= 3:
                return seen not in (OPEN, LOST)
        return left > 1 and self.wins(self._board.position(part), left, width)

    def _questions(self, position: Position, left: int, width: int, hint: int | None) -> Iterator[int]:
        board, whole = self._board, self._board.opened(position)
        if hint is not None and board.is_legal(position, hint):
            yield hint
        explicit, cap = twins(board.pegs, whole.clauses).tolist(), heaviest(board.game, left - 1, width)
        ranked: list[tuple[float, int]] = []
        for fresh in range(min(board.pegs, whole.stars, board.colors - whole.named) + 1):
            clauses, named, stars, _ = board.extended(whole, fresh)
            # The fresh colors are twins, so a question that names the last one names them all.
            before = np.array(explicit + [0, *range(whole.named + 1, named)][:fresh], np.int64)
            weights, highest = worth(board.game, stars, left - 1), named if fresh else 1
            found, scores = survey(board.questions, clauses, weights, highest, position.dead, before, cap, width)
            ranked += zip(scores.tolist(), found.tolist(), strict=True)
        yield from (question for _, question in sorted(ranked)[:width] if question != hint)
