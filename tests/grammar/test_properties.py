"""Seeded random input: values survive normalizing, systems survive printing, and damage is reported cleanly."""

from fractions import Fraction

import pytest
from hypothesis import given, reject, settings
from hypothesis import strategies as st

from grammar import polynomial, source
from grammar.errors import Failure, PastLimit
from grammar.limits import MAX_DIGITS
from grammar.parser import parse
from grammar.printer import system_text
from grammar.system import BaseValue, Call, Comparison, Equation, Header, NeverHelps, Sum, System

NAMES = ["f", "A4", "A_{2,4}", "T_12", "g'", "game"]
names = st.sampled_from(NAMES)
small = st.integers(-9, 9)
large = st.integers(10 ** (MAX_DIGITS - 1), 10**MAX_DIGITS - 1)
rationals = st.builds(Fraction, small | large, st.integers(1, 6) | large).map(polynomial.simplest)
polynomials = st.lists(rationals, min_size=1, max_size=4).map(polynomial.make).filter(bool)
calls = st.dictionaries(st.tuples(names, st.integers(0, 9)), rationals, max_size=3).map(
    lambda found: tuple(Call(function, shift, c) for (function, shift), c in sorted(found.items()))
)
bases = st.sampled_from([1, -1, 2, -3, Fraction(1, 2), Fraction(-2, 3)])
forcings = st.dictionaries(bases, polynomials, max_size=3).map(lambda found: tuple(sorted(found.items())))
expressions = st.lists(st.builds(Sum, calls, forcings), min_size=1, max_size=3, unique=True).map(tuple)
guards = st.none() | small
asks = st.none() | st.lists(st.sampled_from(["0", "1", "12", "a"]), min_size=1, max_size=3).map(tuple)
labels = st.none() | st.sampled_from(["MM.2.0.1", "case #2", "né \u2013 50%", "for"])
equations = st.builds(Equation, names, expressions, guards, labels, asks)
comparisons = st.builds(Comparison, expressions, st.sampled_from(["==", "<=", ">="]), expressions, guards)
systems = st.builds(
    System,
    st.tuples(*(st.builds(BaseValue, st.just(name), small, rationals) for name in NAMES)),
    st.lists(equations, min_size=1, max_size=3, unique_by=lambda equation: equation.label).map(tuple),
    st.lists(comparisons | st.just(NeverHelps()), max_size=2).map(tuple),
    st.sampled_from([None, Header("ab", 3, "worst")]),
    st.sampled_from([(), (("A4", "(0,0) | (0,*[n-1])"),)]),
    st.sampled_from(["n", "k", "a", "size"]),
)


@settings(max_examples=60)
@given(systems)
def test_printing_and_parsing_round_trip(system):
    assert parse(system_text(system)) == system


# Expressions as pairs of a text and its value at N, computed directly, where f(x) is `stand_in(x)`.
N = 7


def stand_in(x):
    return Fraction((-5) ** x, 11)


def combined(shape, operation, *operands):
    return st.tuples(*operands).map(
        lambda pairs: (shape.format(*(text for text, _ in pairs)), operation(*(value for _, value in pairs)))
    )


counts = st.integers(1, 4).map(lambda k: (str(k), Fraction(k)))
forcing_terms = st.recursive(
    counts
    | st.sampled_from([("n", Fraction(N)), ("(-1)^n", Fraction(-1) ** N), ("2^(1-n)", Fraction(2) ** (1 - N))]),
    lambda inner: (
        combined("{} + {}", lambda a, b: a + b, inner, inner)
        | combined("({})({} + 0)", lambda a, b: a * b, inner, inner)
        | combined("-({})^{}", lambda a, k: -(a**k), inner, counts)
        | combined("n({} + 0)/{}", lambda a, k: N * a / k, inner, counts)
    ),
    max_leaves=4,
)
linear_terms = st.recursive(
    forcing_terms | combined("f(n-{})", lambda k: stand_in(N - int(k)), counts),
    lambda inner: (
        combined("{} - ({})*{}", lambda a, b, k: a - b * k, inner, inner, counts)
        | combined(r"\frac{{{}}}{{-{}}}", lambda a, k: -a / k, inner, counts)
    ),
    max_leaves=4,
)
right_sides = st.recursive(
    linear_terms,
    lambda inner: (
        combined("{} + {}", lambda a, b: a + b, inner, inner)
        | combined("{}max({}, {})", lambda k, a, b: k * max(a, b), counts, inner, inner)
    ),
    max_leaves=5,
)
minima = right_sides | combined(
    "{} + min({}, {}) + {}", lambda a, b, c, d: a + min(b, c) + d, linear_terms, right_sides, right_sides, counts
)


def evaluate(branch):
    called = sum(call.coefficient * stand_in(N - call.shift) for call in branch.calls)
    return called + sum(polynomial.value(factor, N) * base**N for base, factor in branch.forcing)


@settings(max_examples=150)
@given(minima)
@pytest.mark.slow
def test_normalizing_keeps_the_value(pair):
    text, value = pair
    try:
        system = parse(f"f(n) = {text}")
    except PastLimit:
        reject()
    assert min(max(map(evaluate, equation.right)) for equation in system.equations) == value


SEED = r"""game mm pegs 2 objective worst
pattern f = (0,*[n-1])
f(0) = 1/2
[a.1] f(n) = 1 + max(f(n-1), 2(n-1)^2)  for n >= 2  ask (0,a)
$f(n) = \frac{1}{2}f(n-2) + (-1)^{n} \tag{b}$ # why
claim f(n) <= 2^n - n²
claim additional never helps
""".encode()
PIECES = [*"()[]{}^*/+-=<>,.#%$&\\_0n9 \n", "", "max(", "min(", "for", "ask", "claim", r"\text{", "⁽", "₁", "^99"]
edits = st.tuples(
    st.integers(0, len(SEED)), st.integers(0, 3), st.sampled_from(PIECES).map(str.encode) | st.binary(max_size=2)
)


@settings(max_examples=500)
@given(st.lists(edits, min_size=1, max_size=3))
def test_damaged_input_is_read_or_refused_with_a_place(changes):
    data = SEED
    for at, length, piece in changes:
        data = data[:at] + piece + data[at + length :]
    text = source.decode(data)
    try:
        system = parse(text)
    except Failure as error:
        assert error.place.source in text
        assert 1 <= error.place.column <= len(error.place.source) + 1
        assert str(error).startswith(f"<text>:{error.place.line}:")
    else:
        assert parse(system_text(system)) == system
