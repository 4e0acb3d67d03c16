"""Reads the bytes of a `.rec` file within a time limit, which matters for a pipe that stays silent."""

import io
import os
import select
import sys
import time
from typing import Any

from grammar.large.blocks import require_size
from grammar.limits import MAX_LARGE_BYTES
from pegproof.errors import InputError
from pegproof.files import PathLike
from prover.symbolic.stoppable import OutOfTime

CHUNK = 1 << 20


def read_bytes(path: PathLike, deadline: float) -> tuple[bytes, str]:
    """The content, up to a little past the limit of size, and the name for messages. "-" is standard input."""
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"the file must be a path, not {type(path).__name__}")
    if os.fspath(path) == "-":
        return (_drain(sys.stdin.buffer, deadline) if sys.stdin else b""), "<stdin>"
    # Opening a named pipe would otherwise wait for its writer.
    with open(path, "rb", opener=lambda name, flags: os.open(name, flags | os.O_NONBLOCK)) as stream:
        require_size(os.fstat(stream.fileno()).st_size, os.fspath(path))
        return _drain(stream, deadline), os.fspath(path)


def _drain(stream: Any, deadline: float) -> bytes:
    data = io.BytesIO()  # its value needs no copy
    while data.tell() <= MAX_LARGE_BYTES:
        _wait_for(stream, deadline)
        if not (chunk := stream.read1(CHUNK)):
            break
        data.write(chunk)
    return data.getvalue()


def _wait_for(stream: Any, deadline: float) -> None:
    waiting = select.poll()
    try:
        waiting.register(stream, select.POLLIN)
    except io.UnsupportedOperation:  # it is in memory
        return
    while not waiting.poll(1000 * min(max(deadline - time.monotonic(), 0), 3600)):
        if time.monotonic() >= deadline:
            raise OutOfTime("the time limit ran out")
