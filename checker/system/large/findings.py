"""Lemma S5 for closed forms: no equation is below its function, and one reaches it. Also the stated findings."""

from dataclasses import dataclass

import numpy as np

from checker.budget import Budget
from checker.formulas import first_negative
from checker.system.format import Certificate
from checker.system.large.columns import Indices
from checker.system.large.definition import Domains, batches
from checker.system.large.format import Large
from checker.system.large.profiles import Profiles, Table
from checker.system.large.window import Flags, Window, flags_of
from checker.system.sets import Rows
from checker.verdict import Invalid, Progress, require

# The numbers in the profiles of one batch's terms. It is small enough for a processor's cache.
BATCH_NUMBERS = 1 << 20


@dataclass(frozen=True)
class Findings:
    """Each table of flags is [item, column]."""

    profiles: Profiles
    domains: Domains
    free: Flags  # for each function: it has started, and has no base value
    sets: Flags  # for each of the sets where a body is stated to be optimal
    plain: Flags  # [body]: an equation without the additional color has it

    def applies(self, bodies: Indices) -> Flags:
        """Where each has begun, and its function has no base value. One that is not usable never applies."""
        columns = np.array(self.profiles.window.columns)
        begun = columns >= self.domains.firsts[bodies, None]
        return begun & self.free[self.profiles.large.bodies.functions[bodies]]

    def paid_batches(self, bodies: Indices, budget: Budget) -> list[Indices]:
        """These bodies in batches, with the work on all their slacks paid for."""
        terms, width = self.domains.terms[bodies], len(self.profiles.window.samples)
        budget.spend((int(terms.sum(dtype=np.int64)) + 3 * len(terms)) * (4 + width))
        runs = batches(terms, max(1, BATCH_NUMBERS // width))
        # A loop over the positions in a batch's lists goes round at most once for each term of its longest body.
        budget.spend(sum(5000 * (10 + int(terms[run].max())) for run in runs))
        return [bodies[run] for run in runs]


def check_findings(
    frame: Certificate, profiles: Profiles, domains: Domains, budget: Budget, progress: Progress
) -> Findings:
    large, window = profiles.large, profiles.window
    free = _check_base_values(frame, window)
    findings = Findings(profiles, domains, free, flags_of(large.sets, window, budget), _plain(large))
    positive: set[tuple[int, ...]] = set()  # the open slacks that were shown to stay positive
    every_body = np.arange(len(domains.terms))
    for bodies in findings.paid_batches(every_body, budget):
        progress("checking equations", int(bodies[0]), len(every_body))
        _check_bodies(findings, bodies, positive, budget)
    _check_reached(frame, findings, budget)
    _check_helps(frame, findings, budget)
    return findings


def _check_base_values(frame: Certificate, window: Window) -> Flags:
    """Returns `Findings.free`. A base value lies in the head, since it is not below its function's start."""
    starts = np.array([solution.start for solution in frame.solutions.values()])
    free: Flags = np.array(window.columns) >= starts[:, None]
    for index, (name, function) in enumerate(frame.system.functions.items()):
        for n, value in function.base_values.items():
            stated = frame.solutions[name].lower.formula(n)
            require(stated == value, f"the solution of {name} contradicts its base value at n = {n}")
            free[index, n - window.low] = False
    return free


def _plain(large: Large) -> Flags:
    equations = large.equations
    additional = np.array([*("a" in ask for ask in equations.asks), False])  # ABSENT indexes the last
    plain = np.zeros(len(large.bodies.functions), np.bool_)
    plain[equations.body_of[~additional[equations.ask_of]]] = True
    return plain


def _check_bodies(findings: Findings, bodies: Indices, positive: set[tuple[int, ...]], budget: Budget) -> None:
    """No slack is negative, and each is 0 just where its body is stated to be optimal, if it is usable."""
    profiles, large, window = findings.profiles, findings.profiles.large, findings.profiles.window
    slacks, applies = profiles.slacks(bodies), findings.applies(bodies)
    head, classes = slacks[:, : window.head], profiles.classes(slacks)
    if (fault := _first(applies[:, : window.head] & (head < 0), window)) is not None:
        raise Invalid(f"{large.title(int(bodies[fault[0]]))} is below its function at n = {fault[1]}")
    always_zero = np.count_nonzero(classes, axis=2) == 0  # [body, class]
    for row, steps in _open_classes(classes, always_zero, budget):
        if steps not in positive and not _stays_positive(steps, budget):
            title = large.title(int(bodies[row]))
            raise Invalid(f"the slack of {title} neither stays 0 nor stays positive after the horizon")
        positive.add(steps)
    optimal = np.hstack([head == 0, always_zero]) & applies & findings.domains.usable[bodies, None]
    if (fault := _first(optimal != findings.sets[large.bodies.optimal[bodies]], window)) is not None:
        raise Invalid(f"the n where {large.title(int(bodies[fault[0]]))} is optimal are wrong at n = {fault[1]}")


def _open_classes(classes: Table, always_zero: Flags, budget: Budget) -> list[tuple[int, tuple[int, ...]]]:
    """The row and the differences of each class that is not 0, nor positive with no negative difference."""
    rising = (classes[:, :, 0] > 0) & (classes >= 0).all(axis=2)
    is_open = ~(always_zero | rising)
    budget.spend(300 * int(is_open.sum()))
    return list(zip(np.nonzero(is_open)[0].tolist(), map(tuple, classes[is_open].tolist()), strict=True))


def _stays_positive(steps: tuple[int, ...], budget: Budget) -> bool:
    """Its values are whole, so it is positive just where it is at least 1."""
    budget.spend(10_000 * len(steps) ** 3)
    return first_negative([steps[0] - 1, *steps[1:]]) is None


def _first(faults: Flags, window: Window) -> tuple[int, int] | None:
    """The first row with a flag, and the n of its first flag."""
    if not faults.any():
        return None
    row, column = np.argwhere(faults)[0].tolist()
    return row, window.low + column


def _optimal_among(findings: Findings, chosen: Flags, budget: Budget) -> Flags:
    """[function, column]: one of its chosen bodies is optimal."""
    bodies, sets = findings.profiles.large.bodies, findings.sets
    pairs = np.unique(bodies.functions[chosen].astype(np.int64) * len(sets) + bodies.optimal[chosen])
    budget.spend(len(pairs) * (200 + sets.shape[1]))
    optimal = np.zeros_like(findings.free)
    for pair in pairs.tolist():
        function, index = divmod(pair, len(sets))
        optimal[function] |= sets[index]
    return optimal


def _check_reached(frame: Certificate, findings: Findings, budget: Budget) -> None:
    """Wherever a function has no base value, one of its equations is optimal."""
    reached = _optimal_among(findings, findings.domains.usable, budget)
    if (fault := _first(findings.free & ~reached, findings.profiles.window)) is not None:
        raise Invalid(f"no equation gives the solution of {list(frame.solutions)[fault[0]]} at n = {fault[1]}")


def stated_helps(frame: Certificate) -> list[Rows]:
    sets = [rows for rows in frame.helps.values() if rows is not None]
    require(len(sets) == len(frame.helps), "it must say for every function where the additional color helps")
    return sets


def _check_helps(frame: Certificate, findings: Findings, budget: Budget) -> None:
    """The additional color helps at an n with no base value where no equation without it is optimal."""
    window = findings.profiles.window
    helps = findings.free & ~_optimal_among(findings, findings.plain, budget)
    if (fault := _first(helps != flags_of(stated_helps(frame), window, budget), window)) is not None:
        name = list(frame.solutions)[fault[0]]
        raise Invalid(f"the n where the additional color helps {name} are wrong at n = {fault[1]}")
