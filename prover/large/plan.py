"""Where each function and equation of a system in columns begins. `Plan` words any fault that is found."""

from collections.abc import Callable, Iterable
from dataclasses import replace

import numpy as np

from grammar.arrays.system import ArraySystem, ends_of
from grammar.errors import BadInput, PastLimit, Place
from grammar.large.columns import NO_GUARD, ColumnSystem
from grammar.system import BaseValue, Call, Equation, Sum, System
from prover.arrays import loops
from prover.arrays.iteration import same_n_cycle
from prover.arrays.loops import UNDEFINED
from prover.symbolic.plan import Plan, calls

# A later first n is cut down to this, which is still far past any that the array prover takes.
LATEST = np.iinfo(np.int16).max


class ColumnPlan:
    """Raises BadInput unless the system defines each function at every n from its start on.

    `place` gives the place of an equation, by its index.
    """

    def __init__(self, system: ColumnSystem, place: Callable[[int], Place | None]) -> None:
        self.system, self.place = system, place
        columns = system.equations
        self.index = {name: index for index, name in enumerate(columns.names)}
        self.starts = np.full(len(columns.names), UNDEFINED, np.int64)  # [function]
        for base in system.frame.base_values:
            self.starts[self.index[base.function]] = min(self.starts[self.index[base.function]], base.n)
        guarded = columns.guards != NO_GUARD
        np.minimum.at(self.starts, columns.function_of[guarded], columns.guards[guarded].astype(np.int64))
        self.usable = np.ones(len(columns.right_of), np.bool_)  # [body]
        defined_from = np.empty(len(columns.right_of), np.int64)
        loops.ready(loops.find_domains, columns)(
            columns.rights, columns.function_of, columns.right_of, min(0, int(self.starts.min())),
            self.starts < UNDEFINED, self.starts, defined_from, self.usable,
        )  # fmt: skip
        self._refuse(np.flatnonzero(self.starts == UNDEFINED)[:1].tolist())
        self.firsts = np.maximum(
            np.maximum(defined_from, columns.guards), self.starts[columns.function_of]
        )  # [body]
        self.bodies = columns.function_of.argsort(kind="stable")  # [equation of the arrays]
        if len(self.bodies):
            self.arrays = self._arrays()
            self._refuse(same_n_cycle(self.arrays))
        self._refuse(self._with_holes()[:1])

    def _arrays(self) -> ArraySystem:
        columns, origin = self.system.equations, int(self.starts.min())
        additional = np.ones(len(self.bodies), np.bool_)
        additional[columns.body_of[~columns.additional]] = False
        bases = self.system.frame.base_values
        return ArraySystem(
            origin,
            columns.polynomials,
            columns.rights,
            (self.starts - origin).astype(np.int32),
            tuple((self.index[base.function], base.n - origin, base.value) for base in bases),
            ends_of(np.bincount(columns.function_of, minlength=len(self.starts))),
            columns.right_of[self.bodies],
            (self.firsts[self.bodies] - origin).clip(max=LATEST).astype(np.int16),
            self.usable[self.bodies],
            additional[self.bodies],
        )

    def _with_holes(self) -> list[int]:
        """The functions where no equation applies at the first n without a base value."""
        given = {(self.index[base.function], base.n) for base in self.system.frame.base_values}
        needed = self.starts.copy()
        for function, n in sorted(given):
            needed[function] += needed[function] == n
        earliest = np.full(len(needed), UNDEFINED, np.int64)
        np.minimum.at(earliest, self.system.equations.function_of[self.usable], self.firsts[self.usable])
        return np.flatnonzero(earliest > needed).tolist()

    def _refuse(self, functions: list[int]) -> None:
        """Raises the error of these functions, if there are any."""
        if not functions:
            return
        try:
            # Finding a place means reading the file again. So each equation has a stand-in, which holds its index.
            self.part(functions, lambda index: Place("", index, 0, ""))
        except BadInput as error:
            if error.place is not None and error.place.column == 0:
                error.place = self.place(error.place.line)
            raise
        raise PastLimit("the two provers disagree on where the functions are defined")

    def part(self, functions: list[int], place: Callable[[int], Place]) -> Plan:
        """The plan of these functions alone, in their order."""
        columns, frame = self.system.equations, self.system.frame
        names = {columns.names[function] for function in functions}
        equations = tuple(replace(columns[i], place=place(i)) for i in columns.of_functions(functions))
        bases = tuple(base for base in frame.base_values if base.function in names)
        own = System(bases, equations, variable=frame.variable)
        return Plan(self.with_stand_ins(own, (call.function for e in equations for call in calls(e.right))))

    def with_stand_ins(self, part: System, called: Iterable[str]) -> System:
        """Adds these functions, and one that starts first, where the part lacks them. Each has only its start."""
        known = {base.function for base in part.base_values} | {equation.function for equation in part.equations}
        first = self.system.equations.names[int(self.starts.argmin())]
        last = Place("", len(self.system.equations), 0, "")
        bases, equations = list(part.base_values), list(part.equations)
        for name in dict.fromkeys([*called, first]):
            start = int(self.starts[self.index[name]])
            if name not in known:
                bases += [BaseValue(name, start, 0, last)] * (start < UNDEFINED)
                equations.append(Equation(name, (Sum((Call(name, 1),), ()),), place=last))
        return replace(part, base_values=tuple(bases), equations=tuple(equations))
