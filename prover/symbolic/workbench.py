"""What the prover's stages share: the system, its tables, the solutions so far, and the time that is left."""

import time
from collections.abc import Callable, Iterable
from functools import partial
from typing import Any, TypeVar

from checker.system.interface import Power, Trial
from grammar.errors import PastLimit
from grammar.formula import Formula, rational_json
from grammar.polynomial import Polynomial
from grammar.system import System
from prover.symbolic import encoding, stoppable
from prover.symbolic.iteration import Tables
from prover.symbolic.plan import Plan

T = TypeVar("T")
Json = dict[str, Any]

# One call of sympy or z3 may take this long, and no more than a quarter of the time that is left.
TOOL_SECONDS = 20


class Workbench:
    """`solutions` holds each function as the certificate will, and `proof` reads the same as the checker will."""

    def __init__(self, system: System, plan: Plan, seconds: float) -> None:
        self.deadline, self.seconds = time.monotonic() + seconds, seconds
        self.system, self.plan = system, plan
        self.tables = Tables(self.plan)
        self.system_json = encoding.system_json(system, self.plan.names)
        self.proof = Trial(self.system_json, self.plan.starts)
        self.solutions: dict[str, Json] = {}
        self.formulas: dict[str, Formula] = {}
        self.notes: list[str] = []
        self.on_claims: dict[int, str] = {}  # those of the notes that are about a claim, by its index

    def note_on_claim(self, index: int, finding: str) -> None:
        self.on_claims[index] = f"Claim {index + 1} {finding}."
        self.notes.append(self.on_claims[index])

    def in_a_hurry(self) -> bool:
        """Searches end when half of the time is gone, which leaves the rest for bounds, claims and the checker."""
        return self.deadline - time.monotonic() < self.seconds / 2

    def call_tool(self, tool: str, function: Callable[[], T]) -> T:
        """Raises PastLimit, with the reason, if the tool is slow or fails."""
        try:
            return stoppable.run(function, min(TOOL_SECONDS, (self.deadline - time.monotonic()) / 4))
        except stoppable.OutOfTime:
            raise PastLimit(f"{tool} was too slow, and was stopped") from None
        except Exception as error:
            raise PastLimit(f"{tool} failed with {type(error).__name__}") from None

    def is_exact(self, name: str) -> bool:
        return name in self.tables.solved

    def put(self, name: str, end: int, lower: Json | None = None, upper: Json | None = None) -> None:
        """Tries the function's table up to `end`, and these bounds after it."""
        start = self.plan.starts[name]
        table = self.tables.values[name][: max(0, end - start)]
        if not all(map(encoding.writable, table)):
            raise PastLimit("its table would hold a number that is too long for a certificate")
        self.restore(
            name, {"start": start, "table": list(map(rational_json, table)), "lower": lower, "upper": upper}
        )

    def restore(self, name: str, solution: Json) -> None:
        self.proof.put(name, solution)
        self.solutions[name] = solution

    def first_fault(self, names: Iterable[str]) -> int | None:
        """The least n where the checker would reject the solution of one of these functions."""
        self.proof.restart_budget()
        return self.proof.first_fault(names)

    def accept_exact(self, name: str) -> None:
        solution, sequence = self.solutions[name], self.proof.solutions[name].lower
        self.tables.solved[name] = partial(self.proof.values, sequence)
        if not sequence.powers:
            self.formulas[name] = Formula.from_json(solution | solution["lower"])

    def unsolved_below(self, names: Iterable[str]) -> list[str]:
        """Those of these functions that have no closed form, and all such that they call."""
        found: dict[str, None] = {}
        work = list(names)
        while work:
            if (name := work.pop()) not in found and not self.is_exact(name):
                found[name] = None
                work += self.plan.callees[name]
        return list(found)

    def writable_end(self, names: list[str], stop: int) -> int:
        """Iterates towards `stop`, and returns the n up to which a certificate can hold these functions' tables."""
        self.proof.restart_budget()
        stop = self.tables.extend(names, stop)
        for name in names:
            start = self.plan.starts[name]
            table = enumerate(self.tables.values[name][: max(0, stop - start)], start)
            stop = next((n for n, value in table if not encoding.writable(value)), stop)
        return stop


def bound_json(polynomials: tuple[Polynomial, ...], powers: tuple[Power, ...] = ()) -> Json:
    formula = Formula(0, (), polynomials).to_json()
    numbers = [formula["denominator"], *(c for p in formula["polynomials"] for c in p)]
    numbers += [c for roots, rows in powers for row in (roots.polynomial, *rows) for c in row]
    if not all(map(encoding.writable, numbers)):
        raise PastLimit("its formula would hold a number that is too long for a certificate")
    listed = [
        {
            "roots": list(map(rational_json, roots.polynomial)),
            "coefficients": [list(map(rational_json, r)) for r in rows],
        }
        for roots, rows in powers
    ]
    return {"denominator": formula["denominator"], "polynomials": formula["polynomials"], "powers": listed}
