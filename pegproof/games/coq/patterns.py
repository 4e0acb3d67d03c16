"""Questions and extensions of patterns, in the Coq checker's numbering, and the catalogue that finds children."""

from collections.abc import Sequence
from functools import cache
from itertools import product

import numpy as np

from checker.verdict import TooLarge
from generator import hint_search
from generator.hint_search import Array, Catalogue
from pegproof.games.coq.game import STAR, Game, pack, unpack

# A hint has 16 bits for its node.
MAX_STATES = 2**16
ROOM_FOR_CLAUSES = 32 * MAX_STATES


def _legal(symbols: tuple[int, ...], repeats: bool) -> bool:
    named = [symbol for symbol in symbols if symbol != STAR]
    return repeats or len(set(named)) == len(named)


@cache
def questions(pegs: int, repeats: bool, colors: int, fresh: int) -> Array:
    """The questions with just this many fresh colors, which Coq numbers by their first use from the right."""
    found = []
    for question in product([*range(colors + fresh), STAR], repeat=pegs):
        used = dict.fromkeys(color for color in reversed(question) if colors <= color < STAR)
        if list(used) == list(range(colors, colors + fresh)) and _legal(question, repeats):
            found.append(pack(question))
    return np.array(found, np.int64)


@cache
def _extensions(pegs: int, repeats: bool, clause: int, colors: int, fresh: int) -> list[int]:
    choices = [[STAR, *range(colors, colors + fresh)] if s == STAR else [s] for s in unpack(clause, pegs)]
    return [pack(symbols) for symbols in product(*choices) if _legal(symbols, repeats)]


def extended(game: Game, clauses: tuple[int, ...], colors: int, fresh: int) -> Array:
    """The clauses after each star has stayed, or become one of the fresh colors."""
    return np.array(
        [c for old in clauses for c in _extensions(game.pegs, game.repeats, old, colors, fresh)], np.int64
    )


def colors_of(game: Game, clauses: tuple[int, ...]) -> int:
    return len({symbol for clause in clauses for symbol in unpack(clause, game.pegs)} - {STAR})


def clauses_of(catalogue: Catalogue, state: int) -> tuple[int, ...]:
    return tuple(catalogue.clauses[catalogue.starts[state] : catalogue.starts[state + 1]].tolist())


def question_text(question: Sequence[int]) -> str:
    return "(" + ",".join("a" if color == STAR else str(color) for color in question) + ")"


def new_catalogue(game: Game) -> Catalogue:
    """It holds the certificate's states under their own numbers, and has as much room again."""
    if 2 * len(game.patterns) > MAX_STATES or 2 * sum(map(len, game.patterns)) > ROOM_FOR_CLAUSES:
        raise TooLarge(f"the Coq export takes {MAX_STATES // 2} states and {ROOM_FOR_CLAUSES // 2} clauses")
    catalogue = Catalogue(
        pegs=game.pegs,
        worst=game.worst,
        states=np.zeros(1, np.int64),
        starts=np.zeros(MAX_STATES + 1, np.int64),
        clauses=np.zeros(ROOM_FOR_CLAUSES, np.int64),
        hashes=np.zeros((MAX_STATES, hint_search.VERTICES), np.int64),
        cost=np.zeros(MAX_STATES, np.int64),
        first=np.full(4 * MAX_STATES - 1, hint_search.NONE),
        next=np.full(MAX_STATES, hint_search.NONE),
    )
    for pattern in game.patterns:
        hint_search.add_state(catalogue, np.array(pattern, np.int64), 0)
    return catalogue
