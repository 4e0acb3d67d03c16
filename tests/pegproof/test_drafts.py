"""Writing a long certificate: it resumes, it appears only when whole and checked, and it loses nobody's files."""

import gzip
import hashlib
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import folders
import numpy as np
import pytest
from support import DATA

import pegproof
from checker.pieces import Folder
from pegproof import InputError, InvalidCertificateError, LimitError
from pegproof.drafts import Draft, require_long_writable

MANIFEST, PIECES = folders.read(DATA / "frozen" / "bound-v3-long")
PLAN = {"game": "ab"}


@pytest.fixture
def out(tmp_path):
    return tmp_path / "long"


def publish(out, pieces=PIECES, manifest=MANIFEST, **options):
    with Draft(out, PLAN) as draft:
        for name, value in pieces.items():
            draft.write_json(name, value)
        return draft.publish(manifest, list(pieces), **options)


def contents(folder):
    return {file.name: file.read_bytes() for file in folder.iterdir()}


def test_a_published_draft_is_just_its_manifest_and_its_pieces(out):
    with Draft(out, PLAN) as draft:
        draft.write_json("scratch", 0)
        (draft.path / ".pegproof-0123.part").touch()
    assert not out.exists()
    done = publish(out)
    assert (done.verdict.verdict, done.sha256) == ("valid", pegproof.load(out).sha256)
    assert done.sha256 == hashlib.sha256((out / "manifest.json").read_bytes()).hexdigest()
    assert set(contents(out)) == {"manifest.json", *(f"{name}.gz" for name in PIECES)}
    assert list(out.parent.iterdir()) == [out] and folders.read(out) == (MANIFEST, PIECES)


def test_arrays_come_back_as_they_were_written(out):
    arrays = {
        "keys": np.arange(6, dtype=">u8").reshape(2, 3).T,
        "odd": np.array([-1, 2, 3], np.int8),
        "none": np.empty((0, 4), np.int32),
    }
    with Draft(out, PLAN, level=1) as draft, ThreadPoolExecutor(4) as pool:
        list(pool.map(lambda number: draft.write_arrays(f"a-{number}", arrays, number), range(12)))
    with Draft(out, PLAN) as draft:
        assert sorted(map(draft.note, draft.names)) == list(range(12))
        assert all(np.array_equal(array, arrays[label]) for label, array in draft.arrays("a-7").items())
        assert draft.publish({"kind": "bound"}, ["a-7"], check=False).verdict is None
    read = Folder(out).arrays("a-7", keys=("uint64", 2), odd=("int8", 1), none=("int32", 2))
    assert all(np.array_equal(*pair) for pair in zip(read, arrays.values(), strict=True))


def test_only_whole_pieces_are_taken_up(out):
    with Draft(out, PLAN) as draft:
        for name in "kept", "gone", "cut", "other", "again", "unrecorded":
            draft.write_json(name, name, {"of": name})
        draft.write_json("again", 2, "second")
        draft.write_json("last", 3)
    journal = draft.path / "journal.txt"
    lines = [line for line in journal.read_bytes().splitlines() if b"unrecorded" not in line]
    journal.write_bytes(b"\n".join([lines[0], b"7", b'["../kept",1,"",0]', b"[1,2,3,4]", *lines[1:]])[:-9])
    (draft.path / "gone.gz").unlink()
    (draft.path / "cut.gz").write_bytes((draft.path / "cut.gz").read_bytes()[:-4])
    (draft.path / "other.gz").write_bytes(gzip.compress(b'"OTHER"'))
    with Draft(out, PLAN) as draft:
        assert draft.names == ["kept", "again"]
        assert [draft.note(name) for name in ("kept", "again", "cut")] == [{"of": "kept"}, "second", None]
        draft.write_json("last", 4)
    with Draft(out, PLAN) as draft:
        assert [draft.json(name) for name in draft.names] == ["kept", 2, 4]


def test_a_draft_of_another_run_or_in_use_is_left_alone(out):
    with Draft(out, PLAN) as draft:
        draft.write_json("a", 1)
        with pytest.raises(InputError, match="it is in use by another run"), Draft(out, PLAN):
            pass
    before = contents(draft.path)
    with pytest.raises(InputError, match=r"is the draft of another run, .*ab"), Draft(out, {"game": "mm"}):
        pass
    assert contents(draft.path) == before


def test_a_refused_certificate_leaves_the_old_one_and_a_good_one_replaces_it(out):
    publish(out, PIECES | {"old": 0}, check=False)
    old = contents(out)
    with pytest.raises(InvalidCertificateError, match="the new certificate: invalid: in the bounds"):
        publish(out, manifest=MANIFEST | {"lower": {"table": [], "deficit": 99}})
    assert contents(out) == old
    publish(out)
    assert list(out.parent.iterdir()) == [out] and folders.read(out) == (MANIFEST, PIECES)


@pytest.mark.parametrize("renames", [0, 1, 2])
def test_a_kill_between_the_last_steps_loses_nothing(out, monkeypatch, renames):
    publish(out, PIECES | {"old": 0}, check=False)
    rename, done = Path.rename, []

    def killing(source, target):
        if len(done) < renames:
            done.append(rename(source, target))
        if len(done) == renames:
            raise KeyboardInterrupt

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(Path, "rename", killing)
        publish(out, check=False)
    assert sorted("old" in folders.read(folder)[1] for folder in out.parent.iterdir()) == [False, True]
    publish(out, check=False)
    assert list(out.parent.iterdir()) == [out] and "journal.txt" not in contents(out)


@pytest.mark.parametrize("folder", ["long", "long.part", "long.replaced"])
@pytest.mark.parametrize("name", ["thesis.tex", "manifest.json", "data.gz"])
def test_other_files_are_never_replaced(out, folder, name):
    (out.parent / folder).mkdir()
    (out.parent / folder / name).write_text("mine")
    with pytest.raises(InputError, match=r"is no part of a long certificate|it holds other files"):
        publish(out)
    assert contents(out.parent / folder) == {name: b"mine"}


def test_outputs_that_cannot_be(out, monkeypatch):
    (out.parent / "file").touch()
    for place, others, reason in [
        (out.parent / "file", (), "it is not a folder"),
        (out / "deeper", (), "its folder does not exist"),
        ("-", (), "cannot go to standard output"),
        (7, (), "must be a path"),
        (out, (None, out / "short.json"), "it lies within the long certificate"),
        (out, (out,), "it lies within the long certificate"),
        (out, (f"{out}.part/checkpoint",), "it lies within the long certificate"),
    ]:
        with pytest.raises(InputError, match=reason):
            require_long_writable(place, *others)
    monkeypatch.setattr("checker.pieces.MAX_PIECE_BYTES", 4)
    with Draft(out, PLAN) as draft, pytest.raises(LimitError, match="the piece a would hold more than"):
        draft.write_json("a", 12345)
