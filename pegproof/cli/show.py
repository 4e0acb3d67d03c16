"""`pegproof show`: a certificate, one of its states, or one equation, in words; or a `.rec` file in the core."""

import argparse

from pegproof.certificates import load, verdict_on
from pegproof.cli.common import STATUS, Outcome, add_certificate, add_check, checked_fields, checked_sentence
from pegproof.errors import InputError, public_errors
from pegproof.kinds import kind_of
from pegproof.progress import terminal_progress
from pegproof.systems import evaluating


def declare(parser: argparse.ArgumentParser) -> None:
    add_certificate(parser, or_file=True)
    parser.add_argument("--state", metavar="I", help="a state's number, or the name of a function")
    parser.add_argument(
        "--equation", metavar="LABEL", help="an equation's label such as MM.2.3.10, or its number in the state"
    )
    parser.add_argument("--all", action="store_true", help="list every equation of a large state")
    add_check(parser)


def run(options: argparse.Namespace) -> Outcome:
    if evaluating.is_recurrence(options.certificate):
        if options.check or options.all or options.state is not None or options.equation is not None:
            raise InputError("a .rec file is shown whole, and has no proof to check: `pegproof solve` makes one")
        text = evaluating.core_text(options.certificate)
        return Outcome(text.removesuffix("\n"), {"reading": text})
    certificate = load(options.certificate)
    if options.all and (options.state is None or options.equation is not None):
        raise InputError("--all goes with --state alone")
    with terminal_progress() as progress:
        verdict = verdict_on(certificate, options.check, progress)
    with public_errors(options.certificate):
        lines, data = kind_of(certificate).summary(
            certificate, options.state, options.equation, options.all, options.check
        )
    return Outcome(
        "\n".join([*lines, "", checked_sentence(verdict)]), data | checked_fields(verdict), STATUS[verdict]
    )
