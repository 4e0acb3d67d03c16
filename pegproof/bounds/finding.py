"""`bound`: from the rules of a game to checked bounds on its worst case, for every number of colors."""

import math
import os
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from time import monotonic
from typing import TYPE_CHECKING, Any, Literal

from checker.verdict import Progress
from generator.fixed_size import OutOfTime
from generator.rules.game import Game
from pegproof.arguments import as_int, require_seconds, require_whole, thread_count
from pegproof.bounds.certificate import BoundCertificate, LostGame
from pegproof.certificates import load
from pegproof.drafts import Draft, require_long_writable
from pegproof.errors import InputError, InvalidCertificateError, LimitError, public_errors
from pegproof.files import PathLike, document_of, publish, require_no_part, require_writable
from pegproof.progress import silent

if TYPE_CHECKING:
    from generator.worst_case.bounds import Bounds

Ending = Literal["met", "effort", "timeout", "cluster"]

MAX_PEGS = 4
DEFAULT_DEPTH, MAX_DEPTH = 7, 12
DEFAULT_EFFORT = 200_000
# Progress is reported once in so many sets.
REPORT_EVERY = 256


@dataclass(frozen=True)
class Bound:
    """`ended` says why the search stopped: the two formulas "met", its "effort" or "timeout" was spent,
    or its "cluster" broke down, for the reason in `failure`.

    `uncertified` has the games that the search found lost, by refutations too long for a certificate. Nothing has
    checked those, and the certificate's bounds do not rest on them.

    If a long certificate was asked for, `certificate` is that one. `uncertified` then has what only it holds, and
    `resumed` counts the tasks of its check that rest on the checkpoint.
    """

    verdict: Literal["proved", "unchecked"]
    certificate: BoundCertificate
    ended: Ending
    sets: int  # how many the search examined
    failure: str | None
    uncertified: tuple[LostGame, ...] = ()
    resumed: int = 0


def bound(
    game: str,
    pegs: int,
    *,
    out: PathLike | None = None,
    long: PathLike | None = None,
    timeout: float | None = None,
    depth: int = DEFAULT_DEPTH,
    effort: int = DEFAULT_EFFORT,
    scheduler: str | None = None,
    checkpoint: PathLike | None = None,
    check: bool = True,
    jobs: int | None = None,
    progress: Progress = silent,
) -> Bound:
    """Bounds the worst case of `mm` or `ab` for every number of colors, and writes the certificate to `out`.

    It refutes games of up to `depth` questions, and gives each better strategy `effort` sets to be found in.
    After `timeout` seconds it stops with the best that it has, though a first, loose pair of bounds is always
    completed. The verdict is "proved" only when the checker has accepted the bytes that are written.

    Refutations run on `jobs` threads, or on the Dask cluster of `scheduler`. The folder `checkpoint` keeps what is
    settled, for a later run to go on from. The folder `long` gets a long certificate, which holds refutations of
    any length.

    >>> pegproof.bound("mm", 2).certificate.upper(10)
    7
    """
    deadline = monotonic() + (math.inf if timeout is None else require_seconds(timeout, "the timeout"))
    depth, effort = require_whole(depth, "the depth", 1, MAX_DEPTH), require_whole(effort, "the effort", 0)
    threads = thread_count(jobs)
    require_writable(out)
    if not isinstance(checkpoint, str | os.PathLike | None):
        raise InputError(f"the checkpoint must be a path, not {type(checkpoint).__name__}")
    if long is not None:
        require_long_writable(long, out, checkpoint)
    with public_errors():
        rules = Game(game, as_int(pegs))
    if rules.pegs > MAX_PEGS:
        raise LimitError(f"bounds are found for at most {MAX_PEGS} pegs, not {rules.pegs}")
    from generator.worst_case import pools
    from generator.worst_case.bounds import Bounds
    from generator.worst_case.checkpoint import FILE, open_checkpoint
    from generator.worst_case.knowledge import Effort

    if checkpoint is not None:
        require_no_part(out, os.path.join(checkpoint, FILE))
    plan = {"kind": "bound", "game": rules.name, "pegs": rules.pegs}
    if long is not None:
        with Draft(long, plan):  # the draft of another run is refused before the search, and not after it
            pass
    reported = 0

    def pause() -> None:
        nonlocal reported
        if saved is not None:
            saved.save()
        if meter.sets >= reported + REPORT_EVERY:
            reported = meter.sets
            progress(f"{bounds.task}; sets examined", meter.sets, 0)
        if bounds.landings and monotonic() >= deadline:
            raise OutOfTime

    meter, failure = Effort(pause), None
    ended: Ending = "effort"
    with public_errors(), ExitStack() as stack:
        pool = stack.enter_context(
            pools.threads(rules, threads) if scheduler is None else pools.cluster(rules, scheduler)
        )
        bounds = Bounds(rules, meter, pool)
        saved = (
            None
            if checkpoint is None
            else stack.enter_context(open_checkpoint(checkpoint, rules, bounds.solver.known))
        )
        progress("loading the search, or compiling it on first use", 0, 0)
        try:
            bounds.begin()
            bounds.tighten(depth, effort)
        except OutOfTime:
            ended = "timeout"
        except pools.WorkersFailed as error:
            ended, failure = "cluster", str(error)
    foreign = scheduler is not None or checkpoint is not None
    certificate, resumed = None, 0
    uncertified: tuple[LostGame, ...] = ()
    if long is not None:
        from pegproof.bounds.long import write_long

        with Draft(long, plan) as draft:
            with _distrusting(foreign):
                body, names = write_long(bounds, draft, progress)
            done = draft.publish(body, names, check=check, jobs=threads, progress=progress, checkpoint=checkpoint)
        certificate, resumed = load(long), 0 if done.verdict is None else done.verdict.details["resumed"]
    if long is None or out is not None:
        progress("writing the certificate", 0, 0)
        with _distrusting(foreign):
            body, uncertified = _body(bounds)
        publish(body, out, check, threads, progress)
        certificate = certificate or BoundCertificate(document_of(body))
    assert isinstance(certificate, BoundCertificate)
    if ended == "effort" and certificate.lower_deficit == certificate.upper_deficit:
        ended = "met"
    return Bound("proved" if check else "unchecked", certificate, ended, meter.sets, failure, uncertified, resumed)


@contextmanager
def _distrusting(foreign: bool) -> Iterator[None]:
    """Facts from a worker or a checkpoint may be false in ways that leave nothing to hand to the checker."""
    try:
        yield
    except (LookupError, ValueError, RecursionError):
        if not foreign:
            raise
        raise InvalidCertificateError(
            "the results of the workers or of the checkpoint do not make up a proof"
        ) from None


def _body(bounds: "Bounds") -> tuple[dict[str, Any], tuple[LostGame, ...]]:
    """The best that fits into one file, and what does not."""
    from pegproof.bounds.writer import TooLong, certificate_body

    uncertified: list[LostGame] = []
    while True:
        try:
            return certificate_body(bounds), tuple(uncertified)
        except TooLong as error:
            game = error.refutation
            bounds.withdraw(game)
            uncertified.append(LostGame(game.rules, game.colors, game.left))
