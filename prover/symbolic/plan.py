"""Where each function of a system starts, and an order to compute them in. Reports holes and same-n cycles."""

import heapq
from collections import defaultdict
from collections.abc import Iterator, Mapping
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise

from grammar.errors import BadInput, Hole, Place
from grammar.polynomial import Rational
from grammar.system import BaseValue, Call, Equation, Expression, System


def calls(*expressions: Expression) -> Iterator[Call]:
    return (call for expression in expressions for branch in expression for call in branch.calls)


def is_self_loop(equation: Equation) -> bool:
    """Such an equation needs the value that it would give, so it never applies."""
    return any(call.function == equation.function and call.shift == 0 for call in calls(equation.right))


def lowers_itself(function: str, n: int) -> str:
    return f"this equation puts {function}({n}) below itself, so it has no least value"


class Plan:
    """Raises BadInput unless the system defines each function at every n from its start on."""

    def __init__(self, system: System) -> None:
        statements: list[BaseValue | Equation] = [*system.base_values, *system.equations]
        self.places: dict[str, Place | None] = {}
        for statement in sorted(statements, key=lambda s: s.place.line if s.place else 0):
            self.places.setdefault(statement.function, statement.place)
        self.names, self.variable = tuple(self.places), system.variable
        self.base_values: dict[str, dict[int, Rational]] = {name: {} for name in self.names}
        self.usable: dict[str, list[Equation]] = {name: [] for name in self.names}
        self.loops: dict[str, list[Equation]] = {name: [] for name in self.names}
        for base in system.base_values:
            self.base_values[base.function][base.n] = base.value
        for equation in system.equations:
            (self.loops if is_self_loop(equation) else self.usable)[equation.function].append(equation)
        # For each function, those that it calls, with the largest shift.
        self.callees: dict[str, dict[str, int]] = {name: {} for name in self.names}
        for name, callees in self.callees.items():
            for call in calls(*(equation.right for equation in self.usable[name])):
                if call.function not in self.callees:
                    raise BadInput(f"{name} calls the unknown function {call.function}", self.places[name])
                callees[call.function] = max(call.shift, callees.get(call.function, 0))
        self.starts: dict[str, int] = {}
        self._find_starts()
        rank = {name: i for i, name in enumerate(self._same_n_order())}
        for name in self.names:
            self._require_no_hole(name)
        # Functions that call each other form a component. Callees come first, inside one and among them.
        self.components = [tuple(sorted(names, key=rank.__getitem__)) for names in components(self.callees)]
        self.component_of = {name: i for i, names in enumerate(self.components) for name in names}

    def first(self, equation: Equation) -> int:
        """The least n where the guard holds and all that the equation calls is defined."""
        start = self.starts[equation.function]
        defined = (self.starts[call.function] + call.shift for call in calls(equation.right))
        return max(start, start if equation.guard is None else equation.guard, *defined)

    def _find_starts(self) -> None:
        """A function with no base value and no guard starts with its first equation: a shortest-path search."""
        for name in self.names:
            guards = [e.guard for e in self.usable[name] + self.loops[name] if e.guard is not None]
            if guards or self.base_values[name]:
                self.starts[name] = min([*guards, *self.base_values[name]])
        origin = min([0, *self.starts.values()])
        equations = [e for name in self.names if name not in self.starts for e in self.usable[name]]
        missing = [{call.function for call in calls(e.right)} - self.starts.keys() for e in equations]
        waiting: defaultdict[str, list[int]] = defaultdict(list)
        ready: list[tuple[int, str]] = []

        def offer(i: int) -> None:
            if not missing[i]:
                defined = [self.starts[call.function] + call.shift for call in calls(equations[i].right)]
                heapq.heappush(ready, (max([origin, *defined]), equations[i].function))

        for i, names in enumerate(missing):
            offer(i)
            for name in names:
                waiting[name].append(i)
        while ready:
            n, name = heapq.heappop(ready)
            self.starts.setdefault(name, n)
            for i in waiting.pop(name, ()):
                missing[i].remove(name)
                offer(i)
        for name in self.names:
            if name not in self.starts:
                cause = f"{name} has no value at any {self.variable}: give it a base value"
                raise Hole.at(name, None, cause, self.places[name])

    def _same_n_order(self) -> list[str]:
        edges: dict[str, dict[str, Equation]] = {name: {} for name in self.names}
        for name, needs in edges.items():
            for equation in sorted(self.usable[name], key=self.first):
                for call in calls(equation.right):
                    if call.shift == 0:
                        needs.setdefault(call.function, equation)
        try:
            return list(TopologicalSorter(edges).static_order())
        except CycleError as error:
            cycle = error.args[1][::-1]
        equations = [edges[caller][callee] for caller, callee in pairwise(cycle)]
        n = max(map(self.first, equations))
        while any(n in self.base_values[name] for name in cycle):
            n += 1
        chain = " needs ".join(f"{name}({n})" for name in cycle[:9]) + (" ..." if len(cycle) > 9 else "")
        raise BadInput(f"a cycle at the same {self.variable}: {chain}", equations[0].place)

    def _require_no_hole(self, name: str) -> None:
        n = self.starts[name]
        while n in self.base_values[name]:
            n += 1
        earliest = min(self.usable[name], key=self.first, default=None)
        if earliest is None:
            why = "its equations call it at the same n" if self.loops[name] else "it has no equation"
            place = self.loops[name][0].place if self.loops[name] else self.places[name]
        elif self.first(earliest) > n:
            why, place = f"the first applies from {self.variable} = {self.first(earliest)} on", earliest.place
            if (lacking := self.lacking_branch(earliest, n)) is not None:
                why = f"its max has no value, because one branch has none: it needs {lacking}, which has no value"
        else:
            return
        raise Hole.at(name, n, f"no equation gives {name}({n}) a value: {why}", place)

    def lacking_branch(self, equation: Equation, n: int) -> str | None:
        """A call with no value at n, if only some branches of the equation's `max` have one."""
        if equation.guard is not None and n < equation.guard:
            return None
        early = [[c for c in branch.calls if n - c.shift < self.starts[c.function]] for branch in equation.right]
        lacking = [found[0] for found in early if found]
        return f"{lacking[0].function}({n - lacking[0].shift})" if 0 < len(lacking) < len(early) else None


def components(graph: Mapping[str, Mapping[str, int]]) -> Iterator[list[str]]:
    """Strongly connected components, callees first, by the path-based method with a stack in place of recursion."""
    depth: dict[str, int] = {}
    done: set[str] = set()
    path: list[str] = []
    boundaries: list[int] = []
    work: list[tuple[str | None, Iterator[str]]] = [(None, iter(graph))]
    while work:
        name, rest = work[-1]
        callee = next(rest, None)
        if callee is None:
            work.pop()
            if name is not None and boundaries[-1] == depth[name]:
                component = path[boundaries.pop() :]
                del path[depth[name] :]
                done.update(component)
                yield component
        elif callee not in depth:
            depth[callee] = len(path)
            boundaries.append(len(path))
            path.append(callee)
            work.append((callee, iter(graph[callee])))
        elif callee not in done:
            while boundaries[-1] > depth[callee]:
                boundaries.pop()
