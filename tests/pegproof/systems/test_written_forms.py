"""Seeded random files in every form beyond a plain system, against direct iteration that shares no code with them.

Each form is made twice: as text, and as a function in Python. What `solve` states must be true of the function.
"""

import operator
import random
import re
import time
from collections import Counter
from fractions import Fraction
from functools import cache

import pytest

from grammar import parser
from grammar.large.blocks import Text
from pegproof.progress import silent
from pegproof.systems.deciding import decide
from pegproof.systems.file_values import FileValues
from prover.exact.values import Values
from prover.induction import claims as deciding_claims

pytestmark = pytest.mark.slow

STOP = 60
RELATIONS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge, "==": operator.eq}


def forcing(rng):
    """A text with {} for its n, and its function."""
    a, b, c = rng.randint(1, 3), rng.randint(-3, 3), rng.randint(2, 4)
    return rng.choice(
        [
            (f"({b})", lambda n: b),
            (f"{a}*{{0}}", lambda n: a * n),
            (f"floor(({a}*{{0}} + {b})/{c})", lambda n: (a * n + b) // c),
            (f"ceil(({b} - {{0}})/{c})", lambda n: -((n - b) // c)),
            (f"(({a}*{{0}} + {b}) mod {c})", lambda n: (a * n + b) % c),
            (f"{{0}}*({{0}} % {c})", lambda n: n * (n % c)),
            (f"floor({{0}}^2/{c})", lambda n: n * n // c),
            ("(-1)^floor({0}/2)", lambda n: 1 - 2 * (n // 2 % 2)),
            (f"abs({{0}} - {5 * c})", lambda n: abs(n - 5 * c)),
            (f"min({{0}}, {4 * c})", lambda n: min(n, 4 * c)),
        ]
    )


def right_side(rng):
    """A text with {0} for n, and its function of f and n. It looks back by two at most."""
    (text, extra), k, c = forcing(rng), rng.randint(1, 2), rng.choice([1, 1, 1, 2, -1])
    return rng.choice(
        [
            (f"({c})*f({{0}}-{k}) + {text}", lambda f, n: c * f(n - k) + extra(n)),
            (f"f({{0}}-{k}) + {text}", lambda f, n: f(n - k) + extra(n)),
            (f"min(f({{0}}-1) + 2, f({{0}}-2) + {text})", lambda f, n: min(f(n - 1) + 2, f(n - 2) + extra(n))),
        ]
    )


def with_starts(rng, lines, rule):
    low, a = rng.choice([-2, 0, 0, 1, 3]), rng.randint(-3, 5)
    starts = rng.choice([f"f({low}) = f({low + 1}) = {a}", f"f(n) = {a} for {low} <= n < {low + 2}"])
    f = cache(lambda n: a if n < low + 2 else rule(f, n))
    return [starts, *lines], f, low


def shifted(rng):
    (text, rule), s, c = right_side(rng), rng.randint(-2, 3), rng.randint(1, 3)
    at = f"(n + {s})"
    forms = ["f{1} = {0}", f"{c}*f{{1}} - {c}*({{0}}) = 0", "0 = {0} - f{1}"]
    return with_starts(rng, [rng.choice(forms).format(text.format(at), at)], rule)


def residues(rng):
    period = rng.randint(2, 3)
    sides = [right_side(rng) for _ in range(period)]
    texts, style = [text.format("n") for text, _ in sides], rng.randrange(3)
    if style == 0:
        lines = [f"f({period}n+{r}) = {text.format(f'({period}n+{r})')}" for r, (text, _) in enumerate(sides)]
    elif style == 1:
        lines = [
            f"f(n) = {text} " + (f"if n mod {period} = {r}" if r else "otherwise") for r, text in enumerate(texts)
        ]
    else:
        rows = [rf"{text} & n \equiv {r} \pmod{{{period}}}" for r, text in enumerate(texts)]
        lines = ["f(n) = \\begin{cases}\n" + " \\\\\n".join(rows) + "\n\\end{cases}"]
    return with_starts(rng, lines, lambda f, n: sides[n % period][1](f, n))


def from_above(rng):
    (early, before), (late, after), a, b = right_side(rng), right_side(rng), rng.randint(0, 2), rng.randint(3, 20)
    lines = [f"f(n) = n + 1 for n < {a}", f"f(n) = {early.format('n')} for {a} <= n <= {b}"]
    f = cache(lambda n: n + 1 if n < a else (before if n <= b else after)(f, n))
    return [*lines, f"f(n) = {late.format('n')} {rng.choice(['otherwise', f'if n > {b}'])}"], f, 0


def sums(rng):
    (text, extra), low, back, c = forcing(rng), rng.randint(0, 4), rng.randint(1, 2), rng.choice([1, 2])
    body = rng.choice([rf"\sum_{{k={low}}}^{{n-{back}}} f(k)", f"sum(f(n-k), k = {back}..n-{low})"])
    f = cache(lambda n: c * sum(map(f, range(low, n - back + 1))) + extra(n) if n else 1)
    return ["f(0) = 1", f"f(n) = ({c})*{body} + {text.format('n')}"], f, 0


def late(rng):
    start, ratio = rng.randint(1990, 2030), Fraction(rng.randint(101, 109), 100)
    f = cache(lambda n: 100 if n == start else ratio * f(n - 1) + n % 2 - n)
    return [f"f({start}) = 100", f"f(n) = ({ratio})f(n-1) + (n mod 2) - n"], f, start


def beyond(rng):
    (text, extra), c = forcing(rng), rng.randint(2, 3)
    right, rule = rng.choice(
        [
            (f"(n + {c})*f(n-1)/n", lambda f, n: Fraction(n + c, n) * f(n - 1)),
            (f"f(floor(n/{c})) + f(ceil(n/2) - 1)", lambda f, n: f(n // c) + f((n + 1) // 2 - 1)),
            (r"\min_{0 \le k < n} (f(k) + (n-k)^2)", lambda f, n: min(f(k) + (n - k) ** 2 for k in range(n))),
            ("max(f(k) - f(n-1-k), k = 0..n-1)", lambda f, n: max(f(k) - f(n - 1 - k) for k in range(n))),
            (r"\frac{1}{n} \sum_{k=1}^{n} f(k-1)", lambda f, n: Fraction(sum(map(f, range(n))), n)),
        ]
    )
    f = cache(lambda n: rule(f, n) + extra(n) if n else 1)
    return ["f(0) = 1", f"f(n) = {right} + {text.format('n')}"], f, 0


def random_claim(rng, f, start):
    """Its text, and for each n below STOP that it is about, whether it holds."""
    (text, extra), relation, s = forcing(rng), rng.choice(list(RELATIONS)), rng.choice([1, 1, 1, 2])
    gap = rng.choice([0, 8, 90]) * (1 if "<" in relation else -1)
    parity = rng.choice([None, None, 0, 1])
    guard = f" for n >= {start + 2}" + ("" if parity is None else f" and n is {('even', 'odd')[parity]}")
    s = 1 if start > 100 or start < 0 else s
    numbers = [n for n in range(start + 2, start + STOP // s) if parity in (None, n % 2)]
    holds = {n: RELATIONS[relation](f(s * n), f(s * n - 1) + extra(n) + gap) for n in numbers}
    return f"claim f({s}n) {relation} f({s}n-1) + {text.format('n')} + {gap}{guard}", holds


def solved(text):
    return decide(Text(text, "<text>"), time.monotonic() + 600, silent)


def evaluated(text, numbers):
    return FileValues(text.encode(), "<text>", time.monotonic() + 600).table("f", numbers)


@pytest.fixture(autouse=True)
def short_searches(monkeypatch):
    monkeypatch.setattr(deciding_claims, "LOOK", (2 * STOP, 10**8))
    monkeypatch.setattr(deciding_claims, "SEARCH", (2 * STOP, 10**8))
    monkeypatch.setattr(deciding_claims, "THOROUGH_STEPS", 10**7)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("form", "count"), [(shifted, 8), (residues, 5), (from_above, 5), (sums, 2), (late, 2), (beyond, 10)]
)
def test_each_form_agrees_with_direct_iteration(form, count):
    seen = Counter()
    for seed in range(count):
        rng = random.Random(seed)
        lines, f, start = form(rng)
        claims = [random_claim(rng, f, start) for _ in range(0 if form is late else 2)]
        text, numbers = "\n".join([*lines, *(claim for claim, _ in claims)]), range(start, start + STOP)
        wanted, values = [f(n) for n in numbers], Values(parser.reading(text).program)
        assert [values.value("f", n) for n in numbers] == wanted, text
        assert [row.value for row in evaluated(text, numbers).values()] == wanted, text
        result = solved(text)
        assert result.certificate is not None, (text, result.notes)
        assert bool(result.certificate.whole.links) == (form is not beyond), text
        assert [result.certificate.value(n, "f") for n in numbers] == wanted, text
        if form is late:
            assert_answers(result.answers, {}, f, numbers)
        elif form is not beyond:
            assert parser.parse(result.translation) == result.certificate.system, text
        for claim, (_, holds) in zip(result.claims, claims, strict=True):
            failure, example = next((n for n in holds if not holds[n]), None), claim.counterexample
            assert claim.verdict != "proved" or (failure is None and claim.checked), text
            if failure is not None or (example and example["n"] in holds):
                assert (claim.verdict, example["n"], example["least"]) == ("refuted", failure, True), text
            seen[claim.verdict] += 1
    assert form is late or (seen["refuted"] and (seen["proved"] or form is beyond)), seen


def assert_answers(answers, constants, f, numbers):
    """Reads the printed formulas back as a `.rec` file, with values for the constants."""
    lines = [line.replace(" with ", " and ") for line in answers if " >= " in line]
    first = int(re.search(r">= (-?\d+)", lines[0])[1])
    text = "\n".join(lines)
    for name, value in constants.items():
        text = re.sub(rf"(?<![a-z]){re.escape(name)}(?![a-z])", f"({value})", text)
    values = Values(parser.reading(text).program)
    assert [values.value("f", n) for n in numbers if n >= first] == [f(n) for n in numbers if n >= first], text


@pytest.mark.parametrize("seed", range(12))
def test_a_general_solution_holds_for_any_constants(seed):
    rng = random.Random(seed)
    r, s = (rng.choice([1, 1, 2, -1, 3, Fraction(1, 2)]) for _ in range(2))
    text, extra = rng.choice([("1", lambda n: 1), ("n", lambda n: n), ("floor(n/2)", lambda n: n // 2)])
    starts = rng.choice([[], ["f(0) = 4"], ["f(0) = b", "f(1) = 2b - d"], ["f(0) = b, f(1) = 7"]])
    lines = [*starts, f"f(n+2) = ({r + s})f(n+1) - ({r * s})f(n) + d*{text} + 2^n"]
    result = solved("\n".join(lines))
    assert result.verdict == "proved"
    for _ in range(3):
        given = {name: rng.randint(-9, 9) for name in ("b", "d", "f(0)", "f(1)")}
        b, d = given["b"], given["d"]
        first = {0: [given["f(0)"], given["f(1)"]], 8: [4, given["f(1)"]], 21: [b, 2 * b - d], 18: [b, 7]}
        values = first[len("".join(starts))]
        for n in range(30):
            values.append((r + s) * values[-1] - r * s * values[-2] + d * extra(n) + 2**n)
        assert_answers(result.answers, given, values.__getitem__, range(30))
