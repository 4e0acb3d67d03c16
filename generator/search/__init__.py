"""The exact optimum of a finite set of secrets."""

from collections.abc import Sequence
from itertools import product

import numpy as np

from generator.game import Game


class Search:
    """Optimal costs of sets of secrets over the colors 0..colors-1."""

    def __init__(self, game: Game, colors: int, objective: str, additional: bool = False) -> None:
        codes = [
            code
            for code in product(range(colors + additional), repeat=game.pegs)
            if game.repeats or all(code.count(c) == 1 for c in code if c < colors)
        ]
        self._index = {code: i for i, code in enumerate(codes)}
        self._worst, self._pegs = objective == "worst", game.pegs
        self._codes = np.array(codes)
        self._counts = np.array([[code.count(c) for c in range(colors + 1)] for code in codes])
        self._known: dict[tuple[int, ...], int] = {}

    def cost(self, secrets: Sequence[tuple[int, ...]]) -> int:
        return self._cost(tuple(sorted(self._index[secret] for secret in secrets)))

    def _cost(self, secrets: tuple[int, ...]) -> int:
        size = len(secrets)
        if size <= 2:
            return size if self._worst else max(0, 2 * size - 1)
        if secrets not in self._known:
            chosen = np.array(secrets)
            black = (self._codes[:, None] == self._codes[chosen]).sum(2)
            total = np.minimum(self._counts[:, None], self._counts[chosen]).sum(2)
            rows = (black * (self._pegs + 1) + total).astype(np.uint8)
            win = self._pegs * (self._pegs + 2)
            ordered = np.sort(rows, axis=1)
            kinds = 1 + (ordered[:, 1:] != ordered[:, :-1]).sum(1)
            wins = ordered[:, -1] == win
            bounds = 2 + (kinds < size) if self._worst else 3 * size - kinds - wins
            best = size * size
            for question in np.argsort(bounds, kind="stable"):
                if bounds[question] >= best:
                    break
                if kinds[question] > 1:
                    row = rows[question]
                    costs = [self._cost(tuple(chosen[row == a].tolist())) for a in set(row.tolist()) - {win}]
                    best = min(best, 1 + max(costs) if self._worst else size + sum(costs))
            self._known[secrets] = best
        return self._known[secrets]
