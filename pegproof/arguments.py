"""Checks the arguments that several functions of the API share."""

import math
import os
from collections.abc import Sequence
from numbers import Integral, Real
from typing import TYPE_CHECKING, Any

from checker.rules import CONSISTENT_VERSION
from checker.verdict import Progress
from generator.rules.game import Game
from grammar.games import OBJECTIVES
from pegproof.errors import InputError

if TYPE_CHECKING:
    from generator.equations.explorer import Explorer

# Well above what three pegs need, and reached within seconds by four.
DEFAULT_MAX_PATTERNS = 50_000
MAX_JOBS = 256
# The rules that a game can be solved under. A proof for the standard ones covers "additional" and "live" too.
WAYS_TO_PLAY = ("standard", "consistent")


def as_int(value: Any) -> Any:
    """An integer of NumPy or sympy as an `int`, which cannot overflow. Any other value stays, to be refused."""
    return int(value) if isinstance(value, Integral) and not isinstance(value, bool) else value


def require_seconds(value: object, name: str) -> float:
    if isinstance(value, bool) or not isinstance(value, Real) or not 0 < float(value) < math.inf:
        raise InputError(f"{name} must be a positive number of seconds, not {value!r}")
    return float(value)


def require_whole(value: object, name: str, least: int, most: int | None = None) -> int:
    value = as_int(value)
    if type(value) is not int or value < least or (most is not None and value > most):
        bounds = f"of at least {least}" if most is None else f"from {least} to {most}"
        raise InputError(f"{name} must be a whole number {bounds}, not {value!r}")
    return value


def require_choice(value: object, name: str, options: Sequence[str]) -> str:
    if not isinstance(value, str) or value not in options:
        raise InputError(f"{name} must be {', '.join(options[:-1])} or {options[-1]}, not {value!r}")
    return value


def thread_count(jobs: int | None) -> int:
    if jobs is not None:
        return require_whole(jobs, "the number of jobs", 1, MAX_JOBS)
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(cores or 1, MAX_JOBS)


def game_for(game: str, pegs: int, rules: str) -> Game:
    return Game(game, as_int(pegs), require_choice(rules, "the rules", WAYS_TO_PLAY) == "consistent")


def rules_fields(game: Game) -> dict[str, Any]:
    """The fields by which a certificate says that it is about consistent play."""
    return {"version": CONSISTENT_VERSION, "rules": "consistent"} if game.consistent else {}


def explorer_for(game: Game, objective: str, threads: int, max_patterns: int, progress: Progress) -> "Explorer":
    require_choice(objective, "the objective", OBJECTIVES)
    max_patterns = require_whole(max_patterns, "the limit on patterns", 1)
    from generator.equations.explorer import Explorer

    return Explorer(game, objective, threads, max_patterns, progress)
