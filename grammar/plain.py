"""Multiplies the statements of a plain system out, one at a time. The first that is not plain raises NotPlain."""

import sys
from typing import cast

from grammar import algebra, names, terms, walker
from grammar.conditions import Where
from grammar.errors import BadInput, NotPlain, Place, UnknownFunction, placed_at
from grammar.guards import position
from grammar.multiplying import Multiplier
from grammar.source import Line
from grammar.syntax import Statement, is_a, parts_of
from grammar.system import BaseValue, Claim, Comparison, Equation, Expression, NeverHelps, Relation, System
from grammar.terms import N, Term


class PlainReader:
    """The statements so far. Their names are presumed, and `system` confirms that."""

    def __init__(self) -> None:
        self.walker, self.labels, self.arithmetic = (
            walker.Walker(names.Names([])),
            walker.Labels(),
            algebra.Algebra(),
        )
        self.base_values: dict[tuple[str, int], BaseValue] = {}
        self.equations: list[Equation] = []
        self.claims: list[Claim] = []
        self.defined: dict[str, Place] = {}
        self.called: dict[str, Place] = {}
        self.variable: str | None = None
        self._line: Line | None = None

    def add(self, statement: Statement) -> None:
        if statement.line is not self._line:
            self._line = statement.line
            self.arithmetic.allow_for(len(statement.line.text))
        if statement.row is not None:
            raise NotPlain("a plain system has no cases", statement.place)
        if self.variable is None and statement.tree.data in ("definition", "comparison"):
            self.variable = next(map(str, names.bare(statement.tree)), None)
            self.walker.names.variable = self.variable or ""
        left = names.sides_of(statement)[0] if statement.tree.data == "definition" else None
        if left is not None and is_a(left, "call") and parts_of(left)[0] == self.variable:
            raise NotPlain("the variable names a function", statement.place)
        with placed_at(statement.place):
            for item in self.walker.read(statement):
                if isinstance(item, walker.Definition):
                    self._definition(item)
                else:
                    self.claims.append(item if isinstance(item, NeverHelps) else self._comparison(item))

    def system(self, file: str) -> System:
        for function, place in self.called.items():
            if function not in self.defined:
                raise UnknownFunction(names.unknown_function(function, self.defined), place)
        if not self.defined:
            raise Line(file, 1, "").bad(walker.NOTHING_DEFINED, 1)
        variable = self.variable or "n"
        if variable in self.defined:
            raise BadInput(f"{variable} is the variable, so it cannot name a function", self.defined[variable])
        statements = tuple(self.base_values.values()), tuple(self.equations), tuple(self.claims)
        return System(*statements, self.walker.header, tuple(self.walker.patterns), variable)

    def _definition(self, stated: walker.Definition) -> None:
        left, line, place = stated.left, stated.statement.line, stated.statement.place
        if stated.relation != "=":
            raise NotPlain("it is an inequality")
        if left.kind != "call":
            raise NotPlain("the left side is not one call")
        function, argument = sys.intern(left.name), left.parts[0]
        self.defined.setdefault(function, place)
        if argument == N:
            guard, rights = _lower_bound(stated.where), terms.alternatives(stated.right)
            ask, labels = stated.asked(len(rights)), self.labels.of(stated, len(rights))
            for right, label in zip(rights, labels, strict=True):
                self.equations.append(
                    Equation(function, self._expression(right, line, False), guard, label, ask, place)
                )
        elif argument.kind == "number" and stated.right.kind == "number":
            n = position(argument.value, "the argument of a base value", line.place(left.column))
            self._base_value(BaseValue(function, n, stated.right.value, place))
        else:
            raise NotPlain("it is neither a base value that is a number, nor an equation for the variable itself")

    def _base_value(self, new: BaseValue) -> None:
        old = self.base_values.setdefault((new.function, new.n), new)
        if old.value != new.value and old.place:
            cause = f"{new.function}({new.n}) is {new.value} here, but {old.value} on line {old.place.line}"
            raise BadInput(f"conflicting base values: {cause}")

    def _comparison(self, stated: walker.Comparison) -> Comparison:
        left, right = (self._expression(side, stated.statement.line, True) for side in (stated.left, stated.right))
        numbers = stated.left.kind == stated.right.kind == "number" and stated.where.guards[0].is_point
        guard = None if numbers else _lower_bound(stated.where)
        return Comparison(left, cast(Relation, stated.relation), right, guard, stated.statement.place)

    def _expression(self, term: Term, line: Line, may_look_ahead: bool) -> Expression:
        found = self.arithmetic.expression(Multiplier(self.arithmetic, line, may_look_ahead).value(term))
        if any(call.function not in self.called for branch in found for call in branch.calls):
            for called in terms.calls(term):
                self.called.setdefault(called.name, line.place(called.column))
        return found


def _lower_bound(where: Where) -> int | None:
    [guard, *others] = where.guards
    if others or where.otherwise or where.natural or guard.high is not None or guard.period > 1:
        raise NotPlain("its guard is not one lower bound")
    return None if guard.low is None else position(guard.low, "the bound of a guard", None)
