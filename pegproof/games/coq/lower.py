"""The lower bound under the additional rules: the states that it needs, and hints to their children.

Coq bounds a child that has no hint by its starred clauses and its size. So only a child on which some question
depends gets a hint, and only the states that hints name are kept.
"""

from collections import Counter
from functools import cache
from math import perm

import numpy as np

from checker.verdict import Invalid
from generator import hint_search
from generator.hint_search import NODE_SHIFT, NONE, Array, Formulas
from pegproof.games.coq.game import STAR, Game, constant, unpack, value_at
from pegproof.games.coq.patterns import (
    MAX_STATES,
    clauses_of,
    colors_of,
    extended,
    new_catalogue,
    question_text,
    questions,
)
from pegproof.games.coq.proof import LowerStep, Node, Stage

# A set that ends at once costs less than this.
CONSTANTS = 2 * hint_search.ANSWERS + 4
# Without some of its children, a slack can settle later than the certificate's own.
MARGIN = 15


class _Search:
    def __init__(self, game: Game) -> None:
        self.game, self.catalogue = game, new_catalogue(game)
        self.samples = game.horizon + MARGIN + hint_search.ORDERS * game.pegs
        stated = [game.formula(state, game.most_dead) for state in range(len(game.patterns))]
        formulas = list(dict.fromkeys([*map(constant, range(CONSTANTS)), *stated]))
        number = {formula: index for index, formula in enumerate(formulas)}
        self.series = [game.series(formula) for formula in formulas]
        self.bounds = Formulas(
            values=np.array(
                [[value_at(formula, m) for m in range(self.samples + game.pegs)] for formula in formulas]
            ),
            tables=np.array([len(series.table) for series in self.series]),
            formula_of=np.array([number[formula] for formula in stated]),
            kept=np.zeros(MAX_STATES, np.bool_),
        )
        self.clause_sizes = cache(self._clause_sizes)

    def _clause_sizes(self, stars: int) -> Array:
        count = pow if self.game.repeats else perm
        return np.array([count(m, stars) for m in range(self.bounds.values.shape[1])])

    def _charges(self, clauses: tuple[int, ...]) -> Array | int:
        """[m]: what the first question adds to the cost of the children."""
        if self.game.worst:
            return 1
        counts = Counter(unpack(clause, self.game.pegs).count(STAR) for clause in clauses)
        return sum(count * self.clause_sizes(stars) for stars, count in counts.items())

    def step(self, state: int) -> LowerStep:
        """Its hints name states of the catalogue."""
        game, clauses = self.game, clauses_of(self.catalogue, state)
        formula, colors = hint_search.formula_of(self.catalogue, self.bounds, state), colors_of(game, clauses)
        target = self.bounds.values[formula] - self._charges(clauses)
        stages = []
        for fresh in range(game.pegs + 1):
            asked = questions(game.pegs, game.repeats, colors, fresh)
            short, horizon, hints = hint_search.choose_hints(
                self.catalogue,
                self.bounds,
                extended(game, clauses, colors, fresh),
                asked,
                target[fresh : fresh + self.samples],
                max(len(self.series[formula].table) - fresh, 0),
            )
            if short != NONE:
                raise Invalid(
                    f"state {state}, question {question_text(unpack(int(asked[short]), game.pegs))}: "
                    "its listed children do not show that it costs at least the formula"
                )
            stages.append(Stage(horizon, tuple(hints.tolist())))
        return LowerStep(Node(colors, clauses, self.series[formula]), tuple(stages))


def lower_proof(game: Game) -> list[LowerStep]:
    search, states, numbers, steps = _Search(game), [0], {0: 0}, []
    search.bounds.kept[0] = True

    def renumbered(hint: int) -> int:
        state, relabelling = divmod(hint, 1 << NODE_SHIFT)
        if state not in numbers:
            numbers[state] = len(states)
            states.append(state)
        return numbers[state] << NODE_SHIFT | relabelling

    for state in states:  # the list grows as hints name new states
        step = search.step(state)
        stages = (Stage(stage.horizon, tuple(map(renumbered, stage.hints))) for stage in step.stages)
        steps.append(LowerStep(step.node, tuple(stages)))
    return steps
