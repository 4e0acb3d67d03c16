"""Section 5 of the proof: finitely many numbers that stand for a function of every m.

A function's *profile* is its values below the horizon, and then its forward differences of order 0, 1, ... on each
class m = horizon + residue + period * t. So column m is the value at m for every m < span, and profiles add and
subtract as their functions do.
"""

from dataclasses import dataclass

import numpy as np

from checker.formulas import first_negative
from checker.game.rules import Array
from checker.verdict import TooLarge, require

MAX_SEARCHES = 1000


@dataclass(frozen=True)
class Grid:
    """From the horizon on, every function is a polynomial of at most this degree on each class."""

    horizon: int
    period: int
    degree: int

    @property
    def span(self) -> int:
        """The first m after one whole period beyond the horizon."""
        return self.horizon + self.period

    @property
    def length(self) -> int:
        """The values at m < length fix a function. A profile has as many columns."""
        return self.horizon + self.period * (self.degree + 1)

    def profiles(self, values: Array) -> Array:
        """[row, column], from values[row, m] for m < length."""
        blocks = [values[:, : self.horizon]]
        differences = values[:, self.horizon :]
        for _ in range(self.degree + 1):
            blocks.append(differences[:, : self.period])
            differences = differences[:, self.period :] - differences[:, : -self.period]
        return np.hstack(blocks)

    def tails(self, profiles: Array) -> Array:
        """[order, row, residue]: the forward differences."""
        by_row = profiles[:, self.horizon :].reshape(len(profiles), self.degree + 1, self.period)
        return np.ascontiguousarray(by_row.transpose(1, 0, 2))


def plainly_keeps_sign(tails: Array) -> Array:
    """Lemma G7. [row, residue]: the differences show that the polynomial is identically 0, or positive for ever."""
    is_zero = ~tails.any(axis=0)
    is_positive = (tails[0] > 0) & (tails.min(axis=0) >= 0)
    keeps: Array = is_zero | is_positive
    return keeps


def maximum(grid: Grid, terms: list[Array]) -> Array:
    """Lemma G8: the profiles of the maximum of some terms, each [row, column]. On each class one term must lead."""
    largest = terms[0]
    for term in terms[1:]:
        largest = np.maximum(largest, term)
    top = grid.tails(largest)
    leads = [(grid.tails(term) == top).all(axis=0) for term in terms]  # [term, row, residue]
    require(np.any(leads, axis=0).all(), "the horizon lies before one term of a maximum takes the lead")
    return largest


class Signs:
    """Tests that functions are nowhere negative, and on each class identically 0 or positive for ever."""

    def __init__(self, grid: Grid) -> None:
        self.grid = grid
        # The polynomials that Lemma G9 has shown to be positive. Threads share it, and only add to it.
        self._positive: set[tuple[int, ...]] = set()

    def first_fault(self, profiles: Array) -> tuple[int, int] | None:
        """A row, and an m where it is negative. None if all rows pass."""
        grid = self.grid
        negative = profiles[:, : grid.span] < 0
        if negative.any():
            row, m = np.argwhere(negative)[0].tolist()
            return row, m
        tails = grid.tails(profiles)
        for row, residue in np.argwhere(~plainly_keeps_sign(tails)).tolist():
            t = self._search(tuple(tails[:, row, residue].tolist()))
            if t is not None:
                return row, grid.horizon + residue + grid.period * t
        return None

    def _search(self, steps: tuple[int, ...]) -> int | None:
        """Lemma G9, for a polynomial that is not identically 0: a t where it is negative, or None if positive."""
        if steps in self._positive:
            return None
        if len(self._positive) >= MAX_SEARCHES:
            raise TooLarge(f"more than {MAX_SEARCHES:,} polynomials still fall beyond its horizon")
        t = first_negative(steps)
        if t is None:
            less_one = (steps[0] - 1, *steps[1:])
            require(first_negative(less_one) is None, "the horizon lies before an isolated tie")
            self._positive.add(steps)
        return t
