"""The paper's third subprocedure: the equations of its system, one pattern at a time."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cache

import numpy as np

from generator.explorer import Batch, Explorer, set_code
from generator.notation import RightSides, call_text, label
from generator.patterns import ADDITIONAL, Pattern, Question, tuple_text
from generator.search import Search
from generator.splitting import NOTHING
from grammar.errors import BadInput


@dataclass(frozen=True)
class Listed:
    """One pattern with its equations. The lists run over its questions."""

    state: int
    pattern: Pattern
    questions: list[Question]
    guards: list[int]  # the least n
    children: list[list[int]]  # for each answer: a pattern's index, or a negative number if it has no star
    rights: list[str]


def subsystem(explorer: Explorer, state: int) -> list[int]:
    """A state and all that it depends on. It explores only until their indices are known."""
    children: list[np.ndarray] = []
    needed, waiting = {state}, [state]
    for batch in explorer.explore():
        for rows in np.split(batch.children, np.cumsum(list(map(len, batch.questions)))[:-1]):
            children.append(np.unique(rows[rows >= 0]))
        ready, waiting = waiting, []
        while ready:
            if (current := ready.pop()) >= len(children):
                waiting.append(current)
            else:
                ready += (new := set(children[current].tolist()) - needed)
                needed |= new
        if not waiting:
            return [state, *sorted(needed - {state})]
    raise BadInput(f"there is no state {state}: the states are 0 to {len(explorer.patterns) - 1}")


def listed(explorer: Explorer, batches: Iterable[Batch]) -> Iterator[Listed]:
    """As in the paper, a star-free child is searched with the additional color allowed."""
    game = explorer.game
    search = cache(lambda colors: Search(game, colors, explorer.objective, additional=True))
    set_costs = [0]  # moved up by one, so that any other child costs 0
    colors: list[int] = []
    for batch in batches:
        set_costs += [search(s.colors).cost(s.clauses) for s in explorer.sets[len(set_costs) - 1 :]]
        colors += [pattern.colors for pattern in explorer.patterns[len(colors) :]]
        searched = np.array(set_costs)[np.where(batch.children < NOTHING, set_code(0) + 1 - batch.children, 0)]
        costs = (
            np.maximum(batch.costs, searched.max(axis=1)) if explorer.worst else batch.costs + searched.sum(axis=1)
        )
        first = 0
        for state, asked in zip(batch.states, batch.questions, strict=True):
            pattern, rows = explorer.patterns[state], slice(first, first + len(asked))
            first += len(asked)
            guards = np.where(asked == ADDITIONAL, 0, asked + 1).max(axis=1).clip(colors[state]).tolist()
            children, sides = batch.children[rows].tolist(), RightSides(game, explorer.worst, pattern)
            rights = [
                sides.text([_call(child, guard - colors[child]) for child in row if child >= 0], cost)
                for guard, row, cost in zip(guards, children, costs[rows].tolist(), strict=True)
            ]
            yield Listed(state, pattern, list(map(tuple, asked.tolist())), guards, children, rights)


_call = cache(call_text)


def rec_text(explorer: Explorer, entries: Iterable[Listed]) -> Iterator[str]:
    """The system in the `.rec` language. Its only base values are the zeros where a pattern holds no secret."""
    game = explorer.game
    yield f"game {game.name} pegs {game.pegs} objective {explorer.objective}\n"
    for entry in entries:
        name, pattern = f"A{entry.state}", entry.pattern
        stem = label(game, entry.state, 0).removesuffix("0")
        lines = [f"\npattern {name} = {pattern.indexed_text()}\n"]
        lines += [f"{name}({pattern.colors + m}) = 0\n" for m in range(pattern.least_stars(game))]
        lines += [
            f"[{stem}{number}] {name}(n) = {right}  for n >= {guard}  ask {tuple_text(question)}\n"
            for number, (right, guard, question) in enumerate(
                zip(entry.rights, entry.guards, entry.questions, strict=True), 1
            )
        ]
        yield "".join(lines)
