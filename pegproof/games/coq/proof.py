"""The two proofs that Coq checks, before they are written as text. The first node of each is the whole game."""

from dataclasses import dataclass

from pegproof.games.coq.game import Series


@dataclass(frozen=True)
class Node:
    """A pattern over the colors below `colors`, and the bound that is claimed for it."""

    colors: int
    clauses: tuple[int, ...]
    bound: Series


@dataclass(frozen=True)
class Stage:
    """What settles the questions with one number of fresh colors. Its many hints stay packed."""

    horizon: int
    hints: tuple[int, ...]


@dataclass(frozen=True)
class LowerStep:
    """`stages[k]` is for k fresh colors."""

    node: Node
    stages: tuple[Stage, ...]


@dataclass(frozen=True)
class Hint:
    """A child is this node with its pegs rearranged. `colors` has the new name of each color as a digit."""

    node: int
    arrangement: int
    colors: int


@dataclass(frozen=True)
class Move:
    """A question of the strategy, and a hint for each of its children."""

    fresh: int
    question: int
    hints: tuple[Hint, ...]


@dataclass(frozen=True)
class UpperStep:
    """`moves[m]` is None where the pattern holds no secret. The last moves, one a peg, repeat for ever."""

    node: Node
    moves: tuple[Move | None, ...]
