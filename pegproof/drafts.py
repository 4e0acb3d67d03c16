"""Writes a long certificate piece by piece. A run that is killed loses only the piece under way.

The pieces gather in the folder `OUT.part`, which becomes `OUT` once it is whole and checked. Until then its journal
has a line that names the run, and a line for each piece that is written.
"""

import fcntl
import hashlib
import json
import os
import threading
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import astuple, dataclass
from pathlib import Path
from typing import Any, Self

from numpy.typing import NDArray

import checker
from checker import document, pieces
from checker.checkpoint import is_within
from checker.pieces import MANIFEST, SUFFIX, Folder, Piece
from checker.verdict import Malformed, Progress, Refusal, Verdict
from pegproof import files
from pegproof.errors import InputError, LimitError, public_errors
from pegproof.progress import silent

JOURNAL = "journal.txt"
UNFINISHED, REPLACED = ".part", ".replaced"


@dataclass(frozen=True)
class Published:
    """The SHA-256 of the manifest, and the checker's verdict if it was asked for."""

    sha256: str
    verdict: Verdict | None


def require_long_writable(out: files.PathLike, *others: files.PathLike | None) -> None:
    """Refuses, before the work, a folder whose replacement would lose anything but a long certificate.

    `others` are the other outputs and checkpoints of the run, which must lie outside it.
    """
    files.require_folder(out)
    target = Path(os.path.realpath(out))
    files.require_folder(_beside(target, UNFINISHED))
    own = [target, _beside(target, UNFINISHED), _beside(target, REPLACED)]
    for other in others:
        if other is not None and any(is_within(other, folder) for folder in own):
            raise InputError(f"cannot write {other}: it lies within the long certificate {out}")
    for folder in target, _beside(target, REPLACED):
        with public_errors():
            strangers = sorted(set(os.listdir(folder)) - _own_files(folder)) if folder.exists() else []
        if strangers:
            raise InputError(f"cannot write {out}: {folder / strangers[0]} is no part of a long certificate")


def _beside(target: Path, ending: str) -> Path:
    return Path(f"{target}{ending}")


def _own_files(folder: Path) -> set[str]:
    """The files of the long certificate in a folder, if it holds one."""
    try:
        return {MANIFEST, JOURNAL, *(f"{name}{SUFFIX}" for name in Folder(folder).names)}
    except Refusal:
        return set()


def _remove(folder: Path) -> None:
    """Removes a long certificate, and nothing else. The manifest goes last, since it names the rest."""
    for name in sorted(_own_files(folder), key=lambda name: name == MANIFEST):
        (folder / name).unlink(missing_ok=True)
    with suppress(FileNotFoundError):
        folder.rmdir()


class Draft:
    """A long certificate in the making, for a `with` block. Any thread may write a piece.

    `plan` is JSON that names the run. A draft with the same plan is taken up, and one with another is refused.
    """

    def __init__(self, out: files.PathLike, plan: Any, level: int = files.CERTIFICATE_LEVEL) -> None:
        require_long_writable(out)
        self._target = Path(os.path.realpath(out))
        self.path = _beside(self._target, UNFINISHED)
        self._plan, self._level = json.dumps(plan, sort_keys=True), level
        self._pieces: dict[str, tuple[Piece, Any]] = {}  # [name]: the piece and its note
        self._lock = threading.Lock()

    def __enter__(self) -> Self:
        with public_errors():
            self.path.mkdir(exist_ok=True)
            if not (self.path / JOURNAL).exists() and any(self.path.iterdir()):
                raise InputError(f"cannot write into {self.path}: it holds other files")
            self._journal = (self.path / JOURNAL).open("a+b", buffering=0)
            try:
                self._take_up()
            except BaseException:
                self._journal.close()
                raise
        return self

    def __exit__(self, *_: object) -> None:
        self._journal.close()

    def _take_up(self) -> None:
        try:
            fcntl.flock(self._journal, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise InputError(f"cannot write into {self.path}: it is in use by another run") from None
        lines = (self.path / JOURNAL).read_bytes().splitlines()
        if not lines:
            self._journal.write(self._plan.encode())
        elif lines[0] != self._plan.encode():
            theirs = ascii(lines[0][:200].decode(errors="replace"))
            raise InputError(f"{self.path} is the draft of another run, {theirs}: finish that run, or delete it")
        for line in lines[1:]:
            with suppress(ValueError, TypeError):  # a killed run may leave half a line
                name, size, sha256, note = json.loads(line)
                if pieces.NAME.fullmatch(name) and size in range(pieces.MAX_PIECE_BYTES + 1):
                    self._pieces[name] = Piece(name, size, sha256), note
        self._pieces = {name: entry for name, entry in self._pieces.items() if self._is_whole(entry[0])}

    def _is_whole(self, piece: Piece) -> bool:
        try:
            content = pieces.unzipped_piece(self.path, piece.name, piece.size)
        except Malformed:
            return False
        return hashlib.sha256(content).hexdigest() == piece.sha256

    @property
    def names(self) -> list[str]:
        """The pieces that are whole, in the order in which they were first written."""
        return list(self._pieces)

    def note(self, name: str) -> Any:
        """The JSON value that a piece was written with, or None if there is no such piece."""
        return self._pieces[name][1] if name in self._pieces else None

    def write_json(self, name: str, value: Any, note: Any = None) -> None:
        self._write(name, json.dumps(value, separators=(",", ":")).encode(), note)

    def write_arrays(self, name: str, arrays: Mapping[str, NDArray[Any]], note: Any = None) -> None:
        head = {label: {"type": array.dtype.name, "shape": array.shape} for label, array in arrays.items()}
        parts = [json.dumps(head).encode() + b"\n"]
        parts += [array.astype(array.dtype.newbyteorder("<"), copy=False).tobytes() for array in arrays.values()]
        self._write(name, b"".join(part.ljust(pieces.padded(len(part)), b"\0") for part in parts), note)

    def _write(self, name: str, content: bytes, note: Any) -> None:
        if not pieces.NAME.fullmatch(name):
            raise ValueError(f"{name!r} cannot name a piece")
        if len(content) > pieces.MAX_PIECE_BYTES:
            raise LimitError(f"the piece {name} would hold more than {pieces.MAX_PIECE_BYTES >> 20} MiB")
        piece = Piece(name, len(content), hashlib.sha256(content).hexdigest())
        files.write_bytes(self.path / f"{name}{SUFFIX}", [content], self._level)
        with self._lock, public_errors(self.path):
            self._journal.write(b"\n" + json.dumps([*astuple(piece), note]).encode())
            self._pieces[name] = piece, note

    def json(self, name: str) -> Any:
        return json.loads(self._read(name))

    def arrays(self, name: str) -> dict[str, NDArray[Any]]:
        with public_errors(self.path):
            return pieces.decoded_arrays(self._read(name), f"the piece {name}{SUFFIX}")

    def _read(self, name: str) -> bytes:
        with public_errors(self.path):
            return pieces.unzipped_piece(self.path, name, self._pieces[name][0].size)

    def publish(
        self,
        body: dict[str, Any],
        names: Sequence[str],
        *,
        check: bool = True,
        jobs: int = 1,
        progress: Progress = silent,
        checkpoint: files.PathLike | None = None,
    ) -> Published:
        """Lists these pieces in a manifest, has the checker read the folder, and then gives it its name.

        A certificate that the checker refuses stays a draft. Pieces that are not listed are deleted at the end.
        """
        listed = [astuple(self._pieces[name][0]) for name in names]
        manifest = files.encode({**body, "version": document.LONG_VERSION, "pieces": listed})
        files.write_bytes(self.path / MANIFEST, [manifest])
        with public_errors("the new certificate"):
            verdict = checker.check(self.path, jobs, progress, checkpoint=checkpoint) if check else None
        require_long_writable(self._target)
        with public_errors():
            self._delete_all_but({MANIFEST, JOURNAL, *(f"{name}{SUFFIX}" for name in names)})
            self._rename()
        return Published(hashlib.sha256(manifest).hexdigest(), verdict)

    def _delete_all_but(self, kept: set[str]) -> None:
        for file in [*self.path.glob(f"*{SUFFIX}"), *self.path.glob(files.UNFINISHED_FILE.format("*"))]:
            if file.name not in kept:
                file.unlink()

    def _rename(self) -> None:
        """No folder can be replaced in one step. At each moment the old certificate or the new one is whole."""
        replaced = _beside(self._target, REPLACED)
        if self._target.exists():
            _remove(replaced)
            self._target.rename(replaced)
        self.path.rename(self._target)
        (self._target / JOURNAL).unlink()
        _remove(replaced)
