"""The ways into the checker: `check`, `check_bytes` and the `main` of `python -m checker`."""

import gzip
import json
from pathlib import Path

import pytest

import checker
from checker import __main__ as command
from checker import document
from checker.verdict import Malformed, Verdict

pytestmark = pytest.mark.corpus

FROZEN = Path(__file__).parents[1] / "data" / "frozen"
STRATEGY = FROZEN / "strategy-v1.json"


@pytest.mark.parametrize(("name", "line"), [("game-v1.json", "(8n^3 + 51n^2"), ("game-v1-worst.json", "(n + 3)/2")])
def test_frozen_certificates_still_check(name, line):
    phases = []
    verdict = checker.check(FROZEN / name, 1, lambda phase, *_: phases.append(phase))
    assert verdict.verdict == "valid" and line in "".join(verdict.statements)
    assert phases[-1] == "checking states"


def test_a_system_is_checked_with_the_size_of_its_file(monkeypatch):
    monkeypatch.setattr(checker, "check_system", lambda *arguments, size: (*arguments, size))
    data = (FROZEN / "system-v1.json").read_bytes()
    assert checker.check_bytes(data, 2, print) == (json.loads(data), 2, print, len(data))
    assert checker.check_bytes(data, patient=True)[-1] == document.MAX_BYTES


@pytest.mark.parametrize(("version", "function"), [(2, "check_large"), (3, "check_file")])
def test_each_later_version_of_a_system_has_its_own_check(version, function, monkeypatch):
    monkeypatch.setattr(checker, function, lambda *arguments, size: (*arguments, size))
    data = b'{"format":"pegproof","version":%d,"kind":"system"}' % version
    assert checker.check_bytes(data, 2, print) == (json.loads(data), print, len(data))
    assert checker.check_bytes(data, patient=True)[-1] == document.MAX_BYTES


@pytest.mark.parametrize("kind", ["game", "strategy"])
def test_the_other_kinds_get_the_threads_and_the_progress(kind, monkeypatch):
    monkeypatch.setattr(checker, f"check_{kind}", lambda *arguments: arguments)
    content = {"format": "pegproof", "version": 1, "kind": kind}
    assert checker.check_bytes(json.dumps(content).encode(), 2, print) == (content, 2, print)


def test_bounds_are_checked_with_the_patience_that_is_asked_for(monkeypatch):
    monkeypatch.setattr(checker, "check_bound", lambda *arguments, patient: (*arguments, patient))
    data = b'{"format":"pegproof","version":1,"kind":"bound"}'
    assert checker.check_bytes(data, 2, print) == (json.loads(data), 2, print, False)
    assert checker.check_bytes(data, patient=True)[-1] is True


def test_an_unknown_kind():
    with pytest.raises(Malformed, match=r"^kind must be one of game, system, strategy"):
        checker.check_bytes(b'{"format":"pegproof","version":1,"kind":"hunch"}')


@pytest.fixture
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    text = STRATEGY.read_text()
    for name, content in {
        "true": text,
        "false": text.replace('"value":8', '"value":7'),
        "large": text.replace('"pegs":2', '"pegs":99'),
        "empty": "{}",
    }.items():
        Path(name).write_text(content)


@pytest.mark.parametrize(
    ("names", "status", "last"),
    [
        (["true"], 0, "true: valid"),
        (["false"], 1, "false: invalid: the strategy costs 8, not 7"),
        (["empty"], 2, 'empty: not a certificate: it lacks "format": "pegproof"'),
        (["missing"], 2, "missing: No such file or directory"),
        (["large"], 3, "large: past a limit: a replay takes at most 16 pegs and 65,536 secrets"),
        (["large", "false", "empty", "true"], 1, "true: valid"),
        (["large", "true"], 3, "true: valid"),
    ],
)
def test_each_outcome_has_its_status(files, capsys, names, status, last):
    assert command.main(names) == status
    lines = capsys.readouterr().out.splitlines()
    assert lines[-1] == last
    assert len(lines) == len(names) + 2 * names.count("true")


@pytest.mark.parametrize(
    ("result", "status", "line"),
    [
        (Verdict("refuted", ()), 1, "c: refuted"),
        (Verdict("undecided", ()), 3, "c: undecided"),
        (MemoryError(), 3, "c: out of memory"),
        (KeyError(7), 4, "c: internal error: KeyError(7)"),
    ],
)
def test_only_a_valid_certificate_has_status_0(monkeypatch, result, status, line):
    def check(path, jobs, patient, checkpoint):
        if isinstance(result, Exception):
            raise result
        return result

    monkeypatch.setattr(checker, "check", check)
    assert command.outcome("c", False) == (status, [line])


def test_patience_lifts_the_limits_that_grow_with_the_file(files, monkeypatch, capsys):
    monkeypatch.setattr(document, "FREE_VALUES", 0)
    monkeypatch.setattr(document, "VALUES_PER_BYTE", 0.01)
    for name in "true", "false":
        Path(name).write_bytes(gzip.compress(Path(name).read_bytes()))
    assert command.main(["true"]) == 3
    assert capsys.readouterr().out.endswith("JSON values; unzip it to allow more\n")
    assert (command.main(["--patient", "true"]), command.main(["--patient", "false"])) == (0, 1)
