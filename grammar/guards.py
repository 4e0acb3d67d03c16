"""The sets of n that a guard can state: an interval, and in it some residues."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import pairwise
from math import lcm

from grammar import limits
from grammar.errors import BadInput, PastLimit, Place
from grammar.number_set import least_period
from grammar.polynomial import Rational


@dataclass(frozen=True)
class Guard:
    """The n with low <= n <= high whose remainder modulo `period` is in `residues`. None is no bound."""

    low: int | None = None
    high: int | None = None
    period: int = 1
    residues: frozenset[int] = frozenset({0})

    def __contains__(self, n: int) -> bool:
        within = (self.low is None or n >= self.low) and (self.high is None or n <= self.high)
        return within and n % self.period in self.residues

    @property
    def is_point(self) -> bool:
        return self.low is not None and self.low == self.high

    def text(self, variable: str) -> str:
        """What follows a statement: nothing, or ` for ...`."""
        ends = [f"{variable} {sign} {n}" for sign, n in ((">=", self.low), ("<=", self.high)) if n is not None]
        parts = [f"{variable} = {self.low}"] if self.is_point else ends
        if self.period > 1:
            parts.append(f"{variable} mod {self.period} = {', '.join(map(str, sorted(self.residues)))}")
        return f" for {' and '.join(parts)}" if parts else ""


EVERYWHERE = Guard()


def position(n: Rational, what: str, place: Place | None) -> int:
    if n.denominator != 1:
        raise BadInput(f"{what} must be a whole number", place)
    if abs(n.numerator) > limits.MAX_N:
        raise PastLimit(f"{what} is beyond the limit of {limits.MAX_N:,}", place)
    return int(n)


def common_period(periods: Iterable[int]) -> int:
    period = lcm(*periods)
    if period > limits.MAX_PERIOD:
        raise PastLimit(f"residues repeat with a period above the limit of {limits.MAX_PERIOD}")
    return period


def make(low: int | None, high: int | None, flags: list[bool]) -> list[Guard]:
    """The guard with these residues, whose ends are members. The list is empty if no n is one."""
    if not any(flags):
        return []
    period = least_period(flags)
    while low is not None and not flags[low % period]:
        low += 1
    while high is not None and not flags[high % period]:
        high -= 1
    if low is not None and high is not None and low >= high:
        return [Guard(low, high)] if low == high else []
    return [Guard(low, high, period, frozenset(r for r in range(period) if flags[r]))]


def both(firsts: Iterable[Guard], seconds: list[Guard]) -> list[Guard]:
    """The n that are in one guard of each list."""
    found: list[Guard] = []
    for a in firsts:
        for b in seconds:
            period = common_period([a.period, b.period])
            flags = [r % a.period in a.residues and r % b.period in b.residues for r in range(period)]
            low = max((n for n in (a.low, b.low) if n is not None), default=None)
            found += make(low, min((n for n in (a.high, b.high) if n is not None), default=None), flags)
            if len(found) > limits.MAX_BRANCHES:
                raise PastLimit(f"a guard has more than the limit of {limits.MAX_BRANCHES} alternatives")
    return found


def either(guards: list[Guard]) -> list[Guard]:
    """The same n, with the guards that only name residues as one."""
    residual = [guard for guard in guards if guard.low is None and guard.high is None]
    period = common_period(guard.period for guard in residual)
    flags = [any(r in guard for guard in residual) for r in range(period)]
    return make(None, None, flags) + [guard for guard in guards if guard not in residual]


def outside(guards: list[Guard]) -> list[Guard]:
    """The n that are in none of the guards."""
    period = common_period(guard.period for guard in guards)
    cuts = {guard.low for guard in guards if guard.low is not None}
    cuts |= {guard.high + 1 for guard in guards if guard.high is not None}
    ends: list[int | None] = [None, *sorted(cuts), None]
    found = []
    for low, stop in pairwise(ends):
        n = low if low is not None else (stop or 0) - 1
        covering = [guard for guard in guards if n in Guard(guard.low, guard.high)]
        flags = [not any(r % guard.period in guard.residues for guard in covering) for r in range(period)]
        found += make(low, None if stop is None else stop - 1, flags)
    return found


def stretched(guard: Guard, slope: int, offset: int) -> list[Guard]:
    """The numbers slope*n + offset for n in the guard. The slope is positive."""
    period = common_period([guard.period * slope])
    members = {(slope * r + offset) % period for r in guard.residues}
    low, high = (None if n is None else slope * n + offset for n in (guard.low, guard.high))
    return make(low, high, [r in members for r in range(period)])
