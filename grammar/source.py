"""Turns the bytes of a file into numbered lines, whatever the encoding and the line ends."""

import codecs
import re
from collections.abc import Iterator
from dataclasses import dataclass

from grammar.errors import BadInput, PastLimit, Place
from grammar.limits import MAX_BYTES, MAX_LINE

# UTF-32 goes first, since its little-endian mark starts with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
_LINE = re.compile("([^\r\n\x85\u2028\u2029]*)(?:\r\n|[\r\n\x85\u2028\u2029]|\\Z)")


@dataclass(frozen=True, slots=True)
class Line:
    """A line as the user wrote it. Its methods make the errors that point into it."""

    file: str
    number: int
    text: str

    def place(self, column: int) -> Place:
        return Place(self.file, self.number, column, self.text)

    def bad(self, cause: str, column: int) -> BadInput:
        return BadInput(cause, self.place(column))

    def past(self, cause: str, column: int) -> PastLimit:
        return PastLimit(cause, self.place(column))


def require_size(size: int, file: str) -> None:
    if size > MAX_BYTES:
        raise Line(file, 1, "").past(f"the file is larger than the limit of {MAX_BYTES >> 20} MiB", 1)


def decode(data: bytes) -> str:
    """Bytes of a legacy code page become U+FFFD: harmless in a comment, and an error in a statement."""
    return data.decode(_encoding(data), errors="replace")


def _encoding(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # Statements are mostly ASCII, so UTF-16 without a mark shows as zeros in every other byte.
    even, odd = data[0::2].count(0), data[1::2].count(0)
    if abs(even - odd) > len(data) // 8:
        return "utf-16-be" if even > odd else "utf-16-le"
    return "utf-8"


def lines(text: str, file: str) -> Iterator[Line]:
    """The lines that are not empty."""
    # DOS tools end a file with Ctrl-Z.
    for number, match in enumerate(_LINE.finditer(text.removeprefix("\ufeff").removesuffix("\x1a")), 1):
        if match[1]:
            line = Line(file, number, match[1])
            if "\0" in line.text:
                raise line.bad("this is not a text file: it holds a zero byte", line.text.index("\0") + 1)
            if len(line.text) > MAX_LINE:
                raise line.past(f"the line is longer than the limit of {MAX_LINE:,} characters", MAX_LINE + 1)
            yield line
