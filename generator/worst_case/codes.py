"""Secrets, clauses and questions as numbers, and the rules on them.

A *code* has six bits a peg, the first peg highest, so that numeric order is lexicographic. Colors count from 1.
The 0 is the star in a clause and a dead color in a question, and it matches nothing.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from generator.rules import answers
from generator.rules.answers import winning
from grammar.arrays.compiled import ZERO, compiled, inner

Array = NDArray[Any]

BITS = 6
COLORS = 1 << BITS  # with the 0


class Questions(NamedTuple):
    """Every question over some colors. A *group* is the arrangements of one multiset, the ascending one first."""

    pegs: int
    four_pegs: tuple[bool, ...]  # it has two entries if there are four pegs, and else one: see `pegs_of`
    repeats: bool
    codes: Array  # [question]
    colors: Array  # [question, peg]
    starts: Array  # [group]: its first question; one more entry ends the last
    within: Array  # [color]: how many groups use no higher color
    capacities: (
        Array  # [questions left]: the most secrets that they find, as a float; exact as far as any set reaches
    )


@inner
def pegs_of(questions: Questions) -> int:
    """The number of pegs, as a constant if it is four.

    A tuple's length is part of its type. So four pegs get compiled code of their own, whose loops are unrolled.
    """
    return 4 if len(questions.four_pegs) == 2 else questions.pegs


@inner
def color_at(pegs: int, code: int, peg: int) -> int:
    return (code >> BITS * (pegs - 1 - peg)) & (COLORS - 1)


@inner
def stars_in(pegs: int, code: int) -> int:
    stars = 0
    for peg in range(pegs):
        stars += color_at(pegs, code, peg) == 0
    return stars


@inner
def colors_in(pegs: int, code: int) -> int:
    """A bit for each color of a code, and none for the 0."""
    found = 0
    for peg in range(pegs):
        found |= 1 << color_at(pegs, code, peg)
    return found & ~1


@inner
def answer(pegs: int, clause: int, question: int) -> int:
    return answers.of_codes(pegs, clause, question, BITS, 0)


@inner
def renamed(pegs: int, code: int, names: Array) -> int:
    image = 0
    for peg in range(pegs):
        image = image << BITS | names[color_at(pegs, code, peg)]
    return image


@compiled
def live_colors(pegs: int, clauses: Array) -> int:
    """A bit for each color that occurs."""
    found = 0
    for clause in clauses:
        found |= colors_in(pegs, clause)
    return found


@compiled
def has_star(pegs: int, clauses: Array) -> bool:
    stars = 0
    for clause in clauses:
        stars |= stars_in(pegs, clause)
    return stars != 0


@compiled
def without(pegs: int, clauses: Array, colors: int) -> Array:
    """The clauses that hold none of the colors whose bits are set."""
    kept, count = np.empty(len(clauses), np.int64), 0
    for clause in clauses:
        kept[count] = clause
        count += colors_in(pegs, clause) & colors == 0
    return kept[:count]


@compiled
def rare_colors(pegs: int, secrets: Array, least: int) -> Array:
    """[i]: bits for the first i colors to go, if the rarest is dropped for as long as `least` secrets remain."""
    dropped = np.zeros(COLORS, np.int64)
    for steps in range(1, COLORS):
        counts, rarest = np.zeros(COLORS, np.int64), color_at(pegs, secrets[0], ZERO)
        for secret in secrets:
            for peg in range(pegs):
                counts[color_at(pegs, secret, peg)] += 1
        for color in range(COLORS):
            if 0 < counts[color] < counts[rarest]:
                rarest = color
        dropped[steps] = dropped[steps - 1] | 1 << rarest
        secrets = without(pegs, secrets, dropped[steps])
        if len(secrets) < least:
            break
    return dropped[:steps]


@compiled
def extend(pegs: int, repeats: bool, clauses: Array, explicit: int, fresh: int, stars: int) -> Array:
    """Each star stays or turns into a fresh color, in all ways. `stars` colors remain for those that stay.

    Clauses that hold no secret are left out.
    """
    room = 0
    for clause in clauses:
        room += (fresh + 1) ** stars_in(pegs, clause)
    result, count = np.empty(room, np.int64), 0
    for clause in clauses:
        for choice in range((fresh + 1) ** stars_in(pegs, clause)):
            code, digits, used, staying, legal = 0, choice, 0, 0, True
            for peg in range(pegs):
                color = color_at(pegs, clause, peg)
                if color == 0:
                    digit, digits = digits % (fresh + 1), digits // (fresh + 1)
                    if digit:
                        color = explicit + digit
                        legal &= repeats or not (used >> digit) & 1
                        used |= 1 << digit
                    else:
                        staying += 1
                code = code << BITS | color
            if legal and (min(staying, 1) if repeats else staying) <= stars:
                result[count] = code
                count += 1
    return result[:count]


@compiled
def split(pegs: int, clauses: Array, question: int, worth: Array) -> tuple[Array, Array]:
    """The clauses in the order of their answers, and [part]: (answer, start, end), the heaviest part first.

    worth[s] is the weight of a clause with s stars. The win is no part.
    """
    win = winning(pegs)
    replies, ends, weights = np.empty(len(clauses), np.int64), np.zeros(win + 1, np.int64), np.zeros(win + 1)
    for i in range(len(clauses)):
        replies[i] = answer(pegs, clauses[i], question)
        ends[replies[i]] += 1
        weights[replies[i]] += worth[stars_in(pegs, clauses[i])]
    parts, count, start = np.empty((win, 3), np.int64), 0, 0
    for reply in range(win + 1):
        size, ends[reply] = ends[reply], start
        if size and reply != win:
            place = count
            while place and weights[parts[place - 1, 0]] < weights[reply]:
                for field in range(3):
                    parts[place, field] = parts[place - 1, field]
                place -= 1
            parts[place, 0], parts[place, 1], parts[place, 2] = reply, start, start + size
            count += 1
        start += size
    ordered = np.empty(len(clauses), np.int64)
    for i in range(len(clauses)):
        ordered[ends[replies[i]]] = clauses[i]
        ends[replies[i]] += 1
    return ordered, parts[:count]
