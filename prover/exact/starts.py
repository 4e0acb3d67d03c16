"""Confirms that a file defines the first values of its functions, and names the start values that are missing."""

from contextlib import suppress
from dataclasses import replace

from grammar import limits, terms
from grammar.errors import BadInput, Hole, PastLimit
from grammar.guards import Guard
from grammar.program import Claim, Program, Rule
from grammar.system import NeverHelps
from grammar.terms import Term
from prover.exact import conditions, parts
from prover.exact.values import NoRange, Values

# So many values are computed from each start, and on both sides of each bound of a guard.
TRIED = 12
STEPS = 1_000_000
# A coefficient such as n - 1 may be 0 at first, so a general solution may begin this much later than 0.
LATEST_START = 8


def completed(program: Program) -> Program:
    """The program, with a constant for each start value that nothing fixes. Raises Hole if that leaves one."""
    parts.require_supported(program)
    try:
        found = _tried(program)
    except Hole as hole:
        found = _with_some_start_values(program, hole)
    return conditions.applied(found, [name for name in found.constants if name not in program.constants])


def _with_some_start_values(program: Program, hole: Hole) -> Program:
    """If no origin gets past all n where a factor vanishes, the values there are free as well."""
    for origin, free in (*((origin, False) for origin in range(LATEST_START)), (0, True)):
        with suppress(BadInput):
            return _with_start_values(program, hole.function, origin, free)
    raise hole


def _tried(program: Program) -> Program:
    values = Values(program, STEPS)
    # A value that is too much work here is met again, by whoever needs it.
    with suppress(PastLimit):
        starts = {name: values.start(name) for name in program.rules_of}
        for name, rules in program.rules_of.items():
            ends = {n for rule in rules for n in (rule.guard.low, rule.guard.high) if n is not None}
            reach = TRIED + max(rule.guard.period for rule in rules) + _order(rules)
            for n in sorted({end + i for end in (starts[name], *ends) for i in range(-1, reach)}):
                values.value(name, n)
        return replace(program, claims=_with_range(program, values))
    return program


def _with_range(program: Program, values: Values) -> tuple[Claim | NeverHelps, ...]:
    """In `for n != 0`, the n below 0 may all lie before the start. Some of a claim's n must not."""
    kept, lacking = [], {}
    for claim in program.claims:
        try:
            if isinstance(claim, Claim):
                values.first(claim)
            kept.append(claim)
        except NoRange as error:
            assert isinstance(claim, Claim)
            if claim.guard.low is not None:
                raise
            lacking[claim.text(program.variable)] = error
    stated = {claim.text(program.variable) for claim in kept if isinstance(claim, Claim)}
    for text, reason in lacking.items():
        if text not in stated:
            raise reason
    return tuple(kept)


def _order(rules: list[Rule]) -> int:
    """How far the equations look back."""
    called = terms.calls(*(rule.right for rule in rules if not rule.is_base))
    return max([0, *(-(terms.offset_of(call) or 0) for call in called)])


def _with_start_values(program: Program, lacking: str, origin: int, free: bool) -> Program:
    """A function that needs itself has as many start values as it looks back, and they come first."""
    windows = _windows(program, origin)
    wanted = [(name, window[0]) for name, window in windows.items() if _is_open_at(program, name, window[0])]
    if not windows.keys() & program.reached_from({lacking}):
        raise BadInput("no start value would help")
    while True:
        program = _with_unknowns(program, wanted)
        parts.require_supported(program)
        try:
            return _tried(program)
        except Hole as hole:
            name, n = hole.function, hole.n
            if n is None or not _is_open_at(program, name, n):
                raise
            values = Values(program, STEPS)
            vanishing = (
                n in rule.guard and conditions.vanishes(values, rule, n) for rule in program.rules_of[name]
            )
            if n not in windows.get(name, ()) and not (free and any(vanishing)):
                raise
            wanted = [(name, n)]


def _windows(program: Program, origin: int) -> dict[str, range]:
    recursive = [name for name, callees in program.callees.items() if name in program.reached_from(callees)]
    firsts = {}
    for name in recursive:
        rules = program.rules_of[name]
        lows = [r.guard.low - (0 if r.is_base else _order(rules)) for r in rules if r.guard.low is not None]
        firsts[name] = min(lows, default=None)
    windows = {}
    for name, first in firsts.items():
        if first is None:
            first = min(
                (n for other in program.reached_from({name}) if (n := firsts.get(other)) is not None),
                default=origin,
            )
        rules = program.rules_of[name]
        if _order(rules) and not any(rule.downward for rule in rules):
            windows[name] = range(first, first + _order(rules))
    return windows


def _is_open_at(program: Program, name: str, n: int) -> bool:
    return not any(rule.is_base and n in rule.guard for rule in program.rules_of[name])


def _with_unknowns(program: Program, wanted: list[tuple[str, int]]) -> Program:
    added = []
    for name, n in wanted:
        beside = program.rules_of[name][0]
        added.append(Rule(name, Term("constant", name=f"{name}({n})"), Guard(n, n), beside.line, beside.column))
    program = replace(program, rules=(*program.rules, *added))
    if len(program.constants) > limits.MAX_CONSTANTS:
        raise BadInput("too many start values are missing")
    return program
