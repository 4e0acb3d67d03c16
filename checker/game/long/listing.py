"""Reads what all tasks share: the listed states of a long certificate, and the function that bounds each below."""

from dataclasses import dataclass
from math import comb, lcm

import numpy as np

from checker.game.format import MAX_CONSISTENT_CLAUSES, GameProof
from checker.game.long.runs import ends_of, owners, places
from checker.game.profiles import Grid
from checker.game.rules import BLANK, Array, Rules
from checker.game.tables import require_small
from checker.pieces import Folder
from checker.verdict import Invalid, Malformed, TooLarge, require

HEX_BITS = 4


def named(folder: Folder, stem: str) -> list[str]:
    """The pieces of one sort, in the manifest's order."""
    return [name for name in folder.names if name.startswith(f"{stem}-")]


def grid_of(proof: GameProof) -> Grid:
    pegs = proof.rules.pegs
    return Grid(proof.horizon, lcm(*range(1, pegs + 1)), 1 if proof.worst else pegs + 1)


def require_indices(indices: Array, count: int, what: str) -> None:
    if ((indices < 0) | (indices >= count)).any():
        raise Malformed(f"{what} must be from 0 to {count - 1}")


@dataclass(frozen=True)
class Patterns:
    """Some states. Their clauses are codes, one state after the other."""

    sizes: Array  # [state]
    explicit: Array  # [state]
    clauses: Array
    owner: Array  # [clause]: its state


class States:
    """A stored clause has a hexadecimal digit for each peg, with BLANK for the star. That halves their memory."""

    def __init__(self, folder: Folder, rules: Rules) -> None:
        self.rules = rules
        stored = np.arange(1 << HEX_BITS * rules.pegs)
        digits = stored[:, None] >> HEX_BITS * np.arange(rules.pegs)[::-1] & BLANK
        self.code_of = np.where(digits == BLANK, rules.blank, digits) @ rules.place_values  # [stored clause]
        parts = [self._read(folder, name) for name in named(folder, "patterns")]
        require(sum(len(part[0]) for part in parts), "it lists no state")
        self.sizes, self.explicit, self.stored = map(np.concatenate, zip(*parts, strict=True))
        self.ends = ends_of(self.sizes)
        self.count = len(self.sizes)
        require(self.take(np.array([0])).clauses.tolist() == [rules.all_blank], "state 0 is not the whole game")

    def _read(self, folder: Folder, name: str) -> tuple[Array, Array, Array]:
        """Distinct clauses are disjoint sets of secrets. A color below `explicit` that no clause has is dead."""
        sizes, stored = folder.arrays(name, sizes=("uint16", 1), clauses=("uint16", 1))
        ends = ends_of(sizes)
        if not sizes.all() or ends[-1] != len(stored):
            raise Malformed(f"the sizes of {name} must be positive, and add up to its clauses")
        if (sizes > MAX_CONSISTENT_CLAUSES).any():
            raise TooLarge(f"a state of {name} has more than {MAX_CONSISTENT_CLAUSES} clauses")
        require_indices(stored, len(self.code_of), f"the clauses of {name}")
        codes = self.code_of.take(stored)
        require(self.rules.legal.take(codes).all(), f"{name} has a clause that the game does not allow")
        rises = np.diff(owners(sizes) * len(self.code_of) + stored) > 0
        require(rises.all(), f"the clauses of each state of {name} must rise")
        explicit = np.maximum.reduceat(self.rules.colors_needed.take(codes), ends[:-1])
        most_fresh = np.maximum.reduceat(self.rules.blanks.take(codes), ends[:-1])
        if (explicit + most_fresh > self.rules.blank).any():
            raise TooLarge(f"a state of {name} needs more than {self.rules.blank} colors with its fresh ones")
        return sizes, explicit.astype(np.uint8), stored

    def take(self, states: Array) -> Patterns:
        sizes = self.sizes.take(states).astype(np.intp)
        clauses = self.code_of.take(self.stored.take(places(self.ends.take(states), sizes)))
        return Patterns(sizes, self.explicit.take(states).astype(np.intp), clauses, owners(sizes))


class Functions:
    """Each is `values[function, m]`, and on each class a polynomial from p before the horizon on."""

    def __init__(self, folder: Folder, proof: GameProof, states: int) -> None:
        self.grid = grid = grid_of(proof)
        names = named(folder, "functions")
        room = sum(folder.pieces[name].size for name in names) // (4 * grid.length)  # a step has four bytes
        self.values, self.is_constant, count = np.empty((room, grid.length), np.int64), np.empty(room, bool), 0
        for name in names:
            values = self._read(folder, name, proof.rules)
            self._require_polynomials(values, count, proof.rules.pegs)
            self.values[count : count + len(values)] = values
            self.is_constant[count : count + len(values)] = (values == values[:, :1]).all(axis=1)
            count += len(values)
        parts = [folder.arrays(name, functions=("int32", 1))[0] for name in named(folder, "bounds")]
        if sum(map(len, parts)) != states:
            raise Malformed(f"the bounds must name one function for each of its {states} states")
        self.of_state = np.concatenate(parts)
        require_indices(self.of_state, count, "the function of each state")
        self.at_zero = self.values[:count, 0].copy()  # [function]

    def _read(self, folder: Folder, name: str, rules: Rules) -> Array:
        """A piece has second differences, which pack well. Up to 1,072 of 32 bits add up twice within 2^52."""
        (steps,) = folder.arrays(name, steps=("int32", 2))
        if steps.shape[1] != self.grid.length:
            raise Malformed(f"each function of {name} must have {self.grid.length} steps")
        values: Array = steps.cumsum(axis=1, dtype=np.int64).cumsum(axis=1)
        require_small(np.abs(values).max(initial=0), rules, f"a function of {name} has a value", self.grid.length)
        return values

    def _require_polynomials(self, values: Array, first: int, pegs: int) -> None:
        """Condition 9: the last p values are those that the polynomials from p before the horizon give."""
        grid, order = self.grid, self.grid.degree + 1
        before = np.arange(grid.horizon - pegs, grid.horizon)
        terms = [(-1) ** t * comb(order, t) * values[:, before + grid.period * t] for t in range(order + 1)]
        for function in np.flatnonzero(np.sum(terms, axis=0).any(axis=1)):
            raise Invalid(f"function {first + function} is no polynomial on each class from m = {before[0]} on")
