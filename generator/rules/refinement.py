"""Color refinement: numbers for the colors and the pegs of a set of clauses that do not depend on their names.

They only suggest. Two colors with different numbers are not alike, and nothing follows from equal ones.
"""

from typing import Any

from numpy.typing import NDArray

from grammar.arrays.compiled import inner, mix

Array = NDArray[Any]


@inner
def refine(clauses: Array, bits: int, of_color: Array, of_peg: Array, work: Array) -> None:
    """One round, in which colors and pegs take in the numbers of the clauses. An absent color keeps its own.

    A clause has so many bits a peg, the first peg highest. `work` is [2, peg, color].
    """
    pegs, mask = len(of_peg), (1 << bits) - 1
    for color in range(len(of_color)):
        own = mix(of_color[color])
        for peg in range(pegs):
            work[0, peg, color], work[1, peg, color] = 0, mix(own + 3 * of_peg[peg])
    for clause in clauses:
        total = 0
        for peg in range(pegs):
            total += work[1, peg, clause >> bits * (pegs - 1 - peg) & mask]
        total = mix(total)
        for peg in range(pegs):
            work[0, peg, clause >> bits * (pegs - 1 - peg) & mask] += total
    for peg in range(pegs):
        for color in range(len(of_color)):
            if work[0, peg, color]:
                seen = mix(work[0, peg, color] + work[1, peg, color])
                of_color[color] += seen
                of_peg[peg] += mix(seen)
