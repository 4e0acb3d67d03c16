"""The trusted base: a certificate goes in, and a verdict or a refusal comes out.

It imports the standard library and NumPy, and nothing from the rest of pegproof.
"""

import os
from collections.abc import Callable

from checker import document, tasks
from checker.bound.check import check_bound
from checker.bound.long import LongBound
from checker.game.check import check_game
from checker.game.long.check import LongGame
from checker.induction.check import check_file
from checker.long import check_long
from checker.pieces import Folder
from checker.strategy.replay import check_strategy
from checker.system.check import check_system
from checker.system.large.check import check_large
from checker.verdict import Malformed, Progress, Verdict

KINDS = ("game", "system", "strategy", "bound")
# What reads the proof of each kind that can be long.
LONG: dict[str, Callable[[Folder], tasks.LongProof]] = {
    "bound": LongBound,
    "game": LongGame,
}


def check(
    path: str | os.PathLike[str],
    jobs: int = 1,
    progress: Progress = lambda *_: None,
    *,
    patient: bool = False,
    checkpoint: str | os.PathLike[str] | None = None,
) -> Verdict:
    """Verifies a certificate, which is a file or a folder. Raises a `Refusal` unless every step of it holds.

    Some limits grow with the size of the file. With `patient`, it counts as a file of the largest size.
    The check of a long certificate keeps its progress in the folder `checkpoint`, and resumes from there.
    """
    if os.path.isdir(path):
        return check_long(Folder(path), _long_proof, jobs, progress, checkpoint)
    return check_bytes(document.read(path), jobs, progress, patient=patient)


def check_bytes(
    data: bytes, jobs: int = 1, progress: Progress = lambda *_: None, *, patient: bool = False
) -> Verdict:
    """The same for the content of a file."""
    certificate = document.parse(data, patient=patient)
    size = document.counted_size(data, patient)
    kind = document.choice(certificate.get("kind"), "kind", KINDS)
    if "pieces" in certificate:
        raise Malformed("it is only the manifest of a long certificate: check its folder")
    if kind == "game":
        return check_game(certificate, jobs, progress)
    if kind == "strategy":
        return check_strategy(certificate, jobs, progress)
    if kind == "bound":
        return check_bound(certificate, jobs, progress, patient=patient)
    if certificate["version"] == document.LARGE_VERSION:
        return check_large(certificate, progress, size=size)
    if certificate["version"] == document.FILE_VERSION:
        return check_file(certificate, progress, size=size)
    return check_system(certificate, jobs, progress, size=size)


def _long_proof(folder: Folder) -> tasks.LongProof:
    return LONG[document.choice(folder.manifest.get("kind"), "the kind of a long certificate", LONG)](folder)


def serve(path: str, sha256: str) -> None:
    """Where a worker of a long check begins."""
    tasks.work(path, sha256, _long_proof)
