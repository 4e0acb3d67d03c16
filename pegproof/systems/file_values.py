"""The values of a `.rec` file's functions, each by the quickest of iteration, a closed form and the evaluator."""

from contextlib import suppress
from dataclasses import replace
from functools import cached_property

from checker.induction import interface as induction
from checker.induction.interface import Value
from checker.verdict import Invalid, TooLarge
from grammar import parser
from grammar.errors import BadInput, PastLimit
from grammar.polynomial import Rational
from pegproof.errors import LimitError
from pegproof.kinds import Evaluation
from pegproof.progress import silent
from pegproof.systems import answers
from pegproof.systems.certificate import SystemCertificate, some_of
from prover.exact.values import Values
from prover.induction import stating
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
        return Values(
            self.route.parts.program if self.route.is_linear else self.route.program, deadline=self.deadline - 1
        )

    def table(self, function: str | None, numbers: range) -> dict[int, Evaluation]:
        functions = self.route.functions
        name = next(iter(functions)) if function is None else function
        if name not in functions:
            raise BadInput(f"the system has no function {function!r}: it has {some_of(list(functions))}")
        found, characters = {}, 0
        for n in numbers:
            try:
                value = self._general_value(name, n, numbers[-1])
            except (PastLimit, TooLarge) as error:
                raise PastLimit(f"{name}({n}) is past a limit: {error.args[0]}") from None
            if value is not None:
                found[n] = answers.evaluation(name, value)
                if (characters := characters + len(found[n].text)) > MAX_CHARACTERS:
                    raise PastLimit(f"the table has more than the limit of {MAX_CHARACTERS:,} characters")
        if not found:
            start = max(map(self._start, functions[name].values()))
            raise BadInput(f"{name} starts at {self.route.variable} = {start}, after {numbers[-1]}")
        return found

    def _general_value(self, name: str, n: int, last: int) -> Value | None:
        if not self.route.is_linear:
            try:
                return self._in_constants.value(name, n)
            except Invalid as error:
                raise BadInput(f"{name}({n}) has no one value: {error}") from None
        row = {c: self._value(part, n, last) for c, part in self.route.functions[name].items()}
        known = {c: value for c, value in row.items() if value is not None}
        return answers.combination(known) if len(known) == len(row) else None

    @cached_property
    def _in_constants(self) -> induction.Values:
        """The checker's evaluator, whose values may be polynomials in the named constants."""
        file = stating.file_of(stating.file_json(replace(self.route.program, claims=())))
        return induction.Values(file, None, induction.Budget.for_file(0))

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
