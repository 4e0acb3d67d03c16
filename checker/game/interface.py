"""All that the rest of pegproof may use of the game checker: its limits, and a reader that speaks in plain values.

No verdict depends on this file. A reader confirms the shape of what it reads, and takes the proof on trust.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import cache, cached_property
from typing import Any, NamedTuple

import numpy as np

from checker.formulas import Formula
from checker.game.catalogue import ATTEMPTS, Catalogue, Unlisted, pieces
from checker.game.children import NO_STATE, cost_at_once, identify
from checker.game.format import GAPS, MAX_HORIZON, MAX_PERIOD, RULES, GameProof, NumberSet
from checker.game.relabelling import relabel
from checker.game.rules import MAX_FREE_PEGS, MAX_PEGS, Array
from checker.game.splitting import Shape, Splitter
from checker.verdict import Invalid

__all__ = [
    "GAPS",
    "MAX_FREE_PEGS",
    "MAX_HORIZON",
    "MAX_PEGS",
    "MAX_PERIOD",
    "RULES",
    "Child",
    "GameReader",
    "Renaming",
    "Side",
    "StatedSet",
]

StatedSet = NumberSet

PAIRS_AT_ONCE = 4096

# A clause or a question. The star and a dead color are the reader's `blank`.
Colors = tuple[int, ...]
Asked = tuple[int, Colors]


class Child(NamedTuple):
    """The secrets that give `answer` (black, white) are a relabelling of `state`, once `shift` colors have died."""

    answer: tuple[int, int]
    state: int
    shift: int


class Side(NamedTuple):
    """The right side of a question. `constant` is the combined cost of the children that end at once."""

    fresh: int
    dead: int
    layers: tuple[int, ...]  # those that allow the question, given its fresh colors
    children: tuple[Child, ...]  # in the paper's order of answers
    constant: int


class Renaming(NamedTuple):
    """For each explicit color and each peg of a listed state, its name in a relabelling of that state."""

    colors: tuple[int, ...]
    pegs: tuple[int, ...]


class GameReader:
    """Reads each part of a game's certificate when it is first used. Threads may share one."""

    def __init__(self, document: dict[str, Any], blank: int) -> None:
        stated = {name: value for name, value in document.items() if name != "pieces"}
        self._proof = proof = GameProof(stated, is_manifest="pieces" in document)
        self.consistent, self.short, self.long = proof.rules.consistent, proof.short, proof.long
        self._rules, self._blank = proof.rules, blank
        self.states, self.worst, self.horizon = proof.state_count, proof.worst, proof.horizon
        self.least_colors = proof.rules.least_colors
        self.layers, self.layer_of = proof.layers.count, proof.layers.of_rules
        self.theorem, self.gaps = proof.theorem, proof.gaps
        self._state = cache(proof.state)
        self._colors = cache(self.colors_of)
        self._of_size = cache(self._states_of_size)
        self.child_layer = cache(self._child_layer)

    @property
    def helps(self) -> dict[int, NumberSet]:
        return self._proof.helps

    def clauses(self, state: int) -> list[Colors]:
        return [self.colors_of(code) for code in self._state(state).clauses]

    def formula_index(self, state: int, layer: int) -> int:
        return self._state(state).formulas[layer]

    def formula(self, index: int) -> Formula:
        return self._proof.formula(index)

    def strategy(self, state: int, layer: int) -> tuple[list[Colors], list[Colors]]:
        """Its table and its cycle."""
        strategy = self._proof.strategy(self._state(state).strategies[layer])
        return list(map(self.colors_of, strategy.table)), list(map(self.colors_of, strategy.cycle))

    @cached_property
    def catalogue(self) -> Catalogue:
        return Catalogue(self._rules, [self._state(state).clauses for state in range(self.states)])

    @cached_property
    def _splitter(self) -> Splitter:
        return Splitter(self.catalogue, self.worst, self._proof.chosen if self.short else None)

    @cached_property
    def starred(self) -> tuple[bool, ...]:
        """[state]: whether its pattern has a star."""
        if self.short:
            return tuple("*" in text for text in self._texts)
        return tuple(self.catalogue.starred.tolist())

    @cached_property
    def _texts(self) -> list[str]:
        """[state]: its pattern, unread. Four pegs have too many states to read them all for one game."""
        entries = self._proof.document["states"]
        for state, entry in enumerate(entries):
            if not isinstance(entry, dict) or not isinstance(entry.get("pattern"), str):
                self._state(state)  # it raises, and names the fault
        return [entry["pattern"] for entry in entries]

    def _states_of_size(self, size: int) -> tuple[Array, Catalogue]:
        """The states with so many clauses, followed by NO_STATE, and their own catalogue."""
        states = [state for state, text in enumerate(self._texts) if text.count("|") == size - 1]
        return np.array([*states, NO_STATE]), Catalogue(self._rules, [self._state(s).clauses for s in states])

    def _identify(self, sets: Array) -> tuple[Array, Array]:
        if not self.short:
            return identify(self.catalogue, self.worst, sets)
        costs = cost_at_once(self._rules, self.worst, sets)
        if costs.all():
            return np.full(len(sets), NO_STATE), costs
        states, catalogue = self._of_size(sets.shape[1])
        return states[identify(catalogue, self.worst, sets)[0]], costs

    @cached_property
    def _explicit(self) -> tuple[int, ...]:
        return tuple(self.catalogue.explicit.tolist())

    def question_count(self) -> int:
        """How many questions the checker tries, over all listed states."""
        return sum(len(self._splitter.asked(state)) for state in range(self.states))

    def questions(self, state: int) -> list[Colors]:
        """Those that the checker tries in a state."""
        return list(map(self._colors, self._splitter.asked(state).tolist()))

    def sides(self, state: int) -> dict[Colors, Side]:
        """The right side of each of those."""
        questions, split = self._splitter.questions_of(state), self._splitter.split([state])
        starred, layers = self.catalogue.starred[state], range(self.layers)
        fresh, dead = questions.fresh_of[split.asked[:, 0]], questions.dead_of[split.asked[:, 0]]
        legal = [self._proof.layers.allows(layer, dead, fresh, starred) for layer in layers]
        return {
            question: Side(
                fresh=int(fresh[index]),
                dead=int(dead[index]),
                layers=tuple(layer for layer in layers if legal[layer][index]),
                children=self._listed(state, int(fresh[index]), split.children[:, index, 0].tolist()),
                constant=int(split.constants[index, 0]),
            )
            for index, question in enumerate(self.questions(state))
        }

    def _child_layer(self, layer: int, shift: int) -> int:
        """The layer of a child, from that of its parent."""
        return int(self._proof.layers.of_child(layer, np.array(shift)))

    def children(self, asked: Iterable[Asked]) -> dict[Asked, tuple[Child, ...]]:
        """The children of chosen questions in many states. That is far less work than all their `sides`."""
        groups: dict[Shape, list[Asked]] = defaultdict(list)
        shape = cache(self._splitter.shape)
        for state, question in dict.fromkeys(asked):
            if self.code_of(question) not in self._splitter.asked(state):
                text = self._rules.text(self.code_of(question), "a")
                raise Invalid(f"state {state}: its strategy asks {text}, which is not a question there")
            groups[shape(state)].append((state, question))
        result = {}
        for group in groups.values():
            for pairs in pieces(group, PAIRS_AT_ONCE):
                result.update(self._children(pairs))
        return result

    def _children(self, pairs: Sequence[Asked]) -> dict[Asked, tuple[Child, ...]]:
        states = [state for state, _ in pairs]
        chosen = np.array([self.code_of(question) for _, question in pairs])
        fresh = self._splitter.questions_of(states[0]).fresh_of[chosen].tolist()
        found = self._splitter.split_by(states, chosen).children[:, 0].T.tolist()  # [pair, reply]
        return {pair: self._listed(states[row], fresh[row], found[row]) for row, pair in enumerate(pairs)}

    def _listed(self, state: int, fresh: int, children: list[int]) -> tuple[Child, ...]:
        explicit = self._explicit
        return tuple(
            Child(answer, child, explicit[state] + fresh - explicit[child])
            for answer, child in zip(self._rules.replies, children, strict=True)
            if child != NO_STATE
        )

    def identify(self, clauses: Sequence[Colors]) -> tuple[int | None, int]:
        """The listed state of which a child is a relabelling, and 0. Or None and its cost, if it ends at once."""
        try:
            (state,), (cost,) = self._identify(self.codes_of(clauses))
        except Unlisted:
            raise self._unlisted(clauses) from None
        return None if state == NO_STATE else int(state), int(cost)

    def renaming(self, clauses: Sequence[Colors], state: int) -> Renaming:
        """How these clauses are a relabelling of the state."""
        return self._renamings(self.codes_of(clauses), [state])[0]

    def relabellings(self, children: Array) -> list[tuple[int, Renaming] | None]:
        """`identify` and `renaming` for all of children[child, clause, peg]. One that ends at once gives None."""
        digits = np.where(children == self._blank, self._rules.blank, children).astype(np.int64)
        sets = digits @ (self._rules.blank + 1) ** np.arange(self._rules.pegs)[::-1]
        try:
            states, _ = self._identify(sets)
        except Unlisted as child:
            raise self._unlisted(list(map(self.colors_of, child.clauses))) from None
        listed = states != NO_STATE
        renamings = iter(self._renamings(sets[listed], states[listed].tolist()) if listed.any() else ())
        return [None if state == NO_STATE else (state, next(renamings)) for state in states.tolist()]

    def _renamings(self, sets: Array, states: list[int]) -> list[Renaming]:
        """Each set tries one order of breaking ties after another, until it has the form of its state."""
        sets_listed = np.array([self._state(state).clauses for state in states])
        listed = relabel(self._rules, sets_listed, attempt=1)
        explicit = self._rules.colors_needed[sets_listed].max(axis=1).tolist()
        found: dict[int, Renaming] = {}
        waiting = list(range(len(states)))
        for attempt in range(1, ATTEMPTS + 1):
            given = relabel(self._rules, sets[waiting], attempt)
            colors = np.take_along_axis(given.new_color.argsort(axis=0), listed.new_color[:, waiting], axis=0)
            pegs = np.take_along_axis(given.new_peg.argsort(axis=0), listed.new_peg[:, waiting], axis=0)
            for row, form, names, places in zip(
                waiting, given.forms, colors.T.tolist(), pegs.T.tolist(), strict=True
            ):
                if form == listed.forms[row]:
                    found[row] = Renaming(tuple(names[: explicit[row]]), tuple(places))
            waiting = [row for row in waiting if row not in found]
            if not waiting:
                return [found[row] for row in range(len(states))]
        raise self._unlisted(list(map(self.colors_of, sets[waiting[0]])))

    def _unlisted(self, clauses: Sequence[Colors]) -> Invalid:
        return Invalid(f"the child {self._rules.pattern_text(map(self.code_of, clauses))} is not a listed state")

    def colors_of(self, code: int) -> Colors:
        return tuple(self._blank if color == self._rules.blank else color for color in self._rules.tuples[code])

    def code_of(self, colors: Colors) -> int:
        code, blank = 0, self._rules.blank
        for color in colors:
            code = code * (blank + 1) + (blank if color == self._blank else color)
        return code

    def codes_of(self, clauses: Sequence[Colors]) -> Array:
        """[1, clause]."""
        return np.array([[self.code_of(clause) for clause in clauses]])
