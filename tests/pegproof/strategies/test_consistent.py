"""`optimum --rules consistent`, and the replay of its strategies."""

import json

import naive
import pytest
from support import DATA, VALUES, run, run_json

import pegproof

FROZEN = DATA / "frozen" / "strategy-v3.json"
KNOWN = [
    (name[:2], int(name[2]), int(n), value)
    for name, values in VALUES["consistent_path_length"].items()
    if name != "source"
    for n, value in values.items()
]


@pytest.mark.slow
def test_the_path_lengths_are_the_known_ones():
    assert [(*size, pegproof.optimum(*size, rules="consistent").value) for *size, _ in KNOWN] == KNOWN


@pytest.mark.slow
@pytest.mark.parametrize(
    "size", [("mm", 1, 4), ("mm", 2, 5), ("mm", 3, 4), ("ab", 3, 5), ("ab", 4, 4), ("mm", 4, 3)]
)
def test_the_worst_case_is_that_of_a_plain_search(size):
    game, pegs, colors = size
    plain = naive.optimum(game, f"({','.join('*' * pegs)})", colors, "consistent", "worst")
    assert pegproof.optimum(*size, objective="worst", rules="consistent").value == plain


@pytest.mark.slow
@pytest.mark.parametrize("size", [("mm", 3, 6), ("ab", 4, 6), ("mm", 4, 4), ("mm", 2, 9)])
def test_symmetries_and_forgetting_change_no_worst_case(size, monkeypatch):
    from generator.consistent import worst_case

    values = set()
    for smallest, most in (10**9, 10**9), (3, 10**9), (3, 10_000):
        monkeypatch.setattr(worst_case, "SMALLEST_SYMMETRIC", smallest)
        monkeypatch.setattr(worst_case, "MAX_BYTES", most)
        values.add(pegproof.optimum(*size, objective="worst", rules="consistent").value)
    assert len(values) == 1 and None not in values


@pytest.mark.slow
def test_the_command_says_which_rules_it_searched(tmp_path):
    size = ("mm", "--pegs", 2, "--colors", 3, "--rules", "consistent")
    found = run_json("optimum", *size, "--out", tmp_path / "s.json")
    assert (found["value"], found["rules"]) == (21, "consistent")
    assert "the least path length of consistent play is at most 21." in run("show", tmp_path / "s.json").stdout


@pytest.mark.slow
def test_a_worst_case_that_runs_out_of_time_keeps_its_bounds():
    found = pegproof.optimum("mm", 4, 6, objective="worst", rules="consistent", timeout=1e-9)
    assert found.value is None
    assert found.lower <= 6 <= found.upper


def test_the_frozen_strategy_opens_and_is_about_its_own_rules():
    verdict = pegproof.check(FROZEN)
    assert verdict.statements[0].endswith("the least path length of consistent play is at most 21.")
    assert verdict.details["rules"] == "consistent"
    with pytest.raises(pegproof.InputError, match="for the consistent rules only"):
        pegproof.evaluate(FROZEN, 3, rules="standard")


def test_other_rules_are_refused():
    with pytest.raises(pegproof.InputError, match="the rules must be standard or consistent, not 'live'"):
        pegproof.optimum("mm", 2, 3, rules="live")


@pytest.mark.parametrize(
    ("change", "reason"),
    [({"version": 1}, "unknown field 'rules'"), ({"rules": "standard"}, "rules must be one of consistent")],
)
def test_the_version_and_the_rules_go_together(tmp_path, change, reason):
    (tmp_path / "s.json").write_text(json.dumps(json.loads(FROZEN.read_text()) | change))
    with pytest.raises(pegproof.InputError, match=reason):
        pegproof.check(tmp_path / "s.json")
