"""Layers a game's equations, under all three sets of rules, into one system for the prover.

Each state gives one function for each number of dead colors at hand, and one for the live rules. The
function with the most dead colors is the one of the additional rules. Star-free sets that need a search
are states too, since a dead color can change their cost. Consistent play has one function for each state,
which is made as that of the live rules is.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from generator.equations.explorer import Batch, Explorer
from generator.equations.splitting import NOTHING
from generator.rules.game import Game
from generator.rules.patterns import ADDITIONAL, Pattern
from generator.rules.questions import Questions
from grammar.arrays.compiled import compiled
from grammar.arrays.interpreted import MOST_PEGS, runner
from grammar.arrays.system import ArraySystem, Rights

Table = NDArray[np.int32]

# The columns of a table of right sides. The sorted children follow them.
FRESH, DEAD, CONSTANT, CHILDREN = range(4)


@dataclass(frozen=True)
class GameSystem:
    """Function `state * layers + dead` is of the standard rules, and the last of each state is of the live ones."""

    game: Game
    worst: bool
    states: list[Pattern]  # the paper's patterns in its order, then the star-free sets
    patterns: int
    equations: int  # the paper's count
    system: ArraySystem
    side_of: NDArray[np.int32]  # [equation of the arrays]: a row of `questions`
    questions: Questions  # the first question that gives each distinct right side of each state

    @property
    def layers(self) -> int:
        return _layers(self.game)


def _layers(game: Game) -> int:
    return 1 if game.consistent else game.most_dead + 2


class _Split(NamedTuple):
    """The questions of a batch, with the fields of `Batch`."""

    asked: Questions
    children: Table
    costs: Table


class _States(NamedTuple):
    """All states, with their distinct right sides one after the other."""

    sides: Table  # [side, column]
    counts: Table  # [state]: its sides
    colors: Table  # [state]: its explicit colors
    patterns: int  # so many states have a star, and come first


class _Equations(NamedTuple):
    """Room for the equations of all functions. An array of ends begins with 0."""

    ends: Table  # [function + 1]
    side_of: Table  # [equation]
    usable: NDArray[np.bool_]  # [equation]
    child_ends: Table  # [equation + 1]
    children: Table  # [entry]


def layer(explorer: Explorer) -> GameSystem:
    game = explorer.game
    parts = [_sides(batch, explorer.patterns, explorer) for batch in explorer.explore()]
    parts += [_sides(batch, explorer.sets, explorer) for batch in explorer.explore_sets()]
    counts, questions = np.concatenate([part[1] for part in parts]), np.concatenate([part[2] for part in parts])
    sides, end = np.empty((len(questions), parts[0][0].shape[1]), np.int32), len(questions)
    while parts:  # each is freed once it is copied
        rows = parts.pop()[0]
        sides[end - len(rows) : end], end = rows, end - len(rows)
    states, layers = explorer.patterns + explorer.sets, _layers(game)
    functions, shifts, room = len(states) * layers, game.pegs + 1, len(sides) * layers
    equation_ends, child_ends = np.zeros(functions + 1, np.int32), np.zeros(room + 1, np.int32)
    side_of, usable = np.empty(room, np.int32), np.ones(room, np.bool_)
    # Each equation has room for all its children and a constant. Untouched pages cost nothing.
    children = np.empty(room * (sides.shape[1] - CHILDREN + 1), np.int32)
    colors = np.array([state.colors for state in states], np.int32)
    listed = _States(sides, counts, colors, len(explorer.patterns))
    equations = _Equations(equation_ends, side_of, usable, child_ends, children)
    runner(_layer, game.pegs <= MOST_PEGS)(listed, layers, shifts, explorer.worst, equations)
    size = equation_ends[-1]
    side_of, usable, child_ends = side_of[:size], usable[:size], child_ends[: size + 1]
    children = children[: child_ends[-1]]
    starts = np.array([state.least_stars(game) for state in states], np.int32)
    costs = [(1,) if explorer.worst else state.secrets(game) for state in states]
    cost_index = {cost: index for index, cost in enumerate(dict.fromkeys(costs))}
    # Call number function * shifts + shift is that function at m - shift.
    every_call = np.arange(functions * shifts, dtype=np.int32)
    call_table = every_call // shifts, every_call % shifts, np.ones_like(every_call)
    numbers = np.arange(size + 1, dtype=np.int32)
    if explorer.worst:
        # The sums are 1 + each call, and then 1 + each constant.
        constants = np.arange(-len(every_call), sides[:, CONSTANT].max() + 1, dtype=np.int32).clip(0)
        call_ends = np.arange(len(constants) + 1, dtype=np.int32).clip(0, len(every_call))
        rights = Rights(
            child_ends, children, np.zeros_like(constants), constants, call_ends, every_call, *call_table
        )
    else:
        # Each equation is one sum of its own.
        cost_of = np.array([cost_index[cost] for cost in costs], np.int32).repeat(counts)
        constants = sides[:, CONSTANT][side_of]
        rights = Rights(numbers, numbers[:-1], cost_of[side_of], constants, child_ends, children, *call_table)
    system = ArraySystem(
        origin=0,
        polynomials=tuple(cost_index),
        rights=rights,
        starts=starts.repeat(layers),
        base_values=(),
        equation_ends=equation_ends,
        right_of=numbers[:-1],
        firsts=np.maximum(sides[:, FRESH], starts.repeat(counts)).astype(np.int16)[side_of],
        usable=usable,
        additional=(sides[:, DEAD] > 0)[side_of],
    )
    return GameSystem(
        game, explorer.worst, states, len(explorer.patterns), explorer.equations, system, side_of, questions
    )


def _sides(batch: Batch, queue: list[Pattern], explorer: Explorer) -> tuple[Table, Table, Questions]:
    """The distinct right sides of each state, how many each state has, and their questions."""
    game, asked = explorer.game, np.concatenate(batch.questions)
    # Children have no column for the winning answer.
    sides = np.empty((len(asked), CHILDREN + batch.children.shape[1] - 1), np.int32)
    counts = np.array([len(questions) for questions in batch.questions], np.int32)
    colors = np.array([queue[state].colors for state in batch.states], np.int32)
    first = np.empty(len(asked), np.int32)
    distinct = runner(_distinct, game.pegs <= MOST_PEGS)
    split = _Split(asked, batch.children, batch.costs)
    kept = distinct(split, colors, game.most_dead, explorer.worst, counts, sides, first)
    return sides[:kept].copy(), counts, asked[first[:kept]]


@compiled
def _distinct(
    split: _Split, colors: Table, most_dead: int, worst: bool, counts: Table, sides: Table, first: Table
) -> int:
    """Fills `sides` and `first`, and turns `counts` from questions into distinct sides."""
    asked, children, costs = split
    kept, done, width = 0, 0, sides.shape[1]
    for state in range(len(counts)):
        slots, before = 4 * counts[state] + 1, kept
        table = np.zeros(slots, np.int32)
        for question in range(done, done + counts[state]):
            fresh, dead = 0, 0
            for peg in range(asked.shape[1]):
                if asked[question, peg] == ADDITIONAL:
                    dead += 1
                else:
                    fresh = max(fresh, asked[question, peg] + 1 - colors[state])
            sides[kept, FRESH], sides[kept, DEAD], sides[kept, CONSTANT] = (
                fresh,
                min(dead, most_dead),
                costs[question],
            )
            digest, filled = fresh + 8 * sides[kept, DEAD] + 64 * costs[question], CHILDREN
            for answer in range(width - CHILDREN):
                child = children[question, answer]
                sides[kept, CHILDREN + answer] = NOTHING
                for column in range(CHILDREN, filled if worst else CHILDREN):
                    if sides[kept, column] == child:  # a maximum needs each child once
                        child = NOTHING
                if child != NOTHING:
                    digest += (child * 40503 + 977) * (child + 12345) & 0xFFFFFFF
                    place = filled
                    while place > CHILDREN and sides[kept, place - 1] > child:
                        sides[kept, place] = sides[kept, place - 1]
                        place -= 1
                    sides[kept, place] = child
                    filled += 1
            slot = digest % slots
            while table[slot]:
                same = True
                for column in range(width):
                    same &= sides[table[slot] - 1, column] == sides[kept, column]
                if same:
                    break
                slot = (slot + 1) % slots
            if not table[slot]:
                first[kept] = question
                kept += 1
                table[slot] = kept
        done += counts[state]
        counts[state] = kept - before
    return kept


@compiled
def _layer(states: _States, layers: int, shifts: int, worst: bool, equations: _Equations) -> None:
    """Writes each right side once for each layer in which its question is legal.

    A child is the number of its call. In the worst case the constant is one more child, numbered after all calls.
    """
    sides, counts, colors, patterns = states
    equation_ends, side_of, usable, child_ends, children = equations
    equation, entry, done, live = 0, 0, 0, layers - 1
    for state in range(len(counts)):
        for layer in range(layers):
            for side in range(done, done + counts[state]):
                fresh, dead = sides[side, FRESH], sides[side, DEAD]
                if dead > layer or (layer == live and (dead > 0 or (fresh > 0 and state >= patterns))):
                    continue
                for column in range(CHILDREN, sides.shape[1]):
                    child = sides[side, column]
                    if child == NOTHING:
                        break
                    if child < NOTHING:
                        child = patterns + NOTHING - 1 - child
                    died = colors[state] + fresh - colors[child]
                    callee = child * layers + (live if layer == live else min(layer + died, live - 1))
                    if callee == state * layers + layer and fresh == 0:
                        usable[equation] = False
                    children[entry] = callee * shifts + fresh
                    entry += 1
                # No call is negative, so beside one a constant of 0 adds nothing to a maximum.
                if worst and (sides[side, CONSTANT] or sides[side, CHILDREN] == NOTHING):
                    children[entry] = len(counts) * layers * shifts + sides[side, CONSTANT]
                    entry += 1
                side_of[equation] = side
                equation += 1
                child_ends[equation] = entry
            equation_ends[state * layers + layer + 1] = equation
        done += counts[state]
