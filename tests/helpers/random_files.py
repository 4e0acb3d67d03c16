"""Seeded `.rec` files in every dialect, and small edits of them."""

import random
import re

CALLS = ["f({})", "f[{}]", "f_{{{}}}"]
FORCINGS = [
    *("1", "3", "n", "2n", "n^2", "n(n-1)/2", "(n+1)^2", "2^n", "(-1)^n", "2^(n-1)", "0.5n", "n²", "3·n", "n!"),
    *("floor(n/2)", "⌈n/3⌉", "(n mod 3)", "n//2", "abs(n-4)", "binomial(n, 2)", "min(n, 5)", "max(n, 3)", "c*n"),
    *(r"\frac{n}{2}", r"\frac12 n", r"2^{n+1}", r"\lfloor n/2 \rfloor", r"\binom{n}{2}", "1/(n+1)", "c"),
    *(r"\sum_{k=1}^{n} k", "sum(k^2, k = 0..n)", "sum(k, k, 1, n)", r"\max_{0 \le k \le n} k(n-k)"),
]
BOUNDS = [
    *("", "", " for n >= 2", " if n > 1", ", n ≥ 2", " (n > 1)", r" \quad n \ge 2", " for all n > 1", "   n >= 2"),
    *(" for n = 2, 3, ...", " when 1 < n", r" \text{ for } n \geq 2", " for every integer n >= 2"),
]
HALVES = [
    *(("n is even", "n is odd"), ("n even", "odd n"), ("n mod 2 = 0", "n % 2 != 0"), ("n = 2k", "n = 2k + 1")),
    *(("n ≡ 0 (mod 3)", "n ≡ 1, 2 (mod 3)"), ("3 | n", "n mod 3 > 0"), ("n is divisible by 4", "n mod 4 != 0")),
    *(("n < 7", "n >= 7"), ("2 <= n <= 5", "n > 5"), ("n = 2 or n = 3", "n > 3")),
]
SEPARATORS = ["\n", "\n", "\n", ", ", "; ", r" \quad ", " and ", r" \\ ", "$ "]


def random_file(seed):
    chance = random.Random(seed)
    call = chance.choice(CALLS).format

    def right(n="n"):
        first, second = call(f"{n}-1"), call(f"{n}-2")
        calls = [first, f"2{first}", f"{first} + {second}", f"3*{first} - 2*{second}", f"max({first}, {second})"]
        calls += [f"n*{first}", f"min({first} + 1, {second})", f"({first} + {second})/2"]
        return chance.choice(calls) + chance.choice([" + ", " - ", "+"]) + chance.choice(FORCINGS)

    left, (yes, no) = call("n"), chance.choice(HALVES)
    equations = chance.choice(
        [
            *[f"{left} = {right()}{chance.choice(BOUNDS)}"] * 4,
            f"[step] {left} = {right()} for n >= 2 ask (0,a)",
            f"{left} = {right()} if {yes}\n{left} = {right()} if {no}",
            f"{left} = {right()}, {yes}\n{left} = {right()} otherwise",
            f"{left} = {right()} if {yes} else {right()}",
            f"{left} = \\begin{{cases}} {right()} & {yes} \\\\\n {right()} & \\text{{otherwise}} \\end{{cases}}",
            f"for n >= 2: {left} = {right()}",
            f"{call('n+2')} = {call('n+1')} + {call('n')} + {chance.choice(FORCINGS)}",
            f"(n+1)*{left} - {call('n-1')} = {chance.choice(FORCINGS)}",
            f"{call('2n')} = {call('n')} + 1, {call('2n+1')} = {call('2n')} + n",
        ]
    )
    starts = [f"{call(n)} = {chance.choice(['0', '1', '2', '-3', '1/2'])}" for n in (0, 1)]
    relation, guard = (
        chance.choice(["<=", ">=", "==", "<", "≤", r"\le"]),
        chance.choice(["", " for n >= 3", ", n odd"]),
    )
    claim = f"claim {left} {relation} {chance.choice(FORCINGS)}{guard}"
    lines = [chance.choice(SEPARATORS).join(starts), equations, *["c = 2"] * chance.randrange(2)]
    return "\n".join([*lines, *[claim] * chance.randrange(2)]) + "\n"


# None of these is on the manual's list of skipped text.
INSERTED = [
    *("prime", "not", "except", "only", "is", "a", "of", "by", "number", "x", "n", "k", "7", "even", "odd", "and"),
    *("or", "if", "for", "else", "then", "where", "in", "mod", "claim", "min", "log", "...", "-", "*", "/", "^"),
    *("=", "<", "!", "%", "|", ":", "(", ")", "[", "]", "{", "}", "'", "_", "?", "@", "≡", "(3)", "f(2)"),
]
_BOUNDARY = re.compile(r"\\(?:begin|end)\{\w+\}|\\text\{|\\[a-z]+|\\\\|\[step\]|[\w.]+(?:_\{)?|[<>=!:/]+|\S")


def with_one_more(text, chance):
    """The text with a word or a symbol after one of its tokens, and what that is."""
    at, word = chance.choice([match.end() for match in _BOUNDARY.finditer(text)]), chance.choice(INSERTED)
    return f"{text[:at]} {word} {text[at:]}", word
