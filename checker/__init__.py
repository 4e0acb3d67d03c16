"""The trusted base: a certificate goes in, and a verdict or a refusal comes out.

It imports the standard library and NumPy, and nothing from the rest of pegproof.
"""

import os

from checker import document
from checker.bound.check import check_bound
from checker.game.check import check_game
from checker.strategy.replay import check_strategy
from checker.system.check import check_system
from checker.system.large.check import check_large
from checker.verdict import Progress, Verdict

KINDS = ("game", "system", "strategy", "bound")


def check(
    path: str | os.PathLike[str], jobs: int = 1, progress: Progress = lambda *_: None, *, patient: bool = False
) -> Verdict:
    """Verifies the certificate in a file. Raises a `Refusal` unless every step of it holds.

    Some limits grow with the size of the file. With `patient`, it counts as a file of the largest size.
    """
    return check_bytes(document.read(path), jobs, progress, patient=patient)


def check_bytes(
    data: bytes, jobs: int = 1, progress: Progress = lambda *_: None, *, patient: bool = False
) -> Verdict:
    """The same for the content of a file."""
    certificate = document.parse(data, patient=patient)
    size = document.counted_size(data, patient)
    kind = document.choice(certificate.get("kind"), "kind", KINDS)
    if kind == "game":
        return check_game(certificate, jobs, progress)
    if kind == "strategy":
        return check_strategy(certificate, jobs, progress)
    if kind == "bound":
        return check_bound(certificate, jobs, progress, patient=patient)
    if certificate["version"] == document.LARGE_VERSION:
        return check_large(certificate, progress, size=size)
    return check_system(certificate, jobs, progress, size=size)
