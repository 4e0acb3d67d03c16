"""Checks a long certificate of bounds, whose refutations stand in pieces.

Each position has an *origin*, which derives its set from that of an earlier one. So any piece can be checked alone.
"""

from collections.abc import Iterator
from functools import lru_cache
from typing import Any

from checker.bound.check import check_lower_follows, check_upper, verdict_of
from checker.bound.citations import linked_sets
from checker.bound.closing import Claim
from checker.bound.format import BoundProof, Origin, Refutation, position_name
from checker.bound.limits import MAX_ANCESTORS, budget_for
from checker.bound.refutation import Refuter, in_groups
from checker.bound.rules import Array, unpacked
from checker.budget import Budget
from checker.pieces import SUFFIX, Folder
from checker.verdict import Malformed, TooLarge, Verdict, require

BOUNDS = "the bounds"  # the task that checks all but the refutations
KEPT_PIECES = 2048  # of origins
KEPT_BYTES = 1 << 27  # of sets


def piece_name(content: str, refutation: int, piece: int) -> str:
    """The content is "positions" or "origins"."""
    return f"{content}-{refutation}-{piece:05}"


class LongBound:
    """A task is the bounds, or a piece of positions. Together those pieces hold every position."""

    worker_bytes = 1 << 30

    def __init__(self, folder: Folder) -> None:
        self.document = folder.manifest | {"pieces": folder.names}
        self.proof = BoundProof(self.document)
        self.pieces: dict[str, tuple[int, int]] = {}  # [task]: the number of a refutation, and of its piece
        for number, refutation in enumerate(self.proof.refutations):
            for piece in range(-(-refutation.size // refutation.piece_length)):
                for content in "positions", "origins":
                    if piece_name(content, number, piece) not in folder.pieces:
                        raise Malformed(f"the manifest lists no piece {piece_name(content, number, piece)}")
                self.pieces[piece_name("positions", number, piece)] = number, piece
        if len(folder.names) > 2 * len(self.pieces):
            raise Malformed("the manifest lists a piece that belongs to no refutation")
        self.tasks = [BOUNDS, *self.pieces]
        self.refutation = lru_cache(maxsize=1)(lambda number: LongRefutation(folder, self.proof, number))

    def check(self, task: str) -> None:
        if task == BOUNDS:
            check_lower_follows(self.proof)
            check_upper(self.proof, budget_for(self.document, patient=True))
        else:
            number, piece = self.pieces[task]
            self.refutation(number).check(piece)

    def verdict(self, results: dict[str, Any]) -> Verdict:
        return verdict_of(self.proof, self.document)


class LongRefutation:
    """One refutation, with the origins and the sets that were last needed. Its work has no limit."""

    def __init__(self, folder: Folder, proof: BoundProof, number: int) -> None:
        self.folder, self.proof, self.number = folder, proof, number
        self.refutation: Refutation = proof.refutations[number]
        self.refuter = Refuter(proof, self.refutation, Budget())
        self.origins = lru_cache(maxsize=KEPT_PIECES)(self._origins)
        self.sets: dict[int, Array] = {}  # [position]: its secrets, packed and sorted
        self.held = 0

    def check(self, piece: int) -> None:
        self.origins(piece)  # their shape is confirmed even if no position needs them
        for group in in_groups(self.claims(piece)):
            self.refuter.check(*group)

    def claims(self, piece: int) -> Iterator[Claim]:
        """Lemma B7: the positions of a piece, each once its links are confirmed."""
        for index, row in enumerate(self._rows("positions", piece), piece * self.refutation.piece_length):
            where = position_name(self.refutation, index)
            position, needed = self.proof.read_position(row, self.refutation, index), self._left(index)
            require(position.left >= needed, f"{where} must be lost in {needed} questions")
            claim = Claim(unpacked(self._set(index), self.proof.rules.pegs), position, where)
            for linked in linked_sets(claim.secrets, position.links, where, self.refuter.budget):
                linked.require_set(self._set(linked.target))
                require(
                    self._left(linked.target) >= position.left - 1,
                    f"{linked.name} needs position {linked.target} to be lost in {position.left - 1} questions",
                )
            yield claim

    def _rows(self, content: str, piece: int) -> list[Any]:
        name, most = piece_name(content, self.number, piece), self.refutation.piece_length
        length = min(most, self.refutation.size - piece * most)
        rows = self.folder.json(name)
        if not isinstance(rows, list) or len(rows) != length:
            raise Malformed(f"the piece {name}{SUFFIX} must be a list of {length}")
        return rows

    def _origins(self, piece: int) -> dict[int, Origin]:
        """[position]: its origin"""
        rows = dict(enumerate(self._rows("origins", piece), piece * self.refutation.piece_length))
        if rows.pop(0, None) is not None:
            raise Malformed(f"the origins of {self.refutation.name} must begin with null, for the whole game")
        return {index: self.proof.read_origin(row, self.refutation, index) for index, row in rows.items()}

    def _origin(self, index: int) -> Origin:
        return self.origins(index // self.refutation.piece_length)[index]

    def _left(self, index: int) -> int:
        """The questions in which links may take a position for lost."""
        return self.refutation.left if index == 0 else self._origin(index).left

    def _set(self, index: int, descendants: int = 0) -> Array:
        """Position 0 is the whole game, and each other is a cited set of an earlier one, relabelled."""
        if index in self.sets:
            return self.sets[index]
        where = f"the origin of {position_name(self.refutation, index)}"
        if descendants > MAX_ANCESTORS:
            raise TooLarge(f"{where} has a line of more than {MAX_ANCESTORS} descendants")
        if index == 0:
            secrets = self.refuter.whole_game()
        else:
            origin = self._origin(index)
            parent = unpacked(self._set(origin.parent, descendants + 1), self.proof.rules.pegs)
            (linked,) = linked_sets(parent, [origin.citation], where, self.refuter.budget)
            secrets = linked.secrets
        if self.held > KEPT_BYTES:
            self.sets, self.held = {}, 0
        self.sets[index] = secrets
        self.held += secrets.nbytes
        return secrets
