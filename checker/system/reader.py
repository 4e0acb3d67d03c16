"""Reads the JSON of a `system` certificate into values. It confirms their shape, and proves nothing."""

from collections.abc import Callable
from itertools import pairwise, zip_longest
from math import lcm
from typing import Any, TypeVar

from checker.budget import Budget
from checker.document import choice, fields, integer, items
from checker.formulas import MAX_DEGREE, MAX_PERIOD, Formula, Rational, rational
from checker.rules import GAMES
from checker.system import texts
from checker.system.format import (
    EARLIEST,
    MAX_N,
    RELATIONS,
    Call,
    Certificate,
    Claim,
    Comparison,
    Counterexample,
    Equation,
    Expression,
    Function,
    Outcome,
    Solution,
    Sum,
    System,
)
from checker.system.sequences import Polynomial, Power, Roots, Sequence, bits, has_repeated_root, simplest
from checker.system.sets import MAX_ROWS, Rows
from checker.verdict import Malformed, Refusal, TooLarge

MAX_ORDER = 64  # the number of coefficients in the powers of one bound
MAX_BASES = 32  # the bases b of the terms b^n in one sum
MAX_DENOMINATOR_BITS = 8192  # in all the different denominators of one polynomial

T = TypeVar("T")
Written = tuple[tuple[Rational, Polynomial], ...]


def read_certificate(document: dict[str, Any], budget: Budget) -> Certificate:
    names = "format", "version", "kind", "system", "solutions", "optimal", "helps", "outcomes"
    _, _, kind, system_field, solutions, optimal, helps, outcomes = fields(document, "the certificate", *names)
    choice(kind, "kind", ("system",))
    reader = Reader(budget)
    system = reader.system(system_field)
    functions = system.functions
    solved = reader.each(_row(solutions, "solutions", len(functions)), "solution", reader.solution)
    helped = reader.each(_row(helps, "helps", len(functions)), "helps", reader.rows)
    return Certificate(
        system,
        dict(zip(functions, solved, strict=True)),
        reader.each(_row(optimal, "optimal", len(system.equations)), "optimal", reader.rows),
        dict(zip(functions, helped, strict=True)),
        reader.each(_row(outcomes, "outcomes", len(system.claims)), "outcome", reader.outcome),
    )


class Reader:
    """Reads the parts of one certificate. A gzipped file can be long for its size, so reading is paid for too."""

    def __init__(self, budget: Budget) -> None:
        self._budget = budget
        self._functions: dict[str, Function] = {}
        self._rights: list[Expression] = []
        self._titles: list[str] = []
        self._labels: set[str] = set()
        self._equations: dict[tuple[str, Expression, int | None, bool], Equation] = {}
        self._forcings: dict[Written, Sequence] = {}
        self._roots: dict[Polynomial, Roots] = {}

    def each(self, values: list[Any], noun: str, read: Callable[[Any], T]) -> list[T]:
        """Reads every item of a list. A refusal names the item."""
        self._pay(len(values), 100, 8)
        results: list[T] = []
        try:
            for value in values:
                results.append(read(value))
        except Refusal as refusal:
            raise type(refusal)(f"{noun} {len(results) + 1}: {refusal}") from None
        return results

    def _pay(self, count: int, steps: int, size: int) -> None:
        self._budget.spend(count * steps)
        self._budget.hold(count * size)

    # The system

    def system(self, value: Any) -> System:
        names = "variable", "header", "patterns", "functions", "base_values", "rights", "equations", "claims"
        letter, header, patterns, functions, base_values, rights, equations, claims = fields(
            value, "system", *names
        )
        variable = texts.name(letter)
        _header(header)
        self.each(items(patterns, "patterns"), "pattern", self._pattern)
        self.each(items(functions, "functions", 1), "function", self._new_function)
        if variable in self._functions:
            raise Malformed(f"{variable} is the variable, so it cannot name a function")
        self.each(items(base_values, "base_values"), "base value", self._base_value)
        self._rights = self.each(items(rights, "rights"), "right side", self._right_side)
        return System(
            variable,
            self._functions,
            self.each(items(equations, "equations"), "equation", self._equation),
            self._titles,
            self.each(items(claims, "claims"), "claim", self._claim),
            len(equations),
        )

    def _pattern(self, value: Any) -> None:
        self._pay(1, 400, 0)
        function, text = fields(value, "a pattern", "function", "text")
        texts.name(function)
        texts.note(text)

    def _new_function(self, value: Any) -> None:
        self._pay(1, 300, 400)
        name = texts.name(value)
        if name in self._functions:
            raise Malformed("two functions have one name")
        self._functions[name] = Function(name)

    def _function(self, name: Any) -> Function:
        if not isinstance(name, str):
            raise Malformed("a function must be given by its name")
        if name not in self._functions:
            raise Malformed(f"{name[:40]!a} is not among the functions")
        return self._functions[name]

    def _base_value(self, value: Any) -> None:
        self._pay(1, 300, 100)
        name, n, number = fields(value, "a base value", "function", "n", "value")
        known = self._function(name).base_values
        if _position(n, "the n of a base value") in known:
            raise Malformed(f"{name}({n}) has two base values")
        known[n] = self._rational(number, "a base value")

    def _equation(self, value: Any) -> Equation:
        self._pay(1, 600, 350)
        name, index, guard, label, ask = fields(value, "an equation", "function", "right", "guard", "label", "ask")
        function = self._function(name)
        right = self._rights[integer(index, "an equation's right", 0, len(self._rights) - 1)]
        self._titles.append(self._title(label))
        key = function.name, right, _guard(guard), self._asks_additional(ask)
        if key not in self._equations:
            self._equations[key] = Equation(self._titles[-1], *key)
            function.equations.append(self._equations[key])
        return self._equations[key]

    def _title(self, label: Any) -> str:
        if label is None:
            return f"equation {len(self._titles) + 1}"
        if texts.label(label) in self._labels:
            raise Malformed(f"two equations have the label {label!a}")
        self._labels.add(label)
        return f"equation [{label}]"

    def _asks_additional(self, ask: Any) -> bool:
        if ask is None:
            return False
        self._pay(len(items(ask, "an ask", 1)), 80, 0)
        return "a" in [texts.color(color) for color in ask]

    def _claim(self, value: Any) -> Claim:
        if isinstance(value, str):
            choice(value, "a claim in words", ("additional never helps",))
            return None
        self._pay(1, 300, 100)
        left, relation, right, guard = fields(value, "a claim", "left", "relation", "right", "guard")
        return Comparison(
            self._expression(left, None),
            choice(relation, "a relation", RELATIONS),
            self._expression(right, None),
            _guard(guard),
        )

    def _right_side(self, value: Any) -> Expression:
        return self._expression(value, 0)

    def _expression(self, value: Any, least_shift: int | None) -> Expression:
        self._pay(len(items(value, "an expression", 1)), 600, 450)
        sums = []
        for branch in value:
            calls, forcing = fields(branch, "a sum", "calls", "forcing")
            self._pay(len(items(calls, "calls")), 250, 80)
            written = self._written_forcing(forcing)
            sums.append(Sum(tuple([self._call(c, least_shift) for c in calls]), self._forcing(written), written))
        return Expression(*sums)

    def _call(self, value: Any, least_shift: int | None) -> Call:
        name, shift, coefficient = _row(value, "a call", 3)
        return Call(
            self._function(name).name,
            _position(shift, "a shift", least_shift),
            self._rational(coefficient, "a coefficient"),
        )

    def _written_forcing(self, value: Any) -> Written:
        terms: dict[Rational, Polynomial] = {}
        for term in items(value, "a forcing", 0, MAX_BASES):
            number, coefficients = _row(term, "a forcing term", 2)
            base = self._rational(number, "a base")
            if base == 0 or base in terms:
                raise Malformed("the bases of a forcing must differ from 0 and from each other")
            terms[base] = self._polynomial(items(coefficients, "a forcing term", 1, MAX_DEGREE + 1))
        return tuple(terms.items())

    def _forcing(self, written: Written) -> Sequence:
        """The bases 1 and -1 give a polynomial for the even n and one for the odd n. Each other gives a power."""
        if written not in self._forcings:
            terms = dict(written)
            pairs = list(zip_longest(terms.get(1, ()), terms.get(-1, ()), fillvalue=0))
            below = lcm(*[c.denominator for pair in pairs for c in pair])
            self._pay(1 + len(pairs), 250 + below.bit_length() ** 2 // 512, 200 + below.bit_length())
            even = tuple([int((plain + alternating) * below) for plain, alternating in pairs])
            odd = tuple([int((plain - alternating) * below) for plain, alternating in pairs])
            formula = Formula(EARLIEST, (), below, (even, odd) if -1 in terms else (even,))
            powers = [self._single_power(base, row) for base, row in written if base not in (1, -1)]
            self._forcings[written] = Sequence(formula, tuple(powers))
        return self._forcings[written]

    def _single_power(self, base: Rational, polynomial: Polynomial) -> Power:
        self._pay(1 + len(polynomial), 50, 100)
        return Power(self._roots_of((-base, 1)), tuple((c,) for c in polynomial))

    # Solutions, sets and outcomes

    def solution(self, value: Any) -> Solution:
        start, table, lower_field, upper_field = fields(value, "a solution", "start", "table", "lower", "upper")
        self._pay(len(items(table, "a table")), 20, 8)
        head = Formula(_position(start, "a start"), tuple(self._rational(v, "a table") for v in table), 1, ((),))
        lower, upper = self._bound(head, lower_field), self._bound(head, upper_field)
        exact = not lower.finite and not upper.finite and _tail(lower) == _tail(upper)
        return Solution(lower, lower if exact else upper)

    def _bound(self, head: Formula, value: Any) -> Sequence:
        self._pay(1, 1200, 500)
        if value is None:
            return Sequence(head, finite=True)
        below, rows, listed = fields(value, "a bound", "denominator", "polynomials", "powers")
        denominator = integer(below, "a bound's denominator", 1)
        polynomials = tuple(map(self._whole_polynomial, items(rows, "a bound's polynomials", 1, MAX_PERIOD)))
        powers = tuple(map(self._power, items(listed, "powers", 0, MAX_ORDER)))
        if sum(power.roots.degree * len(power.coefficients) for power in powers) > MAX_ORDER:
            raise TooLarge(f"a closed form has more than {MAX_ORDER} coefficients of powers")
        if head.threshold < 0 and any(power.roots.degree > 1 for power in powers):
            raise Malformed("a power's polynomial must be linear if it is used below n = 0")
        return Sequence(Formula(head.start, head.table, denominator, polynomials), powers)

    def _whole_polynomial(self, value: Any) -> tuple[int, ...]:
        self._pay(4 + len(items(value, "a bound's polynomial", 0, MAX_DEGREE + 1)), 30, 16)
        return tuple([integer(c, "a coefficient of a bound") for c in value])

    def _power(self, value: Any) -> Power:
        polynomial, rows = fields(value, "a power", "roots", "coefficients")
        roots = self._roots_of(self._polynomial(items(polynomial, "a power's roots", 2, MAX_ORDER + 1)))
        items(rows, "a power's coefficients", 1, MAX_DEGREE + 1)
        return Power(roots, tuple(self._polynomial(_row(row, "a power's row", roots.degree)) for row in rows))

    def _roots_of(self, polynomial: Polynomial) -> Roots:
        if polynomial not in self._roots:
            if polynomial[0] == 0 or polynomial[-1] != 1:
                raise Malformed("a power's polynomial must be monic, and not 0 at 0")
            # A sum "over the roots" would count a repeated root twice, which no reader expects.
            if has_repeated_root(polynomial, self._budget):
                raise Malformed("a power's polynomial has a repeated root")
            self._pay(1, 2000, 600)
            self._roots[polynomial] = Roots(polynomial)
        return self._roots[polynomial]

    def rows(self, value: Any) -> Rows | None:
        if value is None:
            return None
        self._pay(len(items(value, "a set", 1, MAX_ROWS)), 150, 56)
        return tuple(map(self._increasing, value))

    def _increasing(self, value: Any) -> tuple[int, ...]:
        self._pay(len(items(value, "a set's row")), 20, 8)
        row = tuple([integer(end, "an entry of a set") for end in value])
        if any(a >= b for a, b in pairwise(row)):
            raise Malformed("the entries of a set's row must increase")
        return row

    def outcome(self, value: Any) -> Outcome:
        self._pay(1, 300, 100)
        verdict, first, example = fields(value, "an outcome", "verdict", "from", "counterexample")
        choice(verdict, "a verdict", ("proved", "refuted", "undecided"))
        if (verdict == "refuted") != (example is not None):
            raise Malformed("a claim has a counterexample if it is refuted, and only then")
        return Outcome(
            verdict,
            None if first is None else integer(first, "an outcome's from"),
            None if example is None else self._counterexample(example),
        )

    def _counterexample(self, value: Any) -> Counterexample:
        n, least, name, left, right = fields(value, "a counterexample", *Counterexample._fields)
        if not isinstance(least, bool):
            raise Malformed("a counterexample's least must be true or false")
        return Counterexample(
            integer(n, "a counterexample's n"),
            least,
            None if name is None else self._function(name).name,
            None if left is None else self._rational(left, "a counterexample's side"),
            None if right is None else self._rational(right, "a counterexample's side"),
        )

    # Numbers

    def _rational(self, value: Any, where: str) -> Rational:
        if type(value) is int:
            return value
        number = simplest(rational(value, where))
        self._pay(1, 800 + len(value) ** 2 // 256, 120 + len(value))
        return number

    def _polynomial(self, values: list[Any]) -> Polynomial:
        self._pay(8 + len(values), 40, 20)
        numbers = tuple([self._rational(value, "a coefficient") for value in values])
        # Their common denominator must be quick to find, and short enough to print.
        if sum(map(bits, {c.denominator for c in numbers})) > MAX_DENOMINATOR_BITS:
            raise TooLarge(f"the denominators of one polynomial have more than {MAX_DENOMINATOR_BITS:,} bits")
        return numbers


def _tail(bound: Sequence) -> tuple[object, ...]:
    """All that a bound states past its table. The reader makes one `Roots` for each polynomial."""
    return bound.formula.denominator, bound.formula.polynomials, bound.powers


def _header(value: Any) -> None:
    if value is not None:
        game, pegs, objective = fields(value, "the header", "game", "pegs", "objective")
        choice(game, "the header's game", GAMES)
        integer(pegs, "the header's pegs", 1)
        choice(objective, "the header's objective", ("expected", "worst"))


def _position(value: Any, where: str, least: int | None = None) -> int:
    n = integer(value, where, least)
    if abs(n) > MAX_N:
        raise TooLarge(f"{where} is beyond {MAX_N:,}")
    return n


def _guard(value: Any) -> int | None:
    return None if value is None else _position(value, "a guard")


def _row(value: Any, where: str, length: int) -> list[Any]:
    row = items(value, where)
    if len(row) != length:
        raise Malformed(f"{where} must be a list of {length}")
    return row
