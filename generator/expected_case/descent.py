"""The compiled branch and bound over sets of secrets. docs/reference/optimum.md argues each bound and pruning.

The search keeps its own stack: it can stop after any step, and needs no recursion.
"""

from typing import Any

from generator.expected_case.layout import (
    BOUND_SHIFT,
    CHOOSING,
    DEPTH,
    DONE,
    NEW,
    NO_CANDIDATE,
    QUESTION_BITS,
    SETS,
    TRYING,
    UNBOUNDED,
    Array,
    Codebook,
    Labels,
    Memory,
    Stack,
)
from generator.expected_case.memory import ABSENT, find, remember
from generator.expected_case.ranking import bound_by_own_secrets, rank
from generator.expected_case.symmetry import normalize
from grammar.arrays.compiled import compiled, inner


@inner
def _split(tables: Codebook, stack: Stack, depth: int, secrets: Array, question: int) -> None:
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


@inner
def _totals(parts: Array, depth: int, frame: Any) -> tuple[int, int]:
    """The lower and the upper bound of the current question."""
    lower, upper = 0, 0
    for i in range(frame["parts"]):
        part = parts[depth, i]
        lower, upper = lower + part["lower"], upper + part["upper"]
    return frame["size"] + lower, frame["size"] + upper


@inner
def _recall(tables: Codebook, memory: Memory, stack: Stack, labels: Labels, depth: int) -> None:
    """Normalizes the parts and tightens their bounds without a search, until the question is ruled out."""
    frame = stack.frames[depth]
    for i in range(frame["parts"]):
        part = stack.parts[depth, i]
        if part["size"] <= 2:
            return
        secrets = stack.secrets[depth + 1, part["start"] : part["start"] + part["size"]]
        if part["size"] <= frame["branching"] + 1:
            bound_by_own_secrets(tables.answers, secrets, part)
        if part["lower"] < part["upper"]:
            part["hash"] = normalize(tables, labels, secrets)
            slot = find(memory, secrets, part["hash"])
            if slot != ABSENT:
                entry = memory.entries[slot]
                part["lower"], part["upper"] = (
                    max(part["lower"], entry["lower"]),
                    min(part["upper"], entry["upper"]),
                )
                part["ranked"] = True
        if _totals(stack.parts, depth, frame)[0] >= frame["limit"]:
            return


@compiled
def open_frame(frame: Any, part: Any, limit: int, glance: bool) -> None:
    """Poses a problem: show that a normalized set costs at least `limit`, or else find an optimal strategy."""
    frame["hash"], frame["start"], frame["size"] = part["hash"], part["start"], part["size"]
    frame["lower"], frame["upper"], frame["question"] = part["lower"], UNBOUNDED, -1
    frame["stage"], frame["limit"], frame["glance"] = NEW, limit, glance
    frame["candidates"], frame["current"] = 0, -1


@inner
def _try(stack: Stack, depth: int) -> bool:
    """Finishes the current question, or opens a frame for one of its parts and gives True."""
    frame, parts = stack.frames[depth], stack.parts
    lower, upper = _totals(parts, depth, frame)
    if lower < frame["limit"]:
        # A glance at every part comes before the search of any: it is cheap, and tightens the others' limits.
        for turn in range(2):
            for i in range(frame["parts"]):
                part = parts[depth, i]
                limit = frame["limit"] - (lower - part["lower"])
                if part["upper"] > part["lower"] and (turn or not part["ranked"]):
                    frame["part"] = i
                    open_frame(stack.frames[depth + 1], part, limit, turn == 0)
                    return True
        frame["upper"], frame["limit"] = upper, upper
        frame["question"] = frame["current"] & ((1 << QUESTION_BITS) - 1)
    frame["least"], frame["stage"] = min(frame["least"], lower), CHOOSING
    return False


@compiled
def advance(tables: Codebook, memory: Memory, stack: Stack, labels: Labels, work: int) -> bool:
    """Takes steps, at least one, until frame 0 is done (True) or about this much work has been (False)."""
    depth = memory.counters[DEPTH]
    while True:
        frame = stack.frames[depth]
        secrets = stack.secrets[depth, frame["start"] : frame["start"] + frame["size"]]
        work -= 16 * len(secrets)
        if frame["stage"] == NEW:
            slot = find(memory, secrets, frame["hash"])
            if slot != ABSENT:
                entry = memory.entries[slot]
                frame["lower"], frame["upper"] = max(frame["lower"], entry["lower"]), entry["upper"]
                frame["limit"], frame["question"] = min(frame["limit"], entry["upper"]), entry["question"]
            if frame["lower"] >= frame["limit"] or (slot != ABSENT and frame["glance"]):
                frame["stage"] = DONE
            else:
                memory.counters[SETS] += 1
                work -= rank(tables, memory, stack, labels, depth, secrets)
                frame["stage"] = CHOOSING
        elif frame["stage"] == CHOOSING:
            following, current = NO_CANDIDATE, frame["current"]
            for i in range(frame["candidates"]):
                candidate = stack.candidates[depth, i]
                following = min(following, candidate if candidate > current else NO_CANDIDATE)
            frame["lower"] = max(frame["lower"], min(frame["least"], following >> BOUND_SHIFT))
            done = frame["lower"] >= frame["limit"] or frame["glance"] != 0
            # The root records each step, so that a search that is cut short keeps its best question.
            if done or depth == 0:
                remember(memory, secrets, frame)
            if done:
                frame["stage"] = DONE
            else:
                frame["current"], frame["stage"] = following, TRYING
                _split(tables, stack, depth, secrets, following & ((1 << QUESTION_BITS) - 1))
                _recall(tables, memory, stack, labels, depth)
        elif frame["stage"] == TRYING:
            depth += _try(stack, depth)
        elif depth:
            depth -= 1
            part = stack.parts[depth, stack.frames[depth]["part"]]
            part["lower"], part["upper"], part["ranked"] = frame["lower"], min(part["upper"], frame["upper"]), True
        if stack.frames[0]["stage"] == DONE or work <= 0:
            memory.counters[DEPTH] = depth
            return bool(stack.frames[0]["stage"] == DONE)
