"""Poses whole problems to the two searches, which share what they know."""

from collections.abc import Iterable

from generator.worst_case.coordinator import Coordinator, Pool
from generator.worst_case.endgame import EASY, LOST, OPEN, glance
from generator.worst_case.exact import Exact
from generator.worst_case.knowledge import Effort, Knowledge, Loss, Win
from generator.worst_case.narrow import Narrow
from generator.worst_case.positions import Board, Part, Position

QUICK = (2, 4, 8)
# The widths that are tried before an exhaustive search.
THOROUGH = (*QUICK, 16, 32)


class Solver:
    """One object serves one thread. Whatever it settles has an entry in `known`.

    With a pool, whose workers must have the same board, the exhaustive search runs there.
    """

    def __init__(self, board: Board, meter: Effort, pool: Pool | None = None) -> None:
        self.board, self.meter, self.known = board, meter, Knowledge()
        self.narrow = Narrow(board, self.known, meter)
        self.exact = Exact(board, self.known, meter) if pool is None else Coordinator(self.known, meter, pool)

    def find(self, part: Part, left: int, widths: Iterable[int] = QUICK) -> Part | None:
        """The form in which the narrow search wins a part, at the first of these widths that does."""
        part = self.board.ready(part, left)
        position = self.board.position(part)
        self._glance(position, left)
        return part if any(self.narrow.wins(position, left, width) for width in widths) else None

    def decide(self, part: Part, left: int) -> Part | None:
        """As `find`, but None is a proof: the part, spelled out, then has a Loss."""
        return self.find(part, left, THOROUGH) or self.exhaust(part, left)

    def exhaust(self, part: Part, left: int) -> Part | None:
        part = self.board.spelled_out(part)
        position = self.board.position(part)
        self._glance(position, left)
        return part if self.exact.wins(position, left) else None

    def expect_win(self, part: Part, left: int) -> None:
        """Notes that a part is won in another form, so that workers cite it only if they must."""
        if isinstance(self.exact, Coordinator):
            self.exact.expect_win(self.board.position(self.board.spelled_out(part)).name, left)

    def _glance(self, position: Position, left: int) -> None:
        """The searches take only positions that a glance leaves open."""
        if position.stars or self.known.outcome(position.name, left) is not None:
            return
        whole = self.board.opened(position)
        seen = glance(self.board.questions, whole.clauses, whole.palette, left)
        if seen == LOST:
            self.known.learn(position.name, Loss(left, b""))
        elif seen != OPEN:
            self.known.learn(position.name, Win(left, int(whole.clauses[0]) if seen == EASY else seen))
