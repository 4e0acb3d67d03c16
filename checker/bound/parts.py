"""Finds the questions that split a set of secrets into small parts only. This is most of a refutation's work.

A *mask* is a subset of one set: 64-bit words along the first axis, with a bit for each secret. A question is taken
as a *bag*, its colors without their order, and one of the orders of the pegs. An answer's total depends on the bag
alone. Many sets are treated at once, and each has the live colors 0 to `live` - 1.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache, reduce
from itertools import combinations_with_replacement, permutations

import numpy as np

from checker.bound.limits import Cost
from checker.bound.rules import DOT, STAR, Array, Rules, copies_before
from checker.budget import Budget

# The words in one array of the first two sieves, and in one array for each order of the third.
BAG_WORDS = 1 << 16
PAIR_WORDS = 1 << 12


@dataclass(frozen=True)
class Questions:
    """Lemma 3: every question to a set, as a bag in every order. Here the color `live` stands for the dot."""

    rules: Rules
    live: int
    bags: Array  # [slot, bag]: a color
    earlier: Array  # [slot, bag]: the copies of that color in earlier slots
    orders: Array  # [peg, order]: the slot whose color goes on that peg


@cache
def questions_of(rules: Rules, live: int, most_dots: int) -> Questions:
    bags = [
        bag
        for bag in combinations_with_replacement([*range(live), DOT], rules.pegs)
        if rules.is_legal(bag, DOT) and bag.count(DOT) <= most_dots and bag.count(DOT) < rules.pegs
    ]
    colors = np.array(bags).T.copy()
    colors[colors == DOT] = live
    orders = np.array(list(permutations(range(rules.pegs)))).T.copy()
    return Questions(rules, live, colors, copies_before(colors), orders)


@dataclass(frozen=True)
class Masks:
    """Some sets as masks. No secret has the color that stands for the dot, so its masks are empty."""

    whole: Array  # [word, set]
    at: Array  # [peg, word, set, color]: the secrets with that color on that peg
    more_than: Array  # [word, set, k, color]: the secrets with more than k copies of that color


def words_for(secrets: Array) -> int:
    return int(secrets.shape[1] + 63) // 64


def masks_of(sets: Sequence[Array], questions: Questions) -> Masks:
    pegs = questions.rules.pegs
    # [peg, set, secret]. Stars fill the last word, and have no color, so that their bits are 0 in every mask.
    padded = np.full((pegs, len(sets), 64 * max(map(words_for, sets))), STAR, np.uint8)
    for index, secrets in enumerate(sets):
        padded[:, index, : secrets.shape[1]] = secrets
    colors = np.arange(questions.live + 1, dtype=np.uint8)
    has_color = padded[:, :, None, :] == colors[:, None]  # [peg, set, color, secret]
    copies = has_color.sum(axis=0, dtype=np.uint8)  # [set, color, secret]
    has_more = copies[:, None] > np.arange(pegs, dtype=np.uint8)[:, None, None]  # [set, k, color, secret]
    return Masks(
        _as_mask(padded[0] != STAR), np.stack([_as_mask(flags) for flags in has_color]), _as_mask(has_more)
    )


def _as_mask(flags: Array) -> Array:
    """Turns a last axis of secrets into a first axis of words."""
    words = np.packbits(flags, axis=-1).view(np.uint64)
    return np.ascontiguousarray(words.transpose(-1, *range(words.ndim - 1)))


def size(mask: Array) -> Array:
    """In the narrowest type that holds the bits of all its words."""
    sizes: Array = np.add.reduce(np.bitwise_count(mask), axis=0, dtype=np.min_scalar_type(64 * len(mask)))
    return sizes


def in_exactly(whole: Array, masks: Sequence[Array]) -> list[Array]:
    """[k]: the secrets of `whole` that are in exactly k of the masks, each of which is a subset of it."""
    at_least = [whole, masks[0]]
    for mask in masks[1:]:
        at_least.append(at_least[-1] & mask)
        for k in range(len(at_least) - 2, 1, -1):
            at_least[k] = at_least[k] | (at_least[k - 1] & mask)
        at_least[1] = at_least[1] | mask
    return [at_least[k] ^ at_least[k + 1] for k in range(len(masks))] + [at_least[-1]]


@dataclass(frozen=True)
class Pairs:
    """Pairs of a set and a bag. The last axis of each array is the pair."""

    owner: Array  # [pair]: the set
    bag: Array  # [slot, pair]: a color
    most: Array  # [pair]: the largest size of a small part
    by_total: list[Array]  # [total][word, pair]: the secrets whose answer has that total

    def only(self, chosen: Array) -> "Pairs":
        by_total = [mask.take(chosen, axis=1) for mask in self.by_total]
        return Pairs(self.owner[chosen], self.bag.take(chosen, axis=1), self.most[chosen], by_total)


def open_questions(
    sets: Sequence[Array], most: Sequence[int], questions: Questions, budget: Budget
) -> Iterator[tuple[Array, Array]]:
    """Every question that leaves no part of set i, the win apart, with more than most[i] secrets.

    It yields batches ([found]: the set, [peg, found]: the question), in which a question may stand more than once.
    Four sieves follow each other, and each discards a question only if it has a larger part.
    """
    masks = masks_of(sets, questions)
    words = len(masks.whole)
    for pairs in _pairs_to_order(masks, np.array(most, np.int32), questions, budget):
        budget.pay(Cost.ORDERS, words * len(pairs.owner))
        candidates, asks = _sieve_by_no_black(masks, pairs, questions)
        budget.pay(Cost.PARTS, words * len(candidates.owner))
        is_open = _has_only_small_parts(masks, candidates, asks, questions.rules)
        if is_open.any():
            found = asks.compress(is_open, axis=1)
            yield candidates.owner[is_open], np.where(found == questions.live, DOT, found).astype(np.uint8)


def _pairs_to_order(masks: Masks, most: Array, questions: Questions, budget: Budget) -> Iterator[Pairs]:
    """The pairs that the first two sieves leave, in pieces whose arrays stay small."""
    found = []
    for bags in pieces(questions.bags.shape[1], BAG_WORDS // masks.whole.size):
        budget.pay(Cost.BAGS, masks.whole.size * len(bags))
        found.append(_sieve_by_no_peg(masks, most, questions, bags))
    owner, bag = np.concatenate(found, axis=1)
    for some in pieces(len(owner), BAG_WORDS // len(masks.whole)):
        budget.pay(Cost.TOTALS, len(masks.whole) * len(some))
        pairs = _sieve_by_totals(masks, most, questions, owner[some], bag[some])
        for chosen in pieces(len(pairs.owner), PAIR_WORDS // len(masks.whole)):
            yield pairs.only(chosen)


def pieces(length: int, most: int) -> Iterator[Array]:
    """The indices below `length`, at most `most` at a time, and at least one."""
    step = max(most, 1)
    for start in range(0, length, step):
        yield np.arange(start, min(start + step, length))


def _sieve_by_no_peg(masks: Masks, most: Array, questions: Questions, chosen: Array) -> Array:
    """Discards a bag if the secrets with none of its colors are a large part. It returns [set or bag, pair]."""
    holds = masks.more_than[:, :, 0, :]  # [word, set, color]
    bags = questions.bags.take(chosen, axis=1)
    holds_either = holds[:, :, :, None] | holds[:, :, None, :]  # [word, set, color, color]
    holds_some = reduce(
        np.bitwise_or, (_of_two(holds_either, bags[slot : slot + 2]) for slot in range(0, len(bags), 2))
    )
    hold_none = size(masks.whole)[:, None] - size(holds_some)  # [set, bag]
    owner, bag = np.divmod(np.flatnonzero(hold_none <= most[:, None]), len(chosen))
    return np.stack([owner, chosen[bag]])


def _of_two(masks: Array, colors: Array) -> Array:
    """[word, set, bag]: the masks of the first and the last of some colors of each bag, which may be the same."""
    words, sets, width, _ = masks.shape
    chosen: Array = masks.reshape(words, sets, -1).take(colors[0] * width + colors[-1], axis=2)
    return chosen


def _sieve_by_totals(masks: Masks, most: Array, questions: Questions, owner: Array, bag: Array) -> Pairs:
    """Discards a pair if more secrets give its bag some total than small parts with that total can hold."""
    colors = questions.bags.take(bag, axis=1)  # [slot, pair]
    words, *shape = masks.more_than.shape
    columns = np.ravel_multi_index((owner, questions.earlier.take(bag, axis=1), colors), shape)  # [slot, pair]
    earning = [masks.more_than.reshape(words, -1).take(column, axis=1) for column in columns]  # [slot][word, pair]
    pairs = Pairs(owner, colors, most[owner], in_exactly(masks.whole.take(owner, axis=1), earning))
    fits = np.ones(len(owner), bool)
    for total in range(1, questions.rules.pegs):  # not the full total, which the win shares
        fits &= size(pairs.by_total[total]) <= pairs.most * len(questions.rules.possible_blacks(total))
    return pairs.only(np.flatnonzero(fits))


def _sieve_by_no_black(masks: Masks, pairs: Pairs, questions: Questions) -> tuple[Pairs, Array]:
    """Puts each bag in every order, and discards a question if one white peg, or two, is a large part.

    Those are the largest parts as a rule. It returns a pair for each question that is left, and the questions.
    """
    black = [  # [peg][word, order, pair]
        _at(masks, peg, pairs.owner, pairs.bag).take(slots, axis=1) for peg, slots in enumerate(questions.orders)
    ]
    no_black = ~reduce(np.bitwise_or, black)
    fits = np.ones(no_black.shape[1:], bool)  # [order, pair]
    for with_total in pairs.by_total[1:3]:
        fits &= size(no_black & with_total[:, None, :]) <= pairs.most
    order, pair = np.divmod(np.flatnonzero(fits), len(pairs.owner))
    return pairs.only(pair), pairs.bag[questions.orders.take(order, axis=1), pair]


def _has_only_small_parts(masks: Masks, pairs: Pairs, asks: Array, rules: Rules) -> Array:
    """[pair]: whether every part of its question is small."""
    black = [_at(masks, peg, pairs.owner, colors) for peg, colors in enumerate(asks)]
    by_black = in_exactly(masks.whole.take(pairs.owner, axis=1), black)
    fits = np.ones(len(pairs.owner), bool)
    for total, with_total in enumerate(pairs.by_total):
        for blacks in rules.possible_blacks(total):
            fits &= size(with_total & by_black[blacks]) <= pairs.most
    return fits


def _at(masks: Masks, peg: int, owner: Array, colors: Array) -> Array:
    """[word, ..., pair]: the secrets of each pair's set that have the given color on this peg."""
    words, _, width = masks.at[peg].shape
    chosen: Array = masks.at[peg].reshape(words, -1).take(owner * width + colors, axis=1)
    return chosen
