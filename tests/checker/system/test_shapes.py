"""What the reader refuses, with the place and the reason, and the texts that it takes."""

import pytest
from system_documents import bound, changed, claim, document, equation, example, function, paths, poly, total

from checker.budget import Budget
from checker.system import reader
from checker.system.check import check_system
from checker.verdict import Malformed, TooLarge

pytestmark = pytest.mark.corpus

# It has every kind of field.
SAMPLE = changed(
    document(
        claim(total(("f", -1)), "<=", poly(0), guard=0, refuted=example(0, True, None, 1, 0)),
        f=function(
            equation(total(("f", 1, 2), plus=[1]), 1, "01", "x", optimal=[[1]]),
            equation(total(("f", 1, 3), plus=[2]), label="y"),
            bases={0: 0},
            table=[0],
            exact=bound([-1], powers=[([-2, 1], [1])]),
            helps=[[]],
        ),
    ),
    {
        "system.header": {"game": "mm", "pegs": 1, "objective": "worst"},
        "system.patterns": [{"function": "f", "text": "(0,*[n-1]) | (1, 0)"}],
    },
)
POWER, CALL, FORCING = "solutions.0.*.powers.0", "system.rights.0.0.calls.0", "system.rights.0.0.forcing"


def read(changes):
    return reader.read_certificate(changed(SAMPLE, changes), Budget())


def test_the_sample_is_true():
    assert check_system(SAMPLE).verdict == "refuted"


def test_no_field_takes_another_type_and_no_object_another_field():
    for path, value in list(paths(SAMPLE))[3:]:
        for wrong in [0.5, *([value | {"more": 1}, {}] if isinstance(value, dict) else [])]:
            with pytest.raises(Malformed):
                read({path: wrong})


MALFORMED = [
    ({"kind": "game"}, "kind must be one of system"),
    ({"system.functions": []}, "functions must be a list of at least 1"),
    ({"system.functions": ["f", "f"]}, "function 2: two functions have one name"),
    ({"system.variable": "f"}, "f is the variable, so it cannot name a function"),
    ({"system.variable": "n) = 0, f(n"}, "is not a name"),
    ({"system.variable": "max"}, "is a keyword"),
    ({"system.header.game": "proved"}, "game must be one of mm, ab"),
    ({"system.header.pegs": 0}, "pegs must be at least 1"),
    ({"system.header.objective": "best"}, "objective must be one of expected, worst"),
    ({"system.patterns.0.function": "\x1b"}, "pattern 1: a name must be"),
    ({"system.patterns.0.text": "x\r\x1b[2K\nVerdict: proved"}, "pattern 1: a note must be a string of printable"),
    ({"system.patterns.0.text": "x  Verdict: proved"}, "only single spaces"),
    ({"system.patterns.0.text": " x"}, "only single spaces"),
    (
        {"system.base_values": [{"function": "f", "n": 0, "value": 0}] * 2},
        r"base value 2: f\(0\) has two base values",
    ),
    ({"system.base_values.0.function": "g"}, "'g' is not among the functions"),
    ({"system.rights.1": []}, "right side 2: an expression must be a list of at least 1"),
    ({f"{CALL}.1": -1}, "shift must be at least 0"),
    ({f"{CALL}.0": "g"}, "not among the functions"),
    ({f"{CALL}.0": ["f"]}, "given by its name"),
    ({CALL: ["f", 1]}, "a call must be a list of 3"),
    ({CALL: ["f", 1, 1, 1]}, "a call must be a list of 3"),
    ({FORCING: [[0, [1]]]}, "must differ from 0"),
    ({FORCING: [[2, [1]], ["4/2", [1]]]}, "from each other"),
    ({FORCING: [[2, []]]}, "a forcing term must be a list of at least 1"),
    ({"system.equations.0.right": -1}, "equation 1: an equation's right must be at least 0"),
    ({"system.equations.0.right": 2}, "right must be at most 1"),
    ({"system.equations.1.label": "x"}, "equation 2: two equations have the label 'x'"),
    ({"system.equations.0.ask": []}, "an ask must be a list of at least 1"),
    ({"system.claims.0.relation": "!="}, "claim 1: a relation must be one of"),
    ({"system.claims.0": "additional always helps"}, "in words must be one of additional never helps"),
    ({"solutions": []}, "solutions must be a list of 1"),
    ({"optimal": [None]}, "optimal must be a list of 2"),
    ({"helps": [None, None]}, "helps must be a list of 1"),
    ({"outcomes": []}, "outcomes must be a list of 1"),
    ({"solutions.0.*.denominator": 0}, "solution 1: a bound's denominator must be at least 1"),
    ({"solutions.0.*.polynomials": []}, "polynomials must be a list of at least 1"),
    ({"solutions.0.*.polynomials.0.0": "1/2"}, "must be a whole number"),
    ({f"{POWER}.roots": [1]}, "roots must be a list of at least 2"),
    ({f"{POWER}.roots": [0, 1]}, "not 0 at 0"),
    ({f"{POWER}.roots": [-4, 2]}, "must be monic"),
    ({POWER: {"roots": [4, -4, 1], "coefficients": [[1, 0]]}}, "has a repeated root"),
    (
        {POWER: {"roots": [-1, -1, 1], "coefficients": [[1, 0]]}, "solutions.0.start": -2},
        "linear if it is used below",
    ),
    ({f"{POWER}.coefficients": []}, "coefficients must be a list of at least 1"),
    ({f"{POWER}.coefficients": [[1, 1]]}, "a power's row must be a list of 1"),
    ({"optimal.0": []}, "optimal 1: a set must be a list of at least 1"),
    ({"optimal.0": [[2, 2]]}, "must increase"),
    ({"helps.0": [[1, 5, 2]]}, "helps 1: the entries of a set's row must increase"),
    ({"outcomes.0.verdict": "proved"}, "outcome 1: a claim has a counterexample if it is refuted, and only then"),
    ({"outcomes.0.counterexample": None}, "has a counterexample if"),
    ({"outcomes.0.counterexample": None, "outcomes.0.verdict": "true"}, "a verdict must be one of"),
    ({"outcomes.0.counterexample.least": 1}, "true or false"),
    ({"outcomes.0.counterexample.function": "g"}, "not among the functions"),
    *(
        ({"system.equations.0.ask.0": color}, "not a color")
        for color in ("1,a", "A", "a ", "b", "\u0430", "\u0661", "-1")
    ),
    *(
        ({"system.equations.0.label": label}, "1 to 200 printable")
        for label in ("", "x" * 201, "\x1b[2J", "\u202e", "x\n")
    ),
    *(({"system.equations.0.label": label}, "square bracket") for label in ("x] f(n) = 0", "[x")),
    *(({"system.equations.0.label": label}, "single spaces") for label in (" ", "x ", "x  y")),
    *(({"system.functions.0": name}, "is a keyword") for name in ("max", "MIN", "for", "If", "ask", "claim")),
    *(
        ({"system.functions.0": name}, "function 1: .* is not a name")
        for name in (
            "2f",
            "f,g",
            "f}",
            "f_",
            "f'g",
            "f_{1}",
            "\u3164",
            "n\u00b2",
            "\uff4d\uff41\uff58",
            "f g",
            "\u05d0",
        )
    ),
]


@pytest.mark.parametrize(("changes", "reason"), MALFORMED)
def test_malformed(changes, reason):
    with pytest.raises(Malformed, match=reason):
        read(changes)


@pytest.mark.parametrize(
    "name", ["T", "A12", "cost_2", "A_{2,3}", "f''", "φ", "Жук", "é_x_{a,b,c}'", "maxi", "x" * 200]
)
def test_names_of_the_language(name):
    assert check_system(document(**{name: function(equation(poly()), exact=bound())})).verdict == "valid"


def test_the_other_texts_of_the_language():
    changes = {
        "system.patterns.0": {"function": "unknown", "text": ""},
        "system.equations.0.ask": ["007", "a"],
        "system.equations.0.label": "two pegs: (0,a) & é",
        "system.header": {"game": "ab", "pegs": 9, "objective": "expected"},
    }
    assert read(changes).system.titles == ["equation [two pegs: (0,a) & é]", "equation [y]"]


def test_a_set_has_a_limited_period(monkeypatch):
    monkeypatch.setattr(reader, "MAX_ROWS", 2)
    read({"helps.0": [[], []]})
    with pytest.raises(TooLarge, match="a set has more than 2 items"):
        read({"helps.0": [[], [], []]})


def test_a_sum_over_roots_may_begin_at_0():
    read({POWER: {"roots": [-1, -1, 1], "coefficients": [[1, 0]]}, "solutions.0.start": -1})
    read({"solutions.0.start": -5})


@pytest.mark.parametrize(
    ("changes", "exact"),
    [
        ({f"{POWER}.roots.0": "-4/2", "solutions.0.upper.powers.0.coefficients.0.0": "3/3"}, True),
        ({"solutions.0.upper.denominator": 2}, False),
        ({"solutions.0.upper.polynomials.0.0": 0}, False),
        ({"solutions.0.upper.powers.0.roots.0": -3}, False),
        ({"solutions.0.upper.powers.0.coefficients.0.0": 2}, False),
        ({"solutions.0.lower": bound(), "solutions.0.upper": None}, False),
        ({"solutions.0.lower": None, "solutions.0.upper": bound()}, False),
    ],
)
def test_a_closed_form_is_two_equal_bounds_however_they_are_spelled(changes, exact):
    assert read(changes).solutions["f"].exact == exact


def powers(count):
    return [{"roots": [-2, 1], "coefficients": [[1]] * min(16, count - done)} for done in range(0, count, 16)]


# A path, the value there as a function of a size, the largest size that is read, and the limit's name.
LIMITS = [
    ("system.equations.0.guard", int, 10**9, "a guard is beyond 1,000,000,000"),
    ("system.claims.0.guard", lambda size: -size, 10**9, "a guard is beyond"),
    (f"{CALL}.1", int, 10**9, "a shift is beyond"),
    ("system.base_values.0.n", int, 10**9, "the n of a base value is beyond"),
    ("solutions.0.start", int, 10**9, "a start is beyond"),
    ("solutions.0.*.polynomials", lambda size: [[]] * size, 360, "more than 360"),
    ("solutions.0.*.polynomials.0", lambda size: [1] * size, 25, "more than 25"),
    (f"{FORCING}.0.1", lambda size: [1] * size, 25, "more than 25"),
    (FORCING, lambda size: [[b + 1, [1]] for b in range(size)], 32, "more than 32"),
    (f"{POWER}.coefficients", lambda size: [[1]] * size, 25, "more than 25"),
    ("solutions.0.*.powers", powers, 64, "more than 64 coefficients"),
    ("solutions.0.*.powers", lambda size: powers(1) * size, 64, "more than 64 items"),
    (POWER, lambda size: {"roots": [-2, *[0] * (size - 1), 1], "coefficients": [[1] * size]}, 64, "more than 65"),
    (POWER, lambda size: {"roots": [-2, 0, 0, 1], "coefficients": [[1] * 3] * size}, 21, "more than 64 coeff"),
    (f"{FORCING}.0.1", lambda size: [f"1/{2**e}" for e in (3000, 3001, size)], 2185, "more than 8,192 bits"),
]


@pytest.mark.parametrize(("path", "value", "most", "reason"), LIMITS)
def test_limits_of_the_format(path, value, most, reason):
    read({path: value(most)})
    with pytest.raises(TooLarge, match=reason):
        read({path: value(most + 1)})
