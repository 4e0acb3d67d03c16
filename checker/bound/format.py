"""Reads a certificate of bounds into values. The long lists are read an item at a time, when it is needed."""

from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any, NamedTuple

from checker.bound.limits import (
    MAX_BRANCHES,
    MAX_CITATIONS,
    MAX_NESTING,
    MAX_NUMBER,
    MAX_PEGS,
    MAX_PIECE_LENGTH,
    MAX_POSITIONS,
    MAX_REFUTED_COLORS,
    MAX_SYMMETRIES,
)
from checker.bound.rules import DOT, STAR, SYMBOLS, Relabelling, Rules
from checker.document import choice, fields, integer, items
from checker.rules import GAMES, answer_number
from checker.verdict import Malformed, TooLarge

COLORS = SYMBOLS[:STAR]
STATE_FIELDS = ("start", "table", "then", "ends")
ANSWERS = {
    f"{black}{white}": answer_number(black, white) for black in range(MAX_PEGS + 1) for white in range(MAX_PEGS + 1)
}


@dataclass(frozen=True)
class Bound:
    """A function of n >= start: the table, and then the formula."""

    start: int
    table: tuple[int, ...]
    deficit: int
    pegs: int

    @property
    def end(self) -> int:
        return self.start + len(self.table)

    def formula(self, n: int) -> int:
        """ceil((n + deficit)/pegs)"""
        return (n + self.deficit + self.pegs - 1) // self.pegs

    def __call__(self, n: int) -> int:
        return self.table[n - self.start] if self.start <= n < self.end else self.formula(n)


@dataclass(frozen=True)
class Link:
    target: int
    relabelling: Relabelling


class Citation(NamedTuple):
    """The secrets that give `answer` to `ask` and hold no color of `drop`. A leaf has no link."""

    ask: bytes
    answer: int
    drop: bytes
    link: Link | None


@dataclass(frozen=True)
class Origin:
    """A position's set is what the citation makes of the set of `parent`. Links may take it for lost in `left`."""

    left: int
    parent: int
    citation: Citation


@dataclass(frozen=True)
class LostPosition:
    left: int
    symmetries: tuple[Relabelling, ...]
    leaves: tuple[Citation, ...]
    links: tuple[Citation, ...]


@dataclass(frozen=True)
class Refutation:
    """The claim that the game with this many colors is lost in `left` questions."""

    name: str
    additional: bool
    colors: int
    left: int
    size: int  # the number of its positions
    piece_length: int  # how many of them a piece holds
    positions: list[Any]  # unread, and none if they stand in pieces


def position_name(refutation: Refutation, index: int) -> str:
    return f"{refutation.name}, position {index}"


@dataclass(frozen=True)
class Node:
    """A question, and what follows each answer. An answer that has no branch is left to the default."""

    ask: bytes
    branches: "dict[int, Node | Link]"

    @cached_property
    def size(self) -> int:
        """It counts itself, and its branches at every depth."""
        return 1 + sum(branch.size if isinstance(branch, Node) else 1 for branch in self.branches.values())


@dataclass(frozen=True)
class State:
    start: int
    table: tuple[Link, ...]
    then: dict[int, Link]
    ends: dict[int, Node | Link]

    @property
    def end(self) -> int:
        return self.start + len(self.table)


class BoundProof:
    """Reading confirms shapes and ranges, and no step of the proof."""

    def __init__(self, document: dict[str, Any]) -> None:
        names = ("format", "version", "kind", "game", "pegs", "lower", "upper", "refutations", "opening", "nodes")
        self.is_long = "pieces" in document
        values = fields(document, "the certificate", *names, *["pieces"] * self.is_long)
        game, pegs, lower, upper, refutations, opening, nodes = values[3 : len(names)]
        self._most_colors = MAX_REFUTED_COLORS[document["version"]]
        self.rules = Rules(choice(game, "game", GAMES), _limited(pegs, "pegs", 1, MAX_PEGS))
        self._questions: dict[str, bytes] = {}  # those that were read before
        self.lower = self._bound(lower, "lower")
        self.upper = self._bound(upper, "upper")
        self.refutations = [
            self._refutation(value, f"refutation {index}")
            for index, value in enumerate(items(refutations, "refutations", 0, MAX_NUMBER))
        ]
        self._states = items(opening, "opening", 1)
        self._nodes = items(nodes, "nodes")
        self.state_count = len(self._states)
        self.node_count = len(self._nodes)

    def _bound(self, value: Any, where: str) -> Bound:
        table, deficit = fields(value, where, "table", "deficit")
        entries = items(table, f"{where}.table", 0, MAX_NUMBER)
        return Bound(
            self.rules.least_colors,
            tuple(_limited(entry, f"an entry of {where}.table", 1, MAX_NUMBER) for entry in entries),
            _limited(deficit, f"{where}.deficit", -MAX_NUMBER, MAX_NUMBER),
            self.rules.pegs,
        )

    def _refutation(self, value: Any, where: str) -> Refutation:
        if self.is_long:
            names = ("rules", "colors", "left", "positions", "piece_length")
            rules, colors, left, size, piece_length = fields(value, where, *names)
            piece_length = _limited(piece_length, f"the piece_length of {where}", 1, MAX_PIECE_LENGTH)
            positions = []
        else:
            rules, colors, positions = fields(value, where, "rules", "colors", "positions")
            root = items(positions, f"the positions of {where}", 1)[0]
            left = _position_fields(root, f"{where}, position 0")[0]
            size = piece_length = len(positions)
        return Refutation(
            where,
            choice(rules, f"the rules of {where}", ("additional", "standard")) == "additional",
            _limited(colors, f"the colors of {where}", self.rules.least_colors, self._most_colors),
            _limited(left, f"the questions left in {where}", 1, MAX_NUMBER),
            _limited(size, f"the positions of {where}", 1, MAX_POSITIONS),
            piece_length,
            positions,
        )

    def position(self, refutation: Refutation, index: int) -> LostPosition:
        return self.read_position(refutation.positions[index], refutation, index)

    def read_position(self, row: Any, refutation: Refutation, index: int) -> LostPosition:
        where = position_name(refutation, index)
        left, symmetries, leaves, links = _position_fields(row, where)
        return LostPosition(
            left,
            tuple(self._symmetry(value, f"a symmetry of {where}") for value in symmetries),
            tuple(self._leaf(value, f"a leaf of {where}") for value in leaves),
            tuple(self._cited_link(value, f"a link of {where}", refutation.size) for value in links),
        )

    def read_origin(self, row: Any, refutation: Refutation, index: int) -> Origin:
        """It is written as a link that leads back to the parent, which must be an earlier position."""
        where = f"the origin of {position_name(refutation, index)}"
        left, link = _row(row, where, 2)
        citation = self._cited_link(link, where, index)
        assert citation.link is not None
        return Origin(
            _limited(left, f"the questions left in {where}", 1, MAX_NUMBER), citation.link.target, citation
        )

    def _symmetry(self, value: Any, where: str) -> Relabelling:
        pegs, colors = _row(value, where, 2)
        return self._relabelling(pegs, colors, where)

    def _leaf(self, value: Any, where: str, link: Link | None = None) -> Citation:
        ask, answer, drop = _row(value, where, 3)
        return Citation(self._question(ask, where), self._answer(answer, where), _colors(drop, where), link)

    def _cited_link(self, value: Any, where: str, targets: int) -> Citation:
        row = _row(value, where, 6)
        return self._leaf(row[:3], where, self._link(row[3:], where, targets))

    def start_of(self, index: int) -> int:
        """The start of a state, without reading the rest of it."""
        start = fields(self._states[index], f"state {index}", *STATE_FIELDS)[0]
        return _limited(start, f"the start of state {index}", 1, MAX_NUMBER)

    def state(self, index: int) -> State:
        where = f"state {index}"
        _, table, then, ends = fields(self._states[index], where, *STATE_FIELDS)
        entries = items(table, f"the table of {where}", 0, MAX_NUMBER)
        links = self._by_answer(then, where)
        return State(
            self.start_of(index),
            tuple(self._link(entry, f"an entry of {where}", self.node_count) for entry in entries),
            {answer: self._link(link, f"a link of {where}", self.state_count) for answer, link in links.items()},
            self._branches(ends, where, 0),
        )

    def question_of(self, index: int) -> bytes:
        """The question of a node, without reading the rest of it."""
        return self._question(_row(self._nodes[index], f"node {index}", 2)[0], f"node {index}")

    def node(self, index: int) -> Node:
        return self._node(self._nodes[index], f"node {index}", 0)

    def _node(self, value: Any, where: str, depth: int) -> Node:
        if depth > MAX_NESTING:
            raise TooLarge(f"{where} nests more than {MAX_NESTING} inline nodes")
        ask, branches = _row(value, where, 2)
        return Node(self._question(ask, where), self._branches(branches, where, depth))

    def _branches(self, value: Any, where: str, depth: int) -> dict[int, Node | Link]:
        branches: dict[int, Node | Link] = {}
        count = 0
        for answer, item in self._by_answer(value, where).items():
            branch = branches[answer] = self._branch(item, where, depth)
            count += branch.size if isinstance(branch, Node) else 1
            if count > MAX_BRANCHES:
                raise TooLarge(f"{where} has more than {MAX_BRANCHES:,} branches")
        return branches

    def _branch(self, value: Any, where: str, depth: int) -> Node | Link:
        if isinstance(value, str):
            return self._node([value, {}], where, depth + 1)
        if isinstance(value, list) and len(value) == 2:
            return self._node(value, where, depth + 1)
        return self._link(value, f"a link of {where}", self.node_count)

    def _link(self, value: Any, where: str, targets: int) -> Link:
        target, pegs, colors = _row(value, where, 3)
        return Link(
            integer(target, f"the target of {where}", 0, targets - 1), self._relabelling(pegs, colors, where)
        )

    def _relabelling(self, pegs: Any, colors: Any, where: str) -> Relabelling:
        order = _symbols(pegs, self.rules.pegs)
        if order is None or sorted(order) != list(range(self.rules.pegs)):
            raise Malformed(f"{where} must list each peg once")
        return Relabelling(order, _colors(colors, where))

    def _question(self, value: Any, where: str) -> bytes:
        if isinstance(value, str) and value in self._questions:
            return self._questions[value]
        ask = _symbols(value, self.rules.pegs)
        if ask is None or len(ask) != self.rules.pegs or set(ask) == {DOT}:
            raise Malformed(f"{where} must ask {self.rules.pegs} colors or dots, and not only dots")
        if not self.rules.is_legal(ask, DOT):
            raise Malformed(f"{where} repeats a color in a question of the AB game")
        self._questions[value] = ask
        return ask

    def _answer(self, value: Any, where: str) -> int:
        if not isinstance(value, str) or value not in ANSWERS or ANSWERS[value] == self.rules.win:
            raise Malformed(f"{where} must give an answer as two digits, and not the win")
        return ANSWERS[value]

    def _by_answer(self, value: Any, where: str) -> dict[int, Any]:
        if not isinstance(value, dict):
            raise Malformed(f"the branches of {where} must be an object")
        return {self._answer(answer, where): item for answer, item in value.items()}


def _position_fields(value: Any, where: str) -> tuple[int, list[Any], list[Any], list[Any]]:
    left, symmetries, leaves, links = fields(value, where, "left", "symmetries", "leaves", "links")
    return (
        _limited(left, f"the questions left in {where}", 1, MAX_NUMBER),
        items(symmetries, f"the symmetries of {where}", 0, MAX_SYMMETRIES),
        items(leaves, f"the leaves of {where}", 0, MAX_CITATIONS),
        items(links, f"the links of {where}", 0, MAX_CITATIONS),
    )


def _limited(value: Any, where: str, least: int, limit: int) -> int:
    number = integer(value, where, least)
    if number > limit:
        raise TooLarge(f"{where} must be at most {limit}")
    return number


def _row(value: Any, where: str, length: int) -> list[Any]:
    if not isinstance(value, list) or len(value) != length:
        raise Malformed(f"{where} must be a list of {length}")
    return value


def _colors(value: Any, where: str) -> bytes:
    colors = _symbols(value, len(COLORS))
    if colors is None or DOT in colors or len(set(colors)) < len(colors):
        raise Malformed(f"{where} must list colors as a string of 0-9 and a-z, and none twice")
    return colors


def _symbols(value: Any, longest: int) -> bytes | None:
    """The colors and dots of a string, or None if it is anything else or too long."""
    if not isinstance(value, str) or len(value) > longest:
        return None
    return _decoded(value)


@lru_cache(maxsize=1 << 16)
def _decoded(text: str) -> bytes | None:
    if not set(text) <= set(COLORS + "."):
        return None
    return bytes(map(SYMBOLS.index, text))
