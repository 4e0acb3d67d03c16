"""The compiled checkers, and a way to compile files against them."""

import fcntl
import os
import subprocess

import pytest
from coq import make_soundness


@pytest.fixture(scope="session")
def library(tmp_path_factory):
    """The checkers with their proofs, built once for all of pytest's workers."""
    base = tmp_path_factory.getbasetemp()
    shared = base.parent if "PYTEST_XDIST_WORKER" in os.environ else base
    with (shared / "coq.lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        make_soundness(shared / "coq")
    return shared / "coq"


@pytest.fixture
def first_refused(library, tmp_path):
    """Compiles (name, text) pairs in turn. It gives the first name that Coq refuses with the error, or None."""

    def compile_all(sources):
        for name, text in sources:
            (tmp_path / name).write_text(text)
            command = ["coqc", "-q", "-R", library, "Pegproof", "-R", ".", "Pegproof", name]
            done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
            if done.returncode:
                return name, " ".join(done.stderr.split())
        return None

    return compile_all
