"""Writes files atomically: a failure or an interruption leaves the old file, or none.

The name "-" is standard output, and a file whose name ends in `.gz` is gzipped.
"""

import errno
import json
import os
import sys
import zlib
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

import checker
from checker.document import FORMAT, VERSION
from checker.verdict import Progress, Verdict
from pegproof.errors import InputError, public_errors
from pegproof.progress import silent

PathLike = str | os.PathLike[str]

STANDARD_OUTPUT = "-"
UNFINISHED_FILE = ".pegproof-{}.part"
# Levels of gzip. A text may run to hundreds of megabytes, and would take longer to pack than to generate.
CERTIFICATE_LEVEL, TEXT_LEVEL = 6, 4


def require_writable(path: PathLike | None, source: PathLike | None = None) -> None:
    """Refuses an output that cannot be written, or that is its own `source`, before the work that would fill it."""
    if path is None or path == STANDARD_OUTPUT:
        return
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"the output must be a path, not {type(path).__name__}")
    target = Path(os.path.realpath(path))
    if source is not None and os.path.exists(target) and _is_same_file(target, source):
        raise InputError(f"cannot write {path}: it is the input itself")
    if os.path.isdir(target):
        raise InputError(f"cannot write {path}: {os.strerror(errno.EISDIR)}")
    if os.path.exists(path) and not os.path.isfile(path):
        raise InputError(f"cannot write {path}: it is not a regular file")
    if not os.path.isdir(target.parent):
        raise InputError(f"cannot write {path}: its folder does not exist")
    if not os.access(target.parent, os.W_OK):
        raise InputError(f"cannot write {path}: {os.strerror(errno.EACCES)}")
    # Renaming would replace a read-only file. The mode counts too, since the superuser has access to any.
    if os.path.exists(target) and not (os.access(target, os.W_OK) and target.stat().st_mode & 0o222):
        raise InputError(f"cannot write {path}: it is read-only")


def _is_same_file(target: Path, source: PathLike) -> bool:
    try:
        return os.path.samestat(target.stat(), os.fstat(sys.stdin.fileno()) if source == "-" else os.stat(source))
    except (OSError, ValueError, AttributeError):  # it is missing, closed, or no file
        return False


def require_no_part(path: PathLike | None, database: PathLike) -> None:
    """Refuses an output that would replace an SQLite database, a file that it keeps beside it, or its folder."""
    if path is None or path == STANDARD_OUTPUT:
        return
    own = [f"{os.fspath(database)}{ending}" for ending in ("", "-wal", "-shm", "-journal")]
    if os.path.realpath(path) in [os.path.realpath(part) for part in [*own, str(Path(database).parent)]]:
        raise InputError(f"cannot write {path}: it is a part of the checkpoint")


def require_folder(path: PathLike) -> None:
    """The same for a folder, which need not exist yet."""
    if path == STANDARD_OUTPUT:
        raise InputError("this format fills a folder, so it cannot go to standard output")
    if not isinstance(path, str | os.PathLike) or not os.path.exists(path):
        require_writable(path)
    elif not os.path.isdir(path):
        raise InputError(f"cannot write into {path}: it is not a folder")
    elif not os.access(path, os.W_OK):
        raise InputError(f"cannot write into {path}: {os.strerror(errno.EACCES)}")


def write_folder(path: PathLike, texts: Iterable[tuple[str, str]]) -> None:
    """Writes each named text as a file. Other files in the folder stay."""
    for name, text in texts:
        with public_errors():
            Path(path).mkdir(exist_ok=True)
        write_text(Path(path, name), [text])


def write_bytes(path: PathLike, chunks: Iterable[bytes], level: int = CERTIFICATE_LEVEL) -> None:
    if path == STANDARD_OUTPUT:
        _print(chunks)
        return
    require_writable(path)
    target = Path(os.path.realpath(path))
    draft = target.with_name(UNFINISHED_FILE.format(os.urandom(6).hex()))
    try:
        with draft.open("xb") as file:
            file.writelines(_gzipped(chunks, level) if os.fspath(path).endswith(".gz") else chunks)
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            draft.chmod(target.stat().st_mode)
        draft.replace(target)
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror or error}") from None
    finally:
        draft.unlink(missing_ok=True)


def write_text(path: PathLike, chunks: Iterable[str]) -> None:
    write_bytes(path, (chunk.encode() for chunk in chunks), TEXT_LEVEL)


def _print(chunks: Iterable[bytes]) -> None:
    sys.stdout.flush()
    if hasattr(sys.stdout, "buffer"):
        sys.stdout.buffer.writelines(chunks)
    else:  # as in a notebook
        sys.stdout.writelines(chunk.decode() for chunk in chunks)
    sys.stdout.flush()


def _gzipped(chunks: Iterable[bytes], level: int) -> Iterator[bytes]:
    """Its header names no time and no operating system, so the bytes depend on the content alone."""
    yield b"\x1f\x8b\x08\x00\x00\x00\x00\x00\x00\xff"
    packer, checksum, size = zlib.compressobj(level, wbits=-zlib.MAX_WBITS), 0, 0
    for chunk in chunks:
        checksum, size = zlib.crc32(chunk, checksum), size + len(chunk)
        yield packer.compress(chunk)
    yield packer.flush() + checksum.to_bytes(4, "little") + (size % 2**32).to_bytes(4, "little")


def document_of(body: dict[str, Any]) -> dict[str, Any]:
    return {"format": FORMAT, "version": VERSION, **body}


def encode(body: dict[str, Any]) -> bytes:
    """A certificate's bytes, with one field a line. They depend on nothing but the body."""
    document = document_of(body)
    lines = (f"{json.dumps(key)}:{json.dumps(item, separators=(',', ':'))}" for key, item in document.items())
    return ("{\n" + ",\n".join(lines) + "\n}\n").encode()


def check_new(data: bytes, jobs: int = 1, progress: Progress = silent) -> Verdict:
    """The limits that guard against a small and costly file do not apply to one that we have just made."""
    with public_errors("the new certificate"):
        return checker.check_bytes(data, jobs, progress, patient=True)


def publish(
    body: dict[str, Any], out: PathLike | None, check: bool = True, jobs: int = 1, progress: Progress = silent
) -> Verdict | None:
    """Has the checker read a certificate's bytes, and writes them. Those that it refuses never reach `out`."""
    data = encode(body)
    verdict = check_new(data, jobs, progress) if check else None
    if out is not None:
        write_bytes(out, [data])
    return verdict
