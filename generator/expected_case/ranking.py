"""Lower bounds on the cost of a set and of its questions, which need no search."""

from typing import Any

from generator.expected_case.layout import (
    BOUND_SHIFT,
    QUESTION_BITS,
    SQUARES_BITS,
    UNBOUNDED,
    Array,
    Codebook,
    Labels,
    Memory,
    Stack,
)
from generator.expected_case.symmetry import find_symmetries, has_earlier_image
from grammar.arrays.compiled import ZERO, inner, popcount


@inner
def _score(tables: Codebook, stack: Stack, secrets: Array, live: int, questions: int) -> int:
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
        score = 2 * popcount(seen[question]) - (seen[question] >> tables.win)
        score = score if (score != 2) & (repeated[question] >= live) else 0
        scores[question] = score
        highest = max(highest, score)
    return highest


@inner
def _score_own(tables: Codebook, stack: Stack, secrets: Array, questions: int) -> int:
    """The same in consistent play, where only the set's own secrets are legal."""
    for question in range(questions):
        stack.scores[question] = 0
    highest = 0
    for question in secrets:
        seen = ZERO
        for secret in secrets:
            seen |= 1 << tables.answers[question, secret]
        stack.scores[question] = score = 2 * popcount(seen) - 1
        highest = max(highest, score)
    return highest


@inner
def rank(tables: Codebook, memory: Memory, stack: Stack, labels: Labels, depth: int, secrets: Array) -> int:
    """Estimate every question by the sizes of its parts, and lists those below the limit. Gives the work done."""
    frame, size = stack.frames[depth], len(secrets)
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
    if tables.consistent:
        highest = _score_own(tables, stack, secrets, questions)
    else:
        highest = _score(tables, stack, secrets, live, questions)
    branching = frame["branching"] = highest // 2

    # With only the number of its parts known, a question does best if they are of equal size.
    bounds[0], bounds[1], easiest = UNBOUNDED, 1, UNBOUNDED if size > 1 else 1
    for score in range(2, highest + 1):
        parts = score // 2
        each, more = divmod(size - score % 2, parts)
        small, large = floors[branching, each], floors[branching, each + (more > 0)]
        bounds[score] = size + more * large + (parts - more) * small
        easiest = min(easiest, bounds[score])
    frame["lower"] = max(frame["lower"], easiest)
    if frame["lower"] >= frame["limit"]:
        frame["least"] = frame["lower"]
        return int(size * questions // 8)

    symmetries = find_symmetries(tables, labels, memory.marked, secrets, reach)
    cut, least, counted = frame["limit"], UNBOUNDED, 0
    for question in range(questions):
        bound = bounds[scores[question]]
        if bound >= cut:
            least = min(least, bound)
            continue
        if symmetries and has_earlier_image(tables, labels, symmetries, question):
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
        bound = size + total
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


@inner
def bound_by_own_secrets(answers: Array, secrets: Array, part: Any) -> None:
    """Most small sets have a secret that tells all the others apart, or all but one pair."""
    size, most = len(secrets), 0
    for question in secrets:
        seen = ZERO
        for secret in secrets:
            seen |= 1 << answers[question, secret]
        most = max(most, popcount(seen))
        if most == size:
            part["upper"] = 2 * size - 1
            return
    part["lower"] = max(part["lower"], 2 * size)
    if most == size - 1:
        part["upper"] = 2 * size
