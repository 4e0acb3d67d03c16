"""Closes the questions to which all secrets of a cited set give one answer."""

from collections.abc import Sequence
from functools import reduce

import numpy as np

from checker.bound.limits import Cost
from checker.bound.masks import Masks, in_more_than, pieces
from checker.bound.parts import blacks, blacks_in_every_order
from checker.bound.questions import Questions
from checker.bound.rules import Array
from checker.budget import Budget

# The words in one array of the first sieve, and in one array for each order of the others.
BAG_WORDS = 1 << 16
PAIR_WORDS = 1 << 11


def close_covered(is_open: Array, cited: Masks, citer: Array, questions: Questions, budget: Budget) -> None:
    """Rule 3. `is_open` is [position, order, bag], and `citer` is [cited set]: the position that cites it.

    Two tests of parity only spare work. A question is closed once all secrets agree in total and in black pegs.
    """
    words = len(cited.whole)
    owners, bags = _even_totals(cited, np.logical_or.reduce(is_open, axis=1)[citer], questions, budget)
    for some in pieces(len(owners), PAIR_WORDS // words):
        budget.pay(Cost.ONE_TOTAL, words * len(some))
        owner, bag = owners[some], bags[some]
        earning = cited.earning(owner, questions.bags.take(bag, axis=1), questions.earlier.take(bag, axis=1))
        has_one_total = _marked_alike(cited.whole.take(owner, axis=1), earning)
        owner, bag = owner[has_one_total], bag[has_one_total]
        order, pair = np.nonzero(_even_blacks(cited, owner, bag, questions) & is_open[citer[owner], :, bag].T)
        budget.pay(Cost.ONE_ANSWER, words * len(pair))
        owner, bag = owner[pair], bag[pair]
        covered = _marked_alike(cited.whole.take(owner, axis=1), blacks(cited, owner, bag, order, questions))
        is_open[citer[owner[covered]], order[covered], bag[covered]] = False


def _marked_alike(whole: Array, masks: Sequence[Array]) -> Array:
    """[pair]: whether all secrets of its set are in equally many of the masks."""
    alike = np.ones(whole.shape[1], bool)
    for more_than in in_more_than(masks):
        alike &= (more_than == 0).all(axis=0) | (more_than == whole).all(axis=0)
    return alike


def _even_totals(cited: Masks, has_open: Array, questions: Questions, budget: Budget) -> tuple[Array, Array]:
    """The sets and the bags worth trying: some order is open, and the totals of the first word have one parity."""
    _, sets, _, width = cited.more_than.shape
    rows = cited.more_than[0].reshape(sets, -1).T.copy()  # [earlier copies * width + color, set]
    owners, bags = [], []
    open_bags = np.flatnonzero(has_open.any(axis=0))
    for some in pieces(len(open_bags), BAG_WORDS // sets):
        budget.pay(Cost.BAGS, sets * len(some))
        chosen = open_bags[some]
        slots = questions.earlier.take(chosen, axis=1).astype(np.intp) * width + questions.bags.take(chosen, axis=1)
        odd = reduce(np.bitwise_xor, (rows.take(slot, axis=0) for slot in slots))  # [bag, set]
        bag, owner = np.divmod(np.flatnonzero((odd == 0) | (odd == cited.whole[0])), sets)
        worth_trying = has_open[owner, chosen[bag]]
        owners.append(owner[worth_trying])
        bags.append(chosen[bag[worth_trying]])
    none = np.empty(0, np.intp)
    return np.concatenate([none, *owners]), np.concatenate([none, *bags])


def _even_blacks(cited: Masks, owner: Array, bag: Array, questions: Questions) -> Array:
    """[order, pair]: whether the black pegs of the first word have one parity."""
    odd = reduce(np.bitwise_xor, blacks_in_every_order(Masks(cited.at[:, :1]), owner, bag, questions))[0]
    is_even: Array = (odd == 0) | (odd == cited.whole[0, owner])
    return is_even
