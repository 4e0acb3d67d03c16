"""The rules of the game on arrays: answers, dead colors, relabellings, and the extension of clauses.

Secrets, clauses and questions are arrays of bytes whose first axis is the peg. A byte is a color, STAR or DOT.
"""

from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from checker.bound.limits import MAX_CLAUSES, MAX_COLORS
from checker.rules import Game, answer_number
from checker.verdict import TooLarge, require

Array = NDArray[Any]

# A star stands only in clauses and a dot only in questions. They differ, so neither matches anything.
STAR = MAX_COLORS
DOT = MAX_COLORS + 1
SYMBOLS = "0123456789abcdefghijklmnopqrstuvwxyz*."


class Rules(Game):
    @property
    def win(self) -> int:
        return answer_number(self.pegs, 0)

    def most_dots(self, dead: int) -> int:
        """Lemma B1: how many pegs of a question this many dead colors can fill."""
        if self.repeats and dead > 0:
            return self.pegs
        return min(dead, self.pegs)

    def all_secrets(self, colors: int) -> Array:
        return np.array(list(self.every_secret(colors)), np.uint8).T.copy()


@dataclass(frozen=True)
class Relabelling:
    """New peg i is old peg `pegs[i]`, and new color j is old color `colors[j]`. Neither lists anything twice."""

    pegs: bytes
    colors: bytes

    def apply(self, codes: Array) -> Array:
        """Stars and dots stay as they are. Every color of `codes` must be among `colors`."""
        new_color = np.arange(DOT + 1, dtype=np.uint8)
        new_color[list(self.colors)] = np.arange(len(self.colors))
        return new_color.take(codes.take(list(self.pegs), axis=0))


def relabelled(clauses: Array, relabelling: Relabelling, where: str) -> Array:
    """Lemma B2: a copy of a set that is just as hard. It is packed and sorted, so that equal sets compare equal."""
    require(
        set(relabelling.colors) == live_colors(clauses),
        f"{where}: the relabelling must list just the colors that occur in the set",
    )
    return np.sort(packed(relabelling.apply(clauses)))


def live_colors(clauses: Array) -> set[int]:
    occurrences = np.bincount(clauses.ravel())
    return set(occurrences[:STAR].nonzero()[0].tolist())


def has_star(clauses: Array) -> bool:
    return STAR in clauses.tobytes()


def answers(clauses: Array, questions: Array) -> Array:
    """The answer of each clause to each question. The axes after the first are broadcast against each other.

    A peg of the question earns a black or white peg if the clause has more copies of its color than the question
    has before that peg.
    """
    black = count(clauses == questions)
    copies = count(clauses[:, None] == questions[None, :])  # [peg of the question, ...]
    total = count(copies > copies_before(questions))
    replies: Array = 10 * black + (total - black)
    return replies


def answers_to(clauses: Array, ask: bytes) -> Array:
    """[clause]: its answer to one question."""
    return answers(clauses, np.frombuffer(ask, np.uint8)[:, None])


def copies_before(questions: Array) -> Array:
    """[peg, ...]: how many earlier pegs of the question have the same color."""
    same = questions[:, None] == questions[None, :]
    return count(same & _is_earlier(len(questions), questions.ndim))


@cache
def _is_earlier(pegs: int, axes: int) -> Array:
    """[i, j, 1, ...]: whether i < j."""
    peg = np.arange(pegs)
    return (peg[:, None] < peg[None, :]).reshape(pegs, pegs, *[1] * (axes - 1))


def count(flags: Array) -> Array:
    """The number of true flags along the first axis, which is the peg, so that it fits a byte."""
    counts: Array = np.add.reduce(flags.view(np.uint8), axis=0, dtype=np.uint8)
    return counts


def extended(rules: Rules, clauses: Array, fresh: range, m: int) -> Array:
    """Lemma B9: the same secrets, with the fresh colors named and stars for m others. No clause is left empty."""
    if fresh.stop > MAX_COLORS:
        raise TooLarge(f"a position names more than {MAX_COLORS} colors")
    for peg in range(rules.pegs):
        starred = clauses.compress(clauses[peg] == STAR, axis=1)
        if clauses.shape[1] + starred.shape[1] * len(fresh) > MAX_CLAUSES:
            raise TooLarge(f"a position has more than {MAX_CLAUSES:,} clauses")
        filled = starred[:, None, :].repeat(len(fresh), axis=1)  # [peg, fresh color, clause]
        filled[peg] = np.array(fresh)[:, None]
        added = filled.reshape(rules.pegs, -1)
        if not rules.repeats:
            added = added.compress(count(added == added[peg]) == 1, axis=1)
        clauses = np.concatenate([clauses, added], axis=1)
    # Stars take colors from the m others just as dots take them from the dead ones.
    return clauses.compress(count(clauses == STAR) <= rules.most_dots(m), axis=1)


def packed(codes: Array) -> Array:
    """One number for each code, with a byte a peg and peg 0 highest. At most four pegs fit the 32 bits."""
    numbers: Array = codes[0].astype(np.uint32)
    for colors in codes[1:]:
        numbers = (numbers << 8) | colors
    return numbers


def unpacked(numbers: Array, pegs: int) -> Array:
    shifts = np.arange(pegs, dtype=np.uint32)[::-1, None] * 8
    codes: Array = (numbers >> shifts).astype(np.uint8)
    return codes


def spelling(code: Array | bytes) -> str:
    return "".join(SYMBOLS[symbol] for symbol in code)
