"""The sections of the report on a strategy for one size of game."""

from pegproof.render.html import typeset
from pegproof.render.html.markup import table, tag
from pegproof.render.html.page import Content, Section, theorem_block
from pegproof.render.text import plural
from pegproof.strategies import summaries
from pegproof.strategies.certificate import StrategyCertificate


def content(certificate: StrategyCertificate, checked: bool) -> Content:
    theorem = theorem_block(typeset.statement(summaries.theorem(certificate), ("n",)), checked)
    lengths = table(summaries.ABOUT_LENGTHS, summaries.LENGTH_HEADS, summaries.length_rows(certificate))
    sections = [
        Section("theorem", "Theorem", [theorem]),
        Section("lengths", "Lengths of the games", [tag("p", f"{summaries.ABOUT_LENGTHS}."), lengths]),
    ]
    summary = (
        f"A tree of {plural(len(certificate.nodes), 'node')} that finds {plural(certificate.secrets, 'secret')}."
    )
    return Content(certificate.heading, summary, sections, listing=None)
