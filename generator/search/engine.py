"""Poses problems to the compiled search, and translates secrets and questions to and from its numbers."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from generator.game import OBJECTIVES, Game
from generator.search import kernel
from generator.search.kernel import UNBOUNDED, Array
from generator.search.tables import MAX_ENTRIES, build_labels, build_memory, build_stack, build_tables
from grammar.errors import BadInput

# The compiled search comes back to Python after this much work, some milliseconds, so that signals are seen.
SLICE = 1 << 23


@dataclass(frozen=True)
class Bounds:
    """lower <= cost <= upper. Unless upper is UNBOUNDED, a strategy within it starts with the code `question`."""

    lower: int
    upper: int
    question: int


class Search:
    """Optimal costs of sets of secrets over the colors 0..colors-1. One object serves one thread.

    A question may use any of the colors and, with `additional`, one more, which may repeat in the AB game too.
    What one call learns is kept for the next, in a table of at most `entries` sets.
    """

    def __init__(
        self, game: Game, colors: int, objective: str, additional: bool = False, entries: int = MAX_ENTRIES
    ) -> None:
        game.require_colors(colors)
        if objective not in OBJECTIVES:
            raise BadInput(f"the objective must be expected or worst, not {objective!r}")
        self.tables = build_tables(game, colors, objective == "worst", additional)
        self._memory = build_memory(self.tables, entries)
        self._stack = build_stack(self.tables)
        self._labels = build_labels(self.tables)
        self._root = np.zeros(1, kernel.PART)[0]
        self._frame = self._stack.frames[0]
        self._numbers = {
            code: number
            for number, code in enumerate(map(tuple, self.tables.codes.tolist()))
            if max(code) < colors and (game.repeats or len(set(code)) == game.pegs)
        }

    @property
    def sets(self) -> int:
        """How many sets have had their questions ranked: a measure of work."""
        return int(self._memory.counters[kernel.SETS])

    def cost(self, secrets: Sequence[tuple[int, ...]]) -> int:
        """The least external path length, or the least worst-case number of questions. The win counts."""
        try:
            numbers = {self._numbers[secret] for secret in secrets}
        except KeyError as error:
            raise BadInput(f"{error} is not a secret of this game") from None
        if not numbers:
            return 0
        self._load(list(numbers))
        limit = 2 if self.tables.worst else UNBOUNDED
        while True:
            self._run(limit, lambda: None)
            if self._frame["lower"] == self._frame["upper"]:
                return int(self._frame["upper"])
            limit = int(self._frame["lower"]) + 1

    def below(self, secrets: Array, limit: int, pause: Callable[[], None]) -> Bounds:
        """Shows that a set of code numbers costs at least `limit`, or finds a strategy that costs less.

        In the expected case that strategy is optimal. `pause` is called often, and may raise to end the search.
        """
        order, names = self._load(secrets)
        self._run(limit, pause)
        lower, upper, question = (int(self._frame[field]) for field in ("lower", "upper", "question"))
        return Bounds(lower, upper, self._restore(question, order, names) if upper < UNBOUNDED else -1)

    def guess(self, secrets: Array) -> int:
        """A good question for a set of code numbers, with no search: the best known, or the first in rank."""
        order, names = self._load(secrets)
        self._open(UNBOUNDED)
        kernel.advance(self.tables, self._memory, self._stack, self._labels, 0)
        if self._frame["upper"] < UNBOUNDED:
            return self._restore(int(self._frame["question"]), order, names)
        first = int(self._stack.candidates[0, : self._frame["candidates"]].min())
        return self._restore(first % (1 << kernel.QUESTION_BITS), order, names)

    def _load(self, secrets: Array | list[int]) -> tuple[int, list[int]]:
        """Makes the normal form of a set the root, and gives the relabelling that led to it."""
        row = self._stack.secrets[0, : len(secrets)]
        row[:] = secrets
        self._root["hash"], self._root["size"] = kernel.normalize(self.tables, self._labels, row), len(row)
        return self._labels.orders[0], self._labels.names[0].tolist()

    def _open(self, limit: int) -> None:
        self._memory.counters[kernel.DEPTH] = 0
        kernel.open_frame(self._frame, self._root, limit, self.tables.worst, False)

    def _run(self, limit: int, pause: Callable[[], None]) -> None:
        self._open(limit)
        while not kernel.advance(self.tables, self._memory, self._stack, self._labels, SLICE):
            pause()

    def _restore(self, question: int, order: int, names: list[int]) -> int:
        """Undoes a relabelling."""
        placed = sorted(zip(self.tables.orders[order].tolist(), self.tables.codes[question].tolist(), strict=True))
        digits = 0
        for _, name in placed:
            digits = digits * len(names) + names.index(name)
        return int(self.tables.numbers[digits])
