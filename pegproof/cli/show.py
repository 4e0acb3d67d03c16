"""`pegproof show`: a certificate, its strategy, a state or an equation, in words; or a `.rec` file in the core."""

import argparse

from pegproof import tabulating
from pegproof.certificates import load, verdict_on
from pegproof.cli.common import STATUS, Outcome, add_certificate, add_check, checked_fields, checked_sentence
from pegproof.errors import InputError, public_errors
from pegproof.kinds import Certificate, kind_of
from pegproof.progress import terminal_progress
from pegproof.render.text import Summary
from pegproof.systems import evaluating
from pegproof.tables import text as table_text


def declare(parser: argparse.ArgumentParser) -> None:
    add_certificate(parser, or_file=True)
    parser.add_argument("--state", metavar="I", help="a state's number, or the name of a function")
    parser.add_argument(
        "--equation", metavar="LABEL", help="an equation's label such as MM.2.3.10, or its number in the state"
    )
    parser.add_argument(
        "--strategy", action="store_true", help="print the strategy as a table, or one --state of it"
    )
    parser.add_argument(
        "--all", action="store_true", help="list every equation of a large state, or every move of a large strategy"
    )
    add_check(parser)


def run(options: argparse.Namespace) -> Outcome:
    if evaluating.is_recurrence(options.certificate):
        if (
            options.check
            or options.all
            or options.strategy
            or options.state is not None
            or options.equation is not None
        ):
            raise InputError("a .rec file is shown whole, and has no proof to check: `pegproof solve` makes one")
        text = evaluating.core_text(options.certificate)
        return Outcome(text.removesuffix("\n"), {"reading": text})
    certificate = load(options.certificate)
    if options.strategy and options.equation is not None:
        raise InputError("a strategy's table has no equations: leave out --strategy or --equation")
    if options.all and not options.strategy and (options.state is None or options.equation is not None):
        raise InputError("--all goes with --state alone, or with --strategy")
    with terminal_progress() as progress:
        verdict = verdict_on(certificate, options.check, progress)
    with public_errors(options.certificate):
        lines, data = (_strategy if options.strategy else _summary)(certificate, options)
    return Outcome(
        "\n".join([*lines, "", checked_sentence(verdict)]), data | checked_fields(verdict), STATUS[verdict]
    )


def _summary(certificate: Certificate, options: argparse.Namespace) -> Summary:
    return kind_of(certificate).summary(certificate, options.state, options.equation, options.all, options.check)


def _strategy(certificate: Certificate, options: argparse.Namespace) -> Summary:
    everything = options.all or options.json or options.state is not None
    table = tabulating.readable(certificate, everything, tabulating.WHOLE_IN_TEXT)
    lines, data = table_text.summary(table, options.state)
    return [certificate.heading, "", *lines], data
