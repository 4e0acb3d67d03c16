"""The answer to a question, in the fast forms that the searches need. `Game.answer` is their plain twin.

The answer with t pegs, b of them black, has the number t(t+1)/2 + b. So the numbers follow `Game.answers`, but
for the win, before which one number stays unused.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from grammar.arrays.compiled import compiled, inner

Array = NDArray[Any]


@inner
def number(black: int, total: int) -> int:
    return total * (total + 1) // 2 + black


@inner
def winning(pegs: int) -> int:
    return number(pegs, pegs)


@inner
def of_codes(pegs: int, clause: int, question: int, bits: int, blank: int) -> int:
    """Each code has so many bits a peg. The color `blank` matches nothing."""
    black, total, taken, mask = 0, 0, 0, (1 << bits) - 1
    for peg in range(pegs):
        color = clause >> bits * peg & mask
        if color != blank:
            equal = 0
            for other in range(pegs):
                equal |= (question >> bits * other & mask == color) << other
            black += (equal >> peg) & 1
            free = equal & ~taken
            total += free != 0
            taken |= free & -free
    return number(black, total)


@inner
def best_secret(pegs: int, secrets: Array, bits: int, blank: int) -> tuple[int, int]:
    """The secret of a set that gets the most different answers from it, and their number."""
    best = most = 0
    for question in secrets:
        seen = different = 0
        for secret in secrets:
            bit = 1 << of_codes(pegs, secret, question, bits, blank)
            different += not seen & bit
            seen |= bit
        if different > most:
            best, most = question, different
        if most == len(secrets):
            break
    return best, most


@compiled
def marks_of(clauses: Array, blank: int) -> Array:
    """For clauses[clause, peg], whose colors lie below `blank`: the table from which `of_marks` adds answers up.

    [color, peg, clause] is 1 if the color stands there, and [color, pegs + k, clause] if it does more than k times.
    """
    count, pegs = clauses.shape
    marks = np.zeros((blank + 1, 2 * pegs, count), np.uint8)
    for clause in range(count):
        for peg in range(pegs):
            color, row = clauses[clause, peg], pegs
            if color != blank:
                while marks[color, row, clause]:
                    row += 1
                marks[color, peg, clause] = marks[color, row, clause] = 1
    return marks


@inner
def of_marks(marks: Array, questions: Array, row: int, count: int, result: Array) -> None:
    """The answers of the first `count` clauses to one question, in result[0]. result[1] is room to work."""
    pegs = questions.shape[1]
    for clause in range(count):
        result[0, clause] = result[1, clause] = 0
    for peg in range(pegs):
        color, earlier = questions[row, peg], 0
        for other in range(peg):
            earlier += int(questions[row, other] == color)
        for clause in range(count):
            result[0, clause] += marks[color, peg, clause]
            result[1, clause] += marks[color, pegs + earlier, clause]
    for clause in range(count):
        result[0, clause] = number(result[0, clause], result[1, clause])


@compiled
def table(codes: Array, colors: int) -> Array:
    """[question, secret], for codes[code, peg]."""
    marks, row = marks_of(codes, colors), np.empty((2, len(codes)), np.uint8)
    found = np.empty((len(codes), len(codes)), np.uint8)
    for question in range(len(codes)):
        of_marks(marks, codes, question, len(codes), row)
        for secret in range(len(codes)):
            found[question, secret] = row[0, secret]
    return found
