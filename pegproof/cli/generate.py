"""`pegproof generate`: a game's system of recurrences."""

import argparse
import json
import sys
from collections.abc import Iterator
from contextlib import nullcontext
from dataclasses import asdict

from pegproof.cli.common import Outcome, add_game, add_jobs, add_max_patterns, add_out, add_rules, whole_number
from pegproof.cli.failures import failure
from pegproof.files import STANDARD_OUTPUT, require_writable, write_text
from pegproof.games.generating import FORMATS, count, generate
from pegproof.progress import silent, terminal_progress
from pegproof.render.text import plural


def declare(parser: argparse.ArgumentParser) -> None:
    add_game(parser)
    add_rules(parser)
    parser.add_argument("--count", action="store_true", help="give only the numbers of patterns and equations")
    parser.add_argument("--state", type=whole_number, metavar="I", help="only state I and all that it depends on")
    parser.add_argument(
        "--format", choices=FORMATS, default="rec", help="the .rec language, or the paper's listing"
    )
    add_out(parser, "the system")
    add_jobs(parser)
    add_max_patterns(parser)


def run(options: argparse.Namespace) -> Outcome:
    if options.out == STANDARD_OUTPUT:  # which is the default here
        options.out = None
    require_writable(options.out)
    shared = {
        "rules": options.rules,
        "state": options.state,
        "jobs": options.jobs,
        "max_patterns": options.max_patterns,
    }
    if options.count:
        with terminal_progress() as progress:
            size = count(options.game, options.pegs, progress=progress, **shared)
        text = f"{plural(size.patterns, 'pattern')}, {plural(size.equations, 'equation')}"
        if options.out:
            write_text(options.out, [json.dumps(asdict(size)) if options.json else text, "\n"])
        return Outcome(text, asdict(size))
    # A progress line would garble a system that goes to the same terminal.
    with nullcontext(silent) if not options.out and sys.stdout.isatty() else terminal_progress() as progress:
        pieces = generate(
            options.game,
            options.pegs,
            objective=options.objective,
            format=options.format,
            progress=progress,
            **shared,
        )
        if options.out:
            write_text(options.out, pieces)
            return Outcome(f"Wrote {options.out}", {"out": options.out})
        if options.json:
            return _print_json(pieces)
        sys.stdout.writelines(pieces)
    return Outcome("", None)


def _print_json(pieces: Iterator[str]) -> Outcome:
    """One object, however the run ends: the fields of a failure follow the text that came before it."""
    failed = Outcome("", {})
    sys.stdout.write('{"text": "')
    try:
        sys.stdout.writelines(json.dumps(piece)[1:-1] for piece in pieces)
    except OSError:
        raise
    except Exception as error:
        failed = failure(error)
    finally:
        fields = "".join(f", {json.dumps(name)}: {json.dumps(value)}" for name, value in failed.data.items())
        sys.stdout.write(f'"{fields}}}\n')
    return Outcome("", None, failed.status)
