"""`pegproof check`: verifies certificates."""

import argparse
import sys
from typing import Any

from pegproof.certificates import check
from pegproof.cli.common import STATUS, Outcome, add_jobs
from pegproof.errors import PegproofError
from pegproof.progress import terminal_progress

# Of several verdicts, the first in this order is the verdict of the run.
GRAVITY = ("invalid", "refuted", "error", "undecided", "valid")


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
    add_jobs(parser)


def run(options: argparse.Namespace) -> Outcome:
    results = [_check_one(path, options) for path in options.certificates]
    verdict = min((result["verdict"] for result in results), key=GRAVITY.index)
    return Outcome(
        "", results[0] if len(results) == 1 else {"verdict": verdict, "results": results}, STATUS[verdict]
    )


def _check_one(path: str, options: argparse.Namespace) -> dict[str, Any]:
    """Prints as it goes, since the next file may take a while."""
    try:
        with terminal_progress() as progress:
            verdict = check(
                path, jobs=options.jobs, patient=options.patient, checkpoint=options.checkpoint, progress=progress
            )
    except PegproofError as error:
        if error.verdict != "invalid":
            print(f"pegproof: {error}", file=sys.stderr)
        elif not options.json:
            print(error, flush=True)
        return {"verdict": error.verdict, "certificate": path, "error": str(error)}
    if not options.json:
        print(*verdict.statements, f"{path}: {verdict.verdict}", sep="\n", flush=True)
    return {"verdict": verdict.verdict, "certificate": path, "statements": verdict.statements, **verdict.details}
