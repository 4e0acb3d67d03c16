"""Puts numbers and formulas into plain text, and into the JSON that goes with it."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from grammar import polynomial
from grammar.formula import Formula
from grammar.polynomial import Rational
from pegproof.render.statement import Display, Statement

# What `show` says: as lines of text, and as JSON.
Summary = tuple[list[str], dict[str, Any]]

WIDTH = 100
MAX_LISTED = 30
# Python refuses to print a number of more than 4,300 digits.
MAX_VALUE_BITS = 14_000


def plural(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def enumeration(items: Sequence[str], conjunction: str = "and") -> str:
    """`a, b and c`."""
    *others, last = items
    return f"{', '.join(others)} {conjunction} {last}" if others else last


def residue_text(residue: int, period: int, variable: str = "n") -> str:
    return f"{variable} is {('even', 'odd')[residue]}" if period == 2 else f"{variable} mod {period} = {residue}"


def floor_form(formula: Formula) -> tuple[int, int, int] | None:
    """(a, period, c) if the formula is floor((n + a)/period) + c from its threshold on, with the a nearest to 0."""
    period = formula.period
    if period == 1 or len(formula.polynomials[0]) != 2:
        return None
    for a in range(-((period - 1) // 2), period // 2 + 1):
        c = polynomial.value(formula.polynomials[0], 0) - a // period
        lines = (
            polynomial.make([Fraction(a - (r + a) % period, period) + c, Fraction(1, period)])
            for r in range(period)
        )
        if isinstance(c, int) and tuple(lines) == formula.polynomials:
            return a, period, c
    return None


def cases(formula: Formula) -> list[tuple[str, str]]:
    """The formula from its threshold on: each expression, and its condition on n if there are several."""
    if (floor := floor_form(formula)) is not None:
        a, period, c = floor
        above = f"(n{a:+})" if a else "n"
        return [(f"floor({above}/{period})" + (f" {'+' if c > 0 else '-'} {abs(c)}" if c else ""), "")]
    conditions = [residue_text(r, formula.period) for r in range(formula.period)] if formula.period > 1 else [""]
    return list(zip(map(polynomial.text, formula.polynomials), conditions, strict=True))


def decimal(number: Rational, places: int = 4) -> str:
    """Rounded exactly, and a half away from zero. Every decimal in a text or a table comes from here."""
    units = int(abs(Fraction(number)) * 10**places + Fraction(1, 2))
    whole, rest = divmod(units, 10**places)
    return f"{'-' if number < 0 and units else ''}{whole}.{rest:0{places}}"


def case_lines(name: str, rows: Sequence[tuple[str, str]], relation: str = "=") -> list[str]:
    width = max(len(text) for text, _ in rows)
    return [f"  {name} {relation} " + (f"{text:{width}}  if {when}" if when else text) for text, when in rows]


def statement(blocks: Statement) -> list[str]:
    lines = []
    for block in blocks:
        lines += case_lines(block.left, block.cases, block.relation) if isinstance(block, Display) else [str(block)]
    return lines


def wrapped(items: list[str], indent: str = "  ") -> list[str]:
    lines: list[str] = []
    for item in items:
        if lines and len(lines[-1]) + len(item) + 2 <= WIDTH:
            lines[-1] += f" {item},"
        else:
            lines.append(f"{indent}{item},")
    return [*lines[:-1], lines[-1][:-1]] if lines else []


def formula_lines(name: str, formula: Formula) -> list[str]:
    """A function's cases from its threshold on, then its values before."""
    rows = [(text, f"n >= {formula.threshold}" + (when and f" and {when}")) for text, when in cases(formula)]
    values = [f"{name}({n}) = {formula(n)}" for n in range(formula.start, formula.threshold)]
    return case_lines(f"{name}(n)", rows) + wrapped(values)


def formula_text(formula: Formula) -> str:
    """The same on one line, with no name."""
    tail = ", ".join(f"{text} if {when}" if when else text for text, when in cases(formula))
    head = ", ".join(map(str, formula.table))
    numbers = f"{formula.start}..{formula.threshold - 1}" if len(formula.table) > 1 else formula.start
    return (
        f"{head} for n = {numbers}; " if head else ""
    ) + f"{tail}{',' * (' if ' in tail)} for n >= {formula.threshold}"


def formula_data(formula: Formula) -> dict[str, Any]:
    texts = list(map(polynomial.text, formula.polynomials))
    return {**formula.to_json(), "threshold": formula.threshold, "period": formula.period, "closed_form": texts}
