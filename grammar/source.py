"""Turns the bytes of a file into numbered lines, whatever the encoding and the line ends."""

import codecs
import gzip
import io
import re
import unicodedata
import zlib
from bisect import bisect_right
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
_LOOKALIKES = {
    "-": "\u2010\u2011\u2012\u2013\u2014\u2212\ufe63",
    "*": "\u00b7\u00d7\u2217\u2219\u22c5",
    "/": "\u00f7\u2044\u2215",
    " ": "\u200b\u200c\u200d\u200e\u200f\u2060\ufeff",
    "'": "\u2019\u2032",
    "≤": "\u2266\u2a7d",
    "≥": "\u2267\u2a7e",
}
# Each character that stands for one other: the above, full-width forms, and the italic letters of equation editors.
TWINS = {ord(other): plain for plain, others in _LOOKALIKES.items() for other in others} | {
    code: unicodedata.normalize("NFKC", chr(code))
    for code in (*range(0xFF01, 0xFF5F), *range(0x1D434, 0x1D468), 0x210E)
}


@dataclass(frozen=True, slots=True)
class Line:
    """A line as the user wrote it. Its methods make the errors that point into it."""

    file: str
    number: int
    text: str
    # The lines of a `cases` are joined into one. Here is each of them, with the column where it begins.
    joined: tuple[tuple[int, "Line"], ...] = ()

    def character(self, column: int) -> str:
        """What stands in this column, or its plain twin. Outside the line that is a space."""
        return self.text[column - 1].translate(TWINS) if 0 < column <= len(self.text) else " "

    def place(self, column: int) -> Place:
        if self.joined:
            first, line = self.joined[bisect_right(self.joined, column, key=lambda part: part[0]) - 1]
            return line.place(column - first + 1)
        return Place(self.file, self.number, column, self.text)

    def bad(self, cause: str, column: int) -> BadInput:
        return BadInput(cause, self.place(column))

    def past(self, cause: str, column: int) -> PastLimit:
        return PastLimit(cause, self.place(column))


def require_size(size: int, file: str) -> None:
    if size > MAX_BYTES:
        raise Line(file, 1, "").past(f"the file is larger than the limit of {MAX_BYTES >> 20} MiB", 1)


def text_of(content: bytes | str, file: str) -> str:
    """A file's text, from its bytes, which may be gzipped. The limit on size holds before and after."""
    require_size(len(content), file)
    if isinstance(content, str):
        return content
    if content.startswith(b"\x1f\x8b"):
        try:
            content = gzip.GzipFile(fileobj=io.BytesIO(content)).read(MAX_BYTES + 1)
        except (gzip.BadGzipFile, EOFError, zlib.error) as error:
            raise Line(file, 1, "").bad(f"the gzip data is damaged: {error}", 1) from None
        require_size(len(content), file)
    return decode(content)


def decode(data: bytes) -> str:
    """Bytes of a legacy code page become U+FFFD: harmless in a comment, and an error in a statement."""
    return data.decode(encoding_of(data), errors="replace")


def encoding_of(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # Statements are mostly ASCII, so UTF-16 without a mark shows as zeros in every other byte.
    even, odd = data[0::2].count(0), data[1::2].count(0)
    if abs(even - odd) > len(data) // 8:
        return "utf-16-be" if even > odd else "utf-16-le"
    return "utf-8"


def lines(text: str, file: str) -> Iterator[Line]:
    """Those that are not empty."""
    # DOS tools end a file with Ctrl-Z.
    for number, match in enumerate(_LINE.finditer(text.removeprefix("\ufeff").removesuffix("\x1a")), 1):
        if match[1]:
            line = Line(file, number, match[1])
            require_line(line)
            yield line


def require_line(line: Line) -> None:
    if "\0" in line.text:
        raise line.bad("this is not a text file: it holds a zero byte", line.text.index("\0") + 1)
    if len(line.text) > MAX_LINE:
        raise line.past(f"the line is longer than the limit of {MAX_LINE:,} characters", MAX_LINE + 1)
