"""The positions of a game's certificate: its states, with real colors and pegs for their own."""

import threading
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from weakref import WeakKeyDictionary

from checker.verdict import Invalid
from generator.rules.patterns import ADDITIONAL, Question, fresh_colors
from pegproof.errors import InputError
from pegproof.games.certificate import GameCertificate, Strategy
from pegproof.games.splits import Child, Splits
from pegproof.kinds import Opening, Position
from pegproof.playing.endgame import Answer, Code, Endgame

# Each question spends a star color, or takes a clause from a pattern. No sound strategy needs more than this.
MAX_QUESTIONS_PER_COLOR = 300


def opening(certificate: GameCertificate, colors: int | None) -> Opening:
    if colors is None:
        raise InputError("give the number of colors: this certificate has a strategy for each")
    certificate.game.require_colors(colors)
    pegs = tuple(range(certificate.game.pegs))
    start = _InState(_Moves(certificate), colors, asked=0, state=0, explicit=(), pegs=pegs, unused=0, dead=())
    return Opening(certificate.game, colors, start)


class _Memo:
    """What has been worked out so far for one certificate. It must not refer to it, which would keep it alive."""

    def __init__(self, certificate: GameCertificate) -> None:
        self.lock = threading.Lock()
        self.strategies: dict[tuple[int, int], Strategy] = {}
        self.splits = Splits(certificate)


_memos: WeakKeyDictionary[GameCertificate, _Memo] = WeakKeyDictionary()
_memos_lock = threading.Lock()


class _Moves:
    """A certificate's questions and their children. All games on it share them, and one thread adds at a time."""

    def __init__(self, certificate: GameCertificate) -> None:
        self._certificate, self.game = certificate, certificate.game
        with _memos_lock:
            self._memo = _memos.setdefault(certificate, _Memo(certificate))

    def strategy(self, state: int, dead: int) -> Strategy:
        with self._memo.lock:
            if (state, dead) not in self._memo.strategies:
                self._memo.strategies[state, dead] = self._certificate.strategy(state, dead=dead)
            return self._memo.strategies[state, dead]

    def children(self, state: int, question: Question) -> dict[Answer, Child]:
        with self._memo.lock:
            return self._memo.splits.children(state, question)


@dataclass(frozen=True)
class _Plan:
    """A state's question in its own colors, and the real color of each explicit and fresh one."""

    question: Question
    real: tuple[int, ...]
    unused: int  # the first real color that is still a star's after the question


@dataclass(frozen=True)
class _InState:
    """The secrets are those of a listed state, whose stars stand for the real colors from `unused` on."""

    moves: _Moves
    colors: int
    asked: int
    state: int
    explicit: tuple[int, ...]  # the real color of each explicit one
    pegs: tuple[int, ...]  # the real position of each peg
    unused: int
    dead: tuple[int, ...]

    @property
    def question(self) -> Code:
        game, plan = self.moves.game, self._plan
        dead = iter(self.dead * game.pegs if game.repeats else self.dead)
        return _placed([next(dead) if c == ADDITIONAL else plan.real[c] for c in plan.question], self.pegs)

    def allows(self, answer: Answer) -> bool:
        child = self.moves.children(self.state, self._plan.question).get(answer)
        return child is not None and self.colors - self._plan.unused >= child.least_stars

    def after(self, answer: Answer) -> Position:
        if self.asked > MAX_QUESTIONS_PER_COLOR * self.colors:
            raise Invalid("the strategy does not end")
        game, plan = self.moves.game, self._plan
        child = self.moves.children(self.state, plan.question)[answer]
        if child.state is None:
            secrets = (_placed([plan.real[c] for c in clause], self.pegs) for clause in child.part.clauses)
            return Endgame(game, tuple(secrets))
        explicit = tuple(plan.real[c] for c in child.colors)
        pegs = tuple(self.pegs[peg] for peg in child.pegs)
        dead = (*self.dead, *(c for c in plan.real if c not in explicit))[: game.most_dead]
        return _InState(self.moves, self.colors, self.asked + 1, child.state, explicit, pegs, plan.unused, dead)

    @cached_property
    def _plan(self) -> _Plan:
        stars = self.colors - self.unused
        question = self.moves.strategy(self.state, len(self.dead)).at(stars)
        fresh = fresh_colors(question, len(self.explicit))
        real = (*self.explicit, *range(self.unused, self.unused + fresh))
        dead_pegs = question.count(ADDITIONAL)
        dead_needed = min(dead_pegs, 1) if self.moves.game.repeats else dead_pegs
        if fresh > stars or dead_needed > len(self.dead) or any(len(real) <= c < ADDITIONAL for c in question):
            raise Invalid(f"in state {self.state} the strategy lacks a color")
        return _Plan(question, real, self.unused + fresh)


def _placed(colors: Sequence[int], positions: Sequence[int]) -> Code:
    return tuple(color for _, color in sorted(zip(positions, colors, strict=True)))
