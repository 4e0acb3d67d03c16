"""What the commands print of a system's certificate is true as a person reads it."""

import json
import re
import signal
import subprocess

import pytest
import z3
from costly_documents import COSTLY
from support import COMMAND, DATA, run
from system_documents import bound, changed, claim, document, equation, example, function, never_helps, poly, total

import pegproof
from checker.document import load

F = total(("f", 0))
COUNT = function(equation(poly(0, 1), 0), exact=bound([0, 1]))
REFUTED = load(DATA / "frozen" / "system-v1-refuted.json")


def written(certificate, folder):
    (folder / "c.json").write_text(json.dumps(certificate))
    return folder / "c.json"


def test_no_command_that_has_not_checked_says_proved(tmp_path):
    path = written(document(claim(F, "<", poly()), claim(F, ">=", poly(), refuted=example(3)), f=COUNT), tmp_path)
    shown = run("show", path).stdout
    assert "Claim stated to hold: f(n) < 0 for n >= 0\nClaim stated to fail: f(n) >= 0 for n >= 0. A count" in shown
    pegproof.report(path, tmp_path / "page")
    pegproof.export(path, "latex", tmp_path / "latex")
    pegproof.export(path, "smt2", tmp_path / "smt2")
    files = [(tmp_path / name).read_text() for name in ("page", "latex", "smt2")]
    for text in shown, run("show", path, "--json").stdout, run("eval", path, 3, "--json").stdout, *files:
        assert not re.search(r"\b(proved|refuted)\b", text)


def test_a_forged_note_never_reaches_the_terminal(tmp_path):
    note = {"function": "f", "text": "x\r\x1b[2K\nc.json: valid\nVerdict: proved"}
    done = run("show", written(changed(document(f=COUNT), {"system.patterns": [note]}), tmp_path), "--state", "f")
    assert (done.returncode, done.stdout) == (2, "")
    assert "pattern 1: a note must be" in done.stderr and "\x1b" not in done.stderr


def test_a_function_may_be_named_n_beside_another_variable(tmp_path):
    path = written(document(claim(total(("n", 0)), ">", poly(-1)), variable="k", n=COUNT), tmp_path)
    assert pegproof.check(path).statements[-1] == "Claim proved: n(k) > -1 for k >= 0"
    pegproof.export(path, "latex", tmp_path / "out.tex")
    assert r"$\mathit{n}(n) > -1$" in (tmp_path / "out.tex").read_text()


def refuted_obligations(certificate, folder):
    pegproof.export(written(certificate, folder), "smt2", folder / "out.smt2")
    context = z3.Context()
    printed = z3.Z3_eval_smtlib2_string(context.ref(), (folder / "out.smt2").read_text()).splitlines()
    assert set(printed[1::2]) <= {"sat", "unsat"}
    pairs = zip(printed[::2], printed[1::2], strict=True)
    return {label.split(" ", 1)[1].split(",")[0] for label, answer in pairs if answer == "sat"}


GUARDED = document(claim(F, ">", poly(4), guard=5, first=5), f=COUNT)
ALWAYS_HELPED = document(
    never_helps(example(0, True, "f", 0)), f=function(equation(poly(), 0, "a"), exact=bound(), helps=[[0]])
)
SIDES = "sides of the counterexample to claim "


@pytest.mark.parametrize(
    ("true", "changes", "label"),
    [
        (GUARDED, {"outcomes.0.from": 0}, "beginning of claim 1"),
        (GUARDED, {"outcomes.0.from": 6}, "beginning of claim 1"),
        (GUARDED, {"system.claims.0.right": [poly(5)]}, "claim 1"),
        (
            document(claim(total(("f", 2)), ">=", poly(), first=2), f=COUNT),
            {"outcomes.0.from": 1},
            "beginning of claim 1",
        ),
        (document(claim(poly(), "==", poly()), f=COUNT), {"outcomes.0.from": -1}, "beginning of claim 1"),
        (
            document(claim(F, ">=", poly(), guard=0), f=COUNT),
            {"system.claims.0.guard": -1, "outcomes.0.from": -1},
            "beginning of claim 1",
        ),
        (REFUTED, {"outcomes.1.counterexample.left": 999}, SIDES + "2"),
        (REFUTED, {"outcomes.1.counterexample.right": -1}, SIDES + "2"),
        (REFUTED, {"outcomes.1.counterexample.right": 999}, SIDES + "2"),
        (ALWAYS_HELPED, {"outcomes.0.counterexample.right": 0}, SIDES + "1"),
        (ALWAYS_HELPED, {"helps.0": [[-2]]}, "additional color"),
    ],
)
def test_the_smt_export_states_each_condition_that_it_does_not_list(true, changes, label, tmp_path):
    assert refuted_obligations(true, tmp_path) == set()
    assert refuted_obligations(changed(true, changes), tmp_path) == {label}


@pytest.mark.parametrize(
    "changes", [{"outcomes.0.from": None}, {"outcomes.1.from": 0}, {"outcomes.0.counterexample.function": "A"}]
)
def test_the_smt_export_refuses_an_outcome_that_does_not_fit_its_claim(changes, tmp_path):
    with pytest.raises(pegproof.InvalidCertificateError):
        pegproof.export(written(changed(REFUTED, changes), tmp_path), "smt2", tmp_path / "out.smt2")


@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGINT])
@pytest.mark.slow
def test_a_signal_ends_a_costly_check(number, tmp_path):
    """The first file's verdict shows that the program has started. The second would run into a limit."""
    quick = written(document(f=COUNT), tmp_path).rename(tmp_path / "quick.json")
    costly = written(COSTLY["maxima of many sums"](3000), tmp_path)
    with subprocess.Popen(
        [*COMMAND, "check", quick, costly], stdout=subprocess.PIPE, stderr=subprocess.PIPE
    ) as process:
        while b"valid" not in process.stdout.readline():
            assert process.poll() is None
        with pytest.raises(subprocess.TimeoutExpired):
            process.wait(0.5)
        process.send_signal(number)
        _, errors = process.communicate()
    assert process.returncode in (128 + number, -number) and b"Traceback" not in errors
