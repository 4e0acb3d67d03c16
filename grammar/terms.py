"""Expressions as they are written, whatever their spelling, with the numbers among them worked out."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from itertools import product
from math import prod

from grammar import algebra, limits
from grammar.errors import PastLimit
from grammar.operations import OPERATIONS
from grammar.polynomial import Rational

# These run over a range. Their `name` is the index, and their parts are its two ends and the body.
RANGES = ("sum over", "product over", "min over", "max over")
_RAISED = ("power", "factorial")
# Each name with its coefficient. The constant term has the name None.
Linear = dict[str | None, Rational]


@dataclass(frozen=True, slots=True)
class Term:
    """`kind` is number, index, constant, call, add, multiply, min, max, log, or one of RANGES or OPERATIONS.

    The variable is the index with the empty name. `column` is where a call or an operation was written.
    """

    kind: str
    parts: tuple["Term", ...] = ()
    name: str = ""
    value: Rational = 0
    column: int = field(default=1, compare=False)
    size: int = field(default=1, compare=False)
    depth: int = field(default=1, compare=False)


def number(value: Rational) -> Term:
    return Term("number", value=algebra.bounded(value))


N, ZERO, ONE = Term("index"), number(0), number(1)


def make(kind: str, *parts: Term, name: str = "", column: int = 1) -> Term:
    """Works an operation on numbers out, and writes an argument or an exponent that is linear in one way only."""
    if kind in ("add", "multiply"):
        parts = _gathered(kind, parts)
        if len(parts) == 1:
            return parts[0]
    elif kind in ("call", "power"):
        parts = (*parts[:-1], tidy(parts[-1]))
    if kind not in (*RANGES, "call") and all(part.kind == "number" for part in parts):
        if kind == "power" and parts[1].value.denominator == 1:
            return number(algebra.power_of(parts[0].value, int(parts[1].value)))
        if kind in OPERATIONS:
            return number(OPERATIONS[kind](*(part.value for part in parts)))
        if kind in ("min", "max"):
            return number((min if kind == "min" else max)(part.value for part in parts))
    size, depth = 1 + sum(part.size for part in parts), 1 + max(part.depth for part in parts)
    if depth > limits.MAX_DEPTH:
        raise PastLimit(f"operations are nested deeper than the limit of {limits.MAX_DEPTH}")
    return Term(kind, parts, name, 0, column, size, depth)


def _gathered(kind: str, parts: tuple[Term, ...]) -> tuple[Term, ...]:
    """The parts of a flat sum or product, with one number at most. A call stays, even with the factor 0."""
    flat = [inner for part in parts for inner in (part.parts if part.kind == kind else (part,))]
    others = [part for part in flat if part.kind != "number"]
    total: Rational = 0 if kind == "add" else 1
    for part in flat:
        if part.kind == "number":
            total = algebra.bounded(total + part.value if kind == "add" else total * part.value)
    if kind == "add":
        return (*others, number(total)) if total or not others else tuple(others)
    others.sort(key=lambda part: part.kind == "inverse")  # divisors go last, as they are printed
    return (number(total), *others) if total != 1 or not others else tuple(others)


def add(*parts: Term) -> Term:
    return make("add", *parts)


def multiply(*parts: Term) -> Term:
    return make("multiply", *parts)


def scale(term: Term, factor: Rational) -> Term:
    return term if factor == 1 else multiply(number(factor), term)


def subtract(left: Term, right: Term) -> Term:
    return add(left, scale(right, -1))


def call(function: str, argument: Term = N) -> Term:
    return make("call", argument, name=function)


def walk(*terms: Term) -> Iterator[Term]:
    """Each of the terms and all their parts, from left to right."""
    work = list(reversed(terms))
    while work:
        yield (term := work.pop())
        work += reversed(term.parts)


def calls(*terms: Term) -> list[Term]:
    return [term for term in walk(*terms) if term.kind == "call"]


def holds(term: Term, inner: Term) -> bool:
    return any(part == inner for part in walk(term))


def with_parts(term: Term, change: Callable[[Term], Term]) -> Term:
    return make(term.kind, *map(change, term.parts), name=term.name, column=term.column) if term.parts else term


def replaced(term: Term, old: Term, new: Term) -> Term:
    return new if term == old else with_parts(term, lambda part: replaced(part, old, new))


def linear(term: Term) -> Linear | None:
    """The coefficients, if the term is linear in its indexes."""
    if term.kind in ("number", "index"):
        return {None: term.value} if term.kind == "number" else {term.name: 1}
    if term.kind == "multiply" and len(term.parts) == 2 and term.parts[0].kind == "number":
        inner = linear(term.parts[1])
        return inner and {name: c * term.parts[0].value for name, c in inner.items()}
    if term.kind != "add":
        return None
    total: Linear = {}
    for part in term.parts:
        if (inner := linear(part)) is None:
            return None
        for name, c in inner.items():
            total[name] = total.get(name, 0) + c
    return total


def tidy(term: Term) -> Term:
    if (found := linear(term)) is None:
        return term
    named = sorted((name, c) for name, c in found.items() if name is not None and c)
    return add(*(scale(Term("index", name=name), c) for name, c in named), number(found.get(None, 0)))


def line_of(term: Term) -> tuple[Rational, Rational] | None:
    """The slope and the offset, if the term is slope*n + offset."""
    found = linear(term)
    if found is None or any(c for name, c in found.items() if name):
        return None
    return found.get("", 0), found.get(None, 0)


def is_whole(term: Term) -> bool:
    """Whether its form shows that its values are whole numbers."""
    if term.kind in ("add", "multiply"):
        return all(map(is_whole, term.parts))
    return term.kind.startswith(("index", "floor", "ceil")) or (
        term.kind == "number" and term.value.denominator == 1
    )


def alternatives(term: Term) -> list[Term]:
    """The terms whose minimum it is: itself, unless it is a `min`, or has one added to it."""
    if term.kind == "min":
        found = [branch for part in term.parts for branch in alternatives(part)]
        algebra.require_branches(len(found))
        return found
    choices = [alternatives(part) for part in term.parts] if term.kind == "add" else []
    algebra.require_branches(prod(map(len, choices)))
    changed = any(own != [part] for own, part in zip(choices, term.parts, strict=False))
    return [add(*parts) for parts in product(*choices)] if changed else [term]


def offset_of(called: Term) -> int | None:
    """The k of a call f(n + k)."""
    slope, offset = line_of(called.parts[0]) or (0, 0)
    return int(offset) if slope == 1 and offset.denominator == 1 else None


def text(term: Term, variable: str) -> str:
    """The term as a `.rec` file may spell it."""
    if term.kind == "multiply":
        return _product_text(term, variable)
    parts = [text(part, variable) for part in term.parts]
    tight = [f"({s})" if _is_loose(part) else s for part, s in zip(term.parts, parts, strict=True)]
    match term.kind:
        case "number":
            return str(term.value)
        case "index" | "constant":
            return term.name or variable
        case "call":
            return f"{term.name}({parts[0].replace(' + ', '+').replace(' - ', '-')})"
        case "add":
            return parts[0] + "".join(f" - {s[1:]}" if s[0] == "-" else f" + {s}" for s in parts[1:])
        case "inverse":
            return f"1/{tight[0]}"
        case "factorial":
            return f"{tight[0]}!"
        case "power":
            return f"{tight[0]}^{tight[1]}"
        case "log" | "floor log" | "ceil log" | "floor sqrt" | "ceil sqrt":
            base = "".join(base if base == "2" else f"_{base}" for base in parts[1:])
            return f"{term.kind.replace(' ', '(')}{base}({parts[0]}){')' * (term.kind != 'log')}"
        case kind if kind in RANGES:
            return f"{kind.split()[0]}({parts[2]}, {term.name} = {parts[0]}..{parts[1]})"
    return f"{term.kind}({', '.join(parts)})"


def _is_loose(term: Term) -> bool:
    if term.kind == "number":
        return term.value < 0 or term.value.denominator > 1
    return term.kind in ("add", "multiply", "inverse", *_RAISED)


def _product_text(term: Term, variable: str) -> str:
    factor = prod(part.value for part in term.parts if part.kind == "number")
    above = [part for part in term.parts if part.kind not in ("number", "inverse")]
    below = [part.parts[0] for part in term.parts if part.kind == "inverse"]
    if abs(factor.numerator) != 1 or not above:
        above.insert(0, number(abs(factor.numerator)))
    if factor.denominator > 1:
        below.insert(0, number(factor.denominator))
    shapes = [
        [f"({text(p, variable)})" if _is_loose(p) and p.kind not in _RAISED else text(p, variable) for p in side]
        for side in (above, below)
    ]
    return "-" * (factor < 0) + "/".join(["*".join(shapes[0]), *shapes[1]])
