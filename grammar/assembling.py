"""Puts the statements of a file together as a Program: solves each equation for a call, and fills in its guards."""

from collections import Counter
from dataclasses import dataclass, field, replace
from fractions import Fraction
from itertools import combinations

from grammar import guards, inequalities, limits, names, rearranging, terms
from grammar.conditions import Where
from grammar.errors import BadInput, placed_at
from grammar.guards import EVERYWHERE, Guard, position
from grammar.program import Claim, Program, Rule
from grammar.source import Line
from grammar.syntax import Statement
from grammar.system import NeverHelps
from grammar.terms import ONE, N, Term
from grammar.walker import NOTHING_DEFINED, Comparison, Definition, Labels, Walker


@dataclass
class _Equation:
    """It holds at the n of `where`. If it is `alone`, it is no branch of a minimum, and may overlap no other."""

    stated: Definition
    where: list[Guard]
    alone: bool
    rules: list[Rule] = field(default_factory=list)

    @property
    def recurs(self) -> bool:
        """Whether it is about more than one n."""
        return terms.holds(self.stated.left, N) and not all(guard.is_point for guard in self.where)


def program(statements: list[Statement], file: str) -> Program:
    return _Assembler(statements, file).program()


class _Assembler:
    def __init__(self, statements: list[Statement], file: str) -> None:
        if not statements:
            raise Line(file, 1, "").bad(NOTHING_DEFINED, 1)
        known = names.Names(statements)
        self.walker, self.labels, self.file, self.variable = Walker(known), Labels(), file, known.variable
        if self.variable in known.functions:
            cause = f"{self.variable} is the variable, so it cannot name a function"
            raise BadInput(cause, known.functions[self.variable])
        # Constants go first, since they may be given after their use.
        ordered = sorted(statements, key=lambda statement: names.constant_named(statement) is None)
        read = [item for statement in ordered for item in self.walker.read(statement)]
        definitions = [item for item in read if isinstance(item, Definition)]
        arguments = [d.left.parts[0] for d in definitions if d.left.kind == "call"]
        least = min((int(argument.value) for argument in arguments if argument.kind == "number"), default=0)
        # Authors differ on whether 0 is a natural number, so they begin with the file's base values.
        self.naturals = [Guard(max(0, least))]
        self.equations = self._equations(definitions)
        self.claims: list[Claim | NeverHelps] = []
        for item in read:
            if isinstance(item, NeverHelps):
                self.claims.append(item)
            elif isinstance(item, Comparison):
                where = self._guards(item.where)
                self.claims += [
                    Claim(*item[:3], guard, item.statement.line, item.statement.column) for guard in where
                ]

    def _guards(self, where: Where) -> list[Guard]:
        return guards.both(where.guards, self.naturals) if where.natural else where.guards

    def _equations(self, definitions: list[Definition]) -> list[_Equation]:
        """A branch after `else` holds only where no earlier branch does."""
        found, left = [], [EVERYWHERE]
        for stated in definitions:
            where, row = self._guards(stated.where), stated.statement.row
            with placed_at(stated.statement.place):
                if row == "else" and not stated.where.otherwise and not (where := guards.both(where, left)):
                    raise BadInput(f"no {self.variable} reaches one of these branches")
                if row in ("if", "else"):
                    left = guards.both(left if row == "else" else [EVERYWHERE], guards.outside(where))
            found.append(_Equation(stated, where, row in ("cases", "if", "else") or stated.left.kind != "call"))
        return found

    def program(self) -> Program:
        if not self.equations:
            raise Line(self.file, 1, "").bad(NOTHING_DEFINED, 1)
        lefts = [equation.stated.left for equation in self.equations if equation.recurs]
        explicit = Counter(left.name for left in lefts if left.kind == "call")
        for equation in self.equations:
            with placed_at(equation.stated.statement.place):
                self._make_rules(equation, explicit)
        self._fill_in_otherwise()
        self._require_no_overlap()
        rules = _without_constants([rule for equation in self.equations for rule in equation.rules], self.claims)
        found = Program(rules, tuple(self.claims), self.variable, self.walker.header, tuple(self.walker.patterns))
        sides = [(side, c.line) for c in self.claims if isinstance(c, Claim) for side in (c.left, c.right)]
        for side, line in [*((rule.right, rule.line) for rule in rules), *sides]:
            for called in terms.calls(side):
                if called.name not in found.rules_of:
                    raise line.bad(names.unknown_function(called.name, ()), called.column)
        inequalities.require_meaning(found)
        return found

    def _make_rules(self, equation: _Equation, explicit: Counter[str]) -> None:
        lead, factor, right = self._solved(equation, explicit)
        stated, at = equation.stated, lead.column
        line, column = stated.statement.line, stated.statement.column
        slope, offset = terms.line_of(lead.parts[0]) or (-1, 0)
        if slope == 0:
            if terms.holds(right, N) or terms.holds(factor, N):
                raise BadInput(f"a base value must be a number, and {self.variable} is the variable")
            n = position(offset, "the argument of a base value", line.place(at))
            equation.rules = [
                Rule(lead.name, right, Guard(n, n), line, column, factor=factor, relation=stated.relation)
            ]
            return
        if slope < 0 or slope.denominator != 1 or offset.denominator != 1:
            forms = f"{self.variable}, {self.variable}+1 or 2{self.variable}+1"
            raise line.bad(f"the argument on the left is a whole number, or of the form {forms}", at)
        if abs(offset.numerator) > limits.MAX_SHIFT:
            raise line.past(f"the shift is above the limit of {limits.MAX_SHIFT}", at)
        if (slope, offset) != (1, 0):
            written = terms.tidy(terms.scale(terms.add(N, terms.number(-offset)), Fraction(1, slope)))
            factor, right = terms.tidy(terms.replaced(factor, N, written)), terms.replaced(right, N, written)
        where = [new for guard in equation.where for new in guards.stretched(guard, int(slope), int(offset))]
        ask = stated.asked(1 + any(part.kind == "min" for part in terms.walk(right)))
        rearranged = stated.left != terms.call(lead.name) or equation.alone
        insists = stated.statement.in_solver or stated.where.guards != [EVERYWHERE]
        equation.rules = [
            Rule(lead.name, right, guard, line, column, label, ask, factor, insists, rearranged, stated.relation)
            for guard, label in zip(where, self.labels.of(stated, len(where)), strict=True)
        ]

    def _solved(self, equation: _Equation, explicit: Counter[str]) -> tuple[Term, Term, Term]:
        """The call that the equation gives, its factor, and what their product equals."""
        left, right = equation.stated.left, equation.stated.right
        if equation.stated.relation != "=":
            if left.kind != "call":
                raise BadInput(names.not_a_rule(equation.stated.relation))
            return left, ONE, right
        if left.kind != "call":
            lead = rearranging.leading_call(left, right, explicit, self.variable)
        else:
            lead = left
            own = [called for called in terms.calls(right) if called.name == left.name]
            slope, offset = terms.line_of(left.parts[0]) or (0, 0)
            lines = {line: c for c in own if (line := terms.line_of(c.parts[0])) and line[0] == slope}
            if not slope or not lines or any(guard.high is not None for guard in equation.where):
                return left, ONE, right
            lead = lines[max(lines)]
            # f(n) = f(n) + 1 is a question that tells nothing. E(n) = E(n)/2 + E(n-1) is meant to be solved.
            sole = explicit[left.name] == 1 and any(called != left for called in terms.calls(right))
            if max(lines)[1] < offset or (lead == left and not sole):
                return left, ONE, right
        answer = rearranging.solved(left, right, lead)
        if answer is None and lead == left:
            return left, ONE, right
        if answer is None:
            raise BadInput(
                f"this equation cannot be solved for {terms.text(lead, self.variable)}: it is not linear in it"
            )
        equation.alone = True
        return lead, *answer

    def _fill_in_otherwise(self) -> None:
        """`otherwise` is wherever no other guard of the function holds."""
        for equation in self.equations:
            if equation.stated.where.otherwise:
                name = equation.rules[0].function
                others = [rule for e in self.equations if not e.stated.where.otherwise for rule in e.rules]
                with placed_at(equation.stated.statement.place):
                    rest = guards.outside([r.guard for r in others if r.function == name and r.guard != EVERYWHERE])
                    found = [(rule, guard) for rule in equation.rules for guard in guards.both(rest, [rule.guard])]
                equation.rules = [
                    replace(
                        rule, guard=guard, label=rule.label and f"{rule.label}.{i}" if found[1:] else rule.label
                    )
                    for i, (rule, guard) in enumerate(found, 1)
                ]

    def _require_no_overlap(self) -> None:
        strict = {rule.function for equation in self.equations if equation.alone for rule in equation.rules}
        for name in sorted(strict):
            own = [
                (e, rule) for e in self.equations for rule in e.rules if rule.function == name and not rule.is_base
            ]
            if len(own) > limits.MAX_PERIOD:
                raise own[-1][1].line.past(f"{name} has more than the limit of {limits.MAX_PERIOD} cases", 1)
            for (first, a), (second, b) in combinations(own, 2):
                if first is not second and (first.alone or second.alone) and guards.both([a.guard], [b.guard]):
                    cause = f"this and the equation on line {a.place.line} both give {name} at some {self.variable}"
                    raise BadInput(f"{cause}: give them guards that exclude each other, or write min", b.place)


def _without_constants(rules: list[Rule], claims: list[Claim | NeverHelps]) -> tuple[Rule, ...]:
    """`c_1 = 3` reads as a base value. It is a constant if c has no equation, and is called only so."""
    fixed = {rule.function for rule in rules} - {
        rule.function for rule in rules if not rule.guard.is_point or rule.relation != "="
    }
    sides = [side for claim in claims if isinstance(claim, Claim) for side in (claim.left, claim.right)]
    uses = [called for called in terms.calls(*(rule.right for rule in rules), *sides) if called.name in fixed]
    given = {terms.call(r.function, terms.number(r.guard.low or 0)): r.right for r in rules if r.function in fixed}
    fixed = {c.name for c in uses} - {c.name for c in uses if c not in given or terms.calls(given[c])}
    if not fixed or len(given) < sum(rule.function in fixed for rule in rules):
        return tuple(rules)

    def filled(term: Term) -> Term:
        return given[term] if term.kind == "call" and term.name in fixed else terms.with_parts(term, filled)

    claims[:] = [
        replace(c, left=filled(c.left), right=filled(c.right)) if isinstance(c, Claim) else c for c in claims
    ]
    return tuple(
        replace(rule, rest=filled(rule.rest), factor=filled(rule.factor))
        for rule in rules
        if rule.function not in fixed
    )
