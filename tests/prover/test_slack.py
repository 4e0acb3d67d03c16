"""Slacks and their zeros, against evaluation at each n."""

import random
from fractions import Fraction

import pytest

from grammar import polynomial
from grammar.formula import Formula
from grammar.system import Call, Sum
from prover.slack import Slacks, zeros


def random_polynomial(chance):
    """It has whole roots, some of them double, on both sides of the tables' end."""
    p = (Fraction(chance.randint(-2, 2), chance.randint(1, 3)),)
    for root in chance.choices(range(0, 40, 5), k=chance.randint(0, 3)):
        p = polynomial.multiply(p, (-root, 1))
    return polynomial.make(p)


def random_formula(chance):
    table = tuple(chance.randint(-1, 1) for _ in range(chance.randint(0, 8)))
    return Formula(0, table, tuple(random_polynomial(chance) for _ in range(chance.randint(1, 3))))


def random_sum(chance, names):
    calls = (Call(name, chance.randint(0, 3), chance.choice([1, 2, -1])) for name in chance.sample(names, 2))
    return Sum(tuple(calls), ((chance.choice([1, -1]), random_polynomial(chance)),))


@pytest.mark.parametrize("seed", range(30))
def test_the_excess_of_a_maximum_is_right_at_each_n(seed):
    chance = random.Random(seed)
    formulas = {name: random_formula(chance) for name in "FGH"}
    right, *left = (random_sum(chance, list(formulas)) for _ in range(chance.randint(2, 4)))

    def value(branch, n):
        calls = sum(call.coefficient * formulas[call.function](n - call.shift) for call in branch.calls)
        return calls + sum(base**n * polynomial.value(p, n) for base, p in branch.forcing)

    excess = Slacks(formulas).excess(tuple(left), right, 3)
    for n in [*range(3, 200), 10**6, 10**6 + 1]:
        assert excess(n) == max(value(branch, n) for branch in left) - value(right, n)


@pytest.mark.parametrize("seed", range(60))
def test_zeros_are_found_past_the_table_too(seed):
    formula = random_formula(random.Random(seed))
    found = zeros(formula)
    assert [n for n in range(-3, 100) if n in found] == [n for n in range(100) if formula(n) == 0]


def test_what_has_no_short_formula_gives_none():
    slacks, nothing = Slacks({}), Sum((), ())
    assert slacks.excess((Sum((Call("F", 0),), ()),), nothing, 0) is None
    assert slacks.excess((Sum((), ((2, (1,)),)),), nothing, 0) is None
    assert zeros(Formula(0, (), ((-(10**9), 1),))) is None
