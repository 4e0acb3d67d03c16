"""Reads the equations that a piece states, and confirms that they are those of its states."""

from dataclasses import dataclass
from itertools import pairwise
from typing import NoReturn

import numpy as np

from checker.game.long.listing import HEX_BITS, States, require_indices
from checker.game.long.runs import ends_of, places
from checker.game.long.splitting import MARKED_BITS, MARKED_MASK, Asked, Children, Splitter, marks_of
from checker.game.rules import BLANK, Array
from checker.pieces import Folder
from checker.verdict import Invalid, Malformed, TooLarge, require

# The pairs of a question and a clause that are split together.
PAIRS_AT_ONCE = 1 << 18
LINKS_AT_ONCE = 1 << 13
# The clauses of a piece's states, and those of the states of its links.
MAX_CLAUSES, MAX_LINKED_CLAUSES = 1 << 20, 1 << 26


@dataclass(frozen=True)
class Links:
    """Each is a listed state under other names. Its clauses are marked and sorted."""

    states: Array  # [link]
    sizes: Array  # [link]
    ends: Array  # [link + 1]
    clauses: Array


class Equations:
    """Those of the states from `first` up to `stop`. Nothing in them holds until `require_true` has passed."""

    def __init__(self, folder: Folder, name: str, states: States, splitter: Splitter) -> None:
        self.rules, self._splitter = states.rules, splitter
        first, self._questions, self.fresh, self.constants, self.counts, self._children, *links = folder.arrays(
            name,
            **{"first": ("int64", 1), "questions": ("uint16", 1)},
            **{"fresh": ("uint8", 1), "constants": ("uint16", 1), "counts": ("uint8", 1), "children": ("int32", 1)},
            **{"states": ("int32", 1), "colors": ("int64", 1), "places": ("uint8", 2)},
        )
        if len(first) != 1 or not 0 <= int(first[0]) < int(first[0]) + len(self._questions) <= states.count:
            raise Malformed("its states must be one or more of the listed ones")
        self.first, self.stop = int(first[0]), int(first[0]) + len(self._questions)
        if states.ends[self.stop] - states.ends[self.first] > MAX_CLAUSES:
            raise TooLarge(f"its states have more than {MAX_CLAUSES:,} clauses")
        if not len(self.fresh) == len(self.constants) == len(self.counts) == self._questions.sum():
            raise Malformed("it must have fresh colors, a constant and a count for each question")
        self.child_ends = ends_of(self.counts)  # [question + 1]
        if self.child_ends[-1] != len(self._children):
            raise Malformed("its counts must add up to its children")
        self._links = _links(states, *links)
        require_indices(self._children, len(self._links.states), "the link of each child")
        self.children = self._links.states.take(self._children)  # [entry]: a state
        self.patterns = states.take(np.arange(self.first, self.stop))
        self.asked: Asked = splitter.asked(self.patterns)

    def require_true(self) -> None:
        """Condition 10: every question has its equation, with the children that the rules give it."""
        asked = self.asked
        for state in np.flatnonzero(np.bincount(asked.state) != self._questions):
            raise Invalid(f"state {self.first + state}: it does not have one equation for each question")
        self._require(asked.fresh == self.fresh, 0, "its equation has the wrong number of fresh colors")
        batch = np.cumsum(asked.lengths) // PAIRS_AT_ONCE
        for low, high in pairwise([*np.flatnonzero(np.diff(batch, prepend=-1)).tolist(), len(batch)]):
            self._require_children(self._splitter.children(asked, slice(low, high)), low, high)

    def _require_children(self, found: Children, low: int, high: int) -> None:
        counts = np.bincount(found.question, minlength=high - low)
        self._require(counts == self.counts[low:high], low, "its equation has the wrong number of children")
        self._require(found.constants == self.constants[low:high], low, "its equation has the wrong constant")
        links = self._children[self.child_ends[low] : self.child_ends[high]]
        for child in np.flatnonzero(self._links.sizes.take(links) != found.sizes):
            self.refuse(low + found.question[child], "a child has another size than the state of its link")
        linked = self._links.clauses.take(places(self._links.ends.take(links), found.sizes))
        for place in np.flatnonzero(linked != found.clauses):
            question = np.repeat(found.question, found.sizes)[place]
            self.refuse(low + question, "a child is not the relabelling that its link gives")

    def _require(self, holds: Array, low: int, reason: str) -> None:
        for question in np.flatnonzero(~holds):
            self.refuse(low + int(question), reason)

    def refuse(self, question: int, reason: str) -> NoReturn:
        state, text = self.first + self.asked.state[question], self.rules.text(self.asked.code[question], "a")
        raise Invalid(f"state {state}, question {text}: {reason}")


def _links(states: States, linked: Array, colors: Array, pegs: Array) -> Links:
    """A link renames its state's color c to the hexadecimal digit c of `colors`, and moves peg j to pegs[j]."""
    rules = states.rules
    if colors.shape != linked.shape or pegs.shape != (len(linked), rules.pegs):
        raise Malformed("each link must have a state, its colors, and a place for each peg")
    require_indices(linked, states.count, "the state of each link")
    sizes = states.sizes.take(linked).astype(np.intp)
    ends, marked = ends_of(sizes), marks_of(rules)
    if ends[-1] > MAX_LINKED_CLAUSES:
        raise TooLarge(f"the states of its links have more than {MAX_LINKED_CLAUSES:,} clauses")
    clauses = np.empty(ends[-1], np.int32)
    for low in range(0, len(linked), LINKS_AT_ONCE):
        some = slice(low, low + LINKS_AT_ONCE)
        patterns = states.take(linked[some])
        names = _color_names(rules.blank, colors[some], patterns.explicit)
        place_values = rules.place_values.take(_peg_places(pegs[some]))  # [peg, link]
        codes, rows = np.zeros(len(patterns.owner), np.int32), patterns.owner * names.shape[1]
        for digits, values in zip(rules.digits.T.astype(np.uint8), place_values, strict=True):
            codes += names.take(rows + digits.take(patterns.clauses)) * values.take(patterns.owner)
        keys = np.sort(patterns.owner << MARKED_BITS | marked.take(codes))
        clauses[ends[low] : ends[low] + len(keys)] = keys & MARKED_MASK
    return Links(linked, sizes, ends, clauses)


def _color_names(blank: int, colors: Array, explicit: Array) -> Array:
    """Lemma G1 needs different names for different colors. [link, color]: its name. The blank stays the blank."""
    names = np.full((blank + 1, len(colors)), blank, np.int32)
    used = np.zeros(len(colors), np.int32)  # a bit for each name of an explicit color
    for color in range(explicit.max()):
        names[color] = colors >> HEX_BITS * color & BLANK
        used |= (color < explicit) << names[color]
    are_colors = used < 1 << blank
    require((are_colors & (np.bitwise_count(used) == explicit)).all(), "a link does not keep the colors apart")
    return np.ascontiguousarray(names.T)


def _peg_places(pegs: Array) -> Array:
    """Lemma G1 needs a permutation of the pegs. [peg, link]: its place."""
    by_peg = np.ascontiguousarray(pegs.T)
    is_taken = [(by_peg == place).any(axis=0) for place in range(len(by_peg))]
    require(np.all(is_taken), "a link does not permute the pegs")
    return by_peg
