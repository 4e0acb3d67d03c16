"""The steps that a search has taken, and the part of them that a refutation needs, as JSON."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from itertools import count
from typing import Any

from checker.induction.interface import RULES, Fact, Polynomial, Scope
from checker.verdict import TooLarge
from prover.induction.stating import term_json, term_of

MAX_BITS = 3000  # in a coefficient, which keeps it within a certificate's limit on digits
_serials = count()


@dataclass(eq=False, frozen=True)
class Known:
    """A fact with the step that gave it. That is None for one of the goal."""

    fact: Fact
    step: Step | None = None


@dataclass(eq=False)
class Step:
    """`proofs` refute its first cases. In a split they refute all, and otherwise all but the last."""

    rule: str
    arguments: tuple[Any, ...]
    cited: set[Step]  # the earlier steps that it and its proofs need
    cases: list[list[Known]] = field(default_factory=list)
    proofs: list[Refutation] = field(default_factory=list)
    serial: int = field(default_factory=lambda: next(_serials))

    @staticmethod
    def taken(scope: Scope, rule: str, *arguments: Any) -> Step:
        """The arguments are the rule's own, with a Known for each fact."""
        infer, sorts = RULES[rule]
        plain, used = [], []
        for sort, argument in zip(sorts, arguments, strict=True):
            if sort == "summands":
                used += [known for _, factors in argument for known in factors]
                plain.append([(c, [known.fact for known in factors]) for c, factors in argument])
            else:
                used += [argument] * (sort == "fact")
                plain.append(argument.fact if sort == "fact" else argument)
        if any(value.bits > MAX_BITS for value in _written_values(sorts, arguments)):
            raise TooLarge(f"a proof would hold a number of more than {MAX_BITS:,} bits")
        step = Step(rule, arguments, {known.step for known in used if known.step is not None})
        step.cases = [[Known(fact, step) for fact in case] for case in infer(scope, *plain)]
        return step

    def add_proof(self, proof: Refutation) -> None:
        self.proofs.append(proof)
        self.cited.update(step for step in proof.needs if step.serial < self.serial)


@dataclass(eq=False)
class Refutation:
    """It ends in an absurd fact, or in a split whose cases are all refuted."""

    end: Known | Step

    @cached_property
    def needs(self) -> set[Step]:
        last = self.end.step if isinstance(self.end, Known) else self.end
        found, work = set[Step](), [last] if last else []
        while work:
            if (step := work.pop()) not in found:
                found.add(step)
                work += step.cited
        return found

    def lemmas(self, after: int = -1) -> set[int]:
        """The positions of those that it uses."""
        steps = self._own(after)
        own = {step.arguments[0] for step in steps if step.rule == "use"}
        return own.union(*(proof.lemmas(step.serial) for step in steps for proof in step.proofs))

    def _own(self, after: int) -> list[Step]:
        return sorted((step for step in self.needs if step.serial > after), key=lambda step: step.serial)

    def json(self, known: Iterable[Known], position: Callable[[int], int], after: int = -1) -> list[Any]:
        """The steps later than `after`, where these facts are known. `position` renumbers the lemmas."""
        facts, found = list(known), []
        for step in self._own(after):
            numbers = {fact: i for i, fact in enumerate(facts)}
            written = [
                _argument_json(*pair, numbers, position)
                for pair in zip(RULES[step.rule][1], step.arguments, strict=True)
            ]
            inner = [
                proof.json([*facts, *case], position, step.serial)
                for proof, case in zip(step.proofs, step.cases, strict=False)
            ]
            last = inner.pop() if len(inner) == len(step.cases) else []
            found += [[step.rule, *written, *inner], *last]
            facts += step.cases[-1]
        return found


def _written_values(sorts: tuple[str, ...], arguments: tuple[Any, ...]) -> Iterator[Polynomial]:
    for sort, argument in zip(sorts, arguments, strict=True):
        if sort == "summands":
            yield from (multiplier for multiplier, _ in argument)
        elif sort in ("value", "atom"):
            yield from argument.parts if sort == "atom" else [argument]


def _argument_json(sort: str, argument: Any, numbers: dict[Known, int], position: Callable[[int], int]) -> Any:
    match sort:
        case "fact":
            return numbers[argument]
        case "summands":
            return [[term_json(term_of(c)), [numbers[known] for known in factors]] for c, factors in argument]
        case "value" | "atom":
            return term_json(term_of(argument))
        case "new":
            return argument.name
        case "position":
            return position(argument)
    return argument
