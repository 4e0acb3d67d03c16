"""Conditions of the checker of bounds that no small certificate reaches, and the work that each step is charged."""

import json
from collections import Counter
from pathlib import Path

import numpy as np
import pytest

from checker.bound import default, limits
from checker.bound import format as reader
from checker.bound.check import check_refutations, check_upper
from checker.bound.default import Defaults, Game
from checker.bound.format import BoundProof, LostPosition
from checker.bound.interface import opening_states
from checker.bound.limits import budget_for
from checker.bound.parts import words_for
from checker.bound.refutation import Claim, Refuter
from checker.bound.rules import Relabelling, Rules, spelling
from checker.budget import Budget
from checker.verdict import Invalid, Malformed, TooLarge

pytestmark = pytest.mark.corpus

EXAMPLE = (Path(__file__).parents[2] / "data" / "frozen" / "bound-v1.json").read_text()


def codes(text):
    return np.array([list(map(int, code)) for code in text.split()], np.uint8).T.copy()


def refuter(colors, rules="standard"):
    document = json.loads(EXAMPLE)
    document["refutations"][0] |= {"rules": rules, "colors": colors}
    proof = BoundProof(document)
    return Refuter(proof, proof.refutations[0], budget_for(document))


def claim(secrets, left, symmetries=()):
    return Claim(codes(secrets), LostPosition(left, symmetries, (), ()), "the set")


def test_one_open_question_is_enough_to_refuse():
    checked, alone = refuter(3), claim("00 01 02 10", 2)
    assert list(map(spelling, checked._not_closed_by_size(alone).T)) == ["10"]
    with pytest.raises(Invalid, match="nothing closes the question 10"):
        checked.check(alone)


def test_a_useless_question_is_closed_and_an_open_one_is_listed_once():
    assert list(map(spelling, refuter(2)._not_closed_by_size(claim("01 10", 3)).T)) == ["01", "10"]
    assert list(map(spelling, refuter(2)._not_closed_by_size(claim("00 11", 3)).T)) == ["00", "11"]
    assert list(map(spelling, refuter(2)._not_closed_by_size(claim("00 01", 3)).T)) == ["00", "01", "10", "11"]


def test_two_secrets_are_lost_in_one_question_by_the_rules_too():
    refuter(2).check(claim("01 10", 1, (Relabelling(b"\1\0", b"\0\1"),)))


def test_a_mask_has_a_bit_for_each_secret():
    assert [words_for(np.empty((4, size))) for size in (1, 64, 65, 128, 129)] == [1, 1, 2, 2, 3]


@pytest.mark.parametrize(("pegs", "secret"), [(1, "1"), (2, "11")])
def test_the_default_plays_a_lone_secret(pegs, secret):
    defaults = Defaults(Rules("mm", pegs), budget_for({}))
    defaults.add(Game(codes(secret), bytes(pegs), 0, "here"))
    with pytest.raises(Invalid, match=f"does not find the secret {secret}"):
        defaults.finish()


def test_the_default_keeps_the_parts_of_many_games_apart():
    """Each game has one question for its one secret, so two that shared a part would not both be won."""
    defaults = Defaults(Rules("mm", 2), budget_for({}))
    for secret in ["12", *["22"] * 40, "10", "02"]:
        defaults.add(Game(codes(secret), b"\0\1", 1, "here"))
    defaults.finish()


def test_a_full_batch_of_the_default_is_played_at_once(monkeypatch):
    monkeypatch.setattr(default, "SECRETS_AT_ONCE", 4)
    defaults, game = Defaults(Rules("mm", 1), budget_for({})), Game(codes("0 1"), b"\0", 1, "here")
    for waiting in 1, 0, 1, 0:
        defaults.add(game)
        assert len(defaults.games) == waiting


def test_only_state_0_is_held_to_the_upper_table():
    """State 1 takes 4 questions at m = 3, which the formula allows and the table of the whole game does not."""
    document = json.loads(EXAMPLE) | {"upper": {"table": [1, 3, 3], "deficit": 4}}
    del document["nodes"][4][1]["10"]
    check_upper(BoundProof(document), budget_for(document))


def test_the_interface_gives_the_pattern_of_each_state():
    patterns = [" ".join(map(spelling, tail.position.clauses.T)) for tail in opening_states(json.loads(EXAMPLE))]
    assert patterns == ["**", "00 0* 11 *1", "1* *0"]


def test_branches_are_counted_at_every_depth(monkeypatch):
    document = json.loads(EXAMPLE) | {"nodes": [["00", {"10": ["00", {"10": ["00", {"10": "10"}]}]}]]}
    monkeypatch.setattr(reader, "MAX_BRANCHES", 2)
    with pytest.raises(TooLarge, match="more than 2 branches"):
        BoundProof(document).node(0)


def test_a_capital_is_no_color_and_a_table_may_be_empty():
    document = json.loads(EXAMPLE)
    document["nodes"][0][0], document["opening"][2]["table"] = "0X", []
    assert BoundProof(document).state(2).table == ()
    with pytest.raises(Malformed, match="must ask 2 colors"):
        BoundProof(document).node(0)


class Recorder(Budget):
    def __init__(self):
        super().__init__()
        self.calls, self.items, self.holdings = Counter(), Counter(), []

    def pay(self, cost, items):
        self.calls[cost.name] += 1
        self.items[cost.name] += items
        before = self.steps
        super().pay(cost, items)
        assert self.steps - before == cost.value[0] + cost.value[1] * items // 10

    def hold(self, size):
        self.holdings.append(size // 4)
        super().hold(size)


def test_every_operation_is_charged_and_every_set_is_released():
    """An operation that went uncharged could be repeated without limit. The figures are calls and items."""
    document, budget = json.loads(EXAMPLE), Recorder()
    document["refutations"][1]["positions"][0]["leaves"] = [["00", "00", "1"]]
    check_upper(BoundProof(document), budget)
    check_refutations(BoundProof(document), budget, 1, lambda *_: None)
    charged = {name: (budget.calls[name], budget.items[name]) for name in budget.calls}
    assert set(charged) == set(limits.Cost.__members__)
    assert charged == {
        "STATE": (3, 7),
        "QUESTION": (18, 79),
        "RELABELLING": (30, 318),
        "ROUND": (3, 87),
        "WHOLE_GAME": (2, 40),
        "TABLE": (3, 87),
        "ANSWERS": (4, 420),
        "CITATION": (3, 144),
        "BAGS": (4, 60),
        "TOTALS": (4, 32),
        "ORDERS": (4, 30),
        "PARTS": (4, 60),
        "COVER": (2, 60),
    }
    assert (budget.holdings[-3:], budget.held // 4) == ([4, 36, 16], 6)  # the six clauses of the states stay
