"""Times a refutation on one and on two Dask workers, and simulates it on more from the recorded tasks.

Usage: python benchmarks/workers.py [mm|ab COLORS QUESTIONS] [--workers N ...]

The cluster runs on the loopback address. The simulation drives the real coordinator by a clock of its own: a task
takes its recorded CPU time, and the coordinator its real one. A bundle costs the coordinator what an empty one
did on the real cluster, and the rest of its time there is charged to the tasks. A bundle takes LATENCY to get to a
worker, and as long to come back.
"""

import argparse
import heapq
import sys
import tempfile
import time
from itertools import count
from pathlib import Path

from generator.rules.game import Game
from generator.worst_case import pools
from generator.worst_case.coordinator import Pool
from generator.worst_case.knowledge import Effort
from generator.worst_case.solver import Solver
from generator.worst_case.tasks import Result, Task, board_of

sys.path.insert(0, str(Path(__file__).parent.parent / "tests" / "helpers"))
from cluster import cluster

LATENCY = 0.005
EMPTY_BUNDLES = 200


class Recording:
    def __init__(self, pool: Pool) -> None:
        self.pool, self.workers, self.pending = pool, pool.workers, pool.pending
        self.results: dict[Task, Result] = {}
        self.bundles = 0

    def submit(self, tasks: list[Task]) -> None:
        self.bundles += 1
        self.pool.submit(tasks)

    def collect(self) -> list[Result]:
        results = self.pool.collect()
        self.results |= {result.task: result for result in results}
        return results


class Simulated:
    def __init__(self, results: dict[Task, Result], size: int, per_bundle: float, per_task: float) -> None:
        self.results, self.per_bundle, self.per_task = results, per_bundle, per_task
        self.free = [0.0] * size  # a heap of the times at which the workers are free
        self.arrivals: list[tuple[float, int, list[Result]]] = []  # a heap
        self.now, self.mark, self.numbers = 0.0, time.process_time(), count()

    def advance(self) -> None:
        self.now, self.mark = self.now + time.process_time() - self.mark, time.process_time()

    def workers(self) -> int:
        return len(self.free)

    def pending(self) -> int:
        return len(self.arrivals)

    def submit(self, tasks: list[Task]) -> None:
        self.advance()
        self.now += self.per_bundle + self.per_task * len(tasks)
        results = [self.results[task] for task in tasks]
        end = max(self.free[0], self.now + LATENCY) + sum(result.seconds for result in results)
        heapq.heapreplace(self.free, end)
        heapq.heappush(self.arrivals, (end + LATENCY, next(self.numbers), results))

    def collect(self) -> list[Result]:
        self.advance()
        self.now, results = max(self.now, self.arrivals[0][0]), []
        while self.arrivals and self.arrivals[0][0] <= self.now:
            results += heapq.heappop(self.arrivals)[2]
        return results


def refute(game: Game, colors: int, left: int, pool: Pool) -> None:
    board = board_of(game)
    if Solver(board, Effort(), pool).exhaust(board.whole_game(colors, additional=True), left) is not None:
        sys.exit("that game can be won")


def cost_of_a_bundle(pool: Pool) -> float:
    began = time.process_time()
    for _ in range(EMPTY_BUNDLES):
        pool.submit([])
    while pool.pending():
        pool.collect()
    return (time.process_time() - began) / EMPTY_BUNDLES


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("game", nargs="?", choices=("mm", "ab"), default="ab")
    parser.add_argument("colors", nargs="?", type=int, default=12)
    parser.add_argument("questions", nargs="?", type=int, default=7)
    parser.add_argument("--workers", nargs="+", type=int, default=[1, 2])
    options = parser.parse_args()
    game = Game(options.game, 4)
    for size in options.workers:
        with (
            tempfile.TemporaryDirectory() as folder,
            cluster(folder, size) as (address, _, _),
            pools.cluster(game, address) as pool,
        ):
            refute(game, 10, 6, pool)  # each worker loads the compiled code
            recording, began, used = Recording(pool), time.monotonic(), time.process_time()
            refute(game, options.colors, options.questions, recording)
            wall, used = time.monotonic() - began, time.process_time() - used
            per_bundle = cost_of_a_bundle(pool)
        times = [result.seconds for result in recording.results.values()]
        print(
            f"{size} real workers: {wall:.1f} s by the clock; {len(times):,} tasks of {sum(times):.1f} CPU s, "
            f"the longest {max(times):.2f}; {recording.bundles:,} bundles; the coordinator {used:.1f} CPU s",
            flush=True,
        )
    cited = sum(
        not citation.leaf
        for result in recording.results.values()
        if result.plan
        for citation in result.plan.loss.citations
    )
    print(f"the plans cite {cited:,} positions, which are {len(times) - 1:,} distinct ones")
    per_task = max(0.0, used - per_bundle * recording.bundles) / len(times)
    print(f"a bundle costs the coordinator {1000 * per_bundle:.2f} ms, and a task {1000 * per_task:.2f} ms")
    for size in (1, 2, 16, 256):
        simulated = Simulated(recording.results, size, per_bundle, per_task)
        refute(game, options.colors, options.questions, simulated)
        print(f"{size} simulated workers: {simulated.now:.1f} s, a speed-up of {sum(times) / simulated.now:.1f}")


if __name__ == "__main__":
    main()
