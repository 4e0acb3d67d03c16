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
from pegproof.systems.evaluating import evaluations
from pegproof.systems.solving import solve, solve_text
from prover.induction import claims

SAMPLES = DATA / "recurrences"
HALVING = "T(1) = 0\nT(n) = 2T(floor(n/2)) + n\n"


def value(path, n, function=None):
    return evaluations(path, range(n, n + 1), function)[0][n]


@pytest.mark.parametrize("path", sorted(SAMPLES.glob("*.rec")), ids=lambda path: path.stem)
@pytest.mark.slow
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


def test_the_text_gives_the_answer_in_the_files_terms(tmp_path):
    done = run("solve", SAMPLES / "named_constants.rec", "--out", tmp_path / "c.json")
    assert done.stdout.startswith("x(n) = (b + d)*2^n - d for n >= 0\n") and "x_b" not in done.stdout
    assert "x(n) = b*(2^n) + d*(2^n - 1) for n >= 0" in pegproof.check(tmp_path / "c.json").statements
    assert value(SAMPLES / "named_constants.rec", 3).text == "8b + 7d"


def test_a_counterexample_that_only_evaluation_finds_is_in_the_certificate():
    result = solve(SAMPLES / "slow_growth.rec")
    [line] = [line for line in pegproof.check(result.certificate).statements if "Claim" in line]
    assert line.startswith("Claim refuted: f(n) <= 100") and "The least counterexample is n = 4608" in line
    assert result.answers == ("f(n) = (1001/1000)^n for n >= 0",)


def test_claims_about_few_values_are_proved_by_evaluation():
    result = solve_text(f"{HALVING}claim T(n) >= 0 for n <= 50\nclaim T(4) == 8\nclaim T(n) >= n - 1\n")
    assert [(claim.verdict, claim.checked) for claim in result.claims] == [("proved", True)] * 3
    assert "on line 2, an argument of T" in result.notes[0]
    assert result.answers[0].startswith("T(n) = 0, 2, 3, 8, 9,")


def test_a_claim_with_no_translation_is_in_the_certificate_too():
    result = solve_text("f(0) = 0, f(n) = f(n-1) + 1\nclaim f(n) == n\nclaim f(n) <= n!")
    assert [claim.verdict for claim in result.certificate.claims] == ["proved", "proved"]


def test_an_undecided_claim_says_how_far_it_holds_and_which_case_fails(in_process, monkeypatch):
    monkeypatch.setattr(claims, "SEARCH", (1500, 10**8))
    monkeypatch.setattr(claims, "THOROUGH_STEPS", 10**7)
    [claim] = solve_text("f(0) = 1, f(1) = 1, f(n) = max(f(n-2), f(n-1) + 1/n)\nclaim f(n) <= 30").claims
    assert claim.text == (
        "Claim undecided: f(n) <= 30 for n >= 0. It has no counterexample up to n = 1499. The step of the "
        "induction fails for n >= 5, in the branch f(n-1) + 1/n. A stronger claim, written before this one, may "
        "serve as a lemma."
    )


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
        ("n*y(n+1) = y(n)", ["y(n) = y(1)*n/n! for n >= 1"]),
    ],
)
def test_missing_start_values_are_named(text, answers):
    found = solve_text(text).answers
    assert [line[: len(answer)] for line, answer in zip(found, answers, strict=True)] == answers


def test_a_wrong_answer_from_sympy_is_not_shown(in_process, monkeypatch):
    from prover.induction import hypergeometric

    text = "a_0 = 3, a_{n+1} = 2(n+1)a_n"
    assert solve_text(text).answers == ("a(n) = 3*2^n*n! for n >= 0",)
    forms = hypergeometric.forms
    monkeypatch.setattr(
        hypergeometric, "forms", lambda *given: [f._replace(term=f.term.parts[1]) for f in forms(*given)]
    )
    result = solve_text(text)
    assert (result.verdict, result.notes[-1]) == ("undecided", "No closed form for a was found and proved.")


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
