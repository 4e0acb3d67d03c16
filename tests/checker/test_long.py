"""Checking a long certificate: every task is run or resumed, in one process or in several."""

import io
import json
import os
import queue
import shutil
import signal
import sys
from pathlib import Path
from types import SimpleNamespace

import folders
import pytest

import checker
from checker import __main__ as command
from checker import checkpoint, tasks
from checker.long import check_long
from checker.pieces import Folder
from checker.verdict import Invalid, Malformed, TooLarge, Verdict, require

FROZEN = Path(__file__).parents[1] / "data" / "frozen" / "bound-v3-long"
corpus = pytest.mark.corpus


class Sums:
    """A proof that each piece but `spare` adds up to the manifest's total."""

    worker_bytes = 1

    def __init__(self, folder, ran):
        self.folder, self.ran = folder, ran
        self.tasks = [name for name in folder.names if name != "spare"]

    def check(self, task):
        self.ran.append(task)
        numbers = self.folder.json(task)
        if "kill" in self.ran and task == "c":
            raise KeyboardInterrupt
        require(sum(numbers) == self.folder.manifest["total"], "it has another sum")
        return (len(numbers),)

    def verdict(self, results):
        return Verdict("valid", ("They add up.",), {"lengths": list(results.items())})


def sums(path, record=None, *, killed=False, progress=lambda *_: None):
    """The verdict, and the tasks that were run."""
    ran = ["kill"] * killed
    return check_long(Folder(path), lambda folder: Sums(folder, ran), 1, progress, record), ran


PIECES = {"a": [3], "b": [1, 2], "c": [1, 1, 1], "spare": []}
LENGTHS = [("a", [1]), ("b", [2]), ("c", [3])]


@pytest.fixture
def path(tmp_path):
    return folders.write(tmp_path / "long", {"total": 3}, PIECES)


@pytest.fixture
def record(path, tmp_path):
    """The checkpoint of a run that was killed in its last task."""
    with pytest.raises(KeyboardInterrupt):
        sums(path, tmp_path / "record", killed=True)
    return tmp_path / "record"


@corpus
def test_every_piece_is_hashed_and_every_task_is_run(path):
    told = []
    verdict, ran = sums(path, progress=lambda *report: told.append(report))
    details = {"lengths": LENGTHS, "pieces": 4, "tasks": 3, "resumed": 0}
    assert (verdict, ran) == (Verdict("valid", ("They add up.",), details), ["a", "b", "c"])
    hashing = [("hashing the pieces", done, 4) for done in (1, 2, 3, 4)]
    assert told == hashing + [("checking the pieces", done, 3) for done in (0, 1, 2, 3)]


@corpus
def test_a_task_that_fails_is_named_and_never_recorded(path, tmp_path):
    folders.write(path, {"total": 3}, PIECES | {"c": [4]})
    for _ in range(2):
        with pytest.raises(Invalid, match=r"^in c: it has another sum$"):
            sums(path, tmp_path / "record")


@corpus
def test_a_check_resumes_and_says_so(path, record):
    files = sorted(path.iterdir())
    verdict, ran = sums(path, record)
    assert (ran, verdict.details["resumed"], verdict.details["lengths"]) == (["c"], 2, LENGTHS)
    resumed = "This check resumed: 2 of its 3 tasks were not run again, and rest on the checkpoint."
    assert verdict.statements == ("They add up.", resumed)
    assert sums(path, record)[1] == [] and sums(path)[1] == ["a", "b", "c"]
    assert sorted(path.iterdir()) == files


@corpus
def test_a_checkpoint_follows_the_content_and_not_the_place(path, record, tmp_path):
    assert sums(shutil.copytree(path, tmp_path / "copy"), record)[1] == ["c"]
    other = folders.write(tmp_path / "other", {"total": 3}, PIECES | {"spare": [0]})
    assert sums(other, record)[1] == ["a", "b", "c"]
    assert sums(path, record)[1] == []


@corpus
def test_the_record_of_another_certificate_counts_for_nothing_under_any_name(path, record):
    (old,) = record.iterdir()
    folders.write(path, {"total": 3}, PIECES | {"a": [4]})
    old.replace(checkpoint.Checkpoint(record, Folder(path)).file)
    with pytest.raises(Invalid, match="in a"):
        sums(path, record)


@corpus
def test_another_checker_starts_anew(path, record, tmp_path, monkeypatch):
    copy = shutil.copytree(
        Path(checker.__file__).parent, tmp_path / "checker", ignore=shutil.ignore_patterns("*.pyc")
    )
    monkeypatch.setattr(checkpoint, "__file__", str(copy / "checkpoint.py"))
    assert sums(path, record)[1] == ["c"]
    with (copy / "bound" / "parts.py").open("a") as source:
        source.write("\n")
    assert sums(path, record)[1] == ["a", "b", "c"]


@corpus
@pytest.mark.parametrize("piece", ["a", "spare"])
def test_a_piece_that_has_passed_is_hashed_again(path, record, piece):
    (path / f"{piece}.gz").unlink()
    with pytest.raises(Malformed, match=f"the piece {piece}.gz is missing"):
        sums(path, record)


@corpus
@pytest.mark.parametrize(
    ("change", "again"),
    [
        (lambda text: text[:-2], ["b", "c"]),
        (lambda text: text.replace(b"[1]", b"[7]"), ["a", "c"]),
        (lambda text: text.replace(b'"b"', b'"c"'), ["b", "c"]),
        (lambda text: b"\xff\0" + text + b"\n\n ", ["c"]),
    ],
)
def test_a_damaged_line_is_run_again(path, record, change, again):
    (file,) = record.iterdir()
    file.write_bytes(change(file.read_bytes()))
    verdict, ran = sums(path, record)
    assert (ran, verdict.details["lengths"], sums(path, record)[1]) == (again, LENGTHS, [])


@corpus
def test_a_checkpoint_is_never_inside_the_certificate(path, tmp_path):
    (tmp_path / "link").symlink_to(path)
    (path / "out").symlink_to(tmp_path)
    for inside in path, path / "record", tmp_path / "link" / "record", path / "out", path / "x" / ".." / "y":
        with pytest.raises(OSError, match="a checkpoint must lie outside the certificate") as raised:
            sums(path, inside)
        assert raised.value.filename == str(inside)
    (tmp_path / "file").touch()
    with pytest.raises(NotADirectoryError, match="a checkpoint must be a folder"):
        sums(path, tmp_path / "file")
    assert sums(path, tmp_path / "long-record")[0].verdict == "valid"


@corpus
def test_the_command_takes_a_folder_and_a_checkpoint(tmp_path, capsys, monkeypatch):
    monkeypatch.setattr(os, "cpu_count", lambda: 1)
    for resumed in False, True:
        assert command.main([str(FROZEN), "--checkpoint", str(tmp_path)]) == 0
        assert ("This check resumed" in capsys.readouterr().out) == resumed
    assert command.main([str(FROZEN), "--checkpoint", str(FROZEN / "x")]) == 2
    assert capsys.readouterr().out == f"{FROZEN / 'x'}: a checkpoint must lie outside the certificate\n"


@corpus
def test_a_manifest_alone_proves_nothing(tmp_path):
    for manifest in FROZEN / "manifest.json", folders.write(tmp_path, {"kind": "game"}, {}) / "manifest.json":
        with pytest.raises(Malformed, match="it is only the manifest of a long certificate"):
            checker.check(manifest)
    with pytest.raises(Malformed, match="the kind of a long certificate must be one of bound, game"):
        checker.check(folders.write(tmp_path, {"kind": "strategy"}, {}))


class Echo:
    """Stands for a worker's process. It replies at once, and counts what it is told."""

    def __init__(self, started):
        reading, self.writing = os.pipe()
        self.replies, self.told, self.closed = open(reading, "rb", buffering=0), [], False  # noqa: SIM115
        started.append(self)

    def begin(self, task):
        self.task = task
        self.told.append(task)
        os.write(self.writing, b".")

    def result(self):
        require(self.replies.read(1) and self.task != "false", "it fails")
        return self.task.upper()

    def close(self):
        self.closed = True
        self.replies.close()
        os.close(self.writing)


@corpus
@pytest.mark.parametrize(("jobs", "memory", "workers"), [(2, 99, 2), (9, 99, 5), (9, 7, 3), (9, 3, 0), (1, 99, 0)])
def test_each_task_goes_to_one_of_as_many_workers_as_fit(path, monkeypatch, jobs, memory, workers):
    started, proof = [], Sums(Folder(path), [])
    proof.worker_bytes, proof.check = 2, str.upper
    monkeypatch.setattr(tasks, "_Worker", lambda folder: Echo(started))
    monkeypatch.setattr(tasks, "memory_bytes", lambda: memory)
    assert sorted(tasks.results_of(proof.folder, proof, "abcde", jobs)) == [
        (task, task.upper()) for task in "abcde"
    ]
    assert len(started) == workers and all(worker.told and worker.closed for worker in started)


@corpus
def test_a_failure_ends_every_worker(path, monkeypatch):
    started, proof = [], Sums(Folder(path), [])
    monkeypatch.setattr(tasks, "_Worker", lambda folder: Echo(started))
    with pytest.raises(Invalid):
        list(tasks.results_of(proof.folder, proof, ["a", "b", "false", "c"], 2))
    assert [worker.closed for worker in started] == [True, True]


@corpus
@pytest.mark.parametrize(
    ("error", "reply"),
    [
        (Invalid("no"), ["Invalid", "in b: no"]),
        (MemoryError(), ["MemoryError", ""]),
        (FileNotFoundError("gone"), ["OSError", "gone"]),
        (KeyError(1), ["internal", "KeyError(1)"]),
    ],
)
def test_a_worker_replies_to_each_task_until_its_first_error(path, monkeypatch, capsys, error, reply):
    class Failing(Sums):
        def check(self, task):
            if task == "b":
                raise error
            return super().check(task)

    exits = queue.SimpleQueue()
    monkeypatch.setattr(tasks, "os", SimpleNamespace(_exit=exits.put))
    monkeypatch.setattr(signal, "signal", lambda *arguments: exits.put(arguments))
    monkeypatch.setattr(sys, "stdin", io.StringIO('"a"\n"c"\n"b"\n"a"\n'))
    tasks.work(str(path), Folder(path).sha256, lambda folder: Failing(folder, []))
    assert {exits.get(timeout=9) for _ in range(3)} == {(signal.SIGINT, signal.SIG_IGN), 0, 1}
    assert list(map(json.loads, capsys.readouterr().out.splitlines())) == [["passed", [1]], ["passed", [3]], reply]


@corpus
def test_a_worker_takes_no_other_manifest_than_its_parent_read(monkeypatch, capsys):
    exits = queue.SimpleQueue()
    monkeypatch.setattr(tasks, "os", SimpleNamespace(_exit=exits.put))
    monkeypatch.setattr(signal, "signal", lambda *arguments: None)
    monkeypatch.setattr(sys, "stdin", io.StringIO('"no such task"\n'))
    checker.serve(str(FROZEN), "0" * 64)
    assert {exits.get(timeout=9) for _ in range(2)} == {0, 1}
    assert json.loads(capsys.readouterr().out) == ["Malformed", "its manifest changed during the check"]


@pytest.mark.slow
def test_processes_give_the_same_verdict_and_the_same_refusals(tmp_path):
    assert checker.check(FROZEN, 3) == checker.check(FROZEN, 1)
    manifest, pieces = folders.read(FROZEN)
    last = max(name for name in pieces if name.startswith("positions"))
    for left, kind in (9, Invalid), (0, Malformed), (1001, TooLarge):
        pieces[last][-1]["left"] = left
        with pytest.raises(kind, match=f"^in {last}: "):
            checker.check(folders.write(tmp_path, manifest, pieces), 2)


@corpus
@pytest.mark.slow
def test_a_worker_that_is_lost_or_misled_decides_nothing(tmp_path):
    folder = Folder(shutil.copytree(FROZEN, tmp_path / "long"))
    killed, confused, orphan = workers = [tasks._Worker(folder) for _ in range(3)]
    confused.begin("positions-0-00000")
    assert confused.result() is None
    killed.process.kill()
    killed.begin("the bounds")
    with pytest.raises(TooLarge, match="the process that checked the bounds ended with no answer"):
        killed.result()
    confused.begin("no such task")
    with pytest.raises(RuntimeError, match="KeyError"):
        confused.result()
    orphan.orders.close()
    assert orphan.process.wait(60) == 0
    (folder.path / "manifest.json").write_text(json.dumps(json.loads((FROZEN / "manifest.json").read_text())))
    workers.append(tasks._Worker(folder))
    with pytest.raises(Malformed, match="its manifest changed during the check"):
        workers[-1].result()
    for worker in workers:
        worker.close()
        assert worker.process.returncode is not None and worker.replies.closed and worker.orders.closed
