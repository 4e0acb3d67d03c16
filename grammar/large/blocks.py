"""Cuts a file into blocks of whole lines, and takes the numbers out of each line, which leaves its shape."""

import codecs
import gzip
import io
import re
import zlib
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate

import numpy as np
from numpy.typing import NDArray

from grammar import limits, source
from grammar.large.collector import MAX_DIGITS
from grammar.source import Line

BLOCK_BYTES = 16 << 20
# In a shape, these stand for a number and for a leading zero. No text in UTF-8 has them.
NUMBER_MARK, ZERO_MARK = 0xFF, 0xFE

_LINE_END = re.compile("\r\n?|[\x85\u2028\u2029]")
_STATEMENT = re.compile(rb"\n[^\n#%=:]*+[=:]")
_ZERO, _NEWLINE = ord("0"), ord("\n")


@dataclass(frozen=True)
class Masked:
    """The lines of a block. Line i has the numbers from `ends[i]` up to `ends[i + 1]`; one too long is negative."""

    shapes: list[bytes]
    numbers: NDArray[np.int32]
    ends: NDArray[np.intp]


@dataclass(frozen=True)
class Block:
    """Lines in UTF-8, each after a line feed. One more line feed ends the block."""

    file: str
    first: int  # the number of its first line
    data: bytes

    @cached_property
    def _feeds(self) -> NDArray[np.intp]:
        return np.flatnonzero(np.frombuffer(self.data, np.uint8) == _NEWLINE)

    def __len__(self) -> int:
        return len(self._feeds) - 1

    @property
    def sizes(self) -> NDArray[np.intp]:
        """Of its lines, in bytes."""
        return np.diff(self._feeds)

    def line(self, index: int) -> Line:
        text = self.data[self._feeds[index] + 1 : self._feeds[index + 1]].decode(errors="surrogatepass")
        return Line(self.file, self.first + index, text)

    def masked(self) -> Masked:
        data = np.frombuffer(self.data, np.uint8).copy()
        is_digit = data - np.uint8(_ZERO) < 10
        edges = np.flatnonzero(is_digit[1:] != is_digit[:-1]).astype(np.int32) + 1
        starts, stops = edges[0::2].copy(), edges[1::2]
        longer = np.flatnonzero(stops - starts > 1)
        padded = longer
        for _ in range(MAX_DIGITS):
            padded = padded[(data[starts[padded]] == _ZERO) & (stops[padded] - starts[padded] > 1)]
            data[starts[padded]] = ZERO_MARK
            starts[padded] += 1
        numbers = data[starts].astype(np.int32) - _ZERO
        unread = longer[(numbers[longer] == 0) & (stops[longer] - starts[longer] > 1)]  # it has still more zeros
        for digit in range(1, MAX_DIGITS):
            longer = longer[stops[longer] - starts[longer] > digit]
            numbers[longer] = numbers[longer] * 10 + (data[starts[longer] + digit] - _ZERO)
        numbers[unread] = numbers[longer[stops[longer] - starts[longer] > MAX_DIGITS]] = -1
        data[starts] = NUMBER_MARK
        shapes = data.tobytes().translate(None, b"0123456789").split(b"\n")[1:-1]
        return Masked(shapes, numbers, np.searchsorted(starts, self._feeds))


class Text:
    """A text, or the bytes of a file, which may be gzipped. It can be read again, and is never unzipped whole."""

    def __init__(self, content: bytes | str, file: str) -> None:
        self.content, self.file = content, file

    @cached_property
    def measure(self) -> tuple[int, int]:
        """Its bytes and, roughly, its lines. Raises PastLimit as soon as either is past its limit."""
        size = feeds = returns = 0
        for piece in self._pieces():
            size += len(piece)
            if isinstance(piece, str):
                feeds, returns = feeds + piece.count("\n"), returns + piece.count("\r")
            else:
                feeds, returns = feeds + piece.count(b"\n"), returns + (b"\r" in piece and piece.count(b"\r"))
            require_size(size, self.file)
            require_lines(max(feeds, returns), self.file)
        return size, max(feeds, returns)

    def blocks(self) -> Iterator[Block]:
        first, rest = 1, ""
        for text in self._decoded():
            text = rest + (text.removeprefix("\ufeff") if first == 1 and not rest else text)
            held = "\r" if text.endswith("\r") else ""  # the line feed after it may be in the next piece
            whole, feed, rest = _with_line_feeds(text.removesuffix(held)).rpartition("\n")
            if feed:
                block = self._block(first, whole)
                first += len(block)
                require_lines(first - 1, self.file)
                yield block
            if len(rest) > limits.MAX_LINE + 1:
                source.require_line(Line(self.file, first, rest))
            rest += held
        yield self._block(first, rest.removesuffix("\x1a").removesuffix("\r"))

    def has_more_statements(self, limit: int) -> bool:
        """Whether more of its lines than this have an equation or a claim, outside a comment."""
        counts = accumulate(len(_STATEMENT.findall(block.data)) for block in self.blocks())
        return any(count > limit for count in counts)

    def line(self, number: int) -> Line:
        block = next(block for block in self.blocks() if number < block.first + len(block))
        return block.line(number - block.first)

    def _block(self, first: int, text: str) -> Block:
        return Block(self.file, first, f"\n{text}\n".encode(errors="surrogatepass"))

    def _decoded(self) -> Iterator[str]:
        decoder = None
        for piece in self._pieces():
            if isinstance(piece, str):
                yield piece
                continue
            decoder = decoder or codecs.getincrementaldecoder(source.encoding_of(piece))(errors="replace")
            yield decoder.decode(piece)
        if decoder is not None:
            yield decoder.decode(b"", final=True)

    def _pieces(self) -> Iterator[bytes | str]:
        content = self.content
        require_size(len(content), self.file)
        if isinstance(content, str) or not content.startswith(b"\x1f\x8b"):
            yield from (content[start : start + BLOCK_BYTES] for start in range(0, len(content), BLOCK_BYTES))
            return
        stream = gzip.GzipFile(fileobj=io.BytesIO(content))
        try:
            while piece := stream.read(BLOCK_BYTES):
                yield piece
        except (gzip.BadGzipFile, EOFError, zlib.error) as error:
            raise Line(self.file, 1, "").bad(f"the gzip data is damaged: {error}", 1) from None


def _with_line_feeds(text: str) -> str:
    text = text.replace("\r\n", "\n") if "\r" in text else text
    return _LINE_END.sub("\n", text) if "\r" in text or not text.isascii() else text


def require_size(size: int, file: str) -> None:
    if size > limits.MAX_LARGE_BYTES:
        raise Line(file, 1, "").past(
            f"the file is larger than the limit of {limits.MAX_LARGE_BYTES >> 20:,} MiB", 1
        )


def require_lines(count: int, file: str) -> None:
    if count > limits.MAX_LINES:
        raise Line(file, 1, "").past(f"the file has more than the limit of {limits.MAX_LINES:,} lines", 1)
