"""Reads the guards of a statement as sets of n."""

from fractions import Fraction
from itertools import pairwise
from math import ceil, floor
from typing import NamedTuple

from lark import Tree

from grammar import algebra, factors, guards, multiplying, terms
from grammar.errors import BadInput, NotPlain, placed_at
from grammar.expressions import TermReader
from grammar.guards import EVERYWHERE, Guard, position
from grammar.operations import COMPARE
from grammar.syntax import Node, column, is_a, kind_of, parts_of
from grammar.terms import N, Term

_UNREADABLE = "a guard compares the variable, or its remainder, with a number, as in n < 2 or n mod 3 = 1"
_SIGNS = {"=": "==", "≡": "==", "in": "==", "≢": "!="}


class Where(NamedTuple):
    """The n in any of the `guards`. It may also have to be in no other guard, or be a natural number."""

    guards: list[Guard]
    otherwise: bool = False
    natural: bool = False


def read(reader: TermReader, nodes: list[Node]) -> Where:
    """Where all the guards hold. `n = 2k` puts k in the reader's scope."""
    conditions = [condition for node in nodes for condition in parts_of(node)[1:]]
    found, otherwise, natural = [EVERYWHERE], False, False
    for condition in conditions:
        with placed_at(reader.line.place(column(condition))):
            if is_a(condition, "either") and len(conditions) > 1:
                raise BadInput("a guard with both `or` and `and` is ambiguous: give each case a line")
            if is_a(condition, "OTHERWISE"):
                otherwise = True
                continue
            found = guards.both(found, _condition(reader, condition))
            natural = natural or (is_a(condition, "domain") and parts_of(condition)[1] == "natural")
            if not found:
                raise BadInput(f"no {reader.variable} meets this guard")
    return Where(found, otherwise, natural and any(guard.low is None for guard in found))


def _condition(reader: TermReader, node: Node) -> list[Guard]:
    parts = parts_of(node)
    match kind_of(node):
        case "chain":
            return _chain(reader, node)
        case "either":
            found, scope = [], dict(reader.scope)
            for part in parts:
                found += _condition(reader, part)
                reader.scope = dict(scope)  # each alternative has its own k
            return guards.either(found)
        case "divides":
            divisor, multiple = parts[::2] if is_a(parts[1], "BAR") else parts[::-2]
            return _compared(reader, terms.make("mod", reader.term(multiple), reader.term(divisor)), "==", node)
    words = [part for part in parts if kind_of(part) in ("PARITY", "DOMAIN")]
    subjects = [part for part in parts or [node] if kind_of(part) not in ("PARITY", "DOMAIN")]
    return _described(reader, next(iter(subjects), None), str(words[0]) if words else "whole", node)


def _described(reader: TermReader, subject: Node | None, word: str, node: Node) -> list[Guard]:
    """A parity, a domain, or just `for all n`. Its subject may be a comparison, as in `odd n > 1`."""
    found, term = [EVERYWHERE], N
    if subject is not None and is_a(subject, "chain"):
        [side, *others] = [side for side in parts_of(subject) if is_a(side, "NAME")] or [subject]
        if others or side is subject:
            raise BadInput(_UNREADABLE)
        found, subject = _chain(reader, subject), side
    if subject is not None:
        term = reader.term(subject)
    if word in ("even", "odd"):
        term = terms.subtract(terms.make("mod", term, terms.number(2)), terms.number(int(word == "odd")))
        return guards.both(found, _compared(reader, term, "==", node))
    if not is_a(subject or node, "NAME") or not terms.holds(term, N):
        raise BadInput(_UNREADABLE)
    if word == "positive" or (word == "natural" and term != N):
        return guards.both(found, _compared(reader, term, ">" if word == "positive" else ">=", node))
    return found


def _chain(reader: TermReader, chain: Node) -> list[Guard]:
    parts, modulus = _without_modulus(reader, parts_of(chain))
    count = sum(kind_of(part) in ("EQUALS", "ORDER", "IN") for part in parts)
    sides = [reader.term(part) for part in parts[: 2 * count : 2]]
    signs = [_SIGNS.get(str(part), str(part)) for part in parts[1 : 2 * count : 2]]
    items = factors.listed(reader.line, parts[2 * count :])
    if modulus is None and parts[1] in ("≡", "≢"):
        raise BadInput("a congruence needs its modulus, as in n ≡ 1 (mod 3)")
    dotted = any(is_a(item, "DOTS") for item in items)
    if modulus is not None and (dotted or signs not in (["=="], ["!="])):
        raise BadInput(_UNREADABLE)
    if dotted:
        return _progression(reader, sides[0], items)
    options, scope = [], dict(reader.scope)
    for item in items:
        found = [EVERYWHERE]
        for (left, right), sign in zip(pairwise([*sides, reader.term(item)]), signs, strict=True):
            difference = terms.subtract(left, right)
            if modulus is not None:
                difference = terms.make("mod", difference, modulus)
            found = guards.both(found, _compared(reader, difference, sign, chain))
        options += found
        if len(items) > 1:
            reader.scope = dict(scope)
    return guards.either(options)


def _without_modulus(reader: TermReader, parts: list[Node]) -> tuple[list[Node], Term | None]:
    """`n = 1 (mod 3)` and `n = 1 mod 3` are congruences, while `1 = n mod 3` compares a remainder."""
    *others, last = parts
    if is_a(last, "modulus"):
        modulus = parts_of(last)[-1]
        return others, reader.term(parts_of(modulus)[1] if is_a(modulus, "group") else modulus)
    if is_a(last, "product") and parts_of(last)[-2] == "mod":
        residue = Tree("product", parts_of(last)[:-2])
        if parts[1] in ("≡", "≢") or not terms.holds(reader.term(residue), N):
            return [*others, residue], reader.term(parts_of(last)[-1])
    return parts, None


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
