"""Reads a `.rec` file: as a Program, and as a System if it is a plain one."""

import os
import sys
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from itertools import islice

from grammar import assembling, limits, printer, source
from grammar.errors import Failure, NotPlain, TooManyStatements, UnknownFunction
from grammar.plain import PlainReader
from grammar.program import Program
from grammar.statements import statements
from grammar.syntax import Statement, is_a, walk
from grammar.system import System

SHORT = 200  # statements


@dataclass
class Reading:
    """`system` is None unless the file is a plain system, which may be too long to have a `program`.

    `says_min` tells whether it speaks of alternatives, and `in_core` whether rec.lark alone has read it.
    """

    text: str
    file: str
    system: System | None = None
    says_min: bool = False
    in_core: bool = True
    solver_lines: set[int] = field(default_factory=set)  # of the equations that were given to a solver

    @cached_property
    def program(self) -> Program:
        found = list(islice(self.statements(), limits.MAX_STATEMENTS + 1))
        if len(found) > limits.MAX_STATEMENTS:
            raise TooManyStatements(_too_many(), found[-1].place)
        return assembling.program(found, self.file)

    def statements(self) -> Iterator[Statement]:
        for statement in statements(source.lines(self.text, self.file)):
            self.in_core = self.in_core and statement.in_core
            self.says_min = self.says_min or says_min(statement)
            self.solver_lines |= {statement.place.line} if statement.in_solver else set()
            yield statement

    def core_text(self) -> str:
        """The file in the core of the language. It reads back to the same model."""
        try:
            return printer.program_text(self.program)
        except TooManyStatements:
            return printer.system_text(self.system or self.plain())

    def short_core_text(self) -> str | None:
        """None for a long file, and for one that says in the core just what it defines."""
        short = sum(1 for _ in islice(self.statements(), SHORT + 1)) <= SHORT
        rearranged = self.system is None and any(rule.rearranged for rule in self.program.rules)
        return self.core_text() if short and (rearranged or not self.in_core) else None

    def plain(self) -> System:
        reader = PlainReader()
        for statement in self.statements():
            reader.add(statement)
        return reader.system(self.file)


def says_min(statement: Statement) -> bool:
    found = (node for node in walk(statement.tree) if isinstance(node, str))
    return statement.row == "min" or any(is_a(t, "LABEL") or is_a(t, "ASK") or t.lower() == "min" for t in found)


def reading(content: bytes | str, file: str = "<text>") -> Reading:
    """What a text, or the bytes of a file, holds. Raises BadInput or PastLimit, with a place in `file`."""
    found = Reading(source.text_of(content, file), file)
    try:
        found.system = found.plain()
    except NotPlain as reason:
        try:
            found.program  # noqa: B018
        except TooManyStatements:
            raise too_long(reason) from None
    return found


def too_long(reason: NotPlain) -> Failure:
    """The error for a file that is not a plain system, and has too many statements to be anything else."""
    if isinstance(reason, UnknownFunction):
        return reason
    return TooManyStatements(f"{reason.cause}, and {_too_many()}", reason.place)


def _too_many() -> str:
    return f"only a plain system may have more than the limit of {limits.MAX_STATEMENTS:,} statements"


def parse(text: bytes | str, file: str = "<text>") -> System:
    """The plain system in a text. Raises NotPlain if it holds anything more."""
    return Reading(source.text_of(text, file), file).plain()


def read(path: str | os.PathLike[str]) -> System:
    """The plain system in a file, or on standard input if the path is `-`."""
    if os.fspath(path) == "-":
        return parse(sys.stdin.buffer.read(limits.MAX_BYTES + 1) if sys.stdin else b"", "<stdin>")
    with open(path, "rb") as stream:
        return parse(stream.read(limits.MAX_BYTES + 1), os.fspath(path))
