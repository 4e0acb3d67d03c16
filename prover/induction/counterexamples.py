"""Looks for the first n where a claim fails, with the checker's own evaluation."""

from collections.abc import Iterator
from itertools import count
from typing import NamedTuple

from checker.induction.interface import Comparison, Outcome, Polynomial, Unsettled, Value, Values, claims, terms
from checker.system.interface import Counterexample
from checker.verdict import Invalid, TooLarge
from grammar.polynomial import Rational
from prover.induction.workbench import Workbench
from prover.symbolic import encoding


class Searched(NamedTuple):
    """The claim is not seen to fail up to `last`. `complete` says that it holds at each n that it is about."""

    last: int
    complete: bool = False
    refuted: Outcome | None = None


def search(bench: Workbench, claim: Comparison, most: int, steps: int) -> Searched:
    """Among so many n from its beginning."""
    assert claim.guard.low is not None
    last, settled, defined = claim.guard.low - 1, True, True
    try:
        with bench.allowing(steps):
            for n in claim.guard.among(claim.guard.low, claim.guard.low + most):
                try:
                    truth = bench.values.holds(claim, n)
                except Unsettled:
                    if (found := _for_some_constants(bench, claim, n, settled)) is not None:
                        return Searched(last, refuted=found)
                    truth, settled = True, False
                if truth is False:
                    return Searched(last, refuted=_outcome(bench.values, claim, n, settled))
                if bench.out_of_time:
                    return Searched(n)
                last, defined = n, defined and truth is not None
    except TooLarge:
        return Searched(last)
    ended = claim.guard.high is not None and claim.guard.high < claim.guard.low + most
    return Searched(last, ended and settled and defined)


def writable(value: Value | None) -> Rational | None:
    return None if value is None or isinstance(value, Polynomial) or not encoding.writable(value) else value


def _outcome(values: Values, claim: Comparison, n: int, least: bool) -> Outcome:
    left, right = (writable(values.term(side, n)) for side in (claim.left, claim.right))
    return Outcome(
        "refuted", claim.guard.low, Counterexample(n, least, None, left, right), tuple(values.constants.items())
    )


def constants_of(bench: Workbench, *sides: terms.Term) -> list[str]:
    found = terms.walk(*(rule.right for rule in bench.file.rules), *sides)
    return list(dict.fromkeys(term.name for term in found if term.kind == "constant"))


def _assignments(names: list[str]) -> Iterator[dict[str, int]]:
    """Simple values first. The last are unlikely to be a root of anything."""
    yield dict.fromkeys(names, 0)
    yield from ({name: int(name == chosen) for name in names} for chosen in names[:8])
    yield from ({name: first + i * i for i, name in enumerate(names)} for first in (2, 101))


def _for_some_constants(bench: Workbench, claim: Comparison, n: int, least: bool) -> Outcome | None:
    names = constants_of(bench, claim.left, claim.right)
    provisos = [*bench.file.provisos, *terms.provisos(claim.left, claim.right)]
    for constants in _assignments(names) if names else ():
        if (key := tuple(constants.items())) not in bench.with_constants:
            bench.with_constants[key] = Values(bench.file, None, bench.budget, constants)
        values = bench.with_constants[key]
        if all(values.term(divisor, n) != 0 for divisor in provisos) and values.holds(claim, n) is False:
            return _outcome(values, claim, n, least)
    return None


def help_of_additional_color(bench: Workbench, most: int, steps: int) -> Outcome | None:
    """The first place where it helps, among so many n."""
    starts = {function: bench.values.start(function) for function in claims.asking(bench.file)}
    try:
        with bench.allowing(steps):
            for n, _ in zip(count(min(starts.values(), default=0)), range(most if starts else 0), strict=False):
                for function, start in starts.items():
                    if n >= start and (sides := claims.helped(bench.values, function, n)):
                        return Outcome("refuted", None, Counterexample(n, True, function, *map(writable, sides)))
    except (TooLarge, Invalid):
        pass
    return None
