"""Puts a report together: its head, the notice of what was checked, its sections, its style and its script."""

import base64
import hashlib
import shlex
from collections.abc import Sequence
from dataclasses import dataclass
from importlib.resources import files
from string import Template

from pegproof.render.html.listing import Listing
from pegproof.render.html.markup import Html, join, tag
from pegproof.version import __version__

_CLAIM_STYLES = {"proved": "holds", "refuted": "fails", "undecided": "open"}


@dataclass(frozen=True)
class Section:
    anchor: str
    title: str
    parts: Sequence[Html]


@dataclass(frozen=True)
class Content:
    title: str
    summary: str
    sections: Sequence[Section]
    listing: Listing


def _asset(name: str) -> str:
    return files(__package__).joinpath(name).read_text(encoding="utf-8")


def _policy_hash(text: str) -> str:
    return "sha256-" + base64.b64encode(hashlib.sha256(text.encode()).digest()).decode()


def explorer(listing: Listing, hint: str) -> Html:
    """The search box, and the places that the script fills."""
    return Html(Template(_asset("explorer.html")).substitute(noun=join([listing.noun]), hint=join([hint])))


def theorem_block(parts: Sequence[Html], checked: bool) -> Html:
    return tag("div", tag("p", tag("strong", "Proved." if checked else "As stated.")), *parts, class_="theorem")


def equation_item(anchor: str, label: str, kind: str, equation: Html, *details: str) -> Html:
    """One equation and its finding, for the list of all equations."""
    style = "equation optimal" if kind == "optimal" else "equation"
    return _item(anchor, label, kind, style, tag("p", equation), *details)


def claim_item(number: int, verdict: str, words: str, claim: Html) -> Html:
    """`verdict` is "proved", "refuted" or "undecided". `words` may say so only if the checker has run."""
    style = f"equation {_CLAIM_STYLES[verdict]}"
    return _item(f"claim-{number}", f"Claim {number}", words.capitalize(), style, tag("p", claim))


def _item(anchor: str, label: str, kind: str, style: str, *content: str) -> Html:
    head = tag("div", tag("a", label, href=f"#{anchor}"), " ", tag("span", kind, class_="kind"), class_="label")
    return tag("li", head, tag("div", *content), id=anchor, class_=style)


def document(content: Content, file_name: str, digest: str, checked: bool) -> str:
    style, script = _asset("report.css"), _asset("report.js")
    argument = f"./{file_name}" if file_name.startswith("-") else file_name
    sections = (tag("section", tag("h2", s.title), *s.parts, id=s.anchor) for s in content.sections)
    return Template(_asset("page.html")).substitute(
        title=join([content.title]),
        summary=join([content.summary]),
        file=join([file_name]),
        digest=digest,
        checked="checked" if checked else "not checked",
        command=join([f"pegproof check {shlex.quote(argument)}"]),
        contents=join(tag("li", tag("a", s.title, href=f"#{s.anchor}")) for s in content.sections),
        sections=join(sections, "\n"),
        version=__version__,
        data=content.listing.script_data(),
        style=style,
        script=script,
        style_hash=_policy_hash(style),
        script_hash=_policy_hash(script),
    )
