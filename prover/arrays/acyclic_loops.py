"""The compiled loops of `acyclic.py`."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from grammar.arrays.compiled import ZERO, compiled, inner

Array = NDArray[Any]

# Stored values lie below this. An equation has under 2^8 calls, so a slack's differences of order 8 fit in 64 bits.
LARGEST = 1 << 43
# The right side of an equation that does not apply yet.
INAPPLICABLE = 1 << 62
# A slack is followed for so many periods past the horizon.
MAX_STEPS = 1 << 16
VARIES = -1
UNSEEN, OPEN = -1, -2


class AcyclicSystem(NamedTuple):
    """Functions of n >= 0. Each is the least of its equations that apply, and is 0 where none does.

    An equation applies from n = shift on. Its right side is the function's polynomial, plus the sum (or the
    maximum) of a constant and of its callees at n - shift. No term is negative. An array of ends begins with 0.
    """

    maximum: bool
    polynomial_of: Array  # [function]
    equation_ends: Array  # [function + 1]
    call_ends: Array  # [function + 1]: into `callees`
    shifts: Array  # [equation]: at least 1 if it calls its own function
    constants: Array  # [equation]
    counts: Array  # [equation]: its calls
    callees: Array  # [entry]


class Grid(NamedTuple):
    horizon: int
    period: int
    degree: int
    lead: int  # the largest shift
    length: int  # horizon + period * (degree + 1)


class Tables(NamedTuple):
    forcing: Array  # [polynomial, n]
    values: Array  # [row, n]
    constant_of: Array  # [row]: its one value, or VARIES
    row_of: Array  # [function]


@compiled
def heights(call_ends: Array, callees: Array) -> Array:
    """[function]: the longest chain of calls to other functions. Empty if there is a cycle."""
    height = np.full(len(call_ends) - 1, UNSEEN, np.int32)
    stack = np.empty((len(height), 3), np.int64)  # [depth]: a function, its next entry, its height so far
    for root in range(len(height) - 1, -1, -1):
        depth = 0 if height[root] == UNSEEN else -1
        stack[0, 0], stack[0, 1], stack[0, 2] = root, call_ends[root], 0
        while depth >= 0:
            function, entry, highest = stack[depth, 0], stack[depth, 1], stack[depth, 2]
            height[function] = OPEN
            while entry < call_ends[function + 1] and height[callees[entry]] != UNSEEN:
                if callees[entry] != function:
                    if height[callees[entry]] == OPEN:
                        return height[:0]
                    highest = max(highest, height[callees[entry]] + 1)
                entry += 1
            if entry == call_ends[function + 1]:
                height[function] = highest
                depth -= 1
            else:
                stack[depth, 1], stack[depth, 2] = entry, highest
                depth += 1
                stack[depth, 0], stack[depth, 1], stack[depth, 2] = callees[entry], call_ends[callees[entry]], 0
    return height


@inner
def _combine(maximum: bool, total: Array, term: Array) -> None:
    if maximum:
        for n in range(len(total)):
            total[n] = max(total[n], term[n])
    else:
        for n in range(len(total)):
            total[n] += term[n]


@inner
def _other_terms(
    system: AcyclicSystem, tables: Tables, function: int, callees: Array, constant: int, total: Array
) -> int:
    """Combines the constant and the calls of other functions. Returns how often the function calls itself."""
    own_calls = 0
    for callee in callees:
        if callee == function:
            own_calls += 1
        else:
            value = max(0, tables.constant_of[tables.row_of[callee]])
            constant = max(constant, value) if system.maximum else constant + value
    for n in range(len(total)):
        total[n] = constant
    for callee in callees:
        if callee != function and tables.constant_of[tables.row_of[callee]] == VARIES:
            _combine(system.maximum, total, tables.values[tables.row_of[callee]])
    return own_calls


@compiled
def tabulate(system: AcyclicSystem, tables: Tables, function: int, rights: Array, own: Array) -> None:
    """Fills own[n], and rights[its equation, n]."""
    first, entry = system.equation_ends[function], system.call_ends[function]
    count, forcing = system.equation_ends[function + 1] - first, tables.forcing[system.polynomial_of[function]]
    recursive, recursions = np.empty((count, 2), np.int64), 0  # each such equation, and its own calls
    for n in range(len(own)):
        own[n] = INAPPLICABLE
    for equation in range(count):
        shift, right = np.int64(system.shifts[first + equation]), rights[equation]
        callees = system.callees[entry : entry + system.counts[first + equation]]
        entry += len(callees)
        for n in range(shift):
            right[n] = INAPPLICABLE
        constant = system.constants[first + equation] + ZERO
        own_calls = _other_terms(system, tables, function, callees, constant, right[shift:])
        if own_calls:
            recursive[recursions, 0], recursive[recursions, 1] = equation, own_calls
            recursions += 1
        else:
            _combine(False, right[shift:], forcing[shift:])
            for n in range(len(own)):
                own[n] = min(own[n], right[n])
    for n in range(len(own)):
        least = own[n]
        for i in range(recursions):
            equation, shift = recursive[i, 0], system.shifts[first + recursive[i, 0]]
            if n >= shift:
                others, earlier = rights[equation, n], own[n - shift]
                terms = max(others, earlier) if system.maximum else others + recursive[i, 1] * earlier
                rights[equation, n] = forcing[n] + terms
                least = min(least, forcing[n] + terms)
        own[n] = 0 if least == INAPPLICABLE else min(least, LARGEST)


@inner
def _constant_value(system: AcyclicSystem, tables: Tables, function: int) -> int:
    """That of a function in whose equations nothing depends on n, and VARIES for any other."""
    forcing, entry, least = tables.forcing[system.polynomial_of[function]], system.call_ends[function], INAPPLICABLE
    for equation in range(system.equation_ends[function], system.equation_ends[function + 1]):
        if system.shifts[equation]:
            return VARIES
    if not _is_constant(forcing):
        return VARIES
    for equation in range(system.equation_ends[function], system.equation_ends[function + 1]):
        total = np.int64(system.constants[equation])
        for callee in system.callees[entry : entry + system.counts[equation]]:
            value = tables.constant_of[tables.row_of[callee]]
            if value == VARIES:
                return VARIES
            total = max(total, value) if system.maximum else total + value
        entry += system.counts[equation]
        least = min(least, forcing[0] + total)
    return least


@inner
def _is_constant(values: Array) -> bool:
    differs = 0
    for n in range(len(values)):
        differs |= values[n] ^ values[0]
    return differs == 0


@inner
def _is_polynomial_in_time(grid: Grid, own: Array) -> bool:
    """Whether the differences of order degree + 1 vanish from n = horizon - lead on."""
    for n in range(grid.horizon - grid.lead, grid.horizon):
        difference, weight = 0, 1
        for t in range(grid.degree + 2):
            difference += weight * own[n + grid.period * t]
            weight = -weight * (grid.degree + 1 - t) // (t + 1)
        if difference:
            return False
    return True


@inner
def _keeps_sign(grid: Grid, right: Array, own: Array, steps: Array) -> bool:
    """Whether a slack is on each residue identically 0, or positive for ever.

    steps[order, i] is room for the differences at n = horizon + i.
    """
    period, width = grid.period, grid.length - grid.horizon
    tail, own_tail, slack = right[grid.horizon :], own[grid.horizon :], steps[0]
    for i in range(width):
        slack[i] = tail[i] - own_tail[i]
    for order in range(1, grid.degree + 1):
        lower, later, higher = steps[order - 1], steps[order - 1, period:], steps[order]
        width, any_bits, fault = width - period, 0, False
        for i in range(width):
            higher[i] = later[i] - lower[i]
            any_bits |= higher[i]
        if not any_bits:
            return True
        for i in range(period):
            fault |= (higher[i] < 0) | ((higher[i] > 0) & (slack[i] == 0))
        if fault:
            return _keeps_sign_later(grid, steps)
    return True


@inner
def _keeps_sign_later(grid: Grid, steps: Array) -> bool:
    """The same for a slack that may still fall. On each residue it steps on, until no difference is negative."""
    for order in range(1, grid.degree + 1):
        for i in range(grid.period * (grid.degree + 1 - order)):
            steps[order, i] = steps[order - 1, i + grid.period] - steps[order - 1, i]
    for residue in range(grid.period):
        for taken in range(MAX_STEPS + 1):
            least = largest = steps[0, residue]
            for order in range(grid.degree + 1):
                least, largest = min(least, steps[order, residue]), max(largest, steps[order, residue])
            if least >= 0 and (steps[0, residue] > 0 or largest == taken == 0):
                break
            if steps[0, residue] <= 0 or taken == MAX_STEPS or max(largest, -least) >= 1 << 60:
                return False
            for order in range(grid.degree):
                steps[order, residue] += steps[order + 1, residue]
    return True


@inner
def _rises_as_fast(grid: Grid, right: Array, term: Array, shift: int) -> bool:
    """If a maximum of lines rises as fast as each of them, one of them leads from the horizon on."""
    slower = False
    for n in range(grid.horizon, grid.horizon + grid.period):
        slower |= right[n + grid.period] - right[n] < term[n + grid.period - shift] - term[n - shift]
    return not slower


@inner
def _is_settled(
    system: AcyclicSystem, tables: Tables, grid: Grid, function: int, rights: Array, own: Array, steps: Array
) -> bool:
    first, entry = system.equation_ends[function], system.call_ends[function]
    for equation in range(system.equation_ends[function + 1] - first):
        if not _keeps_sign(grid, rights[equation], own, steps):
            return False
        for _ in range(system.counts[first + equation] if system.maximum else 0):
            callee = system.callees[entry]
            term = own if callee == function else tables.values[tables.row_of[callee]]
            if not _rises_as_fast(grid, rights[equation], term, system.shifts[first + equation] + ZERO):
                return False
            entry += 1
    return _is_polynomial_in_time(grid, own)


@compiled
def settle(
    system: AcyclicSystem, tables: Tables, grid: Grid, functions: Array, rights: Array, values: Array, hashes: Array
) -> bool:
    """Fills values[index, n] and a hash of each. It gives up at a function that the grid does not settle."""
    steps = np.empty((grid.degree + 1, grid.length - grid.horizon), np.int64)
    for index, function in enumerate(functions):
        own, constant = values[index], _constant_value(system, tables, function)
        if constant == VARIES:
            tabulate(system, tables, function, rights, own)
            if not _is_settled(system, tables, grid, function, rights, own, steps):
                return False
        else:
            for n in range(len(own)):
                own[n] = constant
        digest = np.uint64(0)
        for n in range(len(own)):  # it wraps around by design
            mixed = np.uint64(own[n] + (n << 44)) * np.uint64(0x9E3779B97F4A7C15)
            digest += mixed ^ mixed >> np.uint64(29)
        hashes[index] = digest >> np.uint64(20)
    return True


@compiled
def store(tables: Tables, slots: Array, rows: int, functions: Array, values: Array, hashes: Array) -> int:
    """Gives each function the row of its table, and returns the new number of rows. A slot has a row + 1, or 0."""
    for index, function in enumerate(functions):
        own, slot = values[index], hashes[index] & (len(slots) - 1)
        while slots[slot]:
            stored, differs = tables.values[slots[slot] - 1], 0
            for n in range(len(own)):
                differs |= stored[n] ^ own[n]
            if not differs:
                break
            slot = (slot + 1) & (len(slots) - 1)
        if not slots[slot]:
            for n in range(len(own)):
                tables.values[rows, n] = own[n]
            tables.constant_of[rows] = own[0] if _is_constant(own) else VARIES
            rows += 1
            slots[slot] = rows
        tables.row_of[function] = slots[slot] - 1
    return rows
