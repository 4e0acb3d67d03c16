"""The list of states as compact data, from which states.js draws one state at a time."""

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from grammar.polynomial import Rational
from pegproof.render.html.markup import Html, join, printable

MOST_VALUES = 120


class Step(NamedTuple):
    """A question or an equation. `what` and `when` index the fragments, and so does the caption of a link."""

    what: int
    when: int
    links: list[tuple[int, int, int | None]]  # caption, state, and the shift of n (None if it has no star)


class Block(NamedTuple):
    """A state under some rules. `title` indexes the fragments, and `formula` the formulas."""

    title: int
    formula: int
    steps: list[Step]


class State(NamedTuple):
    """`name` is plain text, as is `pattern`. `about` indexes the fragments. `others` are further children."""

    name: str
    pattern: str
    about: list[int]
    blocks: list[Block]
    others: list[int]


class Listing:
    """Thousands of states share their fragments of HTML and their formulas, so each is stored once."""

    def __init__(self, noun: str, steps_title: str, variable: str = "n", label_prefix: str = "") -> None:
        """A game's equations have labels of the form `label_prefix`STATE.NUMBER."""
        self.label_prefix = label_prefix
        self.noun, self.steps_title, self.variable = noun, steps_title, variable
        self.states: list[State] = []
        self._fragments: dict[Html, int] = {}
        self._formulas: dict[tuple[object, ...], int] = {}

    def add(self, name: str, pattern: str, about: Iterable[str], blocks: list[Block], others: list[int]) -> None:
        self.states.append(State(name, printable(pattern), list(map(self.fragment, about)), blocks, others))

    def fragment(self, text: str) -> int:
        return self._fragments.setdefault(text if isinstance(text, Html) else join([text]), len(self._fragments))

    def formula(self, cases: Iterable[tuple[str, Html, Html]], start: int, table: Sequence[Rational]) -> int:
        """A case is a relation, a right side and a condition. Values go as text: JavaScript would round them."""
        rows = tuple((relation, self.fragment(right), self.fragment(when)) for relation, right, when in cases)
        key = rows, start, " ".join(map(str, table[:MOST_VALUES])), len(table)
        return self._formulas.setdefault(key, len(self._formulas))

    def example_clause(self) -> str:
        """One that the search finds, for a game's hint. It has a star, and a color if any has both."""
        clauses = (clause for state in self.states for clause in state.pattern.split("|") if "*" in clause)
        return next((clause for clause in clauses if "0" in clause), self.states[0].pattern)

    def data(self) -> dict[str, Any]:
        return {
            "noun": self.noun,
            "stepsTitle": self.steps_title,
            "variable": self.variable,
            "labelPrefix": self.label_prefix,
            "fragments": list(self._fragments),
            "formulas": list(self._formulas),
            "states": self.states,
        }
