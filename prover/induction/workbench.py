"""The lemmas that are proved so far, an attempt at more of them, and their JSON."""

import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import partial
from typing import Any, NamedTuple

from checker.induction.interface import (
    Budget,
    Comparison,
    Definition,
    File,
    Goal,
    Lemma,
    Polynomial,
    Scope,
    Term,
    Unsettled,
    Value,
    Values,
    goals,
    lemmas,
    terms,
    translation,
)
from checker.system.interface import Certificate as Plain
from checker.verdict import Invalid, TooLarge
from grammar.polynomial import Rational
from prover.induction import stating
from prover.induction.catalogue import Catalogue
from prover.induction.combinations import Combiner
from prover.induction.derivations import Known, Refutation
from prover.induction.search import Plan, Search

Statement = Comparison | Definition
Proofs = list[tuple[list[Known], Refutation]]  # for each goal: its facts, and their refutation

# In the checker's steps, of about 10 ns. They make the result the same on every machine.
ATTEMPT_STEPS = 300_000_000
SAMPLE_STEPS = 10_000_000
MOST_POINTS = 24
WINDOW = 48  # values that show from where on a statement holds
MAX_BYTES = 1 << 30


class Failure(NamedTuple):
    """Why a statement was not proved: a goal at some n, with the branches that were taken, or else a reason."""

    statement: Statement
    reason: str = ""
    n: Polynomial | None = None
    goal: Goal | None = None
    taken: tuple[Polynomial, ...] = ()


class _Failed(Exception):
    pass


@dataclass
class _Proved:
    steps: list[Proofs] = field(default_factory=list)
    points: dict[int, Proofs] = field(default_factory=dict)


class Workbench:
    """The first `given` of the `lemmas` are those of the translation. `failure` is that of the last attempt."""

    def __init__(self, file: File, plain: Plain | None, deadline: float) -> None:
        self.file, self.plain, self.deadline, self.budget = file, plain, deadline, Budget(most_bytes=MAX_BYTES)
        self.values = Values(file, plain, self.budget)
        self.lemmas: list[Lemma] = translation.lemmas_of(plain, self.budget)
        self.failure: Failure | None = None
        self.with_constants: dict[tuple[tuple[str, Rational], ...], Values] = {}  # by their values
        self.given = len(self.lemmas)
        self._combiner = Combiner(self.budget)
        self._inductions: list[range] = []
        self._proofs: dict[int, _Proved] = {}

    @property
    def out_of_time(self) -> bool:
        return time.monotonic() > self.deadline

    @contextmanager
    def allowing(self, steps: int) -> Iterator[None]:
        """TooLarge ends the work inside after so many steps, or after those of an outer call."""
        before = self.budget.most_steps
        self.budget.most_steps = min(before, self.budget.steps + steps)
        try:
            yield
        finally:
            self.budget.most_steps = before

    @property
    def exhausted(self) -> bool:
        return self.budget.steps > self.budget.most_steps or self.out_of_time

    def is_defined(self, function: str) -> bool:
        return any(lemma.statement == Definition(function) for lemma in self.lemmas)

    def position(self, statement: Comparison) -> int | None:
        """That of a lemma which says the same from some n on."""
        for position, lemma in enumerate(self.lemmas):
            own = lemma.statement
            if isinstance(own, Comparison) and own == statement.between(own.guard.low, statement.guard.high):
                return position
        return None

    def samples(self, term: Term, first: int, count: int, values: Values | None = None) -> dict[int, Value | None]:
        """As many of these values as little work gives. None is where a part of the term has no value."""
        found = {}
        try:
            with self.allowing(SAMPLE_STEPS):
                for n in range(first, first + count):
                    found[n] = (values or self.values).term(term, n, strict=True)
        except (TooLarge, Invalid):
            pass
        return found

    def holding(self, statement: Comparison, first: int, values: Values | None = None) -> Comparison | None:
        """The statement from where on it holds among some values after `first`, unless that is late."""
        low, last, count = first, first, WINDOW + 2 * statement.guard.period
        try:
            with self.allowing(SAMPLE_STEPS):
                for last in statement.between(first, statement.guard.high).guard.among(first, first + count):
                    low = low if self._may_hold(statement, last, values or self.values) else last + 1
        except TooLarge:
            pass
        except Invalid:
            return None
        return statement.between(low, statement.guard.high) if 2 * low <= first + last else None

    def _may_hold(self, statement: Comparison, n: int, values: Values) -> bool:
        try:
            return bool(values.holds(statement, n, strict=True))
        except Unsettled:
            return True

    def attempt(self, statements: Sequence[Statement], plan: Plan, steps: int = ATTEMPT_STEPS) -> bool:
        """Proves them together, and keeps them if that succeeds."""
        together, proofs, statement = len(self.lemmas), {}, statements[0]
        try:
            with self.allowing(steps):
                tried = [*self.lemmas, *(self._lemma(statement, plan) for statement in statements)]
                catalogue = Catalogue(self.values, tried, together, plan.using)
                search = partial(Search, plan=plan, combiner=self._combiner, catalogue=catalogue)
                for own, statement in enumerate(statements, together):  # noqa: B007
                    proofs[own] = self._prove(tried, together, own, search)
        except _Failed as failed:
            self.failure = failed.args[0]
        except (Invalid, TooLarge) as error:
            limit = isinstance(error, TooLarge)
            self.failure = Failure(statement, "the search met its limit of work" if limit else str(error))
        else:
            self.lemmas = tried
            self._inductions.append(range(together, len(tried)))
            self._proofs |= proofs
            return True
        return False

    def _lemma(self, statement: Statement, plan: Plan) -> Lemma:
        guard = lemmas.guard_of(self.values, statement)
        least = self.values.tail(statement.function) if isinstance(statement, Definition) else guard.low
        assert least is not None
        return Lemma(statement, least + 1 if guard.is_point else max(least, plan.threshold), plan.period)

    def _prove(self, tried: list[Lemma], together: int, own: int, search: Callable[[Scope], Search]) -> _Proved:
        lemma, found = tried[own], _Proved()
        guard = lemmas.guard_of(self.values, lemma.statement)
        points = [lemma.threshold - 1] if guard.is_point else self._unsettled(lemma)
        for n in [*lemmas.classes(guard, lemma.threshold, lemma.period), *map(Polynomial.of, points)]:
            proofs = self._at(search(Scope(self.values, self.plain, tried, together, own, n)))
            if n.number is None:
                found.steps.append(proofs)
            else:
                found.points[int(n.number)] = proofs
        return found

    def _unsettled(self, lemma: Lemma) -> list[int]:
        """Evaluates the first values, and returns those that need a proof."""
        statement, found = lemma.statement, list[int]()
        guard = lemmas.guard_of(self.values, statement)
        assert guard.low is not None
        for n in guard.among(guard.low, lemma.threshold):
            try:
                if isinstance(statement, Definition):
                    holds = self.values.value(statement.function, n) is not None
                else:
                    holds = bool(self.values.holds(statement, n, strict=True))
            except Unsettled:
                if isinstance(statement, Definition) or len(found) == MOST_POINTS:
                    raise
                found.append(n)
                continue
            if not holds:
                raise Invalid(f"it has no value, or is false, at {self.file.variable} = {n}")
        return found

    def _at(self, search: Search) -> Proofs:
        scope, found = search.scope, []
        for goal in goals(scope):
            if self.out_of_time:
                raise Invalid("the search ran out of time")
            given, proof = search.refute(goal)
            if proof is None:
                raise _Failed(Failure(scope.lemmas[scope.own].statement, "", scope.n, goal, tuple(search.taken)))
            found.append((given, proof))
        return found

    def inductions_json(self, wanted: Iterable[int]) -> list[list[dict[str, Any]]]:
        """The definitions, the lemmas at these positions, and all that they use."""
        needed = {*wanted, *(i for i, lemma in enumerate(self.lemmas) if isinstance(lemma.statement, Definition))}
        kept: list[range] = []
        for induction in reversed(self._inductions):
            if needed.intersection(induction):
                kept.insert(0, induction)
                for proved in map(self._proofs.__getitem__, induction):
                    for proofs in (*proved.steps, *proved.points.values()):
                        needed.update(*(proof.lemmas() for _, proof in proofs))
        order = [*range(self.given), *(position for induction in kept for position in induction)]
        positions = {old: new for new, old in enumerate(order)}
        return [[self._lemma_json(position, positions) for position in induction] for induction in kept]

    def _lemma_json(self, position: int, positions: dict[int, int]) -> dict[str, Any]:
        def written(proofs: Proofs) -> list[Any]:
            return [proof.json(given, positions.__getitem__) for given, proof in proofs]

        (statement, threshold, period, _, _), proved = self.lemmas[position], self._proofs[position]
        return {
            "statement": statement.function
            if isinstance(statement, Definition)
            else stating.comparison_json(statement),
            "threshold": threshold,
            "period": period,
            "steps": list(map(written, proved.steps)),
            "points": [[n, written(proofs)] for n, proofs in proved.points.items()],
        }

    def reached(self, *sides: Term) -> list[str]:
        """The functions that the terms call, and all that those need."""
        found, work = dict[str, None](), sorted(terms.called(*sides))
        while work:
            if (name := work.pop()) not in found:
                found[name] = None
                work += sorted(terms.called(*(rule.right for rule in self.values.rules_of[name])))
        return list(found)
