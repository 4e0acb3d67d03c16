"""Keeps settled positions in a folder, so that a search that is killed can go on.

It holds one SQLite file. A fact is written after those that it rests on, and a transaction is whole or absent.
Checksums find damage. They are no proof: the facts end in a certificate, and the checker judges that.
"""

import os
import sqlite3
import struct
import zlib
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

import numpy as np

from generator.rules.game import Game
from generator.worst_case.codes import BITS, COLORS
from generator.worst_case.knowledge import CITATION_FIELDS, Fact, Knowledge, Loss, Win
from generator.worst_case.positions import MAX_LEFT, NAME, Name, Position
from generator.worst_case.tasks import MAX_EXPLICIT
from grammar.errors import BadInput

FILE = "positions.sqlite"
# Facts name their children by the normal form, and leave out what a glance or the capacity settles. A change in any
# of those needs a new version.
VERSION = 2
READABLE = (1, 2)
MAX_FACT = 1 << 26  # bytes, once unpacked

# A fact starts with its flags and the questions left. Its position follows, and then its question or citations.
_HEAD = struct.Struct("<BI")
_WON, _NAMED = 1, 2
# Version 1 wrote no name, but the position's colors, stars and dead, its bytes of clauses, and then those clauses.
_UNNAMED = struct.Struct("<4I")


class Checkpoint:
    """Loads the facts of a folder into `known`, and from then on writes each that it learns."""

    def __init__(self, folder: Path, connection: sqlite3.Connection, game: Game, known: Knowledge) -> None:
        self._folder, self._connection, self._game = folder, connection, game
        # The lock is held until the connection closes, which keeps a second run out.
        connection.execute("PRAGMA locking_mode = EXCLUSIVE")
        connection.execute("BEGIN EXCLUSIVE")
        self._facts = self._require_game()
        self._load(known)
        connection.commit()
        connection.execute("PRAGMA journal_mode = WAL")
        connection.execute("PRAGMA synchronous = NORMAL")
        self._new: list[tuple[Name, Fact]] = []
        known.on_learn = lambda name, fact: self._new.append((name, fact))

    def save(self) -> None:
        """Writes what is new, in one transaction."""
        if not self._new:
            return
        rows = [(self._facts + i, _packed(*new)) for i, new in enumerate(self._new)]
        with _refusing(self._folder), self._connection:
            self._connection.executemany("INSERT OR REPLACE INTO facts VALUES (?, ?)", rows)
            self._connection.execute("UPDATE about SET version = ?, facts = ?", (VERSION, self._facts + len(rows)))
        self._facts, self._new = self._facts + len(rows), []

    def _require_game(self) -> int:
        """Starts an empty file, or refuses one of another game. Gives the number of facts."""
        run, game = self._connection.execute, self._game
        if not run("SELECT 1 FROM sqlite_master").fetchone():
            run("CREATE TABLE about (version, game, pegs, facts)")
            run("CREATE TABLE facts (number INTEGER PRIMARY KEY, fact BLOB)")
            run("INSERT INTO about VALUES (?, ?, ?, 0)", (VERSION, game.name, game.pegs))
        version, name, pegs, facts = run("SELECT version, game, pegs, facts FROM about").fetchone() or [None] * 4
        if type(facts) is not int:
            raise _damaged(self._folder, "it does not say what it holds")
        if version not in READABLE:
            raise BadInput(
                f"the checkpoint {self._folder} has version {version!r:.20}, and this release reads up to {VERSION}"
            )
        if (name, pegs) != (game.name, game.pegs):
            theirs, ours = f"{name!s:.20} --pegs {pegs!s:.20}", f"{game.name} --pegs {game.pegs}"
            raise BadInput(f"the checkpoint {self._folder} is of another game: {theirs}, not {ours}")
        return facts

    def _load(self, known: Knowledge) -> None:
        count = 0
        for number, data in self._connection.execute("SELECT number, fact FROM facts ORDER BY number"):
            try:
                if number != count:
                    raise ValueError("it is missing")
                known.learn(*_unpacked(self._game, data))
            except (ValueError, TypeError, zlib.error, struct.error) as error:
                raise _damaged(self._folder, f"fact {count}: {error}") from None
            count += 1
        if count != self._facts:
            raise _damaged(self._folder, f"it has {count} facts of {self._facts}")


@contextmanager
def open_checkpoint(folder: str | os.PathLike[str], game: Game, known: Knowledge) -> Iterator[Checkpoint]:
    """Opens or starts a checkpoint. However the block ends, what was learned in it is saved."""
    path = Path(folder)
    try:
        path.mkdir(exist_ok=True)
    except OSError as error:
        cause = "it is no folder" if isinstance(error, FileExistsError) else error.strerror
        raise BadInput(f"cannot keep a checkpoint in {path}: {cause}") from None
    with _refusing(path):
        connection = sqlite3.connect(path / FILE, timeout=0)
    with closing(connection):
        with _refusing(path):
            opened = Checkpoint(path, connection, game, known)
        try:
            yield opened
        finally:
            opened.save()


def _damaged(folder: Path, cause: str) -> BadInput:
    return BadInput(f"the checkpoint {folder} is damaged, and was left as it is: {cause}")


@contextmanager
def _refusing(folder: Path) -> Iterator[None]:
    try:
        yield
    except (sqlite3.Error, UnicodeDecodeError) as error:
        code = getattr(error, "sqlite_errorcode", 0) & 0xFF
        if code == sqlite3.SQLITE_BUSY:
            raise BadInput(f"the checkpoint {folder} is in use by another run") from None
        if code in (sqlite3.SQLITE_CANTOPEN, sqlite3.SQLITE_READONLY, sqlite3.SQLITE_FULL, sqlite3.SQLITE_IOERR):
            raise BadInput(f"cannot keep a checkpoint in {folder}: {error}") from None
        raise _damaged(folder, str(error)) from None


def _packed(name: Name, fact: Fact) -> bytes:
    """zlib's stream ends with a checksum of all that it holds."""
    if isinstance(fact, Win):
        data = _HEAD.pack(_NAMED | _WON, fact.left) + name + np.int64(fact.question).tobytes()
    else:
        data = _HEAD.pack(_NAMED, fact.left) + name + fact.table
    # Most facts are short. Packing those saves little, and so would zlib's usual tables, which take long to set up.
    packer = zlib.compressobj(1 if len(data) > 512 else 0, wbits=9, memLevel=1)
    return packer.compress(data) + packer.flush()


def _unpacked(game: Game, packed: bytes) -> tuple[Name, Fact]:
    unpacker = zlib.decompressobj()
    data = unpacker.decompress(packed, MAX_FACT)
    if not unpacker.eof:
        raise ValueError("it is cut short, or too long")
    flags, left = _HEAD.unpack_from(data)
    name, tail = _split_off_name(data[_HEAD.size :], named=bool(flags & _NAMED))
    colors, stars, _, _ = NAME.unpack(name)
    numbers = np.frombuffer(tail, np.int64).reshape(-1, 1 if flags & _WON else CITATION_FIELDS)
    # Compiled code reads a stored question with no test of its own.
    asked = numbers[:, :1] >> BITS * np.arange(game.pegs) & COLORS - 1
    in_range = numbers.min(initial=0) >= 0 and numbers[:, 0].max(initial=0) < COLORS**game.pegs
    if not (in_range and asked.max(initial=0) <= min(colors + stars, MAX_EXPLICIT) and 0 < left <= MAX_LEFT):
        raise ValueError("it is out of range")
    return name, Win(left, numbers.item()) if flags & _WON else Loss(left, tail)


def _split_off_name(data: bytes, named: bool) -> tuple[Name, bytes]:
    if named:
        return data[: NAME.size], data[NAME.size :]
    colors, stars, dead, size = _UNNAMED.unpack_from(data)
    end = _UNNAMED.size + size
    return Position(data[_UNNAMED.size : end], colors, stars, dead).name, data[end:]
