"""The one walker of syntax trees: it reads a statement as terms and sets of n, for a Program or a plain System."""

from typing import NamedTuple, cast

from lark import Token, Tree

from grammar import conditions, limits, names, terms
from grammar.conditions import Where
from grammar.errors import BadInput, NotPlain, placed_at
from grammar.expressions import TermReader
from grammar.games import GAMES, OBJECTIVES
from grammar.guards import EVERYWHERE, Guard
from grammar.source import Line
from grammar.syntax import Node, Statement, arguments_of, column, is_a, kind_of, parts_of
from grammar.system import Header, NeverHelps
from grammar.terms import N, Term

NOTHING_DEFINED = "the file has no base value and no equation"


class Definition(NamedTuple):
    """A base value or an equation, with its sides as they are written."""

    left: Term
    right: Term
    where: Where
    label: Node | None
    ask: Node | None
    statement: Statement
    relation: str = "="

    def asked(self, branches: int) -> tuple[str, ...] | None:
        if self.ask is None:
            return None
        line, nodes = self.statement.line, parts_of(self.ask)[2:]
        for node in nodes:
            # A mistyped `a` would pass as an ordinary color, and change what `additional never helps` means.
            if node not in ("a", "A") and not str(node).isdigit():
                raise line.bad("a color is a whole number, or a for the additional color", column(node))
        if branches > 1:
            raise line.bad("an ask names one question: give each branch of min a line", column(self.ask))
        return tuple(str(node).lower() for node in nodes)


class Comparison(NamedTuple):
    left: Term
    relation: str  # a Relation, or O or Omega
    right: Term
    where: Where
    statement: Statement


class Labels:
    """The labels so far, each with its line."""

    def __init__(self) -> None:
        self.lines: dict[str, int] = {}

    def of(self, definition: Definition, count: int) -> list[str | None]:
        """One for each of the equations that the definition stands for."""
        if definition.label is None:
            return [None] * count
        line, stem = definition.statement.line, label_text(definition.statement.line, definition.label)
        labels = [stem + (f".{number}" if count > 1 else "") for number in range(1, count + 1)]
        for label in labels:
            if label in self.lines:
                raise line.bad(
                    f"the label {label} is already used on line {self.lines[label]}", column(definition.label)
                )
            self.lines[label] = line.number
        return list(labels)


def label_text(line: Line, token: Node) -> str:
    label = " ".join(str(token)[1:-1].split())
    if "\ufffd" in label:
        raise line.bad("this label is not valid UTF-8: save the file as UTF-8", column(token))
    if not label or not label.isprintable() or "[" in label or "]" in label:
        raise line.bad("a label needs printable text, without square brackets", column(token))
    if len(label) > limits.MAX_NAME:
        raise line.past(f"a label is longer than the limit of {limits.MAX_NAME} characters", column(token))
    return label


def notes_of(statement: Statement) -> tuple[list[Node], Node | None, Node | None]:
    """Its guards, its label and its ask, which may come in any order."""
    found = {
        kind: [part for part in statement.tree.children if is_a(part, kind)] for kind in ("guard", "LABEL", "ask")
    }
    for kind in "LABEL", "ask":
        if len(found[kind]) > 1:
            raise statement.line.bad(f"a statement has at most one {kind.lower()}", column(found[kind][1]))
    return found["guard"], next(iter(found["LABEL"]), None), next(iter(found["ask"]), None)


class Walker:
    """It keeps the values of constants and the notes on a game, and gives out all else."""

    def __init__(self, known: names.Names) -> None:
        self.names = known
        self.constants: dict[str, Term] = {}
        self.header: Header | None = None
        self.patterns: list[tuple[str, str]] = []

    def read(self, statement: Statement) -> list[Definition | Comparison | NeverHelps]:
        with placed_at(statement.place):
            return self._read(statement)

    def _read(self, statement: Statement) -> list[Definition | Comparison | NeverHelps]:
        line, kind, parts = statement.line, statement.tree.data, statement.tree.children
        if kind == "header":
            self._header(line, parts[1:])
            return []
        if kind == "pattern":
            note = "".join(c if c.isprintable() else " " for c in str(parts[-1]))
            self.patterns.append((str(parts[1]), " ".join(note.split())))
            return []
        guards, label, ask = notes_of(statement)
        if label is not None:
            label_text(line, label)
        if kind != "definition" and ask is not None:
            raise line.bad("a claim takes no ask", column(ask))
        if kind == "never_helps":
            if guards:
                raise line.bad("this claim takes no guard", column(guards[0]))
            return [NeverHelps(statement.place)]
        reader = TermReader(line, self.names, self.constants | {self._variable(statement): N})
        where, sides = conditions.read(reader, guards), names.sides_of(statement)
        _require_no_congruence(line, sides, reader, kind == "comparison")
        if kind == "comparison":
            return list(_comparisons(reader, sides, where, statement))
        relation = _defining_relation(line, sides)
        if (name := names.constant_named(statement)) is not None:
            self._constant(name, reader.term(sides[2]), bool(guards) or ask is not None)
            return []
        _require_no_list_mark(line, sides[0])
        left, right = reader.term(sides[0]), reader.term(sides[2])
        if (guards or ask is not None) and not terms.holds(left, N) and not terms.holds(right, N):
            what, node = ("guard", guards[0]) if ask is None else ("ask", ask)
            raise line.bad(f"a base value takes no {what}", column(node))
        return [Definition(left, right, where, label, ask, statement, relation)]

    def _variable(self, statement: Statement) -> str:
        """A file has one, or the typing error f(O) = 1 would be an equation for every O. a(2k) has its own."""
        variable = self.names.variable
        if self.names.presumed or statement.tree.data != "definition":
            return variable
        name, stretched = names.own_variable(statement, self.names.constants) or (variable, True)
        if name != variable and not (stretched and len(name) == 1):
            cause = f"a file has one variable: it is {name} here, but {variable} elsewhere"
            raise statement.line.bad(cause, column(cast(Token, name)))
        return str(name)

    def _constant(self, name: str, value: Term, has_notes: bool) -> None:
        variable = self.names.variable
        if self.names.presumed:
            raise NotPlain("the left side is not one call")
        if name == variable or has_notes or value.kind != "number":
            hint = f"{name.removesuffix(variable) or 'f'}({variable}) = ..."
            raise BadInput(f"{name} = ... gives a constant a number: a function takes an argument, as in {hint}")
        if (before := self.constants.setdefault(name, value)) != value:
            raise BadInput(f"conflicting values: {name} is {value.value} here, but {before.value} before")

    def _header(self, line: Line, parts: list[Node]) -> None:
        game, pegs, objective = (str(part).lower() for part in parts)
        if self.header is not None:
            raise BadInput("a file has at most one game line")
        if game not in GAMES:
            raise line.bad(f"the game is {' or '.join(GAMES)}", column(parts[0]))
        if not pegs.isdigit() or len(pegs) > limits.MAX_DIGITS or int(pegs) < 1:
            raise line.bad("the number of pegs is a whole number, at least 1", column(parts[1]))
        if objective not in OBJECTIVES:
            raise line.bad("the objective is expected or worst", column(parts[2]))
        self.header = Header(game, int(pegs), objective)


def _comparisons(reader: TermReader, sides: list[Node], where: Where, statement: Statement) -> list[Comparison]:
    if where.otherwise:
        raise BadInput("a claim states its guard, and has no otherwise")
    reader.log_bases = names.LOG_BASES
    word = str(parts_of(sides[2])[0]) if is_a(sides[2], "call") and not reader.names.presumed else ""
    if word in names.ASYMPTOTIC and word not in reader.functions:
        return _asymptotic(reader, sides, where, statement)
    found, values = [], [_side(reader, side) for side in sides[::2]]
    for left, relation, right in zip(values, sides[1::2], values[1:], strict=False):
        if relation in ("!=", "≢", "in"):
            raise reader.line.bad("a claim compares with ==, <=, >=, < or >", column(relation))
        # One about single values is given one n, whichever.
        single = where.guards == [EVERYWHERE] and not terms.holds(left, N) and not terms.holds(right, N)
        symbol = str(relation) if is_a(relation, "ORDER") else "=="
        found.append(Comparison(left, symbol, right, Where([Guard(0, 0)]) if single else where, statement))
    return found


def _asymptotic(reader: TermReader, sides: list[Node], where: Where, statement: Statement) -> list[Comparison]:
    """`claim f(n) = O(g(n))`, with Omega, or with Theta for both. There `log` and `ln` stand for `log2`."""
    word, arguments = str(parts_of(sides[2])[0]), arguments_of(sides[2])
    if len(sides) > 3 or len(arguments) > 1 or not is_a(sides[1], "EQUALS"):
        raise reader.line.bad(f"{word} stands only as in claim f(n) = {word}(g(n))", column(sides[2]))
    if any(guard.high is not None for guard in where.guards):
        raise reader.line.bad(
            f"{word} is about all large {reader.variable}: its guard may not end", column(sides[2])
        )
    left = _side(reader, sides[0])
    reader.log_bases = names.LOG_BASES | {"log": 2, "ln": 2}
    right = _side(reader, arguments[0])
    return [Comparison(left, relation, right, where, statement) for relation in names.ASYMPTOTIC[word]]


def _side(reader: TermReader, node: Node) -> Term:
    """A logarithm that is not rounded stands only in sums, products, quotients, fixed powers and logarithms."""
    side = reader.term(node)
    for term in terms.walk(side):
        allowed = term.kind in ("add", "multiply", "inverse", "log")
        if not allowed and not (term.kind == "power" and term.parts[1].kind == "number"):
            for inner in terms.walk(*term.parts):
                if inner.kind == "log":
                    cause = "this logarithm has irrational values, which are outside here"
                    raise reader.line.bad(f"{cause}: round it, as in floor(log2(n))", inner.column)
    return side


def _defining_relation(line: Line, sides: list[Node]) -> str:
    """`=`, or the `<=` or `>=` after a call."""
    if not is_a(sides[1], "ORDER"):
        return "="
    if not names.may_define(sides[0], sides[1]):
        raise line.bad(names.not_a_rule(sides[1]), column(sides[1]))
    return str(sides[1])


def _require_no_congruence(line: Line, sides: list[Node], reader: TermReader, is_claim: bool) -> None:
    """`a ≡ b mod m` is one. So may a claim `a = 1 mod 2` be, since nobody writes the remainder of a number."""
    parts = parts_of(sides[-1]) if is_a(sides[-1], "product") else []
    if parts[-2:-1] != ["mod"]:
        return
    if "≡" in sides or (is_claim and reader.term(Tree("product", parts[:-2])).kind == "number"):
        raise line.bad(names.NO_CONGRUENCE, column(parts[-2]))


def _require_no_list_mark(line: Line, left: Node) -> None:
    """A bullet or a number from a list must not pass for a sign or a factor."""
    first = left
    while kind_of(first) in ("sum", "product", "run"):
        parent, first = first, parts_of(first)[0]
        if is_a(parent, "run") and is_a(first, "group") and is_a(parts_of(first)[1], "NUMBER"):
            raise line.bad("this may number a list, or be a factor: delete it, or add * after it", column(first))
    if is_a(first, "signed") and line.character(column(first) + 1).isspace():
        raise line.bad("this may be a bullet or a sign: delete it, or the space after it", column(first))
