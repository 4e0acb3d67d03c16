"""Times `optimum` on known games, and the search on small sets. Compile time is kept apart.

Run it as `python benchmarks/optimum.py [--long] [--large]`. All times are CPU seconds on one core.
"""

import argparse
import json
import os
import random
import resource
import subprocess
import sys
import tempfile
import time
from itertools import product
from pathlib import Path

from generator.expected_case import Search
from generator.rules.game import Game
from grammar.games import OBJECTIVES
from pegproof.strategies.optimum import optimum

VALUES = json.loads((Path(__file__).parent.parent / "tests" / "data" / "values.json").read_text())
GAMES = [("mm", 3, 8, "expected"), ("mm", 4, 6, "worst"), ("mm", 4, 6, "expected"), ("mm", 4, 7, "expected")]
GAMES += [("ab", 4, 10, "worst"), ("ab", 4, 11, "worst"), ("mm", 4, 11, "worst"), ("mm", 3, 25, "worst")]
LONG_GAMES = [("ab", 4, 12, "worst"), ("ab", 4, 10, "expected"), ("mm", 4, 8, "expected")]
LARGE_GAMES = [("mm", 5, 7), ("mm", 5, 8), ("ab", 5, 10)]


def time_first_run() -> None:
    with tempfile.TemporaryDirectory() as cache:
        for label in ("an empty", "a full"):
            before = resource.getrusage(resource.RUSAGE_CHILDREN)
            command = [sys.executable, "-m", "pegproof", "optimum", "mm", "--pegs", "2", "--colors", "3"]
            subprocess.run(command, env={**os.environ, "NUMBA_CACHE_DIR": cache}, check=True, capture_output=True)
            after = resource.getrusage(resource.RUSAGE_CHILDREN)
            seconds = after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime
            print(f"the command on MM(2,3), with {label} cache: {seconds:.2f} s", flush=True)


def time_game(game: str, pegs: int, colors: int, objective: str) -> None:
    began = time.process_time()
    value = optimum(game, pegs, colors, objective=objective).value
    print(
        f"{game.upper()}({pegs},{colors}) {objective}: {value} in {time.process_time() - began:.2f} s", flush=True
    )
    table = VALUES["fixed_size_path_length" if objective == "expected" else "worst_case"][f"{game}{pegs}"]
    if isinstance(table, dict) and table.get(str(colors), value) != value:
        sys.exit(f"the known value is {table[str(colors)]}")


def time_large_games() -> None:
    """Each is a whole command with `--timeout 60`, so what it reaches depends on the machine and its load."""
    for (game, pegs, colors), objective, rules in product(LARGE_GAMES, OBJECTIVES, ("standard", "consistent")):
        arguments = f"optimum {game} --pegs {pegs} --colors {colors} --objective {objective} --rules {rules}"
        command = [sys.executable, "-m", "pegproof", *arguments.split(), "--timeout", "60", "--json"]
        began = time.monotonic()
        with subprocess.Popen(command, stdout=subprocess.PIPE) as process:
            assert process.stdout is not None
            found, usage = json.load(process.stdout), os.wait4(process.pid, 0)[2]
        print(
            f"{arguments}: from {found['lower']} to {found['upper']}; {time.monotonic() - began:.0f} wall s, "
            f"{usage.ru_utime + usage.ru_stime:.0f} CPU s, {usage.ru_maxrss >> 10} MiB",
            flush=True,
        )


def time_small_sets() -> None:
    generator, search = random.Random(0), Search(Game("mm", 3), 13, additional=True)
    for size, colors in ((3, 4), (8, 5), (20, 7), (48, 10)):
        pool = list(product(range(colors), repeat=3))
        sets = [generator.sample(pool, size) for _ in range(500)]
        began = time.process_time()
        for secrets in sets:
            search.cost(secrets)
        each = (time.process_time() - began) / len(sets)
        print(f"a random set of {size} three-peg secrets over {colors} colors: {each * 1e6:.0f} microseconds")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--long", action="store_true", help="add AB(4,12), AB(4,10) and MM(4,8)")
    parser.add_argument("--large", action="store_true", help="run only the five-peg games, for a minute each")
    options = parser.parse_args()
    if options.large:
        time_large_games()
        return
    games = GAMES + LONG_GAMES if options.long else GAMES
    time_first_run()
    optimum("mm", 2, 3)
    optimum("ab", 4, 7, objective="worst")
    for game in games:
        time_game(*game)
    time_small_sets()


if __name__ == "__main__":
    main()
