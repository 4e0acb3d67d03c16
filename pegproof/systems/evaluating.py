"""`eval` and `show` on a `.rec` file: its exact values and its text in the core, with no certificate."""

import os
import time
import zlib
from collections.abc import Callable
from functools import partial
from typing import TypeVar

from checker.verdict import Progress
from pegproof.errors import InputError, LimitError, public_errors
from pegproof.files import PathLike
from pegproof.kinds import Evaluation
from pegproof.progress import silent

T = TypeVar("T")

SECONDS = 300
_PEEKED = 4096


def is_recurrence(source: object) -> bool:
    """Whether it names a `.rec` file rather than a certificate: by its content, or for a pipe, by its name."""
    if not isinstance(source, str | os.PathLike):
        return False
    name = os.fspath(source).lower().removesuffix(".gz")
    if not os.path.isfile(source) or name.endswith(".json"):
        return name == "-" or name.endswith(".rec")
    try:
        with open(source, "rb") as file:
            head = file.read(_PEEKED)
        if head.startswith(b"\x1f\x8b"):
            head = zlib.decompressobj(wbits=31).decompress(head, _PEEKED)
    except (OSError, zlib.error):
        return name.endswith(".rec")
    # A certificate is a JSON object, in any encoding.
    if head.lstrip(b" \t\r\n\0\xef\xbb\xbf\xfe\xff").startswith(b"{"):
        return False
    # What shows no equation and no comment is more likely a broken certificate.
    return name.endswith(".rec") or any(sign in head for sign in (b"=", b":", b"#"))


def evaluations(
    path: PathLike, numbers: range, function: str | None = None, rules: str | None = None
) -> tuple[dict[int, Evaluation], list[str]]:
    """The function at those of the numbers that are not before its start, and notes on how the file was read."""
    if rules is not None:
        raise InputError("only a game has rules to choose from, and this file holds a system")
    return _in_worker(path, partial(_work, numbers, function))


def core_text(path: PathLike) -> str:
    """The file in the core of the language."""
    return _in_worker(path, _core_text)


def _in_worker(path: PathLike, work: Callable[[bytes, str, float, Progress], T]) -> T:
    from pegproof import worker
    from pegproof.systems.reading import read_bytes
    from prover.symbolic.stoppable import OutOfTime

    deadline = time.monotonic() + SECONDS
    with public_errors(), worker.borrowed() as process:
        try:
            return process.run(partial(work, *read_bytes(path, deadline), deadline), deadline, silent)
        except OutOfTime:
            raise LimitError(f"the time limit of {SECONDS} s ran out") from None


def _core_text(content: bytes, file: str, deadline: float, progress: Progress) -> str:
    from grammar import parser

    return parser.reading(content, file).core_text()


def _work(
    numbers: range, function: str | None, content: bytes, file: str, deadline: float, progress: Progress
) -> tuple[dict[int, Evaluation], list[str]]:
    from grammar.large.blocks import Text
    from pegproof.systems import large_solving
    from pegproof.systems.file_values import FileValues
    from pegproof.systems.kind import KIND

    if (solved := large_solving.solved(Text(content, file), deadline, progress)) is not None:
        start = solved.certificate.solution(function).start
        later = [n for n in numbers if n >= start] or [numbers[-1]]  # which gives the error
        return {n: KIND.evaluate(solved.certificate, n, function, None) for n in later}, list(solved.remarks)
    values = FileValues(content, file, deadline)
    return values.table(function, numbers), values.notes
