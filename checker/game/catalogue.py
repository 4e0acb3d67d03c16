"""Holds the listed states, and finds the one of which a set of clauses is a relabelling."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import repeat
from typing import TypeVar

import numpy as np

from checker.game.relabelling import relabel
from checker.game.rules import Array, Rules
from checker.verdict import TooLarge, require

MAX_ALL_CLAUSES = 1_000_000
# Refinement can tie two colors that no symmetry swaps. Then only some orders of breaking ties find the state.
ATTEMPTS = 200
STATES_AT_ONCE = 1024
# A set that is not listed goes through every attempt. Few are searched at once, so that this stays cheap.
SEARCHES_AT_ONCE = 512
NOT_FOUND = -1

Item = TypeVar("Item")


def pieces(items: Sequence[Item], size: int) -> Iterator[Sequence[Item]]:
    for first in range(0, len(items), size):
        yield items[first : first + size]


class Unlisted(Exception):
    """No listed state was found for these clauses."""

    def __init__(self, clauses: Array) -> None:
        self.clauses = clauses


class Catalogue:
    """Each pattern is a list of clauses whose explicit colors are 0, 1, ..."""

    def __init__(self, rules: Rules, patterns: Sequence[Sequence[int]]) -> None:
        if sum(map(len, patterns)) > MAX_ALL_CLAUSES * rules.room:
            raise TooLarge(f"its patterns have more than {MAX_ALL_CLAUSES * rules.room:,} clauses in all")
        self.rules = rules
        self.patterns = patterns
        needed, blanks = rules.colors_needed.tolist(), rules.blanks.tolist()
        self.explicit = np.array([max(needed[clause] for clause in pattern) for pattern in patterns])  # [state]
        self.starred = np.array([any(blanks[clause] for clause in pattern) for pattern in patterns])  # [state]
        # Each key is the form of a relabelling of its state. Threads share it, and only ever add such entries.
        self._state_of: dict[bytes, int] = {}
        by_size = defaultdict(list)
        for state, pattern in enumerate(patterns):
            by_size[len(pattern)].append(state)
        for group in by_size.values():
            for states in pieces(group, STATES_AT_ONCE):
                self._enter(states)

    def _enter(self, states: Sequence[int]) -> None:
        sets = np.array([self.patterns[state] for state in states])
        for state, form in zip(states, relabel(self.rules, sets, attempt=1).forms, strict=True):
            first = self._state_of.setdefault(form, state)
            require(first == state, f"state {state} is state {first} again")

    def find(self, sets: Array) -> Array:
        """The state of each of sets[set, clause]. It raises `Unlisted` if one has none."""
        return self._find(sets, attempt=0)

    def _find(self, sets: Array, attempt: int) -> Array:
        """A form that this attempt misses goes on to the next attempt, and is then remembered."""
        if attempt > ATTEMPTS:
            raise Unlisted(sets[0])
        forms = relabel(self.rules, sets, attempt).forms
        found = self._look_up(forms)
        missed = np.flatnonzero(found == NOT_FOUND).tolist()
        row_of = {forms[row]: row for row in missed}
        for new_forms in pieces(list(row_of), SEARCHES_AT_ONCE):
            states = self._find(sets[[row_of[form] for form in new_forms]], attempt + 1)
            self._state_of.update(zip(new_forms, states.tolist(), strict=True))
        found[missed] = [self._state_of[forms[row]] for row in missed]
        return found

    def _look_up(self, forms: list[bytes]) -> Array:
        return np.fromiter(map(self._state_of.get, forms, repeat(NOT_FOUND)), np.int32)
