"""A closed form from sympy's rsolve, for an equation whose coefficients depend on n. Only sympy verifies it."""

from collections.abc import Callable
from typing import Any

import sympy

from grammar import terms
from grammar.polynomial import Rational
from grammar.program import Program, Rule
from grammar.terms import Term

COMPARED = 16  # first values
MAX_ORDER = 4
_OPERATIONS: dict[str, Callable[..., Any]] = {
    "add": sympy.Add,
    "multiply": sympy.Mul,
    "inverse": lambda x: 1 / x,
    "power": sympy.Pow,
    "factorial": sympy.factorial,
    "binomial": sympy.binomial,
}


def equation_of(program: Program, name: str) -> Rule | None:
    """The function's one equation for large n, if it is of a kind that rsolve may solve."""
    rules = [rule for rule in program.rules_of[name] if rule.guard.high is None]
    if len(rules) != 1 or rules[0].guard.period > 1:
        return None
    found = list(terms.walk(rules[0].right))
    offsets = [terms.offset_of(term) if term.name == name else None for term in found if term.kind == "call"]
    known = all(term.kind in ("number", "index", "constant", "call", *_OPERATIONS) for term in found)
    return rules[0] if known and offsets and all(k in range(-MAX_ORDER, 0) for k in offsets) else None


def closed_form(rule: Rule, variable: str, values: dict[int, dict[str, Rational]]) -> str | None:
    """`values` are consecutive, and all but the first few follow from the equation. Each is linear in constants."""
    n, f = sympy.Symbol(variable, integer=True), sympy.Function(f"{variable}_f")

    def converted(term: Term) -> Any:
        if term.kind == "call":
            return f(converted(term.parts[0]))
        if term.parts:
            return _OPERATIONS[term.kind](*map(converted, term.parts))
        return sympy.Rational(term.value) if term.kind == "number" else sympy.Symbol(term.name) if term.name else n

    known = {
        m: sum((sympy.Rational(c) * (sympy.Symbol(name) if name else 1) for name, c in row.items()), sympy.S.Zero)
        for m, row in values.items()
    }
    order, right = order_of(rule), converted(rule.right)
    equation = sympy.numer(sympy.together((f(n) - right).subs(n, n + order)))
    try:
        answer = sympy.rsolve(sympy.expand(equation), f(n), {f(m): known[m] for m in list(known)[:order]})
    except (ValueError, NotImplementedError):  # it is not linear, or not of rsolve's kind
        return None
    if answer is None or any(sympy.simplify(answer.subs(n, m) - value) != 0 for m, value in known.items()):
        return None
    residual = answer - right.replace(f, lambda argument: answer.subs(n, argument))
    if sympy.simplify(sympy.combsimp(residual)) != 0 and sympy.simplify(sympy.expand_func(residual)) != 0:
        return None
    return str(answer).replace("**", "^")


def order_of(rule: Rule) -> int:
    return max(-(terms.offset_of(called) or 0) for called in terms.calls(rule.right))
