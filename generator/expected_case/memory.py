"""The transposition table. The hash only says where to look: a hit compares the secrets themselves."""

from typing import Any

from generator.expected_case.layout import WRITTEN, Array, Memory
from grammar.arrays.compiled import inner

ABSENT = -1


@inner
def find(memory: Memory, secrets: Array, hashed: int) -> int:
    """The slot of a set, or ABSENT."""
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
    return ABSENT


@inner
def remember(memory: Memory, secrets: Array, frame: Any) -> None:
    entries, ring, written = memory.entries, memory.ring, memory.counters[WRITTEN]
    slot = find(memory, secrets, frame["hash"])
    if slot == ABSENT:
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
