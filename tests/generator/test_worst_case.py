"""The compiled steps of the on-demand search, each against a plain twin on seeded random sets."""

import random
from collections import Counter
from itertools import permutations, product

import numpy as np
import pytest

from generator.rules.game import Game
from generator.worst_case.capacity import _reach, capacity
from generator.worst_case.codes import without
from generator.worst_case.cover import CLOSED, cite_leaves, close, orbits_of
from generator.worst_case.knowledge import Effort
from generator.worst_case.positions import Board, Part
from generator.worst_case.solver import Solver
from generator.worst_case.survey import ALL, FIRST, survey
from generator.worst_case.symmetry import symmetries, twins

pytestmark = pytest.mark.slow

GAMES = [Game(name, pegs) for name in ("mm", "ab") for pegs in (1, 2, 3, 4)]
each_game = pytest.mark.parametrize("game", GAMES, ids=str)
COLORS = 5


def tuples(game, colors, blank):
    """Over 1..colors, and with `blank` over the 0 too, which may repeat."""
    every = product(range(not blank, colors + 1), repeat=game.pegs)
    return [t for t in every if game.repeats or all(t.count(c) == 1 for c in t if c)]


def reply(game, clause, question):
    return game.answer(clause, [color or -1 for color in question])


def part_of(board, clauses, stars=0):
    return Part(np.array(sorted(map(board.code, clauses)), np.int64), COLORS, stars, COLORS + stars)


def decoded(board, codes):
    return [tuple(board.decode(code)) for code in codes.tolist()]


def random_clauses(game, chance, blank=False):
    pool = tuples(game, COLORS, blank)
    return chance.sample(pool, chance.randint(2, min(len(pool), 100)))


def symmetric_secrets(game, chance):
    question, secret = chance.choice(tuples(game, 3, True)), chance.choice(tuples(game, COLORS, False))
    return [s for s in tuples(game, COLORS, False) if reply(game, s, question) == reply(game, secret, question)]


@each_game
def test_the_survey_gives_just_the_questions_that_fit(game):
    board, chance, before = Board(game, COLORS), random.Random(str(game)), np.zeros(COLORS + 1, np.int64)
    worth = np.arange(1.0, game.pegs + 2)
    for dead in sorted({0, game.most_dead // 2, game.most_dead}):
        clauses, scores = random_clauses(game, chance, blank=True), {}
        for question in tuples(game, COLORS, True):
            parts = Counter()
            for clause in clauses:
                parts[reply(game, clause, question)] += worth[clause.count(0)]
            if len(parts) > 1 and min(question.count(0), 1 if game.repeats else 9) <= dead:
                scores[question] = max(parts.values()), sum(weight**3 for weight in parts.values())
        heaviest = sorted(weight for weight, _ in scores.values())
        for cap in (heaviest[0] - 1, heaviest[0], heaviest[len(heaviest) // 3], heaviest[-1]):
            fitting = {question: score for question, (weight, score) in scores.items() if weight <= cap}
            asked = board.questions, part_of(board, clauses).clauses, worth, 1, dead, before, cap
            found, got = survey(*asked, ALL)
            assert dict(zip(decoded(board, found), got, strict=True)) == fitting
            assert survey(*asked, 3)[1].tolist() == sorted(set(fitting.values()))[:3]
            assert len(survey(*asked, FIRST)[0]) == bool(fitting)


@each_game
def test_the_parts_of_a_pattern_hold_the_secrets_of_each_answer(game):
    board, chance = Board(game, COLORS + 3), random.Random(str(game))
    for stars in (1, 2, 3):
        clauses = random_clauses(game, chance, blank=True)[:9]
        secrets = [s for s in tuples(game, COLORS + stars, False) if tuple(c * (c <= COLORS) for c in s) in clauses]
        question = chance.choice([q for q in tuples(game, COLORS + 1, True) if COLORS + 1 in q])
        parts = board.parts(part_of(board, clauses, stars), board.code(question), board.even)
        found = {s: board.answers[a] for a, part in parts for s in decoded(board, board.spelled_out(part).clauses)}
        assert found == {secret: reply(game, secret, question) for secret in secrets if secret != question}


@each_game
def test_a_link_leads_to_the_normal_form_which_relabelling_keeps(game):
    board, chance = Board(game, COLORS), random.Random(str(game))
    for turn in range(20):
        clauses = symmetric_secrets(game, chance) if turn % 2 else random_clauses(game, chance, blank=True)
        position, (pegs, colors) = board.link(part_of(board, clauses))
        images = [tuple((0, *colors).index(clause[peg]) for peg in pegs) for clause in clauses]
        assert sorted(images) == decoded(board, position.clauses)
        names, order = [0, *chance.sample(range(1, COLORS + 1), COLORS)], chance.sample(pegs, game.pegs)
        assert board.position(part_of(board, [[names[c[peg]] for peg in order] for c in clauses])) == position


@each_game
def test_a_lost_set_closes_the_orbits_of_the_questions_that_keep_it_together(game):
    board, chance = Board(game, COLORS), random.Random(str(game))
    for _ in range(4):
        position = board.position(part_of(board, symmetric_secrets(game, chance)))
        secrets, questions = decoded(board, position.clauses), tuples(game, position.colors, True)[1:]
        group = [
            (order, (0, *names))
            for order, names in product(permutations(range(game.pegs)), permutations(range(1, position.colors + 1)))
            if all(tuple(names[secret[peg] - 1] for peg in order) in secrets for secret in secrets[:3])
            and {tuple(names[secret[peg] - 1] for peg in order) for secret in secrets} == set(secrets)
        ]
        generators = symmetries(board.orders, position.clauses, twins(game.pegs, position.clauses))
        orbits = orbits_of(board.questions, np.array(list(map(board.code, questions))), *generators)
        numbers = orbits.numbers.reshape((position.colors + 1,) * game.pegs)
        owner = {question: int(numbers[question]) for question in questions}
        for question in chance.sample(questions, min(len(questions), 10)):
            orbit = {tuple(names[question[peg]] for peg in order) for order, names in group}
            assert {other for other in questions if owner[other] == owner[question]} <= orbit

        lost = chance.sample(secrets, min(len(secrets), 3))
        closed = {owner[q] for q in questions if len({reply(game, secret, q) for secret in lost}) == 1}
        remaining = set(owner.values()) - closed
        following = close(board.questions, orbits, part_of(board, lost).clauses, 1)
        assert set(np.flatnonzero(orbits.firsts != CLOSED).tolist()) == remaining
        assert following == min(remaining, default=len(orbits.firsts))


@pytest.mark.parametrize("game", [Game("mm", 3), Game("ab", 4)], ids=str)
def test_a_leaf_is_lost_and_closes_as_much_as_any_whole_part_that_is(game):
    board, chance = Board(game, COLORS), random.Random(str(game))
    questions, most = tuples(game, COLORS, True)[1:], capacity(game, 1)
    secrets = sorted(chance.sample(tuples(game, COLORS, False), 60))
    replies = {question: {secret: reply(game, secret, question) for secret in secrets} for question in questions}

    def is_lost(part):
        return all(max(Counter(map(given.get, part)).values()) > most for given in replies.values())

    def closed_by(part):
        return {question for question in still_open if len(set(map(replies[question].get, part))) == 1}

    whole, still_open = part_of(board, secrets), set(questions)
    no_symmetry = np.empty((0, game.pegs), np.int64), np.empty((0, COLORS + 1), np.int64)
    orbits = orbits_of(board.questions, np.array(list(map(board.code, questions))), *no_symmetry)
    leaves, _ = cite_leaves(board.questions, whole.clauses, COLORS + game.most_dead, 3, 4, orbits, 1)
    assert len(leaves) >= 10
    for question, answer, dropped, _ in leaves[:10].tolist():
        parts = {number: part.clauses for number, part in board.parts(whole, question, board.even)}
        cited = decoded(board, without(game.pegs, parts[answer], dropped))
        rivals = [decoded(board, part) for part in parts.values() if len(part) >= 4]
        assert is_lost(cited) and tuple(board.decode(question)) in closed_by(cited)
        assert all(len(closed_by(cited)) >= len(closed_by(part)) for part in rivals if is_lost(part))
        still_open -= closed_by(cited)


@pytest.mark.parametrize("game", [Game("mm", 3), Game("mm", 4), Game("ab", 4)], ids=str)
def test_no_part_gives_more_answers_than_it_can_reach(game):
    chance, secrets = random.Random(1), tuples(game, 6, False)
    answers = [(black, black + white) for black, white in game.answers]
    for _ in range(30):
        first, second = chance.choices(tuples(game, 6, True), k=2)
        pairs = {(reply(game, secret, first), reply(game, secret, second)) for secret in secrets}
        for (black, white), count in Counter(answer for answer, _ in pairs).items():
            assert count <= _reach(game.pegs, answers, black, black + white)


def test_the_capacities_of_four_pegs():
    assert [capacity(Game("mm", 4), left) for left in range(5)] == [0, 1, 14, 139, 1808]
    assert [capacity(Game("ab", 4), left, fewest=4) for left in range(4)] == [0, 1, 4, 13]


@pytest.mark.parametrize(("colors", "won"), [(6, True), (7, False)])
def test_a_search_that_is_cut_short_keeps_what_it_settled(colors, won):
    board = Board(Game("mm", 4), colors)
    solver, outcomes = Solver(board, Effort()), []

    def search():
        outcomes.append(solver.exhaust(board.whole_game(colors), 5) is not None)
        return True

    attempts = next(count for count in range(1, 99) if solver.meter.attempt(5 * count, search))
    assert attempts > 1 and outcomes == [won]
