"""From a file to the plain system that can be checked for it: itself, a translation, or none."""

from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property

from grammar import algebra, polynomial
from grammar.errors import BadInput, Failure, Hole, NotPlain, PastLimit
from grammar.parser import Reading
from grammar.program import Program
from grammar.system import Comparison, Expression, NeverHelps, Sum, System
from prover.exact import conditions, parts, starts
from prover.exact.parts import REST, Parts
from prover.symbolic.plan import Plan, calls
from prover.translation import translator


@dataclass(frozen=True)
class Target:
    """A plain system, and how it stands to the file. Its n is the file's, less `offset`.

    `names` has its name for each function of the Translation. `claims` and `meanings` are as they are there.
    """

    system: System
    plan: Plan
    names: dict[str, str]
    claims: tuple[tuple[int, ...] | str, ...]
    strides: tuple[int, ...]
    legend: tuple[str, ...] = ()
    offset: int = 0
    translated: bool = False
    meanings: tuple[translator.Meaning, ...] = ()


class Route:
    """`target` is None if the file has no translation, and then `reason` says why. Raises BadInput for a hole."""

    def __init__(self, reading: Reading) -> None:
        self.reading, self.reason = reading, ""
        self.target: Target | None = None
        if (system := reading.system) is not None:
            try:
                plan, count = Plan(system), len(system.claims)
            except Hole as hole:
                # Start values may be missing, or an equation may have to be solved for its left side.
                try:
                    self.program  # noqa: B018
                except conditions.NoSolution:
                    raise
                except Failure:
                    raise hole from None
            else:
                names = {name: name for name in plan.names}
                self.target = Target(system, plan, names, tuple((i,) for i in range(count)), (1,) * count)
                return
        if not self.is_linear:
            self.reason = "it is not linear in its named constants"
            return
        try:
            self.target = self._translated()
        except (BadInput, PastLimit) as error:
            self.reason = error.cause if error.place is None else f"on line {error.place.line}, {error.cause}"

    @cached_property
    def program(self) -> Program:
        """The file, with its missing start values."""
        return starts.completed(self.reading.program)

    @cached_property
    def parts(self) -> Parts:
        return parts.split(self.program)

    @cached_property
    def is_linear(self) -> bool:
        """In its named constants, so that it has `parts`."""
        return self.target is not None or parts.is_linear(self.program)

    @property
    def is_plain(self) -> bool:
        return self.target is not None and not self.target.translated

    @cached_property
    def functions(self) -> dict[str, dict[str, str]]:
        """Each function of the file, with its part for each constant."""
        if self.target is not None and self.is_plain:
            return {name: {REST: name} for name in self.target.names}
        return self.parts.of if self.is_linear else {name: {REST: name} for name in self.program.rules_of}

    @property
    def variable(self) -> str:
        return self.program.variable if self.target is None else self.target.system.variable

    def _translated(self) -> Target:
        program = self.parts.program
        found = translator.translate(program)
        plan, n = Plan(found.system), program.variable
        legend = [
            f"{name}({n}) is " + " + ".join(f"{c}*{part}({n})".removeprefix("*") for c, part in own.items())
            for name, own in self.parts.of.items()
            if len(own) > 1
        ]
        names, told = {name: name for name in plan.names}, (*legend, *found.legend)
        return Target(found.system, plan, names, found.claims, found.strides, told, 0, True, found.meanings)


def moved(target: Target) -> Target:
    """The same, counted from where the system starts. A power r^n then needs no factor as long as r^-start."""
    system, offset = target.system, min(target.plan.starts.values())
    comparisons = [claim for claim in system.claims if isinstance(claim, Comparison)]
    if any(claim.guard is None and not any(calls(claim.left, claim.right)) for claim in comparisons):
        raise NotPlain("a claim that calls nothing begins at the origin, which would move")
    tag = f"from_{offset}".replace("-", "minus")
    names = {name: f"{''.join(filter(str.isalnum, name))[:60]}_{tag}" for name in target.plan.names}
    if len(set(names.values())) < len(names):
        names = {name: f"{new}_{i}" for i, (name, new) in enumerate(names.items(), 1)}

    def expression(old: Expression) -> Expression:
        return tuple(
            Sum(
                tuple(
                    sorted((replace(c, function=names[c.function]) for c in branch.calls), key=lambda c: c.function)
                ),
                tuple((base, _moved_factor(base, p, offset)) for base, p in branch.forcing),
            )
            for branch in old
        )

    def guard(old: int | None) -> int | None:
        return None if old is None else old - offset

    bases = (replace(b, function=names[b.function], n=b.n - offset) for b in system.base_values)
    equations = (
        replace(e, function=names[e.function], right=expression(e.right), guard=target.plan.first(e) - offset)
        for e in system.equations
    )
    claims = (
        c
        if isinstance(c, NeverHelps)
        else replace(c, left=expression(c.left), right=expression(c.right), guard=guard(c.guard))
        for c in system.claims
    )
    new, n = System(tuple(bases), tuple(equations), tuple(claims), variable=system.variable), system.variable
    legend = (*(f"{names[name]}({n}) is {name}({n}{offset:+})" for name in names), *target.legend)
    own = {name: names[old] for name, old in target.names.items()}
    return replace(target, system=new, plan=Plan(new), names=own, legend=legend, offset=offset, translated=True)


def _moved_factor(base: polynomial.Rational, p: polynomial.Polynomial, offset: int) -> polynomial.Polynomial:
    scaled = polynomial.scale(polynomial.substitute(p, 1, offset), algebra.power_of(Fraction(base), offset))
    return tuple(map(algebra.bounded, scaled))
