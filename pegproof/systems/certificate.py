"""Reads a certificate of `solve` for those who show it or evaluate it. It confirms the shape, and not the proof."""

import threading
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Literal

from checker.induction import interface as induction
from checker.system import interface
from checker.system.interface import Numbers
from grammar import polynomial, program
from grammar.errors import BadInput, PastLimit
from grammar.formula import Formula
from grammar.polynomial import Rational
from grammar.system import Call, Claim, Equation, Expression, Sum, System
from pegproof.errors import public_errors
from pegproof.findings import Kind, kind_of_finding
from pegproof.kinds import Certificate
from pegproof.systems.solution import Formulas, Positions, Solution, stated_value, whole_argument
from prover.slack import Slacks
from prover.symbolic import encoding, iteration
from prover.symbolic.plan import Plan, is_self_loop

__all__ = ["ClaimOutcome", "Finding", "Formulas", "Positions", "Solution", "SystemCertificate"]

# A certificate's own word for a claim is one that only the checker may say.
_UNCHECKED = {"proved": "stated to hold", "refuted": "stated to fail", "undecided": "left undecided"}


def verdict_words(verdict: str, checked: bool) -> str:
    return verdict if checked else _UNCHECKED[verdict]


@dataclass(frozen=True)
class ClaimOutcome:
    """`counterexample` has the fields n, least, function, left and right, as in the certificate.

    `text` is the checker's line. Its parts are the verdict, the `statement`, and the sentence `refutation`.

    It is `checked` if the checker has given the verdict. In a certificate that was only loaded it has not.
    `reason` is the prover's word on why it is undecided, with which `text` then ends.
    `in_certificate` is always true.
    """

    claim: Claim | program.Claim | induction.Comparison | None
    verdict: str
    text: str
    counterexample: dict[str, Any] | None
    statement: str = ""
    refutation: str | None = None
    checked: bool = field(default=False, compare=False)
    in_certificate: bool = True
    reason: str = ""

    def verdict_words(self, checked: bool) -> str:
        return verdict_words(self.verdict, checked)


@dataclass(frozen=True)
class Finding:
    """What became of the equation at `index` in the system. `same_as` is the index of an earlier twin."""

    index: int
    equation: Equation
    kind: Kind | Literal["unknown"]
    optimal: Positions | None
    same_as: int | None
    slack: Formula | None
    text: str


class SystemCertificate(Certificate):
    """Raises the checker's Malformed or TooLarge. What it gives is only stated, until the checker accepts it.

    Threads may share it.
    """

    def __init__(self, document: dict[str, Any], stated: interface.Certificate | None = None) -> None:
        super().__init__(document)
        self.stated = stated or interface.read_certificate(document)
        self.functions: tuple[str, ...] = tuple(self.stated.solutions)
        self.plain = document  # the fields of the plain system
        self.solved = self.functions  # those that have a solution there
        self.verdict = self.stated.verdict()
        self.size = self.stated.system.size
        self._twins_of: dict[str, dict[int, int]] = {}
        self._variable = self.stated.system.variable
        self._set_texts: dict[Numbers, str] = {}
        self._iterating = threading.Lock()

    def in_variable(self, variable: str) -> "SystemCertificate":
        """The same with its variable renamed, for a writer that spells the names of functions itself."""
        document = self.document | {"system": self.document["system"] | {"variable": variable}}
        return type(self)(document, replace(self.stated, system=replace(self.stated.system, variable=variable)))

    @cached_property
    def system(self) -> System:
        return encoding.read_system(self.plain["system"])

    @cached_property
    def frame(self) -> System:
        """The system, for one who needs no equation. A large one leaves them out."""
        return self.system

    def equations_of(self, function: str) -> list[int]:
        """The indices of a function's equations."""
        return self._equations_of[function]

    def labelled(self, label: str) -> list[int]:
        """The index of the equation with this label, if there is one."""
        return [index for index, equation in enumerate(self.system.equations) if equation.label == label]

    @cached_property
    def with_additional(self) -> frozenset[str]:
        """The functions that have an equation with the additional color."""
        return frozenset(equation.function for equation in self.system.equations if equation.additional)

    def listed(self, only: str | None) -> "SystemCertificate":
        """The same in format version 1, where `only` allows it to leave out the other functions' equations."""
        return self

    def require_listable(self, only: str | None) -> None:
        """Raises PastLimit if the system, or that function, has too many equations to go through."""

    @cached_property
    def formulas(self) -> Formulas:
        """The functions that are quasi-polynomials. Indexing finds the other closed forms too."""
        formulas, others = {}, {}
        rows = dict(zip(self.stated.solutions, self.plain["solutions"], strict=True))
        for name in self.solved:
            bounds, row = self.stated.solutions[name], rows[name]
            if bounds.exact and not bounds.lower.powers:
                formulas[name] = Formula.from_json(row | row["lower"])
            else:
                others[name] = self.solution(name)
        return Formulas(formulas.items(), others)

    @cached_property
    def solutions(self) -> dict[str, Solution]:
        return {name: self.solution(name) for name in self.solved}

    def statements(self) -> tuple[str, ...]:
        """The lines that the checker prints if it accepts the certificate."""
        return tuple(interface.statements(self.stated))

    def stated_lines(self) -> tuple[str, ...]:
        """The same for one who has not checked it: no claim is called proved or refuted."""
        lines = [interface.scope_line(self.stated)]
        lines += [line for name in self.functions for line in self.function_statements(name)]
        for index, outcome in enumerate(self.stated.outcomes):
            lines.append(interface.claim_line(self.stated, index, _UNCHECKED[outcome.verdict]))
        return tuple(lines)

    def function_statements(self, function: str | None = None) -> tuple[str, ...]:
        name = self._name(function)
        return tuple(interface.function_lines(name, self.stated.solutions[name], self._variable))

    def solution(self, function: str | None = None) -> Solution:
        name = self._name(function)
        return Solution.of(name, self.stated.solutions[name], self.stated.helps[name], self._variable)

    @cached_property
    def claims(self) -> tuple[ClaimOutcome, ...]:
        return tuple(map(self._claim, range(len(self.stated.outcomes))))

    def _claim(self, index: int) -> ClaimOutcome:
        verdict, _, example = self.stated.outcomes[index]
        return ClaimOutcome(
            self.frame.claims[index],
            verdict,
            interface.claim_line(self.stated, index, verdict),
            self.document["outcomes"][index]["counterexample"],
            interface.claim_text(self.stated, index),
            None if example is None else interface.counterexample_text(example, self._variable),
        )

    @public_errors()
    def value(self, n: int, function: str | None = None) -> Rational:
        """The exact value, from the table or the closed form. A function with bounds only is iterated."""
        name, n = self._name(function), whole_argument(n)
        bounds = self.stated.solutions[name]
        if n >= bounds.lower.threshold and not bounds.exact:
            with self._iterating:
                return self._iterate(name, n)
        return stated_value(name, bounds, n, self._variable)

    def finding(self, index: int, with_slack: bool = True) -> Finding:
        """`with_slack` adds the slack of an equation that is never optimal."""
        equation, optimal = self.system.equations[index], _positions(self._optimal(index))
        twin = self._twins(equation.function)[index]
        kind = kind_of_finding(is_self_loop(equation), twin == index, bool(optimal))
        if kind == "distinguishes nothing":
            text = "distinguishes nothing: it calls its own function at the same n, so it never applies"
            return Finding(index, equation, kind, optimal, None, None, text)
        if kind == "same":
            return Finding(index, equation, kind, optimal, twin, None, f"the same as {self.title(twin)}")
        if optimal is None:
            return Finding(index, equation, "unknown", None, None, None, "not known for every n")
        if kind == "optimal":
            if optimal.rows not in self._set_texts:
                self._set_texts[optimal.rows] = optimal.text(self.system.variable)
            return Finding(
                index, equation, kind, optimal, None, None, f"optimal for {self._set_texts[optimal.rows]}"
            )
        excess = self.slack(index) if with_slack else None
        text = "never optimal" + (
            "" if excess is None else f", slack {_formula_text(excess, self.system.variable)}"
        )
        return Finding(index, equation, kind, optimal, None, excess, text)

    def slack(self, index: int) -> Formula | None:
        """An equation's right side minus its function, from the formulas, if all are quasi-polynomials."""
        equation = self.system.equations[index]
        itself = Sum((Call(equation.function, 0),), ())
        excess = self._slacks.excess(equation.right, itself, self._first(equation))
        if excess is None:
            return None
        rows = excess.polynomials
        numbers = (*excess.table, polynomial.denominator(*rows), *(c for p in rows for c in p))
        return excess if all(map(encoding.writable, numbers)) else None

    def title(self, index: int) -> str:
        """An equation's label in brackets, or else its position in the system."""
        label = self.system.equations[index].label
        return f"equation {index + 1}" if label is None else f"[{label}]"

    @public_errors()
    def _name(self, function: str | None) -> str:
        name = self.functions[0] if function is None else function
        if name in self._solved:
            return name
        if name in self.functions:
            raise BadInput(f"{name} has no solution in a plain system: `function_statements` gives what is known")
        raise BadInput(f"the system has no function {name!r}: it has {some_of(self.functions)}")

    @cached_property
    def _solved(self) -> frozenset[str]:
        return frozenset(self.solved)

    def _first(self, equation: Equation) -> int:
        calls = [Call(equation.function, 0), *(call for branch in equation.right for call in branch.calls)]
        first = max(self.stated.solutions[call.function].start + call.shift for call in calls)
        return first if equation.guard is None else max(first, equation.guard)

    def _optimal(self, index: int) -> Numbers | None:
        return self.stated.optimal[index]

    def _twins(self, function: str) -> dict[int, int]:
        """For each equation of a function, the first one that has its right side and applies from the same n."""
        if function not in self._twins_of:
            seen: dict[tuple[Expression, int], int] = {}
            own = ((index, self.system.equations[index]) for index in self.equations_of(function))
            self._twins_of[function] = {i: seen.setdefault((e.right, self._first(e)), i) for i, e in own}
        return self._twins_of[function]

    @cached_property
    def _equations_of(self) -> dict[str, list[int]]:
        indices: dict[str, list[int]] = {name: [] for name in self.stated.solutions}
        for index, equation in enumerate(self.system.equations):
            indices[equation.function].append(index)
        return indices

    @cached_property
    def _slacks(self) -> Slacks:
        return Slacks(self.formulas)

    @cached_property
    def _tables(self) -> iteration.Tables:
        return iteration.Tables(Plan(self.system))

    def _iterate(self, name: str, n: int) -> Rational:
        tables = self._tables
        start = tables.plan.starts.get(name)
        if start is None or n < start:
            raise BadInput(f"the certificate's system gives {name}({n}) no value")
        if n - start >= iteration.MAX_TABLE or tables.extend([name], n + 1) <= n:
            limits = f"{iteration.MAX_TABLE:,} values of at most {iteration.MAX_BITS:,} bits"
            raise PastLimit(f"{name} has no closed form, and {name}({n}) is beyond an iteration of {limits}")
        return tables.values[name][n - start]


def some_of(names: Sequence[str]) -> str:
    return ", ".join(names[:10]) + ", ..." * (len(names) > 10)


def _positions(rows: Numbers | None) -> Positions | None:
    return None if rows is None else Positions(rows)


def _formula_text(formula: Formula, variable: str) -> str:
    tails = [polynomial.text(p, variable) for p in formula.polynomials]
    if formula.period > 1:
        shown = ", ".join(tails if formula.period <= 6 else [*tails[:6], "..."])
        return f"{shown} by {variable} mod {formula.period} for {variable} >= {formula.threshold}"
    return f"{tails[0]} for {variable} >= {formula.threshold}"
