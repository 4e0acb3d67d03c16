"""The positions of a certificate of bounds: those that the checker derives, with real colors and pegs."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import islice
from typing import Any

from checker.bound import interface
from checker.bound.interface import DOT, BoundProof, Link, Node
from checker.rules import answer_number
from checker.verdict import require
from generator.rules.game import Game
from pegproof.bounds.certificate import BoundCertificate
from pegproof.errors import InputError
from pegproof.kinds import Opening, Position
from pegproof.playing.endgame import Answer, Code, Parts, parts_of


def opening(certificate: BoundCertificate, colors: int | None) -> Opening:
    if colors is None:
        raise InputError("give the number of colors: this certificate has a strategy for each")
    game, proof = certificate.game, BoundProof(certificate.document)
    whole = interface.Position.whole_game(proof.rules, colors, certificate.upper(colors))
    return Opening(game, colors, _in_state(_Table(game, proof, whole, (), tuple(range(game.pegs))), 0))


@dataclass(frozen=True)
class _Table:
    """A position of the certificate as it lies on the table. Its stars stand for the last m real colors."""

    game: Game
    proof: BoundProof
    position: interface.Position
    real_colors: tuple[int, ...]  # of those that the position has named
    real_pegs: tuple[int, ...]

    def moved_to(self, position: interface.Position) -> "_Table":
        """The table for a position that comes from this one without a relabelling."""
        first = self.position.colors - self.position.m
        fresh = range(first, first + position.named - self.position.named)
        return _Table(self.game, self.proof, position, (*self.real_colors, *fresh), self.real_pegs)

    def relabelled(self, link: Link, where: str) -> "_Table":
        position = self.position.relabelled(link.relabelling, where)
        colors = tuple(self.real_colors[color] for color in link.relabelling.colors)
        pegs = tuple(self.real_pegs[peg] for peg in link.relabelling.pegs)
        return _Table(self.game, self.proof, position, colors, pegs)

    def dead_colors(self) -> list[int]:
        """As many as a question can use. In Mastermind the first serves for every peg."""
        live = {self.real_colors[color] for color in interface.live_colors(self.position.clauses)}
        dead = (color for color in range(self.position.colors - self.position.m) if color not in live)
        return list(islice(dead, 1)) * self.game.pegs if self.game.repeats else list(islice(dead, self.game.pegs))

    def placed(self, colors: Iterable[int]) -> Code:
        return tuple(color for _, color in sorted(zip(self.real_pegs, colors, strict=True)))


def _in_state(table: _Table, index: int) -> Position:
    state, m, where = table.proof.state(index), table.position.m, f"state {index}"
    require(m >= state.start, f"{where} has no question for m = {m}")
    if m < state.end:
        return _follow(table, state.table[m - state.start], where)
    return _Asking(table, Node(table.position.fresh_question(), state.ends), state.then, where)


def _follow(table: _Table, branch: Node | Link | None, where: str) -> Position:
    if isinstance(branch, Link):
        linked = table.moved_to(table.position.prepared_for(branch.relabelling)).relabelled(branch, where)
        return _Asking(linked, table.proof.node(branch.target), {}, f"node {branch.target}")
    spelled = table.moved_to(table.position.spelled_out())
    if branch is not None:
        return _Asking(spelled, branch, {}, where)
    clauses = sorted(spelled.position.clauses.T.tolist())
    secrets = tuple(spelled.placed(spelled.real_colors[color] for color in clause) for clause in clauses)
    return _Default(table.game, secrets)


@dataclass(frozen=True)
class _Asking:
    """A node's question, or that of a state, whose answers in `then` lead to states."""

    table: _Table
    node: Node
    then: Mapping[int, Link]
    where: str

    @cached_property
    def _asked(self) -> _Table:
        """This refuses an illegal question, and one past the upper bound, so that every game ends."""
        return self.table.moved_to(self.table.position.asked(self.node.ask, self.where))

    @cached_property
    def _replies(self) -> Any:
        return interface.answers_to(self._asked.position.clauses, self.node.ask)

    @cached_property
    def question(self) -> Code:
        real_colors = self._asked.real_colors
        dead = iter(self.table.dead_colors() if DOT in self.node.ask else ())
        return self.table.placed(next(dead) if color == DOT else real_colors[color] for color in self.node.ask)

    def allows(self, answer: Answer) -> bool:
        return answer_number(*answer) in self._replies.tobytes()

    def after(self, answer: Answer) -> Position:
        number = answer_number(*answer)
        child = self._asked.moved_to(self._asked.position.part(self._replies == number))
        if number in self.then:
            link = self.then[number]
            return _in_state(child.relabelled(link, self.where), link.target)
        return _follow(child, self.node.branches.get(number), self.where)


@dataclass(frozen=True)
class _Default:
    """It asks the least secret. They are in real colors, and in the order of the certificate's own."""

    game: Game
    secrets: tuple[Code, ...]

    @property
    def question(self) -> Code:
        return self.secrets[0]

    @cached_property
    def _parts(self) -> Parts:
        return parts_of(self.game, self.secrets, self.question)

    def allows(self, answer: Answer) -> bool:
        return answer in self._parts

    def after(self, answer: Answer) -> Position:
        return _Default(self.game, self._parts[answer])
