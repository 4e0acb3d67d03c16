"""Counts how many secrets a few questions can find at most, whatever the secrets are."""

from functools import cache
from itertools import combinations_with_replacement

from checker.bound.rules import Rules


@cache
def capacity(rules: Rules, left: int) -> int:
    """Lemma B4: the first question finds one secret, and the others lie in one part for each other answer."""
    others = _other_answers(rules)
    most = 0
    for questions in range(1, left + 1):
        if questions == 3:
            most = 1 + sum(_reach(rules, black, total) for black, total in others)
        else:
            most = 1 + len(others) * most
    return most


def _reach(rules: Rules, black: int, total: int) -> int:
    """Lemma B4: the most answers that a next question can get from the secrets that gave this answer to a first.

    Each of them is near the answer that the first question itself would give to the next, which may be any.
    """
    pegs = rules.pegs
    every_answer = [*_other_answers(rules), (pegs, pegs)]
    return max(
        sum(abs(b - own_black) <= pegs - black and abs(t - own_total) <= pegs - total for b, t in every_answer)
        for own_black, own_total in combinations_with_replacement(range(pegs + 1), 2)
    )


def _other_answers(rules: Rules) -> list[tuple[int, int]]:
    """The black pegs and the total of every answer but the win."""
    return [(black, black + white) for black, white in rules.replies]
