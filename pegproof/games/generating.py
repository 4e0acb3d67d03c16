"""`generate`: a game's system of recurrences as text, or only its size."""

from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass

from checker.game.interface import MAX_FREE_PEGS
from checker.verdict import Progress
from pegproof.arguments import (
    DEFAULT_MAX_PATTERNS,
    explorer_for,
    game_for,
    require_choice,
    require_whole,
    thread_count,
)
from pegproof.errors import public_errors
from pegproof.progress import silent

FORMATS = ("rec", "latex")


@dataclass(frozen=True)
class Size:
    patterns: int
    equations: int


def count(
    game: str,
    pegs: int,
    *,
    rules: str = "standard",
    state: int | None = None,
    jobs: int | None = None,
    max_patterns: int = DEFAULT_MAX_PATTERNS,
    progress: Progress = silent,
) -> Size:
    """The size of the system of `mm` or `ab`, or of the part that one state depends on.

    >>> pegproof.count("mm", 2, state=5)
    Size(patterns=2, equations=18)
    """
    with public_errors():
        explorer = explorer_for(game_for(game, pegs, rules), "expected", thread_count(jobs), max_patterns, progress)
        if state is None:
            deque(explorer.explore(), maxlen=0)
            return Size(len(explorer.patterns), explorer.equations)
        from generator.equations.listing import subsystem

        states = subsystem(explorer, require_whole(state, "the state", 0))
        return Size(len(states), sum(len(batch.costs) for batch in explorer.revisit(states)))


def generate(
    game: str,
    pegs: int,
    *,
    objective: str = "expected",
    rules: str = "standard",
    state: int | None = None,
    format: str = "rec",
    jobs: int | None = None,
    max_patterns: int = DEFAULT_MAX_PATTERNS,
    progress: Progress = silent,
) -> Iterator[str]:
    """The system as `.rec` text or as a LaTeX document, in pieces, so that it need not fit in memory.

    With `state`, only that state and all that it depends on. With the rules "consistent", the system has only
    the questions that could be the secret.

    >>> next(pegproof.generate("ab", 2))
    'game ab pegs 2 objective expected\\n'
    """
    require_choice(format, "the format", FORMATS)
    with public_errors():
        explorer = explorer_for(game_for(game, pegs, rules), objective, thread_count(jobs), max_patterns, progress)
        from generator.equations.latex import latex_text
        from generator.equations.listing import listed, rec_text, subsystem

        if state is not None:
            batches = explorer.revisit(subsystem(explorer, require_whole(state, "the state", 0)))
        else:
            if pegs > MAX_FREE_PEGS:
                # The star-free sets of such a game are long searches, so a limit should end the run before them.
                count(game, pegs, rules=rules, jobs=jobs, max_patterns=max_patterns, progress=progress)
            batches = explorer.explore()
    return _guarded((latex_text if format == "latex" else rec_text)(explorer, listed(explorer, batches)))


def _guarded(pieces: Iterator[str]) -> Iterator[str]:
    with public_errors():
        yield from pieces
