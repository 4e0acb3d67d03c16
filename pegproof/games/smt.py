"""States the proof of a game's certificate as SMT-LIB obligations, under every set of rules."""

from dataclasses import dataclass
from functools import cache

from checker.game.interface import GAPS
from generator.equations.notation import label
from generator.rules.patterns import Question, tuple_text
from generator.rules.questions import distinct_questions
from grammar.number_set import NumberSet
from pegproof.games import wording
from pegproof.games.certificate import GameCertificate
from pegproof.render.smt import terms
from pegproof.render.smt.script import Function, Place, Script, Shape
from pegproof.render.written import Written

NOT_COVERED = [
    "that the equations are the game's: that state 0 is the whole game, that no legal question is missing, which "
    "rules allow each question, and that its children, their dead colors and the costs of the star-free ones are "
    "as written. They are derived by the code that `pegproof check` uses",
    "the induction that leads from the two bounds to the optimum, and that the formulas' values are whole",
    "that the theorem starts at the least number of colors",
    "that a game reaches every listed state, and that the strategy asks the additional color only where it helps",
    "the certificate's horizon, the checker's limits, and formulas and strategies that no state uses",
    "that the ranges of n in the labels leave no n out, and that this file is true to the certificate",
]


@dataclass(frozen=True)
class Side:
    """A right side in one layer, for n >= guard. `constant` is the combined cost of children that end at once."""

    guard: int
    calls: tuple[tuple[Function, int], ...]
    constant: int

    def shapes(self) -> list[Shape]:
        return [Shape(self.guard), *(function.shape(shift) for function, shift in self.calls)]


class _Game:
    """A layer is a number of dead colors at hand, or `live` for the live rules."""

    def __init__(self, certificate: GameCertificate) -> None:
        self.certificate, self.script = certificate, Script()
        self.layers, self.layer_of = range(certificate.reader.layers), certificate.reader.layer_of
        self.live, self.consistent = self.layers[-1], certificate.game.consistent
        self.functions = cache(self._functions)

    def rules(self, layer: int) -> tuple[str, int]:
        return (self.certificate.rules[-1], 0) if layer == self.live else ("standard", layer)

    def layers_text(self, layers: list[int]) -> str:
        if self.consistent:
            return "consistent play"
        if len(layers) == len(self.layers):
            return "all rules"
        names = {self.live - 1: f"additional or {self.live - 1} dead", self.live: "live"}
        return f"rules: {' / '.join(names.get(layer, f'{layer} dead') for layer in layers)}"

    def _functions(self, state: int) -> list[Function]:
        """[layer]. Layers with equal formulas share a function, so that their equal claims are stated once."""
        formulas = [self.certificate.formula(state, *self.rules(layer)) for layer in self.layers]
        defined = {}
        for formula in dict.fromkeys(formulas):
            layers = [layer for layer in self.layers if formulas[layer] == formula]
            suffix = "" if layers[0] == 0 else "_live" if layers[0] == self.live else f"_{layers[0]}"
            about = f"state {state}, {self.layers_text(layers)}"
            defined[formula] = self.script.define(f"A{state}{suffix}", formula, about)
        return [defined[formula] for formula in formulas]

    def theorem(self) -> None:
        gaps = "" if self.consistent else ", and the rules differ just where the certificate says"
        self.script.remark(f"The theorem is state 0{gaps}.")
        for rules in self.certificate.rules:
            self._theorem(rules)
        for low, high in () if self.consistent else GAPS:
            self._gap(low, high)

    def _theorem(self, rules: str) -> None:
        formula, root = self.certificate.theorem[rules], self.functions(0)[self.layer_of[rules]]
        stated = self.script.define(f"theorem_{rules}", formula, f"the theorem under the {rules} rules")
        self.script.require(
            f"theorem, {rules} rules",
            lambda place: f"(= {stated.at(place)} {root.at(place)})",
            formula.start,
            [stated.shape(), root.shape()],
        )

    def _gap(self, low: str, high: str) -> None:
        numbers = self.certificate.gaps[f"{low}_below_{high}"]
        lower, higher = (self.functions(0)[self.layer_of[rules]] for rules in (low, high))
        self.script.require(
            f"gap, {low} against {high} rules",
            lambda place: f"({'<' if place.n in numbers else '='} {lower.at(place)} {higher.at(place)})",
            self.certificate.least_colors,
            [lower.shape(), higher.shape(), _set_shape(numbers)],
        )


class _State:
    def __init__(self, game: _Game, state: int) -> None:
        self.game, self.state, self.script, self.certificate = game, state, game.script, game.certificate
        self.pattern, self.own = self.certificate.pattern(state), game.functions(state)
        self.explicit = self.pattern.colors
        self.first = self.explicit + self.pattern.least_stars(self.certificate.game)  # the least n with a secret
        secrets = self.pattern.secrets(self.certificate.game)
        self.cost = (
            "1.0" if self.certificate.worst else terms.polynomial_term(secrets, terms.argument(self.explicit))
        )
        # [layer]: the legal questions, with their right sides.
        self.sides: list[dict[Question, Side]] = [{} for _ in game.layers]
        self.plain: list[Question] = []  # those that need no dead color
        self._derive()

    def _derive(self) -> None:
        reader = self.certificate.reader
        for question, side in reader.sides(self.state).items():
            guard = max(self.first, self.explicit + side.fresh)
            children = sorted((child.state, child.shift) for child in side.children)
            for layer in side.layers:
                calls = tuple(
                    (self.game.functions(child)[reader.child_layer(layer, shift)], shift)
                    for child, shift in children
                )
                self.sides[layer][question] = Side(guard, calls, side.constant)
            if side.dead == 0:
                self.plain.append(question)

    def right(self, side: Side, place: Place) -> str:
        parts = [function.at(place, shift) for function, shift in side.calls]
        parts += [terms.number(side.constant)] if side.constant or not parts else []
        return terms.total([self.cost, terms.largest(parts)] if self.certificate.worst else [self.cost, *parts])

    def label(self, kind: str, layers: list[int]) -> str:
        return f"{kind}, state {self.state}, {self.game.layers_text(layers)}"

    def state_all(self) -> None:
        self.script.remark(f"State {self.state}: {self.pattern.indexed_text()}")
        for own in dict.fromkeys(self.own):
            self._signs(own, [layer for layer in self.game.layers if self.own[layer] == own])
        if not self.certificate.short:
            self._lower_bounds()
        plans: dict[tuple[object, ...], list[int]] = {}
        for layer in self.game.layers:
            table, cycle = self.certificate.strategy(self.state, *self.game.rules(layer))
            asked = tuple((question, self.sides[layer].get(question)) for question in (*table, *cycle))
            plans.setdefault((self.own[layer], len(table), asked), []).append(layer)
        self.script.remark("The strategy's question is legal, and costs no more than the formula.")
        for layers in plans.values():
            self._upper_bound(layers)
        if not self.game.consistent:
            self._helps()

    def _signs(self, own: Function, layers: list[int]) -> None:
        zero, sign = self.label("zero", layers), self.label("not negative", layers)
        self.script.require(
            zero, lambda place: f"(= {own.at(place)} 0.0)", self.explicit, [Shape(self.first)], self.first
        )
        self.script.require(sign, lambda place: f"(>= {own.at(place)} 0.0)", self.first, [own.shape()])

    def _lower_bounds(self) -> None:
        game = self.certificate.game
        listed = distinct_questions(game, self.pattern).tolist()
        labels = {tuple(question): label(game, self.state, i) for i, question in enumerate(listed, 1)}
        groups: dict[tuple[Function, Side], tuple[set[int], set[Question]]] = {}
        for layer, sides in enumerate(self.sides):
            for question, side in sides.items():
                layers, questions = groups.setdefault((self.own[layer], side), (set(), set()))
                layers.add(layer)
                questions.add(question)
        for (own, side), (layers, questions) in groups.items():
            named = [f"{tuple_text(q)} [{labels[q]}]" if q in labels else tuple_text(q) for q in sorted(questions)]
            self.script.remark(f"The right side of {', '.join(named)}, each under the rules that allow it.")
            self._lower_bound(f"{self.label('lower bound', sorted(layers))}, ask {named[0]}", own, side)

    def _lower_bound(self, name: str, own: Function, side: Side) -> None:
        self.script.require(
            name,
            lambda place: f"(<= {own.at(place)} {self.right(side, place)})",
            side.guard,
            [own.shape(), *side.shapes()],
        )

    def _upper_bound(self, layers: list[int]) -> None:
        own, sides = self.own[layers[0]], self.sides[layers[0]]
        strategy = self.certificate.strategy(self.state, *self.game.rules(layers[0]))

        def claim(place: Place) -> str:
            question = strategy.at(place.n - self.explicit)
            place.note = f"ask {tuple_text(question)}"
            if question not in sides or place.n < sides[question].guard:
                place.note += ", which needs a color that is not at hand"
                return "false"
            return f"(>= {own.at(place)} {self.right(sides[question], place)})"

        shapes = [own.shape(), Shape(self.explicit + len(strategy.table), len(strategy.cycle))]
        shapes += [shape for question in strategy.cycle if question in sides for shape in sides[question].shapes()]
        self.script.require(self.label("upper bound", layers), claim, self.first, shapes)

    def _helps(self) -> None:
        layer = self.game.layer_of["additional"]
        own, sides = self.own[layer], list(dict.fromkeys(self.sides[layer][question] for question in self.plain))
        numbers = self.certificate.helps.get(self.state, NumberSet((), self.first, 1, ()))

        def claim(place: Place) -> str | None:
            helps = place.n in numbers
            if place.n < self.first:
                place.note = "the state holds no secret, so nothing can help"
                return "false" if helps else None
            rights = [self.right(side, place) for side in sides if side.guard <= place.n]
            if helps:
                return terms.every(f"(> {right} {own.at(place)})" for right in rights)
            return terms.some(f"(<= {right} {own.at(place)})" for right in rights)

        self.script.remark(
            f"The additional color helps for {numbers.text()}: there every question without it costs more than "
            "the formula, and elsewhere one of them does not."
        )
        shapes = [own.shape(), _set_shape(numbers), *(shape for side in sides for shape in side.shapes())]
        self.script.require(f"additional color, state {self.state}", claim, 0, shapes)


def _set_shape(numbers: NumberSet) -> Shape:
    return Shape(None, numbers.period, (numbers.threshold, *numbers.below, *(n + 1 for n in numbers.below)))


def script(certificate: GameCertificate, states: range) -> Written:
    game = _Game(certificate)
    if 0 in states:
        game.theorem()
    for state in states:
        _State(game, state).state_all()
    whole = len(states) == certificate.states
    which = "every state" if whole else f"state {states[0]}"
    covered = _covered(certificate, which)
    theorem = "that the theorem is the formula of state 0"
    theorem += "" if game.consistent else ", and the n where the three sets of rules differ"
    others = [] if whole else ["the other states: their formulas are taken as they stand in the certificate"]
    covered, others = ([*covered, theorem], others) if 0 in states else (covered, [*others, f"{theorem} (state 0)"])
    if certificate.short:
        others.append("the lower bound, which only the long certificate holds")
    return game.script.finish(wording.heading(certificate), covered, [*others, *NOT_COVERED], [_note(game)])


def _covered(certificate: GameCertificate, which: str) -> list[str]:
    rules = "in consistent play" if certificate.game.consistent else "under each set of rules"
    lower = "the lower bound (the formula is at most the right side of each legal question), "
    upper = "the upper bound (it is at least that of the strategy's question)"
    if certificate.short:
        lower, upper = "", "the upper bound (the formula is at least the right side of the strategy's question)"
    bounds = (
        f"for {which}, {rules} and for every n: {lower}{upper}, and that "
        "the formula is not negative, and is 0 where there is no secret"
    )
    helps = f"for {which}, the n where a question with the additional color beats all others"
    return [bounds] if certificate.game.consistent else [bounds, helps]


def _note(game: _Game) -> str:
    worst = game.certificate.worst
    combined = "1 + the largest cost of a child" if worst else "the state's secrets + its children's costs"
    sides = (
        f"In a state, n counts the explicit colors and those that a star stands for. A right side is {combined}. "
    )
    if game.consistent:
        return f"{sides}A question is legal if it could still be the secret."
    return (
        f"{sides}"
        "The standard rules have a formula for each number of dead colors at hand: the real game starts with none, "
        f"and with {game.live - 1} or more they are the additional rules. "
        "The live rules allow only the current pattern's colors. "
        "Rules or questions that give the same claim share its obligations."
    )
