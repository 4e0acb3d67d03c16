"""Says how a file was read, where that may not be what its author meant."""

from collections.abc import Iterator
from itertools import combinations, islice

from grammar import guards
from prover.general.plan import Plan
from prover.translation.route import Route

MOST = 3  # of each kind


def remarks(route: Route) -> list[str]:
    plain = route.target.plan if route.target is not None and route.is_plain else None
    found = []
    if not route.reading.says_min:
        for name, first, second in islice(_plain_overlaps(plain) if plain else _overlaps(route), MOST):
            where = f"line {first}" if first == second else f"lines {first} and {second}"
            found.append(
                f"The equations for {name} on {where} both apply at some {route.variable}, so {name} is their"
                " minimum there. If they are cases, give them guards that exclude each other."
            )
    return found + list(islice(_late_maxima(plain), MOST) if plain else ())


def on_constants(route: Route) -> list[str]:
    if route.is_plain or not (constants := route.reading.program.constants):
        return []
    them = "it" if len(constants) == 1 else "them"
    return [
        f"The file gives no value to {', '.join(constants)}. The system is linear in {them}, so the answer is a"
        f" sum of parts, and holds whatever value is given to {them}."
    ]


def _plain_overlaps(plan: Plan) -> Iterator[tuple[str, int, int]]:
    for name, equations in plan.usable.items():
        other = next((e for e in equations if e.right != equations[0].right), None)
        if other is not None and other.place is not None and equations[0].place is not None:
            yield name, equations[0].place.line, other.place.line


def _overlaps(route: Route) -> Iterator[tuple[str, int, int]]:
    for name, rules in route.reading.program.rules_of.items():
        for a, b in combinations([rule for rule in rules if not rule.is_base][:100], 2):
            if a.right != b.right and guards.both([a.guard], [b.guard]):
                yield name, a.place.line, b.place.line
                break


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
