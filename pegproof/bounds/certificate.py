"""Reads a certificate of bounds for those who evaluate, show or play it. It does not check the proof."""

import re
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from checker.bound import interface
from checker.verdict import require
from generator.rules.game import Game
from pegproof.arguments import as_int, require_whole
from pegproof.errors import InputError, public_errors
from pegproof.kinds import Certificate

MAX_COLORS = 10**100

# A clause or a question. None is a star in a clause, and a dead color in a question.
Code = tuple[int | None, ...]


@dataclass(frozen=True)
class OpeningState:
    """A pattern that the strategy meets while it asks fresh colors. n counts its explicit and its star colors.

    From n = `start` on it is asked `questions`, one for each n, and after those always `fresh_question`.
    """

    clauses: tuple[Code, ...]
    explicit: int
    start: int
    questions: tuple[Code, ...]
    fresh_question: Code
    children: dict[tuple[int, int], int]  # [answer to the fresh question that leaves a star]: the next state

    @property
    def end(self) -> int:
        return self.start + len(self.questions)


@dataclass(frozen=True)
class LostGame:
    """No strategy finds every secret over this many colors within this many questions."""

    rules: str
    colors: int
    questions: int


@dataclass(frozen=True)
class RefutedGame(LostGame):
    """One with a refutation in the certificate."""

    positions: int


class BoundCertificate(Certificate):
    """What a certificate of `bound` states: lower(n) <= W(n) <= upper(n) in the real game, for every n >= `start`.

    From `threshold` on, ceil((n + deficit)/pegs) is a bound, with `lower_deficit` and with `upper_deficit`. A few
    small n may have better bounds, and from `tables_end` on none has.
    """

    def __init__(self, document: dict[str, Any]) -> None:
        super().__init__(document)
        self._proof = proof = interface.BoundProof(document)
        self.game = Game(proof.rules.game, proof.rules.pegs)
        self.start = proof.lower.start
        self.threshold = interface.threshold(proof)
        self.tables_end = max(proof.lower.end, proof.upper.end)
        self.lower_deficit = proof.lower.deficit
        self.upper_deficit = proof.upper.deficit
        self.states = proof.state_count
        self.nodes = proof.node_count
        for n in range(self.start, self.tables_end + self.game.pegs):
            require(proof.lower(n) <= proof.upper(n), f"at n = {n} the lower bound is above the upper one")

    def lower(self, n: int) -> int:
        """No strategy has a worst case of fewer questions."""
        return self._proof.lower(self._colors(n))

    def upper(self, n: int) -> int:
        """The certificate's strategy finds every secret within this many questions."""
        return self._proof.upper(self._colors(n))

    def value(self, n: int) -> int | None:
        """W(n) where the bounds meet, and otherwise None."""
        return self.lower(n) if self.lower(n) == self.upper(n) else None

    @public_errors()
    def _colors(self, n: int) -> int:
        n = as_int(n)
        self.game.require_colors(n)
        return require_whole(n, "n", self.start, MAX_COLORS)

    @property
    def exact_residues(self) -> list[int]:
        """The values of n mod pegs at which the two formulas meet."""
        lower, upper = self._proof.lower, self._proof.upper
        return [n for n in range(self.game.pegs) if lower.formula(n) == upper.formula(n)]

    @property
    def exceptions(self) -> list[int]:
        """The n whose bounds the two formulas do not give."""
        lower, upper = self._proof.lower, self._proof.upper
        return [
            n
            for n in range(self.start, self.tables_end)
            if n < self.threshold or lower(n) != lower.formula(n) or upper(n) != upper.formula(n)
        ]

    @property
    def refuted(self) -> list[RefutedGame]:
        return [
            RefutedGame("additional" if r.additional else "standard", r.colors, r.left, r.size)
            for r in self._proof.refutations
        ]

    def state_named(self, name: str) -> int:
        """The number of a state of the opening that is given as `4` or `A4`."""
        match = re.fullmatch(r"A?([0-9]{1,9})", name)
        if match is None or int(match[1]) >= self.states:
            raise InputError(f"there is no state {name[:40]!r}: the opening has the states 0 to {self.states - 1}")
        return int(match[1])

    @public_errors()
    def state(self, index: int) -> OpeningState:
        tail = self._tails[require_whole(index, "the state", 0, self.states - 1)]
        explicit = tail.position.named
        return OpeningState(
            tuple(map(_code, tail.position.clauses.T.tolist())),
            explicit,
            explicit + tail.state.start,
            tuple(self._question_behind(link, explicit) for link in tail.state.table),
            _code(list(tail.position.fresh_question())),
            {divmod(answer, 10): link.target for answer, link in tail.state.then.items()},
        )

    @public_errors()
    def explicit_colors(self, index: int) -> int:
        return self._tails[index].position.named

    @cached_property
    def _tails(self) -> list[interface.Tail]:
        return interface.opening_states(self.document)

    def _question_behind(self, link: interface.Link, explicit: int) -> Code:
        """The question of a link's target, in the pegs and colors of the state that holds the link."""
        listed, ask = link.relabelling.colors, _code(list(self._proof.question_of(link.target)))
        old_color = [*listed, *range(explicit, explicit + self.game.pegs)]
        require(all(c is None or c < len(old_color) for c in ask), f"node {link.target} asks an unknown color")
        by_old_peg = dict(zip(link.relabelling.pegs, ask, strict=True))
        return tuple(None if color is None else old_color[color] for _, color in sorted(by_old_peg.items()))


def _code(symbols: list[int]) -> Code:
    return tuple(None if symbol in (interface.STAR, interface.DOT) else symbol for symbol in symbols)
