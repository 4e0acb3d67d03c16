"""`pegproof play`: the strategy against a given secret, or against a person who types the answers."""

import argparse
import io
import sys

from generator.equations.notation import answer_text
from pegproof.cli.common import Outcome, add_certificate, whole_number
from pegproof.playing.colors import Palette, read_names
from pegproof.playing.dialogue import Dialogue
from pegproof.playing.player import Player, play_out
from pegproof.render.text import plural


def declare(parser: argparse.ArgumentParser) -> None:
    parser.usage = "%(prog)s [-h] [--secret 3,1,4] [--names NAMES] [--json] CERT [N]"
    add_certificate(parser)
    colors = parser.add_argument(
        "colors", type=whole_number, metavar="N", help="the number of colors, unless CERT or --names settles it"
    )
    # With nargs="?", some versions of argparse would refuse an N that comes after an option.
    colors.required = False
    parser.add_argument(
        "--secret", metavar="3,1,4", help="answer for this secret, and ask nobody; 314 will do for up to 10 colors"
    )
    parser.add_argument("--names", help="names for the colors 0 to N-1, such as 1-6, RGBYOP or red,green,blue")


def run(options: argparse.Namespace) -> Outcome:
    names = None if options.names is None else read_names(options.names)
    player = Player(options.certificate, len(names) if names and options.colors is None else options.colors)
    palette, game = Palette(player.colors, names), player.game
    if options.secret is None:
        # With --json, standard output holds the result alone.
        source, out = sys.stdin.buffer if sys.stdin else io.BytesIO(), sys.stderr if options.json else sys.stdout
        dialogue = Dialogue(player, palette, source, out)
        dialogue.run()
        turns, lines = dialogue.turns, []
    else:
        secret = palette.read(options.secret, game.pegs)
        turns = [(question, game.answer(secret, question)) for question in play_out(player, secret)]
        lines = [f"{i}. {palette.text(asked)}  {answer_text(answer)}" for i, (asked, answer) in enumerate(turns, 1)]
    questions, answers = [question for question, _ in turns], [answer for _, answer in turns]
    found = questions[-1] if player.solved else None
    if found is None:
        lines.append(f"Stopped after {plural(len(turns), 'answer')}, before the secret was found.")
    else:
        lines.append(f"Found {palette.text(found)} with {plural(len(turns), 'question')}.")
    data = {"questions": questions, "answers": answers, "secret": found, "checked": False}
    return Outcome("\n".join(lines), data if names is None else data | {"names": names})
