"""The two searches of finite sets, against a twin that has no bounds, no symmetry and no hashing of its own."""

import random
from functools import cache
from itertools import permutations, product

import numpy as np
import pytest
from support import VALUES

from checker.rules import pegs_earned
from generator.expected_case import Search, engine, layout, whole_game
from generator.expected_case.whole_game import solve
from generator.fixed_size import MAX_CODES
from generator.rules.game import Game
from generator.worst_case.fixed import WorstCase
from grammar.errors import BadInput, PastLimit
from grammar.games import OBJECTIVES
from pegproof.progress import silent

pytestmark = pytest.mark.slow

both_objectives = pytest.mark.parametrize("objective", OBJECTIVES)


def searcher(game, colors, objective, additional=False):
    return (WorstCase if objective == "worst" else Search)(game, colors, additional)


def solved(search, expired=lambda: False):
    return search.solve(expired, silent) if isinstance(search, WorstCase) else solve(search, expired, silent)


def codes(name, pegs, colors, additional=False):
    every = product(range(colors + additional), repeat=pegs)
    return [code for code in every if name == "mm" or all(code.count(c) == 1 for c in code if c < colors)]


def slow_cost(secrets, questions, objective):
    """Tries every question on every subset that can arise. A subset is a mask of bits."""
    splits = set()
    for question in questions:
        parts = {}
        for i, secret in enumerate(secrets):
            if secret != question:
                reply = pegs_earned(secret, question)
                parts[reply] = parts.get(reply, 0) | 1 << i
        splits.add(frozenset(parts.values()))

    @cache
    def cost(subset):
        if not subset:
            return 0
        rests = [[cost(subset & part) for part in split] for split in splits if all(subset & ~p for p in split)]
        if objective == "worst":
            return 1 + min(max(rest, default=0) for rest in rests)
        return subset.bit_count() + min(map(sum, rests))

    return cost((1 << len(secrets)) - 1)


def random_set(generator, name, pegs, colors, most):
    """A set with some dead colors: arbitrary, or left by an answer, or symmetric, or one secret short of that."""
    live = generator.sample(range(colors), generator.randint(min(colors, 2) if name == "mm" else pegs, colors))
    pool = [code for code in codes(name, pegs, colors) if set(code) <= set(live)]
    generator.shuffle(pool)
    kind, size = generator.randrange(4), generator.randint(3, most)
    if kind == 1:
        pool = [code for code in pool if pegs_earned(code, pool[0]) == pegs_earned(pool[-1], pool[0])]
    if kind < 2:
        return pool[:size]
    names = dict(zip(live, generator.sample(live, len(live)), strict=True))
    order = generator.sample(range(pegs), pegs)
    chosen = []
    for code in pool:
        orbit = []
        while code not in chosen + orbit:
            orbit.append(code)
            code = tuple(names[code[peg]] for peg in order)
        if len(chosen + orbit) <= size:
            chosen += orbit
    return chosen[kind - 2 :]


@both_objectives
@pytest.mark.parametrize("additional", [False, True])
@pytest.mark.parametrize("name", ["mm", "ab"])
@pytest.mark.parametrize(("pegs", "colors", "most"), [(1, 6, 6), (2, 7, 14), (3, 4, 14), (3, 6, 10), (4, 4, 10)])
def test_random_sets_cost_what_the_twin_says(name, pegs, colors, most, additional, objective):
    generator = random.Random(f"{name} {pegs} {colors} {additional} {objective}")
    search = searcher(Game(name, pegs), colors, objective, additional)
    questions = codes(name, pegs, colors, additional)
    for _ in range(20):
        secrets = random_set(generator, name, pegs, colors, most)
        assert search.cost(secrets) == slow_cost(secrets, questions, objective), secrets


@both_objectives
@pytest.mark.parametrize(
    ("name", "pegs", "colors"),
    [
        ("mm", 1, 1),
        ("mm", 3, 1),
        ("mm", 2, 5),
        ("mm", 3, 3),
        ("mm", 4, 2),
        ("ab", 1, 5),
        ("ab", 2, 5),
        ("ab", 4, 4),
    ],
)
def test_small_games_cost_what_the_twin_says(name, pegs, colors, objective):
    game, secrets = Game(name, pegs), codes(name, pegs, colors)
    lower, best = solved(searcher(game, colors, objective))
    assert lower == best.cost == slow_cost(secrets, secrets, objective)


@both_objectives
@pytest.mark.parametrize("name", ["mm", "ab"])
def test_colors_that_look_alike_are_not_taken_for_symmetric(name, objective):
    # In a union of cycles every color stands equally often on each peg, so no invariant tells them apart.
    generator, search, questions = random.Random(3), searcher(Game(name, 2), 7, objective), codes(name, 2, 7)
    for _ in range(30):
        pairs = {pair for _ in range(2) for pair in enumerate(generator.sample(range(7), 7))}
        secrets = sorted(pairs & set(questions))
        assert search.cost(secrets) == slow_cost(secrets, questions, objective), secrets


@pytest.mark.parametrize(("name", "pegs", "colors"), [("mm", 3, 4), ("ab", 4, 5), ("mm", 7, 2), ("mm", 9, 2)])
def test_the_table_of_answers_follows_the_rules(name, pegs, colors):
    tables = Search(Game(name, pegs), colors).tables
    listed = [tuple(code) for code in tables.codes.tolist()]
    assert sorted(listed) == codes(name, pegs, colors)
    for i, j in np.random.default_rng(1).integers(len(listed), size=(3000, 2)):
        black, white = pegs_earned(listed[i], listed[j])
        assert tables.answers[i, j] == sum(range(black + white + 1)) + black
    assert (np.diagonal(tables.answers) == tables.win).all()


@both_objectives
def test_many_pegs_cost_what_the_twin_says(objective):
    generator, search, questions = random.Random(4), searcher(Game("mm", 8), 2, objective), codes("mm", 8, 2)
    for _ in range(8):
        secrets = random_set(generator, "mm", 8, 2, 10)
        assert search.cost(secrets) == slow_cost(secrets, questions, objective), secrets


@pytest.mark.parametrize(("entries", "collide"), [(1 << 12, True), (2, True), (2, False), (64, False)])
@pytest.mark.parametrize(("name", "pegs", "colors"), [("mm", 3, 6), ("ab", 4, 6), ("mm", 4, 4)])
def test_collisions_and_a_full_table_change_no_result(name, pegs, colors, entries, collide):
    game = Game(name, pegs)
    search = Search(game, colors, entries=entries)
    if collide:
        search.tables.weights[:] = 0
    lower, best = solved(search)
    assert lower == best.cost == VALUES["fixed_size_path_length"][f"{name}{pegs}"][str(colors)]


@both_objectives
def test_bounds_are_true_wherever_the_search_is_cut_short(objective, monkeypatch):
    monkeypatch.setattr(engine, "SLICE", 0)
    game, seen = Game("mm", 3), set()
    truth = VALUES["fixed_size_path_length"]["mm3"]["7"] if objective == "expected" else (7 - 1) // 3 + 4
    for pauses in (0, 1, 3, 10, 30, 100, 300, 1000, 3000, 10**9):
        search, clock = searcher(game, 7, objective), iter(range(pauses))
        lower, best = solved(search, lambda clock=clock: next(clock, None) is None)
        assert lower <= truth <= best.cost
        seen.add(best.cost - lower)
        assert search.cost(codes("mm", 3, 7)) == truth
    assert 0 in seen and len(seen) > 1


def test_the_fields_of_a_candidate_hold_the_largest_game():
    assert MAX_CODES <= 1 << layout.QUESTION_BITS and MAX_CODES * 255 < layout.UNBOUNDED
    assert layout.NO_CANDIDATE < 1 << 63 and MAX_CODES << 48 <= 1 << 63


def test_questions_with_the_highest_numbers_are_searched_as_the_others():
    generator, search = random.Random(6), Search(Game("mm", 5), 8)
    codes, answers = search.tables.codes, search.tables.answers
    questions = []
    for _ in range(6):
        secrets = np.array(sorted(generator.sample(range(len(codes)), 30)))
        found = search.below(secrets, layout.UNBOUNDED, lambda: None)
        questions.append(search._frame["question"])  # as it was packed, before the relabelling is undone
        given = answers[found.question, secrets]
        parts = [codes[secrets[given == answer]].tolist() for answer in set(given.tolist()) - {search.tables.win}]
        assert found.lower == found.upper == len(secrets) + sum(search.cost(list(map(tuple, p))) for p in parts)
    assert max(questions) >= 1 << 14


def test_short_steps_give_the_same_optimum(monkeypatch):
    monkeypatch.setattr(whole_game, "STEP", 3)
    lower, best = solved(Search(Game("ab", 4), 6))
    assert lower == best.cost == VALUES["fixed_size_path_length"]["ab4"]["6"]


def test_dead_colors_and_the_additional_color_may_be_asked():
    game, secrets = Game("ab", 3), list(permutations(range(4), 3))
    helped = slow_cost(secrets, codes("ab", 3, 4, additional=True), "expected")
    assert helped < Search(game, 4).cost(secrets)
    assert Search(game, 4, additional=True).cost(secrets) == helped
    assert Search(game, 13).cost(secrets) == helped


@pytest.mark.parametrize(("objective", "pair"), [("expected", 3), ("worst", 2)])
def test_a_set_may_be_empty_or_list_a_secret_twice(objective, pair):
    search = searcher(Game("mm", 2), 3, objective)
    sets = [], [(0, 1)], [(0, 1), (0, 1)], [(0, 1), (2, 2)]
    assert list(map(search.cost, sets)) == [0, 1, 1, pair]


@both_objectives
@pytest.mark.parametrize("secret", [(0, 0), (0, 3), (0, 1, 2), (-1, 0)])
def test_a_code_that_is_no_secret_is_refused(secret, objective):
    with pytest.raises(BadInput, match="is not a secret"):
        searcher(Game("ab", 2), 3, objective, additional=True).cost([(0, 1), secret])


@both_objectives
def test_the_additional_color_counts_towards_the_limit(objective):
    with pytest.raises(PastLimit, match="32,768 possible questions, not 35,937"):
        searcher(Game("ab", 3), 32, objective, additional=True)
