"""Says how a file was read, where that may not be what its author meant."""

from collections.abc import Callable, Collection, Iterator
from contextlib import suppress
from fractions import Fraction
from itertools import combinations, islice

from grammar import guards, polynomial
from grammar.errors import Failure
from grammar.operations import bits
from grammar.polynomial import Rational
from grammar.program import Program
from grammar.system import Sum
from prover.exact import parts
from prover.exact.conditions import Gaps
from prover.symbolic.iteration import Tables
from prover.symbolic.plan import Plan
from prover.translation.route import Route

MOST = 3  # of each kind
# For a remark, values are computed this far from their function's start, or for so many steps.
NEAR, STEPS = 20_000, 1_000_000
MAX_SHOWN_BITS = 200
# A function's value at n, or None if that is not known.
Lookup = Callable[[str, int], Rational | None]


def remarks(route: Route) -> list[str]:
    reading = route.reading
    if route.target is not None and route.is_plain:
        plan = route.target.plan
        return on_plain(plan, reading.says_min, _by_iteration(plan), reading.solver_lines)
    found = [] if reading.says_min else list(islice(_overlaps(route.program), MOST))
    if route.program.has_inequalities:
        found.append("Inequalities define a function here. Its values are those of the case of equality.")
    with suppress(Failure):  # a value that is too much work, or that is lacking, is met again by whoever needs it
        found += islice(_overrides(route.program), MOST)
    return found


def on_plain(plan: Plan, says_min: bool, value: Lookup, solver_lines: Collection[int] = ()) -> list[str]:
    kinds = [
        () if says_min else _plain_overlaps(plan),
        _late_maxima(plan),
        _plain_overrides(plan, value, solver_lines),
    ]
    return [remark for kind in kinds for remark in islice(kind, MOST)]


def on_constants(route: Route) -> list[str]:
    if route.is_plain or not (constants := route.program.constants):
        return []
    them = "it" if len(constants) == 1 else "them"
    return [f"The file gives no value to {', '.join(constants)}. What is proved holds for any value of {them}."]


def _overlap(name: str, first: int, second: int, variable: str) -> str:
    where = f"line {first}" if first == second else f"lines {first} and {second}"
    return (
        f"The equations for {name} on {where} both apply at some {variable}, so {name} is their minimum there."
        " If they are cases, give them guards that exclude each other."
    )


def _plain_overlaps(plan: Plan) -> Iterator[str]:
    for name, equations in plan.usable.items():
        other = next((e for e in equations if e.right != equations[0].right), None)
        if other is not None and other.place is not None and equations[0].place is not None:
            yield _overlap(name, equations[0].place.line, other.place.line, plan.variable)


def _overlaps(program: Program) -> Iterator[str]:
    for name, rules in program.rules_of.items():
        for a, b in combinations([rule for rule in rules if not rule.is_base][:100], 2):
            if a.right != b.right and a.relation == "=" and guards.both([a.guard], [b.guard]):
                yield _overlap(name, a.place.line, b.place.line, program.variable)
                break


def _override(name: str, n: int, line: int, values: tuple[Rational, Rational] | None) -> str:
    """`values` are the base value and the equation's."""
    given, gives = ("", "may give another value") if values is None else (f" = {values[0]}", f"gives {values[1]}")
    return (
        f"The base value {name}({n}){given} overrides the equation on line {line}, which {gives} there."
        " If both must hold, they contradict each other."
    )


def _overrides(program: Program) -> Iterator[str]:
    if program.has_inequalities or not any(rule.insists for rule in program.rules) or not parts.is_linear(program):
        return
    gaps = Gaps(program, STEPS)
    for rule, n, gap in gaps:
        if gap and rule.insists:
            given = gaps.values.value(rule.function, n) if not program.constants else None
            found = None if given is None else gaps.values.term(rule.right, n)
            # One branch of a minimum may lie above its function.
            if given is None or found is None or max(map(bits, (given, found))) > MAX_SHOWN_BITS:
                yield _override(rule.function, n, rule.place.line, None)
            elif given != _least(gaps, rule.function, n):
                yield _override(rule.function, n, rule.place.line, (given, found))


def _least(gaps: Gaps, name: str, n: int) -> Rational:
    rules = [rule for rule in gaps.program.rules_of[name] if n in rule.guard and not rule.is_base]
    return min(value for rule in rules if (value := gaps.values.term(rule.right, n)) is not None)


def _plain_overrides(plan: Plan, value: Lookup, solver_lines: Collection[int]) -> Iterator[str]:
    for name, equations in plan.usable.items():
        insisting = [e for e in equations if e.guard is not None or (e.place and e.place.line in solver_lines)]
        for n, given in sorted(plan.base_values[name].items()) if insisting else ():
            covering = next((e for e in insisting if plan.first(e) <= n), None)
            if covering is None or covering.place is None:
                continue
            rights = [[_sum_at(branch, n, value) for branch in e.right] for e in equations if plan.first(e) <= n]
            known = [[total for total in right if total is not None] for right in rights]
            least = min(map(max, known)) if known == rights else None
            if least != given:
                shown = None if least is None or bits(least) > MAX_SHOWN_BITS else (given, least)
                yield _override(name, n, covering.place.line, shown)


def _sum_at(branch: Sum, n: int, value: Lookup) -> Rational | None:
    if abs(n) > NEAR and any(abs(base) != 1 for base, _ in branch.forcing):
        return None
    total: Rational = sum(polynomial.value(factor, n) * Fraction(base) ** n for base, factor in branch.forcing)
    for call in branch.calls:
        if (called := value(call.function, n - call.shift)) is None:
            return None
        total += call.coefficient * called
    return total


def _by_iteration(plan: Plan) -> Lookup:
    tables = Tables(plan)

    def value(name: str, n: int) -> Rational | None:
        with suppress(Failure):
            tables.extend([name], min(n + 1, plan.starts[name] + NEAR))
        return tables.values[name][n - plan.starts[name]] if n < tables.end(name) else None

    return value


def _late_maxima(plan: Plan) -> Iterator[str]:
    """Only for an equation with no guard and no ask: one that has either was written with its range in mind."""
    for name, equations in plan.usable.items():
        for equation in equations:
            if len(equation.right) > 1 and equation.guard is None and equation.ask is None and equation.place:
                starts = [
                    plan.starts[call.function] + call.shift for branch in equation.right for call in branch.calls
                ]
                n = max(starts, default=0) - 1
                lacking = plan.lacking_branch(equation, n)
                if lacking and n not in plan.base_values[name] and n >= min(plan.starts.values()):
                    yield (
                        f"The max on line {equation.place.line} has no value at {plan.variable} = {n}, because one"
                        f" branch has none: it needs {lacking}. So that equation does not apply there."
                    )
