"""Verifies a certificate of bounds from the rules alone, and restates the theorem that it proves."""

from collections import deque
from collections.abc import Iterator
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from typing import Any

from checker.bound.format import Bound, BoundProof, Refutation
from checker.bound.limits import budget_for
from checker.bound.opening import Opening
from checker.bound.refutation import Refuter, in_groups
from checker.bound.strategy import Strategy
from checker.budget import Budget
from checker.verdict import Malformed, Progress, Verdict, require


def check_bound(
    document: dict[str, Any], jobs: int = 1, progress: Progress = lambda *_: None, *, patient: bool = False
) -> Verdict:
    proof = BoundProof(document)
    if proof.is_long:
        raise Malformed("it is only the manifest of a long certificate: check its folder")
    budget = budget_for(document, patient)
    check_lower_follows(proof)
    check_upper(proof, budget, progress)
    check_refutations(proof, budget, jobs, progress)
    return verdict_of(proof, document)


def verdict_of(proof: BoundProof, document: dict[str, Any]) -> Verdict:
    details = {name: document[name] for name in ("game", "pegs", "lower", "upper")}
    return Verdict("valid", statements(proof), {**details, "objective": "worst"})


def check_upper(proof: BoundProof, budget: Budget, progress: Progress = lambda *_: None) -> None:
    """The upper bound, in full. It needs no refutation."""
    strategy = Strategy(proof, budget)
    Opening(proof, budget).check(strategy, progress)
    strategy.finish(progress)


def check_refutations(proof: BoundProof, budget: Budget, jobs: int, progress: Progress) -> None:
    """Threads check the positions. Stopping the budget ends them soon after a refusal or an interrupt."""
    total = sum(refutation.size for refutation in proof.refutations)
    pool = ThreadPoolExecutor(jobs)
    try:
        done = 0
        for count, check in _started_checks(proof, budget, pool, 2 * jobs):
            check.result()
            done += count
            progress("checking the refutations", done, total)
    finally:
        budget.stopped = True
        pool.shutdown(cancel_futures=True)


def _started_checks(
    proof: BoundProof, budget: Budget, pool: Executor, ahead: int
) -> Iterator[tuple[int, Future[None]]]:
    """The size and the check of each group of positions. Only `ahead` more have started, so few sets are held."""
    started: deque[tuple[int, Future[None]]] = deque()
    for refutation in proof.refutations:
        refuter = Refuter(proof, refutation, budget)
        for group in in_groups(refuter.claims()):
            started.append((len(group), pool.submit(refuter.check, *group)))
            if len(started) > ahead:
                yield started.popleft()
    yield from started


def check_lower_follows(proof: BoundProof) -> None:
    """The lower bound follows from the refutations. Past its table, one period of it settles every n."""
    lower, pegs = proof.lower, proof.rules.pegs
    for n in range(lower.start, lower.end):
        best = max([1, *(_lower_bound_from(refutation, n, pegs) for refutation in proof.refutations)])
        require(lower(n) <= best, f"at n = {n} the lower bound is {lower(n)}, and the refutations give {best}")
    for n in range(lower.end, lower.end + pegs):
        rising = [
            refutation for refutation in proof.refutations if refutation.additional and refutation.colors <= n
        ]
        require(
            any(lower(n) <= _lower_bound_from(refutation, n, pegs) for refutation in rising),
            f"at n = {n} the lower formula is {lower(n)}, which no refutation under the additional rules gives",
        )


def _lower_bound_from(refutation: Refutation, n: int, pegs: int) -> int:
    """Lemma B8: under the additional rules each p more colors cost a question. The standard ones speak of one n."""
    if n == refutation.colors or (refutation.additional and n > refutation.colors):
        return refutation.left + 1 + (n - refutation.colors) // pegs
    return 1


def threshold(proof: BoundProof) -> int:
    """The least n from which on both formulas are bounds, as no table entry is worse than its formula."""
    lower, upper = proof.lower, proof.upper
    worse = [
        n
        for n in range(lower.start, max(lower.end, upper.end))
        if lower(n) < lower.formula(n) or upper(n) > upper.formula(n)
    ]
    return max(worse, default=lower.start - 1) + 1


def statements(proof: BoundProof) -> tuple[str, ...]:
    """What the certificate claims, in words."""
    rules, lower, upper = proof.rules, proof.lower, proof.upper
    first = threshold(proof)
    game = f"{rules.title} with {rules.pegs} peg{'s' * (rules.pegs > 1)} and n colors"
    lines = [
        f"In {game}, the least number of questions in the worst case obeys",
        f"  {_between(_formula(lower), 'W(n)', _formula(upper))} for n >= {first}",
    ]
    for n in range(lower.start, max(lower.end, upper.end)):
        if n < first or (lower(n), upper(n)) != (lower.formula(n), upper.formula(n)):
            lines.append(f"  {_between(str(lower(n)), f'W({n})', str(upper(n)))}")
    return tuple(lines)


def _formula(bound: Bound) -> str:
    above = f"n {'-' if bound.deficit < 0 else '+'} {abs(bound.deficit)}" if bound.deficit else "n"
    if bound.pegs == 1:
        return above
    return f"ceil(({above})/{bound.pegs})" if bound.deficit else f"ceil(n/{bound.pegs})"


def _between(low: str, name: str, high: str) -> str:
    return f"{name} = {low}" if low == high else f"{low} <= {name} <= {high}"
