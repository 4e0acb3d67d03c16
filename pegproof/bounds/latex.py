"""Writes a certificate of bounds as LaTeX: the theorem, the small values, and the refuted games."""

from pegproof.bounds import wording
from pegproof.bounds.certificate import BoundCertificate
from pegproof.render import tex


def document(certificate: BoundCertificate) -> tex.Document:
    body = [
        *tex.theorem(tex.statement(wording.theorem(certificate))),
        *_values(certificate),
        *_refuted(certificate),
    ]
    return tex.document(tex.prose(wording.heading(certificate)), body, [])


def _values(certificate: BoundCertificate) -> list[str]:
    """They reach one period past the tables."""
    rows = []
    for n in range(certificate.start, certificate.tables_end + certificate.game.pegs):
        lower, upper = certificate.lower(n), certificate.upper(n)
        rows.append([f"${n}$", f"${lower}$" if lower == upper else f"${lower}$ to ${upper}$"])
    return tex.table("values", "The least number of questions in the worst case", ["$n$", "$W(n)$"], rows)


def _refuted(certificate: BoundCertificate) -> list[str]:
    table = tex.table(
        "refutations", "The refutations", wording.REFUTATION_HEADS, wording.refutation_rows(certificate)
    )
    return [tex.section("The lower bound"), tex.prose(wording.about_refutations(certificate)), *table]
