"""The columns of a game's table of small values, for the report and for LaTeX."""

from dataclasses import dataclass

from grammar.formula import Formula
from pegproof.games import wording
from pegproof.games.certificate import GameCertificate
from pegproof.render.statement import Math, Sentence
from pegproof.render.text import enumeration


@dataclass(frozen=True)
class Column:
    """The values under some sets of rules."""

    rules: tuple[str, ...]
    formula: Formula


def columns(certificate: GameCertificate, numbers: range) -> list[Column]:
    """Sets of rules that agree in every row share a column. The real game has the first."""
    groups: dict[tuple[object, ...], list[str]] = {}
    for rules in certificate.rules:
        groups.setdefault(tuple(map(certificate.theorem[rules], numbers)), []).append(rules)
    return [Column(tuple(names), certificate.theorem[names[0]]) for names in groups.values()]


def about(certificate: GameCertificate, shown: list[Column]) -> Sentence:
    """What the table holds."""
    worst = certificate.worst
    least = f"The least {wording.measure(worst)}, ", Math(f"{wording.letter(worst)}(n)")
    if certificate.game.consistent:
        rules = ", in consistent play."
    elif len(shown) == 1:
        rules = f". The {enumeration(shown[0].rules)} rules agree in every row."
    else:
        rules = ", under each set of rules."
    which = "that of the real game, rounded" if len(shown) > 1 else "rounded"
    return Sentence(*least, rules, *(() if worst else (" ", Math("E(n)"), f" is {which}.")))
