"""`eval` on a `.rec` file: exact values with no certificate."""

import os
import time
import zlib
from functools import partial

from checker.verdict import Progress
from pegproof.errors import InputError, LimitError, public_errors
from pegproof.files import PathLike
from pegproof.kinds import Evaluation
from pegproof.progress import silent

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
    from pegproof import worker
    from pegproof.systems.reading import read_bytes
    from prover.general.stoppable import OutOfTime

    if rules is not None:
        raise InputError("only a game has rules to choose from, and this file holds a system")
    deadline = time.monotonic() + SECONDS
    with public_errors(), worker.borrowed() as evaluator:
        try:
            work = partial(_work, *read_bytes(path, deadline), numbers, function, deadline)
            return evaluator.run(work, deadline, silent)
        except OutOfTime:
            raise LimitError(f"the time limit of {SECONDS} s ran out") from None


def _work(
    content: bytes, file: str, numbers: range, function: str | None, deadline: float, progress: Progress
) -> tuple[dict[int, Evaluation], list[str]]:
    from grammar.bulk.blocks import Text
    from pegproof.systems import large
    from pegproof.systems.file_values import FileValues
    from pegproof.systems.kind import KIND

    if (solved := large.solved(Text(content, file), deadline, progress)) is not None:
        start = solved.certificate.solution(function).start
        later = [n for n in numbers if n >= start] or [numbers[-1]]  # which gives the error
        return {n: KIND.evaluate(solved.certificate, n, function, None) for n in later}, []
    values = FileValues(content, file, deadline)
    return values.table(function, numbers), values.notes
