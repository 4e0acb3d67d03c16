"""The worst case of consistent play in a game of one size, or in a set of its secrets.

`generator/worst_case/` does not serve, since it takes a subset of a won set for won. Here a subset has fewer
questions, and may cost more.
"""

from collections.abc import Callable, Iterator, Sequence
from itertools import count

import numpy as np

from generator.expected_case.layout import Array, Codebook, Labels
from generator.expected_case.symmetry import find_symmetries, has_earlier_image, normalize
from generator.expected_case.tables import build_labels, build_tables
from generator.expected_case.whole_game import unfold
from generator.fixed_size import MAX_CODES, OutOfTime, Progress, Strategy, require_secret, require_within_limits
from generator.rules.game import Game
from grammar.arrays.compiled import compiled

# Once the verdicts take so many bytes, all are forgotten. Each takes about VERDICT_BYTES beside its secrets.
MAX_BYTES, VERDICT_BYTES = 1 << 30, 200
# Looking for the symmetries of a smaller set takes longer than it saves.
SMALLEST_SYMMETRIC = 64


@compiled
def _unlike(tables: Codebook, labels: Labels, secrets: Array) -> Array:
    """The secrets that no symmetry of their set, as far as any is found, maps to an earlier one."""
    marked = np.zeros(len(tables.codes), np.bool_)
    symmetries = find_symmetries(tables, labels, marked, secrets, len(labels.twins))
    kept, count = np.empty_like(secrets), 0
    for secret in secrets:
        kept[count] = secret
        count += not has_earlier_image(tables, labels, symmetries, secret)
    return kept[:count]


@compiled
def _survey(answers: Array, questions: Array, secrets: Array, win: int) -> tuple[Array, int]:
    """[question]: the largest part that it leaves. And the most parts that any leaves."""
    largest, branching = np.zeros(len(questions), np.int64), 0
    sizes = np.zeros(win + 1, np.int64)
    for index, question in enumerate(questions):
        for secret in secrets:
            sizes[answers[question, secret]] += 1
        parts = 0
        for answer in range(win):
            largest[index] = max(largest[index], sizes[answer])
            parts += sizes[answer] > 0
            sizes[answer] = 0
        branching = max(branching, parts)
    return largest, branching


def _capacity(branching: int, questions: int) -> int:
    """The most secrets that so many questions can find, if none leaves more than `branching` parts."""
    found = 0
    for _ in range(questions):
        found = min(1 + branching * found, MAX_CODES)
    return found


class ConsistentWorstCase:
    """A set is an array of code numbers. One object serves one thread."""

    def __init__(self, game: Game, colors: int) -> None:
        require_within_limits(game, colors, additional=False)
        self._game, self._colors = game, colors
        self._tables = build_tables(game, colors, additional=False)
        self._labels = build_labels(self._tables)
        self._numbers = {code: number for number, code in enumerate(map(tuple, self._tables.codes.tolist()))}
        self._verdicts: dict[tuple[bytes, int], bool] = {}
        self._bytes = self._examined = 0
        self._pause: Callable[[], None] = lambda: None

    def cost(self, secrets: Sequence[tuple[int, ...]]) -> int:
        """The fewest questions that always find one of these secrets. The win counts."""
        for secret in secrets:
            require_secret(self._game, self._colors, secret)
        numbers = np.array(sorted({self._numbers[secret] for secret in secrets}), np.int64)
        return next(left for left in count() if self._is_won(numbers, left))

    def solve(self, expired: Callable[[], bool], progress: Progress) -> tuple[int, Strategy]:
        """A lower bound and a strategy for the whole game. They meet, unless `expired` says that the time is up."""
        everything = np.arange(len(self._tables.codes))
        best = self._strategy(lambda secrets, _: self._candidates(secrets, len(secrets))[0], progress)
        lower = next(left for left in count(1) if self._candidates(everything, left))

        def pause() -> None:
            progress(f"the optimum is from {lower} to {best.cost}; sets examined", self._examined, 0)
            if expired():
                raise OutOfTime

        self._pause = pause
        try:
            while lower < best.cost and not self._is_won(everything, lower):
                lower += 1
        except OutOfTime:
            return lower, best
        finally:
            self._pause = lambda: None
        if lower < best.cost:
            best = self._strategy(lambda secrets, asked: next(self._winning(secrets, lower - asked)), progress)
        return lower, best

    def _strategy(self, choose: Callable[[Array, int], int], progress: Progress) -> Strategy:
        nodes, lengths = unfold(self._game, self._tables, choose, progress)
        return Strategy(nodes, max(lengths))

    def _is_won(self, secrets: Array, left: int) -> bool:
        if len(secrets) <= left:
            return True
        form = secrets.astype(np.uint16)
        normalize(self._tables, self._labels, form)
        form.sort()
        key = form.tobytes(), left
        self._pause()
        if key not in self._verdicts:
            self._examined += 1
            won = next(self._winning(form.astype(np.int64), left), None) is not None
            if self._bytes >= MAX_BYTES:
                self._verdicts, self._bytes = {}, 0
            self._verdicts[key] = won
            self._bytes += VERDICT_BYTES + form.nbytes
        return self._verdicts[key]

    def _candidates(self, secrets: Array, left: int) -> list[int]:
        """The questions that no part's size rules out, those with a small largest part first."""
        if left < 1:
            return []
        tables = self._tables
        questions = secrets if len(secrets) < SMALLEST_SYMMETRIC else _unlike(tables, self._labels, secrets)
        largest, branching = _survey(tables.answers, questions, secrets, tables.win)
        order = largest.argsort(kind="stable")
        return list(questions[order[largest[order] <= _capacity(branching, left - 1)]].tolist())

    def _winning(self, secrets: Array, left: int) -> Iterator[int]:
        """The questions that win the set with `left` questions, themselves included."""
        for question in self._candidates(secrets, left):
            given = self._tables.answers[question, secrets]
            sizes = np.bincount(given)[: self._tables.win]
            largest_first = (-sizes).argsort()[: np.count_nonzero(sizes)]
            if all(self._is_won(secrets[given == answer], left - 1) for answer in largest_first):
                yield question
