"""What statements and expressions mean."""

import io
import json
import subprocess
import sys
from fractions import Fraction

import pytest
from lark import Lark
from support import DATA, ROOT

from grammar.errors import Place
from grammar.parser import parse, read
from grammar.printer import claim_text, equation_text, expression_text, system_text
from grammar.system import BaseValue, Call, Comparison, Equation, Header, NeverHelps, Sum, System

EXAMPLE = """\
game mm pegs 2 objective expected
pattern A4 = (0,0) | (0,*[n-1])  # a note
A4(1) = 0
  [MM.2.4.7] A4(n) = A4(n-1) + A4(n-1) + 2(n-1)  for n >= 2  ask (1,a)
A4(n) = 1 + max(A4(n-2), 2)
claim additional never helps
claim A4(n) <= n^2 for n >= 1
"""


def right(text):
    [equation] = parse(f"f(0) = 0\ng(0) = 0\nf(n) = {text}").equations
    return equation.right


def test_every_kind_of_statement():
    assert parse(EXAMPLE) == System(
        (BaseValue("A4", 1, 0),),
        (
            Equation("A4", (Sum((Call("A4", 1, 2),), ((1, (-2, 2)),)),), 2, "MM.2.4.7", ("1", "a")),
            Equation("A4", (Sum((Call("A4", 2),), ((1, (1,)),)), Sum((), ((1, (3,)),)))),
        ),
        (NeverHelps(), Comparison((Sum((Call("A4", 0),), ()),), "<=", (Sum((), ((1, (0, 0, 1)),)),), 1)),
        Header("mm", 2, "expected"),
        (("A4", "(0,0) | (0,*[n-1])"),),
    )


def test_every_statement_has_its_place():
    system = parse(EXAMPLE, "a.rec")
    lines = EXAMPLE.splitlines()
    places = [item.place for item in (*system.base_values, *system.equations, *system.claims)]
    assert places == [Place("a.rec", row, 3 if row == 4 else 1, lines[row - 1]) for row in range(3, 8)]


@pytest.mark.parametrize(
    ("text", "normal"),
    [
        ("n(n-1)(n-2) + 3(n-2)(n-3) + (n-2)^2 + 7", "n^3 + n^2 - 17n + 29"),
        ("-n^2", "-n^2"),
        ("-1^n", "-1"),
        ("-2^2", "-4"),
        ("n(n-1)^2", "n^3 - 2n^2 + n"),
        ("n^2(n-1)", "n^3 - n^2"),
        ("2n**2", "2n^2"),
        ("10 - 3 - 2", "5"),
        ("12/3/2", "2"),
        ("n/2*3", "3n/2"),
        ("1 - -n", "n + 1"),
        ("n(n+1)/2", "(n^2 + n)/2"),
        ("0.1 + 0.2", "3/10"),
        ("0.125n", "n/8"),
        ("2^-2", "1/4"),
        ("2^n - 1", "2^n - 1"),
        ("2^n-1", "2^n - 1"),
        ("2^(n-1)", "(1/2)*2^n"),
        ("2^(2n+1)", "2*4^n"),
        ("n/2^n", "n*(1/2)^n"),
        ("(2^n)^-2", "(1/4)^n"),
        ("(n+3)*(-1)^n", "(n + 3)*(-1)^n"),
        ("(-1)^(n+1)", "-(-1)^n"),
        ("(-1)^n(-1)^n", "1"),
        ("(-1)^(10^100)", "1"),
        ("((1 + (-1)^n)/2)^(10^99)", "(1/2)*(-1)^n + 1/2"),
        ("g(n) + f(n-2) - 3f(n-1)/2", "-(3/2)f(n-1) + f(n-2) + g(n)"),
        ("f(n-1-1) + f(-2+n)", "2f(n-2)"),
        ("2^2f(n-1)", "4f(n-1)"),
        ("f(n-1) - f(n-1) + 1", "0*f(n-1) + 1"),
        ("(n-n)*g(n-3)", "0*g(n-3)"),
        ("max(f(n-1))", "f(n-1)"),
        ("max(n, 1, n)", "max(n, 1)"),
        ("1 + 2max(f(n-1), max(3, n))", "max(2f(n-1) + 1, 7, 2n + 1)"),
        ("max(f(n-1), 1) + max(g(n), n)", "max(f(n-1) + g(n), f(n-1) + n, g(n) + 1, n + 1)"),
        ("0*max(f(n-1), g(n))", "max(0*f(n-1), 0*g(n))"),
        ("n - max(1, 2)", "n - 2"),
    ],
)
def test_expressions_have_one_normal_form(text, normal):
    assert expression_text(right(text)) == normal
    assert right(normal) == right(text)


def test_a_cancelled_call_stays():
    assert right("g(n-5) - g(n-5)") == (Sum((Call("g", 5, 0),), ()),)


def test_whole_numbers_are_ints_and_nothing_is_a_float():
    [branch] = right("(4/2)f(n-1) + 0.5*2 + 2^-1*n")
    [(_, polynomial)] = branch.forcing
    assert [type(c) for c in (branch.calls[0].coefficient, *polynomial)] == [int, int, Fraction]


def test_min_gives_one_equation_for_each_branch():
    system = parse("[coin] f(n) = 1 + min(f(n-1), min(f(n-3), max(n, 2))) - n for n > 0")
    assert [equation_text(equation) for equation in system.equations] == [
        "[coin.1] f(n) = f(n-1) - n + 1  for n >= 1",
        "[coin.2] f(n) = f(n-3) - n + 1  for n >= 1",
        "[coin.3] f(n) = max(1, -n + 3)  for n >= 1",
    ]


def test_a_sum_of_minima_gives_every_combination():
    system = parse("f(n) = min(n, 2n) + min(10, n^2) + 100")
    assert [expression_text(e.right) for e in system.equations] == [
        "n + 110",
        "n^2 + n + 100",
        "2n + 110",
        "n^2 + 2n + 100",
    ]


def test_base_values_and_guards_reach_far():
    system = parse("f(10^6) = -7/2\nf(-1) = 2^3\nf(n) = f(n-1) for n >= 100000")
    assert system.base_values == (BaseValue("f", 10**6, Fraction(-7, 2)), BaseValue("f", -1, 8))
    assert system.equations[0].guard == 100_000


def test_a_repeated_base_value_counts_once():
    assert parse("f(0) = 1\nf(0) = 2/2").base_values == (BaseValue("f", 0, 1),)


def test_another_variable():
    system = parse("claim k(k-1) >= n(k)\nn(0) = 0\nn(k) = n(k-1) + k(k-1) for k >= 1")
    assert system.variable == "k"
    assert system_text(system) == "n(0) = 0\nn(k) = n(k-1) + k^2 - k  for k >= 1\nclaim k^2 - k >= n(k)\n"


def test_a_claim_may_use_one_equals_sign():
    assert claim_text(parse("f(n) = n\nclaim f(n) = n for all n > 2").claims[0]) == "claim f(n) == n for n >= 3"


def test_a_claim_may_look_ahead():
    [claim] = parse("f(n) = n\nclaim f(n+1) >= f(n)").claims
    assert claim.left == (Sum((Call("f", -1),), ()),)
    assert claim_text(claim) == "claim f(n+1) >= f(n)"


def test_soft_keywords_can_name_functions():
    system = parse("game(0) = 0\npattern(n) = game(n) + pegs(n)\npegs(n) = n")
    assert [equation.function for equation in system.equations] == ["pattern", "pegs"]


def test_a_long_sum():
    [branch] = right(" + ".join(f"f(n-{i % 100 + 1}) + {i}" for i in range(2000)))
    assert branch == Sum(tuple(Call("f", shift, 20) for shift in range(1, 101)), ((1, (1999 * 1000,)),))


@pytest.mark.parametrize("path", sorted((DATA / "systems").glob("*.rec")), ids=lambda path: path.stem)
def test_the_samples_round_trip(path):
    system = read(path)
    assert system.equations
    assert parse(system_text(system)) == system


def test_the_listings_of_the_paper_round_trip():
    for states in json.loads((DATA / "listings.json").read_text()).values():
        rows = [row for state in states for row in state["equations"]]
        system = parse("\n".join(f"[{row['label']}] {row['equation']} ask {row['question']}" for row in rows))
        assert [e.additional for e in system.equations] == ["a" in row["question"] for row in rows]
        assert parse(system_text(system)) == system


def test_a_dash_reads_standard_input(monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(EXAMPLE.encode("utf-16"))))
    system = read("-")
    assert system == parse(EXAMPLE)
    assert system.equations[0].place.file == "<stdin>"


def test_the_printer_does_not_load_lark():
    code = "import sys, grammar.printer; print('lark' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "False\n"


def test_the_grammar_is_lalr_with_no_conflict(caplog):
    """lark settles a shift/reduce conflict silently, unless it is asked to tell."""
    with caplog.at_level("WARNING", logger="lark"):
        Lark((ROOT / "grammar" / "rec.lark").read_text(), parser="lalr", debug=True)
        assert not caplog.records
        Lark('start: e\ne: e "+" e | "1"', parser="lalr", debug=True)
        assert "Shift/Reduce" in caplog.text
