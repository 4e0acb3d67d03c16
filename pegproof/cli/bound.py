"""`pegproof bound`: bounds on a game's worst case for every number of colors."""

import argparse
from dataclasses import asdict

from pegproof.bounds import summaries, wording
from pegproof.bounds.finding import DEFAULT_DEPTH, DEFAULT_EFFORT, Bound, bound
from pegproof.cli.common import (
    STATUS,
    Outcome,
    add_board,
    add_jobs,
    add_long,
    add_out,
    kept_lines,
    seconds,
    whole_number,
)
from pegproof.progress import terminal_progress

ENDINGS = {
    "met": "The search ended when the bounds met.",
    "effort": "The search ended when its effort was spent: --depth and --effort allow it more.",
    "timeout": "The search ended when the time ran out.",
    "cluster": "The search ended when the cluster failed: {}",
}


def declare(parser: argparse.ArgumentParser) -> None:
    add_board(parser, "the number of pegs, up to 4")
    add_out(parser, "the certificate", "CERT")
    add_long(parser)
    parser.add_argument("--timeout", type=seconds, metavar="S", help="stop the search after S seconds")
    depth = f"refute games of up to K questions (default: {DEFAULT_DEPTH})"
    parser.add_argument("--depth", type=whole_number, default=DEFAULT_DEPTH, metavar="K", help=depth)
    effort = f"give up a better strategy after E sets of secrets (default: {DEFAULT_EFFORT})"
    parser.add_argument("--effort", type=whole_number, default=DEFAULT_EFFORT, metavar="E", help=effort)
    scheduler = "spread refutations over the Dask cluster at tcp://HOST:PORT, which must be on a trusted network"
    parser.add_argument("--scheduler", metavar="ADDRESS", help=scheduler)
    parser.add_argument(
        "--checkpoint", metavar="DIR", help="keep what is settled here, and go on from what it holds"
    )
    parser.add_argument("--no-check", action="store_true", help='skip the checker; the verdict is then "unchecked"')
    add_jobs(parser)


def run(options: argparse.Namespace) -> Outcome:
    with terminal_progress() as progress:
        found = bound(
            options.game,
            options.pegs,
            out=options.out,
            long=options.long,
            timeout=options.timeout,
            depth=options.depth,
            effort=options.effort,
            scheduler=options.scheduler,
            checkpoint=options.checkpoint,
            check=not options.no_check,
            jobs=options.jobs,
            progress=progress,
        )
    certificate = found.certificate
    data = {"verdict": found.verdict, **summaries.bound_data(certificate), "certificate": options.out}
    lines = [*wording.theorem_lines(certificate), "", wording.size_sentence(certificate)]
    lines += [ENDINGS[found.ended].format(found.failure), *_written(found, options), f"Verdict: {found.verdict}"]
    data |= {"long": options.long, "resumed": found.resumed}
    data |= {"ended": found.ended, "sets": found.sets, "failure": found.failure}
    data["uncertified"] = list(map(asdict, found.uncertified))
    return Outcome("\n".join(lines), data, STATUS["undecided" if found.failure else found.verdict])


def _written(found: Bound, options: argparse.Namespace) -> list[str]:
    if options.long is None:
        return [*map(wording.uncertified_sentence, found.uncertified), *kept_lines(options.out)]
    lines = [f"Wrote the long certificate {options.long}"]
    if found.resumed:
        lines.append(f"Its check resumed: {found.resumed:,} tasks were not run again, and rest on the checkpoint.")
    if options.out is not None:
        lines += kept_lines(options.out)
        lines += [
            f"That file has weaker bounds. It leaves out: {wording.refuted_text(game)}."
            for game in found.uncertified
        ]
    return lines
