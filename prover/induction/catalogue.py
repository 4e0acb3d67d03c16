"""The lemmas that one attempt may use, sorted by the calls that lead to them."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from checker.induction.interface import Comparison, Lemma, Term, Values, terms
from grammar.polynomial import Rational


class Trigger(NamedTuple):
    """The lemma at this position has a call at slope * n + offset. If `single`, it has no other such call."""

    position: int
    slope: Rational
    offset: Rational
    single: bool


class Catalogue:
    """It has the comparisons at the positions `using`, and those from `together` on, which are being proved.

    `untriggered` are those that no call leads to, and the ones being proved that have a range.
    """

    def __init__(self, values: Values, lemmas: list[Lemma], together: int, using: Iterable[int]) -> None:
        statements = [lemma.statement for lemma in lemmas]
        self.definitions = {s.function: i for i, s in enumerate(statements) if not isinstance(s, Comparison)}
        self.comparisons = {
            i: s for i in (*using, *range(together, len(lemmas))) if isinstance(s := statements[i], Comparison)
        }
        self.triggers: dict[str, list[Trigger]] = defaultdict(list)
        self.untriggered: list[int] = []
        for position, lemma in self.comparisons.items():
            patterns = _patterns(values, lemma)
            for name, slope, offset in patterns:
                single = sum(other == name for other, _, _ in patterns) == 1
                self.triggers[name].append(Trigger(position, slope, offset, single))
            ranged = any(term.kind in terms.RANGES for term in terms.walk(lemma.left, lemma.right))
            if not patterns or (ranged and position >= together):
                self.untriggered.append(position)


def _patterns(values: Values, lemma: Comparison) -> list[tuple[str, Rational, Rational]]:
    """An equation for one call is used only for that call."""
    sides = [lemma.left] if lemma.relation == "==" and lemma.left.kind == "call" else [lemma.left, lemma.right]
    lines = [(call.name, values.line_of(call.parts[0])) for call in _outer_calls(*sides)]
    return list(dict.fromkeys((name, *line) for name, line in lines if line and line[0]))


def _outer_calls(*sides: Term) -> Iterator[Term]:
    for term in sides:
        if term.kind == "call":
            yield term
        elif term.kind not in terms.RANGES:
            yield from _outer_calls(*term.parts)
