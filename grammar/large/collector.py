"""Collects equations into columns, one at a time or many at once, with each different right side stored once."""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import count
from math import floor
from typing import Any, NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

from grammar import polynomial
from grammar.arrays.system import Indices, Rights, ends_of, entries_of
from grammar.large.columns import ABSENT, NO_GUARD, Columns, ColumnSystem, NotColumns
from grammar.polynomial import Polynomial
from grammar.system import BaseValue, Equation, Sum, System

Key = TypeVar("Key")
Words = NDArray[np.int64]

MAX_DIGITS = 9  # of a number that goes into a column
MAX_CONSTANT, MAX_COEFFICIENT = 1 << 30, 1 << 19  # both are excluded
# A number in a text: a run of digits without its leading zeros.
NUMBER = re.compile("[1-9][0-9]*|0(?![0-9])")

# A sum is a row of words: one for its polynomial and constant, and one for each call, in increasing order. A right
# side is a row of words for its sums. Every word has the bit _PRESENT, so a row's bytes, less the zeros at their
# end, are the same however far the row is padded.
_PRESENT = 1 << 62
_SHIFT_AT, _CALLEE_AT, _FORCING_AT = 20, 29, 31


def numbering() -> defaultdict[Key, int]:
    """A table that gives each new key the next number."""
    return defaultdict(count().__next__)


def looked_up(table: Mapping[bytes, Any], rows: NDArray[np.integer], kind: str = "V") -> Words:
    """The table's number for the bytes of each row. The kind S leaves out the zeros at their end."""
    if rows.shape[1] == 0:
        return np.full(len(rows), table[b""], np.int64)
    keys = np.ascontiguousarray(rows).view(f"{kind}{rows.shape[1] * rows.itemsize}").ravel().tolist()
    return np.fromiter(map(table.__getitem__, keys), np.int64, len(keys))


class Rows(NamedTuple):
    """Some equations, each with its line and all the fields of `Columns`."""

    lines: NDArray[np.integer]
    function_of: NDArray[np.integer]
    right_of: NDArray[np.integer]
    guards: NDArray[np.integer]
    stem_of: NDArray[np.integer]
    numbers: NDArray[np.integer]
    ask_of: NDArray[np.integer]


class Collector:
    """The equations so far. Until `columns`, all tables are numbered in the order of first use."""

    def __init__(self) -> None:
        self.names: defaultdict[str, int] = numbering()
        self.stems: defaultdict[str, int] = numbering()
        self.asks: defaultdict[str, int] = numbering()  # the colors, with commas between them
        self.size = 0
        self._polynomials: defaultdict[Polynomial, int] = numbering()
        self._sums: defaultdict[bytes, int] = numbering()
        self._rights: defaultdict[bytes, int] = numbering()
        self._many: list[Indices] = []  # each [field of Rows, equation]
        self._single: list[tuple[int, ...]] = []

    def split(self, forcing: Polynomial) -> tuple[int, int]:
        """A polynomial as one from the table, plus the whole part of its constant if that is small."""
        constant = floor(forcing[0]) if forcing else 0
        constant = constant if abs(constant) < MAX_CONSTANT else 0
        return self._polynomials[polynomial.subtract(forcing, (constant,))], constant

    def sums(self, forcings: Words, constants: Words, callees: Words, shifts: Words, coefficients: Words) -> Words:
        """The number of the sum in each row. The last three are [row, call], and equal calls are combined."""
        calls = _PRESENT | callees << _CALLEE_AT | shifts << _SHIFT_AT
        if calls.shape[1] > 1:
            order = calls.argsort(axis=1)
            calls, coefficients = (np.take_along_axis(table, order, axis=1) for table in (calls, coefficients))
            repeated = calls[:, 1:] == calls[:, :-1]
            for column in np.flatnonzero(repeated.any(axis=0))[::-1]:
                coefficients[:, column] += coefficients[:, column + 1] * repeated[:, column]
            calls = _without(calls + MAX_COEFFICIENT + coefficients, np.pad(repeated, ((0, 0), (1, 0))))
        else:
            calls = calls + MAX_COEFFICIENT + coefficients
        heads = _PRESENT | forcings << _FORCING_AT | constants + MAX_CONSTANT
        return looked_up(self._sums, np.column_stack([heads, calls]).astype("<i8", copy=False), "S")

    def rights(self, sums: Words) -> Words:
        """The number of the right side in each row of [row, sum]. A sum that is repeated is dropped."""
        words = _PRESENT | sums
        if sums.shape[1] > 1:
            earlier = np.tri(sums.shape[1], k=-1, dtype=bool)
            words = _without(words, ((sums[:, :, None] == sums[:, None, :]) & earlier).any(axis=2))
        return looked_up(self._rights, words.astype("<i8", copy=False), "S")

    def add_many(self, rows: Rows) -> None:
        self._many.append(np.array(rows, np.int32))
        self.size += len(rows.lines)

    def add(self, equation: Equation) -> None:
        self._single.append(self.row(equation))
        self.size += 1

    def row(self, equation: Equation) -> tuple[int, ...]:
        """The fields of `Rows` for one equation. Raises NotColumns."""
        right = self._rights[_bytes(_PRESENT | self._sum(branch, equation) for branch in equation.right)]
        stem, number = ABSENT, ABSENT
        if equation.label is not None:
            text, digits = _split_label(equation.label)
            if len(digits) > MAX_DIGITS:
                raise NotColumns(f"this label ends in more than {MAX_DIGITS} digits", equation.place)
            stem, number = self.stems[text], int(digits or ABSENT)
        guard = NO_GUARD if equation.guard is None else equation.guard
        ask = ABSENT if equation.ask is None else self.asks[",".join(equation.ask)]
        line = equation.place.line if equation.place else 0
        return line, self.names[equation.function], right, guard, stem, number, ask

    def _sum(self, branch: Sum, equation: Equation) -> int:
        if any(base != 1 for base, _ in branch.forcing):
            raise NotColumns("this equation has a power with the variable in its exponent", equation.place)
        calls = []
        for call in branch.calls:
            if call.coefficient.denominator != 1 or not -MAX_COEFFICIENT < call.coefficient < MAX_COEFFICIENT:
                cause = f"the coefficient of {call.function} is not a whole number below {MAX_COEFFICIENT:,}"
                raise NotColumns(cause, equation.place)
            if call.shift >> _CALLEE_AT - _SHIFT_AT:
                raise NotColumns(f"the shift of {call.function} is too large", equation.place)
            word = _PRESENT | self.names[call.function] << _CALLEE_AT | call.shift << _SHIFT_AT
            calls.append(word + MAX_COEFFICIENT + int(call.coefficient))
        forcing, constant = self.split(branch.forcing[0][1] if branch.forcing else ())
        return self._sums[_bytes([_PRESENT | forcing << _FORCING_AT | constant + MAX_CONSTANT, *sorted(calls)])]

    def rows(self, by_line: bool = True) -> Rows:
        """All equations, in the order of their lines, or else those added singly first."""
        single = np.array(self._single, np.int32).reshape(-1, len(Rows._fields)).T
        table = np.concatenate([single, *self._many], axis=1)
        self._single, self._many = [], [table]
        if by_line:
            order = table[0].argsort(kind="stable")
            for field in table:
                field[:] = field[order]
        return Rows(*table)

    def file_order(self, rows: Rows, base_values: Sequence[BaseValue]) -> list[str]:
        """The functions that have a base value or an equation, by the first line that gives one."""
        functions, firsts = np.unique(rows.function_of, return_index=True)
        names = list(self.names)
        found = [(base.place.line if base.place else 0, base.function) for base in base_values]
        pairs = sorted(zip(firsts.tolist(), functions.tolist(), strict=True))
        found += [(int(rows.lines[first]), names[function]) for first, function in pairs]
        return list(dict.fromkeys(name for _, name in sorted(found, key=lambda pair: pair[0])))

    def columns(self, rows: Rows, names: list[str]) -> Columns:
        """Numbers all by its first use, but the functions as in `names`. Any other functions come after those."""
        ordered = {name: index for index, name in enumerate(dict.fromkeys([*names, *self.names]))}
        renamed = np.array([ordered[name] for name in self.names], np.int32)
        examples, body_of = _bodies(rows)
        kept_rights, right_of = _by_first_use(rows.right_of[examples])
        sum_words, sum_ends = _taken(self._rights, kept_rights)
        kept_sums, sums = _by_first_use(sum_words - _PRESENT)
        words, word_ends = _taken(self._sums, kept_sums)
        heads = words[word_ends[:-1]] - _PRESENT
        call_words = np.delete(words, word_ends[:-1]) - _PRESENT
        table = np.unique(call_words)
        kept_polynomials, forcings = _by_first_use(heads >> _FORCING_AT)
        rights = Rights(
            sum_ends,
            sums,
            forcings,
            (heads % (1 << _FORCING_AT) - MAX_CONSTANT).astype(np.int32),
            ends_of(np.diff(word_ends) - 1),
            np.searchsorted(table, call_words).astype(np.int32),
            renamed[table >> _CALLEE_AT],
            (table % (1 << _CALLEE_AT) >> _SHIFT_AT).astype(np.int32),
            (table % (1 << _SHIFT_AT) - MAX_COEFFICIENT).astype(np.int32),
        )
        polynomials = list(self._polynomials)
        stem_of, guards, numbers, ask_of = (
            np.asarray(field, np.int32)
            for field in (rows.stem_of, rows.guards[examples], rows.numbers, rows.ask_of)
        )
        return Columns(
            tuple(ordered),
            tuple(polynomials[index] for index in kept_polynomials.tolist()),
            rights,
            tuple(self.stems),
            tuple(tuple(ask.split(",")) for ask in self.asks),
            renamed[rows.function_of[examples]],
            right_of,
            guards,
            body_of,
            stem_of,
            numbers,
            ask_of,
        )


def collected(system: System) -> ColumnSystem:
    """Raises NotColumns."""
    collector = Collector()
    for equation in system.equations:
        collector.add(equation)
    # A translation's equations need not be in the order of their lines, and must keep their own.
    rows = collector.rows(by_line=False)
    names = collector.file_order(collector.rows(by_line=True), system.base_values)
    return ColumnSystem(replace(system, equations=()), collector.columns(rows, names))


def _split_label(label: str) -> tuple[str, str]:
    """Its stem, and the number that it ends in, which may be empty."""
    last = [found.start() for found in NUMBER.finditer(label) if found.end() == len(label)]
    return (label[: last[0]], label[last[0] :]) if last else (label, "")


def _bytes(words: Iterable[int]) -> bytes:
    return b"".join(word.to_bytes(8, "little") for word in words)


def _without(words: Words, dropped: NDArray[np.bool_]) -> Words:
    """Each row with its other words moved to the front, and zeros after them."""
    return np.take_along_axis(np.where(dropped, 0, words), dropped.argsort(axis=1, kind="stable"), axis=1)


def _bodies(rows: Rows) -> tuple[Indices, Indices]:
    """An equation for each body, and the body of each equation."""
    codes = rows.function_of.astype(np.int64) << 32 | rows.guards.astype(np.int64) - NO_GUARD
    codes = np.searchsorted(np.unique(codes), codes) << 32 | rows.right_of
    kept, body_of = _by_first_use(np.unique(codes, return_inverse=True)[1])
    examples = np.empty(len(kept), np.int32)
    examples[body_of] = np.arange(len(body_of))
    return examples, body_of


def _by_first_use(numbers: NDArray[np.integer]) -> tuple[Indices, Indices]:
    """The different numbers in the order of their first use, and each entry's index among them."""
    first = np.full(int(numbers.max(initial=0)) + 1, len(numbers), np.int32)
    np.minimum.at(first, numbers, np.arange(len(numbers), dtype=np.int32))
    kept = first.argsort(kind="stable")[: np.count_nonzero(first < len(numbers))].astype(np.int32)
    first[kept] = np.arange(len(kept))
    return kept, first[numbers]


def _taken(table: dict[bytes, int], kept: Indices) -> tuple[Words, Indices]:
    """The words of these rows of a table, and their ends. The table is emptied, since it is large."""
    words = np.frombuffer(b"".join(table), "<i8")
    ends = ends_of(np.fromiter(map(len, table), np.int64, len(table)) // 8)
    table.clear()
    entries, kept_ends = entries_of(ends, kept)
    return words[entries], kept_ends
