"""The command line and the API as a whole: output, exit statuses, bad input, interruption."""

import gzip
import json
import os
import pty
import random
import resource
import signal
import subprocess
import sys

import pytest
from support import COMMAND, DATA, proof, proof_path, run, run_json

import pegproof
from pegproof import cli, files

MM2 = proof_path("mm", 2)


def test_version_and_help():
    assert run("--version").stdout == f"pegproof {pegproof.__version__}\n"
    text = run("--help").stdout
    assert all(command in text for command in cli.COMMANDS)


@pytest.mark.parametrize("command", cli.COMMANDS)
@pytest.mark.slow
def test_each_command_has_help_and_json(command):
    done = run(command, "--help")
    assert done.returncode == 0
    assert "--json" in done.stdout


def test_prove_prints_the_formulas_as_the_paper_does():
    done = run("prove", "ab", "--pegs", 2)
    assert (done.returncode, done.stderr) == (0, "")
    assert "with n >= 2 colors" in done.stdout
    assert "E(n) = (4n^3 + 21n^2 - 82n + 105)/(12n(n-1))  if n is odd" in done.stdout
    assert done.stdout.endswith("Verdict: proved\n")


def test_prove_gives_every_equation_its_finding():
    data = run_json("prove", "mm", "--pegs", 2)
    assert (data["verdict"], data["patterns"], len(data["findings"]), data["helps"]) == ("proved", 6, 47, [])
    kinds = {"optimal", "same", "never optimal", "distinguishes nothing"}
    assert {entry["finding"] for entry in data["findings"]} == kinds


def test_without_the_checker_nothing_is_called_proved():
    text = run("prove", "mm", "--pegs", 1, "--no-check").stdout
    assert text.endswith("Verdict: unchecked\n")
    assert "proved" not in text


def test_a_certificate_that_the_checker_refuses_is_not_kept(tmp_path, monkeypatch):
    from pegproof.games import writer as game_writer

    write = game_writer.certificate_body
    monkeypatch.setattr(game_writer, "certificate_body", lambda *a: {**write(*a), "game": "ab"})
    (tmp_path / "c.json").write_text("old")
    with pytest.raises(pegproof.PegproofError):
        pegproof.prove("mm", 2, out=tmp_path / "c.json")
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {"c.json": "old"}


def test_the_api(tmp_path):
    out = tmp_path / "c.json.gz"
    result = pegproof.prove("mm", 2, out=out)
    assert (result.verdict, result.patterns, result.equations, result.certificate.value(5)) == ("proved", 6, 47, 81)
    assert gzip.decompress(out.read_bytes()) == MM2.read_bytes()
    assert pegproof.check(out).verdict == "valid"
    assert pegproof.evaluate(out, 5, function="A_{2,4}", rules="live") == 9
    assert all(hasattr(pegproof, name) for name in pegproof.__all__)


@pytest.mark.parametrize(
    "call",
    [
        lambda: pegproof.prove("chess", 2),
        lambda: pegproof.prove("mm", 2.0),
        lambda: pegproof.prove("mm", 2, objective="best"),
        lambda: pegproof.generate("mm", 2, format="pdf"),
        lambda: pegproof.evaluate(MM2, 2.5),
        lambda: pegproof.evaluate(MM2, 3, rules="house"),
        lambda: pegproof.load(MM2).formula(-1),
    ],
)
def test_the_api_raises_its_own_errors(call):
    with pytest.raises(pegproof.InputError):
        call()


def test_eval():
    assert run("eval", MM2, 5).stdout == "81\n"
    assert run_json("eval", MM2, 4)["expected"] == "45/16"
    assert run_json("eval", MM2, 5, "--function", "A3")["value"] == 21
    values = [run_json("eval", proof_path("ab", 3), 4, "--rules", r)["value"] for r in ("standard", "additional")]
    assert values == [72, 69]


def test_eval_of_a_solved_system(tmp_path):
    pegproof.solve_text("f(0) = 0\nf(n) = f(n-1) + 1/2", out=tmp_path / "c.json")
    assert [run_json("eval", tmp_path / "c.json", n)["value"] for n in (4, 5)] == [2, "5/2"]
    assert run("eval", tmp_path / "c.json", -1).returncode == 2
    assert run("eval", tmp_path / "c.json", 1, "--rules", "live").returncode == 2


@pytest.mark.parametrize(
    "arguments", [["check", MM2], ["eval", MM2, 4], ["check", DATA / "frozen" / "system-v1.json"]]
)
def test_check_and_eval_load_no_solver(arguments):
    script = "import sys, pegproof.cli; pegproof.cli.main(sys.argv[1:]); print(*sys.modules, file=sys.stderr)"
    done = subprocess.run([sys.executable, "-c", script, *map(str, arguments)], capture_output=True, text=True)
    assert "numpy" in done.stderr.split()
    assert not {"sympy", "z3", "numba", "pynauty", "lark"} & set(done.stderr.split())


def test_check_goes_through_all_files_and_gives_the_gravest_verdict(tmp_path):
    (tmp_path / "bad.json").write_text(MM2.read_text().replace("[1,8]", "[1,9]"))
    data = run_json("check", tmp_path / "none", tmp_path / "bad.json", MM2, status=1)
    assert [data["verdict"], *(r["verdict"] for r in data["results"])] == ["invalid", "error", "invalid", "valid"]
    assert run("check", MM2, tmp_path / "none").returncode == 2


@pytest.mark.parametrize(
    ("arguments", "status", "cause"),
    [
        (["prove", "mm", "--pegs", 0], 2, "at least 1 peg"),
        (["prove", "mm", "--pegs", "two"], 2, "'two' is not a whole number"),
        (["prove", "chess", "--pegs", 2], 2, "invalid choice"),
        (["prove", "mm", "--pegs", 2, "--jobs", 0], 2, "number of jobs"),
        (["prove", "mm", "--pegs", 3, "--out", "no/folder/c.json"], 2, "its folder does not exist"),
        (["prove", "mm", "--pegs", 3, "--out", "."], 2, "Is a directory"),
        (["prove", "mm", "--pegs", 1000], 3, "at most 4 pegs"),
        (["generate", "ab", "--pegs", -1], 2, "at least 1 peg"),
        (["generate", "ab", "--pegs", 2, "--state", 3], 2, "the states are 0 to 2"),
        (["eval", proof_path("ab", 2), 1], 2, "needs at least 2 colors"),
        (["eval", MM2, 0], 2, "at least 1 color"),
        (["eval", MM2, 1, "--function", "A2"], 2, "from 2 to"),
        (["eval", MM2, 3, "--function", "B"], 2, "A0 to A5"),
        (["eval", "missing.json", 3], 2, "missing.json: No such file"),
        (["check", "missing.json"], 2, "missing.json: No such file"),
        (["check", "."], 2, "Is a directory"),
        ([], 2, "COMMAND"),
    ],
)
def test_bad_input_gets_one_line(tmp_path, arguments, status, cause):
    done = run(*arguments, cwd=tmp_path)
    assert (done.returncode, done.stdout, done.stderr.count("\n")) == (status, "", 1)
    assert cause in done.stderr


@pytest.mark.parametrize(
    ("content", "status", "cause"),
    [
        (b"", 2, "not JSON"),
        (b"[1]", 2, 'lacks "format"'),
        (b"\xff\xfe\xfd", 2, "not JSON"),
        (MM2.read_bytes()[:-40], 2, "not JSON"),
        (gzip.compress(MM2.read_bytes())[:-20], 2, "gzip data is damaged"),
        (MM2.read_bytes().replace(b'"version":1', b'"version":2'), 2, "format version is 2"),
        (MM2.read_bytes().replace(b'"pegs":2', b'"pegs":3,"pegs":2'), 2, "'pegs' stands twice"),
        (MM2.read_bytes().replace(b'"pegs":2', b'"pegs":' + b"9" * 5000), 3, "more than 1000 digits"),
        (b"[" * 200_000, 3, "nested too deeply"),
        (gzip.compress(b" " * 2**20) * 2000, 3, "more than 64 MiB"),
    ],
    ids=range(10),
)
@pytest.mark.slow
def test_a_broken_certificate_gets_one_line(tmp_path, content, status, cause):
    (tmp_path / "c").write_bytes(content)
    for arguments in ["check", "c"], ["eval", "c", 3]:
        done = run(*arguments, cwd=tmp_path)
        assert (done.returncode, done.stdout, done.stderr.count("\n")) == (status, "", 1)
        assert cause in done.stderr


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_certificate_as_an_editor_saves_it(tmp_path, encoding):
    text = json.dumps(json.loads(MM2.read_text()), indent=2, sort_keys=True)
    (tmp_path / "c.json").write_text(text, encoding=encoding, newline="\r\n")
    assert pegproof.check(tmp_path / "c.json").verdict == "valid"


@pytest.mark.slow
def test_a_mutated_certificate_gives_no_reader_a_traceback(tmp_path, capsys, monkeypatch):
    monkeypatch.setattr(signal, "signal", lambda *_: None)
    chance, path, statuses = random.Random(7), str(tmp_path / "c.json"), set()
    for _ in range(150):
        document = part = json.loads(chance.choice([MM2, proof_path("ab", 2, "worst")]).read_text())
        key = chance.choice(["theorem", "gaps", "horizon", "helps", *["formulas", "strategies", "states"] * 2])
        while isinstance(part[key], dict | list) and part[key] and chance.random() < 0.9:
            part = part[key]
            key = chance.choice(list(part) if isinstance(part, dict) else range(len(part)))
        part[key] = chance.choice(
            [0, 1, 2, 5, -1, 10**30, "1/2", "(0,1)", "(0,*)", "(a,a)", None, [], [0], [[1, 1]], {}]
        )
        (tmp_path / "c.json").write_text(json.dumps(document))
        for arguments in (
            ["show", path],
            ["show", path, "--state", "1"],
            ["show", path, "--state", "2", "--equation", "2"],
            ["eval", path, "7", "--function", "A2"],
            ["play", path, "6", "--secret", "5,3"],
        ):
            statuses.add(cli.main(arguments))
    assert statuses - {1} == {0, 2, 3}


def on_a_terminal(arguments, until, **options):
    """Starts a command with a terminal for standard error, and reads that until some text shows."""
    reader, writer = pty.openpty()
    process = subprocess.Popen([*COMMAND, *arguments], stdout=subprocess.PIPE, stderr=writer, **options)
    os.close(writer)
    shown = b""
    while until not in shown:
        shown += os.read(reader, 4096)
    return process, reader


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGKILL])
@pytest.mark.slow
def test_a_stopped_run_leaves_nothing_behind(tmp_path, number):
    (tmp_path / "c.json").write_text("old")
    arguments = ["prove", "mm", "--pegs", "3", "--out", "c.json"]
    process, terminal = on_a_terminal(arguments, b"generating patterns: ", cwd=tmp_path, start_new_session=True)
    process.send_signal(number)
    assert process.communicate()[0] == b""
    os.close(terminal)
    assert process.returncode == (-number if number == signal.SIGKILL else 128 + number)
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {"c.json": "old"}
    with pytest.raises(ProcessLookupError):
        os.killpg(process.pid, 0)


@pytest.mark.slow
def test_an_interrupted_check_gives_no_verdict():
    process, terminal = on_a_terminal(["check", str(proof_path("mm", 3))], b"checking states: ")
    process.send_signal(signal.SIGINT)
    assert (process.communicate()[0], process.returncode) == (b"", 130)
    os.close(terminal)


def test_a_worker_that_fails_gives_no_verdict(tmp_path, monkeypatch):
    from checker.game.bounds import Inequalities

    def fail(self, states):
        raise MemoryError

    monkeypatch.setattr(Inequalities, "check", fail)
    monkeypatch.setattr(signal, "signal", lambda *_: None)
    assert cli.main(["prove", "mm", "--pegs", "2", "--out", str(tmp_path / "c.json")]) == 3
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("command", ["prove", "generate"])
@pytest.mark.slow
def test_a_full_disk_keeps_the_old_file(tmp_path, command):
    run(command, "mm", "--pegs", 2, "--out", tmp_path / "c")
    old = (tmp_path / "c").read_bytes()

    def fill_disk():
        resource.setrlimit(resource.RLIMIT_FSIZE, (500, 500))

    done = run(command, "ab", "--pegs", 2, "--out", "c", cwd=tmp_path, preexec_fn=fill_disk)
    assert (done.returncode, done.stdout, done.stderr) == (2, "", "pegproof: cannot write c: File too large\n")
    assert {path.name: path.read_bytes() for path in tmp_path.iterdir()} == {"c": old}


def test_writing_through_a_link_keeps_the_link(tmp_path):
    (tmp_path / "link").symlink_to("real")
    files.write_text(tmp_path / "link", ["text"])
    assert (tmp_path / "link").is_symlink()
    assert (tmp_path / "real").read_text() == "text"


@pytest.mark.parametrize(("name", "game", "objective"), [("v1", "mm", "expected"), ("v1-worst", "ab", "worst")])
def test_frozen_rec_files_still_solve(name, game, objective):
    formulas = pegproof.solve(DATA / "frozen" / f"generated-{name}.rec").formulas
    assert formulas["A0"](100) == proof(game, 2, objective).value(100)
