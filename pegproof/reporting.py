"""Writes a certificate as one HTML page that needs no network."""

import os
from dataclasses import dataclass
from pathlib import Path

from checker.verdict import Progress
from pegproof import certificates
from pegproof.errors import public_errors
from pegproof.files import PathLike, require_writable, write_text
from pegproof.kinds import kind_of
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

    require_writable(out, certificates.file_of(certificate_path))
    certificate = certificates.load(certificate_path)
    verdict = certificates.verdict_on(certificate, check, progress)
    with public_errors(certificates.name_of(certificate)):
        content = kind_of(certificate).page(certificate, check)
    source = certificate.source()
    text = page.document(content, os.path.basename(source.name), source.sha256, checked=check)
    write_text(out, [text])
    return Report(Path(out), len(text.encode()), len(content.listing.states), source.sha256, verdict)
