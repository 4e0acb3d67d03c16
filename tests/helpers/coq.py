"""What the tests that run Coq share."""

import os
import shutil
import subprocess

import pytest
from support import ROOT

SOURCES = ROOT / "proofs" / "coq"

NEEDS_COQ = [
    pytest.mark.slow,
    pytest.mark.skipif(
        not shutil.which("coqc") and not os.environ.get("CI"),
        reason="Coq is not installed, so no Coq proof is tested",
    ),
]


def make_soundness(build):
    return subprocess.run(
        ["make", "-C", SOURCES, "soundness", f"BUILD={build}"], check=True, stdout=subprocess.PIPE, text=True
    ).stdout
