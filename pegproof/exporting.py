"""Writes a certificate as a LaTeX document, its proof obligations as SMT-LIB 2, or its data for Coq."""

import os
from dataclasses import dataclass

from checker.verdict import Progress
from pegproof import certificates
from pegproof.arguments import as_int, require_choice
from pegproof.errors import InputError, public_errors
from pegproof.files import PathLike, require_folder, require_writable, write_folder, write_text
from pegproof.kinds import kind_of
from pegproof.progress import silent

FILE_FORMATS = ("smt2", "latex")
FOLDER_FORMATS = ("coq",)
FORMATS = (*FILE_FORMATS, *FOLDER_FORMATS)


@dataclass(frozen=True)
class Export:
    """`obligations` counts an SMT-LIB file's `check-sat`s. `left_out` names what did not fit the format.

    `verdict` is the checker's, if it ran.
    """

    out: str
    format: str
    obligations: int | None
    left_out: tuple[str, ...]
    verdict: str = "unchecked"


def export(
    certificate_path: certificates.Source,
    format: str,
    out: PathLike,
    *,
    state: int | str | None = None,
    check: bool = False,
    progress: Progress = silent,
) -> Export:
    """Writes `out` as "smt2" or "latex", or fills the folder `out` for "coq".

    `state` picks one state of a game, or one function of a system.
    With `check` the checker runs first, and nothing is written unless every step holds.

    >>> pegproof.export("mm2", "latex", "mm2.tex").verdict
    'unchecked'
    """
    require_choice(format, "the format", FORMATS)
    if state is not None and not isinstance(state, str) and type(as_int(state)) is not int:
        raise InputError(f"the state must be a number or the name of a function, not {state!r}")
    if format in FILE_FORMATS:
        require_writable(out, certificates.file_of(certificate_path))
    elif state is None:
        require_folder(out)
    else:
        raise InputError(f"the {format} format takes the whole certificate, and no single state")
    certificate = certificates.load(certificate_path)
    verdict = certificates.verdict_on(certificate, check, progress)
    with public_errors(certificates.name_of(certificate)):
        if format in FOLDER_FORMATS:
            write_folder(out, kind_of(certificate).export_files(certificate, format))
            return Export(os.fspath(out), format, None, (), verdict)
        written = kind_of(certificate).export(certificate, format, None if state is None else str(state))
    write_text(out, (f"{line}\n" for line in written.lines(checked=check)))
    return Export(os.fspath(out), format, written.obligations, written.left_out, verdict)
