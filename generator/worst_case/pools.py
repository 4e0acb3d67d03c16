"""Where tasks run: on threads of this process, or on a Dask cluster."""

import logging
import re
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager
from functools import partial
from queue import Empty, SimpleQueue
from typing import Any

from generator.rules.game import Game
from generator.worst_case.tasks import Result, Task, run_all
from grammar.errors import BadInput

# Seconds to wait for a result before the search looks up, for a scheduler to answer, and between counts of workers.
MOMENT, PATIENCE, RECOUNT = 0.05, 10, 2

Done = Future[list[Result]]


class WorkersFailed(Exception):
    """The cluster can run no more tasks."""


class _Stopped(Exception):
    """Ends a task on a thread, once nobody waits for it."""


class FuturePool:
    """A pool made of a function that starts a bundle, and one that counts the workers."""

    def __init__(self, start: Callable[[list[Task]], Done], workers: Callable[[], int]) -> None:
        self._start, self._workers = start, workers
        self._done: SimpleQueue[Done] = SimpleQueue()
        self._pending = 0

    def workers(self) -> int:
        return self._workers()

    def pending(self) -> int:
        return self._pending

    def submit(self, tasks: list[Task]) -> None:
        self._start(tasks).add_done_callback(self._done.put)
        self._pending += 1

    def collect(self) -> list[Result]:
        try:
            futures = [self._done.get(timeout=MOMENT)]
        except Empty:
            return []
        futures += [self._done.get() for _ in range(self._done.qsize())]
        self._pending -= len(futures)
        return [result for future in futures for result in self._results(future)]

    def _results(self, future: Done) -> list[Result]:
        return future.result()


@contextmanager
def threads(game: Game, count: int) -> Iterator[FuturePool]:
    stop = threading.Event()

    def pause() -> None:
        if stop.is_set():
            raise _Stopped

    executor = ThreadPoolExecutor(count)
    try:
        yield FuturePool(lambda tasks: executor.submit(run_all, game, tasks, pause), lambda: count)
    finally:
        stop.set()
        executor.shutdown(cancel_futures=True)


class _ClusterPool(FuturePool):
    """Dask runs the tasks of a lost worker again by itself. Any failure that it passes on ends the pool."""

    def __init__(self, game: Game, client: Any) -> None:
        executor = client.get_executor(pure=False)
        # As one object, the arguments are not searched for Dask's own collections.
        super().__init__(lambda tasks: executor.submit(partial(run_all, game, tasks)), self._count)
        self._client, self._threads, self._counted = client, 1, -float(RECOUNT)

    def _count(self) -> int:
        """At least 1, so that tasks wait at the scheduler for the first worker."""
        if time.monotonic() - self._counted > RECOUNT:
            with _failing():
                self._threads = max(1, sum(self._client.nthreads().values()))
            self._counted = time.monotonic()
        return self._threads

    def submit(self, tasks: list[Task]) -> None:
        with _failing():
            super().submit(tasks)

    def _results(self, future: Done) -> list[Result]:
        if future.cancelled():
            raise WorkersFailed("the scheduler was lost")
        with _failing():
            return future.result()


@contextmanager
def _failing() -> Iterator[None]:
    try:
        yield
    except Exception as error:
        raise WorkersFailed(f"{type(error).__name__}: {error}".splitlines()[0]) from error


@contextmanager
def cluster(game: Game, address: str) -> Iterator[FuturePool]:
    if not isinstance(address, str) or not re.fullmatch(
        r"((tcp|tls)://)?([\w.-]+|\[[\da-fA-F:]+\]):\d{1,5}", address
    ):
        raise BadInput(f"the scheduler must be given as tcp://HOST:PORT or tls://HOST:PORT, not {address!r}")
    try:
        from distributed import Client
    except ImportError:
        raise BadInput("a scheduler needs Dask: run pip install '.[cluster]' in a clone of pegproof") from None
    # Dask logs a traceback for each connection that it loses. What matters here comes as an exception too.
    log = logging.getLogger("distributed")
    level = log.level
    log.setLevel(logging.CRITICAL)
    connect: Callable[..., Any] = Client
    try:
        try:
            client = connect(address, timeout=PATIENCE, set_as_default=False)
        except (OSError, ValueError, TypeError, RuntimeError) as error:
            raise BadInput(f"cannot reach a scheduler at {address}: {str(error).splitlines()[0]}") from None
        try:
            yield _ClusterPool(game, client)
        finally:
            client.close()
    finally:
        log.setLevel(level)
