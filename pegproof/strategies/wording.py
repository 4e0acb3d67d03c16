"""Words what is known of a game of one size, for `optimum`, `show` and `list`."""

from fractions import Fraction

from generator.rules.game import Game
from pegproof.games.wording import measure
from pegproof.render.statement import Sentence, Statement
from pegproof.render.text import decimal, plural


def heading(game: Game, colors: int, worst: bool) -> str:
    size = f"{plural(game.pegs, 'peg')} and {plural(colors, 'color')}"
    what = "A consistent strategy" if game.consistent else "A strategy"
    return f"{what} for {game.title} with {size}, {'worst' if worst else 'expected'} case"


def theorem(game: Game, colors: int, worst: bool, lower: int | None, upper: int) -> Statement:
    """`lower` is None for a strategy alone, which shows nothing about better ones."""
    least = f"the least {measure(worst)}{' of consistent play' * game.consistent}"
    subject = f"In {game.title} with p = {game.pegs} and n = {colors}, {least} is"
    if lower is not None and lower < upper:
        return [Sentence(f"{subject} at least {lower} and at most {upper}.")]
    bound, secrets = "at most " if lower is None else "", game.secrets(colors)
    optimum = Sentence(f"{subject} {bound}{upper}.")
    mean = f"{bound}{upper}/{secrets}, about {decimal(Fraction(upper, secrets))}"
    return [optimum] if worst else [optimum, Sentence(f"The mean number of questions is {mean}.")]
