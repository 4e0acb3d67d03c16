"""The search in tasks, against the search in one piece, with results that come back in any order."""

import random

import pytest

from generator.rules.game import Game
from generator.worst_case import tasks
from generator.worst_case.coordinator import Coordinator
from generator.worst_case.exact import cited
from generator.worst_case.knowledge import Effort, Knowledge, Loss
from generator.worst_case.positions import Position
from generator.worst_case.solver import Solver

pytestmark = pytest.mark.slow


class Shuffled:
    """A pool that finishes one bundle at a time, at random."""

    def __init__(self, game, size, seed):
        self.game, self.size, self.chance, self.bundles, self.ran = game, size, random.Random(seed), [], []

    def workers(self):
        return self.size

    def pending(self):
        return len(self.bundles)

    def submit(self, bundle):
        self.bundles.append(bundle)

    def collect(self):
        bundle = self.bundles.pop(self.chance.randrange(len(self.bundles)))
        self.ran += bundle
        return tasks.run_all(self.game, bundle)


def proof_of_loss(solver, position):
    """The losses that a position's own rests on."""
    loss = solver.known.losses[position]
    found = {position: loss}
    for citation in loss.citations:
        if not citation.leaf:
            found |= proof_of_loss(solver, solver.board.position(cited(solver.board, position, citation)))
    return found


@pytest.mark.parametrize("workers", [1, 100])
@pytest.mark.parametrize(("game", "colors", "left"), [(Game("mm", 3), 13, 7), (Game("ab", 4), 10, 6)], ids=str)
def test_the_refutation_is_the_same_in_any_order_and_no_task_runs_twice(game, colors, left, workers):
    board, pool = tasks.board_of(game), Shuffled(game, workers, workers)
    alone, spread, whole = Solver(board, Effort()), Solver(board, Effort(), pool), board.whole_game(colors, True)
    assert alone.exhaust(whole, left) is None and spread.exhaust(whole, left) is None
    root = board.position(board.spelled_out(whole))
    assert proof_of_loss(spread, root) == proof_of_loss(alone, root)
    assert len(set(pool.ran)) == len(pool.ran) > 3


@pytest.mark.parametrize("workers", [1, 20])
@pytest.mark.parametrize(("game", "colors", "left"), [(Game("mm", 3), 9, 6), (Game("ab", 3), 10, 6)], ids=str)
def test_a_plan_whose_guess_is_wrong_is_made_again(game, colors, left, workers, monkeypatch):
    monkeypatch.setattr(tasks.Narrow, "wins", lambda *arguments: False)
    board, pool = tasks.board_of(game), Shuffled(game, workers, 0)
    solver = Solver(board, Effort(), pool)
    assert solver.exhaust(board.whole_game(colors), left) is not None
    assert any(task.won for task in pool.ran)
    assert solver.exhaust(board.whole_game(colors + 1), left) is None


@pytest.mark.parametrize(("workers", "size"), [(1, 64), (5, 20), (100, 8)])
def test_bundles_are_as_large_as_leaves_one_for_each_free_place(workers, size):
    root, children = Position(b"", 0, 0, 0), [Position(bytes([number]), 0, 0, 0) for number in range(200)]

    class Scripted(Shuffled):
        def collect(self):
            bundle = self.bundles.pop(0)
            self.ran.append(len(bundle))
            if bundle[0].position == root:
                return [tasks.Result(bundle[0], (), tasks.Plan(Loss(5, b""), tuple(children)), 0, 0)]
            return [tasks.Result(task, ((task.position, Loss(4, b"")),), None, 0, 0) for task in bundle]

    pool = Scripted(None, workers, 0)
    assert not Coordinator(Knowledge(), Effort(), pool).wins(root, 5)
    assert max(pool.ran) == size and sum(pool.ran) == 1 + len(children)
