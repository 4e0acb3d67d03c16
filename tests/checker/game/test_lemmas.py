"""The checker's arrays against plain code for the same lemma, on small cases and on seeded ones."""

import random
from itertools import permutations, product
from math import comb
from types import SimpleNamespace

import naive
import numpy as np
import pytest
from game_documents import document

from checker.game import catalogue, merging, profiles, relabelling, splitting
from checker.game.bounds import Inequalities
from checker.game.catalogue import Catalogue, Unlisted
from checker.game.children import cost_at_once
from checker.game.format import GameProof
from checker.game.layers import Layers
from checker.game.profiles import Grid, Signs
from checker.game.questions import NO_ANSWER, Questions
from checker.game.rules import BLANK, Rules
from checker.game.sides import Sides, Slacks, sorted_children
from checker.game.splitting import Splitter
from checker.game.tables import narrowed
from checker.rules import answer_number, pegs_earned
from checker.verdict import Invalid, TooLarge

pytestmark = pytest.mark.corpus


def code(colors):
    return int("".join(f"{color:x}" for color in colors), 16)


def plain_answer(clause, question):
    return naive.answer(clause, [-1 if color == BLANK else color for color in question])


def test_an_answer_counts_black_and_white_pegs():
    for secret, question in product(product(range(3), repeat=3), repeat=2):
        assert pegs_earned(secret, question) == naive.answer(secret, question)


@pytest.mark.parametrize("pegs", [1, 2, 3, 4])
def test_the_answers_equal_the_definition(pegs):
    rules, chance, seen = Rules("mm", pegs), random.Random(4), set()
    for _ in range(1500):
        question, clause = (chance.choices([0, 1, rules.blank - 1, rules.blank], k=pegs) for _ in range(2))
        plain = naive.answer(clause, [-1 if color == rules.blank else color for color in question])
        seen.add(plain)
        assert rules.answers(question @ rules.place_values, clause @ rules.place_values) == answer_number(*plain)
    numbers = {answer_number(*pair) for pair in seen}
    assert len(numbers) == len(seen) and numbers <= set(range(64))  # `left_together` has a bit for each
    assert sorted(rules.replies) == sorted(seen - {(pegs, 0)})


@pytest.mark.parametrize(("game", "pegs", "most"), [("mm", 3, 1), ("ab", 3, 2), ("ab", 2, 1), ("ab", 1, 0)])
def test_lemma_1_the_layers(game, pegs, most):
    layers = Layers(Rules(game, pegs))
    assert (layers.of_rules, layers.count) == ({"standard": 0, "additional": most, "live": most + 1}, most + 2)
    for layer, count in product(range(most + 2), range(4)):
        is_live = layer == most + 1
        assert layers.of_child(layer, np.array(count)) == (layer if is_live else min(layer + count, most))
        for fresh, starred in product(range(2), (False, True)):
            allowed = count == 0 and (starred or not fresh) if is_live else count <= layer
            assert layers.allows(layer, np.array(count), np.array(fresh), np.array(starred)) == allowed


def renamed(question, explicit):
    """With its star colors numbered in the order of their first use."""
    fresh = list(dict.fromkeys(color for color in question if explicit <= color < BLANK))
    return tuple(explicit + fresh.index(color) if color in fresh else color for color in question)


@pytest.mark.parametrize(("game", "pegs", "explicit"), [("mm", 2, 0), ("mm", 2, 13), ("ab", 2, 3), ("ab", 3, 1)])
def test_lemmas_2_and_3_the_questions_and_their_clauses(game, pegs, explicit):
    rules = Rules(game, pegs)
    questions = Questions(rules, explicit)

    def legal(colors):
        return game == "mm" or all(colors.count(color) == 1 for color in colors if color != BLANK)

    tuples = [colors for colors in product([*range(explicit + pegs), BLANK], repeat=pegs) if legal(colors)]
    expected = sorted({renamed(colors, explicit) for colors in tuples} - {(BLANK,) * pegs})
    assert questions.codes.tolist() == list(map(code, expected))
    clauses = [colors for colors in tuples if all(color < explicit or color == BLANK for color in colors)]
    for index, question in list(enumerate(expected))[:: 1 + len(expected) // 25]:
        fresh = sorted({color for color in question if explicit <= color < BLANK})
        dead = min(question.count(BLANK), 1) if game == "mm" else question.count(BLANK)
        assert (questions.fresh_of[questions.codes[index]], questions.dead_of[questions.codes[index]]) == (
            len(fresh),
            dead,
        )
        assert questions.answers[index, len(rules.tuples)] == NO_ANSWER
        for clause in clauses[-20:]:
            filled = filter(legal, product(*([*fresh, BLANK] if color == BLANK else [color] for color in clause)))
            given = {part: questions.answers[index, part] for part in questions.extensions[code(clause)]}
            assert {part: number for part, number in given.items() if number != NO_ANSWER} == {
                code(part): answer_number(*plain_answer(part, question)) for part in filled
            }


@pytest.mark.parametrize("worst", [False, True])
@pytest.mark.parametrize(("pegs", "colors"), [(2, 4), (3, 3)])
def test_lemma_4_the_sets_that_end_at_once(worst, pegs, colors):
    rules, chance, secrets = Rules("mm", pegs), random.Random(1), list(product(range(colors), repeat=pegs))
    largest = [(0, 1), (1, 0), (0, 0), (2, 0), (2, 2), (3, 3)]  # each answer of two pegs, and one twice
    for size in range(1, 9):
        sets = [chance.sample(secrets, size) for _ in range(12)] + [largest] * (size == 6 and pegs == 2)
        expected = []
        for members in sets:
            parts = max(len({naive.answer(secret, asked) for secret in members}) for asked in members)
            costs = {size: min(size, 2)} if worst else {size: 2 * size - 1, size - 1: 2 * size}
            expected.append(costs.get(parts, 0))
        codes = np.array([list(map(code, members)) for members in sets], np.int16)  # as the splitter holds them
        assert cost_at_once(rules, worst, codes).tolist() == expected
    starred = np.array([[code((0,) * pegs), code((1,) * (pegs - 1) + (BLANK,))]])
    assert cost_at_once(rules, worst, starred).tolist() == [0]


def random_sets(chance, pegs, size, count):
    clauses = list(product([0, 1, 2, 14, BLANK], repeat=pegs))
    return [chance.sample(clauses, size) for _ in range(count)]


@pytest.mark.parametrize("hashes", ["true", "equal", "random"])
def test_a_relabelling_is_one_whatever_the_hashes(monkeypatch, hashes):
    chance, numbers = random.Random(2), np.random.default_rng(2)

    def poor_hashes(colors, attempt, blank):
        choices = np.array([2**32 - 1] if hashes == "equal" else [0, 1, 2**31, 2**32 - 1], np.uint32)
        return numbers.choice(choices, (BLANK, colors.shape[2])), numbers.choice(choices, colors.shape[::2])

    if hashes != "true":
        monkeypatch.setattr(relabelling, "hashes_of", poor_hashes)
    sets = random_sets(chance, 3, 4, 30)
    found = relabelling.relabel(Rules("mm", 3), np.array([list(map(code, s)) for s in sets]), 1)
    for clauses, form, new_color, new_peg in zip(
        sets, found.forms, found.new_color.T, found.new_peg.T, strict=True
    ):
        assert sorted(new_color) == list(range(16)) and new_color[BLANK] == BLANK and sorted(new_peg) == [0, 1, 2]
        codes = [
            sum(int(new_color[c]) * 16 ** int(peg) for c, peg in zip(s, new_peg, strict=True)) for s in clauses
        ]
        assert np.frombuffer(form, np.int32).tolist() == sorted(codes)


def cycles(*lengths):
    """Refinement cannot tell the colors of these apart, whatever the lengths."""
    starts = np.cumsum([0, *lengths[:-1]]).tolist()
    return [(s + i, s + (i + 1) % length) for s, length in zip(starts, lengths, strict=True) for i in range(length)]


def test_every_relabelling_of_a_listed_state_is_found_and_no_other_set(monkeypatch):
    monkeypatch.setattr(catalogue, "STATES_AT_ONCE", 2)
    monkeypatch.setattr(catalogue, "SEARCHES_AT_ONCE", 5)
    chance, listed = random.Random(3), [cycles(7), cycles(3, 4), cycles(2, 5), cycles(1, 2, 4)]
    index = Catalogue(Rules("mm", 2), [list(map(code, clauses)) for clauses in listed])
    states, sets = [0, 1, 2, 3] * 3, []
    for state in states:
        colors, pegs = chance.sample(range(BLANK), 7), chance.choice(list(permutations(range(2))))
        sets.append([code([colors[clause[peg]] for peg in pegs]) for clause in chance.sample(listed[state], 7)])
    assert index.find(np.array(sets)).tolist() == states
    monkeypatch.setattr(catalogue, "ATTEMPTS", 0)
    assert index.find(np.array(sets)).tolist() == states
    other = list(map(code, cycles(2, 2, 3)))
    with pytest.raises(Unlisted) as missing:
        index.find(np.array([sets[0], other]))
    assert missing.value.clauses.tolist() == other


@pytest.mark.parametrize("collide", [False, True])
def test_distinct_merges_only_equal_rows(monkeypatch, collide):
    if collide:
        monkeypatch.setattr(merging, "_proposed_twins", lambda columns: np.zeros(len(columns[0]), np.intp))
    columns = np.random.default_rng(1).integers(-1, 2, (3, 500))
    kept, same = merging.distinct(*columns)
    assert (columns[:, kept[same]] == columns).all()
    assert collide or len(kept) < 100


def test_sorting_children_loses_none():
    children = np.array([[3, -1, -1], [-1, -1, 0], [1, -1, -1], [-1, -1, -1]])
    assert sorted_children(children).tolist() == [[1, -1, -1], [3, -1, 0]]
    assert children[0, 0] == 3


def test_batches_hold_each_state_once_and_one_shape_each(monkeypatch):
    monkeypatch.setattr(splitting, "BATCH_CELLS", 700)
    few = [[code((0, BLANK))], [code((0, 0))], [code((0, 0)), code((0, BLANK))]]
    full = [code(clause) for clause in product([0, 1, 2, 3], repeat=2)]
    splitter = Splitter(Catalogue(Rules("mm", 2), [*few, full, [*full[:-1], code((3, BLANK))]]), False)
    assert [splitter.shape(state) for state in (0, 3, 4)] == [(1, 16), (4, 16), (4, 32)]
    assert list(splitter.batches(range(5))) == [[0, 1], [2], [3], [4]]


@pytest.mark.parametrize("name", ["mm2", "mm2-worst", "ab2"])
def test_every_slack_equals_its_definition(name):
    """Each state has a formula of its own in each layer, so that a term from the wrong one would show."""
    certificate, chance = document(name), random.Random(name)
    certificate["formulas"] = []
    for entry in certificate["states"]:
        entry["formulas"] = [len(certificate["formulas"]) + layer for layer in range(3)]
        for _ in range(3):
            tail = {"denominator": 1, "polynomials": [[chance.randrange(99), 1]]}
            certificate["formulas"].append({"start": 0, "table": [chance.randrange(99)], **tail})
    proof = GameProof(certificate)
    bounds, rules = Inequalities(proof), proof.rules
    tables, explicit = bounds.tables, bounds.catalogue.explicit

    def value(state, layer, m):
        return proof.formula(3 * state + layer)(m)

    for states in bounds.splitter.batches(range(proof.state_count)):
        questions, split = bounds.splitter.questions_of(states[0]), bounds.splitter.split(states)
        sides, rows, expected = Sides(bounds.splitter, tables, proof.layers, states), [], []
        for (slot, state), index, layer in product(enumerate(states), range(len(questions.codes)), range(3)):
            side, fresh = (
                sides.side_of[questions.codes[index], slot],
                int(questions.fresh_of[questions.codes[index]]),
            )
            m = chance.randrange(fresh, tables.grid.span)
            terms = [int(split.constants[index, slot])]
            for child in filter(lambda child: child >= 0, split.children[:, index, slot]):
                died = explicit[state] + fresh - explicit[child]
                terms.append(value(child, 2 if layer == 2 else min(layer + died, 1), m - fresh))
            secrets = sum(rules.secrets(rules.blanks[clause], m) for clause in proof.state(state).clauses)
            right = min(secrets, 1) + max(terms) if proof.worst else secrets + sum(terms)
            dead = questions.dead_of[questions.codes[index]]
            assert (sides.state[side], sides.fresh[side], sides.dead[side]) == (state, fresh, dead)
            rows.append((layer, side, m))
            expected.append(right - value(state, layer, m))
        layer, side, m = np.array(rows).T
        slacks = sides.slacks(layer, side)
        assert slacks.at(tables, proof.worst, m).tolist() == expected
        assert slacks.profiles(tables, proof.worst)[np.arange(len(m)), m].tolist() == expected


GRID = Grid(horizon=3, period=2, degree=2)


def profile(*functions):
    return GRID.profiles(np.array([[function(m) for m in range(GRID.length)] for function in functions]))


def test_a_profile_gives_back_its_function():
    def function(m):
        return 99 - m if m < 3 else (m - 20) ** 2 if m % 2 else 7 * m

    found = profile(function)
    assert found[0, : GRID.span].tolist() == list(map(function, range(5))) and found.shape == (1, 9)
    for residue, t in product(range(2), range(30)):
        steps = GRID.tails(found)[:, 0, residue].tolist()
        assert sum(step * comb(t, order) for order, step in enumerate(steps)) == function(3 + residue + 2 * t)


@pytest.mark.parametrize(
    ("function", "fault"),
    [
        (lambda m: 0, None),
        (lambda m: m % 2, None),
        (lambda m: (m - 5001) ** 2 + 1, None),
        (lambda m: -(m == 1), (1, 1)),
        (lambda m: 10**6 * m - m * m + 1, (1, 10**6 + 1)),
        (lambda m: 1 if m % 2 else 501 - m, (1, 502)),
        (lambda m: 0 if m % 2 else min(0, 4 - m), (1, 6)),
        (lambda m: (m - 5001) ** 2 - 1, (1, 5001)),
    ],
)
def test_lemmas_7_and_9_find_a_negative_value_however_late(function, fault):
    assert Signs(GRID).first_fault(profile(lambda m: 1, function)) == fault


@pytest.mark.parametrize("function", [lambda m: (m - 5001) ** 2, lambda m: max(m - 3, 0)])
def test_a_tie_beyond_the_horizon_must_be_the_whole_class(function):
    with pytest.raises(Invalid, match="the horizon lies before an isolated tie"):
        Signs(GRID).first_fault(profile(function))


def test_searches_are_remembered_and_limited(monkeypatch):
    monkeypatch.setattr(profiles, "MAX_SEARCHES", 2)
    signs = Signs(GRID)
    assert (
        signs.first_fault(profile(*[lambda m: (m - 50) ** 2 + 1] * 3, lambda m: 0, lambda m: 1, lambda m: m))
        is None
    )
    with pytest.raises(TooLarge, match="more than 2 polynomials still fall beyond its horizon"):
        signs.first_fault(profile(lambda m: (m - 50) ** 2 + 1 + (m == 1) + m % 2))


def test_lemma_8_a_maximum_needs_a_leading_term_on_each_class():
    even, odd, rising = profile(lambda m: 9 * (1 - m % 2)), profile(lambda m: 5 * (m % 2)), profile(lambda m: m)
    assert profiles.maximum(GRID, [even, odd]).tolist() == profile(lambda m: 5 if m % 2 else 9).tolist()
    with pytest.raises(Invalid, match="before one term of a maximum takes the lead"):
        profiles.maximum(GRID, [rising, even])


def test_32_bits_are_used_only_where_no_slack_overflows_them():
    rules, most = Rules("mm", 3), (2**31 - 1) // 11  # 8 children, the constant, the cost and the formula
    assert narrowed(np.array([most, -most]), rules).dtype == np.int32
    assert narrowed(np.array([0, -most - 1]), rules).dtype == np.int64
    assert narrowed(np.array([2**29]), Rules("mm", 1)).dtype == np.int64


def test_ranks_are_a_permutation_also_where_hashes_are_close():
    hashes = np.array(list(product(range(7), repeat=3)), np.uint32).T
    assert (np.sort(relabelling.ranks(hashes), axis=0).T == [0, 1, 2]).all()


def test_a_state_is_split_alike_in_any_batch():
    """Both states have three clauses, so some of their children fill the same places."""
    patterns = [list(map(code, clauses)) for clauses in (cycles(3), [(0, 0), (0, 1), (0, 2)])]
    splitter = Splitter(Catalogue(Rules("mm", 2), patterns), worst=True)
    together = splitter.split([0, 1])
    for state in range(2):
        alone = splitter.split([state])
        assert (together.children[:, :, state] == alone.children[:, :, 0]).all()
        assert (together.constants[:, state] == alone.constants[:, 0]).all()


def test_a_pattern_of_several_words_loses_no_clause(monkeypatch):
    def identify(catalogue, worst, sets):
        return sets.sum(axis=1), np.zeros(len(sets))

    monkeypatch.setattr(splitting, "identify", identify)
    clauses = [code(clause) for color in range(6) for clause in ((color, BLANK), (BLANK, color))]
    splitter = Splitter(Catalogue(Rules("mm", 2), [clauses]), worst=False)
    questions, extended = splitter.questions_of(0), np.array(splitter.extended(0))
    first = questions.answers[0, extended]  # the answers to (0,0)
    children = splitter.split_by([0], np.array([0])).children[:, 0, 0]
    assert splitter.shape(0).places == 64
    assert children.tolist() == [extended[first == number].sum() or -1 for number in splitter.numbers]


@pytest.mark.parametrize("field", ["own", "cost", "fresh", "terms"])
@pytest.mark.parametrize("bad", [0, 1])
def test_slacks_that_differ_in_one_part_are_both_tested(field, bad):
    bounds = Inequalities(GameProof(document("mm1")))
    zero = bounds.tables.zero
    # Formula 0 is m(m + 1)/2, and 1 + F(m) - F(m) is positive. Each change makes that negative somewhere.
    parts = {"own": [0, 0], "cost": [zero + 1, zero + 1], "fresh": [0, 0], "terms": [0, 0]}
    if field in ("own", "cost"):
        parts |= {"own": [zero + 1, zero + 1], "terms": [zero, zero]}
    parts[field][bad] = {"own": zero + 2, "cost": zero, "fresh": 1, "terms": zero}[field]
    slacks = Slacks(*(np.array(parts[name]) for name in ("own", "cost", "fresh")), np.array([parts["terms"]]))
    sides = SimpleNamespace(legal=np.ones((1, 2), bool), slacks=lambda *_: slacks, state=[0, 0], code=[0, 1])
    with pytest.raises(Invalid, match=rf"question \({bad}\): it costs less than the formula"):
        bounds.require_no_better_question(sides)
