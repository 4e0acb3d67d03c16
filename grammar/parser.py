"""Reads a `.rec` file: as a plain System if it is one, which is fast, and otherwise as a Program."""

import os
import sys
from dataclasses import dataclass
from functools import cached_property
from itertools import islice

from grammar import assembling, cases, clauses, limits, source
from grammar.errors import NotPlain, PastLimit
from grammar.plain import PlainReader
from grammar.program import Program
from grammar.system import System
from prover.exact import starts


@dataclass
class Reading:
    """`system` is None unless the file is a plain system. `says_min` tells whether it speaks of alternatives."""

    text: str
    file: str
    system: System | None
    says_min: bool

    @cached_property
    def program(self) -> Program:
        """The file as it is written, with a named constant for each start value that it lacks."""
        placed = ((line, found) for line in cases.lines(self.text, self.file) for found in clauses.statements(line))
        statements = list(islice(placed, limits.MAX_STATEMENTS + 1))
        if len(statements) > limits.MAX_STATEMENTS:
            cause = f"only a plain system may have more than the limit of {limits.MAX_STATEMENTS:,} statements"
            raise statements[-1][0].past(cause, 1)
        self.says_min = any(s.row == "min" or _says_min(s) for _, s in statements)
        return starts.completed(assembling.program(statements, self.file))


def reading(content: bytes | str, file: str = "<text>") -> Reading:
    """What a text, or the bytes of a file, holds. Raises BadInput or PastLimit, with a place in `file`."""
    text = source.text_of(content, file)
    try:
        return Reading(text, file, *_plain(text, file))
    except NotPlain as reason:
        found = Reading(text, file, None, False)
        try:
            found.program  # noqa: B018
        except PastLimit as error:
            if error.cause.startswith("only a plain system"):
                raise PastLimit(f"{reason.cause}, and {error.cause}", reason.place) from None
            raise
        return found


def parse(text: bytes | str, file: str = "<text>") -> System:
    """The plain system in a text. Raises NotPlain if it holds anything more."""
    return _plain(source.text_of(text, file), file)[0]


def read(path: str | os.PathLike[str]) -> System:
    """The plain system in a file, or on standard input if the path is `-`."""
    if os.fspath(path) == "-":
        return parse(sys.stdin.buffer.read(limits.MAX_BYTES + 1) if sys.stdin else b"", "<stdin>")
    with open(path, "rb") as stream:
        return parse(stream.read(limits.MAX_BYTES + 1), os.fspath(path))


def _plain(text: str, file: str) -> tuple[System, bool]:
    plain, says_min = PlainReader(), False
    for line in cases.lines(text, file):
        plain.arithmetic.allow_for(len(line.text))
        for statement in clauses.statements(line):
            plain.add(line, statement)
            says_min = says_min or _says_min(statement)
    return plain.system(file), says_min


def _says_min(statement: clauses.Statement) -> bool:
    return any(token.type in ("MIN", "ASK", "LABEL") for token in statement.tokens)
