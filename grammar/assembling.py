"""Reads the statements of any file into a Program, and checks that they fit together."""

from collections import Counter
from dataclasses import dataclass, field, replace
from fractions import Fraction
from itertools import combinations

from grammar import conditions, guards, limits, rearranging, terms
from grammar.clauses import Statement
from grammar.errors import BadInput, Failure
from grammar.guards import EVERYWHERE, Guard
from grammar.names import FileNames, Placed, constant_named, own_variable
from grammar.plain import PlainReader, colors_asked, position, relation_of, split_notes
from grammar.program import Claim, Program, Rule
from grammar.source import Line
from grammar.syntax import Node, column
from grammar.system import NeverHelps
from grammar.term_reader import TermReader
from grammar.terms import N, Term


@dataclass
class _Equation:
    """As it stands in the file. If it is `alone`, it is no branch of a minimum, and may overlap no other."""

    left: Term
    right: Term
    where: list[Guard]
    otherwise: bool
    line: Line
    column: int
    notes: dict[str, Node]
    alone: bool
    rules: list[Rule] = field(default_factory=list)

    @property
    def recurs(self) -> bool:
        """Whether it is about more than one n."""
        return terms.holds(self.left, N) and not all(guard.is_point for guard in self.where)


def program(statements: list[Placed], file: str) -> Program:
    return _Reader(statements, file).program()


class _Reader:
    def __init__(self, statements: list[Placed], file: str) -> None:
        self.names, self.plain, self.file = FileNames(statements), PlainReader(), file
        self.variable = self.names.variable
        self.scope: dict[str, Term] = {}
        self.equations: list[_Equation] = []
        self.claims: list[Claim | NeverHelps] = []
        if self.variable in self.names.functions:
            cause = f"{self.variable} is the variable, so it cannot name a function"
            raise BadInput(cause, self.names.functions[self.variable])
        # Constants go first, since they may be given after their use.
        for line, statement in sorted(statements, key=lambda placed: not _gives_constant(placed[1])):
            try:
                self._add(line, statement)
            except Failure as error:
                error.place = error.place or line.place(column(statement.tokens[0]))
                raise

    def _add(self, line: Line, statement: Statement) -> None:
        at = column(statement.tokens[0])
        if statement.tree.data in ("header", "pattern"):
            self.plain.add(line, statement)
            return
        if statement.tree.data == "never_helps":
            self.claims.append(NeverHelps(line.place(at)))
            return
        statement = self.names.respelled(line, statement)
        parts, conditioned, notes = split_notes(line, statement.tree)
        reader = TermReader(
            line, self.names.functions, self.scope | {self._variable(line, statement): N}, self.variable
        )
        where, otherwise = conditions.read(reader, conditioned)
        if statement.tree.data == "comparison":
            if otherwise:
                raise line.bad("a claim states its guard, and has no otherwise", column(conditioned[0]))
            sides = [reader.term(side) for side in parts[::2]]
            if not terms.holds(terms.add(*sides), N) and where == [EVERYWHERE]:
                where = [Guard(0, 0)]
            for left, relation, right in zip(sides, parts[1::2], sides[1:], strict=False):
                self.claims += [Claim(left, relation_of(line, relation), right, guard, line, at) for guard in where]
        elif _gives_constant(statement):
            self._constant(reader, parts, bool(conditioned))
        else:
            *lefts, right = map(reader.term, parts)
            for part, left in zip(parts, lefts, strict=False):
                if len(parts) > 2 and left.kind != "call":
                    cause = "in a = b = c, both a and b are calls: put a comma between two statements"
                    raise line.bad(cause, column(part))
                if not terms.holds(terms.add(left, right), N) and (conditioned or "ask" in notes):
                    kind, node = ("guard", conditioned[0]) if conditioned else ("ask", notes["ask"])
                    raise line.bad(f"a base value takes no {kind}", column(node))
                alone = statement.row == "cases" or left.kind != "call"
                self.equations.append(_Equation(left, right, where, otherwise, line, at, notes, alone))
                notes = {kind: node for kind, node in notes.items() if kind != "label"}

    def _variable(self, line: Line, statement: Statement) -> str:
        """A file has one, or the typing error f(O) = 1 would be an equation for every O. a(2k) has its own."""
        own = own_variable(statement, self.names.constants) if statement.tree.data == "definition" else None
        if own is None or own[0] == self.variable:
            return self.variable
        if not own[1]:
            raise line.bad(
                f"a file has one variable: it is {own[0]} here, but {self.variable} elsewhere", column(own[0])
            )
        return str(own[0])

    def _constant(self, reader: TermReader, parts: list[Node], guarded: bool) -> None:
        name, value = str(parts[0]), reader.term(parts[-1])
        stem = name.removesuffix(self.variable)
        if name == self.variable or len(parts) > 2 or guarded or value.kind != "number":
            hint = f"{stem or 'f'}({self.variable}) = ..."
            raise BadInput(f"{name} = ... gives a constant a number: a function takes an argument, as in {hint}")
        if self.scope.setdefault(name, value) != value:
            raise BadInput(f"conflicting values: {name} is {value.value} here, but {self.scope[name].value} before")

    def program(self) -> Program:
        if not self.equations:
            raise Line(self.file, 1, "").bad("the file has no base value and no equation", 1)
        explicit = Counter(e.left.name for e in self.equations if e.left.kind == "call" and e.recurs)
        for equation in self.equations:
            try:
                self._make_rules(equation, explicit)
            except Failure as error:
                error.place = error.place or equation.line.place(equation.column)
                raise
        self._fill_in_otherwise()
        self._require_no_overlap()
        rules = _without_constants([rule for equation in self.equations for rule in equation.rules], self.claims)
        plain = self.plain
        found = Program(rules, tuple(self.claims), self.variable, plain.header, tuple(plain.patterns))
        sides = [(side, c.line) for c in self.claims if isinstance(c, Claim) for side in (c.left, c.right)]
        for side, line in [*((rule.right, rule.line) for rule in rules), *sides]:
            for called in terms.calls(side):
                if called.name not in found.rules_of:
                    cause = f"unknown function {called.name}: it has no base value and no equation"
                    raise line.bad(cause, called.column)
        return found

    def _make_rules(self, equation: _Equation, explicit: Counter[str]) -> None:
        lead, right = self._solved(equation, explicit)
        line, at = equation.line, lead.column
        slope, offset = terms.line_of(lead.parts[0]) or (-1, 0)
        if slope == 0:
            if terms.holds(right, N):
                raise BadInput(f"a base value must be a number, and {self.variable} is the variable")
            n = position(offset, "the argument of a base value", line.place(at))
            equation.rules = [Rule(lead.name, right, Guard(n, n), line, equation.column)]
            return
        if slope < 0 or slope.denominator != 1 or offset.denominator != 1:
            forms = f"{self.variable}, {self.variable}+1 or 2{self.variable}+1"
            raise line.bad(f"the argument on the left is a whole number, or of the form {forms}", at)
        if abs(offset.numerator) > limits.MAX_SHIFT:
            raise line.past(f"the shift is above the limit of {limits.MAX_SHIFT}", at)
        if (slope, offset) != (1, 0):
            right = terms.replaced(
                right, N, terms.tidy(terms.scale(terms.add(N, terms.number(-offset)), Fraction(1, slope)))
            )
        where = [new for guard in equation.where for new in guards.stretched(guard, int(slope), int(offset))]
        ask = colors_asked(line, equation.notes, 1 + any(part.kind == "min" for part in terms.walk(right)))
        labels = self.plain.labels(line, equation.notes, len(where))
        equation.rules = [
            Rule(lead.name, right, guard, line, equation.column, _reaches_down(lead.name, right, guard), label, ask)
            for guard, label in zip(where, labels, strict=True)
        ]

    def _solved(self, equation: _Equation, explicit: Counter[str]) -> tuple[Term, Term]:
        """The call that the equation gives, and what it equals."""
        left, right = equation.left, equation.right
        if left.kind != "call":
            lead = rearranging.leading_call(left, right, explicit, self.variable)
        else:
            lead = left
            own = [called for called in terms.calls(right) if called.name == left.name]
            slope, offset = terms.line_of(left.parts[0]) or (0, 0)
            lines = {line: c for c in own if (line := terms.line_of(c.parts[0])) and line[0] == slope}
            if not slope or not lines or any(guard.high is not None for guard in equation.where):
                return left, right
            lead = lines[max(lines)]
            # f(n) = f(n) + 1 is a question that tells nothing. E(n) = E(n)/2 + E(n-1) is meant to be solved.
            sole = explicit[left.name] == 1 and any(called != left for called in terms.calls(right))
            if max(lines)[1] < offset or (lead == left and not sole):
                return left, right
        answer = rearranging.solved(left, right, lead)
        if answer is None and lead == left:
            return left, right
        if answer is None:
            raise BadInput(
                f"this equation cannot be solved for {terms.text(lead, self.variable)}: it is not linear in it"
            )
        equation.alone = True
        return lead, answer

    def _fill_in_otherwise(self) -> None:
        """`otherwise` is wherever no other guard of the function holds."""
        for equation in [equation for equation in self.equations if equation.otherwise]:
            name = equation.rules[0].function
            others = [rule for other in self.equations if not other.otherwise for rule in other.rules]
            rest = guards.outside([r.guard for r in others if r.function == name and r.guard != EVERYWHERE])
            pairs = [(rule, guard) for rule in equation.rules for guard in guards.both(rest, [rule.guard])]
            fixed = not terms.calls(equation.right)
            equation.rules = [
                replace(rule, guard=guard, downward=fixed and guard.low is None and guard.high is not None)
                for rule, guard in pairs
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


def _gives_constant(statement: Statement) -> bool:
    return statement.tree.data == "definition" and constant_named(statement) is not None


def _reaches_down(function: str, right: Term, guard: Guard) -> bool:
    """A guard with only an upper bound holds all the way down, unless the function would call itself for ever."""
    offsets = [terms.offset_of(called) for called in terms.calls(right) if called.name == function]
    ahead = [offset > 0 for offset in offsets if offset is not None]
    return guard.low is None and guard.high is not None and all(ahead) and (bool(ahead) or not offsets)


def _without_constants(rules: list[Rule], claims: list[Claim | NeverHelps]) -> tuple[Rule, ...]:
    """`c_1 = 3` reads as a base value. It is a constant if c has no equation, and is called only so."""
    fixed = {rule.function for rule in rules} - {rule.function for rule in rules if not rule.guard.is_point}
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
    return tuple(replace(rule, right=filled(rule.right)) for rule in rules if rule.function not in fixed)
