"""The script that checks a refutation in memory accepts a true one, and no near miss of it."""

import copy
import json
import subprocess
import sys

import pytest
from support import ROOT

# It forks, so it runs in a process of its own.
CHECK = """
import json, sys
from long_refutation import Game, check
print(check(Game("ab", 4), json.load(sys.stdin), 0))
"""
SEARCH = """
import json, sys
from long_refutation import Game, search
print(json.dumps(search(Game("ab", 4), 7, 5, sys.argv[1])))
"""


def python(*arguments, text=""):
    command = [sys.executable, *map(str, arguments)]
    return subprocess.run(command, cwd=ROOT / "benchmarks", input=text, capture_output=True, text=True)


@pytest.mark.slow
def test_a_true_refutation_and_its_near_misses(tmp_path):
    done = python("long_refutation.py", "ab", 7, 5, tmp_path)
    assert done.returncode == 0 and done.stdout.endswith("\n7 colors are lost in 5 questions\n")
    assert "can be won" in python("long_refutation.py", "ab", 6, 5, tmp_path).stderr

    true = json.loads(python("-c", SEARCH, tmp_path).stdout)
    last_with_leaves = max(index for index, position in enumerate(true["positions"]) if position["leaves"])
    for index, edit, reason in [
        (last_with_leaves, {"leaves": []}, "nothing closes the question"),
        (-1, {"left": 1}, "must be lost in"),
    ]:
        false = copy.deepcopy(true)
        false["positions"][index] |= edit
        done = python("-c", CHECK, text=json.dumps(false))
        assert done.returncode != 0 and reason in done.stderr and "are lost" not in done.stdout
