"""Describes the set of each position of a refutation by its live colors and the answers that led to it.

Coq derives a set from this *claim* alone, so a batch of positions needs only the claims of the others.
"""

from collections.abc import Iterator
from dataclasses import dataclass

from checker.bound.interface import DOT, BoundProof, Citation, LongBound, LostPosition, Refutation, piece_name
from checker.document import items
from checker.verdict import require


@dataclass(frozen=True)
class Claim:
    """The secrets over the first `colors` colors that give each question of `history` its answer."""

    colors: int
    history: tuple[tuple[bytes, int], ...]

    def after(self, citation: Citation) -> "Claim":
        """The link lists the colors that stay live. A question of dead colors alone says nothing."""
        assert citation.link is not None
        relabelling = citation.link.relabelling
        new_color = {old: new for new, old in enumerate(relabelling.colors)}
        history = [
            (bytes(new_color.get(ask[peg], DOT) for peg in relabelling.pegs), answer)
            for ask, answer in (*self.history, (citation.ask, citation.answer))
        ]
        return Claim(len(new_color), tuple((ask, answer) for ask, answer in history if set(ask) != {DOT}))


def positions_in_file(proof: BoundProof, refutation: Refutation) -> Iterator[tuple[Claim, LostPosition]]:
    """The first link to a position gives its claim."""
    claims = {0: Claim(refutation.colors, ())}
    for index in range(refutation.size):
        where = f"{refutation.name}, position {index}"
        require(index in claims, f"{where} is the target of no link")
        claim, position = claims.pop(index), proof.position(refutation, index)
        for citation in position.links:
            assert citation.link is not None
            require(citation.link.target > index, f"{where} must link to later positions only")
            if citation.link.target not in claims:
                claims[citation.link.target] = claim.after(citation)
        yield claim, position


def positions_in_pieces(long: LongBound, number: int) -> Iterator[tuple[Claim, LostPosition]]:
    """The origin of a position gives its claim."""
    proof, refutation = long.proof, long.proof.refutations[number]
    folder = long.refutation(number).folder
    claims = [Claim(refutation.colors, ())]
    for piece, first in enumerate(range(0, refutation.size, refutation.piece_length)):
        length = min(refutation.piece_length, refutation.size - first)
        names = piece_name("positions", number, piece), piece_name("origins", number, piece)
        positions, origins = (items(folder.json(name), f"the piece {name}", length, length) for name in names)
        for index, (position_row, origin_row) in enumerate(zip(positions, origins, strict=True), first):
            if index > 0:
                origin = proof.read_origin(origin_row, refutation, index)
                claims.append(claims[origin.parent].after(origin.citation))
            yield claims[index], proof.read_position(position_row, refutation, index)
