"""Each condition on a certificate of format version 2, with a certificate that misses only it."""

import pytest
from large_documents import Column, check, opened

from checker.verdict import Invalid, TooLarge

pytestmark = pytest.mark.corpus

ONE = """
A(1) = 0
[known] A(n) = A(n) + (n-1)        for n >= 2  ask (0,0)
[e1]    A(n) = A(n-1) + (n-1)      for n >= 2  ask (0,1)
[e2]    A(n) = A(n-2) + (n-1) + 2  for n >= 3  ask (1,2)
        A(n) = A(n-1) + (n-1) + 1  for n >= 2  ask (1,a)
claim additional never helps
claim A(n) <= n^2/4 + n
"""
HELPED = """
Z(n) = 1
B(0) = 0
B(n) = B(n-1) + 7/2
B(n) = B(n-1) + 5 ask (1)
B(n) = B(n-1) + 3 for n >= 2
B(n) = B(n)
B(n) = B(n-1) + n ask (a)
claim additional never helps
"""
MAXIMA = """
W(0) = 0
W(n) = 1 + max(W(n-1), 4, V(n-2) - 9)
V(n) = 2U(n-1) - U(n-2)
U(n) = n for n >= -3
U(n) = U(n-1) + 1
claim 1 >= 0
"""
CHAIN = "f(0) = 0\ng(0) = 0\nf(n) = f(n-1) + 2\ng(n) = f(n) + 1\nf(n) = g(n-1) + 9"
# The second slack is (n - 9)^2 + 1, which falls after the horizon.
DIP = "f(n) = 0\nf(n) = n^2 - 18n + 82"
ZERO = "f(n) = 0"
LONE = "f(n) = 0 ask (a)\nclaim additional never helps"
SOUND = {text: opened(text) for text in (ONE, HELPED, MAXIMA, CHAIN, DIP, ZERO, LONE)}


def edited(text, **changes):
    """`solutions__0__start=2` sets that field. The tables of the system need no prefix."""
    document = opened(text)
    for path, value in changes.items():
        *steps, last = [int(step) if step.isdigit() else step for step in path.split("__")]
        place = document if (steps or [last])[0] in document else document["system"]
        for step in steps:
            place = place[step]
        place[last] = value
    return document


def solution(start, table, *polynomials, denominator=1):
    bound = {"denominator": denominator, "polynomials": list(polynomials), "powers": []}
    return {"start": start, "table": table, "lower": bound, "upper": bound}


def polynomial(*coefficients, denominator=1):
    return {"denominator": denominator, "coefficients": list(coefficients)}


def refused(document, reason, kind=Invalid):
    with pytest.raises(kind) as caught:
        check(document)
    assert str(caught.value) == reason


@pytest.mark.parametrize("later", [0, 1, 7])
@pytest.mark.parametrize("text", SOUND, ids=range(len(SOUND)))
def test_a_true_certificate_is_accepted_with_any_later_horizon(text, later):
    verdict = check(edited(text, horizon=SOUND[text]["horizon"] + later))
    assert verdict.verdict == ("refuted" if text in (HELPED, LONE) else "valid")


def test_the_statements_and_the_progress():
    told = []
    assert check(opened(ONE), lambda *step: told.append(step)).statements == (
        "This is about the certificate's own system of 1 function and 4 equations only, and not about any game.",
        "A(n) = (n^2 + 4n - 8)/4 for n >= 2 with n mod 2 = 0",
        "A(n) = (n^2 + 4n - 9)/4 for n >= 2 with n mod 2 = 1",
        "A(n) = 0 for n = 1",
        "Claim proved: additional never helps",
        "Claim proved: A(n) <= (1/4)n^2 + n for n >= 1",
    )
    assert told == [
        ("reading the certificate", 0, 0),
        ("checking the definitions", 0, 0),
        ("checking equations", 0, 4),
    ]
    example = {"n": 1, "least": True, "function": "B", "left": 1, "right": "7/2"}
    assert check(opened(HELPED)).details == {"counterexample": example}


def test_indices_starts_and_guards_past_8_bits():
    lines = [f"f{i}(300) = {i}\nf{i}(n) = f{i}(n-1) + 1 for n >= 301" for i in range(140)]
    verdict = check(opened("\n".join([*lines, "g(n) = f139(n-1) + f0(n-2)"])))
    assert verdict.verdict == "valid"
    assert "g(n) = 2n - 464 for n >= 302" in verdict.statements


@pytest.mark.parametrize("size", [1, 3, 40, 100])
def test_batches_leave_no_body_out(monkeypatch, size):
    monkeypatch.setattr("checker.system.large.definition.BATCH", size)
    monkeypatch.setattr("checker.system.large.findings.BATCH_NUMBERS", size)
    assert [check(opened(text)).verdict for text in (ONE, HELPED, MAXIMA)] == ["valid", "refuted", "valid"]
    for body, title in enumerate(["[known]", "[e1]", "[e2]", "4"]):
        n = 3 if body == 2 else 2
        refused(
            edited(ONE, **{f"sums__constant__{body}": -9}), f"equation {title} is below its function at n = {n}"
        )


# Lemma S1


def test_starts():
    for start, table in (0, [0, 0]), (2, []):
        document = edited(ONE, solutions__0__start=start, solutions__0__table=table)
        refused(document, f"A does not start at n = {start}")
    refused(edited(ONE, bodies__guard__0=0), "A does not start at n = 1")
    assert check(edited(CHAIN, bodies__guard__0=-5, bodies__guard__1=99)).verdict == "valid"  # they are not guarded
    for start in -2, 0:
        refused(edited(MAXIMA, solutions__1__start=start), f"V does not start at n = {start}")
    for start in -1, 1:
        refused(edited(ZERO, solutions__0__start=start), f"f does not start at n = {start}")


def test_the_origin_is_the_least_anchor_but_at_most_0():
    late, early = "g(n) = 1 for n >= 3\nf(n) = 0", "g(n) = 1 for n >= -3\nf(n) = 0"
    assert [check(opened(text)).statements[-1] for text in (late, early)] == [
        "f(n) = 0 for n >= 0",
        "f(n) = 0 for n >= -3",
    ]
    refused(edited(MAXIMA, outcomes__0__from=-2), "claim 1 does not begin at n = -2")


def test_an_equation_that_is_not_usable_gives_no_start():
    text = "g(n) = 0 for n >= 4\nf(n) = g(n) + 1\nf(n) = f(n) + 1"
    refused(edited(text, solutions__1=solution(0, [], [1])), "f does not start at n = 0")


def test_a_cycle_at_the_same_n():
    shifts = opened(CHAIN)["system"]["calls"]["shift"]
    assert shifts == [0, 1, 1]
    refused(edited(CHAIN, calls__shift__2=0), "f depends on itself at the same n")
    # It is none if the equation that closes it never applies.
    assert check(opened("f(0) = 0\ng(n) = f(n)\nf(n) = f(n-1)\nf(n) = f(n) + g(n)")).verdict == "valid"


def test_a_hole():
    document = edited(CHAIN, bodies__guarded__0=1, bodies__guard__0=2, optimal__sets__0=[[2]], horizon=5)
    document["optimal"]["sets"].append([[1]])
    document["optimal"]["body"][1] = len(document["optimal"]["sets"]) - 1
    refused(document, "no equation gives the solution of f at n = 1")


# The window


@pytest.mark.parametrize(
    "change",
    [
        {"solutions__0__upper": None},
        {"solutions__0__upper": solution(0, [], [1])["upper"]},
        {
            f"solutions__0__{side}__powers": [{"roots": [-2, 1], "coefficients": [[1]]}]
            for side in ("lower", "upper")
        },
    ],
)
def test_only_quasi_polynomials(change):
    refused(edited(ZERO, **change), "the solution of f is not a quasi-polynomial")


def test_the_horizon_is_past_every_change():
    assert check(edited(ZERO, horizon=0)).verdict == "valid"
    assert check(edited(ZERO, horizon=2, solutions__0__table=[0, 0])).verdict == "valid"
    refused(edited(ZERO, horizon=1, solutions__0__table=[0, 0]), "the horizon lies before a function's threshold")
    calling = "f(n) = 0\ng(n) = f(n-2)"
    assert check(edited(calling, horizon=5, solutions__0__table=[0] * 3)).verdict == "valid"
    reason = "the horizon lies before the threshold of a call"
    refused(edited(calling, horizon=4, solutions__0__table=[0] * 3), reason)
    guarded = "f(n) = 0 for n >= 0\nf(n) = 1 for n >= 5"
    assert check(edited(guarded, horizon=5)).verdict == "valid"
    refused(edited(guarded, horizon=4), "an equation begins after the horizon")
    based = "f(0) = 0\nf(5) = 0\nf(n) = 0"
    assert check(edited(based, horizon=6)).verdict == "valid"
    refused(edited(based, horizon=5), "f has a base value past the horizon")


def test_the_degree_counts_the_polynomials_too():
    """n(n - 1) is 0 at the two values that a constant solution would have looked at."""
    document = edited(ZERO, horizon=1, polynomials__0=polynomial(0, -1, 1))
    refused(document, "the slack of equation 1 neither stays 0 nor stays positive after the horizon")


def test_the_period_is_that_of_all_functions():
    two = "f(n) = 0\ng(n) = 0"
    document = edited(
        two, horizon=0, solutions__0=solution(0, [], [], []), solutions__1=solution(0, [], [], [], [-1])
    )
    refused(document, "the n where equation 2 is optimal are wrong at n = 2")


def test_sets_fit_the_window():
    refused(edited(ZERO, optimal__sets__0=[[-1]]), "a set holds n = -1, where no function has started")
    refused(edited(ZERO, optimal__sets__0=[[0], []]), "the period of a set does not divide that of the solutions")
    refused(edited(ZERO, horizon=3, optimal__sets__0=[[0, 4]]), "a set changes after the horizon")
    refused(edited(ZERO, horizon=3, helps__0=[[4]]), "a set changes after the horizon")
    refused(
        edited(ZERO, horizon=3, optimal__sets__0=[[0, 3]]), "the n where equation 1 is optimal are wrong at n = 3"
    )
    for rows in [[4, 6], [4]], [[4], [4, 6]]:
        refused(edited(ONE, horizon=4, optimal__sets__2=rows), "a set changes after the horizon")
    assert check(edited(ONE, horizon=6, optimal__sets__2=[[4], [5]])).verdict == "valid"


def test_limits_of_the_window(monkeypatch):
    reason = "it needs more than 65,536 values before the horizon, a common period above 360, or a degree above 12"
    refused(edited(ZERO, horizon=65_537), reason, TooLarge)
    refused(edited(ZERO, solutions__0=solution(0, [], [0] * 14)), reason, TooLarge)
    assert check(edited(ZERO, solutions__0=solution(0, [], [0] * 13))).verdict == "valid"
    two = "f(n) = 0\ng(n) = 0"
    for periods in (8, 45), (19, 20):
        document = edited(two, **{f"solutions__{i}": solution(0, [], *[[]] * p) for i, p in enumerate(periods)})
        assert (
            check(document).verdict == "valid" if periods[0] == 8 else refused(document, reason, TooLarge) is None
        )
    monkeypatch.setattr("checker.system.large.window.MAX_HEAD", 9)
    assert check(edited(ZERO, horizon=9)).verdict == "valid"


# Slacks

OVERFLOW = "its numbers are too large for the limit of 64 bits in a slack"


def test_no_slack_wraps_around():
    """Each of these would be a multiple of 2^64, or change its sign."""
    calling = "f(n) = 1\ng(n) = f(n)"

    def with_values(value, **changes):
        fields = {
            "polynomials__0": polynomial(value),
            "sums__constant__0": 0,
            "solutions__0": solution(0, [], [value]),
        }
        document = edited(calling, **fields, **changes)
        document["system"]["polynomials"].append(polynomial())
        document["system"]["sums"]["polynomial"][1] = 1
        return document

    for sign in 1, -1:
        zero = solution(0, [], [])
        refused(
            with_values(sign * 2**34, calls__coefficient__0=sign * 2**30, solutions__1=zero), OVERFLOW, TooLarge
        )
        many = {"sums__calls__lengths__1": 16, "sums__calls__entries": Column([0] * 16), "solutions__1": zero}
        refused(with_values(sign * 2**60, **many), OVERFLOW, TooLarge)
        edge = (2**63 - 2) // 3
        assert check(with_values(sign * edge, solutions__1=solution(0, [], [sign * edge]))).verdict == "valid"
        refused(with_values(sign * (edge + 1), solutions__1=zero), OVERFLOW, TooLarge)
        tiny = {
            "polynomials__0": polynomial(1, denominator=2**34),
            "solutions__0": solution(0, [], [1], denominator=2**34),
        }
        refused(edited(ZERO, sums__constant__0=sign * 2**30, **tiny), OVERFLOW, TooLarge)


def test_the_margin_against_overflow_is_exact():
    def with_value(value, constant):
        padded = solution(0, [], [value + constant, 0, 0, 0])
        return edited(ZERO, polynomials__0=polynomial(value), sums__constant__0=constant, solutions__0=padded)

    assert check(with_value(2**59 - 3, 1)).verdict == "valid"
    assert check(with_value(2**59 - 1, -1)).verdict == "valid"
    refused(with_value(2**59 - 1, -2), OVERFLOW, TooLarge)
    refused(with_value(2**59, 0), OVERFLOW, TooLarge)


def test_long_numbers_are_refused_before_they_are_used():
    assert check(edited(ZERO, polynomials__0=polynomial(denominator=2**127))).verdict == "valid"
    refused(edited(ZERO, polynomials__0=polynomial(denominator=2**128)), OVERFLOW, TooLarge)
    refused(edited(ZERO, solutions__0=solution(0, [], [2**128], denominator=2**127)), OVERFLOW, TooLarge)
    refused(edited(ZERO, horizon=2, solutions__0__table=[f"1/{2**99}", f"1/{3**99}"]), OVERFLOW, TooLarge)


def test_the_denominator_is_common_to_all_values():
    """Over either denominator alone, the other fraction would be rounded to the solution."""
    for true, stated in ("1/3", 4), ("1/4", 3), ("1/3", 7), ("1/7", 3):
        document = edited(f"f(n) = {true}", solutions__0=solution(0, [], [1], denominator=stated))
        with pytest.raises(Invalid):
            check(document)
    assert check(opened("f(n) = 1/2\ng(n) = 1/3\nh(n) = f(n) + g(n)")).statements[-1] == "h(n) = 5/6 for n >= 0"


def test_one_sum_must_lead_in_every_class():
    late = "f(n) = max(n, 9)"
    assert check(edited(late, horizon=9)).verdict == "valid"
    document = edited(f"g(n) = 0\n{late}", horizon=8, solutions__1=solution(0, [], [9]))
    refused(document, "no sum of equation 2 is shown to be the largest after the horizon")
    document["solutions"][1] = solution(0, [], [9], [9])
    refused(document, "no sum of equation 2 is shown to be the largest after the horizon")


# Lemma S5, and the findings


def test_base_values():
    for value in -1, 1:
        document = edited(ONE, base_values__0__value=value)
        refused(document, "the solution of A contradicts its base value at n = 1")
    # An equation may be below a base value, and is not optimal where it equals one.
    assert check(opened("g(n) = 0\nf(3) = 5\nf(4) = 1\nf(n) = 1 for n >= 2")).verdict == "valid"


def test_no_equation_is_below_its_function():
    refused(edited(ZERO, horizon=3, solutions__0__table=[0, 0, 1]), "equation 1 is below its function at n = 2")
    refused(edited(HELPED, sums__constant__4=-1), "equation 5 is below its function at n = 1")
    reason = "the slack of equation 2 neither stays 0 nor stays positive after the horizon"
    for constant in 81, 80, 0:
        refused(edited(DIP, horizon=0, sums__constant__1=constant), reason)
    refused(edited(DIP, horizon=0, polynomials__1=polynomial(0, -1)), reason)
    refused(edited(DIP, horizon=0, polynomials__1=polynomial(0, 1), sums__constant__1=0), reason)
    refused(edited(DIP, horizon=0, polynomials__1=polynomial(), sums__constant__1=-1), reason)
    assert check(edited(DIP, horizon=0)).verdict == "valid"


def test_each_open_slack_is_decided_once(monkeypatch):
    asked = []
    monkeypatch.setattr("checker.system.large.findings.first_negative", asked.append)
    check(edited(f"{DIP}\nf(n) = 1\nf(n) = n + 1\ng(n) = 0\ng(n) = n^2 - 18n + 82", horizon=0))
    assert asked == [[81, -17, 2]]


def test_some_equation_reaches_the_function():
    document = edited(ZERO, horizon=3, solutions__0__table=[0, -1], optimal__sets__0=[[0, 1, 2]])
    refused(document, "no equation gives the solution of f at n = 1")
    document = edited(ZERO, horizon=3, solutions__0=solution(0, [0, 0, 0], [-1]), optimal__sets__0=[[0, 3]])
    refused(document, "no equation gives the solution of f at n = 3")
    # Another function's equation does not count, and nor does one that calls itself.
    document = edited("g(n) = 0\nf(n) = 0\nf(n) = f(n)", solutions__1=solution(0, [], [-1]), optimal__body__1=1)
    refused(document, "no equation gives the solution of f at n = 0")
    document["optimal"]["body"][2] = 0
    refused(document, "the n where equation 3 is optimal are wrong at n = 0")


@pytest.mark.parametrize(
    ("rows", "n"), [([[2, 4]], 4), ([[2, 6]], 5), ([[1, 5]], 1), ([[3, 5]], 2), ([[2, 5, 8]], 8)]
)
def test_where_an_equation_is_optimal(rows, n):
    document = edited(ONE, horizon=8, optimal__sets__1=rows)
    refused(document, f"the n where equation [e1] is optimal are wrong at n = {n}")


@pytest.mark.parametrize(("rows", "n"), [([[1, 2]], 2), ([[1, 4]], 3), ([[0, 3]], 0), ([[]], 1)])
def test_where_the_additional_color_helps(rows, n):
    refused(edited(HELPED, helps__1=rows), f"the n where the additional color helps B are wrong at n = {n}")


def test_helps_is_stated_for_every_function():
    refused(edited(HELPED, helps__0=None), "it must say for every function where the additional color helps")


def test_a_body_is_plain_if_any_of_its_equations_is():
    for asks in ("(a)", "(0)"), ("(0)", "(a)"):
        text = "".join(f"f(n) = 0 ask {ask}\n" for ask in asks)
        assert check(opened(f"{text}claim additional never helps")).verdict == "valid"
    refused(edited(LONE, equations__ask__0=-1), "the n where the additional color helps f are wrong at n = 0")


# Claims


def example(text=HELPED, **fields):
    return edited(text, **{f"outcomes__0__counterexample__{name}": value for name, value in fields.items()})


def test_a_comparison():
    refused(edited(ONE, claims__1__relation=">="), "claim 2 is not shown to hold at n = 1")
    assert check(opened("f(n) = n\nclaim f(n) <= 5")).verdict == "refuted"
    assert check(opened(f"{LONE}\nclaim f(n) <= 5")).statements[-1] == "Claim proved: f(n) <= 5 for n >= 0"


def test_additional_never_helps():
    proved = {"verdict": "proved", "from": None, "counterexample": None}
    refused(edited(HELPED, outcomes__0=proved), "claim 1 does not hold at n = 1")
    assert check(edited(HELPED, outcomes__0=proved | {"verdict": "undecided"})).verdict == "undecided"
    refused(edited(HELPED, outcomes__0__from=0), "claim 1 does not begin at n = 0")


def test_its_counterexample():
    for n, name in (0, "B"), (3, "B"), (1, "Z"), (1, None):
        reason = f"the counterexample names no function that an additional color helps at n = {n}"
        refused(example(n=n, function=name), reason)
    refused(example(n=2, left=3, right=4), "claim 1 fails first at n = 1")
    assert check(example(n=2, left=3, right=4, least=False)).verdict == "refuted"
    assert check(example(left=None, right=None)).verdict == "refuted"
    refused(example(left=2), "a side of claim 1 is not 2 at n = 1")
    for right in 0, 1, 3, 5:
        refused(example(right=right), f"a side of claim 1 is not {right} at n = 1")
    refused(example(LONE, right=0), "a side of claim 1 is not 0 at n = 0")
    for n in -1, SOUND[LONE]["horizon"]:
        refused(example(LONE, n=n, least=False), "the counterexample to claim 1 is not before the horizon")


def test_the_first_help_is_that_of_any_function():
    text = "g(n) = 0 for n >= 4 ask (a)\nf(n) = 0 for n >= 2 ask (a)\nf(n) = 3\nclaim additional never helps"
    assert check(opened(text)).details["counterexample"]["right"] == 3
    refused(example(text, n=4, function="g", right=None) | {"horizon": 9}, "claim 1 fails first at n = 2")
