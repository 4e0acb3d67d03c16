"""Gives the strategy of a certificate as a table."""

from pegproof.certificates import Source, load, name_of
from pegproof.errors import public_errors
from pegproof.kinds import Certificate, kind_of
from pegproof.tables.model import StrategyTable

# The most pegs for which a reader gets the whole table unasked. Three take some thousand lines, and four far more.
WHOLE_IN_TEXT, WHOLE_IN_PRINT = 3, 2


def strategy(certificate: Source, *, whole: bool = True) -> StrategyTable:
    """The states that the strategy reaches, their questions, and where each answer leads. It checks no proof.

    Unless `whole`, it has only the moves that are made for infinitely many n.

    >>> pegproof.strategy("mm2").start.moves[-1].question
    (0, 1)
    """
    loaded = load(certificate)
    with public_errors(name_of(loaded)):
        return kind_of(loaded).strategy(loaded, whole)


def readable(certificate: Certificate, everything: bool, most_pegs: int) -> StrategyTable:
    """The part for large n, or the whole table if that is asked for or has at most so many pegs."""
    table = strategy(certificate, whole=everything)
    return strategy(certificate) if not table.whole and table.game.pegs <= most_pegs else table
