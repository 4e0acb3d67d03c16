"""The checker's sets, values and signs, against a plain evaluation at each n."""

import random
from fractions import Fraction
from itertools import pairwise
from math import lcm

import pytest

from checker.budget import Budget
from checker.formulas import Formula
from checker.system.sequences import Power, Roots, Sequence, has_repeated_root
from checker.system.sets import Sets
from checker.system.signs import SignFinder
from checker.system.stretches import Stretches
from checker.system.tails import (
    NO_CHANGES,
    Changes,
    _centered_factor,
    _factor_applied,
    _moved,
    later_changes,
    recurrence_of,
)

pytestmark = pytest.mark.corpus

WINDOW = range(-20, 70)
# Characteristic polynomials, constant first: real, negative, complex, small and nearly equal roots.
LINEAR = [(-2, 1), (2, 1), (Fraction(-1, 2), 1), (Fraction(-11, 10), 1), (-3, 1)]
HIGHER = [(-1, -1, 1), (1, -3, 1), (-2, 0, 1), (2, -2, 1), (-1, 1, 1), (-1, -1, -1, 1), (5, -4, 1), (1, 1, -3, 1)]


def members(rows, window=WINDOW):
    return {n for n in window if sum(end <= n for end in rows[n % len(rows)]) % 2}


def random_rows(rng):
    return tuple(tuple(sorted(rng.sample(range(-9, 30), rng.randint(0, 4)))) for _ in range(rng.randint(1, 4)))


def test_operations_on_sets():
    rng, sets = random.Random(0), Sets(Budget())
    for _ in range(40):
        a, b, c = (sets.of(random_rows(rng)) for _ in range(3))
        x, y, z = (members(numbers.rows) for numbers in (a, b, c))
        found = [a | b, a & b, a - b, a - a, a & a, sets.union([a, b, c, a]), sets.common([a, b, c, a])]
        for numbers, wanted in zip(found, [x | y, x & y, x - y, set(), x, x | y | z, x & y & z], strict=True):
            assert {n for n in WINDOW if n in numbers} == members(numbers.rows) == wanted
            assert numbers.least == min(wanted, default=None)
        assert a.least == min(x, default=None)
        assert members(sets.finite(x).rows, range(-30, 90)) == x
    assert members(sets.onward(-3).rows) == set(range(-3, 70))
    assert sets.empty.least is sets.union([]).least is None


def power_sum(polynomial, n):
    """The trace of the n-th power of the companion matrix: r^n times r^i, reduced modulo the polynomial."""
    degree, trace = len(polynomial) - 1, 0
    for i in range(degree):
        row = [int(k == i) for k in range(degree)]
        for _ in range(n):
            row = [lower - row[-1] * c for lower, c in zip([0, *row[:-1]], polynomial, strict=False)]
        trace += row[i]
    return trace


@pytest.mark.parametrize("polynomial", [*LINEAR, *HIGHER, (Fraction(1, 3), 0, 5, Fraction(-1, 2), 1)])
def test_power_sums(polynomial):
    roots = Roots(polynomial)
    assert [roots.power_sum(n) for n in (3, 0, 1, 2, 9, 5)] == [
        power_sum(polynomial, n) for n in (3, 0, 1, 2, 9, 5)
    ]


def test_a_single_root_has_negative_powers():
    assert [Roots((Fraction(2, 3), 1)).power_sum(n) for n in (-2, -1)] == [Fraction(9, 4), Fraction(-3, 2)]


def product(*factors):
    result = [1]
    for factor in factors:
        padded = [0] * (len(factor) - 1) + result + [0] * (len(factor) - 1)
        size = len(result) + len(factor) - 1
        result = [sum(c * padded[k + j] for j, c in enumerate(reversed(factor))) for k in range(size)]
    return tuple(result)


def test_repeated_roots():
    rng = random.Random(0)
    for _ in range(30):
        factors = rng.choices(LINEAR + HIGHER[:5], k=rng.randint(1, 4))
        assert has_repeated_root(product(*factors), Budget()) == (len(set(factors)) < len(factors))


def random_sequence(rng, start=0, choices=LINEAR + HIGHER):
    rows = tuple(
        tuple(rng.randint(-40, 40) // 4**k for k in range(rng.randint(0, 3))) for _ in range(rng.randint(1, 3))
    )
    powers = tuple(
        Power(Roots(q), tuple(tuple(rng.randint(-9, 9) for _ in q[1:]) for _ in range(rng.choice([1, 1, 2]))))
        for q in rng.sample(choices, rng.choice([0, 0, 1, 1, 2]))
    )
    table = tuple(rng.choice([-2, -1, 0, 0, 1, Fraction(1, 2), Fraction(-2, 3)]) for _ in range(rng.randint(0, 5)))
    finite = rng.random() < 0.08
    return Sequence(Formula(start, table, rng.randint(1, 3), rows), () if finite else powers, finite)


def plain_value(sequence, n):
    formula = sequence.formula
    if n < formula.start + len(formula.table):
        return formula.table[n - formula.start]
    assert not sequence.finite
    row = formula.polynomials[n % len(formula.polynomials)]
    total = Fraction(sum(c * n**k for k, c in enumerate(row)), formula.denominator)
    for roots, rows in sequence.powers:
        total += sum(c * n**j * roots.power_sum(n + k) for j, line in enumerate(rows) for k, c in enumerate(line))
    return total


def plain_total(terms, n):
    return sum(c * plain_value(sequence, n - shift) for sequence, shift, c in terms)


def test_values_and_columns():
    rng = random.Random(1)
    for trial in range(24):
        start, stretches = rng.choice([-6, 0, 2]), Stretches(Budget())
        sequences = [random_sequence(rng, start, LINEAR if start < 0 else LINEAR + HIGHER) for _ in range(2)]
        terms = [(s, rng.randint(-1, 2), rng.choice([1, -1, Fraction(3, 2)])) for s in sequences if not s.finite]
        for first, count in (2, 0), (2, 1), (2, 7), (3, 2), (2, 7), (9, 3), (3, 70 * (trial < 2)):
            numerators, below, _ = stretches.total(terms, start + first, start + first + count)
            wanted = [plain_total(terms, n) for n in range(start + first, start + first + count)]
            assert below > 0 and [Fraction(v, below) for v in numerators] == wanted
        for s, _, _ in terms:
            assert all(s(n) == s.at(n, Budget()) == plain_value(s, n) for n in range(start, start + 7))


def signs_of(terms, first):
    budget = Budget()
    return SignFinder(Sets(budget), budget).signs(tuple(terms), first)


def assert_signs(terms, first, window):
    """Returns whether the signs are known in all the window from `first` on."""
    ge, gt, le, lt = (members(numbers.rows, window) for numbers in signs_of(terms, first))
    values = {n: plain_total(terms, n) for n in ge | gt | le | lt}
    assert gt == {n for n, v in values.items() if v > 0} and lt == {n for n, v in values.items() if v < 0}
    assert ge == values.keys() - lt and le == values.keys() - gt
    assert all(n >= first for n in values)
    return len(values) == window.stop - first


def test_signs_are_never_wrong_and_mostly_known(monkeypatch):
    monkeypatch.setattr("checker.system.signs.HORIZON", 8)
    rng, settled = random.Random(0), 0
    for _ in range(40):
        terms = [
            (random_sequence(rng), rng.randint(0, 2), rng.choice([1, -1, 3])) for _ in range(rng.randint(1, 2))
        ]
        known = assert_signs(terms, 2, range(-3, 70))
        assert known or any(s.powers or s.finite for s, _, _ in terms)
        settled += known
    assert settled >= 20


def closed(*rows, powers=(), table=()):
    listed = tuple(Power(Roots(q), tuple(map(tuple, coefficients))) for q, *coefficients in powers)
    return Sequence(Formula(0, table, 1, rows or ((),)), listed)


def test_polynomials_change_their_signs_at_their_roots():
    rng = random.Random(2)
    for _ in range(30):
        rows = [
            product([rng.choice([1, -1])], *([-rng.randint(-3, 60), rng.choice([1, 1, 2])] for _ in range(degree)))
            for degree in rng.choices(range(4), k=rng.randint(1, 3))
        ]
        assert assert_signs([(closed(*rows), 0, 1)], rng.randint(0, 5), range(-3, 70))


def lemma_4(sequence, start=0):
    recurrence = recurrence_of([sequence], Budget())
    values = [sequence(start + recurrence.period * t) for t in range(recurrence.order)]
    below = lcm(*(value.denominator for value in values))
    return later_changes([int(value * below) for value in values], recurrence, Budget())


def test_what_lemma_4_settles_keeps_its_sign():
    """With no more values than the lemma needs, so that a weaker lemma is not saved by a longer look."""
    rng, settled = random.Random(3), 0
    for _ in range(150):
        powers = [
            (
                q,
                *(
                    [rng.randint(-4, 6) * rng.choice([1, 1, 9]) for _ in q[1:]]
                    for _ in range(rng.choice([1, 1, 2]))
                ),
            )
            for q in rng.sample(LINEAR[:3] + HIGHER, rng.choice([1, 1, 2]))
        ]
        sequence = closed([rng.randint(-30, 90) for _ in range(rng.randint(0, 2))], powers=powers)
        start = rng.randint(0, 3)
        if lemma_4(sequence, start) == NO_CHANGES and sequence(start):
            settled += 1
            assert all(sequence(start) * sequence(start + sequence.period * t) > 0 for t in range(30))
    assert settled >= 25


@pytest.mark.parametrize(
    ("sequence", "start", "changes"),
    [
        (closed([-1], powers=[((-2, 1), [1])]), 1, NO_CHANGES),
        (closed([1], powers=[((-2, 1), [-1])]), 1, NO_CHANGES),
        # It is 0 at the first point, and so not positive.
        (closed([-1], powers=[((-2, 1), [1])]), 0, None),
        (closed([1], powers=[((-2, 1), [-1])]), 0, None),
        (closed([1000], powers=[((-2, 1), [-1])]), 0, None),
        (closed(powers=[((Fraction(-1, 2), 1), [1])]), 0, NO_CHANGES),
        (closed(powers=[((2, 1), [1])]), 1, NO_CHANGES),
        (closed(powers=[((-1, -1, 1), [1, 0])]), 1, NO_CHANGES),
        (closed(powers=[((-1, -1, -1, 1), [1, 0, 0])]), 3, NO_CHANGES),
        # The roots 2 + i and 2 - i: it is 1, 3, 7, 13, 17, 3, -73.
        (closed(powers=[((5, -4, 1), [Fraction(3, 2), Fraction(-1, 2)])]), 0, None),
        # 100 * 2^n - n * 2^n needs the root 2 twice.
        (closed(powers=[((-2, 1), [100], [-1])]), 0, None),
        # A factor that has nothing left to remove is not looked at.
        (closed(powers=[((-2, 1), [1]), ((25, -8, 1), [0, 0])]), 0, NO_CHANGES),
        # Powers that cancel leave a polynomial.
        (closed([9, -1], powers=[((-2, 1), [0])]), 0, Changes((8,), (7,))),
    ],
)
def test_lemma_4(sequence, start, changes):
    assert lemma_4(sequence, start) == changes


@pytest.mark.parametrize(
    "roots", [(3,), (1, 4), (-5, 2), (1, 2, 6), (1, 2, 4, 9), (-7, -3, 1, 2, 4), (-1, 2, 3, 5, 8)]
)
@pytest.mark.parametrize("period", [1, 3])
def test_a_centered_factor_has_the_moved_roots(roots, period):
    center, weights = _centered_factor(Roots(product(*([-r, 1] for r in roots))), period, Budget())
    assert center == max(0, Fraction(sum(r**period for r in roots), len(roots)))
    assert (*(-w for w in reversed(weights)), 1) == product(*([center - r**period, 1] for r in roots))
    values = [t**3 - 7**t for t in range(8)]
    wanted = values
    for r in roots:
        wanted = [following - r**period * value for value, following in pairwise(wanted)]
    assert _factor_applied(_moved(values, center, len(roots)), weights) == wanted


@pytest.mark.parametrize(("q", "period"), [((-2, 1), 3), ((2, 1), 6), ((Fraction(1, 2), 1), 6), ((-2, 0, 1), 6)])
def test_alternating_powers_double_an_odd_period(q, period):
    assert closed([1], [2], [3], powers=[(q, [1] * (len(q) - 1))]).period == period


@pytest.mark.parametrize("length", range(3))
def test_each_class_is_continued_by_its_own_changes(length):
    assert assert_signs([(closed([30, -1], [-40, 1], [1], table=(0,) * length), 0, 1)], 0, range(-3, 70))


def test_lemma_2_takes_the_most_copies_of_each_root():
    once, twice = closed([1, 1], [], [], powers=[((-2, 1), [1])]), closed([1], [1], powers=[((-2, 1), [1], [1])])
    for sequences in [once, twice], [twice, once]:
        period, degree, factors, order = recurrence_of(sequences, Budget())
        assert (period, degree, order) == (6, 1, 4)
        assert [roots.polynomial for roots in factors] == [(-1, 1), (-1, 1), (-2, 1), (-2, 1)]


def test_a_slow_power_that_wins_late_is_not_taken_for_a_loser(monkeypatch):
    monkeypatch.setattr("checker.system.sequences.MAX_BITS", 2000)
    signs = signs_of([(closed([10**6], powers=[((Fraction(-1001, 1000), 1), [-1])]), 0, 1)], 0)
    assert 1001**14000 > 10**6 * 1000**14000
    assert 99 in signs.gt and 100 not in signs.ge and 14000 not in signs.ge


def test_more_values_settle_what_few_do_not():
    assert assert_signs([(closed([10**9], powers=[((-2, 1), [-1])]), 0, 1)], 0, range(-3, 200))
    assert assert_signs([(closed([0, 0, 0, -50], [], powers=[((-1, -1, 1), [1, 0])]), 1, 1)], 1, range(-3, 200))
