"""`pegproof solve` as a process: its output, its exit statuses, its time limit, and what it leaves behind."""

import os
import signal
import subprocess
import sys
import time

import pytest
from support import COMMAND, DATA, ROOT, run, run_json

from pegproof.errors import InputError
from pegproof.systems.solving import solve, solve_text

SYSTEMS = DATA / "systems"


def test_a_proof_as_text_and_the_same_bytes_from_standard_input(tmp_path):
    source = ROOT / "examples" / "one_color.rec"
    done = run("solve", source, "--out", tmp_path / "a.json")
    assert (done.returncode, done.stderr) == (0, "")
    assert "A(n) = (n^2 + 4n - 8)/4 for n >= 2 with n mod 2 = 0\n" in done.stdout
    assert done.stdout.endswith("Verdict: proved\n")
    data = run_json("solve", "-", "--out", tmp_path / "b.json", input=source.read_text())
    assert data["functions"]["A"]["formula"]["polynomials"] == [[-8, 4, 1], [-9, 4, 1]]
    assert [row["finding"] for row in data["equations"]][1:] == ["optimal", "optimal", "never optimal"]
    assert (tmp_path / "a.json").read_bytes() == (tmp_path / "b.json").read_bytes()


def test_a_refutation_as_json():
    data = run_json("solve", SYSTEMS / "false_claim.rec", status=1)
    assert data["verdict"] == "refuted"
    assert data["counterexample"] == {"n": 1001, "least": True, "function": None, "left": 1002001, "right": 1001000}


def test_bad_input_has_status_2(tmp_path):
    done = run("solve", SYSTEMS / "no_solution.rec", "--out", tmp_path / "c.json")
    assert (done.returncode, done.stdout) == (2, "")
    assert "no_solution.rec:3:1: no equation gives A(1) a value" in done.stderr
    assert not list(tmp_path.iterdir())
    assert run_json("solve", tmp_path / "missing.rec", status=2)["verdict"] == "error"


def test_the_certificate_never_replaces_its_source(tmp_path):
    source = tmp_path / "a.rec"
    source.write_text("f(n) = n")
    with pytest.raises(InputError, match="the input itself"):
        solve(source, out=source)
    assert source.read_text() == "f(n) = n"


@pytest.mark.parametrize("timeout", [0, -1, float("nan"), float("inf"), None])
def test_a_time_limit_must_be_positive(timeout):
    with pytest.raises(InputError, match="positive"):
        solve_text("f(n) = n", timeout=timeout)


def start_waiting(*arguments):
    """A run that has started its worker, and waits for an input that never comes."""
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    return subprocess.Popen([*COMMAND, "solve", "-", *arguments], text=True, start_new_session=True, **pipes)


def test_the_time_limit_covers_reading(tmp_path):
    with start_waiting("--timeout", "0.3", "--json", "--out", tmp_path / "c.json") as process:
        assert '"verdict": "undecided"' in process.stdout.read()
        assert process.wait() == 3
    assert not list(tmp_path.iterdir())


def members(group):
    listing = subprocess.run(["ps", "-A", "-o", "pgid=,stat="], capture_output=True, text=True, check=True).stdout
    return [row for row in map(str.split, listing.splitlines()) if int(row[0]) == group and row[1][0] != "Z"]


@pytest.mark.parametrize(("number", "status"), [(signal.SIGINT, 130), (signal.SIGTERM, 143), (signal.SIGKILL, -9)])
@pytest.mark.slow
def test_no_process_outlives_a_signal(number, status):
    with start_waiting("--timeout", "60") as process:
        while len(members(process.pid)) < 2:
            assert process.poll() is None
            time.sleep(0.02)
        # Ctrl-C goes to the whole group, and the others to one process.
        (os.killpg if number == signal.SIGINT else os.kill)(process.pid, number)
        assert "Traceback" not in process.stderr.read()
        assert process.wait() == status
    for _ in range(500):
        if members(process.pid):
            time.sleep(0.02)
    assert not members(process.pid)


@pytest.mark.slow
def test_a_worker_in_one_long_operation_ends_with_its_killed_parent(tmp_path):
    (tmp_path / "stuck.py").write_text("def work(progress):\n    progress('begun')\n    return 7**10**10\n")
    code = "import stuck, time, pegproof.worker as w; w.Worker().run(stuck.work, time.monotonic() + 600, print)"
    options = {
        "stdout": subprocess.PIPE,
        "start_new_session": True,
        "env": os.environ | {"PYTHONPATH": str(tmp_path)},
    }
    with subprocess.Popen([sys.executable, "-u", "-c", code], **options) as process:
        assert process.stdout.readline() == b"begun\n"
        time.sleep(0.3)
        assert len(members(process.pid)) == 2
        process.kill()
    for _ in range(250):
        if members(process.pid):
            time.sleep(0.02)
    assert not members(process.pid)


def test_ctrl_c_during_the_imports_is_quiet(tmp_path):
    (tmp_path / "numpy.py").write_text(
        "import os, signal, time\nos.kill(os.getpid(), signal.SIGINT)\ntime.sleep(9)"
    )
    done = run("list", env=os.environ | {"PYTHONPATH": str(tmp_path)})
    assert (done.returncode, done.stderr) == (130, "pegproof: interrupted\n")


def test_reading_a_certificate_needs_no_solver():
    modules = "sympy", "z3", "lark", "numba"
    code = (
        f"import sys, pegproof.systems.certificate, checker.system.check; print(set({modules}) & set(sys.modules))"
    )
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout == "set()\n"
