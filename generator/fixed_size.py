"""What the two searches of a game of one size share: their limits, and the form of a strategy."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from generator.rules.game import Game
from grammar.errors import BadInput, PastLimit

MAX_PEGS = 9  # every answer needs a bit of one word
MAX_COLORS = 62
MAX_CODES = 1 << 15

Progress = Callable[[str, int, int], None]


@dataclass(frozen=True)
class Strategy:
    """A tree in the certificate's form, the root first, and what it costs."""

    nodes: list[dict[str, Any]]
    cost: int


class OutOfTime(Exception):
    """Ends a search from inside a pause."""


def require_within_limits(game: Game, colors: int, additional: bool) -> None:
    """The additional color counts as one color more, and lets every color repeat."""
    game.require_colors(colors)
    if game.pegs > MAX_PEGS:
        raise PastLimit(f"the search takes at most {MAX_PEGS} pegs, not {game.pegs}")
    if colors + additional > MAX_COLORS:
        raise PastLimit(f"the search takes at most {MAX_COLORS} colors, not {colors + additional}")
    codes = (colors + 1) ** game.pegs if additional else game.secrets(colors)
    if codes > MAX_CODES:
        raise PastLimit(f"the search takes at most {MAX_CODES:,} possible questions, not {codes:,}")


def require_secret(game: Game, colors: int, code: Sequence[int]) -> None:
    fits = len(code) == game.pegs and min(code) >= 0 and max(code) < colors
    if not fits or not (game.repeats or len(set(code)) == game.pegs):
        raise BadInput(f"{code} is not a secret of this game")
