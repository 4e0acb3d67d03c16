"""Turns the syntax tree of an expression into a Term. What stays outside the language is refused by its name."""

import re
from collections.abc import Mapping
from fractions import Fraction
from functools import lru_cache
from itertools import pairwise
from math import factorial

from lark import Token, Tree

from grammar import factors, limits, names, terms
from grammar.errors import BadInput, Failure, NotPlain, PastLimit, placed_at
from grammar.names import Names
from grammar.polynomial import Rational
from grammar.source import Line
from grammar.spellings import RANGED
from grammar.syntax import Node, arguments_of, column, is_a, kind_of, made, parts_of
from grammar.terms import ONE, Term, add, make, multiply, number, scale, subtract


class TermReader:
    """`scope` gives the meaning of the variable, the indexes in force, and the constants that have a value."""

    def __init__(self, line: Line, known: Names, scope: Mapping[str, Term]) -> None:
        self.line, self.names, self.scope = line, known, dict(scope)
        self.functions, self.variable = known.functions, known.variable
        self._indexes: set[str] = set()
        self._depth = 0  # of ranges
        self.log_bases: Mapping[str, int] = {}  # of the logarithms that need not be rounded here

    def term(self, node: Node) -> Term:
        try:
            return self._term(node)
        except Failure as error:
            error.place = error.place or self.line.place(column(node))
            raise

    def _bad(self, cause: str, node: Node) -> BadInput:
        return self.line.bad(cause, column(node))

    def _only_if_known(self, what: str, node: Node) -> None:
        if self.names.presumed:
            raise NotPlain(what, self.line.place(column(node)))

    def _term(self, node: Node) -> Term:
        kind = kind_of(node)
        if kind == "NUMBER" or (kind == "NAME" and node in self.scope):
            return self._factor(node)
        if kind == "DOTS":
            raise self._bad("dots stand only in f(0) + ... + f(n-1): write sum(f(k), k = 0..n-1) or its like", node)
        if kind == "sum":
            return self._sum(parts_of(node))
        return self._product(parts_of(node) if kind == "product" else [node])

    def _factor(self, node: Node) -> Term:
        """One of those that `factors.of` gives."""
        if isinstance(node, Token):
            return number(factors.literal(self.line, node)) if node.type == "NUMBER" else self._name(node)
        parts = node.children
        match node.data:
            case "call":
                return self._call(str(parts[0]), arguments_of(node), node)
            case "sum" | "product":  # the body of a range
                return self.term(node)
            case "group":
                return self.term(parts[1])
            case "signed":
                return scale(self._factor(parts[1]), 1 if parts[0] == "+" else -1)
            case "power":
                base, exponent = self._factor(parts[0]), self._factor(parts[2])
                with placed_at(self.line.place(column(parts[1]))):
                    return make("power", base, exponent, column=column(parts[1]))
            case "factorial":
                return make("factorial", self._factor(parts[0]), column=column(node))
            case "fraction" if parts[0] == r"\frac":
                return multiply(self._factor(parts[1]), self._inverse(parts[2]))
            case "fraction":
                return self._operation("binomial", [parts_of(part)[1] for part in parts[1:]], node)
        raise self._bad("a range is followed by what it runs over, as in \\sum_{k=0}^{n-1} f(k)", node)

    def _name(self, token: Token) -> Term:
        name, n = str(token), self.variable
        if name in self.scope:
            return self.scope[name]
        self._only_if_known(f"{name} is not the variable", token)
        if "," in name:
            raise self._bad(f"{name} has two arguments, and a function of two variables is outside", token)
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
        if name.lower() in (*names.IRRATIONAL, *names.LOG_BASES, "sqrt", "floor", "ceil", "abs", "max", "min"):
            raise self._bad(f"{name} takes its argument in brackets", token)
        if name.lower() in ("inf", "infinity", "oo"):
            raise self._bad("infinity is outside: leave the value out, and its branch of min drops out", token)
        return Term("constant", name=name, column=column(token))

    def _inverse(self, node: Node) -> Term:
        divisor = self._factor(node)
        if divisor == terms.ZERO:
            raise self._bad("division by zero", node)
        return make("inverse", divisor, column=column(node))

    def _sum(self, parts: list[Node]) -> Term:
        if len(parts) == 3 and is_a(parts[0], "NAME") and is_a(parts[2], "NUMBER") and parts[0] in self.scope:
            shift = self._factor(parts[2]).value
            return _shifted(self.scope[str(parts[0])], shift if parts[1] == "+" else -shift)
        for part in parts[2::2]:
            if is_a(part, "product") and any(operator == "mod" for operator in parts_of(part)[1::2]):
                raise self._bad("a + b mod c is ambiguous: write (a + b) mod c or a + (b mod c)", part)
        items = list(zip(["+", *parts[1::2]], parts[::2], strict=True))
        dots = next(
            (i for i, (sign, part) in enumerate(items[1:-1], 1) if is_a(part, "DOTS") and sign == "+"), None
        )
        found = [scale(self.term(part), 1 if sign == "+" else -1) for sign, part in items[:dots]]
        if dots is not None:
            self._only_if_known("it has a sum with dots", items[dots][1])
            after = [scale(self.term(part), 1 if sign == "+" else -1) for sign, part in items[dots + 1 :]]
            found = self._with_dots(found, after) or [self.term(items[dots][1])]
        return make("add", *found, column=column(parts[1]))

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
        taken = {self.variable, *self.functions}
        while name in taken or any(terms.holds(t, Term("index", name=name)) for t in self.scope.values()):
            name += "'"
        return Term("index", name=name)

    def _product(self, parts: list[Node]) -> Term:
        found: list[Term] = []
        for at in range(0, len(parts), 2):
            operator, part = parts[at - 1] if at else "*", parts[at]
            sign, run = parts_of(part) if is_a(part, "signed") else ("+", part)
            own = factors.of(self.line, run, self.names, self.scope)
            if operator != "*":
                found = self._divided(found, parts[at - 1], part, own)
                continue
            found += [number(-1)] * (sign == "-")
            for index, factor in enumerate(own):
                if factors.limits_of(factor) is not None and (own[index + 1 :] or parts[at + 1 :]):
                    return multiply(*found, self._ranged(factor, parts[at:], own[index + 1 :]))
                if index:
                    factors.require_product(self.line, own[index - 1], factor)
                    self._require_no_word(own[index - 1], factor)
                found.append(self._factor(factor))
        return found[0] if len(found) == 1 else make("multiply", *found, column=column(parts[0]))

    def _divided(self, above: list[Term], operator: Node, divisor: Node, own: list[Node]) -> list[Term]:
        """The factors of a product after `/`, `//`, `%` or `mod`. `own` are those of the divisor."""
        if operator == "%":
            if is_a(own[0], "NAME") and own[0] not in self.scope:
                self._only_if_known("it has a remainder", operator)
                raise self._bad("% is a remainder here: start a comment with #", operator)
            factors.require_no_percentage(self.line, operator, divisor)
        if len(own) > 1:
            a = "a mod b" if operator == "mod" else f"a{operator}b"
            raise self._bad(f"{a}c is ambiguous: write ({a})c or {a[:-1]}(bc)", operator)
        below = Tree("signed", [parts_of(divisor)[0], *own]) if is_a(divisor, "signed") else own[0]
        if operator == "/":
            return [*above, self._inverse(below)]
        if operator == "//":
            return [make("floor", multiply(*above, self._inverse(below)), column=column(below))]
        return [make("mod", multiply(*above), self._factor(below), column=column(operator))]

    def _require_no_word(self, before: Node, after: Node) -> None:
        """A remark, a unit or the e of 1e3 must not pass for a named constant."""
        name = str(after) if is_a(after, "NAME") and after not in self.scope and not self.names.presumed else ""
        if is_a(before, "NUMBER") and re.fullmatch("[eE][0-9]*", name):
            raise self._bad(f"this may be a power of ten: write *10^3 or its like, or *{name}", after)
        if len(name) > 2 and name.isascii() and "_" not in name and self.line.character(column(after)) != "\\":
            raise self._bad(f"{name} may be a remark: write # before it, or * if it is a constant", after)

    def _ranged(self, head: Node, operands: list[Node], rest: list[Node]) -> Term:
        """The head is a factor of the first operand. Its body is the `rest` of them, and all later operands."""
        self._only_if_known("it has a range", head)
        name, _, chain = parts_of(factors.limits_of(head) or head)
        kind = RANGED.get(str(name)) or RANGED.get(str(name).lower(), str(name).lower())
        if not rest and operands[1] != "*":
            raise self._bad("a range is followed by what it runs over", operands[1])
        if not is_a(head, "power"):
            index, low, high = self._range(chain)
        elif len(parts_of(chain)) == 3 and is_a(parts_of(chain)[1], "EQUALS"):
            index, low, high = parts_of(chain)[0], self.term(parts_of(chain)[2]), self._factor(parts_of(head)[2])
        else:
            raise self._bad("a range with an upper limit is written _{k=0}^{n}", chain)
        if rest and is_a(rest[0], "group") and str(parts_of(rest[0])[0]).endswith("{"):
            rest[0] = Tree("group", [made("OPEN", "(", rest[0]), parts_of(rest[0])[1]])
        return self._over(kind, index, low, high, [Tree("run", rest), *operands[1:]] if rest else operands[2:])

    def _range(self, chain: Node) -> tuple[Node, Term, Term]:
        """The index and the two ends of `1 <= k < n`, `k = 1..n` or `k = 1, 2, ..., n`."""
        index, *rest = parts = parts_of(chain)
        signs = [str(part) for part in parts if kind_of(part) in ("EQUALS", "ORDER", "IN")]
        if len(parts) == 5 and len(signs) == 2 and (set(signs) <= {"<", "<="} or set(signs) <= {">", ">="}):
            (low, first, index, second, high) = parts if "<" in signs[0] else parts[::-1]
            return index, self._end(low, first, 1), self._end(high, second, -1)
        items = factors.listed(self.line, rest[1:])
        if signs in (["="], ["in"]) and len(items) > 2 and is_a(items[-2], "DOTS"):
            firsts = [self.term(item) for item in items[:-2]]
            if all(terms.tidy(subtract(b, a)) == ONE for a, b in pairwise(firsts)):
                return index, firsts[0], self.term(items[-1])
        if signs == ["in"] and len(items) == 1 and is_a(items[0], "call") and parts_of(items[0])[0] == "range":
            *start, stop = map(self.term, arguments_of(items[0]))
            if len(start) < 2:
                return index, add(*start), subtract(stop, ONE)
        raise self._bad("a range needs both of its ends, as in 0 <= k < n or k = 0..n-1", chain)

    def _end(self, node: Node, relation: Node, inward: int) -> Term:
        """A strict end becomes the next whole number inside it."""
        end = self.term(node)
        if relation in ("<=", ">="):
            return end
        return add(end if terms.is_whole(end) else make("floor" if inward > 0 else "ceil", end), number(inward))

    def _over(self, kind: str, written: Node, low: Term, high: Term, body: list[Node]) -> Term:
        if not names.is_bare(written):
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
        body, *rest = arguments
        if len(rest) == 1 and is_a(rest[0], "chain"):
            return self._over(kind, *self._range(rest[0]), [body])
        rest = parts_of(rest[0])[1:] if len(rest) == 1 and is_a(rest[0], "triple") else rest
        if len(rest) != 3 or kind not in ("sum", "product"):
            return None
        index_first = names.is_bare(body) and body not in (*self.scope, rest[0]) and body in names.bare(rest[2])
        if index_first or not names.is_bare(rest[0]):
            raise self._bad(f"the term comes first, and then its index: write {kind}(f(k), k, 0, n-1)", body)
        return self._over(kind, rest[0], self.term(rest[1]), self.term(rest[2]), [body])

    def _call(self, name: str, arguments: list[Node], node: Node) -> Term:
        word, bracket = names.SPELLINGS.get(name.lower(), name.lower()), parts_of(node)[1]
        extreme = word in ("min", "max")
        own = (name in self.functions or self.names.presumed) and not extreme and bracket not in ("⌊", "⌈")
        if own and len(arguments) == 1 and is_a(bracket, "CALL"):
            return make("call", self.term(arguments[0]), name=name, column=column(node))
        if not extreme or any(kind_of(argument) in ("chain", "triple") for argument in arguments):
            self._only_if_known(f"{name} is not called with one argument", node)
        kind = word if extreme else RANGED.get(name) or RANGED.get(word)
        if kind and (ranged := self._in_call_form(kind, arguments)):
            return ranged
        if stray := next((argument for argument in arguments if kind_of(argument) in ("chain", "triple")), None):
            raise self._bad(f"{name} takes no such range", stray)
        if extreme:
            return make(word, *map(self.term, arguments), column=column(node))
        if names.ARITIES.get(word) == len(arguments) and not (own and word != name):
            return self._operation(word, arguments, node)
        if not own and name.lower() in self.log_bases and len(arguments) == 1:
            return make("log", self.term(arguments[0]), number(self.log_bases[name.lower()]), column=column(node))
        if not own:
            self._refuse_by_name(name, node)
        if len(arguments) > 1:
            cause = f"{name} has {len(arguments)} arguments, and a function of two variables is outside"
            raise self._bad(cause, node)
        argument = self.term(arguments[0])
        if is_a(arguments[0], "NUMBER") and str(arguments[0]).isdigit() and bracket != "(":
            return Term("constant", name=f"{name}_{argument.value}", column=column(node))
        hint = f"unknown function {name}: write {name[0]}*{name[1:]} if that is a product"
        raise self._bad(hint if name[1:] in self.functions else names.unknown_function(name, self.functions), node)

    def _refuse_by_name(self, name: str, node: Node) -> None:
        if name in names.ASYMPTOTIC:
            cause = f"{name}(...) names no one function, so it stands only as in claim f(n) = {name}(n)"
            raise self._bad(f"{cause}: write a term itself, such as 1 or c*n", node)
        if name.lower() in names.LOG_BASES or name.lower() in ("sqrt", "log", "ln"):
            if self.log_bases and name.lower() in ("log", "ln"):
                raise self._bad(f"{name} with no whole base is outside, but for O(...): write log2 or log10", node)
            hint = "floor(sqrt(n))" if name.lower() == "sqrt" else "floor(log2(n))"
            raise self._bad(f"{name} has irrational values, which are outside: round it, as in {hint}", node)
        if name.lower() in names.IRRATIONAL:
            raise self._bad(f"{name} has irrational values, which are outside", node)
        if name.lower() in names.BUILT_IN:
            raise self._bad(f"these are not the arguments that {name} takes", node)

    def _operation(self, kind: str, arguments: list[Node], node: Node) -> Term:
        inner = parts_of(arguments[0])
        if kind in ("floor", "ceil") and is_a(arguments[0], "call") and inner[0] not in self.functions:
            name = str(inner[0]).lower()
            inside = arguments_of(arguments[0])
            if len(inside) == 1 and (name == "sqrt" or name in names.LOG_BASES):
                base = [number(names.LOG_BASES[name])] if name in names.LOG_BASES else []
                return make(f"{kind} {'log' if base else 'sqrt'}", self.term(inside[0]), *base, column=column(node))
        parts = [self.term(argument) for argument in arguments]
        if kind == "binomial" and parts[1].kind == "number" and parts[1].value in range(limits.MAX_DEGREE + 1):
            k = int(parts[1].value)
            return multiply(number(Fraction(1, factorial(k))), *(add(parts[0], number(-i)) for i in range(k)))
        return make(kind, *parts, column=column(node))


@lru_cache(maxsize=1024)
def _shifted(name: Term, shift: Rational) -> Term:
    """Most sums in a long file are n - k."""
    return add(name, number(shift))


def _over(kind: str, index: Term, low: Term, high: Term, body: Term, at: int = 1) -> Term:
    """A short range of a fixed length is written out."""
    low, high = terms.tidy(low), terms.tidy(high)
    length, start = terms.tidy(subtract(high, low)), terms.linear(low)
    whole = start is not None and all(c.denominator == 1 for c in start.values())
    if whole and length.kind == "number" and length.value in range(limits.MAX_BRANCHES):
        if body.size * (length.value + 1) > limits.MAX_PARTS:
            raise PastLimit(f"written out, a range has more than the limit of {limits.MAX_PARTS:,} parts")
        each = [terms.replaced(body, index, add(low, number(i))) for i in range(int(length.value) + 1)]
        return make({"sum over": "add", "product over": "multiply"}.get(kind, kind[:3]), *each, column=at)
    return make(kind, low, high, body, name=index.name, column=at)
