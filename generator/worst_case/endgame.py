"""Settles most star-free sets at once: those with questions to spare, and those with at most three left."""

import numpy as np

from generator.worst_case.codes import COLORS, Array, Questions, answer, live_colors, pegs_of, renamed, split
from generator.worst_case.survey import FIRST, survey
from generator.worst_case.symmetry import twins
from grammar.arrays.compiled import ZERO, compiled, popcount

# What `glance` gives where it gives no question.
EASY = -1  # always asking the least secret wins
LOST = -2  # the set is too large, or each question leaves a part that is
OPEN = -3  # it takes a search

# How many questions are tried on a set with three left.
TRIES = 4


@compiled
def _is_easy(questions: Questions, secrets: Array, left: int) -> bool:
    """Whether always asking the least secret finds each one in time."""
    pegs, worth = questions.pegs, np.ones(questions.pegs + 1)
    waiting = [(secrets, left)]
    while waiting:
        part, rest = waiting.pop()
        if len(part) > questions.capacities[rest]:
            return False
        if len(part) > rest:
            least = part[0]
            for secret in part:
                least = min(least, secret)
            ordered, parts = split(pegs, part, least, worth)
            for i in range(len(parts) - 1, -1, -1):
                if parts[i, 2] - parts[i, 1] >= rest:
                    waiting.append((ordered[parts[i, 1] : parts[i, 2]], rest - 1))
    return True


@compiled
def _fitting(questions: Questions, secrets: Array, palette: int, left: int, width: int) -> Array:
    """Questions that leave no part too large for `left` - 1. Of `palette` colors, those not in the set are dead."""
    pegs, live = pegs_of(questions), live_colors(questions.pegs, secrets)
    names, back, count = np.zeros(COLORS, np.int64), np.zeros(COLORS, np.int64), 0
    for color in range(1, COLORS):
        if (live >> color) & 1:
            count += 1
            names[color], back[count] = count, color
    packed = np.empty(len(secrets), np.int64)
    for i in range(len(secrets)):
        packed[i] = renamed(pegs, secrets[i], names)
    # Finding twins pays only in the larger sets. Where the secrets are not sorted, some are missed.
    before, cap = twins(pegs, packed) if left > 3 else np.zeros(count + 1, np.int64), questions.capacities[left - 1]
    found, _ = survey(questions, packed, np.ones(pegs + 1), ZERO + 1, palette - count, before, cap, width)
    for i in range(len(found)):
        found[i] = renamed(pegs, found[i], back)
    return found


@compiled
def _separator(questions: Questions, secrets: Array, palette: int) -> int:
    """A question that tells all the secrets apart, or LOST."""
    for question in secrets:
        seen = ZERO
        for secret in secrets:
            seen |= 1 << answer(pegs_of(questions), secret, question)
        if popcount(seen) == len(secrets):
            return int(question)
    found = _fitting(questions, secrets, palette, ZERO + 2, ZERO + FIRST)
    return int(found[0]) if len(found) else LOST


@compiled
def glance(questions: Questions, secrets: Array, palette: int, left: int) -> int:
    """EASY, LOST, OPEN, or a question that wins, each of whose parts a glance wins too."""
    pegs = questions.pegs
    if len(secrets) > questions.capacities[left]:
        return LOST
    if _is_easy(questions, secrets, left):
        return EASY
    if left == 2:
        return _separator(questions, secrets, palette)
    if left > 3:
        return OPEN
    found = _fitting(questions, secrets, palette, left, ZERO + TRIES)
    for question in found:
        ordered, parts = split(pegs, secrets, question, np.ones(pegs + 1))
        for i in range(len(parts)):
            if _separator(questions, ordered[parts[i, 1] : parts[i, 2]], palette) == LOST:
                break
        else:
            return int(question)
    return OPEN if len(found) else LOST


@compiled
def is_plainly_lost(questions: Questions, secrets: Array, palette: int, left: int) -> bool:
    """Whether each question leaves a part that is too large."""
    return len(_fitting(questions, secrets, palette, left, ZERO + FIRST)) == 0
