"""The lower bound for the states of one piece: no question costs less than its state's function, at any m."""

from dataclasses import dataclass
from typing import NoReturn

import numpy as np

from checker.formulas import first_negative
from checker.game.long.equations import Equations
from checker.game.long.listing import Functions
from checker.game.long.runs import ends_of, owners
from checker.game.merging import distinct
from checker.game.profiles import Grid, maximum
from checker.game.rules import Array
from checker.verdict import Invalid, TooLarge

ROWS_AT_ONCE = 256
MAX_SEARCHES = 10_000


@dataclass(frozen=True)
class Rows:
    """The slacks of some questions that have equally many fresh colors, and equally many terms."""

    question: Array  # [row]
    own: Array  # [row]: a function
    cost: Array  # [row]: one of the costs
    constant: Array  # [row]
    terms: Array  # [term, row]: a function that is not constant

    def take(self, rows: Array | slice) -> "Rows":
        return Rows(self.question[rows], self.own[rows], self.cost[rows], self.constant[rows], self.terms[:, rows])

    def tightest(self) -> "Rows":
        """Of rows that differ only in their constant, one with the least stands for all."""
        kept, same = distinct(self.own, self.cost, *self.terms)
        least = self.constant[kept]
        np.minimum.at(least, same, self.constant)
        has_least = np.flatnonzero(self.constant == least[same])
        kept[same[has_least]] = has_least
        return self.take(kept)


class LowerBound:
    def __init__(self, equations: Equations, functions: Functions, worst: bool) -> None:
        self.equations, self.functions, self.worst = equations, functions, worst
        self.searches = 0
        rules, patterns = equations.rules, equations.patterns
        self.own = functions.of_state[equations.first : equations.stop]  # [state]
        kinds = rules.pegs + 1
        stars = patterns.owner * kinds + rules.blanks.take(patterns.clauses)
        counts = np.bincount(stars, minlength=len(self.own) * kinds).reshape(-1, kinds)  # [state, stars]: clauses
        kept, self.cost_of = distinct(*counts.T)
        # [cost, m]. It is at most 1024 * 1072^4 < 2^51, so 64 bits hold a slack's differences of order 5.
        sizes = [[rules.secrets(stars, m) for m in range(functions.grid.length)] for stars in range(kinds)]
        secrets = counts[kept] @ np.array(sizes)
        self.costs = np.minimum(secrets, 1) if worst else secrets

    def require_zero_without_secret(self) -> None:
        """Condition 11. From m = p on, every state holds a secret."""
        pegs = self.equations.rules.pegs
        is_empty = self.costs[self.cost_of, :pegs] == 0
        for state, m in np.argwhere(is_empty & (self.functions.values[self.own, :pegs] != 0)):
            n = m + self.equations.patterns.explicit[state]
            raise Invalid(f"state {self.equations.first + state}, n = {n}: with no secret the function must be 0")

    def require_no_better_question(self) -> None:
        """Condition 12: from m = fresh on, no slack is negative."""
        equations, functions = self.equations, self.functions
        terms, question = functions.of_state.take(equations.children), owners(equations.counts)  # [entry]
        is_constant = functions.is_constant.take(terms)
        constants = equations.constants.astype(np.int64)
        combine = np.maximum if self.worst else np.add
        combine.at(constants, question[is_constant], functions.at_zero.take(terms[is_constant]))
        terms, counts = terms[~is_constant], np.bincount(question[~is_constant], minlength=len(constants))
        starts = ends_of(counts)
        for fresh in np.unique(equations.fresh).tolist():
            has_fresh = np.flatnonzero(equations.fresh == fresh)
            for count in np.flatnonzero(np.bincount(counts[has_fresh])):
                group = has_fresh[counts[has_fresh] == count]
                state = equations.asked.state[group]
                sorted_terms = np.sort(terms.take(starts[group, None] + np.arange(count))).T
                rows = Rows(group, self.own[state], self.cost_of[state], constants[group], sorted_terms).tightest()
                for low in range(0, len(rows.own), ROWS_AT_ONCE):
                    self._require_not_negative(rows.take(slice(low, low + ROWS_AT_ONCE)), fresh)

    def _require_not_negative(self, rows: Rows, fresh: int) -> None:
        """The columns count m - fresh, which is the children's m."""
        values, whole = self.functions.values, self.functions.grid
        grid = Grid(whole.horizon - fresh, whole.period, whole.degree)
        rest = self.costs[rows.cost, fresh:] - values[rows.own, fresh:]
        terms = [values[term, : grid.length] for term in rows.terms]
        if self.worst:
            terms.append(np.broadcast_to(rows.constant[:, None], rest.shape))
            slacks = grid.profiles(rest) + maximum(grid, list(map(grid.profiles, terms)))
        else:
            for term in *terms, rows.constant[:, None]:
                rest += term
            slacks = grid.profiles(rest)
        if slacks.min() >= 0:
            return
        for row, m in np.argwhere(slacks[:, : grid.span] < 0):
            self._refuse(rows.question[row], m + fresh)
        tails = grid.tails(slacks)
        for row, residue in np.argwhere(tails.min(axis=0) < 0).tolist():
            t = self._search(tuple(tails[:, row, residue].tolist()))
            if t is not None:
                self._refuse(rows.question[row], whole.horizon + residue + whole.period * t)

    def _search(self, steps: tuple[int, ...]) -> int | None:
        """Lemma G9, for a slack that Lemma G7 leaves open: the least t where it is negative, if any."""
        self.searches += 1
        if self.searches > MAX_SEARCHES:
            raise TooLarge(f"more than {MAX_SEARCHES:,} of its polynomials still fall beyond the horizon")
        return first_negative(steps)

    def _refuse(self, question: int, m: int) -> NoReturn:
        n = int(m) + int(self.equations.patterns.explicit[self.equations.asked.state[question]])
        self.equations.refuse(question, f"it costs less than the function at n = {n}")
