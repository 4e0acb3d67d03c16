"""Checks a long certificate: hashes its pieces, has every task of its proof checked, and gives the verdict."""

import os
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from dataclasses import replace
from typing import Any

from checker.checkpoint import Checkpoint
from checker.pieces import Folder
from checker.tasks import LongProof, results_of
from checker.verdict import Progress, Verdict

HASHING_THREADS = 4  # each holds one piece


def check_long(
    folder: Folder,
    opener: Callable[[Folder], LongProof],
    jobs: int,
    progress: Progress,
    checkpoint: str | os.PathLike[str] | None,
) -> Verdict:
    """The tasks that a checkpoint has for this manifest are taken as passed. The pieces are always hashed."""
    record = Checkpoint(checkpoint, folder)
    proof = opener(folder)
    for done in _hashed(folder, jobs):
        progress("hashing the pieces", done, len(folder.names))
    earlier = record.results()
    results: dict[str, Any] = {task: earlier[task] for task in proof.tasks if task in earlier}
    resumed = len(results)
    waiting = [task for task in proof.tasks if task not in results]
    progress("checking the pieces", resumed, len(proof.tasks))
    with closing(results_of(folder, proof, waiting, jobs)) as passed:
        for task, result in passed:
            results[task] = result
            record.add(task, result)
            progress("checking the pieces", len(results), len(proof.tasks))
    verdict = proof.verdict({task: results[task] for task in proof.tasks})
    statements = list(verdict.statements)
    if resumed:
        statements.append(
            f"This check resumed: {resumed:,} of its {len(proof.tasks):,} tasks were not run again, "
            "and rest on the checkpoint."
        )
    counts = {"pieces": len(folder.names), "tasks": len(proof.tasks), "resumed": resumed}
    return replace(verdict, statements=tuple(statements), details=verdict.details | counts)


def _hashed(folder: Folder, jobs: int) -> Iterator[int]:
    """Reads every piece, so that a fault in the last is named before hours are spent. It counts them."""
    pool = ThreadPoolExecutor(min(jobs, HASHING_THREADS))
    try:
        for done, _ in enumerate(pool.map(lambda name: len(folder.read(name)), folder.names), 1):
            yield done
    finally:
        pool.shutdown(cancel_futures=True)
