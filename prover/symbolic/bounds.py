"""Asks z3 for polynomial bounds that are inductive, on functions that have a table and no closed form.

A polynomial is >= 0 from some n on if its forward differences there are. Those are linear in the unknown
coefficients, so the search stays within linear arithmetic.
"""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import Any

import z3

from checker.system.interface import differences
from grammar import polynomial
from grammar.formula import Formula
from grammar.polynomial import Polynomial, Rational
from grammar.system import Call, Comparison, Sum
from prover.smt import RESOURCE_LIMIT
from prover.symbolic.iteration import Tables
from prover.symbolic.plan import calls

LOWER, UPPER = 1, -1
MAX_DEGREE = 6

Bounds = dict[tuple[str, int], Polynomial]  # by function and side


def find(
    tables: Tables,
    names: Sequence[str],
    end: int,
    formulas: Mapping[str, Formula],
    claims: Sequence[tuple[Comparison, int]],
) -> Bounds:
    """Bounds for n >= end: first such as prove the claims (each with its first n), then the tightest."""
    search = _Search(tables, names, end, formulas, [claim for claim, _ in claims])
    solver = z3.Solver(ctx=search.context)
    solver.set(rlimit=RESOURCE_LIMIT, ctrl_c=False)
    solver.add(*(z3.Implies(exists, search.inductive(*key)) for key, exists in search.exists.items()))
    kept: list[Any] = []
    goals = [goal for claim, first in claims for goal in search.goals(claim, max(first, end))]
    for wish in (*goals, *search.exists.values()):
        if solver.check(*kept, wish) == z3.sat:
            kept.append(wish)
    if solver.check(*kept) != z3.sat:
        return {}
    model = solver.model()
    found = [key for key, exists in search.exists.items() if z3.is_true(model.eval(exists, model_completion=True))]
    optimizer = z3.Optimize(ctx=search.context)
    optimizer.set(rlimit=RESOURCE_LIMIT, ctrl_c=False)
    optimizer.add(*solver.assertions(), *kept)
    for power in reversed(range(search.degree + 1)):
        for name, side in found:
            optimizer.maximize(side * search.unknowns[name, side][power])
    if optimizer.check() == z3.sat:
        model = optimizer.model()
    return {
        key: polynomial.make(
            Fraction(model.eval(u, model_completion=True).as_string()) for u in search.unknowns[key]
        )
        for key in found
    }


class _Search:
    """`unknowns` are the coefficients of each bound, and `exists` says whether that bound is asserted."""

    def __init__(
        self,
        tables: Tables,
        names: Sequence[str],
        end: int,
        formulas: Mapping[str, Formula],
        claims: list[Comparison],
    ) -> None:
        self.tables, self.end, self.formulas, self.context = tables, end, formulas, z3.Context()
        expressions = [right for name in names for right in tables.rights(name)]
        expressions += [side for claim in claims for side in (claim.left, claim.right)]
        self.depth = max((call.shift for call in calls(*expressions)), default=0)
        known = [p for expression in expressions for branch in expression for _, p in branch.forcing]
        known += [
            p for c in calls(*expressions) if c.function in formulas for p in formulas[c.function].polynomials
        ]
        # Each recursion can sum what it is given once more.
        given = max(map(len, known), default=0)
        self.degree = max(given, min(given + len(names) - 1, MAX_DEGREE))
        keys = [(name, side) for name in names for side in (LOWER, UPPER)]
        self.exists = {key: z3.Bool(f"exists{i}", self.context) for i, key in enumerate(keys)}
        self.unknowns = {
            key: [z3.Real(f"c{i}_{k}", self.context) for k in range(self.degree + 1)] for i, key in enumerate(keys)
        }

    def inductive(self, name: str, side: int) -> Any:
        """The bound holds at the end of the table, and the equations carry it on."""
        start = self.tables.plan.starts[name]
        end, itself = max(self.end, start), Sum((Call(name, 0),), ())
        table = [
            side * (self._number(self.tables.values[name][n - start]) - self._steps(name, side, n)[0]) >= 0
            for n in range(max(start, end - self.depth), end)
        ]
        rights = self.tables.rights(name).items()
        if side == LOWER:
            steps = [
                self._any([self._holds(b, side, itself, side, max(first, end)) for b in r]) for r, first in rights
            ]
            return self._all([*table, *steps])
        options = [
            self._all([self._holds(itself, side, b, side, end) for b in r]) for r, first in rights if first <= end
        ]
        return self._all([*table, self._any(options)])

    def goals(self, claim: Comparison, n: int) -> list[Any]:
        return [
            self._all([self._any([self._holds(a, LOWER, b, UPPER, n, claim.strict) for a in large]) for b in small])
            for large, small in claim.ordered
        ]

    def _holds(self, large: Sum, large_side: int, small: Sum, small_side: int, n: int, strict: bool = False) -> Any:
        """From n on, one estimate is at least the other, or if `strict`, above it."""
        needs: list[Any] = []
        total = [self._number(0)] * (self.degree + 1)
        for sign, branch, side in (1, large, large_side), (-1, small, small_side):
            known: list[tuple[Rational, tuple[Polynomial, ...], int]]
            known = [(sign, (p,) if base == 1 else (p, polynomial.scale(p, -1)), n) for base, p in branch.forcing]
            if any(base not in (1, -1) for base, _ in branch.forcing):
                return self._any([])
            for call in branch.calls:
                c, key = call.coefficient, (call.function, side if call.coefficient > 0 else -side)
                if c and key in self.exists:
                    needs.append(self.exists[key])
                    steps = self._steps(*key, n - call.shift)
                    total = [t + self._number(sign * c) * step for t, step in zip(total, steps, strict=True)]
                elif call.function in self.formulas:
                    known.append((sign * c, self.formulas[call.function].polynomials, n - call.shift))
                elif c:
                    return self._any([])
            for c, choices, at in known:
                # Whichever residue holds, the least of the differences over all residues is safe.
                columns = zip(*(self._differences(polynomial.scale(p, c), at) for p in choices), strict=True)
                total = [t + self._number(min(column)) for t, column in zip(total, columns, strict=True)]
        return self._all([*needs, *(t >= 0 for t in total), *([total[0] > 0] if strict else [])])

    def _differences(self, p: Polynomial, n: int) -> list[Rational]:
        return differences([polynomial.value(p, n + t) for t in range(self.degree + 1)])

    def _steps(self, name: str, side: int, n: int) -> list[Any]:
        """The forward differences of a bound at n."""
        unknowns = self.unknowns[name, side]
        columns = zip(*(self._differences((0,) * k + (1,), n) for k in range(self.degree + 1)), strict=True)
        return [
            z3.Sum([u * self._number(c) for u, c in zip(unknowns, column, strict=True) if c]) for column in columns
        ]

    def _number(self, number: Rational) -> Any:
        return z3.RealVal(str(number), self.context)

    def _all(self, conditions: list[Any]) -> Any:
        return z3.And(*conditions, self.context)

    def _any(self, conditions: list[Any]) -> Any:
        return z3.Or(*conditions, self.context)
