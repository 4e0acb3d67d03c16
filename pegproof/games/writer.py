"""Turns a solved game into the fields of its certificate."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from checker.game.interface import GAPS
from generator.equations.layering import GameSystem
from generator.rules.game import Game
from generator.rules.patterns import ADDITIONAL, Pattern, tuple_text
from grammar.formula import Formula
from grammar.number_set import NumberSet, least_period
from pegproof.arguments import rules_fields
from prover.arrays import Solution
from prover.arrays.closed_forms import distinct_rows


def certificate_body(layered: GameSystem, solution: Solution) -> dict[str, Any]:
    game, layers, optimal = layered.game, layered.layers, solution.optimal
    layer_of = (
        {"consistent": 0} if game.consistent else {"standard": 0, "additional": layers - 2, "live": layers - 1}
    )
    root = {name: solution.formulas[solution.formula_of[layer]] for name, layer in layer_of.items()}
    codes = question_codes(layered.questions)[layered.side_of[optimal.equations]]
    asked = np.where(optimal.equations < 0, -1, codes)
    return {
        **theorem_fields(game, layered.worst, root),
        **({} if game.consistent else _findings(layered, solution, root)),
        **proof_fields(layered.states, optimal.horizon, solution.formulas, solution.formula_of, asked),
    }


def question_codes(questions: NDArray[np.uint8]) -> NDArray[np.intp]:
    """A number for each of questions[question, peg]."""
    return np.asarray(np.ravel_multi_index(tuple(questions.T), (ADDITIONAL + 1,) * questions.shape[1]))


def theorem_fields(game: Game, worst: bool, root: dict[str, Formula]) -> dict[str, Any]:
    """`root` has the formula of the whole game under each set of rules."""
    least = _least_colors(game)
    return {
        "kind": "game",
        "game": game.name,
        "pegs": game.pegs,
        "objective": "worst" if worst else "expected",
        **rules_fields(game),
        "theorem": {name: Formula(least, f.table[least:], f.polynomials).to_json() for name, f in root.items()},
    }


def proof_fields(
    states: Sequence[Pattern],
    horizon: int,
    formulas: Sequence[Formula],
    formula_of: Sequence[int],
    asked: NDArray[np.intp],
) -> dict[str, Any]:
    """The functions are the layers of each state in turn.

    asked[function, m] is the code of a best question, or -1 with no secret, up to one period past the horizon.
    """
    layers = len(formula_of) // len(states)
    strategies, strategy_of = _strategies(asked, horizon, states[0].pegs)
    return {
        "horizon": horizon,
        "formulas": [formula.to_json() for formula in formulas],
        "strategies": strategies,
        "states": [
            {
                "pattern": state.text(),
                "formulas": formula_of[i * layers : (i + 1) * layers],
                "strategies": strategy_of[i * layers : (i + 1) * layers],
            }
            for i, state in enumerate(states)
        ],
    }


def _least_colors(game: Game) -> int:
    return 1 if game.repeats else game.pegs


def _findings(layered: GameSystem, solution: Solution, root: dict[str, Formula]) -> dict[str, Any]:
    """Where the three sets of rules differ, and where the additional color helps."""
    layers, optimal, least = layered.layers, solution.optimal, _least_colors(layered.game)
    numbers = range(least, optimal.horizon + optimal.period)
    chosen = optimal.equations[layers - 2 :: layers]
    helps = (chosen >= 0) & layered.system.additional[chosen]
    return {
        "gaps": {
            f"{low}_below_{high}": NumberSet.from_flags(
                least, [root[low](n) < root[high](n) for n in numbers], optimal.period
            ).to_json()
            for low, high in GAPS
        },
        "helps": [
            {
                "state": i,
                "n": NumberSet.from_flags(layered.states[i].colors, helps[i].tolist(), optimal.period).to_json(),
            }
            for i in np.flatnonzero(helps.any(axis=1)).tolist()
        ],
    }


def _strategies(asked: NDArray[np.intp], horizon: int, pegs: int) -> tuple[list[dict[str, list[str]]], list[int]]:
    """The distinct strategies, each as a table and a cycle of questions, and the strategy of each function."""
    period, shape = asked.shape[1] - horizon, (ADDITIONAL + 1,) * pegs
    # The horizon is a multiple of the period, so the columns after it are in the order of their residues.
    cycled = np.tile(asked[:, horizon:], asked.shape[1] // period)
    codes = np.where(asked < 0, cycled, asked)
    lengths = ((codes != cycled) * np.arange(1, codes.shape[1] + 1)).max(axis=1)
    rows, strategy_of = distinct_rows(np.column_stack([lengths, codes]))
    texts = {c: tuple_text(tuple(map(int, np.unravel_index(c, shape)))) for c in np.unique(rows[:, 1:]).tolist()}
    strategies = []
    for length, *row in rows.tolist():
        cycle = row[horizon:]
        del cycle[least_period(cycle) :]
        strategies.append({"table": [texts[c] for c in row[:length]], "cycle": [texts[c] for c in cycle]})
    return strategies, strategy_of.tolist()
