"""The table of a strategy, which is all that a player needs.

A state numbers its own pegs and its own n colors from 0, with the explicit colors first. The first state is the
whole game, in the real pegs and colors.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

from generator.rules.game import Game
from grammar.number_set import NumberSet
from pegproof.errors import InputError
from pegproof.playing.endgame import Answer, Code

# None is a dead color: one that no remaining secret holds.
Asked = tuple[int | None, ...]


@dataclass(frozen=True, slots=True)
class Link:
    """Play goes on in `state`, whose peg i is the present peg `pegs[i]`, and whose color j is `colors[j]`.

    The colors that have not been named yet follow those, in their order. Without `pegs` and `colors` the numbering
    stays. `shift` is by how much n falls, and is None where the next state does not depend on n.
    """

    state: str
    pegs: tuple[int, ...] | None = None
    colors: tuple[int, ...] | None = None
    shift: int | None = None

    def to_json(self) -> dict[str, Any]:
        return {"state": self.state, "pegs": self.pegs, "colors": self.colors, "shift": self.shift}


@dataclass(frozen=True, slots=True)
class Branch:
    """An answer leads to a `link`, or to a few `secrets`. Of those, always ask the first that is still possible."""

    answer: Answer
    link: Link | None = None
    secrets: tuple[Code, ...] = ()

    def to_json(self) -> dict[str, Any]:
        return {"answer": self.answer, "link": self.link and self.link.to_json(), "secrets": self.secrets}


@dataclass(frozen=True, slots=True)
class Move:
    """The question for these `n`, if the number of colors that the game has lost is in `dead`. None means any.

    After an answer that has no branch and does not win, always ask the least secret that is still possible. A move
    with a `link` has no branches: follow the link first, and find the same question there.
    """

    n: NumberSet | None
    dead: NumberSet | None
    question: Asked
    branches: tuple[Branch, ...] = ()
    link: Link | None = None

    @property
    def links(self) -> list[Link]:
        return [link for link in (self.link, *(branch.link for branch in self.branches)) if link is not None]

    def to_json(self) -> dict[str, Any]:
        return {
            "n": None if self.n is None else self.n.to_json(),
            "dead": None if self.dead is None else self.dead.to_json(),
            "question": self.question,
            "branches": [branch.to_json() for branch in self.branches],
            "link": self.link and self.link.to_json(),
        }


@dataclass(frozen=True, slots=True)
class State:
    """`clauses` is its pattern, in which None is a star. It is empty where the certificate does not list one."""

    name: str
    clauses: tuple[tuple[int | None, ...], ...]
    moves: tuple[Move, ...]

    def to_json(self) -> dict[str, Any]:
        return {"state": self.name, "clauses": self.clauses, "moves": [move.to_json() for move in self.moves]}


@dataclass(frozen=True)
class StrategyTable:
    """The `states` that a strategy reaches, by name. Play starts in the first.

    `colors` is None if it serves every number of colors. Unless it is `whole`, it has only the moves that are made
    for infinitely many n. `unlisted` says whether an answer may lack a branch.
    """

    game: Game
    colors: int | None
    states: Mapping[str, State] = field(repr=False)
    whole: bool = True
    unlisted: bool = False

    @property
    def start(self) -> State:
        return next(iter(self.states.values()))

    @property
    def moves(self) -> list[Move]:
        return [move for state in self.states.values() for move in state.moves]

    def state_named(self, name: str) -> State:
        """A name may come without its letter."""
        for spelling in name.upper(), f"A{name}", f"N{name}":
            if spelling in self.states:
                return self.states[spelling]
        raise InputError(f"the strategy's table has no state {name[:40]!r}: it starts in {self.start.name}")

    def to_json(self, states: Iterable[State] | None = None) -> dict[str, Any]:
        """With all states, unless some are given."""
        listed = self.states.values() if states is None else states
        return {
            "game": self.game.name,
            "pegs": self.game.pegs,
            "colors": self.colors,
            "start": self.start.name,
            "states": [state.to_json() for state in listed],
        }
