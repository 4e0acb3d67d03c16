"""Reads a game's certificate for those who evaluate, show or play it. It does not check the proof."""

import re
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from checker import formulas
from checker.game.interface import MAX_HORIZON, MAX_PERIOD, GameReader, Renaming, StatedSet
from checker.verdict import Invalid, TooLarge
from generator.rules.game import Game
from generator.rules.patterns import STAR, Pattern, Question
from grammar import polynomial
from grammar.formula import Formula
from grammar.number_set import NumberSet
from pegproof.arguments import as_int, require_choice, require_whole
from pegproof.errors import InputError, public_errors
from pegproof.kinds import Certificate

MAX_COLORS = 10**100


class _Unstated(str):
    """The text of a default, which can be told from the same text when a caller gives it."""


# The default of `rules`. It means "consistent" to a certificate of consistent play, which refuses "standard".
OWN_RULES: str = _Unstated("standard")


class Strategy(NamedTuple):
    """The question for each m of a table, and from there on for each residue of m."""

    table: list[Question]
    cycle: list[Question]

    def at(self, m: int) -> Question:
        return self.table[m] if m < len(self.table) else self.cycle[m % len(self.cycle)]


class GameCertificate(Certificate):
    """What a certificate of `prove` states. Its formulas are in n, the star colors plus the explicit ones.

    `rules` has the sets of rules that it covers, of which the first is the default. A `short` one lists only the
    states that its strategy reaches. A state's `dead` is the number of dead colors at hand, which matters under the
    standard rules only. Threads may share a certificate: what it remembers is only ever added to, and each entry is
    whole when it is added.
    """

    def __init__(self, document: dict[str, Any]) -> None:
        super().__init__(document)
        self.reader = GameReader(document, blank=STAR)
        self.game = Game(document["game"], document["pegs"], self.reader.consistent)
        self.rules = tuple(self.reader.layer_of)
        self.short = self.reader.short
        self.objective: str = document["objective"]
        self.worst = self.reader.worst
        self.states = self.reader.states
        self.least_colors = self.reader.least_colors
        self.theorem = {rules: _formula(stated) for rules, stated in self.reader.theorem.items()}
        self.gaps = {f"{low}_below_{high}": _set(stated) for (low, high), stated in self.reader.gaps.items()}
        self._formulas: dict[int, Formula] = {}

    @cached_property
    @public_errors()
    def helps(self) -> dict[int, NumberSet]:
        """The states where a question with the additional color beats all others, and for which n."""
        return {state: _set(stated) for state, stated in self.reader.helps.items()}

    @cached_property
    @public_errors()
    def starred(self) -> tuple[bool, ...]:
        """For each listed state, whether it has a star."""
        return self.reader.starred

    @property
    def patterns(self) -> int:
        """How many of the listed states have a star. The others are star-free sets."""
        return sum(self.starred)

    @cached_property
    @public_errors()
    def questions(self) -> int:
        """How many questions the checker tries, over all listed states."""
        return self.reader.question_count()

    @public_errors()
    def pattern(self, state: int) -> Pattern:
        return Pattern.of(self.game.pegs, self.reader.clauses(self._state(state)))

    def value(self, n: int, function: str | None = None, rules: str = OWN_RULES) -> int:
        """The path length, or the worst-case number of questions, of the game or of a function such as `A4`."""
        rules = self._rules_named(rules)
        n, state = as_int(n), 0 if function is None else self.state_named(function)
        with public_errors():
            if state == 0:
                self.game.require_colors(n)
            formula = self.formula(state, rules) if state else self.theorem[rules]
            value = formula(require_whole(n, f"n in state {state}", formula.start, MAX_COLORS))
            if not isinstance(value, int):
                raise Invalid(f"the value at n = {n} is not whole")
            return value

    @public_errors()
    def formula(self, state: int, rules: str = OWN_RULES, dead: int = 0) -> Formula:
        return self.formula_in_stars(state, rules, dead).delayed(self.pattern(state).colors)

    @public_errors()
    def formula_in_stars(self, state: int, rules: str = OWN_RULES, dead: int = 0) -> Formula:
        """The same as a function of m, the number of colors that a star stands for."""
        index = self.reader.formula_index(self._state(state), self._layer(rules, dead))
        if index not in self._formulas:
            self._formulas[index] = _formula(self.reader.formula(index))
        return self._formulas[index]

    @public_errors()
    def strategy(self, state: int, rules: str = OWN_RULES, dead: int = 0) -> Strategy:
        return Strategy(*self.reader.strategy(self._state(state), self._layer(rules, dead)))

    def best_questions(self, state: int, rules: str = OWN_RULES, dead: int = 0) -> dict[Question, NumberSet]:
        """The strategy's questions, each with the n for which it is asked."""
        strategy, pattern = self.strategy(state, rules, dead), self.pattern(state)
        first, period = pattern.least_stars(self.game), len(strategy.cycle)
        asked = list(map(strategy.at, range(first, max(first, len(strategy.table)) + period)))
        return {
            question: NumberSet.from_flags(pattern.colors + first, [q == question for q in asked], period)
            for question in dict.fromkeys(asked)
        }

    def state_named(self, name: str) -> int:
        """The state of `A4`, `A_{2,4}` or `4`."""
        match = re.fullmatch(rf"(?:[Aa]_?)?(\d{{1,9}})|[Aa]_\{{(?:{self.game.pegs}, ?)?(\d{{1,9}})\}}", name)
        if match is None or int(match[1] or match[2]) >= self.states:
            raise InputError(f"there is no function {name!r}: the functions are A0 to A{self.states - 1}")
        return int(match[1] or match[2])

    @public_errors()
    def identify(self, child: Pattern) -> tuple[int | None, int]:
        """The listed state of which a child is a relabelling, or else None and the child's cost."""
        return self.reader.identify(child.clauses)

    @public_errors()
    def renaming(self, child: Pattern, state: int) -> Renaming:
        """For each explicit color and each peg of a listed state, its name in a relabelling of that state."""
        return self.reader.renaming(child.clauses, self._state(state))

    # The next three show the checker's own numbering. They are released, and pegproof itself has no use for them.

    @property
    @public_errors()
    def catalogue(self) -> Any:
        """The checker's index of the states."""
        return self.reader.catalogue

    def codes_of(self, pattern: Pattern) -> np.ndarray:
        """[1, clause], as the checker numbers clauses."""
        return self.reader.codes_of(pattern.clauses)

    def colors_of(self, code: int) -> tuple[int, ...]:
        return self.reader.colors_of(code)

    def _state(self, state: int) -> int:
        return require_whole(state, "the state", 0, self.states - 1)

    def _rules_named(self, rules: str) -> str:
        if rules is OWN_RULES:
            return self.rules[0]
        if self.game.consistent and rules != "consistent":
            raise InputError(f"the certificate is for consistent play only, and not for the rules {rules!r}")
        if rules == "consistent" and not self.game.consistent:
            raise InputError("the certificate does not cover consistent play: `prove --rules consistent` does")
        return require_choice(rules, "the rules", self.rules)

    def _layer(self, rules: str, dead: int) -> int:
        rules = self._rules_named(rules)
        if rules == "standard":
            return min(require_whole(dead, "the number of dead colors", 0), self.game.most_dead)
        return self.reader.layer_of[rules]


def _formula(stated: formulas.Formula) -> Formula:
    """From the checker's own reading, so that every spelling that it accepts means the same here."""
    if stated.start < 0 or stated.threshold > MAX_HORIZON or stated.period > MAX_PERIOD:
        raise TooLarge(f"a formula has a threshold outside 0 to {MAX_HORIZON}, or a period above {MAX_PERIOD}")
    unit = Fraction(1, stated.denominator)
    return Formula(stated.start, stated.table, tuple(polynomial.scale(row, unit) for row in stated.polynomials))


def _set(stated: StatedSet) -> NumberSet:
    return NumberSet(stated.below, stated.threshold, stated.period, stated.residues)
