"""The plain exact evaluator: the meaning of a file as it is written, one value at a time. It proves nothing."""

import time
from fractions import Fraction
from math import ceil, inf

from grammar import limits, terms
from grammar.errors import BadInput, Failure, Hole, PastLimit
from grammar.operations import MAX_BITS, OPERATIONS, TOO_LONG, Undefined, bits
from grammar.polynomial import Rational, simplest
from grammar.program import Claim, Program, Rule
from grammar.terms import Term

MAX_STEPS = 40_000_000  # of about one operation on small numbers
_SOME_NUMBER = 10_007
_KEEPING = 20  # the steps that keeping a value counts for, which bounds the memory
Key = tuple[str, int]


class NoRange(BadInput):
    """A claim is about no n."""


class _Needed(Exception):
    """The value at this key must be computed first. A list of such keys takes the place of deep recursion."""


class Values:
    """Raises Hole where a function lacks a value after its start, and PastLimit after `steps` or `deadline`.

    A named constant counts as a large number, and a logarithm is rounded: both serve only to see what has a value.
    """

    def __init__(self, program: Program, steps: int = MAX_STEPS, deadline: float = inf) -> None:
        self.program, self.steps_left, self.deadline = program, steps, deadline
        self._known: dict[Key, Rational | None] = {}
        self._at: Key | None = None
        self._points: dict[Key, list[Rule]] = {}
        self._ranges: dict[str, list[Rule]] = {name: [] for name in program.rules_of}
        self._equations: dict[str, list[Rule]] = {name: [] for name in program.rules_of}
        for rule in program.rules:
            if rule.guard.low is not None and rule.guard.is_point:
                self._points.setdefault((rule.function, rule.guard.low), []).append(rule)
            else:
                (self._ranges if rule.is_base else self._equations)[rule.function].append(rule)
        self.origin = min([0, *(rule.guard.low for rule in program.rules if rule.guard.low is not None)])
        anchors = {name: self._anchors(rules) for name, rules in program.rules_of.items()}
        self._starts = {name: min(found) for name, found in anchors.items() if found}

    def _anchors(self, rules: list[Rule]) -> list[int]:
        lows = [rule.guard.low for rule in rules if rule.guard.low is not None]
        highs = [rule.guard.high for rule in rules if rule.downward and rule.guard.high is not None]
        return lows + [min(self.origin, high + 1) for high in highs if high >= self.origin or not lows]

    def start(self, function: str) -> int:
        """The smallest base value or guard. With neither, the first n from the origin on that has a value."""
        if function not in self._starts:
            reached = self.program.reached_from({function})
            lows = {self.origin, *(n for name, n in self._starts.items() if name in reached)}
            tried = sorted({low + i for low in lows for i in range(-2, 2 * limits.MAX_SHIFT)})
            start = next((n for n in tried if self.value(function, n) is not None), None)
            if start is None:
                cause = f"{function} has no value at any {self.program.variable}: give it a base value"
                raise Hole.at(function, None, cause, self.program.rules_of[function][0].place)
            self._starts[function] = start
        return self._starts[function]

    def value(self, function: str, n: int) -> Rational | None:
        """None before the function's start."""
        if (function, n) not in self._known:
            self._settle((function, n))
        elif self._known[function, n] is None and n >= self._starts.get(function, inf):
            raise self._hole(function, n)
        return self._known[function, n]

    def term(self, term: Term, n: int) -> Rational | None:
        """None where it calls something that has no value, or divides by zero."""
        while True:
            try:
                self._at = None
                return self._term(term, {"": n})
            except _Needed as needed:
                self._settle(needed.args[0])
            except Undefined:
                return None

    def sides(self, claim: Claim, n: int) -> tuple[Rational, Rational] | None:
        try:
            left, right = self.term(claim.left, n), self.term(claim.right, n)
        except BadInput as error:
            error.place = error.place or claim.place
            raise
        return None if left is None or right is None else (left, right)

    def first(self, claim: Claim) -> int:
        """Where a claim begins: at its guard, or else at the first n where both sides are defined."""
        guard, called = claim.guard, terms.calls(claim.left, claim.right)
        earliest = self._earliest(terms.add(claim.left, claim.right)) if guard.low is None else guard.low
        lowest = self.origin if earliest is None else earliest
        reach = max([lowest, *(self.start(c.name) for c in called)]) + 2 * limits.MAX_SHIFT
        first = next((n for n in range(lowest, reach) if n in guard and self.sides(claim, n) is not None), None)
        variable = self.program.variable
        if first is None:
            raise NoRange(f"the claim has no {variable} where both of its sides have a value", claim.place)
        if guard.low is not None and first != guard.low:
            cause = f"a side of the claim has no value at {variable} = {guard.low}"
            raise BadInput(f"{cause}: it can begin at {variable} = {first}", claim.place)
        return first

    def _earliest(self, term: Term) -> int | None:
        """The n before which the term needs a call below its function's start, if there is one."""
        if term.kind in terms.RANGES:
            return None
        if term.kind == "call":
            slope, offset = terms.line_of(term.parts[0]) or (0, 0)
            return ceil(Fraction(self.start(term.name) - offset) / slope) if slope > 0 else None
        bounds = [bound for part in term.parts if (bound := self._earliest(part)) is not None]
        if term.kind == "min":
            return min(bounds) if len(bounds) == len(term.parts) else min([self.origin, *bounds])
        return max(bounds, default=None)

    def _settle(self, wanted: Key) -> None:
        pending = {wanted: None}  # in the order in which they were needed
        while pending:
            function, n = key = next(reversed(pending))
            try:
                value = self._by_rules(function, n)
            except _Needed as needed:
                if needed.args[0] in pending:
                    cycle = [*list(pending)[list(pending).index(needed.args[0]) :], needed.args[0]]
                    chain = " needs ".join(f"{name}({m})" for name, m in cycle[:9]) + " ..." * (len(cycle) > 9)
                    raise BadInput(f"a cycle: {chain}", self._rule_for(function, n).place) from None
                pending[needed.args[0]] = None
                self._spend(_KEEPING)
                continue
            if value is None and n >= self._starts.get(function, inf):
                raise self._hole(function, n)
            self._known[key] = value
            pending.popitem()
            self._spend(_KEEPING + (0 if value is None else bits(value) // 64))

    def _spend(self, steps: int) -> None:
        self.steps_left -= steps
        if self.steps_left < 0:
            raise PastLimit("the evaluation has used up its limit of steps")
        if self.steps_left % 4096 < steps and time.monotonic() > self.deadline:
            raise PastLimit("the evaluation has run out of time")

    def _applying(self, rules: list[Rule], function: str, n: int) -> list[Rule]:
        started = n >= self._starts.get(function, self.origin)
        self._spend(len(rules))
        return [rule for rule in rules if n in rule.guard and (started or rule.downward)]

    def _by_rules(self, function: str, n: int) -> Rational | None:
        bases = self._points.get((function, n), []) + self._applying(self._ranges[function], function, n)
        rules = bases or self._applying(self._equations[function], function, n)
        found = [(value, rule) for rule in rules if (value := self._right(rule, n)) is not None]
        for value, rule in found[1:] if bases else ():
            if value != found[0][0]:
                cause = f"{function}({n}) is {value} here, but {found[0][0]} on line {found[0][1].line.number}"
                raise BadInput(f"conflicting base values: {cause}", rule.place)
        return min((value for value, _ in found), default=None)

    def _right(self, rule: Rule, n: int) -> Rational | None:
        self._at = rule.function, n
        try:
            return self._term(rule.right, {"": n})
        except Undefined:
            return None
        except BadInput as error:
            error.place = error.place or rule.place
            raise

    def _term(self, term: Term, indexes: dict[str, int]) -> Rational | None:
        kind = term.kind
        if kind == "index":
            return indexes[term.name]
        if kind == "constant":
            return _SOME_NUMBER + self.program.constants.index(term.name) ** 3
        if not term.parts:
            return term.value
        if kind in terms.RANGES:
            return self._over_range(term, indexes)
        self._spend(len(term.parts))
        found = [self._term(part, indexes) for part in term.parts]
        if kind == "call":
            return None if found[0] is None else self._call(term, found[0])
        return self._combined(kind, found)

    def _call(self, term: Term, argument: Rational) -> Rational | None:
        if argument.denominator != 1:
            written = terms.text(term.parts[0], self.program.variable)
            cause = f"{term.name}({argument}) has no whole argument"
            raise BadInput(f"{cause}: write {term.name}(floor({written})) or {term.name}(ceil({written}))")
        key = term.name, argument.numerator
        if key in self._known:
            return self._known[key]
        if key == self._at:  # an equation that needs the value that it would give does not apply
            return None
        raise _Needed(key)

    def _over_range(self, term: Term, indexes: dict[str, int]) -> Rational | None:
        low, high = (self._term(end, indexes) for end in term.parts[:2])
        if low is None or high is None:
            return None
        numbers = range(-(-low // 1), high // 1 + 1)
        self._spend(max(1, numbers.stop - numbers.start))
        inner, found = dict(indexes), []
        for inner[term.name] in numbers:
            found.append(self._term(term.parts[2], inner))
        kinds = {"sum over": "add", "product over": "multiply", "min over": "min", "max over": "max"}
        return self._combined(kinds[term.kind], found)

    def _combined(self, kind: str, found: list[Rational | None]) -> Rational | None:
        """A branch of `min` that has no value drops out. Everything else needs all of its parts."""
        values = [value for value in found if value is not None]
        if kind == "min":
            return min(values, default=None)
        if len(values) < len(found):
            return None
        if kind == "max":
            return max(values, default=None)
        if kind == "log":
            return OPERATIONS["ceil log" if values[0] > 1 else "floor log"](*values)
        if kind not in ("add", "multiply"):
            result = OPERATIONS[kind](*values)
            return self._counted(result, result, result)
        total: Rational = 0 if kind == "add" else 1
        for value in values:
            before, total = total, total + value if kind == "add" else total * value
            if type(total) is not int or total.bit_length() > 512:
                # Whole numbers add in linear time.
                cheap = kind == "add" and type(total) is int
                total = self._counted(total, before, 0 if cheap else value)
        return total

    def _counted(self, result: Rational, a: Rational, b: Rational) -> Rational:
        """Pays for an operation on a and b. Its work grows with the product of their lengths."""
        size = bits(result)
        if size > MAX_BITS:
            raise PastLimit(TOO_LONG)
        self._spend((1 if type(result) is int else 4) + (size >> 9) + (bits(a) * bits(b) >> 21))
        return simplest(result)

    def _rule_for(self, function: str, n: int) -> Rule:
        rules = self.program.rules_of[function]
        return next((rule for rule in rules if n in rule.guard), rules[-1])

    def _hole(self, function: str, n: int) -> Hole:
        rule = self._rule_for(function, n)
        why = self._why_none(rule, n) if n in rule.guard else f"no guard holds at {self.program.variable} = {n}"
        if all(other.guard.is_point for other in self.program.rules_of[function]):
            why = "it has no equation"
        return Hole.at(function, n, f"no equation gives {function}({n}) a value: {why}", rule.place)

    def _why_none(self, rule: Rule, n: int) -> str:
        """Follows the parts that have no value, down to the first cause."""
        term, prefix, indexes = rule.right, "", {"": n}
        self._at = rule.function, n
        try:
            while True:
                if term.kind in terms.RANGES:
                    low, high = (self._term(end, indexes) or 0 for end in term.parts[:2])
                    numbers = range(-(-low // 1), high // 1 + 1)
                    inside = [(term.parts[2], indexes | {term.name: k}) for k in numbers]
                else:
                    inside = [(part, indexes) for part in term.parts]
                if (lacking := next((pair for pair in inside if self._term(*pair) is None), None)) is None:
                    break
                if term.kind in ("max", "max over"):
                    prefix = "its max has no value, because one branch has none: "
                term, indexes = lacking
            if self._term(term, indexes) is None and term.kind == "call":
                argument = self._term(term.parts[0], indexes)
                itself = (term.name, argument) == self._at
                return f"{prefix}it needs {term.name}({argument}){' itself' if itself else ', which has no value'}"
        except Failure as error:
            return error.cause
        except _Needed:
            return "something that it calls has no value"
        return f"{prefix}the range of its {term.kind.split()[0]} is empty"
