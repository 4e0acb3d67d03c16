"""`pegproof check`: verifies certificates."""

import argparse
import sys
from typing import Any

from pegproof.certificates import check_and_hash
from pegproof.cli.common import Outcome, add_jobs, of_several
from pegproof.errors import PegproofError
from pegproof.progress import terminal_progress


def declare(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "certificates", nargs="+", metavar="CERT", help="files, folders, or names from `pegproof list`"
    )
    parser.add_argument(
        "--patient", action="store_true", help="allow a small file as much time and memory as the largest"
    )
    parser.add_argument(
        "--checkpoint", metavar="DIR", help="keep the progress on a long certificate here, and resume from it"
    )
    parser.add_argument(
        "--against", metavar="FILE.rec", help="end with status 1 unless it states exactly this file"
    )
    add_jobs(parser)


def run(options: argparse.Namespace) -> Outcome:
    return of_several([_check_one(path, options) for path in options.certificates])


def _check_one(path: str, options: argparse.Namespace) -> dict[str, Any]:
    """Prints as it goes, since the next file may take a while."""
    try:
        with terminal_progress() as progress:
            verdict, sha256 = check_and_hash(
                path, options.jobs, options.patient, options.checkpoint, options.against, progress
            )
    except PegproofError as error:
        if error.verdict != "invalid":
            print(f"pegproof: {error}", file=sys.stderr)
        elif not options.json:
            print(error, flush=True)
        return {"verdict": error.verdict, "certificate": path, "error": str(error)}
    if not options.json:
        about = [] if options.against is None else [f"It states exactly the statements of {options.against}."]
        print(*verdict.statements, *about, f"{path}: {verdict.verdict}", sep="\n", flush=True)
    found = {"verdict": verdict.verdict, "certificate": path, "sha256": sha256, "statements": verdict.statements}
    return found | verdict.details
