"""Status 1 means refuted or invalid. Whatever else goes wrong has another status, one line, and valid JSON."""

import gzip
import json
import os
import signal
import subprocess
import sys

import pytest
from support import COMMAND, DATA, ROOT, run

from checker.verdict import Verdict
from pegproof import cli
from pegproof.startup import PACKAGES


@pytest.fixture
def main(monkeypatch, capsys):
    monkeypatch.setattr(signal, "signal", lambda *_: None)
    return lambda *arguments: (cli.main(arguments), *capsys.readouterr())


def test_an_internal_error(main, monkeypatch):
    def fail(*_):
        raise RuntimeError("two\nlines")

    monkeypatch.setattr("pegproof.games.kind.GameKind.evaluate", fail)
    status, out, error = main("eval", "mm2", "3", "--json")
    assert (status, error.count("\n"), json.loads(out)["internal"]) == (4, 1, True)
    assert "internal error, so nothing is decided: RuntimeError: two lines" in error
    monkeypatch.setenv("PEGPROOF_TRACEBACK", "1")
    assert "in fail" in main("eval", "mm2", "3")[2]


def test_an_error_in_the_middle_of_a_stream_leaves_one_json_object(main, monkeypatch):
    def pieces(*_, **__):
        yield "first"
        raise RuntimeError

    monkeypatch.setattr("pegproof.cli.generate.generate", pieces)
    status, out, _ = main("generate", "mm", "--pegs", "2", "--json")
    assert (status, json.loads(out)["text"], json.loads(out)["verdict"]) == (4, "first", "error")


def test_a_usage_error_as_json(main):
    status, out, _ = main("--json", "prove", "chess")
    assert (status, json.loads(out)["verdict"]) == (2, "error")


@pytest.mark.parametrize("encoding", ["latin-1", "ascii"])
@pytest.mark.slow
def test_a_name_that_the_terminal_cannot_encode(tmp_path, encoding):
    (tmp_path / "f.rec").write_text("φ(0) = 0\nφ(n) = φ(n-1) + 1", encoding="utf-8")
    options = {"cwd": tmp_path, "env": os.environ | {"PYTHONIOENCODING": encoding}}
    for arguments in ["solve", "f.rec", "--out", "c.json"], ["check", "c.json"], ["show", "c.json"]:
        done = run(*arguments, **options)
        assert (done.returncode, "\\u03c6(n) = n" in done.stdout) == (0, True)


@pytest.mark.slow
def test_with_no_folder_for_compiled_code():
    """Numba tries each folder by writing a temporary file, and the superuser could write to any real one."""
    script = """
import tempfile
def refuse(*_, **__): raise PermissionError(13, "Permission denied")
tempfile.TemporaryFile = refuse
import sys, pegproof.cli
sys.exit(pegproof.cli.main(["prove", "ab", "--pegs", "3", "--max-patterns", "200"]))
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    notice, ending = done.stderr.splitlines()
    assert notice.startswith("pegproof: compiling") and "NUMBA_CACHE_DIR" in notice
    assert (done.returncode, "200" in ending) == (3, True)


@pytest.mark.parametrize("package", PACKAGES)
def test_a_module_of_the_user_with_the_name_of_ours(tmp_path, package):
    (tmp_path / f"{package}.py").write_text("raise SystemExit('this must not run')")
    options = {"cwd": tmp_path, "capture_output": True, "text": True, "env": os.environ | {"PYTHONPATH": str(ROOT)}}
    message = f"{tmp_path / package}.py hides pegproof's own package `{package}`. Rename it"
    imported = subprocess.run([sys.executable, "-c", "import pegproof"], **options)
    assert f"ImportError: {message}" in imported.stderr
    done = subprocess.run([*COMMAND, "list", "--json"], **options)
    assert (done.returncode, done.stderr.count("\n")) == (2, 1)
    assert json.loads(done.stdout)["error"].startswith(message)


def test_closed_streams_give_no_status_1():
    done = subprocess.run([*COMMAND, "check", "mm1"], preexec_fn=lambda: (os.close(1), os.close(2)))
    assert done.returncode == 0


def test_a_small_and_costly_certificate_is_checked_with_patience(main, monkeypatch):
    monkeypatch.setattr("checker.budget.MAX_STEPS", 20_000)
    path = str(DATA / "frozen" / "system-v1.json")
    status, _, error = main("check", path)
    assert (status, "check --patient" in error) == (3, True)
    assert main("check", path, "--patient")[0] == 0


def test_a_loaded_certificate_has_the_limits_of_its_file(main, monkeypatch, tmp_path):
    text = (DATA / "frozen" / "system-v1.json").read_bytes()
    (tmp_path / "plain.json").write_bytes(text)
    (tmp_path / "small.json.gz").write_bytes(gzip.compress(text))
    sizes = []
    monkeypatch.setattr("checker.check_system", lambda *_, size: sizes.append(size) or Verdict("valid", ()))
    for name in "plain.json", "small.json.gz":
        assert main("show", str(tmp_path / name), "--check")[0] == 0
    assert sizes[0] == len(text) and sizes[1] < len(text) / 2


def test_an_interrupt_that_compiled_code_has_wrapped(main, monkeypatch):
    def fail(*_):
        raise SystemError("returned a result with an exception set") from KeyboardInterrupt()

    monkeypatch.setattr("pegproof.games.kind.GameKind.evaluate", fail)
    assert main("eval", "mm2", "3") == (130, "", "pegproof: interrupted\n")
