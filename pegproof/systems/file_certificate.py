"""Reads the certificate of a file, which states the user's own rules and claims. It checks no proof."""

from collections.abc import Iterator
from contextlib import suppress
from functools import cached_property
from typing import Any

from checker.induction import interface as induction
from checker.induction.interface import Budget, Polynomial, Value, Values, wording
from checker.system import interface as plain
from grammar.errors import BadInput
from grammar.polynomial import Rational
from pegproof.errors import LimitError, PegproofError, public_errors
from pegproof.systems import answers
from pegproof.systems.certificate import ClaimOutcome, SystemCertificate, some_of, verdict_words
from pegproof.systems.solution import whole_argument

# So far from its start a function is evaluated by its rules. Beyond, its closed form goes first.
NEAR = 1000
_NO_SYSTEM: dict[str, Any] = {
    "header": None,
    "patterns": [],
    "functions": [],
    "base_values": [],
    "rights": [],
    "equations": [],
    "claims": [],
}


class FileCertificate(SystemCertificate):
    """`functions`, `claims`, the statements and the values are the file's.

    `system`, the findings, `solutions` and `formulas` are those of its translation, and empty if it has none. They
    have a function of the file only if a link says that it is the same there.
    """

    def __init__(self, document: dict[str, Any], stated: plain.Certificate | None = None) -> None:
        self.whole = induction.read_certificate(document)
        file = self.whole.file
        super().__init__(document, stated or self.whole.translation or plain.empty_certificate(file.variable))
        self.plain = document["translation"] or {
            "system": _NO_SYSTEM | {"variable": file.variable},
            "solutions": [],
        }
        self.functions, self.verdict, self.variable = file.functions, self.whole.verdict(), file.variable
        same = {link.function for link in self.whole.links if link[1:] == (0, (("", link.function),))}
        self.solved = tuple(name for name in self.stated.solutions if name in same or name not in file.functions)
        self._links = {link.function: link for link in self.whole.links}

    def in_variable(self, variable: str) -> SystemCertificate:
        return self.translation.in_variable(variable)

    @cached_property
    def translation(self) -> SystemCertificate:
        return SystemCertificate(self.plain, self.stated)

    def statements(self) -> tuple[str, ...]:
        return tuple(wording.statements(self.whole))

    def stated_lines(self) -> tuple[str, ...]:
        lines = self.statements()
        unchecked = [
            wording.claim_line(self.whole, i, verdict_words(o.verdict, False))
            for i, o in enumerate(self.whole.outcomes)
        ]
        return (*lines[: len(lines) - len(unchecked)], *unchecked)

    def function_statements(self, function: str | None = None) -> tuple[str, ...]:
        name = self.functions[0] if function is None else function
        if name not in self.functions:
            return super().function_statements(name)
        return tuple(wording.function_lines(self.whole, name))

    @cached_property
    def claims(self) -> tuple[ClaimOutcome, ...]:
        return tuple(
            ClaimOutcome(
                self.whole.file.claims[index],
                outcome.verdict,
                wording.claim_line(self.whole, index, outcome.verdict),
                self.document["outcomes"][index]["counterexample"],
                wording.claim_text(self.whole, index),
                outcome.counterexample and wording.refutation_text(self.whole, index),
            )
            for index, outcome in enumerate(self.whole.outcomes)
        )

    @cached_property
    def values(self) -> Values:
        """The checker's evaluation of the rules. Whoever uses it renews its budget first."""
        budget = Budget.for_file(0)
        return Values(self.whole.file, self.whole.translation, budget)

    def renew_budget(self) -> None:
        self.values.budget.steps = 0

    @public_errors()
    def start(self, function: str) -> int:
        with self._iterating:
            self.renew_budget()
            return self.values.start(function)

    @public_errors()
    def value(self, n: int, function: str | None = None) -> Rational:
        """The exact value. Where inequalities define the function, it is that of the case of equality."""
        name = self.functions[0] if function is None else function
        if name in self.solved and name not in self.functions:
            return super().value(n, name)
        found = self.general_value(n, name)
        if isinstance(found, Polynomial):
            raise BadInput(
                f"the value depends on constants that the file leaves open: it is {answers.value_text(found)[:200]}"
            )
        return found

    @public_errors()
    def general_value(self, n: int, function: str) -> Value:
        """It may be a polynomial in the named constants."""
        if function not in self.functions:
            raise BadInput(f"the system has no function {function!r}: it has {some_of(self.functions)}")
        n, start = whole_argument(n), self.start(function)
        found = next(self._far_values(n, function), None) if n > start + NEAR else None
        if found is None:
            with self._iterating:
                self.renew_budget()
                found = self.values.value(function, n)
        if found is None:
            raise BadInput(
                f"{function} starts at {self.variable} = {start}, after {n}"
                if n < start
                else f"{function}({n}) has no value"
            )
        return found

    def _far_values(self, n: int, function: str) -> Iterator[Value]:
        if (link := self._links.get(function)) is not None:
            with suppress(LimitError):
                total = answers.combination(
                    {c: self.translation.value(n - link.offset, part) for c, part in link.parts}
                )
                yield total if total.number is None else total.number
        for form in self.whole.closed_forms[function]:
            if form.guard.has(n) and not form.given and not induction.terms.provisos(form.right):
                with self._iterating:
                    self.renew_budget()
                    found = self.values.term(form.right, n)
                if found is not None:
                    yield found

    def first_values(self, function: str, count: int) -> list[Value]:
        """From its start on, and fewer where they grow long."""
        start, found = self.start(function), list[Value]()
        try:
            for n in range(start, start + count):
                value = self.general_value(n, function)
                if len(answers.value_text(value)) > answers.LONGEST_SHOWN:
                    break
                found.append(value)
        except PegproofError:
            pass
        return found
