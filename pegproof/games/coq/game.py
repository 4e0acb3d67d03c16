"""A game's certificate in the terms of the Coq checker: clauses as numbers, and formulas as series."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

from checker.formulas import Formula
from checker.game.interface import GameReader
from checker.verdict import Invalid, TooLarge
from grammar.games import GAMES
from pegproof.errors import InputError

STAR = 15
# A hint has 44 bits for the colors of a node.
MAX_COLORS = 11
# Formulas.v knows Newton's formula up to this degree.
MAX_DEGREE = 4
# Sums and differences of such values stay far inside 63 bits.
MAX_VALUE = 2**50


@dataclass(frozen=True)
class Series:
    """A function of m: its first values, and then the forward differences of each residue modulo the pegs."""

    table: tuple[int, ...]
    cycle: tuple[tuple[int, ...], ...]


def constant(value: int) -> Formula:
    return Formula(0, (), 1, ((value,),))


def value_at(formula: Formula, m: int) -> int:
    value = formula(m) if m >= formula.start else None
    if not isinstance(value, int) or value < 0:
        raise Invalid(f"at m = {m} a formula is not a number of questions")
    if value >= MAX_VALUE:
        raise TooLarge(f"the Coq export takes values below {MAX_VALUE:,}")
    return value


def _differences(formula: Formula, m: int, period: int) -> tuple[int, ...]:
    """The forward differences at m, with no zero at the end."""
    values = [value_at(formula, m + period * step) for step in range(formula.degree + 1)]
    row = []
    while any(values):
        row.append(values[0])
        values = [after - before for before, after in pairwise(values)]
    return tuple(row)


def pack(symbols: Sequence[int]) -> int:
    """A hexadecimal digit each, with the first lowest."""
    return sum(symbol << 4 * place for place, symbol in enumerate(symbols))


def unpack(code: int, count: int) -> list[int]:
    return [code >> 4 * place & 15 for place in range(count)]


class Game:
    """`patterns[state]` has its packed clauses. In a question, STAR is a dead color."""

    def __init__(self, document: dict[str, Any]) -> None:
        if (kind := document.get("kind")) != "game":
            raise InputError(f"only a certificate of `prove` has a Coq proof, and this is of kind {kind!r}")
        self._reader = reader = GameReader(document, blank=STAR)
        self.name: str = document["game"]
        self.pegs: int = document["pegs"]
        self.repeats, self.worst, self.horizon = GAMES[self.name].repeats, reader.worst, reader.horizon
        # With this many dead colors at hand, the real game has the additional rules.
        self.most_dead = reader.layer_of["additional"]
        self.patterns = [self._pattern(state) for state in range(reader.states)]
        if self.patterns[0] != (pack([STAR] * self.pegs),):
            raise Invalid("state 0 is not the whole game")
        self._formulas: dict[int, Formula] = {}

    def _pattern(self, state: int) -> tuple[int, ...]:
        clauses = self._reader.clauses(state)
        if any(MAX_COLORS <= symbol < STAR for clause in clauses for symbol in clause):
            raise TooLarge(f"state {state}: the Coq export takes at most {MAX_COLORS} explicit colors")
        return tuple(map(pack, clauses))

    def _require_period(self, state: int, period: int) -> None:
        if self.pegs % period:
            raise TooLarge(f"state {state}: the Coq export needs every period to divide the number of pegs")

    def formula(self, state: int, dead: int) -> Formula:
        index = self._reader.formula_index(state, dead)
        if index not in self._formulas:
            formula = self._reader.formula(index)
            self._require_period(state, formula.period)
            if formula.degree > MAX_DEGREE:
                raise TooLarge(f"state {state}: the Coq export takes polynomials up to degree {MAX_DEGREE}")
            self._formulas[index] = formula
        return self._formulas[index]

    def strategy(self, state: int, dead: int) -> tuple[list[tuple[int, ...]], list[tuple[int, ...]]]:
        """Its table and its cycle."""
        table, cycle = self._reader.strategy(state, dead)
        self._require_period(state, len(cycle))
        return table, cycle

    def series(self, formula: Formula) -> Series:
        """The table runs on until no difference is negative, since the data has no signs."""
        for start in range(formula.threshold, self.horizon + 1):
            cycle = tuple(_differences(formula, start + residue, self.pegs) for residue in range(self.pegs))
            if all(difference >= 0 for row in cycle for difference in row):
                return Series(tuple(value_at(formula, m) for m in range(start)), cycle)
        raise TooLarge("for Coq, each formula must be a polynomial with no negative difference at the horizon")
