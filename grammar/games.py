"""The one list of the games outside the checker. Their rules are in `generator/rules/`."""

from typing import NamedTuple


class Traits(NamedTuple):
    title: str
    repeats: bool  # whether a color may stand twice in a secret or a question


GAMES = {"mm": Traits("Mastermind", True), "ab": Traits("the AB game", False)}
OBJECTIVES = ("expected", "worst")
