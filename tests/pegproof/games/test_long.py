"""Consistent play through a long certificate, up to three pegs."""

import json
import os
import signal
import subprocess
import sys

import pytest
from long_games import EXPECTED, FROZEN, WORST
from support import games, run, run_json

import pegproof
from generator.consistent import exploring
from generator.rules.isomorphism import canonical_key
from pegproof.games import long

SHORT = FROZEN / "game-v3-short.json.gz"
KILLED = """
import os, signal, sys, pegproof
from generator.consistent import exploring
exploring.PIECE_QUESTIONS = 40
def progress(phase, done, total):
    if phase == "generating states" and done > 150:
        os.kill(os.getpid(), signal.SIGKILL)
pegproof.prove("mm", 3, rules="consistent", long=sys.argv[1], jobs=1, progress=progress)
"""


def derived(folder, game="mm", pegs=3, **options):
    return pegproof.prove(game, pegs, rules="consistent", long=folder, **{"jobs": 1} | options)


@pytest.mark.slow
@pytest.mark.parametrize(("game", "pegs", "objective"), games(1, 2, 3))
def test_the_long_route_finds_what_the_array_prover_does(tmp_path, game, pegs, objective):
    proof = derived(tmp_path / "long", game, pegs, objective=objective, out=tmp_path / "short.json")
    whole = pegproof.load(f"{game}{pegs}-consistent{'-worst' * (objective == 'worst')}")
    short = pegproof.load(tmp_path / "short.json")
    assert (proof.verdict, proof.patterns, short.theorem) == ("proved", whole.patterns, whole.theorem)
    formulas = {canonical_key(whole.pattern(state)): whole.formula(state) for state in range(whole.states)}
    assert all(
        short.formula(state) == formulas[canonical_key(short.pattern(state))] for state in range(short.states)
    )
    assert pegproof.check(tmp_path / "short.json").details["long_sha256"] == pegproof.load(tmp_path / "long").sha256


@pytest.mark.slow
def test_a_killed_run_resumes_to_the_same_bytes_whatever_its_threads(tmp_path, monkeypatch):
    monkeypatch.setattr(exploring, "PIECE_QUESTIONS", 40)
    monkeypatch.setattr(long, "FUNCTIONS_IN_PIECE", 50)
    monkeypatch.setattr(long, "BOUNDS_IN_PIECE", 100)
    assert derived(tmp_path / "straight", check=False).resumed == 0
    killed = subprocess.run([sys.executable, "-c", KILLED, tmp_path / "long"])
    assert (killed.returncode, os.path.exists(tmp_path / "long")) == (-signal.SIGKILL, False)
    (tmp_path / "long.part" / "equations-00009.gz").write_bytes(b"damaged")
    proof = derived(tmp_path / "long", jobs=3)
    assert (proof.verdict, proof.resumed) == ("proved", 2 * 9)
    assert pegproof.load(tmp_path / "long").sha256 == pegproof.load(tmp_path / "straight").sha256


@pytest.mark.slow
def test_the_commands(tmp_path):
    prove = ("prove", "ab", "--pegs", 3, "--rules", "consistent", "--long", "long")
    proved = run_json(*prove, "--out", "short.json", "--no-check", cwd=tmp_path)
    assert (proved["verdict"], proved["long"], proved["resumed"]) == ("unchecked", "long", 0)
    check = ("check", "long", "--checkpoint", "progress", "--jobs", 2)
    first = run_json(*check, cwd=tmp_path)
    assert (first["verdict"], first["sha256"], first["resumed"]) == ("valid", proved["long_sha256"], 0)
    assert "This check resumed" in run(*check, cwd=tmp_path).stdout
    assert run("eval", "long", 7, cwd=tmp_path).stdout == "846\n"
    (tmp_path / "long" / "equations-00002.gz").unlink()
    missing = run(*check, cwd=tmp_path)
    assert (missing.returncode, "the piece equations-00002.gz is missing" in missing.stderr) == (2, True)


@pytest.mark.slow
def test_a_limit_on_patterns_stops_a_long_run(tmp_path):
    with pytest.raises(pegproof.LimitError, match="stopped at the limit of 20 patterns"):
        derived(tmp_path / "long", max_patterns=20)


def test_free_play_has_no_long_certificate(tmp_path):
    with pytest.raises(pegproof.InputError, match="only consistent play has a long certificate"):
        pegproof.prove("mm", 2, long=tmp_path / "long")
    assert list(tmp_path.iterdir()) == []


def test_the_frozen_samples_open():
    assert [pegproof.check(path, jobs=1).verdict for path in (EXPECTED, WORST, SHORT)] == ["valid"] * 3
    assert [pegproof.evaluate(path, 7) for path in (EXPECTED, WORST, SHORT)] == [846, 7, 846]


def test_a_manifest_alone_proves_nothing(tmp_path):
    manifest = json.loads((EXPECTED / "manifest.json").read_text())
    del manifest["pieces"]
    (tmp_path / "c.json").write_text(json.dumps(manifest))
    with pytest.raises(pegproof.InvalidCertificateError, match="is not a listed state"):
        pegproof.check(tmp_path / "c.json")


@pytest.mark.slow
def test_a_short_certificate_says_what_it_lacks(tmp_path):
    long_hash = pegproof.load(EXPECTED).sha256
    shown = run("show", SHORT, "--check").stdout
    assert "proves the upper bound only" in shown and long_hash in shown
    assert "ask " in run("show", SHORT, "--state", 1).stdout
    assert "and no equations" in run("show", SHORT, "--equation", "AB.3.1.1").stderr
    script = run("export", SHORT, "--format", "smt2", "--state", 1, "--out", "-").stdout
    assert "upper bound, state 1" in script and "lower bound, state" not in script
    for command in ("export", SHORT, "--format", "latex"), ("report", SHORT):
        assert "proves the upper bound only" in run(*command, "--out", "-").stdout
