"""A function of a solved system as a user meets it: its texts, its values, and its forms in sympy and LaTeX."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from checker.system import interface
from checker.system.interface import MAX_BITS, Numbers, least
from grammar.formula import Formula
from grammar.number_set import NumberSet
from grammar.polynomial import Rational
from pegproof.arguments import as_int
from pegproof.errors import InputError, LimitError, public_errors
from pegproof.render.text import MAX_VALUE_BITS
from prover.symbolic import encoding

_LONGEST_LISTED = 20_000


class _BeforeStart(InputError, ValueError):
    """A `Formula` raises ValueError there, and `formulas` gives both kinds of function."""


@dataclass(frozen=True)
class Positions:
    """A set of whole numbers: n is in it if an odd number of the entries of `rows[n % len(rows)]` are <= n."""

    rows: Numbers

    def __contains__(self, n: int) -> bool:
        return bisect_right(self.rows[n % len(self.rows)], n) % 2 == 1

    def __bool__(self) -> bool:
        return least(self.rows) is not None

    def text(self, variable: str = "n") -> str:
        """In words: `n = 1..1000`, or `n = 3, and n >= 6 with n mod 2 = 0`."""
        period, ends = len(self.rows), [end for row in self.rows for end in row] or [0]
        if max(ends) - min(ends) < _LONGEST_LISTED:
            flags = [n in self for n in range(min(ends), max(ends) + period)]
            return NumberSet.from_flags(min(ends), flags, period).text(variable)
        parts = []
        for residue, row in enumerate(encoding.restated(self.rows, period)):
            among = f" with {variable} mod {period} = {residue}" if period > 1 else ""
            runs = [
                f"{a}..{b - period}" if a < b - period else str(a)
                for a, b in zip(row[::2], row[1::2], strict=False)
            ]
            parts += [f"{variable} = {', '.join(runs)}{among}"] if runs else []
            parts += [f"{variable} >= {row[-1]}{among}"] if len(row) % 2 else []
        return ", and ".join(parts) or f"no {variable}"


class _Stated:
    """What a `Solution` computes with. These are not fields, so that its fields stay plain data."""

    _bounds: interface.Solution
    _variable: str


@dataclass(frozen=True)
class Solution(_Stated):
    """A function: its table from `start`, and from `threshold` on a text for each residue of a bound's period.

    If it is `exact`, both bounds are its closed form. A missing bound is empty. `helped` holds the n where an
    additional color helps, and is None where that is not known.
    """

    function: str
    start: int
    threshold: int
    table: tuple[Rational, ...]
    exact: bool
    lower: tuple[str, ...]
    upper: tuple[str, ...]
    helped: Positions | None

    @staticmethod
    def of(name: str, bounds: interface.Solution, helped: Numbers | None, variable: str) -> Solution:
        lower = _texts(bounds.lower, variable)
        upper = lower if bounds.exact else _texts(bounds.upper, variable)
        head, positions = bounds.lower.formula, None if helped is None else Positions(helped)
        solution = Solution(name, head.start, head.threshold, head.table, bounds.exact, lower, upper, positions)
        vars(solution).update(_bounds=bounds, _variable=variable)
        return solution

    def __call__(self, n: int) -> Rational:
        """The exact value. Raises LimitError past the table of a function that has no closed form."""
        return stated_value(self.function, self._bounds, n, self._variable)

    def to_sympy(self, variable: Any = "n") -> Any:
        """The function from `start` on, as a sympy expression in a symbol, or in the symbol of that name."""
        if not self.exact:
            raise LimitError(f"{_no_closed_form(self.function, self._bounds)}, so it is no sympy expression")
        from pegproof.systems import symbolic

        return symbolic.expression(self._bounds.lower, variable)

    def _repr_latex_(self) -> str:
        from pegproof.systems import symbolic

        return rf"$\displaystyle {symbolic.solution_latex(self.function, self._bounds, self._variable)}$"


def _texts(bound: interface.Sequence, variable: str) -> tuple[str, ...]:
    residues = range(0 if bound.finite else bound.formula.period)
    return tuple(interface.closed_form_text(bound, residue, variable) for residue in residues)


def _no_closed_form(name: str, bounds: interface.Solution) -> str:
    has = "a table only" if bounds.lower.finite and bounds.upper.finite else "bounds only"
    return f"{name} has {has}, and no closed form"


def whole_argument(n: Any) -> int:
    if type(whole := as_int(n)) is not int:
        raise InputError(f"the argument must be a whole number, not {n!r}")
    return whole


@public_errors()
def stated_value(name: str, bounds: interface.Solution, n: int, variable: str) -> Rational:
    """A function's value from its table or its closed form."""
    n, sequence = whole_argument(n), bounds.lower
    if n.bit_length() > MAX_VALUE_BITS:
        raise LimitError(f"the argument has more than {MAX_VALUE_BITS:,} bits")
    if n < bounds.start:
        raise _BeforeStart(f"{name} starts at {variable} = {bounds.start}, after {n}")
    if n >= sequence.threshold and not bounds.exact:
        cure = "The certificate's `value` finds it by iteration"
        raise LimitError(f"{_no_closed_form(name, bounds)}: {name}({n}) lies past its table. {cure}")
    if n < sequence.threshold or abs(n) * sequence.rate <= MAX_BITS:
        value = interface.value_at(sequence, n)
        if max(value.numerator.bit_length(), value.denominator.bit_length()) <= MAX_VALUE_BITS:
            return value
    raise LimitError(f"{name}({n}) is too large to write out: use its closed form")


class Formulas(dict[str, Formula]):
    """The functions that are quasi-polynomials. Indexing also finds every other function with a closed form.

    That is a `Solution`, which can be called, converted and typeset as a `Formula` can.
    """

    def __init__(self, formulas: Iterable[tuple[str, Formula]] = (), others: Mapping[str, Solution] | None = None):
        super().__init__(formulas)
        self._others = dict(others or {})

    def __missing__(self, name: str) -> Solution:
        solution = self._others[name]
        if not solution.exact:
            raise KeyError(f"{_no_closed_form(name, solution._bounds)}: its solution has what is known")
        return solution
