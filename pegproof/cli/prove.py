"""`pegproof prove`: a game's optimum for every number of colors."""

import argparse
from collections import Counter

from pegproof.cli.common import (
    Outcome,
    add_game,
    add_jobs,
    add_long,
    add_max_patterns,
    add_out,
    add_rules,
    kept_lines,
)
from pegproof.findings import Kind
from pegproof.games import explanation, summaries, wording
from pegproof.games.proving import Proof, prove
from pegproof.progress import terminal_progress
from pegproof.render.text import plural

# A larger system has its findings worked out by `show`, one state at a time.
MAX_FINDINGS = 1000
KINDS: dict[Kind, str] = {
    "optimal": "optimal for some n",
    "same": "the same as another",
    "never optimal": "never optimal",
    "distinguishes nothing": "that distinguish nothing",
}


def declare(parser: argparse.ArgumentParser) -> None:
    add_game(parser)
    add_rules(parser)
    add_out(parser, "the certificate", "CERT")
    add_long(parser)
    parser.add_argument("--no-check", action="store_true", help='skip the checker; the verdict is then "unchecked"')
    add_jobs(parser)
    add_max_patterns(parser)


def run(options: argparse.Namespace) -> Outcome:
    with terminal_progress() as progress:
        proof = prove(
            options.game,
            options.pegs,
            objective=options.objective,
            rules=options.rules,
            out=options.out,
            long=options.long,
            check=not options.no_check,
            jobs=options.jobs,
            max_patterns=options.max_patterns,
            progress=progress,
        )
    certificate = proof.certificate
    size = f"The system has {plural(proof.patterns, 'pattern')} and {plural(proof.equations, 'equation')}"
    data = {"verdict": proof.verdict, **summaries.game_data(certificate), "certificate": options.out}
    data |= {"patterns": proof.patterns, "equations": proof.equations}
    if certificate.short:
        data |= {"long": options.long, "resumed": proof.resumed}
    elif proof.equations <= MAX_FINDINGS:
        found = [e for state in range(proof.patterns) for e in explanation.equations(certificate, state)]
        data["findings"] = list(map(summaries.equation_data, found))
        kinds = Counter(e.kind for e in found)
        size += ":\n  " + ", ".join(f"{kinds[kind]} {words}" for kind, words in KINDS.items() if kinds[kind])
    lines = [*wording.result_lines(certificate), "", f"{size}."]
    lines += _long_lines(proof, options) if certificate.short else kept_lines(options.out)
    return Outcome("\n".join([*lines, f"Verdict: {proof.verdict}"]), data)


def _long_lines(proof: Proof, options: argparse.Namespace) -> list[str]:
    lines = [f"This run resumed: it took up {plural(proof.resumed, 'piece')} of an earlier one."] * bool(
        proof.resumed
    )
    if proof.verdict == "proved":
        lines.append("The checker has accepted the long certificate, and so both bounds.")
    if options.long is None:
        return [*lines, "The long certificate was not kept: give --long DIR for that.", *kept_lines(options.out)]
    lines.append(f"Wrote the long certificate {options.long}")
    return lines if options.out is None else [*lines, *kept_lines(options.out)]
