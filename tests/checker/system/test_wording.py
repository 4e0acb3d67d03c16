"""The lines that the checker prints."""

import pytest
from system_documents import bound, claim, document, equation, example, function, never_helps, poly, total

from checker.budget import Budget
from checker.system import wording
from checker.system.check import check_system
from checker.system.reader import read_certificate

pytestmark = pytest.mark.corpus

F = total(("f", 0))


def lines(*claims, variable="n", **solution):
    """They are worded, and not checked."""
    stated = document(*claims, variable=variable, f=function(equation(poly()), **solution))
    return list(wording.statements(read_certificate(stated, Budget())))[1:]


def test_the_checker_prints_the_scope_the_functions_and_the_claims():
    count = function(equation(poly(0, 1), 0), exact=bound([0, 1]))
    assert check_system(document(claim(F, ">=", poly()), never_helps(), f=count, g=count)).statements == (
        "This is about the certificate's own system of 2 functions and 2 equations only, and not about any game.",
        "f(n) = n for n >= 0",
        "g(n) = n for n >= 0",
        "Claim proved: f(n) >= 0 for n >= 0",
        "Claim proved: additional never helps",
    )
    assert " of 1 function and 1 equation only" in check_system(document(f=count)).statements[0]


@pytest.mark.parametrize(
    ("closed_form", "text"),
    [
        (bound(), "0"),
        (bound([1]), "1"),
        (bound([-1, 1, 0, -2]), "-2n^3 + n - 1"),
        (bound([-8, 4, 1], denominator=4), "(n^2 + 4n - 8)/4"),
        (bound([1, 1], denominator=2), "(n + 1)/2"),
        (bound([0, 0, -3], denominator=6), "-(1/2)n^2"),
        (bound([1], denominator=3), "1/3"),
        (bound([1, 3], denominator=2, powers=[([-2, 1], [-1], [3])]), "3n*2^n - 2^n + (3/2)n + 1/2"),
        (
            bound(powers=[([2, 1], [5]), (["-1/2", 1], ["1/3"]), ([-1, 1], [0], [7])]),
            "5*(-2)^n + (1/3)*(1/2)^n + 7n",
        ),
        (bound(powers=[([-1, -1, 1], ["-1/5", "2/5"])]), "sum(((2/5)r - 1/5)*r^n over the roots r of r^2 - r - 1)"),
        (
            bound([4], powers=[([-2, 0, 1], [1, 0], [2, 3], [0, 1])]),
            "sum((r*n^2 + 3r*n + 2n + 1)*r^n over the roots r of r^2 - 2) + 4",
        ),
    ],
)
def test_closed_forms(closed_form, text):
    assert lines(exact=closed_form) == [f"f(n) = {text} for n >= 0"]


def test_the_root_is_not_named_as_the_variable_is():
    assert lines(variable="r", exact=bound(powers=[([-2, 0, 1], [0, 1])])) == [
        "f(r) = sum((s)*s^r over the roots s of s^2 - 2) for r >= 0"
    ]


def test_bounds_and_tables():
    assert lines(variable="k", start=-1, table=["1/2"], lower=bound([1], [0, 1]), upper=bound([0, 2])) == [
        "f(k) >= 1 for k >= 0 with k mod 2 = 0",
        "f(k) >= k for k >= 0 with k mod 2 = 1",
        "f(k) <= 2k for k >= 0",
        "f(k) = 1/2 for k = -1",
    ]
    assert lines(table=[5, "16/2"], upper=bound([9])) == ["f(n) <= 9 for n >= 2", "f(n) = 5, 8 for n = 0..1"]
    assert lines(table=range(12), lower=bound())[1:] == [
        "f(n) = 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11 for n = 0..11"
    ]
    assert lines(start=2, table=range(13)) == [
        "f(n) = 0, 1, 2, 3, 4, 5, ..., 12 for n = 2..14",
        "f(n) is defined for n >= 2, and has no formula and no bound here",
    ]


def test_claims():
    mixed = {"calls": [["f", 1, -1], ["f", -2, "2/3"], ["f", 3, 0]], "forcing": [[1, [0, 1]], [-1, [2]], [3, [1]]]}
    assert lines(
        claim([mixed, poly()], "<", F, first=3, verdict="undecided"),
        claim(F, "==", poly(1), refuted=example(2, True, None, 0, "1/2")),
        claim(F, ">", poly(1), refuted=example(2, right=1)),
        claim(F, "<=", poly(1), refuted=example(2)),
        never_helps(example(4, False, "f", 5, 6)),
        never_helps(example(4, True, "f")),
        exact=bound(),
    )[1:] == [
        "Claim undecided: max(-f(n-1) + (2/3)f(n+2) + 2*(-1)^n + 3^n + n, 0) < f(n) for n >= 3",
        "Claim refuted: f(n) == 1 for n >= 0. The least counterexample is n = 2, where the left side is 0 and the "
        "right side is 1/2",
        "Claim refuted: f(n) > 1 for n >= 0. A counterexample is n = 2, where the right side is 1",
        "Claim refuted: f(n) <= 1 for n >= 0. A counterexample is n = 2",
        "Claim refuted: additional never helps. A counterexample is n = 4, where f(4) is 5 and the best equation "
        "with no additional color is 6",
        "Claim refuted: additional never helps. The least counterexample is n = 4, in f",
    ]
