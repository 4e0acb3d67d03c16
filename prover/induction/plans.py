"""The plans that are tried for a statement, from the quickest to the most thorough."""

from collections.abc import Iterable, Iterator, Sequence
from math import lcm

from checker.induction.interface import Comparison, Definition, Term, terms
from checker.verdict import Refusal
from grammar.limits import MAX_SHIFT
from grammar.polynomial import Rational
from prover.induction.search import Plan
from prover.induction.workbench import Statement, Workbench

MOST_CLASSES = 60  # that floors may add
LATER = (12, 60, 250, 2000)  # what is added to the threshold in later plans


def sides_of(bench: Workbench, statements: Iterable[Statement]) -> list[Term]:
    """Their own sides, and the right sides of the equations that they reach."""
    own = [
        side for s in statements for side in ([terms.call(s.function)] if isinstance(s, Definition) else s[:3:2])
    ]
    rules = [rule for name in bench.reached(*own) for rule in bench.values.rules_of[name]]
    return [*own, *(rule.right for rule in rules if rule.guard.high is None and rule.usable)]


def periods(bench: Workbench, statements: Sequence[Statement], using: Iterable[int] = ()) -> tuple[int, int]:
    """The period that the guards need, and one that also makes floors, signs and midpoints polynomials."""
    sides = sides_of(bench, statements)
    names = set(bench.reached(*sides))
    used = [
        s for i in using if isinstance(s := bench.lemmas[i].statement, Comparison) and terms.called(s.left) <= names
    ]
    guards = [s.guard for s in (*statements, *used) if isinstance(s, Comparison)]
    guards += [rule.guard for name in names for rule in bench.values.rules_of[name] if rule.guard.high is None]
    needed = lcm(*(guard.period for guard in guards))
    return needed, lcm(needed, *map(_period, terms.walk(*sides, *(s.right for s in used))))


def _period(term: Term) -> int:
    if term.kind in ("floor", "ceil", "call") or term.kind in terms.RANGES:
        inner = _denominator(*term.parts[: 2 if term.kind in terms.RANGES else 1])
        return inner * (2 if term.kind in ("min over", "max over") else 1)
    if term.kind == "mod":
        return max(1, abs(term.parts[1].value.numerator)) * _denominator(term.parts[0])
    if term.kind == "power":
        return _denominator(term.parts[1]) * (2 if term.parts[0].value < 0 else 1)
    return 1


def _denominator(*parts: Term) -> int:
    found = [_denominator(*part.parts) * part.value.denominator for part in parts if part.kind != "call"]
    outer = [part for part in parts if part.kind == "multiply"]
    return lcm(*found, *(part.parts[0].value.denominator * _denominator(*part.parts[1:]) for part in outer))


def threshold(
    bench: Workbench,
    statements: Sequence[Statement],
    depth: int,
    using: Iterable[int] = (),
    least: Iterable[int] = (),
) -> int:
    """An n from which on the calls, unfolded so often, are past the guards of all statements and definitions."""
    sides = sides_of(bench, statements)
    names = set(bench.reached(*sides))
    used = [
        s for i in using if isinstance(s := bench.lemmas[i].statement, Comparison) and terms.called(s.left) <= names
    ]
    lows = [s.guard.low or 0 for s in (*statements, *used) if isinstance(s, Comparison)]
    lows += [bench.values.tail(name) for name in names]
    lows += [
        lemma.threshold
        for lemma in bench.lemmas
        if isinstance(lemma.statement, Definition) and lemma.statement.function in names
    ]
    found, arguments = max([*lows, *least]), lines(bench, sides)
    for _ in range(max(1, depth)):
        found = max([found + 1, *(-((offset - found - 1) // slope) for slope, offset in arguments)])
    return int(found)


def lines(bench: Workbench, sides: list[Term]) -> list[tuple[Rational, Rational]]:
    """The arguments that are nearly linear in n, without their rounding. A longer shift is a link's offset."""

    def unrounded(term: Term) -> Term:
        parts = tuple(map(unrounded, term.parts))
        return parts[0] if term.kind in ("floor", "ceil") else term._replace(parts=parts)

    found = (bench.values.line_of(unrounded(t.parts[0])) for t in terms.walk(*sides) if t.kind == "call")
    return [line for line in found if line and line[0] > 0 and line[1] >= -MAX_SHIFT]


def quick(
    bench: Workbench, statements: Sequence[Statement], using: tuple[int, ...], later: int = 0
) -> Iterator[Plan]:
    for period in _choices(bench, statements, using):
        yield Plan(threshold(bench, statements, 1, using) + later, period, 1, 2, using)


def usual(bench: Workbench, statements: Sequence[Statement], using: tuple[int, ...]) -> Iterator[Plan]:
    yield from quick(bench, statements, using)
    yield Plan(threshold(bench, statements, 2, using), _choices(bench, statements, using)[0], 2, 2, using)
    yield from quick(bench, statements, using, LATER[0])


def thorough(bench: Workbench, statements: Sequence[Statement], using: tuple[int, ...]) -> Iterator[Plan]:
    period = _choices(bench, statements, using)[0]
    yield Plan(threshold(bench, statements, 1, using) + LATER[1], period, 1, 3, using)
    twice = period**2 if period**2 <= MOST_CLASSES // 3 else period
    yield Plan(threshold(bench, statements, 2, using) + LATER[0], twice, 2, 2, using)
    for depth in 3, 5:
        yield Plan(threshold(bench, statements, depth, using), period, depth, 2, using)
    for later in LATER[2:]:
        yield Plan(threshold(bench, statements, 1, using) + later, period, 1, 2, using)


def direct(bench: Workbench, statement: Comparison, using: tuple[int, ...]) -> Iterator[Plan]:
    """For what follows from the lemmas, with no definition unfolded."""
    for later in 0, LATER[1]:
        period = _choices(bench, [statement], using)[0]
        yield Plan(threshold(bench, [statement], 0, using) + later, period, 0, 2, using)


def _choices(bench: Workbench, statements: Sequence[Statement], using: Iterable[int]) -> list[int]:
    needed, full = periods(bench, statements, using)
    if full == needed or full > MOST_CLASSES * needed:
        return [needed]
    exact = any(isinstance(s, Comparison) and s.relation == "==" for s in statements)
    return [full, needed] if exact or full <= 4 * needed else [needed, full]


def prove(bench: Workbench, statements: Sequence[Statement], *ladders: Iterable[Plan]) -> bool:
    """By the first plan that succeeds. The failure that is kept is the first plan's."""
    first = None
    try:
        for plan in (plan for ladder in ladders for plan in ladder):
            if bench.attempt(statements, plan):
                return True
            first = first or bench.failure
            if bench.exhausted:
                break
    except Refusal:  # making a plan is work too
        pass
    bench.failure = first or bench.failure
    return False
