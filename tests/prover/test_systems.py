"""What `solve` finds for the sample systems, and for each kind of recurrence and claim."""

import json
from fractions import Fraction

import pytest
import sympy
from oracle import assert_true, certify
from support import DATA, ROOT, VALUES, run

from checker import document
from checker.system.check import check_system
from grammar import polynomial
from pegproof.errors import InputError
from pegproof.systems.certificate import SystemCertificate
from pegproof.systems.solving import solve, solve_text
from prover import smt, summation
from prover.symbolic import exponentials, workbench

SYSTEMS = DATA / "systems"
FIBONACCI = "F(0) = 0\nF(1) = 1\nF(n) = F(n-1) + F(n-2)\n"
TOWERS = "T(0) = 0\nT(n) = 2T(n-1) + 1\n"
TOO_LATE = "A(0) = 0\nA(n) = A(n-1) + n\nA(n) = A(n-1) + 10^9\n"


def checked(text, stop=80):
    body = certify(text)
    check_system(body)
    certificate = SystemCertificate(body)
    assert_true(certificate, stop)
    return certificate


@pytest.mark.parametrize(
    ("name", "verdict", "values", "counterexample"),
    [
        ("additional_helps", "refuted", {40: 820}, (41, 860, 861)),
        ("alternating", "proved", {6: 22, 7: -20}, None),
        ("cubes", "proved", {9: 972}, None),
        ("false_claim", "refuted", {7: 49}, (1001, 1002001, 1001000)),
        ("fifth_order", "proved", {5: -3}, None),
        ("late_switch", "proved", {1000: 500500, 2000: 1500500}, None),
        ("towers", "proved", {200: 2**200 - 1}, None),
    ],
)
def test_the_samples(tmp_path, name, verdict, values, counterexample):
    result = solve(SYSTEMS / f"{name}.rec", out=tmp_path / "c.json.gz")
    assert result.verdict == verdict
    example = result.counterexample
    assert (example and (example["n"], example["left"], example["right"])) == counterexample
    certificate = SystemCertificate(document.load(tmp_path / "c.json.gz"))
    assert {n: certificate.value(n) for n in values} == values
    assert certificate.statements() == result.statements
    assert_true(certificate, 100)


@pytest.mark.parametrize("game", ["mm", "ab"])
def test_the_papers_listings_give_its_formulas(game):
    states = VALUES["two_pegs"][f"{game}_states"]
    lines = ["claim additional never helps"]
    for state in json.loads((DATA / "listings.json").read_text())[f"{game}2"]:
        i = state["index"]
        lines += [f"A{i}({n}) = {row[i]}" for n, row in states.items() if row[i] is not None and int(n) < 5]
        lines += [f"[{e['label']}] {e['equation']} ask {e['question']}" for e in state["equations"]]
    result = solve_text("\n".join(lines))
    assert result.verdict == "proved"
    known, formula = VALUES["two_pegs"][f"{game}_path_length"], result.formulas["A0"]
    assert [polynomial.text(p) for p in formula.polynomials] == [known["even"], known["odd"]]
    assert formula.threshold == known["from"]
    assert {f.kind for f in result.findings} >= {"optimal", "never optimal", "distinguishes nothing"}


@pytest.mark.parametrize(("game", "objective"), [("mm", "expected"), ("ab", "worst")])
def test_a_generated_system_gives_the_known_formula(tmp_path, game, objective):
    source = tmp_path / "game.rec"
    assert run("generate", game, "--pegs", 2, "--objective", objective, "--out", source).returncode == 0
    formula = checked(source.read_text()).formulas["A0"]
    if objective == "worst":
        assert [formula(n) for n in range(2, 40)] == [(n + 1) // 2 + 1 for n in range(2, 40)]
    else:
        assert polynomial.text(formula.polynomials[1]) == VALUES["two_pegs"]["mm_path_length"]["odd"]


def test_a_change_at_100000_is_found_with_its_least_threshold():
    result = solve_text("A(0) = 0\nA(n) = A(n-1) + n\nA(n) = A(n-1) + 100000")
    assert result.formulas["A"].threshold == 99_999
    assert result.formulas["A"](10**7) == 100_000 * 100_001 // 2 + (10**7 - 100_000) * 100_000
    assert [f.text for f in result.findings] == ["optimal for n = 1..100000", "optimal for n >= 100000"]


@pytest.mark.parametrize(
    "text",
    [
        "a(0) = 0\nb(0) = 1\na(n) = b(n-1) + n\nb(n) = a(n-1) + 3\nb(n) = a(n) + 40 - n/3",
        "f(-4) = 1/2\nf(9) = 100\nf(n) = f(n-1) - n/3 + (-1)^n\nf(n) = -n^2 for n >= 30",
        "f(0) = 0\nf(n) = f(n-1) + 3\nf(n) = f(n-37) + 100",
        "f(0) = 0\nf(n) = 1 + max(f(n-1), 3)\nf(n) = 1 + max(f(n)) for n >= 1\nf(n) = f(n)\ng(n) = f(n-2)",
        "a(0) = 1\nb(0) = 0\na(k) = 2a(k-1) + b(k-1) + k\nb(k) = a(k-1) + b(k-1) + (-1)^k",
        "f(-5) = 1\nf(n) = f(n-1)/2 + n*3^n",
        "f(0) = 1\nf(n) = 2f(n-1) + 2^n\nf(n) = f(n-1) + 10^6",
        "f(n) = n^2",
        "f(0) = 1\nf(n) = 2f(n-1)\nf(n) = 2f(n-1) - 1 for n >= 50\n"
        "f(n) = 2f(n-1) - 2 for n >= 500\nf(n) = 2f(n-1) - 3 for n >= 900",
    ],
)
def test_closed_forms(text):
    certificate = checked(text, 150)
    assert all(certificate.solution(name).exact for name in certificate.functions)


def test_each_equation_gets_its_finding():
    equations = ["f(n-1) + 2", "f(n-1) + 2", "f(n) + n", "f(n-1) + n^2 + 3", "f(n-1) + 2 + (n - 10^12)^2"]
    result = solve_text("\n".join(["f(0) = 0", *(f"[e{i}] f(n) = {e}" for i, e in enumerate(equations))]))
    assert [f.text.split(":")[0] for f in result.findings] == [
        "optimal for n >= 1",
        "the same as [e0]",
        "distinguishes nothing",
        "never optimal, slack n^2 + 1 for n >= 1",
        f"optimal for n = {10**12}",
    ]


def test_where_the_additional_color_helps_is_found_without_a_claim():
    result = solve_text("A(0) = 0\nA(n) = A(n-1) + 1 ask (0,1)\nA(n) = A(n-1) + 1 + (n-6)*(-1)^n ask (0,a)")
    assert result.verdict == "proved"
    assert result.solutions["A"].helped.text() == "n = 2, 4, and n >= 7 with n mod 2 = 1"


@pytest.mark.parametrize(
    ("system", "claim", "counterexample"),
    [
        ("S(0) = 0\nS(n) = S(n-1) + 2n - 1\n", "S(n) <= 10^15*n", 10**15 + 1),
        ("S(0) = 0\nS(n) = S(n-1) + 2n - 1\n", "S(n+1) == S(n) + 2n + 1", None),
        ("S(0) = 0\nS(n) = S(n-1) + 2n - 1\n", "S(n) <= max(10^9*n, n^2 - 1)", 10**9 + 1),
        ("S(0) = 0\nS(n) = S(n-1) + 2n - 1\n", "S(n) - 2*10^9*n + 10^18 >= (1 - (-1)^n)", 10**9 - 1),
        (TOWERS, "T(n) == 2^n - 1", None),
        (TOWERS, "T(n) == 2^n", 0),
        (TOWERS, "T(n) >= n^5 for n >= 23", None),
        (TOWERS, "T(n) <= 2^n + 10^9 - n", 10**9 + 2),
        (FIBONACCI, "F(n) <= 2^n", None),
        (FIBONACCI, "F(n) >= n*(-1)^n - 5", None),
        (FIBONACCI, "F(n) <= (8/5)^n", 72),
        (TOO_LATE, "A(n) <= n^2", None),
        (TOO_LATE, "A(n) >= 20n - 200", None),
        (TOO_LATE, "A(n) <= 10^5", 447),
    ],
)
def test_claims(system, claim, counterexample):
    (outcome,) = checked(f"{system}claim {claim}").claims
    assert outcome.verdict == ("proved" if counterexample is None else "refuted")
    if counterexample is not None:
        assert (outcome.counterexample["n"], outcome.counterexample["least"]) == (counterexample, True)


def test_a_claim_that_fails_past_every_table_is_never_proved():
    result = solve_text(f"{TOO_LATE}B(0) = 0\nB(n) = B(n-1) + 1\nclaim A(n) == n(n+1)/2")
    assert result.verdict == "undecided"
    assert list(result.formulas) == ["B"]
    assert "n = 1000000001" in result.notes[0]


def test_bounds_refute_without_calling_the_counterexample_least():
    example = solve_text(f"{TOO_LATE}claim A(n) <= 10^40").counterexample
    assert (example["least"], example["left"]) == (False, None)
    assert 10**9 * (10**9 + 1) // 2 + (example["n"] - 10**9) * 10**9 > 10**40


def test_shared_calls_cancel_where_a_function_has_bounds_only():
    assert solve_text(f"{TOO_LATE}A(n) = A(n-1) + n + 1 ask (a)\nclaim additional never helps").verdict == "proved"


def test_a_function_may_have_a_closed_form_though_its_callee_has_none():
    result = solve_text(f"{TOO_LATE}g(n) = min(A(n), n + (-1)^n)")
    assert (result.verdict, list(result.formulas)) == ("undecided", ["g"])


def test_bounds_from_z3_on_a_period_past_the_limit():
    certificate = checked((ROOT / "examples" / "packs.rec").read_text(), 200)
    total = certificate.solution("total")
    assert (certificate.verdict, total.exact) == ("proved", False)
    assert total.lower[0].startswith("(5n^2") and total.upper[0].startswith("(5n^2")


@pytest.mark.parametrize(
    ("right", "roots"),
    [("f(n-1) + f(n-2)", "(1 +- sqrt(5))/2"), ("6f(n-1) - f(n-2)", "3 +- 2*sqrt(2)"), ("-2f(n-2)", "+- sqrt(-2)")],
)
def test_a_note_gives_the_roots_of_a_quadratic(right, roots):
    (note,) = solve_text(f"f(0) = 0, f(1) = 1, f(n) = {right}").notes
    assert note.endswith(f" are {roots}.")


@pytest.mark.parametrize("answer", [sympy.Integer(0), None])
def test_a_wrong_or_missing_answer_from_rsolve_is_not_used(in_process, monkeypatch, answer):
    monkeypatch.setattr(sympy, "rsolve", lambda *_: answer)
    monkeypatch.setattr(summation, "power_sum", summation.power_sum.__wrapped__)
    result = solve_text("f(0) = 0\nf(n) = f(n-1) + n*(-1)^n")
    assert (result.verdict, result.formulas) == ("undecided", {})
    assert "rsolve" in result.notes[0]


def wrong_powers(*arguments, true_powers=exponentials.powers):
    return tuple(power._replace(coefficients=((Fraction(3, 2),),)) for power in true_powers(*arguments))


@pytest.mark.parametrize(
    ("powers", "reason"),
    [(wrong_powers, "no formula"), (lambda *_: 1 / 0, "sympy failed"), (lambda *_: sum(iter(int, 1)), "too slow")],
)
def test_trouble_with_sympy_leaves_one_function_undecided(in_process, monkeypatch, powers, reason):
    monkeypatch.setattr(exponentials, "powers", powers)
    if reason == "too slow":
        monkeypatch.setattr(workbench, "TOOL_SECONDS", 0.5)
    result = solve_text(f"{TOWERS}S(0) = 0\nS(n) = S(n-1) + 1")
    assert (result.verdict, list(result.formulas)) == ("undecided", ["S"])
    assert any(reason in note for note in result.notes), result.notes


def test_a_wrong_answer_from_z3_is_caught_by_the_checker(in_process, monkeypatch, tmp_path):
    monkeypatch.setattr(smt, "least_negative", lambda _: None)
    result = solve(SYSTEMS / "false_claim.rec", out=tmp_path / "c.json")
    assert result.verdict == "undecided"
    assert "claim 1 is not shown to hold at n = 1001" in result.notes[0]
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("text", "line", "message"),
    [
        ("A(0) = 0\nA(n) = A(n) + n", 2, r"no equation gives A\(1\)"),
        ("A(0) = 0\nA(n) = max(A(n-2), n)", 2, r"no equation gives A\(1\)"),
        ("A(0) = 0\nA(1) = 0\nA(n) = A(n-1) for n >= 5", 3, r"no equation gives A\(2\)"),
        ("A(0) = 0", 1, r"no equation gives A\(1\)"),
        ("A(3) = 0\nA(n) = A(n-1)\nB(n) = A(n) for n >= 0", 3, r"no equation gives B\(0\)"),
        ("A(n) = max(A(n-1), 1)", 1, "no value at any n"),
        ("A(0) = 0\nB(0) = 0\nA(n) = B(n) + 1\nB(n) = B(n-1)\nB(n) = A(n) for n >= 5", 3, r"A\(5\) needs B\(5\)"),
        ("A(0) = 0\nA(n) = A(n-1)\nA(n) = A(n) - 1", 3, r"A\(1\) below itself"),
        ("A(0) = 0\nA(n) = A(n-1)\nA(n) = A(n) + 10^9 - n", 3, r"A\(1000000001\) below itself"),
        (f"{TOO_LATE}A(n) = A(n) + 10^7 - n", 4, r"A\(10000001\) below itself"),
        ("A(1) = 0\nA(n) = A(n-1)\nclaim A(n) <= 1 for n >= 0", 3, r"needs A\(0\)"),
    ],
)
def test_a_system_that_defines_nothing_is_refused_with_its_place(text, line, message):
    with pytest.raises(InputError, match=message) as caught:
        solve_text(text)
    assert str(caught.value).startswith(f"<text>:{line}:1: ")
    assert text.split("\n")[line - 1] in str(caught.value)


@pytest.mark.slow
def test_a_long_chain_of_functions_and_a_long_sum():
    lines = ["f0(n) = n for n >= 0", *(f"f{i}(n) = f{i - 1}(n) + 1" for i in range(1, 1100))]
    result = solve_text("\n".join([*lines, "s(n) = " + " + ".join(f"f{i}(n)" for i in range(1000))]))
    assert result.formulas["s"].polynomials == ((499500, 1000),)
