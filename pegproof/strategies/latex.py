"""Writes a strategy for one size of game as LaTeX: its theorem, and how many questions the secrets take."""

from pegproof.render import tex
from pegproof.strategies import summaries
from pegproof.strategies.certificate import StrategyCertificate


def document(certificate: StrategyCertificate) -> tex.Document:
    rows = summaries.length_rows(certificate)
    body = tex.theorem(tex.statement(summaries.theorem(certificate)))
    body += tex.table("lengths", summaries.ABOUT_LENGTHS, summaries.LENGTH_HEADS, rows)
    return tex.document(tex.prose(certificate.heading), body, [])
