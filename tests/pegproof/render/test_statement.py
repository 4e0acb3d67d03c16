"""One statement gives the same words and formulas in every format, and decimals round one way."""

from fractions import Fraction

import pytest

from generator.rules.game import Game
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
