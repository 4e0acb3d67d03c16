"""The search in tasks, against the search in one piece, with results that come back in any order."""

import random

import numpy as np
import pytest

import pegproof
from generator.rules.game import Game
from generator.worst_case import pools, tasks
from generator.worst_case.bounds import MAX_REFUTED, Bounds
from generator.worst_case.coordinator import (
    BUNDLE_EFFORT,
    LARGEST_BUNDLE,
    SMALLEST_BUNDLE,
    Coordinator,
    WorkersFailed,
)
from generator.worst_case.exact import cited
from generator.worst_case.knowledge import Citation, Effort, Knowledge, Loss, Win, citations_in
from generator.worst_case.positions import Position
from generator.worst_case.solver import Solver
from pegproof.bounds.writer import certificate_body
from pegproof.files import publish

pytestmark = pytest.mark.slow


class Shuffled:
    """A pool that finishes one bundle at a time, at random."""

    def __init__(self, game, size, seed):
        self.game, self.size, self.chance = game, size, random.Random(seed)
        self.bundles, self.ran, self.searched = [], [], []

    def workers(self):
        return self.size

    def pending(self):
        return len(self.bundles)

    def submit(self, bundle):
        self.bundles.append(bundle)

    def collect(self):
        bundle = self.bundles.pop(self.chance.randrange(len(self.bundles)))
        self.ran += bundle
        results = tasks.run_all(self.game, bundle)
        self.searched += [(result.name, result.left) for result in results]
        return results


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
def test_the_refutation_is_the_same_in_any_order_and_no_position_is_searched_twice(game, colors, left, workers):
    board, pool = tasks.board_of(game), Shuffled(game, workers, workers)
    alone, spread, whole = Solver(board, Effort()), Solver(board, Effort(), pool), board.whole_game(colors, True)
    assert alone.exhaust(whole, left) is None and spread.exhaust(whole, left) is None
    root = board.position(board.spelled_out(whole))
    assert proof_of_loss(spread, root) == proof_of_loss(alone, root)
    assert len(set(pool.searched)) == len(pool.searched) > 3


@pytest.mark.parametrize("workers", [1, 20])
@pytest.mark.parametrize(("game", "colors", "left"), [(Game("mm", 3), 9, 6), (Game("ab", 3), 10, 6)], ids=str)
def test_a_plan_whose_guess_is_wrong_is_made_again(game, colors, left, workers, monkeypatch):
    monkeypatch.setattr(tasks.Narrow, "wins", lambda *arguments: False)
    board, pool = tasks.board_of(game), Shuffled(game, workers, 0)
    solver = Solver(board, Effort(), pool)
    assert solver.exhaust(board.whole_game(colors), left) is not None
    assert any(task.won for task in pool.ran)
    assert solver.exhaust(board.whole_game(colors + 1), left) is None


@pytest.mark.parametrize(("colors", "won"), [(9, True), (10, False)])
def test_a_position_that_is_expected_to_be_won_changes_no_outcome(colors, won, monkeypatch):
    monkeypatch.setattr(tasks.Narrow, "wins", lambda *arguments: False)
    game = Game("mm", 3)
    board, pool = tasks.board_of(game), Shuffled(game, 1, 0)
    solver, whole = Solver(board, Effort(), pool), board.spelled_out(board.whole_game(colors))
    (first,) = tasks.run_all(game, [tasks.Task(board.position(whole), 6)])
    for _, part in board.parts(whole, first.plan.loss.citations[0].question, board.even):
        solver.expect_win(part, 5)  # truly or not
    assert (solver.exhaust(whole, 6) is not None) == won
    assert any(left == 5 for _, left in pool.searched)


def test_a_plan_avoids_a_smaller_game_that_is_won():
    game = Game("mm", 4)
    board = tasks.board_of(game)
    whole, smaller = (board.position(board.spelled_out(board.whole_game(n, True))) for n in (18, 14))
    plain, avoiding = tasks.run_all(
        game, [tasks.Task(whole, 9), tasks.Task(whole, 9, avoided=frozenset([smaller.name]))]
    )
    assert smaller.name in plain.plan.assumed and smaller.name not in avoiding.plan.assumed


@pytest.mark.parametrize(("game", "left"), [(Game("mm", 4), 6), (Game("ab", 4), 6), (Game("mm", 3), 8)], ids=str)
def test_a_refutation_of_twenty_colors_is_found_written_and_accepted(game, left, tmp_path):
    with pools.threads(game, 2) as pool:
        bounds = Bounds(game, Effort(), pool)
        bounds.begin()
        bounds._decide(MAX_REFUTED, left)
    publish(certificate_body(bounds), tmp_path / "twenty.json", check=False)
    certificate = pegproof.load(tmp_path / "twenty.json")
    assert certificate.document["version"] == 3 and certificate.lower(19) < certificate.lower(20) == left + 1
    assert pegproof.check(tmp_path / "twenty.json").verdict == "valid"


class Scripted(Shuffled):
    """Its game is a graph of positions, in which `children` gives the numbers of those that a plan cites."""

    def __init__(self, size, children, won=()):
        super().__init__(None, size, 0)
        self.children, self.won, self.sizes = children, won, []

    def collect(self):
        bundle = self.bundles.pop(0)
        results = [self.result(task, number) for task in bundle for number in numbers_in(task)]
        self.sizes.append(len(results))
        return results

    def result(self, task, number):
        self.searched.append(number)
        name = numbered(number).name
        if task.left <= tasks.WHOLE:
            fact = Win(task.left, 0) if number in self.won else Loss(task.left, b"")
            return tasks.Result(name, task.left, ((name, fact),), None, 0, 0)
        assumed = {
            numbered(child).name: np.array(Citation(child, 0, 0, 0), np.int64).tobytes()
            for child in self.children(number, task.won)
        }
        return tasks.Result(name, task.left, (), tasks.Plan(numbered(number), Loss(task.left, b""), assumed), 0, 0)


def numbered(number):
    return Position(b"", number, 0, 0)


def numbers_in(task):
    return [citation.question for citation in citations_in(task.cited)] or [task.source.colors]


def is_won(pool, left):
    return Coordinator(Knowledge(), Effort(), pool).wins(numbered(0), left)


@pytest.mark.parametrize(("workers", "size"), [(1, LARGEST_BUNDLE), (20, 30), (300, SMALLEST_BUNDLE)])
def test_bundles_are_as_large_as_leaves_one_for_each_worker(workers, size):
    pool = Scripted(workers, lambda *_: range(1, 601))
    assert not is_won(pool, 5)
    assert max(pool.sizes) == size and sorted(pool.searched) == list(range(601))


@pytest.mark.parametrize("workers", [1, 50])
def test_a_subtree_that_many_plans_cite_is_searched_once(workers):
    pool = Scripted(workers, lambda number, _: range(100 + number, 300 + number) if number else range(1, 41))
    assert not is_won(pool, 6)
    assert sorted(pool.searched) == [*range(41), *range(101, 340)]


def test_the_most_doubtful_subtrees_go_to_different_workers():
    pool = Scripted(10, lambda *_: range(1, 1 + 10 * LARGEST_BUNDLE))
    assert not is_won(pool, 5)
    assert pool.searched[1::LARGEST_BUNDLE] == list(range(1, 11))


def test_slow_plans_go_first_and_alone_and_quick_ones_together(monkeypatch):
    pool = Scripted(10, lambda number, _: [] if number else range(1, 7))
    efforts = (1, 1, BUNDLE_EFFORT, 1, 9 * BUNDLE_EFFORT, 1)

    def result(task, number):
        plain = Scripted.result(pool, task, number)
        return plain._replace(plan=plain.plan._replace(efforts=efforts))

    monkeypatch.setattr(pool, "result", result)
    assert not is_won(pool, 6)
    assert (pool.searched, pool.sizes) == ([0, 5, 3, 1, 2, 4, 6], [1, 1, 1, 4])


def test_the_subtrees_of_a_wrong_plan_are_given_up():
    pool = Scripted(1, lambda _, won: [2000] if won == {numbered(3).name} else range(1, 2000), won={3})
    assert not is_won(pool, 5)
    assert 2000 in pool.searched and len(pool.searched) < 4 * LARGEST_BUNDLE


def test_plans_are_made_only_a_little_ahead_of_the_subtrees():
    pool = Scripted(1, lambda number, _: range(1000 * number, 1000 * number + 100) if number else range(1, 101))
    assert not is_won(pool, 6)
    assert sum(number < 1000 for number in pool.searched[:200]) < 20


def test_a_worker_that_answers_for_another_position_ends_the_search(monkeypatch):
    pool = Scripted(1, lambda *_: [1])
    monkeypatch.setattr(pool, "result", lambda task, _: Scripted.result(pool, task, 7))
    with pytest.raises(WorkersFailed, match="another position than it was given"):
        is_won(pool, 5)
