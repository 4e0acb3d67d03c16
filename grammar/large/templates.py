"""Turns lark's tree of one equation into a template, which reads all lines that differ from it only in numbers.

A template takes nothing from the text but through that tree. It covers sums and maxima of calls, and leaves each
other term to the language's own evaluator. A line whose numbers might be an error is left to the plain reader.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from lark import Token, Tree
from numpy.typing import NDArray

from grammar import algebra, limits, names, walker
from grammar.errors import Failure
from grammar.expressions import TermReader
from grammar.large.collector import (
    MAX_COEFFICIENT,
    MAX_CONSTANT,
    MAX_DIGITS,
    NUMBER,
    Collector,
    Rows,
    Words,
    looked_up,
    numbering,
)
from grammar.large.columns import ABSENT, NO_GUARD
from grammar.multiplying import Multiplier
from grammar.names import Names
from grammar.syntax import Node, Statement, arguments_of, column, is_a, parts_of, walk
from grammar.terms import N

Numbers = NDArray[np.int32]  # [line, slot]: a slot is the place of a number in a line
Signed = tuple[int, Node]

# The answer of a `_Memo` for numbers that the plain reader must see.
_REFUSED = -1


class NoTemplate(Exception):
    """Lines of this shape are left to the plain reader."""


class _Memo(dict[bytes, int]):
    """A function of a row of numbers, which is called once for each different row."""

    def __init__(self, function: Callable[[list[int]], int]) -> None:
        self._function = function

    def __missing__(self, key: bytes) -> int:
        found = self[key] = self._function(np.frombuffer(key, np.int32).tolist())
        return found


class _Field(NamedTuple):
    """A name, a stem, an ask or a polynomial, as a function of the numbers in some slots."""

    memo: _Memo
    slots: list[int]

    def of(self, numbers: Numbers) -> Words:
        return looked_up(self.memo, numbers[:, self.slots])


class _Linear(NamedTuple):
    """A constant, plus the numbers in some slots, each with its sign."""

    constant: int = 0
    terms: tuple[tuple[int, int], ...] = ()

    def of(self, numbers: Numbers) -> Words:
        total = np.full(len(numbers), self.constant, np.int64)
        for sign, slot in self.terms:
            total += sign * numbers[:, slot]
        return total


class _Call(NamedTuple):
    callee: _Field
    shift: _Linear
    coefficient: _Linear


class _Sum(NamedTuple):
    calls: tuple[_Call, ...]
    constant: _Linear
    forcing: _Field  # an index into `Templates.forcings`


@dataclass(frozen=True)
class Template:
    owner: "Templates"
    slots: int
    body: list[int]  # the slots of the function, the right side and the guard
    function: _Field
    sums: list[_Sum]
    guard: _Linear | None
    stem: _Field | None
    number: _Linear
    ask: _Field | None

    def read(self, lines: NDArray[np.integer], numbers: Numbers) -> tuple[Rows, NDArray[np.bool_]]:
        """The equations of the lines that it can read, and which those are."""
        taken = np.asarray((numbers >= 0).all(axis=1))
        lines, numbers = lines[taken], numbers[taken]
        body_of = looked_up(numbering(), numbers[:, self.body])
        examples = np.empty(body_of.max(initial=-1) + 1, np.intp)
        examples[body_of] = np.arange(len(body_of))
        bodies = self._bodies(numbers[examples])[:, body_of]
        taken[taken] = good = bodies[0] != _REFUSED
        lines, numbers = lines[good], numbers[good]
        stem_of, ask_of = (
            np.full(len(lines), ABSENT) if field is None else field.of(numbers) for field in (self.stem, self.ask)
        )
        function_of, right_of, guards = bodies[:, good]
        return Rows(lines, function_of, right_of, guards, stem_of, self.number.of(numbers), ask_of), taken

    def _bodies(self, numbers: Numbers) -> Words:
        """[function, right side or guard; line], or _REFUSED."""
        collector, found = self.owner.collector, np.full((3, len(numbers)), _REFUSED, np.int64)
        guards = np.full(len(numbers), NO_GUARD) if self.guard is None else self.guard.of(numbers)
        good = (np.abs(guards) <= limits.MAX_N) | (self.guard is None)
        sums = []
        for one in self.sums:
            index = one.forcing.of(numbers)
            forcings, offsets = self.owner.forcings[:, index]
            constants = offsets + one.constant.of(numbers)
            parts = np.array([[part.of(numbers) for part in call] for call in one.calls], np.int64)
            callees, shifts, coefficients = parts.reshape(len(one.calls), 3, len(numbers)).transpose(1, 2, 0)
            good &= (index != _REFUSED) & (np.abs(constants) < MAX_CONSTANT)
            good &= (shifts <= limits.MAX_SHIFT).all(axis=1) & (np.abs(coefficients).sum(axis=1) < MAX_COEFFICIENT)
            sums.append((forcings, constants, callees, shifts, coefficients))
        numbered = [collector.sums(*(part[good] for part in one)) for one in sums]
        found[:, good] = self.function.of(numbers[good]), collector.rights(np.column_stack(numbered)), guards[good]
        return found


class Templates:
    """Makes templates, which share what they have worked out."""

    def __init__(self, collector: Collector) -> None:
        self.collector = collector
        # [polynomial or constant, index], with room to grow. _REFUSED indexes the last, which is never used.
        self.forcings = np.zeros((2, 64), np.int64)
        self._count = 0
        self._memos: dict[object, _Memo] = {}

    def make(self, statement: Statement, known: Names) -> Template:
        """The plain reader must have taken the statement as one equation. Raises NoTemplate."""
        return _Maker(self, statement, known).template()

    def text_memo(self, table: dict[str, int], pieces: list[str]) -> _Memo:
        """For texts with numbers between these pieces, their number in one of the collector's tables."""
        return self._memos.setdefault((id(table), *pieces), _Memo(lambda row: table[_joined(pieces, row)]))

    def forcing_memo(self, reader: TermReader, terms: list[Signed]) -> _Memo:
        key = tuple((sign, _shape(node)) for sign, node in terms)
        return self._memos.setdefault(key, _Memo(lambda row: self._forcing(reader, terms, row)))

    def _forcing(self, reader: TermReader, terms: list[Signed], row: list[int]) -> int:
        arithmetic, total = algebra.Algebra(), algebra.number(0)
        multiplier, waiting = Multiplier(arithmetic), row[::-1]
        try:
            for sign, node in terms:
                value = multiplier.value(reader.term(_with_numbers(node, waiting)))
                if len(value) > 1:
                    return _REFUSED
                total = arithmetic.add(total, arithmetic.scale(value, sign))
            forcing = arithmetic.expression(total)[0].forcing
        except Failure:
            return _REFUSED
        if any(base != 1 or abs(p[0].numerator) >= MAX_CONSTANT for base, p in forcing):
            return _REFUSED
        if self._count + 1 == self.forcings.shape[1]:
            self.forcings = np.hstack([self.forcings, np.zeros_like(self.forcings)])
        self.forcings[:, self._count] = self.collector.split(forcing[0][1] if forcing else ())
        self._count += 1
        return self._count - 1


class _Maker:
    """Walks one tree."""

    def __init__(self, owner: Templates, statement: Statement, known: Names) -> None:
        self.owner, self.line, self.statement, self.variable = owner, statement.line, statement, known.variable
        self.reader = TermReader(self.line, known, {known.variable: N})
        self.slots_of = _slots_of_tokens(statement)

    def template(self) -> Template:
        collector = self.owner.collector
        left, _, right = names.sides_of(self.statement)
        guards, label, asked = walker.notes_of(self.statement)
        name, argument = self._called(left)
        _require(argument == self.variable and len(guards) < 2 and self.variable.isalpha())
        branches = self._branches(right, 1)
        _require(sum(map(len, branches)) <= len(self.line.text))  # the plain reader limits what multiplies out
        stem, number, ask = None, _Linear(ABSENT), None
        if label is not None:
            slots, pieces = self.slots(label), NUMBER.split(walker.label_text(self.line, label))
            if not pieces[-1]:  # it ends in a number
                slots, pieces, number = slots[:-1], pieces[:-1], _Linear(0, ((1, slots[-1]),))
            stem = _Field(self.owner.text_memo(collector.stems, pieces), slots)
        if asked is not None:
            colors = ",".join(str(color).lower() for color in parts_of(asked)[2:])
            ask = _Field(self.owner.text_memo(collector.asks, NUMBER.split(colors)), self.slots(asked))
        return Template(
            self.owner,
            len(NUMBER.findall(self.line.text)),
            [slot for node in (left, right, *guards) for slot in self.slots(node)],
            self._name(name),
            list(map(self._sum, branches)),
            self._guard(guards[0]) if guards else None,
            stem,
            number,
            ask,
        )

    def slots(self, node: Node) -> list[int]:
        if isinstance(node, Token):
            return self.slots_of.get((column(node), node.type), [])
        return [slot for part in node.children for slot in self.slots(part)]

    def _name(self, token: Node) -> _Field:
        return _Field(self.owner.text_memo(self.owner.collector.names, NUMBER.split(str(token))), self.slots(token))

    def _whole(self, node: Node, sign: int = 1) -> tuple[int, int]:
        """The term of a `_Linear` for a whole number with no leading zero."""
        _require(_is_whole(node))
        return sign, self.slots(node)[0]

    def _guard(self, guard: Node) -> _Linear:
        _, *conditions = parts_of(guard)
        _require(len(conditions) == 1 and is_a(conditions[0], "chain") and len(parts_of(conditions[0])) == 3)
        variable, relation, bound = parts_of(conditions[0])
        _require(variable == self.variable and relation in (">", ">="))
        sign = 1
        if is_a(bound, "signed"):
            sign, bound = _sign(parts_of(bound)[0]), parts_of(bound)[1]
        return _Linear(int(relation == ">"), (self._whole(bound, sign),))

    def _sum(self, terms: list[Signed]) -> _Sum:
        calls = tuple(self._call(sign, node) for sign, node in terms if self._has_call(node))
        constant = _Linear(0, tuple(self._whole(node, sign) for sign, node in terms if _is_whole(node)))
        rest = [(sign, node) for sign, node in terms if not self._has_call(node) and not _is_whole(node)]
        slots = [slot for _, node in rest for slot in self.slots(node)]
        return _Sum(calls, constant, _Field(self.owner.forcing_memo(self.reader, rest), slots))

    def _call(self, sign: int, node: Node) -> _Call:
        """`f(n)` or `f(n - k)`, perhaps after a whole number."""
        coefficient, parts = _Linear(sign), parts_of(node)
        if (is_a(node, "run") and len(parts) == 2) or (is_a(node, "product") and parts[1:-1] == ["*"]):
            coefficient, node = _Linear(0, (self._whole(parts[0], sign),)), parts[-1]
        name, argument = self._called(node)
        if argument == self.variable:
            return _Call(self._name(name), _Linear(), coefficient)
        parts = parts_of(argument)
        _require(is_a(argument, "sum") and parts[:-1] == [self.variable, "-"])
        return _Call(self._name(name), _Linear(0, (self._whole(parts[2]),)), coefficient)

    def _called(self, node: Node) -> tuple[Node, Node]:
        """The function and the argument of a call, which may be a subscript."""
        if isinstance(node, Token) and node.endswith(f"_{self.variable}") and not names.is_bare(node):
            function = parts_of(names.as_call(node))[0]
            return function, Token("NAME", self.variable)
        _require(is_a(node, "call") and parts_of(node)[0] != self.variable and not _is_extreme(node))
        return parts_of(node)[0], arguments_of(node)[0]

    def _has_call(self, node: Node) -> bool:
        return any(name != self.variable and name.lower() != "max" for name in names.called(node))

    def _branches(self, node: Node, sign: int) -> list[list[Signed]]:
        """An expression as the maximum of sums of terms, in the order in which it is multiplied out."""
        parts = parts_of(node)
        if _is_extreme(node):
            _require(sign > 0 and str(parts[0]).lower() == "max")
            if not names.bare(node):  # the largest of some numbers is a number
                return [[(sign, node)]]
            return [branch for part in arguments_of(node) for branch in self._branches(part, sign)]
        if is_a(node, "signed"):
            return self._branches(parts[1], sign * _sign(parts[0]))
        if is_a(node, "group") and (self._has_call(node) or any(map(_is_extreme, walk(node)))):
            return self._branches(parts[1], sign)
        if not is_a(node, "sum"):
            return [[(sign, node)]]
        branches = self._branches(parts[0], sign)
        for operator, part in zip(parts[1::2], parts[2::2], strict=True):
            others = self._branches(part, sign * _sign(operator))
            branches = [left + right for left in branches for right in others]
        return branches


def _slots_of_tokens(statement: Statement) -> dict[tuple[int, str], list[int]]:
    """By each token's column and type. Every number before a comment must be in a token, in their order."""
    line, tokens = statement.line, sorted((t for t in walk(statement.tree) if isinstance(t, Token)), key=column)
    end = max(column(token) - 1 + len(token) for token in tokens)
    text = line.text[:end] + line.text[end:].partition("#")[0]
    _require(not any(c.isnumeric() for c in text if not c.isascii()))
    found = list(NUMBER.finditer(text))
    slots_of, used = {}, 0
    for token in tokens:
        numbers = NUMBER.findall(token)
        own = found[used : used + len(numbers)]
        _require(
            numbers == [match[0] for match in own] and all(match.start() + 1 >= column(token) for match in own)
        )
        _require(not numbers or token.type in ("NAME", "NUMBER", "LABEL"))
        _require(len(token) + MAX_DIGITS * len(numbers) <= limits.MAX_NAME)
        slots_of[column(token), token.type] = list(range(used, used + len(numbers)))
        used += len(numbers)
    _require(used == len(found))
    return slots_of


def _is_extreme(node: Node) -> bool:
    return is_a(node, "call") and str(parts_of(node)[0]).lower() in ("max", "min")


def _sign(token: Node) -> int:
    return 1 if token == "+" else -1


def _is_whole(node: Node) -> bool:
    return is_a(node, "NUMBER") and NUMBER.fullmatch(str(node)) is not None


def _shape(node: Node) -> tuple[object, ...]:
    if isinstance(node, Token):
        return node.type, *NUMBER.split(node)
    return node.data, *map(_shape, node.children)


def _with_numbers(node: Node, waiting: list[int]) -> Node:
    """The tree with its numbers replaced, by popping them from a list."""
    if isinstance(node, Tree):
        return Tree(node.data, [_with_numbers(part, waiting) for part in node.children])
    return Token(node.type, NUMBER.sub(lambda _: str(waiting.pop()), node), column=node.column)


def _joined(pieces: list[str], numbers: list[int]) -> str:
    return "".join(f"{piece}{number}" for piece, number in zip(pieces, [*numbers, ""], strict=True))


def _require(condition: bool) -> None:
    if not condition:
        raise NoTemplate
