"""Turns one reading of a line in a dialect into statements of the core, and gives each guard to its statement."""

from dataclasses import dataclass, field

from lark import Token, Tree

from grammar import cases, limits, names, solver_calls
from grammar.cases import CONDITIONS, SEPARATORS, STRONG, Row
from grammar.errors import BadInput
from grammar.source import Line
from grammar.syntax import Node, Statement, column, is_a, kind_of, made, parts_of, unexpected, walk


class TwoReadings(BadInput):
    """The phrases of a line fit together in two ways."""


@dataclass
class _Draft:
    """A statement that may get more notes: guards, an ask or a label. With `rows`, it has no right side."""

    kind: str
    parts: list[Node]
    clause: int  # how many strong separators stand before it
    recurs: bool  # it has a variable
    rows: list[Row] = field(default_factory=list)
    notes: list[Node] = field(default_factory=list)
    led: bool = False  # a guard stands before it
    in_solver: bool = False
    name: str | None = None

    @property
    def guarded(self) -> bool:
        return bool(self.rows) or any(is_a(note, "guard") for note in self.notes)


@dataclass
class _Guards:
    """Guards that follow each other, after `position` statements, with the separators on both sides."""

    first: Node
    position: int
    trees: list[Node]
    before: set[str]
    after: set[str] = field(default_factory=set)


def arranged(line: Line, reading: list[Node]) -> list[Statement]:
    return _Arranger(line, reading).statements()


def spelled_out(line: Line, reading: list[Node]) -> str:
    """The phrases of a reading, each in quotes."""
    return " with ".join([_quoted(line, reading, node) for node in reading if kind_of(node) not in SEPARATORS][:6])


def _quoted(line: Line, reading: list[Node], node: Node) -> str:
    """The user's text from the node up to the next phrase or separator."""
    starts = [column(other) for other in reading if not is_a(other, "comma")]
    end = min((start for start in starts if start > column(node)), default=len(line.text) + 1)
    text = " ".join(line.text[column(node) - 1 : end - 1].partition("#")[0].split()).rstrip(",")
    return f"`{text}`" if len(text) <= 80 else f"`{text[:77]}...`"


def _variables(phrase: Node) -> list[Token]:
    """The names in the arguments of its first side that has any. A claim that calls nothing has its own names."""
    found = next((own for side in parts_of(phrase) if (own := names.in_arguments(side))), [])
    return found or (names.bare(phrase) if is_a(phrase, "claim") and not names.called(phrase) else [])


def _without_braces(nodes: list[Node]) -> list[Node]:
    """Cases may be just a brace around some statements."""
    inner = (_without_braces(parts_of(node)[1:]) if is_a(node, "system") else [node] for node in nodes)
    return [part for parts in inner for part in parts]


def _gives_constant(parts: list[Node]) -> bool:
    return len(parts) == 3 and names.is_bare(parts[0]) and kind_of(parts[1]) in ("EQUALS", "COLON")


class _Arranger:
    def __init__(self, line: Line, reading: list[Node]) -> None:
        self.line, self.reading = line, _without_braces(reading)
        self.variables = {name for node in self.reading for name in _variables(node)}
        self.drafts: list[_Draft] = []
        self.groups: list[_Guards] = []
        self.clause = 0
        self.in_claim = self.in_where = False  # after a claim, and after its `where`

    def statements(self) -> list[Statement]:
        between: set[str] = set()  # the separators since the last phrase
        first_notes: list[Node] = []
        for node in self.reading:
            kind = kind_of(node)
            if kind in SEPARATORS:
                between.add(kind)
                self.clause += kind in STRONG
                continue
            if self._open_group is not None:
                self._open_group.after = between
            elif between & {"COLON", "THEN"}:
                raise unexpected(self.line, node, "a guard before the colon or the `then`")
            if kind in ("LABEL", "ask"):
                (self.drafts[-1].notes if self.drafts else first_notes).append(node)
            elif kind == "branch" and len(parts_of(node)) > 1:
                self._add_branch(node)
            elif kind in ("keyworded", "aside", "branch") or self._is_condition(node):
                self._add_guard(node, between)
            else:
                self._add_statement(node, between)
            between = set()
        if not self.drafts:
            raise self.line.bad("this belongs on the line of its equation", column(self.reading[0]))
        self.drafts[0].notes[:0] = first_notes
        owners = [self._attach(group) for group in self.groups]
        for group, owner in zip(self.groups, owners, strict=True):
            self._require_one_owner(group, owner)
        return [statement for draft in self.drafts for statement in self._finished(draft)]

    @property
    def _open_group(self) -> _Guards | None:
        return self.groups[-1] if self.groups and self.groups[-1].position == len(self.drafts) else None

    def _quoted(self, node: Node) -> str:
        return _quoted(self.line, self.reading, node)

    def _two_readings(self, node: Node, first: str, second: str) -> TwoReadings:
        cause = f"{self._quoted(node)} is ambiguous: it may be {first}, or {second}"
        return TwoReadings(f"{cause}. Give each statement a line of its own", self.line.place(column(node)))

    def _is_condition(self, node: Node) -> bool:
        """With no keyword, a comparison is a guard unless it calls a function or gives a constant its value."""
        if not is_a(node, "chain"):
            return kind_of(node) in CONDITIONS
        if _gives_constant(parts_of(node)) and parts_of(node)[0] not in self.variables:
            return False
        return set(names.called(node)) <= {*self.variables, "mod", "floor", "ceil"}

    def _add_guard(self, node: Node, between: set[str]) -> None:
        group, last = self._open_group, self.drafts[-1] if self.drafts else None
        keyworded, trees = kind_of(node) in ("keyworded", "branch"), cases.notes_in(self.line, [node])
        if not group and last and last.kind == "comparison" and "AND" in between and not keyworded:
            raise self._two_readings(node, "a second claim, after `claim`", "a guard, after `for`")
        if not group and last and last.rows and last.rows[-1].kind == "else" and not between & STRONG:
            if parts_of(node)[0] not in ("if", "otherwise") and not (last.rows[-1].notes and "AND" in between):
                raise self._two_readings(node, "about the last branch, after `if`", "about all branches")
            last.rows[-1].notes.extend(trees)
        elif not group or between & STRONG or (keyworded and between):
            self.groups.append(_Guards(node, len(self.drafts), trees, between))
        else:
            group.trees += trees
            group.after = set()

    def _attach(self, group: _Guards) -> _Draft:
        """To the last statement before it that has a variable, unless it plainly leads the next one."""
        before = next((draft for draft in reversed(self.drafts[: group.position]) if draft.recurs), None)
        after = next((draft for draft in self.drafts[group.position :] if draft.recurs), None)
        opens_clause = group.before & STRONG and not group.after & STRONG
        leads = not before or group.after & {"COLON", "THEN"} or (group.before and before.led) or opens_clause
        owner = after if leads and after else before or self.drafts[max(group.position - 1, 0)]
        if group.after & {"COLON", "THEN"} and group.position < len(self.drafts):
            owner = self.drafts[group.position]
        owner.led = owner.led or any(draft is owner for draft in self.drafts[group.position :])
        owner.notes += group.trees
        return owner

    def _require_one_owner(self, group: _Guards, owner: _Draft) -> None:
        """No neighbor of the owner may be left without a guard, if this one could be meant for it."""
        index = next(i for i, draft in enumerate(self.drafts) if draft is owner)
        following = self.drafts[group.position : group.position + 1]
        if index >= group.position:
            rivals = [draft for draft in self.drafts[index + 1 :] if draft.recurs][:1]
            rivals = [draft for draft in rivals if not is_a(draft.parts[0], "CLAIM")]
        else:
            rivals = [draft for draft in self.drafts[:index] if draft.recurs and draft.clause == owner.clause][-1:]
            rivals = [] if is_a(owner.parts[0], "CLAIM") else rivals
            if is_a(group.first, "keyworded") and group.before and not group.after & STRONG:
                rivals += [draft for draft in following if draft.recurs]
            for draft in following if "AND" in group.after and "comma" not in group.after else ():
                if not draft.guarded and (draft.recurs or _gives_constant(draft.parts)):
                    raise self._two_readings(draft.parts[0], "a part of the guard", "a statement of its own")
        for rival in rivals:
            if not rival.guarded:
                alone, too = self._quoted(owner.parts[0]), self._quoted(rival.parts[0])
                raise self._two_readings(group.first, f"about {alone} alone", f"about {too} too")

    def _add(self, kind: str, parts: list[Node]) -> _Draft:
        recurs = not self.variables.isdisjoint(names.bare(*parts))
        self.drafts.append(_Draft(kind, parts, self.clause, recurs))
        return self.drafts[-1]

    def _add_statement(self, node: Node, between: set[str]) -> None:
        kind, parts = kind_of(node), parts_of(node)
        self.in_where = self.in_claim and (self.in_where or "WITH" in between)
        if kind == "helps":
            self._add("never_helps", parts[:1])
        elif kind == "claim" or (self.in_claim and not self.in_where and "AND" in between and kind == "chain"):
            self._add_claim(node)
        elif self.in_claim and not (self.in_where and _gives_constant(parts)):
            raise self._two_readings(node, "a second claim, after `and`", "a definition")
        elif kind == "named":
            self._add_definition(parts[2:]).name = str(parts[0])
        elif kind == "solver":
            for given in solver_calls.equations(self.line, node):
                draft = self._add_definition(given) if len(given) > 1 else self._add("reference", given)
                draft.in_solver, draft.name = True, None if len(given) > 1 else str(given[0])
        else:
            self._add_definition(solver_calls.sides(node))

    def _add_claim(self, node: Node) -> None:
        parts = [part for part in parts_of(node) if not is_a(part, "COLON")]
        self._require_single_values(parts[is_a(node, "claim") :])
        directions = {str(part)[0] for part in parts if is_a(part, "ORDER")}
        if len(directions) > 1 and any(is_a(part, "BLANK") for part in walk(node)):
            raise unexpected(self.line, node, "a chain of comparisons in one direction")
        self._add("comparison", parts)
        self.in_claim, self.in_where = True, False

    def _add_definition(self, parts: list[Node]) -> _Draft:
        self._require_single_values(parts)
        order = next((part for part in parts if is_a(part, "ORDER")), None)
        if order and (len(parts) > 3 or not names.may_define(parts[0], order)):
            raise self.line.bad(names.not_a_rule(order), column(order))
        rows = cases.rows(self.line, parts[-1])
        draft = self._add("definition", parts[:-1] if rows else parts)
        draft.rows = rows
        return draft

    def _require_single_values(self, parts: list[Node]) -> None:
        """Sides and relations take turns. A list or a modulus belongs in a guard."""
        for part in parts[1::2]:
            if is_a(part, "modulus"):
                raise self.line.bad(names.NO_CONGRUENCE, column(parts_of(part)[-2:][0]))
            if kind_of(part) not in ("EQUALS", "ORDER", "COLON"):
                raise unexpected(self.line, part, "a guard or another statement")

    def _add_branch(self, node: Node) -> None:
        """What follows `else`. The guards since the last equation are those of its first branch."""
        draft, group = self.drafts[-1] if self.drafts else None, self._open_group
        if draft and draft.kind == "definition" and not draft.rows and group and not group.before:
            draft.rows = [Row("if", draft.parts.pop(), self.groups.pop().trees)]
        last = draft.rows[-1] if draft and draft.rows and not self._open_group else None
        if not draft or not last or last.kind not in ("if", "else") or not last.notes:
            raise unexpected(self.line, node, "a branch with `if` before it")
        if len(draft.rows) >= limits.MAX_PERIOD:
            raise self.line.past(f"an equation has more than the limit of {limits.MAX_PERIOD} cases", column(node))
        [row] = cases.rows(self.line, parts_of(node)[1]) or [Row("else", parts_of(node)[1], [])]
        draft.rows.append(row._replace(kind="else"))

    def _finished(self, draft: _Draft) -> list[Statement]:
        """One statement for each row, and for each left side of `a = b = c`. A label goes to the first."""
        found, notes = [], draft.notes
        rows: list[Row | None] = [*draft.rows] or [None]
        for row in rows:
            parts = draft.parts if row is None else [*draft.parts, row.value]
            own = [] if row is None else row.notes
            if row is not None and row.kind == "else" and not own:
                own = [Tree("guard", [made("FOR", "for", row.value), made("OTHERWISE", "otherwise", row.value)])]
            lefts = range(0, len(parts) - 1, 2) if draft.kind == "definition" else ()
            for sides in [[*parts[i : i + 2], parts[-1]] for i in lefts] or [parts]:
                tree = Tree[Token](draft.kind, [*sides, *own, *notes])
                found.append(Statement(self.line, tree, False, row and row.kind, draft.in_solver, draft.name))
                notes = [note for note in notes if not is_a(note, "LABEL")]
        return found
