"""Splits a batch of states by every question of consistent play, and links each child to its form.

Sets of clauses are known by 64-bit hashes. A clash would give a certificate that the checker refuses.
"""

from typing import NamedTuple

import numpy as np

from generator.consistent.forms import BITS, BLANK, WIDE_BITS, Array, Workspace, workspace, write_form
from generator.equations.splitting import cost_at_once, extend, wide
from generator.rules import answers
from generator.rules.game import Game
from generator.rules.patterns import STAR
from grammar.arrays.compiled import compiled, inner

# [code]: a set's hash is the sum over its clauses, which wraps around. The hash 0 marks a free slot.
WEIGHTS = np.random.PCG64(0).random_raw(1 << 4 * WIDE_BITS).view(np.int64)


class Equations(NamedTuple):
    """The questions of each state in the order of their codes, and their listed children by (black, white)."""

    questions: Array  # [state]: how many it has
    fresh: Array  # [question]: its fresh colors
    constants: Array  # [question]: the sum, or the maximum, of the costs of the children that end at once
    counts: Array  # [question]: how many other children it has
    children: Array  # [entry]: a link


class Links(NamedTuple):
    """The distinct children of a batch, each as a form and the way from there to the child's own names."""

    hashes: Array  # [link]: that of the form
    ends: Array  # [link + 1]: into `forms`
    forms: Array  # [clause]
    colors: Array  # [link]
    places: Array  # [link, peg]


class _Rules(NamedTuple):
    pegs: int
    repeats: bool
    worst: bool
    replies: Array  # the numbers of the answers but the win
    weights: Array


class _Memo(NamedTuple):
    """The children met so far. When it is half full, it takes no more."""

    slots: Array  # [slot, 2]: a child's hash, and its link or else minus its cost
    counters: Array  # the children in it, and the links


class _State(NamedTuple):
    """A state whose stars are filled in every way. The first prefix[k] clauses use only k fresh colors."""

    cells: Array  # [clause, peg]
    codes: Array  # [clause]
    prefix: Array
    questions: Array  # [question]: its code * 2^32 + its clause, sorted
    explicit: int


def split_batch(game: Game, worst: bool, clauses: Array, ends: Array, questions: int) -> tuple[Equations, Links]:
    """State i has the clauses from ends[i] up to ends[i + 1], and all have so many questions together."""
    replies = np.array([(b + w) * (b + w + 1) // 2 + b for b, w in sorted(game.answers[:-1])])
    rules = _Rules(game.pegs, game.repeats, worst, replies, WEIGHTS)
    extended = int(np.add.reduceat((game.pegs + 1) ** stars_of(clauses), ends[:-1]).max())
    # The children of one question share its clauses, which bounds their size. Untouched pages cost nothing.
    entries = questions * len(replies)
    fresh, counts = np.empty((2, questions), np.uint8)
    constants, children = np.empty(questions, np.uint16), np.empty(entries, np.int32)
    equations = Equations(np.empty(len(ends) - 1, np.uint16), fresh, constants, counts, children)
    hashes, form_ends, colors = np.zeros((3, entries + 1), np.int64)
    forms, places = np.empty(questions * extended, np.uint16), np.empty((entries, game.pegs), np.uint8)
    links = Links(hashes, form_ends, forms, colors, places)
    memo = _Memo(np.zeros((2 << questions.bit_length(), 2), np.int64), np.zeros(2, np.int64))
    used = _split_all(rules, clauses, ends, extended, memo, workspace(game.pegs), equations, links)
    count = memo.counters[1]
    found = Links(hashes[:count], form_ends[: count + 1], forms[: form_ends[count]], colors[:count], places[:count])
    return equations._replace(children=children[:used]), found


def stars_of(clauses: Array) -> Array:
    """[clause]. With fewer than four pegs, the leading digits are 0."""
    stars: Array = np.sum([clauses >> BITS * peg & BLANK == BLANK for peg in range(4)], axis=0)
    return stars


@compiled
def _extended(rules: _Rules, clauses: Array, cells: Array, codes: Array, questions: Array) -> _State:
    """The last three arguments are room for the result."""
    pegs, explicit, most_stars = rules.pegs, 0, 0
    own = np.empty((len(clauses), pegs), np.uint8)
    for clause in range(len(clauses)):
        stars = 0
        for peg in range(pegs):
            color = wide(clauses[clause]) >> BITS * (pegs - 1 - peg) & BLANK
            own[clause, peg] = STAR if color == BLANK else color
            stars += color == BLANK
            explicit = max(explicit, (color + 1) & BLANK)
        most_stars = max(most_stars, stars)
    if explicit + most_stars > 1 << BITS:
        raise OverflowError("a state has more colors than a code has digits")
    prefix = np.empty(most_stars + 1, np.int64)
    extend(own, explicit, rules.repeats, cells, prefix)
    count = 0
    for clause in range(prefix[most_stars]):
        code, unused, is_question = 0, explicit, True
        for peg in range(pegs):
            color = wide(cells[clause, peg])
            code = code << WIDE_BITS | color
            is_question &= color <= unused
            unused += color == unused
        codes[clause] = code
        if is_question:
            place = count
            while place > 0 and questions[place - 1] >> 32 > code:
                questions[place] = questions[place - 1]
                place -= 1
            questions[place] = code << 32 | clause
            count += 1
    return _State(cells, codes, prefix, questions[:count], explicit)


@inner
def _slot_of(slots: Array, key: int) -> int:
    """The slot of a hash, or else the free one where it belongs."""
    slot = key & (len(slots) - 1)
    while slots[slot, 0] != 0 and slots[slot, 0] != key:
        slot = (slot + 1) & (len(slots) - 1)
    return slot


@inner
def _identified(rules: _Rules, child: Array, starred: bool, memo: _Memo, room: Workspace, links: Links) -> int:
    """Minus the cost of a child that ends at once, and a new link for any other. It overwrites the child."""
    if not starred and len(child) <= len(rules.replies) + 2:
        parts = answers.best_secret(rules.pegs, child, WIDE_BITS, STAR)[1]
        cost = cost_at_once(len(child), parts, rules.worst, True)
        if cost:
            return -cost
    link = memo.counters[1]
    memo.counters[1] += 1
    links.ends[link + 1] = links.ends[link] + len(child)
    form = links.forms[links.ends[link] : links.ends[link + 1]]
    links.colors[link] = write_form(child, room, form, links.places[link])
    for code in form:
        links.hashes[link] += rules.weights[code]
    return wide(link)


@compiled
def _split_all(
    rules: _Rules,
    clauses: Array,
    ends: Array,
    extended: int,
    memo: _Memo,
    room: Workspace,
    equations: Equations,
    links: Links,
) -> int:
    """Fills the equations and the links, and returns the number of entries."""
    pegs, worst, slots = rules.pegs, rules.worst, memo.slots
    cells, given = np.empty((extended + 1, pegs), np.uint8), np.empty((2, extended), np.uint8)
    codes, questions = np.empty(extended, np.int64), np.empty(extended, np.int64)
    weights, tallies = np.empty(extended, np.int64), np.empty(extended, np.int64)
    members = np.empty(extended + 1, np.int64)
    # [answer]: the child's hash, and its clauses + 2^32 * those of them that have a star.
    hash_of, tally_of = np.empty(answers.winning(pegs) + 1, np.int64), np.empty(answers.winning(pegs) + 1, np.int64)
    row = entry = 0
    for index in range(len(ends) - 1):
        state = _extended(rules, clauses[ends[index] : ends[index + 1]], cells, codes, questions)
        marks = answers.marks_of(cells[: state.prefix[-1]], STAR)
        for clause in range(state.prefix[-1]):
            starred = False
            for peg in range(pegs):
                starred |= cells[clause, peg] == STAR
            weights[clause], tallies[clause] = rules.weights[codes[clause]], 1 + (wide(starred) << 32)
        equations.questions[index] = len(state.questions)
        for question in state.questions:
            asked, fresh = question & 0xFFFFFFFF, 0
            while state.prefix[fresh] <= asked:
                fresh += 1
            count = state.prefix[fresh]
            answers.of_marks(marks, cells, asked, count, given)
            for answer in range(len(hash_of)):
                hash_of[answer] = tally_of[answer] = 0
            for clause in range(count):
                hash_of[given[0, clause]] += weights[clause]
                tally_of[given[0, clause]] += tallies[clause]
            constant, first_entry = 0, entry
            for answer in rules.replies:
                tally = tally_of[answer]
                if tally <= 2:
                    found = -max(0, cost_at_once(tally, tally, worst, True))
                else:
                    slot = _slot_of(slots, hash_of[answer])
                    found = slots[slot, 1]
                    if slots[slot, 0] == 0:
                        size = 0
                        for clause in range(count):
                            members[size] = codes[clause]
                            size += given[0, clause] == answer
                        found = _identified(rules, members[:size], tally > size, memo, room, links)
                        if 2 * memo.counters[0] < len(slots):
                            memo.counters[0] += 1
                            slots[slot, 0], slots[slot, 1] = hash_of[answer], found
                    if found >= 0:
                        equations.children[entry] = found
                        entry += 1
                        continue
                constant = max(constant, -found) if worst else constant - found
            equations.fresh[row], equations.constants[row] = fresh, constant
            equations.counts[row] = entry - first_entry
            row += 1
    return entry


@compiled
def number_forms(slots: Array, hashes: Array, known: int, states: Array) -> None:
    """Finds the state of each hash in slots[slot, 2]. A new one gets the next number, from `known` on."""
    for link in range(len(hashes)):
        slot = _slot_of(slots, hashes[link])
        if slots[slot, 0] == 0:
            slots[slot, 0], slots[slot, 1] = hashes[link], known
            known += 1
        states[link] = slots[slot, 1]
