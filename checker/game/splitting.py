"""Section 3 of the proof: splits listed states by questions, many at once, and has each child identified.

A batch holds states of one shape. Each has a slot in it, with a place for each of its extended clauses.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache, partial
from typing import NamedTuple

import numpy as np

from checker.game.catalogue import Catalogue, Unlisted, pieces
from checker.game.children import NO_STATE, cost_if_told_apart, identify
from checker.game.merging import distinct
from checker.game.questions import Questions
from checker.game.rules import Array
from checker.rules import answer_number
from checker.verdict import Invalid, require

# A batch's memory goes by its questions times its slots, and by their places where those are many.
# Each slot also has a cell for every code.
BATCH_CELLS = 12_000_000
CHEAP_PLACES = 64
FEWEST_PLACES = 16


class Shape(NamedTuple):
    explicit: int
    places: int  # a power of two


@dataclass(frozen=True)
class Split:
    asked: Array  # [question, slot]: a code. A slot with fewer questions than others has some of them twice.
    children: Array  # [reply, question, slot]: a state, or NO_STATE
    constants: Array  # [question, slot]: the sum, or the maximum, of the costs of the children that end at once


class Splitter:
    """`chosen` is for a short certificate. It gives the codes that a state's strategy asks, the only ones tried."""

    def __init__(self, catalogue: Catalogue, worst: bool, chosen: Callable[[int], list[int]] | None = None) -> None:
        self.chosen = chosen
        self.catalogue = catalogue
        self.rules = catalogue.rules
        self.worst = worst
        self.questions = cache(partial(Questions, self.rules))  # by the number of explicit colors
        self.extended = cache(self._extended)
        self.asked = cache(self._asked)
        self.numbers = [answer_number(*reply) for reply in self.rules.replies]
        # The padding of a slot is the code after all others. It gives no answer, and has no star.
        self.padding = len(self.rules.tuples)
        self.has_star = np.append(self.rules.blanks > 0, False)  # [code or padding]

    def questions_of(self, state: int) -> Questions:
        return self.questions(int(self.catalogue.explicit[state]))

    def _extended(self, state: int) -> list[int]:
        extensions = self.questions_of(state).extensions
        return [code for clause in self.catalogue.patterns[state] for code in extensions[clause]]

    def _asked(self, state: int) -> Array:
        """The codes of the questions that are tried in a state."""
        questions = self.questions_of(state)
        if not self.rules.consistent:
            return questions.codes
        own = questions.consistent(np.array(self.extended(state)))
        if self.chosen is not None:
            own = own[(own[:, None] == self.chosen(state)).any(axis=1)]
            require(len(own), f"state {state}: its strategy asks none of its questions")
        return own

    def shape(self, state: int) -> Shape:
        places = FEWEST_PLACES
        while places < len(self.extended(state)):
            places *= 2
        return Shape(int(self.catalogue.explicit[state]), places)

    def batches(self, states: Iterable[int]) -> Iterator[Sequence[int]]:
        """Each of the states once."""
        groups = defaultdict(list)
        for state in states:
            groups[self.shape(state)].append(state)
        for shape, group in groups.items():
            questions = max(len(self.asked(state)) for state in group)
            cells = max(questions * max(shape.places, CHEAP_PLACES), len(self.rules.tuples))
            yield from pieces(group, 1 + BATCH_CELLS // cells)

    def split(self, states: Sequence[int]) -> Split:
        """A batch, by all its questions."""
        questions, clauses = self.questions_of(states[0]), self._slots(states)
        if self.rules.consistent:
            most = max(len(self.asked(state)) for state in states)
            asked = np.stack([np.resize(self.asked(state), most) for state in states], axis=1)
            return self._split(states, clauses, asked, questions.answers_given(asked[:, :, None], clauses))
        asked = np.broadcast_to(questions.codes[:, None], (len(questions.codes), len(states)))
        return self._split(states, clauses, asked, questions.answers.take(clauses, axis=1))

    def split_by(self, states: Sequence[int], chosen: Array) -> Split:
        """A batch, by the one code chosen[slot] for each slot. No verdict depends on this."""
        questions, clauses = self.questions_of(states[0]), self._slots(states)
        return self._split(states, clauses, chosen[None], questions.answers_given(chosen[None, :, None], clauses))

    def _slots(self, states: Sequence[int]) -> Array:
        """[slot, place]: an extended clause, or padding."""
        clauses = np.full((len(states), self.shape(states[0]).places), self.padding, np.int32)
        for slot, state in enumerate(states):
            extended = self.extended(state)
            clauses[slot, : len(extended)] = extended
        return clauses

    def _split(self, states: Sequence[int], clauses: Array, asked: Array, given: Array) -> Split:
        """`asked` is [question, slot], and given[question, slot, place] is the number of an answer."""
        try:
            children, costs = self._children(clauses, given)
        except Unlisted as child:
            question, slot = self._origin(child.clauses, clauses, given)
            where = f"state {states[slot]}, question {self.rules.text(asked[question, slot], 'a')}"
            text = self.rules.pattern_text(child.clauses)
            raise Invalid(f"{where}: its child {text} is not a listed state") from None
        # A child that ends at once costs at most twice `largest_ending`, so 16 bits hold the sum.
        return Split(asked, children, costs.max(axis=0) if self.worst else costs.sum(axis=0, dtype=np.int16))

    def _children(self, clauses: Array, given: Array) -> tuple[Array, Array]:
        """[reply, question, slot]: each child's state or NO_STATE, and its cost if it ends at once."""
        # [word, reply, question, slot]: a bit for each place that is in the child.
        members = np.stack([_as_words(given == number) for number in self.numbers], axis=1)
        stars = _as_words(self.has_star[clauses])  # [word, slot]
        sizes = np.bitwise_count(members).sum(axis=0, dtype=np.int16)
        has_star = (members & stars[:, None, None]).any(axis=0)
        # Most children have no star and at most two secrets, either of which tells them apart.
        children = np.full(sizes.shape, NO_STATE, np.int32)
        costs = cost_if_told_apart(self.worst, sizes)
        # The others, as indices into the flattened arrays. Many of a slot's are the same clauses.
        others = np.flatnonzero(has_star | (sizes > 2))
        slot = others % len(clauses)
        words = members.reshape(len(members), -1).take(others, axis=1)  # [word, other]
        kept, same = distinct(slot, *words)
        is_member = _as_flags(words[:, kept])
        state, cost = self._identify(clauses[slot[kept]][is_member], sizes.take(others[kept]))
        children.put(others, state[same])
        costs.put(others, cost[same])
        return children, costs

    def _identify(self, codes: Array, sizes: Array) -> tuple[Array, Array]:
        """`identify` for children of these sizes, whose clauses stand one after the other in `codes`."""
        starts = np.cumsum(sizes) - sizes
        state, cost = np.empty(len(sizes), np.int32), np.empty(len(sizes), np.int16)
        for size in np.flatnonzero(np.bincount(sizes)):
            rows = np.flatnonzero(sizes == size)
            sets = codes[starts[rows, None] + np.arange(size)]
            state[rows], cost[rows] = identify(self.catalogue, self.worst, sets)
        return state, cost

    def _origin(self, child: Array, clauses: Array, given: Array) -> tuple[int, int]:
        """For a refusal: the first question, with its slot, that has this child."""
        wanted = np.isin(clauses, child)  # [slot, place]
        has_all = wanted.sum(axis=1) == len(child)
        has_child = np.any([((given == number) == wanted).all(axis=2) for number in self.numbers], axis=0)
        question, slot = np.argwhere(has_child & has_all)[0]
        return question, slot


def _as_words(flags: Array) -> Array:
    """[word, ...], from flags[..., place]. There are 16 places, or a multiple of 32."""
    word = np.uint16 if flags.shape[-1] == FEWEST_PLACES else np.uint32
    words = np.packbits(flags).view(word).reshape(*flags.shape[:-1], -1)
    return np.moveaxis(words, -1, 0)


def _as_flags(words: Array) -> Array:
    """[child, place], from words[word, child]."""
    return np.unpackbits(np.ascontiguousarray(words.T).view(np.uint8), axis=1).view(bool)
