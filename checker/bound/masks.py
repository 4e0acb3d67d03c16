"""Holds many sets of secrets as rows of bits, so that one operation on arrays treats them all.

A *mask* is a subset of one set: 64-bit words along the first axis, with a bit for each secret.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from checker.bound.limits import Cost
from checker.bound.rules import STAR, Array, unpacked
from checker.budget import Budget

WORDS_AT_ONCE = 1 << 10  # over all the sets of one `Masks`


@dataclass(frozen=True)
class Masks:
    """Some sets. The last color stands for the dot: no secret has it, so its masks are empty."""

    at: Array  # [peg, word, set, color]: the secrets with that color on that peg

    @property
    def live(self) -> int:
        return int(self.at.shape[3]) - 1

    @cached_property
    def whole(self) -> Array:
        """[word, set]"""
        secrets: Array = np.bitwise_or.reduce(self.at[0], axis=2)
        return secrets

    @cached_property
    def more_than(self) -> Array:
        """[word, set, k, color]: the secrets with more than k copies of that color."""
        return np.stack(in_more_than(list(self.at)), axis=2)

    def on_peg(self, peg: int, owner: Array, colors: Array) -> Array:
        """[word, ..., pair]: the secrets of each pair's set that have the given color on this peg."""
        words, _, width = self.at[peg].shape
        chosen: Array = self.at[peg].reshape(words, -1).take(owner * width + colors, axis=1)
        return chosen

    def earning(self, owner: Array, colors: Array, earlier: Array) -> list[Array]:
        """[slot][word, pair]: the secrets in which a slot earns a black or a white peg.

        They have more copies of its color than the question has in earlier slots.
        """
        words, _, pegs, width = self.more_than.shape
        columns = (owner * pegs + earlier) * width + colors  # [slot, pair]
        return [self.more_than.reshape(words, -1).take(column, axis=1) for column in columns]

    def by_live_colors(self, chosen: Array) -> Iterator[tuple[Array, "Masks"]]:
        """Lemma B2: the chosen sets, each with its live colors renamed 0 to u - 1, and those of one u together."""
        is_dead = np.bitwise_or.reduce(self.more_than[:, chosen, 0, :], axis=0) == 0  # [chosen, color]
        old_colors = np.argsort(is_dead, axis=1, kind="stable")  # the live ones first
        counts = np.count_nonzero(~is_dead, axis=1)
        for live in np.unique(counts).tolist():
            sets, colors = chosen[counts == live], old_colors[counts == live, : live + 1]
            yield sets, Masks(np.ascontiguousarray(self.at[:, :, sets[:, None], colors]))


@dataclass(frozen=True)
class Sets:
    """Some sets, one after another. None is empty."""

    secrets: Array  # packed
    sizes: Array  # [set]

    def masks(self, pegs: int, live: int, budget: Budget) -> Iterator[tuple[Array, Masks]]:
        """Each set once, by its index, with others of as many words. Their colors must be below `live`."""
        starts, lengths = np.cumsum(self.sizes) - self.sizes, (self.sizes + 63) // 64
        for words in np.unique(lengths).tolist():
            alike = np.flatnonzero(lengths == words)
            # The secrets are dealt to the words in turn, so that the first word is an even sample.
            places = np.arange(64 * words).reshape(64, words).T  # [word, bit]: a secret's number in its set
            for some in pieces(len(alike), WORDS_AT_ONCE // words):
                chosen = alike[some]
                budget.pay(Cost.MASKS, words * len(chosen))
                numbers = self.secrets.take(starts[chosen, None] + places[:, None, :], mode="clip")
                codes = unpacked(numbers.ravel(), pegs).reshape(pegs, *numbers.shape)  # [peg, word, set, bit]
                # Past the end of a set stand stars, which have no color. So their bits are 0 in every mask.
                codes[:, places[:, None, :] >= self.sizes[chosen, None]] = STAR
                at = [np.packbits(codes == color).view(np.uint64) for color in range(live + 1)]
                yield chosen, Masks(np.stack(at, axis=1).reshape(pegs, words, len(chosen), live + 1))


def pieces(length: int, most: int) -> Iterator[Array]:
    """The indices below `length`, at most `most` at a time, and at least one."""
    step = max(most, 1)
    for start in range(0, length, step):
        yield np.arange(start, min(start + step, length))


def size(mask: Array) -> Array:
    """In the narrowest type that can count all the bits of a mask."""
    sizes: Array = np.add.reduce(np.bitwise_count(mask), axis=0, dtype=np.min_scalar_type(64 * len(mask)))
    return sizes


def in_more_than(masks: Sequence[Array]) -> list[Array]:
    """[k]: the secrets that are in more than k of the masks."""
    more_than = [masks[0]]
    for mask in masks[1:]:
        more_than.append(more_than[-1] & mask)
        for k in range(len(more_than) - 2, 0, -1):
            more_than[k] = more_than[k] | (more_than[k - 1] & mask)
        more_than[0] = more_than[0] | mask
    return more_than


def in_exactly(whole: Array, masks: Sequence[Array]) -> list[Array]:
    """[k]: the secrets of `whole` that are in exactly k of the masks, each of which is a subset of it."""
    at_least = [whole, *in_more_than(masks)]
    return [at_least[k] ^ at_least[k + 1] for k in range(len(masks))] + [at_least[-1]]
