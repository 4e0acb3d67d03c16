"""Decides whether a star-free position can be won, and keeps the proof of either outcome."""

from collections.abc import Callable

import numpy as np

from generator.worst_case.codes import Array, without
from generator.worst_case.cover import SLICE, Orbits, cite_leaves, close, orbits_of
from generator.worst_case.endgame import LOST, OPEN, glance
from generator.worst_case.knowledge import Citation, Effort, Fact, Knowledge, Loss, Win
from generator.worst_case.positions import Board, Part, Position, Relabelling
from generator.worst_case.survey import ALL, survey
from generator.worst_case.symmetry import symmetries, twins

# By the questions left: below this share of the capacity a set is hardly ever plainly lost.
SMALLEST_LEAF = {2: 0.4, 3: 0.43, 4: 0.31}


class Exact:
    """The exhaustive search. It takes positions that a glance leaves open."""

    def __init__(self, board: Board, known: Knowledge, meter: Effort) -> None:
        self._board, self._known, self._meter = board, known, meter

    def wins(self, position: Position, left: int) -> bool:
        name = position.name
        if self._known.outcome(name, left) is None:
            self._known.learn(name, self.examine(position, left, self.wins))
        return bool(self._known.outcome(name, left))

    def examine(self, position: Position, left: int, is_won: Callable[[Position, int], bool]) -> Fact:
        """What holds of a position if `is_won` is right about those of its children that a glance leaves open."""
        board, whole, rows = self._board, self._board.opened(position), []
        orbits, orbit = self._candidates(position, left), 1
        while orbit < len(orbits.firsts):
            if left - 1 in SMALLEST_LEAF:
                least = max(left, int(SMALLEST_LEAF[left - 1] * board.questions.capacities[left - 1]))
                leaves, orbit = cite_leaves(
                    board.questions, whole.clauses, whole.palette, left, least, orbits, orbit
                )
                rows.append(leaves.tobytes())
                self._meter.tick(len(leaves))
                if len(leaves) == SLICE or orbit == len(orbits.firsts):
                    continue
            question = int(orbits.firsts[orbit])
            refuted = self._refute(whole, question, left - 1, is_won)
            if refuted is None:
                return Win(left, question)
            citation, lost = refuted
            rows.append(np.array(citation, np.int64).tobytes())
            orbit = close(board.questions, orbits, lost, orbit)
        return Loss(left, b"".join(rows))

    def _candidates(self, position: Position, left: int) -> Orbits:
        """The questions that leave no part too large, in orbits, the most promising first."""
        board, clauses = self._board, position.clauses
        before, cap = twins(board.pegs, clauses), board.questions.capacities[left - 1]
        found, scores = survey(board.questions, clauses, board.even, 1, position.dead, before, cap, ALL)
        ranked = found[np.argsort(scores, kind="stable")]
        return orbits_of(board.questions, ranked, *symmetries(board.orders, clauses, before))

    def _refute(
        self, whole: Part, question: int, left: int, is_won: Callable[[Position, int], bool]
    ) -> tuple[Citation, Array] | None:
        """The heaviest lost part of a question, or None if each is won."""
        board = self._board
        for answer, part in board.parts(whole, question, board.even):
            self._meter.tick()
            seen = glance(board.questions, part.clauses, part.palette, left)
            if seen == LOST or (seen == OPEN and not is_won(board.position(part), left)):
                return Citation(question, answer, 0, seen == LOST), part.clauses
        return None


def cited(board: Board, position: Position, citation: Citation) -> Part:
    part = dict(board.parts(board.opened(position), citation.question, board.even))[citation.answer]
    return part._replace(clauses=without(board.pegs, part.clauses, citation.dropped))


def symmetries_of(board: Board, position: Position) -> list[Relabelling]:
    """The generators that the search of a position used."""
    moves, names = symmetries(board.orders, position.clauses, twins(board.pegs, position.clauses))
    inverses = np.argsort(names, axis=1)[:, 1:]
    return [Relabelling(tuple(a), tuple(b)) for a, b in zip(moves.tolist(), inverses.tolist(), strict=True)]
