"""Each refusal has its kind, its cause and its place. In the cases, ▸ marks the place."""

import pytest

from grammar import limits
from grammar.errors import BadInput, PastLimit, Place
from grammar.parser import parse, read, reading


def refusal(kind, marked):
    text = marked.replace("▸", "")
    with pytest.raises(kind) as caught:
        reading(f"g(0) = 0\r\n\r\n{text}", "a.rec")
    *above, start = marked.partition("▸")[0].split("\n")
    assert caught.value.place == Place("a.rec", 3 + len(above), len(start) + 1, text.split("\n")[len(above)])
    return caught.value.cause


@pytest.mark.parametrize(
    ("marked", "cause"),
    [
        ("f(n) = n +▸  # more", "ends early: expected an expression"),
        ("f(n) = (n + 1▸", "expected an operator or ')'"),
        ("f(n) = n + 1▸)", "unexpected ')'"),
        ("f(n) = n + ▸* 2", "expected an expression"),
        ("f(n) ▸< n", "expected '='"),
        ("2f(n) ▸<= n", "expected '='"),
        ("▸f(3) <= 7\nf(n) = n", "begin the statement with claim"),
        ("f(n) >= n\n▸g(n) <= n", "but not both"),
        ("f(0) = 1\n▸f(n) <= f(n+1)", "only at a smaller n"),
        ("f(n) = n\nclaim f(n) <= ▸O(n)", "stands only as in"),
        ("f(n) = n\nclaim f(n) = ▸O(n) for n < 9", "all large n"),
        ("f(n) = n\nclaim f(n) <= 2^▸log2(n)", "irrational"),
        ("f(n) = n\nclaim f(n) >= ▸ln(n)", "no whole base"),
        ("▸= 3", "expected a statement"),
        (r"▸\frac{1}{2}", "an expression is not a statement"),
        ("claim additional ▸helps", "expected 'never'"),
        ("f(n) = n ▸& (n-1)", "neither a statement nor a guard"),
        ("f(n) = 2▸{n+1}", "unexpected '{'"),
        ("▸\x1b[32mf(n) = n", "escape code"),
        ("# a▸\0", "not a text file"),
        ("f(n) = n\nf(▸O) = 1", "one variable: it is O here, but n elsewhere"),
        ("f(n) = n\n▸n(0) = 1", "cannot name a function"),
        ("f(n) = ▸h(n-1)\nf(n) = h(n-2)", "unknown function h"),
        ("A_4(n) = ▸A4(n-1)", "did you mean A_4?"),
        ("claim ▸h(n) >= 0", "unknown function h"),
        (r"$f(n) = n² \cdot 2 + \frac{1}{2} ▸h(n)$", "unknown function h"),
        ("▸g(0) = 1", "g(0) is 1 here, but 0 on line 1"),
        ("▸g(1/2) = 1", "whole number"),
        ("g(1) = 1 ▸for n >= 1", "takes no guard"),
        ("[x] f(n) = 1\n▸[x] f(n) = 2", "already used on line 3"),
        ("[x.2] f(n) = 1\n▸[x] f(n) = min(2, n)", "label x.2 is already used"),
        (r"[x] f(n) = 1 ▸\tag{y}", "at most one label"),
        ("▸[] f(n) = 1", "a label needs"),
        ("f(n) = 1 for ▸n >= n", "with a number"),
        ("claim g(n) ▸!= n", "compares with"),
        ("f(n) = 1 ask (0,▸\u0430)", "a color is"),
        ("f(n) = min(1, n) ▸ask (0,a)", "one question"),
        ("claim g(n) <= n ▸ask (0)", "takes no ask"),
        ("game ▸go pegs 2 objective worst", "mm or ab"),
        ("game mm pegs ▸0 objective worst", "at least 1"),
        ("game mm pegs 2 objective ▸best", "expected or worst"),
        ("game mm pegs 2 objective worst\n▸game ab pegs 2 objective worst", "at most one game"),
        ("f(n) = n/▸(n-n)", "division by zero"),
        ("f(n) = 0▸^-1", "division by zero"),
        ("f(n) = 1▸/2n", "ambiguous"),
        ("f(n) = 1▸/-2n", "ambiguous"),
        ("f(n) = (8n^3 + 48)▸/24n^2", "ambiguous"),
        ("f(n) = 1▸/2 f(n-1)", "ambiguous"),
        ("f(n) = 2^2▸n", "ambiguous"),
        ("f(n) = 2^2▸(n-1)", "ambiguous"),
        ("f(n) = 2^3▸^2", "ambiguous"),
        ("f(n) = ▸1.000", "write 1000 or 1"),
        ("f(n) = 1 ▸000", "unexpected '000'"),
        ("f(n) = 1,▸5", "unexpected '5'"),
        ("f(n) = max(n, 1▸,000)", "without commas"),
        ("f(n) = f(n-1) + n ▸(3)", "equation's number"),
        (r"f(n) = 2▸\frac{1}{2}", "mixed number"),
    ],
)
def test_bad_input(marked, cause):
    assert cause in refusal(BadInput, marked)


@pytest.mark.parametrize("text", ["", "\n\n", "# nothing\n", "\ufeff", "claim additional never helps"])
def test_a_file_must_define_something(text):
    with pytest.raises(BadInput, match=r"a\.rec:1:1: the file has no base value and no equation"):
        parse(text, "a.rec")


def numbered(shape, count, separator=", "):
    return separator.join(shape.format(i + 1) for i in range(count))


# For each limit: its size, and a statement that has a given size.
BOUNDARIES = {
    "nested": (limits.MAX_NESTING, lambda k: "f(n) = " + "1 + 1*-1max(" * k + "1" + ")^1" * k),
    "degree": (limits.MAX_DEGREE, lambda k: f"f(n) = (n+1)^{k}"),
    "shift": (limits.MAX_SHIFT, lambda k: f"f(n) = f(n-{k})"),
    "digits": (limits.MAX_DIGITS, lambda k: "f(n) = " + "9" * k),
    "number": (limits.MAX_DIGITS, lambda k: f"f(n) = 10^{k - 1}"),
    "base value": (limits.MAX_N, lambda k: f"f({k}) = 0"),
    "guard": (limits.MAX_N, lambda k: f"f(n) = 0 for n > {k - 1}"),
    "max": (limits.MAX_BRANCHES, lambda k: f"f(n) = max({numbered('{}n', k)})"),
    "min": (limits.MAX_BRANCHES, lambda k: f"f(n) = min({numbered('{}n', k)})"),
    "bases": (limits.MAX_BASES, lambda k: f"f(n) = {numbered('{}^n', k, ' + ')}"),
    "name": (limits.MAX_NAME, lambda k: "f" * k + "(n) = 0"),
    "label": (limits.MAX_NAME, lambda k: f"[{'x' * k}] f(n) = 0"),
    "line": (limits.MAX_LINE, lambda k: "f(n) = 0".ljust(k)),
}


@pytest.mark.parametrize("word", BOUNDARIES)
def test_a_limit_admits_its_own_size_and_no_more(word):
    size, statement = BOUNDARIES[word]
    system = parse(statement(size))
    assert system.equations or system.base_values
    with pytest.raises(PastLimit, match=f"{word}.* limit of {size:,}|limit of {size:,}.* {word}") as caught:
        parse(statement(size + 1))
    assert caught.value.place.line == 1


@pytest.mark.parametrize(
    ("marked", "cause"),
    [
        ("f(n) = 2▸^(10^9)", "digits"),
        ("f(n) = 2▸^(10^9*n)", "digits"),
        ("f(n) = (1/2)▸^(n - 10^100)", "digits"),
        ("f(n) = ▸" + "7" * 10_000, "digits"),
        (f"claim ▸g(n+{limits.MAX_SHIFT + 1}) >= 0", "shift"),
        ("f(n) = n▸^(10^9)", "degree"),
        ("f(n) = (n+1)▸^(10^9)", "degree"),
        ("f(n) = (2^n+1)▸^(10^9)", "bases"),
        ("f(n) = (1 + (-1)^n)▸^(10^99)", "digits"),
        ("f(n) = " + "(" * limits.MAX_NESTING + "▸" + "(" * 100_000, "nested"),
        ("f(n) = " + "max(n, 1) ▸+ " + "max(n, 1) + " * 99 + "1", "branches"),
        ("▸f(n) = " + "min(n, 1) + " * 99 + "1", "branches"),
    ],
    ids=lambda text: text[:30],
)
def test_what_would_explode_is_refused(marked, cause):
    assert cause in refusal(PastLimit, marked)


def test_a_long_sum_cannot_be_multiplied_out_again_and_again():
    with pytest.raises(PastLimit, match="multiplying out"):
        parse("f(n) = " + "(" * 30 + numbered("g{}(n)", 1000, "+") + " + max(n, 1))*2" * 6 + " + 1)*2" * 24)


def test_the_terms_of_a_whole_system_are_bounded(monkeypatch):
    monkeypatch.setattr(limits, "MAX_TERMS", 20)
    assert len(parse("f(n) = f(n-1) + n\n" * 10).equations) == 10
    with pytest.raises(PastLimit, match=r":11:.* limit of 20 terms"):
        parse("f(n) = f(n-1) + n\n" * 11)


def test_a_large_file_is_refused_before_it_is_parsed(tmp_path):
    path = tmp_path / "large.rec"
    with path.open("wb") as file:
        file.truncate(limits.MAX_BYTES + 1)
    with pytest.raises(PastLimit, match=r"large\.rec:1:1: the file is larger"):
        read(path)
