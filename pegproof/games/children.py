"""Lists the children of chosen questions in all states at once, with their answers in words."""

from collections.abc import Iterable
from functools import cache
from typing import NamedTuple

from generator.equations.notation import answer_text
from generator.rules.patterns import Question
from pegproof.games.certificate import GameCertificate

Asked = tuple[int, Question]


class Child(NamedTuple):
    """The secrets that give `answer` are a relabelling of `state` at n - shift."""

    answer: str
    state: int
    shift: int


def children(certificate: GameCertificate, asked: Iterable[Asked]) -> dict[Asked, list[Child]]:
    """For each state and question, the children that are listed states, in the paper's order of answers."""
    text = cache(answer_text)
    return {
        pair: [Child(text(answer), state, shift) for answer, state, shift in found]
        for pair, found in certificate.reader.children(asked).items()
    }
