"""Reads the fields of a game's certificate. Each part is read when it is first used."""

import re
from bisect import bisect_left
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from checker.document import choice, fields, integer, items
from checker.formulas import Formula
from checker.game.layers import Layers
from checker.game.rules import MAX_FREE_PEGS, MAX_PEGS, Rules
from checker.rules import GAMES, is_consistent
from checker.verdict import Malformed, TooLarge, require

RULES = ("standard", "additional", "live")
GAPS = (("additional", "standard"), ("standard", "live"))
SHARED_FIELDS = ("format", "version", "kind", "game", "pegs", "objective", "theorem")
PROOF_FIELDS = ("horizon", "formulas", "strategies", "states")
MAX_STATES = 100_000
MAX_CLAUSES = 256
MAX_CONSISTENT_CLAUSES = 1024
MAX_HORIZON = 1000
MAX_PERIOD = 12


@dataclass(frozen=True)
class NumberSet:
    """The numbers in `below`, and each n >= threshold whose remainder modulo `period` is in `residues`.

    Both tuples are sorted, and hold no number twice.
    """

    below: tuple[int, ...]
    threshold: int
    period: int
    residues: tuple[int, ...]

    @staticmethod
    def read(value: Any, where: str, least: int) -> "NumberSet":
        below, threshold, period, residues = fields(value, where, "below", "threshold", "period", "residues")
        integer(threshold, f"{where}.threshold", least)
        integer(period, f"{where}.period", 1, MAX_PERIOD)
        return NumberSet(
            _sorted_numbers(below, f"{where}.below", range(least, threshold)),
            threshold,
            period,
            _sorted_numbers(residues, f"{where}.residues", range(period)),
        )

    def __contains__(self, n: int) -> bool:
        if n >= self.threshold:
            return n % self.period in self.residues
        index = bisect_left(self.below, n)
        return self.below[index : index + 1] == (n,)

    def __str__(self) -> str:
        parts = []
        if self.below:
            parts.append(f"n = {', '.join(map(str, self.below))}")
        if self.residues:
            first = self.threshold + min((residue - self.threshold) % self.period for residue in self.residues)
            classes = f" with n mod {self.period} = {' or '.join(map(str, self.residues))}"
            parts.append(f"every n >= {first}{classes if self.period > 1 else ''}")
        return ", and ".join(parts) or "no n"


def _sorted_numbers(value: Any, where: str, allowed: range) -> tuple[int, ...]:
    numbers = {integer(n, where, allowed.start, allowed.stop - 1) for n in items(value, where, most=MAX_HORIZON)}
    return tuple(sorted(numbers))


@dataclass(frozen=True)
class State:
    clauses: list[int]  # their codes
    formulas: list[int]  # [layer]: an index
    strategies: list[int]  # [layer]: an index


@dataclass(frozen=True)
class Strategy:
    """The code of the question for each m of a table, and from there on for each residue of m."""

    table: list[int]
    cycle: list[int]

    def first(self, count: int) -> list[int]:
        """The questions for m < count, which is at least the length of the table."""
        return self.table + [self.cycle[m % len(self.cycle)] for m in range(len(self.table), count)]


def _hash(value: Any) -> str:
    if not isinstance(value, str) or not re.fullmatch(r"[0-9a-f]{64}", value):
        raise Malformed("long_sha256 must be a SHA-256 in 64 hexadecimal digits")
    return value


class GameProof:
    """A `short` one lists only the states that its strategy reaches, and so proves only the upper bound.

    It quotes the hash of a long certificate as `long_sha256`, or it `is_manifest` of one.
    """

    def __init__(self, document: dict[str, Any], is_manifest: bool = False) -> None:
        consistent = is_consistent(document)
        quotes = consistent and not is_manifest and "long_sha256" in document
        own_fields = ["rules", *["long_sha256"] * quotes] if consistent or is_manifest else ["gaps", "helps"]
        fields(document, "the certificate", *SHARED_FIELDS, *own_fields, *PROOF_FIELDS)
        if is_manifest and not consistent:
            raise Malformed("only consistent play has a long certificate of a game")
        self.document = document
        self.short = quotes or is_manifest
        self.long = _hash(document["long_sha256"]) if quotes else None
        most_pegs = MAX_PEGS if consistent else MAX_FREE_PEGS
        if integer(document["pegs"], "pegs", 1) > most_pegs:
            raise TooLarge(f"the checker takes at most {most_pegs} pegs")
        self.rules = Rules(choice(document["game"], "game", GAMES), document["pegs"], consistent)
        self.layers = Layers(self.rules)
        self.worst = choice(document["objective"], "objective", ("expected", "worst")) == "worst"
        self.theorem = self._read_theorem()
        self.gaps = {} if consistent else self._read_gaps()
        self.horizon = integer(document["horizon"], "horizon", self.rules.pegs)
        if self.horizon > MAX_HORIZON:
            raise TooLarge(f"its horizon is above {MAX_HORIZON}")
        self.formula_count = self._count("formulas")
        self.strategy_count = self._count("strategies")
        self.state_count = self._count("states")

    def _count(self, name: str) -> int:
        return len(items(self.document[name], name, 1, MAX_STATES * self.rules.room))

    def _read_theorem(self) -> dict[str, Formula]:
        stated, names = self.document["theorem"], self.layers.of_rules
        fields(stated, "theorem", *names)
        return {name: Formula.read(stated[name], f"theorem.{name}", MAX_HORIZON) for name in names}

    def _read_gaps(self) -> dict[tuple[str, str], NumberSet]:
        stated, least = self.document["gaps"], self.rules.least_colors
        names = {(low, high): f"{low}_below_{high}" for low, high in GAPS}
        fields(stated, "gaps", *names.values())
        return {gap: NumberSet.read(stated[name], f"gaps.{name}", least) for gap, name in names.items()}

    @cached_property
    def helps(self) -> dict[int, NumberSet]:
        result: dict[int, NumberSet] = {}
        for entry in items(self.document.get("helps", []), "helps"):
            state, stated = fields(entry, "an entry of helps", "state", "n")
            integer(state, "helps.state", 0, self.state_count - 1)
            require(state not in result, f"helps has state {state} twice")
            numbers = NumberSet.read(stated, f"helps of state {state}: n", 0)
            require(numbers.below or numbers.residues, f"helps has no n for state {state}")
            result[state] = numbers
        return result

    def formula(self, index: int) -> Formula:
        formula = Formula.read(self.document["formulas"][index], f"formula {index}", MAX_HORIZON)
        require(formula.start == 0, f"formula {index} must start at 0")
        return formula

    def strategy(self, index: int) -> Strategy:
        where = f"strategy {index}"
        table, cycle = fields(self.document["strategies"][index], where, "table", "cycle")
        return Strategy(
            self._codes(items(table, f"{where}.table", 0, MAX_HORIZON), "a", where),
            self._codes(items(cycle, f"{where}.cycle", 1, MAX_PERIOD), "a", where),
        )

    def state(self, index: int) -> State:
        where = f"state {index}"
        pattern, formulas, strategies = fields(
            self.document["states"][index], where, "pattern", "formulas", "strategies"
        )
        return State(
            self._clauses(pattern, where),
            self._indices(formulas, f"the formulas of {where}", self.formula_count),
            self._indices(strategies, f"the strategies of {where}", self.strategy_count),
        )

    def chosen(self, index: int) -> list[int]:
        """The codes that a state's strategy asks in consistent play."""
        strategy = self.strategy(self.state(index).strategies[0])
        return list({*strategy.table, *strategy.cycle})

    def _indices(self, value: Any, where: str, count: int) -> list[int]:
        """One for each layer."""
        if not isinstance(value, list) or len(value) != self.layers.count:
            raise Malformed(f"{where} must be a list of {self.layers.count}")
        return [integer(index, f"each of {where}", 0, count - 1) for index in value]

    def _clauses(self, pattern: Any, where: str) -> list[int]:
        """Distinct clauses are disjoint sets of secrets, since a star stands for no explicit color."""
        if not isinstance(pattern, str):
            raise Malformed(f"the pattern of {where} must be a string")
        most_clauses = MAX_CONSISTENT_CLAUSES if self.rules.consistent else MAX_CLAUSES
        if pattern.count("|") + 1 > most_clauses:
            raise TooLarge(f"{where} has more than {most_clauses} clauses")
        clauses = self._codes(pattern.split("|"), "*", f"the pattern of {where}")
        require(len(set(clauses)) == len(clauses), f"{where}: a clause stands twice")
        colors = {color for clause in clauses for color in self.rules.tuples[clause]} - {self.rules.blank}
        require(colors == set(range(len(colors))), f"{where}: its explicit colors must be 0, 1, ... with no gap")
        # Each of a question's fresh colors needs a digit of its own. In consistent play they fill a clause's stars.
        most_fresh = int(self.rules.blanks[clauses].max()) if self.rules.consistent else self.rules.pegs
        if len(colors) + most_fresh > self.rules.blank:
            raise TooLarge(f"{where} has more than {self.rules.blank - most_fresh} colors")
        return clauses

    @cached_property
    def _spellings(self) -> dict[str, dict[str, int]]:
        """For each way to write the blank: the code of each legal tuple, by its text."""
        legal = self.rules.legal.nonzero()[0].tolist()
        return {blank: {self.rules.text(code, blank): code for code in legal} for blank in ("*", "a")}

    def _codes(self, texts: list[Any], blank: str, where: str) -> list[int]:
        code_of = self._spellings[blank]
        try:
            return [code_of[text] for text in texts]
        except (KeyError, TypeError):
            wrong = next(text for text in texts if not isinstance(text, str) or text not in code_of)
        if not isinstance(wrong, str):
            raise Malformed(f"{where} must hold strings")
        raise Malformed(f"{where} holds {wrong[:40]!a}, which the game does not allow")
