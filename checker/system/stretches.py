"""The values of a sum of sequences at consecutive n, as whole numbers over one denominator."""

from collections.abc import Collection, Iterable
from math import lcm
from operator import add
from typing import NamedTuple

from checker.budget import Budget
from checker.formulas import Rational
from checker.system.sequences import Sequence, bits
from checker.verdict import TooLarge

MAX_VALUES = 1 << 21  # in one stretch
MAX_STRETCH_BITS = 1 << 29  # in all its values together
MAX_RECENT_BYTES = 30_000_000

Term = tuple[Sequence, int, Rational]  # coefficient * sequence(n - shift), as (sequence, shift, coefficient)


class Stretch(NamedTuple):
    """The denominator is positive, so each value has the sign of its numerator. The list is never changed."""

    numerators: list[int]
    denominator: int
    bits: int  # about the size of the largest numerator, for the budget only

    def bytes(self) -> int:
        return 400 + len(self.numerators) * (40 + self.bits // 7) + self.denominator.bit_length() // 7


class Stretches:
    """Each method gives the values for first <= n < stop, where every sequence must state one."""

    def __init__(self, budget: Budget) -> None:
        self._budget = budget
        self._recent: dict[tuple[Sequence, int, int], Stretch] = {}
        self._recent_bytes = 0
        self._tables: dict[Sequence, Stretch] = {}
        self._powers: dict[tuple[Sequence, int], Rational] = {}

    def total(self, terms: Iterable[Term], first: int, stop: int) -> Stretch:
        if stop - first > MAX_VALUES:
            raise TooLarge(f"it needs more than {MAX_VALUES:,} values of one sum")
        total = Stretch([0] * (stop - first), 1, 0)
        if first < stop:
            for sequence, shift, coefficient in terms:
                total = self._add(total, coefficient, self._column(sequence, first - shift, stop - shift))
        return total

    def _column(self, sequence: Sequence, first: int, stop: int) -> Stretch:
        """Many equations call one function at the same n, so recent stretches are kept."""
        key = sequence, first, stop
        if (stretch := self._recent.get(key)) is None:
            stretch = self._table_and_tail(sequence, first, stop)
            self._recent_bytes += stretch.bytes()
            if self._recent_bytes > MAX_RECENT_BYTES:
                self._recent.clear()
                self._recent_bytes = 0
            else:
                self._recent[key] = stretch
        return stretch

    def _table_and_tail(self, sequence: Sequence, first: int, stop: int) -> Stretch:
        if stop <= sequence.threshold:
            return self._table(sequence, first, stop)
        if first >= sequence.threshold:
            return self._tail(sequence, first, stop)
        head = self._table(sequence, first, sequence.threshold)
        tail = self._tail(sequence, sequence.threshold, stop)
        head_then_zeros = head._replace(numerators=head.numerators + [0] * len(tail.numerators))
        zeros_then_tail = tail._replace(numerators=[0] * len(head.numerators) + tail.numerators)
        return self._add(head_then_zeros, 1, zeros_then_tail)

    def _table(self, sequence: Sequence, first: int, stop: int) -> Stretch:
        if sequence not in self._tables:
            self._tables[sequence] = self._over_one_denominator(sequence.formula.table)
            self._budget.hold(self._tables[sequence].bytes())
        table, start = self._tables[sequence], sequence.formula.start
        assert start <= first
        self._budget.spend(200 + stop - first)
        return table._replace(numerators=table.numerators[first - start : stop - start])

    def _tail(self, sequence: Sequence, first: int, stop: int) -> Stretch:
        assert not sequence.finite
        plain = self._polynomials(sequence, first, stop)
        if not sequence.powers:
            return plain
        powers = [self._powers_at(sequence, n) for n in range(first, stop)]
        return self._add(plain, 1, self._over_one_denominator(powers))

    def _polynomials(self, sequence: Sequence, first: int, stop: int) -> Stretch:
        """Horner's rule, on all the n of a residue class at once."""
        formula, period = sequence.formula, sequence.formula.period
        n_bits = max(-first, stop).bit_length()
        size = sequence.coefficient_bits + sequence.degree * n_bits
        self._require_room(stop - first, size)
        self._budget.multiply((stop - first) * (sequence.degree + 1), size, n_bits)
        self._budget.spend(300 + 60 * min(period, stop - first) * (sequence.degree + 2))
        numerators = [0] * (stop - first)
        for offset in range(min(period, stop - first)):
            numbers = range(first + offset, stop, period)
            *lower, leading = formula.polynomials[numbers[0] % period] or (0,)
            values = [leading] * len(numbers)
            for coefficient in reversed(lower):
                values = [value * n + coefficient for value, n in zip(values, numbers, strict=True)]
            numerators[offset::period] = values
        return Stretch(numerators, formula.denominator, size)

    def _powers_at(self, sequence: Sequence, n: int) -> Rational:
        self._budget.spend(30)
        if (sequence, n) not in self._powers:
            value = self._powers[sequence, n] = sequence.powers_at(n, self._budget)
            self._budget.hold(250 + bits(value) // 7)
        return self._powers[sequence, n]

    def _over_one_denominator(self, values: Collection[Rational]) -> Stretch:
        self._budget.spend(300 + 30 * len(values))
        below = 1
        for denominator in sorted({value.denominator for value in values}):
            self._budget.multiply(2, below.bit_length(), denominator.bit_length())
            below = lcm(below, denominator)
        above = max(value.numerator.bit_length() - value.denominator.bit_length() for value in values)
        size = max(above, 0) + below.bit_length()
        self._require_room(len(values), size)
        self._budget.multiply(len(values), size, below.bit_length())
        return Stretch([value.numerator * (below // value.denominator) for value in values], below, size)

    def _add(self, left: Stretch, coefficient: Rational, right: Stretch) -> Stretch:
        """left + coefficient * right."""
        right_below = coefficient.denominator * right.denominator
        below = lcm(left.denominator, right_below)
        left_weight = below // left.denominator
        right_weight = below // right_below * coefficient.numerator
        size = self._pay_for_addition(left, left_weight, right, right_weight, below)
        assert len(left.numerators) == len(right.numerators)
        sums = map(add, _times(left_weight, left.numerators), _times(right_weight, right.numerators))
        return Stretch(list(sums), below, size)

    def _pay_for_addition(
        self, left: Stretch, left_weight: int, right: Stretch, right_weight: int, below: int
    ) -> int:
        """Returns the size of the sums."""
        count, left_bits, right_bits = len(left.numerators), left_weight.bit_length(), right_weight.bit_length()
        size = max(left.bits + left_bits, right.bits + right_bits)
        self._require_room(count, size)
        products = (left.bits + 64) * (left_bits + 64) + (right.bits + 64) * (right_bits + 64)
        self._budget.spend(350 + below.bit_length() ** 2 // 2048 + count * (6 + products // 4096))
        return size

    def _require_room(self, count: int, size: int) -> None:
        if count * size > MAX_STRETCH_BITS:
            raise TooLarge(f"the values of one sum have more than {MAX_STRETCH_BITS:,} bits")


def _times(weight: int, numbers: list[int]) -> list[int]:
    return numbers if weight == 1 else [weight * number for number in numbers]
