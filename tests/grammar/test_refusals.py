"""What has two readings, or stays outside, is refused by its name. Each hint, followed, gives an answer."""

import pytest

from grammar import limits, parser
from grammar.errors import BadInput, PastLimit
from prover.exact.values import Values
from prover.translation.route import Route


def first_values(text):
    route = Route(parser.reading(text))
    values = Values(route.parts.program)
    name = route.parts.program.rules[0].function
    return [values.value(name, values.start(name) + i) for i in range(8)]


# After `f(0) = 1`: a statement with ▸ at the place of its error, a part of the message, and where the advice leads.
HINTS = [
    ("f(n) = 1▸/2n", "write (a/b)c or a/(bc)", ["f(n) = (1/2)n", "f(n) = 1/(2n)"]),
    ("f(n) = 2^2▸n", "write a^(bc) or a^b*c", ["f(n) = 2^(2n)", "f(n) = 2^2*n"]),
    ("f(n) = 2^3▸^2", "add brackets", ["f(n) = 2^(3^2)", "f(n) = (2^3)^2"]),
    ("f(n) = ▸1.500", "write 1500 or 3/2", ["f(n) = 1500", "f(n) = 3/2"]),
    ("f(n) = n ▸(3)", "delete it, or write * before it", ["f(n) = n", "f(n) = n*(3)"]),
    (r"f(n) = 2▸\frac{1}{2}", "write + or *", [r"f(n) = 2 + \frac{1}{2}", r"f(n) = 2*\frac{1}{2}"]),
    ("f(n) = max(n, 1▸,000)", "without commas", ["f(n) = max(n, 1000)"]),
    ("f_n = 2▸f_n-1", "write f_{n-1} or f_n - 1", ["f_n = 2f_{n-1}", "f_{n+1} = 2f_n - 1"]),
    ("▸f_n+1 = 2f_n", "write f_{n+1} or f_n + 1", ["f_{n+1} = 2f_n"]),
    ("f(n) = 2▸fn-1", "as in f(n)", ["f(n) = 2f(n-1)"]),
    ("fn = 2▸fn-1", "as in f(n)", ["f(n) = 2f(n-1)"]),
    ("▸g = 2f(n)", "as in g(n) = ...", ["f(n) = n\ng(n) = 2f(n)"]),
    ("f(n) = f(n-1) + ▸cn", "write c*n", ["f(n) = f(n-1) + c*n"]),
    ("f(n) = ▸rf(n-1)", "write r*f", ["f(n) = r*f(n-1), r = 2"]),
    ("▸f(n) = 2f(n/2) + n", "write f(floor(n/2)) or f(ceil(n/2))", ["f(n) = 2f(floor(n/2)) + n"]),
    ("f(n) = f(n-1) + ▸n mod 2", "(a + b) mod c or", ["f(n) = (f(n-1) + n) mod 2", "f(n) = f(n-1) + (n mod 2)"]),
    ("f(n) = n ▸mod 2n", "(a mod b)c or a mod (bc)", ["f(n) = (n mod 2)n", "f(n) = n mod (2n)"]),
    ("f(n) = ▸[n/2]", "write (n/2) or floor(n/2)", ["f(n) = (n/2)", "f(n) = floor(n/2)"]),
    ("f(n) = ▸[f(n-1)/2] + 1", "may be a label or a floor", ["f(n) = floor(f(n-1)/2) + 1"]),
    ("f(n) = 2 ▸[step]", "put a label first", ["[step] f(n) = 2"]),
    ("f(n) = 1▸e-3", "write *10^3 or its like, or *e", ["f(n) = 1*10^-3", "f(n) = 1*e-3"]),
    ("f(n) = 5 ▸dollars", "write # before it, or *", ["f(n) = 5 # dollars", "f(n) = 5*dollars"]),
    ("f(n) = 2f(n-1) ▸% it doubles", "start a comment with #", ["f(n) = 2f(n-1) # it doubles"]),
    ("f(n) = 2f(n-1) (▸mod 5)", "write mod(a, m)", ["f(n) = mod(2f(n-1), 5)"]),
    ("f(n) = 1 if ▸n = 1 or n > 1 and n < 99", "each case a line", ["f(n) = 1 if n = 1\nf(n) = 1 if n > 1"]),
    ("f(n) = n!▸!", "write (n!)!", ["f(n) = (n!)!"]),
    ("f(n) = f(n-1) + ▸O(n)", "such as 1 or c*n", ["f(n) = f(n-1) + 1", "f(n) = f(n-1) + c*n"]),
    (r"f(n) = f(n-1) + ▸\Theta(1)", "names no one function", ["f(n) = f(n-1) + 1"]),
    ("f(n) = f(n-1) + ▸log n", "as in floor(log2(n))", ["f(n) = f(n-1) + floor(log2(n))"]),
    ("f(n) = f(n-1) + ▸sqrt(n)", "as in floor(sqrt(n))", ["f(n) = f(n-1) + floor(sqrt(n))"]),
    (
        "f(n) = f(n-1)/(n + ▸r)",
        "and varies, and that is outside: give it a value, as in r = 2",
        ["f(n) = r*f(n-1)\nr = 2"],
    ),
    ("f(n) = f(n-1) + n^▸r", "as in r = 2", ["f(n) = f(n-1) + n^r\nr = 2"]),
    ("f(n) = f(n-▸k)", "a second variable is outside: give it a value", ["f(n) = f(n-k), f(1) = 1\nk = 2"]),
    ("f(n) = max(f(n-1), ▸c)", "as in c = 2", ["f(n) = max(f(n-1), c)\nc = 2"]),
    ("f(n) = f(n-1) + c\n▸claim f(n) >= 0", "as in c = 2", ["f(n) = f(n-1) + c\nclaim f(n) >= 0\nc = 2"]),
    ("f(n) = f(n-1) + c\n▸f(n) = n", "as in c = 2", ["f(n) = f(n-1) + c\nf(n) = n\nc = 2"]),
    ("▸f(n+1) - 2f(n)", "add = 0", ["f(n+1) - 2f(n) = 0"]),
    ("f(n) = n\n▸f(n) >= 0", "begin the statement with claim", ["f(n) = n\nclaim f(n) >= 0"]),
    ("f(n) = 1 + 2 + ▸... + n", "write sum(f(k), k = 0..n-1) or its like", ["f(n) = sum(k, k = 1..n)"]),
    ("f(n) = f(n-2) + f(n-4) + ▸... + f(0)", "write sum(", ["f(n) = sum(f(k), k = 0..n-1)"]),
    (r"f(n) = \sum_{▸k<n} f(k)", "0 <= k < n or k = 0..n-1", [r"f(n) = \sum_{0 <= k < n} f(k)"]),
    (r"f(n) = \sum_{k=0}^{n-1} f(k) + ▸k", "put brackets around", [r"f(n) = \sum_{k=0}^{n-1} (f(k) + k)"]),
    ("f(1) = 2 f(2) ▸= 3\nf(n) = n", "put a comma between", ["f(1) = 2, f(2) = 3\nf(n) = n"]),
    ("▸f(n) + g(n) = 1", "put one of them alone on the left", ["f(n) = 1 - g(n)\ng(n) = n"]),
    (
        "f(n) = n\n▸f(n) - f(n-1) = 1",
        "guards that exclude each other, or write min",
        ["f(n) = n for 0 < n < 5\nf(n) - f(n-1) = 1 for n >= 5", "f(n) = min(n, f(n-1) + 1)"],
    ),
    (
        r"f(n) = \begin{cases} 1 & n > 0 \\ 2 & n > 5 \end{cases}".replace("f(n)", "▸f(n)"),
        "exclude each other",
        [r"f(n) = \begin{cases} 1 & 0 < n \le 5 \\ 2 & n > 5 \end{cases}"],
    ),
    (
        r"f(n) = \begin{cases} 1 & n < 5 \\ 2 & n \ge 5 \end{cases} ▸+ n",
        "write this in each row",
        [r"f(n) = \begin{cases} 1 + n & n < 5 \\ 2 + n & n \ge 5 \end{cases}"],
    ),
    ("f(n) = 1\n▸for n > 0", "on the line of its equation", ["f(n) = 1 for n > 0"]),
    (
        "f(n) = 1 for ▸n^2 > 5",
        "as in n < 2 or n mod 3 = 1",
        ["f(n) = 1 for n < 2\nf(n) = 2", "f(n) = 1 for n mod 3 = 1\nf(n) = 2"],
    ),
    ("f(n) = min(1, n) ▸ask (0,a)", "give each branch of min a line", ["f(n) = 1 ask (0,a)\nf(n) = n ask (0,1)"]),
    ("f(n) = min(f(n-2), ▸inf)", "leave the value out", ["f(n) = min(f(n-2), f(n-1))"]),
    ("f(n) = n\n▸g(n) = g(floor(n/2))", "give it a base value", ["f(n) = n\ng(n) = g(floor(n/2)), g(0) = 1"]),
    (
        "f(n) = n//2\n▸claim f(n-1) >= 0 for n >= 0",
        "it can begin at n = 1",
        ["f(n) = n//2\nclaim f(n-1) >= 0 for n >= 1"],
    ),
    ("▸f(n/2) = 1", "of the form n, n+1 or 2n+1", ["f(n+1) = 1", "f(2n+1) = 1, f(2n) = 0"]),
    ("A_4(n) = ▸A4(n-1)", "did you mean A_4?", ["f(n) = 1\nA_4(n) = A_4(n-1)"]),
]
OUTSIDE = [
    ("▸T(n, k) = T(n-1, k)", "function of two variables"),
    ("▸a_{n,k} = 1", "function of two variables"),
    ("▸a_{n+1,k} = a_{n+1,k-1}", "function of two variables"),
    ("dp[i]▸[j] = dp[i-1][j]", "function of two variables"),
    ("f(n) = ▸sin(n)", "irrational"),
    ("▸f(n) = 2^(n/2)", "irrational"),
    ("f(n) = f(n-1) + ▸N", "one variable"),
    ("▸f(n)^2 = f(n-1)", "not linear in it"),
    ("▸f(n) = 2f(n) + 1", "no equation gives f(1) a value"),
    ("▸f(n) = max(f(n-1), f(n-2))", "max has no value, because one branch has none: it needs f(-1)"),
    ("▸f(n) = n*max(f(n-1), f(n-2))", "max has no value, because one branch has none: it needs f(-1)"),
    (r"▸f(n) = \max_{1 \le k \le 2n} f(n-k)", "one branch has none: it needs f(-1)"),
    (r"▸f(n) = \min_{1 \le k < n} f(k)", "the range of its min is empty"),
    ("▸f(n) = f(n-1)/(n-3)", "no equation gives f(3) a value: division by zero"),
    ("▸f(n) = f(n-1) if n is even", "no equation gives f(1) a value: no guard holds"),
    ("f(n) = n*g(n), ▸g(n) = f(n)", "a cycle: f(1) needs g(1) needs f(1)"),
    ("▸f(n) = 0 for n < 3\nf(n) = 1", "conflicting base values: f(0) is 0 here, but 1 on line 1"),
    ("f(n) = 1 for n > 5 for ▸n < 3", "no n meets this guard"),
    ("▸f(1) = n", "a base value must be a number"),
    ("f(n) = ▸h(n//2)", "unknown function h"),
    ("f(n) = \\begin{cases} 1 & n = 1 \\\\\n 2 ▸? & n > 1 \\end{cases}", "unexpected character '?'"),
    ("▸f(n) = \\begin{cases} 1 & n = 1", "has no \\end"),
    ("f(n) = f(n-1▸] + 1", "expected ')'"),
]


def cause_of(marked):
    text = f"f(0) = 1\n{marked.replace('▸', '')}"
    with pytest.raises(BadInput) as caught:
        first_values(text)
    *above, before = marked.partition("▸")[0].split("\n")
    assert (caught.value.place.line, caught.value.place.column) == (2 + len(above), len(before) + 1), caught.value
    return caught.value.cause


@pytest.mark.parametrize(("marked", "hint", "followed"), HINTS, ids=[row[0] for row in HINTS])
def test_advice_leads_somewhere(marked, hint, followed):
    assert hint in cause_of(marked)
    for text in followed:
        assert None not in first_values(f"f(0) = 1\n{text}")


@pytest.mark.parametrize(("marked", "name"), OUTSIDE, ids=[row[0] for row in OUTSIDE])
def test_what_stays_outside_is_refused_by_its_name(marked, name):
    assert name in cause_of(marked)


@pytest.mark.parametrize(
    ("text", "limit"),
    [
        ("f(n) = n" + " % 7" * 500, limits.MAX_DEPTH),
        ("f(n) = " + "".join(rf"\sum_{{{k}=1}}^{{60}} " for k in "abcde") + "n^a", limits.MAX_PARTS),
        ("f(n) = " + r"\sum_{k=1}^{n} " * 50 + "1", limits.MAX_NESTING),
        ("f(n) = " + " else ".join(f"{i} if n = {i}" for i in range(5000)), limits.MAX_SYMBOLS),
        ("f(n) = " + " else ".join(f"{i} if n = {i}" for i in range(361)), limits.MAX_PERIOD),
        ("f(0) = 0, f(n) = 1" + "\tn" * 101, limits.MAX_BLANKS),
        ("claim 0" + " <= n\tn" * 12 + " <= n", limits.MAX_READINGS),
        ("f(n) = 1 if n mod 361 = 0", limits.MAX_PERIOD),
        ("f(n) = " + " + ".join(f"c{i}" for i in range(limits.MAX_CONSTANTS + 1)), limits.MAX_CONSTANTS),
        ("f(n) = n//2\n" + "f(0) = 0\n" * limits.MAX_STATEMENTS, limits.MAX_STATEMENTS),
        ("f(n) = 1 for n < 10^7", limits.MAX_N),
        ("f(n+361) = f(n)", limits.MAX_SHIFT),
    ],
    ids=lambda value: str(value)[:30],
)
def test_limits(text, limit):
    with pytest.raises(PastLimit, match=f"limit of {limit:,}") as caught:
        Route(parser.reading(text))
    assert caught.value.place is not None
