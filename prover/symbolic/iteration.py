"""Computes a system's functions value by value, in exact arithmetic and within stated limits."""

from collections.abc import Callable, Iterable
from fractions import Fraction
from operator import itemgetter
from typing import NamedTuple

from checker.system.interface import bits
from grammar import polynomial
from grammar.polynomial import Rational
from grammar.system import Call, Expression, Forcing, Sum
from prover.symbolic.plan import Plan

MAX_TABLE = 1 << 20  # values of one function
MAX_BITS = 8000  # in one value, numerator and denominator together
MAX_STEPS = 300_000_000  # terms times values, in one extension
_KEEPING = 20  # the steps that keeping a value counts for, which bounds the memory
_CHUNK = 4096

Column = list[Rational]  # values at consecutive n


class _Rule(NamedTuple):
    """From `first` on, the maximum over the branches of the calls plus `column[n - first]`."""

    first: int
    branches: list[tuple[list[tuple[Column, int, Rational]], Column]]


class Tables:
    """`values[name][i]` is the function at its start + i."""

    def __init__(self, plan: Plan) -> None:
        self.plan = plan
        self.values: dict[str, Column] = {name: [] for name in plan.names}
        # A function in here is not iterated: it gives its own values for first <= n < stop.
        self.solved: dict[str, Callable[[int, int], Column]] = {}
        self._rights: dict[str, dict[Expression, int]] = {}
        self._forcings: dict[tuple[Forcing, int, int], Column] = {}

    def end(self, name: str) -> int:
        return self.plan.starts[name] + len(self.values[name])

    def extend(self, names: Iterable[str], stop: int) -> int:
        """Computes these functions for n < stop. Returns `stop`, or the lower n where a limit was met."""
        needed: set[int] = set()
        work = list(names)
        while work:
            name = work.pop()
            index = self.plan.component_of[name]
            if name not in self.solved and index not in needed and self.end(name) < stop:
                needed.add(index)
                work += (callee for member in self.plan.components[index] for callee in self.plan.callees[member])
        components = [self.plan.components[index] for index in sorted(needed)]
        if members := [name for component in components for name in component]:
            sums = (branch for name in members for right in self.rights(name) for branch in right)
            size = _KEEPING * len(members) + sum(1 + len(branch.calls) for branch in sums)
            stop = min(stop, min(map(self.end, members)) + MAX_STEPS // size)
        for component in components:
            stop = self._extend_component(component, stop)
        return stop

    def rights(self, name: str) -> dict[Expression, int]:
        """A function's different right sides, each with the first n where it applies, earliest first."""
        if name not in self._rights:
            found = self._rights[name] = {}
            for first, right in sorted(
                ((self.plan.first(e), e.right) for e in self.plan.usable[name]), key=itemgetter(0)
            ):
                found.setdefault(right, first)
        return self._rights[name]

    def _extend_component(self, component: tuple[str, ...], stop: int) -> int:
        sums = [branch for name in component for right in self.rights(name) for branch in right]
        low = min(map(self.end, component))
        stop = min(stop, min(self.plan.starts[name] for name in component) + MAX_TABLE)
        for base in {base for branch in sums for base, _ in branch.forcing} - {1, -1}:
            reach = MAX_BITS // (bits(base) - 2)
            stop = min(stop, max(low, reach) if -low < reach else low)
        for first in range(low, stop, _CHUNK):
            last = min(first + _CHUNK, stop)
            self._forcings.clear()
            rules = [(name, self._rules(name, first, last)) for name in component]
            for n in range(first, last):
                for name, own in rules:
                    if n == self.end(name):
                        value = self.plan.base_values[name].get(n)
                        value = _minimum(own, n) if value is None else value
                        if bits(value) > MAX_BITS:
                            return n
                        self.values[name].append(polynomial.simplest(value))
        return stop

    def _rules(self, name: str, low: int, stop: int) -> list[_Rule]:
        """Equations that differ only in what is already known become one rule, with the least known part."""
        index, component_of = self.plan.component_of[name], self.plan.component_of
        rules: dict[tuple[tuple[Sum, ...], tuple[Call, ...]], _Rule] = {}
        for right, first in self.rights(name).items():
            if (first := max(first, low)) >= stop:
                break
            inner = [tuple(c for c in branch.calls if component_of[c.function] == index) for branch in right]
            recursive = [(branch, own) for branch, own in zip(right, inner, strict=True) if own]
            known = [branch for branch, own in zip(right, inner, strict=True) if not own]
            last: tuple[Call, ...] = ()
            if known:
                columns = [self._known_part(branch, (), first, stop) for branch in known]
                column = columns[0] if len(columns) == 1 else list(map(max, *columns))
            else:
                branch, last = recursive.pop()
                column = self._known_part(branch, last, first, stop)
            key = tuple(branch for branch, _ in recursive), last
            if key in rules:
                old, offset = rules[key].branches[-1][1], first - rules[key].first
                old[offset:] = map(min, old[offset:], column)
            else:
                parts = [(own, self._known_part(branch, own, first, stop)) for branch, own in recursive]
                rules[key] = _Rule(first, [(self._bound(own), c) for own, c in (*parts, (last, list(column)))])
        return list(rules.values())

    def _bound(self, calls: tuple[Call, ...]) -> list[tuple[Column, int, Rational]]:
        return [(self.values[c.function], self.plan.starts[c.function] + c.shift, c.coefficient) for c in calls]

    def _known_part(self, branch: Sum, inner: tuple[Call, ...], first: int, stop: int) -> Column:
        key = branch.forcing, first, stop
        if (column := self._forcings.get(key)) is None:
            column = self._forcings[key] = _forcing_column(*key)
        skipped = {call.function for call in inner}
        for call in branch.calls:
            name, shift, c = call.function, call.shift, call.coefficient
            if name in skipped:
                continue
            if name in self.solved:
                values = self.solved[name](first - shift, stop - shift)
            else:
                offset = self.plan.starts[name] + shift
                values = self.values[name][first - offset : stop - offset]
            column = [a + c * b for a, b in zip(column, values, strict=True)]
        return column


def _minimum(rules: list[_Rule], n: int) -> Rational:
    best = None
    for first, branches in rules:
        if n < first:
            break
        worst = None
        for calls, column in branches:
            total = column[n - first]
            for table, offset, c in calls:
                total += c * table[n - offset]
            if worst is None or total > worst:
                worst = total
        if best is None or (worst is not None and worst < best):
            best = worst
    assert best is not None, "the plan has no hole"
    return best


def _forcing_column(forcing: Forcing, first: int, stop: int) -> Column:
    column: Column = [0] * (stop - first)
    for base, factor in forcing:
        below = polynomial.denominator(factor)
        part: Column = [0] * (stop - first)
        for c in reversed(polynomial.scale(factor, below)):
            part = [v * n + c for n, v in enumerate(part, first)]
        if below > 1:
            part = [Fraction(v, below) if v % below else v // below for v in part]
        if base != 1:
            part = [polynomial.simplest(v * Fraction(base) ** n) for n, v in enumerate(part, first)]
        column = [a + b for a, b in zip(column, part, strict=True)]
    return column
