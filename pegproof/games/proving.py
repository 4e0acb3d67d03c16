"""`prove`: from the rules of a game to a checked certificate."""

from dataclasses import dataclass
from typing import Literal

from checker.verdict import Progress
from grammar.errors import PastLimit
from pegproof.arguments import DEFAULT_MAX_PATTERNS, explorer_for, game_for, thread_count
from pegproof.errors import public_errors
from pegproof.files import PathLike, document_of, publish, require_writable
from pegproof.games.certificate import GameCertificate
from pegproof.progress import silent


@dataclass(frozen=True)
class Proof:
    """`patterns` and `equations` are the size of the paper's system, as the generator counted it."""

    verdict: Literal["proved", "unchecked"]
    certificate: GameCertificate
    patterns: int
    equations: int


def prove(
    game: str,
    pegs: int,
    *,
    objective: str = "expected",
    rules: str = "standard",
    out: PathLike | None = None,
    check: bool = True,
    jobs: int | None = None,
    max_patterns: int = DEFAULT_MAX_PATTERNS,
    progress: Progress = silent,
) -> Proof:
    """Derives the optimum of `mm` or `ab` for every number of colors, and writes its certificate to `out`.

    The verdict is "proved" only when the checker has accepted the bytes that are written.

    >>> pegproof.prove("ab", 2).certificate.value(5)
    60
    """
    require_writable(out)
    threads = thread_count(jobs)
    with public_errors():
        explorer = explorer_for(game_for(game, pegs, rules), objective, threads, max_patterns, progress)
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
