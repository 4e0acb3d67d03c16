"""The step from finitely many wins to every number of colors: ask p fresh colors until few star colors are left.

That question costs no deficit, and leads to few patterns. Each of them needs wins at only p consecutive numbers of
star colors, as long as it gets there no later than the patterns that lead to it.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from generator.worst_case.positions import Board, Part, Position
from generator.worst_case.solver import Solver

# A pattern that is not won with this many questions is given up.
HIGHEST = 40


@dataclass(frozen=True)
class Landing:
    """A pattern leaves the opening at `start` star colors or one of the next p - 1, with `left` questions."""

    start: int
    left: int
    forms: tuple[Part, ...]  # those p positions, as they were won


def pattern_of(board: Board, part: Part) -> Position:
    """The normal form of a part's clauses, with no dead color, and stars enough for any question."""
    return board.position(part)._replace(stars=2 * board.pegs, dead=0)


def fresh_question(board: Board, pattern: Position) -> int:
    return board.code(range(pattern.colors + 1, pattern.colors + 1 + board.pegs))


def children(board: Board, pattern: Position) -> Iterator[tuple[int, Part]]:
    """The answers to p fresh colors, and their parts. A star-free one has all the dead colors that it can use."""
    return board.parts(board.opened(pattern), fresh_question(board, pattern), board.even)


def land(
    solver: Solver, pattern: Position, deficit: int, widths: Sequence[int], found: dict[Position, Landing]
) -> bool:
    """Adds to `found` the landing of a pattern, after those of all that it leads to, unless one has none."""
    if pattern in found:
        return True
    board = solver.board
    parts = [part for _, part in children(board, pattern)]
    later = [child for part in parts if part.stars and (child := pattern_of(board, part)) != pattern]
    if not all(land(solver, child, deficit, widths, found) for child in later):
        return False
    # The lowest landing starts at p star colors or more.
    lowest = -(-(2 * board.pegs - 1 + deficit) // board.pegs)
    for left in range(max([lowest, *(found[child].left for child in later)]), HIGHEST + 1):
        forms = _win_all(solver, pattern, board.pegs * left - deficit, left, widths)
        ends = (part for part in parts if not part.stars)
        if forms and all(any(solver.narrow.wins_part(part, left, width) for width in widths) for part in ends):
            found[pattern] = Landing(board.pegs * (left - 1) - deficit + 1, left, forms)
            return True
    return False


def _win_all(solver: Solver, pattern: Position, most: int, left: int, widths: Sequence[int]) -> tuple[Part, ...]:
    """Wins at the p numbers of star colors up to `most`, ascending, or nothing. The hardest is tried first."""
    forms = []
    for stars in range(most, most - solver.board.pegs, -1):
        form = solver.find(solver.board.opened(pattern._replace(stars=stars)), left, widths)
        if form is None:
            return ()
        forms.append(form)
    return tuple(reversed(forms))
