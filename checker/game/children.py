"""Section 3 of the proof: what a child is. It ends at once at a known cost, or it is a listed state."""

import numpy as np

from checker.game.catalogue import Catalogue
from checker.game.merging import distinct
from checker.game.rules import Array, Rules

# In place of a state: no secret gives the answer, or the child ends at once. It must never be used as an index.
NO_STATE = -1


def cost_if_told_apart(worst: bool, sizes: Array) -> Array:
    """Lemma G4, first row: star-free sets with a secret that tells all apart. An empty set costs 0."""
    return np.minimum(sizes, 2) if worst else np.maximum(2 * sizes - 1, 0)


def left_together(rules: Rules, sets: Array) -> Array:
    """For star-free sets[set, secret]: the size, less the most answers that one of its own secrets can get.

    It is 0 if a secret tells all apart, and 1 if the best secret leaves only a pair together.
    """
    secrets = np.ascontiguousarray(sets.T, np.intp)  # [secret, set]
    given = rules.answers(secrets[:, None], secrets)  # [asked, secret, set]
    answers = np.bitwise_or.reduce(np.uint64(1) << given, axis=1)  # [asked, set]: a bit for each answer, up to 40
    together: Array = len(secrets) - np.bitwise_count(answers).max(axis=0).astype(np.int16)
    return together


def largest_ending(rules: Rules) -> int:
    """The most secrets that can end at once: one for each reply, the winner, and the second of a pair."""
    return len(rules.replies) + 2


def cost_at_once(rules: Rules, worst: bool, sets: Array) -> Array:
    """Lemma G4, for sets[set, clause]: the cost of each set that ends at once, and 0 for each other."""
    cost = np.zeros(len(sets), np.int16)
    size = sets.shape[1]
    if size <= largest_ending(rules):
        star_free = np.flatnonzero(~rules.blanks.take(sets.T).any(axis=0))
        together = left_together(rules, sets[star_free])
        cost[star_free[together == 0]] = cost_if_told_apart(worst, np.array(size))
        if not worst:
            cost[star_free[together == 1]] = 2 * size
        elif rules.consistent:
            cost[star_free[together == 1]] = 3
    return cost


def identify(catalogue: Catalogue, worst: bool, sets: Array) -> tuple[Array, Array]:
    """For each of sets[set, clause]: its state and 0, or NO_STATE and its cost. Otherwise it raises `Unlisted`."""
    cost = cost_at_once(catalogue.rules, worst, sets)
    state = np.full(len(sets), NO_STATE)
    others = np.flatnonzero(cost == 0)
    if len(others):
        kept, same = distinct(*sets[others].T)
        state[others] = catalogue.find(sets[others[kept]])[same]
    return state, cost
