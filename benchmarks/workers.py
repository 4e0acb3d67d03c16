"""Times a four-peg refutation on real Dask workers, or simulates it on many from the times of its positions.

Usage: python benchmarks/workers.py real [mm|ab COLORS QUESTIONS] [--workers N ...]
       python benchmarks/workers.py simulate [mm|ab COLORS QUESTIONS] [--workers N ...] [--record FILE]

The cluster runs on the loopback address. The simulation drives the real coordinator by a clock of its own:

- A position takes its worker the CPU time that it took here. FILE keeps those times, so that each is searched once.
- The coordinator takes its real CPU time, with the pickling of tasks and results, and with or without a checkpoint.
- Each bundle also costs the coordinator and the scheduler what an empty one does on a real cluster.
- A bundle takes LATENCY to get to a worker, and as long to come back. The network is never full.
"""

import argparse
import gc
import heapq
import os
import pickle
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import BinaryIO, NamedTuple

import psutil
from open_cases import whole_game

from generator.rules.game import Game
from generator.worst_case import pools
from generator.worst_case.checkpoint import open_checkpoint
from generator.worst_case.coordinator import Pool
from generator.worst_case.knowledge import CITATION_FIELDS, Effort
from generator.worst_case.positions import Name
from generator.worst_case.solver import Solver
from generator.worst_case.tasks import Result, Task, board_of, run_all

sys.path.insert(0, str(Path(__file__).parent.parent / "tests" / "helpers"))
from cluster import cluster

LATENCY = 0.005
EMPTY_BUNDLES = 512
CITATION_BYTES = 8 * CITATION_FIELDS


class Overhead(NamedTuple):
    """CPU seconds for each bundle."""

    coordinator: float
    scheduler: float


class Record:
    """The result of each position. One that is missing is searched, and added to the file."""

    def __init__(self, game: Game, file: BinaryIO) -> None:
        self.game, self.file = game, file
        self.results: dict[tuple[Name, int, frozenset[Name]], Result] = {}
        self.children: dict[tuple[Name, bytes], Name] = {}  # by parent and citation
        file.seek(0)
        while file.tell() < os.fstat(file.fileno()).st_size:
            self.add(*pickle.load(file))

    def add(self, won: frozenset[Name], result: Result) -> None:
        self.results[result.name, result.left, won] = result
        if result.plan:
            self.children |= {(result.name, citation): child for child, citation in result.plan.assumed.items()}

    def run(self, task: Task) -> Iterator[Result]:
        source = task.source.name
        citations = [task.cited[i : i + CITATION_BYTES] for i in range(0, len(task.cited), CITATION_BYTES)]
        for citation in citations or [b""]:
            key = self.children[source, citation] if citation else source, task.left, task.won
            if key not in self.results:
                (result,) = run_all(self.game, [task._replace(cited=citation)])
                self.add(task.won, result)
                self.file.write(pickle.dumps((task.won, result)))
                self.file.flush()
            yield self.results[key]


class Simulated:
    """Bundles pass through the scheduler in turn, and each goes to the worker that is free first."""

    def __init__(self, record: Record, size: int, overhead: Overhead) -> None:
        self.record, self.overhead = record, overhead
        self.free = [0.0] * size  # a heap of the times at which the workers are free
        self.arrivals: list[tuple[float, int, bytes]] = []  # a heap
        self.scheduler_free = self.work = 0.0
        self.bundles = self.positions = 0
        self.now, self.mark = 0.0, time.process_time()

    @contextmanager
    def off_the_clock(self) -> Iterator[None]:
        self.now += time.process_time() - self.mark
        yield
        self.mark = time.process_time()

    def workers(self) -> int:
        return len(self.free)

    def pending(self) -> int:
        return len(self.arrivals)

    def submit(self, tasks: list[Task]) -> None:
        pickle.dumps(tasks)
        with self.off_the_clock():
            self.now += self.overhead.coordinator
            self.scheduler_free = max(self.scheduler_free, self.now) + self.overhead.scheduler
            results = [result for task in tasks for result in self.record.run(task)]
            work = sum(result.seconds for result in results)
            end = max(self.free[0], self.scheduler_free + LATENCY) + work
            heapq.heapreplace(self.free, end)
            heapq.heappush(self.arrivals, (end + LATENCY, self.bundles, pickle.dumps(results)))
            self.bundles, self.positions, self.work = (
                self.bundles + 1,
                self.positions + len(results),
                self.work + work,
            )

    def collect(self) -> list[Result]:
        arrived = []
        with self.off_the_clock():
            if self.arrivals:
                self.now = max(self.now, self.arrivals[0][0])
            while self.arrivals and self.arrivals[0][0] <= self.now:
                arrived.append(heapq.heappop(self.arrivals)[2])
        return [result for data in arrived for result in pickle.loads(data)]


def refute(game: Game, colors: int, left: int, pool: Pool, checkpoint: bool = False) -> None:
    solver = Solver(board_of(game), Effort(), pool)
    with ExitStack() as stack:
        if checkpoint:
            folder = stack.enter_context(tempfile.TemporaryDirectory())
            solver.meter.pause = stack.enter_context(open_checkpoint(folder, game, solver.known)).save
        if solver.exhaust(solver.board.whole_game(colors, additional=True), left) is not None:
            sys.exit("that game can be won")


def cpu_seconds(process: int) -> float:
    return float(sum(psutil.Process(process).cpu_times()[:2]))


@contextmanager
def real_pool(game: Game, size: int) -> Iterator[tuple[Pool, list[int]]]:
    """A pool, and the processes of its coordinator, its scheduler and its workers."""
    with (
        tempfile.TemporaryDirectory() as folder,
        cluster(folder, size) as (address, scheduler, workers),
        pools.cluster(game, address) as pool,
    ):
        yield pool, [os.getpid(), scheduler.pid, *(worker.pid for worker in workers)]


def measure(game: Game, colors: int, left: int, size: int) -> None:
    with real_pool(game, size) as (pool, processes):
        refute(game, 10, 6, pool)  # each worker loads the compiled code
        began, before = time.monotonic(), list(map(cpu_seconds, processes))
        refute(game, colors, left, pool)
        wall = time.monotonic() - began
        used = [f"{cpu_seconds(process) - earlier:.1f}" for process, earlier in zip(processes, before, strict=True)]
    print(
        f"{size} real workers: {wall:.1f} s by the clock. CPU s: the coordinator {used[0]}, "
        f"the scheduler {used[1]}, the workers {' and '.join(used[2:])}",
        flush=True,
    )


def overhead_of_a_bundle(game: Game) -> Overhead:
    with real_pool(game, 2) as (pool, processes):
        for _ in range(2):  # the first round loads the code
            before = list(map(cpu_seconds, processes[:2]))
            for _ in range(EMPTY_BUNDLES):
                pool.submit([])
            while pool.pending():
                pool.collect()
        return Overhead(*((cpu_seconds(processes[i]) - before[i]) / EMPTY_BUNDLES for i in range(2)))


def simulate(record: Record, colors: int, left: int, sizes: list[int], overhead: Overhead) -> None:
    print(
        f"a bundle costs the coordinator {1000 * overhead.coordinator:.2f} ms, "
        f"and the scheduler {1000 * overhead.scheduler:.2f} ms"
    )
    run_all(record.game, [Task(whole_game(record.game, 7), 5), Task(whole_game(record.game, 5), 4)])
    first = Simulated(record, max(sizes), overhead)
    refute(record.game, colors, left, first)
    longest = max(result.seconds for result in record.results.values())
    print(f"{first.positions:,} positions take {first.work:.1f} CPU s, the longest {longest:.2f}", flush=True)
    gc.freeze()  # a real coordinator does not have the record to look through
    for size in sizes:
        for checkpoint in (False, True):
            pool = Simulated(record, size, overhead)
            refute(record.game, colors, left, pool, checkpoint)
            pool.collect()  # brings the clock up to date
            print(
                f"{size} simulated workers, {'with a' if checkpoint else 'no'} checkpoint: {pool.now:.2f} s, "
                f"{pool.bundles:,} bundles, a speed-up of {first.work / pool.now:.1f}",
                flush=True,
            )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("job", choices=("real", "simulate"))
    parser.add_argument("game", nargs="?", choices=("mm", "ab"), default="ab")
    parser.add_argument("colors", nargs="?", type=int, default=12)
    parser.add_argument("questions", nargs="?", type=int, default=7)
    parser.add_argument("--workers", nargs="+", type=int)
    parser.add_argument("--record", metavar="FILE")
    parser.add_argument("--overhead", nargs=2, type=float, metavar="MS", help="of a bundle, instead of measuring")
    options = parser.parse_args()
    game = Game(options.game, 4)
    if options.job == "real":
        for size in options.workers or [1, 2]:
            measure(game, options.colors, options.questions, size)
        return
    overhead = Overhead(*(ms / 1000 for ms in options.overhead)) if options.overhead else overhead_of_a_bundle(game)
    with open(options.record, "a+b") if options.record else tempfile.TemporaryFile() as file:
        simulate(Record(game, file), options.colors, options.questions, options.workers or [16, 256], overhead)


if __name__ == "__main__":
    main()
