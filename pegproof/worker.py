"""Runs work that a time limit must be able to stop, in a Python process of its own.

The caller's process is never forked, since a fork would copy the locks that its other threads hold. A worker that
has finished waits for the next call, which then need not import sympy and z3 again. None outlives its parent.
"""

import atexit
import gc
import os
import pickle
import signal
import subprocess
import sys
import time
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from multiprocessing import Pipe
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any, TypeVar

from checker.verdict import Progress
from grammar.errors import PastLimit
from prover.symbolic.stoppable import OutOfTime, end_with

T = TypeVar("T")

MOST_IDLE = 4
# A longer call may have left much memory in its worker, and a new start is little beside it.
MOST_SECONDS_FOR_REUSE = 5
_START = "import sys; sys.path[:] = sys.argv[2:]; from pegproof.worker import serve; serve(int(sys.argv[1]))"
_LOST = "the solver's process ended with no answer, perhaps for lack of memory"


class Worker:
    def __init__(self) -> None:
        self.reusable = True
        self._line, far_end = Pipe()
        root = str(Path(__file__).parent.parent)
        folders = [
            folder for folder in map(str, sys.path) if folder
        ]  # "" is a working folder that may have changed
        folders = folders if root in folders else [root, *folders]
        with far_end:
            self._process = subprocess.Popen(
                [sys.executable, "-P", "-W", "ignore", "-c", _START, str(far_end.fileno()), *folders],
                stdin=subprocess.PIPE,  # its lifeline
                stdout=subprocess.DEVNULL,
                stderr=subprocess.DEVNULL,
                pass_fds=[far_end.fileno()],
                env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},
            )

    @property
    def alive(self) -> bool:
        return self._process.poll() is None

    def run(self, function: Callable[[Progress], T], deadline: float, progress: Progress) -> T:
        """What a function that pickles returns or raises. Its progress is told here, in the calling thread."""
        began, self.reusable = time.monotonic(), False
        with suppress(OSError):  # a worker that is gone is noticed below
            self._line.send(function)
        while True:
            what, content = self._receive(deadline)
            if what == "progress":
                progress(*content)
                continue
            self.reusable = time.monotonic() - began < MOST_SECONDS_FOR_REUSE
            if what == "error":
                raise content
            result: T = content
            return result

    def _receive(self, deadline: float) -> Any:
        while (left := deadline - time.monotonic()) > 0:
            if self._line.poll(min(left, 3600)):
                try:
                    return self._line.recv()
                except (EOFError, OSError):
                    raise PastLimit(_LOST) from None
        raise OutOfTime("the time limit ran out")

    def stop(self) -> None:
        self._process.kill()
        self._process.wait()
        self.disown()

    def disown(self) -> None:
        self._line.close()
        if self._process.stdin is not None:
            self._process.stdin.close()


# `append` and `pop` are atomic, so the threads need no lock.
_idle: list[Worker] = []


@contextmanager
def borrowed() -> Iterator[Worker]:
    """A worker for the calling thread alone. It starts up while the caller prepares the work."""
    worker = _idle_worker() or Worker()
    try:
        yield worker
    finally:
        if worker.reusable and len(_idle) < MOST_IDLE:
            _idle.append(worker)
        else:
            worker.stop()


def _idle_worker() -> Worker | None:
    with suppress(IndexError):
        while not (worker := _idle.pop()).alive:
            worker.stop()
        return worker
    return None


def _stop_idle() -> None:
    while (worker := _idle_worker()) is not None:
        worker.stop()


def _disown_idle() -> None:
    """A fork of the user's own making must leave the workers to its parent."""
    while _idle:
        _idle.pop().disown()


atexit.register(_stop_idle)
os.register_at_fork(after_in_child=_disown_idle)


def serve(descriptor: int) -> None:
    """The life of a worker."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C reaches the parent too, and the parent decides
    gc.disable()  # the collector would walk a large system again and again
    end_with(sys.stdin.fileno())
    line = Connection(descriptor)
    while True:
        _answer(line, line.recv_bytes())
        gc.collect()
        gc.freeze()  # what is left is the libraries, which no later collection need visit


def _answer(line: Connection, call: bytes) -> None:
    try:
        line.send(("result", pickle.loads(call)(lambda *told: line.send(("progress", told)))))
    except Exception as error:
        error.add_note("".join(traceback.format_tb(error.__traceback__)))
        try:
            line.send(("error", pickle.loads(pickle.dumps(error))))
        except Exception:  # not every exception survives the journey
            line.send(("error", RuntimeError(f"{type(error).__name__}: {error}")))
