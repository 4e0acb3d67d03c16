"""Reads the guards of a statement as sets of n."""

from fractions import Fraction
from itertools import pairwise
from math import ceil, floor

from grammar import algebra, guards, multiplying, terms
from grammar.errors import BadInput, Failure, NotPlain
from grammar.guards import EVERYWHERE, Guard
from grammar.plain import position
from grammar.syntax import Node, column, is_a, parts_of
from grammar.term_reader import TermReader
from grammar.terms import N, Term
from prover.exact.values import COMPARE

_UNREADABLE = "a guard compares the variable, or its remainder, with a number, as in n < 2 or n mod 3 = 1"


def read(reader: TermReader, nodes: list[Node]) -> tuple[list[Guard], bool]:
    """The n where all the guards hold, and whether one of them is `otherwise`. `n = 2k` puts k in the scope."""
    found, otherwise = [EVERYWHERE], False
    for node in nodes:
        options: list[Guard] = []
        if len(nodes) > 1 and (word := next((part for part in parts_of(node) if is_a(part, "OR")), None)):
            raise reader.line.bad(
                "a guard with both `or` and `and` is ambiguous: give each case a line", column(word)
            )
        for condition in parts_of(node):
            try:
                if is_a(condition, "OTHERWISE"):
                    options, otherwise = [EVERYWHERE], True
                elif is_a(condition, "PARITY"):
                    options += guards.make(None, None, [condition == "even", condition == "odd"])
                elif is_a(condition, "chain"):
                    options += _chain(reader, condition)
            except Failure as error:
                error.place = error.place or reader.line.place(column(condition))
                raise
        found = guards.both(found, options)
        if not found:
            raise reader.line.bad(f"no {reader.variable} meets this guard", column(node))
    return found, otherwise


def _chain(reader: TermReader, chain: Node) -> list[Guard]:
    parts, modulus = parts_of(chain), None
    if is_a(parts[-2], "MODULO"):
        parts, modulus = parts[:-2], reader.term(parts[-1])
    count = sum(is_a(part, "relation") for part in parts)
    sides = [reader.term(part) for part in parts[: 2 * count : 2]]
    signs = [str(parts_of(part)[0]) for part in parts[1 : 2 * count : 2]]
    items = parts[2 * count :: 2]
    if len(items) > 1 and (count > 1 or signs[0] not in ("=", "in")):
        raise BadInput(_UNREADABLE)
    if any(is_a(item, "DOTS") for item in items):
        return _progression(reader, sides[0], items)
    options = []
    for item in items:
        found = [EVERYWHERE]
        for (left, right), sign in zip(pairwise([*sides, reader.term(item)]), signs, strict=True):
            difference = terms.subtract(left, right)
            if modulus is not None:
                difference = terms.make("mod", difference, modulus)
            found = guards.both(found, _compared(reader, difference, "==" if sign in ("=", "in") else sign, chain))
        options += found
    return options


def _progression(reader: TermReader, left: Term, items: list[Node]) -> list[Guard]:
    """`n = 1..9`, `n = 2, 3, ...` or `n = 1, 3, 5, ..., 99`."""
    dots = next(i for i, item in enumerate(items) if is_a(item, "DOTS"))
    written = [reader.term(item) for item in items[:dots] + items[dots + 1 :]]
    if left != N or not dots or len(items) > dots + 2 or any(item.kind != "number" for item in written):
        raise BadInput(_UNREADABLE)
    numbers = [
        position(item.value, "the bound of a guard", reader.line.place(column(items[0]))) for item in written
    ]
    steps = {b - a for a, b in pairwise(numbers[:dots])} or {1}
    if len(steps) > 1 or min(steps) < 1:
        raise BadInput("the numbers before the dots must rise in equal steps")
    step = guards.common_period(steps)
    high = numbers[-1] if len(numbers) > dots else None
    return guards.make(numbers[0], high, [(r - numbers[0]) % step == 0 for r in range(step)])


def _compared(reader: TermReader, difference: Term, sign: str, chain: Node) -> list[Guard]:
    """The n where `difference sign 0`."""
    if constants := {term for term in terms.walk(difference) if term.kind == "constant"}:
        return _multiples(reader, difference, sign, constants)
    if sign == "!=":
        return guards.outside(_compared(reader, difference, "==", chain))
    if not terms.holds(terms.tidy(difference), N) or terms.calls(difference):
        raise BadInput(_UNREADABLE)
    if (line := terms.line_of(difference)) is not None:
        slope, offset = line
        bound, place = Fraction(-offset, slope), reader.line.place(column(parts_of(chain)[-1]))
        position(floor(bound), "the bound of a guard", place)
        near = [n for n in range(floor(bound) - 1, ceil(bound) + 2) if COMPARE[sign](slope * n + offset, 0)]
        if not near:
            return []
        return [Guard(None if near[0] < floor(bound) else near[0], None if near[-1] > ceil(bound) else near[-1])]
    try:
        _, values = multiplying.by_residue(difference, algebra.Algebra())
    except NotPlain:
        raise BadInput(_UNREADABLE) from None
    numbers = [found for value in values if value and (found := algebra.as_number(value)) is not None]
    if len(numbers) < len(values):
        raise BadInput(_UNREADABLE)
    return guards.make(None, None, [COMPARE[sign](value, 0) for value in numbers])


def _multiples(reader: TermReader, difference: Term, sign: str, constants: set[Term]) -> list[Guard]:
    """`n = 2k + 1`, for some k."""
    constant = min(constants, key=lambda term: term.column)
    line = terms.linear(terms.replaced(difference, constant, Term("index", name=constant.name))) or {}
    step, offset = -line.get(constant.name, 0), -line.get(None, 0)
    if sign != "==" or line.get("") != 1 or step < 2 or step.denominator != 1 or offset.denominator != 1:
        raise reader.line.bad(f"unknown name {constant.name}: {_UNREADABLE}", constant.column)
    reader.scope[constant.name] = terms.tidy(terms.scale(terms.add(N, terms.number(-offset)), Fraction(1, step)))
    return guards.stretched(EVERYWHERE, int(step), int(offset))
