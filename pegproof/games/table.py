"""The table of a game's strategy under the rules of the real game. Its states are A0, A1, ..., as listed."""

from collections import defaultdict
from functools import lru_cache, reduce

from generator.rules.game import Game
from generator.rules.patterns import STAR, Pattern, Question, fresh_colors
from grammar.number_set import NumberSet
from pegproof.games.certificate import GameCertificate
from pegproof.games.reach import NOTHING, Asking, difference, intersection, moved, reach, union
from pegproof.games.splits import Child, Splits
from pegproof.playing.endgame import Answer, Code, Endgame
from pegproof.tables.model import Branch, Link, Move, State, StrategyTable


def table(certificate: GameCertificate, whole: bool) -> StrategyTable:
    game, splits, states = certificate.game, Splits(certificate), {}
    for state, asking in sorted(reach(certificate, splits, whole).items()):
        pattern, moves = splits.pattern(state), []
        for question, numbers, dead in _conditions(asking, game.most_dead):
            left = moved(numbers, -fresh_colors(question, pattern.colors))
            branches = [
                _branch(game, answer, child)
                for answer, child in splits.children(state, question).items()
                if answer != game.answers[-1] and moved(left, 0, child.least_stars)
            ]
            moves.append(Move(moved(numbers, pattern.colors), dead, _with_blanks(question), tuple(branches)))
        states[f"A{state}"] = State(f"A{state}", tuple(map(_with_blanks, pattern.clauses)), tuple(moves))
    return StrategyTable(game, None, states, whole)


def _conditions(asking: Asking, most_dead: int) -> list[tuple[Question, NumberSet, NumberSet | None]]:
    """Each question with its m, by their least. The dead colors are named only at an m where they matter."""
    overall: dict[Question, NumberSet] = defaultdict(lambda: NOTHING)
    for questions in asking.values():
        for question, numbers in questions.items():
            overall[question] = union(overall[question], numbers)
    found: list[tuple[Question, NumberSet, NumberSet | None]] = []
    for question, numbers in overall.items():
        others = reduce(union, (theirs for other, theirs in overall.items() if other != question), NOTHING)
        if undisputed := difference(numbers, others):
            found.append((question, undisputed, None))
        layers = defaultdict(list)
        for dead, questions in asking.items():
            if disputed := intersection(questions.get(question, NOTHING), others):
                layers[disputed].append(dead)
        for disputed, counts in layers.items():
            flags = [dead in counts for dead in range(most_dead + 1)]
            found.append((question, disputed, NumberSet.from_flags(0, flags, 1)))
    return sorted(
        found, key=lambda row: (bool(row[1].residues), _least(row[1]), 0 if row[2] is None else _least(row[2]))
    )


def _least(numbers: NumberSet) -> int:
    return next(m for m in range(numbers.threshold + numbers.period) if m in numbers)


def _branch(game: Game, answer: Answer, child: Child) -> Branch:
    if child.state is None:
        return Branch(answer, secrets=_ending(game, child.part))
    return Branch(answer, Link(f"A{child.state}", child.pegs, child.colors, child.shift))


@lru_cache(maxsize=1 << 14)
def _ending(game: Game, part: Pattern) -> tuple[Code, ...]:
    """The secrets of a set that ends at once. The best comes first, and leaves at most two together."""
    first = Endgame(game, tuple(part.clauses)).question
    return (first, *(secret for secret in part.clauses if secret != first))


@lru_cache(maxsize=1 << 16)
def _with_blanks(code: tuple[int, ...]) -> tuple[int | None, ...]:
    """A clause or a question. The star and the dead color have the same number."""
    return tuple(None if color == STAR else color for color in code)
