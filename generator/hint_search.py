"""The compiled search for hints: which state a child is, and which children a lower bound cannot do without.

A clause or a question is a number with a hexadecimal digit a peg. The digit STAR is the star of a clause and the
dead color of a question.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from generator.rules import answers, refinement
from grammar.arrays.compiled import compiled

Array = NDArray[Any]

STAR = 15
PEG = 16  # the vertices of a pattern are its symbols, and from here on its pegs
VERTICES = PEG + 3
BITS = 4
ANSWERS = 16  # more than the number of any answer
NONE, UNKNOWN = -1, -2
# Peg j of a relabelled clause is peg ARRANGEMENTS[a, j] of the node's, as in `arrangements` of Unpack.v.
ARRANGEMENTS = np.array([[0, 1, 2], [1, 0, 2], [0, 2, 1], [2, 0, 1], [1, 2, 0], [2, 1, 0]])
# A hint holds a digit for each color of the node, then the arrangement, then the node.
ARRANGEMENT_SHIFT, NODE_SHIFT = 44, 47
# A slack of degree 4 has this many forward differences.
ORDERS = 5
# A cheap bound is not worth a longer table than this.
EASY_HORIZON = 16


class Catalogue(NamedTuple):
    """The listed states, and after them the star-free sets that end at once, added as they are met."""

    pegs: int
    worst: bool
    states: Array  # [0]: how many there are so far
    starts: Array  # [state], and one more: where its clauses begin
    clauses: Array
    hashes: Array  # [state, vertex]
    cost: Array  # [state]: the cost of one that ends at once, and 0 for a listed one
    first: Array  # [slot]: a state whose invariant falls in this slot, or NONE
    next: Array  # [state]: another in the same slot, or NONE


class Formulas(NamedTuple):
    """The formulas, and the states whose bounds the proof needs so far."""

    values: Array  # [formula, m]. Formula c is the constant c, for each cost of a set that ends at once.
    tables: Array  # [formula]: the length of its table
    formula_of: Array  # [listed state]
    kept: Array  # [state]


@compiled
def digit(code: int, place: int) -> int:
    return code >> 4 * place & 15


@compiled
def stars(code: int, pegs: int) -> int:
    count = 0
    for peg in range(pegs):
        count += digit(code, peg) == STAR
    return count


@compiled
def answer(clause: int, question: int, pegs: int) -> int:
    return answers.of_codes(pegs, clause, question, BITS, STAR)


@compiled
def mix(x: int) -> int:
    x = (x + 0x1234567) * 0x2545F4914F6CDD1D
    return x ^ x >> 29


@compiled
def refine(clauses: Array, pegs: int) -> Array:
    """[vertex]: a hash of each symbol and peg that does not depend on their names. An absent color has 0."""
    hashes = np.zeros(VERTICES, np.int64)
    hashes[STAR] = 1
    work = np.empty((2, pegs, PEG), np.int64)
    for _ in range(3):  # here the first peg is lowest
        refinement.refine(clauses, BITS, hashes[:PEG], hashes[PEG : PEG + pegs][::-1], work)
    return hashes


@compiled
def slot_of(catalogue: Catalogue, hashes: Array) -> int:
    invariant = 0
    for value in hashes:
        invariant += mix(value)
    return invariant % len(catalogue.first)


@compiled
def rename(source: Array, source_hashes: Array, target: Array, target_hashes: Array, order: Array) -> int:
    """The colors, a digit each, that turn the source's clauses into the target's, or NONE. It backtracks."""
    size = len(source)
    image = np.full((size + 1, PEG), NONE)  # [clauses placed, symbol]
    taken = np.zeros(size + 1, np.int64)  # [clauses placed]: a bit for each symbol of the target
    choice = np.full(size + 1, NONE)
    image[0, STAR], taken[0] = STAR, 1 << STAR
    placed = 0
    while 0 <= placed < size:
        choice[placed] += 1
        if choice[placed] == size:
            choice[placed] = NONE
            placed -= 1
            continue
        for symbol in range(PEG):
            image[placed + 1, symbol] = image[placed, symbol]
        taken[placed + 1] = taken[placed]
        for peg in range(len(order)):
            old, new = digit(source[placed], order[peg]), digit(target[choice[placed]], peg)
            if image[placed + 1, old] == new:
                continue
            if image[placed + 1, old] != NONE or taken[placed + 1] >> new & 1:
                break
            if source_hashes[old] != target_hashes[new]:
                break
            image[placed + 1, old] = new
            taken[placed + 1] |= 1 << new
        else:
            placed += 1
    if placed < 0:
        return NONE
    colors = 0
    for color in range(STAR):
        colors |= max(image[size, color], 0) << 4 * color
    return colors


@compiled
def add_state(catalogue: Catalogue, clauses: Array, cost: int) -> None:
    state = catalogue.states[0]
    start = catalogue.starts[state]
    if state == len(catalogue.next) or start + len(clauses) > len(catalogue.clauses):
        raise OverflowError("too many states")
    catalogue.states[0] += 1
    catalogue.starts[state + 1] = start + len(clauses)
    for index, clause in enumerate(clauses):
        catalogue.clauses[start + index] = clause
    hashes = refine(clauses, catalogue.pegs)
    for vertex in range(VERTICES):
        catalogue.hashes[state, vertex] = hashes[vertex]
    catalogue.cost[state] = cost
    slot = slot_of(catalogue, hashes)
    catalogue.next[state], catalogue.first[slot] = catalogue.first[slot], state


@compiled
def look_up(catalogue: Catalogue, clauses: Array) -> int:
    """The hint that gives these clauses as a relabelled state, or NONE."""
    pegs = catalogue.pegs
    hashes = refine(clauses, pegs)
    state = catalogue.first[slot_of(catalogue, hashes)]
    while state != NONE:
        listed = catalogue.clauses[catalogue.starts[state] : catalogue.starts[state + 1]]
        for arrangement in range((1, 1, 2, 6)[pegs]):
            order = ARRANGEMENTS[arrangement, :pegs]
            alike = len(listed) == len(clauses)
            for peg in range(pegs):
                alike &= catalogue.hashes[state, PEG + order[peg]] == hashes[PEG + peg]
            colors = rename(listed, catalogue.hashes[state], clauses, hashes, order) if alike else NONE
            if colors != NONE:
                return int(state << NODE_SHIFT | arrangement << ARRANGEMENT_SHIFT | colors)
        state = catalogue.next[state]
    return NONE


@compiled
def least_cost(size: int, worst: bool) -> int:
    """What any set of this many secrets costs at least."""
    return min(size, 2) if worst else max(2 * size - 1, 0)


@compiled
def best_secret(clauses: Array, pegs: int) -> tuple[int, int]:
    return answers.best_secret(pegs, clauses, BITS, STAR)


@compiled
def identify(catalogue: Catalogue, clauses: Array) -> int:
    """As `look_up`, but a star-free set that ends at once becomes a new state."""
    hint, pegs = look_up(catalogue, clauses), catalogue.pegs
    if hint != NONE:
        return hint
    numbers, colors = np.full(PEG, NONE), 0
    renumbered = np.zeros(len(clauses), np.int64)
    for index, clause in enumerate(clauses):
        if stars(clause, pegs):
            return NONE
        for peg in range(pegs):
            if numbers[digit(clause, peg)] == NONE:
                numbers[digit(clause, peg)] = colors
                colors += 1
            renumbered[index] |= numbers[digit(clause, peg)] << 4 * peg
    pairs = len(clauses) - best_secret(clauses, pegs)[1]
    if pairs > (0 if catalogue.worst else 1) or 4 * colors > ARRANGEMENT_SHIFT:
        return NONE
    add_state(catalogue, renumbered, least_cost(len(clauses), catalogue.worst) + pairs)
    return look_up(catalogue, clauses)


@compiled
def formula_of(catalogue: Catalogue, bounds: Formulas, state: int) -> int:
    return int(catalogue.cost[state] or bounds.formula_of[state])


@compiled
def settled_from(slack: Array, period: int, start: int) -> int:
    """The least horizon from `start` on at which no forward difference of the slack is negative, or NONE."""
    horizon = m = start
    while m < horizon + period:
        if m + (ORDERS - 1) * period >= len(slack):
            return NONE
        a, b, c, d, e = (
            slack[m],
            slack[m + period],
            slack[m + 2 * period],
            slack[m + 3 * period],
            slack[m + 4 * period],
        )
        if min(b - a, c - 2 * b + a, d - 3 * c + 3 * b - a, e - 4 * d + 6 * c - 4 * b + a) < 0:
            horizon = m + 1
        m += 1
    return horizon


class Parts(NamedTuple):
    """The distinct children of some questions in one state, and the starred clauses of each, as parts."""

    of_question: Array  # [question, answer]: a part, or NONE
    starts: Array  # [part], and one more: where its clauses begin
    clauses: Array
    plain: Array  # [part]: its clauses with no star
    starred: Array  # [part]: the part that has just its other clauses, or NONE
    hint: Array  # [part]: UNKNOWN until it is asked for
    used: Array  # [part]: whether the proof has its hint


@compiled
def split(clauses: Array, questions: Array, pegs: int) -> Parts:
    """Parts are told apart by a hash alone. A collision could only make Coq refuse the proof."""
    most = 2 * len(questions) * min(len(clauses), ANSWERS)
    of_question = np.full((len(questions), ANSWERS), NONE, np.int32)
    starts, members = np.zeros(most + 1, np.int32), np.empty(2 * len(questions) * len(clauses), np.int64)
    plain, starred = np.zeros(most, np.int32), np.empty(most, np.int32)
    replies, keys = np.empty(len(clauses), np.int64), np.empty((2, ANSWERS), np.int64)
    numbers, count = {0: NONE}, 0
    for asked, question in enumerate(questions):
        keys[:] = 0  # [0]: of the starred clauses of each child, [1]: of all its clauses
        for index, clause in enumerate(clauses):
            reply = replies[index] = answer(clause, question, pegs)
            keys[0, reply] += mix(mix(clause)) if stars(clause, pegs) else 0
            keys[1, reply] += mix(mix(clause))
        for reply in range(answers.winning(pegs)):
            if keys[1, reply] == 0:
                continue
            for whole in range(2):
                if keys[whole, reply] in numbers:
                    continue
                numbers[keys[whole, reply]], end = count, starts[count]
                for index, clause in enumerate(clauses):
                    if replies[index] == reply and (whole or stars(clause, pegs)):
                        members[end] = clause
                        plain[count] += not stars(clause, pegs)
                        end += 1
                starts[count + 1], starred[count] = end, numbers[keys[0, reply]]
                count += 1
            of_question[asked, reply] = numbers[keys[1, reply]]
    return Parts(of_question, starts, members, plain, starred, np.full(count, UNKNOWN), np.zeros(count, np.bool_))


@compiled
def state_of(catalogue: Catalogue, parts: Parts, part: int) -> int:
    if parts.hint[part] == UNKNOWN:
        parts.hint[part] = identify(catalogue, parts.clauses[parts.starts[part] : parts.starts[part + 1]])
    return int(parts.hint[part] >> NODE_SHIFT)  # NONE stays NONE


@compiled
def bound_of(catalogue: Catalogue, bounds: Formulas, parts: Parts, part: int) -> tuple[int, int]:
    """The formula and the constant that Coq will take for a child, as `child_bound` in LowerCheck.v does."""
    if parts.used[part]:
        return formula_of(catalogue, bounds, parts.hint[part] >> NODE_SHIFT), 0
    starred, least = parts.starred[part], least_cost(parts.plain[part], catalogue.worst)
    if starred != NONE and parts.used[starred]:
        return formula_of(catalogue, bounds, parts.hint[starred] >> NODE_SHIFT), least
    return 0, least


@compiled
def fill_slack(
    catalogue: Catalogue, bounds: Formulas, parts: Parts, asked: int, target: Array, slack: Array
) -> None:
    slack[:] = 0
    constant = 0
    for part in parts.of_question[asked]:
        if part == NONE:
            continue
        formula, least = bound_of(catalogue, bounds, parts, part)
        constant = max(constant, least) if catalogue.worst else constant + least
        if formula and catalogue.worst:
            for m in range(len(slack)):
                slack[m] = max(slack[m], bounds.values[formula, m])
        elif formula:
            for m in range(len(slack)):
                slack[m] += bounds.values[formula, m]
    for m in range(len(slack)):
        slack[m] = (max(slack[m], constant) if catalogue.worst else slack[m] + constant) - target[m]


@compiled
def best_addition(catalogue: Catalogue, bounds: Formulas, parts: Parts, asked: int, m: int, needed: int) -> int:
    """The part whose hint best raises a question's bound at m, or NONE. A state that is kept already is free."""
    best, best_score = NONE, (False, False, 0)
    for child in parts.of_question[asked]:
        if child == NONE or parts.used[child]:
            continue
        formula, least = bound_of(catalogue, bounds, parts, child)
        for part in (parts.starred[child], child):
            if part == NONE or parts.used[part] or (parts.starred[part] == NONE and parts.plain[part] <= 2):
                continue
            state = state_of(catalogue, parts, part)
            if state == NONE:
                continue
            value = bounds.values[formula_of(catalogue, bounds, state), m]
            gain = value - bounds.values[formula, m] - (least if part == child else 0)
            helps = value >= needed if catalogue.worst else gain > 0
            smallness = parts.starts[part] - parts.starts[part + 1]
            free = bounds.kept[state] or parts.plain[part] == 0
            score = (helps, free, smallness if catalogue.worst or parts.plain[part] == 0 else gain - 1000)
            if best == NONE or score > best_score:
                best, best_score = part, score
    return best


@compiled
def last_negative(slack: Array) -> int:
    for m in range(len(slack) - 1, -1, -1):
        if slack[m] < 0:
            return m
    return NONE


@compiled
def choose_hints(
    catalogue: Catalogue, bounds: Formulas, clauses: Array, questions: Array, target: Array, table: int
) -> tuple[int, int, Array]:
    """Hints with which the children of each question cost `target[m]`, whose table has the given length.

    It returns NONE, or else the index of a question that falls short, and then the horizon and the hints.
    """
    parts, slack = split(clauses, questions, catalogue.pegs), np.empty_like(target)
    horizon, changed = table, True
    while changed:  # a new hint alters the slack of earlier questions, and so perhaps their horizon
        changed = False
        for asked in range(len(questions)):
            while True:
                fill_slack(catalogue, bounds, parts, asked, target, slack)
                short = last_negative(slack)
                settled = NONE if short != NONE else settled_from(slack, catalogue.pegs, horizon)
                if NONE < settled <= max(horizon, EASY_HORIZON):
                    break
                m = len(slack) - 1 if short == NONE else short
                part = best_addition(catalogue, bounds, parts, asked, m, target[m])
                if part == NONE:
                    break
                state = parts.hint[part] >> NODE_SHIFT
                parts.used[part] = bounds.kept[state] = changed = True
                horizon = max(horizon, bounds.tables[formula_of(catalogue, bounds, state)])
            if settled == NONE:
                return asked, horizon, parts.hint[:0]
            horizon = settled
    return NONE, horizon, parts.hint[parts.used]
