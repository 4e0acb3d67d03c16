"""The paper's first subprocedure at full speed: splits a batch of patterns by all their questions.

Each child is reduced to a form by color refinement. Equal forms are isomorphic, so that only the few
distinct forms need nauty.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, cast

import numpy as np
from numpy.typing import NDArray

from generator.rules.game import Game
from generator.rules.patterns import STAR, Pattern
from generator.rules.questions import Questions
from grammar.arrays.compiled import compiled
from grammar.arrays.interpreted import MOST_PEGS, runner

Cells = NDArray[np.uint8]
Indices = NDArray[np.int64]
Hashes = NDArray[np.uint64]

# Numba keeps the width of an integer, and mypy does not take a NumPy integer for an int.
wide = cast(Callable[[Any], int], np.int64)

NOTHING = -1
ROUNDS = 2


@dataclass(frozen=True)
class Splits:
    """The children of consecutive questions. A child that is a small star-free set has no form, only a cost."""

    children: NDArray[np.int32]  # [question, answer]: the child's form, or NOTHING
    costs: NDArray[np.int32]  # [question]: the sum (or the maximum) of the costs of the small sets
    forms: list[bytes]  # in the order of their first appearance
    first_seen: list[bytes]  # [form]: the first child of that form, in its parent's colors
    rigid: list[bool]  # [form]: refinement told all its pegs and colors apart, so the form is canonical


def split_all(game: Game, worst: bool, patterns: Sequence[Pattern], questions: Sequence[Questions]) -> Splits:
    pegs = game.pegs
    cells = np.concatenate([pattern.array for pattern in patterns])
    clause_ends = np.cumsum([0, *(len(pattern.cells) // pegs for pattern in patterns)])
    question_ends = np.cumsum([0, *map(len, questions)])
    numbers = np.zeros((pegs + 1) ** 2, np.int64)  # [black * (pegs + 1) + black + white]: the answer's number
    for number, (black, white) in enumerate(game.answers):
        numbers[black * (pegs + 2) + white] = number
    extended = np.add.reduceat((pegs + 1) ** (cells == STAR).sum(axis=1), clause_ends[:-1])
    slots = int(question_ends[-1]) * len(game.answers)
    # The children of one question share its clauses, which bounds their size. Untouched pages cost nothing.
    forms, seen = np.empty((2, int(extended @ np.diff(question_ends) + extended.max()), pegs), np.uint8)
    ends, rigid = np.zeros(slots + 2, np.int64), np.empty(slots + 1, np.bool_)
    children = np.full((question_ends[-1], len(game.answers)), NOTHING, np.int32)
    costs = np.zeros(question_ends[-1], np.int32)
    table = np.full(1 << (2 * slots).bit_length(), NOTHING, np.int32)
    count = runner(_split_all, pegs <= MOST_PEGS)(
        cells, clause_ends, np.concatenate(questions), question_ends, extended, numbers, game.repeats, worst,
        children, costs, forms, seen, ends, rigid, table,
    )  # fmt: skip
    cuts = (ends[: count + 1] * pegs).tolist()
    form_bytes, seen_bytes = forms[: ends[count]].tobytes(), seen[: ends[count]].tobytes()
    return Splits(
        children,
        costs,
        [form_bytes[cuts[i] : cuts[i + 1]] for i in range(count)],
        [seen_bytes[cuts[i] : cuts[i + 1]] for i in range(count)],
        rigid[:count].tolist(),
    )


@compiled
def _mix(x: np.uint64) -> np.uint64:
    x = (x ^ (x >> np.uint64(31))) * np.uint64(0x9E3779B97F4A7C15)
    return x ^ (x >> np.uint64(29))


@compiled
def _extend(clauses: Cells, explicit: int, repeats: bool, result: Cells, ends: Indices) -> None:
    """Fills stars with fresh colors in every way. The first `ends[k]` results use only the first k of them."""
    pegs, count = clauses.shape[1], 0
    for fresh in range(pegs + 1):
        for clause in range(len(clauses)):
            ways = 1
            for peg in range(pegs):
                if clauses[clause, peg] == STAR:
                    ways *= fresh + 1
            for way in range(ways):
                rest, highest, used, legal = way, 0, 0, True
                for peg in range(pegs):
                    color = wide(clauses[clause, peg])
                    if color == STAR:
                        digit, rest = rest % (fresh + 1), rest // (fresh + 1)
                        if digit:
                            color, highest = wide(explicit + digit - 1), max(highest, digit)
                            legal = legal and (repeats or not used >> digit & 1)
                            used |= 1 << digit
                    result[count, peg] = color
                if legal and highest == fresh:
                    count += 1
        ends[fresh] = count


@compiled
def _answers(asked: Cells, row: int, marks: Cells, count: int, result: Cells) -> None:
    """The answers of the first `count` clauses to one question, as black * (pegs + 1) + black + white."""
    pegs = asked.shape[1]
    for clause in range(count):
        result[clause] = 0
    for peg in range(pegs):
        color, earlier = asked[row, peg], 0
        for other in range(peg):
            earlier += int(asked[row, other] == color)
        for clause in range(count):
            result[clause] += marks[color, peg, clause] + marks[color, pegs + earlier, clause]


@compiled
def _most_parts(clauses: Cells, members: Indices, size: int) -> int:
    """The most parts into which one of its own secrets splits a star-free set."""
    pegs, most = clauses.shape[1], 0
    for i in range(size):
        parts, given = 0, 0
        for j in range(size):
            black, total, matched = 0, 0, 0
            for peg in range(pegs):
                color = clauses[members[i], peg]
                black += int(color == clauses[members[j], peg])
                for other in range(pegs):
                    if clauses[members[j], other] == color and not matched >> other & 1:
                        matched |= 1 << other
                        total += 1
                        break
            parts += 1 - (given >> (black * (pegs + 1) + total) & 1)
            given |= 1 << (black * (pegs + 1) + total)
        most = max(most, parts)
        if most == size:
            break
    return most


@compiled
def _rank(hashes: Hashes, used: int, ranks: Indices) -> bool:
    """Ranks the hashes whose bit is set in `used`, ties by index. Tells whether there was no tie."""
    distinct = True
    for i in range(len(ranks) - 1):
        if used >> i & 1:
            rank = 0
            for j in range(len(ranks) - 1):
                if used >> j == 0:
                    break
                if used >> j & 1:
                    tie = j < i and hashes[j] == hashes[i]
                    rank += int(tie or hashes[j] < hashes[i])
                    distinct = distinct and not tie
            ranks[i] = rank
    return distinct


@compiled
def _refine(child: Cells, form: Cells, hashes: Hashes, ranks: Indices, codes: Indices) -> bool:
    """Writes the child with its pegs and colors sorted by their hashes. Tells whether these all differ."""
    size, pegs = child.shape
    used = 0
    for i in range(STAR + 1):
        hashes[0, i] = hashes[1, i] = hashes[2, i] = hashes[3, i] = 1  # colors, pegs, and the next round's
    # From row 4 on: how often each color stands on each peg, which refinement alone would not see.
    for clause in range(size):
        for peg in range(pegs):
            hashes[4 + peg, child[clause, peg]] = 0
    for clause in range(size):
        for peg in range(pegs):
            hashes[4 + peg, child[clause, peg]] += np.uint64(1 << 40)
    for _ in range(ROUNDS):
        hashes[0, STAR] = 0
        for clause in range(size):
            whole = np.uint64(7)
            for peg in range(pegs):
                color = child[clause, peg]
                whole += _mix(hashes[0, color] + np.uint64(3) * hashes[1, peg] + hashes[4 + peg, color])
            for peg in range(pegs):
                color = child[clause, peg]
                used |= 1 << wide(color)
                hashes[2, color] += _mix(whole + hashes[1, peg] + hashes[4 + peg, color])
                hashes[3, peg] += _mix(whole ^ hashes[0, color] + hashes[4 + peg, color])
        for i in range(STAR + 1):
            hashes[0, i], hashes[1, i] = hashes[2, i], hashes[3, i]
    ranks[0, STAR] = STAR
    distinct_colors = _rank(hashes[0], used & ((1 << STAR) - 1), ranks[0])
    distinct_pegs = _rank(hashes[1], (1 << pegs) - 1, ranks[1])
    for clause in range(size):
        code = 0
        for peg in range(pegs):
            code |= ranks[0, child[clause, peg]] << (8 * (pegs - 1 - ranks[1, peg]))
        place = clause
        while place > 0 and codes[place - 1] > code:
            codes[place] = codes[place - 1]
            place -= 1
        codes[place] = code
    for clause in range(size):
        for peg in range(pegs):
            form[clause, peg] = codes[clause] >> (8 * (pegs - 1 - peg)) & 255
    return distinct_colors and distinct_pegs


@compiled
def _find_form(forms: Cells, ends: Indices, table: NDArray[np.int32], new: int) -> int:
    """The first form that equals form `new`. It enters the hash table if that is itself."""
    size, digest = ends[new + 1] - ends[new], np.uint64(0)
    for clause in range(ends[new], ends[new + 1]):
        for peg in range(forms.shape[1]):
            digest = digest * np.uint64(1099511628211) + forms[clause, peg] + np.uint64(1)
    slot = wide(_mix(digest) >> np.uint64(1)) & (len(table) - 1)
    while table[slot] != NOTHING:
        old = table[slot]
        same = ends[old + 1] - ends[old] == size
        for clause in range(size if same else 0):
            for peg in range(forms.shape[1]):
                same &= forms[ends[old] + clause, peg] == forms[ends[new] + clause, peg]
        if same:
            return int(old)
        slot = (slot + 1) & (len(table) - 1)
    table[slot] = new
    return new


@compiled
def _split_all(
    cells: Cells, clause_ends: Indices, asked: Cells, question_ends: Indices, extended: Indices,
    numbers: Indices, repeats: bool, worst: bool, children: NDArray[np.int32], costs: NDArray[np.int32],
    forms: Cells, seen: Cells, ends: Indices, rigid: NDArray[np.bool_], table: NDArray[np.int32],
) -> int:  # fmt: skip
    pegs, answers, count = cells.shape[1], children.shape[1], wide(0)
    hashes, ranks = np.empty((4 + pegs, STAR + 1), np.uint64), np.empty((2, STAR + 1), np.int64)
    sizes, stars, prefix = np.empty(answers, np.int64), np.empty(answers, np.int64), np.empty(pegs + 1, np.int64)
    for pattern in range(len(extended)):
        explicit, room = wide(0), extended[pattern] + 1
        for clause in range(clause_ends[pattern], clause_ends[pattern + 1]):
            for peg in range(pegs):
                if cells[clause, peg] != STAR:
                    explicit = max(explicit, wide(cells[clause, peg]) + 1)
        clauses = np.empty((room, pegs), np.uint8)
        _extend(cells[clause_ends[pattern] : clause_ends[pattern + 1]], explicit, repeats, clauses, prefix)
        # [color, peg, clause]: a black peg's weight if the color stands there.
        # [color, pegs + k, clause]: 1 if the color stands more than k times.
        marks, starred = np.zeros((STAR + 1, 2 * pegs, room), np.uint8), np.zeros(room, np.int64)
        for clause in range(prefix[pegs]):
            for peg in range(pegs):
                color, row = clauses[clause, peg], pegs
                if color == STAR:
                    starred[clause] = 1
                    continue
                while marks[color, row, clause]:
                    row += 1
                marks[color, peg, clause], marks[color, row, clause] = pegs + 1, 1
        # A child is a set of extended clauses, as bits. `known` finds those met before in this pattern.
        words, most = (room + 63) // 64, (question_ends[pattern + 1] - question_ends[pattern]) * answers
        slots = 16
        while slots <= most:
            slots *= 2
        known, met = np.zeros(slots, np.int32), 0
        known_bits, known_child = np.empty((most + 1, words), np.uint64), np.empty(most + 1, np.int64)
        bits, given = np.empty((answers, words), np.uint64), np.empty(room, np.uint8)
        members, codes = np.empty(room, np.int64), np.empty(room, np.int64)
        for question in range(question_ends[pattern], question_ends[pattern + 1]):
            fresh = 0
            for peg in range(pegs):
                if asked[question, peg] != STAR:
                    fresh = max(fresh, wide(asked[question, peg]) + 1 - explicit)
            _answers(asked, question, marks, prefix[fresh], given)
            for answer in range(answers):
                sizes[answer] = stars[answer] = 0
                for word in range(words):
                    bits[answer, word] = 0
            for clause in range(prefix[fresh]):
                answer = numbers[given[clause]]
                sizes[answer] += 1
                stars[answer] += starred[clause]
                bits[answer, clause >> 6] |= np.uint64(1) << np.uint64(clause & 63)
            for answer in range(answers - 1):
                size = sizes[answer]
                if size == 0:
                    continue
                if size <= 2 and not stars[answer]:
                    child = -size if worst else 1 - 2 * size  # a negative child is a cost
                else:
                    digest = np.uint64(0)
                    for word in range(words):
                        digest = _mix(digest + bits[answer, word])
                    slot = wide(digest >> np.uint64(20)) & (slots - 1)
                    while known[slot]:
                        same = True
                        for word in range(words):
                            same &= known_bits[known[slot], word] == bits[answer, word]
                        if same:
                            break
                        slot = (slot + 1) & (slots - 1)
                    if not known[slot]:
                        met += 1
                        known[slot], filled = met, 0
                        for word in range(words):
                            known_bits[met, word] = bits[answer, word]
                        for clause in range(prefix[fresh]):
                            members[filled] = clause
                            filled += int(numbers[given[clause]] == answer)
                        parts = 0 if stars[answer] or size > answers + 1 else _most_parts(clauses, members, size)
                        if parts == size:
                            known_child[met] = -2 if worst else 1 - 2 * size
                        elif parts == size - 1 and parts and not worst:
                            known_child[met] = -2 * size
                        else:
                            low, high = ends[count], ends[count] + size
                            for member in range(size):
                                for peg in range(pegs):
                                    seen[low + member, peg] = clauses[members[member], peg]
                            ends[count + 1] = high
                            rigid[count] = _refine(seen[low:high], forms[low:high], hashes, ranks, codes)
                            known_child[met] = _find_form(forms, ends, table, count)
                            count += known_child[met] == count
                    child = known_child[known[slot]]
                if child >= 0:
                    children[question, answer] = child
                else:
                    costs[question] = max(costs[question], -child) if worst else costs[question] - child
    return int(count)
