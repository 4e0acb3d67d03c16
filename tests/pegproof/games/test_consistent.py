"""Consistent play of one to three pegs, from the rules to a played game."""

import gzip
import random
from functools import cache

import naive
import pytest
from support import DATA, VALUES, games, run, run_json
from walking import depths

import pegproof
from pegproof import shipped


def name_of(game, pegs, objective):
    return f"{game}{pegs}-consistent{'-worst' * (objective == 'worst')}"


@cache
def proof(game, pegs, objective):
    return pegproof.load(name_of(game, pegs, objective))


@pytest.mark.slow
@pytest.mark.parametrize(("game", "pegs", "objective"), games(1, 2, 3))
def test_a_shipped_certificate_is_derived_again(tmp_path, game, pegs, objective):
    kept = shipped.files()[name_of(game, pegs, objective)].read_bytes()
    found = pegproof.prove(game, pegs, objective=objective, rules="consistent", out=tmp_path / "c.json")
    assert found.verdict == "proved"
    assert (tmp_path / "c.json").read_bytes() == (gzip.decompress(kept) if pegs == 3 else kept)


@pytest.mark.parametrize("name", ["mm2", "ab2", "mm3", "ab3"])
def test_the_path_lengths_are_the_known_ones(name):
    known = VALUES["consistent_path_length"][name]
    assert {n: pegproof.evaluate(f"{name}-consistent", int(n)) for n in known} == known


@pytest.mark.parametrize(("game", "pegs", "objective"), games(1, 2, 3))
def test_states_have_the_values_of_a_plain_search(game, pegs, objective):
    certificate = proof(game, pegs, objective)
    states = range(certificate.states) if pegs < 3 else [0, *random.Random(3).sample(range(certificate.states), 25)]
    for state in states:
        pattern = certificate.pattern(state)
        for n in range(max(pattern.colors, certificate.least_colors), pattern.colors + (7 if pegs < 3 else 5)):
            assert certificate.value(n, f"A{state}") == naive.optimum(
                game, pattern.text(), n, "consistent", objective
            )


@pytest.mark.parametrize(("game", "pegs", "objective"), games(1, 2, 3))
def test_playing_every_secret_is_consistent_and_costs_the_formula(game, pegs, objective):
    certificate = proof(game, pegs, objective)
    for colors in pegs, 4, 9:
        found = depths(certificate, colors)
        assert (max if objective == "worst" else sum)(found) == certificate.value(colors)


@pytest.mark.slow
@pytest.mark.parametrize(("game", "pegs", "objective"), games(2, 3))
def test_the_generated_file_solves_to_the_same_formulas(tmp_path, game, pegs, objective):
    (tmp_path / "g.rec").write_text("".join(pegproof.generate(game, pegs, objective=objective, rules="consistent")))
    solved = pegproof.solve(tmp_path / "g.rec")
    assert solved.verdict == "proved"
    certificate = proof(game, pegs, objective)
    for state in range(certificate.patterns):
        numbers = [certificate.pattern(state).colors + m for m in (*range(pegs, 60), 10**6)]
        values = [pegproof.evaluate(solved.certificate, n, function=f"A{state}") for n in numbers]
        assert values == [certificate.value(n, f"A{state}") for n in numbers]


def test_a_certificate_answers_for_its_own_rules_only():
    assert pegproof.evaluate("mm2-consistent", 6, rules="consistent") == 134
    with pytest.raises(pegproof.InputError, match="for consistent play only, and not for the rules 'standard'"):
        pegproof.evaluate("mm2-consistent", 6, rules="standard")
    with pytest.raises(pegproof.InputError, match="for consistent play only"):
        proof("mm", 2, "expected").formula(1, "standard")
    with pytest.raises(pegproof.InputError, match="does not cover consistent play"):
        pegproof.evaluate("mm2", 6, rules="consistent")


def test_the_frozen_certificate_opens():
    frozen = DATA / "frozen" / "game-v3.json"
    assert (pegproof.check(frozen).verdict, pegproof.evaluate(frozen, 7)) == ("valid", 205)


@pytest.mark.slow
def test_the_commands_say_that_play_is_consistent(tmp_path):
    rules = ("ab", "--pegs", 2, "--rules", "consistent")
    assert run_json("prove", *rules)["rules"] == "consistent"
    assert run_json("generate", "mm", "--pegs", 3, "--rules", "consistent", "--count")["patterns"] == 227
    assert "in consistent play" in run("generate", *rules, "--format", "latex").stdout
    assert run_json("eval", "ab2-consistent", 5)["rules"] == "consistent"
    shown = run("show", "ab3-consistent", "--state", 1).stdout
    assert "In consistent play:" in shown and "Equations (consistent rules):" in shown
    assert "(consistent rules)" in run("show", "ab3-consistent", "--equation", "AB.3.1.1").stdout
    refused = run("export", "ab2-consistent", "--format", "coq", "--out", tmp_path / "coq")
    assert (refused.returncode, "covers free play only" in refused.stderr) == (2, True)


@pytest.mark.slow
@pytest.mark.parametrize("name", ["mm2-consistent", "ab2-consistent-worst"])
def test_z3_confirms_the_exported_obligations(name):
    import z3

    script = run("export", name, "--format", "smt2", "--out", "-").stdout
    context = z3.Context()
    said = z3.Z3_eval_smtlib2_string(context.ref(), script).split("\n")
    assert said.count("unsat") == script.count("(check-sat") > 0
