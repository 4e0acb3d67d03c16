"""Puts a report together: its head, the notice of what was checked, its sections, its style and its script."""

import base64
import hashlib
import json
from collections.abc import Sequence
from dataclasses import dataclass
from importlib.resources import files
from string import Template
from typing import Any

from pegproof.render.html.listing import Listing
from pegproof.render.html.markup import Html, join, tag
from pegproof.version import __version__

_CLAIM_STYLES = {"proved": "holds", "refuted": "fails", "undecided": "open"}


@dataclass(frozen=True)
class Section:
    """The section on a strategy has the data of its `walk`."""

    anchor: str
    title: str
    parts: Sequence[Html]
    walk: dict[str, Any] | None = None


@dataclass(frozen=True)
class Content:
    """`listing` is None for a page with no list of states."""

    title: str
    summary: str
    sections: Sequence[Section]
    listing: Listing | None


def asset(name: str) -> str:
    return files(__package__).joinpath(name).read_text(encoding="utf-8")


def _policy_hash(text: str) -> str:
    return "sha256-" + base64.b64encode(hashlib.sha256(text.encode()).digest()).decode()


def explorer(listing: Listing, hint: str) -> Html:
    """The search box, and the places that the script fills."""
    return Html(Template(asset("explorer.html")).substitute(noun=join([listing.noun]), hint=join([hint])))


def theorem_block(parts: Sequence[Html], checked: bool, proved: str = "Proved.") -> Html:
    """`proved` says what a check has shown."""
    return tag("div", tag("p", tag("strong", proved if checked else "As stated.")), *parts, class_="theorem")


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


def _script_data(data: dict[str, Any]) -> Html:
    """JSON for a script element, which only `</` can end and only `<!--` can keep from ending."""
    text = json.dumps(data, separators=(",", ":"), ensure_ascii=False)
    return Html(text.replace("</", "<\\/").replace("<!", "\\u003c!"))


def document(content: Content, file_name: str, command: str, digest: str, checked: bool) -> str:
    """`command` checks the certificate."""
    scripts, data = ["report.js"], {}
    if content.listing is not None:
        scripts.append("states.js")
        data["listing"] = content.listing.data()
    for walk in filter(None, (section.walk for section in content.sections)):
        scripts += ["game.js", "walk.js"]
        data["strategy"] = walk
    style, script = asset("report.css"), "\n".join(map(asset, scripts))
    sections = (tag("section", tag("h2", s.title), *s.parts, id=s.anchor) for s in content.sections)
    return Template(asset("page.html")).substitute(
        title=join([content.title]),
        summary=join([content.summary]),
        file=join([file_name]),
        digest=digest,
        checked="checked" if checked else "not checked",
        command=join([command]),
        contents=join(tag("li", tag("a", s.title, href=f"#{s.anchor}")) for s in content.sections),
        sections=join(sections, "\n"),
        version=__version__,
        data=_script_data(data),
        style=style,
        script=script,
        style_hash=_policy_hash(style),
        script_hash=_policy_hash(script),
    )
