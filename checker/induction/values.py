"""The meaning of the rules: the value of a function at one n, as docs/reference/language.md defines it.

A value is a number, or a polynomial in named constants or in logarithms of numbers.
An inequality counts as an equation.
"""

from collections.abc import Mapping
from dataclasses import replace
from functools import cached_property
from math import ceil, floor

from checker.budget import FRACTION, Budget
from checker.formulas import Rational
from checker.induction import enclosures, numbers, terms, translation
from checker.induction.algebra import Algebra
from checker.induction.format import SIGNS, Comparison, File, Rule
from checker.induction.polynomials import Polynomial, T
from checker.induction.terms import RANGES, Term
from checker.system.format import Certificate as Plain
from checker.system.sequences import bits, simplest
from checker.verdict import Invalid, require

Value = Rational | Polynomial
Key = tuple[str, int]


class _Needed(Exception):
    """The value at this key must be computed first. A list of such keys takes the place of deep recursion."""


def _whole_functions(rules: list[Rule], budget: Budget) -> set[str]:
    """The largest set of functions whose right sides are whole if their own values are."""
    found, size = {rule.function for rule in rules}, sum(1 for rule in rules for _ in terms.walk(rule.right))
    while True:
        budget.spend(100 * size)
        others = {rule.function for rule in rules if not terms.is_whole(rule.right, found)}
        if found.isdisjoint(others):
            return found
        found -= others


class Values:
    """`plain` is the translation, whose functions have values too. `constants` gives numbers to named constants."""

    def __init__(
        self, file: File, plain: Plain | None, budget: Budget, constants: Mapping[str, Rational] | None = None
    ) -> None:
        self.file, self.plain, self.budget, self.constants = file, plain, budget, constants or {}
        own = [self._marked(rule) for rule in file.rules]
        self.origin = min([0, *(rule.guard.low for rule in own if rule.guard.low is not None)])
        rules = [*own, *translation.rules_of(plain, budget)]
        self.algebra = Algebra(_whole_functions(rules, budget), budget)
        self.rules_of: dict[str, list[Rule]] = {}
        self._points: dict[Key, list[Rule]] = {}
        self._others: dict[str, list[Rule]] = {rule.function: [] for rule in rules}
        for rule in rules:
            self.rules_of.setdefault(rule.function, []).append(rule)
            if rule.guard.low is not None and rule.guard.is_point:
                self._points.setdefault((rule.function, rule.guard.low), []).append(rule)
            else:
                self._others[rule.function].append(rule)
        self._known: dict[Key, Value | None] = {}
        self._at: Key | None = None

    def _marked(self, rule: Rule) -> Rule:
        if rule.function not in self.file.loose:
            return rule
        self.budget.spend(100 * sum(1 for _ in terms.walk(rule.right)) ** 2)
        return replace(rule, rest=terms.rising(rule.right, self.file.loose), factor=None)

    @cached_property
    def _downward(self) -> set[int]:
        """The ids of the rules that hold all the way down: those with only an upper bound that never look back."""
        found = set()
        for rule in (rule for rules in self._others.values() for rule in rules):
            if rule.guard.low is None and rule.guard.high is not None:
                own = [t for t in terms.walk(rule.right) if t.kind == "call" and t.name == rule.function]
                offsets = [line[1] for t in own if (line := self.line_of(t.parts[0])) and line[0] == 1]
                if not own or (offsets and min(offsets) > 0):
                    found.add(id(rule))
        return found

    def line_of(self, term: Term) -> tuple[Rational, Rational] | None:
        """The slope and the offset, if the term is slope * n + offset."""
        if any(t.kind not in ("number", "add", "multiply") and t != terms.N for t in terms.walk(term)):
            return None
        found = self.algebra.translate(term, {"": Polynomial.of(T)}).terms
        return (found.get(((T, 1),), 0), found.get((), 0)) if found.keys() <= {(), ((T, 1),)} else None

    @cached_property
    def _anchors(self) -> dict[str, int]:
        """The smallest base value or guard of each function that has one."""
        found = {}
        for name, rules in self.rules_of.items():
            lows = [rule.guard.low for rule in rules if rule.guard.low is not None]
            highs = [
                rule.guard.high for rule in rules if rule.guard.high is not None and id(rule) in self._downward
            ]
            anchors = lows + [min(self.origin, high + 1) for high in highs if high >= self.origin or not lows]
            if anchors:
                found[name] = min(anchors)
        return found

    def start(self, function: str) -> int:
        """Its smallest base value or guard. With neither, the first n from the origin on that has a value."""
        if function in self._anchors:
            return self._anchors[function]
        n = self.origin
        while self.value(function, n) is None:
            n += 1
        return n

    def tail(self, function: str) -> int:
        """The n from which on it depends only on the residue which of its rules hold."""
        guards = [rule.guard for rule in self.rules_of[function]]
        self.budget.spend(50 * len(guards))
        lows, ends = (
            [g.low for g in guards if g.low is not None],
            [g.high + 1 for g in guards if g.high is not None],
        )
        return max([self.start(function), *lows, *ends])

    def equations(self, function: str, residue: int) -> list[Rule]:
        """Those that apply from the tail on, to the n with this residue modulo a multiple of their periods."""
        self.budget.spend(50 * len(self._others[function]))
        rules = [rule for rule in self._others[function] if rule.guard.high is None and rule.usable]
        return _alone([rule for rule in rules if residue % rule.guard.period in rule.guard.residues])

    def value(self, function: str, n: int) -> Value | None:
        self.budget.spend(30)
        pending = {} if (function, n) in self._known else {(function, n): None}  # in the order of need
        while pending:
            key = next(reversed(pending))
            self.budget.spend(300)
            try:
                self._known[key] = found = self._by_rules(*key)
            except _Needed as needed:
                require(needed.args[0] not in pending, f"{key[0]}({key[1]}) depends on itself")
                self.budget.hold(200)
                pending[needed.args[0]] = None
            else:
                self.budget.hold(200 + (0 if found is None else _size(found) // 8))
                pending.popitem()
        return self._known[function, n]

    def holding(self, function: str, n: int) -> list[Rule]:
        """The base values at n, or if there is none, the equations whose guards hold."""
        started = n >= self._anchors.get(function, self.origin)
        self.budget.spend(50 * len(self._others[function]))
        rules = [r for r in self._others[function] if r.guard.has(n) and (started or id(r) in self._downward)]
        bases = self._points.get((function, n), []) + [rule for rule in rules if rule.is_base]
        return bases or _alone([rule for rule in rules if rule.usable])

    def _by_rules(self, function: str, n: int) -> Value | None:
        if (stated := translation.stated_value(self.plain, function, n, self.budget)) is not None:
            return stated
        rules, self._at = self.holding(function, n), (function, n)
        found = [value for rule in rules if (value := self._term(rule.right, {"": n}, False)) is not None]
        if found and rules[0].is_base:
            require(all(value == found[0] for value in found), f"{function}({n}) has two base values")
        return self._combined("min", found)

    def term(self, term: Term, n: int, strict: bool = False) -> Value | None:
        """If `strict`, it has a value only if all of its parts have one, even the branches of a `min`."""
        while True:
            self._at = None
            try:
                return self._term(term, {"": n}, strict)
            except _Needed as needed:
                self.value(*needed.args[0])

    def holds(self, comparison: Comparison, n: int, strict: bool = False) -> bool | None:
        """None if a side has no value. Raises Unsettled if the values leave it open."""
        left, right = self.term(comparison.left, n, strict), self.term(comparison.right, n, strict)
        if left is None or right is None:
            return None
        return self._sign(self._arithmetic("add", [left, -right])) in SIGNS[comparison.relation]

    def _sign(self, value: Value) -> int:
        found = enclosures.sign(value, self.budget)
        if found is None:
            raise Unsettled("evaluation does not settle a sign")
        return found

    def _term(self, term: Term, scope: dict[str, int], strict: bool) -> Value | None:
        self.budget.spend(80)
        if term.kind == "number":
            return term.value
        if term.kind == "index":
            return scope[term.name]
        if term.kind == "constant":
            return self.constants[term.name] if term.name in self.constants else self.algebra.translate(term, {})
        kind = RANGES.get(term.kind, term.kind)
        if term.kind in RANGES:
            low, high = (self._term(end, scope, strict) for end in term.parts[:2])
            if low is None or high is None:
                return None
            indexes = range(ceil(_number(low)), floor(_number(high)) + 1)
            found = [self._term(term.parts[2], scope | {term.name: k}, strict) for k in indexes]
        else:
            found = [self._term(part, scope, strict) for part in term.parts]
        parts = [part for part in found if part is not None]
        if len(parts) < len(found) and (strict or kind != "min"):
            return None
        if kind == "call":
            return self._call(term.name, _number(parts[0]))
        if kind in ("add", "multiply"):
            return self._arithmetic(kind, parts)
        if kind in ("min", "max"):
            return self._combined(kind, parts)
        return self._operation(term, parts)

    def _call(self, function: str, argument: Rational) -> Value | None:
        require(argument.denominator == 1, f"an argument of {function} is not a whole number")
        key = function, argument.numerator
        if key in self._known:
            return self._known[key]
        if key == self._at:  # what needs the value that it would give does not apply
            return None
        raise _Needed(key)

    def _arithmetic(self, kind: str, parts: list[Value]) -> Value:
        total: Rational = 0 if kind == "add" else 1
        for part in parts:
            if isinstance(part, Polynomial):
                return self._symbolic(kind, parts)
            if type(part) is not int or type(total) is not int:
                self.budget.spend(10 * FRACTION)
                self.budget.multiply(1, bits(total), bits(part))
            else:
                self.budget.multiply(1, bits(total), 0 if kind == "add" else bits(part))
            total = total + part if kind == "add" else total * part
            numbers.require_short(bits(total))
        return simplest(total)

    def _combined(self, kind: str, parts: list[Value]) -> Value | None:
        best = None
        for part in parts:
            if best is None or self._sign(self._arithmetic("add", [part, -best])) == (1 if kind == "max" else -1):
                best = part
        return best

    def _operation(self, term: Term, parts: list[Value]) -> Value | None:
        kind, first = term.kind, parts[0]
        if kind == "nonnegative":
            require(self._sign(first) >= 0, "a function that an inequality defines has a negative factor")
            return first
        if kind == "log":
            return self._symbolic(kind, parts) if self._sign(first) > 0 else None
        if isinstance(first, Polynomial) and kind == "inverse":
            return self._symbolic(kind, parts) if terms.is_proviso(term) or self._sign(first) != 0 else None
        if isinstance(first, Polynomial) and kind == "power":
            exponent = _number(parts[1])
            require(exponent.denominator == 1, "an exponent is not a whole number")
            return self._symbolic(kind, parts) if exponent >= 0 or self._sign(first) != 0 else None
        return numbers.operate(kind, list(map(_number, parts)), self.budget)

    def _symbolic(self, kind: str, parts: list[Value]) -> Value:
        found = self.algebra.apply(kind, *map(Polynomial.of, parts))
        return found if found.number is None else found.number


class Unsettled(Invalid):
    """A value depends on named constants, or on logarithms that are too close to tell apart."""


def _number(value: Value) -> Rational:
    if isinstance(value, Polynomial):
        raise Unsettled("a named constant or a logarithm stands where a number is needed")
    return value


def _size(value: Value) -> int:
    """In bits, roughly."""
    return len(value.terms) * (2000 + value.bits) if isinstance(value, Polynomial) else bits(value)


def _alone(rules: list[Rule]) -> list[Rule]:
    """The least of several right sides would not obey each of several rules with `>=`."""
    require(len(rules) < 2 or all(rule.relation != ">=" for rule in rules), "a rule with >= overlaps another")
    return rules
