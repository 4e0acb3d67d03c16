"""Reads a certificate's JSON within stated limits, and confirms the shape of its values."""

import gzip
import io
import json
import os
import zlib
from collections.abc import Collection
from itertools import pairwise
from typing import Any

from checker.verdict import Malformed, TooLarge

FORMAT, VERSION = "pegproof", 1
LARGE_VERSION = 2  # only a large system has it
FILE_VERSION = 3  # a system that states the file it came from has it
LONG_VERSION = 3  # every long certificate has it
# The versions of each kind that has more than one.
VERSIONS = {
    "bound": (1, 3),
    "game": (1, 3),
    "strategy": (1, 3),
    "system": (1, 2, 3),
}
MAX_BYTES = 64 << 20
MAX_DIGITS = 1000
# Parsed JSON takes far more memory than its text, and gzip can shrink the text a thousandfold. So a file may hold
# this many values, or if it is larger, so many for each of its bytes. Only a gzipped file can exceed that.
FREE_VALUES = 6_000_000
VALUES_PER_BYTE = 6
CONTAINER_WEIGHT = 3
GZIP_MAGIC = b"\x1f\x8b"


def read(path: str | os.PathLike[str]) -> bytes:
    """A file's bytes, up to one past the limit."""
    with open(path, "rb") as file:
        return file.read(MAX_BYTES + 1)


def load(path: str | os.PathLike[str]) -> dict[str, Any]:
    return parse(read(path))


def counted_size(data: bytes, patient: bool) -> int:
    """The size by which limits grow. A patient caller grants every file those of the largest."""
    return MAX_BYTES if patient else len(data)


def parse(data: bytes, *, patient: bool = False) -> dict[str, Any]:
    """The JSON object in the bytes of a plain or gzipped file, if it is of a known format and version."""
    document = json_value(_unzipped(data), counted_size(data, patient))
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise Malformed(f'it lacks "format": "{FORMAT}"')
    versions = VERSIONS.get(str(document.get("kind")), (VERSION,))
    if integer(document.get("version"), "version") not in versions:
        known = " and ".join(map(str, versions))
        raise Malformed(f"its format version is {document['version']}, and this release reads {known}")
    return document


def json_value(text: bytes, stored_bytes: int) -> Any:
    """Any JSON within the limits, of which one grows with the bytes that it took on disk."""
    if len(text) > MAX_BYTES:
        raise TooLarge(f"it holds more than {MAX_BYTES >> 20} MiB of JSON")
    _require_few_values(text, stored_bytes)
    _require_short_numbers(text)
    try:
        return json.loads(text, object_pairs_hook=_unique_keys)
    except RecursionError:
        raise TooLarge("its JSON is nested too deeply") from None
    except ValueError as error:
        raise Malformed(f"it is not JSON: {error}") from None


def _unzipped(data: bytes) -> bytes:
    """Up to one byte past the limit. Data that is not gzipped, or is itself past the limit, stays as it is."""
    if not data.startswith(GZIP_MAGIC) or len(data) > MAX_BYTES:
        return data
    try:
        return gzip.GzipFile(fileobj=io.BytesIO(data)).read(MAX_BYTES + 1)
    except (gzip.BadGzipFile, EOFError, zlib.error) as error:
        raise Malformed(f"the gzip data is damaged: {error}") from None


def _require_few_values(text: bytes, stored_bytes: int) -> None:
    """Counts commas, colons and brackets, also those in strings, before the parser spends memory on them."""
    separators, containers = text.count(b",") + text.count(b":"), text.count(b"[") + text.count(b"{")
    values = separators + CONTAINER_WEIGHT * containers
    allowed = max(FREE_VALUES, VALUES_PER_BYTE * stored_bytes)
    if values > allowed:
        raise TooLarge(f"it unzips to more than {allowed:,} JSON values; unzip it to allow more")


def _require_short_numbers(text: bytes) -> None:
    """Finds a long run of digits, in a number or in a string, before anything spends time on converting it."""
    # UTF-16 and UTF-32 put zero bytes between digits, and JSON can write the digit 7 as \u0037.
    plain = text.replace(b"\0", b"").replace(rb"\u003", b"")
    all_zeros = plain.translate(bytes.maketrans(b"123456789", b"000000000"))
    if b"0" * (MAX_DIGITS + 1) in all_zeros:
        raise TooLarge(f"it holds a number of more than {MAX_DIGITS} digits")


def _unique_keys(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    result = dict(pairs)
    if len(result) < len(pairs):
        keys = sorted(key for key, _ in pairs)
        twice = next(a for a, b in pairwise(keys) if a == b)
        raise Malformed(f"the field {twice[:40]!a} stands twice in one object")
    return result


def fields(value: Any, where: str, *names: str) -> list[Any]:
    """The values of an object that has exactly these fields, in the order given."""
    if not isinstance(value, dict):
        raise Malformed(f"{where} must be an object")
    for name in value:
        if name not in names:
            raise Malformed(f"{where} has the unknown field {name[:40]!a}")
    for name in names:
        if name not in value:
            raise Malformed(f"{where} lacks the field {name!r}")
    return [value[name] for name in names]


def integer(value: Any, where: str, least: int | None = None, most: int | None = None) -> int:
    if type(value) is not int:
        raise Malformed(f"{where} must be a whole number")
    if least is not None and value < least:
        raise Malformed(f"{where} must be at least {least}")
    if most is not None and value > most:
        raise Malformed(f"{where} must be at most {most}")
    return value


def items(value: Any, where: str, least: int = 0, most: int | None = None) -> list[Any]:
    """A list of at least `least` items. `most` is a limit of the checker."""
    if not isinstance(value, list) or len(value) < least:
        raise Malformed(f"{where} must be a list" + (f" of at least {least}" if least else ""))
    if most is not None and len(value) > most:
        raise TooLarge(f"{where} has more than {most} items")
    return value


def choice(value: Any, where: str, options: Collection[str]) -> str:
    if not isinstance(value, str) or value not in options:
        raise Malformed(f"{where} must be one of {', '.join(options)}")
    return value
