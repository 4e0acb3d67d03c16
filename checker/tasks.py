"""Runs the tasks of a long certificate, in this process or in a process for each core.

A worker is a new Python, and no fork, which would copy the locks that the caller's threads hold. It is told a task
on a line of its standard input, and answers with a line of JSON. It ends when that input closes.
"""

import json
import os
import selectors
import signal
import subprocess
import sys
import threading
from collections.abc import Callable, Generator, Sequence
from contextlib import ExitStack, closing, suppress
from pathlib import Path
from queue import SimpleQueue
from typing import Any, Protocol

from checker.pieces import Folder
from checker.verdict import Invalid, Malformed, Refusal, TooLarge, Verdict

_START = "import sys; sys.path[:] = sys.argv[3:]; import checker; checker.serve(sys.argv[1], sys.argv[2])"
_ERRORS = {error.__name__: error for error in (Invalid, Malformed, TooLarge, MemoryError, OSError)}


class LongProof(Protocol):
    """The proof in a long certificate. It holds if every task passes, in any order and in any process."""

    tasks: list[str]
    worker_bytes: int  # about the most memory that a process needs for its tasks

    def check(self, task: str) -> Any:
        """Raises a `Refusal`, or gives a small JSON value."""

    def verdict(self, results: dict[str, Any]) -> Verdict:
        """What is proved, now that every task has passed."""


def results_of(
    folder: Folder, proof: LongProof, tasks: Sequence[str], jobs: int
) -> Generator[tuple[str, Any], None, None]:
    """Each task with its result, as it passes. The first that fails raises its error, and ends all workers."""
    workers = min(jobs, len(tasks), memory_bytes() // proof.worker_bytes)
    if workers <= 1:
        for task in tasks:
            yield task, json.loads(json.dumps(_checked(proof, task)))
        return
    waiting = iter(tasks)
    with ExitStack() as stack, selectors.DefaultSelector() as busy:
        for _ in range(workers):
            worker = stack.enter_context(closing(_Worker(folder)))
            worker.begin(next(waiting))
            busy.register(worker.replies, selectors.EVENT_READ, worker)
        while busy.get_map():
            for ready, _ in busy.select():
                worker = ready.data
                yield worker.task, worker.result()
                following = next(waiting, None)
                if following is None:
                    busy.unregister(worker.replies)
                else:
                    worker.begin(following)


def memory_bytes() -> int:
    """Three quarters of the machine's memory, which the workers may share."""
    return os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES") * 3 // 4


def _checked(proof: LongProof, task: str) -> Any:
    try:
        return proof.check(task)
    except Refusal as refusal:
        raise type(refusal)(f"in {task}: {refusal}") from None


class _Worker:
    """The parent's end of a worker. It has one task at a time, so no reply waits unseen in a buffer."""

    def __init__(self, folder: Folder) -> None:
        # This very checker comes first. An empty entry is a working folder that may have changed.
        places = [str(Path(__file__).parent.parent), *filter(None, map(str, sys.path))]
        self.process = subprocess.Popen(
            [sys.executable, "-P", "-c", _START, folder.path.absolute(), folder.sha256, *places],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},
        )
        assert self.process.stdin is not None and self.process.stdout is not None
        self.orders, self.replies = self.process.stdin, self.process.stdout
        self.task = ""

    def begin(self, task: str) -> None:
        self.task = task
        with suppress(BrokenPipeError):  # a worker that is gone is noticed by `result`
            self.orders.write(json.dumps(task).encode() + b"\n")
            self.orders.flush()

    def result(self) -> Any:
        line = self.replies.readline()
        if not line.endswith(b"\n"):
            raise TooLarge(f"the process that checked {self.task} ended with no answer, perhaps for lack of memory")
        outcome, content = json.loads(line)
        if outcome != "passed":
            raise _ERRORS.get(outcome, RuntimeError)(content)
        return content

    def close(self) -> None:
        self.process.kill()
        self.process.wait()
        self.replies.close()
        with suppress(BrokenPipeError):
            self.orders.close()


def work(path: str, sha256: str, opener: Callable[[Folder], LongProof]) -> None:
    """The life of a worker. Its first error is its last reply."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C reaches the parent too, and the parent decides
    tasks: SimpleQueue[str] = SimpleQueue()
    threading.Thread(target=_listen, args=(tasks,), daemon=True).start()
    try:
        folder = Folder(path)
        if folder.sha256 != sha256:
            raise Malformed("its manifest changed during the check")
        proof = opener(folder)
        while True:
            print(json.dumps(["passed", _checked(proof, tasks.get())]), flush=True)
    except Exception as error:
        known = [name for name, kind in _ERRORS.items() if isinstance(error, kind)]
        print(json.dumps([known[0], str(error)] if known else ["internal", repr(error)]), flush=True)
    os._exit(1)


def _listen(tasks: SimpleQueue[str]) -> None:
    """No worker outlives its parent, even one that is killed."""
    for line in sys.stdin:
        tasks.put(json.loads(line))
    os._exit(0)
