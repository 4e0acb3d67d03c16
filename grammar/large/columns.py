"""A plain system with its equations as columns of numbers, so that millions of them fit in memory."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Generic, TypeVar, overload

import numpy as np
from numpy.typing import NDArray

from grammar import polynomial
from grammar.arrays.system import Indices, Rights
from grammar.errors import PastLimit
from grammar.polynomial import Polynomial
from grammar.system import Call, Equation, Expression, Sum, System

T = TypeVar("T")

ABSENT = -1
NO_GUARD = -(1 << 31)


class NotColumns(PastLimit):
    """The system may be plain, but it has a part that columns cannot hold."""


class Lazy(Sequence[T], Generic[T]):
    """A sequence that makes each item when it is asked for. A subclass gives `item` and the length."""

    def item(self, index: int) -> T:
        raise NotImplementedError

    @overload
    def __getitem__(self, index: int) -> T: ...

    @overload
    def __getitem__(self, index: slice) -> tuple[T, ...]: ...

    def __getitem__(self, index: int | slice) -> T | tuple[T, ...]:
        chosen = range(len(self))[index]
        return self.item(chosen) if isinstance(chosen, int) else tuple(map(self.item, chosen))

    def __iter__(self) -> Iterator[T]:
        return map(self.item, range(len(self)))

    def __repr__(self) -> str:
        return f"<{len(self):,} items>"


@dataclass(frozen=True, eq=False, repr=False)
class Columns(Lazy[Equation]):
    """The equations in the file's order. Those that differ only in label and ask share a body.

    A label is a stem, and then a number unless that is ABSENT.
    """

    names: tuple[str, ...]  # of the functions, in the file's order
    polynomials: tuple[Polynomial, ...]
    rights: Rights
    stems: tuple[str, ...]
    asks: tuple[tuple[str, ...], ...]
    function_of: Indices  # [body]
    right_of: Indices  # [body]
    guards: Indices  # [body], or NO_GUARD
    body_of: Indices  # [equation]
    stem_of: Indices  # [equation], or ABSENT
    numbers: Indices  # [equation]
    ask_of: Indices  # [equation], or ABSENT

    def __len__(self) -> int:
        return len(self.body_of)

    @cached_property
    def additional(self) -> NDArray[np.bool_]:
        """[equation]: its ask has the additional color."""
        return np.array([*("a" in ask for ask in self.asks), False])[self.ask_of]

    def item(self, index: int) -> Equation:
        body, ask = self.body_of[index], self.ask_of[index]
        guard = int(self.guards[body])
        return Equation(
            self.names[self.function_of[body]],
            self.right(int(self.right_of[body])),
            None if guard == NO_GUARD else guard,
            self.label(index),
            None if ask == ABSENT else self.asks[ask],
        )

    def of_functions(self, functions: Sequence[int]) -> list[int]:
        """The indices of their equations."""
        return np.flatnonzero(np.isin(self.function_of, functions)[self.body_of]).tolist()

    def label(self, index: int) -> str | None:
        stem, number = self.stem_of[index], self.numbers[index]
        return None if stem == ABSENT else self.stems[stem] + ("" if number == ABSENT else str(number))

    def right(self, right: int) -> Expression:
        ends = self.rights.sum_ends
        return tuple(map(self._sum, self.rights.sums[ends[right] : ends[right + 1]].tolist()))

    def _sum(self, index: int) -> Sum:
        rights = self.rights
        calls = rights.calls[rights.call_ends[index] : rights.call_ends[index + 1]]
        names = [self.names[callee] for callee in rights.callees[calls].tolist()]
        found = sorted(zip(names, rights.shifts[calls].tolist(), rights.coefficients[calls].tolist(), strict=True))
        forcing = polynomial.add(self.polynomials[rights.forcings[index]], (int(rights.constants[index]),))
        return Sum(tuple(Call(*call) for call in found), ((1, forcing),) if forcing else ())


@dataclass(frozen=True)
class ColumnSystem:
    """`frame` holds all but the equations."""

    frame: System
    equations: Columns
