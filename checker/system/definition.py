"""Section 1: where each function and equation begins, and Lemma S1, that the system defines its functions."""

from graphlib import CycleError, TopologicalSorter

from checker.budget import Budget
from checker.system.format import Comparison, Equation, Expression, Function, System
from checker.system.sets import Numbers, Sets
from checker.verdict import Invalid, require


class Domains:
    """What follows from the starts that the certificate states. `check_defined` confirms those."""

    def __init__(self, system: System, starts: dict[str, int], sets: Sets) -> None:
        self.starts = starts
        self.origin = min([0, *(n for function in system.functions.values() for n in _anchors(function))])
        self.bases = {name: sets.finite(function.base_values) for name, function in system.functions.items()}
        self._sets = sets
        self._defined_from: dict[Expression, int | None] = {}

    def defined_from(self, expression: Expression) -> int | None:
        """The least n where all that an expression calls has started, or None if it calls nothing."""
        if expression not in self._defined_from:
            firsts = [self.starts[call.function] + call.shift for one in expression.sums for call in one.calls]
            self._defined_from[expression] = max(firsts, default=None)
        return self._defined_from[expression]

    def first(self, equation: Equation) -> int:
        return self.latest(self.starts[equation.function], equation.guard, self.defined_from(equation.right))

    def begins(self, claim: Comparison) -> int:
        return self.latest(claim.guard, self.defined_from(claim.left), self.defined_from(claim.right))

    def latest(self, *limits: int | None) -> int:
        """The largest of those that are there, or the origin if none is."""
        return max([n for n in limits if n is not None], default=self.origin)

    def of_function(self, name: str) -> Numbers:
        return self._sets.onward(self.starts[name])

    def of_equation(self, equation: Equation) -> Numbers:
        """From its first n on, where its function has no base value."""
        return self._sets.onward(self.first(equation)) - self.bases[equation.function]


def _anchors(function: Function) -> list[int]:
    return [*function.base_values, *(e.guard for e in function.equations if e.guard is not None)]


def usable(function: Function) -> list[Equation]:
    return [equation for equation in function.equations if equation.usable]


def check_defined(system: System, domains: Domains, budget: Budget) -> None:
    """Lemma S1."""
    for function in system.functions.values():
        budget.spend(1000 + 200 * len(function.equations))
        _check_start(function, domains)
        _check_no_hole(function, domains)
    _check_no_cycle(system, budget)


def _check_start(function: Function, domains: Domains) -> None:
    candidates = _anchors(function)
    if not candidates:
        candidates = [domains.latest(domains.origin, domains.defined_from(e.right)) for e in usable(function)]
    stated = domains.starts[function.name]
    require(stated == min(candidates, default=None), f"{function.name} does not start at n = {stated}")


def _check_no_hole(function: Function, domains: Domains) -> None:
    """An equation that applies at the first n without a base value applies at every later one."""
    n = domains.starts[function.name]
    while n in function.base_values:
        n += 1
    covered = any(domains.first(equation) <= n for equation in usable(function))
    require(covered, f"{function.name}({n}) has no base value, and no equation applies")


def _check_no_cycle(system: System, budget: Budget) -> None:
    order: TopologicalSorter[str] = TopologicalSorter()
    for name, function in system.functions.items():
        callees: set[str] = set()
        for equation in usable(function):
            budget.spend(5 * len(equation.right.called_at_n))
            callees |= equation.right.called_at_n
        budget.spend(100 * len(callees))
        budget.hold(8 * len(callees))
        order.add(name, *sorted(callees))
    try:
        order.prepare()
    except CycleError as error:
        raise Invalid(f"{error.args[1][0]} depends on itself at the same n") from None
