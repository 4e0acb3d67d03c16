"""`check`, `eval`, `show` and `play` on certificates of bounds, through the API and the command line."""

import json
import pickle
import subprocess
import sys

import naive
import pytest
from support import DATA, ROOT, run, run_json

import pegproof

EXAMPLE = DATA / "frozen" / "bound-v1.json"
FOUR_PEGS = DATA / "frozen" / "bound-v1-ab4.json.gz"


def changed(**fields):
    return pegproof.BoundCertificate(json.loads(EXAMPLE.read_text()) | fields)


@pytest.mark.parametrize(
    ("suffix", "line"),
    [
        (".json", "W(n) = ceil((n + 3)/2) for n >= 2"),
        ("-mm3.json.gz", "W(n) = ceil((n + 9)/3) for n >= 5"),
        ("-ab3.json.gz", "W(n) = ceil((n + 8)/3) for n >= 6"),
        ("-ab4.json.gz", "ceil((n + 14)/4) <= W(n) <= ceil((n + 36)/4) for n >= 4"),
    ],
)
def test_the_frozen_certificates_still_check_and_open(suffix, line):
    path = DATA / "frozen" / f"bound-v1{suffix}"
    assert pegproof.check(path).statements[1].strip() == line
    certificate = pegproof.load(path)
    assert isinstance(certificate, pegproof.BoundCertificate)
    assert line.endswith(f"n >= {certificate.threshold}")
    assert pickle.loads(pickle.dumps(certificate)).upper(100) == certificate.upper(100)


def test_eval_gives_both_bounds_and_the_value_where_they_meet():
    common = {"checked": False, "function": "A0", "rules": "standard", "objective": "worst"}
    assert run_json("eval", EXAMPLE, 10) == {"n": 10, "lower": 7, "upper": 7, "value": 7, **common}
    assert run_json("eval", FOUR_PEGS, 1000) == {"n": 1000, "lower": 254, "upper": 259, "value": None, **common}
    assert run("eval", FOUR_PEGS, 1000).stdout == "between 254 and 259\n"
    assert pegproof.evaluate(EXAMPLE, 10**30) == 10**30 // 2 + 2
    with pytest.raises(pegproof.LimitError, match="only bounds at n = 1000: between 254 and 259"):
        pegproof.evaluate(FOUR_PEGS, 1000)


def test_a_table_starts_where_the_game_does():
    assert run("eval", FOUR_PEGS, "1..4", "--csv").stdout == "n,lower,upper,worst case\n4,5,5,5\n"
    rows = run_json("eval", FOUR_PEGS, "19..20")["rows"]
    assert [(row["lower"], row["upper"], row["value"]) for row in rows] == [(9, 14, None), (9, 14, None)]


@pytest.mark.parametrize(
    ("arguments", "reason"),
    [
        (["eval", FOUR_PEGS, 3], "needs at least 4 colors"),
        (["eval", EXAMPLE, 3, "--rules", "live"], "under the standard rules only"),
        (["eval", EXAMPLE, 3, "--function", "A1"], "for the whole game only"),
        (["show", EXAMPLE, "--state", 3], "the opening has the states 0 to 2"),
        (["show", EXAMPLE, "--equation", 1], "has no equations"),
        (["play", EXAMPLE, "--secret", "0,1"], "number of colors"),
        (["export", EXAMPLE, "--format", "smt2", "--out", "unwritten.smt2"], "which has no export as smt2"),
    ],
)
def test_what_it_cannot_do_is_refused_with_the_reason(arguments, reason):
    done = run(*arguments)
    assert done.returncode == 2
    assert reason in done.stderr


def test_show_states_the_theorem_and_does_not_say_proved():
    text = run("show", FOUR_PEGS).stdout
    assert "  W(n) >= ceil((n+14)/4)\n  W(n) <= ceil((n+36)/4)\n" in text
    assert "W(4) = 5" in text
    assert "with 7 colors, no strategy always wins in 5 questions (additional rules)" in text
    assert "proved" not in text
    data = run_json("show", FOUR_PEGS)
    assert (data["lower"]["deficit"], data["upper"]["closed_form"]) == (14, "ceil((n+36)/4)")
    assert (data["checked"], data["exact_residues"]) == (False, [])
    assert run_json("show", EXAMPLE, "--check")["checked"] is True


def test_the_residues_at_which_the_bounds_meet():
    certificate = changed(upper={"table": [1], "deficit": 4})
    assert certificate.exact_residues == [0]
    assert [certificate.value(n) for n in range(1, 8)] == [1, 3, None, 4, None, 5, None]


def test_crossed_bounds_do_not_open(tmp_path):
    crossed = json.loads(EXAMPLE.read_text()) | {"lower": {"table": [1], "deficit": 4}}
    (tmp_path / "crossed.json").write_text(json.dumps(crossed))
    with pytest.raises(pegproof.InvalidCertificateError, match="at n = 3 the lower bound is above the upper one"):
        pegproof.load(tmp_path / "crossed.json")


def test_show_gives_a_state_in_its_own_colors():
    data = run_json("show", EXAMPLE, "--state", "A1")
    assert data["pattern"] == "(0,0)|(0,*)|(1,1)|(*,1)"
    assert data["upper"] == {"closed_form": "ceil((n+1)/2)", "threshold": 4}
    assert data["questions"] == [{"n": 4, "question": "(0,2)"}, {"n": 5, "question": "(0,2)"}]
    children = [{"answer": "0B0W", "state": 1, "shift": 2}]
    assert data["tail"] == {"threshold": 6, "question": "(2,3)", "children": children}


def test_the_questions_of_a_state_are_those_that_are_played():
    """State 0 of the frozen AB game relabels its pegs and colors in some entries."""
    certificate = pegproof.load(FOUR_PEGS)
    state = certificate.state(0)
    for n, question in enumerate([*state.questions, state.fresh_question], state.start):
        assert pegproof.Player(certificate, n).question == question


def test_a_question_is_turned_back_through_the_relabelling():
    document = json.loads(EXAMPLE.read_text())
    document["opening"][2]["table"][0] = [5, "10", "10"]
    document["nodes"][5][0] = "20"
    assert pegproof.BoundCertificate(document).state(2).questions[0] == (1, 2)


@pytest.mark.parametrize("colors", [10, 20, 1000])
def test_play_finds_a_secret_within_the_upper_bound(colors):
    secret = (colors - 1, 0, colors // 2, colors - 3)
    done = run("play", FOUR_PEGS, colors, "--secret", ",".join(map(str, secret)))
    questions = pegproof.play(FOUR_PEGS, colors, secret)
    assert done.returncode == 0
    assert naive.answer(secret, questions[-1]) == (4, 0)
    assert len(questions) <= pegproof.load(FOUR_PEGS).upper(colors)
    assert f"{len(questions)} questions" in done.stdout


def test_these_commands_import_neither_numba_nor_a_solver(tmp_path):
    script = f"""
import sys
import pegproof
from pegproof.cli import main
path = {str(EXAMPLE)!r}
for arguments in (["check", path], ["eval", path, "9"], ["show", path, "--state", "1"],
                  ["play", path, "9", "--secret", "1,2"], ["report", path, "--out", "page.html"]):
    assert main(arguments) == 0
assert not {{"numba", "sympy", "z3"}} & set(sys.modules)
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, cwd=tmp_path)
    assert done.returncode == 0, done.stderr


def test_the_manual_shows_the_frozen_example():
    assert f"```json\n{EXAMPLE.read_text()}```" in (ROOT / "docs/proofs/bound-certificates.md").read_text()
