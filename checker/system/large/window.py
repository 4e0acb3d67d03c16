"""The window of n that settles every n: a head up to the horizon, and then one n for each residue class."""

from bisect import bisect_right
from dataclasses import dataclass
from math import lcm

import numpy as np
from numpy.typing import NDArray

from checker.budget import Budget
from checker.formulas import MAX_PERIOD, Formula
from checker.system.format import Certificate
from checker.system.large.definition import Domains
from checker.system.large.format import MAX_DEGREE, Large
from checker.system.sets import Rows, least
from checker.verdict import TooLarge, require

MAX_HEAD = 1 << 16

Flags = NDArray[np.bool_]


@dataclass(frozen=True)
class Window:
    """From the horizon on, every function, call and polynomial is a polynomial on each residue class.

    A *column* stands for one n from `low` up to the horizon, or after that for a class: for n + period * t with
    every t >= 0, where n is one of the `period` numbers from the horizon on.
    """

    low: int
    horizon: int
    period: int
    degree: int

    @property
    def head(self) -> int:
        return self.horizon - self.low

    @property
    def columns(self) -> range:
        """The n of each column, or its least n."""
        return range(self.low, self.horizon + self.period)

    @property
    def samples(self) -> range:
        """The n whose values fix all values: the head, and degree + 1 of each class."""
        return range(self.low, self.horizon + self.period * (self.degree + 1))


def closed_forms(frame: Certificate) -> list[Formula]:
    for name, solution in frame.solutions.items():
        require(solution.exact and not solution.lower.powers, f"the solution of {name} is not a quasi-polynomial")
    return [solution.lower.formula for solution in frame.solutions.values()]


def check_window(frame: Certificate, large: Large, domains: Domains) -> Window:
    """Lemma S6: the conditions on the horizon."""
    formulas, horizon = closed_forms(frame), large.horizon
    thresholds = np.array([formula.threshold for formula in formulas], np.int64)
    require(thresholds.max() <= horizon, "the horizon lies before a function's threshold")
    called = thresholds[large.calls.functions] + large.calls.shifts
    require((called <= horizon).all(), "the horizon lies before the threshold of a call")
    require((domains.firsts <= horizon).all(), "an equation begins after the horizon")
    for function in frame.system.functions.values():
        require(
            all(n < horizon for n in function.base_values), f"{function.name} has a base value past the horizon"
        )
    degree = max(formula.degree for formula in [*formulas, *large.polynomials])
    window = Window(int(domains.starts.min()), horizon, lcm(*{formula.period for formula in formulas}), degree)
    if window.head > MAX_HEAD or window.period > MAX_PERIOD or window.degree > MAX_DEGREE:
        raise TooLarge(
            f"it needs more than {MAX_HEAD:,} values before the horizon, a common period above {MAX_PERIOD}, "
            f"or a degree above {MAX_DEGREE}"
        )
    return window


def flags_of(sets: list[Rows], window: Window, budget: Budget) -> Flags:
    """[set, column]. Each set must be empty below the window, and hold all or none of each class."""
    budget.spend(len(sets) * (500 + 50 * len(window.columns)))
    budget.hold(len(sets) * len(window.columns))
    flags = np.zeros((len(sets), len(window.columns)), np.bool_)
    for index, rows in enumerate(sets):
        _check_fits(rows, window)
        flags[index] = [_holds(rows, n) for n in window.columns]
    return flags


def _check_fits(rows: Rows, window: Window) -> None:
    first = least(rows)
    require(first is None or first >= window.low, f"a set holds n = {first}, where no function has started")
    require(window.period % len(rows) == 0, "the period of a set does not divide that of the solutions")
    for n in window.columns[window.head :]:
        row = rows[n % len(rows)]
        require(not row or row[-1] <= n, "a set changes after the horizon")


def _holds(rows: Rows, n: int) -> bool:
    return bisect_right(rows[n % len(rows)], n) % 2 == 1
