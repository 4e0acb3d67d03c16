"""The values of a `.rec` file's functions, each by the quickest of iteration, a closed form and the evaluator."""

from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from typing import Any

from grammar import parser
from grammar.errors import BadInput, PastLimit
from grammar.operations import bits
from grammar.polynomial import Rational
from pegproof.errors import LimitError
from pegproof.kinds import Evaluation
from pegproof.progress import silent
from pegproof.render.text import MAX_VALUE_BITS
from pegproof.systems import answers
from pegproof.systems.certificate import SystemCertificate
from prover.exact.parts import REST
from prover.exact.values import Values
from prover.symbolic.iteration import Tables
from prover.translation import remarks
from prover.translation.route import Route, Target

# A plain system is iterated this far from its start. Beyond, it is solved first.
NEAR = 100_000
MAX_CHARACTERS = 100_000_000  # in a table


class FileValues:
    def __init__(self, content: bytes, file: str, deadline: float) -> None:
        self.route, self.deadline = Route(parser.reading(content, file)), deadline
        self.notes = remarks.remarks(self.route)
        self._tables = None if self.route.target is None else Tables(self.route.target.plan)

    @cached_property
    def _values(self) -> Values:
        return Values(self.route.parts.program, deadline=self.deadline - 1)

    def table(self, function: str | None, numbers: range) -> dict[int, Evaluation]:
        functions = self.route.functions
        name = next(iter(functions)) if function is None else function
        if name not in functions:
            known = ", ".join(list(functions)[:10]) + ", ..." * (len(functions) > 10)
            raise BadInput(f"the system has no function {function!r}: it has {known}")
        found, characters = {}, 0
        for n in numbers:
            try:
                row = {c: self._value(part, n, numbers[-1]) for c, part in functions[name].items()}
            except PastLimit as error:
                raise PastLimit(f"{name}({n}) is past a limit: {error.cause}") from None
            if len(value := {c: v for c, v in row.items() if v is not None}) == len(row):
                found[n] = _evaluation(name, value)
                if (characters := characters + len(found[n].text)) > MAX_CHARACTERS:
                    raise PastLimit(f"the table has more than the limit of {MAX_CHARACTERS:,} characters")
        if not found:
            start = max(map(self._start, functions[name].values()))
            raise BadInput(f"{name} starts at {self.route.variable} = {start}, after {numbers[-1]}")
        return found

    def _start(self, name: str) -> int:
        return self._values.start(name) if self.route.target is None else self.route.target.plan.starts[name]

    def _value(self, name: str, n: int, last: int) -> Rational | None:
        start, tables = self._start(name), self._tables
        if n < start and self.route.is_plain:
            return None
        if tables is not None and start <= n <= start + NEAR:
            if n == start or n >= tables.end(name):
                tables.extend([name], min(last, start + NEAR) + 1)
            if n < tables.end(name):
                return tables.values[name][n - start]
            self._tables = None  # its values are too long for them
        elif self.route.target is not None and n > start + NEAR:
            target, certificate = self._solved
            with suppress(LimitError):
                return certificate.value(n - target.offset, target.names[name])
        return self._values.value(name, n)

    @cached_property
    def _solved(self) -> tuple[Target, SystemCertificate]:
        from pegproof.systems.deciding import solved

        target = self.route.target
        assert target is not None
        return solved(replace(target, system=replace(target.system, claims=())), self.deadline, silent)[:2]


def _evaluation(name: str, value: dict[str, Rational]) -> Evaluation:
    text, fields = answers.linear_text(value), dict[str, Any](function=name)
    general = any(c for constant, c in value.items() if constant != REST)
    # JSON gets a string for what is no number, or too long a one for Python to write.
    if general or bits(value[REST]) > MAX_VALUE_BITS:
        fields["value"] = text
    return Evaluation(None if general else value[REST], text, fields, {name: text})
