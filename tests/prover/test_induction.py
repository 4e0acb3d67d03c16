"""Standard recurrences are proved, their false twins are not, and what is proved of random ones is true."""

import random
import re
import time
from fractions import Fraction
from functools import cache
from math import factorial

import pytest
from induction_tables import table
from support import DATA, ROOT

import checker
from grammar import parser
from grammar.errors import BadInput
from grammar.large.blocks import Text
from pegproof.progress import silent
from pegproof.systems.deciding import decide
from prover.exact.values import Values
from prover.induction import claims

CASES = sorted((DATA / "cases" / "claims").glob("*.rec"))
QUICK = ("factorial", "telescope", "stays_in_range", "dropped_claim", "inequality_recurrence")
FORMS = {
    "coefficient_closed_form": ["s(n) = 2*n^2 - 5*n + 3 for n >= 2"],
    "rational_terms": ["t(n) = (4*n^2 + 11*n)/(2*n + 4) for n >= 0"],
    "named_coefficient": [
        "m(n) = (7*g - 4)*g^n/(g - 1) - 3/(g - 1) for n >= 0 if g - 1 != 0",
        "m(n) = 3*n + 7 for n >= 0 if g = 1",
    ],
}


def solved(text):
    return decide(Text(text.replace("; ", "\n"), "<text>"), time.monotonic() + 3000, silent)


@pytest.fixture
def short_searches(monkeypatch):
    monkeypatch.setattr(claims, "SEARCH", claims.LOOK)
    monkeypatch.setattr(claims, "THOROUGH_STEPS", 3 * 10**7)


@pytest.mark.parametrize(
    "path",
    [pytest.param(path, marks=[pytest.mark.slow] * (path.stem not in QUICK), id=path.stem) for path in CASES],
)
def test_each_case_gives_what_its_first_line_wants(path):
    result, refuted = solved(path.read_text()), "refuted" in path.read_text().splitlines()[0]
    assert result.verdict == ("refuted" if refuted else "proved")
    assert checker.check_bytes(result._checked_bytes).verdict == ("refuted" if refuted else "valid")
    assert path.stem not in FORMS or list(result.answers) == FORMS[path.stem]


@pytest.mark.slow
@pytest.mark.parametrize("name", ["quicksort", "selection", "interest"])
def test_the_examples_that_no_page_runs(name):
    assert solved((ROOT / "examples" / f"{name}.rec").read_text()).verdict == "proved"


@pytest.mark.slow
@pytest.mark.parametrize("text", [text for (text,) in table("provable")])
def test_provable(text):
    assert solved(text).verdict == "proved"


@pytest.mark.slow
@pytest.mark.parametrize(
    "text",
    [
        "H(0) = 0; H(n) = H(n-1) + 1/n; claim H(n) <= 30",
        "T(n) = 1 for n <= 2; T(n) <= T(n-1) + T(n-3) for n >= 3; claim T(n) <= 1000*1.46557^n",
        "T(n) = 1 for n <= 2; T(n) <= T(n-1) + T(n-3) for n >= 3; claim T(n) = O(1.46557^n)",
        "T(1) = 0; T(n) = 2T(floor(n/2)) + n for n >= 2; claim T(n) <= 60n",
        "T(1) = 0; T(n) = 2T(floor(n/2)) + n for n >= 2; claim T(n) = O(n)",
        "T(1) = 0; T(n) = T(floor(n/2)) - n for n >= 2; claim T(n) = O(1)",
        "B(1) = 1; B(n) = B(floor(n/2)) + 1 for n >= 2; claim B(n) <= 0.99*log2(n) + 2",
        "B(1) = 1; B(n) = B(floor(n/2)) + 1 for n >= 2; claim B(n) == min(floor(log2(n)) + 1, 50)",
        "S(0) = 0; S(n) = S(n-1) + 1/(n(n+1)); claim S(n) < 0.999999999",
        "f(0) = 0; f(n) = n*f(n-1)/(n - 10^6) for n >= 1; claim f(n) == 0",
        "f(0) = 0; f(n) = f(floor(n^2/10^6)) for n >= 1; claim f(n) == 0",
        "T(0) = 1; T(n) <= 2T(n-1); claim T(n) >= 1",
    ],
)
def test_a_false_twin_that_first_fails_far_out_is_not_proved(text, short_searches):
    assert solved(text).verdict == "undecided"


def test_a_hole_past_the_first_values_is_an_error():
    with pytest.raises(BadInput, match=r"no equation gives f\(500\) a value: division by zero"):
        solved("f(0) = 0; f(n) = f(n-1)/(n - 500); claim f(n) == 0")


def random_recurrence(rng):
    """Its right side as text, and in Python."""
    a, b, c = rng.randint(1, 3), rng.randint(2, 3), rng.randint(0, 2)
    return rng.choice(
        [
            (f"{a}f(floor(n/{b})) + n^{c}", lambda f, n: a * f(n // b) + n**c),
            (f"f(floor(n/2)) + f(ceil(n/{b})) + {c}", lambda f, n: f(n // 2) + f(-(-n // b)) + c),
            (f"(n + {a})/(n + {c})*f(n-1) + {b}", lambda f, n: Fraction(n + a, n + c) * f(n - 1) + b),
            (f"n*f(n-1)/{a} + {c}f(n-2)", lambda f, n: Fraction(n, a) * f(n - 1) + c * f(n - 2)),
            (f"({a}f(n-1) + {c})/(f(n-1) + {b})", lambda f, n: Fraction(a * f(n - 1) + c) / (f(n - 1) + b)),
            (f"min(f(k) + {a}(n-k)^{c}, k = 0..n-1)", lambda f, n: min(f(k) + a * (n - k) ** c for k in range(n))),
            (f"{c} + {a}/n*sum(f(k), k = 0..n-1)", lambda f, n: c + Fraction(a, n) * sum(map(f, range(n)))),
        ]
    )


BOUNDS = {"1": lambda n: 1, "n": lambda n: n, "n^2": lambda n: n * n, "2^n": lambda n: 2**n, "n!": factorial}


@pytest.mark.slow
def test_what_is_said_of_random_recurrences_is_true(short_searches, monkeypatch):
    """The search for counterexamples is cut to a few values, so that false claims reach the induction."""
    for name in "GLANCE", "LOOK", "SEARCH":
        monkeypatch.setattr(claims, name, (6, 10**7))
    monkeypatch.setattr(claims, "THOROUGH_STEPS", 10**7)
    seen = set()
    for seed in range(14):
        rng = random.Random(seed)
        (right, rule), (bound, of) = random_recurrence(rng), rng.choice(list(BOUNDS.items()))
        f = cache(lambda n, rule=rule: 1 if n < 2 else rule(f, n))  # noqa: B023
        factor = int(max(Fraction(f(n), of(n)) for n in range(1, 30))) + rng.randint(0, 1)
        text = f"f(0) = 1; f(1) = 1; f(n) = {right} for n >= 2; claim f(n) <= {factor}*{bound} for n >= 1"
        result, wanted = solved(text), [f(n) for n in range(150)]
        failure = next((n for n in range(1, 150) if wanted[n] > factor * of(n)), None)
        assert [result.certificate.value(n) for n in range(40)] == wanted[:40], text
        assert result.verdict != "proved" or failure is None, text
        assert result.verdict != "refuted" or result.counterexample["n"] == failure, text
        for form in result.certificate.function_statements("f"):
            values = Values(parser.reading(form.replace(" with ", " and ")).program)
            first = int(re.search(r">= (\d+)", form)[1])
            assert values.value("f", first) == wanted[first], text
        seen.add((result.verdict, failure is None))
    assert {("proved", True), ("refuted", False), ("undecided", False)} <= seen
