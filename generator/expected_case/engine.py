"""Poses problems to the compiled search, and translates secrets and questions to and from its numbers."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from generator.expected_case import descent
from generator.expected_case.layout import DEPTH, PART, QUESTION_BITS, SETS, UNBOUNDED, Array
from generator.expected_case.symmetry import normalize
from generator.expected_case.tables import MAX_ENTRIES, build_labels, build_memory, build_stack, build_tables
from generator.fixed_size import require_secret, require_within_limits
from generator.rules.game import Game

# The compiled search comes back to Python after this much work, some milliseconds, so that signals are seen.
SLICE = 1 << 23


@dataclass(frozen=True)
class Estimate:
    """lower <= cost <= upper. Unless upper is UNBOUNDED, a strategy within it starts with the code `question`."""

    lower: int
    upper: int
    question: int


class Search:
    """Least path lengths of sets of secrets over the colors 0..colors-1. One object serves one thread.

    A question may use any of the colors and, with `additional`, one more, which may repeat in the AB game too.
    In consistent play it must be one of the secrets that are left.
    What one call learns is kept for the next, in a table of at most `entries` sets.
    """

    def __init__(self, game: Game, colors: int, additional: bool = False, entries: int = MAX_ENTRIES) -> None:
        require_within_limits(game, colors, additional)
        self.game, self._colors = game, colors
        self.tables = build_tables(game, colors, additional)
        self._memory = build_memory(self.tables, entries)
        self._stack = build_stack(self.tables)
        self._labels = build_labels(self.tables)
        self._root = np.zeros(1, PART)[0]
        self._frame = self._stack.frames[0]
        self._numbers = {code: number for number, code in enumerate(map(tuple, self.tables.codes.tolist()))}

    @property
    def sets(self) -> int:
        """How many sets have had their questions ranked: a measure of work."""
        return int(self._memory.counters[SETS])

    def cost(self, secrets: Sequence[tuple[int, ...]]) -> int:
        """The least path length. The win counts."""
        for secret in secrets:
            require_secret(self.game, self._colors, secret)
        if not secrets:
            return 0
        self._load(list({self._numbers[secret] for secret in secrets}))
        self._run(UNBOUNDED, lambda: None)
        return int(self._frame["upper"])

    def below(self, secrets: Array, limit: int, pause: Callable[[], None]) -> Estimate:
        """Shows that a set of code numbers costs at least `limit`, or finds an optimal strategy.

        `pause` is called often, and may raise to end the search.
        """
        order, names = self._load(secrets)
        self._run(limit, pause)
        lower, upper, question = (int(self._frame[field]) for field in ("lower", "upper", "question"))
        return Estimate(lower, upper, self._restore(question, order, names) if upper < UNBOUNDED else -1)

    def recall(self, secrets: Array) -> Estimate:
        """What the table holds of a set of code numbers."""
        return self.below(secrets, 0, lambda: None)

    def guess(self, secrets: Array) -> int:
        """A good question for a set of code numbers, with no search: the best known, or the first in rank."""
        order, names = self._load(secrets)
        self._open(UNBOUNDED)
        descent.advance(self.tables, self._memory, self._stack, self._labels, 0)
        if self._frame["upper"] < UNBOUNDED:
            return self._restore(int(self._frame["question"]), order, names)
        first = int(self._stack.candidates[0, : self._frame["candidates"]].min())
        return self._restore(first % (1 << QUESTION_BITS), order, names)

    def _load(self, secrets: Array | list[int]) -> tuple[int, list[int]]:
        """Makes the normal form of a set the root, and gives the relabelling that led to it."""
        row = self._stack.secrets[0, : len(secrets)]
        row[:] = secrets
        self._root["hash"], self._root["size"] = normalize(self.tables, self._labels, row), len(row)
        return self._labels.orders[0], self._labels.names[0].tolist()

    def _open(self, limit: int) -> None:
        self._memory.counters[DEPTH] = 0
        descent.open_frame(self._frame, self._root, limit, False)

    def _run(self, limit: int, pause: Callable[[], None]) -> None:
        self._open(limit)
        while not descent.advance(self.tables, self._memory, self._stack, self._labels, SLICE):
            pause()

    def _restore(self, question: int, order: int, names: list[int]) -> int:
        """Undoes a relabelling."""
        placed = sorted(zip(self.tables.orders[order].tolist(), self.tables.codes[question].tolist(), strict=True))
        digits = 0
        for _, name in placed:
            digits = digits * len(names) + names.index(name)
        return int(self.tables.numbers[digits])
