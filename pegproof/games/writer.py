"""Turns a solved game into the fields of its certificate."""

from typing import Any

import numpy as np

from checker.game.interface import GAPS
from generator.equations.layering import GameSystem
from generator.rules.patterns import ADDITIONAL, tuple_text
from grammar.formula import Formula
from grammar.number_set import NumberSet, least_period
from prover.arrays import Solution
from prover.arrays.closed_forms import distinct_rows


def certificate_body(layered: GameSystem, solution: Solution) -> dict[str, Any]:
    game, layers, optimal = layered.game, layered.layers, solution.optimal
    least = 1 if game.repeats else game.pegs
    root = {
        name: solution.formulas[solution.formula_of[layer]]
        for name, layer in (("standard", 0), ("additional", layers - 2), ("live", layers - 1))
    }
    numbers = range(least, optimal.horizon + optimal.period)
    strategies, strategy_of = _strategies(layered, solution)
    chosen = optimal.equations[layers - 2 :: layers]
    helps = (chosen >= 0) & layered.system.additional[chosen]
    return {
        "kind": "game",
        "game": game.name,
        "pegs": game.pegs,
        "objective": "worst" if layered.worst else "expected",
        "theorem": {name: Formula(least, f.table[least:], f.polynomials).to_json() for name, f in root.items()},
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
        "horizon": optimal.horizon,
        "formulas": [formula.to_json() for formula in solution.formulas],
        "strategies": strategies,
        "states": [
            {
                "pattern": state.text(),
                "formulas": solution.formula_of[i * layers : (i + 1) * layers],
                "strategies": strategy_of[i * layers : (i + 1) * layers],
            }
            for i, state in enumerate(layered.states)
        ],
    }


def _strategies(layered: GameSystem, solution: Solution) -> tuple[list[dict[str, list[str]]], list[int]]:
    """The distinct strategies, each as a table and a cycle of questions, and the strategy of each function."""
    optimal, shape = solution.optimal, (ADDITIONAL + 1,) * layered.game.pegs
    codes = np.ravel_multi_index(tuple(layered.questions.T), shape)[layered.side_of[optimal.equations]]
    # The horizon is a multiple of the period, so the columns after it are in the order of their residues.
    cycled = np.tile(codes[:, optimal.horizon :], codes.shape[1] // optimal.period)
    codes = np.where(optimal.equations < 0, cycled, codes)
    lengths = ((codes != cycled) * np.arange(1, codes.shape[1] + 1)).max(axis=1)
    rows, strategy_of = distinct_rows(np.column_stack([lengths, codes]))
    texts = {c: tuple_text(tuple(map(int, np.unravel_index(c, shape)))) for c in np.unique(rows[:, 1:]).tolist()}
    strategies = []
    for length, *row in rows.tolist():
        cycle = row[optimal.horizon :]
        del cycle[least_period(cycle) :]
        strategies.append({"table": [texts[c] for c in row[:length]], "cycle": [texts[c] for c in cycle]})
    return strategies, strategy_of.tolist()
