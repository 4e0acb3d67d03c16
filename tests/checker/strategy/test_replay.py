"""The replay of a strategy: the frozen sample, a near miss for each condition, and damaged input."""

import json
import random
from pathlib import Path

import naive
import pytest
from game_documents import REMOVED, at, paths
from game_documents import changed as edited

import checker
from checker.rules import Game
from checker.strategy import replay
from checker.strategy.replay import check_strategy
from checker.verdict import Invalid, Malformed, Refusal, TooLarge

pytestmark = pytest.mark.corpus

FROZEN = Path(__file__).parents[2] / "data" / "frozen" / "strategy-v1.json"
SAMPLE = json.loads(FROZEN.read_text())
AB = {
    **SAMPLE,
    "game": "ab",
    "value": 3,
    "nodes": [{"ask": [0, 1], "then": {"0,2": 1}}, {"ask": [1, 0], "then": {}}],
}


def changed(path, value, certificate=SAMPLE):
    return edited(certificate, path, value)


def test_the_frozen_sample_proves_an_upper_bound_only():
    verdict = checker.check(FROZEN)
    assert verdict.verdict == "valid"
    assert verdict.statements == (
        "In Mastermind with p = 2 and n = 2, the least path length is at most 8.",
        "A replay proves the upper bound only: it does not show that no strategy is better.",
    )
    assert verdict.details == {"game": "mm", "pegs": 2, "colors": 2, "objective": "expected", "upper": 8}


def test_the_worst_case_is_the_longest_play():
    verdict = check_strategy({**SAMPLE, "objective": "worst", "value": 3})
    assert "in the worst case is at most 3." in verdict.statements[0]


def test_a_wasted_question_is_legal_and_is_paid_for():
    nodes = [{"ask": [0, 1], "then": {"0,2": 2}}, {"ask": [1, 0], "then": {}}, {"ask": [0, 1], "then": {"0,2": 1}}]
    assert check_strategy(AB).details["upper"] == 3
    assert check_strategy({**AB, "nodes": nodes, "value": 4}).details["upper"] == 4


@pytest.mark.parametrize(
    ("certificate", "reason"),
    [
        (changed(["value"], 7), "costs 8, not 7"),
        (changed(["value"], 9), "costs 8, not 9"),
        (changed(["objective"], "worst"), "costs 3, not 8"),
        (changed(["colors"], 3), r"node 1 has no branch for the answer 1,0, so \(1, 2\) is never"),
        (changed(["nodes", 1, "ask"], [1, 2]), "node 1 asks a question that the game does not allow"),
        (changed(["nodes", 1, "ask"], [1, -1]), "node 1 asks a question that the game does not allow"),
        (changed(["nodes", 1, "ask"], [1]), "node 1 asks a question that the game does not allow"),
        (changed(["nodes", 1, "ask"], [1, 1, 1]), "node 1 asks a question that the game does not allow"),
        (changed(["nodes", 0, "ask"], [0, 0], AB), "node 0 asks a question that the game does not allow"),
        (changed(["nodes", 3, "ask"], [0, 1]), r"node 3 has no branch for the answer 0,2, so \(1, 0\) is never"),
        (changed(["nodes", 0, "then", "0,0"], REMOVED), "node 0 has no branch for the answer 0,0"),
        (changed(["nodes", 0, "then", "0,1"], 3), "node 0 has a branch '0,1' that no secret takes"),
        (changed(["nodes", 0, "then", "\x1b" + "x" * 99], 3), r"node 0 has a branch '\\x1bx{39}' that"),
        (changed(["nodes", 0, "then", "2,0"], 3), "node 0 has a branch '2,0' that no secret takes"),
        (changed(["nodes", 2, "then", "0,2"], 0), "node 0 is reached twice"),
        (changed(["nodes", 2, "then", "0,2"], 2), "node 2 is reached twice"),
        (changed(["nodes", 0, "then", "1,0"], 1), "node 1 is reached twice"),
        (changed(["nodes"], [*SAMPLE["nodes"], {"ask": [0, 0], "then": {}}]), "node 4 is never reached"),
    ],
)
def test_a_false_step_is_invalid(certificate, reason):
    with pytest.raises(Invalid, match=reason):
        check_strategy(certificate)


@pytest.mark.parametrize(
    ("certificate", "reason"),
    [
        (changed(["lower"], 8), "^the certificate has the unknown field 'lower'"),
        (changed(["value"], REMOVED), "lacks the field 'value'"),
        (changed(["value"], 8.0), "^value must be a whole number"),
        (changed(["game"], "MM"), "^game must be one of"),
        (changed(["objective"], "best"), "^objective must be one of"),
        (changed(["pegs"], 0), "^pegs must be at least 1"),
        (changed(["colors"], 0), "^colors must be at least 1"),
        (changed(["colors"], 1, AB), "colors must be at least 2"),
        (changed(["nodes"], []), "^nodes must be a list of at least 1"),
        (changed(["nodes", 1], []), "node 1 must be an object"),
        (changed(["nodes", 1, "cost"], 1), "node 1 has the unknown field 'cost'"),
        (changed(["nodes", 1, "ask"], "11"), "the question of node 1 must be a list"),
        (changed(["nodes", 1, "ask"], [True, 1]), "a color of node 1 must be a whole number"),
        (changed(["nodes", 1, "then"], []), "the branches of node 1 must be an object"),
        (changed(["nodes", 2, "then", "0,2"], 4), "the branch 0,2 of node 2 must be at most 3"),
        (changed(["nodes", 2, "then", "0,2"], -1), "the branch 0,2 of node 2 must be at least 0"),
    ],
)
def test_a_wrong_shape_is_malformed(certificate, reason):
    with pytest.raises(Malformed, match=reason):
        check_strategy(certificate)


@pytest.mark.parametrize(
    ("game", "pegs", "colors"), [("mm", 17, 1), ("mm", 2, 257), ("ab", 2, 257), ("ab", 10**900, 10**999)]
)
def test_a_large_game_is_past_the_limit(game, pegs, colors):
    with pytest.raises(TooLarge, match="at most 16 pegs and 65,536 secrets"):
        check_strategy({**SAMPLE, "game": game, "pegs": pegs, "colors": colors})


@pytest.mark.parametrize(("game", "pegs", "colors", "secrets"), [("mm", 2, 3, 9), ("ab", 2, 4, 12)])
def test_a_game_at_the_limits(monkeypatch, game, pegs, colors, secrets):
    monkeypatch.setattr(replay, "MAX_PEGS", pegs)
    monkeypatch.setattr(replay, "MAX_SECRETS", secrets)
    assert replay.every_secret(Game(game, pegs), colors) == naive.codes(game, pegs, range(colors))
    monkeypatch.setattr(replay, "MAX_SECRETS", secrets - 1)
    with pytest.raises(TooLarge, match=f"{secrets - 1} secrets"):
        replay.every_secret(Game(game, pegs), colors)


def test_the_work_is_bounded(monkeypatch):
    monkeypatch.setattr(replay, "MAX_ANSWERS", 8)
    assert check_strategy(SAMPLE).verdict == "valid"
    monkeypatch.setattr(replay, "MAX_ANSWERS", 7)
    with pytest.raises(TooLarge, match="more than 7 answers"):
        check_strategy(SAMPLE)
    monkeypatch.setattr(replay, "MAX_ANSWERS", 3)
    with pytest.raises(TooLarge, match=r"^nodes has more than 3 items"):
        check_strategy(SAMPLE)


def test_a_long_play_needs_no_recursion():
    wasted = [{"ask": [0, 1], "then": {"0,2": i + 1}} for i in range(1100)]
    assert check_strategy({**AB, "nodes": [*wasted, AB["nodes"][1]], "value": 1102}).verdict == "valid"


def random_strategy(chance):
    game, pegs, colors = chance.choice([("mm", 1, 3), ("mm", 2, 2), ("mm", 2, 3), ("ab", 2, 3), ("ab", 3, 3)])
    nodes = []

    def grow(secrets):
        question, index = chance.choice(secrets), len(nodes)
        nodes.append({"ask": list(question), "then": {}})
        for answer in sorted({naive.answer(secret, question) for secret in secrets} - {(pegs, 0)}):
            part = [secret for secret in secrets if naive.answer(secret, question) == answer]
            nodes[index]["then"]["{},{}".format(*answer)] = grow(part)
        return index

    grow(naive.codes(game, pegs, range(colors)))
    objective = chance.choice(["expected", "worst"])
    certificate = {**SAMPLE, "game": game, "pegs": pegs, "colors": colors, "objective": objective, "nodes": nodes}
    return {**certificate, "value": played(certificate)}


def played(certificate):
    """Its cost, one secret at a time. A strategy that asks an illegal question or loses a secret raises."""
    secrets = naive.codes(certificate["game"], certificate["pegs"], range(certificate["colors"]))
    lengths = []
    for secret in secrets:
        node, length = certificate["nodes"][0], 1
        while tuple(node["ask"]) != secret:
            assert tuple(node["ask"]) in secrets and length < 99
            node = certificate["nodes"][node["then"]["{},{}".format(*naive.answer(secret, node["ask"]))]]
            length += 1
        lengths.append(length)
    return max(lengths) if certificate["objective"] == "worst" else sum(lengths)


def test_seeded_edits_are_refused_unless_playing_every_secret_confirms_them():
    junk = [REMOVED, None, True, -1, 0, 1, 2, 3, 7, 10**999, 1.0, "", "ab", "worst", [], [0], [[]], {}, {"0,0": 0}]
    chance, valid, refused = random.Random(1), 0, 0
    for _ in range(1500):
        certificate = random_strategy(chance)
        assert check_strategy(certificate).details["upper"] == certificate["value"]
        for _ in range(chance.randint(1, 2)):
            places = list(paths(certificate))[3:]
            path = chance.choice(places)
            old, other = at(certificate, path), at(certificate, chance.choice(places))
            near = old + chance.choice([-1, 1]) if type(old) is int else other
            certificate = changed(path, chance.choice([near, near, other, chance.choice(junk)]), certificate)
        try:
            upper = check_strategy(certificate).details["upper"]
        except Refusal:
            refused += 1
        else:
            valid += 1
            assert upper == played(certificate)
    assert refused > 1200 and valid > 20


def test_consistent_play_asks_only_what_could_be_the_secret():
    consistent = {**AB, "version": 3, "rules": "consistent"}
    verdict = check_strategy(consistent)
    assert verdict.statements[0].endswith("the least path length of consistent play is at most 3.")
    assert verdict.details["rules"] == "consistent"
    nodes = [{"ask": [0, 1], "then": {"0,2": 2}}, {"ask": [1, 0], "then": {}}, {"ask": [0, 1], "then": {"0,2": 1}}]
    with pytest.raises(Invalid, match="node 2 asks a question that the earlier answers rule out as the secret"):
        check_strategy({**consistent, "value": 4, "nodes": nodes})
    with pytest.raises(Malformed, match="rules must be one of consistent"):
        check_strategy({**consistent, "rules": "standard"})
