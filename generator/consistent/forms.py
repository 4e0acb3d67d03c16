"""Relabels a set of clauses to its form, which isomorphic sets share, and says how to get the set back.

A form's clause is a code, as in a long certificate: a hexadecimal digit for each peg, the first peg highest, with
BLANK for the star. A child may name 16 colors, so its clauses have WIDE_BITS a peg, with STAR.

Ties are broken with no search. A tie that no symmetry explains can only list a state twice.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from generator.rules.patterns import STAR
from generator.rules.refinement import refine
from grammar.arrays.compiled import inner

Array = NDArray[Any]

BITS, WIDE_BITS = 4, 5
BLANK = 15
NO_TIE = -1


class Workspace(NamedTuple):
    """The set's colors are numbered from 1 here, and 0 is the star."""

    number_of: Array  # [color of the set]
    color_of: Array  # [number]
    of_color: Array  # [number]: its invariant
    of_peg: Array  # [peg]: its invariant
    color_ranks: Array  # [number]
    peg_ranks: Array  # [peg]
    cells: Array  # for `refine`


def workspace(pegs: int) -> Workspace:
    number_of, color_of, of_color, color_ranks = np.zeros((4, STAR + 1), np.int64)
    of_peg, peg_ranks = np.zeros((2, pegs), np.int64)
    cells = np.zeros((2, pegs, BLANK + 1), np.int64)
    return Workspace(number_of, color_of, of_color, of_peg, color_ranks, peg_ranks, cells)


@inner
def _number_colors(codes: Array, room: Workspace) -> int:
    """Rewrites the codes with a hexadecimal digit for each color's number, and counts those."""
    colors, number_of = 0, room.number_of
    for color in range(STAR + 1):
        number_of[color] = 0
    for clause in range(len(codes)):
        numbered = 0
        for peg in range(len(room.of_peg)):
            color = codes[clause] >> WIDE_BITS * peg & STAR
            if color != STAR and not number_of[color]:
                colors += 1
                number_of[color], room.color_of[colors] = colors, color
            numbered |= number_of[color] << BITS * peg
        codes[clause] = numbered
    if colors > BLANK:
        raise OverflowError("a state has more colors than a code has digits")
    return colors


@inner
def _rank(invariants: Array, ranks: Array) -> tuple[int, int]:
    """Gives each the count of smaller ones. Returns the sum of the ranks, and one of the least tie or NO_TIE."""
    total, tied = 0, NO_TIE
    for i in range(len(invariants)):
        smaller = equal = 0
        for other in invariants:
            smaller += other < invariants[i]
            equal += other == invariants[i]
        ranks[i] = smaller
        total += smaller
        if equal > 1 and (tied == NO_TIE or smaller < ranks[tied]):
            tied = i
    return total, tied


@inner
def _order(codes: Array, colors: int, room: Workspace) -> None:
    """Refines until all ranks differ. When a round splits nothing, it singles out one of a tie."""
    of_color, of_peg = room.of_color[: colors + 1], room.of_peg
    for number in range(colors + 1):
        of_color[number] = number == 0
    for peg in range(len(of_peg)):
        of_peg[peg] = 0
    before = -1
    while True:
        refine(codes, BITS, of_color, of_peg, room.cells)
        color_total, tied_color = _rank(of_color[1:], room.color_ranks[1:])
        peg_total, tied_peg = _rank(of_peg, room.peg_ranks)
        if tied_color == NO_TIE and tied_peg == NO_TIE:
            return
        if color_total + peg_total <= before:
            if tied_peg != NO_TIE:
                of_peg[tied_peg] += 1
            else:
                of_color[1 + tied_color] += 1
        before = color_total + peg_total


@inner
def write_form(codes: Array, room: Workspace, form: Array, places: Array) -> int:
    """Writes the sorted form, and places[peg of the form]. It overwrites the codes.

    Returns the set's color for each color c of the form, as the digit of 16^c.
    """
    pegs, colors = len(places), _number_colors(codes, room)
    _order(codes, colors, room)
    room.color_ranks[0] = BLANK
    for clause in range(len(codes)):
        code = 0
        for peg in range(pegs):
            number = codes[clause] >> BITS * (pegs - 1 - peg) & BLANK
            code |= room.color_ranks[number] << BITS * (pegs - 1 - room.peg_ranks[peg])
        place = clause
        while place > 0 and form[place - 1] > code:
            form[place] = form[place - 1]
            place -= 1
        form[place] = code
    for peg in range(pegs):
        places[room.peg_ranks[peg]] = peg
    names = 0
    for number in range(1, colors + 1):
        names |= room.color_of[number] << BITS * room.color_ranks[number]
    return names
