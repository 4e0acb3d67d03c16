"""`python -m checker FILE...`: the checker alone, with the verdicts and exit statuses of `pegproof check`."""

import argparse
import os
import signal
import sys

import checker
from checker.verdict import Invalid, Malformed, TooLarge

VALID, FALSE, BAD_INPUT, UNDECIDED, INTERNAL_ERROR = range(5)
STATUS = {"valid": VALID, "refuted": FALSE, "undecided": UNDECIDED}
# Of several statuses, the first in this order is that of the run.
GRAVITY = (INTERNAL_ERROR, FALSE, BAD_INPUT, UNDECIDED, VALID)


def outcome(path: str, patient: bool, checkpoint: str | None = None) -> tuple[int, list[str]]:
    """The status of one file, and the lines to print."""
    try:
        verdict = checker.check(path, os.cpu_count() or 1, patient=patient, checkpoint=checkpoint)
    except Invalid as error:
        return FALSE, [f"{path}: invalid: {error}"]
    except Malformed as error:
        return BAD_INPUT, [f"{path}: not a certificate: {error}"]
    except OSError as error:
        return BAD_INPUT, [f"{error.filename or path}: {error.strerror or error}"]
    except TooLarge as error:
        return UNDECIDED, [f"{path}: past a limit: {error}"]
    except MemoryError:
        return UNDECIDED, [f"{path}: out of memory"]
    except Exception as error:
        return INTERNAL_ERROR, [f"{path}: internal error: {error!r}"]
    return STATUS[verdict.verdict], [*verdict.statements, f"{path}: {verdict.verdict}"]


def main(arguments: list[str]) -> int:
    parser = argparse.ArgumentParser("python -m checker", description="Verifies certificates of pegproof.")
    parser.add_argument("files", nargs="+", metavar="FILE")
    parser.add_argument("--patient", action="store_true", help="give a small file the limits of the largest")
    parser.add_argument("--checkpoint", metavar="DIR", help="keep the progress of a long check here, and resume")
    options = parser.parse_args(arguments)
    statuses = []
    for path in options.files:
        status, lines = outcome(path, options.patient, options.checkpoint)
        print(*lines, sep="\n", flush=True)
        statuses.append(status)
    return min(statuses, key=GRAVITY.index)


if __name__ == "__main__":
    # A checkpoint may be cut short anywhere, so Ctrl-C or a closed pipe may end it on the spot, as SIGTERM does.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    if hasattr(signal, "SIGPIPE"):
        signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    sys.stdout.reconfigure(errors="backslashreplace")  # type: ignore[union-attr]
    sys.exit(main(sys.argv[1:]))
