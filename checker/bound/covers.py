"""Finds the cited sets of a position, and the questions that they cover, from tables of answers."""

import math

import numpy as np

from checker.bound.limits import Cost
from checker.bound.parts import pieces
from checker.bound.rules import DOT, Array, copies_before, count, packed, unpacked
from checker.budget import Budget

SAMPLE = 32  # about so many secrets of a cited set are tried first
ANSWERS_AT_ONCE = 1 << 17


class AnswerTable:
    """The same as `rules.answers`, and faster for many questions to the same secrets: each peg adds one row.

    A peg earns 1 if the secret has more copies of its color than the question has before that peg, and 9 more if
    it is black. So the sum is 10 * black + white. An answer stays the same if secret and question change places.
    """

    def __init__(self, secrets: Array, budget: Budget) -> None:
        pegs, self.width = secrets.shape
        budget.pay(Cost.TABLE, self.width)
        has_color = secrets[:, None, :] == np.arange(DOT + 1, dtype=np.uint8)[:, None]  # [peg, color, secret]
        earns = count(has_color) > np.arange(pegs, dtype=np.uint8)[:, None, None]  # [earlier copies, color, secret]
        points = earns + np.uint8(9) * has_color[:, None]  # [peg, earlier copies, color, secret]
        self.shape = points.shape[:3]
        self.points = points.reshape(math.prod(self.shape), self.width)  # [row, secret]
        self.budget = budget

    def rows_of(self, asks: Array) -> Array:
        """[peg, question]: the row that the peg adds."""
        peg = np.arange(len(asks))[:, None]
        rows: Array = np.ravel_multi_index((peg, copies_before(asks), asks), self.shape)
        return rows

    def answers(self, rows: Array) -> Array:
        """[question, secret]"""
        self.budget.pay(Cost.ANSWERS, rows.shape[1] * self.width)
        replies: Array = np.add.reduce(self.points.take(rows, axis=0), axis=0, dtype=np.uint8)
        return replies


def not_covered(asks: Array, secrets: Array, table: AnswerTable, members: Array) -> Array:
    """Rule 3: removes the questions to which all of some cited set gives one answer.

    `table` is that of the secrets, and `members` is [cited set, secret]. A set is tried, in full, only on the
    questions whose bag gets one total from a sample of it.
    """
    table.budget.pay(Cost.RELABELLING, asks.shape[1])
    bags, bag_of = np.unique(packed(np.sort(asks, axis=0)), return_inverse=True)
    samples = [_sample(member) for member in members]
    sampled = np.flatnonzero(np.bincount(np.concatenate(samples)))
    totals = _totals(secrets.take(sampled, axis=1), unpacked(bags, len(asks)), table.budget)
    rows = table.rows_of(asks)
    is_open = np.ones(asks.shape[1], bool)
    for member, sample in zip(members, samples, strict=True):
        table.budget.pay(Cost.COVER, asks.shape[1])
        of_sample = totals.take(sampled.searchsorted(sample), axis=0)  # [secret of the sample, bag]
        has_one_total = (of_sample == of_sample[0]).all(axis=0)
        doubtful = np.flatnonzero(is_open & has_one_total.take(bag_of))
        for some in pieces(len(doubtful), ANSWERS_AT_ONCE // table.width):
            replies = table.answers(rows.take(doubtful[some], axis=1))
            differs = replies != replies[:, sample[0], None]  # [question, secret]: from a secret of the set
            is_open[doubtful[some]] = (differs & member).any(axis=1)
    return asks.compress(is_open, axis=1)


def _sample(member: Array) -> Array:
    """The indices of some secrets of a cited set."""
    cited = np.flatnonzero(member)
    return cited[:: len(cited) // SAMPLE + 1].copy()


def _totals(secrets: Array, bags: Array, budget: Budget) -> Array:
    """[secret, bag]: the black and the white pegs together."""
    table = AnswerTable(bags, budget)
    replies = table.answers(table.rows_of(secrets))
    totals: Array = replies - 9 * (replies // 10)
    return totals
