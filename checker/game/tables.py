"""Tabulates every function of m that a right side can hold, and every strategy, on the grid of section 5."""

from collections.abc import Sequence
from math import lcm

import numpy as np

from checker.formulas import Formula, Rational
from checker.game.children import largest_ending
from checker.game.format import MAX_PERIOD, GameProof, NumberSet, State, Strategy
from checker.game.profiles import Grid, Signs
from checker.game.rules import Array, Rules
from checker.verdict import Invalid, TooLarge, require

# Values lie within 2^40, or 2^43 with four pegs, so differences of order at most 8 lie within 2^51. A slack adds up
# at most 16 profiles (see `narrowed`), and so lies within 2^55.
MAX_VALUE = 2**40
MAX_DEGREE = 8
MAX_FORMULA_CELLS = 2_000_000
MAX_CELLS = 10_000_000


class FunctionTable:
    """The functions are numbered: first the formulas, then the states' costs, then the constants 0, 1, ..."""

    def __init__(self, proof: GameProof, states: Sequence[State]) -> None:
        rules = proof.rules
        formulas, strategies = read_within_horizon(proof)
        self.grid = grid = common_grid(proof, formulas, strategies)
        require_room(proof, grid.length)
        self.signs = Signs(grid)

        self.formula_of = np.array([state.formulas for state in states], np.int32)  # [state, layer]: a function
        self.strategy_of = np.array([state.strategies for state in states])  # [state, layer]
        self.asks = np.array([strategy.first(grid.span) for strategy in strategies], np.int32)  # [strategy, m]

        costs, cost_index = question_costs(proof, states, grid.length)
        self.cost_of = len(formulas) + cost_index  # [state]: a function
        self.zero = len(formulas) + len(costs)  # the constant c is the function zero + c
        largest_constant = len(rules.replies) * 2 * largest_ending(rules)
        rows = [whole_values(formula, index, grid.length, rules) for index, formula in enumerate(formulas)]
        rows += costs
        rows += [np.full(grid.length, constant) for constant in range(largest_constant + 1)]
        self.values = np.array(rows, np.int64)  # [function, m]
        # [k, function, column]: the profile of m -> function(m - k). Its columns m < k mean nothing.
        delayed = [grid.profiles(np.roll(self.values, k, axis=1)) for k in range(rules.pegs + 1)]
        self.profiles = narrowed(np.stack(delayed), rules)
        self.require_not_negative(len(formulas))

    def require_not_negative(self, formulas: int) -> None:
        """Condition 1: no formula is negative."""
        fault = self.signs.first_fault(self.profiles[0, :formulas])
        if fault is not None:
            raise Invalid(f"formula {fault[0]} is negative at m = {fault[1]}")

    def flags(self, numbers: NumberSet, explicit: int) -> Array:
        """[m < span]: whether the set holds n = m + explicit. These flags must say all that the set does."""
        grid = self.grid
        starts_in_time = explicit <= min(numbers.below, default=numbers.threshold)
        repeats_in_time = numbers.threshold <= grid.horizon + explicit and grid.period % numbers.period == 0
        require(starts_in_time and repeats_in_time, f"the tables do not support {numbers}")
        return np.array([m + explicit in numbers for m in range(grid.span)])


def read_within_horizon(proof: GameProof) -> tuple[list[Formula], list[Strategy]]:
    """The formulas and strategies. The horizon lies beyond each table, and p beyond that of a state's formula.

    A child's formula is taken at m - k for k up to p, and must be a polynomial there.
    """

    def require_beyond(least: int, what: str) -> None:
        require(least <= proof.horizon, f"the horizon must be at least {least}, to lie beyond the table of {what}")

    require_room(proof, proof.horizon)
    for name, stated in proof.theorem.items():
        require_beyond(stated.threshold, f"the theorem ({name})")
    formulas = []
    for index in range(proof.formula_count):
        formulas.append(proof.formula(index))
        require_beyond(formulas[index].threshold + proof.rules.pegs, f"formula {index}")
    strategies = []
    for index in range(proof.strategy_count):
        strategies.append(proof.strategy(index))
        require_beyond(len(strategies[index].table), f"strategy {index}")
    return formulas, strategies


def common_grid(proof: GameProof, formulas: list[Formula], strategies: list[Strategy]) -> Grid:
    """A period and a degree that serve the formulas, the theorem, the strategies and the costs."""
    every = [*formulas, *proof.theorem.values()]
    period = lcm(*(formula.period for formula in every), *(len(strategy.cycle) for strategy in strategies))
    degree_of_costs = 0 if proof.worst else proof.rules.pegs
    degree = max(degree_of_costs, *(formula.degree for formula in every))
    if period > MAX_PERIOD or degree > MAX_DEGREE:
        raise TooLarge(f"its period is above {MAX_PERIOD} or its degree above {MAX_DEGREE}")
    return Grid(proof.horizon, period, degree)


def require_room(proof: GameProof, columns: int) -> None:
    most_formula_cells, most_cells = MAX_FORMULA_CELLS * proof.rules.room, MAX_CELLS * proof.rules.room
    if proof.formula_count * columns > most_formula_cells:
        raise TooLarge(f"its formulas would take more than {most_formula_cells:,} values")
    if (proof.formula_count + proof.strategy_count + proof.state_count) * columns > most_cells:
        raise TooLarge(f"its tables would hold more than {most_cells:,} values")


def whole_values(formula: Formula, index: int, length: int, rules: Rules) -> Array:
    """Condition 1: the formula is whole. On each class that follows from degree + 1 values in a row."""
    values = [formula(m) for m in range(length)]
    require(all(type(value) is int for value in values), f"formula {index} has a value that is not whole")
    require_small(max(max(values), -min(values)), rules, f"formula {index} has a value", length)
    return np.array(values)


def require_small(size: Rational, rules: Rules, what: str, length: int) -> None:
    limit = MAX_VALUE * rules.room
    if size >= limit:
        raise TooLarge(f"{what} of 2^{limit.bit_length() - 1} or more below m = {length}")


def question_costs(proof: GameProof, states: Sequence[State], length: int) -> tuple[list[Array], Array]:
    """What one question costs: the state's secrets, or 1 in the worst case. It is 0 just where there is no secret.

    Returns the distinct costs, each [m], and [state]: the index of its cost. By the limits on clauses and on the
    grid, 64 bits hold a cost: it is at most 1024 * 1108^4.
    """
    rules, blanks = proof.rules, proof.rules.blanks.tolist()
    sizes = np.array([[rules.secrets(stars, m) for m in range(length)] for stars in range(rules.pegs + 1)])
    index_of: dict[tuple[int, ...], int] = {}
    indices = []
    for state in states:
        stars_of_clauses = tuple(sorted(blanks[clause] for clause in state.clauses))
        indices.append(index_of.setdefault(stars_of_clauses, len(index_of)))
    secrets = [sizes[list(stars_of_clauses)].sum(axis=0) for stars_of_clauses in index_of]
    if not proof.worst:
        require_small(np.max(secrets), rules, "a state has a number of secrets", length)
    return [np.minimum(count, 1) if proof.worst else count for count in secrets], np.array(indices, np.int32)


def narrowed(profiles: Array, rules: Rules) -> Array:
    """The same in 32 bits, which is faster, if no slack can overflow those.

    A slack adds up a profile for each reply, the constant, the cost and the state's own formula.
    """
    summands = len(rules.replies) + 3
    fits = summands * int(np.abs(profiles).max()) < 2**31
    return profiles.astype(np.int32) if fits else profiles
