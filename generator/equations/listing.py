"""The paper's third subprocedure: the equations of its system, one pattern at a time."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.typing import NDArray

from generator.consistent.worst_case import ConsistentWorstCase
from generator.equations.explorer import Batch, Explorer, set_code
from generator.equations.notation import RightSides, call_text, label
from generator.equations.splitting import NOTHING
from generator.expected_case import Search
from generator.rules.patterns import ADDITIONAL, Pattern, Question, tuple_text
from generator.rules.questions import Questions
from generator.worst_case.fixed import WorstCase
from grammar.errors import BadInput

Table = NDArray[np.integer]

# A guard counts colors, so it and each shift are below this.
SHIFTS = ADDITIONAL + 1


@dataclass(frozen=True)
class Listed:
    """One pattern with its equations. The lists and the rows of the arrays run over its questions."""

    state: int
    pattern: Pattern
    asked: Questions
    guards: list[int]  # the least n
    children: NDArray[np.int32]  # [question, answer]: a pattern's index, or a negative number if it has no star
    rights: list[str]

    @property
    def questions(self) -> list[Question]:
        return list(map(tuple, self.asked.tolist()))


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
    """As in the paper, a star-free child is searched with the additional color allowed, but for consistent play."""
    game = explorer.game

    @cache
    def search(colors: int) -> Search | WorstCase | ConsistentWorstCase:
        if game.consistent:
            return (ConsistentWorstCase if explorer.worst else Search)(game, colors)
        return (WorstCase if explorer.worst else Search)(game, colors, additional=True)

    set_costs = [0]  # moved up by one, so that any other child costs 0
    colors: list[int] = []
    for batch in batches:
        set_costs += [search(s.colors).cost(s.clauses) for s in explorer.sets[len(set_costs) - 1 :]]
        colors += [pattern.colors for pattern in explorer.patterns[len(colors) :]]
        searched = np.array(set_costs)[np.where(batch.children < NOTHING, set_code(0) + 1 - batch.children, 0)]
        costs = (
            np.maximum(batch.costs, searched.max(axis=1)) if explorer.worst else batch.costs + searched.sum(axis=1)
        )
        counts, explicit = list(map(len, batch.questions)), np.array(colors)
        asked = np.concatenate(batch.questions)
        guards = np.where(asked == ADDITIONAL, 0, asked + 1).max(axis=1)
        guards = np.maximum(guards, explicit[list(batch.states)].repeat(counts))
        first = 0
        for state, questions in zip(batch.states, batch.questions, strict=True):
            pattern, rows = explorer.patterns[state], slice(first, first + len(questions))
            first += len(questions)
            sides = RightSides(game, explorer.worst, pattern)
            rights = _rights(sides, batch.children[rows], guards[rows], costs[rows], explicit)
            yield Listed(state, pattern, questions, guards[rows].tolist(), batch.children[rows], rights)


def _rights(sides: RightSides, children: Table, guards: Table, costs: Table, colors: Table) -> list[str]:
    """The right side of each question. Most repeat an earlier one, so each different one is written once."""
    starred = children >= 0
    # A call is state * SHIFTS + shift + 1, and 0 is none. A row holds the cost, its calls, and then zeros.
    calls = np.where(starred, children * SHIFTS + guards[:, None] - colors[children * starred] + 1, 0)
    rows = np.zeros((len(children), 2 + children.shape[1]), np.int32)
    rows[np.arange(len(rows))[:, None], np.where(starred, starred.cumsum(axis=1), -1)] = calls
    rows[:, 0] = costs
    keys = rows.view(f"V{rows[0].nbytes}").ravel().tolist()
    texts = dict.fromkeys(keys, "")
    distinct = np.frombuffer(b"".join(texts), np.int32).reshape(len(texts), -1).tolist()
    for key, row in zip(texts, distinct, strict=True):
        texts[key] = sides.text(list(map(_call, row[1 : row.index(0, 1)])), row[0])
    return list(map(texts.__getitem__, keys))


@cache
def _call(code: int) -> str:
    return call_text(*divmod(code - 1, SHIFTS))


@cache
def _ask(question: bytes) -> str:
    return f"  ask {tuple_text(tuple(question))}\n"


def rec_text(explorer: Explorer, entries: Iterable[Listed]) -> Iterator[str]:
    """The system in the `.rec` language. Its only base values are the zeros where a pattern holds no secret."""
    game = explorer.game
    yield f"game {game.name} pegs {game.pegs} objective {explorer.objective}\n"
    if game.consistent:
        yield "# Consistent play: each question must still be a possible secret.\n"
    numbers: list[str] = []
    guards = [f"  for n >= {guard}" for guard in range(SHIFTS)]
    for entry in entries:
        name, pattern = f"A{entry.state}", entry.pattern
        stem = label(game, entry.state, 0).removesuffix("0")
        lines = [f"\npattern {name} = {pattern.indexed_text()}\n"]
        lines += [f"{name}({pattern.colors + m}) = 0\n" for m in range(pattern.least_stars(game))]
        count, head = len(entry.rights), f"] {name}(n) = "
        numbers += map(str, range(len(numbers) + 1, count + 1))
        # Six pieces a line, each kind put in its places at once.
        pieces = [f"[{stem}", "", head, "", "", ""] * count
        pieces[1::6], pieces[3::6] = numbers[:count], entry.rights
        pieces[4::6] = map(guards.__getitem__, entry.guards)
        pieces[5::6] = map(_ask, np.ascontiguousarray(entry.asked).view(f"V{game.pegs}").ravel().tolist())
        yield "".join(lines + pieces)
