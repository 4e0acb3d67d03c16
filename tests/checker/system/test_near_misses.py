"""For each condition of docs/proofs/system-certificates.md: a true certificate, and a false one that is close."""

import re

import pytest
from system_documents import bound, changed, claim, document, equation, example, function, never_helps, poly, total

from checker.budget import Budget
from checker.system.check import check_system
from checker.system.reader import read_certificate
from checker.verdict import Invalid

pytestmark = pytest.mark.corpus

F, G = total(("f", 0)), total(("g", 0))
STEP = total(("f", 1), plus=[1])
ZERO = function(equation(poly(), 0), exact=bound())
# f(n) = n.
COUNT = function(equation(STEP), bases={0: 0}, exact=bound([0, 1]))
# The same, known only to lie between n - 1 and n + 1 from n = 3 on.
ROUGH = function(equation(STEP), bases={0: 0}, table=[0, 1, 2], lower=bound([-1, 1]), upper=bound([1, 1]))
TABLE = function(equation(STEP), bases={0: 0}, table=[0, 1, 2])
TOWERS = function(equation(total(("f", 1, 2), plus=[1])), bases={0: 0}, exact=bound([-1], powers=[([-2, 1], [1])]))
FIBONACCI = function(
    equation(total(("f", 1), ("f", 2))), bases={0: 0, 1: 1}, exact=bound(powers=[([-1, -1, 1], ["-1/5", "2/5"])])
)
# 1, 3, 7, 13, 17, 3, -73: the roots are 2 + i and 2 - i.
SPIRAL = function(
    equation(total(("f", 1, 4), ("f", 2, -5))),
    bases={0: 1, 1: 3},
    exact=bound(powers=[([5, -4, 1], ["3/2", "-1/2"])]),
)
# min(n, 5), where the constant takes the additional color.
CAPPED = function(
    equation(poly(0, 1), 0, "01", "rise", optimal=[[0, 6]]),
    equation(poly(5), 0, "0a", "cap", optimal=[[5]]),
    table=[0, 1, 2, 3, 4],
    exact=bound([5]),
    helps=[[6]],
)

# A true certificate, changes that make it false or unproved, and the whole reason.
CASES = {}

# 1. The system defines its functions
CASES |= {
    "the start is the least base value": (
        document(f=function(equation(STEP), bases={0: 0, 1: 1}, exact=bound([0, 1]))),
        {"solutions.0.start": 1},
        "f does not start at n = 1",
    ),
    "the start is the least guard": (document(f=ZERO), {"solutions.0.start": 1}, "f does not start at n = 1"),
    "the guard of an unusable equation counts": (
        document(f=function(equation(poly()), equation(F, 2), start=2, exact=bound())),
        {"solutions.0.start": 0},
        "f does not start at n = 0",
    ),
    "the start follows the calls": (
        document(f=ZERO, g=function(equation(total(("f", 2))), equation(total(("f", 3))), start=2, exact=bound())),
        {"solutions.1.start": 3},
        "g does not start at n = 3",
    ),
    "the start is not below the origin": (
        document(f=function(equation(poly(), -2), start=-2), g=function(equation(poly()), start=-2)),
        {"solutions.1.start": 0},
        "g does not start at n = 0",
    ),
    "the origin is at most 0": (
        document(f=function(equation(poly(), 3), start=3), g=function(equation(poly()))),
        {"solutions.1.start": 3},
        "g does not start at n = 3",
    ),
    "only a usable equation gives a start": (
        document(f=function(equation(poly()), equation(F))),
        {"system.equations.0.right": 1},
        "f does not start at n = 0",
    ),
    "no hole after the base values": (
        document(f=function(equation(poly(), 3), bases={0: 0, 1: 0, 2: 0})),
        {"system.equations.0.guard": 4},
        "f(3) has no base value, and no equation applies",
    ),
    "no hole between the base values": (
        document(f=function(equation(poly(), 3), bases={0: 0, 1: 0, 2: 0})),
        {"system.base_values.1.n": 5},
        "f(1) has no base value, and no equation applies",
    ),
    "no hole where a call is undefined": (
        document(f=function(equation([poly(), STEP]), bases={0: 0})),
        {"system.rights.0.1.calls.0.1": 2},
        "f(1) has no base value, and no equation applies",
    ),
    "an unusable equation fills no hole": (
        document(f=function(equation([poly(), STEP]), bases={0: 0})),
        {"system.rights.0.1.calls.0.1": 0},
        "f(1) has no base value, and no equation applies",
    ),
    "no cycle at the same n": (
        document(
            f=function(equation(G, 0), equation(poly(), 0), equation(F, 0)),
            g=function(equation(STEP, 0), equation(poly(), 0)),
        ),
        {"system.rights.3.0.calls.0.1": 0},
        "f depends on itself at the same n",
    ),
}

# 3. The bounds hold
BASE = "the solution of f contradicts its base value at n = "
LOW, HIGH = "is not shown to be at least the solution of", "no equation is shown to be at most the solution of"
LATE_BASE = document(f=function(equation(poly(), 0), bases={4: 0}, lower=bound([-1]), upper=bound([1])))
CASES |= {
    "a table is not above a base value": (document(f=TABLE), {"system.base_values.0.value": -1}, BASE + "0"),
    "a table is not below a base value": (document(f=TABLE), {"system.base_values.0.value": "1/9"}, BASE + "0"),
    "a lower bound is not above a base value": (LATE_BASE, {"system.base_values.0.value": -2}, BASE + "4"),
    "an upper bound is not below a base value": (LATE_BASE, {"system.base_values.0.value": 2}, BASE + "4"),
    "a missing bound says nothing at its threshold": (
        document(f=function(equation(poly(), 0), bases={1: 7, 2: -7}, table=[0])),
        {"solutions.0.table": [0, 0]},
        BASE + "1",
    ),
    "a power agrees with a base value": (
        document(f=TOWERS),
        {"solutions.0.*.powers.0.coefficients.0.0": 2},
        BASE + "0",
    ),
    "no equation is below the table": (
        document(f=TABLE),
        {"solutions.0.table.2": 3},
        f"equation 1 {LOW} f at n = 2",
    ),
    "an equation reaches the table": (document(f=TABLE), {"solutions.0.table.2": 1}, f"{HIGH} f at n = 2"),
    "no equation is below at its first n": (
        document(f=function(equation(poly(), 0), equation(poly(-7, 1), 7, label="x"), exact=bound())),
        {"system.equations.1.guard": 6},
        f"equation [x] {LOW} f at n = 6",
    ),
    "no equation is below far out": (
        document(f=function(equation(poly(), 0), equation(poly(1, 0), 0), exact=bound())),
        {"system.rights.1.0.forcing.0.1.1": "-1/1000000000"},
        f"equation 2 {LOW} f at n = 1000000001",
    ),
    "no equation is below in one residue class": (
        document(
            f=function(equation(poly(), 0), equation(total(plus=[9, 1], powers=[(-1, [0, 1])])), exact=bound())
        ),
        {"system.rights.1.0.forcing.0.1.1": 2},
        f"equation 2 {LOW} f at n = 11",
    ),
    "an equation reaches it only where it applies": (
        document(f=function(equation(poly(1), 0), equation(poly(), 0), exact=bound())),
        {"system.equations.1.guard": 1},
        f"{HIGH} f at n = 0",
    ),
    "an unusable equation reaches nothing": (
        document(f=function(equation(poly(), 0), equation(total(("f", 0, 0))), upper=bound())),
        {"system.rights.0": [poly(1)]},
        f"{HIGH} f at n = 0",
    ),
    "the lower bound is inductive": (
        document(f=ROUGH),
        {"solutions.0.lower.polynomials.0": [-4, 2]},
        f"equation 1 {LOW} f at n = 4",
    ),
    "the upper bound is inductive": (
        document(f=ROUGH),
        {"solutions.0.upper.polynomials.0": [9]},
        f"{HIGH} f at n = 4",
    ),
    "a lower bound alone is checked": (
        document(f=TABLE | {"solution": TABLE["solution"] | {"lower": bound([3])}}),
        {"solutions.0.lower.polynomials.0": [4]},
        f"equation 1 {LOW} f at n = 3",
    ),
    "an upper bound alone is checked": (
        document(f=TABLE | {"solution": TABLE["solution"] | {"upper": bound([0, 1])}}),
        {"solutions.0.upper.polynomials.0": [-1, 1]},
        f"{HIGH} f at n = 3",
    ),
    "a negative coefficient takes the upper bound": (
        document(f=ROUGH, g=function(equation(total(("f", 0, -1))), lower=bound([-1, -1]))),
        {"solutions.1.lower.polynomials.0.0": 0},
        f"equation 2 {LOW} g at n = 3",
    ),
    "a negative coefficient takes the lower bound": (
        document(f=ROUGH, g=function(equation(total(("f", 0, "-1/2"))), upper=bound([1, -1], denominator=2))),
        {"solutions.1.upper.polynomials.0.0": 0},
        f"{HIGH} g at n = 3",
    ),
    "a missing bound of a callee settles nothing": (
        document(f=ROUGH, g=function(equation(F), lower=bound())),
        {"solutions.0.lower": None},
        f"equation 2 {LOW} g at n = 3",
    ),
    "a maximum is at most what all its sums are": (
        document(f=function(equation([poly(), poly(0, -1)], 0), exact=bound())),
        {"system.rights.0.1": poly(-3, 1)},
        f"{HIGH} f at n = 4",
    ),
    "a root of a power": (
        document(f=TOWERS),
        {"solutions.0.*.powers.0.roots.0": -3},
        f"equation 1 {LOW} f at n = 1",
    ),
    "a sum over two roots": (document(f=FIBONACCI), {"system.rights.0.0.calls.1.2": 2}, f"{HIGH} f at n = 3"),
    "an unusable equation does not lower": (
        document(f=function(equation(poly(), 0), equation(total(("f", 0), plus=[9, 0])), exact=bound())),
        {"system.rights.1.0.forcing.0.1.1": -1},
        "equation 2 calls itself at the same n, and lowers the value at n = 10",
    ),
    "it may be below at a base value": (
        document(
            f=function(
                equation(poly(3), 0), equation(total(("f", 0, 2), plus=[-4, 1])), bases={0: 3}, exact=bound([3])
            )
        ),
        {"system.base_values.0.n": 1},
        "equation 2 calls itself at the same n, and lowers the value at n = 0",
    ),
}

# 4. Findings
OPTIMAL, HELPS = "it is not shown that equation", "it is not shown that the additional color helps f at n = "
WITH_BASE = document(
    f=function(
        equation(poly(1), 0, optimal=[[]]),
        equation(poly(), 0, "a", optimal=[[0, 2, 3]]),
        bases={2: 0},
        exact=bound(),
        helps=[[0, 2, 3]],
    )
)
# With no bounds at all, only the calls that cancel show that the additional color never helps.
CANCELLING = function(equation(STEP), equation(total(("f", 1), plus=[1, 0]), ask="a"), bases={0: 0}, helps=[[]])
CASES |= {
    "optimal at each stated n": (
        document(f=CAPPED),
        {"optimal.0": [[0, 7]]},
        f"{OPTIMAL} [rise] is optimal at n = 6",
    ),
    "optimal at no other n": (
        document(f=CAPPED),
        {"optimal.1": [[5, 10**20]]},
        f"the n where equation [cap] is optimal leave out n = {10**20}",
    ),
    "optimal in each residue class": (
        document(f=CAPPED),
        {"optimal.1": [[5], []]},
        "the n where equation [cap] is optimal leave out n = 5",
    ),
    "not optimal before the start": (
        document(f=CAPPED),
        {"optimal.0": [[-1, 6]]},
        f"{OPTIMAL} [rise] is optimal at n = -1",
    ),
    "not optimal at a base value": (WITH_BASE, {"optimal.1": [[0]]}, f"{OPTIMAL} 2 is optimal at n = 2"),
    "an unusable equation is never optimal": (
        document(f=function(equation(poly(), 0), equation(F, optimal=[[]]), exact=bound())),
        {"optimal.1": [[0]]},
        f"{OPTIMAL} 2 is optimal at n = 0",
    ),
    "a repeated equation has its own finding": (
        document(f=function(*[equation(poly(), 0, optimal=[[0]])] * 2, exact=bound())),
        {"optimal.1": [[1]]},
        "the n where equation 2 is optimal leave out n = 0",
    ),
    "at most the upper bound is not optimal": (
        document(f=function(equation(poly(), 0), equation(poly(1), 0), lower=bound(), upper=bound([1]))),
        {"optimal.1": [[0]]},
        f"{OPTIMAL} 2 is optimal at n = 0",
    ),
    "above the lower bound may be optimal": (
        document(f=function(equation(poly(1), 0), lower=bound(), upper=bound([1]))),
        {"optimal.0": [[]]},
        "the n where equation 1 is optimal leave out n = 0",
    ),
    "a tie does not help": (document(f=CAPPED), {"helps.0": [[5]]}, HELPS + "5"),
    "it helps at no other n": (
        document(f=CAPPED),
        {"helps.0": [[7]]},
        "the n where the additional color helps f leave out n = 6",
    ),
    "it does not help at a base value": (WITH_BASE, {"helps.0": [[0]]}, HELPS + "2"),
    "it does not help without an equation": (document(f=ZERO | {"helps": [[]]}), {"helps.0": [[3]]}, HELPS + "3"),
    "it helps only if every plain equation fails": (
        document(
            f=function(
                equation(poly(1), 0), equation(poly(), 0), equation(poly(), 0, "a"), exact=bound(), helps=[[]]
            )
        ),
        {"helps.0": [[0]]},
        HELPS + "0",
    ),
    "calls that cancel": (
        document(f=CANCELLING),
        {"system.rights.1.0.forcing.0.1": [5, -1]},
        "the n where the additional color helps f leave out n = 5",
    ),
    "each additional equation needs its rival": (
        document(
            f=CANCELLING | {"equations": (*CANCELLING["equations"], equation(total(("f", 1), plus=[2]), ask="a"))}
        ),
        {"system.rights.2.0.forcing.0.1": [0]},
        "the n where the additional color helps f leave out n = 1",
    ),
    "a rival counts only where it applies": (
        document(never_helps(), f=function(equation(poly(), 0, "a"), equation(poly(), 0))),
        {"system.equations.1.guard": 5},
        "claim 1 is not shown to hold at n = 0",
    ),
    "an unusable equation is no rival": (
        document(
            never_helps(),
            f=function(equation(poly(), 0, "a"), equation(total(("f", 0, 0)), 0), equation(total(plus=[0]), 0)),
        ),
        {"system.rights.2": [poly(1)]},
        "claim 1 is not shown to hold at n = 0",
    ),
}

# 5. Claims
HOLD, FAIL = "claim 1 is not shown to hold at n = ", "claim 1 is not shown to fail at n = "
AT_MOST_9 = document(claim(F, "<=", poly(9), refuted=example(10, True, left=10, right=9)), f=COUNT)
HELPED = document(never_helps(example(6, True, "f", 5, 6)), g=ZERO, f=CAPPED)
EXAMPLE = "outcomes.0.counterexample"
CASES |= {
    "a guard lies where the sides are defined": (
        document(claim(poly(), "<=", total(("f", 2)), guard=2, first=2), f=COUNT),
        {"system.claims.0.guard": 1},
        "claim 1 uses a function before its start",
    ),
    "it begins at its guard": (
        document(claim(F, ">=", poly(5), guard=5, first=5), f=COUNT),
        {"outcomes.0.from": 0},
        "claim 1 does not begin at n = 0",
    ),
    "it begins where its calls do": (
        document(claim(total(("f", -2)), ">=", poly(), first=-2), f=COUNT),
        {"outcomes.0.from": 0},
        "claim 1 does not begin at n = 0",
    ),
    "with no call it begins at the origin": (
        document(claim(poly(), "==", poly(), first=-4), f=function(equation(poly(), -4), start=-4)),
        {"outcomes.0.from": 0},
        "claim 1 does not begin at n = 0",
    ),
    "an undecided claim begins rightly too": (
        document(claim(F, "<", poly(), verdict="undecided"), f=COUNT),
        {"outcomes.0.from": None},
        "claim 1 does not begin at n = None",
    ),
    "never helps has no beginning": (
        document(never_helps(), f=ZERO),
        {"outcomes.0.from": 0},
        "claim 1 does not begin at n = 0",
    ),
    "a claim after an undecided one": (
        document(
            claim(F, "<", poly(), verdict="undecided"), claim(F, ">=", poly()), claim(F, ">=", poly()), f=COUNT
        ),
        {"system.claims.2.relation": "<="},
        "claim 3 is not shown to hold at n = 1",
    ),
    "== is not <=": (document(claim(poly(), "<=", F), f=COUNT), {"system.claims.0.relation": "=="}, HOLD + "1"),
    "== is not >=": (document(claim(F, ">=", poly()), f=COUNT), {"system.claims.0.relation": "=="}, HOLD + "1"),
    "< is not <=": (document(claim(poly(), "<=", F), f=COUNT), {"system.claims.0.relation": "<"}, HOLD + "0"),
    "> is not >=": (document(claim(F, ">=", poly()), f=COUNT), {"system.claims.0.relation": ">"}, HOLD + "0"),
    "< is not >": (document(claim(poly(-1), "<", F), f=COUNT), {"system.claims.0.relation": ">"}, HOLD + "0"),
    "> is not <": (document(claim(F, ">", poly(-1)), f=COUNT), {"system.claims.0.relation": "<"}, HOLD + "0"),
    "a sum is at least a maximum if it is at least each sum": (
        document(claim(poly(1), ">=", [poly(0), poly(1)]), f=ZERO),
        {"system.claims.0.right.1": poly(2)},
        HOLD + "0",
    ),
    "calls of one function are combined": (
        document(claim(total(("f", 0), ("f", 0)), "==", total(("f", 0, 2))), f=TABLE),
        {"system.claims.0.right.0.calls.0.2": 1},
        HOLD + "1",
    ),
    "calls at two shifts are not": (
        document(claim(total(("f", 1)), "==", total(("f", 1)), first=1), f=TABLE),
        {"system.claims.0.right.0.calls.0.1": 0},
        HOLD + "1",
    ),
    "bounds prove no more than they give": (
        document(claim(F, "<=", poly(1, 1)), f=ROUGH),
        {"system.claims.0.right": [poly(0, 1)]},
        HOLD + "3",
    ),
    "nor strictly": (
        document(claim(F, "<", poly(2, 1)), f=ROUGH),
        {"system.claims.0.right": [poly(1, 1)]},
        HOLD + "3",
    ),
    "nor strictly from below": (
        document(claim(F, ">", poly(-2, 1)), f=ROUGH),
        {"system.claims.0.right": [poly(-1, 1)]},
        HOLD + "3",
    ),
    "a power that wins late": (
        document(claim(F, "<=", total(powers=[(2, [1])])), f=FIBONACCI),
        {"system.claims.0.right.0.forcing.0.0": "8/5"},
        HOLD + "72",
    ),
    "a power with a factor n": (
        document(claim(F, "<=", total(powers=[(2, [40, 0])])), f=TOWERS),
        {"system.claims.0.right.0.forcing.0.1.1": -1},
        HOLD + "40",
    ),
    "a negative weight": (
        document(claim(F, ">=", poly(), verdict="undecided"), f=SPIRAL),
        {"outcomes.0.verdict": "proved"},
        HOLD + "6",
    ),
    "never helps in any function": (HELPED, {"outcomes.0.verdict": "proved", EXAMPLE: None}, HOLD + "6"),
    "it fails at the counterexample": (AT_MOST_9, {f"{EXAMPLE}.n": 9}, FAIL + "9"),
    "a counterexample lies in its range": (
        document(claim(F, ">=", poly(9), guard=5, first=5, refuted=example(5, True)), f=COUNT),
        {f"{EXAMPLE}.n": 4},
        FAIL + "4",
    ),
    "the least counterexample": (AT_MOST_9, {f"{EXAMPLE}.n": 11}, HOLD + "10, before n = 11"),
    "a doubt is no counterexample": (
        document(claim(F, "<=", poly(9), refuted=example(11, right=9)), f=ROUGH),
        {f"{EXAMPLE}.n": 10},
        FAIL + "10",
    ),
    "none is the least after a doubt": (
        document(claim(F, "<=", poly(9), refuted=example(11)), f=ROUGH),
        {f"{EXAMPLE}.least": True},
        HOLD + "9, before n = 11",
    ),
    "the left side": (AT_MOST_9, {f"{EXAMPLE}.left": 9}, "a side of claim 1 is not 9 at n = 10"),
    "the right side": (AT_MOST_9, {f"{EXAMPLE}.right": 0}, "a side of claim 1 is not 0 at n = 10"),
    "a side is the maximum of its sums": (
        document(
            claim(
                [poly(1), total(("f", 1, 3), ("f", 0), plus=[2])], "<", poly(), first=1, refuted=example(2, left=7)
            ),
            f=TABLE,
        ),
        {f"{EXAMPLE}.left": 1},
        "a side of claim 1 is not 1 at n = 2",
    ),
    "a side with powers": (
        document(claim(F, ">", total(powers=[(3, [1])]), refuted=example(4, left=15, right=81)), f=TOWERS),
        {f"{EXAMPLE}.left": -1},
        "a side of claim 1 is not -1 at n = 4",
    ),
    "a bound is not a value": (
        document(claim(F, "<=", poly(), refuted=example(3)), f=ROUGH),
        {f"{EXAMPLE}.left": 2},
        "a side of claim 1 is not 2 at n = 3",
    ),
    "a power out of reach has no stated value": (
        document(claim(F, "<", F, refuted=example(10**6)), f=TOWERS),
        {f"{EXAMPLE}.left": 0},
        "a side of claim 1 is not 0 at n = 1000000",
    ),
    "a comparison names no function": (
        AT_MOST_9,
        {f"{EXAMPLE}.function": "f"},
        "the counterexample to a comparison names a function",
    ),
    "the color helps at the counterexample": (HELPED, {f"{EXAMPLE}.n": 5}, FAIL + "5"),
    "a twin without the color ties": (
        document(never_helps(), f=function(equation(poly(), 0, "a"), equation(poly(), 0), exact=bound())),
        {"outcomes.0.verdict": "refuted", EXAMPLE: example(0, function="f")},
        FAIL + "0",
    ),
    "the least n where it helps": (HELPED, {f"{EXAMPLE}.n": 7}, HOLD + "6, before n = 7"),
    "the value of the helped function": (HELPED, {f"{EXAMPLE}.left": 6}, "a side of claim 1 is not 6 at n = 6"),
    "the best plain equation that applies": (
        document(
            never_helps(example(4, False, "f", 0, 2)),
            f=function(
                equation(poly(), 0, "a"),
                equation(poly(3)),
                equation(poly(2), 4),
                equation(poly(1), 5),
                exact=bound(),
            ),
        ),
        {f"{EXAMPLE}.right": 1},
        "a side of claim 1 is not 1 at n = 4",
    ),
    "no best plain equation unless all are known": (
        document(
            never_helps(example(3, False, "g", -1)),
            f=ROUGH,
            g=function(equation(poly(-1), 0, "a"), equation(poly(9)), equation(F), exact=bound([-1])),
        ),
        {f"{EXAMPLE}.right": 9},
        "a side of claim 1 is not 9 at n = 3",
    ),
    "no best plain equation if there is none": (
        document(never_helps(example(0, True, "f", 0)), f=function(equation(poly(), 0, "a"), exact=bound())),
        {f"{EXAMPLE}.right": 0},
        "a side of claim 1 is not 0 at n = 0",
    ),
}
for name in None, "g":
    CASES[f"the helped function is not {name}"] = (
        HELPED,
        {f"{EXAMPLE}.function": name},
        "the counterexample names no function that an additional color helps at n = 6",
    )
# f(n) against 5: where each relation fails, and the n next to it where it holds.
for relation, fails, holds in ("==", 4, 5), ("==", 6, 5), ("<=", 6, 5), (">=", 4, 5), ("<", 5, 4), (">", 5, 6):
    CASES[f"{relation} fails at {fails}"] = (
        document(claim(F, relation, poly(5), refuted=example(fails)), f=COUNT),
        {f"{EXAMPLE}.n": holds},
        f"{FAIL}{holds}",
    )
# Between maxima: the constant that is changed is the last of the smaller side.
for relation, most in ("<=", 3), (">=", 3), ("<", 2), (">", 2):
    small, large, side = [poly(0), poly(most)], [poly(1), poly(3)], "left" if "<" in relation else "right"
    CASES[f"{relation} between maxima"] = (
        document(claim(small, relation, large) if side == "left" else claim(large, relation, small), f=ZERO),
        {f"system.claims.0.{side}.1": poly(most + 1)},
        HOLD + "0",
    )


@pytest.mark.parametrize("name", CASES)
def test_near_miss(name, monkeypatch):
    monkeypatch.setattr("checker.system.signs.HORIZON", 128)
    true, changes, reason = CASES[name]
    assert check_system(true).statements
    with pytest.raises(Invalid, match=f"^{re.escape(reason)}$"):
        check_system(changed(true, changes))


@pytest.mark.parametrize(
    ("certificate", "verdict"),
    [
        (document(f=COUNT, g=ZERO), "valid"),
        (document(f=ROUGH, g=ZERO), "undecided"),
        (document(f=TABLE), "undecided"),
        (document(claim(F, ">=", poly()), f=ROUGH), "valid"),
        (document(never_helps(), never_helps(verdict="undecided"), f=ZERO), "undecided"),
        (document(never_helps(verdict="undecided"), claim(F, "<", F, refuted=example(3)), f=ZERO), "refuted"),
    ],
)
def test_the_verdict_is_the_worst_outcome(certificate, verdict):
    result = check_system(certificate)
    assert result.verdict == verdict
    assert read_certificate(certificate, Budget()).verdict() == verdict.replace("valid", "proved")
    assert result.details == ({"counterexample": example(3)} if verdict == "refuted" else {})


def test_progress_counts_the_functions():
    calls = []
    check_system(document(f=COUNT, g=ZERO), progress=lambda *call: calls.append(call))
    assert calls == [("checking functions", 0, 2), ("checking functions", 1, 2)]
