"""Finds the questions that split a set of secrets into small parts only. This is most of a refutation's work."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import reduce

import numpy as np

from checker.bound.limits import Cost
from checker.bound.masks import Masks, in_exactly, pieces, size
from checker.bound.questions import Questions
from checker.bound.rules import Array
from checker.budget import Budget

# The words in one array of each sieve. Such arrays stay in the processor's cache.
BAG_WORDS = 1 << 16
PAIR_WORDS = 1 << 15
ORDER_WORDS = 1 << 11  # for each order


@dataclass(frozen=True)
class Pairs:
    """Pairs of a set and a bag. The last axis of each array is the pair."""

    owner: Array  # [pair]: the set
    bag: Array  # [pair]
    most: Array  # [pair]: the largest size of a small part
    by_total: list[Array]  # [total][word, pair]: the secrets whose answer has that total

    def only(self, chosen: Array) -> "Pairs":
        by_total = [mask.take(chosen, axis=1) for mask in self.by_total]
        return Pairs(self.owner[chosen], self.bag[chosen], self.most[chosen], by_total)


def open_questions(
    masks: Masks, most: Array, questions: Questions, budget: Budget
) -> Iterator[tuple[Array, Array, Array]]:
    """Every question that leaves no part of set i, the win apart, with more than most[i] secrets.

    It yields batches of three arrays: the set, the order and the bag. Four sieves follow each other, and each
    discards a question only if it has a larger part.
    """
    words = len(masks.whole)
    owner, bag = _sieve_by_no_peg(masks, most, questions, budget)
    for some in pieces(len(owner), PAIR_WORDS // words):
        budget.pay(Cost.TOTALS, words * len(some))
        pairs = _sieve_by_totals(masks, most, questions, owner[some], bag[some])
        for chosen in pieces(len(pairs.owner), ORDER_WORDS // words):
            budget.pay(Cost.ORDERS, words * len(chosen))
            candidates, order = _sieve_by_no_black(masks, pairs.only(chosen), questions)
            budget.pay(Cost.PARTS, words * len(order))
            is_open = _has_only_small_parts(masks, candidates, order, questions)
            if is_open.any():
                yield candidates.owner[is_open], order[is_open], candidates.bag[is_open]


def _sieve_by_no_peg(masks: Masks, most: Array, questions: Questions, budget: Budget) -> tuple[Array, Array]:
    """Discards a bag if the secrets with none of its colors are a large part. It returns the sets and the bags."""
    holds = masks.more_than[:, :, 0, :].transpose(2, 0, 1).copy()  # [color, word, set]
    sizes = size(masks.whole)
    fewest = sizes - np.minimum(most, sizes).astype(sizes.dtype)  # [set]: the secrets that must hold some color
    owners, bags = [], []
    for chosen, holds_some in _holding_some(holds, questions):
        budget.pay(Cost.BAGS, holds_some.size)
        bag, owner = np.divmod(np.flatnonzero(size(holds_some.swapaxes(0, 1)) >= fewest), len(most))
        owners.append(owner)
        bags.append(chosen[bag])
    return np.concatenate(owners), np.concatenate(bags)


def _holding_some(holds: Array, questions: Questions) -> Iterator[tuple[Array, Array]]:
    """Some bags at a time, with [bag, word, set]: the secrets that hold a color of the bag."""
    width, words, sets = holds.shape
    holds_either = (holds[:, None] | holds[None, :]).reshape(width * width, words, sets)
    for chosen in pieces(questions.bags.shape[1], BAG_WORDS // (words * sets)):
        colors = questions.bags.take(chosen, axis=1)
        halves = [colors[:2], colors[-2:]]  # of at most four slots, which they may share
        first, last = (holds_either.take(half[0] * width + half[-1], axis=0) for half in halves)
        yield chosen, first | last


def _sieve_by_totals(masks: Masks, most: Array, questions: Questions, owner: Array, bag: Array) -> Pairs:
    """Discards a pair if more secrets give its bag some total than small parts with that total can hold."""
    earning = masks.earning(owner, questions.bags.take(bag, axis=1), questions.earlier.take(bag, axis=1))
    pairs = Pairs(owner, bag, most[owner], in_exactly(masks.whole.take(owner, axis=1), earning))
    fits = np.ones(len(owner), bool)
    for total in range(1, questions.rules.pegs):  # not the full total, which the win shares
        fits &= size(pairs.by_total[total]) <= pairs.most * len(questions.rules.possible_blacks(total))
    return pairs.only(np.flatnonzero(fits))


def blacks_in_every_order(masks: Masks, owner: Array, bag: Array, questions: Questions) -> Iterator[Array]:
    """[peg][word, order, pair]: the secrets in which that peg of the question is black."""
    colors = questions.bags.take(bag, axis=1)
    for peg, slots in enumerate(questions.orders):
        yield masks.on_peg(peg, owner, colors).take(slots, axis=1)


def blacks(masks: Masks, owner: Array, bag: Array, order: Array, questions: Questions) -> list[Array]:
    """[peg][word, question]: the same for one order of each bag."""
    asks = questions.asks.take(order * questions.bags.shape[1] + bag, axis=1)
    return [masks.on_peg(peg, owner, colors) for peg, colors in enumerate(asks)]


def _sieve_by_no_black(masks: Masks, pairs: Pairs, questions: Questions) -> tuple[Pairs, Array]:
    """Puts each bag in every order, and discards a question if one white peg, or two, is a large part.

    Those are the largest parts as a rule. It returns a pair for each question that is left, and the orders.
    """
    no_black = ~reduce(np.bitwise_or, blacks_in_every_order(masks, pairs.owner, pairs.bag, questions))
    fits = np.ones(no_black.shape[1:], bool)  # [order, pair]
    for with_total in pairs.by_total[1:3]:
        fits &= size(no_black & with_total[:, None, :]) <= pairs.most
    order, pair = np.divmod(np.flatnonzero(fits), len(pairs.owner))
    return pairs.only(pair), order


def _has_only_small_parts(masks: Masks, pairs: Pairs, order: Array, questions: Questions) -> Array:
    """[pair]: whether every part of its question is small."""
    black = blacks(masks, pairs.owner, pairs.bag, order, questions)
    by_black = in_exactly(masks.whole.take(pairs.owner, axis=1), black)
    fits = np.ones(len(pairs.owner), bool)
    for total, with_total in enumerate(pairs.by_total):
        if (size(with_total) <= pairs.most).all():
            continue
        for count in questions.rules.possible_blacks(total):
            fits &= size(with_total & by_black[count]) <= pairs.most
    return fits
