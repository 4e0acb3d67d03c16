"""Long certificates of bounds, from the search to the verdict, and both steps cut short."""

import json
import shutil
import subprocess
import time

import folders
import pytest
from support import COMMAND, DATA, run, run_json

import pegproof
from pegproof import InputError
from pegproof.drafts import Draft

FROZEN = DATA / "frozen" / "bound-v3-long"


def test_the_commands_read_a_folder():
    long, short = pegproof.load(FROZEN), pegproof.load("ab3-worst")
    assert [long.value(n) for n in range(3, 40)] == [short.value(n) for n in range(3, 40)]
    assert pegproof.play(long, 20, (19, 3, 11))[-1] == (19, 3, 11)
    assert pegproof.check(long, jobs=1) == pegproof.check(FROZEN, jobs=1)


def test_a_loaded_certificate_is_checked_only_as_its_folder_states_it(tmp_path):
    edited = pegproof.load(FROZEN)
    edited.document["lower"]["deficit"] += 1
    moved = pegproof.load(shutil.copytree(FROZEN, tmp_path / "long"))
    with (tmp_path / "long" / "manifest.json").open("a") as manifest:
        manifest.write("\n")
    for certificate in edited, moved:
        with pytest.raises(InputError, match="it differs from the manifest in its folder"):
            pegproof.check(certificate, jobs=1)
    with pytest.raises(InputError, match="only the manifest"):
        pegproof.check(pegproof.load(FROZEN / "manifest.json"))
    with pytest.raises(InputError, match="a long certificate is a folder"):
        moved.save(tmp_path / "one.json")


@pytest.mark.slow
def test_the_command_line_names_a_piece_and_says_when_it_resumed(tmp_path):
    long = shutil.copytree(FROZEN, tmp_path / "long")
    first, again = run_json("check", long, long, "--jobs", 1, "--checkpoint", tmp_path / "record")["results"]
    assert (first["resumed"], again["resumed"]) == (0, again["tasks"])
    assert again["statements"][:-1] == first["statements"] and "This check resumed" in again["statements"][-1]
    (long / "positions-1-00000.gz").unlink()
    done = run("check", long, "--checkpoint", tmp_path / "record")
    assert (done.returncode, done.stdout) == (2, "")
    assert done.stderr == f"pegproof: {long}: not a certificate: the piece positions-1-00000.gz is missing\n"


def test_bad_places_are_refused_before_the_work(tmp_path):
    with pytest.raises(InputError, match="x: a checkpoint must lie outside the certificate"):
        pegproof.check(FROZEN, checkpoint=FROZEN / "x")
    with pytest.raises(InputError, match="the checkpoint must be a path"):
        pegproof.check(FROZEN, checkpoint=3)
    with pytest.raises(InputError, match=r"Is a directory with no manifest\.json"):
        pegproof.check(tmp_path)
    with pytest.raises(InputError, match="lies within the long certificate"):
        pegproof.bound("ab", 4, long=tmp_path / "long", checkpoint=tmp_path / "long" / "search")
    with Draft(tmp_path / "long", "another"):
        pass
    with pytest.raises(InputError, match="is the draft of another run"):
        pegproof.bound("ab", 4, depth=8, long=tmp_path / "long")


@pytest.mark.slow
@pytest.mark.parametrize("game", ["mm", "ab"])
def test_the_long_certificate_keeps_what_one_file_cannot(game, tmp_path, monkeypatch):
    whole = pegproof.bound(game, 3)
    sizes = [len(json.dumps(r, separators=(",", ":"))) for r in whole.certificate.document["refutations"]]
    monkeypatch.setattr("pegproof.bounds.writer.ROOM", max(sizes) * 3 // 4)
    found = pegproof.bound(game, 3, long=tmp_path / "long", out=tmp_path / "short.json", jobs=1)
    assert (found.verdict, found.ended, found.certificate.refuted) == ("proved", "met", whole.certificate.refuted)
    assert pegproof.check(tmp_path / "long", jobs=1).statements == pegproof.check(whole.certificate).statements
    left_out, short = found.uncertified[0], pegproof.load(tmp_path / "short.json")
    assert short.lower(left_out.colors) < found.certificate.lower(left_out.colors)


@pytest.mark.slow
def test_writing_resumes_and_gives_the_same_bytes(tmp_path, monkeypatch):
    monkeypatch.setattr("pegproof.bounds.long.PIECE_LENGTH", 2)
    unbroken = pegproof.bound("ab", 3, long=tmp_path / "unbroken", check=False).certificate
    names, written, write = [row[0] for row in unbroken.document["pieces"]], [], Draft.write_json

    def writing(draft, name, *arguments):
        written.append(name)
        if len(written) == 8:
            raise KeyboardInterrupt
        write(draft, name, *arguments)

    monkeypatch.setattr(Draft, "write_json", writing)
    with pytest.raises(KeyboardInterrupt):
        pegproof.bound("ab", 3, long=tmp_path / "long")
    with Draft(tmp_path / "long", {"kind": "bound", "game": "ab", "pegs": 3}) as draft:
        write(draft, names[1], ["of a search that went another way"], "its fingerprint")
    assert pegproof.bound("ab", 3, long=tmp_path / "long", jobs=1).certificate.sha256 == unbroken.sha256
    assert written[8:] == [names[1], *names[7:]]


@pytest.mark.slow
def test_four_pegs_take_the_route_of_the_longest_proof_and_survive_a_kill(tmp_path):
    long, record = tmp_path / "long", tmp_path / "record"
    data = run_json("bound", "ab", "--pegs", 4, "--depth", 6, "--effort", 0, "--long", long, "--no-check")
    assert (data["verdict"], data["long"]) == ("unchecked", str(long))
    process = subprocess.Popen(
        [*COMMAND, "check", long, "--checkpoint", record, "--jobs", "2"], stdout=subprocess.PIPE
    )
    while process.poll() is None and not any(file.stat().st_size for file in record.glob("*")):
        time.sleep(0.005)
    process.kill()
    process.communicate()
    verdict = run_json("check", long, "--checkpoint", record, "--jobs", 2)
    assert verdict["verdict"] == "valid" and verdict["resumed"] > 0
    assert pegproof.load(long).lower(10) == pegproof.load("ab4-worst").lower(10) == 7

    manifest, pieces = folders.read(long)
    last = max(
        name for name, rows in pieces.items() if name.startswith("positions") and any(r["leaves"] for r in rows)
    )
    next(row for row in pieces[last] if row["leaves"])["leaves"] = []
    done = run("check", folders.write(long, manifest, pieces), "--checkpoint", record, "--jobs", 2)
    assert done.returncode == 1 and f"in {last}: " in done.stdout and "nothing closes" in done.stdout


@pytest.mark.slow
@pytest.mark.parametrize(
    ("game", "colors", "questions", "deficit", "first"), [("ab", 15, 8, 18, 12), ("mm", 18, 9, 19, 15)]
)
def test_a_shipped_certificate_says_what_a_long_one_would_add(game, colors, questions, deficit, first):
    assert (
        f"It has no refutation of {colors} colors in {questions} questions, under the additional rules.\n"
        f"One would give W(n) = ceil((n+{deficit})/4) for n >= {first}. A long certificate has room:\n"
        f"  pegproof bound {game} --pegs 4 --depth {questions} --long DIR\n"
    ) in run("show", f"{game}4-worst").stdout
    assert "no refutation" not in run("show", FROZEN).stdout
