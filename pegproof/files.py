"""Writes files atomically: a failure or an interruption leaves the old file, or none."""

import errno
import gzip
import json
import os
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import checker
from checker.document import FORMAT, VERSION
from checker.verdict import Progress, Verdict
from pegproof.errors import InputError, public_errors
from pegproof.progress import silent

PathLike = str | os.PathLike[str]


def require_writable(path: PathLike | None, source: PathLike | None = None) -> None:
    """Refuses an output that cannot be written, or that is its own `source`, before the work that would fill it."""
    if path is None:
        return
    target = Path(os.path.realpath(path))
    if source is not None and os.path.exists(target) and os.path.exists(source) and target.samefile(source):
        raise InputError(f"cannot write {path}: it is the input itself")
    if os.path.isdir(target):
        raise InputError(f"cannot write {path}: {os.strerror(errno.EISDIR)}")
    if os.path.exists(path) and not os.path.isfile(path):
        raise InputError(f"cannot write {path}: it is not a regular file")
    if not os.path.isdir(target.parent):
        raise InputError(f"cannot write {path}: its folder does not exist")
    if not os.access(target.parent, os.W_OK):
        raise InputError(f"cannot write {path}: {os.strerror(errno.EACCES)}")


@contextmanager
def _draft(path: PathLike, chunks: Iterable[bytes]) -> Iterator[Path]:
    """A complete file beside `path`, which takes its place if the block ends without an error."""
    require_writable(path)
    target = Path(os.path.realpath(path))
    draft = target.with_name(f".pegproof-{os.urandom(6).hex()}.part")
    try:
        with draft.open("xb") as file:
            file.writelines(chunks)
            file.flush()
            os.fsync(file.fileno())
        yield draft
        if target.exists():
            draft.chmod(target.stat().st_mode)
        draft.replace(target)
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror or error}") from None
    finally:
        draft.unlink(missing_ok=True)


def write_text(path: PathLike, chunks: Iterable[str]) -> None:
    with _draft(path, (chunk.encode() for chunk in chunks)):
        pass


def document_of(body: dict[str, Any]) -> dict[str, Any]:
    return {"format": FORMAT, "version": VERSION, **body}


def encode(body: dict[str, Any], zipped: bool) -> bytes:
    """A certificate's bytes, with one field a line. They depend on nothing but the body."""
    document = document_of(body)
    lines = (f"{json.dumps(key)}:{json.dumps(item, separators=(',', ':'))}" for key, item in document.items())
    data = ("{\n" + ",\n".join(lines) + "\n}\n").encode()
    if not zipped:
        return data
    packed = gzip.compress(data, compresslevel=6, mtime=0)
    # Byte 9 names the operating system, and Python's versions fill it differently.
    return packed[:9] + b"\xff" + packed[10:]


def publish(
    body: dict[str, Any], out: PathLike | None, check: bool = True, jobs: int = 1, progress: Progress = silent
) -> Verdict | None:
    """Writes a certificate and has the checker read that file. One that it refuses never reaches `out`."""
    if out is None:
        with public_errors(), tempfile.TemporaryDirectory(prefix="pegproof-") as folder:
            return publish(body, Path(folder, "certificate.json"), check, jobs, progress)
    with _draft(out, [encode(body, os.fspath(out).endswith(".gz"))]) as draft:
        if not check:
            return None
        with public_errors("the new certificate"):
            return checker.check(draft, jobs, progress)
