"""Estimates by sampling what it would cost to refute a four-peg game, or looks for a win of it.

Usage: python benchmarks/open_cases.py estimate|win mm|ab COLORS QUESTIONS [SECONDS]

`estimate` runs the tasks of random positions, for about SECONDS a level, and counts the children that their plans
take for lost. Below a level that was not run in full, a child of several plans counts once for each, which makes
the figures too high. A sample that misses the few hard positions makes them too low, and so does a child that is
won after all, as its parent then needs another.

`win` runs the narrow search on the real game, ever wider, for SECONDS of CPU.
"""

import argparse
import random
import sys
import time
from statistics import mean

import pegproof
from generator.rules.game import Game
from generator.worst_case.bounds import WIDTHS
from generator.worst_case.knowledge import Effort, Loss, Win
from generator.worst_case.positions import Position
from generator.worst_case.solver import Solver
from generator.worst_case.tasks import WHOLE, Result, Task, board_of, run_all

FEWEST_SAMPLES = 8


def whole_game(game: Game, colors: int) -> Position:
    board = board_of(game)
    return board.position(board.spelled_out(board.whole_game(colors, additional=True)))


def citations_in(result: Result) -> int:
    losses = [fact for _, fact in result.facts if isinstance(fact, Loss)]
    return sum(len(loss.citations) for loss in ([result.plan.loss] if result.plan else losses))


def first_task(game: Game, colors: int, questions: int) -> Task:
    """As in `bound`, the plan avoids the game with p colors less if that is won. Here a certificate says so."""
    certificate, fewer = pegproof.load(f"{game.name}4-worst"), colors - game.pegs
    assert isinstance(certificate, pegproof.BoundCertificate)
    is_won = fewer >= game.pegs and certificate.upper(fewer) < questions
    avoided = frozenset([whole_game(game, fewer).name] if is_won else [])
    return Task(whole_game(game, colors), questions, avoided=avoided)


def estimate(game: Game, colors: int, questions: int, seconds: float) -> None:
    run_all(game, [Task(whole_game(game, 7), 5), Task(whole_game(game, 5), 4)])  # loads the compiled code
    level, weight, chance = [first_task(game, colors, questions)], 1.0, random.Random(0)
    total_seconds = total_positions = total_citations = 0.0
    print("left    positions  sampled  won  seconds each  citations each")
    for left in range(questions, WHOLE - 1, -1):
        chance.shuffle(level)
        results, began = list[Result](), time.process_time()
        for task in level:
            results += run_all(game, [task])
            if time.process_time() - began > seconds and len(results) >= FEWEST_SAMPLES:
                break
        count = weight * len(level)
        won = sum(isinstance(dict(result.facts).get(result.name), Win) for result in results)
        each, cited = mean(result.seconds for result in results), mean(map(citations_in, results))
        print(f"{left:4} {count:12,.0f} {len(results):8} {won:4} {each:13.3f} {cited:15.0f}", flush=True)
        total_seconds += count * each
        total_positions += count
        total_citations += count * cited
        weight = count / len(results)
        children = [
            (name, Task(result.plan.position, left - 1, citation))
            for result in results
            if result.plan
            for name, citation in result.plan.assumed.items()
        ]
        level = list(dict(children).values()) if weight == 1 else [task for _, task in children]
        if not level:
            break
    print(f"in all: {total_seconds:,.0f} CPU s, {total_positions:,.0f} positions, {total_citations:,.0f} citations")


def win(game: Game, colors: int, questions: int, seconds: float) -> None:
    def pause() -> None:
        if time.process_time() > seconds:
            sys.exit(f"no win within {seconds:.0f} CPU seconds and {solver.meter.sets:,} sets")

    solver = Solver(board_of(game), Effort(pause))
    for width in WIDTHS:
        found = solver.find(solver.board.whole_game(colors), questions, [width])
        print(f"width {width}: {'won' if found else 'no win'} after {time.process_time():.0f} s", flush=True)
        if found:
            return


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("job", choices=("estimate", "win"))
    parser.add_argument("game", choices=("mm", "ab"))
    parser.add_argument("colors", type=int)
    parser.add_argument("questions", type=int)
    parser.add_argument("seconds", type=float, nargs="?", default=20)
    options = parser.parse_args()
    job = estimate if options.job == "estimate" else win
    job(Game(options.game, 4), options.colors, options.questions, options.seconds)


if __name__ == "__main__":
    main()
