"""The certified functions against published values and against a naive search."""

import random
from fractions import Fraction

import naive
import pytest
from support import VALUES, games, proof

from pegproof import optimum
from pegproof.render.text import cases

RULES = ("standard", "additional", "live")
FAR = [*range(1, 200), 10**6, 10**6 + 1, 10**6 + 2, 10**30]


@pytest.mark.parametrize(
    ("game", "formula"),
    [
        ("mm", lambda n: Fraction(8 * n**3 + 51 * n**2 + (69 - 80 * n if n % 2 else 48 - 74 * n), 24)),
        ("ab", lambda n: Fraction(4 * n**3 + 21 * n**2 + (105 - 82 * n if n % 2 else 72 - 76 * n), 12)),
    ],
)
def test_two_pegs_give_the_papers_formulas(game, formula):
    known, certificate = VALUES["two_pegs"][f"{game}_path_length"], proof(game, 2)
    theorem = certificate.theorem["standard"]
    assert theorem.threshold == known["from"]
    assert cases(theorem) == [(known["even"], "n is even"), (known["odd"], "n is odd")]
    assert all(certificate.value(n, rules=r) == formula(n) for n in FAR if n >= known["from"] for r in RULES)


@pytest.mark.parametrize("game", ["mm", "ab"])
def test_two_pegs_give_the_papers_tables(game):
    for n, row in VALUES["two_pegs"][f"{game}_states"].items():
        for state, value in enumerate(row):
            if value is not None:
                assert proof(game, 2).value(int(n), f"A{state}", "additional") == value


@pytest.mark.parametrize("game", ["mm", "ab"])
def test_one_peg(game):
    assert all(proof(game, 1).value(n) == n * (n + 1) // 2 and proof(game, 1, "worst").value(n) == n for n in FAR)


@pytest.mark.parametrize("game", ["mm", "ab"])
def test_three_pegs_give_the_published_path_lengths(game):
    known = VALUES["fixed_size_path_length"][f"{game}3"]
    assert {n: proof(game, 3).value(int(n)) for n in known} == known


@pytest.mark.parametrize(
    ("game", "pegs", "least", "formula", "printed"),
    [
        ("mm", 2, 2, lambda n: n // 2 + 2, "floor(n/2) + 2"),
        ("mm", 3, 5, lambda n: (n - 1) // 3 + 4, "floor((n-1)/3) + 4"),
        ("ab", 2, 2, lambda n: -(-n // 2) + 1, "floor((n+1)/2) + 1"),
        ("ab", 3, 3, lambda n: (n + (n >= 8)) // 3 + 3, "floor((n+1)/3) + 3"),
    ],
)
def test_the_worst_case_gives_the_published_formulas(game, pegs, least, formula, printed):
    certificate = proof(game, pegs, "worst")
    assert all(certificate.value(n) == formula(n) for n in FAR if n >= least)
    assert cases(certificate.theorem["standard"]) == [(printed, "")]


@pytest.mark.parametrize(("game", "pegs", "objective"), games(1, 2, 3))
def test_period_and_threshold_are_least(game, pegs, objective):
    certificate = proof(game, pegs, objective)
    assert all(formula == formula.shortest() for formula in certificate.theorem.values())


def test_the_rules_differ_in_three_peg_ab():
    certificate = proof("ab", 3)
    assert [certificate.value(4, rules=rules) for rules in RULES] == [72, 69, 72]
    assert [certificate.value(7, rules=rules) for rules in RULES] == [836, 836, 839]
    assert [gap.text() for gap in certificate.gaps.values()] == ["n = 4", "n >= 7 with n mod 3 = 1"]
    assert {state: numbers.text() for state, numbers in certificate.helps.items()} == {0: "n = 4"}


def agrees_with_naive(game, pegs, objective, state, m):
    certificate = proof(game, pegs, objective)
    pattern = certificate.pattern(state)
    for rules, dead in [("additional", 0), ("live", 0), *(("standard", dead) for dead in range(pegs))]:
        expected = naive.optimum(game, pattern.text(), pattern.colors + m, rules, objective, dead)
        assert certificate.formula_in_stars(state, rules, dead)(m) == expected, (state, m, rules, dead)
    return True


@pytest.mark.parametrize(("game", "pegs", "objective"), games(1, 2))
def test_every_state_against_naive_search(game, pegs, objective):
    certificate = proof(game, pegs, objective)
    for state in range(certificate.states):
        for m in range(7 - certificate.pattern(state).colors - (state == 0)):
            assert agrees_with_naive(game, pegs, objective, state, m)


@pytest.mark.parametrize(("game", "pegs", "objective"), games(3))
def test_three_peg_states_against_naive_search(game, pegs, objective):
    """The smallest games, every state where the additional color helps, and a seeded sample of the others."""
    certificate, chance = proof(game, pegs, objective), random.Random(3)
    cases = [(0, m) for m in range(4 if game == "mm" else 5)]
    cases += [
        (s, n - certificate.pattern(s).colors) for s, numbers in certificate.helps.items() for n in numbers.below
    ]
    cases += [(state, chance.randrange(3)) for state in chance.sample(range(certificate.states), 30)]
    for state, m in cases:
        assert agrees_with_naive(game, pegs, objective, state, m)


@pytest.mark.parametrize(("game", "pegs", "objective"), games(2, 3))
@pytest.mark.slow
def test_the_search_of_fixed_sizes_agrees(game, pegs, objective):
    for n in range(1 if game == "mm" else pegs, 10):
        assert optimum(game, pegs, n, objective=objective).value == proof(game, pegs, objective).value(n)
