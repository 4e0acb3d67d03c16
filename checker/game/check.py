"""Verifies a game's certificate from the rules alone, and restates the theorem that it proves."""

import os
from concurrent.futures import Executor, ThreadPoolExecutor
from typing import Any

from checker.game.bounds import Inequalities
from checker.game.format import GameProof
from checker.game.theorem import require_gap, require_theorem, short_statements, statements
from checker.verdict import Progress, Verdict, require


def check_game(document: dict[str, Any], jobs: int, progress: Progress) -> Verdict:
    progress("checking the tables", 0, 0)
    proof = GameProof(document)
    questions = check_proof(proof, jobs, progress)
    lines = short_statements(proof) if proof.short else statements(proof)
    return Verdict("valid", lines, {**stated(proof), "states": proof.state_count, "questions": questions})


def stated(proof: GameProof) -> dict[str, Any]:
    """The fields that a verdict repeats."""
    names = ("game", "pegs", "objective", "rules", "theorem", "gaps", "helps", "long_sha256")
    return {name: proof.document[name] for name in names if name in proof.document}


def check_proof(proof: GameProof, jobs: int, progress: Progress) -> int:
    """Confirms every condition, and returns the number of questions tried."""
    bounds = Inequalities(proof)
    for rules in proof.theorem:
        require_theorem(proof, bounds.tables, rules)
    for low, high in proof.gaps:
        require_gap(proof, bounds.tables, low, high)
    # An interruption waits for the batches that are running, so no more run than there are cores.
    pool = ThreadPoolExecutor(min(jobs, os.cpu_count() or 1))
    try:
        return check_every_state(bounds, pool, progress)
    finally:
        pool.shutdown(cancel_futures=True)


def check_every_state(bounds: Inequalities, pool: Executor, progress: Progress) -> int:
    """Condition 8: checks state 0, then its children, and so on. That must reach every listed state.

    So a state that no game reaches is never split, and the work is at most that of the game's real states.
    Returns the number of questions tried.
    """
    count = bounds.proof.state_count
    checked: set[int] = set()
    reached, questions = {0}, 0
    while waiting := sorted(reached - checked):
        batches = list(bounds.splitter.batches(waiting))
        for batch, result in zip(batches, pool.map(bounds.check, batches), strict=True):
            checked.update(batch)
            reached.update(result.children)
            questions += result.questions
            progress("checking states", len(checked), count)
    for state in range(count):
        require(state in checked, f"state {state} is listed, but no question leads to it")
    return questions
