"""Gives the syntax tree of an expression its value, and refuses the spellings that could mean two things."""

import re
from fractions import Fraction
from itertools import pairwise

from lark import Token, Tree

from grammar import algebra, limits
from grammar.algebra import Algebra, Value
from grammar.errors import Failure, Place
from grammar.polynomial import Rational
from grammar.source import Line
from grammar.syntax import Node, column
from grammar.system import Expression

_THOUSANDS = re.compile(r"[1-9][0-9]{0,2}\.[0-9]{3}")
_NOT_BUILT_IN = {"floor", "ceil", "abs", "sqrt", "log", "ln", "exp", "sin", "cos", "binom", "mod"}


def _is(node: Node, kind: str) -> bool:
    return (node.data if isinstance(node, Tree) else node.type) == kind


def _parts(node: Node) -> list[Node]:
    return node.children if isinstance(node, Tree) else []


class Evaluator:
    """Evaluates the expressions of one line, and notes in `called` where each function is first called."""

    def __init__(
        self, line: Line, arithmetic: Algebra, called: dict[str, Place], variable: str, may_look_ahead: bool
    ) -> None:
        self.line = line
        self.arithmetic = arithmetic
        self.called = called
        self.variable = variable
        # Only a claim may call f(n+1): an equation that did would define nothing by induction.
        self.may_look_ahead = may_look_ahead
        # The operator at work. The algebra knows no places, so its errors are given this one.
        self._at: Node | None = None

    def value(self, node: Node) -> Value:
        try:
            return self._value(node)
        except Failure as error:
            raise self._placed(error, node) from None

    def expression(self, node: Node) -> Expression:
        try:
            return self.arithmetic.expression(self._value(node))
        except Failure as error:
            raise self._placed(error, node) from None

    def alternatives(self, node: Node) -> list[Expression]:
        """The expressions whose minimum is this right side: one, unless it holds `min`."""
        try:
            return [self.arithmetic.expression(value) for value in self._alternatives(node)]
        except Failure as error:
            raise self._placed(error, node) from None

    def number(self, node: Node, what: str) -> Rational:
        number = algebra.as_number(self.value(node))
        if number is None:
            raise self.line.bad(f"{what} must be a number", column(node))
        return number

    def _placed(self, error: Failure, whole: Node) -> Failure:
        return type(error)(error.cause, error.place or self.line.place(column(self._at or whole)))

    def _alternatives(self, node: Node) -> list[Value]:
        parts = _parts(node)
        if _is(node, "group"):
            return self._alternatives(parts[1])
        if _is(node, "minimum"):
            found = []
            for part in parts[1:]:
                found += self._alternatives(part)
                self._at = node
                algebra.require_branches(len(found))
            return found
        if not _is(node, "sum"):
            return [self._value(node)]
        totals = self._alternatives(parts[0])
        for sign, part in zip(parts[1::2], parts[2::2], strict=True):
            terms = self._alternatives(part) if sign == "+" else [self._signed(sign, part)]
            self._at = sign
            algebra.require_branches(len(totals) * len(terms))
            fresh = self.arithmetic.copy if len(terms) > 1 else list
            totals = [self.arithmetic.add(fresh(total), term) for total in totals for term in terms]
        return totals

    def _value(self, node: Node) -> Value:
        if not isinstance(node, Tree):
            return algebra.variable() if node.type == "VARIABLE" else algebra.number(self._literal(node))
        parts = node.children
        match node.data:
            case "sum":
                total = self._value(parts[0])
                for sign, part in zip(parts[1::2], parts[2::2], strict=True):
                    total = self.arithmetic.add(total, self._signed(sign, part))
                return total
            case "product":
                return self._product(parts)
            case "run":
                return self._run(parts)
            case "signed":
                return self._signed(*parts)
            case "power":
                base, exponent = self._value(parts[0]), self._value(parts[2])
                self._at = parts[1]
                return self.arithmetic.power(base, exponent)
            case "group":
                return self._value(parts[1])
            case "call":
                return self._call(str(parts[0]), parts[1], column(node))
            case "fraction":
                return self._divided(self._value(parts[1]), parts[2])
            case "maximum":
                return self._maximum(parts)
        raise self.line.bad("min may only be the right side of an equation, or be added to it", column(node))

    def _literal(self, token: Token) -> Rational:
        text, at = token.value, column(token)
        if len(text) > limits.MAX_DIGITS:
            raise self.line.past(algebra.TOO_MANY_DIGITS, at)
        if "." in text:
            if _THOUSANDS.fullmatch(text):
                raise self.line.bad(f"{text} is ambiguous: write {text.replace('.', '')} or {Fraction(text)}", at)
            return Fraction(text)
        if len(text) == 3 and text[0] == "0" and self.line.text[at - 2] == ",":
            raise self.line.bad("write a number without commas between its digits", at - 1)
        return int(text)

    def _signed(self, sign: Node, part: Node) -> Value:
        value = self._value(part)
        self._at = sign
        return value if sign == "+" else self.arithmetic.scale(value, -1)

    def _product(self, parts: list[Node]) -> Value:
        product = self._value(parts[0])
        for operator, part in zip(parts[1::2], parts[2::2], strict=True):
            if operator == "*":
                factor = self._value(part)
                self._at = operator
                product = self.arithmetic.multiply(product, factor)
            elif _is(part, "run") or (_is(part, "signed") and _is(_parts(part)[1], "run")):
                raise self.line.bad("a/bc is ambiguous: write (a/b)c or a/(bc)", column(operator))
            else:
                product = self._divided(product, part)
        return product

    def _divided(self, above: Value, below: Node) -> Value:
        divisor = self._value(below)
        self._at = below
        return self.arithmetic.multiply(above, algebra.reciprocal(divisor))

    def _run(self, parts: list[Node]) -> Value:
        product = self._value(parts[0])
        for before, part in pairwise(parts):
            self._require_plain_product(before, part)
            factor = self._value(part)
            self._at = part
            product = self.arithmetic.multiply(product, factor)
        return product

    def _require_plain_product(self, before: Node, after: Node) -> None:
        """Refuses two factors side by side that a reader could take for something other than their product."""
        at, inner = column(after), _parts(after)
        if _is(after, "group") and _is(inner[1], "NUMBER") and self.line.text[at - 2] not in "0123456789)":
            raise self.line.bad("this may be an equation's number: delete it, or write * before it", at)
        if _is(before, "NUMBER") and _is(after, "fraction") and all(_is(part, "NUMBER") for part in inner[1:]):
            raise self.line.bad("this may be a mixed number: write + or * before the fraction", at)
        if _is(before, "power"):
            base, _, exponent = _parts(before)
            digits = _is(_parts(exponent)[1] if _is(exponent, "signed") else exponent, "NUMBER")
            # n^2(n-1) and (n-1)^2(n-2) are everyday products. 2^2n and 2^2(n-1) may be meant as powers of 4.
            if digits and (_is(after, "VARIABLE") or (_is(base, "NUMBER") and _is(after, "group"))):
                raise self.line.bad("a^bc is ambiguous: write a^(bc) or a^b*c", at)

    def _maximum(self, parts: list[Node]) -> Value:
        branches: Value = []
        for part in parts[1:]:
            branches += self._value(part)
            self._at = parts[0]
            algebra.require_branches(len(branches))
        return branches

    def _call(self, function: str, argument: Node, at: int) -> Value:
        slope, offset = algebra.as_linear(self._value(argument)) or (None, 0)
        n = self.variable
        if slope != 1 or offset.denominator != 1:
            if function.lower() in _NOT_BUILT_IN:
                raise self.line.bad(f"{function} is not part of the language", at)
            fixed = ": write the value itself in place of a call at a fixed number" if slope == 0 else ""
            cause = f"the argument of {function} must be {n} or {n} minus a whole number{fixed}"
            raise self.line.bad(cause, column(argument))
        if offset > 0 and not self.may_look_ahead:
            cause = f"{function}({n}+{offset}) looks ahead: shift the equation so that no argument is above {n}"
            raise self.line.bad(cause, column(argument))
        if abs(offset.numerator) > limits.MAX_SHIFT:
            raise self.line.past(f"the shift is above the limit of {limits.MAX_SHIFT}", column(argument))
        if function not in self.called:
            self.called[function] = self.line.place(at)
        return algebra.call(function, -int(offset))
