"""Turns the syntax tree of an expression into a Term. What stays outside the language is refused by its name."""

import re
from collections.abc import Collection, Mapping
from fractions import Fraction
from itertools import pairwise
from math import factorial

from lark import Token, Tree

from grammar import limits, spelling, terms
from grammar.errors import BadInput, Failure
from grammar.phrases import RANGED
from grammar.plain import unknown_function
from grammar.polynomial import Rational
from grammar.source import Line
from grammar.syntax import Node, column, is_a, parts_of
from grammar.terms import ONE, Term, add, make, multiply, number, scale, subtract

# Each built-in function with its number of arguments. A function of the file goes before one of these.
_OPERATIONS = {"floor": 1, "ceil": 1, "mod": 2, "abs": 1, "factorial": 1, "binomial": 2, "power": 2}
_SPELLINGS = {"ceiling": "ceil", "binom": "binomial", "choose": "binomial", "c": "binomial", "pow": "power"}
_LOG_BASES = {"lg": 2, "log2": 2, "log_2": 2, "log_3": 3, "log_4": 4, "log10": 10, "log_10": 10}
_IRRATIONAL = {"log", "ln", "exp", "sin", "cos", "tan"}
_ASYMPTOTIC = {"O", "Theta", "theta", "Θ", "θ", "Omega", "Ω"}
BUILT_IN = {*_OPERATIONS, *_SPELLINGS, *_LOG_BASES, *_IRRATIONAL, *RANGED, "sqrt"} - {"c"}


class TermReader:
    """`scope` gives the meaning of the variable, the indexes in force, and the constants that have a value."""

    def __init__(self, line: Line, functions: Collection[str], scope: Mapping[str, Term], variable: str) -> None:
        self.line, self.functions, self.scope, self.variable = line, functions, dict(scope), variable
        self._indexes: set[str] = set()
        self._depth = 0  # of ranges

    def term(self, node: Node) -> Term:
        try:
            return self._term(node)
        except Failure as error:
            error.place = error.place or self.line.place(column(node))
            raise

    def _bad(self, cause: str, node: Node) -> BadInput:
        return self.line.bad(cause, column(node))

    def _term(self, node: Node) -> Term:
        if not isinstance(node, Tree):
            if node.type == "DOTS":
                raise self._bad(
                    "dots stand only in f(0) + ... + f(n-1): write sum(f(k), k = 0..n-1) or its like", node
                )
            return number(spelling.literal(self.line, node)) if node.type == "NUMBER" else self._name(node)
        parts = node.children
        match node.data:
            case "sum":
                return self._sum(parts)
            case "product":
                return self._product(parts)
            case "run":
                return self._product([node])
            case "signed":
                return scale(self.term(parts[1]), 1 if parts[0] == "+" else -1)
            case "power":
                return make("power", self.term(parts[0]), terms.tidy(self.term(parts[2])), column=column(parts[1]))
            case "factorial":
                if is_a(parts[0], "factorial"):
                    raise self._bad(
                        "n!! is ambiguous: write (n!)!, or a recurrence for the double factorial", parts[1]
                    )
                return make("factorial", self.term(parts[0]), column=column(node))
            case "group":
                return self.term(parts[1])
            case "fraction" if parts[0] == r"\frac":
                return multiply(self.term(parts[1]), self._inverse(parts[2]))
            case "fraction":
                return self._operation("binomial", parts[1:], node)
            case "maximum" | "minimum":
                return self._extreme(str(parts[0]), parts[1:], node)
            case "call":
                return self._call(str(parts[0]), parts[1:], node)
        raise self._bad("a range is followed by what it runs over, as in \\sum_{k=0}^{n-1} f(k)", node)

    def _name(self, token: Token) -> Term:
        name, n = str(token), self.variable
        if name in self.scope:
            return self.scope[name]
        if name in self._indexes:
            raise self._bad(f"{name} stands outside its range: put brackets around all that it runs over", token)
        stem = name.removesuffix(n)
        if name in self.functions or (stem in self.functions and stem != name):
            function = name if name in self.functions else stem
            raise self._bad(f"unknown name {name}: a function takes an argument, as in {function}({n})", token)
        if name.partition("_")[0] in self.functions or name.endswith(f"_{n}"):
            raise self._bad(f"unknown name {name}: write an argument in brackets, as in {name[0]}({n})", token)
        if name.lower() == n.lower():
            raise self._bad(f"a file has one variable: it is {name} here, but {n} elsewhere", token)
        if len(stem) == 1 and stem != name:
            raise self._bad(
                f"{name} is ambiguous: write {stem}*{n} for a product, or {stem}({n}) for a call", token
            )
        if name.lower() in ("inf", "infinity", "oo"):
            raise self._bad("infinity is outside: leave the value out, and its branch of min drops out", token)
        return Term("constant", name=name, column=column(token))

    def _inverse(self, node: Node) -> Term:
        divisor = self.term(node)
        if divisor == terms.ZERO:
            raise self._bad("division by zero", node)
        return make("inverse", divisor, column=column(node))

    def _sum(self, parts: list[Node]) -> Term:
        for part in parts[2::2]:
            if is_a(part, "product") and any(operator == "mod" for operator in parts_of(part)[1::2]):
                raise self._bad("a + b mod c is ambiguous: write (a + b) mod c or a + (b mod c)", part)
        items = list(zip(["+", *parts[1::2]], parts[::2], strict=True))
        dots = next(
            (i for i, (sign, part) in enumerate(items[1:-1], 1) if is_a(part, "DOTS") and sign == "+"), None
        )
        found = [scale(self.term(part), 1 if sign == "+" else -1) for sign, part in items[:dots]]
        if dots is not None:
            after = [scale(self.term(part), 1 if sign == "+" else -1) for sign, part in items[dots + 1 :]]
            found = self._with_dots(found, after) or [self.term(items[dots][1])]
        return add(*found)

    def _with_dots(self, before: list[Term], after: list[Term]) -> list[Term] | None:
        """`f(0) + f(1) + ... + f(n-1)`, in either direction, is a sum over a range. None if it is anything else."""
        name = before[-1].name

        def argument(term: Term) -> tuple[Rational, Rational] | None:
            return terms.line_of(term.parts[0]) if term.kind == "call" and term.name == name else None

        left, right = argument(before[-1]), argument(after[0])
        if left is None or right is None or left == right or not {left[0], right[0]} <= {0, 1}:
            return None
        step, ends = 1 if left < right else -1, []
        for side, direction in (before[::-1], -step), (after, step):
            while len(side) > 1 and (outer := argument(side[1])) is not None:
                if outer != argument(make("call", add(side[0].parts[0], number(direction)), name=name)):
                    return None
                side = side[1:]
            ends.append(side)
        low, high = (side[0].parts[0] for side in ends[::step])
        index = self._new_index("k")
        return [*ends[0][:0:-1], _over("sum over", index, low, high, terms.call(name, index)), *ends[1][1:]]

    def _new_index(self, name: str) -> Term:
        """An index differs from the variable and from all that stand around it, so substitution cannot mix them."""
        while name == self.variable or any(terms.holds(t, Term("index", name=name)) for t in self.scope.values()):
            name += "'"
        return Term("index", name=name)

    def _product(self, parts: list[Node]) -> Term:
        factors: list[Term] = []
        for at in range(0, len(parts), 2):
            operator, part = parts[at - 1] if at else "*", parts[at]
            if operator != "*":
                first = (parts_of(part) if is_a(part, "run") else [part])[0]
                if operator == "%" and is_a(first, "VARIABLE") and first not in self.scope:
                    raise self._bad("% is a remainder here: start a comment with #", parts[at - 1])
                spelling.require_plain_divisor(self.line, parts[at - 1], part)
                if operator == "/":
                    factors.append(self._inverse(part))
                elif operator == "//":
                    factors = [make("floor", multiply(*factors, self._inverse(part)), column=column(part))]
                else:
                    factors = [make("mod", multiply(*factors), self.term(part), column=column(parts[at - 1]))]
                continue
            if is_a(part, "signed"):
                sign, part = parts_of(part)
                factors.append(number(1 if sign == "+" else -1))
            run = parts_of(part) if is_a(part, "run") else [part]
            for before, after in pairwise(run):
                spelling.require_plain_product(self.line, before, after)
                self._require_no_word(before, after)
            if _limits_of(run[-1]) is not None and at + 2 < len(parts):
                return multiply(*factors, *map(self.term, run[:-1]), self._ranged(run[-1], parts[at + 2 :]))
            factors += map(self.term, run)
        return multiply(*factors)

    def _require_no_word(self, before: Node, after: Node) -> None:
        """A remark, a unit or the e of 1e3 must not pass for a named constant."""
        if (
            is_a(after, "VARIABLE")
            and after not in self.scope
            and (name := str(after)).isascii()
            and "_" not in name
        ):
            if is_a(before, "NUMBER") and re.fullmatch("[eE][0-9]*", name):
                raise self._bad(f"this may be a power of ten: write *10^3 or its like, or *{name}", after)
            if len(name) > 2 and self.line.text[column(after) - 1] != "\\":
                raise self._bad(f"{name} may be a remark: write # before it, or * if it is a constant", after)

    def _ranged(self, head: Node, body: list[Node]) -> Term:
        kind, chain = parts_of(_limits_of(head) or head)
        if is_a(head, "power"):
            if len(parts_of(chain)) != 3 or parts_of(parts_of(chain)[1])[0].type != "_EQUALS":  # type: ignore[union-attr]
                raise self._bad("a range with an upper limit is written _{k=0}^{n}", chain)
            index, _, low = parts_of(chain)
            return self._over(str(kind), index, self.term(low), self.term(parts_of(head)[2]), body)
        return self._over(str(kind), *self._range(chain), body)

    def _range(self, chain: Node) -> tuple[Node, Term, Term]:
        """The index and the two ends of `1 <= k < n`, `k = 1..n` or `k = 1, 2, ..., n`."""
        parts = parts_of(chain)
        signs = [str(parts_of(part)[0]) for part in parts if is_a(part, "relation")]
        if len(parts) == 5 and len(signs) == 2 and (set(signs) <= {"<", "<="} or set(signs) <= {">", ">="}):
            (low, _, index, _, high), signs = (parts, signs) if "<" in signs[0] else (parts[::-1], signs[::-1])
            strict = [number(len(sign) == 1) for sign in signs]
            return index, add(self.term(low), strict[0]), subtract(self.term(high), strict[1])
        items = parts[2::2]
        if signs in (["="], ["in"]) and len(items) > 2 and is_a(items[-2], "DOTS"):
            firsts = [self.term(item) for item in items[:-2]]
            if all(terms.tidy(subtract(b, a)) == ONE for a, b in pairwise(firsts)):
                return parts[0], firsts[0], self.term(items[-1])
        if signs == ["in"] and len(items) == 1 and is_a(items[0], "call") and parts_of(items[0])[0] == "range":
            *start, stop = map(self.term, parts_of(items[0])[1:])
            if len(start) < 2:
                return parts[0], add(*start), subtract(stop, ONE)
        raise self._bad("a range needs both of its ends, as in 0 <= k < n or k = 0..n-1", chain)

    def _over(self, kind: str, written: Node, low: Term, high: Term, body: list[Node]) -> Term:
        if not is_a(written, "VARIABLE"):
            raise self._bad("the index of a range is a name", written)
        outer, index = self.scope, self._new_index(str(written))
        self.scope = outer | {str(written): index}
        self._depth += 1
        if self._depth > limits.MAX_NESTING:
            raise self.line.past(
                f"ranges are nested deeper than the limit of {limits.MAX_NESTING}", column(written)
            )
        self._indexes.add(str(written))
        inside = self._product(body)
        self.scope, self._depth = outer, self._depth - 1
        return _over(f"{kind} over", index, low, high, inside, column(written))

    def _in_call_form(self, kind: str, arguments: list[Node]) -> Term | None:
        """`sum(f(k), k = 0..n)`, `min(f(k) for 0 <= k < n)` or `sum(f(k), k, 0, n)`."""
        if len(arguments) == 3 and is_a(arguments[1], "FOR"):
            return self._over(kind, *self._range(arguments[2]), arguments[:1])
        if len(arguments) == 4 and is_a(arguments[1], "VARIABLE") and kind in ("sum", "product"):
            return self._over(kind, arguments[1], self.term(arguments[2]), self.term(arguments[3]), arguments[:1])
        return None

    def _extreme(self, kind: str, arguments: list[Node], node: Node) -> Term:
        return self._in_call_form(kind, arguments) or make(kind, *map(self.term, arguments), column=column(node))

    def _call(self, name: str, arguments: list[Node], node: Node) -> Term:
        word = _SPELLINGS.get(name.lower(), name.lower())
        if name in self.functions and len(arguments) == 1:
            return make("call", self.term(arguments[0]), name=name, column=column(node))
        if (kind := RANGED.get(name) or RANGED.get(word)) and (ranged := self._in_call_form(kind, arguments)):
            return ranged
        if name not in self.functions:
            if _OPERATIONS.get(word) == len(arguments):
                return self._operation(word, arguments, node)
            self._refuse_by_name(name, node)
        if len(arguments) > 1:
            raise self._bad(
                f"{name} has {len(arguments)} arguments, and a function of two variables is outside", node
            )
        argument = self.term(arguments[0])
        if argument.kind == "number" and self.line.text[column(node) - 1 + len(name)] in "_[₀₁₂₃₄₅₆₇₈₉":
            constant = f"{name}_{argument.value}"
            return self.scope.get(constant) or Term("constant", name=constant, column=column(node))
        rest = next((f for f in self.functions if name[1:] == f), None)
        hint = f"unknown function {name}: write {name[0]}*{rest} if that is a product"
        raise self._bad(hint if rest else unknown_function(name, list(self.functions)), node)

    def _refuse_by_name(self, name: str, node: Node) -> None:
        if name in _ASYMPTOTIC:
            raise self._bad(f"{name}(...) names no one function: write a term itself, such as 1 or c*n", node)
        if name.lower() in _LOG_BASES or name.lower() in ("sqrt", "log", "ln"):
            hint = "floor(sqrt(n))" if name.lower() == "sqrt" else "floor(log2(n))"
            raise self._bad(f"{name} has irrational values, which are outside: round it, as in {hint}", node)
        if name.lower() in _IRRATIONAL:
            raise self._bad(f"{name} has irrational values, which are outside", node)
        if name.lower() in BUILT_IN:
            raise self._bad(f"these are not the arguments that {name} takes", node)

    def _operation(self, kind: str, arguments: list[Node], node: Node) -> Term:
        inner = parts_of(arguments[0])
        if kind in ("floor", "ceil") and is_a(arguments[0], "call") and inner[0] not in self.functions:
            name = str(inner[0]).lower()
            if len(inner) == 2 and (name == "sqrt" or name in _LOG_BASES):
                base = [number(_LOG_BASES[name])] if name in _LOG_BASES else []
                return make(f"{kind} {'log' if base else 'sqrt'}", self.term(inner[1]), *base, column=column(node))
        parts = [self.term(argument) for argument in arguments]
        if kind == "binomial" and parts[1].kind == "number" and parts[1].value in range(limits.MAX_DEGREE + 1):
            k = int(parts[1].value)
            return multiply(number(Fraction(1, factorial(k))), *(add(parts[0], number(-i)) for i in range(k)))
        return make(kind, *parts, column=column(node))


def _limits_of(node: Node) -> Node | None:
    head = parts_of(node)[0] if is_a(node, "power") else node
    return head if is_a(head, "limits") else None


def _over(kind: str, index: Term, low: Term, high: Term, body: Term, at: int = 1) -> Term:
    """A short range of a fixed length is written out."""
    low, high = terms.tidy(low), terms.tidy(high)
    length, start = terms.tidy(subtract(high, low)), terms.linear(low)
    whole = start is not None and all(c.denominator == 1 for c in start.values())
    if whole and length.kind == "number" and length.value in range(limits.MAX_BRANCHES):
        each = [terms.replaced(body, index, add(low, number(i))) for i in range(int(length.value) + 1)]
        return make({"sum over": "add", "product over": "multiply"}.get(kind, kind[:3]), *each, column=at)
    return make(kind, low, high, body, name=index.name, column=at)
