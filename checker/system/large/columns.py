"""Reads a column of whole numbers, and holds a list of numbers for each of many items. It proves nothing."""

import base64
import zlib
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from checker.budget import Budget
from checker.document import fields, integer, items
from checker.verdict import Malformed, TooLarge

MAX_LENGTH = 1 << 28  # of a column, so that a position in one, and the sum of two, fits 32 bits
MAX_PLANES = 4
LARGEST = (1 << 31) - 1

Column = NDArray[np.int32]
Indices = NDArray[np.integer]


def column_length(value: Any, where: str) -> int:
    length = integer(fields(value, where, "length", "least", "planes")[0], f"the length of {where}", 0)
    if length > MAX_LENGTH:
        raise TooLarge(f"{where} has more than {MAX_LENGTH:,} entries")
    return length


def read_column(value: Any, where: str, length: int | None, least: int, most: int, budget: Budget) -> Column:
    """Entry i is the field `least`, plus 256^k times byte i of plane k. It must lie from `least` to `most`."""
    count = column_length(value, where)
    if length not in (None, count):
        raise Malformed(f"{where} must have {length:,} entries")
    budget.spend(5 * count)
    budget.hold(10 * count)
    entries = np.full(count, integer(value["least"], f"the least of {where}", -LARGEST, LARGEST), np.int64)
    for k, plane in enumerate(items(value["planes"], f"the planes of {where}", 0, MAX_PLANES)):
        entries += _plane(plane, count, where).astype(np.int64) * 256**k
    if ((entries < least) | (entries > most)).any():
        raise Malformed(f"the entries of {where} must lie from {least:,} to {most:,}")
    return entries.astype(np.int32)  # no caller's range leaves 32 bits


def _plane(value: Any, count: int, where: str) -> NDArray[np.uint8]:
    """`count` bytes, large by zlib and then written in Base64."""
    if not isinstance(value, str):
        raise Malformed(f"a plane of {where} must be a string")
    unpacker = zlib.decompressobj()
    try:
        data = unpacker.decompress(base64.b64decode(value, validate=True), count + 1)
    except (ValueError, zlib.error):
        raise Malformed(f"a plane of {where} is damaged") from None
    if len(data) != count or not unpacker.eof or unpacker.unused_data:
        raise Malformed(f"a plane of {where} must hold just {count:,} bytes")
    return np.frombuffer(data, np.uint8)


@dataclass(frozen=True)
class Lists:
    """List i has `lengths[i]` of the entries, from `starts[i]` on."""

    lengths: Indices
    starts: Indices
    entries: Indices

    @staticmethod
    def consecutive(lengths: Indices, entries: Indices) -> "Lists":
        return Lists(lengths, np.cumsum(lengths, dtype=np.int64) - lengths, entries)

    def only(self, chosen: Indices) -> "Lists":
        return Lists(self.lengths[chosen], self.starts[chosen], self.entries)

    def pairs(self) -> tuple[Indices, Indices]:
        """Every entry, list after list, as the index of its list and its value."""
        owners = np.repeat(np.arange(len(self.lengths)), self.lengths)
        before = np.cumsum(self.lengths, dtype=np.int64) - self.lengths
        positions = np.arange(len(owners)) - before[owners]
        return owners, self.entries[self.starts[owners] + positions]

    def by_position(self) -> Iterator[tuple[Indices, Indices]]:
        """For the first position, the second and so on: the lists that have an entry there, and those entries."""
        owners = np.flatnonzero(self.lengths)
        position = 0
        while len(owners):
            yield owners, self.entries[self.starts[owners] + position]
            position += 1
            owners = owners[self.lengths[owners] > position]

    def fold(self, operation: np.ufunc, initial: NDArray[Any], table: NDArray[Any]) -> NDArray[Any]:
        """Row i of `initial`, combined with the row of `table` for each entry of list i."""
        result = initial.copy()
        for owners, entries in self.by_position():
            result[owners] = operation(result[owners], table[entries])
        return result
