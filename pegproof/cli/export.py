"""`pegproof export`: a certificate as LaTeX, its proof obligations as SMT-LIB 2, or its data for Coq."""

import argparse

from pegproof.cli.common import (
    STATUS,
    Outcome,
    add_certificate,
    add_check,
    add_out,
    checked_fields,
    checked_sentence,
    written_name,
)
from pegproof.exporting import FORMATS, export
from pegproof.progress import terminal_progress
from pegproof.render.text import MAX_LISTED, plural


def declare(parser: argparse.ArgumentParser) -> None:
    add_certificate(parser)
    parser.add_argument(
        "--format",
        choices=FORMATS,
        required=True,
        help="obligations for an SMT solver, a document for pdflatex, or a folder of data for Coq",
    )
    add_out(parser, "the export", required=True)
    add_check(parser)
    parser.add_argument("--fragment", action="store_true", help="LaTeX with no preamble, for a paper to \\input")
    parser.add_argument("--all", action="store_true", help="LaTeX with the whole strategy, not only for large n")
    parser.add_argument(
        "--state", metavar="I", help="only this state, or this function of a system (smt2 needs it for three pegs)"
    )


def run(options: argparse.Namespace) -> Outcome:
    with terminal_progress() as progress:
        done = export(
            options.certificate,
            options.format,
            options.out,
            state=options.state,
            fragment=options.fragment,
            whole_strategy=options.all,
            check=options.check,
            progress=progress,
        )
    size = "" if done.obligations is None else f": {plural(done.obligations, 'obligation')}, each to be found unsat"
    lines = [f"Wrote {written_name(done.out)}{size}", *(f"Left out: {part}" for part in done.left_out[:MAX_LISTED])]
    if len(done.left_out) > MAX_LISTED:
        lines.append(f"Left out: {len(done.left_out) - MAX_LISTED:,} more, which the file lists")
    lines += [f"The certificate's SHA-256 is {done.sha256}", checked_sentence(done.verdict)]
    data = {"out": done.out, "format": done.format, "obligations": done.obligations, "left_out": done.left_out}
    return Outcome(
        "\n".join(lines), data | {"sha256": done.sha256} | checked_fields(done.verdict), STATUS[done.verdict]
    )
