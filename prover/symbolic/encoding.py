"""A System as the JSON of a certificate and back, and sets of numbers in the shortest form that it can hold."""

from fractions import Fraction
from typing import Any

from checker.system.interface import Numbers
from grammar import polynomial
from grammar.formula import rational_json
from grammar.number_set import least_period
from grammar.polynomial import Rational
from grammar.system import (
    BaseValue,
    Call,
    Claim,
    Comparison,
    Equation,
    Expression,
    Header,
    NeverHelps,
    Sum,
    System,
)

# Below the checker's 1,000 digits.
MAX_WRITTEN_BITS = 3300


def writable(number: Rational) -> bool:
    return max(number.numerator.bit_length(), number.denominator.bit_length()) <= MAX_WRITTEN_BITS


def system_json(system: System, names: tuple[str, ...]) -> dict[str, Any]:
    rights: dict[Expression, int] = {}
    equations = [
        {
            "function": e.function,
            "right": rights.setdefault(e.right, len(rights)),
            "guard": e.guard,
            "label": e.label,
            "ask": None if e.ask is None else list(e.ask),
        }
        for e in system.equations
    ]
    header = system.header
    return {
        "variable": system.variable,
        "header": header and {"game": header.game, "pegs": header.pegs, "objective": header.objective},
        "patterns": [{"function": name, "text": text} for name, text in system.patterns],
        "functions": list(names),
        "base_values": [
            {"function": b.function, "n": b.n, "value": rational_json(b.value)} for b in system.base_values
        ],
        "rights": [_expression_json(right) for right in rights],
        "equations": equations,
        "claims": [_claim_json(claim) for claim in system.claims],
    }


def _claim_json(claim: Claim) -> str | dict[str, Any]:
    if isinstance(claim, NeverHelps):
        return "additional never helps"
    left, right = _expression_json(claim.left), _expression_json(claim.right)
    return {"left": left, "relation": claim.relation, "right": right, "guard": claim.guard}


def _expression_json(expression: Expression) -> list[dict[str, Any]]:
    return [
        {
            "calls": [[c.function, c.shift, rational_json(c.coefficient)] for c in branch.calls],
            "forcing": [[rational_json(base), list(map(rational_json, p))] for base, p in branch.forcing],
        }
        for branch in expression
    ]


def read_system(data: dict[str, Any]) -> System:
    """Reads a system whose shape the checker's reader has accepted."""
    rights = [_read_expression(right) for right in data["rights"]]
    return System(
        tuple(BaseValue(b["function"], b["n"], _number(b["value"])) for b in data["base_values"]),
        tuple(
            Equation(e["function"], rights[e["right"]], e["guard"], e["label"], _ask(e["ask"]))
            for e in data["equations"]
        ),
        tuple(
            Comparison(_read_expression(c["left"]), c["relation"], _read_expression(c["right"]), c["guard"])
            if isinstance(c, dict)
            else NeverHelps()
            for c in data["claims"]
        ),
        data["header"] and Header(**data["header"]),
        tuple((row["function"], row["text"]) for row in data["patterns"]),
        data["variable"],
    )


def _ask(colors: list[str] | None) -> tuple[str, ...] | None:
    return None if colors is None else tuple(colors)


def _number(value: int | str) -> Rational:
    return polynomial.simplest(Fraction(value)) if isinstance(value, str) else value


def _read_expression(data: list[dict[str, Any]]) -> Expression:
    return tuple(
        Sum(
            tuple(Call(name, shift, _number(c)) for name, shift, c in branch["calls"]),
            tuple((_number(base), polynomial.make(map(_number, p))) for base, p in branch["forcing"]),
        )
        for branch in data
    )


def restated(numbers: Numbers, period: int) -> Numbers:
    """The same set with a multiple of its period: each entry lies in its row's class, and none cancels the next."""
    rows = []
    for residue in range(period):
        row: list[int] = []
        for end in numbers[residue % len(numbers)]:
            n = end + (residue - end) % period
            if row and row[-1] == n:
                row.pop()
            else:
                row.append(n)
        rows.append(tuple(row))
    return tuple(rows)


def shortest(numbers: Numbers) -> Numbers:
    """The same set with the least period, among the divisors of its own, that its tail repeats with."""
    period = len(numbers)
    numbers = restated(numbers, period)
    ends = sorted(n for row in numbers for n in row)
    tail = [len(row) % 2 for row in numbers]
    least = least_period(tail)
    if least == period or len(ends) * period > 100_000:
        return numbers
    # Membership can change in a coarser class only within one period of an entry, or all along between two.
    rows: list[list[int]] = [[] for _ in range(least)]
    for n in sorted({end + i for end in ends for i in range(-period, period)}):
        if sum(end <= n for end in numbers[n % period]) % 2 != len(rows[n % least]) % 2:
            rows[n % least].append(n)
    coarse = tuple(map(tuple, rows))
    return coarse if restated(coarse, period) == numbers else numbers
