"""The certificates that come with the package, by name."""

import shutil

import pytest
from support import PROOFS, run, run_json

import pegproof


@pytest.mark.slow
def test_list_shows_every_certificate_of_the_proofs_folder():
    rows = {row["name"]: row for row in run_json("list")["certificates"]}
    assert list(rows) == pegproof.names() == sorted(path.name.split(".")[0] for path in PROOFS.glob("*.json*"))
    assert rows["ab2-worst"]["title"] == "The AB game with 2 pegs and n colors, worst case"


@pytest.mark.parametrize(
    "arguments",
    [
        ["check"],
        ["eval", 5],
        ["show"],
        ["report", "--out", "page.html"],
        ["export", "--format", "latex", "--out", "page.tex"],
        ["play", 5, "--secret", "3,1"],
    ],
    ids=lambda arguments: arguments[0],
)
def test_every_command_takes_a_name(tmp_path, arguments):
    done = run(arguments[0], "ab2-worst", *arguments[1:], cwd=tmp_path)
    assert (done.returncode, done.stderr) == (0, "")


def test_a_file_of_that_name_comes_first_and_a_folder_does_not(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copy(PROOFS / "ab2.json", "mm2")
    (tmp_path / "mm1").mkdir()
    assert (pegproof.evaluate("mm2", 5), pegproof.evaluate("mm1", 5)) == (60, 15)


@pytest.mark.parametrize(
    ("name", "nearest"),
    [
        ("mm33", "mm3"),
        ("MM2", "mm2"),
        ("ab2_worst", "ab2-worst"),
        ("proofs/mm3.json.gz", "mm3"),
        ("mien", "mine.json"),
    ],
)
def test_a_missing_file_gets_the_nearest_name(tmp_path, monkeypatch, name, nearest):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "mine.json").touch()
    with pytest.raises(pegproof.InputError, match=rf"No such file .* Did you mean {nearest}\?"):
        pegproof.load(name)


def test_a_name_like_no_other_gets_the_list_alone():
    with pytest.raises(pegproof.InputError, match=r"certificate\. `pegproof list`"):
        pegproof.check("quux")


def test_prove_says_when_it_kept_nothing(tmp_path):
    assert "No certificate was kept" in run("prove", "mm", "--pegs", 1).stdout
    assert "No certificate" not in run("prove", "mm", "--pegs", 1, "--out", tmp_path / "c.json").stdout
