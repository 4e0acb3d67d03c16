"""How many secrets a number of questions can tell apart at most."""

from functools import cache

from generator.rules.game import Game


@cache
def capacity(game: Game, left: int, fewest: int = 0) -> int:
    """No strategy finds more secrets with `left` questions, if no answer has under `fewest` pegs.

    The first question finds one secret, and leaves a part for each other answer.
    """
    answers = [(black, black + white) for black, white in game.answers if black + white >= fewest]
    if left == 0:
        return 0
    if left == 3:
        return 1 + sum(_reach(game.pegs, answers, *answer) for answer in answers[:-1])
    return 1 + (len(answers) - 1) * capacity(game, left - 1, fewest)


def _reach(pegs: int, answers: list[tuple[int, int]], black: int, total: int) -> int:
    """The most answers, as (black, total), that the secrets of one part can give to the next question.

    Each differs from the question before on p - black pegs, and in p - total colors. So its answer lies that
    close to the one which that question would get itself.
    """
    return max(
        sum(abs(b - near_black) <= pegs - black and abs(t - near_total) <= pegs - total for b, t in answers)
        for near_total in range(pegs + 1)
        for near_black in range(near_total + 1)
    )
