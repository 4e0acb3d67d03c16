"""The reader through which pegproof sees a game's certificate, against the generator's plain split."""

import pytest
from game_documents import add, document, with_a_cycle_of_three

from checker.game import interface
from checker.game.interface import GameReader
from checker.verdict import Invalid
from generator.rules.game import Game
from generator.rules.patterns import STAR, Pattern, fresh_colors, split

pytestmark = pytest.mark.corpus


def test_it_reads_each_part():
    reader = GameReader(with_a_cycle_of_three(), STAR)
    assert (reader.states, reader.worst, reader.horizon, reader.least_colors, reader.layers) == (7, True, 4, 1, 3)
    assert reader.layer_of == {"standard": 0, "additional": 1, "live": 2}
    assert reader.theorem["live"](9) == 6 and str(reader.gaps["standard", "live"]) == "no n"
    assert reader.helps[6].below == (3,) and reader.starred == (True,) * 6 + (False,)
    assert reader.clauses(2) == [(1, STAR), (STAR, 0)]
    assert reader.formula(reader.formula_index(6, 2))(5) == 3
    assert reader.strategy(6, 1) == ([(0, STAR)], [(0, 3)])
    assert reader.question_count() == sum(len(reader.questions(state)) for state in range(7))
    assert [reader.child_layer(layer, shift) for layer, shift in ((0, 0), (0, 2), (2, 1))] == [0, 1, 2]
    layers = [reader.sides(6)[question].layers for question in ((0, 0), (0, 3), (0, STAR))]
    assert layers == [(0, 1, 2), (0, 1), (1,)]


@pytest.mark.parametrize("name", ["mm2", "ab2-worst"])
def test_sides_and_children_equal_the_plain_split(name, monkeypatch):
    monkeypatch.setattr(interface, "PAIRS_AT_ONCE", 20)
    reader, game = GameReader(document(name), STAR), Game(name[:2], 2)
    states = range(reader.states)
    chosen = reader.children((state, question) for state in states for question in reader.questions(state))
    assert reader.children([(1, (0, 1))]) == {(1, (0, 1)): chosen[1, (0, 1)]}
    for state in states:
        pattern = Pattern.of(2, reader.clauses(state))
        for question, side in reader.sides(state).items():
            assert side.children == chosen[state, question]
            fresh = fresh_colors(question, pattern.colors)
            assert (side.fresh, side.dead) == (fresh, question.count(STAR))
            parts = {answer: part for answer, part in split(game, pattern, question).items() if part.cells}
            parts.pop((2, 0), None)
            for answer, child, shift in side.children:
                part = parts.pop(answer)
                assert shift == pattern.colors + fresh - part.colors
                assert sorted(map(len, reader.clauses(child))) == sorted(map(len, part.clauses))
            costs = [0, *(2 * len(part.clauses) - 1 for part in parts.values())]
            assert side.constant == (min(max(costs), 2) if reader.worst else sum(costs))


def test_a_child_is_identified_and_renamed():
    reader = GameReader(document(), STAR)
    assert reader.identify([(3, 3), (3, 4)]) == (None, 3)
    for clauses, state in ([(7, STAR)], 4), ([(2, 2), (5, 5), (5, STAR), (STAR, 2)], 3), ([(4, 4), (STAR, 4)], 5):
        assert reader.identify(clauses) == (state, 0)
        colors, pegs = reader.renaming(clauses, state)
        assert len(colors) == len({color for clause in clauses for color in clause} - {STAR})
        back = [
            tuple(STAR if clause[pegs.index(peg)] == STAR else colors[clause[pegs.index(peg)]] for peg in range(2))
            for clause in reader.clauses(state)
        ]
        assert sorted(back) == sorted(clauses)


def test_what_is_not_listed_is_invalid(monkeypatch):
    monkeypatch.setattr("checker.game.catalogue.ATTEMPTS", 2)
    monkeypatch.setattr(interface, "ATTEMPTS", 1)
    certificate = document()
    del certificate["states"][5]
    add(certificate, "states", certificate["states"][4] | {"pattern": "(0,1)"})
    reader, lost = GameReader(certificate, STAR), [(0, 0), (0, STAR)]
    assert reader.renaming([(STAR, 3)], 4) == ((3,), (0, 1))
    for call in lambda: reader.identify(lost), lambda: reader.renaming(lost, 2):
        with pytest.raises(Invalid, match=r"^the child \(0,0\)\|\(0,\*\) is not a listed state"):
            call()
    with pytest.raises(Invalid, match=r"^state 0, question \(0,a\): its child \(0,0\)\|\(0,\*\) is not"):
        reader.children([(0, (0, 1)), (0, (0, STAR))])
    with pytest.raises(Invalid, match=r"^state 0: its strategy asks \(1,a\), which is not a question there"):
        reader.children([(0, (1, STAR))])
