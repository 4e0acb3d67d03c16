"""Reads a long certificate: a folder with a manifest, which states the theorem and hashes the pieces.

The manifest gives the size and the SHA-256 of each piece when unzipped. Both are confirmed at every read, so all
who read a piece see the same bytes, whatever happens to the folder meanwhile.
"""

import gzip
import hashlib
import math
import os
import re
import zlib
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from checker import document
from checker.document import choice, integer, items
from checker.verdict import Malformed, TooLarge

MANIFEST = "manifest.json"
SUFFIX = ".gz"
NAME = re.compile(r"[a-z0-9][a-z0-9.-]{0,79}")
MAX_PIECES = 100_000
MAX_PIECE_BYTES = 256 << 20
MAX_AXES = 8
TYPES = ("int8", "int16", "int32", "int64", "uint8", "uint16", "uint32", "uint64")


@dataclass(frozen=True)
class Piece:
    name: str
    size: int
    sha256: str


class Folder:
    """`manifest` has every field but `pieces`. `sha256` is that of the manifest's file, so it covers all."""

    def __init__(self, path: str | os.PathLike[str]) -> None:
        self.path = Path(path)
        if not (self.path / MANIFEST).is_file():
            raise Malformed(f"it is a folder with no {MANIFEST}")
        data = document.read(self.path / MANIFEST)
        self.sha256 = hashlib.sha256(data).hexdigest()
        self.manifest = document.parse(data)
        if self.manifest["version"] != document.LONG_VERSION or "pieces" not in self.manifest:
            raise Malformed(f"its {MANIFEST} must have format version {document.LONG_VERSION}, and list pieces")
        listed = [_piece(row) for row in items(self.manifest.pop("pieces"), "pieces", 0, MAX_PIECES)]
        self.pieces = {piece.name: piece for piece in listed}
        self.names = list(self.pieces)
        if len(self.pieces) < len(listed):
            raise Malformed("the manifest lists a piece twice")

    def read(self, name: str) -> bytes:
        """The content that the manifest vouches for."""
        if name not in self.pieces:
            raise Malformed(f"the manifest lists no piece {name}")
        piece = self.pieces[name]
        content = unzipped_piece(self.path, name, piece.size)
        if len(content) == piece.size and hashlib.sha256(content).hexdigest() == piece.sha256:
            return content
        raise Malformed(f"the piece {name}{SUFFIX} {self._fault(name)}")

    def _fault(self, name: str) -> str:
        largest = max(piece.size for piece in self.pieces.values())
        found = hashlib.sha256(unzipped_piece(self.path, name, largest)).hexdigest()
        for other in self.pieces.values():
            if other.sha256 == found and other.name != name:
                return f"is swapped: it holds what belongs in {other.name}{SUFFIX}"
        return "is damaged, or is of another certificate: it lacks the size or the hash that the manifest gives"

    def json(self, name: str) -> Any:
        content = self.read(name)
        try:
            return document.json_value(content, len(content))
        except (Malformed, TooLarge) as error:
            raise type(error)(f"the piece {name}{SUFFIX}: {error}") from None

    def arrays(self, name: str, /, **layout: tuple[str, int]) -> list[NDArray[Any]]:
        """The arrays of a piece that has just these, in the order given. Each has a type and a number of axes."""
        where = f"the piece {name}{SUFFIX}"
        arrays = document.fields(decoded_arrays(self.read(name), where), where, *layout)
        for array, (label, (element, axes)) in zip(arrays, layout.items(), strict=True):
            if (array.dtype.name, array.ndim) != (element, axes):
                raise Malformed(f"the array {label} of {where} must be of {element}, with {axes} axes")
        return arrays


def _piece(row: Any) -> Piece:
    if not isinstance(row, list) or len(row) != 3:
        raise Malformed("each of the pieces must be a list of a name, a size and a hash")
    name, size, sha256 = row
    if not isinstance(name, str) or not NAME.fullmatch(name):
        raise Malformed("the name of a piece must be a letter or a digit, and up to 79 more of a-z, 0-9, . and -")
    if integer(size, f"the size of the piece {name}", 0) > MAX_PIECE_BYTES:
        raise TooLarge(f"the piece {name} holds more than {MAX_PIECE_BYTES >> 20} MiB")
    if not isinstance(sha256, str) or not re.fullmatch(r"[0-9a-f]{64}", sha256):
        raise Malformed(f"the hash of the piece {name} must be 64 of 0-9 and a-f")
    return Piece(name, size, sha256)


def unzipped_piece(folder: Path, name: str, most: int) -> bytes:
    """Up to one byte more than `most`."""
    path = folder / f"{name}{SUFFIX}"
    if not path.is_file():
        raise Malformed(f"the piece {path.name} is missing")
    try:
        with gzip.open(path) as file:
            return file.read(most + 1)
    except (gzip.BadGzipFile, EOFError, zlib.error) as error:
        raise Malformed(f"the piece {path.name} is damaged: {error}") from None


def decoded_arrays(content: bytes, where: str) -> dict[str, NDArray[Any]]:
    """A line of JSON gives the type and the shape of each array. Their numbers follow, little-endian, row by row.

    Zero bytes pad the line and each array to a multiple of 8 bytes.
    """
    line = content[: content.find(b"\n") + 1]
    try:
        head = document.json_value(line, len(line))
    except Malformed:
        head = None
    if not isinstance(head, dict):
        raise Malformed(f"{where} must begin with a line that lists its arrays")
    arrays, offset = {}, padded(len(line))
    for label, value in head.items():
        about = f"the array {label[:40]!a} of {where}"
        named, lengths = document.fields(value, about, "type", "shape")
        element = np.dtype(choice(named, f"the type of {about}", TYPES)).newbyteorder("<")
        shape = [integer(length, f"a length of {about}", 0) for length in items(lengths, about, 1, MAX_AXES)]
        if math.prod(max(length, 1) for length in shape) > MAX_PIECE_BYTES:
            raise TooLarge(f"{about} has a shape of more than {MAX_PIECE_BYTES:,} numbers")
        size = math.prod(shape) * element.itemsize
        if offset + size > len(content):
            raise Malformed(f"{about} is cut short")
        arrays[label] = np.frombuffer(content, element, math.prod(shape), offset).reshape(shape)
        offset += padded(size)
    if offset != len(content):
        raise Malformed(f"{where} must end with its last array")
    return arrays


def padded(size: int) -> int:
    return size + -size % 8
