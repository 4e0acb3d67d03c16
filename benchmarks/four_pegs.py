"""Times `bound` and `check` on four pegs, or shows how the number of four-peg patterns grows.

Usage: python benchmarks/four_pegs.py bound [mm|ab] [--keep FOLDER]
       python benchmarks/four_pegs.py patterns [SECONDS]
"""

import argparse
import os
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import pegproof

DEPTHS = {"mm": 8, "ab": 7}  # as in `make four-pegs`


def mebibytes(usage: resource.struct_rusage) -> float:
    return usage.ru_maxrss / (1 << 20 if sys.platform == "darwin" else 1 << 10)


def timed(*arguments: object) -> str:
    began = time.monotonic()
    process = subprocess.Popen([sys.executable, "-m", "pegproof", *map(str, arguments)], stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"pegproof {arguments[0]} failed")
    cpu, wall = usage.ru_utime + usage.ru_stime, time.monotonic() - began
    return f"{cpu:.0f} CPU seconds, {wall:.0f} by the clock, {mebibytes(usage):.0f} MiB"


def time_bound(games: list[str], folder: Path) -> None:
    timed("bound", "mm", "--pegs", 4, "--timeout", 60, "--no-check")  # fills Numba's cache
    for game in games:
        out = folder / f"{game}4-worst.json.gz"
        search = timed("bound", game, "--pegs", 4, "--depth", DEPTHS[game], "--no-check", "--out", out)
        print(f"{game} search: {search}", flush=True)
        print(f"{game} check: {timed('check', out)}; the certificate has {out.stat().st_size:,} bytes", flush=True)


def count_patterns(seconds: float) -> None:
    began, shown = time.monotonic(), 0

    def note(phase: str, expanded: int, found: int) -> None:
        nonlocal shown
        elapsed = time.monotonic() - began
        if elapsed >= shown * seconds / 10:
            shown = int(10 * elapsed / seconds) + 1
            peak = mebibytes(resource.getrusage(resource.RUSAGE_SELF))
            print(f"{elapsed:7.0f} {expanded:9,} {found:12,} {peak:7.0f}", flush=True)
        if elapsed >= seconds:
            sys.exit()

    print("seconds  expanded        found     MiB")
    pegproof.count("mm", 4, max_patterns=10**9, progress=note)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    commands = parser.add_subparsers(dest="command", required=True)
    bound = commands.add_parser("bound")
    bound.add_argument("game", nargs="?", choices=("mm", "ab"))
    bound.add_argument("--keep", type=Path, metavar="FOLDER", help="leave the certificates here")
    commands.add_parser("patterns").add_argument("seconds", nargs="?", type=float, default=600)
    options = parser.parse_args()
    if options.command == "patterns":
        count_patterns(options.seconds)
    else:
        with tempfile.TemporaryDirectory() as folder:
            time_bound([options.game] if options.game else ["mm", "ab"], options.keep or Path(folder))


if __name__ == "__main__":
    main()
