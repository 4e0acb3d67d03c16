"""The ways in which reading, generating or solving a system can fail."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass


@dataclass(frozen=True)
class Place:
    """A position in a user's file. Lines and columns count from 1."""

    file: str
    line: int
    column: int
    source: str


class Failure(Exception):
    """A failure with a message for the user, and the place that caused it if there is one."""

    def __init__(self, cause: str, place: Place | None = None) -> None:
        super().__init__(cause)
        self.cause = cause
        self.place = place

    def __str__(self) -> str:
        place = self.place
        if place is None:
            return self.cause
        skipped = max(0, place.column - 80)
        shown = "".join(c if c.isprintable() else " " for c in place.source[skipped : skipped + 160])
        caret = " " * (place.column - 1 - skipped) + "^"
        return f"{place.file}:{place.line}:{place.column}: {self.cause}\n    {shown}\n    {caret}"


class BadInput(Failure):
    """The input means nothing, or defines nothing."""


class NotPlain(BadInput):
    """It may have a meaning, but not as a part of a plain system, which is all that the checker reads."""


class UnknownFunction(NotPlain):
    """A name is called, and has no base value and no equation."""


class Unfinished(BadInput):
    """A line has no meaning without another line."""


class Hole(BadInput):
    """A function lacks a value at `n`, or at every n if that is None. A start value may be missing."""

    function: str
    n: int | None

    @staticmethod
    def at(function: str, n: int | None, cause: str, place: Place | None) -> "Hole":
        hole = Hole(cause, place)
        hole.function, hole.n = function, n
        return hole


class PastLimit(Failure):
    """The input, or the work on it, exceeds a stated limit."""


class TooManyStatements(PastLimit):
    """Only a plain system may be so long."""


@contextmanager
def placed_at(place: Place | None) -> Iterator[None]:
    """Gives this place to a failure that has none."""
    try:
        yield
    except Failure as error:
        error.place = error.place or place
        raise
