"""Times consistent play through a long certificate: the derivation by phase, and then the check.

    python benchmarks/consistent.py ab build/consistent [--objective worst] [--pegs 3] [--only prove|check]

It leaves NAME/ and NAME.json.gz in the folder. CPU seconds include those of the check's workers.
"""

import argparse
import resource
import time
from pathlib import Path

import pegproof


def cpu_seconds() -> float:
    usages = map(resource.getrusage, (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN))
    return sum(usage.ru_utime + usage.ru_stime for usage in usages)


class Phases:
    """A progress callback that prints what each phase took."""

    def __init__(self) -> None:
        self.phase, self.count = "starting", 0
        self.first = self.last = time.monotonic(), cpu_seconds()

    def __call__(self, phase: str, done: int, total: int) -> None:
        if phase != self.phase:
            self.last = self.tell(f"{self.phase} ({self.count:,})", self.last)
        self.phase, self.count = phase, done

    def tell(self, what: str, since: tuple[float, float]) -> tuple[float, float]:
        now = time.monotonic(), cpu_seconds()
        peak = max(resource.getrusage(who).ru_maxrss for who in (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN))
        wall, cpu = now[0] - since[0], now[1] - since[1]
        print(f"{what}: {wall:.0f} s, {cpu:.0f} CPU s, largest process so far {peak / 1e6:.1f} GB", flush=True)
        return now

    def finish(self, what: str) -> None:
        self("", 0, 0)
        self.tell(what, self.first)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("game", choices=("mm", "ab"))
    parser.add_argument("folder", type=Path)
    parser.add_argument("--objective", choices=("expected", "worst"), default="expected")
    parser.add_argument("--pegs", type=int, default=4)
    parser.add_argument("--only", choices=("prove", "check"))
    options = parser.parse_args()
    options.folder.mkdir(parents=True, exist_ok=True)
    long = options.folder / f"{options.game}{options.pegs}-consistent{'-worst' * (options.objective == 'worst')}"
    if options.only != "check":
        phases, outputs = Phases(), {"long": long, "out": f"{long}.json.gz"}
        size = {"game": options.game, "pegs": options.pegs, "objective": options.objective}
        proof = pegproof.prove(**size, rules="consistent", **outputs, check=False, progress=phases)
        phases.finish(f"prove, {proof.patterns:,} patterns, {proof.resumed:,} pieces resumed")
        print(f"{sum(file.stat().st_size for file in long.iterdir()) / 1e9:.2f} GB on disk", flush=True)
    if options.only != "prove":
        phases = Phases()
        verdict = pegproof.check(long, progress=phases)
        phases.finish("check")
        print(*verdict.statements, f"{long}: {verdict.verdict}", sep="\n")


if __name__ == "__main__":
    main()
