"""The worst case of one game of a fixed size, or of a set of its secrets."""

from collections import deque
from collections.abc import Callable, Sequence
from itertools import count
from typing import Any, NamedTuple

import numpy as np

from generator.fixed_size import OutOfTime, Progress, Strategy, require_secret, require_within_limits
from generator.rules.game import Game
from generator.worst_case.codes import live_colors
from generator.worst_case.endgame import EASY, LOST, OPEN, glance
from generator.worst_case.knowledge import Effort
from generator.worst_case.positions import Board, Part
from generator.worst_case.solver import Solver


class _Place(NamedTuple):
    """A part, as it stands in the real game."""

    part: Part
    left: int
    pegs: list[int]  # [peg]: the real one
    colors: list[int]  # [color - 1]: the real one, for the explicit colors and then those under a star
    asked: int


class WorstCase:
    """Worst cases over the colors 0..colors-1 and, with `additional`, one more. One object serves one thread."""

    def __init__(self, game: Game, colors: int, additional: bool = False) -> None:
        require_within_limits(game, colors, additional)
        # In the AB game with few colors, any two codes share some.
        fewest = 0 if game.repeats or additional else max(0, 2 * game.pegs - colors)
        self._game, self._colors, self._board = game, colors, Board(game, colors, fewest)
        self._whole = self._board.whole_game(colors, additional)
        self._solver = Solver(self._board, Effort())

    def cost(self, secrets: Sequence[tuple[int, ...]]) -> int:
        """The fewest questions that always find one of these secrets. The win counts."""
        for secret in secrets:
            require_secret(self._game, self._colors, secret)
        codes = sorted({self._board.code([color + 1 for color in secret]) for secret in secrets})
        part = Part(np.array(codes, np.int64), self._colors, 0, self._whole.palette)

        def is_won(left: int) -> bool:
            seen = glance(self._board.questions, part.clauses, part.palette, left)
            return self._solver.exhaust(part, left) is not None if seen == OPEN else seen != LOST

        return next(filter(is_won, count()))

    def solve(self, expired: Callable[[], bool], progress: Progress) -> tuple[int, Strategy]:
        """A lower bound and a strategy for the whole game. They meet, unless `expired` says that the time is up."""
        solver, secrets = self._solver, self._game.secrets(self._colors)
        lower = next(left for left in count() if self._board.questions.capacities[left] >= secrets)
        upper, form = next((left, won) for left in count(lower) if (won := solver.find(self._whole, left, (1,))))

        def pause() -> None:
            progress(f"the optimum is from {lower} to {upper}; sets examined", solver.meter.sets, 0)
            if expired():
                raise OutOfTime

        solver.meter.pause = pause
        try:
            while lower < upper and (better := solver.find(self._whole, upper - 1)):
                upper, form = upper - 1, better
            while lower < upper:
                pause()
                if self._has_lost_core(self._colors, lower) or not (better := solver.decide(self._whole, lower)):
                    lower += 1
                else:
                    upper, form = lower, better
        except OutOfTime:
            pass
        finally:
            solver.meter.pause = lambda: None
        return lower, self._unfold(form, upper, progress)

    def _has_lost_core(self, colors: int, left: int) -> bool:
        """Whether the game is lost because answers of no pegs leave a smaller one that is, with any dead colors."""
        pegs = self._game.pegs
        rounds = min(left - 1, (colors - (1 if self._game.repeats else pegs)) // pegs)
        return any(
            self._solver.decide(self._board.whole_game(colors - pegs * asked, additional=True), left - asked)
            is None
            for asked in range(rounds, 0, -1)
        )

    def _unfold(self, form: Part, left: int, progress: Progress) -> Strategy:
        """The tree of the wins that were found, with real colors."""
        board, nodes, lengths = self._board, list[dict[str, Any]](), list[int]()
        waiting = deque([_Place(form, left, list(range(board.pegs)), list(range(self._colors)), 0)])
        while waiting:
            progress("building a strategy", len(lengths), self._game.secrets(self._colors))
            place, question = self._question(waiting.popleft())
            parts = sorted(board.parts(place.part, question, board.even), key=lambda pair: pair[0])
            children = {}
            for answer, part in parts:
                waiting.append(_Place(part, place.left - 1, place.pegs, place.colors, place.asked + 1))
                children["{},{}".format(*board.answers[answer])] = len(nodes) + len(waiting)
            nodes.append({"ask": self._real(place, question), "then": children})
            if not parts:
                lengths.append(place.asked + 1)
        return Strategy(nodes, max(lengths))

    def _question(self, place: _Place) -> tuple[_Place, int]:
        """The question to ask, and the same place in the pegs and colors of that question."""
        board, part = self._board, self._board.ready(place.part, place.left)
        seen = OPEN if part.stars else glance(board.questions, part.clauses, part.palette, place.left)
        if seen != OPEN:
            return place._replace(part=part), int(part.clauses.min()) if seen == EASY else seen
        position, relabelling = board.link(part)
        win = self._solver.known.wins[position]
        colors = [place.colors[color - 1] for color in relabelling.colors] + place.colors[part.named :][
            : part.stars
        ]
        pegs = [place.pegs[peg] for peg in relabelling.pegs]
        return _Place(board.opened(position), win.left, pegs, colors, place.asked), win.question

    def _real(self, place: _Place, question: int) -> list[int]:
        part, asked = place.part, self._board.decode(question)
        dead = []
        if 0 in asked:
            live = live_colors(self._board.pegs, part.clauses)
            alive = [real for color, real in enumerate(place.colors[: part.named], 1) if live >> color & 1]
            dead = sorted(set(range(self._colors)).difference(alive, place.colors[part.named :][: part.stars]))
        spare = iter(dead[:1] * len(asked) if self._game.repeats else dead)
        real = {
            peg: place.colors[color - 1] if color else next(spare)
            for peg, color in zip(place.pegs, asked, strict=True)
        }
        return [real[peg] for peg in range(len(asked))]
