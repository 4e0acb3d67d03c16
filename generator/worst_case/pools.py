"""Where tasks run: on threads of this process, or on a Dask cluster."""

import logging
import re
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import contextmanager
from functools import partial
from queue import Empty, SimpleQueue
from typing import Any

from generator.rules.game import Game
from generator.worst_case.coordinator import WorkersFailed
from generator.worst_case.tasks import Result, Task, run_all
from grammar.errors import BadInput

__all__ = ["FuturePool", "WorkersFailed", "cluster", "threads"]

# All in seconds.
MOMENT = 0.05  # to wait for a result before the search looks up
PATIENCE = 10  # for a scheduler to accept the client
RECOUNT = 2  # between counts of the workers
SILENCE = 60  # for the answer to a count. The search does not wait for it, so a busy scheduler can have long.
FAREWELL = 2  # for the client to close

Done = Future[list[Result]]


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


def _in_background(call: Callable[[], Any]) -> Future[Any]:
    """Starts a call that waits for the scheduler. Dask's own time limits miss a peer that is connected and silent.

    If the call never returns, its thread holds up neither the search nor the end of the process.
    """
    outcome: Future[Any] = Future()

    def run() -> None:
        try:
            outcome.set_result(call())
        except BaseException as error:
            outcome.set_exception(error)

    threading.Thread(target=run, daemon=True).start()
    return outcome


class _ClusterPool(FuturePool):
    """Dask runs the tasks of a lost worker again by itself. Any failure that it passes on ends the pool.

    No method waits for the scheduler: Dask sends bundles and fetches results on a thread of its own.
    """

    def __init__(self, game: Game, client: Any) -> None:
        executor = client.get_executor(pure=False)
        # As one object, the arguments are not searched for Dask's own collections.
        super().__init__(lambda tasks: executor.submit(partial(run_all, game, tasks)), self._count)
        self._client, self._threads = client, 1
        self._ask()

    def _ask(self) -> None:
        self._answer, self._asked = _in_background(self._client.nthreads), time.monotonic()

    def _count(self) -> int:
        """The last count that has arrived. It is at least 1, so that tasks wait at the scheduler for a worker."""
        age = time.monotonic() - self._asked
        if self._answer.done():
            with _failing():
                self._threads = max(1, sum(self._answer.result().values()))
            if age > RECOUNT:
                self._ask()
        elif age > SILENCE:
            raise WorkersFailed(f"the scheduler has not answered for {SILENCE} seconds")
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
    try:
        client = _connected(Client, address)
        try:
            yield _ClusterPool(game, client)
        finally:
            # A client whose own time limit passed would try to close again, in whatever thread frees it.
            wait([_in_background(partial(client.close, timeout=None))], FAREWELL)
    finally:
        log.setLevel(level)


def _connected(connect: Callable[..., Any], address: str) -> Any:
    attempt = _in_background(partial(connect, address, timeout=PATIENCE, set_as_default=False))
    if not wait([attempt], PATIENCE).done:
        raise BadInput(f"cannot reach a scheduler at {address}: no answer within {PATIENCE} seconds")
    try:
        return attempt.result()
    except (OSError, ValueError, TypeError, RuntimeError) as error:
        cause = (str(error) or type(error).__name__).splitlines()[0]
        raise BadInput(f"cannot reach a scheduler at {address}: {cause}") from None
