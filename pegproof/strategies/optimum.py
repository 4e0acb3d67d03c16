"""The optimum of one game with a fixed number of pegs and colors, by exhaustive search."""

import math
import time
from dataclasses import dataclass

from checker.verdict import Progress
from generator.fixed_size import require_within_limits
from generator.rules.game import Game
from grammar.games import OBJECTIVES
from pegproof.arguments import as_int, require_choice, require_seconds
from pegproof.errors import public_errors
from pegproof.files import PathLike, publish, require_writable
from pegproof.progress import silent


@dataclass(frozen=True)
class Optimum:
    """lower <= the optimum <= upper. The checker has replayed a strategy that costs `upper`.

    `lower` rests on the search alone: nothing checks it.
    """

    game: str
    pegs: int
    colors: int
    objective: str
    secrets: int
    lower: int
    upper: int

    @property
    def value(self) -> int | None:
        """The path length, or the worst-case number of questions. None if the time ran out."""
        return self.upper if self.lower == self.upper else None

    @property
    def verdict(self) -> str:
        return "undecided" if self.value is None else "unchecked"


def optimum(
    game: str,
    pegs: int,
    colors: int,
    *,
    objective: str = "expected",
    out: PathLike | None = None,
    timeout: float | None = None,
    progress: Progress = silent,
) -> Optimum:
    """Searches `mm` or `ab` under the standard rules, and writes the best strategy found to `out`.

    After `timeout` seconds it returns the bounds that it has. A greedy strategy is always completed first.

    >>> pegproof.optimum("mm", 3, 4).value
    206
    """
    limit = math.inf if timeout in (None, math.inf) else require_seconds(timeout, "the timeout")
    began, pegs, colors = time.monotonic(), as_int(pegs), as_int(colors)

    def expired() -> bool:
        return time.monotonic() - began >= limit

    with public_errors():
        rules = Game(game, pegs)
        require_choice(objective, "the objective", OBJECTIVES)
        require_writable(out)
        require_within_limits(rules, colors, additional=False)
        progress("loading the search, or compiling it on first use", 0, 0)
        if objective == "worst":
            from generator.worst_case.fixed import WorstCase

            lower, best = WorstCase(rules, colors).solve(expired, progress)
        else:
            from generator.expected_case import Search
            from generator.expected_case.whole_game import solve

            lower, best = solve(Search(rules, colors), expired, progress)
    size = {"game": game, "pegs": pegs, "colors": colors, "objective": objective}
    publish({"kind": "strategy", **size, "value": best.cost, "nodes": best.nodes}, out)
    return Optimum(game, pegs, colors, objective, rules.secrets(colors), lower, best.cost)
