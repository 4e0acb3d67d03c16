"""Sections 2 and 3 of the proof, for states of any sizes at once: their questions, and the children of those."""

from dataclasses import dataclass
from itertools import chain

import numpy as np

from checker.game.children import cost_at_once, cost_if_told_apart, largest_ending
from checker.game.long.listing import Patterns
from checker.game.long.runs import ends_of, places
from checker.game.questions import Questions
from checker.game.rules import BLANK, Array, Rules
from checker.rules import answer_number
from checker.verdict import TooLarge

# Numbers are sorted as fields of one key. A marked clause is its code, plus STARRED if it has a star.
STARRED = 1 << 17
CODE_MASK = STARRED - 1
MARKED_BITS = 18
MARKED_MASK = (1 << MARKED_BITS) - 1
ANSWER_BITS = 6
MAX_EXTENDED = 1 << 23


def marks_of(rules: Rules) -> Array:
    """[code]: the marked clause."""
    marked: Array = np.arange(len(rules.tuples)) + STARRED * (rules.blanks > 0)
    return marked


@dataclass(frozen=True)
class Asked:
    """The questions of some states, by state and then by code. Each splits a run of `extended`."""

    state: Array  # [question]
    code: Array  # [question]
    fresh: Array  # [question]
    starts: Array  # [question]
    lengths: Array  # [question]
    extended: Array  # marked clauses, by state and then by the fresh colors that they need


@dataclass(frozen=True)
class Children:
    """What some questions lead to. The children that do not end at once are by question and then by answer."""

    constants: Array  # [question]: the sum, or the maximum, of the costs of the children that end at once
    question: Array  # [child]
    sizes: Array  # [child]
    clauses: Array  # marked, and sorted within each child


class Splitter:
    def __init__(self, rules: Rules, worst: bool) -> None:
        self.rules, self.worst = rules, worst
        self.marked = marks_of(rules)
        # The next arrays have the index explicit * codes + code.
        lengths, extensions, can_be_secret = [], [], []
        for explicit in range(BLANK + 1):
            questions = Questions(rules, explicit)
            lengths.append(np.fromiter(map(len, questions.extensions), np.intp))
            extensions.append(np.fromiter(chain.from_iterable(questions.extensions), np.intp))
            can_be_secret.append(questions.can_be_secret)
        self.lengths, self.can_be_secret = np.concatenate(lengths), np.concatenate(can_be_secret)
        self.starts, self.extensions = ends_of(self.lengths), np.concatenate(extensions)

    def asked(self, patterns: Patterns) -> Asked:
        """Lemmas G3 and G11: the extended clauses, and those of them that are questions."""
        rules, codes, kinds = self.rules, len(self.rules.tuples), self.rules.pegs + 1
        index = patterns.explicit.take(patterns.owner) * codes + patterns.clauses
        lengths = self.lengths.take(index)
        if lengths.sum() > MAX_EXTENDED:
            raise TooLarge(f"its states have more than {MAX_EXTENDED:,} extended clauses")
        extended = self.extensions.take(places(self.starts.take(index), lengths))
        state = np.repeat(patterns.owner, lengths)
        explicit = patterns.explicit.take(state)
        fresh = np.maximum(rules.colors_needed.take(extended) - explicit, 0)

        group = state * kinds + fresh
        group_ends = ends_of(np.bincount(group, minlength=len(patterns.sizes) * kinds))
        by_group = np.sort(group << MARKED_BITS | self.marked.take(extended)) & MARKED_MASK

        questions = np.flatnonzero(self.can_be_secret.take(explicit * codes + extended))
        questions = questions[(state[questions] * codes + extended[questions]).argsort(kind="stable")]
        starts, stops = group_ends.take(state[questions] * kinds), group_ends.take(group[questions] + 1)
        return Asked(state[questions], extended[questions], fresh[questions], starts, stops - starts, by_group)

    def children(self, asked: Asked, questions: slice) -> Children:
        """Lemmas G3 and G4. Sorting by question and answer puts each child in a run, with its stars last."""
        lengths = asked.lengths[questions]
        clauses = asked.extended.take(places(asked.starts[questions], lengths))
        given = self.rules.answers(np.repeat(asked.code[questions], lengths), clauses & CODE_MASK)
        child_keys = np.repeat(np.arange(len(lengths)) << ANSWER_BITS, lengths) | given
        keys = np.sort(child_keys << MARKED_BITS | clauses)
        child_keys, clauses = keys >> MARKED_BITS, keys & MARKED_MASK

        lasts = np.flatnonzero(np.append(child_keys[1:] != child_keys[:-1], True))  # [child]: its last place
        sizes, child_keys = np.diff(lasts, prepend=-1), child_keys.take(lasts)
        is_starred = clauses.take(lasts) >= STARRED
        costs = self._costs(clauses, lasts, sizes, is_starred)
        is_win = child_keys & (1 << ANSWER_BITS) - 1 == answer_number(self.rules.pegs, 0)
        listed = np.flatnonzero(costs == 0)
        costs[is_win] = 0

        question, constants = child_keys >> ANSWER_BITS, np.zeros(len(lengths), np.int64)
        (np.maximum if self.worst else np.add).at(constants, question, costs)
        listed_clauses = clauses.take(places(lasts[listed] + 1 - sizes[listed], sizes[listed]))
        return Children(constants, question[listed], sizes[listed], listed_clauses)

    def _costs(self, clauses: Array, lasts: Array, sizes: Array, is_starred: Array) -> Array:
        """[child]: its cost if it ends at once, and otherwise 0. The win is one secret, and so ends at once."""
        costs = np.where(~is_starred & (sizes <= 2), cost_if_told_apart(self.worst, sizes), 0)
        small = np.flatnonzero(~is_starred & (sizes > 2) & (sizes <= largest_ending(self.rules)))
        small_sizes = sizes[small]
        for size in np.flatnonzero(np.bincount(small_sizes)):
            rows = small[small_sizes == size]
            sets = clauses.take(lasts[rows] - np.arange(size)[:, None])  # [secret, set]
            costs[rows] = cost_at_once(self.rules, self.worst, sets.T)
        return costs
