"""`pegproof optimum`: searches one game of a fixed size."""

import argparse
from dataclasses import asdict

from pegproof.arguments import game_for
from pegproof.cli.common import STATUS, Outcome, add_game, add_out, add_rules, seconds, whole_number, written_name
from pegproof.progress import terminal_progress
from pegproof.render.text import statement
from pegproof.strategies import wording
from pegproof.strategies.optimum import optimum


def declare(parser: argparse.ArgumentParser) -> None:
    add_game(parser)
    add_rules(parser)
    parser.add_argument("--colors", type=whole_number, required=True, metavar="N", help="the number of colors")
    add_out(parser, "the best strategy found", "CERT")
    parser.add_argument("--timeout", type=seconds, metavar="S", help="give the best bounds after S seconds")


def run(options: argparse.Namespace) -> Outcome:
    with terminal_progress() as progress:
        result = optimum(
            options.game,
            options.pegs,
            options.colors,
            objective=options.objective,
            rules=options.rules,
            out=options.out,
            timeout=options.timeout,
            progress=progress,
        )
    game, worst = game_for(result.game, result.pegs, result.rules), result.objective == "worst"
    lines = ["undecided: the time ran out"] if result.value is None else []
    lines += statement(wording.theorem(game, result.colors, worst, result.lower, result.upper))
    lines.append(
        "The checker has replayed a strategy for the upper bound. The lower bound rests on the search alone."
    )
    if options.out is not None:
        lines.append(f"The strategy is in {written_name(options.out)}.")
    data = {"verdict": result.verdict, "value": result.value, **asdict(result)}
    if not game.consistent:
        del data["rules"]
    return Outcome("\n".join(lines), data, STATUS[result.verdict])
