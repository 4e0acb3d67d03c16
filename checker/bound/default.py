"""Plays the default, which always asks the least secret that is left, on many star-free sets at once."""

from dataclasses import dataclass

import numpy as np

from checker.bound.limits import Cost
from checker.bound.rules import Array, Rules, answers, packed, spelling, unpacked
from checker.budget import Budget
from checker.verdict import Invalid

SECRETS_AT_ONCE = 1 << 15


@dataclass(frozen=True)
class Game:
    """The secrets are asked `ask`, and the default must then find each within `left` more questions."""

    secrets: Array
    ask: bytes
    left: int
    where: str


class Defaults:
    """Collects games. Nothing is known of them until `finish` has returned."""

    def __init__(self, rules: Rules, budget: Budget) -> None:
        self.rules = rules
        self.budget = budget
        self.games: list[Game] = []
        self.secrets = 0

    def add(self, game: Game) -> None:
        if game.secrets.size == 0:
            return
        self.games.append(game)
        self.secrets += game.secrets.shape[1]
        if self.secrets >= SECRETS_AT_ONCE:
            self.finish()

    def finish(self) -> None:
        if self.games:
            self._play(self.games)
        self.games = []
        self.secrets = 0

    def _play(self, games: list[Game]) -> None:
        """Lemma B11: each round asks one question in every part. A *part* is the secrets with the same answers."""
        secrets = np.concatenate([game.secrets for game in games], axis=1)  # [peg, secret]
        owner = np.arange(len(games)).repeat([game.secrets.shape[1] for game in games])  # [secret]: its game
        part = owner  # [secret]
        asks = np.array([list(game.ask) for game in games], np.uint8).T  # [peg, part]
        left = np.array([game.left for game in games])  # [game]: the questions left after this round's
        while len(owner) > 0:
            self.budget.pay(Cost.ROUND, len(owner))
            replies = answers(secrets, asks.take(part, axis=1))
            unfound = replies != self.rules.win
            secrets, owner = secrets.compress(unfound, axis=1), owner[unfound]
            late = np.flatnonzero(left[owner] < 1)
            if len(late) > 0:
                where, secret = games[owner[late[0]]].where, spelling(secrets[:, late[0]])
                raise Invalid(f"{where}: the default does not find the secret {secret} in the questions left")
            part, asks = _least_secrets(secrets, part[unfound] * self.rules.win + replies[unfound])
            left = left - 1


def _least_secrets(secrets: Array, labels: Array) -> tuple[Array, Array]:
    """Numbers the parts, which are the secrets with equal labels: ([secret]: its part, [peg, part]: its least)."""
    distinct, part = np.unique(labels, return_inverse=True)
    least = np.full(len(distinct), np.iinfo(np.uint32).max, np.uint32)
    np.minimum.at(least, part, packed(secrets))
    return part, unpacked(least, len(secrets))
