"""`prove`: from the rules of a game to a checked certificate."""

from contextlib import ExitStack
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Literal

from checker.game.interface import MAX_FREE_PEGS
from checker.verdict import Progress
from generator.rules.game import Game
from grammar.errors import PastLimit
from pegproof.arguments import DEFAULT_MAX_PATTERNS, explorer_for, game_for, thread_count
from pegproof.drafts import Draft, require_long_writable
from pegproof.errors import InputError, public_errors
from pegproof.files import PathLike, document_of, publish, require_writable
from pegproof.games.certificate import GameCertificate
from pegproof.progress import silent


@dataclass(frozen=True)
class Proof:
    """`patterns` and `equations` are the size of the paper's system, as the generator counted it.

    After a long certificate, `certificate` is the short one, and `equations` counts every question of every state.
    `resumed` then counts the pieces that were taken from an earlier run.
    """

    verdict: Literal["proved", "unchecked"]
    certificate: GameCertificate
    patterns: int
    equations: int
    resumed: int = 0


def prove(
    game: str,
    pegs: int,
    *,
    objective: str = "expected",
    rules: str = "standard",
    out: PathLike | None = None,
    long: PathLike | None = None,
    check: bool = True,
    jobs: int | None = None,
    max_patterns: int = DEFAULT_MAX_PATTERNS,
    progress: Progress = silent,
) -> Proof:
    """Derives the optimum of `mm` or `ab` for every number of colors, and writes its certificate to `out`.

    With the rules "consistent", each question must still be a possible secret. Then the folder `long` gets a long
    certificate, and `out` a short one. Four pegs always go that way, by default through a temporary folder.

    The verdict is "proved" only when the checker has accepted the bytes that are written.

    >>> pegproof.prove("ab", 2).certificate.value(5)
    60
    """
    require_writable(out)
    threads = thread_count(jobs)
    with public_errors():
        explorer = explorer_for(game_for(game, pegs, rules), objective, threads, max_patterns, progress)
        if long is not None or (explorer.game.consistent and explorer.game.pegs > MAX_FREE_PEGS):
            most = None if max_patterns == DEFAULT_MAX_PATTERNS else max_patterns
            return _prove_long(explorer.game, objective, out, long, check, threads, most, progress)
        from generator.equations.layering import layer
        from pegproof.games.writer import certificate_body
        from prover.arrays import solve

        try:
            layered = layer(explorer)
        except PastLimit as error:
            if explorer.game.pegs != 4:
                raise
            hint = f"`pegproof bound {game} --pegs 4` bounds the worst case for every n"
            raise PastLimit(f"{error}; {hint}") from None
        solution = solve(layered.system, threads, progress)
        progress("writing the certificate", 0, 0)
        body = certificate_body(layered, solution)
        patterns, equations = layered.patterns, layered.equations
        del explorer, layered, solution
        publish(body, out, check, threads, progress)
        return Proof("proved" if check else "unchecked", GameCertificate(document_of(body)), patterns, equations)


def _prove_long(
    game: Game,
    objective: str,
    out: PathLike | None,
    long: PathLike | None,
    check: bool,
    jobs: int,
    most_patterns: int | None,
    progress: Progress,
) -> Proof:
    if not game.consistent:
        raise InputError(
            "only consistent play has a long certificate: give --rules consistent, or leave --long out"
        )
    with ExitStack() as stack:
        folder = Path(stack.enter_context(TemporaryDirectory(prefix="pegproof-")), "long") if long is None else long
        require_long_writable(folder, out)
        from pegproof.games.long import LEVEL, derive, plan_of

        draft = stack.enter_context(Draft(folder, plan_of(game, objective), LEVEL))
        derived = derive(game, objective == "worst", draft, jobs, most_patterns, progress)
        published = draft.publish(derived.body, derived.names, check=check, jobs=jobs, progress=progress)
    # The long check has covered all that the short certificate holds.
    body = derived.body | {"long_sha256": published.sha256}
    publish(body, out, check=False)
    certificate = GameCertificate(document_of(body))
    return Proof(
        "proved" if check else "unchecked", certificate, derived.patterns, derived.questions, derived.resumed
    )
