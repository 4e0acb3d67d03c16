"""Section 3: Lemma S5, that each function lies between the bounds of its solution."""

from collections.abc import Iterator

from checker.system.definition import usable
from checker.system.format import Equation, Function, function_at_n
from checker.system.proof import Proof
from checker.system.sequences import Sequence
from checker.system.sets import Numbers
from checker.verdict import Invalid, require

Fault = tuple[int, str]  # an n where a condition is not met, and the reason


def check_bounds(proof: Proof, function: Function) -> None:
    if (fault := first_fault(proof, function)) is not None:
        n, reason = fault
        raise Invalid(f"{reason} at n = {n}")
    for equation in function.equations:
        if not equation.usable:
            n_lowered = lowering(proof, equation)
            reason = f"{equation.title} calls itself at the same n, and lowers the value at n = {n_lowered}"
            require(n_lowered is None, reason)


def first_fault(proof: Proof, function: Function) -> Fault | None:
    """Lemma S5 holds for this function if there is none."""
    proof.budget.spend(1500)
    faults = [
        *_base_value_faults(proof, function),
        *_lower_bound_faults(proof, function),
        *_upper_bound_faults(proof, function),
    ]
    return min(faults, default=None)


def _base_value_faults(proof: Proof, function: Function) -> Iterator[Fault]:
    """At a base value v, L(n) <= v <= U(n)."""
    lower, upper = proof.solutions[function.name]
    for n, value in function.base_values.items():
        too_high = lower.states(n) and lower.at(n, proof.budget) > value
        too_low = upper.states(n) and upper.at(n, proof.budget) < value
        if too_high or too_low:
            yield n, f"the solution of {function.name} contradicts its base value"


def _lower_bound_faults(proof: Proof, function: Function) -> Iterator[Fault]:
    """Elsewhere, every equation that applies is certainly >= L(n)."""
    unstated = _unstated(proof, proof.solutions[function.name].lower)
    for equation in usable(function):
        slack = proof.slack(equation)
        doubts = slack.domain - slack.over_lower.ge - unstated
        if doubts.least is not None:
            yield doubts.least, f"{equation.title} is not shown to be at least the solution of {function.name}"


def _upper_bound_faults(proof: Proof, function: Function) -> Iterator[Fault]:
    """And some equation that applies is certainly <= U(n). Its signs begin at its first n."""
    name = function.name
    unstated = _unstated(proof, proof.solutions[name].upper)
    reached = proof.sets.union(proof.slack(equation).over_upper.le for equation in usable(function))
    doubts = proof.domains.of_function(name) - proof.domains.bases[name] - reached - unstated
    if doubts.least is not None:
        yield doubts.least, f"no equation is shown to be at most the solution of {name}"


def _unstated(proof: Proof, bound: Sequence) -> Numbers:
    """A missing bound states nothing past the table."""
    return proof.sets.onward(bound.threshold) if bound.finite else proof.sets.empty


def lowering(proof: Proof, equation: Equation) -> int | None:
    """The least n where an equation is certainly below its function. Only one that is not usable can be."""
    signs = proof.compare(equation.right, function_at_n(equation.function), proof.domains.first(equation))
    return (proof.domains.of_equation(equation) & signs.lt).least
