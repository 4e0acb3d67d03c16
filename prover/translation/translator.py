"""Translates a Program without named constants into a plain System with the same functions, for the checker.

Up to the last bound from above, a function's values become base values. A sum of earlier values, or a `min` inside
an expression, becomes a function (lifting.py). So does a term that depends on the residue of n. Where the calls
depend on it too, a function is split into one for each residue, which is 0 at every other n.
"""

from dataclasses import dataclass, replace
from fractions import Fraction
from typing import cast

from grammar import algebra, guards, limits, multiplying, polynomial, terms
from grammar.algebra import Algebra, Terms, Value
from grammar.errors import NotPlain, PastLimit
from grammar.guards import Guard
from grammar.polynomial import Polynomial, Rational
from grammar.program import Claim, Program, Rule
from grammar.source import Line
from grammar.system import BaseValue, Comparison, Equation, Expression, NeverHelps, Relation, System
from grammar.terms import N, Term
from prover.exact.fresh_names import FreshNames
from prover.exact.values import Values
from prover.translation.lifting import Lifter

STEPS = 3_000_000
Classes = list[Value | None]  # an expression in each residue class, where it applies


@dataclass(frozen=True)
class Meaning:
    """What an added function is at the n of the guard, from its start on. A `lifted` term is one of the program."""

    function: str
    term: Term
    guard: Guard
    lifted: bool = False


@dataclass(frozen=True)
class Translation:
    """`legend` says in words what each added function is, and `meanings` says it for the checker.

    `claims` has, for each claim of the program, the positions of the system's claims that together say the same,
    or the reason why there are none. The system's n in those is `strides[i]` times the program's.
    """

    system: System
    legend: tuple[str, ...]
    claims: tuple[tuple[int, ...] | str, ...]
    strides: tuple[int, ...]
    meanings: tuple[Meaning, ...]


def translate(program: Program) -> Translation:
    """Raises NotPlain or PastLimit, with the reason, if its equations have no translation."""
    if program.has_inequalities:
        raise NotPlain("an inequality defines a function")
    reasons: dict[int, str] = {}
    while True:
        translator = _Translator(program, reasons)
        try:
            return translator.translation()
        except (NotPlain, PastLimit) as error:
            if translator.claim_at_work is None:
                error.place = error.place or translator.rule_at_work.place
                raise
            reasons[translator.claim_at_work] = error.cause


class _Translator:
    def __init__(self, program: Program, reasons: dict[int, str]) -> None:
        self.program, self.reasons, self.names = program, reasons, FreshNames(program)
        self.claim_at_work: int | None = None
        self.rule_at_work = program.rules[0]
        self.arithmetic = Algebra()
        self.arithmetic.allow_for(limits.FREE_TERMS)
        # The added functions stand on a line after all others, so that the file's first function stays the first.
        self.last_line = Line(program.rules[0].line.file, max(rule.place.line for rule in program.rules) + 1, "")
        self.bases: dict[tuple[str, int], BaseValue] = {}
        self.equations: list[Equation] = []
        self.legend: list[str] = []
        self.meanings: list[Meaning] = []
        self.periodic: dict[tuple[Rational, tuple[Polynomial, ...], int], str] = {}
        self.pieces: dict[str, list[str]] = {}  # the names of a split function's residues

    def translation(self) -> Translation:
        claims = self._lift()
        program = self.values.program
        self.rows = {name: self._rows(rules) for name, rules in program.rules_of.items()}
        self.tails = {name: self._tail(name) for name in program.rules_of}
        self.lowest = {name: self.values.start(name) for name in program.rules_of}
        sides = {}
        for index, claim in claims.items():
            self.claim_at_work = index
            left, right = sides[index] = self._by_residue([claim.left, claim.right], claim.guard)
            self._reach(left + right, claim.guard.low or 0)
        self.claim_at_work = None
        for name, rows in self.rows.items():
            for rule, found in rows:
                self._reach(found, max(self.tails[name], rule.guard.low or self.tails[name]))
        self._choose_split([side for pair in sides.values() for side in pair])
        for name in program.rules_of:
            self._write_function(name)
        written: list[Comparison | NeverHelps] = []
        positions: list[tuple[int, ...] | str] = []
        for index, old in enumerate(self.program.claims):
            self.claim_at_work = index
            new = (
                [old]
                if isinstance(old, NeverHelps)
                else self._comparisons(claims[index])
                if index in claims
                else []
            )
            positions.append(self.reasons.get(index) or tuple(range(len(written), len(written) + len(new))))
            written += new
        statements = tuple(self.bases.values()), tuple(self.equations), tuple(written)
        system = System(*statements, program.header, program.patterns, program.variable)
        strides = tuple(1 if isinstance(claim, NeverHelps) else _stride(claim) for claim in self.program.claims)
        return Translation(system, tuple(self.legend), tuple(positions), strides, tuple(self.meanings))

    def _lift(self) -> dict[int, Claim]:
        """Sets `values` to the program with its added functions. Each claim that it returns has a lower bound."""
        original = Values(self.program, STEPS)
        lifter, rules, claims = Lifter(original, self.names, self.last_line), [], {}
        for rule in self.program.rules:
            self.rule_at_work = rule
            rules += [rule] if rule.guard.high is not None else lifter.rules_for(rule)
        for index, claim in enumerate(self.program.claims):
            if isinstance(claim, Claim) and index not in self.reasons:
                self.claim_at_work, stride = index, _stride(claim)
                if claim.is_asymptotic:
                    raise NotPlain("it is asymptotic")
                if claim.guard.high is not None:
                    raise NotPlain("it is about finitely many values")
                [guard] = guards.stretched(replace(claim.guard, low=original.first(claim)), stride, 0)
                unit, known = terms.scale(N, Fraction(1, stride)), len(lifter.rules)
                left, right = (lifter.lifted(terms.replaced(side, N, unit)) for side in (claim.left, claim.right))
                for rule in lifter.rules[known:]:
                    if not rule.is_base:
                        self._rows([rule])
                claims[index] = replace(claim, left=left, right=right, guard=guard)
        self.claim_at_work = None
        n = self.program.variable
        self.legend += [f"{name}({n}) is {terms.text(term, n)}" for term, name in lifter.meanings.items()]
        self.meanings += [Meaning(name, term, Guard(), True) for term, name in lifter.meanings.items()]
        self.values = Values(replace(self.program, rules=(*rules, *lifter.rules)), STEPS)
        return claims

    def _by_residue(self, sides: list[Term], guard: Guard, period: int = 1) -> list[Classes]:
        """Several terms, with one period."""
        period = guards.common_period(
            multiplying.by_residue(side, self.arithmetic, guard, period)[0] for side in sides
        )
        return [multiplying.by_residue(side, self.arithmetic, guard, period)[1] for side in sides]

    def _rows(self, rules: list[Rule]) -> list[tuple[Rule, Classes]]:
        """The equations that hold for ever. Cases that share out the residues, with the same calls, become one."""
        rows = []
        for rule in rules:
            if rule.guard.high is None:
                if rule.line is not self.last_line:
                    self.rule_at_work = rule
                [found] = self._by_residue([rule.right], rule.guard)
                if any(shift < 0 for _, shift in _calls(found)):
                    raise NotPlain("it calls a function at a later n")
                rows.append((rule, found))
        if not rows:
            self.rule_at_work = rules[-1]
            raise NotPlain(f"{rules[0].function} has no equation for large n")
        if len(rows) == 1 or any(rule.guard.period == 1 or rule.label or rule.ask for rule, _ in rows):
            return rows
        period = guards.common_period(len(found) for _, found in rows)
        finer = [self._by_residue([rule.right], rule.guard, period)[0] for rule, _ in rows]
        columns = [[value for value in column if value is not None] for column in zip(*finer, strict=True)]
        merged: Classes = [column[0] for column in columns if len(column) == 1]
        return (
            [(replace(rows[0][0], guard=Guard()), merged)]
            if len(merged) == period and _is_uniform(merged)
            else rows
        )

    def _tail(self, name: str) -> int:
        """The n from which on the equations that hold for ever say all, but for single base values."""
        rules = self.values.program.rules_of[name]
        highs = [rule.guard.high + 1 for rule in rules if rule.guard.high is not None and not rule.guard.is_point]
        lows = [rule.guard.low for rule in rules if rule.guard.low is not None and rule.guard.period > 1]
        return max([self.values.start(name), *highs, *lows])

    def _reach(self, found: Classes, first: int) -> None:
        """A function that goes on below its start is written out as far down as it is called."""
        for name, shift in _calls(found):
            while self.lowest[name] > first - shift and self.values.value(name, self.lowest[name] - 1) is not None:
                self.lowest[name] -= 1

    def _choose_split(self, claimed: list[Classes]) -> None:
        uneven = [(name, found) for name, rows in self.rows.items() for _, found in rows if not _is_uniform(found)]
        uneven += [(name, found) for found in claimed if not _is_uniform(found) for name, _ in _calls(found)]
        # One side of a claim that is split takes the other with it.
        for left, right in zip(claimed[::2], claimed[1::2], strict=True):
            if not (_is_uniform(left) and _is_uniform(right)):
                uneven += [(name, left) for name, _ in _calls(left + right)]
        split = self.values.program.reached_from({name for name, _ in uneven})
        periods = [len(found) for _, found in uneven] + [len(f) for name in split for _, f in self.rows[name]]
        self.period, n = guards.common_period(periods), self.program.variable
        for name in self.rows:
            if name in split:
                pieces = self.pieces[name] = [self.names.new(name, f"r{r}") for r in range(self.period)]
                where = f"where {n} mod {self.period} = {', '.join(map(str, range(self.period)))}"
                self.legend.append(f"{', '.join(pieces)} are {name} {where}, and 0 elsewhere")
                for r, piece in enumerate(pieces):
                    own = [other == r for other in range(self.period)]
                    self.meanings += [Meaning(piece, terms.call(name), g) for g in guards.make(None, None, own)]
                    self.meanings += [
                        Meaning(piece, terms.ZERO, g) for g in guards.make(None, None, [not x for x in own])
                    ]

    def _write_function(self, name: str) -> None:
        rules, rows, tail = self.values.program.rules_of[name], self.rows[name], self.tails[name]
        self.rule_at_work = rules[0]
        if name in self.pieces:
            # Every residue must have its equation at every n from the tail on.
            needed = [self.lowest[callee] + shift for _, found in rows for callee, shift in _calls(found)]
            tail = max([tail, *needed, *(rule.guard.low for rule, _ in rows if rule.guard.low is not None)])
        if tail - self.lowest[name] > limits.MAX_FIRST_VALUES:
            raise PastLimit(f"its cases take more than the limit of {limits.MAX_FIRST_VALUES:,} base values")
        points = [rule.guard.low for rule in rules if rule.guard.low is not None and rule.guard.is_point]
        given = {n: self.values.value(name, n) for n in sorted({*range(self.lowest[name], tail), *points})}
        if name not in self.pieces:
            for n, value in given.items():
                self._base(name, n, value, rules[0].line)
            for rule, found in rows:
                guard = rule.guard.low if rule.guard.low is not None or given else tail
                right = self._expression(found, max(tail, tail if guard is None else guard))
                self.equations.append(Equation(name, right, guard, rule.label, rule.ask, rule.place))
            return
        if any(rule.ask for rule, _ in rows):
            raise NotPlain("an ask stands in a function whose calls depend on a residue")
        whole = Terms({(piece, 0): 1 for piece in self.pieces[name]}, {})
        self.equations.append(Equation(name, (algebra.normal_sum(whole),), self.lowest[name], place=rules[0].place))
        finer = [
            self._by_residue([rule.right], rule.guard, self.period)[0] for rule in rules if rule.guard.high is None
        ]
        for r, piece in enumerate(self.pieces[name]):
            for n, value in given.items():
                self._base(piece, n, value if n % self.period == r else 0, self.last_line)
            for value_there in (found[r] for found in finer):
                if value_there is not None:
                    right = self._expression(self._masked(value_there, r, self.period), tail)
                    self.equations.append(Equation(piece, right, tail, place=self.last_line.place(1)))

    def _base(self, name: str, n: int, value: Rational | None, line: Line) -> None:
        if value is None:
            raise NotPlain(f"{name}({n}) has no value")
        self.bases[name, n] = BaseValue(name, n, algebra.bounded(value), line.place(1))

    def _masked(self, value: Value, residue: int, period: int, elsewhere: Rational = 0) -> Classes:
        """The value in its residue class, as an expression that is `elsewhere` in all others."""
        calls = [
            {(self.pieces[name][(residue - shift) % period], shift): c for (name, shift), c in branch.calls.items()}
            for branch in value
        ]
        nothing = algebra.number(elsewhere)[0].forcing
        return [
            [
                Terms(own, branch.forcing if r == residue else nothing)
                for own, branch in zip(calls, value, strict=True)
            ]
            for r in range(period)
        ]

    def _comparisons(self, claim: Claim) -> list[Comparison | NeverHelps]:
        left, right = self._by_residue([claim.left, claim.right], claim.guard)
        pairs, first = [(left, right)], claim.guard.low or 0
        if not (_is_uniform(left) and _is_uniform(right)):
            period = self.period if any(_calls(left + right)) else len(left)
            left, right = self._by_residue([claim.left, claim.right], claim.guard, period)
            # At the other residues the claim must hold, so a strict one reads 0 < 1 there.
            gap = {"<": 1, ">": -1}.get(claim.relation, 0)
            pairs = [
                (self._masked(a, r, period), self._masked(b, r, period, gap))
                for r, (a, b) in enumerate(zip(left, right, strict=True))
                if a is not None and b is not None
            ]
        for name, shift in _calls(left + right):
            if first - shift < self.lowest[name]:
                raise NotPlain(f"it begins before {name} has a value in every residue class")
        return [
            Comparison(
                self._expression(a, first),
                cast(Relation, claim.relation),
                self._expression(b, first),
                first,
                claim.place,
            )
            for a, b in pairs
        ]

    def _expression(self, found: Classes, first: int) -> Expression:
        """One expression for n >= first, from classes that differ only in their forcing terms."""
        branches = []
        for column in zip(*(value for value in found if value is not None), strict=True):
            total = [Terms(dict(column[0].calls), {})]
            for base in sorted({base for branch in column for base, _ in branch.forcing}):
                rows = tuple(_polynomial(branch, base) for branch in column)
                total = self.arithmetic.add(total, self._forcing(base, rows, first))
            branches += total
        return self.arithmetic.expression(branches)

    def _forcing(self, base: Rational, rows: tuple[Polynomial, ...], first: int) -> Value:
        """What is rows[r](t) * base^t at n = Pt + r, as a plain term, or else as a call of a new function."""
        period, n = len(rows), self.program.variable
        in_n = [polynomial.substitute(row, Fraction(1, period), Fraction(-r, period)) for r, row in enumerate(rows)]
        for root in _roots(base, period):
            if len({polynomial.scale(row, Fraction(root) ** -r) for r, row in enumerate(in_n)}) == 1:
                return [Terms({}, {(root, degree): c for degree, c in enumerate(in_n[0]) if c})]
        if (base, rows, first) not in self.periodic:
            name = self.periodic[base, rows, first] = self.names.new("cycle")
            for m in range(first, first + period):
                value = polynomial.value(rows[m % period], m // period) * algebra.power_of(base, m // period)
                self._base(name, m, value, self.last_line)
            # From one period to the next, what is not multiplied by the base has a lower degree.
            steps = tuple(polynomial.subtract(row, polynomial.substitute(row, 1, -1)) for row in rows)
            right = [Terms({(name, period): base}, {})]
            right = self.arithmetic.add(right, self._forcing(base, steps, first)) if any(steps) else right
            self.equations.append(Equation(name, self.arithmetic.expression(right), place=self.last_line.place(1)))
            self.meanings += [_cycle_meaning(name, base, row, r, period) for r, row in enumerate(rows)]
            shown = ", ".join(polynomial.text(row, n) for row in in_n[:6]) + ", ..." * (period > 6)
            times = "" if base == 1 else f", times ({base})^floor({n}/{period})"
            self.legend.append(f"{name}({n}) is {shown} by {n} mod {period}{times}")
        return algebra.call(self.periodic[base, rows, first], 0)


def _cycle_meaning(name: str, base: Rational, row: Polynomial, residue: int, period: int) -> Meaning:
    t = terms.scale(terms.add(N, terms.number(-residue)), Fraction(1, period))
    value = terms.add(*(terms.multiply(terms.number(c), *[t] * degree) for degree, c in enumerate(row)))
    power = terms.ONE if base == 1 else terms.make("power", terms.number(base), t)
    return Meaning(name, terms.multiply(value, power), Guard(None, None, period, frozenset({residue})))


def _stride(claim: Claim) -> int:
    """The s of a claim whose calls are all of the form f(sn + k), or else 1."""
    slopes = {(terms.line_of(called.parts[0]) or (1, 0))[0] for called in terms.calls(claim.left, claim.right)} - {
        0
    }
    return int(slope) if len(slopes) == 1 and (slope := slopes.pop()) > 1 and slope.denominator == 1 else 1


def _calls(found: Classes) -> list[tuple[str, int]]:
    return [called for value in found for branch in value or () for called in branch.calls]


def _is_uniform(found: Classes) -> bool:
    """Whether the expression applies at every residue, with the same calls."""
    shapes = [None if value is None else [branch.calls for branch in value] for value in found]
    return all(shape is not None and shape == shapes[0] for shape in shapes)


def _polynomial(branch: Terms, base: Rational) -> Polynomial:
    return polynomial.make(branch.forcing.get((base, degree), 0) for degree in range(limits.MAX_DEGREE + 1))


def _roots(number: Rational, degree: int) -> list[Rational]:
    """The rational numbers whose power of this degree is the number."""
    size = Fraction(*(_whole_root(abs(part), degree) for part in (number.numerator, number.denominator)))
    return [polynomial.simplest(root) for root in (size, -size) if root**degree == number]


def _whole_root(number: int, degree: int) -> int:
    """Rounded down, one binary digit at a time."""
    root = 0
    for place in reversed(range(number.bit_length() // degree + 1)):
        if (root | 1 << place) ** degree <= number:
            root |= 1 << place
    return root
