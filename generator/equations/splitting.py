"""The paper's first subprocedure at full speed: splits a batch of patterns by all their questions.

Each child is reduced to a form by color refinement. Equal forms are isomorphic, so that only the few
distinct forms need nauty.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, cast

import numpy as np
from numpy.typing import NDArray

from generator.rules import answers
from generator.rules.game import Game
from generator.rules.patterns import STAR, Pattern
from generator.rules.questions import Questions
from generator.rules.refinement import refine
from grammar.arrays.compiled import compiled, inner
from grammar.arrays.interpreted import MOST_PEGS, runner

Cells = NDArray[np.uint8]
Indices = NDArray[np.int64]
Table = NDArray[np.int32]

# Numba keeps the width of an integer, and mypy does not take a NumPy integer for an int.
wide = cast(Callable[[Any], int], np.int64)

NOTHING = -1
ROUNDS = 2
# For the rules, a clause is also a code: so many bits a peg, with 0 for the star and c + 1 for the color c.
BITS = 5


@dataclass(frozen=True)
class Splits:
    """The children of consecutive questions. A child that is a small star-free set has no form, only a cost."""

    children: NDArray[np.int32]  # [question, answer]: the child's form, or NOTHING
    costs: NDArray[np.int32]  # [question]: the sum (or the maximum) of the costs of the small sets
    forms: list[bytes]  # in the order of their first appearance
    first_seen: list[bytes]  # [form]: the first child of that form, in its parent's colors
    rigid: list[bool]  # [form]: refinement told all its pegs and colors apart, so the form is canonical


class _Work(NamedTuple):
    """Patterns and their questions. An array of ends begins with 0."""

    cells: Cells  # [clause, peg]
    clause_ends: Indices  # [pattern + 1]
    asked: Cells  # [question, peg]
    question_ends: Indices  # [pattern + 1]
    extended: Indices  # [pattern]: the most clauses that it has once its stars are filled
    repeats: bool
    worst: bool
    consistent: bool


class _Forms(NamedTuple):
    """The distinct forms so far, and room for one more."""

    found: Indices  # [0]: how many
    ends: Indices  # [form + 1]: into the next two
    cells: Cells  # [clause, peg]
    seen: Cells  # [clause, peg]: the first child of the form
    rigid: NDArray[np.bool_]  # [form]
    table: NDArray[np.int32]  # [slot]: a form, or NOTHING


def split_all(game: Game, worst: bool, patterns: Sequence[Pattern], questions: Sequence[Questions]) -> Splits:
    pegs = game.pegs
    cells = np.concatenate([pattern.array for pattern in patterns])
    clause_ends = np.cumsum([0, *(len(pattern.cells) // pegs for pattern in patterns)])
    question_ends = np.cumsum([0, *map(len, questions)])
    extended = np.add.reduceat((pegs + 1) ** (cells == STAR).sum(axis=1), clause_ends[:-1])
    asked = np.concatenate(questions)
    work = _Work(cells, clause_ends, asked, question_ends, extended, game.repeats, worst, game.consistent)
    slots = int(question_ends[-1]) * len(game.answers)
    # The children of one question share its clauses, which bounds their size. Untouched pages cost nothing.
    form_cells, seen = np.empty((2, int(extended @ np.diff(question_ends) + extended.max()), pegs), np.uint8)
    ends, rigid = np.zeros(slots + 2, np.int64), np.empty(slots + 1, np.bool_)
    table = np.full(1 << (2 * slots).bit_length(), NOTHING, np.int32)
    forms = _Forms(np.zeros(1, np.int64), ends, form_cells, seen, rigid, table)
    children = np.full((question_ends[-1], len(game.answers)), NOTHING, np.int32)
    costs = np.zeros(question_ends[-1], np.int32)
    for pattern in range(len(patterns)):
        runner(_split, pegs <= MOST_PEGS)(work, pattern, patterns[pattern].colors, forms, children, costs)
    count = forms.found[0]
    cuts = (ends[: count + 1] * pegs).tolist()
    form_bytes, seen_bytes = form_cells[: ends[count]].tobytes(), seen[: ends[count]].tobytes()
    return Splits(
        children,
        costs,
        [form_bytes[cuts[i] : cuts[i + 1]] for i in range(count)],
        [seen_bytes[cuts[i] : cuts[i + 1]] for i in range(count)],
        rigid[:count].tolist(),
    )


@inner
def _mix(x: np.uint64) -> np.uint64:
    x = (x ^ (x >> np.uint64(31))) * np.uint64(0x9E3779B97F4A7C15)
    return x ^ (x >> np.uint64(29))


@compiled
def extend(clauses: Cells, explicit: int, repeats: bool, result: Cells, ends: Indices) -> None:
    """Fills stars with fresh colors in every way. The first `ends[k]` results use only the first k of them."""
    pegs, count = clauses.shape[1], 0
    for fresh in range(len(ends)):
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


@inner
def _rank(numbers: Indices, ranks: Indices) -> bool:
    """Ranks the numbers that are not 0, ties by index. Tells whether there was no tie."""
    distinct = True
    for i in range(len(numbers)):
        ranks[i] = 0
        for j in range(len(numbers) if numbers[i] else 0):
            tie = j < i and numbers[j] == numbers[i]
            ranks[i] += int(tie or 0 < numbers[j] < numbers[i])
            distinct = distinct and not tie
    return distinct


@inner
def _write_form(codes: Indices, form: Cells, numbers: Indices, work: Indices) -> bool:
    """Writes the child with its pegs and colors sorted by refinement. Tells whether that told them all apart.

    It overwrites the codes. The rows of `numbers` are for the colors, the pegs, and the ranks of both.
    """
    size, pegs = form.shape
    of_color, of_peg, color_ranks, peg_ranks = numbers[0], numbers[1, :pegs], numbers[2], numbers[3]
    for i in range(len(of_color)):
        numbers[0, i] = numbers[1, i] = 0
    of_color[0] = 1
    for _ in range(ROUNDS):
        refine(codes, BITS, of_color, of_peg, work)
    of_color[0] = 0  # the star has no rank
    distinct = _rank(of_color, color_ranks) & _rank(of_peg, peg_ranks)
    color_ranks[0] = STAR
    for clause in range(size):
        code = 0
        for peg in range(pegs):
            color = codes[clause] >> BITS * (pegs - 1 - peg) & STAR
            code |= color_ranks[color] << BITS * (pegs - 1 - peg_ranks[peg])
        place = clause
        while place > 0 and codes[place - 1] > code:
            codes[place] = codes[place - 1]
            place -= 1
        codes[place] = code
    for clause in range(size):
        for peg in range(pegs):
            form[clause, peg] = codes[clause] >> BITS * (pegs - 1 - peg) & STAR
    return distinct


@inner
def _find_form(forms: _Forms) -> int:
    """The first form that equals the one after the last. That is counted in if it is new."""
    cells, ends, table, new = forms.cells, forms.ends, forms.table, forms.found[0]
    size, digest = ends[new + 1] - ends[new], np.uint64(0)
    for clause in range(ends[new], ends[new + 1]):
        for peg in range(cells.shape[1]):
            digest = digest * np.uint64(1099511628211) + cells[clause, peg] + np.uint64(1)
    slot = wide(_mix(digest) >> np.uint64(1)) & (len(table) - 1)
    while table[slot] != NOTHING:
        old = table[slot]
        same = ends[old + 1] - ends[old] == size
        for clause in range(size if same else 0):
            for peg in range(cells.shape[1]):
                same &= cells[ends[old] + clause, peg] == cells[ends[new] + clause, peg]
        if same:
            return wide(old)
        slot = (slot + 1) & (len(table) - 1)
    table[slot] = new
    forms.found[0] += 1
    return wide(new)


@inner
def _form_of(codes: Indices, forms: _Forms, numbers: Indices, work: Indices) -> int:
    new, pegs = forms.found[0], forms.cells.shape[1]
    low = forms.ends[new]
    forms.ends[new + 1] = high = low + len(codes)
    for clause in range(len(codes)):
        for peg in range(pegs):
            forms.seen[low + clause, peg] = (codes[clause] >> BITS * (pegs - 1 - peg)) - 1 & STAR
    forms.rigid[new] = _write_form(codes, forms.cells[low:high], numbers, work)
    return _find_form(forms)


@inner
def cost_at_once(size: int, parts: int, worst: bool, consistent: bool) -> int:
    """That of a star-free set which one of its secrets splits into so many parts. It is 0 if it needs a search."""
    if parts == size:
        return min(size, 2) if worst else 2 * size - 1
    if parts != size - 1:
        return 0
    if worst:  # in free play, a question that is no secret may tell all apart
        return 3 if consistent else 0
    return 2 * size


@compiled
def _split(work: _Work, pattern: int, explicit: int, forms: _Forms, children: Table, costs: Table) -> None:
    """Fills the rows of `children` and `costs` for the questions of one pattern."""
    asked, worst, pegs, replies = work.asked, work.worst, work.cells.shape[1], children.shape[1] - 1
    first, stop, room = work.question_ends[pattern], work.question_ends[pattern + 1], work.extended[pattern] + 1
    clauses, prefix = np.empty((room, pegs), np.uint8), np.empty(pegs + 1, np.int64)
    own = work.cells[work.clause_ends[pattern] : work.clause_ends[pattern + 1]]
    extend(own, explicit, work.repeats, clauses, prefix)
    marks = answers.marks_of(clauses[: prefix[pegs]], STAR)
    codes, starred = np.zeros(room, np.int64), np.zeros(room, np.int64)
    for clause in range(prefix[pegs]):
        for peg in range(pegs):
            codes[clause] = codes[clause] << BITS | (wide(clauses[clause, peg]) + 1 & STAR)
            starred[clause] |= clauses[clause, peg] == STAR
    numbers, cells = (
        np.empty((4, explicit + pegs + 1), np.int64),
        np.empty((2, pegs, explicit + pegs + 1), np.int64),
    )
    # A child is a set of extended clauses, as bits. `known` finds those met before, which count from 1.
    words, most, slots = (room + 63) // 64, (stop - first) * replies, 16
    while slots <= most:
        slots *= 2
    known, known_bits, met = np.zeros(slots, np.int32), np.empty((most + 1, words), np.uint64), 0
    known_form, known_cost = np.empty(most + 1, np.int64), np.empty(most + 1, np.int64)
    bits, given = np.empty((answers.winning(pegs) + 1, words), np.uint64), np.empty((2, room), np.uint8)
    sizes, stars, members = np.empty(len(bits), np.int64), np.empty(len(bits), np.int64), np.empty(room, np.int64)
    for question in range(first, stop):
        fresh = 0
        for peg in range(pegs):
            if asked[question, peg] != STAR:
                fresh = max(fresh, wide(asked[question, peg]) + 1 - explicit)
        answers.of_marks(marks, asked, question, prefix[fresh], given)
        for answer in range(len(bits)):
            sizes[answer] = stars[answer] = 0
            for word in range(words):
                bits[answer, word] = 0
        for clause in range(prefix[fresh]):
            reply = given[0, clause]
            sizes[reply] += 1
            stars[reply] += starred[clause]
            bits[reply, clause >> 6] |= np.uint64(1) << np.uint64(clause & 63)
        for answer in range(replies):
            size = sizes[answer]
            if size == 0:
                continue
            if size <= 2 and not stars[answer]:
                cost = cost_at_once(size, size, worst, work.consistent)
            else:
                slot = _slot_of(bits, answer, known, known_bits)
                if not known[slot]:
                    met += 1
                    known[slot], filled, parts = met, 0, 0
                    for word in range(words):
                        known_bits[met, word] = bits[answer, word]
                    for clause in range(prefix[fresh]):
                        members[filled] = codes[clause]
                        filled += int(given[0, clause] == answer)
                    if not stars[answer] and size <= replies + 2:
                        parts = answers.best_secret(pegs, members[:size], BITS, 0)[1]
                    known_cost[met] = cost_at_once(size, parts, worst, work.consistent) if parts else 0
                    known_form[met] = (
                        NOTHING if known_cost[met] else _form_of(members[:size], forms, numbers, cells)
                    )
                children[question, answer], cost = known_form[known[slot]], known_cost[known[slot]]
            costs[question] = max(costs[question], cost) if worst else costs[question] + cost


@inner
def _slot_of(bits: NDArray[np.uint64], row: int, known: NDArray[np.int32], known_bits: NDArray[np.uint64]) -> int:
    """The slot of `known` that has this row of bits, or else the free one where it belongs."""
    digest = np.uint64(0)
    for word in range(bits.shape[1]):
        digest = _mix(digest + bits[row, word])
    slot = wide(digest >> np.uint64(20)) & (len(known) - 1)
    while known[slot]:
        same = True
        for word in range(bits.shape[1]):
            same &= known_bits[known[slot], word] == bits[row, word]
        if same:
            break
        slot = (slot + 1) & (len(known) - 1)
    return slot
