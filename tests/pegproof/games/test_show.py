"""`show` and the findings behind it, against the paper's manual argument and against `solve`."""

import dataclasses
import json
import sys
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import numpy as np
import pytest
import sympy
from game_documents import document, with_a_cycle_of_three
from support import DATA, games, proof, proof_path, run, run_json

import pegproof


@pytest.mark.parametrize(
    ("label", "finding"),
    [
        ("MM.2.5.9", "the same as MM.2.5.5"),
        ("MM.2.5.7", "the same as MM.2.5.5"),
        ("MM.2.2.4", "the same as MM.2.2.1"),
        ("MM.2.5.3", "distinguishes nothing"),
        ("MM.2.4.8", "distinguishes nothing"),
        ("MM.2.5.8", "never optimal"),
        ("MM.2.3.10", "never optimal"),
        ("MM.2.3.6", "optimal for n >= 5"),
        ("AB.2.2.7", "the same as AB.2.2.1"),
        ("AB.2.1.8", "never optimal"),
    ],
)
def test_findings_agree_with_the_paper(label, finding):
    assert pegproof.equation(proof(label[:2].lower(), 2), label).finding.startswith(finding)


@pytest.mark.parametrize(("game", "pegs", "objective"), games(1, 2))
def test_findings_agree_with_solve(game, pegs, objective):
    certificate = proof(game, pegs, objective)
    ours = [e for state in range(certificate.states) for e in pegproof.equations(certificate, state)]
    theirs = pegproof.solve_text("".join(pegproof.generate(game, pegs, objective=objective))).findings
    for equation, finding in zip(ours, theirs, strict=True):
        assert equation.label == finding.equation.label
        assert (equation.kind == "distinguishes nothing") == (finding.kind == "distinguishes nothing")
        assert [n in equation.optimal for n in range(40)] == [n in finding.optimal for n in range(40)]
        if finding.slack is not None:
            assert all(equation.slack(n) == finding.slack(n) for n in [*range(equation.guard, 40), 10**6])


@pytest.mark.parametrize(("objective", "state"), [("expected", 0), ("expected", 12_000), ("worst", 129)])
def test_three_peg_slacks_hold_far_out(objective, state):
    certificate, n = proof("mm", 3, objective), 1001
    found = pegproof.equations(certificate, state)
    for equation in found[:: 1 + len(found) // 40]:
        terms = [equation.constant, *(certificate.value(n - s, f"A{c}", "additional") for c, s in equation.calls)]
        pattern = certificate.pattern(state)
        secrets = sum((n - pattern.colors) ** stars * count for stars, count in enumerate(pattern.clause_counts()))
        right = 1 + max(terms) if objective == "worst" else secrets + sum(terms)
        assert equation.slack(n) == right - certificate.value(n, f"A{state}", "additional")
        assert (equation.slack(n) == 0) == (n in equation.optimal)


def test_an_equation_can_still_be_made_from_the_values_of_its_slack():
    equation = pegproof.equation("mm2", "MM.2.3.10")
    values = tuple(map(equation.slack, range(equation.guard, 20)))
    assert dataclasses.replace(equation, _slacks=values, _period=2, _orders=3).slack == equation.slack


def test_a_far_threshold_of_help_costs_no_time():
    certificate = proof("ab", 3)
    far = [row | {"n": row["n"] | {"threshold": 10**12}} for row in certificate.document["helps"]]
    found = pegproof.equations(pegproof.GameCertificate(certificate.document | {"helps": far}), 0)
    assert {equation.helps.text() for equation in found if equation.helps} == {"n = 4"}


def test_the_overview_does_not_call_itself_verified():
    text = run("show", proof_path("ab", 3)).stdout
    assert "lowers the optimum at n = 4 (69 against 72)" in text
    assert "every n >= 7 with n mod 3 = 1 (always by 3; 839 against 836 at n = 7)" in text
    assert "7,496 patterns" in text
    assert not any(word in text.lower() for word in ("verified", "proved", "valid"))


def test_a_state():
    text = run("show", proof_path("mm", 2), "--state", 3).stdout
    for line in "State 3: (0,0) | (0,*[n-2]) | (1,1) | (*[n-2],1)", "(n^2 + 5n - 8)/2", "ask (1,2) for n >= 5":
        assert line in text


def test_a_state_whose_rules_differ():
    data = run_json("show", proof_path("ab", 3), "--state", "A0")
    assert [data["formulas"][rules]["table"][4] for rules in ("standard", "additional")] == [72, 69]
    assert "a" in "".join(entry["question"] for entry in data["best"]["additional"])
    assert "a" not in "".join(entry["question"] for entry in data["best"]["live"])
    assert data["checked"] is False


def test_an_equation():
    data = run_json("show", proof_path("mm", 2), "--equation", "MM.2.3.10")
    assert (data["question"], data["equation"]) == ("(2,a)", "A3(n) = A3(n-1) + 2(n-2) + 4")
    assert [(part["answer"], part["cost"]) for part in data["split"]] == [("0B0W", None), ("0B1W", 1), ("1B0W", 1)]
    assert data["slack"]["closed_form"] == ["n - 2"]
    assert data["reason"].startswith("The question (2,a) is never optimal")
    assert run_json("show", proof_path("mm", 2), "--state", 3, "--equation", 10) == data


def test_an_equation_that_helps():
    helping = [e for e in pegproof.equations(proof("ab", 3), 0) if e.helps]
    assert [(e.label, e.helps.text()) for e in helping] == [("AB.3.0.2", "n = 4")]
    assert "For n = 4 no question without the additional color does as well" in helping[0].reason


def test_a_star_free_state():
    text = run("show", proof_path("mm", 3, "worst"), "--state", 13_389, "--all").stdout
    assert "(0,1,1) | (1,0,1) | (1,1,0)" in text
    assert "The additional color helps for n = 2." in text


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["--state", "6"], "A0 to A5"),
        (["--equation", "MM.2.3.11"], "state 3 has MM.2.3.1 to MM.2.3.10"),
        (["--equation", "AB.2.0.1"], "the form MM.2.STATE.NUMBER"),
        (["--equation", "MM.2.9.1"], "from 0 to 5, not 9"),
        (["--state", "2", "--equation", "MM.2.3.1"], "not of state 2"),
    ],
)
def test_what_is_not_there(arguments, cause):
    done = run("show", proof_path("mm", 2), *arguments)
    assert (done.returncode, done.stderr.count("\n")) == (2, 1)
    assert cause in done.stderr


def test_a_certificate_of_solve(tmp_path):
    pegproof.solve(DATA / "systems" / "late_switch.rec", out=tmp_path / "c.json")
    assert "1 function and 2 equations" in run("show", tmp_path / "c.json").stdout
    assert "optimal for n = 1..1000" in run("show", tmp_path / "c.json", "--state", "A").stdout
    assert run_json("show", tmp_path / "c.json", "--equation", "flat")["reason"] == "optimal for n >= 1000"
    assert run("show", tmp_path / "c.json", "--equation", "steep").returncode == 2
    assert run("play", tmp_path / "c.json", 3).returncode == 2


def test_equations_take_a_path_a_name_or_a_certificate_and_any_integer():
    expected = pegproof.equations(proof("mm", 2), 3)
    for source in "mm2", proof_path("mm", 2), str(proof_path("mm", 2)):
        assert pegproof.equation(source, "MM.2.3.10") == expected[9]
    for state in np.int8(3), np.uint64(3), sympy.Integer(3):
        found = pegproof.equations("mm2", state)
        assert found == expected and type(found[0].state) is int


@pytest.mark.parametrize(
    ("call", "reason"),
    [
        (lambda: pegproof.equations(DATA / "frozen" / "system-v1.json", 0), "is of the kind 'system'"),
        (lambda: pegproof.equation(DATA / "frozen" / "strategy-v1.json", "MM.2.0.1"), "of the kind 'strategy'"),
        (lambda: pegproof.equations("mm2", 1.0), "the state must be a whole number from 0 to 5"),
        (lambda: pegproof.equations(3, 0), "must be a path, a name or a loaded one"),
        (lambda: pegproof.equation("mm2", 3), "label must be text"),
    ],
)
def test_equations_refuse_what_is_no_game_or_no_state(call, reason):
    with pytest.raises(pegproof.InputError, match=reason):
        call()


def test_threads_share_a_certificate():
    def read(certificate, state):
        found = pegproof.equations(certificate, state)
        return found, certificate.best_questions(state), certificate.patterns, certificate.questions

    states = [0, 1, 2, 3, 4, 5] * 4
    expected = [read(proof("mm", 2), state) for state in states]
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    try:
        with ThreadPoolExecutor(8) as pool:
            for _ in range(5):
                assert list(pool.map(partial(read, pegproof.load("mm2")), states)) == expected
    finally:
        sys.setswitchinterval(interval)


def test_no_command_counts_a_state_twice(tmp_path):
    certificate = document()
    certificate["states"] *= 2
    (tmp_path / "c.json").write_text(json.dumps(certificate))
    for command in "check", "show":
        done = run(command, tmp_path / "c.json")
        assert done.returncode == 1 and "state 6 is state 0 again" in done.stdout + done.stderr


def test_a_state_that_no_game_reaches_is_no_finding(tmp_path):
    (path := tmp_path / "c.json").write_text(json.dumps(with_a_cycle_of_three()))
    with pytest.raises(pegproof.InvalidCertificateError, match="state 6 is listed, but no question leads to it"):
        pegproof.check(path)
    assert "in 1 listed state" in run("show", path).stdout
    pegproof.export(path, "smt2", tmp_path / "c.smt2")
    words = " ".join((tmp_path / "c.smt2").read_text().replace(";", " ").split())
    assert "that a game reaches every listed state" in words
