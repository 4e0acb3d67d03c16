"""Weighs the parts that each question leaves of a set: the loop in which the search spends its time.

A set is a row of bits, one a clause. The number of pegs in an answer depends on the question's multiset of colors
alone, so a whole group of questions is often ruled out at once. Most others fall by their parts with no black peg.
"""

import numpy as np

from generator.worst_case.codes import Array, Questions, color_at, colors_in, pegs_of, stars_in
from grammar.arrays.compiled import ZERO, compiled, inner, popcount

# For `width`, beside a number of best questions.
ALL, FIRST = 0, -1


@compiled
def tabulate(questions: Questions, clauses: Array, colors: int, worth: Array) -> tuple[Array, Array, Array, Array]:
    """Gives each clause a bit. The clauses of one word have the same number of stars, and so one weight.

    at[color * pegs + peg, word] marks those with the color on that peg, over[color * pegs + i, word] those that
    have it more than i times, and full[word] all. The last array is the weight of each bit of a word.
    """
    pegs = pegs_of(questions)
    slots = np.zeros(pegs + 1, np.int64)
    for clause in clauses:
        slots[stars_in(pegs, clause)] += 1
    words = 0
    for stars in range(pegs + 1):
        slots[stars], words = 64 * words, words + (slots[stars] + 63) // 64
    at, over = np.zeros(((colors + 1) * pegs, words), np.int64), np.zeros(((colors + 1) * pegs, words), np.int64)
    full, weights = np.zeros(words, np.int64), np.zeros(words)
    for clause in clauses:
        stars = stars_in(pegs, clause)
        word, bit = slots[stars] >> 6, 1 << (slots[stars] & 63)
        slots[stars] += 1
        full[word] |= bit
        weights[word] = worth[stars]
        for peg in range(pegs):
            row = color_at(pegs, clause, peg) * pegs
            if row:
                at[row + peg, word] |= bit
                while over[row, word] & bit:
                    row += 1
                over[row, word] |= bit
    return at, over, full, weights


@inner
def group_rows(pegs: int, colors: Array, first: int, rows: Array) -> None:
    """The rows of `over` that each earn a peg, for the group that starts with the question `first`."""
    for peg in range(pegs):
        again = peg > 0 and colors[first, peg] == colors[first, peg - 1]
        rows[peg] = np.int64(rows[peg - 1]) + 1 if again else colors[first, peg] * pegs


@inner
def question_rows(pegs: int, colors: Array, question: int, rows: Array) -> None:
    """The rows of `at` that each earn a black peg."""
    for peg in range(pegs):
        rows[peg] = colors[question, peg] * pegs + peg


@inner
def count_marks(pegs: int, table: Array, rows: Array, full: Array, exactly: Array) -> None:
    """Fills exactly[i, word] with the clauses that just i of these rows of the table mark. i is below 16."""
    for word in range(len(full)):
        ones, twos, fours, eights = 0, 0, 0, 0
        for peg in range(pegs):
            carry = table[rows[peg], word]
            ones, carry = ones ^ carry, ones & carry
            twos, carry = twos ^ carry, twos & carry
            fours, eights = fours ^ carry, eights | (fours & carry)
        for i in range(pegs + 1):
            # A set bit of i, less 1, is the word 0, and a clear one is the word of all ones.
            low = (ones ^ ((i & 1) - 1)) & (twos ^ ((i >> 1 & 1) - 1))
            exactly[i, word] = full[word] & low & (fours ^ ((i >> 2 & 1) - 1)) & (eights ^ ((i >> 3) - 1))


@inner
def _weight_outside(pegs: int, table: Array, rows: Array, full: Array, weights: Array) -> float:
    """The weight of the clauses that none of these rows of the table marks."""
    weight = 0.0
    for word in range(len(full)):
        marked = 0
        for peg in range(pegs):
            marked |= table[rows[peg], word]
        weight += weights[word] * popcount(full[word] & ~marked)
    return weight


@inner
def _tabulate_one_black(
    pegs: int, at: Array, colors: Array, first: int, totals: Array, weights: Array, terms: Array
) -> float:
    """Fills terms[color * pegs + peg] for the colors of a group: the weight that gives one peg, black, there.

    Gives a bound on their sum for any arrangement.
    """
    most = 0.0
    for slot in range(pegs):
        largest = 0.0
        for peg in range(pegs):
            row, weight = np.uint64(colors[first, slot] * pegs + peg), 0.0
            for word in range(len(weights)):
                weight += weights[word] * popcount(totals[1, word] & at[row, word])
            terms[row], largest = weight, max(largest, weight)
        most += largest
    return most


@inner
def _in_order(pegs: int, question: int, before: Array, used: int) -> bool:
    """Whether each color comes after the twin `before` it. Those with a bit in `used` count as seen."""
    used |= 1
    for peg in range(pegs):
        color = color_at(pegs, question, peg)
        if not (used >> before[color]) & 1:
            return False
        used |= 1 << color
    return True


@inner
def _keep(found: Array, scores: Array, count: int, width: int, question: int, score: float) -> int:
    """Puts a question among the best `width`, and gives their number. One of an equal score is likely its image."""
    place = count
    while place and scores[place - 1] > score:
        place -= 1
    if place and scores[place - 1] == score:
        return count
    for i in range(count, place, -1):
        found[i], scores[i] = found[i - 1], scores[i - 1]
    found[place], scores[place] = question, score
    return min(count + 1, width)


@compiled
def survey(
    questions: Questions,
    clauses: Array,
    worth: Array,
    highest: int,
    dead: int,
    before: Array,
    cap: float,
    width: int,
) -> tuple[Array, Array]:
    """The questions that split a set and leave no part heavier than `cap`, and their scores.

    A score is the sum of the cubes of the parts' weights. `width` is ALL, FIRST, or how many of the best to give.
    before[color] is the twin that must be asked ahead of it, or 0, and its length sets the colors.
    A question must name a color of at least `highest`. Where weights are 1, all but the scores is exact.
    """
    pegs, colors, starts = pegs_of(questions), questions.colors, questions.starts
    at, over, full, weights = tabulate(questions, clauses, len(before) - 1, worth)
    words, last = len(full), questions.within[len(before) - 1]
    room = starts[last] if width == ALL else abs(width) + 1
    found, scores, count = np.empty(room, np.int64), np.empty(room), ZERO
    # [number of pegs, word]. Two spare rows let games of one peg read the rows 1 and 2.
    totals, blacks = np.zeros((pegs + 3, words), np.int64), np.zeros((pegs + 3, words), np.int64)
    shares, rows = np.zeros(pegs + 3), np.empty(pegs, np.uint64)
    terms = np.zeros(len(at))
    dots = (pegs if dead else 0) if questions.repeats else dead
    twins, worst = False, np.inf
    for color in range(len(before)):
        twins |= before[color] != 0

    for group in range(questions.within[highest - 1], last):
        first = starts[group]
        code = questions.codes[first]
        if dots < pegs and colors[first, dots] == 0:
            continue
        if twins and not _in_order(pegs, code, before, colors_in(pegs, code)):
            continue
        group_rows(pegs, colors, first, rows)
        if words > 2 and _weight_outside(pegs, over, rows, full, weights) > cap:
            continue
        count_marks(pegs, over, rows, full, totals)
        # The clauses that give t pegs fall into at most t + 1 parts, at best of equal weight.
        others, heavy = 0.0, False
        for total in range(pegs + 1):
            share = 0.0
            for word in range(words):
                share += weights[word] * popcount(totals[total, word])
            shares[total] = share
            heavy |= share > (total + 1) * cap
            if total != 1 and total != 2:
                others += share * share * share / ((total + 1) * (total + 1))
        one, two = shares[1], shares[2]
        if heavy or others + one * one * one / 4 + two * two * two / 9 > worst:
            continue
        # A clause that gives one peg has at most one black, so the weight of that part is a sum over the pegs.
        # With many words and many arrangements, the terms are worth a table.
        tabled = words > 2 and starts[group + 1] - first > pegs
        if tabled and one - _tabulate_one_black(pegs, at, colors, first, totals, weights, terms) > cap:
            continue

        for question in range(first, starts[group + 1]):
            if tabled:
                one_black = 0.0
                for peg in range(pegs):
                    one_black += terms[np.uint64(colors[question, peg] * pegs + peg)]
                if max(one_black, one - one_black) > cap:
                    continue
            if twins and not _in_order(pegs, questions.codes[question], before, ZERO):
                continue
            one_white, two_white = 0.0, 0.0
            for word in range(words):
                black = 0
                for peg in range(pegs):
                    black |= at[np.uint64(colors[question, peg] * pegs + peg), word]
                one_white += weights[word] * popcount(totals[1, word] & ~black)
                two_white += weights[word] * popcount(totals[2, word] & ~black)
            one_black, two_others = one - one_white, two - two_white
            if max(max(one_white, one_black), max(two_white, two_others / 2)) > cap:
                continue
            if others + one_white**3 + one_black**3 + two_white**3 + two_others**3 / 4 > worst:
                continue

            question_rows(pegs, colors, question, rows)
            count_marks(pegs, at, rows, full, blacks)
            score, heaviest, parts = 0.0, 0.0, 0
            for total in range(pegs + 1):
                for black in range(total + 1):
                    weight = 0.0
                    for word in range(words):
                        weight += weights[word] * popcount(totals[total, word] & blacks[black, word])
                    score, heaviest, parts = score + weight**3, max(heaviest, weight), parts + (weight > 0)
            if heaviest > cap or parts < 2 or score >= worst:
                continue
            if width > 0:
                count = _keep(found, scores, count, width, questions.codes[question], score)
                worst = scores[count - 1] if count == width else np.inf
            else:
                found[count], scores[count] = questions.codes[question], score
                count += 1
                if width == FIRST:
                    return found[:count], scores[:count]
    return found[:count], scores[:count]
