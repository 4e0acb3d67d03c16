"""Recurrences as people post them have the values that a loop in Python gives."""

from fractions import Fraction
from functools import cache
from math import comb, factorial, isqrt

import pytest

from grammar import parser
from prover.exact.values import Values
from prover.translation.route import Route


def recursive(rule):
    f = cache(lambda n: rule(f, n))
    return f


FIBONACCI = recursive(lambda f, n: n if n < 2 else f(n - 1) + f(n - 2))
TOWERS = recursive(lambda f, n: 2**n - 1)
PARITY = recursive(lambda f, n: 1 if n == 0 else 2 * f(n - 1) if n % 2 == 0 else f(n - 1) + n)
THIRDS = recursive(lambda f, n: 0 if n == 0 else f(n - 1) + (5 if n % 3 == 0 else 1))
FLOORS = recursive(lambda f, n: 0 if n == 0 else f(n - 1) + n // 3)
HISTORY = recursive(lambda f, n: 1 if n == 0 else n + sum(map(f, range(n))))
SPLIT = recursive(lambda f, n: 0 if n == 0 else 1 + min(max(k - 1, f(n - k)) for k in range(1, n + 1)))
HALVING = recursive(lambda f, n: 0 if n < 2 else f(n // 2) + f(-(-n // 2)) + n - 1)
STERN = recursive(lambda f, n: n if n < 2 else f(n // 2) + n % 2 * f(n // 2 + n % 2))

# Each of these has a plain system, as it stands or by translation.
CHECKED = {
    FIBONACCI: [
        "F_0 = 0, F_1 = 1, F_n = F_{n-1} + F_{n-2}",
        "F_{n+2} = F_{n+1} + F_n with F_0 = 0 and F_1 = 1.",
        r"$F_0=0$, $F_1=1$ and $F_{n}=F_{n-1}+F_{n-2}$ for all $n\ge2$.",
        r"$$F_0 = 0, \quad F_1 = 1, \qquad F_{n+1} = F_n + F_{n-1} \quad (n \geq 1)$$",
        r"F_0 = 0 \quad F_1 = 1 \quad F_n = F_{n-1} + F_{n-2} \quad n > 1",
        r"F_0 = 0 \\ F_1 = 1 \\ F_n = F_{n-1} + F_{n-2}, n = 2, 3, \dots",
        "F_(n) = F_(n-1) + F_(n-2); F_(0) = 0; F_(1) = 1",
        "F₀ = 0, F₁ = 1, Fₙ = Fₙ₋₁ + Fₙ₋₂",
        "f[0] = 0; f[1] = 1; f[n_] := f[n] = f[n - 1] + f[n - 2]",
        "f[0]:0$ f[1]:1$ f[n]:=f[n-1]+f[n-2]$",
        "RSolve[{a[n + 2] == a[n + 1] + a[n], a[0] == 0, a[1] == 1}, a[n], n]",
        "rsolve(y(n+2) - y(n+1) - y(n), y(n), {y(0): 0, y(1): 1})",
        "rsolve(Eq(y(n+2), y(n+1) + y(n)), y(n), {y(0): 0, y(1): 1})",
        "solve_rec(a[n] = a[n-1] + a[n-2], a[n], a[0] = 0, a[1] = 1);",
        "rsolve({f(n) = f(n-1) + f(n-2), f(0) = 0, f(1) = 1}, f(n));",
        "y(0) = 0, y(1) = 1\n0 = y(n+2) - y(n+1) - y(n)",
        "y(0) = 0, y(1) = 1\ny(n+1) - y(n) = y(n-1)",
        "y(0) = 0, y(1) = 1\ny(n-1) + y(n-2) = y(n)",
        "y(0) = 0, y(1) = 1\ny(n) = y(n+2) - y(n+1)",
        "y(0) = 0, y(1) = 1\n3(y(n) - y(n-2))/2 = 1.5y(n-1)",
        "f(n) = n for n < 2\nf(n) = f(n-1) + f(n-2) otherwise",
        "f(n) = n if n = 0 or n = 1\nf(n) = f(n-1) + f(n-2) if n > 1",
        "f(n) = n, n = 0, 1\nf(n) = f(n-1) + f(n-2), n ≥ 2",
        "f(n) = n when 0 <= n <= 1\nf(n) = f(n-1) + f(n-2) when 1 < n",
        "f(n) = 0 if n == 0; f(n) = 1 if n == 1; f(n) = f(n-1) + f(n-2), otherwise",
        "For n >= 2: f(n) = f(n-1) + f(n-2)\nif n <= 1 then f(n) = n",
        "f(0) = 0, f(1) = 1, and for every integer n >= 2, f(n) = f(n-1) + f(n-2)",
        r"F(n) = \begin{cases} 0 & n = 0 \\ 1 & n = 1 \\ F(n-1) + F(n-2) & n > 1 \end{cases}",
        "$$\nF_n =\n\\begin{cases}\n  n, & \\text{if } n \\le 1, \\\\[2pt] % small\n"
        "  F_{n-1} + F_{n-2}, & \\text{otherwise.}\n\\end{cases}\n$$",
        r"F(n)=\left\{\begin{array}{ll} n & \mbox{if $n<2$}\\ F(n-1)+F(n-2) & \mbox{else}\end{array}\right.",
        r"\begin{cases} F_0 = 0 \\ F_1 = 1 \\ F_{n+2} = F_{n+1} + F_n & \forall n \in \mathbb{N} \end{cases}",
        "f(x) = x if x <= 1 else f(x-1) + f(x-2)",
        "f[n] := if n = 0 then 0 else if n = 1 then 1 else f[n-1] + f[n-2];",
        "f(n) = { n if n in {0, 1}; f(n-1) + f(n-2) if n > 1 }",
        r"f(0) = 0, f(1) = 1, f(n) = f(n-1) + f(n-2), n \geq 2, n \in \mathbb{Z}",
        "a(0) = 0, b(0) = 1\na(n+1) = b(n), b(n+1) = a(n) + b(n)",
        "f(0) = 0, f(1) = f(0) + 1\nf(n) = sum(f(n-k), k = 1..2)",
        "f(0) = 0, f(1) = 1\nf(n) = 1 + \\sum_{k=0}^{n-2} f(k)",
    ],
    TOWERS: [
        "h_0 = 0, h_n = 2h_{n-1} + 1",
        "h_0 = 0, h_{k+1} = 2h_k + 1, k ≥ 0",
        "h_{n+1} = 1 + 2h_n (n >= 0), h_0 = 0",
        "h [0] = 0, h\\left[n\\right] = 2[h(n-1) + 1] - 1",
        "T(0) = 0\nT(n) - 2T(n-1) = 1 (n > 0)",
        "T(n) = 2T(n-1) + 1 where T(0) = 0",
        "T(n) = 0 for n <= 0\nT(n) = 2T(n-1) + 1",
        "T(n) = 2T(n-1) + 1 if n > 0\nT(n) = 0 otherwise",
        "T(0) = 0\nT(n) = 2T(n-1) + 1 for n != 0",
        "r = 2, d = 1\nx(0) = 0\nx(n) = r*x(n-1) + d",
        "x(0) = 0\nx(n) = r(x(n-1) + 1/2), r = 2",
        "x_0 = 0; x_n = rx_{n-1} + c_1; r = 2; c_1 = 1",
        "E(0) = 0\nE(n) = E(n)/2 + E(n-1) + 1/2",
        r"T(0) = 0, \frac12 T(n) = T(n-1) + \frac{1}{2}",
        "T(0) = 0, T(n-1) = 2T(n-2) + 1",
        r"T(n) = \sum_{k=0}^{n-1} 2^k",
    ],
    PARITY: [
        "a(0) = 1\na(n) = 2a(n-1) if n is even\na(n) = a(n-1) + n if n is odd",
        "a(0) = 1\na(n) = 2a(n-1), n even\na(n) = a(n-1) + n, n odd",
        "a(0) = 1\na(n) = 2a(n-1) for even n > 0\na(n) = a(n-1) + n for odd n",
        "a(0) = 1\na(n) = 2a(n-1) (n even)\na(n) = a(n-1) + n (n odd)",
        "a(0) = 1\nfor $n$ even: $a(n) = 2a(n-1)$\nfor $n$ odd: $a(n) = a(n-1) + n$",
        "a(0) = 1\na(n) = 2a(n-1) if n % 2 == 0\na(n) = a(n-1) + n if n % 2 != 0",
        "a(0) = 1\na(n) = 2a(n-1) if mod(n, 2) = 0\na(n) = a(n-1) + n otherwise",
        "a(0) = 1\na(n) = 2a(n-1) if n = 2k\na(n) = a(n-1) + 2k + 1 if n = 2k + 1, k >= 0",
        "a(0) = 1, a(2n) = 2a(2n-1), a(2n+1) = a(2n) + 2n + 1",
        "a_0 = 1, a_{2k} = 2a_{2k-1}, a_{2k-1} = a_{2k-2} + 2k - 1",
        "a(0) = 1\na(2k+2) = 2a(2k+1)\na(n) = a(n-1) + n for n = 1, 3, 5, ...",
        "a(0) = 1\na(n) = (3 + (-1)^n)/2*a(n-1) + n*(n mod 2)",
        r"a_n = \begin{cases} 1 & n=0 \\ 2a_{n-1} & n \text{ even} \\ a_{n-1}+n & \text{$n$ is odd} \end{cases}",
        r"a_0 = 1, a_{n+1} = \begin{cases} 2a_n & (n \text{ odd}) \\ a_n+n+1 & (n \text{ even}) \end{cases}",
    ],
    THIRDS: [
        "f(0) = 0\nf(n) = f(n-1) + 5 if n mod 3 = 0\nf(n) = f(n-1) + 1 if n mod 3 = 1 or n mod 3 = 2",
        "f(0) = 0\nf(n) = f(n-1) + 5 if 3 | n\nf(n) = f(n-1) + 1 if n ≡ 1, 2 (mod 3)",
        "f(0) = 0\nf(n) = f(n-1) + 5 if n is divisible by 3\nf(n) = f(n-1) + 1 otherwise",
        "f(0) = 0\nf(n) = f(n-1) + 5 if n is a multiple of 3 and n > 0\nf(n) = f(n-1) + 1 if n mod 3 ≠ 0",
        "f(0) = 0\n$f(n) = f(n-1) + 5, n \\equiv 0 \\pmod{3}$\n$f(n) = f(n-1) + 1, n \\not\\equiv 0 \\pmod 3$",
        "f(0) = 0\nf(n) = f(n-1) + 5 if n = 0 mod 3\nf(n) = f(n-1) + 1 if n \\bmod 3 > 0",
        "f(n) = n + 4floor(n/3)",
    ],
    FLOORS: [
        r"f(0) = 0, f(n) = f(n-1) + \left\lfloor \frac{n}{3} \right\rfloor",
        "f(0) = 0, f(n) = f(n-1) + ⌊n/3⌋",
        "f(0) = 0, f(n) = f(n-1) + ⌈(n-2)/3⌉",
        "f(0) = 0, f(n) = f(n-1) + n//3",
        "f(0) = 0, f(n) = f(n-1) + (n - n%3)/3",
        "f[0] == 0, f[n] == f[n-1] + Ceiling[(n-2)/3]",
        "f(0) = 0, f(n+1) = f(n) + (n + 1 - ((n+1) mod 3))/3",
        "f(n) = floor(n(n-1)/6)",
    ],
    HISTORY: [
        r"T(0) = 1, T(n) = n + \sum_{i=0}^{n-1} T(i)",
        r"T(0) = 1, T(n) = \sum\limits_{i=1}^n T(n-i) + n",
        r"T(0) = 1, T(n) = \sum_{i=1}^{n} (T(i-1) + 1)",
        r"T_0 = 1, T_{n+1} = n + 1 + \sum_{0 \le j \le n} T_j",
        "T(0) = 1, T(n) = n + Sum_{k=0..n-1} T(k)",
        "T(0) = 1, T(n) = n + ∑_{k=0}^{n-1} 2T(k)/2",
        "T(0) = 1, T(n) = n + Σ_{k=0}^{n-1} T(k)",
        "T[0]: 1$ T[n] := n + sum(T[k], k, 0, n-1)$",
        "T[0] = 1; T[n] = n + Sum[T[k], {k, 0, n-1}]",
        "T(0) = 1, T(n) = n + Sum(T(k), (k, 0, n-1))",
        "T(0) = 1, T(n) = n + add(T(k), k = 0..n-1)",
        "T(0) = 1, T(n) = n + sum(T(k) for k in 0..n-1)",
        r"T_0 = 1, T_n = T_0 + T_1 + \cdots + T_{n-1} + n",
        "T(0) = 1, T(n) = n + T(n-1) + T(n-2) + ... + T(1) + T(0)",
    ],
    (lambda n: 2 ** (n // 2)): ["f(n) = 2^floor(n/2)", "f(0) = 1, f(2n) = 2^n, f(2n+1) = f(2n)"],
    (lambda n: comb(n + 1, 3)): [r"f(0) = 0, f(n) = f(n-1) + \binom{n}{2}", "f(n) = binomial(n+1, 3)"],
    (lambda n: abs(n - 4) - min(n, 2)): ["f(n) = abs(n-4) - min(n, 2)", "f(n) = -min(4-n, n-4) + max(-n, -2)"],
    (lambda n: -(-n // 3)): [r"c(0) = 0, c(n) = 1 + \min \begin{cases} c(n-1) \\ c(n-2) \\ c(n-3) \end{cases}"],
    (lambda n: Fraction(501, 8) * n): ["f(0) = 0, f(n) = f(n-1) + 62.625"],
}
EVALUATED = {
    factorial: [
        "f(0) = 1, f(n) = n*f(n-1)",
        "f(0) = 1, f(n) = nf(n-1)",
        "a_0 = 1, a_{n+1} = (n+1)a_n",
        "a_0 = 1, a_n = na_{n-1}",
        "a_0 = 1, a_{n+1} = a_n(n+1)",
        "a(0) = 1, a(n)/n = a(n-1)",
        "a(0) = 1, a(n+1)/a(n) = n + 1",
        "f(n) = n!",
        r"f(n) = \prod_{k=1}^{n} k",
    ],
    (lambda n: comb(2 * n, n) // (n + 1)): [
        r"C_0 = 1, C_{n+1} = \sum_{i=0}^{n} C_i C_{n-i}",
        r"C_0 = 1, C_{n+1} = \sum_{i=0}^{n} C_iC_{n-i}",
        "C(0) = 1, (n+2)C(n+1) - (4n+2)C(n) = 0",
        r"C_0 = 1, C_n = \frac{2(2n-1)}{n+1} C_{n-1}",
        r"f(n) = \binom{2n}{n}/(n+1)",
    ],
    SPLIT: [
        r"f(0) = 0, f(n) = 1 + \min_{k=1}^{n} \max\{k-1, f(n-k)\}",
        r"f(0) = 0, f(n) = \min_{0 < k < n+1} \{ 1 + \max(k-1, f(n-k)) \}",
        r"f(0) = 0, f(n) = \min_{0 < k \le n} \left[ 1 + \max(k-1, f(n-k)) \right]",
        r"f(0) = 0, f(n) = 1 + \min\{ \max(k-1, f(n-k)) : 1 \le k \le n \}",
        r"f(0) = 0, f(n) = 1 + \min\{ \max(k-1, f(n-k)) \mid k = 1, \ldots, n \}",
        r"f(0) = 0, f(n) = 1 + \min_{k \in \{1, \ldots, n\}} \max(k-1, f(n-k))",
        "f(0) = 0, f(n) = 1 + min_{k=1..n} max(k-1, f(n-k))",
        "f(0) = 0, f(n) = 1 + min(max(k-1, f(n-k)) for k in 1..n)",
        "f(0) = 0, f(n) = 1 + min(max(k-1, f(n-k)) for k in range(1, n+1))",
    ],
    HALVING: [
        r"T(0) = T(1) = 0, T(n) = T(\lfloor n/2 \rfloor) + T(\lceil n/2 \rceil) + n - 1",
        "T(n) = 0 for n <= 1\nT(n) = T(n//2) + T(n - n//2) + n - 1 for n > 1",
        r"T(0) = 0, T(n) = n\lceil \log_2 n \rceil - 2^{\lceil \lg n \rceil} + 1",
        r"T_0 = T_1 = 0, T_n = T_{\lfloor n/2 \rfloor} + T_{\lceil n/2 \rceil} + n - 1",
    ],
    STERN: [
        "a(0) = 0, a(1) = 1, a(2*n) = a(n), a(2*n+1) = a(n) + a(n+1).",
        "a(0) = 0, a(1) = 1\na(n) = a(n/2) if n is even\na(n) = a((n-1)/2) + a((n+1)/2) if n is odd",
    ],
    isqrt: [r"f(n) = \lfloor \sqrt{n} \rfloor"],
    (lambda n: 91): ["M(n) = n - 10 if n > 100\nM(n) = M(M(n+11)) if n <= 100"],
    (lambda n: 20 - n): ["f(20) = 0\nf(n) = f(n+1) + 1 for n < 20\nf(n) = 0 for n > 20"],
    (lambda n: 2**2**n): ["a_0 = 2, a_{n+1} = a_n^2"],
}
CASES = [(text, f, kind is CHECKED) for kind in (CHECKED, EVALUATED) for f, texts in kind.items() for text in texts]


@pytest.mark.parametrize(("text", "function", "checked"), CASES, ids=[case[0] for case in CASES])
def test_spelling(text, function, checked):
    route = Route(parser.reading(text))
    name, values = next(iter(route.functions)), Values(route.program)
    assert [values.value(name, n) for n in range(12)] == [function(n) for n in range(12)]
    assert not route.program.constants
    assert route.target is not None or not checked, route.reason
