"""One statement gives the same words and formulas in every format, and decimals round one way."""

from fractions import Fraction

import pytest

from generator.rules.game import Game
from grammar.formula import Formula
from grammar.number_set import NumberSet
from pegproof.games import asymptote
from pegproof.render import tex, text
from pegproof.render.html import typeset
from pegproof.render.statement import Display, Math, Sentence
from pegproof.strategies import wording

STATEMENT = [Sentence("For n >= 2, ", Math("L(n)"), " is small:"), Display("L(n)", [("n^2", "n is odd")], "<=")]


def test_each_format_sets_a_statement():
    assert text.statement(STATEMENT) == ["For n >= 2, L(n) is small:", "  L(n) <= n^2  if n is odd"]
    assert [" ".join(line.split()) for line in tex.statement(STATEMENT)] == [
        r"For $n \ge 2$, $L(n)$ is small:",
        r"\[ L(n) \le n^{2} \quad \mbox{if $n$ is odd} \]",
    ]
    sentence, case = typeset.statement(STATEMENT, ("n", "L"))
    assert sentence == '<p>For <i>n</i> ≥ 2, <span class="math"><i>L</i>(<i>n</i>)</span> is small:</p>'
    assert "(<i>n</i>) ≤" in case and "<i>n</i><sup>2</sup>" in case and "if <i>n</i> is odd" in case


@pytest.mark.parametrize(
    ("number", "written"),
    [
        (Fraction(45, 32), "1.4063"),
        (Fraction(47, 32), "1.4688"),
        (Fraction(-45, 32), "-1.4063"),
        (Fraction(-1, 10**9), "0.0000"),
        (Fraction(199999, 100000), "2.0000"),
        (10**30, f"{10**30}.0000"),
    ],
)
def test_a_half_rounds_away_from_zero(number, written):
    assert text.decimal(number) == written


def test_optimum_rounds_as_the_tables_do():
    assert text.statement(wording.theorem(Game("mm", 5), 2, False, 97, 97))[1].endswith("97/32, about 3.0313.")


@pytest.mark.parametrize(
    ("residues", "words"),
    [
        (range(1, 23), "!= 0"),
        ([0, 5], "= 0 or 5"),
        ([*range(9), 11], "= 0..8 or 11"),
        ([0, *range(2, 22)], "!= 1, 22"),
    ],
)
def test_many_residues_are_written_the_short_way(residues, words):
    assert NumberSet((), 23, 23, tuple(residues)).text().endswith(f"with n mod 23 {words}")


@pytest.mark.parametrize(
    ("game", "polynomials", "lines"),
    [
        (Game("mm", 1), [(0, Fraction(1, 2), Fraction(1, 2))], ["For large n, E(n) = n/2 + 0.5 + O(1/n)."]),
        (Game("ab", 2), [(7, 0, -11, 1)], ["For large n, E(n) = n - 10 + O(1/n)."]),
        (
            Game("mm", 2),
            [(0, 9, Fraction(2, 3), 2)],
            ["For large n, E(n) = 2n + 0.67 + O(1/n), where 0.67 is 2/3 rounded."],
        ),
        (
            Game("mm", 1),
            [(0, 1, 1), (0, 2, 1)],
            [
                "For large n, if n is even, E(n) = n + 1 + O(1/n).",
                "For large n, if n is odd, E(n) = n + 2 + O(1/n).",
            ],
        ),
    ],
)
def test_the_expected_value_for_large_n(game, polynomials, lines):
    assert text.statement(asymptote.sentences(game, Formula(2, (), tuple(polynomials)))) == lines
