"""Gives the rows of a right side with cases, and the guards that some phrases of a dialect state."""

from itertools import pairwise
from typing import NamedTuple

from lark import Tree

from grammar.source import Line
from grammar.syntax import Node, RowKind, column, is_a, kind_of, made, parts_of, unexpected, walk

STRONG = {"STOP", "BREAK"}
SEPARATORS = {*STRONG, "comma", "GAP", "BLANK", "COLUMN", "AND", "WITH", "THEN", "COLON"}
CONDITIONS = {"chain", "either", "parity", "divides", "domain"}


class Row(NamedTuple):
    kind: RowKind
    value: Node
    notes: list[Node]  # guards, an ask or a label


def rows(line: Line, right: Node, kind: RowKind = "cases") -> list[Row]:
    """There are none if the right side has no cases."""
    parts = parts_of(right)
    match kind_of(right):
        case "conditional":
            return [Row("if", parts[-1], notes_in(line, parts[1:-2]))]
        case "least" if parts[0] == "min":
            return rows(line, parts[1], "min")
        case "offset" if parts[1] == "+":
            return [row._replace(value=Tree("sum", [*parts[:2], row.value])) for row in rows(line, parts[2])]
        case "least" | "offset":
            raise line.bad("cases are the whole right side, or follow `+ \\min`", column(right))
        case "cases" if is_a(parts[1], "cases"):
            return rows(line, parts[1], kind)
        case "cases" if parts[0] in ("(", "["):
            raise unexpected(line, right, "braces around cases")
        case "cases":
            ends = [0, *(i for i, part in enumerate(parts) if kind_of(part) in STRONG), len(parts)]
            pieces = [parts[start + 1 : stop] for start, stop in pairwise(ends)]
            return [Row(kind, piece[0], notes_in(line, piece[1:])) for piece in pieces if piece]
    return []


def notes_in(line: Line, phrases: list[Node]) -> list[Node]:
    """A guard for each condition among the phrases. A label or an ask stays, and there may be no statement."""
    found: list[Node] = []
    for phrase in phrases:
        kind, parts = kind_of(phrase), parts_of(phrase)
        before = line.character(column(phrase) - 1) if kind == "aside" else " "
        if before.isalnum() or before == ")":
            cause = "a condition in brackets is ambiguous here: it may be a guard, or a factor that is 0 or 1"
            raise line.bad(f"{cause}. Write `for` before a guard, and cases for a factor", column(phrase))
        if kind in ("aside", "keyworded"):
            found += notes_in(line, parts[1:])
        elif kind in (*CONDITIONS, "NAME") or (kind == "branch" and len(parts) == 1):
            if any(is_a(part, "BLANK") for part in walk(phrase)):
                raise unexpected(line, phrase, "a condition with no wide space between two factors")
            found.append(Tree("guard", [made("FOR", "for", phrase), parts[0] if kind == "branch" else phrase]))
        elif kind in ("LABEL", "ask"):
            found.append(phrase)
        elif kind not in SEPARATORS:
            raise unexpected(line, phrase, "a condition")
    return found
