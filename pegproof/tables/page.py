"""The report's section on a strategy: a game to walk through, and the table."""

import re
from typing import Any

from generator.equations.notation import answer_text
from grammar.number_set import NumberSet
from pegproof.render.html.markup import Html, join, tag
from pegproof.render.html.page import Section, asset
from pegproof.render.html.typeset import inline, sentence
from pegproof.tables import wording
from pegproof.tables.model import Branch, Link, Move, State, StrategyTable

# JavaScript counts the secrets exactly: with four pegs there are at most 10^12.
MOST_COLORS = 1000
FIRST_COLORS = 10
FEW_MOVES = 16


def section(whole: StrategyTable, shown: StrategyTable) -> Section:
    """The walk follows the `whole` table, and the page prints the one that is `shown`."""
    legend = [sentence(words, wording.NAMES) for words in wording.legend(shown)]
    more = (
        []
        if shown.whole
        else [" The walk has them, and so has ", tag("code", "pegproof show --strategy --all"), "."]
    )
    parts = [tag("p", join(legend, " ")), _table(shown)]
    if len(shown.moves) > FEW_MOVES:
        parts = [tag("details", tag("summary", "The table, and how to read it"), *parts)]
    size = tag("p", inline(wording.size_sentence(shown)), *more)
    parts = [Html(asset("walk.html")), tag("h3", "The strategy as a table"), size, *parts]
    return Section("strategy", "The strategy", parts, _Walk(whole).data())


def _table(table: StrategyTable) -> Html:
    heads = ["state", *["for"] * (table.colors is None), "ask", "answers"]
    head = tag("thead", tag("tr", *(tag("th", text, scope="col") for text in heads)))
    groups = (_state(state, len(heads)) for state in table.states.values())
    whole = tag("table", head, *groups, class_="moves", aria_label="The strategy")
    return tag("div", whole, class_="scroll", tabindex=0, role="group", aria_label="The strategy")


def _state(state: State, columns: int) -> Html:
    rows = []
    if state.clauses:
        clauses = " | ".join(wording.code_text(clause, "*") for clause in state.clauses)
        rows.append([tag("td", tag("code", clauses), colspan=columns - 1, class_="clauses")])
    for move in state.moves:
        condition = [tag("td", _condition(move))] * (columns > 3)
        rows.append(
            [*condition, tag("td", tag("code", wording.code_text(move.question))), tag("td", _answers(move))]
        )
    rows[0].insert(0, tag("th", _name(state.name), rowspan=len(rows), scope="rowgroup"))
    return tag("tbody", *(tag("tr", *cells) for cells in rows), id=f"moves-{state.name}")


def _condition(move: Move) -> Html:
    """A line does not break at a relation."""
    return Html(re.sub(r" ([=≥≠]|mod) ", r"&nbsp;\1&nbsp;", inline(wording.condition_text(move), "nd")))


def _name(state: str, argument: str = "") -> Html:
    return tag("span", tag("i", state[0]), tag("sub", state[1:]), inline(argument), class_="math")


def _answers(move: Move) -> Html:
    if move.link is not None:
        return join(["as in ", _link(move.link)])
    return tag("ul", *map(_branch, move.branches), class_="links")


def _branch(branch: Branch) -> Html:
    secrets = tag("code", ", ".join(map(wording.code_text, branch.secrets)))
    target = secrets if branch.link is None else _link(branch.link)
    return tag("li", tag("span", answer_text(branch.answer), class_="answer"), " ", target)


def _link(link: Link) -> Html:
    target = tag(
        "a", _name(link.state, wording.target_text(link).removeprefix(link.state)), href=f"#moves-{link.state}"
    )
    relabelling = wording.relabelling_text(link)
    return join([target, " ", tag("code", relabelling)]) if relabelling else target


class _Walk:
    """The table as data for walk.js. Each list of numbers and each set is stored once, and known by its index."""

    def __init__(self, table: StrategyTable) -> None:
        self.table = table
        self.index = {name: index for index, name in enumerate(table.states)}
        self.lists: dict[tuple[int | None, ...], int] = {}
        self.sets: dict[NumberSet, int] = {}

    def data(self) -> dict[str, Any]:
        table, game = self.table, self.table.game
        states = [[state.name, list(map(self._move, state.moves))] for state in table.states.values()]
        least = 1 if game.repeats else game.pegs
        return {
            "pegs": game.pegs,
            "repeats": game.repeats,
            "colors": [least, FIRST_COLORS, MOST_COLORS] if table.colors is None else [table.colors] * 3,
            "unlisted": table.unlisted,
            "states": states,
            "lists": list(self.lists),
            "sets": [numbers.to_json() for numbers in self.sets],
        }

    def _move(self, move: Move) -> list[Any]:
        """[n, dead, question, link, branches]. A branch is [black, white, link], or [black, white, 0, secrets]."""
        n, dead = (None if s is None else self.sets.setdefault(s, len(self.sets)) for s in (move.n, move.dead))
        branches = [
            [*b.answer, self._link(b.link)] if b.link else [*b.answer, 0, list(map(self._list, b.secrets))]
            for b in move.branches
        ]
        return [n, dead, self._list(move.question), move.link and self._link(move.link), branches]

    def _link(self, link: Link) -> list[int]:
        """[state], or [state, pegs, colors]."""
        lists = [numbers for numbers in (link.pegs, link.colors) if numbers is not None]
        return [self.index[link.state], *map(self._list, lists)]

    def _list(self, numbers: tuple[int | None, ...]) -> int:
        return self.lists.setdefault(numbers, len(self.lists))
