"""Coq accepts the exported data, and refuses it after each kind of damage. The build fails on a foreign axiom."""

import json
import re
import shutil
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest
from coq import NEEDS_COQ, SOURCES, make_soundness
from support import proof_path

from generator.hint_search import ARRANGEMENT_SHIFT, NODE_SHIFT
from pegproof.games.coq.game import STAR, Game, Series, pack
from pegproof.games.coq.lower import lower_proof
from pegproof.games.coq.proof import Hint, Move, Node, Stage, UpperStep
from pegproof.games.coq.upper import upper_proof
from pegproof.games.coq.writer import files

pytestmark = NEEDS_COQ


def proofs(name="mm", objective="expected"):
    game = Game(json.loads(proof_path(name, 2, objective).read_text()))
    return game, lower_proof(game), upper_proof(game)


def assert_checker_refuses(refusal, part):
    """The checker must have run and returned false: a syntax error would not do."""
    assert refusal is not None
    assert refusal[0].endswith(f"{part}.v")
    assert re.search(r'"true = true" while it is expected to have type "check_(batch|each) ', refusal[1]), refusal


def lower_files(game, lower, upper):
    return [file for file in files(game, lower, upper) if "Nodes" in file[0] or "Batch" in file[0]]


def upper_files(game, lower, upper):
    return [file for file in files(game, lower, upper) if "Strategy" in file[0]]


def theorems_about(module):
    """The head of Theorems.v, and its theorems that rest on one generated module."""
    text = (SOURCES / "Theorems.v").read_text()
    theorems = [block for block in text.split("\n\n") if f" {module}.proved" in block]
    return "\n".join([text.split("(** * One peg")[0], f"From Pegproof Require {module}.", *theorems, ""])


@pytest.mark.parametrize(
    ("name", "objective", "module", "lies"),
    [
        ("mm", "expected", "MM2Expected", [("+ 69", "+ 93"), ("[1; 8]", "[1; 7]"), ("3 <= n", "2 <= n")]),
        ("ab", "worst", "AB2Worst", [("(n + 1) / 2", "n / 2")]),
    ],
)
def test_the_theorems_compile_and_altered_ones_do_not(first_refused, name, objective, module, lies):
    theorems = theorems_about(module)
    assert first_refused([*files(*proofs(name, objective)), ("Honest.v", theorems)]) is None
    for true, false in lies:
        assert true in theorems
        assert first_refused([("Altered.v", theorems.replace(true, false))]) is not None


def with_bound(steps, index, change):
    step = steps[index]
    steps[index] = replace(step, node=replace(step.node, bound=change(step.node.bound)))


def shifted(order, amount):
    """Changes one difference of the last residue."""

    def change(series):
        row = list(series.cycle[-1])
        row[order] += amount
        return replace(series, cycle=(*series.cycle[:-1], tuple(row)))

    return change


@pytest.mark.parametrize(
    ("objective", "index", "change"),
    [
        ("expected", 0, shifted(0, 1)),
        ("expected", 1, shifted(-1, 1)),
        ("expected", 0, lambda s: replace(s, table=(*s.table[:-1], s.table[-1] + 1))),
        ("expected", 0, lambda s: replace(s, table=(1, *s.table[1:]))),
        ("expected", 0, lambda s: replace(s, cycle=(*s.cycle, (10**6,)))),
        ("worst", 0, shifted(0, 1)),
    ],
    ids=["tail", "growth", "table", "no secret", "longer period", "worst"],
)
def test_a_raised_lower_bound(first_refused, objective, index, change):
    game, lower, upper = proofs("mm", objective)
    with_bound(lower, index, change)
    assert_checker_refuses(first_refused(lower_files(game, lower, upper)), "Batch0")


@pytest.mark.parametrize(("objective", "order"), [("expected", 0), ("expected", -1), ("worst", 0)])
def test_a_lowered_upper_bound(first_refused, objective, order):
    game, lower, upper = proofs("mm", objective)
    with_bound(upper, 0, shifted(order, -1))
    assert_checker_refuses(first_refused(upper_files(game, lower, upper)), "Strategy")


def test_a_dropped_state(first_refused):
    game, lower, upper = proofs("ab")
    assert_checker_refuses(first_refused(lower_files(game, lower[:-1], upper)), "Batch0")
    assert_checker_refuses(first_refused(upper_files(game, lower, upper[:-1])), "Strategy")


@pytest.mark.parametrize(
    "damage",
    [
        lambda hint: hint ^ 1 << NODE_SHIFT,
        lambda hint: hint ^ 1 << ARRANGEMENT_SHIFT,
        lambda hint: hint >> ARRANGEMENT_SHIFT << ARRANGEMENT_SHIFT,
    ],
    ids=["node", "pegs", "colors merged"],
)
def test_a_broken_hint(first_refused, damage):
    """The hints are those to the whole game's children under (0,1), but for the game itself."""
    game, lower, upper = proofs("mm")
    *others, last = lower[0].stages
    hints = tuple(damage(hint) if hint >> NODE_SHIFT else hint for hint in last.hints)
    lower[0] = replace(lower[0], stages=(*others, Stage(last.horizon, hints)))
    assert_checker_refuses(first_refused(lower_files(game, lower, upper)), "Batch0")


def test_no_stage_can_be_left_out(first_refused):
    game, lower, upper = proofs("mm")
    lower[0] = replace(lower[0], stages=lower[0].stages[:-1])
    assert_checker_refuses(first_refused(lower_files(game, lower, upper)), "Batch0")


def always(value):
    return Series((), ((value,), (value,)))


ASK_IT = Move(0, pack([0, 1]), ())
# The test adds two nodes for the one secret (0,1). The first asks it, and the second has the dead color 2 at hand
# and makes the move. These hints count nodes from the end.
BEFORE = Hint(-2, 0, pack([0, 1]))


@pytest.mark.parametrize(
    ("cost", "move", "accepted"),
    [
        (2, Move(0, pack([0, 2]), (BEFORE,)), True),
        (1, Move(0, pack([0, 2]), (BEFORE,)), False),
        (2, Move(0, pack([0, 3]), (BEFORE,)), False),
        (2, Move(1, pack([0, 3]), (BEFORE,)), False),
        (2, Move(0, pack([2, 2]), (BEFORE,)), False),
        (2, Move(0, pack([0, STAR]), (BEFORE,)), False),
        (2, Move(0, pack([0, 2]), (Hint(-1, 0, pack([0, 1, 2])),)), False),
        (2, None, False),
    ],
    ids=["legal", "too cheap", "unknown color", "no fresh color left", "repeat in AB", "star", "loop", "no move"],
)
def test_a_move_of_the_strategy(first_refused, cost, move, accepted):
    game, lower, upper = proofs("ab")
    if move is not None:
        move = replace(move, hints=tuple(replace(hint, node=len(upper) + 2 + hint.node) for hint in move.hints))
    upper.append(UpperStep(Node(2, (pack([0, 1]),), always(1)), (ASK_IT, ASK_IT)))
    upper.append(UpperStep(Node(3, (pack([0, 1]),), always(cost)), (move, move)))
    refusal = first_refused(upper_files(game, lower, upper))
    if accepted:
        assert refusal is None
    else:
        assert_checker_refuses(refusal, "Strategy")


@pytest.mark.parametrize(
    ("proof", "culprit"),
    [
        ("Lemma step : 1 = 1. Proof. reflexivity. Qed.", None),
        ("Lemma step : 1 = 1. Admitted.", "step"),
        ("Axiom step : 1 = 1.", "step"),
        ("Unset Guard Checking. Fixpoint loop (n : nat) : 1 = 1 := loop n. Definition step := loop 0.", "loop"),
    ],
)
def test_the_audit_names_what_a_theorem_assumes(tmp_path, proof, culprit):
    (tmp_path / "Claims.v").write_text(f"{proof}\nTheorem claim : 1 = 1.\nProof. exact step. Qed.\n")
    subprocess.run(["coqc", "-q", "-R", ".", "Pegproof", "Claims.v"], cwd=tmp_path, check=True)
    done = subprocess.run([SOURCES / "audit.sh", tmp_path, "Claims"], capture_output=True, text=True)
    assert done.returncode == (culprit is not None)
    assert culprit is None or f"Claims.{culprit}" in done.stderr


def test_a_killed_build_goes_on_where_it_stopped(library, tmp_path):
    build = shutil.copytree(library, tmp_path / "build")
    (build / "check" / "Formulas.vo").write_bytes(b"half")
    (build / "check" / "Formulas.vo.unfinished").touch()
    assert re.findall(r"\[\d+/\d+\].*", make_soundness(build)) == ["[1/1] checked Formulas.v"]
    assert "checked" not in make_soundness(build)


def test_a_new_export_keeps_the_files_that_are_the_same(tmp_path):
    """Otherwise any change to the exporter would start a long run again."""
    folder = tmp_path / "data"
    command = [SOURCES / "export.sh", Path(sys.executable).with_name("pegproof"), proof_path("ab", 1), folder]
    subprocess.run(command, check=True)
    same, altered, stale = folder / "AB1ExpectedNodes.v", folder / "AB1Expected.v", folder / "Old.v"
    written, text = same.stat().st_mtime_ns, altered.read_text()
    altered.write_text("altered")
    stale.touch()
    subprocess.run(command, check=True)
    assert (same.stat().st_mtime_ns, altered.read_text(), stale.exists()) == (written, text, False)
