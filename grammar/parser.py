"""Reads a `.rec` file into a System, one statement a line, and checks that the statements fit together."""

import os
import sys
from typing import Literal

from lark import Token, Tree

from grammar import algebra, limits, source
from grammar.errors import BadInput, PastLimit, Place
from grammar.expressions import Evaluator
from grammar.source import Line
from grammar.syntax import Node, column, statement
from grammar.system import BaseValue, Claim, Comparison, Equation, Header, NeverHelps, System
from grammar.tokens import tokens

_RELATIONS: dict[str, Literal["==", "<=", ">="]] = {"=": "==", "<=": "<=", ">=": ">="}


def read(path: str | os.PathLike[str]) -> System:
    """The system in a file, or on standard input if the path is `-`."""
    file = os.fspath(path)
    if file == "-":
        file = "<stdin>"
        data = sys.stdin.buffer.read(limits.MAX_BYTES + 1) if sys.stdin else b""
    else:
        with open(file, "rb") as stream:
            data = stream.read(limits.MAX_BYTES + 1)
    source.require_size(len(data), file)
    return parse(source.decode(data), file)


def parse(text: str, file: str = "<text>") -> System:
    """The system in a text. Raises BadInput or PastLimit, with a place in `file`."""
    source.require_size(len(text), file)
    reader = _Reader()
    for line in source.lines(text, file):
        if found := tokens(line):
            reader.add(line, found)
    return reader.system(file)


class _Reader:
    """The statements so far."""

    def __init__(self) -> None:
        self.base_values: dict[tuple[str, int], BaseValue] = {}
        self.equations: list[Equation] = []
        self.claims: list[Claim] = []
        self.header: Header | None = None
        self.patterns: list[tuple[str, str]] = []
        self.variable = "n"
        self.variable_line: int | None = None
        self.label_lines: dict[str, int] = {}
        self.defined: dict[str, Place] = {}
        self.called: dict[str, Place] = {}
        self.arithmetic = algebra.Algebra()

    def add(self, line: Line, found: list[Token]) -> None:
        tree = statement(line, found)
        place = line.place(column(found[0]))
        self._note_variable(line, found)
        self.arithmetic.allow_for(len(line.text))
        evaluator = Evaluator(line, self.arithmetic, self.called, self.variable, tree.data == "comparison")
        parts, notes = _split_notes(line, tree)
        match tree.data:
            case "definition":
                self._definition(evaluator, parts, notes, place)
            case "comparison":
                self.claims.append(_comparison(evaluator, parts, notes, place))
            case "never_helps":
                self.claims.append(NeverHelps(place))
            case "pattern":
                self.patterns.append((str(parts[0]), str(parts[1])))
            case "header":
                if self.header is not None:
                    raise BadInput("a file has at most one game line", place)
                self.header = _header(evaluator, parts)

    def system(self, file: str) -> System:
        for function, place in self.called.items():
            if function not in self.defined:
                near = next((name for name in self.defined if _skeleton(name) == _skeleton(function)), None)
                hint = f"did you mean {near}?" if near else "it has no base value and no equation"
                raise BadInput(f"unknown function {function}: {hint}", place)
        if not self.defined:
            raise Line(file, 1, "").bad("the file has no base value and no equation", 1)
        variable = self.variable
        if variable in self.defined:
            raise BadInput(f"{variable} is the variable, so it cannot name a function", self.defined[variable])
        statements = tuple(self.base_values.values()), tuple(self.equations), tuple(self.claims)
        return System(*statements, self.header, tuple(self.patterns), variable)

    def _note_variable(self, line: Line, found: list[Token]) -> None:
        """A file has one variable. Otherwise the typing error f(O) = 1 would be an equation for every O."""
        token = next(filter(_is_variable, found), None)
        if token is not None and self.variable_line is None:
            self.variable, self.variable_line = token.value, line.number
        elif token is not None and token.value != self.variable:
            cause = f"a file has one variable: it is {token} here, but {self.variable} on line {self.variable_line}"
            raise line.bad(cause, column(token))

    def _definition(self, evaluator: Evaluator, parts: list[Node], notes: dict[str, Node], place: Place) -> None:
        name, argument, right = parts
        function = sys.intern(str(name))
        self.defined.setdefault(function, place)
        if algebra.as_linear(evaluator.value(argument)) == (1, 0):
            self._equations(evaluator, function, right, notes, place)
        elif isinstance(argument, Token) or not any(argument.scan_values(_is_variable)):
            for kind in ("guard", "ask"):
                if kind in notes:
                    raise evaluator.line.bad(f"a base value takes no {kind}", column(notes[kind]))
            n = _position(evaluator, argument, "the argument of a base value")
            self._base_value(BaseValue(function, n, evaluator.number(right, "a base value"), place))
        else:
            cause = f"the argument on the left must be a number or {self.variable} itself: shift the equation"
            raise evaluator.line.bad(cause, column(argument))

    def _base_value(self, new: BaseValue) -> None:
        old = self.base_values.setdefault((new.function, new.n), new)
        if old.value != new.value and old.place:
            cause = f"{new.function}({new.n}) is {new.value} here, but {old.value} on line {old.place.line}"
            raise BadInput(f"conflicting base values: {cause}", new.place)

    def _equations(
        self, evaluator: Evaluator, function: str, right: Node, notes: dict[str, Node], place: Place
    ) -> None:
        rights = evaluator.alternatives(right)
        guard, ask = _guard(evaluator, notes), _ask(evaluator, notes)
        if ask is not None and len(rights) > 1:
            raise evaluator.line.bad(
                "an ask names one question: give each branch of min a line", column(notes["ask"])
            )
        for count, expression in enumerate(rights, 1):
            label = None
            if "label" in notes:
                label = str(notes["label"]) + (f".{count}" if len(rights) > 1 else "")
                if label in self.label_lines:
                    cause = f"the label {label} is already used on line {self.label_lines[label]}"
                    raise evaluator.line.bad(cause, column(notes["label"]))
                self.label_lines[label] = place.line
            self.equations.append(Equation(function, expression, guard, label, ask, place))


def _split_notes(line: Line, tree: Tree[Token]) -> tuple[list[Node], dict[str, Node]]:
    """A statement's own parts, and its label, guard and ask, which may come in any order."""
    parts: list[Node] = []
    notes: dict[str, Node] = {}
    for child in tree.children:
        kind = str(child.data) if isinstance(child, Tree) else child.type.lower()
        if kind not in ("label", "guard", "ask"):
            parts.append(child)
        elif notes.setdefault(kind, child) is not child:
            raise line.bad(f"a statement has at most one {kind}", column(child))
    return parts, notes


def _comparison(evaluator: Evaluator, parts: list[Node], notes: dict[str, Node], place: Place) -> Comparison:
    left, relation, right = parts
    symbol = str(relation.children[0] if isinstance(relation, Tree) else relation)
    if symbol not in _RELATIONS:
        raise evaluator.line.bad("a claim compares with ==, <= or >=", column(relation))
    if "ask" in notes:
        raise evaluator.line.bad("a claim takes no ask", column(notes["ask"]))
    sides = [evaluator.expression(side) for side in (left, right)]
    return Comparison(sides[0], _RELATIONS[symbol], sides[1], _guard(evaluator, notes), place)


def _header(evaluator: Evaluator, parts: list[Node]) -> Header:
    game, objective = str(parts[0]).lower(), str(parts[2]).lower()
    pegs = evaluator.number(parts[1], "the number of pegs")
    if game not in ("mm", "ab"):
        raise evaluator.line.bad("the game is mm or ab", column(parts[0]))
    if pegs < 1 or pegs.denominator != 1:
        raise evaluator.line.bad("the number of pegs is a whole number, at least 1", column(parts[1]))
    if objective not in ("expected", "worst"):
        raise evaluator.line.bad("the objective is expected or worst", column(parts[2]))
    return Header(game, int(pegs), objective)


def _guard(evaluator: Evaluator, notes: dict[str, Node]) -> int | None:
    guard = notes.get("guard")
    if not isinstance(guard, Tree):
        return None
    *_, variable, order, bound = guard.children
    if order not in (">=", ">"):
        raise evaluator.line.bad(f"a guard is a lower bound, such as for {variable} >= 2", column(order))
    return _position(evaluator, bound, "the bound of a guard", 1 if order == ">" else 0)


def _position(evaluator: Evaluator, node: Node, what: str, step: int = 0) -> int:
    n = evaluator.number(node, what) + step
    if n.denominator != 1:
        raise evaluator.line.bad(f"{what} must be a whole number", column(node))
    if abs(n.numerator) > limits.MAX_N:
        raise PastLimit(f"{what} is beyond the limit of {limits.MAX_N:,}", evaluator.line.place(column(node)))
    return int(n)


def _ask(evaluator: Evaluator, notes: dict[str, Node]) -> tuple[str, ...] | None:
    ask = notes.get("ask")
    if not isinstance(ask, Tree):
        return None
    colors = tuple(str(color).lower() for color in ask.children[1:])
    for color, node in zip(colors, ask.children[1:], strict=True):
        # A mistyped `a` would pass as an ordinary color, and change what `additional never helps` means.
        if color != "a" and not color.isdigit():
            raise evaluator.line.bad("a color is a whole number, or a for the additional color", column(node))
    return colors


def _is_variable(node: Node) -> bool:
    return isinstance(node, Token) and node.type == "VARIABLE"


def _skeleton(name: str) -> str:
    return "".join(filter(str.isalnum, name)).lower()
