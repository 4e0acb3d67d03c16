"""The remarks on a large file. Arrays find the few functions that earn one, and the ordinary code words them."""

import numpy as np

from grammar.errors import Place
from grammar.large.columns import ABSENT, NO_GUARD
from grammar.large.reader import Read
from prover.large.plan import ColumnPlan
from prover.translation import remarks
from prover.translation.remarks import MOST, Lookup


def of(read: Read, plan: ColumnPlan, value: Lookup) -> list[str]:
    functions = [*([] if read.says_min else _overlapping(plan)), *_with_late_maxima(plan), *_overridden(plan)]
    if not functions:
        return []
    part = plan.part(functions, lambda index: Place(read.text.file, int(read.lines[index]), 1, ""))
    return remarks.on_plain(part, read.says_min, value)


def _overlapping(plan: ColumnPlan) -> list[int]:
    """The first functions with two different right sides."""
    columns = plan.system.equations
    functions, rights = columns.function_of[plan.usable], columns.right_of[plan.usable]
    one_right = np.empty(len(columns.names), rights.dtype)
    one_right[functions] = rights
    return list(map(int, np.unique(functions[one_right[functions] != rights])[:MOST]))


def _with_late_maxima(plan: ColumnPlan) -> list[int]:
    """The first with a maximum, and no guard and no ask, that has some branch but not all before it begins."""
    columns, rights = plan.system.equations, plan.system.equations.rights
    unasked = np.zeros(len(plan.usable), np.bool_)
    unasked[columns.body_of[columns.ask_of == ABSENT]] = True
    maxima = np.diff(rights.sum_ends)[columns.right_of] > 1
    bodies = np.flatnonzero(plan.usable & unasked & maxima & (columns.guards == NO_GUARD))
    if not len(bodies):
        return []
    sum_of_call = np.arange(len(rights.forcings)).repeat(np.diff(rights.call_ends))
    begins = np.full(len(rights.forcings), NO_GUARD, np.int64)  # [sum]
    np.maximum.at(begins, sum_of_call, (plan.starts[rights.callees] + rights.shifts)[rights.calls])
    first, last = (
        extreme.reduceat(begins[rights.sums], rights.sum_ends[:-1])[columns.right_of[bodies]]
        for extreme in (np.minimum, np.maximum)
    )
    late = (first < last) & (last > plan.starts.min())
    given = {(plan.index[base.function], base.n) for base in plan.system.frame.base_values}
    lacking = set(zip(columns.function_of[bodies[late]].tolist(), (last[late] - 1).tolist(), strict=True))
    return sorted({function for function, _ in lacking - given})[:MOST]


def _overridden(plan: ColumnPlan) -> list[int]:
    """All with a base value where an equation with a guard applies."""
    columns = plan.system.equations
    guarded = plan.usable & (columns.guards != NO_GUARD)
    covered = np.full(len(columns.names), np.iinfo(np.int64).max)  # [function]: from this n on
    np.minimum.at(covered, columns.function_of[guarded], plan.firsts[guarded])
    given = [(plan.index[base.function], base.n) for base in plan.system.frame.base_values]
    return [function for function, n in given if n >= covered[function]]
