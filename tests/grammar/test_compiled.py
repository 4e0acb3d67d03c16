"""A compiled function's cache must lapse when a function or a constant that it uses changes in another file."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
CALLER = """
from grammar.arrays.compiled import compiled
from sample.callee import (
    scaled,
)

@compiled
def run(x):
    return scaled(x)
"""
CALLEE = """
from grammar.arrays.compiled import inner
from sample import constants

@inner
def scaled(x):
    return constants.FACTOR * x + {}
"""
SCRIPT = "from sample.caller import run; print(run(10), sum(run.stats.cache_hits.values()))"


@pytest.mark.slow
def test_a_change_in_an_imported_file_is_seen_and_one_in_another_is_not(tmp_path):
    package = tmp_path / "sample"
    package.mkdir()
    environment = {**os.environ, "PYTHONPATH": str(ROOT), "NUMBA_CACHE_DIR": str(tmp_path / "cache")}

    def after(**files):
        for name, text in files.items():
            (package / f"{name}.py").write_text(text)
        command = [sys.executable, "-B", "-c", SCRIPT]
        return subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True).stdout.split()

    assert after(__init__="", caller=CALLER, callee=CALLEE.format(1), constants="FACTOR = 2") == ["21", "0"]
    assert after(unrelated="FACTOR = 5") == ["21", "1"]
    assert after(callee=CALLEE.format(2)) == ["22", "0"]
    assert after(constants="FACTOR = 3") == ["32", "0"]
