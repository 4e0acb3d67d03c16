"""The command line: parses arguments, runs one command, prints its outcome and sets the exit status."""

import argparse
import atexit
import gc
import io
import json
import os
import signal
import sys
import textwrap
import threading
import traceback
from collections.abc import Sequence
from importlib import import_module
from types import FrameType
from typing import NamedTuple, NoReturn

from pegproof.cli.common import Outcome
from pegproof.cli.failures import failure
from pegproof.files import STANDARD_OUTPUT
from pegproof.progress import announcing
from pegproof.version import __version__


class Command(NamedTuple):
    summary: str
    example: str


# Each has a module of its name in this package.
COMMANDS = {
    "list": Command("list the certificates that come with pegproof", ""),
    "prove": Command(
        "derive a game's optimum for every number of colors, and check the proof", "ab --pegs 2 --out ab2.json"
    ),
    "bound": Command(
        "bound a game's worst case for every number of colors, with up to four pegs", "mm --pegs 2 --out bound.json"
    ),
    "generate": Command("write a game's system of recurrences", "mm --pegs 2 --out mm2.rec"),
    "solve": Command("solve the recurrences of a .rec file, and decide its claims", "mm2.rec --out solved.json"),
    "check": Command("verify certificates", "mm2 ab2-worst"),
    "eval": Command(
        "give a value of a certificate or a .rec file, or a table, and check nothing", "mm3 1..20 --csv"
    ),
    "show": Command(
        "explain a certificate or a part of one, or say how a .rec file is read", "mm2 --state 3 --check"
    ),
    "report": Command("write a certificate as one HTML page", "mm2 --out mm2.html"),
    "export": Command("write a certificate for another program", "mm2 --format latex --out mm2.tex"),
    "play": Command("play a certificate's strategy", "mm3 10 --secret 3,1,4"),
    "optimum": Command("search for the optimum of one game of a fixed size", "mm --pegs 3 --colors 4"),
}
STATUSES = """exit status:
  0 proved or valid, 1 refuted or invalid, 2 bad input, 3 undecided or past a limit, 4 internal error"""


class _UsageError(Exception):
    pass


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise _UsageError(f"{self.prog}: {message} (see {self.prog} --help)")


def _help(summary: str, example: str) -> dict[str, str]:
    return {
        "description": textwrap.fill(f"{summary[0].upper()}{summary[1:]}.", 80),
        "epilog": f"example:\n  {example.strip()}\n\n{STATUSES}",
    }


def _parse(arguments: Sequence[str]) -> argparse.Namespace:
    style = {"allow_abbrev": False, "formatter_class": argparse.RawDescriptionHelpFormatter}
    about = _help(
        "machine-checked formulas for optimal play in Mastermind and the AB game", "pegproof eval mm3 100"
    )
    parser = _Parser(prog="pegproof", **about, **style)  # type: ignore[arg-type]
    parser.add_argument("--version", action="version", version=f"pegproof {__version__}")
    parser.add_argument("--json", action="store_true", help="print the result as JSON")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    chosen = next((argument for argument in arguments if argument != "--json"), None)
    for name, (summary, example) in COMMANDS.items():
        about = _help(summary, f"pegproof {name} {example}")
        command = commands.add_parser(name, help=summary, **about, **style)  # type: ignore[arg-type]
        # Only the chosen command is imported, so that each pays for its own libraries alone.
        if name == chosen:
            module = import_module(f"pegproof.cli.{name}")
            module.declare(command)
            command.add_argument(
                "--json", action="store_true", default=argparse.SUPPRESS, help="print the result as JSON"
            )
            command.set_defaults(run=module.run)
    return parser.parse_args(arguments)


def _run(arguments: Sequence[str]) -> int:
    options = argparse.Namespace(json="--json" in arguments)
    try:
        options = _parse(arguments)
        with announcing():
            outcome = options.run(options)
    except _UsageError as error:
        print(error, file=sys.stderr)
        outcome = Outcome("", {"verdict": "error", "error": str(error)}, 2)
    except OSError:
        raise
    except Exception as error:
        outcome = failure(error)
    # Where standard output holds the file, the outcome goes beside it.
    stream = sys.stderr if getattr(options, "out", None) == STANDARD_OUTPUT else sys.stdout
    if options.json and outcome.data is not None:
        print(json.dumps(outcome.data), file=stream)
    elif outcome.text:
        print(outcome.text, file=stream)
    sys.stdout.flush()
    return int(outcome.status)


def _stop(number: int, frame: FrameType | None) -> None:
    """Unwinds the stack, so that drafts and child processes are removed."""
    # While Numba compiles, the handler may run inside a callback from LLVM, where an exception is lost.
    if any("llvmlite" in caller.f_code.co_filename for caller, _ in traceback.walk_stack(frame)):
        retry = threading.Timer(0.02, os.kill, (os.getpid(), number))
        retry.daemon = True
        retry.start()
    else:
        raise KeyboardInterrupt if number == signal.SIGINT else SystemExit(128 + number)


def _prepare_streams() -> None:
    """A stream that is closed swallows its text, and a character that one cannot encode is escaped."""
    sys.stdout = sys.stdout or open(os.devnull, "w")  # noqa: SIM115
    sys.stderr = sys.stderr or open(os.devnull, "w")  # noqa: SIM115
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")


def main(arguments: Sequence[str] | None = None) -> int:
    # Nearly all objects live to the end. Collections would cost a short run a quarter of its time.
    gc.set_threshold(100_000)
    atexit.register(gc.freeze)
    for number in signal.SIGINT, signal.SIGTERM, signal.SIGHUP:
        if signal.getsignal(number) != signal.SIG_IGN:
            signal.signal(number, _stop)
    _prepare_streams()
    try:
        return _run(sys.argv[1:] if arguments is None else arguments)
    except KeyboardInterrupt:
        print("pegproof: interrupted", file=sys.stderr)
        return 128 + signal.SIGINT
    except OSError as error:
        # Python flushes standard output once more as it exits, and would report the same error again.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if isinstance(error, BrokenPipeError):
            return 128 + signal.SIGPIPE
        print(f"pegproof: cannot write the output: {error.strerror or error}", file=sys.stderr)
        return 2
    except Exception as error:
        return failure(error).status
