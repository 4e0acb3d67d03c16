"""The one budget of all kinds of certificate. Its allowances and charges decide which old files stay valid."""

from enum import Enum

import pytest

from checker.budget import Budget, Stopped
from checker.verdict import TooLarge

pytestmark = pytest.mark.corpus


class Cost(Enum):
    ROW = 7, 25


@pytest.mark.parametrize(("size", "megabytes"), [(0, 1), (10**6, 1), (2_500_000, 2.5), (10**9, 20)])
def test_the_allowance_grows_with_the_file_within_limits(size, megabytes):
    budget = Budget.for_file(size)
    assert (budget.most_steps, budget.most_bytes) == (megabytes * 10**9, megabytes * 4 * 10**8)
    assert Budget.largest() == Budget.for_file(10**9)


def test_steps_add_up_to_the_limit_and_no_further():
    budget = Budget(most_steps=10)
    budget.spend(4)
    budget.spend(6)
    with pytest.raises(TooLarge, match=r"^checking it takes more than 10 steps, the limit for a file of its size"):
        budget.spend(1)


def test_a_later_limit_is_worked_out_once_and_only_past_the_first():
    limits = [20]
    budget = Budget(most_steps=10, later_steps=limits.pop)
    budget.spend(10)
    assert limits == [20]
    budget.spend(10)
    with pytest.raises(TooLarge, match="more than 20 steps"):
        budget.spend(1)


def test_memory_is_held_until_it_is_released():
    budget = Budget(most_bytes=10)
    budget.hold(4)
    budget.hold(6)
    budget.release(3)
    budget.hold(3)
    with pytest.raises(TooLarge, match="checking it holds more than 10 bytes"):
        budget.hold(1)


def test_a_cost_has_a_fixed_part_and_one_for_every_ten_items():
    budget = Budget()
    budget.pay(Cost.ROW, 101)
    assert budget.steps == 7 + 252
    budget.stopped = True
    with pytest.raises(Stopped):
        budget.pay(Cost.ROW, 0)


@pytest.mark.parametrize(("bits", "other_bits", "steps"), [(1, 0, 7), (4032, 8128, 6 + 8192)])
def test_a_product_costs_by_the_words_of_both_factors(bits, other_bits, steps):
    budget = Budget()
    budget.multiply(3, bits, other_bits)
    assert budget.steps == 3 * steps


@pytest.mark.parametrize(("most", "left"), [(3, 7), (9, 4)])
def test_only_recent_steps_are_forgiven(most, left):
    budget = Budget(steps=10)
    budget.forgive(4, most)
    assert budget.steps == left
