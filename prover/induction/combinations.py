"""Asks z3 for a sum of products of facts that is plainly false. Given the products, that is a linear program."""

import re
from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction
from functools import cached_property
from itertools import combinations_with_replacement
from math import gcd, lcm
from typing import Any, NamedTuple

from checker.induction.interface import Budget, Monomial, Polynomial, T, polynomials
from grammar.polynomial import Rational
from prover.induction.derivations import MAX_BITS, Known

# z3's own count of steps. Unlike a time limit, it gives the same answer on every machine.
RESOURCE_LIMIT = 3_000_000
MAX_COLUMNS = 6000
MOST_UNITS = 6
Row = dict[Monomial, int]
Summands = list[tuple[Polynomial, list[Known]]]


class Column(NamedTuple):
    """`scale * multiplier * the product of the factors`, which is `row` and has whole coefficients."""

    factors: tuple[Known, ...]
    row: Row
    scale: Rational
    multiplier: Monomial = ()

    @property
    def free(self) -> bool:
        return any(known.fact.relation == "==" for known in self.factors)

    @property
    def strict(self) -> bool:
        return polynomials.is_positive(self.multiplier) and all(
            known.fact.relation == ">" for known in self.factors
        )

    def times(self, multiplier: Monomial) -> "Column":
        row = {polynomials.times(monomial, multiplier): c for monomial, c in self.row.items()}
        return self._replace(row=row, multiplier=multiplier)


def degree(monomial: Monomial) -> int:
    """Its positive atoms count as one."""
    return sum(k for atom, k in monomial if not atom.positive) + any(atom.positive for atom, _ in monomial)


class Combiner:
    """Level 0 takes the facts as they are, 1 also times powers of T, 2 also in pairs, and 3 also in triples."""

    def __init__(self, budget: Budget) -> None:
        self.budget = budget

    @cached_property
    def _z3(self) -> tuple[Any, Any]:
        import z3

        return z3, z3.Context()  # z3's global one must not be shared between threads

    def contradiction(self, facts: list[Known], level: int) -> Summands | None:
        columns = []
        for column in self._columns([_column(known) for known in facts], level):
            self.budget.spend(200 * len(column.row))
            columns.append(column)
            if len(columns) == MAX_COLUMNS:
                break
        columns = _useful([c for c in columns if max(map(abs, c.row.values()), default=0).bit_length() < MAX_BITS])
        weights = self._solve(columns) if columns else None
        if weights is None:
            return None
        multipliers: dict[tuple[Known, ...], Polynomial] = defaultdict(Polynomial)
        for i, weight in sorted(weights.items()):
            multipliers[columns[i].factors] += Polynomial([(columns[i].multiplier, weight * columns[i].scale)])
        if any(c.bits > MAX_BITS for c in multipliers.values()):
            return None
        return [(c, list(factors)) for factors, c in multipliers.items()]

    def _columns(self, singles: list[Column], level: int) -> Iterator[Column]:
        yield from singles
        monomials = sorted({monomial for column in singles for monomial in column.row})
        highest = max(map(degree, monomials), default=0)
        if level == 0 or highest < 2:
            return
        of_t = [((T, j),) for j in range(1, max([1, *(k for m in monomials for atom, k in m if atom == T)]) + 1)]
        for column in singles:
            yield from map(column.times, of_t)
            yield from map(column.times, _quotients(column, monomials) if column.free else ())
        if level == 1:
            return
        units = sorted({tuple(pair for pair in m if pair[0].positive) for m in monomials} - {()})[:MOST_UNITS]
        for unit in units:
            yield from (column.times(polynomials.times(unit, power)) for column in singles for power in [(), *of_t])
        degrees = [max(map(degree, column.row)) for column in singles]
        for size in range(2, level + 1):
            for chosen in combinations_with_replacement(range(len(singles)), size):
                room = highest + 1 - sum(degrees[i] for i in chosen)
                if room >= 0:
                    found = _product([singles[i] for i in chosen])
                    yield from [found, *map(found.times, of_t[:room])]

    def _solve(self, columns: list[Column]) -> dict[int, Fraction] | None:
        """Weights under which the sum has only negative terms of known sign, and is strictly false."""
        rows: dict[Monomial, list[str]] = defaultdict(list)
        margins = [f"x{i}" for i, column in enumerate(columns) if column.strict]
        for i, column in enumerate(columns):
            for monomial, c in column.row.items():
                rows[monomial].append(f"(* {_number(c)} x{i})")
                margins += [f"(* {_number(-c)} x{i})"] * polynomials.is_positive(monomial)
        lines = [
            f"(declare-const x{i} Real)" + f"(assert (>= x{i} 0.0))" * (not c.free) for i, c in enumerate(columns)
        ]
        for monomial, row in rows.items():
            lines.append(
                f"(assert ({'<=' if polynomials.is_nonnegative(monomial) else '='} (+ 0.0 {' '.join(row)}) 0.0))"
            )
        lines.append(f"(assert (>= (+ 0.0 0.0 {' '.join(margins)}) 1.0))")
        self.budget.spend(200_000 + 2000 * sum(map(len, rows.values())))
        z3, context = self._z3
        solver = z3.SimpleSolver(context)
        solver.set(rlimit=RESOURCE_LIMIT, ctrl_c=False)
        solver.from_string("\n".join(lines))
        if solver.check() != z3.sat:
            return None
        weights = {}
        for i, text in re.findall(r"define-fun x(\d+) \(\) Real\s+([-/()\d.\s]+)", solver.model().sexpr()):
            digits = re.findall(r"(\d+)\.0", text)
            if max(map(len, digits)) > MAX_BITS // 3:
                return None
            weights[int(i)] = Fraction(*map(int, digits)) * (-1 if "-" in text else 1)
        return {i: weight for i, weight in weights.items() if weight}


def _number(c: int) -> str:
    return f"{c}.0" if c >= 0 else f"(- {-c}.0)"


def _column(known: Known) -> Column:
    found = known.fact.polynomial.terms
    scale = Fraction(lcm(*(c.denominator for c in found.values())), gcd(*(c.numerator for c in found.values())))
    return Column((known,), {monomial: int(c * scale) for monomial, c in found.items()}, scale)


def _product(columns: list[Column]) -> Column:
    first, *others = columns
    if not others:
        return first
    second, row = _product(others), defaultdict[Monomial, int](int)
    for a, c in first.row.items():
        for b, d in second.row.items():
            row[polynomials.times(a, b)] += c * d
    return Column(first.factors + second.factors, {m: c for m, c in row.items() if c}, first.scale * second.scale)


def _quotients(equation: Column, monomials: list[Monomial]) -> list[Monomial]:
    """The multipliers that take a term of the equation to a term of some fact."""
    found = set()
    for own in filter(None, equation.row):
        inverse = tuple((atom, -k) for atom, k in own)
        for monomial in monomials:
            quotient = polynomials.times(monomial, inverse)
            if quotient and all(k > 0 or (atom.kind == "power" and atom.positive) for atom, k in quotient):
                found.add(quotient)
    return sorted(found)


def _useful(columns: list[Column]) -> list[Column]:
    """Leaves out each column with a term that must cancel, and that no other column can cancel."""
    while True:
        cancelling: dict[tuple[Monomial, bool], int] = defaultdict(int)
        for column in columns:
            for monomial, c in column.row.items():
                for sign in (True, False) if column.free else (c > 0,):
                    cancelling[monomial, sign] += 1
        kept = [column for column in columns if _can_cancel(column, cancelling)]
        if len(kept) == len(columns):
            return kept
        columns = kept


def _can_cancel(column: Column, counts: dict[tuple[Monomial, bool], int]) -> bool:
    if column.free:
        return all(polynomials.is_nonnegative(m) or counts[m, True] + counts[m, False] > 2 for m in column.row)
    return all(counts[m, c < 0] or (c < 0 and polynomials.is_nonnegative(m)) for m, c in column.row.items())
