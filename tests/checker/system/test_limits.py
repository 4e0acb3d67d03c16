"""The limits on time and memory: each kind of costly certificate meets one, and the counts stay what they are."""

import gzip
import json

import pytest
from costly_documents import COSTLY
from system_documents import bound, claim, document, equation, example, function, never_helps, poly, total

import checker
from checker import budget
from checker.budget import Budget
from checker.system import proof, sets, stretches
from checker.system.check import check_system
from checker.verdict import TooLarge

F = total(("f", 0))
ZERO = function(equation(poly(), 0), exact=bound())
BIG = 3**2000


def counts(certificate, monkeypatch):
    made = Budget()
    monkeypatch.setattr(Budget, "for_file", lambda _: made)
    check_system(certificate)
    return made.steps, made.held


@pytest.mark.parametrize("name", [name for name in COSTLY if name != "never helps many times"])
def test_a_costly_certificate_meets_a_limit(name, monkeypatch):
    monkeypatch.setattr(budget, "MAX_STEPS", 10**7)
    with pytest.raises(TooLarge, match="more than 10,000,000 steps"):
        check_system(COSTLY[name](200))


def test_a_claim_that_is_repeated_is_settled_once(monkeypatch):
    small, large = (counts(COSTLY["never helps many times"](size), monkeypatch)[0] for size in (100, 1000))
    assert large < 11 * small


def test_a_long_system_is_not_cut_off(monkeypatch):
    """Beyond reading it and a few operations on sets, an equation costs nothing that is counted."""
    equations = [equation(total(("f", 1 + i % 3), plus=[i, i])) for i in range(1000)]
    steps, _ = counts(document(f=function(*equations, bases={0: 0}, exact=bound())), monkeypatch)
    assert steps < 1000 * 7000


def test_the_limits_follow_the_size_of_the_file_as_it_is_stored(monkeypatch):
    monkeypatch.setattr(budget, "MAX_STEPS", 10**6)
    data = json.dumps(COSTLY["maxima of many sums"](20)).encode() + b" " * 5_000_000
    assert checker.check_bytes(data).verdict == "valid"
    with pytest.raises(TooLarge, match="1,000,000 steps, the limit for a file of its size"):
        checker.check_bytes(gzip.compress(data))


@pytest.mark.corpus
def test_the_budget():
    sizes = [(0, 1), (10**6, 1), (2_500_000, 2.5), (10**9, 20)]
    assert all(Budget.for_file(size) == Budget(share * 10**9, share * 4 * 10**8) for size, share in sizes)
    assert Budget.largest() == Budget.for_file(10**9)
    small = Budget(10, 20)
    small.spend(4), small.spend(6), small.hold(5), small.hold(15)
    small.forgive(2, 3)
    assert small.steps == 7
    small.forgive(5, 100)
    with pytest.raises(TooLarge, match="10 steps"):
        small.spend(6)
    with pytest.raises(TooLarge, match="20 bytes"):
        small.hold(1)


def refuted_at_0(*sums):
    return document(claim(list(sums), "==", poly(-1), refuted=example(0)), f=ZERO)


@pytest.mark.corpus
@pytest.mark.parametrize(
    ("module", "limit", "needed", "certificate", "reason"),
    [
        (stretches, "MAX_VALUES", 3, refuted_at_0(poly(0, 1, 1)), "values of one sum"),
        (stretches, "MAX_STRETCH_BITS", 3172, refuted_at_0(poly(BIG)), "of one sum have more than"),
        (
            sets,
            "MAX_ROWS",
            6,
            document(f=function(equation(poly(), 0, optimal=[[0]] * 3), exact=bound([], []))),
            "common multiple",
        ),
    ],
)
def test_limits_on_one_operation(module, limit, needed, certificate, reason, monkeypatch):
    monkeypatch.setattr(module, limit, needed)
    check_system(certificate)
    monkeypatch.setattr(module, limit, needed - 1)
    with pytest.raises(TooLarge, match=reason):
        check_system(certificate)


@pytest.mark.corpus
def test_a_far_change_of_sign_and_a_far_power_are_past_a_limit():
    with pytest.raises(TooLarge, match="may change its sign"):
        check_system(refuted_at_0(poly(2**2997, -1)))
    with pytest.raises(TooLarge, match="a power has more than"):
        check_system(
            document(f=function(equation(poly(), 0), bases={32769: 0}, upper=bound(powers=[([-2, 1], [1])])))
        )


def priced_documents():
    """Between them they meet every price, with numbers long enough for its terms in their size to show."""
    third, tiny = f"{BIG + 1}/{BIG}", f"1/{BIG}"
    powers = [([f"-1/{3**60}", "-1/7", 1], ["-1/5", -2], [-1, 0]), ([f"-{2**90}/3", 1], [f"-{BIG}/11"])]
    return {
        "sets": document(
            never_helps(example(3, False, "f", -1, 0)),
            never_helps(verdict="undecided"),
            f=function(
                equation(poly(), 0, "01", "x", optimal=[[0, 2], []]),
                equation(poly(2, -1), 0, "a"),
                equation(total(("f", 0), plus=[1])),
                bases={1: 0, 2: 5},
                table=[0, 0, 5],
                exact=bound(*[[2, -1]] * 3),
                helps=[[3]],
            ),
            g=function(equation(total(("g", 1))), equation(total(("g", 1), ("f", 0, 0)), ask="a"), bases={0: 0}),
        ),
        "long numbers": document(
            claim([total(("f", 0, third), ("f", 0, tiny)), poly(BIG, tiny)], "<", F, refuted=example(2**3000)),
            f=function(
                equation(poly(tiny), 0),
                bases={0: "1/7", 2**29: tiny},
                table=["1/7", tiny],
                exact=bound([1, 0], denominator=BIG),
            ),
        ),
        "far roots": refuted_at_0(poly(2**150, -(2**100), 1), poly(-BIG * 9, BIG)),
        "powers": document(
            claim(total(powers=[("2/3", [1, 1]), (-5, [third])]), "<", poly(), refuted=example(40)),
            f=function(equation(poly(), 0), bases={30: 0}, lower=bound([0], powers=powers)),
        ),
    }


# What they count. A higher price can put a certificate that is valid today past a limit, and a lower one can let a
# short file run long: change these with `benchmarks/costly_systems.py` at hand.
COUNTS = {
    "sets": (164541, 38014),
    "long numbers": (912570, 102507),
    "far roots": (264204, 33156),
    "powers": (1070479, 71297),
}
PRICED = priced_documents()
PRICED["sets"]["system"]["patterns"] = [{"function": "f", "text": "x"}]


@pytest.mark.corpus
@pytest.mark.parametrize("name", COUNTS)
def test_prices(name, monkeypatch):
    monkeypatch.setattr(proof, "STEPS_FOR_AN_EQUATION", 100)
    monkeypatch.setattr(stretches, "MAX_RECENT_BYTES", 3000)
    assert counts(PRICED[name], monkeypatch) == COUNTS[name]
