"""Keeps track of the questions that a refutation has yet to answer. One lost set closes many."""

from typing import NamedTuple

import numpy as np

from generator.worst_case.codes import Array, Questions, color_at, pegs_of, rare_colors, split, without
from generator.worst_case.endgame import is_plainly_lost
from generator.worst_case.survey import count_marks, group_rows, question_rows, tabulate
from generator.worst_case.symmetry import relabelled
from grammar.arrays.compiled import ZERO, compiled, inner, mix

# `cite_leaves` comes back to Python after so many, a fraction of a second, so that signals are seen.
SLICE = 256
# A prime above the size of any set. Steps of it come to each secret once, and put unlike ones in the first word.
STRIDE = 1_000_003
BAGS = 1 << 15  # a power of two, well above the number of groups
CLOSED = 0  # no question has this code


class Orbits(NamedTuple):
    """The candidates of a position, up to its symmetries. Orbit 0 stands for all other questions."""

    colors: int
    numbers: Array  # [a question's colors, read as digits]: its orbit
    firsts: Array  # [orbit]: its most promising question, or CLOSED; the most promising orbit first
    groups: Array  # all that hold a candidate or an image of one, and a few others


@inner
def _digits(pegs: int, code: int, colors: int) -> int:
    number = 0
    for peg in range(pegs):
        number = number * (colors + 1) + color_at(pegs, code, peg)
    return number


@inner
def _bag(pegs: int, code: int, tags: Array) -> int:
    """A number that all arrangements of a question share. Other questions seldom have it."""
    total = 0
    for peg in range(pegs):
        total += tags[color_at(pegs, code, peg)]
    return total & (BAGS - 1)


@compiled
def orbits_of(questions: Questions, candidates: Array, moves: Array, names: Array) -> Orbits:
    """Gathers all images of the candidates under the generators."""
    pegs, colors = pegs_of(questions), names.shape[1] - 1
    numbers, waiting = np.zeros((colors + 1) ** pegs, np.int32), np.empty((colors + 1) ** pegs, np.int64)
    firsts, orbit = np.zeros(len(candidates) + 1, np.int64), 0
    tags, has_member = np.empty(colors + 1, np.int64), np.zeros(BAGS, np.bool_)
    for color in range(colors + 1):
        tags[color] = mix(mix(color + 1))
    for candidate in candidates:
        if numbers[_digits(pegs, candidate, colors)]:
            continue
        orbit += 1
        numbers[_digits(pegs, candidate, colors)] = orbit
        firsts[orbit], waiting[0], count = candidate, candidate, 1
        while count:
            count -= 1
            member = waiting[count]
            has_member[_bag(pegs, member, tags)] = True
            for generator in range(len(moves)):
                image = relabelled(member, moves[generator], names[generator])
                if not numbers[_digits(pegs, image, colors)]:
                    numbers[_digits(pegs, image, colors)] = orbit
                    waiting[count] = image
                    count += 1
    groups, count = np.empty(questions.within[colors], np.int64), 0
    for group in range(len(groups)):
        groups[count] = group
        count += has_member[_bag(pegs, questions.codes[questions.starts[group]], tags)]
    return Orbits(colors, numbers, firsts[: orbit + 1], groups[:count])


@inner
def _marks_alike(pegs: int, table: Array, rows: Array, full: Array, exactly: Array) -> bool:
    """Whether these rows of the table mark every secret equally often."""
    count_marks(pegs, table, rows, full, exactly)
    often, alike = 0, True
    while not exactly[often, 0]:
        often += 1
    for word in range(len(full)):
        alike &= exactly[often, word] == full[word]
    return alike


@compiled
def covered(questions: Questions, orbits: Orbits, lost: Array) -> Array:
    """The open orbits with a question that keeps the lost secrets together, each once.

    Such a question gets the same number of pegs from each, which depends on its group alone, and of black ones.
    """
    pegs, colors, starts, numbers = pegs_of(questions), questions.colors, questions.starts, orbits.numbers
    mixed = np.empty(len(lost), np.int64)
    for i in range(len(lost)):
        mixed[i] = lost[i * STRIDE % len(lost)]
    at, over, full, _ = tabulate(questions, mixed, orbits.colors, np.ones(pegs + 1))
    rows, exactly = np.empty(pegs, np.uint64), np.empty((pegs + 1, len(full)), np.int64)
    found, count, is_open = np.empty(len(orbits.firsts), np.int64), 0, orbits.firsts != CLOSED
    for group in orbits.groups:
        group_rows(pegs, colors, starts[group], rows)
        odd = 0  # the parity in one word rules out nearly every group
        for peg in range(pegs):
            odd ^= over[rows[peg], 0]
        if (odd != 0 and odd != full[0]) or not _marks_alike(pegs, over, rows, full, exactly):
            continue
        for question in range(starts[group], starts[group + 1]):
            number = numbers[_digits(pegs, questions.codes[question], orbits.colors)]
            if is_open[number]:
                question_rows(pegs, colors, question, rows)
                if _marks_alike(pegs, at, rows, full, exactly):
                    found[count], is_open[number] = number, False
                    count += 1
    return found[:count]


@compiled
def close(questions: Questions, orbits: Orbits, lost: Array, orbit: int) -> int:
    """Closes the orbits that the lost secrets cover, and gives the next that is open."""
    for number in covered(questions, orbits, lost):
        orbits.firsts[number] = CLOSED
    while orbit < len(orbits.firsts) and orbits.firsts[orbit] == CLOSED:
        orbit += 1
    return orbit


@compiled
def _best_leaf(
    questions: Questions, secrets: Array, palette: int, left: int, least: int, orbits: Orbits, question: int
) -> tuple[int, int, Array]:
    """Of the parts of a question, less some rare colors, the plainly lost one that covers the most orbits.

    Gives its answer, the bits of the dropped colors, and its secrets, which are none if there is no such set.
    A light part can be the best: that of no pegs covers every arrangement of the question.
    """
    pegs = pegs_of(questions)
    ordered, parts = split(pegs, secrets, question, np.ones(pegs + 1))
    best, most = (ZERO, ZERO, secrets[:0]), 0
    for i in range(len(parts)):
        part = ordered[parts[i, 1] : parts[i, 2]]
        if len(part) < least:
            break
        # The smaller a set, the more it covers. So the first that is lost is the best of its part.
        for dropped in rare_colors(pegs, part, least)[::-1]:
            core = without(pegs, part, dropped)
            count = len(covered(questions, orbits, core))
            if count <= most:
                break
            if is_plainly_lost(questions, core, palette, left - 1):
                best, most = (parts[i, 0], dropped, core), count
                break
    return best


@compiled
def cite_leaves(
    questions: Questions, secrets: Array, palette: int, left: int, least: int, orbits: Orbits, orbit: int
) -> tuple[Array, int]:
    """Closes orbits from this one on, for as long as each has a part that is plainly lost.

    Gives [leaf]: the fields of its citation, and the next open orbit. A leaf keeps `least` secrets or more.
    """
    leaves, count = np.ones((SLICE, 4), np.int64), 0
    while orbit < len(orbits.firsts) and count < SLICE:
        question = orbits.firsts[orbit]
        answer, dropped, lost = _best_leaf(questions, secrets, palette, left, least, orbits, question)
        if len(lost) == 0:
            break
        leaves[count, 0], leaves[count, 1], leaves[count, 2] = question, answer, dropped
        count += 1
        orbit = close(questions, orbits, lost, orbit)
    return leaves[:count], orbit
