"""Paths, known values, and a way to run the real command line."""

import json
import re
import subprocess
import sys
from functools import cache
from pathlib import Path

import pytest

import pegproof

ROOT = Path(__file__).parents[2]
DATA = ROOT / "tests" / "data"
PROOFS = ROOT / "proofs"
VALUES = json.loads((DATA / "values.json").read_text())
COMMAND = [sys.executable, "-m", "pegproof"]


def without_compile_notice(stderr):
    """Which run is the first, and says that it compiles, depends on the order of the tests."""
    return re.sub(r"pegproof: compiling .*\n", "", stderr)


def run(*arguments, **options):
    """Runs pegproof in a process of its own. No run may end in a traceback."""
    done = subprocess.run([*COMMAND, *map(str, arguments)], capture_output=True, text=True, **options)
    assert "Traceback" not in done.stderr, done.stderr
    done.stderr = without_compile_notice(done.stderr)
    return done


def run_json(*arguments, status=0, **options):
    done = run(*arguments, "--json", **options)
    assert done.returncode == status, done.stdout + done.stderr
    return json.loads(done.stdout)


def proof_path(game, pegs, objective="expected"):
    return PROOFS / f"{game}{pegs}{'-worst' * (objective == 'worst')}.json{'.gz' * (pegs == 3)}"


@cache
def proof(game, pegs, objective="expected"):
    """A certificate of `proofs/`, which callers share and must not change."""
    return pegproof.load(proof_path(game, pegs, objective))


def games(*pegs):
    """Each (game, pegs, objective), with the three-peg ones marked slow."""
    return [
        pytest.param(game, p, objective, marks=[pytest.mark.slow] * (p == 3))
        for p in pegs
        for game in ("mm", "ab")
        for objective in ("expected", "worst")
    ]
