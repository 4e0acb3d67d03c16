"""Paths, known values, and a way to run the real command line."""

import json
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parent.parent
DATA = ROOT / "tests" / "data"
PROOFS = ROOT / "proofs"
VALUES = json.loads((DATA / "values.json").read_text())
COMMAND = [sys.executable, "-m", "pegproof"]


def run(*arguments, **options):
    """Runs pegproof in a process of its own. No run may end in a traceback."""
    done = subprocess.run([*COMMAND, *map(str, arguments)], capture_output=True, text=True, **options)
    assert "Traceback" not in done.stderr, done.stderr
    return done


def run_json(*arguments, status=0, **options):
    done = run(*arguments, "--json", **options)
    assert done.returncode == status, done.stdout + done.stderr
    return json.loads(done.stdout)
