"""Sets of whole numbers that are periodic from some point on, such as the n where an equation is optimal."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any


def least_period(cycle: Sequence[object]) -> int:
    """The length of the shortest part that, repeated, gives this cycle."""
    items = list(cycle)
    return next(p for p in range(1, len(items) + 1) if len(items) % p == 0 and items == items[p:] + items[:p])


@dataclass(frozen=True)
class NumberSet:
    """The numbers in `below`, and each n >= threshold whose remainder modulo `period` is in `residues`."""

    below: tuple[int, ...]
    threshold: int
    period: int
    residues: tuple[int, ...]

    @staticmethod
    def from_flags(start: int, flags: Sequence[bool], period: int) -> "NumberSet":
        """The set with n in it where `flags[n - start]`; the last `period` flags repeat for ever."""
        period = least_period(flags[len(flags) - period :])
        first = len(flags) - period
        while first > 0 and flags[first - 1] == flags[first - 1 + period]:
            first -= 1
        residues = sorted((start + i) % period for i in range(first, first + period) if flags[i])
        below = tuple(start + i for i in range(first) if flags[i])
        return NumberSet(below, start + first, period, tuple(residues))

    def __contains__(self, n: int) -> bool:
        return n in self.below if n < self.threshold else n % self.period in self.residues

    def __bool__(self) -> bool:
        return bool(self.below or self.residues)

    def text(self, variable: str = "n") -> str:
        """In words: `n = 3, 5..9, and n >= 12 with n mod 3 = 0 or 1`."""
        parts = [f"{variable} = {', '.join(_runs(self.below))}"] if self.below else []
        if self.residues:
            first = next(n for n in range(self.threshold, self.threshold + self.period) if n in self)
            classes = f" with {variable} mod {self.period} {self._residues_text()}"
            parts.append(f"{variable} >= {first}" + (classes if self.period > 1 else ""))
        return ", and ".join(parts) or f"no {variable}"

    def _residues_text(self) -> str:
        """A long list is written by its runs, or by the residues that it lacks if that is shorter."""
        listed = "= " + " or ".join(_runs(self.residues) if len(self.residues) > 3 else map(str, self.residues))
        lacking = tuple(sorted(set(range(self.period)) - set(self.residues)))
        if len(self.residues) <= 3 or not lacking:
            return listed
        return min(f"!= {', '.join(_runs(lacking))}", listed, key=len)

    def to_json(self) -> dict[str, Any]:
        return {
            "below": list(self.below),
            "threshold": self.threshold,
            "period": self.period,
            "residues": list(self.residues),
        }

    @staticmethod
    def from_json(data: dict[str, Any]) -> "NumberSet":
        return NumberSet(tuple(data["below"]), data["threshold"], data["period"], tuple(data["residues"]))


def _runs(numbers: tuple[int, ...]) -> list[str]:
    """Sorted numbers, with each long run of equal steps written by its ends."""
    runs, first = [], 0
    while first < len(numbers):
        last = min(first + 1, len(numbers) - 1)
        step = numbers[last] - numbers[first]
        while last + 1 < len(numbers) and numbers[last + 1] - numbers[last] == step:
            last += 1
        if last - first < (2 if step == 1 else 4):
            runs.append(str(numbers[first]))
            first += 1
        else:
            runs.append(f"{numbers[first]}..{numbers[last]}" + (f" in steps of {step}" if step > 1 else ""))
            first = last + 1
    return runs
