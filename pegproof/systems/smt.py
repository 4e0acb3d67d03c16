"""States the bounds and claims of a certificate of `solve` as SMT-LIB obligations."""

from collections.abc import Callable

from checker.system.interface import (
    Certificate,
    Comparison,
    Counterexample,
    Equation,
    Numbers,
    Outcome,
    Trial,
    least,
)
from checker.verdict import Invalid
from pegproof.render.smt import terms
from pegproof.render.smt.script import Place, Script, Shape
from pegproof.render.written import Written
from pegproof.systems.certificate import Positions, SystemCertificate
from pegproof.systems.smt_values import Values

NOT_COVERED = [
    "that the system describes any game",
    "that each function starts where the certificate says, that a base value or an equation gives it a value at "
    "every n from there on, that none depends on itself at the same n, and the induction that leads from these "
    "obligations to the bounds",
    "equations that call their own function at the same n: they never apply, and `check` confirms that none is "
    "below its function",
    "the n where each single equation is optimal",
    "that the ranges of n in the labels leave no n out, and that this file is true to the certificate",
]
NOTES = [
    "The variable is written n, and the functions f0, f1, ... Where a function has only bounds, its value at n - 1 "
    "is an unknown such as f0.n-1 between them. For one n, a power r^n is written as its value. For a residue "
    "class it is an unknown such as power0.n+0 (the sum of r^(n+0) over the roots of one polynomial), to which the "
    "other exponents are reduced. With unknowns, sat need not mean that the certificate is wrong."
]


class _Function:
    def __init__(
        self, stated: Certificate, trial: Trial, script: Script, values: Values, name: str, positions: list[int]
    ) -> None:
        self.stated, self.script, self.values, self.name = stated, script, values, name
        self.start, self.bases = stated.solutions[name].start, stated.system.functions[name].base_values
        # For each equation that can apply, by its position: the equation, and the first n where it does.
        self.equations = {
            index: (stated.system.equations[index], first)
            for index in positions
            if (first := trial.applies_from(index)) is not None
        }
        self.own = [*values.bound_shapes(name), Shape(marks=(*self.bases, *(n + 1 for n in self.bases)))]
        self.shapes = [*self.own, *values.shapes(*(equation.right for equation, _ in self.equations.values()))]
        self.shapes.append(Shape(marks=tuple(first for _, first in self.equations.values())))

    def applying(self, place: Place) -> dict[int, Equation]:
        if place.n in self.bases:
            return {}
        return {index: equation for index, (equation, first) in self.equations.items() if first <= place.n}

    def is_identity(self, index: int, place: Place) -> bool:
        """The certificate says that the equation is optimal for every n from here on, and it has no maximum."""
        rows = self.stated.optimal[index]
        endless = rows is not None and all(len(row) % 2 for row in rows)
        return endless and len(self.equations[index][0].right.sums) == 1 and (not place.step or place.last is None)

    def state_all(self) -> None:
        self.script.remark(f"The function {self.name}.")
        for n in sorted(self.bases):
            self.script.require(f"base value, {self.name}", self._base_value, n, stop=n + 1)
        for index in self.equations:
            self._lower_bound(index)
        self.script.require(f"upper bound, {self.name}", self._upper_bound, self.start, self.shapes)
        rows = self.stated.helps[self.name]
        if rows is not None:
            label, earliest = f"additional color, {self.name}", least(rows)
            if earliest is not None and earliest < self.start:
                self.helps(label, lambda _: True, earliest, earliest + 1)
            self.helps(label, Positions(rows).__contains__, self.start, None, _set_shape(rows))

    def _base_value(self, place: Place) -> str | None:
        base = terms.number(self.bases[place.n])
        bounds = ((sign, self.values.bound(self.name, side, place)) for side, sign in enumerate(("<=", ">=")))
        claims = [f"({sign} {bound} {base})" for sign, bound in bounds if bound is not None]
        return terms.every(claims) if claims else None

    def _lower_bound(self, index: int) -> None:
        equation, first = self.equations[index]

        def claim(place: Place) -> str | None:
            identity = self.is_identity(index, place)
            if place.n in self.bases or (low := self.values.bound(self.name, 0, place, 0, identity)) is None:
                return None
            return f"(<= {low} {self.values.expression(equation.right, place, identity)})"

        shapes = [*self.own, *self.values.shapes(equation.right)]
        self.script.require(f"lower bound, {self.name}, {self.stated.system.titles[index]}", claim, first, shapes)

    def _upper_bound(self, place: Place) -> str | None:
        equations = self.applying(place)
        tight = [index for index in equations if place.step and self.is_identity(index, place)][:1]
        # One identity is enough, and the other equations may hold powers.
        if tight and self.stated.solutions[self.name].upper.powers:
            equations = {tight[0]: equations[tight[0]]}
        if place.n in self.bases or (high := self.values.bound(self.name, 1, place, 0, bool(tight))) is None:
            return None
        rights = (self.values.expression(equation.right, place, bool(tight)) for equation in equations.values())
        return terms.some(f"(>= {high} {right})" for right in rights)

    def helps(
        self, label: str, wanted: Callable[[int], bool], first: int, stop: int | None, *shapes: Shape
    ) -> None:
        """Requires that an additional-color equation is below all others at just the wanted n."""

        def claim(place: Place) -> str | None:
            equations = self.applying(place).values()
            if not any(equation.additional for equation in equations):
                return "false" if wanted(place.n) else None
            rights = [(e.additional, self.values.expression(e.right, place)) for e in equations]
            plain = [right for additional, right in rights if not additional]
            helps = terms.some(
                terms.every(f"(< {right} {other})" for other in plain) for additional, right in rights if additional
            )
            return helps if wanted(place.n) else f"(not {helps})"

        self.script.require(label, claim, first, [*self.shapes, *shapes], stop)

    def sides(self, label: str, example: Counterexample) -> None:
        """Requires the stated values of the function, and of its best equation without the additional color."""

        def claim(place: Place) -> str | None:
            equal = []
            if example.left is not None:
                equal.append(f"(= {self.values.call(self.name, place)} {terms.number(example.left)})")
            if example.right is not None:
                best = terms.number(example.right)
                plain = [
                    self.values.expression(e.right, place)
                    for e in self.applying(place).values()
                    if not e.additional
                ]
                equal += [
                    *(f"(<= {best} {right})" for right in plain),
                    terms.some(f"(= {best} {right})" for right in plain),
                ]
            return terms.every(equal) if equal else None

        # Before the start, the obligation that the color helps there is false already.
        if example.n >= self.start:
            self.script.require(label, claim, example.n, stop=example.n + 1)


def _set_shape(rows: Numbers) -> Shape:
    return Shape(None, len(rows), tuple(end for row in rows for end in row))


def _holds_before(outcome: Outcome, first: int) -> int | None:
    """The certificate says that a decided claim holds from `first` and before this n."""
    example = outcome.counterexample
    return None if example is None else example.n if example.least else first


def _beginning(script: Script, stated: Certificate, label: str, claim: Comparison, first: int, origin: int) -> None:
    """Requires that the n from which the certificate words a comparison is the one where it begins."""
    calls = {call[:2] for side in (claim.left, claim.right) for one in side.sums for call in one.calls}
    needs = [terms.total(map(terms.number, (stated.solutions[name].start, shift))) for name, shift in sorted(calls)]
    limits = [terms.number(claim.guard)] if claim.guard is not None else needs or [terms.number(origin)]
    facts = [terms.some(f"(= n {limit})" for limit in limits), *(f"(<= {need} n)" for need in needs)]
    script.require(f"beginning of {label}", lambda _: terms.every(facts), first, stop=first + 1)


def _comparison(
    script: Script, values: Values, label: str, claim: Comparison, first: int, outcome: Outcome
) -> None:
    example, shapes = outcome.counterexample, list(values.shapes(claim.left, claim.right))
    identity = example is None and claim.relation == "==" and len(claim.left.sums) == len(claim.right.sums) == 1

    def sides(place: Place) -> list[str]:
        return [values.expression(side, place, identity) for side in (claim.left, claim.right)]

    def holds(place: Place) -> str:
        return f"({claim.relation.replace('==', '=')} {' '.join(sides(place))})"

    script.require(label, holds, first, shapes, _holds_before(outcome, first))
    if example is not None:
        if example.n < first:
            raise Invalid(f"the counterexample to {label} lies before the claim begins")
        if example.function is not None:
            raise Invalid(f"the counterexample to {label}, a comparison, names a function")

        def fails(place: Place) -> str:
            stated = zip(sides(place), (example.left, example.right), strict=True)
            equal = [f"(= {side} {terms.number(value)})" for side, value in stated if value is not None]
            return terms.every([f"(not {holds(place)})", *equal])

        script.require(f"counterexample to {label}", fails, example.n, stop=example.n + 1)


def _never_helps(functions: dict[str, _Function], label: str, outcome: Outcome) -> None:
    for name, function in functions.items():
        function.helps(f"{label}, {name}", lambda _: False, function.start, _holds_before(outcome, function.start))
    if (example := outcome.counterexample) is not None:
        if example.function is None:
            raise Invalid(f"the counterexample to {label} names no function")
        helped, n = functions[example.function], example.n
        helped.helps(f"counterexample to {label}, {helped.name}", lambda _: True, n, n + 1)
        helped.sides(f"sides of the counterexample to {label}, {helped.name}", example)


def script(certificate: SystemCertificate, only: str | None) -> Written:
    built = Script()
    covered = fill(built, certificate.listed(only), only)
    if only is None:
        return built.finish("A system of recurrences", covered, NOT_COVERED, NOTES)
    others = "the claims, and the other functions, whose formulas are taken as they stand in the certificate"
    return built.finish("One function of a system of recurrences", covered, [others, *NOT_COVERED], NOTES)


def fill(built: Script, certificate: SystemCertificate, only: str | None) -> list[str]:
    """Adds the obligations, and says what they cover."""
    stated = certificate.stated
    starts = {name: solution.start for name, solution in stated.solutions.items()}
    trial, values = Trial(certificate.document["system"], starts), Values(stated, built)
    positions: dict[str, list[int]] = {name: [] for name in starts}
    for index, equation in enumerate(stated.system.equations):
        positions[equation.function].append(index)
    functions = {
        name: _Function(stated, trial, built, values, name, positions[name])
        for name in starts
        if only in (None, name)
    }
    for function in functions.values():
        function.state_all()
    covered = [
        f"for {'every function' if only is None else only}, wherever it has a table, a formula or a bound: that it "
        "agrees with the base values, the lower bound (it is at most the right side of each equation that "
        "applies), and the upper bound (it is at least one of them)",
        "the n where an additional-color equation is below all others, where the certificate lists them",
    ]
    if only is not None:
        return covered
    for number, (claim, outcome) in enumerate(zip(stated.system.claims, stated.outcomes, strict=True), 1):
        label = f"claim {number}"
        if (claim is None) != (outcome.first is None):
            raise Invalid(f"{label} does not begin at n = {outcome.first}")
        if outcome.verdict == "undecided":
            built.leave_out(f"{label}: the certificate leaves it undecided")
        if claim is not None and outcome.first is not None:
            built.remark(f"Claim {number}.")
            _beginning(built, stated, label, claim, outcome.first, trial.origin)
            if outcome.verdict != "undecided" and (first := trial.begins(number - 1)) is not None:
                _comparison(built, values, label, claim, first, outcome)
        elif outcome.verdict != "undecided":
            built.remark(f"Claim {number}: the additional color never helps.")
            _never_helps(functions, label, outcome)
    covered.append(
        "the n where each comparison begins; each claim that the certificate says holds; for one that it refutes, "
        "that it fails at the counterexample with the stated sides, and that it holds before if that is said to "
        "be the least"
    )
    return covered
