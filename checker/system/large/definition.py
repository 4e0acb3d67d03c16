"""Where each function and equation begins, and Lemma S1, that the system defines its functions.

That no function has a hole follows from Lemma S5 in `findings.py`: an equation that is optimal applies.
"""

from dataclasses import dataclass
from graphlib import CycleError, TopologicalSorter

import numpy as np
from numpy.typing import NDArray

from checker.budget import Budget
from checker.system.format import EARLIEST, Certificate
from checker.system.large.columns import Indices
from checker.system.large.format import Large
from checker.verdict import Invalid, require

# The sums and calls that are looked at together.
BATCH = 1 << 20

Positions = NDArray[np.int64]  # values of n


@dataclass(frozen=True)
class Domains:
    """What follows from the starts that the certificate states."""

    origin: int
    starts: Positions  # [function]
    firsts: Positions  # [body]: it applies from here on, if it is usable
    usable: NDArray[np.bool_]  # [body]
    terms: Indices  # [body]: how many sums and calls it has


def check_defined(frame: Certificate, large: Large, budget: Budget) -> Domains:
    """Lemma S1."""
    starts = np.array([solution.start for solution in frame.solutions.values()], np.int64)
    bodies = large.bodies
    terms = large.rights.fold(np.add, large.rights.lengths, large.sums.calls.lengths)[bodies.rights]
    budget.spend(10 * int(terms.sum(dtype=np.int64)))
    usable, needs = _calls_at_n(large, terms, budget)
    defined_from = _defined_from(large, starts)[bodies.rights]
    origin = _check_starts(frame, large, starts, defined_from, usable)
    _check_no_cycle(list(frame.solutions), needs)
    guards = np.where(bodies.guarded, bodies.guards, EARLIEST)
    firsts = np.maximum(np.maximum(starts[bodies.functions], guards), defined_from)
    return Domains(origin, starts, firsts, usable, terms)


def batches(terms: Indices, size: int) -> list[Indices]:
    """The indices of `terms`, in runs that are not empty, and have fewer than `size` terms before their last."""
    before = np.cumsum(terms, dtype=np.int64) - terms
    cuts = np.flatnonzero(np.diff(before // size)) + 1
    return np.split(np.arange(len(terms)), cuts) if len(terms) else []


def _defined_from(large: Large, starts: Positions) -> Positions:
    """[right]: the least n where all that it calls has started, or EARLIEST if it calls nothing."""
    of_call = starts[large.calls.functions] + large.calls.shifts
    of_sum = large.sums.calls.fold(np.maximum, np.full(len(large.sums.constants), EARLIEST), of_call)
    return large.rights.fold(np.maximum, np.full(len(large.rights.lengths), EARLIEST), of_sum)


def _calls_at_n(large: Large, terms: Indices, budget: Budget) -> tuple[NDArray[np.bool_], set[tuple[int, int]]]:
    """Which bodies are usable, and the pairs of a function and one that a usable body of it calls with shift 0."""
    usable = np.ones(len(terms), np.bool_)
    needs: set[tuple[int, int]] = set()
    for batch in batches(terms, BATCH):
        bodies, calls = _calls_in(large, batch)
        at_n = large.calls.shifts[calls] == 0
        bodies, callees = bodies[at_n], large.calls.functions[calls[at_n]]
        callers = large.bodies.functions[bodies]
        usable[bodies[callers == callees]] = False
        # A function's index fits 31 bits.
        codes = np.unique((callers.astype(np.int64) * 2**31 + callees)[usable[bodies]])
        budget.spend(200 * len(codes))
        budget.hold(200 * len(codes))
        needs.update(divmod(code, 2**31) for code in codes.tolist())
    return usable, needs


def _calls_in(large: Large, bodies: Indices) -> tuple[Indices, Indices]:
    """Each call in these bodies, as its body and the call."""
    body_of_sum, sums = large.rights.only(large.bodies.rights[bodies]).pairs()
    sum_of_call, calls = large.sums.calls.only(sums).pairs()
    return bodies[body_of_sum[sum_of_call]], calls


def _check_starts(
    frame: Certificate, large: Large, starts: Positions, defined_from: Positions, usable: NDArray[np.bool_]
) -> int:
    """A start is the least base value or guard, or else the least n of a usable equation. Returns the origin."""
    bodies, functions = large.bodies, frame.system.functions
    none = np.iinfo(np.int64).max
    anchors = np.array([min(function.base_values, default=none) for function in functions.values()], np.int64)
    np.minimum.at(anchors, bodies.functions[bodies.guarded], bodies.guards[bodies.guarded].astype(np.int64))
    origin = min(0, int(anchors.min()))
    earliest = np.full(len(starts), none)
    np.minimum.at(earliest, bodies.functions[usable], np.maximum(origin, defined_from[usable]))
    expected = np.where(anchors == none, earliest, anchors)
    for name, stated, start in zip(functions, starts.tolist(), expected.tolist(), strict=True):
        require(stated == start, f"{name} does not start at n = {stated}")
    return origin


def _check_no_cycle(names: list[str], needs: set[tuple[int, int]]) -> None:
    order: TopologicalSorter[int] = TopologicalSorter()
    for caller, callee in needs:
        order.add(caller, callee)
    try:
        order.prepare()
    except CycleError as error:
        raise Invalid(f"{names[min(error.args[1])]} depends on itself at the same n") from None
