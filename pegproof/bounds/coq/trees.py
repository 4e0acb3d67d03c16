"""Packs nested lists of numbers into machine words, as `proofs/coq/bounds/Trees.v` reads them."""

from collections.abc import Iterable, Sequence

import numpy as np

Tree = int | Sequence["Tree"]

# A digit has 6 bits. One below BASE ends a number, and one below 2 * BASE is a higher place of it.
BASE = 30
OPEN, CLOSE, FILL = 61, 62, 63
DIGITS_IN_WORD = 10


def answer_code(answer: int) -> int:
    """From the checker's 10 * black + white to a number that takes one digit."""
    black, white = divmod(answer, 10)
    return 5 * black + white


def _append(tree: Tree, digits: bytearray) -> None:
    if not isinstance(tree, int):
        digits.append(OPEN)
        for item in tree:
            _append(item, digits)
        digits.append(CLOSE)
    elif tree < BASE:
        digits.append(tree)
    else:
        _append(tree // BASE, digits)
        digits[-1] += BASE
        digits.append(tree % BASE)


def words_of(trees: Iterable[Tree]) -> list[int]:
    digits = bytearray()
    for tree in trees:
        _append(tree, digits)
    digits.extend([FILL] * (-len(digits) % DIGITS_IN_WORD))
    places = np.frombuffer(digits, np.uint8).astype(np.int64).reshape(-1, DIGITS_IN_WORD)
    words: list[int] = (places << 6 * np.arange(DIGITS_IN_WORD)).sum(axis=1).tolist()
    return words
