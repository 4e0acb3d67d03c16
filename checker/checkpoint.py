"""Keeps the tasks of a long certificate that have passed, so that a check that is killed can go on.

A verdict that has resumed rests on this record, which is why it may never come with the certificate.
"""

import errno
import hashlib
import json
import os
from pathlib import Path
from typing import Any

from checker.pieces import Folder


class Checkpoint:
    """One file in the folder `path`, or nothing if that is None.

    The file's name is a hash of the manifest and of the checker's source. So a changed piece or a mended checker
    starts anew, and many certificates can share a folder. A line is a seal, and a task with its result in JSON.
    """

    def __init__(self, path: str | os.PathLike[str] | None, certificate: Folder) -> None:
        self.file: Path | None = None
        if path is None:
            return
        if is_within(path, certificate.path):
            raise OSError(errno.EINVAL, "a checkpoint must lie outside the certificate", os.fspath(path))
        if os.path.lexists(path) and not os.path.isdir(path):
            raise OSError(errno.ENOTDIR, "a checkpoint must be a folder", os.fspath(path))
        Path(path).mkdir(exist_ok=True)
        self.key = hashlib.sha256(f"{certificate.sha256} {source_sha256()}".encode()).hexdigest()
        self.file = Path(path, f"check-{self.key[:32]}.txt")
        self._append(b"")  # a folder that cannot be written is refused before the work

    def results(self) -> dict[str, Any]:
        """A line that is cut short or damaged counts for nothing, and its task is run again."""
        if self.file is None:
            return {}
        lines = (line.partition(b" ") for line in self.file.read_bytes().splitlines())
        return dict(json.loads(entry) for seal, _, entry in lines if seal == self._seal(entry))

    def add(self, task: str, result: Any) -> None:
        """It first ends any line that a killed run has left unfinished."""
        if self.file is not None:
            entry = json.dumps([task, result]).encode()
            self._append(b"\n" + self._seal(entry) + b" " + entry)

    def _seal(self, entry: bytes) -> bytes:
        """It finds damage, and lines of another record. It is no signature."""
        return hashlib.sha256(self.key.encode() + entry).hexdigest().encode()

    def _append(self, data: bytes) -> None:
        assert self.file is not None
        with self.file.open("ab") as file:
            file.write(data)


def is_within(path: str | os.PathLike[str], folder: str | os.PathLike[str]) -> bool:
    """Whether a path is a folder or lies in it, as it is written or by its links."""
    return any(Path(full(path)).is_relative_to(full(folder)) for full in (os.path.abspath, os.path.realpath))


def source_sha256() -> str:
    sources = sorted(Path(__file__).parent.rglob("*.py"))
    return hashlib.sha256(b"".join(source.read_bytes() for source in sources)).hexdigest()
