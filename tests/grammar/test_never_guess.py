"""Seeded files in all dialects: no token is dropped, no layout matters, and the printer inverts the reader."""

import random
import re

import pytest
from lark import Lark
from random_files import random_file, with_one_more
from support import ROOT

from grammar import parser
from grammar.errors import BadInput, Failure

SEEDS = range(40)
TWINS = {"-": "\u2212", "*": "\u00d7", "=": "\uff1d", "(": "\uff08", " ": "\u00a0", "#": "\uff03", "<=": "≤"}
# These may stand where a comma, or a product with no sign, says as much.
GRAMMAR = ("*", "is", ":", "for", "if", "and", "where", "then", "number")
COMMENTS = ["see b_{n}", r"\begin{cases}", "claim f(n) = 0 and", "for n > 5 (", "50% $", r"\end{cases} \\"]


def model(text):
    try:
        return parser.reading(text).program
    except Failure as error:
        assert error.place is not None and error.place.source in text
        return None


@pytest.mark.parametrize("seed", SEEDS)
def test_one_more_token_is_refused_or_changes_the_model(seed):
    text, chance = random_file(seed), random.Random(seed)
    before = model(text)
    assert before is not None, text
    for _ in range(3):
        edited, word = with_one_more(text, chance)
        assert model(edited) != before or says_the_same(edited, word), edited


def says_the_same(text, word):
    """The few insertions that have a meaning, and leave that of the whole as it is."""
    repeated = re.search(rf"\b{word}\b.*\b{word}\b", text) if word in ("even", "odd") else None
    return (
        word in GRAMMAR
        or repeated
        or re.search(rf"\b0 +(?:[-/^] )?{re.escape(word)} |{re.escape(word)} +0\b", text)
    )


@pytest.mark.parametrize("seed", SEEDS)
def test_comments_twins_and_line_ends_change_nothing(seed):
    text, chance = random_file(seed), random.Random(seed)
    commented = "".join(f"{line}  # {chance.choice(COMMENTS)}\n" for line in text.splitlines())
    plain, twin = chance.choice(list(TWINS.items()))
    ended = commented.replace(plain, twin).replace("\n", chance.choice(["\r\n", "\r", "\n\n", "\u2028"]))
    assert model(commented) == model(ended) == model(text)


@pytest.fixture(scope="module")
def core():
    return Lark((ROOT / "grammar" / "rec.lark").read_text(), parser="lalr")


@pytest.mark.parametrize("seed", SEEDS)
def test_the_printed_text_is_in_the_core_and_reads_back(core, seed):
    read = parser.reading(random_file(seed))
    again = parser.reading(text := read.core_text())
    assert (again.program, again.core_text(), again.in_core) == (read.program, text, True)
    assert len(core.parse(text).children) == text.count("\n")


@pytest.mark.parametrize(
    ("text", "readings"),
    [
        ("claim f(n) <= n, f(10) = 7", ("a second claim", "a definition")),
        ("claim f(n) <= n; f(10) = 7", ("a second claim", "a definition")),
        ("claim f(n) <= n and n >= 1", ("a second claim", "a guard")),
        ("claim f(n) <= n and f(n) >= 0 for n > 3", ("`f(n) >= 0` alone", "`claim f(n) <= n` too")),
        ("claim f(n) <= 2\tn <= 100", ("`claim f(n) <= 2 n <= 100`", "`claim f(n) <= 2` with `n <= 100`")),
        ("g(n) = 1, h(n) = 2, n > 3", ("`h(n) = 2` alone", "`g(n) = 1` too")),
        ("g(n) = 1, for n > 3, h(n) = 2", ("`g(n) = 1` alone", "`h(n) = 2` too")),
        ("g(n) = 1 if n > 3 and h(n) = 2", ("a part of the guard", "a statement of its own")),
        ("g(n) = 1 if n is odd else 2 for n > 3", ("the last branch", "all branches")),
        ("g(n) = n + 2(n > 3)", ("a guard", "a factor that is 0 or 1")),
        ("g(n) = 5% n", ("a percentage", "a remainder")),
        ("g(n) = 1 for n in [1, 5]", ("an interval", "a list")),
    ],
)
def test_both_readings_are_spelled_out(text, readings):
    with pytest.raises(BadInput) as caught:
        parser.reading(f"f(n) = n\n{text}")
    assert all(reading in caught.value.cause for reading in readings), caught.value


@pytest.mark.parametrize(
    ("text", "core_text"),
    [
        ("claim f(n) <= c*n where c = 2, d = 3", "claim f(n) <= 2*n"),
        ("claim f(n) <= n for n > 0 and f(10) == 7", "claim f(n) <= n for n >= 1\nclaim f(10) == 7"),
        ("g(n) = 1 if n = 3k or n = 3k + 1", "g(n) = 1 for n mod 3 = 0, 1"),
        ("g(n) = k if n = 3k + 1, k odd", "g(n) = n/3 - 1/3 for n mod 6 = 4"),
        ("g(0) = 1, g_{n+2} = g_{n+1}, n ∈ \u2115", "g(0) = 1\ng(n) = g(n-1) for n >= 2"),
        ("g(n) = 1; h(n) = 2, n > 3", "g(n) = 1\nh(n) = 2 for n >= 4"),
        ("g(n) = 2\tf(n)\tn > 3", "g(n) = 2*f(n) for n >= 4"),
        (r"g(n) = \sum_{k=0}^n 2^k(k+1)^2", "g(n) = sum(2^k*(k + 1)^2, k = 0..n)"),
        ("eq: g[n] = 2;\nsolve_rec(eq, g[n]);", "g(n) = 2"),
    ],
)
def test_text_with_one_reading(text, core_text):
    assert parser.reading(f"f(n) = n\n{text}").core_text() == f"f(n) = n\n{core_text}\n"


@pytest.mark.parametrize(
    "text",
    [
        "claim f(n) <= n\nand f(10) == 7",
        "claim f(n) <= n or f(n) >= 3",
        "claim additional never helps for n > 3",
        "g(n) = 1 if n is not even",
        "g(n) = 1 if n ≡ 1",
        "g(n) = sin n",
        "g(1O) = 5",
        "eq: g[n] = 2",
        "rsolve(g(n) - g(n-1), g(n), 5)",
        "rsolve(g(n) - g(n-1), h(n))",
    ],
)
def test_text_that_would_lose_a_part(text):
    with pytest.raises(BadInput):
        parser.reading(f"f(n) = n\n{text}")
