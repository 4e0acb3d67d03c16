"""The paper's manual argument, made for any state: what becomes of each equation, and why."""

import re
from dataclasses import dataclass, field

from checker.game.interface import Side
from generator.equations.notation import RightSides, answer_text, call_text, label
from generator.rules.patterns import ADDITIONAL, Pattern, Question, fresh_colors, split, tuple_text
from grammar.formula import Formula
from grammar.number_set import NumberSet
from pegproof.arguments import require_whole
from pegproof.certificates import Source, load, name_of
from pegproof.errors import InputError, public_errors
from pegproof.findings import Kind, kind_of_finding
from pegproof.games.certificate import GameCertificate
from pegproof.games.recurrence import Recurrence, Right, equation_rules
from pegproof.render.text import formula_text
from prover.fitting import Shape, quasi_polynomial


@dataclass(frozen=True)
class GameEquation:
    """An equation of the paper's system, which has the additional rules or the consistent ones, with its finding.

    It applies for n >= guard. `calls` has (state, shift) for each child with a star, and `constant` is the
    combined cost of the others. Its slack is its right side minus the state's optimum.
    """

    label: str
    state: int
    question: Question
    guard: int
    calls: tuple[tuple[int, int], ...]
    constant: int
    text: str
    kind: Kind
    same_as: str | None
    optimal: NumberSet
    helps: NumberSet | None
    # A caller may give the slack's values from the guard on instead, whose last `_orders` periods fix the rest.
    _slacks: Formula | tuple[int, ...] = field(repr=False)
    _period: int = field(default=1, repr=False)
    _orders: int = field(default=1, repr=False)

    @property
    def additional(self) -> bool:
        return ADDITIONAL in self.question

    @property
    def slack(self) -> Formula:
        if isinstance(self._slacks, Formula):
            return self._slacks
        length = len(self._slacks) - self._period * self._orders
        tails = quasi_polynomial(self._slacks, Shape(self._period, self._orders - 1, length), self.guard)
        return Formula(self.guard, self._slacks[:length], tails).shortest()

    @property
    def finding(self) -> str:
        if self.kind == "distinguishes nothing":
            return self.kind
        return f"the same as {self.same_as}, {self._standing}" if self.same_as else self._standing

    @property
    def _standing(self) -> str:
        return f"optimal for {self.optimal.text()}" if self.optimal else "never optimal"

    @property
    def reason(self) -> str:
        """The finding in a sentence."""
        asked = f"The question {tuple_text(self.question)}"
        if self.kind == "distinguishes nothing":
            return f"{asked} distinguishes nothing: every secret gives the same answer, so it is never optimal."
        if self.same_as:
            same = f"{asked} gives the same equation as {self.same_as}"
            return f"{same}, so it gains nothing; both are {self._standing}."
        if not self.optimal:
            return f"{asked} is never optimal: it exceeds the optimum by {formula_text(self.slack)}."
        elsewhere = ", and costs more at every other n" if self.slack.table or any(self.slack.polynomials) else ""
        alone = (
            f" For {self.helps.text()} no question without the additional color does as well." if self.helps else ""
        )
        return f"{asked} is optimal for {self.optimal.text()}{elsewhere}.{alone}"


@dataclass(frozen=True)
class Part:
    """The secrets that give one answer: a relabelling of `state` at n - shift, or a star-free set of known cost."""

    answer: str
    pattern: Pattern
    text: str
    state: int | None
    shift: int
    cost: int | None


def _game_certificate(source: Source) -> GameCertificate:
    certificate = load(source)
    if not isinstance(certificate, GameCertificate):
        raise InputError(
            f"{name_of(source) or 'the certificate'} is of the kind {certificate.kind!r}, "
            "and only a certificate of `prove` has the equations of a game"
        )
    return certificate


def equations(certificate: Source, state: int) -> list[GameEquation]:
    """One equation for each class of questions, in the paper's order. It takes the formulas on trust.

    A short certificate lacks the states that other questions than its strategy's lead to, and so has none.

    >>> pegproof.equations("mm2", 0)[0].label
    'MM.2.0.1'
    """
    loaded = _game_certificate(certificate)
    with public_errors():
        return _equations(loaded, require_whole(state, "the state", 0, loaded.states - 1))


def _equations(certificate: GameCertificate, state: int) -> list[GameEquation]:
    from generator.rules.questions import distinct_questions  # it loads nauty

    if certificate.short:
        return []
    game, pattern, sides = certificate.game, certificate.pattern(state), certificate.reader.sides(state)
    recurrence = Recurrence(certificate, state)
    asked: list[Question] = list(map(tuple, distinct_questions(game, pattern).tolist()))
    rights = [recurrence.right(sides[question]) for question in asked]
    leaders = _leaders(asked, rights)
    standings = {leader: recurrence.standing(rights[leader]) for leader in set(leaders)}
    writer = RightSides(game, certificate.worst, pattern)

    result = []
    for index, (question, right, leader) in enumerate(zip(asked, rights, leaders, strict=True)):
        slack, optimal = standings[leader]
        kind = kind_of_finding(_is_idle(state, pattern, sides[question]), leader == index, bool(optimal))
        result.append(
            GameEquation(
                label=label(game, state, index + 1),
                state=state,
                question=question,
                guard=slack.start,
                calls=right.calls,
                constant=right.constant,
                text=f"A{state}(n) = {writer.text([call_text(*call) for call in right.calls], right.constant)}",
                kind=kind,
                same_as=label(game, state, leader + 1) if kind == "same" else None,
                optimal=optimal,
                helps=recurrence.helping(slack.start, optimal) if ADDITIONAL in question else None,
                _slacks=slack,
            )
        )
    return result


def _leaders(asked: list[Question], rights: list[Right]) -> list[int]:
    """For each equation, the one that stands for all its equals: the first without the additional color."""
    first: dict[Right, int] = {}
    for index in sorted(range(len(asked)), key=lambda index: ADDITIONAL in asked[index]):
        first.setdefault(rights[index].unordered, index)
    return [first[right.unordered] for right in rights]


def _is_idle(state: int, pattern: Pattern, side: Side) -> bool:
    """The state is its own child, with as many star colors as before (or with no star)."""
    return any(child.state == state for child in side.children) and (side.fresh == 0 or not pattern.has_star)


def equation(certificate: Source, name: str) -> GameEquation:
    """The equation with a label such as `MM.2.3.10`.

    >>> pegproof.equation("mm2", "MM.2.3.6").finding
    'optimal for n >= 5'
    """
    certificate = _game_certificate(certificate)
    if not isinstance(name, str):
        raise InputError(f"an equation's label must be text, not {type(name).__name__}")
    if certificate.short:
        raise InputError("a short certificate holds a strategy and its cost, and no equations")
    game = certificate.game
    prefix = f"{game.name.upper()}.{game.pegs}."
    match = re.fullmatch(rf"[\[(]?{re.escape(prefix)}(\d{{1,9}})\.(\d{{1,9}})[\])]?", name.strip().upper())
    if match is None:
        raise InputError(f"there is no equation {name!r}: labels here have the form {prefix}STATE.NUMBER")
    found = equations(certificate, int(match[1]))
    if not 1 <= int(match[2]) <= len(found):
        raise InputError(
            f"there is no equation {name!r}: state {match[1]} has {found[0].label} to {found[-1].label}"
        )
    return found[int(match[2]) - 1]


def parts(certificate: GameCertificate, state: int, question: Question) -> list[Part]:
    """The split of a state by a question, with the answers that some secret gives."""
    game, pattern = certificate.game, certificate.pattern(state)
    taken, result = pattern.colors + fresh_colors(question, pattern.colors), []
    for answer, part in split(game, pattern, question).items():
        if part.cells:
            child, cost = (None, 0) if answer == game.answers[-1] else certificate.identify(part)
            if child is not None and not part.has_star:
                cost = int(certificate.formula_in_stars(child, equation_rules(certificate))(0))
            known = None if part.has_star else cost
            result.append(
                Part(answer_text(answer), part, part.indexed_text(taken), child, taken - part.colors, known)
            )
    return result
