"""Sets of whole numbers, which may be infinite: a list of intervals in each residue class."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterable
from math import lcm

from checker.budget import Budget
from checker.verdict import TooLarge

MAX_ROWS = 1 << 21

# Increasing rows. They hold n if an odd number of the entries of `rows[n % len(rows)]` are <= n.
Rows = tuple[tuple[int, ...], ...]


def least(rows: Rows) -> int | None:
    members = (_least_in_class(ends, residue, len(rows)) for residue, ends in enumerate(rows))
    return min((n for n in members if n is not None), default=None)


def _least_in_class(ends: tuple[int, ...], residue: int, period: int) -> int | None:
    for opening in range(0, len(ends), 2):
        n = _next_in_class(ends[opening], residue, period)
        if opening + 1 == len(ends) or n < ends[opening + 1]:
            return n
    return None


def _next_in_class(n: int, residue: int, period: int) -> int:
    """The least number from n on that has this residue."""
    return n + (residue - n) % period


class Numbers:
    """A set with the operators `|`, `&`, `-` and `in`. `least` is None just where it is empty."""

    __slots__ = ("least", "rows", "sets")

    def __init__(self, rows: Rows, sets: "Sets") -> None:
        self.rows = rows
        self.sets = sets
        self.least = least(rows)

    def __contains__(self, n: int) -> bool:
        return bisect_right(self.rows[n % len(self.rows)], n) % 2 == 1

    def __or__(self, other: "Numbers") -> "Numbers":
        return self.sets.tally((self, other), (), 1)

    def __and__(self, other: "Numbers") -> "Numbers":
        return self.sets.tally((self, other), (), 2)

    def __sub__(self, other: "Numbers") -> "Numbers":
        return self.sets.tally((self,), (other,), 1)


class Sets:
    """Makes sets. Many equations need the same few, so it makes each once, and does each operation once."""

    def __init__(self, budget: Budget) -> None:
        self._budget = budget
        self._made: dict[Rows, Numbers] = {}
        self._tallies: dict[tuple[tuple[Numbers, ...], tuple[Numbers, ...], int], Numbers] = {}
        self.empty = self.of(((),))

    def of(self, rows: Rows) -> Numbers:
        entries = sum(map(len, rows))
        self._budget.spend(50 + 5 * len(rows) + 5 * entries)
        if (numbers := self._made.get(rows)) is None:
            self._budget.spend(200 + 50 * len(rows) + 20 * entries)
            self._budget.hold(200 + 56 * len(rows) + _bytes_of_entries(rows))
            numbers = self._made[rows] = Numbers(rows, self)
        return numbers

    def onward(self, first: int) -> Numbers:
        """Every n >= first."""
        return self.of(((first,),))

    def finite(self, members: Iterable[int]) -> Numbers:
        inside = set(members)
        # Membership changes at n where just one of n and n - 1 is a member.
        return self.of((tuple(sorted(inside ^ {n + 1 for n in inside})),))

    def union(self, sets: Iterable[Numbers]) -> Numbers:
        return self.tally(tuple(dict.fromkeys(sets)), (), 1)

    def common(self, sets: Iterable[Numbers]) -> Numbers:
        """The intersection of at least one set."""
        different = tuple(dict.fromkeys(sets))
        return self.tally(different, (), len(different))

    def tally(self, plus: tuple[Numbers, ...], minus: tuple[Numbers, ...], lead: int) -> Numbers:
        """The n that lie in at least `lead` more sets of `plus` than of `minus`, for a lead of 1 or more."""
        self._budget.spend(60 + 10 * len(plus))
        key = plus, minus, lead
        if (numbers := self._tallies.get(key)) is None:
            weighted = [(1, added.rows) for added in plus] + [(-1, taken.rows) for taken in minus]
            period = self._pay_for_tally([rows for _, rows in weighted])
            rows = tuple(_tally_class(weighted, lead, residue, period) for residue in range(period))
            numbers = self._tallies[key] = self.of(rows)
        return numbers

    def _pay_for_tally(self, operands: list[Rows]) -> int:
        """Returns their common period."""
        period = lcm(*map(len, operands))
        if period > MAX_ROWS:
            raise TooLarge(f"its periods have a common multiple of more than {MAX_ROWS:,}")
        size = sum(period // len(rows) * _bytes_of_entries(rows) for rows in operands)
        self._budget.spend(500 + period * (60 + 40 * len(operands)) + 2 * size)
        self._budget.hold(200 + 8 * len(operands))
        # The result is paid for once it is known. Until then, there must be room for the largest that it can be.
        self._budget.hold(2 * size)
        self._budget.hold(-2 * size)
        return period


def _bytes_of_entries(rows: Rows) -> int:
    """No entry of a row is longer than both its first and its last."""
    return sum(len(row) * (40 + max(-row[0], row[-1]).bit_length() // 7) for row in rows if row)


def _tally_class(weighted: list[tuple[int, Rows]], lead: int, residue: int, period: int) -> tuple[int, ...]:
    """One row of a tally: the n of a class where the weights of the sets that hold n reach `lead`, or cease to."""
    changes: defaultdict[int, int] = defaultdict(int)
    for weight, rows in weighted:
        ends = rows[residue % len(rows)]
        for opening in ends[0::2]:
            changes[_next_in_class(opening, residue, period)] += weight
        for closing in ends[1::2]:
            changes[_next_in_class(closing, residue, period)] -= weight
    row = []
    total, inside = 0, False
    for n in sorted(changes):
        total += changes[n]
        if (total >= lead) != inside:
            inside = not inside
            row.append(n)
    return tuple(row)
