"""The optimum of one game with a fixed number of pegs and colors, by exhaustive search."""

import math
import time
from dataclasses import dataclass

from checker.verdict import Progress
from generator.fixed_size import require_within_limits
from grammar.games import OBJECTIVES
from pegproof.arguments import as_int, game_for, require_choice, require_seconds, rules_fields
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
    rules: str = "standard"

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
    rules: str = "standard",
    out: PathLike | None = None,
    timeout: float | None = None,
    progress: Progress = silent,
) -> Optimum:
    """Searches `mm` or `ab`, and writes the best strategy found to `out`.

    `rules` is "standard", or "consistent" if each question must still be a possible secret.
    After `timeout` seconds it returns the bounds that it has. A greedy strategy is always completed first.

    >>> pegproof.optimum("mm", 3, 4).value
    206
    """
    limit = math.inf if timeout in (None, math.inf) else require_seconds(timeout, "the timeout")
    began, pegs, colors = time.monotonic(), as_int(pegs), as_int(colors)

    def expired() -> bool:
        return time.monotonic() - began >= limit

    with public_errors():
        played = game_for(game, pegs, rules)
        require_choice(objective, "the objective", OBJECTIVES)
        require_writable(out)
        require_within_limits(played, colors, additional=False)
        progress("loading the search, or compiling it on first use", 0, 0)
        if objective == "worst" and played.consistent:
            from generator.consistent.worst_case import ConsistentWorstCase

            lower, best = ConsistentWorstCase(played, colors).solve(expired, progress)
        elif objective == "worst":
            from generator.worst_case.fixed import WorstCase

            lower, best = WorstCase(played, colors).solve(expired, progress)
        else:
            from generator.expected_case import Search
            from generator.expected_case.whole_game import solve

            lower, best = solve(Search(played, colors), expired, progress)
    size = {"game": game, "pegs": pegs, "colors": colors, "objective": objective}
    publish({"kind": "strategy", **size, **rules_fields(played), "value": best.cost, "nodes": best.nodes}, out)
    return Optimum(game, pegs, colors, objective, played.secrets(colors), lower, best.cost, rules)
