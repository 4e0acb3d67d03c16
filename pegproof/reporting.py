"""Writes a certificate as one HTML page that needs no network."""

import os
import shlex
from dataclasses import dataclass, replace
from pathlib import Path

from checker.verdict import Progress
from pegproof import certificates, shipped, tabulating
from pegproof.errors import public_errors
from pegproof.files import PathLike, require_writable, write_text
from pegproof.kinds import Origin, kind_of
from pegproof.progress import silent


@dataclass(frozen=True)
class Report:
    """A page of `size` bytes that lists `states` states or functions. `sha256` is the certificate's.

    `verdict` is the checker's, if it ran.
    """

    path: Path
    size: int
    states: int
    sha256: str
    verdict: str = "unchecked"


def report(
    certificate_path: certificates.Source, out: PathLike, *, check: bool = False, progress: Progress = silent
) -> Report:
    """Writes the page of a certificate. The same file and name give the same bytes.

    With `check` the checker runs first, and nothing is written unless every step holds.

    >>> pegproof.report("mm2", "mm2.html", check=True).verdict
    'valid'
    """
    from pegproof.render.html import page
    from pegproof.tables import page as table_page

    require_writable(out, certificates.file_of(certificate_path))
    certificate = certificates.load(certificate_path)
    verdict = certificates.verdict_on(certificate, check, progress)
    with public_errors(certificates.name_of(certificate)):
        content = kind_of(certificate).page(certificate, check)
    states = 0 if content.listing is None else len(content.listing.states)
    if kind_of(certificate).has_strategy:
        whole = tabulating.strategy(certificate)
        shown = tabulating.readable(certificate, False, tabulating.WHOLE_IN_PRINT)
        theorem, *others = content.sections
        content = replace(content, sections=[theorem, table_page.section(whole, shown), *others])
        states = states or len(whole.states)
    source = certificate.source()
    name = os.path.basename(source.name.rstrip("/"))
    text = page.document(content, name, _check_command(source), source.sha256, checked=check)
    write_text(out, [text])
    return Report(Path(out), len(text.encode()), states, source.sha256, verdict)


def _check_command(source: Origin) -> str:
    """It has the path as it was given. No file's name may pass for an option, or for a shipped certificate."""
    ambiguous = source.name.startswith("-") or (source.name in shipped.names() and not source.shipped)
    return f"pegproof check {shlex.quote('./' * ambiguous + source.name)}"
