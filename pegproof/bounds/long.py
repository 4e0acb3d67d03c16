"""Writes what the search has proved as a long certificate, with only one piece of a refutation in memory."""

import hashlib
import json
from collections import deque
from collections.abc import Iterator
from itertools import islice
from typing import Any, NamedTuple

from checker.bound.interface import piece_name
from checker.verdict import Progress
from generator.worst_case.bounds import Bounds, Refutation
from generator.worst_case.exact import cited
from generator.worst_case.knowledge import Citation
from generator.worst_case.positions import Position
from generator.worst_case.solver import Solver
from pegproof.bounds.writer import body_with, citation_json, position_json, relabelling_json, root_of
from pegproof.drafts import Draft

PIECE_LENGTH = 250  # positions


class _Waiting(NamedTuple):
    """A position that has its number. It is derived again in its turn, as the sets of all would fill the memory."""

    parent: Position
    citation: Citation | None  # None for the whole game
    origin: list[Any] | None


class _Reached(NamedTuple):
    position: Position
    origin: list[Any] | None
    links: list[list[Any]]


def write_long(bounds: Bounds, draft: Draft, progress: Progress) -> tuple[dict[str, Any], list[str]]:
    """Writes the pieces. Gives the body of the manifest, and their names."""
    refutations, names = [], []
    for number, refutation in enumerate(bounds.refutations):
        size = 0
        for piece, reached in enumerate(_in_pieces(_reach(bounds.solver, refutation))):
            origins, positions = piece_name("origins", number, piece), piece_name("positions", number, piece)
            note = _fingerprint(bounds.solver, reached)
            if draft.note(origins) != note:
                draft.write_json(origins, [one.origin for one in reached], note)
            if draft.note(positions) != note:
                rows = [position_json(bounds.solver, one.position, one.links) for one in reached]
                draft.write_json(positions, rows, note)
            names += [origins, positions]
            size += len(reached)
            progress(f"writing {refutation.colors} colors in {refutation.left} questions; positions", size, 0)
        game = {"rules": refutation.rules, "colors": refutation.colors, "left": refutation.left}
        refutations.append(game | {"positions": size, "piece_length": PIECE_LENGTH})
    return body_with(bounds, refutations), names


def _reach(solver: Solver, refutation: Refutation) -> Iterator[_Reached]:
    """The positions of a refutation, numbered in the order in which links first reach them."""
    board, losses = solver.board, solver.known.losses
    root = board.position(root_of(board, refutation))
    numbers = {root.name: 0}
    waiting = deque([_Waiting(root, None, None)])
    while waiting:
        index = len(numbers) - len(waiting)
        parent, way, origin = waiting.popleft()
        position = parent if way is None else board.position(cited(board, parent, way))
        links = []
        for citation in losses[position].citations:
            if citation.leaf:
                continue
            target, relabelling = board.link(cited(board, position, citation))
            hint, renaming, key = citation_json(board, citation), relabelling_json(relabelling), target.name
            if key not in numbers:
                numbers[key] = len(numbers)
                waiting.append(_Waiting(position, citation, [losses[target].left, [*hint, index, *renaming]]))
            links.append([*hint, numbers[key], *renaming])
        yield _Reached(position, origin, links)


def _in_pieces(positions: Iterator[_Reached]) -> Iterator[list[_Reached]]:
    while piece := list(islice(positions, PIECE_LENGTH)):
        yield piece


def _fingerprint(solver: Solver, piece: list[_Reached]) -> str:
    """All that a piece is made from. One from an earlier run is kept only if that is the same."""
    digest = hashlib.sha256()
    for position, origin, links in piece:
        loss = solver.known.losses[position]
        digest.update(position.name + json.dumps([loss.left, origin, links]).encode() + loss.table)
    return digest.hexdigest()
