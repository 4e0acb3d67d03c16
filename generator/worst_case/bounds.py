"""Closes in on the worst case of a game for every number of colors, from both sides.

The game *has deficit c* if n colors are won in ceil((n + c)/p) questions for all but a few small n.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import count

from generator.rules.game import Game
from generator.worst_case.coordinator import Pool
from generator.worst_case.knowledge import Effort
from generator.worst_case.opening import Landing, land, pattern_of
from generator.worst_case.positions import Part, Position
from generator.worst_case.solver import THOROUGH, Solver
from generator.worst_case.tasks import board_of

MAX_REFUTED = 20  # colors of a refutation, as in the checker
# Refutations with more questions than this are slow, and wait until the strategy is done.
QUICK_DEPTH = 6
WIDTHS = tuple(2**power for power in range(1, 13))
# Wide searches are slow, and win little that narrow ones miss. Past the usual widths, each unit needs this effort.
EFFORT_A_WIDTH = 2048
LANDING_WIDTHS = (2, 4)


@dataclass(frozen=True)
class Refutation:
    """The whole game with so many colors is lost with `left` questions."""

    colors: int
    left: int
    additional: bool

    @property
    def rules(self) -> str:
        return "additional" if self.additional else "standard"


def _lower(pegs: int, refutations: list[Refutation], colors: int) -> int:
    """What refutations give. Under the additional rules, p more colors cost at least one more question."""
    usable = (r for r in refutations if r.colors == colors or (r.additional and r.colors < colors))
    return max((r.left + 1 + (colors - r.colors) // pegs for r in usable), default=1)


class Bounds:
    """The best that is proved so far. Each step changes it only once it is complete, so any may be cut short."""

    def __init__(self, game: Game, meter: Effort, pool: Pool) -> None:
        self.game, self.least = game, 1 if game.repeats else game.pegs
        self.board = board_of(game)
        self.solver = Solver(self.board, meter, pool)
        self.task = "starting"  # in words, for whoever shows progress
        self.refutations: list[Refutation] = []  # those that some bound needs
        self._refuted_so_far: list[Refutation] = []
        self.wins: dict[int, tuple[int, Part]] = {}  # by colors: the fewest questions, and the form that they win
        self.landings: dict[Position, Landing] = {}
        self.upper_deficit = 0  # of the landings
        self.root = pattern_of(self.board, self.board.whole_game(2 * game.pegs))
        self._depth = 0  # the questions up to which the small games are settled

    def lower(self, colors: int) -> int:
        return _lower(self.game.pegs, self.refutations, colors)

    @property
    def strongest(self) -> Refutation:
        """The first refutation that gives the lower bound for all large games."""
        return max((r for r in self.refutations if r.additional), key=lambda r: self.game.pegs * r.left - r.colors)

    @property
    def lower_deficit(self) -> int:
        return self.game.pegs * self.strongest.left + 1 - self.strongest.colors

    def begin(self) -> None:
        """Proves some bounds, quickly. The landings come last."""
        self._settle(1)
        generous = self.game.pegs * (2 * self.game.pegs + 1)
        next(deficit for deficit in count(generous, self.game.pegs) if self._complete(deficit, (1, 2), THOROUGH))

    def tighten(self, depth: int, effort: int) -> None:
        """Refutes with up to `depth` questions. Each attempt at a win may examine `effort` sets."""
        self._settle(min(depth, QUICK_DEPTH))
        # A deficit with some room is won quickly, so halving soon gives a good bound to be stopped with.
        untried = self.lower_deficit
        while untried < self.upper_deficit:
            middle = (untried + self.upper_deficit) // 2
            if not self._reach(middle, effort // 4):
                untried = middle + 1
        self._descend(effort)
        while self._depth < depth and self.lower_deficit < self.upper_deficit:
            before = self.wins.copy()
            self._settle(self._depth + 1)
            if any(before.get(colors) is not win for colors, win in self.wins.items()):
                self._descend(effort)

    def withdraw(self, refutation: Refutation) -> None:
        """Takes back a refutation. The lower bounds are then those of all the others."""
        others = [other for other in self._refuted_so_far if other != refutation]
        self.refutations, self._refuted_so_far = [], []
        for other in others:
            self._refuted(other)

    def _descend(self, effort: int) -> None:
        while self.lower_deficit < self.upper_deficit and self._reach(self.upper_deficit - 1, effort):
            pass

    def _settle(self, depth: int) -> None:
        """For each number of questions up to `depth`, finds just which small games it wins."""
        for left in range(self._depth + 1, depth + 1):
            for colors in range(self.least, MAX_REFUTED + 1):
                if self.lower(colors) > left:
                    break
                if colors not in self.wins or self.wins[colors][0] > left:
                    self._decide(colors, left)
            self._depth = left

    def _decide(self, colors: int, left: int) -> None:
        self.task = f"deciding {colors} colors in {left} questions"
        solver, real = self.solver, self.board.whole_game(colors)
        form = solver.find(real, left, THOROUGH)
        # The answer of no pegs leaves a smaller game. If that is won, no refutation can rest on it.
        fewer = colors - self.game.pegs
        if form is None and fewer in self.wins and self.wins[fewer][0] < left:
            solver.expect_win(self.board.whole_game(fewer, additional=True), left - 1)
        if form is None and solver.decide(self.board.whole_game(colors, additional=True), left) is None:
            self._refuted(Refutation(colors, left, additional=True))
        elif form := form or solver.exhaust(real, left):
            self.wins[colors] = left, form
        else:
            self._refuted(Refutation(colors, left, additional=False))

    def _refuted(self, new: Refutation) -> None:
        """Adds a refutation, and drops those that no bound needs any more."""
        self._refuted_so_far.append(new)
        pegs, kept = self.game.pegs, [*self.refutations, new]
        # From the last of these on, every bound repeats with period p.
        games = range(self.least, max(refutation.colors for refutation in kept) + pegs + 1)
        for old in self.refutations:
            others = [refutation for refutation in kept if refutation != old]
            if all(_lower(pegs, others, colors) == _lower(pegs, kept, colors) for colors in games):
                kept = others
        self.refutations = kept

    def _reach(self, deficit: int, effort: int) -> bool:
        """Tries a deficit. The games of up to 5p + 2 colors go first, as one of them mostly fails if any does."""

        widths = [width for width in WIDTHS if width in THOROUGH or width * EFFORT_A_WIDTH <= effort]

        def search() -> bool:
            probed = self._win_up_to(5 * self.game.pegs + 2, deficit, widths)
            return probed and self._complete(deficit, LANDING_WIDTHS, widths)

        return self.solver.meter.attempt(effort, search)

    def _complete(self, deficit: int, landing_widths: Sequence[int], widths: Sequence[int]) -> bool:
        """Looks for a strategy for every number of colors."""
        self.task = f"looking for an opening at deficit {deficit}"
        landings: dict[Position, Landing] = {}
        if not land(self.solver, self.root, deficit, landing_widths, landings):
            return False
        if not self._win_up_to(landings[self.root].start + self.game.pegs - 1, deficit, widths):
            return False
        self.landings, self.upper_deficit = landings, deficit
        return True

    def _win_up_to(self, most: int, deficit: int, widths: Sequence[int]) -> bool:
        """Wins each game of up to `most` colors at a deficit, but for those whose value is known."""
        for colors in range(self.least, most + 1):
            left = max(-(-(colors + deficit) // self.game.pegs), self.lower(colors))
            if colors not in self.wins or self.wins[colors][0] > left:
                self.task = f"trying {colors} colors in {left} questions"
                form = self.solver.find(self.board.whole_game(colors), left, widths)
                if form is None:
                    return False
                self.wins[colors] = left, form
        return True
