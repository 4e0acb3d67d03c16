"""Closed forms of linear recurrences from sympy's rsolve. Callers run it where it can be stopped.

rsolve only names the terms that a solution may have. Their weights are fitted to the function's values, and the
result is a guess like any other until an induction has proved it.
"""

from collections.abc import Callable, Iterator
from fractions import Fraction
from math import gcd
from typing import Any, NamedTuple

import sympy
from sympy.solvers.recurr import rsolve_hyper

from checker.induction.interface import Guard, Term, terms
from prover.induction import stating
from prover.induction.fitting import solved

MAX_ORDER = 8
MOST_EXCEPTIONS = 8
INDEX = "k"  # of a product
N = sympy.Symbol("n", integer=True)
_OPERATIONS: dict[str, Callable[..., Any]] = {
    "add": sympy.Add,
    "multiply": sympy.Mul,
    "inverse": lambda x: 1 / x,
    "power": sympy.Pow,
    "factorial": sympy.factorial,
    "binomial": lambda n, k: sympy.factorial(n) / sympy.factorial(k) / sympy.factorial(n - k),
}


class Form(NamedTuple):
    """It holds at the residues of the guard, where the constants have the `given` values."""

    term: Term
    guard: Guard
    given: tuple[tuple[str, Term], ...] = ()


class _Kernel(NamedTuple):
    """A product of powers and factorials that is 1 at n = 0, with the ratio of its value at n to that at n - 1."""

    term: Term
    ratio: Any


def forms(right: Term, values: dict[int, Term]) -> list[Form]:
    """For the equation f(n) = right, which holds at these consecutive n. The generic form comes first."""
    found: list[Form] = []
    work: list[dict[Any, Any]] = [{}]
    tried: list[dict[Any, Any]] = []
    while work and len(tried) < MOST_EXCEPTIONS:
        if (given := work.pop(0)) in tried:
            continue
        tried.append(given)
        equation = _expression(right).subs(given)
        if equation.has(sympy.zoo, sympy.nan):
            continue
        table = {n: _expression(value).subs(given) for n, value in values.items()}
        stated = tuple((symbol.name[1:], _term(value)) for symbol, value in given.items())
        classes = _solution(equation, table)
        if classes is None and not given:
            return []
        for guard, pieces in classes or ():
            found.append(Form(_sum(pieces), guard, stated))
            work += [_extended(given, *root) for root in _exceptions(pieces)]
    return found


def _extended(given: dict[Any, Any], symbol: Any, value: Any) -> dict[Any, Any]:
    return {name: old.subs(symbol, value) for name, old in given.items()} | {symbol: value}


def _exceptions(pieces: list[tuple[Any, Term]]) -> Iterator[tuple[Any, Any]]:
    """The values of constants at which a weight divides by 0, where a polynomial gives them."""
    for weight, _ in pieces:
        for factor, _ in sympy.factor_list(sympy.denom(sympy.together(weight)))[1]:
            for symbol in sorted(factor.free_symbols, key=str, reverse=True) if not factor.has(N) else ():
                row = sympy.Poly(factor, symbol).all_coeffs()
                if len(row) == 2 and row[0].is_Rational:
                    yield symbol, sympy.expand(-row[1] / row[0])
                    break


def _expression(term: Term) -> Any:
    """A constant's symbol has a mark before its name, so that none is taken for n."""
    if term.kind == "call":
        return sympy.Function("f")(sympy.expand(_expression(term.parts[0])))
    if term.parts:
        return _OPERATIONS[term.kind](*map(_expression, term.parts))
    if term.kind == "number":
        return sympy.Rational(term.value.numerator, term.value.denominator)
    return sympy.Symbol(f"_{term.name}") if term.name else N


def _solution(right: Any, table: dict[int, Any]) -> list[tuple[Guard, list[tuple[Any, Term]]]] | None:
    """For each residue class, the solution as weights, which are rational in n, times kernels."""
    calls = sorted(right.atoms(sympy.core.function.AppliedUndef), key=str)
    shifts = [N - call.args[0] for call in calls]
    if not all(shift.is_Integer and 0 < shift <= MAX_ORDER for shift in shifts):
        return None
    weights = {int(shift): sympy.cancel(right.diff(call)) for shift, call in zip(shifts, calls, strict=True)}
    if any(weight.has(*calls) or not weight.is_rational_function(N) for weight in weights.values()):
        return None
    forcing = right.subs(dict.fromkeys(calls, 0))
    for period in dict.fromkeys([1, gcd(*weights) or 1]):
        found = []
        for residue in range(period):
            # In this class, n stands for (n - residue) / period.
            stretch = {N: period * N + residue}
            own = {shift // period: weight.subs(stretch) for shift, weight in weights.items()}
            values = {n // period: value for n, value in table.items() if n % period == residue}
            if (pieces := _fit(_candidates(own, forcing.subs(stretch)), values)) is not None:
                found.append(
                    (Guard(None, None, period, frozenset({residue})), _unstretched(pieces, period, residue))
                )
        if len(found) == period:
            return found
    return None


def _unstretched(pieces: list[tuple[Any, Term]], period: int, residue: int) -> list[tuple[Any, Term]]:
    def inside(term: Term) -> Term:
        if term == terms.N:
            return terms.product(terms.number(Fraction(1, period)), stating.plus(term, -residue))
        return term._replace(parts=tuple(map(inside, term.parts)))

    if period == 1:
        return pieces
    return [(weight.subs(N, (N - residue) / period), inside(kernel)) for weight, kernel in pieces]


def _candidates(weights: dict[int, Any], forcing: Any) -> list[Any]:
    """Hypergeometric terms, of which the solution may be a sum."""
    order = max(weights, default=0)
    row = [-weights.get(shift, sympy.S.Zero) for shift in range(order, 0, -1)] + [sympy.S.One]
    summands = [term for term in sympy.Add.make_args(sympy.expand(forcing)) if term != 0]
    if not any(c.has(N) for c in row):
        factors = sympy.factor_list(sympy.numer(sympy.together(sum(c * N**i for i, c in enumerate(row)))), N)[1]
        roots = {
            -factor.coeff(N, 0) / factor.coeff(N, 1): times
            for factor, times in factors
            if sympy.degree(factor, N) == 1
        }
        found = [root**N * N**j for root, times in roots.items() if root != 0 for j in range(times)]
        split = [_polynomial_times_power(term) for term in summands]
        if None not in split:
            powers = [(base, degree + roots.get(base, 0)) for base, degree in filter(None, split)]
            return found + [base**N * N**j for base, degree in powers for j in range(degree + 1)]
    below = sympy.lcm([sympy.denom(c) for c in row])
    shifted = [sympy.expand(sympy.cancel(c * below).subs(N, N + order)) for c in row]
    found = _of_rsolve(shifted, sympy.S.Zero)
    if order == 1:
        found.append(_Ratio(weights[1]))
    for group in _similar(summands):
        found += _of_rsolve(shifted, sympy.factor(group * below).subs(N, N + order))
    return found


class _Ratio(NamedTuple):
    """A term that is known by the ratio of its value at n to that at n - 1."""

    ratio: Any


def _polynomial_times_power(term: Any) -> tuple[Any, int] | None:
    """The b and the d of c * n^d * b^n."""
    base, degree = sympy.S.One, 0
    for factor in sympy.Mul.make_args(term):
        root, exponent = factor.as_base_exp()
        if root == N and exponent.is_Integer and exponent > 0:
            degree += int(exponent)
        elif root.has(N) or not exponent.diff(N).is_Integer:
            return None
        else:
            base *= root ** exponent.diff(N)
    return base, degree


def _similar(summands: list[Any]) -> list[Any]:
    """The sums of those whose quotients are rational in n."""
    groups: list[list[Any]] = []
    for term in summands:
        group = next(
            (g for g in groups if sympy.combsimp(sympy.powsimp(term / g[0])).is_rational_function(N)), None
        )
        if group is None:
            groups.append([term])
        else:
            group.append(term)
    return [sympy.Add(*group) for group in groups]


def _of_rsolve(row: list[Any], forcing: Any) -> list[Any]:
    if forcing == 0 and len(row) < 3:
        return []
    try:
        answer = rsolve_hyper(row, forcing, N, symbols=True)
    except Exception:  # sympy fails in many ways, and each means that it has no answer
        return []
    if not answer or answer[0] is None:
        return []
    general, constants = answer
    parts = [general.subs(dict.fromkeys(constants, 0)), *(general.diff(constant) for constant in constants)]
    return [term for part in parts if part != 0 for term in _similar(list(sympy.Add.make_args(sympy.expand(part))))]


def _fit(candidates: list[Any], table: dict[int, Any]) -> list[tuple[Any, Term]] | None:
    basis = list(dict.fromkeys(filter(None, map(_decomposed, candidates))))
    first = max([0, *(_past_roots(w) for w, _ in basis)])
    numbers = [n for n in table if n >= first][: len(basis) + 2]
    if len(numbers) < len(basis) + 2:
        return None
    rows = [[weight.subs(N, n) * _value(kernel, n) for weight, kernel in basis] for n in numbers]
    symbols = sorted(
        set().union(*(x.free_symbols for x in [*table.values(), *(x for row in rows for x in row)])), key=str
    )
    field = sympy.QQ.frac_field(*symbols) if symbols else sympy.QQ
    entries = [list(map(field.from_sympy, row)) for row in rows]
    weights = solved(entries, [field.from_sympy(table[n]) for n in numbers], field.zero)
    if weights is None:
        return None
    total: dict[Term, Any] = {}
    for c, (weight, kernel) in zip(weights, basis, strict=True):
        total[kernel.term] = total.get(kernel.term, 0) + field.to_sympy(c) * weight
    return [(sympy.cancel(weight), kernel) for kernel, weight in total.items() if sympy.cancel(weight) != 0]


def _past_roots(rational: Any) -> int:
    """The least n >= 0 past its whole zeros and poles."""
    factors = [f for part in sympy.fraction(sympy.cancel(rational)) for f, _ in sympy.factor_list(part, N)[1]]
    roots = [-f.coeff(N, 0) / f.coeff(N, 1) for f in factors if sympy.degree(f, N) == 1]
    return max([0, *(int(root) + 1 for root in roots if root.is_Integer)])


def _value(kernel: _Kernel, n: int) -> Any:
    return sympy.Mul(*(kernel.ratio.subs(N, k) for k in range(1, n + 1)))


def _decomposed(candidate: Any) -> tuple[Any, _Kernel] | None:
    """A multiple of the term, as a rational function times a kernel. None if it has radicals."""
    if isinstance(candidate, _Ratio):
        ratio = candidate.ratio
    else:
        ratio = sympy.hypersimp(sympy.factor(candidate), N)
        ratio = None if ratio is None else ratio.subs(N, N - 1)
    if ratio is None or ratio == 0 or not _is_rational(ratio):
        return None
    weight, base, counts = sympy.S.One, sympy.S.One, dict[Any, int]()
    for part, sign in zip(sympy.fraction(sympy.cancel(ratio)), (1, -1), strict=True):
        content, factors = sympy.factor_list(part, N)
        base *= content**sign
        for factor, times in factors:
            leading, (standard, shift) = sympy.LC(factor, N), _standard(sympy.Poly(factor, N).monic())
            base *= leading ** (sign * times)
            counts[standard] = counts.get(standard, 0) + sign * times
            steps = range(1, shift + 1) if shift > 0 else range(shift + 1, 1)
            weight *= sympy.Mul(*(standard.subs(N, N + i) for i in steps)) ** (
                sign * times * (1 if shift > 0 else -1)
            )
    return weight, _kernel(sympy.cancel(base), counts)


def _is_rational(x: Any) -> bool:
    return (
        bool(x.is_rational_function()) and not x.has(sympy.I) and all(p.exp.is_Integer for p in x.atoms(sympy.Pow))
    )


def _standard(factor: Any) -> tuple[Any, int]:
    """The polynomial p and the s with factor(n) = p(n + s), where the mean of p's roots is in [0, 1)."""
    degree = factor.degree()
    mean = (-factor.all_coeffs()[1] / degree).as_coeff_Add()[0]
    shift = -int(sympy.floor(mean))
    return sympy.expand(factor.as_expr().subs(N, N - shift)), shift


def _kernel(base: Any, counts: dict[Any, int]) -> _Kernel:
    """base^n times the product of p(k)^count for k = 1..n. For p = n - 1/2 that is (2n)!/(4^n n!)."""
    ratio = base * sympy.Mul(*(p**count for p, count in counts.items()))
    halves, k = counts.get(N - sympy.S.Half, 0), sympy.Symbol("k")
    powers = [(Term("factorial", (terms.product(terms.number(2), terms.N),)), halves)]
    powers.append((Term("factorial", (terms.N,)), counts.get(N, 0) - halves))
    base /= sympy.Integer(4) ** halves
    for p, count in counts.items():
        if p not in (N, N - sympy.S.Half):
            scale, body = sympy.Poly(p, N).clear_denoms() if p.free_symbols == {N} else (1, sympy.Poly(p, N))
            base /= sympy.Integer(scale) ** count
            powers.append(
                (Term("product over", (terms.number(1), terms.N, _term(body.as_expr().subs(N, k))), INDEX), count)
            )
    exponentials = [(Term("power", (_term(base), terms.N)), int(base != 1))]
    factors = [_raised(term, count) for term, count in [*exponentials, *powers] if count]
    return _Kernel(stating.joined("multiply", factors or [terms.number(1)]), ratio)


def _raised(term: Term, count: int) -> Term:
    if count < 0:
        return Term("inverse", (_raised(term, -count),))
    return term if count == 1 else Term("power", (term, terms.number(count)))


def _sum(pieces: list[tuple[Any, Term]]) -> Term:
    summands: list[Term] = []
    for weight, kernel in sorted(pieces, key=lambda piece: piece[1].kind == "number"):
        spellings = [sympy.factor(weight), *([sympy.expand(weight)] * (not sympy.denom(weight).free_symbols))]
        factor = _term(min(spellings, key=sympy.count_ops))
        if kernel.kind == "number":
            summands += factor.parts if factor.kind == "add" else [factor]
        else:
            summands.append(kernel if weight == 1 else terms.product(factor, kernel))
    return stating.joined("add", summands or [terms.number(0)])


def _term(x: Any) -> Term:
    """For a rational function."""
    if x.is_Rational:
        return terms.number(Fraction(int(x.p), int(x.q)) if x.q > 1 else int(x.p))
    if x.is_Symbol:
        return (
            terms.N
            if x == N
            else Term("constant", name=x.name[1:])
            if x.name[0] == "_"
            else Term("index", name=INDEX)
        )
    if x.is_Pow:
        return _raised(_term(x.base), int(x.exp))
    if x.is_Add:
        return Term("add", tuple(map(_term, x.as_ordered_terms())))
    return Term("multiply", tuple(map(_term, x.as_ordered_factors())))
