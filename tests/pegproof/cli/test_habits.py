"""What users expect of any command line: standard output, gzip, tables, flags in any place, and examples."""

import gzip
import json
import re
import shlex

import pytest
from support import DATA, PROOFS, ROOT, run, run_json

import pegproof
from pegproof import cli

pytestmark = pytest.mark.slow

WRITERS = {
    "prove": ["prove", "ab", "--pegs", 2],
    "generate": ["generate", "ab", "--pegs", 2],
    "solve": ["solve", ROOT / "examples" / "one_color.rec"],
    "optimum": ["optimum", "mm", "--pegs", 2, "--colors", 3],
    "report": ["report", "mm1"],
    "export": ["export", "mm1", "--format", "latex"],
}
CHECKERS = {
    "show": [],
    "report": ["--out", "out"],
    "export": ["--format", "latex", "--out", "out"],
    "export smt2": ["--format", "smt2", "--out", "out"],
}


@pytest.mark.parametrize("command", WRITERS)
def test_standard_output_holds_just_what_a_gzipped_file_does(tmp_path, command):
    done = run(*WRITERS[command], "--out", "-", cwd=tmp_path)
    assert (done.returncode, list(tmp_path.iterdir())) == (0, [])
    assert run(*WRITERS[command], "--out", "file.gz", cwd=tmp_path).returncode == 0
    assert gzip.decompress((tmp_path / "file.gz").read_bytes()).decode() == done.stdout


def test_beside_a_file_on_standard_output_the_result_goes_to_standard_error():
    done = run("prove", "ab", "--pegs", 2, "--out", "-", "--json")
    assert (done.stdout, json.loads(done.stderr)["verdict"]) == ((PROOFS / "ab2.json").read_text(), "proved")


@pytest.mark.parametrize("command", WRITERS)
def test_a_read_only_file_is_not_replaced(tmp_path, command):
    (tmp_path / "kept").write_text("old")
    (tmp_path / "kept").chmod(0o444)
    done = run(*WRITERS[command], "--out", "kept", cwd=tmp_path)
    assert (done.returncode, done.stderr) == (2, "pegproof: cannot write kept: it is read-only\n")
    assert (tmp_path / "kept").read_text() == "old"


def test_a_table_starts_where_the_game_does():
    assert run("eval", "ab2", "1..4").stdout.splitlines() == [
        "n  path length  secrets  expected",
        "2            3        2    1.5000",
        "3           13        6    2.1667",
        "4           30       12    2.5000",
    ]


def test_a_table_as_csv_and_as_json():
    assert run("eval", "mm2-worst", "3..4", "--csv").stdout == "n,worst case\n3,3\n4,4\n"
    assert run("eval", "mm2", 4, "--csv").stdout == "n,path length,secrets,expected\n4,45,16,2.8125\n"
    assert run_json("eval", "mm2", "4..5")["rows"] == [run_json("eval", "mm2", n) for n in (4, 5)]


@pytest.mark.parametrize(
    ("arguments", "status", "cause"),
    [
        (["5..3"], 2, "is empty"),
        (["1.."], 2, "not a whole number"),
        (["0..1"], 2, "at least 2 colors"),
        ([f"1..{10**50}"], 3, "at most 100,000 rows"),
        (["2..5", "--function", "B"], 2, "no function"),
    ],
)
def test_a_bad_range(arguments, status, cause):
    done = run("eval", "ab2", *arguments)
    assert (done.returncode, done.stdout, cause in done.stderr) == (status, "", True)


@pytest.mark.parametrize("command", CHECKERS)
def test_with_check_the_output_says_that_the_proof_was_checked(tmp_path, command):
    for flags, words in ([], "not check"), (["--check"], "was checked"):
        done = run(command.split()[0], "ab2", *CHECKERS[command], *flags, cwd=tmp_path)
        for text in [done.stdout, *(path.read_text() for path in tmp_path.iterdir())]:
            assert re.findall("not check|was checked", text) == [words]


@pytest.mark.parametrize("command", list(CHECKERS)[:3])
def test_with_check_an_invalid_certificate_gives_nothing(tmp_path, command):
    (tmp_path / "c.json").write_text((PROOFS / "mm2.json").read_text().replace("[1,8]", "[1,9]"))
    assert (
        run_json(command, "c.json", *CHECKERS[command], "--check", cwd=tmp_path, status=1)["verdict"] == "invalid"
    )
    assert not (tmp_path / "out").exists()


def test_with_check_the_status_is_that_of_check():
    data = run_json("show", DATA / "frozen" / "system-v1-refuted.json", "--check", status=1)
    assert (data["checked"], data["verdict"]) == (True, "refuted")


def test_json_may_come_first():
    assert run("--json", "eval", "mm2", 5).stdout == run("eval", "mm2", 5, "--json").stdout != "81\n"


def test_the_example_of_each_help_runs(tmp_path):
    for command in [], *([name] for name in cli.COMMANDS):
        example = re.search(r"example:\n  pegproof (.*)", run(*command, "--help").stdout)[1]
        assert shlex.split(example)[: len(command)] == command
        assert run(*shlex.split(example), cwd=tmp_path).returncode == 0, example


def test_the_api_gzips_too(tmp_path):
    pegproof.load("mm2").save(tmp_path / "c.json.gz")
    assert gzip.decompress((tmp_path / "c.json.gz").read_bytes()) == (PROOFS / "mm2.json").read_bytes()
