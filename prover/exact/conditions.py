"""Where a file leaves start values out, its later values fix them. So does an equation whose factor vanishes."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction

from grammar import terms
from grammar.errors import BadInput
from grammar.polynomial import Rational
from grammar.program import Program, Rule
from grammar.terms import ONE, Term
from prover.exact import parts
from prover.exact.parts import REST
from prover.exact.values import Values

STEPS = 10_000_000
# A number for each named constant, and for REST. None of them is 0.
Linear = dict[str, Rational]


class NoSolution(BadInput):
    """The conditions contradict each other."""


class Gaps:
    """Compares a program's equations with its base values, where both speak of one n."""

    def __init__(self, program: Program, steps: int = STEPS) -> None:
        self.program, self.parts = program, parts.split(replace(program, claims=()))
        self.values = Values(self.parts.program, steps)

    def __iter__(self) -> Iterator[tuple[Rule, int, Linear]]:
        """Each equation that has all its calls at the n of a base value, with its left side minus its right."""
        for name, rules in self.program.rules_of.items():
            equations = [
                i for i, r in enumerate(rules) if not r.is_base and not terms.holds(r.rest, terms.call(name))
            ]
            for n in self._given(name) if equations else ():
                for index in equations:
                    if n in rules[index].guard and (gap := self._gap(name, index, n)) is not None:
                        yield rules[index], n, gap

    def _given(self, name: str) -> list[int]:
        start = max(map(self.values.start, self.parts.of[name].values()))
        guards = [rule.guard for rule in self.program.rules_of[name] if rule.is_base]
        spans = [(g, range(start if g.low is None else g.low, (g.high or 0) + 1)) for g in guards]
        return sorted({n for guard, span in spans for n in span if n in guard})

    def _gap(self, name: str, index: int, n: int) -> Linear | None:
        found = {}
        for constant, part in self.parts.of[name].items():
            rule = self.parts.program.rules_of[part][index]
            value = self.values.term(terms.subtract(terms.multiply(rule.factor, terms.call(part)), rule.rest), n)
            if value is None:
                return None
            found[constant] = value
        return {constant: value for constant, value in found.items() if value}


def vanishes(values: Values, rule: Rule, n: int) -> bool:
    return rule.factor != ONE and not terms.calls(rule.factor) and values.term(rule.factor, n) == 0


def _require_no_condition(program: Program, missing: list[str]) -> None:
    """With named coefficients, a condition could be solved only by dividing by them."""
    values = Values(program, STEPS)
    for rules in program.rules_of.values():
        for n in (rule.guard.high for rule in rules if rule.is_base and rule.guard.high is not None):
            for rule in rules:
                binding = not rule.is_base and n in rule.guard and (missing or vanishes(values, rule, n))
                if binding and values.term(rule.rest, n) is not None:
                    cause = f"the given {rule.function}({n}) is a condition on earlier values"
                    raise BadInput(f"{cause}, and with named coefficients that is outside", rule.place)


def applied(program: Program, missing: list[str]) -> Program:
    """The program with those of the `missing` start values filled in that the conditions fix."""
    if not missing and all(rule.factor == ONE for rule in program.rules):
        return program
    if not parts.is_linear(replace(program, claims=())):
        _require_no_condition(program, missing)
        return program
    gaps, fixed = Gaps(program), dict[str, Linear]()
    for rule, n, gap in gaps:
        if not vanishes(gaps.values, rule, n) and gap.keys().isdisjoint(missing):
            continue  # the base value overrides the equation
        for name, value in fixed.items():
            gap = _substituted(gap, name, value)
        unknown = next((name for name in reversed(missing) if name in gap), None)
        if unknown is not None:
            value = {name: -Fraction(c) / gap[unknown] for name, c in gap.items() if name != unknown}
            fixed = {name: _substituted(old, unknown, value) for name, old in fixed.items()} | {unknown: value}
        elif gap:
            some = f", but for some values of {', '.join(filter(None, gap))}" if gap.keys() != {REST} else ""
            cause = f"no start values let this equation hold where it meets the given {rule.function}({n})"
            raise NoSolution(f"the file has no solution{some}: {cause}", rule.place)
    found = {Term("constant", name=name): _term(value) for name, value in fixed.items()}
    return replace(program, rules=tuple(replace(r, rest=found.get(r.rest, r.rest)) for r in program.rules))


def _substituted(form: Linear, name: str, value: Linear) -> Linear:
    total = {other: form.get(other, 0) + form.get(name, 0) * value.get(other, 0) for other in form | value}
    return {other: c for other, c in total.items() if c and other != name}


def _term(form: Linear) -> Term:
    units = {name: Term("constant", name=name) if name else ONE for name in form}
    return terms.add(*(terms.scale(units[name], c) for name, c in form.items()))
