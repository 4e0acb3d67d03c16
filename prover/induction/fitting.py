"""Guesses a closed form from a function's values, as a sum of given terms. It needs no sympy."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from math import lcm
from typing import Any

from checker.induction.interface import Comparison, Guard, Polynomial, Term, terms
from prover.induction import plans, stating
from prover.induction.workbench import Workbench

SAMPLES, SKIPPED = 72, 8
MOST_DEGREE, MOST_PERIOD = 4, 6
SPARE = 5  # equations beyond the unknowns


def solved(rows: Sequence[Sequence[Any]], rights: Sequence[Any], zero: Any) -> list[Any] | None:
    """Weights of the columns that give the right sides, or None. The entries are of any field."""
    pivots: list[tuple[int, list[Any], Any]] = []
    for original, wanted in zip(rows, rights, strict=True):
        row, right = list(original), wanted
        for column, pivot, value in pivots:
            if factor := row[column]:
                row, right = [a - b * factor for a, b in zip(row, pivot, strict=True)], right - value * factor
        lead = next((i for i, entry in enumerate(row) if entry), None)
        if lead is not None:
            pivots.append((lead, [entry / row[lead] for entry in row], right * (1 / row[lead])))
        elif right != zero:
            return None
    weights = [zero] * len(rows[0])
    for column, pivot, value in reversed(pivots):
        weights[column] = value - sum((weights[i] * c for i, c in enumerate(pivot) if i > column), zero)
    return weights


def guesses(bench: Workbench, function: str) -> Iterator[list[Comparison]]:
    """Each has one statement for each residue: quasi-polynomials, and for a function that divides n, logarithms."""
    own = terms.call(function)
    table = bench.samples(own, max(bench.values.tail(function), 1) + SKIPPED, SAMPLES)
    values = {n: Polynomial.of(value) for n, value in table.items() if value is not None}
    powers = [_power(terms.N, degree) for degree in range(MOST_DEGREE + 1)]
    for period in range(1, MOST_PERIOD + 1):
        classes = [{n: value for n, value in values.items() if n % period == r} for r in range(period)]
        forms = [form for part in classes if (form := _fitted(bench, powers, part))]
        if len(forms) == period:
            yield [
                Comparison(own, "==", form, Guard(None, None, period, frozenset({r})))
                for r, form in enumerate(forms)
            ]
            return
    for basis in _with_logarithms(bench, function):
        if form := _fitted(bench, basis, values):
            yield [Comparison(own, "==", form, Guard())]
    if form := _quotient(bench, function, values):
        yield [Comparison(own, "==", form, Guard())]


def _power(base: Term, degree: int) -> Term:
    return terms.number(1) if degree == 0 else base if degree == 1 else Term("power", (base, terms.number(degree)))


def _with_logarithms(bench: Workbench, function: str) -> Iterator[list[Term]]:
    lines = plans.lines(bench, plans.sides_of(bench, [Comparison(terms.call(function), "==", terms.N, Guard())]))
    for base in sorted({slope.denominator for slope, _ in lines if slope.numerator == 1} - {1}):
        for kind in "floor log", "ceil log":
            logarithm = Term(kind, (terms.N, terms.number(base)))
            plain = [
                terms.product(terms.N, logarithm),
                _power(terms.N, 2),
                terms.N,
                _power(logarithm, 2),
                logarithm,
            ]
            for other in range(2, 9):
                exponentials = [
                    Term("power", (terms.number(b), logarithm)) for b in sorted({base, other}, reverse=True)
                ]
                yield [terms.number(1), *reversed(plain), *reversed(exponentials)]


def _weights(bench: Workbench, basis: list[Term], values: dict[int, Polynomial]) -> list[Polynomial] | None:
    if len(values) < len(basis) + SPARE:
        return None
    # Far values come early, so that a wrong basis fails soon.
    order = sorted(values, key=lambda n: (n % 7, n))
    rows = [[bench.values.term(term, n) for term in basis] for n in order]
    if any(entry is None or isinstance(entry, Polynomial) for row in rows for entry in row):
        return None
    return solved([[Fraction(entry) for entry in row] for row in rows], [values[n] for n in order], Polynomial())  # type: ignore[arg-type]


def _sum(weights: list[Polynomial], basis: list[Term]) -> Term:
    summands = []
    for weight, term in reversed(list(zip(weights, basis, strict=True))):
        if weight.terms:
            factor = stating.term_of(weight)
            summands.append(
                factor if term.kind == "number" else term if weight.number == 1 else terms.product(factor, term)
            )
    return stating.joined("add", summands or [terms.number(0)])


def _fitted(bench: Workbench, basis: list[Term], values: dict[int, Polynomial]) -> Term | None:
    weights = _weights(bench, basis, values)
    return None if weights is None else _sum(weights, basis)


def _quotient(bench: Workbench, function: str, values: dict[int, Polynomial]) -> Term | None:
    """P(n)/Q(n), where f(n) * Q(n) = P(n) and Q has the leading coefficient 1."""
    above = [_power(terms.N, degree) for degree in range(MOST_DEGREE + 1)]
    first = dict(list(values.items())[: 4 * MOST_DEGREE + SPARE])
    for degree in range(1, MOST_DEGREE):
        lower = [terms.product(power, terms.call(function)) for power in above[:degree]]
        weights = _weights(bench, [*above, *lower], {n: value * n**degree for n, value in first.items()})
        if weights is not None:
            below = [*(-weight for weight in weights[len(above) :]), Polynomial.of(1)]
            scale = lcm(*(c.denominator for weight in weights for c in weight.terms.values()))
            top = _sum([weight * scale for weight in weights[: len(above)]], above)
            return terms.product(
                top, Term("inverse", (_sum([weight * scale for weight in below], above[: degree + 1]),))
            )
    return None
