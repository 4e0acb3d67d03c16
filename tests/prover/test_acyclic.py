"""The prover of acyclic systems against direct iteration, on seeded random systems."""

import random
from functools import cache

import numpy as np
import pytest

from grammar.errors import PastLimit
from prover.arrays import acyclic
from prover.arrays.acyclic_loops import AcyclicSystem
from prover.arrays.closed_forms import closed_forms
from prover.fitting import Shape

pytestmark = pytest.mark.slow


def solved(functions, maximum, polynomials=((1,),)):
    """A function is its polynomial and its equations, each a shift, a constant and callees."""
    equations = [equation for _, own in functions for equation in own]
    system = AcyclicSystem(
        maximum,
        np.array([polynomial for polynomial, _ in functions], np.int32),
        np.cumsum([0, *(len(own) for _, own in functions)]),
        np.cumsum([0, *(sum(len(callees) for _, _, callees in own) for _, own in functions)]),
        np.array([shift for shift, _, _ in equations], np.uint8),
        np.array([constant for _, constant, _ in equations], np.uint16),
        np.array([len(callees) for _, _, callees in equations], np.uint8),
        np.array([callee for _, _, callees in equations for callee in callees], np.int32),
    )
    return acyclic.solve(system, list(polynomials), 2, 1 if maximum else 5, 2, lambda *_: None)


def random_functions(chance, count):
    def equation(function):
        shift, later = chance.randint(0, 2), range(function + 1, count)
        callees = chance.sample(later, min(len(later), chance.randint(0, 2)))
        return shift, chance.randint(0, 30), callees + [function] * (shift > 0 and chance.random() < 0.6)

    return [(0, [equation(function) for _ in range(chance.randint(1, 3))]) for function in range(count)]


@pytest.mark.parametrize("maximum", [False, True])
def test_the_formulas_hold_far_beyond_their_tables(maximum):
    horizons = set()
    for seed in range(25):
        functions = random_functions(random.Random(seed), 4)

        @cache
        def value(function, n, functions=functions):
            combine, own = max if maximum else sum, functions[function][1]
            rights = [1 + combine([c, *(value(f, n - k) for f in callees)]) for k, c, callees in own if k <= n]
            return min(rights, default=0)

        solution = solved(functions, maximum)
        grid, tables = solution.grid, solution.tables
        formulas = closed_forms(tables.values[tables.row_of], 1, 0, Shape(grid.period, grid.degree, grid.horizon))
        assert all(formulas[f](n) == value(f, n) for n in range(400) for f in range(4)), seed
        horizons.add(grid.horizon)
    assert len(horizons) > 3


def test_a_cycle_is_refused():
    with pytest.raises(PastLimit, match="call each other in a cycle"):
        solved([(0, [(1, 0, [1])]), (0, [(1, 0, [0])])], False)


def test_a_function_that_doubles_is_refused():
    with pytest.raises(PastLimit, match=r"no horizon up to 1000|too large"):
        solved([(0, [(1, 0, [0, 0])])], False)
