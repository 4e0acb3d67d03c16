"""What the commands share: their outcome, and the arguments that several of them take."""

import argparse
import math
from dataclasses import dataclass
from typing import Any

from grammar.games import GAMES, OBJECTIVES
from pegproof.arguments import DEFAULT_MAX_PATTERNS, WAYS_TO_PLAY
from pegproof.files import STANDARD_OUTPUT

STATUS = {"proved": 0, "valid": 0, "unchecked": 0, "refuted": 1, "invalid": 1, "error": 2, "undecided": 3}
# Of several verdicts, the first in this order is the verdict of the run.
GRAVITY = ("invalid", "refuted", "error", "undecided", "valid", "proved")


@dataclass(frozen=True)
class Outcome:
    """A result as text and as JSON, of which the command line prints one, and its exit status."""

    text: str
    data: Any
    status: int = 0


def of_several(results: list[dict[str, Any]]) -> Outcome:
    """For a command that has printed its text file by file. The JSON of a single file stands alone."""
    verdict = min((result["verdict"] for result in results), key=GRAVITY.index)
    return Outcome(
        "", results[0] if len(results) == 1 else {"verdict": verdict, "results": results}, STATUS[verdict]
    )


def kept_lines(out: str | None) -> list[str]:
    """What became of a new certificate."""
    if out is None:
        return ["No certificate was kept: give --out FILE for that."]
    return [] if out == STANDARD_OUTPUT else [f"Wrote {out}"]


def written_name(out: str) -> str:
    return "standard output" if out == STANDARD_OUTPUT else out


def checked_sentence(verdict: str) -> str:
    """The last line of a command that takes --check."""
    if verdict == "unchecked":
        return "This is what the certificate states, and it was not checked. `pegproof check` tests its proof."
    return f"The proof was checked. Verdict: {verdict}"


def checked_fields(verdict: str) -> dict[str, Any]:
    return {"checked": False} if verdict == "unchecked" else {"checked": True, "verdict": verdict}


def whole_number(text: str) -> int:
    if len(text) > 100:
        raise argparse.ArgumentTypeError("a number may have at most 100 digits")
    try:
        return int(text)
    except ValueError:
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number") from None


def seconds(text: str) -> float:
    try:
        number = float(text)
    except ValueError:
        number = math.nan
    if not 0 < number < math.inf:
        raise argparse.ArgumentTypeError(f"{text!r} is not a positive number of seconds")
    return number


def add_board(parser: argparse.ArgumentParser, pegs: str = "the number of pegs") -> None:
    parser.add_argument("game", type=str.lower, choices=GAMES, help=", or ".join(g.title for g in GAMES.values()))
    parser.add_argument("--pegs", type=whole_number, required=True, metavar="P", help=pegs)


def add_game(parser: argparse.ArgumentParser) -> None:
    add_board(parser)
    parser.add_argument(
        "--objective",
        choices=OBJECTIVES,
        default="expected",
        help="minimize the expected number of questions (the default), or the worst case",
    )


def add_rules(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--rules",
        choices=WAYS_TO_PLAY,
        default="standard",
        help="allow every question (the default), or only one that could still be the secret",
    )


def add_jobs(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--jobs", type=whole_number, metavar="J", help="threads to use (default: one for each core)"
    )


def add_max_patterns(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--max-patterns",
        type=whole_number,
        default=DEFAULT_MAX_PATTERNS,
        metavar="K",
        help=f"stop with status 3 past K patterns, or K star-free sets (default: {DEFAULT_MAX_PATTERNS})",
    )


def add_certificate(parser: argparse.ArgumentParser, or_file: bool = False) -> None:
    what = "a certificate's file, or a name from `pegproof list`" + ", or a .rec file" * or_file
    parser.add_argument("certificate", metavar="CERT", help=what)


def add_check(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--check", action="store_true", help="check the proof first, and stop if it is invalid")


def add_out(parser: argparse.ArgumentParser, what: str, metavar: str = "FILE", required: bool = False) -> None:
    how = f"write {what} here; - is standard output, and a name that ends in .gz is gzipped"
    parser.add_argument("--out", required=required, metavar=metavar, help=how)


def add_long(parser: argparse.ArgumentParser) -> None:
    how = "write the whole proof into this folder, as a long certificate; a run that is stopped resumes"
    parser.add_argument("--long", metavar="DIR", help=how)
