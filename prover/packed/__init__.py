"""Solves a packed system for every m: iterate, guess the shape, derive closed forms, verify, else go further."""

from collections.abc import Callable
from dataclasses import dataclass

from grammar.errors import PastLimit
from grammar.formula import Formula
from grammar.packed import PackedSystem
from prover.packed.closed_forms import closed_forms, distinct_rows, find_shape
from prover.packed.iteration import iterate
from prover.packed.verification import Optimal, verify

FIRST_LENGTH, MAX_LENGTH = 48, 768


@dataclass(frozen=True)
class Solution:
    formulas: list[Formula]  # distinct, each with its least period and threshold
    formula_of: list[int]  # [function]
    optimal: Optimal


def solve(system: PackedSystem, jobs: int, progress: Callable[[str, int, int], None]) -> Solution:
    length = FIRST_LENGTH
    while length <= MAX_LENGTH:
        progress("iterating", length, 0)
        values, formula_of = distinct_rows(iterate(system, length))
        shape = find_shape(values, max(map(len, system.costs)) - 1)
        if shape is not None:
            progress("deriving closed forms", 0, 0)
            formulas = closed_forms(values, shape)
            least = shape.threshold + max(int(system.shifts.max()), int(system.starts.max()))
            horizon = least + -least % shape.period
            while horizon + shape.samples <= length:
                result = verify(system, values, formula_of, shape, horizon, jobs, progress)
                if isinstance(result, Optimal):
                    return Solution(formulas, formula_of.tolist(), result)
                horizon = result + -result % shape.period
        length *= 2
    raise PastLimit(f"no quasi-polynomial solution shows in the first {MAX_LENGTH} values")
