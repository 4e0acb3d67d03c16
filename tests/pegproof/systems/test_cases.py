"""Files that are easy to misread, and text pasted from elsewhere, give what their first lines want."""

import math
from fractions import Fraction

import pytest
from support import DATA, run, run_json

import pegproof
from pegproof import InputError

CASES = {path.stem: path for path in sorted((DATA / "cases").glob("*/*.rec")) if path.parent.name != "claims"}
# The text that the error points at, and a part of its message.
REFUSED = {
    "bullets": ("- f(0)", "a bullet or a sign"),
    "comment_matters": ("b_n-1", "write b_{n-1} or b_n - 1"),
    "congruence_claim": ("mod 2", "a congruence gives no value"),
    "dot_in_claim": (".n", "a product or a full stop"),
    "dot_in_equation": (".n", "a product or a full stop"),
    "except_odd": ("n", "unexpected 'n'"),
    "numbered_lines": ("(1)", "may number a list"),
    "odd_prime": ("prime", "unexpected 'prime'"),
    "percent": ("", "ends early"),
    "shared_guard": ("if n is odd", "about `f(n) = f(n-1) + 1` alone, or about `g(n) = g(n-1) + 1` too"),
    "sum_index_first": ("j,0", "write sum(f(k), k, 0, n-1)"),
    "unicode_minus": ("a_n", "write a_{n-1} or a_n - 1"),
}
# The verdict, the least counterexample, and the first function from some n on.
READ = {
    "claim_and": ("refuted", 0, 0, lambda n: n),
    "claim_and_parity": ("refuted", 0, 0, lambda n: n),
    "congruence_named": ("refuted", 4, 0, lambda n: (n + 2) // 3),
    "congruence_or": ("refuted", 5, 0, lambda n: n - n // 3),
    "else_if": ("proved", None, 0, lambda n: n % 2 if n < 10 else (n - 7) // 2),
    "leading_coefficient_vanishes": ("proved", None, 2, lambda n: 3**n - math.factorial(n)),
    "min_in_claim": ("refuted", 0, 0, lambda n: n),
    "not_zero": ("proved", None, 0, lambda n: n),
    "parity_of_k": ("refuted", 1, 0, lambda n: n),
    "start_values_contradict": ("proved", None, 1, lambda n: 5 * n - 1),
    "strict_range": ("proved", None, 0, lambda n: (n + 1) // 2),
    "values_at_both_ends": ("proved", None, 0, lambda n: Fraction(81, 80) * (1 - Fraction(1, 3) ** n)),
    "latex": ("proved", None, 0, lambda n: sum(math.comb(n - k, k) * 3**k for k in range(n + 1))),
    "maxima_script": ("proved", None, 0, lambda n: 6 * 5**n - 2),
    "oeis_line": ("proved", None, 0, lambda n: 2 * 3**n + 4**n),
    "period_120": ("proved", None, 1, lambda n: n * (n + 1) // 2),
    "start_list": ("proved", None, 0, lambda n: 3 * 2**n + 5**n),
}
SLOW = ("period_120", "leading_coefficient_vanishes")


def test_every_case_has_its_result():
    assert CASES.keys() == REFUSED.keys() | READ.keys()


@pytest.mark.parametrize("name", REFUSED)
def test_refused(name):
    with pytest.raises(InputError) as caught:
        pegproof.solve(CASES[name])
    error, (pointed_at, cause) = caught.value.__cause__, REFUSED[name]
    assert cause in error.cause and error.place.source[error.place.column - 1 :].startswith(pointed_at)


@pytest.mark.parametrize("name", [pytest.param(name, marks=[pytest.mark.slow] * (name in SLOW)) for name in READ])
def test_read(name):
    verdict, counterexample, first, function = READ[name]
    result = pegproof.solve(CASES[name])
    assert (result.verdict, (result.counterexample or {}).get("n")) == (verdict, counterexample)
    assert [pegproof.evaluate(CASES[name], n) for n in (first, 3, 30)] == [function(n) for n in (first, 3, 30)]


@pytest.mark.parametrize(
    ("text", "note"),
    [
        (CASES["start_values_contradict"].read_text(), "u(1) = 4 overrides the equation on line 2, which gives 8"),
        ("solve_rec(u[n] = u[n-1] + 5, u[n], u[0] = 3, u[1] = 4)", "u(1) = 4 overrides the equation on line 1"),
        (
            "f(0) = 0\nf(5) = 1\nf(n) = f(n-1) + 1 for n >= 1",
            "f(5) = 1 overrides the equation on line 3, which gives 5",
        ),
        (
            "f(n) = 1 for n < 4\nf(n) = n*f(n-1) for n >= 3",
            "f(3) = 1 overrides the equation on line 2, which gives 3",
        ),
        ("f(0) = 0\nf(5) = 5\nf(n) = f(n-1) + 1 for n >= 1", None),
        ("f(0) = 0\nf(5) = 1\nf(n) = f(n-1) + 1", None),
        ("f(0) = 1\nf(n) = 2f(n-1) for n >= 0", None),
    ],
)
def test_a_base_value_that_overrides_an_equation_is_remarked_on(text, note):
    notes = [said for said in pegproof.solve_text(text).notes if "overrides" in said]
    assert len(notes) == (note is not None) and all(note in said for said in notes)


@pytest.mark.parametrize(
    ("text", "answer"),
    [
        ("f(0) = 0, f(5) = 10\nf(n) = 2f(n-1) - f(n-2)", "f(n) = 2n for n >= 0"),
        ("f(0) = 0, f(5) = 10, f(7) = 14\nf(n) = 2f(n-1) - f(n-2)", "f(n) = 2n for n >= 0"),
        ("f(0) = 0, f(5) = b\nf(n) = 2f(n-1) - f(n-2)", "f(n) = (1/5)b*n for n >= 0"),
        ("f(5) = 7\nf(n) = f(n-1) + 1 for n >= 1", "f(n) = n + 2 for n >= 0"),
        ("f(0) = 0\n(n-3)f(n) = f(n-1)", "f(n) = f(3)*n*(n - 2)*(n - 1)/n! for n >= 0"),
    ],
)
def test_later_values_fix_missing_start_values(text, answer):
    result = pegproof.solve_text(text)
    assert any(line.startswith(answer) for line in (*result.answers, *result.statements))


@pytest.mark.parametrize(
    "text",
    [
        "f(0) = 0, f(5) = 10, f(7) = 15\nf(n) = 2f(n-1) - f(n-2)",
        "f(0) = 1, f(3) = 5\n(n-3)f(n) = f(n-1)",
        "f(0) = 0, f(5) = 10, f(7) = b\nf(n) = 2f(n-1) - f(n-2)",
    ],
)
def test_conditions_that_contradict_each_other(text):
    with pytest.raises(InputError, match="the file has no solution"):
        pegproof.solve_text(text)


def test_show_prints_the_core_and_solve_begins_with_it(tmp_path):
    core = "H(0) = 1\nH(1) = 1\nH(n) = H(n-1) + 3*H(n-2)\nclaim H(n) <= (5/2)^n\n"
    assert run("show", CASES["latex"]).stdout == core
    assert run_json("show", "-", input=core) == {"reading": core}
    assert run("solve", CASES["latex"]).stdout.startswith("The file was read as:\n  H(0) = 1\n")
    assert run_json("solve", "-", input=f"# when n is odd\n{core}")["reading"] is None
    assert run("show", CASES["latex"], "--check").returncode == 2


def test_no_output_replaces_an_input(tmp_path):
    path, text = tmp_path / "a.rec", "f(0) = 0\nf(n) = f(n-1) + 1\n"
    path.write_text(text)
    with path.open() as stream:
        done = run("solve", "-", "--out", path, stdin=stream)
    assert (done.returncode, "it is the input itself" in done.stderr, path.read_text()) == (2, True, text)
    for name in "", "positions.sqlite", "positions.sqlite-wal":
        with pytest.raises(InputError, match="cannot write"):
            pegproof.bound("mm", 2, checkpoint=tmp_path, out=tmp_path / name)
    assert list(tmp_path.iterdir()) == [path]
