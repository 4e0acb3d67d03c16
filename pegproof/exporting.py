"""Writes a certificate as a LaTeX document, its proof obligations as SMT-LIB 2, or its data for Coq."""

import os
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

from checker.verdict import Progress
from pegproof import certificates, tabulating
from pegproof.arguments import as_int, require_choice
from pegproof.errors import InputError, public_errors
from pegproof.files import PathLike, require_folder, require_writable, write_folder, write_text
from pegproof.kinds import Certificate, kind_of
from pegproof.progress import silent
from pegproof.render import tex
from pegproof.render.written import Stamp

FILE_FORMATS = ("smt2", "latex")
FOLDER_FORMATS = ("coq",)
FORMATS = (*FILE_FORMATS, *FOLDER_FORMATS)
# About ten pages. A paper gets more only on request.
MOST_MOVES_IN_FRAGMENT = 400


@dataclass(frozen=True)
class Export:
    """`obligations` counts an SMT-LIB file's `check-sat`s. `left_out` names what did not fit the format.

    `verdict` is the checker's, if it ran. `sha256` is the certificate's.
    """

    out: str
    format: str
    obligations: int | None
    left_out: tuple[str, ...]
    verdict: str = "unchecked"
    sha256: str = ""


def export(
    certificate_path: certificates.Source,
    format: str,
    out: PathLike,
    *,
    state: int | str | None = None,
    fragment: bool = False,
    whole_strategy: bool = False,
    check: bool = False,
    progress: Progress = silent,
) -> Export:
    """Writes `out` as "smt2" or "latex", or fills the folder `out` for "coq".

    `state` picks one state of a game, or one function of a system. A `fragment` of LaTeX has no preamble, for
    a paper to `\\input`. With `whole_strategy` the LaTeX has every move, and not only those for large n.
    With `check` the checker runs first, and nothing is written unless every step holds.

    >>> pegproof.export("mm2", "latex", "mm2.tex").verdict
    'unchecked'
    """
    require_choice(format, "the format", FORMATS)
    if state is not None and not isinstance(state, str) and type(as_int(state)) is not int:
        raise InputError(f"the state must be a number or the name of a function, not {state!r}")
    if format != "latex" and (fragment or whole_strategy):
        raise InputError(f"only the latex format has {'a fragment' if fragment else 'a table of the strategy'}")
    if format in FILE_FORMATS:
        require_writable(out, certificates.file_of(certificate_path))
    elif state is None:
        require_folder(out)
    else:
        raise InputError(f"the {format} format takes the whole certificate, and no single state")
    certificate = certificates.load(certificate_path)
    kind = kind_of(certificate)
    if whole_strategy and not kind.has_strategy:
        raise kind.lacks(certificate, "strategy")
    verdict, sha256 = certificates.verdict_on(certificate, check, progress), certificate.sha256
    with public_errors(certificates.name_of(certificate)):
        if format in FOLDER_FORMATS:
            write_folder(out, _stamped(kind.export_files(certificate, format), sha256))
            return Export(os.fspath(out), format, None, (), verdict, sha256)
        written = kind.export(certificate, format, None if state is None else str(state))
        if isinstance(written, tex.Document):
            written = replace(written, fragment=fragment)
            if kind.has_strategy:
                written = _with_strategy(written, certificate, whole_strategy)
    write_text(out, (f"{line}\n" for line in written.lines(Stamp(_label_of(certificate), sha256, check))))
    return Export(os.fspath(out), format, written.obligations, written.left_out, verdict, sha256)


def _with_strategy(document: tex.Document, certificate: Certificate, whole: bool) -> tex.Document:
    from pegproof.tables import latex

    table = tabulating.readable(certificate, whole, tabulating.WHOLE_IN_PRINT)
    if document.fragment and not whole and len(table.moves) > MOST_MOVES_IN_FRAGMENT:
        return replace(document, left_out=(*document.left_out, "the strategy, which the option --all adds"))
    rest = () if table.whole else ("the strategy's moves for few colors, which the option --all adds",)
    return replace(document, body=[*document.body, *latex.section(table)], left_out=(*document.left_out, *rest))


def _label_of(certificate: Certificate) -> str:
    """The name of its file, as a part of a LaTeX label."""
    name = os.path.basename(certificate.source().name.rstrip("/")).removesuffix(".gz").removesuffix(".json")
    return "-".join(re.findall(r"[A-Za-z0-9]+", name))[:60] or "certificate"


def _stamped(files: Iterable[tuple[str, str]], sha256: str) -> Iterator[tuple[str, str]]:
    for name, text in files:
        yield name, f"(* From the certificate with SHA-256 {sha256}. *)\n{text}" if name.endswith(".v") else text
