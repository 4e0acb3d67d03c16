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
from checker.bound.format import BoundProof
from checker.bound.interface import opening_states
from checker.bound.limits import budget_for
from checker.bound.rules import Rules, spelling
from checker.budget import Budget
from checker.verdict import Invalid, Malformed, TooLarge

pytestmark = pytest.mark.corpus

EXAMPLE = (Path(__file__).parents[2] / "data" / "frozen" / "bound-v1.json").read_text()


def codes(text):
    return np.array([list(map(int, code)) for code in text.split()], np.uint8).T.copy()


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


def test_every_answer_of_four_pegs_is_read():
    document = json.loads(EXAMPLE) | {"pegs": 4}
    replies = Rules("mm", 4).replies
    document["nodes"] = [["0123", {f"{black}{white}": "0000" for black, white in replies}]]
    assert list(BoundProof(document).node(0).branches) == [10 * black + white for black, white in replies]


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
        "RELABELLING": (15, 48),
        "ROUND": (3, 87),
        "WHOLE_GAME": (2, 40),
        "CITATIONS": (2, 408),
        "POSITIONS": (3, 92),
        "MASKS": (4, 5),
        "BAGS": (5, 90),
        "TOTALS": (4, 32),
        "ORDERS": (4, 30),
        "PARTS": (4, 60),
        "ONE_TOTAL": (1, 2),
        "ONE_ANSWER": (1, 4),
        "SYMMETRIES": (1, 328),
        "IMAGES": (7, 224),
    }
    assert (budget.holdings[-3:], budget.held // 4) == ([4, 36, 16], 6)  # the six clauses of the states stay


def test_the_limits_that_no_small_file_reaches_are_those_of_the_manual():
    assert (limits.MAX_BRANCHES, limits.MAX_CLAUSES, limits.MAX_WAITING) == (65_536, 262_144, 2**26)
    assert (limits.MAX_ANCESTORS, limits.LARGE_FROM) == (64, 10**6)
