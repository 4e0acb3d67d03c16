"""`solve` and `eval` on files that are more than a plain system: verdicts, wording, and what is called proved."""

import gzip
import re
from fractions import Fraction
from math import factorial

import pytest
from support import DATA, ROOT, run, run_json

import pegproof
from grammar import limits
from pegproof.errors import InputError, LimitError
from pegproof.systems import unproved
from pegproof.systems.evaluating import evaluations
from pegproof.systems.solving import solve, solve_text

SAMPLES = DATA / "recurrences"
HALVING = "T(1) = 0\nT(n) = 2T(floor(n/2)) + n\n"


def value(path, n, function=None):
    return evaluations(path, range(n, n + 1), function)[0][n]


@pytest.mark.parametrize("path", sorted(SAMPLES.glob("*.rec")), ids=lambda path: path.stem)
def test_each_sample_gives_what_its_first_line_wants(path):
    want, result = path.read_text().splitlines()[0], solve(path)
    assert result.verdict == ("proved" if "proved" in want else "refuted" if "refuted" in want else "undecided")
    if result.verdict == "proved":
        assert pegproof.check(result.certificate).verdict == "valid"
    if found := re.search(r"refuted at n = (\d+)", want):
        assert (result.counterexample["n"], result.counterexample["least"]) == (int(found[1]), True)
    if found := re.search(r"(\w+)\(9\) = (\S+)", want):
        assert value(path, 9, found[1]).value == Fraction(found[2])
        assert result.certificate is None or result.certificate.value(9, found[1]) == Fraction(found[2])
    if found := re.search(r"with the .*?(?:form|solution) (.*)", want):
        [answer] = result.answers
        assert found[1].replace("x(1) - 2x(0)", "-2x(0) + x(1)") in answer


def test_the_text_shows_the_checked_system_and_the_answer_in_the_files_terms(tmp_path):
    done = run("solve", SAMPLES / "named_constants.rec", "--out", tmp_path / "c.json")
    assert "the system that was checked:\n  x_b(0) = 1\n" in done.stdout
    assert "Answer, in the terms of the file:\nx(n) = (b + d)*2^n - d for n >= 0\n" in done.stdout
    assert run("check", tmp_path / "c.json").returncode == 0
    assert run("eval", SAMPLES / "named_constants.rec", 3).stdout == "8b + 7d\n"


def test_a_claim_gets_one_verdict_where_exact_values_go_further_than_the_checker():
    done = run("solve", SAMPLES / "slow_growth.rec")
    [line] = [line for line in done.stdout.splitlines() if "Claim" in line]
    assert line.startswith("Claim refuted: f(n) <= 100") and "n = 4608" in line and "in no certificate" in line
    assert done.stdout.startswith("f(n) = (1001/1000)^n for n >= 0\n")


def test_exact_values_write_no_certificate_and_prove_nothing(tmp_path):
    text = f"{HALVING}claim T(n) >= 0 for n <= 50\nclaim T(4) == 8\nclaim T(n) >= n - 1\n"
    data = run_json("solve", "-", "--out", tmp_path / "c.json", input=text, status=3)
    assert (data["certificate"], data["statements"], list(tmp_path.iterdir())) == (None, [], [])
    assert [(claim["verdict"], claim["checked"]) for claim in data["claims"]] == [("undecided", False)] * 3
    assert "no counterexample up to n = 20000" in data["claims"][2]["text"]
    assert "on line 2, an argument of T" in data["notes"][0]
    assert data["answers"][0].startswith("T(n) = 0, 2, 3, 8, 9,")


def test_a_claim_that_the_checker_cannot_take_keeps_the_file_from_being_proved(in_process, monkeypatch):
    monkeypatch.setattr(unproved, "SEARCHED", 100)
    result = solve_text("f(0) = 0, f(n) = f(n-1) + 1\nclaim f(n) == n\nclaim f(n) <= n!")
    assert [claim.verdict for claim in result.claims] == ["proved", "undecided"]
    assert (result.verdict, len(result.certificate.claims)) == ("undecided", 1)
    assert "The checker cannot take it: it has a factorial" in result.claims[1].text


def test_a_search_says_where_it_ran_out(in_process, monkeypatch):
    monkeypatch.setattr(unproved, "SEARCH_STEPS", 20_000)
    [claim] = solve_text((SAMPLES / "best_split.rec").read_text() + "claim f(n) <= n").claims
    assert re.search(r"no counterexample up to n = \d\d, where the evaluation has used up", claim.text)


@pytest.mark.parametrize(
    ("text", "counterexample"),
    [
        ("W(n) = 5 for 5 <= n <= 6\nW(7) = 6\nW(n) = W(n-3) + 1\nclaim W(n) = floor((n-1)/3) + 4 for n ≥ 5", None),
        ("f(n) = n\nclaim f(n) < n + 1", None),
        ("a_0 = 1, a_n = a_{n-1} + 2\nclaim sum(a_k, k = 0..n) = (n+1)^2", None),
        ("f(n) = n^2/3\nclaim f(n) < 1000n + 1000n*1", 0),
        ("f(n) = n^2/3\nclaim 0 < f(n) < 1000n for n > 0", 3000),
        ("f(0) = 0, f(n) = f(n-1) + (n mod 2)\nclaim f(2n) == n\nclaim f(n) > n/2 for odd n", None),
        ("f(0) = 0, f(n) = f(n-1) + (n mod 2)\nclaim f(2n+1) < 10^6", 999_999),
        ("f(2020) = 100, f(n) = 1.03f(n-1)\nclaim f(n) < 200", 2044),
        ("f(2020) = 100, f(n) = 1.03f(n-1)\nclaim f(n) > 0", None),
        ("f(0) = 0, f(1) = 0, f(2) = 1, 3f(n) = f(n-1) + f(n-2) + f(n-3)\nclaim 0 <= f(n) < 2", None),
        ("x(0) = b, x(n) = 2x(n-1) + d\nclaim x(n) == (b + d)*2^n - d", None),
        ("x(n) = 2x(n-1)\nclaim x(n) == x(0)*2^n", None),
        ("x(0) = b, x(n) = 2x(n-1) + d\nclaim x(n) == b*2^n + d*n", 2),
    ],
)
def test_claims_in_the_files_terms(text, counterexample):
    result = solve_text(text)
    assert result.verdict == ("proved" if counterexample is None else "refuted")
    assert counterexample is None or (result.counterexample["n"], result.counterexample["least"]) == (
        counterexample,
        True,
    )


@pytest.mark.parametrize(
    ("text", "answers"),
    [
        ("a_n = 2a_{n-1} for n >= 2", ["a(n) = (1/2)a(1)*2^n for n >= 1"]),
        ("T(n) = T(n-1) + c*n, T(1) = c_0", ["T(n) = (1/2)c*n^2 + (1/2)c*n - c + c_0 for n >= 1"]),
        ("a(n) = b(n) + 1, b(n) = a(n-1)", ["a(n) = n + b(0) + 1 for n >= 0", "b(n) = n + b(0) for n >= 0"]),
        (
            "A(0) = 0, A(n) = A(n-2)",
            ["A(n) = 0 for n >= 0 with n mod 2 = 0", "A(n) = A(1) for n >= 0 with n mod 2 = 1"],
        ),
        ("n*y(n+1) = y(n)", ["y(n) = y(1), y(1), (1/2)y(1), (1/6)y(1)"]),
    ],
)
def test_missing_start_values_are_named(text, answers):
    found = solve_text(text).answers
    assert [line[: len(answer)] for line, answer in zip(found, answers, strict=True)] == answers


def test_a_closed_form_from_rsolve_is_marked_and_proves_nothing():
    result = solve_text("a_0 = 3, a_{n+1} = 2(n+1)a_n")
    assert result.verdict == "undecided"
    assert re.match(r"a\(n\) = 3\*2\^n\*factorial\(n\) for n >= 0\. .*verified by sympy alone", result.notes[1])


def test_a_wrong_answer_from_rsolve_is_not_shown(in_process, monkeypatch):
    monkeypatch.setattr("sympy.rsolve", lambda equation, unknown, values: 3 * 2 ** unknown.args[0])
    assert "gave no closed form" in solve_text("a_0 = 3, a_{n+1} = 2(n+1)a_n").notes[1]


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("f(0) = 0\nf(n) = n\nf(n) = 5 for n > 2", "on lines 2 and 3 both apply"),
        ("f(0) = 0\nf(n) = n if n is even\nf(n) = 5", "on lines 2 and 3 both apply"),
        ("f(0) = 0\nf(n) = n\nf(n) = min(5, 6) for n > 2", None),
        ("f(0) = 0\n[all] f(n) = n\nf(n) = 5", None),
        ("f(0) = 0\nf(n) = n if n is even\nf(n) = 5 if n is odd", None),
        (
            "g(3) = 0, g(n) = n\nf(n) = max(g(n-1), 1)",
            "no value at n = 3, because one branch has none: it needs g(2)",
        ),
    ],
)
def test_a_reading_that_may_surprise_is_remarked_on(text, said):
    notes = solve_text(text).notes
    assert notes == () if said is None else said in notes[0]


def test_eval_reaches_far_by_each_of_its_means(tmp_path):
    def of(text, n):
        (tmp_path / "a.rec").write_text(text)
        return value(tmp_path / "a.rec", n)

    assert of(HALVING, 2**60).value == 60 * 2**60 == pegproof.evaluate(tmp_path / "a.rec", 2**60)
    assert of("f(0) = 0, f(n) = f(n-1) + n//2", 10**30).value == 10**60 // 4
    assert of("f(1) = 1, f(n) = f(n-1)*(n+1)/n", 50_000).value == Fraction(50_001, 2)
    assert of("f(n) = 7 for n < 2\nf(n) = f(n-1) + 1", -5).value == 7
    long = of("f(0) = 1, f(n) = n*f(n-1)", 2000)
    assert (long.value, len(long.text), long.fields["value"]) == (factorial(2000), 5736, long.text)
    with pytest.raises(InputError, match="f starts at n = 3, after 2"):
        of("f(3) = 1, f(n) = n*f(n-1)", 2)
    with pytest.raises(LimitError, match=r"f\(99\) is past a limit: a value has more than"):
        of("f(0) = 2, f(n) = f(n-1)^2", 99)


def test_eval_prints_tables_and_notes():
    done = run("eval", "-", "0..3", "--csv", input="f(1) = 1\nf(n) = 2\nf(n) = n")
    assert (done.stdout, "their minimum" in done.stderr) == ("n,f\n1,1\n2,2\n3,2\n", True)
    data = run_json("eval", SAMPLES / "floor.rec", 9, "--function", "S")
    assert data == {"value": 12, "n": 9, "checked": False, "function": "S"}


def test_a_gzipped_file_is_known_by_its_content(tmp_path):
    packed = gzip.compress((ROOT / "examples" / "fibonacci.rec").read_bytes())
    for name in "a.rec.gz", "a.txt":
        (tmp_path / name).write_bytes(packed)
        assert (solve(tmp_path / name).verdict, value(tmp_path / name, 5).value) == ("proved", 31)
    assert run("eval", tmp_path / "a.txt", 5).stdout == "31\n"
    (tmp_path / "a.rec.gz").write_bytes(packed[:-9])
    with pytest.raises(InputError, match="gzip data is damaged"):
        solve(tmp_path / "a.rec.gz")
    (tmp_path / "a.rec.gz").write_bytes(gzip.compress(b"\n" * (limits.MAX_LINES + 1), 1))
    with pytest.raises(LimitError, match="more than the limit of 25,000,000 lines"):
        solve(tmp_path / "a.rec.gz")
