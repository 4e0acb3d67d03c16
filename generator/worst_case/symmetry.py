"""Relabels a set to a normal form, and finds its symmetries.

Hashes only suggest. A relabelling is a permutation whatever they are, and a symmetry is tested on every clause.
Under (order, names), peg i of a code becomes names[its color on peg order[i]].
"""

import numpy as np

from generator.rules.refinement import refine
from generator.worst_case.codes import BITS, COLORS, Array, color_at
from grammar.arrays.compiled import ZERO, compiled, inner, mix


@inner
def relabelled(code: int, order: Array, names: Array) -> int:
    image = 0
    for peg in order:
        image = image << BITS | names[color_at(len(order), code, peg)]
    return image


@inner
def _holds(codes: Array, code: int) -> bool:
    """The codes are sorted."""
    low, high = 0, len(codes)
    while low < high:
        middle = (low + high) >> 1
        if codes[middle] < code:
            low = middle + 1
        else:
            high = middle
    return low < len(codes) and bool(codes[low] == code)


@inner
def _fixes(clauses: Array, order: Array, names: Array) -> bool:
    """Whether a relabelling maps sorted clauses into themselves, and so onto themselves."""
    for clause in clauses:
        image = relabelled(clause, order, names)
        if image != clause and not _holds(clauses, image):
            return False
    return True


@compiled
def _refine(clauses: Array, of_color: Array, of_peg: Array) -> None:
    refine(clauses, BITS, of_color, of_peg, np.empty((2, len(of_peg), len(of_color)), np.int64))


@compiled
def _invariants(pegs: int, clauses: Array) -> tuple[Array, Array]:
    """A number for each color and each peg that no relabelling changes. The star stands apart."""
    highest = 0
    for clause in clauses:
        for peg in range(pegs):
            highest = max(highest, color_at(pegs, clause, peg))
    of_color, of_peg = np.zeros(highest + 1, np.int64), np.zeros(pegs, np.int64)
    of_color[0] = 1
    for _ in range(2):
        _refine(clauses, of_color, of_peg)
    return of_color, of_peg


@compiled
def _leaders(pegs: int, clauses: Array, of_color: Array) -> Array:
    """[color]: the least of its twins, which are the colors that it can be swapped with. The clauses are sorted."""
    leaders, names, order = np.arange(len(of_color)), np.arange(len(of_color)), np.arange(pegs)
    for color in range(2, len(of_color)):
        for other in range(1, color):
            if leaders[other] == other and leaders[color] == color and of_color[color] == of_color[other] != 0:
                names[color], names[other] = other, color
                if _fixes(clauses, order, names):
                    leaders[color] = other
                names[color], names[other] = color, other
    return leaders


@compiled
def _name_colors(clauses: Array, order: Array, invariants: Array, leaders: Array) -> Array:
    """[color]: its name once the pegs are in this order, or 0 if it is absent. Twins get consecutive names."""
    of_color, of_peg, colors = invariants.copy(), np.empty(len(order), np.int64), len(invariants)
    for peg in range(len(order)):
        of_peg[order[peg]] = peg
    _refine(clauses, of_color, of_peg)
    for _ in range(colors):
        tied = 0
        for color in range(1, colors):
            for other in range(1, color):
                alike = of_color[color] == of_color[other] != 0 and leaders[color] != leaders[other]
                if alike and (tied == 0 or of_color[other] < of_color[tied]):
                    tied = other
        if tied == 0:
            break
        for color in range(colors):
            of_color[color] += leaders[color] == leaders[tied]
        _refine(clauses, of_color, of_peg)
    names = np.zeros(COLORS, np.int64)
    for color in range(1, colors):
        if of_color[color]:
            for other in range(1, colors):
                names[color] += of_color[other] + (other <= color) > of_color[color]
    return names


@inner
def _disorder(order: Array, of_peg: Array) -> int:
    """Least for the orders that sort the pegs by their invariants."""
    total = 0
    for peg in range(len(order)):
        total += peg * of_peg[order[peg]]
    return total


@compiled
def normal_labels(orders: Array, clauses: Array) -> tuple[Array, int, Array]:
    """Sorted clauses under the relabelling (orders[i], names) to their normal form, with i and the names.

    Sets that differ only by a relabelling mostly come out equal, once sorted. Where not, only time is lost.
    """
    of_color, of_peg = _invariants(orders.shape[1], clauses)
    leaders = _leaders(orders.shape[1], clauses, of_color)
    least = _disorder(orders[0], of_peg)
    for i in range(len(orders)):
        least = min(least, _disorder(orders[i], of_peg))
    best, smallest = (clauses, ZERO, leaders), 1 << 62
    for i in range(len(orders)):
        if _disorder(orders[i], of_peg) == least:
            names = _name_colors(clauses, orders[i], of_color, leaders)
            images, digest = np.empty(len(clauses), np.int64), 0
            for j in range(len(clauses)):
                images[j] = relabelled(clauses[j], orders[i], names)
                digest += mix(mix(images[j]) + images[j])
            if digest < smallest:
                best, smallest = (images, i, names), digest
    return best


@compiled
def twins(pegs: int, clauses: Array) -> Array:
    """[color]: its nearest twin below it, or 0. The clauses are sorted."""
    leaders = _leaders(pegs, clauses, _invariants(pegs, clauses)[0])
    before = np.zeros(len(leaders), np.int64)
    for color in range(1, len(leaders)):
        for other in range(1, color):
            if leaders[other] == leaders[color]:
                before[color] = other
    return before


@compiled
def symmetries(orders: Array, clauses: Array, before: Array) -> tuple[Array, Array]:
    """Generators of symmetries of sorted clauses, as [generator, peg] orders and [generator, color] names."""
    pegs, colors = orders.shape[1], len(before)
    moves, names = (
        np.empty((colors + pegs * pegs, pegs), np.int64),
        np.empty((colors + pegs * pegs, colors), np.int64),
    )
    count = 0
    for color in range(1, colors):
        if before[color]:
            for peg in range(pegs):
                moves[count, peg] = peg
            for other in range(colors):
                names[count, other] = other
            names[count, color], names[count, before[color]] = before[color], color
            count += 1
    of_color, of_peg = _invariants(pegs, clauses)
    leaders = _leaders(pegs, clauses, of_color)
    own, back = _name_colors(clauses, orders[0], of_color, leaders), np.zeros(colors, np.int64)
    for color in range(colors):
        back[own[color]] = color
    # One symmetry for each first peg that moves, and each place that it comes from, generates them all.
    reached = np.zeros((pegs, pegs), np.int64)
    for i in range(1, len(orders)):
        order, moved = orders[i], 0
        while order[moved] == moved:
            moved += 1
        if not reached[moved, order[moved]] and _disorder(order, of_peg) == _disorder(orders[0], of_peg):
            theirs = _name_colors(clauses, order, of_color, leaders)
            for peg in range(pegs):
                moves[count, peg] = order[peg]
            for color in range(colors):
                names[count, color] = back[theirs[color]]
            if _fixes(clauses, order, names[count]):
                reached[moved, order[moved]] = 1
                count += 1
    return moves[:count], names[:count]
