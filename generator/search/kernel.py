"""The compiled branch and bound over sets of secrets. docs/optimum.md argues each bound and pruning.

Numba's cache does not notice an edit to another file, so all that is compiled, and the layout of its arrays,
stays in this one. The search keeps its own stack: it can stop after any step, and needs no recursion.
"""

from typing import Any, NamedTuple, cast

import numba
import numpy as np
from numpy.typing import NDArray

from generator.compiled import Function, compiled

Array = NDArray[Any]

# Above every cost: at most 2^14 secrets, each found within 2^8 questions (see `tables.depth`).
UNBOUNDED = 1 << 22
# A candidate is one integer, so that it sorts by bound, then by the sum of its parts' squares, then by number.
QUESTION_BITS, SQUARES_BITS = 14, 26
BOUND_SHIFT = QUESTION_BITS + SQUARES_BITS
NO_CANDIDATE = UNBOUNDED << BOUND_SHIFT

NEW, CHOOSING, TRYING, DONE = range(4)
DEPTH, WRITTEN, SETS = range(3)
# A literal 0 has a type of its own, for which Numba would compile a callee a second time.
_ZERO = cast(int, np.int64(0))

# What is known of a set: lower <= its cost <= upper, and `question` starts a strategy that costs at most upper.
_KNOWN = [("hash", "i8"), ("start", "i8"), ("size", "i4"), ("lower", "i4"), ("upper", "i4"), ("question", "i4")]
ENTRY = np.dtype(_KNOWN)
PART = np.dtype([*_KNOWN, ("ranked", "i8")])
FRAME = np.dtype(
    [
        *_KNOWN,
        ("stage", "i8"),
        ("limit", "i8"),  # only a cost below this is of interest
        ("goal", "i8"),  # a cost of at most this is good enough
        ("glance", "i8"),  # whether to stop once the questions are ranked
        ("least", "i8"),  # the least lower bound of a question that is no longer a candidate
        ("branching", "i8"),  # the most parts that any question leaves
        ("candidates", "i8"),  # their number
        ("current", "i8"),  # the candidate being tried; all smaller ones have been
        ("parts", "i8"),  # the number of its parts
        ("part", "i8"),  # the one that the next frame works on
    ]
)


class Tables(NamedTuple):
    """The game. A code is a secret or a question, and codes are numbered by their largest color first."""

    codes: Array  # [code, peg]: its color
    numbers: Array  # [a code's colors, read as digits]: its number
    within: Array  # [k]: how many codes use only colors below k
    repeated: Array  # [code]: the least color that it repeats and may not if live, or the number of colors
    answers: Array  # [code, code]: the answer's number, below 63; the table is symmetric
    weights: Array  # [code]: below 2^48; a set's hash is the sum over its secrets
    orders: Array  # [order, peg]: permutations of the pegs, the identity first
    floors: Array  # [branching, size]: a lower bound on the cost of such a set
    win: int  # the winning answer, which is the last
    spare: int  # a useful question needs at most this many dead colors
    worst: bool


class Memory(NamedTuple):
    """The transposition table. An entry lapses when the ring overwrites its secrets."""

    entries: Array  # [slot]: ENTRY; a power of two, at least 2
    ring: Array  # [start + i, modulo its length, a power of two]: the secrets of the entries
    marked: Array  # [code]: False between uses
    counters: Array  # [DEPTH, WRITTEN or SETS]: the top frame, secrets ever put in the ring, sets ever ranked


class Stack(NamedTuple):
    frames: Array  # [depth]: FRAME
    secrets: Array  # [depth, start + i]: the parts of the frame below, among them this frame's set
    parts: Array  # [depth, part]: PART, the largest first
    candidates: Array  # [depth, i]: in no order
    seen: Array  # [question]: scratch, a bit for each answer that occurs
    scores: Array  # [question]: scratch, twice its number of parts, plus 1 if it can win
    counts: Array  # [answer or score]: scratch
    bounds: Array  # [score]: scratch


class Labels(NamedTuple):
    """Scratch for relabelling. Under (order, names), peg i of a code becomes names[code[order[i]]]."""

    cells: Array  # [peg, color]: an invariant, 0 where no secret has that color there
    tags: Array  # [peg, color]: the invariant of the round before
    pegs: Array  # [peg]: an invariant
    colors: Array  # [color]: an invariant
    orders: Array  # [relabelling]: a row of `Tables.orders`
    names: Array  # [relabelling, color]
    twins: Array  # [color]: the first of a run of colors that may be permuted freely
    image: Array  # [peg]


def _inner(function: Function) -> Function:
    """Compiles a function for compiled callers only: Python must never call it, and it cannot allocate.

    Leaving out the wrappers and the reference counts shortens the first run.
    """
    return cast(Function, numba.njit(no_cpython_wrapper=True, no_cfunc_wrapper=True, _nrt=False)(function))


# Symmetry. The invariants only suggest relabellings: none is taken for a symmetry until it has been tested.


@_inner
def _mix(value: int) -> int:
    """A scrambled value from 1 to 2^31. No product reaches 2^63."""
    value = ((value ^ (value >> 17)) & 0x7FFFFFFF) * 0x5BD1E995
    return ((value ^ (value >> 29)) & 0x7FFFFFFF) + 1


@_inner
def _refine(codes: Array, labels: Labels, secrets: Array) -> None:
    """Fills the invariants of cells and pegs."""
    cells, tags, of_peg = labels.cells, labels.tags, labels.pegs
    pegs, colors = cells.shape
    for peg in range(pegs):
        for color in range(colors):
            cells[peg, color] = 0
    for secret in secrets:
        for peg in range(pegs):
            cells[peg, codes[secret, peg]] += 1
    for color in range(colors):
        total = 0
        for peg in range(pegs):
            total += cells[peg, color] * (cells[peg, color] + 1021)
        for peg in range(pegs):
            tags[peg, color] = _mix(total * 4099 + cells[peg, color])
            cells[peg, color] = 0
    for secret in secrets:
        total = 0
        for peg in range(pegs):
            total += tags[peg, codes[secret, peg]]
        total = _mix(total)
        for peg in range(pegs):
            cells[peg, codes[secret, peg]] += total
    for peg in range(pegs):
        total = 0
        for color in range(colors):
            total += _mix(cells[peg, color] + tags[peg, color])
        of_peg[peg] = total


@_inner
def _name_colors(orders: Array, labels: Labels, order: int, row: int) -> None:
    """Numbers the colors by their invariants under an order of the pegs, the dead ones last."""
    cells, keys, names = labels.cells, labels.colors, labels.names
    pegs, colors = cells.shape
    labels.orders[row] = order
    for color in range(colors):
        key = 0
        for peg in range(pegs):
            key += cells[orders[order, peg], color] * (2 * peg * peg + 3 * peg + 1)
        keys[color] = key
    for color in range(colors):
        name = 0
        for other in range(colors):
            name += keys[other] + (other < color) > keys[color]
        names[row, color] = name


@_inner
def _relabel(codes: Array, orders: Array, names: Array, order: int, row: int, code: int) -> int:
    """The digits of a code's image, as an index of `Tables.numbers`."""
    digits = 0
    for peg in range(codes.shape[1]):
        digits = digits * names.shape[1] + names[row, codes[code, orders[order, peg]]]
    return digits


@_inner
def _disorder(orders: Array, of_peg: Array, order: int) -> int:
    """Least for the orders that sort the pegs by their invariants."""
    total = 0
    for peg in range(len(of_peg)):
        total += peg * of_peg[orders[order, peg]]
    return total


@compiled
def normalize(tables: Tables, labels: Labels, secrets: Array) -> int:
    """Relabels a set in place, by relabelling 0, and gives its hash. The live colors come first.

    Sets that differ only by a relabelling mostly come out equal. Where they do not, only time is lost.
    """
    codes, orders, numbers, names = tables.codes, tables.orders, tables.numbers, labels.names
    _refine(codes, labels, secrets)
    least, best, ties = 1 << 62, _ZERO, 0
    for order in range(len(orders)):
        disorder = _disorder(orders, labels.pegs, order)
        if disorder < least:
            least, best, ties = disorder, order, 0
        elif disorder == least:
            ties += 1
    if ties:
        smallest = 1 << 62
        for order in range(best, len(orders)):
            if _disorder(orders, labels.pegs, order) == least:
                _name_colors(orders, labels, order, len(orders))
                total = 0
                for secret in secrets:
                    total += tables.weights[numbers[_relabel(codes, orders, names, order, len(orders), secret)]]
                if total < smallest:
                    smallest, best = total, order
    _name_colors(orders, labels, best, _ZERO)
    total = 0
    for i in range(len(secrets)):
        secrets[i] = numbers[_relabel(codes, orders, names, best, _ZERO, secrets[i])]
        total += tables.weights[secrets[i]]
    return total


@_inner
def _fixes(tables: Tables, labels: Labels, marked: Array, secrets: Array, row: int) -> bool:
    """Whether a relabelling maps the marked set into itself, and so onto itself."""
    codes, orders, names = tables.codes, tables.orders, labels.names
    for secret in secrets:
        if not marked[tables.numbers[_relabel(codes, orders, names, labels.orders[row], row, secret)]]:
            return False
    return True


@_inner
def _find_symmetries(tables: Tables, labels: Labels, marked: Array, secrets: Array, reach: int) -> int:
    """Fills `twins` below `reach`, lists symmetries of the set as relabellings, and gives their number."""
    _refine(tables.codes, labels, secrets)
    for secret in secrets:
        marked[secret] = True
    names, twins, found, any_twins = labels.names, labels.twins, _ZERO, False
    labels.orders[0] = 0
    for color in range(len(twins)):
        names[0, color] = twins[color] = color
    for color in range(1, reach):
        names[0, color - 1], names[0, color] = color, color - 1
        if _fixes(tables, labels, marked, secrets, found):
            twins[color], any_twins = twins[color - 1], True
        names[0, color - 1], names[0, color] = color - 1, color
    # The identity is worth listing only for the sake of the twins.
    found += any_twins
    unmoved = _disorder(tables.orders, labels.pegs, _ZERO)
    for order in range(1, len(tables.orders)):
        if _disorder(tables.orders, labels.pegs, order) == unmoved:
            _name_colors(tables.orders, labels, order, found)
            found += _fixes(tables, labels, marked, secrets, found)
    for secret in secrets:
        marked[secret] = False
    return found


@_inner
def _has_earlier_image(tables: Tables, labels: Labels, symmetries: int, question: int) -> bool:
    """Whether a symmetry, followed by renaming twins in order of first use, gives an earlier question."""
    codes, orders, names, twins, image = tables.codes, tables.orders, labels.names, labels.twins, labels.image
    for row in range(symmetries):
        order, digits = labels.orders[row], 0
        for peg in range(len(image)):
            color = names[row, codes[question, orders[order, peg]]]
            name = twins[color]
            for before in range(peg):
                if names[row, codes[question, orders[order, before]]] == color:
                    name = image[before]
                    break
                if twins[image[before]] == twins[color]:
                    name = max(name, image[before] + 1)
            image[peg] = name
            digits = digits * len(twins) + name
        if tables.numbers[digits] < question:
            return True
    return False


# The transposition table. The hash only says where to look: a hit compares the secrets themselves.


@_inner
def _find(memory: Memory, secrets: Array, hashed: int) -> int:
    """The slot of a set, or -1."""
    ring, marked = memory.ring, memory.marked
    for way in range(2):
        slot = (hashed & (len(memory.entries) - 1)) ^ way
        entry = memory.entries[slot]
        intact = memory.counters[WRITTEN] - entry["start"] <= len(ring)
        if entry["hash"] == hashed and entry["size"] == len(secrets) and intact:
            for secret in secrets:
                marked[secret] = True
            shared = 0
            for i in range(len(secrets)):
                shared += marked[ring[(entry["start"] + i) & (len(ring) - 1)]]
            for secret in secrets:
                marked[secret] = False
            if shared == len(secrets):
                return slot
    return -1


@_inner
def _remember(memory: Memory, secrets: Array, frame: Any) -> None:
    entries, ring, written = memory.entries, memory.ring, memory.counters[WRITTEN]
    slot = _find(memory, secrets, frame["hash"])
    if slot < 0:
        # Of the two slots, one that has lapsed gives way, or else the smaller set, which was the cheaper.
        slot = frame["hash"] & (len(entries) - 1)
        first, second = entries[slot], entries[slot ^ 1]
        if written - first["start"] <= len(ring) and (
            second["size"] < first["size"] or written - second["start"] > len(ring)
        ):
            slot ^= 1
        entries[slot]["hash"], entries[slot]["start"], entries[slot]["size"] = frame["hash"], written, len(secrets)
        for i in range(len(secrets)):
            ring[(written + i) & (len(ring) - 1)] = secrets[i]
        memory.counters[WRITTEN] += len(secrets)
    entry = entries[slot]
    entry["lower"], entry["upper"], entry["question"] = frame["lower"], frame["upper"], frame["question"]


# Bounds.


@_inner
def _popcount(bits: int) -> int:
    """The usual steps, which LLVM replaces by one instruction. The unsigned product wraps by design."""
    x = np.uint64(bits)
    x -= (x >> np.uint64(1)) & np.uint64(0x5555555555555555)
    x = (x & np.uint64(0x3333333333333333)) + ((x >> np.uint64(2)) & np.uint64(0x3333333333333333))
    x = (x + (x >> np.uint64(4))) & np.uint64(0x0F0F0F0F0F0F0F0F)
    return int(np.int64((x * np.uint64(0x0101010101010101)) >> np.uint64(56)))


@_inner
def _score(tables: Tables, stack: Stack, secrets: Array, live: int, questions: int) -> int:
    """Scores the first questions, and gives the highest score. One that is illegal or tells nothing gets 0."""
    answers, repeated, seen, scores, last = (
        tables.answers,
        tables.repeated,
        stack.seen,
        stack.scores,
        len(secrets) - 1,
    )
    for question in range(questions):
        seen[question] = 0
    # Four secrets at a time, to load and store `seen` less often. Taking the last one again does no harm.
    for i in range(0, len(secrets), 4):
        a, b, c, d = secrets[i], secrets[min(i + 1, last)], secrets[min(i + 2, last)], secrets[min(i + 3, last)]
        for q in range(questions):
            seen[q] |= 1 << answers[a, q] | 1 << answers[b, q] | 1 << answers[c, q] | 1 << answers[d, q]
    highest = 0
    for question in range(questions):
        score = 2 * _popcount(seen[question]) - (seen[question] >> tables.win)
        score = score if (score != 2) & (repeated[question] >= live) else 0
        scores[question] = score
        highest = max(highest, score)
    return highest


@_inner
def _rank(tables: Tables, memory: Memory, stack: Stack, labels: Labels, depth: int, secrets: Array) -> int:
    """Bounds every question by the sizes of its parts, and lists those below the limit. Gives the work done."""
    frame, size, worst = stack.frames[depth], len(secrets), tables.worst
    answers, floors, counts, bounds, scores = (
        tables.answers,
        tables.floors,
        stack.counts,
        stack.bounds,
        stack.scores,
    )
    last = 0
    for secret in secrets:
        last = max(last, secret)
    live = 1
    while tables.within[live] <= last:
        live += 1
    reach = min(live + tables.spare, len(labels.twins))
    questions = tables.within[reach]
    highest = _score(tables, stack, secrets, live, questions)
    branching = frame["branching"] = highest // 2

    # With only the number of its parts known, a question does best if they are of equal size.
    bounds[0], bounds[1], easiest = UNBOUNDED, 1, UNBOUNDED if size > 1 else 1
    for score in range(2, highest + 1):
        parts = score // 2
        each, more = divmod(size - score % 2, parts)
        small, large = floors[branching, each], floors[branching, each + (more > 0)]
        bounds[score] = 1 + large if worst else size + more * large + (parts - more) * small
        easiest = min(easiest, bounds[score])
    frame["lower"] = max(frame["lower"], easiest)
    if frame["lower"] >= frame["limit"]:
        frame["least"] = frame["lower"]
        return int(size * questions // 8)

    symmetries = _find_symmetries(tables, labels, memory.marked, secrets, reach)
    cut, least, counted = frame["limit"], UNBOUNDED, 0
    for question in range(questions):
        bound = bounds[scores[question]]
        if bound >= cut:
            least = min(least, bound)
            continue
        if symmetries and _has_earlier_image(tables, labels, symmetries, question):
            continue
        counted += 1
        for secret in secrets:
            counts[answers[question, secret]] += 1
        total, largest, squares = 0, 0, 0
        for answer in range(tables.win):
            count = counts[answer]
            total, largest, squares = total + floors[branching, count], max(largest, count), squares + count**2
            counts[answer] = 0
        counts[tables.win] = 0
        bound = 1 + floors[branching, largest] if worst else size + total
        if bound < cut and largest > 2 and not frame["glance"]:
            squares = min(squares, (1 << SQUARES_BITS) - 1)
            stack.candidates[depth, frame["candidates"]] = (
                bound << BOUND_SHIFT | squares << QUESTION_BITS | question
            )
            frame["candidates"] += 1
            continue
        least, cut = min(least, bound), min(cut, bound)
        if largest <= 2 and bound < frame["limit"]:
            # The floor of one or two secrets is their cost.
            frame["upper"], frame["limit"], frame["question"] = bound, bound, question
        if cut <= frame["lower"]:
            break
    frame["least"] = least
    return int(size * (questions // 8 + counted))


@_inner
def _bound_by_own_secrets(answers: Array, worst: bool, secrets: Array, part: Any) -> None:
    """Most small sets have a secret that tells all the others apart, or all but one pair."""
    size, most = len(secrets), 0
    for question in secrets:
        seen = _ZERO
        for secret in secrets:
            seen |= 1 << answers[question, secret]
        most = max(most, _popcount(seen))
        if most == size:
            part["upper"] = 2 if worst else 2 * size - 1
            return
    if not worst:
        part["lower"] = max(part["lower"], 2 * size)
    if most == size - 1:
        part["upper"] = 3 if worst else 2 * size


# The search.


@_inner
def _split(tables: Tables, stack: Stack, depth: int, secrets: Array, question: int) -> None:
    """Lays out the parts that a question leaves, with the floors of their sizes."""
    frame, answers, counts, parts = stack.frames[depth], tables.answers, stack.counts, stack.parts
    for secret in secrets:
        counts[answers[question, secret]] += 1
    start, number = 0, 0
    for answer in range(tables.win + 1):
        size = counts[answer]
        if size and answer != tables.win:
            place = number
            while place and parts[depth, place - 1]["size"] < size:
                parts[depth, place] = parts[depth, place - 1]
                place -= 1
            part = parts[depth, place]
            part["start"], part["size"], part["ranked"] = start, size, False
            part["lower"] = tables.floors[frame["branching"], size]
            part["upper"] = part["lower"] if size <= 2 else UNBOUNDED
            number += 1
        counts[answer] = start
        start += size
    frame["parts"] = number
    for secret in secrets:
        stack.secrets[depth + 1, counts[answers[question, secret]]] = secret
        counts[answers[question, secret]] += 1
    for answer in range(tables.win + 1):
        counts[answer] = 0


@_inner
def _totals(parts: Array, depth: int, frame: Any, worst: bool) -> tuple[int, int]:
    """The lower and the upper bound of the current question."""
    lower, upper = 0, 0
    for i in range(frame["parts"]):
        part = parts[depth, i]
        lower = max(lower, part["lower"]) if worst else lower + part["lower"]
        upper = max(upper, part["upper"]) if worst else upper + part["upper"]
    own = 1 if worst else frame["size"]
    return own + lower, own + upper


@_inner
def _recall(tables: Tables, memory: Memory, stack: Stack, labels: Labels, depth: int) -> None:
    """Normalizes the parts and tightens their bounds without a search, until the question is ruled out."""
    frame = stack.frames[depth]
    for i in range(frame["parts"]):
        part = stack.parts[depth, i]
        if part["size"] <= 2:
            return
        secrets = stack.secrets[depth + 1, part["start"] : part["start"] + part["size"]]
        if part["size"] <= frame["branching"] + 1:
            _bound_by_own_secrets(tables.answers, tables.worst, secrets, part)
        if part["lower"] < part["upper"]:
            part["hash"] = normalize(tables, labels, secrets)
            slot = _find(memory, secrets, part["hash"])
            if slot >= 0:
                entry = memory.entries[slot]
                part["lower"], part["upper"] = (
                    max(part["lower"], entry["lower"]),
                    min(part["upper"], entry["upper"]),
                )
                part["ranked"] = True
        if _totals(stack.parts, depth, frame, tables.worst)[0] >= frame["limit"]:
            return


@compiled
def open_frame(frame: Any, part: Any, limit: int, worst: bool, glance: bool) -> None:
    """Poses a problem: show that a normalized set costs at least `limit`, or else find a cheaper strategy.

    For the expected case that strategy must be optimal. For the worst case any will do.
    """
    frame["hash"], frame["start"], frame["size"] = part["hash"], part["start"], part["size"]
    frame["lower"], frame["upper"], frame["question"] = part["lower"], UNBOUNDED, -1
    frame["stage"], frame["limit"], frame["goal"], frame["glance"] = NEW, limit, limit - 1 if worst else 0, glance
    frame["candidates"], frame["current"] = 0, -1


@_inner
def _try(stack: Stack, depth: int, worst: bool) -> bool:
    """Finishes the current question, or opens a frame for one of its parts and gives True."""
    frame, parts = stack.frames[depth], stack.parts
    lower, upper = _totals(parts, depth, frame, worst)
    if lower < frame["limit"]:
        # A glance at every part comes before the search of any: it is cheap, and tightens the others' limits.
        for turn in range(2):
            for i in range(frame["parts"]):
                part = parts[depth, i]
                limit = frame["limit"] - (1 if worst else lower - part["lower"])
                if part["upper"] >= (limit if worst else part["lower"] + 1) and (turn or not part["ranked"]):
                    frame["part"] = i
                    open_frame(stack.frames[depth + 1], part, limit, worst, turn == 0)
                    return True
        frame["upper"], frame["limit"] = upper, upper
        frame["question"] = frame["current"] & ((1 << QUESTION_BITS) - 1)
    frame["least"], frame["stage"] = min(frame["least"], lower), CHOOSING
    return False


@compiled
def advance(tables: Tables, memory: Memory, stack: Stack, labels: Labels, work: int) -> bool:
    """Takes steps, at least one, until frame 0 is done (True) or about this much work has been (False)."""
    depth = memory.counters[DEPTH]
    while True:
        frame = stack.frames[depth]
        secrets = stack.secrets[depth, frame["start"] : frame["start"] + frame["size"]]
        work -= 16 * len(secrets)
        if frame["stage"] == NEW:
            slot = _find(memory, secrets, frame["hash"])
            if slot >= 0:
                entry = memory.entries[slot]
                frame["lower"], frame["upper"] = max(frame["lower"], entry["lower"]), entry["upper"]
                frame["limit"], frame["question"] = min(frame["limit"], entry["upper"]), entry["question"]
            if (
                frame["lower"] >= frame["limit"]
                or frame["upper"] <= frame["goal"]
                or (slot >= 0 and frame["glance"])
            ):
                frame["stage"] = DONE
            else:
                memory.counters[SETS] += 1
                work -= _rank(tables, memory, stack, labels, depth, secrets)
                frame["stage"] = CHOOSING
        elif frame["stage"] == CHOOSING:
            following, current = NO_CANDIDATE, frame["current"]
            for i in range(frame["candidates"]):
                candidate = stack.candidates[depth, i]
                following = min(following, candidate if candidate > current else NO_CANDIDATE)
            frame["lower"] = max(frame["lower"], min(frame["least"], following >> BOUND_SHIFT))
            done = frame["lower"] >= frame["limit"] or frame["upper"] <= frame["goal"] or frame["glance"] != 0
            # The root records each step, so that a search that is cut short keeps its best question.
            if done or depth == 0:
                _remember(memory, secrets, frame)
            if done:
                frame["stage"] = DONE
            else:
                frame["current"], frame["stage"] = following, TRYING
                _split(tables, stack, depth, secrets, following & ((1 << QUESTION_BITS) - 1))
                _recall(tables, memory, stack, labels, depth)
        elif frame["stage"] == TRYING:
            depth += _try(stack, depth, tables.worst)
        elif depth:
            depth -= 1
            part = stack.parts[depth, stack.frames[depth]["part"]]
            part["lower"], part["upper"], part["ranked"] = frame["lower"], min(part["upper"], frame["upper"]), True
        if stack.frames[0]["stage"] == DONE or work <= 0:
            memory.counters[DEPTH] = depth
            return bool(stack.frames[0]["stage"] == DONE)
