"""A small certificate that would take much work is refused, and a damaged one never crashes the checker."""

import json
import random
from functools import reduce

import pytest
from induction_tables import frozen
from system_documents import changed, paths

import checker
from checker import budget
from checker.verdict import Invalid, Refusal, TooLarge

N, T = ["index", ""], ["t"]
STEP = "inductions.1.0.steps.0"


def nested(depth, inner, wrap):
    return reduce(lambda term, _: wrap(term), range(depth), inner)


def checked(changes):
    return checker.check_bytes(json.dumps(changed(frozen("additional"), changes)).encode())


@pytest.mark.corpus
@pytest.mark.parametrize(
    ("changes", "most", "reason"),
    [
        (lambda k: {STEP: [[["square", nested(k, 1, lambda x: ["abs", x])]]]}, 100, "a term is nested deeper"),
        (lambda k: {STEP: [nested(k, [], lambda p: [["decide", 1, ">", p]])]}, 100, "a proof are nested deeper"),
        (lambda k: {STEP: [[["square", ["factorial", ["variable", "k" * k]]]]]}, 200, "1 to 200 printable"),
        (
            lambda k: {STEP: [[["square", ["factorial", ["add", ["power", 16, k], T]]]]]},
            19_974,
            "20,000 characters",
        ),
        (lambda k: {"file.rules.2.right": ["multiply", *[2**2998] * 3, 2**k, N]}, 2998, "more than 12,000 bits"),
    ],
)
def test_each_limit_is_where_the_manual_says(changes, most, reason):
    with pytest.raises(Invalid):
        checked(changes(most))
    with pytest.raises(Refusal, match=reason):
        checked(changes(most + 1))


@pytest.mark.corpus
def test_terms_that_nest_too_deeply_together_are_past_a_limit(monkeypatch):
    def overflowing(*_):
        raise RecursionError

    monkeypatch.setattr("checker.induction.check.check_induction", overflowing)
    with pytest.raises(TooLarge, match="nested too deeply"):
        checked({})


@pytest.mark.parametrize(
    "changes",
    [
        {"inductions.0.0.threshold": 10**50},
        {"file.rules.0.right": ["sum over", "k", 0, 10**50, 1]},
        {
            "file.rules.0.right": ["call", "A", 10**50],
            "file.rules.1.guard.low": 10**50,
            "inductions.0.0.threshold": 10**51,
        },
        {STEP: [[["square", ["power", ["add", T, *(["variable", name] for name in "abcdefgh")], 40]]]]},
        {
            STEP: [
                [["square", nested(6, T, lambda x: ["sum over", "k", 0, 63, ["abs", ["add", x, ["index", "k"]]]])]]
            ]
        },
        {STEP: [[["evaluate", ["call", "A", 10**50]]]]},
    ],
)
def test_costly_work_meets_a_limit(changes, monkeypatch):
    monkeypatch.setattr(budget, "MAX_STEPS", 5_000_000)
    with pytest.raises(TooLarge):
        checked(changes)


@pytest.mark.slow
@pytest.mark.parametrize("name", ["additional", "inequality", "constants", "late", "divisor"])
def test_a_damaged_certificate_is_refused_or_accepted_and_nothing_else(name, monkeypatch):
    monkeypatch.setattr(budget, "MAX_STEPS", 10_000_000)
    rng, document, refused = random.Random(name), frozen(name), 0
    places = [(path, value) for path, value in paths(document) if path]
    for _ in range(100):
        new = rng.choice([rng.choice(places)[1], rng.randint(-3, 9), None, [], "1/2"])
        try:
            checker.check_bytes(json.dumps(changed(document, {rng.choice(places)[0]: new})).encode())
        except Refusal:
            refused += 1
    assert refused > 70
