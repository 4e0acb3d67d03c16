"""Writes what the on-demand search has proved as a certificate of the kind `bound`."""

from collections.abc import Callable, Iterable
from itertools import count
from typing import Any

from checker.bound.interface import MAX_REFUTED_COLORS
from checker.document import MAX_BYTES
from generator.worst_case.bounds import Bounds, Refutation
from generator.worst_case.endgame import EASY, OPEN, glance
from generator.worst_case.exact import cited, symmetries_of
from generator.worst_case.knowledge import Citation
from generator.worst_case.opening import children, pattern_of
from generator.worst_case.positions import Board, Part, Position, Relabelling
from generator.worst_case.solver import Solver

# The search counts colors from 1, and has the 0 for a dead color.
DIGITS = ".0123456789abcdefghijklmnopqrstuvwxyz"
# The JSON that one refutation may take, and about what its items do. The strategy and the smaller refutations
# need far less than the rest.
ROOM = MAX_BYTES * 7 // 8
POSITION_BYTES, SYMMETRY_BYTES, LEAF_BYTES, LINK_BYTES = 48, 27, 19, 50


class TooLong(Exception):
    """No certificate can hold this refutation."""

    def __init__(self, refutation: Refutation) -> None:
        self.refutation = refutation


def certificate_body(bounds: Bounds) -> dict[str, Any]:
    return body_with(
        bounds, [refutation_json(bounds.solver, refutation, ROOM) for refutation in bounds.refutations]
    )


def body_with(bounds: Bounds, refutations: list[dict[str, Any]]) -> dict[str, Any]:
    """The bounds and the strategy beside these refutations, in the first version of the format that takes them."""
    game = bounds.game
    # The wins reach at least to the end of the whole game's landing, and past it none is worse than the formula.
    covered = range(bounds.least, next(colors for colors in count(bounds.least) if colors not in bounds.wins))
    refuted = range(bounds.least, max(refutation.colors for refutation in bounds.refutations) + 1)
    strategy = _Strategy(bounds)
    opening = strategy.opening([bounds.wins[colors][1] for colors in covered])
    return {
        "version": min(version for version, most in MAX_REFUTED_COLORS.items() if refuted[-1] <= most),
        "kind": "bound",
        "game": game.name,
        "pegs": game.pegs,
        "lower": _bound(bounds, list(map(bounds.lower, refuted)), bounds.lower_deficit, bounds.strongest.colors),
        "upper": _bound(bounds, [bounds.wins[colors][0] for colors in covered], bounds.upper_deficit, bounds.least),
        "refutations": refutations,
        "opening": opening,
        "nodes": strategy.nodes.numbered(),
    }


def _bound(bounds: Bounds, table: list[int], deficit: int, first: int) -> dict[str, Any]:
    """The formula, which is proved from `first` colors on, replaces the end of the table where they agree."""
    while (last := bounds.least + len(table) - 1) >= first and table[-1] == -(
        -(last + deficit) // bounds.game.pegs
    ):
        table.pop()
    return {"table": table, "deficit": deficit}


def _colors(colors: Iterable[int]) -> str:
    return "".join(DIGITS[color] for color in colors)


def _answer(board: Board, answer: int) -> str:
    return "{}{}".format(*board.answers[answer])


def citation_json(board: Board, citation: Citation) -> list[str]:
    dropped = (color for color in range(citation.dropped.bit_length()) if citation.dropped >> color & 1)
    return [_colors(board.decode(citation.question)), _answer(board, citation.answer), _colors(dropped)]


def position_json(solver: Solver, position: Position, links: list[list[Any]]) -> dict[str, Any]:
    board, loss = solver.board, solver.known.losses[position]
    leaves = sorted(citation_json(board, citation) for citation in loss.citations if citation.leaf)
    symmetries = list(map(relabelling_json, symmetries_of(board, position) if leaves or links else ()))
    return {"left": loss.left, "symmetries": symmetries, "leaves": leaves, "links": links}


def root_of(board: Board, refutation: Refutation) -> Part:
    return board.spelled_out(board.whole_game(refutation.colors, refutation.additional))


def relabelling_json(relabelling: Relabelling) -> list[str]:
    return ["".join(map(str, relabelling.pegs)), _colors(relabelling.colors)]


class _Listing:
    """Describes each position once, and numbers them so that every link leads to a later one."""

    def __init__(self, board: Board, describe: Callable[[Position], Any]) -> None:
        self._board, self._describe = board, describe
        self._finished: dict[Position, Any] = {}  # each after those that it links to
        self._links: list[tuple[list[Any], int]] = []

    def link(self, part: Part, prefix: Iterable[str] = ()) -> list[Any]:
        """[*prefix, target, pegs, colors]. The target is a position until `numbered` is called."""
        position, relabelling = self._board.link(part)
        if position not in self._finished:
            self._finished[position] = self._describe(position)
        link = [*prefix, position, *relabelling_json(relabelling)]
        self._links.append((link, len(link) - 3))
        return link

    def numbered(self) -> list[Any]:
        numbers = {position: number for number, position in enumerate(reversed(self._finished))}
        for link, place in self._links:
            link[place] = numbers[link[place]]
        return list(reversed(self._finished.values()))


def refutation_json(solver: Solver, refutation: Refutation, room: float) -> dict[str, Any]:
    """Raises TooLong if it takes more than about `room` bytes."""
    board, size = solver.board, 0

    def describe(position: Position) -> dict[str, Any]:
        nonlocal size
        linked = [citation for citation in solver.known.losses[position].citations if not citation.leaf]
        links = [listing.link(cited(board, position, way), citation_json(board, way)) for way in linked]
        row = position_json(solver, position, links)
        size += POSITION_BYTES + SYMMETRY_BYTES * len(row["symmetries"])
        size += LEAF_BYTES * len(row["leaves"]) + LINK_BYTES * len(links)
        if size > room:
            raise TooLong(refutation)
        return row

    listing = _Listing(board, describe)
    listing.link(root_of(board, refutation))
    return {"rules": refutation.rules, "colors": refutation.colors, "positions": listing.numbered()}


class _Strategy:
    """Retraces the wins: a part is played as a glance says, and where that leaves it open, by its own node."""

    def __init__(self, bounds: Bounds) -> None:
        self._bounds, self._board = bounds, bounds.board
        self.nodes = _Listing(bounds.board, self._node)

    def opening(self, whole_games: list[Part]) -> list[dict[str, Any]]:
        board, bounds = self._board, self._bounds
        numbers = {pattern: number for number, pattern in enumerate(reversed(bounds.landings))}
        states = []
        for pattern in numbers:
            landing, parts = bounds.landings[pattern], sorted(children(board, pattern), key=lambda pair: pair[0])
            start, forms = (
                (bounds.least, whole_games) if pattern == bounds.root else (landing.start, [*landing.forms])
            )
            then = {
                _answer(board, answer): [numbers[pattern_of(board, part)], *relabelling_json(board.link(part)[1])]
                for answer, part in parts
                if part.stars
            }
            ends = self._branches([(answer, part) for answer, part in parts if not part.stars], landing.left)
            states.append({"start": start, "table": list(map(self.nodes.link, forms)), "then": then, "ends": ends})
        return states

    def _node(self, position: Position) -> list[Any]:
        win = self._bounds.solver.known.wins[position]
        return self._asking(self._board.opened(position), win.question, win.left)

    def _asking(self, whole: Part, question: int, left: int) -> list[Any]:
        parts = sorted(self._board.parts(whole, question, self._board.even), key=lambda pair: pair[0])
        return [_colors(self._board.decode(question)), self._branches(parts, left - 1)]

    def _branches(self, parts: list[tuple[int, Part]], left: int) -> dict[str, Any]:
        board, branches = self._board, {}
        for answer, part in parts:
            played = board.ready(part, left)
            seen = OPEN if played.stars else glance(board.questions, played.clauses, played.palette, left)
            if seen == OPEN:
                branches[_answer(board, answer)] = self.nodes.link(played)
            elif seen != EASY:
                inline = self._asking(played, seen, left)
                branches[_answer(board, answer)] = inline if inline[1] else inline[0]
        return branches
