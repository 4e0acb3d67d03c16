"""The loops over every equation. They run as plain Python on a small system, which so needs no compiler.

Offsets into flat tables are unsigned: Numba would test any other index for a negative one, in every step.
"""

from collections.abc import Callable
from functools import cache
from typing import Any, NamedTuple, Protocol, TypeVar, cast

import numpy as np
from numpy.typing import NDArray

from grammar.arrays.system import Equations, Indices, Rights

Function = TypeVar("Function", bound=Callable[..., Any])
Values = NDArray[np.int64]
Flags = NDArray[np.bool_]

# A system of at most this many equations, and ten times as many calls, is small.
SMALL_SYSTEM = 1000
# Every value stays below this.
LARGEST = 1 << 40
# It marks a missing value, and is far above every real one.
UNDEFINED = 1 << 62
# The different calls of a function to itself, under which `iterate` merges equations.
MOST_MERGED = 8


class Sized(Protocol):
    """A system, with an entry of `right_of` for each different equation."""

    @property
    def rights(self) -> Rights: ...

    @property
    def right_of(self) -> Indices: ...


class Profiles(NamedTuple):
    """A profile is a sequence's values below the horizon, and then its forward differences on each residue."""

    table: Values  # [profile, column]
    of_call: Indices  # [call]: a profile, with the call's shift and coefficient
    of_function: Indices  # [function]
    forcing: Values  # [polynomial, column]
    one: Values  # [column]: that of the constant 1


class Findings(NamedTuple):
    """What `verify` fills. A row is an equation of its functions, and there are none unless all are wanted."""

    chosen: Indices  # [function, n]: an optimal equation
    optimal: Flags  # [row, n]
    lowering: Indices  # [row]: the first n where it is below its function
    left: Values  # [open slack, order]: its forward differences


def is_small(system: Sized) -> bool:
    return len(system.right_of) <= SMALL_SYSTEM and len(system.rights.calls) <= 10 * SMALL_SYSTEM


def ready(loop: Function, system: Sized) -> Function:
    return loop if is_small(system) else cast(Function, _compiled(loop))


@cache
def _compiled(loop: Callable[..., Any]) -> Callable[..., Any]:
    from grammar.arrays.compiled import compiled

    return compiled(loop)


def find_domains(
    rights: Rights, function_of: Indices, right_of: Indices, origin: int, anchored: Flags,
    starts: Values, defined_from: Values, usable: Flags,
) -> None:  # fmt: skip
    """Fills `usable`, and `defined_from` with the least n, from the origin on, where all calls have started.

    A start that is not `anchored` is UNDEFINED, and falls to the least such n of a usable equation. The sweeps go
    forwards and backwards by turns, until one changes nothing.
    """
    sum_ends, sums, _, _, call_ends, calls, callees, shifts, _ = rights
    changed, forwards = True, True
    while changed:
        changed = False
        for step in range(len(right_of)):
            equation = step if forwards else len(right_of) - 1 - step
            f, latest = function_of[equation], origin
            for entry in range(sum_ends[right_of[equation]], sum_ends[right_of[equation] + 1]):
                for place in range(call_ends[sums[entry]], call_ends[sums[entry] + 1]):
                    g, shift = callees[calls[place]], shifts[calls[place]]
                    latest = max(latest, starts[g] + shift)
                    if g == f and shift == 0:
                        usable[equation] = False
            defined_from[equation] = latest
            if usable[equation] and not anchored[f] and latest < starts[f]:
                starts[f], changed = latest, True
        forwards = not forwards


def find_callees(equations: Equations, same_n: bool, callee_ends: Indices, found: Indices) -> None:
    """Lists the other functions that each one's usable equations call: all, or those at the same n."""
    rights, equation_ends, right_of, _, usable, _, _ = equations
    sum_ends, sums, _, _, call_ends, calls, callees, shifts, _ = rights
    last_caller, count = np.full(len(equation_ends) - 1, -1, np.int32), 0
    for f in range(len(last_caller)):
        last_caller[f] = f
        for equation in range(equation_ends[f], equation_ends[f + 1]):
            if not usable[equation]:
                continue
            for entry in range(sum_ends[right_of[equation]], sum_ends[right_of[equation] + 1]):
                for place in range(call_ends[sums[entry]], call_ends[sums[entry] + 1]):
                    g = callees[calls[place]]
                    if last_caller[g] != f and not (same_n and shifts[calls[place]] > 0):
                        last_caller[g], found[count] = f, g
                        count += 1
        callee_ends[f + 1] = count


def callees_first(callee_ends: Indices, callees: Indices, order: Indices) -> int:
    """Fills `order` by a depth-first search, and returns 0. Or it puts a cycle there, and returns its length."""
    count, done = len(order), 0
    next_callee = callee_ends[:-1].copy()
    status, stack = np.zeros(count, np.int8), np.empty(count, np.int32)  # status: unseen, on the stack, done
    for root in range(count):
        depth = 0
        if status[root] == 0:
            stack[0], status[root], depth = root, 1, 1
        while depth:
            f = stack[depth - 1]
            if next_callee[f] == callee_ends[f + 1]:
                order[done], status[f] = f, 2
                done, depth = done + 1, depth - 1
                continue
            g = callees[next_callee[f]]
            next_callee[f] += 1
            if status[g] == 0:
                stack[depth], status[g] = g, 1
                depth += 1
            elif status[g] == 1:
                length = 1
                while stack[depth - length] != g:
                    length += 1
                for i in range(length):
                    order[i] = stack[depth - length + i]
                return length
    return 0


def iterate(
    equations: Equations, order: Indices, block: int, forcing: Values, scale: int, given: Flags, values: Values
) -> bool:
    """Fills as many last columns of `values` as `forcing` has, but where `given`. False if one reaches LARGEST.

    `values` is [function, n] after a margin of zeros as wide as the largest shift. The functions are taken in
    blocks of `order`. An equation that calls only earlier blocks is evaluated for all n at once. So is the rest of
    one that calls its own function once, and those that share that call, or that sum of a maximum, are merged.
    Any other waits to be evaluated one n at a time.
    """
    rights, equation_ends, right_of, firsts, usable, _, starts = equations
    sum_ends, sums, forcings, constants, call_ends, calls, callees, shifts, coefficients = rights
    done = given.shape[1] - forcing.shape[1]
    length, stride, flat = given.shape[1], values.shape[1], values.reshape(-1)
    margin, width = stride - length, np.uint64(length - done)
    # Where a call's value for n = done stands in `flat`, and whether its callee is finished.
    places = callees.astype(np.int64) * stride + (margin + done) - shifts
    finished = np.zeros(len(order), np.bool_)
    # A row for each function of the block, and then one for each key: a call, or -1 - a sum.
    least, keys = np.empty((block + MOST_MERGED, length - done), np.int64), np.empty(MOST_MERGED, np.int64)
    # One sum, and the maximum of the sums so far.
    work = np.empty((2, length - done), np.int64)
    waiting, waiting_ends = np.empty(len(right_of), np.int32), np.zeros(block + 1, np.int64)

    def sum_at(s: int, step: int) -> int:
        value = forcing[forcings[s], step] + np.int64(constants[s]) * scale
        for place in range(call_ends[s], call_ends[s + 1]):
            value += coefficients[calls[place]] * flat[places[calls[place]] + step]
        return int(value)

    for low in range(0, len(order), block):
        least.fill(UNDEFINED)
        count, merged = 0, 0
        for member in range(block):
            for equation in range(equation_ends[order[low + member]], equation_ends[order[low + member] + 1]):
                if not usable[equation]:
                    continue
                begin, end = sum_ends[right_of[equation]], sum_ends[right_of[equation] + 1]
                is_maximum, unfinished, key = int(end - begin > 1), 0, 0
                for m in range(width if is_maximum else np.uint64(0)):
                    work[1, m] = -UNDEFINED
                for entry in range(begin, end):
                    s, before = sums[entry], unfinished
                    polynomial, constant = forcings[s], np.int64(constants[s]) * scale
                    for m in range(width):
                        work[0, m] = forcing[polynomial, m] + constant
                    for place in range(call_ends[s], call_ends[s + 1]):
                        call = calls[place]
                        at, coefficient = np.uint64(places[call]), coefficients[call]
                        if not finished[callees[call]]:
                            unfinished, key = unfinished + 1, -1 - s if is_maximum else call
                        elif coefficient == 1:
                            for m in range(width):
                                work[0, m] += flat[at + m]
                        else:
                            for m in range(width):
                                work[0, m] += coefficient * flat[at + m]
                    for m in range(width if is_maximum and unfinished == before else np.uint64(0)):
                        work[1, m] = max(work[1, m], work[0, m])
                row = member
                if unfinished:
                    slot = 0
                    while slot < merged and keys[slot] != key:
                        slot += 1
                    if unfinished > 1 or block > 1 or slot == MOST_MERGED:
                        waiting[count] = equation
                        count += 1
                        continue
                    keys[slot], merged, row = key, max(merged, slot + 1), block + slot
                for m in range(np.uint64(max(firsts[equation] - done, 0)), width):
                    least[row, m] = min(least[row, m], work[is_maximum, m])
            waiting_ends[member + 1] = count
        for step in range(length - done):
            n = done + step
            for member in range(block):
                f, best = order[low + member], least[member, step]
                if n < starts[f] or given[f, n]:
                    continue
                for slot in range(merged):
                    key, rest = keys[slot], least[block + slot, step]
                    if rest < UNDEFINED and key >= 0:
                        best = min(best, rest + coefficients[key] * flat[places[key] + step])
                    elif rest < UNDEFINED:
                        best = min(best, max(rest, sum_at(-1 - key, step)))
                for index in range(waiting_ends[member], waiting_ends[member + 1]):
                    equation, worst = waiting[index], -UNDEFINED
                    if n >= firsts[equation]:
                        for entry in range(sum_ends[right_of[equation]], sum_ends[right_of[equation] + 1]):
                            worst = max(worst, sum_at(sums[entry], step))
                        best = min(best, worst)
                if abs(best) >= LARGEST:
                    return False
                values[f, margin + n] = best
        for member in range(block):
            finished[order[low + member]] = True
    return True


def verify(
    low: int, high: int, equations: Equations, given: Flags, known: Profiles, branches: Values, doubt: bool,
    findings: Findings,
) -> tuple[bool, int]:  # fmt: skip
    """Takes the slack of each equation of the functions from `low` up to `high`, as a profile.

    It returns whether the horizon is late enough, and the number of open slacks. `branches` is room to work in.
    """
    rights, equation_ends, right_of, firsts, usable, additional, starts = equations
    profiles, profile_of_call, profile_of_function, forcing, one = known
    chosen, optimal, lowering, left = findings
    sum_ends, sums, forcings, constants, call_ends, calls, _, _, _ = rights
    width, horizon, orders, count = len(one), given.shape[1], left.shape[1], 0
    period = chosen.shape[1] - horizon
    slack, rank = np.empty(width, np.int64), np.empty(horizon + period, np.int64)
    for f in range(low, high):
        own = profile_of_function[f]
        rank.fill(-1)
        for equation in range(equation_ends[f], equation_ends[f + 1]):
            begin, first, row = sum_ends[right_of[equation]], firsts[equation], equation - equation_ends[low]
            size = sum_ends[right_of[equation] + 1] - begin
            for branch in range(size):
                s = sums[begin + branch]
                polynomial, constant = forcings[s], constants[s]
                for column in range(width):
                    branches[branch, column] = forcing[polynomial, column] + constant * one[column]
                for place in range(call_ends[s], call_ends[s + 1]):
                    called = profile_of_call[calls[place]]
                    for column in range(width):
                        branches[branch, column] += profiles[called, column]
            for column in range(width):
                slack[column] = branches[0, column]
            for branch in range(1, size):
                for column in range(width):
                    slack[column] = max(slack[column], branches[branch, column])
            # The largest differences are those of the maximum only if one sum has them all.
            for residue in range(period if size > 1 else 0):
                leads = False
                for branch in range(size):
                    same = True
                    for column in range(horizon + residue * orders, horizon + (residue + 1) * orders):
                        same &= slack[column] == branches[branch, column]
                    leads |= same
                if not leads:
                    return False, count
            for column in range(width):
                slack[column] -= profiles[own, column]
            lowest = 1
            for m in range(np.uint64(first), np.uint64(horizon)):
                lowest = min(lowest, slack[m])
            # The table is exact, so only an equation that never applies can be below it.
            below = -1
            for n in range(first, horizon if lowest < 0 else first):
                if below < 0 and slack[n] < 0 and not given[f, n]:
                    below = n
            if below >= 0:
                if len(lowering) == 0:
                    return False, count
                lowering[row] = below
                continue
            # Prefer an equation without the additional color, then one that stays optimal on its residue.
            plain = 0 if additional[equation] else 2
            for residue in range(period):
                at, zero, rising = horizon + residue * orders, True, True
                for column in range(at, at + orders):
                    zero &= slack[column] == 0
                    rising &= slack[column] >= 0
                if (doubt and additional[equation]) or not (zero or (rising and slack[at] > 0)):
                    if count == len(left):
                        return False, count
                    for order in range(orders):
                        left[count, order] = slack[at + order]
                    count += 1
                if usable[equation] and (zero or lowest <= 0):
                    merit = plain + int(zero)
                    for n in range(residue, horizon + period, period):
                        if zero if n >= horizon else slack[n] == 0 and n >= first and not given[f, n]:
                            if len(optimal):
                                optimal[row, n] = True
                            if merit > rank[n]:
                                chosen[f, n], rank[n] = equation, merit
        for n in range(starts[f], horizon + period):
            if rank[n] < 0 and (n >= horizon or not given[f, n]):
                return False, count
    return True, count
