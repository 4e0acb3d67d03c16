"""Section 2 of the proof: the questions of a pattern, and the answer that each of its clauses gives."""

from functools import cached_property

import numpy as np

from checker.game.layers import most_dead
from checker.game.rules import Array, Rules

NO_ANSWER = 255


def fresh_needed(rules: Rules, explicit: int) -> Array:
    """[code]: how many fresh colors it needs, if these are numbered on from the explicit ones."""
    needed: Array = np.maximum(rules.colors_needed - explicit, 0)
    return needed


def every_question(rules: Rules, explicit: int) -> Array:
    """Lemma G2: the legal questions whose fresh colors come in order, but for the one that is all dead."""
    in_order = np.ones(len(rules.tuples), bool)
    next_fresh = np.full(len(rules.tuples), explicit)
    for color in rules.digits.T:
        in_order &= (color <= next_fresh) | (color == rules.blank)
        next_fresh += color == next_fresh
    return np.flatnonzero(in_order & rules.legal & (rules.blanks < rules.pegs))


def extensions(rules: Rules, explicit: int) -> list[list[int]]:
    """Lemma G3. [clause]: the clauses that it becomes when each star stays, or turns into one of p fresh colors."""
    with_stars_back = np.where(rules.digits < explicit, rules.digits, rules.blank)  # [code, peg]
    origin = with_stars_back @ rules.place_values  # [code]
    result: list[list[int]] = [[] for _ in rules.tuples]
    for code in np.flatnonzero(rules.legal & (fresh_needed(rules, explicit) <= rules.pegs)):
        result[origin[code]].append(int(code))
    return result


class Questions:
    """What all the patterns with so many explicit colors share."""

    def __init__(self, rules: Rules, explicit: int) -> None:
        self.rules = rules
        self.codes = every_question(rules, explicit)  # [question]
        self.fresh_of = fresh_needed(rules, explicit)  # [code]
        # [code]: the dead colors that it needs. In Mastermind one fills every blank.
        self.dead_of = np.minimum(rules.blanks, most_dead(rules))
        self.extensions = extensions(rules, explicit)
        self.can_be_secret = np.zeros(len(rules.tuples), bool)  # [code]: it is a question with no blank
        self.can_be_secret[self.codes] = rules.blanks[self.codes] == 0

    def consistent(self, extended: Array) -> Array:
        """Lemma G11: the questions of consistent play are the extended clauses that are questions with no blank."""
        own: Array = extended[self.can_be_secret[extended]]
        return own

    def answers_given(self, questions: Array, clauses: Array) -> Array:
        """Lemma G3: the number of each answer, for questions and extended clauses that broadcast.

        A clause with a fresh color that the question lacks has NO_ANSWER: its secrets are still under a star.
        So has the padding of a short pattern, which is the number after all codes.
        """
        is_padding = clauses == len(self.rules.tuples)
        codes = np.where(is_padding, 0, clauses)
        is_there = ~is_padding & (self.fresh_of[codes] <= self.fresh_of[questions])
        return np.where(is_there, self.rules.answers(questions, codes), NO_ANSWER)

    @cached_property
    def answers(self) -> Array:
        """[question, extended clause or padding]: the same for all of `codes`."""
        return self.answers_given(self.codes[:, None], np.arange(len(self.rules.tuples) + 1))
