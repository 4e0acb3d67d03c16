"""Runs a function in a child process that a time limit stops, and that does not outlive its parent.

It forks, so it is called only in a worker of pegproof's own, and never in a user's process.
"""

import fcntl
import os
import signal
import threading
import time
import traceback
from collections.abc import Callable
from contextlib import suppress
from multiprocessing import Pipe
from multiprocessing.connection import Connection
from typing import NoReturn, TypeVar

from grammar.errors import PastLimit

T = TypeVar("T")
_STOP_SIGNALS = {signal.SIGINT, signal.SIGTERM}


class OutOfTime(PastLimit):
    """The time limit ended the work."""


def run(function: Callable[[], T], seconds: float, cpu_seconds: float = 0) -> T:
    """What the function returns or raises. A limit on CPU time, unless it is 0, does not depend on the load."""
    deadline, (lifeline, held) = time.monotonic() + seconds, os.pipe()
    reader, writer = Pipe(duplex=False)
    # Signals wait until the child has its own handlers, and until the parent is sure to stop the child.
    mask = signal.pthread_sigmask(signal.SIG_BLOCK, _STOP_SIGNALS)
    child = None
    try:
        with writer:
            child = os.fork()
            if child == 0:
                reader.close()
                os.close(held)
                signal.setitimer(signal.ITIMER_PROF, cpu_seconds)
                _serve(function, writer, lifeline)
        signal.pthread_sigmask(signal.SIG_SETMASK, mask)
        while not reader.poll(max(0, min(deadline - time.monotonic(), 3600))):
            if time.monotonic() >= deadline:
                raise OutOfTime(f"the time limit of {seconds:.3g} s ran out")
        try:
            answer: T
            answer, error = reader.recv()
        except (EOFError, OSError):
            raise PastLimit("the solver's process ended with no answer, perhaps for lack of memory") from None
    finally:
        signal.pthread_sigmask(signal.SIG_BLOCK, _STOP_SIGNALS)
        reader.close()
        os.close(lifeline)
        os.close(held)
        if child:
            _stop(child)
        signal.pthread_sigmask(signal.SIG_SETMASK, mask)
    if error is not None:
        raise error
    return answer


def _stop(child: int) -> None:
    with suppress(ChildProcessError, ProcessLookupError):
        os.kill(child, signal.SIGKILL)
        os.waitpid(child, 0)


def _serve(function: Callable[[], object], writer: Connection, lifeline: int) -> NoReturn:
    try:
        # Ctrl-C reaches the parent too, and the parent decides.
        signal.signal(signal.SIGINT, signal.SIG_IGN)
        signal.signal(signal.SIGTERM, signal.SIG_DFL)
        end_with(lifeline)
        signal.pthread_sigmask(signal.SIG_UNBLOCK, _STOP_SIGNALS)
        try:
            writer.send((function(), None))
        except Exception as error:
            error.add_note("".join(traceback.format_tb(error.__traceback__)))
            writer.send((None, error))
    finally:
        os._exit(0)


def end_with(lifeline: int) -> None:
    """Ends this process when the other end of a silent pipe closes, as it does however the parent dies.

    A thread cannot run during one long operation on integers. So Linux is also asked for SIGIO, which kills.
    """
    signal.signal(signal.SIGIO, signal.SIG_DFL)
    fcntl.fcntl(lifeline, fcntl.F_SETOWN, os.getpid())
    fcntl.fcntl(lifeline, fcntl.F_SETFL, fcntl.fcntl(lifeline, fcntl.F_GETFL) | os.O_ASYNC)
    threading.Thread(target=_watch, args=(lifeline,), daemon=True).start()


def _watch(lifeline: int) -> None:
    os.read(lifeline, 1)
    os._exit(0)
