"""Writes the data on which the checkers of `proofs/coq/bounds/` run. Coq trusts none of it."""

from collections.abc import Iterator

from checker.bound.interface import BoundProof, LongBound, opening_states
from checker.pieces import Folder
from pegproof.bounds.certificate import BoundCertificate
from pegproof.bounds.coq.claims import positions_in_file, positions_in_pieces
from pegproof.bounds.coq.refutations import refutation_files
from pegproof.bounds.coq.strategy import strategy_file
from pegproof.errors import InputError


def coq_files(certificate: BoundCertificate) -> Iterator[tuple[str, str]]:
    """The name and the text of each file. All are made before the first is given, so a refusal writes nothing."""
    proof = BoundProof(certificate.document)
    long = None
    if proof.is_long:
        if certificate.origin is None:
            raise InputError("a long certificate must be exported from its folder")
        long = LongBound(Folder(certificate.origin.name))
    files = dict([strategy_file(proof, opening_states(certificate.document))])
    for number, refutation in enumerate(proof.refutations):
        positions = positions_in_file(proof, refutation) if long is None else positions_in_pieces(long, number)
        files.update(refutation_files(proof, refutation, positions))
    return iter(files.items())
